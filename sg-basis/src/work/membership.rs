//! Membership in an ideal or a submodule.

use sagbi::groebner::unstable::assert_in;
use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::subduction::construction::Grading;
use sagbi::subduction::quotient::Reducing;
use sagbi::unstable::Goal;
use sagbi::{Control, Stop};
use sagbi_control::unstable::{Dispatcher, Ending, Route, Turn};

use crate::division::{Division, cofactors};
use crate::work::{Keep, Presented, Work};

impl<R: Ring> Work<R> {
    /// A form split so that the remainder is zero exactly for a member. The cofactors are left out unless they are wanted. No degree bound applies.
    pub fn divide(
        &mut self,
        f: &Poly<R>,
        wants_cofactors: bool,
        control: &Control,
    ) -> Result<Division<R>, Stop> {
        assert_in(self.forms(), f);
        let question = &mut Membership {
            work: self,
            f,
            wants_cofactors,
            undecided: None,
        };
        let division =
            Dispatcher::new("ideal membership").run(question, Membership::routes, control)?;
        let Division {
            cofactors,
            remainder,
        } = division.ok_or(Stop::DegreeLimit)?;
        Ok(Division {
            cofactors: self.scalars(cofactors),
            remainder,
        })
    }
}

struct Membership<'a, R: Ring> {
    work: &'a mut Work<R>,
    f: &'a Poly<R>,
    wants_cofactors: bool,
    /// The division by a part of the basis, which left a remainder.
    undecided: Option<Division<R>>,
}

impl<R: Ring> Membership<'_, R> {
    fn routes(&self) -> [Route<Self, Division<R>>; 4] {
        let route = |keep: Keep, advance| {
            let applies = self.undecided.is_none() && self.wants_cofactors == (keep != Keep::Basis);
            Route::new(keep.route(), keep.bid(self.work).only_if(applies), advance)
        };
        [
            route(Keep::Basis, |this: &mut Self, control| {
                this.by_basis(Keep::Basis, control)
            }),
            route(Keep::Steps, |this, control| {
                this.by_basis(Keep::Steps, control)
            }),
            route(Keep::Cofactors, |this, control| {
                this.by_basis(Keep::Cofactors, control)
            }),
            Route::new(
                Presented::<R>::ROUTE,
                self.work.presentation_bid(),
                Self::by_presentation,
            ),
        ]
    }

    /// si-reduction via enough of the SG-basis (Corollary 4.5), unless the algebra's looks infinite.
    fn by_basis(&mut self, keep: Keep, control: &Control) -> Ending<Division<R>> {
        let Membership { work, f, .. } = self;
        let (graded, between) = (work.grading == Grading::Graded, &mut |_: &Work<R>| Ok(()));
        let finite = !graded && work.advance_algebra(Goal::EndIfFinite, control, between)?;
        // The SG-basis of a principal ideal needs nothing of the algebra, but a reduction via it does.
        if !finite && !work.generators.iter().all(Poly::is_zero) {
            work.advance_algebra(Goal::Degree(f.degree()), control, between)?;
        }
        match work.run(
            keep,
            &control.clone().max_degree((!finite).then(|| f.degree())),
            between,
        ) {
            Ok(()) | Err(Stop::MaxDegree) => {}
            Err(stop) => return Err(stop),
        }
        let division = if keep == Keep::Cofactors {
            work.graph()?.divide(f, control)?
        } else {
            let (generators, construction) =
                (work.generators.clone(), &work.module(keep).construction);
            let (remainder, node) = construction.remainder(f, control)?;
            let cofactors = match keep {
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
        self.undecided = Some(division);
        Ok(Turn::GivesUp)
    }

    /// Membership in `R[f1, f2, ...]` modulo the relations, which needs no finite SAGBI basis.
    fn by_presentation(&mut self, control: &Control) -> Ending<Division<R>> {
        let (work, f) = (&mut *self.work, self.f);
        if let Some(expressions) = work.presented_cofactors(f, self.wants_cofactors, control)? {
            return Ok(Turn::Answered(Division {
                cofactors: work.values(&expressions, control)?,
                remainder: f.ring().zero(),
            }));
        }
        Ok(Turn::Answered(self.undecided.take().unwrap_or_else(|| {
            Division {
                cofactors: vec![f.ring().zero(); work.generators.len()],
                remainder: f.clone(),
            }
        })))
    }
}
