//! Membership in an ideal of a subalgebra.

use sagbi::groebner::unstable::assert_in;
use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::subduction::construction::Grading;
use sagbi::subduction::quotient::Reducing;
use sagbi::unstable::Goal;
use sagbi::{Control, Stop};
use sagbi_control::unstable::{Bid, Dispatcher, Route, Turn};

use super::Ideal;
use crate::division::{Division, cofactors};
use crate::work::{Keep, Presented, Work};

impl<R: Ring> Ideal<R> {
    /// `f` split so that the remainder is zero exactly if `f` is in the ideal. This decides even
    /// where the bases are infinite, so no degree bound applies.
    #[doc(alias = "SG-representation")]
    pub fn member(&mut self, f: &Poly<R>, control: &Control) -> Result<Division<R>, Stop> {
        let routes = &mut [
            &mut ByBasis(Keep::Steps) as _,
            &mut ByBasis(Keep::Cofactors) as _,
            &mut ByPresentation(Keep::Cofactors) as _,
        ];
        self.decide(f, routes, control)
    }

    /// Whether `f` is in the ideal: [`Ideal::member`] without the cost of cofactors.
    pub fn contains(&mut self, f: &Poly<R>, control: &Control) -> Result<bool, Stop> {
        let routes = &mut [
            &mut ByBasis(Keep::Basis) as _,
            &mut ByPresentation(Keep::Basis) as _,
        ];
        Ok(self.decide(f, routes, control)?.remainder.is_zero())
    }

    fn decide<'a>(
        &'a mut self,
        f: &'a Poly<R>,
        routes: &mut [&mut dyn Route<Membership<'a, R>, Division<R>>],
        control: &Control,
    ) -> Result<Division<R>, Stop> {
        assert_in(self.algebra().ring(), f);
        let mut question = Membership {
            work: &mut self.0,
            f,
            undecided: None,
        };
        let division = Dispatcher::new("ideal membership").run(routes, &mut question, control)?;
        Ok(division.expect("the presentation never gives up"))
    }
}

struct Membership<'a, R: Ring> {
    work: &'a mut Work<R>,
    f: &'a Poly<R>,
    /// The division by a part of the basis, which left a remainder.
    undecided: Option<Division<R>>,
}

/// si-reduction via enough of the SG-basis (Corollary 4.5), unless the algebra's looks infinite.
struct ByBasis(Keep);

impl<R: Ring> Route<Membership<'_, R>, Division<R>> for ByBasis {
    fn name(&self) -> &'static str {
        self.0.route()
    }

    fn bid(&self, question: &Membership<R>) -> Bid {
        self.0
            .bid(question.work)
            .only_if(question.undecided.is_none())
    }

    fn advance(
        &mut self,
        question: &mut Membership<R>,
        control: &Control,
    ) -> Result<Turn<Division<R>>, Stop> {
        let Membership { work, f, .. } = question;
        let (graded, between) = (work.grading == Grading::Graded, &mut |_: &Work<R>| Ok(()));
        let finite = !graded && work.advance_algebra(Goal::EndIfFinite, control, between)?;
        // The SG-basis of a principal ideal needs nothing of the algebra, but a reduction via it does.
        if !finite && !work.generators.iter().all(Poly::is_zero) {
            work.advance_algebra(Goal::Degree(f.degree()), control, between)?;
        }
        match work.run(
            self.0,
            &control.clone().max_degree((!finite).then(|| f.degree())),
            between,
        ) {
            Ok(()) | Err(Stop::MaxDegree) => {}
            Err(stop) => return Err(stop),
        }
        let division = if self.0 == Keep::Cofactors {
            work.graph()?.divide(f, control)?
        } else {
            let (generators, construction) =
                (work.generators.clone(), &work.module(self.0).construction);
            let (remainder, node) = construction.remainder(f, control)?;
            let cofactors = match self.0 {
                Keep::Steps => {
                    cofactors(construction.basis.quotient(), &generators, &[node], control)?
                        .remove(0)
                }
                _ => Vec::new(),
            };
            Division {
                cofactors,
                remainder,
            }
        };
        if graded || finite || division.remainder.is_zero() {
            return Ok(Turn::Answered(division));
        }
        question.undecided = Some(division);
        Ok(Turn::GivesUp)
    }
}

/// Membership in `R[f1, f2, ...]` modulo the relations, which needs no finite SAGBI basis.
struct ByPresentation(Keep);

impl<R: Ring> Route<Membership<'_, R>, Division<R>> for ByPresentation {
    fn name(&self) -> &'static str {
        Presented::<R>::ROUTE
    }

    fn bid(&self, question: &Membership<R>) -> Bid {
        question.work.presentation_bid()
    }

    fn advance(
        &mut self,
        question: &mut Membership<R>,
        control: &Control,
    ) -> Result<Turn<Division<R>>, Stop> {
        let (work, f) = (&mut *question.work, question.f);
        let division = by_presentation(work, f, self.0, control)?;
        let whole = || Division {
            cofactors: vec![f.ring().zero(); work.generators.len()],
            remainder: f.clone(),
        };
        Ok(Turn::Answered(
            division.or(question.undecided.take()).unwrap_or_else(whole),
        ))
    }
}

/// The division of a member.
fn by_presentation<R: Ring>(
    work: &mut Work<R>,
    f: &Poly<R>,
    keep: Keep,
    control: &Control,
) -> Result<Option<Division<R>>, Stop> {
    let written = work.algebra.member(f, control)?;
    if !written.remainder.is_zero() {
        return Ok(None);
    }
    let (ideal, _) = work.presented(&control.clone().max_degree(f.degree()))?;
    let control = &control.clone().max_degree(None);
    if !ideal.contains(&written.expression, control)? {
        return Ok(None);
    }
    let cofactors = match keep {
        Keep::Basis => Vec::new(),
        _ => ideal.divide(&written.expression, control)?.cofactors,
    };
    Ok(Some(Division {
        cofactors: work.values(&cofactors, control)?,
        remainder: written.remainder,
    }))
}
