//! Subduction, and membership in a subalgebra.

use sagbi_control::unstable::steps::FIRST_TURN;
use sagbi_control::unstable::{Bid, Dispatcher, Metered, Route, Turn};
use sagbi_control::{Control, Stop};
use sagbi_groebner_r::unstable::assert_in;
use sagbi_poly::Poly;
use sagbi_poly::unstable::ModuloPrime;
use sagbi_ring_traits::{PrimeField, Ring, Scalars};

use crate::Subalgebra;
use crate::completion::Goal;
use crate::dependences::Combinations;
use crate::generated::Keep;
use sagbi_subduction::program::Node;
use sagbi_subduction::quotient::Reducing;

/// The least budget of a turn in a test of membership. Most small questions end within it by one route, and a loser would cost more than they do.
const FIRST_MEMBER_TURN: u64 = FIRST_TURN / 4;
/// The steps in which subduction with expressions must decide, before the basis without them is asked first.
const SHORT_SUBDUCTION: u64 = 60_000;
/// Both are at least so many steps for each generator. Less could not reduce the generators, and a second route or
/// construction would copy them all in vain.
const MEMBER_STEPS_PER_GENERATOR: u64 = 500;

/// A polynomial split as `expression(f1, f2, ...) + remainder`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Subduction<R: Ring> {
    /// A polynomial of [`Subalgebra::generator_ring`].
    pub expression: Poly<R>,
    /// What is left.
    pub remainder: Poly<R>,
}

impl<R: Ring> Eq for Subduction<R> {}

impl<R: Ring> Subalgebra<R> {
    /// The final s-reductum of `f` via the generators as given (Definition 3.2), with its
    /// representation. Unless they are a SAGBI basis, a member may leave a remainder.
    #[doc(alias = "s-reduction", alias = "s-reduce", alias = "subduction")]
    pub fn subduce(&self, f: &Poly<R>, control: &Control) -> Result<Subduction<R>, Stop> {
        Ok(self
            .subduce_all(std::slice::from_ref(f), control)?
            .remove(0))
    }

    /// [`Subalgebra::subduce`] for many polynomials, which share the products of the generators. A [`Subductor`](crate::Subductor)
    /// is quicker still, as it keeps no expressions.
    pub fn subduce_all(
        &self,
        polys: &[Poly<R>],
        control: &Control,
    ) -> Result<Vec<Subduction<R>>, Stop> {
        let given = self.recording_subductor(control)?;
        let (remainders, nodes): (Vec<_>, Vec<_>) =
            given.remainders(polys, control)?.into_iter().unzip();
        let expressions = self
            .generated
            .expand(given.basis().quotient(), &nodes, control)?;
        let split = |(expression, remainder)| Subduction {
            expression,
            remainder,
        };
        Ok(expressions.into_iter().zip(remainders).map(split).collect())
    }

    /// `f` split so that the remainder is zero exactly if `f` is in the algebra. This decides even
    /// where the basis is infinite, so no degree bound applies. For what is no member, the remainder is reduced as
    /// far as that is cheap, and may be `f` itself.
    #[doc(alias = "SAGBI representation")]
    pub fn member(&mut self, f: &Poly<R>, control: &Control) -> Result<Subduction<R>, Stop> {
        let split = self.decide(f, Keep::Expressions, control)?;
        Ok(split.unwrap_or_else(|| Subduction {
            expression: self.generator_ring().zero(),
            remainder: f.clone(),
        }))
    }

    /// Whether `f` is in the algebra: [`Subalgebra::member`] without the cost of an expression.
    pub fn contains(&mut self, f: &Poly<R>, control: &Control) -> Result<bool, Stop> {
        let split = self.decide(f, Keep::Basis, control)?;
        Ok(split.is_some_and(|split| split.remainder.is_zero()))
    }

    fn decide(&mut self, f: &Poly<R>, keep: Keep, control: &Control) -> Result<Decision<R>, Stop> {
        assert_in(self.ring(), f);
        let routes = &mut [
            &mut ByBasis(f, keep) as _,
            &mut ByProducts(f, None) as _,
            &mut ByTagVariables(f) as _,
            &mut ByResidues(f, None) as _,
        ];
        let mut dispatcher =
            Dispatcher::new("membership").starting_with(self.enough_steps(FIRST_MEMBER_TURN));
        let decision = dispatcher.run(routes, self, &control.clone().max_degree(None))?;
        decision.ok_or(Stop::DegreeLimit)
    }

    /// So many steps, or more if the generators need them.
    fn enough_steps(&self, steps: u64) -> u64 {
        steps.max(MEMBER_STEPS_PER_GENERATOR * self.generators().len() as u64)
    }
}

/// A split whose remainder is zero exactly for a member, or `None` for what is no member. The expression is zero
/// unless it was asked for.
type Decision<R> = Option<Subduction<R>>;

fn written<R: Ring>(f: &Poly<R>, expression: Poly<R>) -> Subduction<R> {
    Subduction {
        expression,
        remainder: f.ring().zero(),
    }
}

/// Subduction via enough of the basis (Corollary 3.5), unless that looks infinite.
struct ByBasis<'a, R: Ring>(&'a Poly<R>, Keep);

impl<R: Ring> ByBasis<'_, R> {
    /// A remainder that decides, and the expression of the rest.
    fn remainder(
        &self,
        algebra: &mut Subalgebra<R>,
        keep: Keep,
        control: &Control,
    ) -> Result<Option<(Poly<R>, Node)>, Stop> {
        let (f, graded) = (self.0, algebra.is_homogeneous());
        let completion = algebra.generated.completion(keep);
        completion.run_to(if graded { f.degree() } else { 0 }, control)?;
        let mut split = completion.construction.remainder(f, control)?;
        if !graded && !split.0.is_zero() {
            let finished = completion.reach(Goal::EndIfFinite, control)?;
            split = completion.construction.remainder(f, control)?;
            return Ok((finished || split.0.is_zero()).then_some(split));
        }
        Ok(Some(split))
    }

    /// The same, with the expression multiplied out.
    fn split(&self, algebra: &mut Subalgebra<R>, control: &Control) -> Result<Decision<R>, Stop> {
        let found = self.remainder(algebra, Keep::Expressions, control)?;
        (found.map(|found| Self::expanded(found, algebra, control))).transpose()
    }

    /// A remainder with the expression of the rest, multiplied out.
    fn expanded(
        (remainder, node): (Poly<R>, Node),
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Subduction<R>, Stop> {
        let quotient = algebra
            .generated
            .completion(Keep::Expressions)
            .basis()
            .quotient()
            .clone();
        let expression = algebra
            .generated
            .expand(&quotient, &[node], control)?
            .remove(0);
        Ok(Subduction {
            expression,
            remainder,
        })
    }

    /// The construction to ask first. That without expressions has more routes, but a member is then reduced twice.
    fn first(&self, algebra: &mut Subalgebra<R>, control: &Control) -> Result<Keep, Stop> {
        if matches!(self.1, Keep::Basis) || !algebra.is_homogeneous() {
            return Ok(Keep::Basis);
        }
        let steps = algebra.enough_steps(SHORT_SUBDUCTION);
        let completion = algebra.generated.completion(Keep::Expressions);
        let ready =
            control.attempt(steps, |control| completion.run_to(self.0.degree(), control))?;
        Ok(ready.map_or(Keep::Basis, |()| Keep::Expressions))
    }
}

impl<R: Ring> Route<Subalgebra<R>, Decision<R>> for ByBasis<'_, R> {
    fn name(&self) -> &'static str {
        "basis"
    }

    fn bid(&self, algebra: &Subalgebra<R>) -> Bid {
        // With a grading the basis is needed only up to one degree, and rarely loses.
        Bid::likely_if(algebra.is_homogeneous())
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Turn<Decision<R>>, Stop> {
        // Only what is quickly reduced gets an expression although it is no member.
        let short = match self.1 {
            Keep::Expressions => control
                .attempt(algebra.enough_steps(SHORT_SUBDUCTION), |control| {
                    self.split(algebra, control)
                })?,
            Keep::Basis => None,
        };
        if let Some(Some(split)) = short {
            return Ok(Turn::Answered(Some(split)));
        }
        let first = self.first(algebra, control)?;
        let Some(found) = self.remainder(algebra, first, control)? else {
            return Ok(Turn::GivesUp);
        };
        Ok(match (found.0.is_zero(), self.1, first) {
            (false, ..) => Turn::Answered(None),
            (true, Keep::Basis, _) => {
                Turn::Answered(Some(written(self.0, algebra.generator_ring().zero())))
            }
            (true, _, Keep::Expressions) => {
                Turn::Answered(Some(Self::expanded(found, algebra, control)?))
            }
            (true, _, Keep::Basis) => match self.split(algebra, control)? {
                None => Turn::GivesUp,
                split => Turn::Answered(split),
            },
        })
    }
}

/// A combination of power products of ever more factors. It finds short expressions, and never says no.
struct ByProducts<'a, R: Ring>(&'a Poly<R>, Option<Combinations<R>>);

impl<R: Ring> Route<Subalgebra<R>, Decision<R>> for ByProducts<'_, R> {
    fn name(&self) -> &'static str {
        "products"
    }

    fn bid(&self, _: &Subalgebra<R>) -> Bid {
        Bid::POSSIBLE
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Turn<Decision<R>>, Stop> {
        let work = match &mut self.1 {
            Some(work) => work,
            none => none.insert(Combinations::new(&algebra.generated, self.0, control)?),
        };
        Ok(match work.advance(algebra.generator_ring(), control) {
            Ok(Turn::Answered(expression)) => Turn::Answered(Some(written(self.0, expression))),
            Ok(Turn::Continues) => Turn::Continues,
            Ok(Turn::GivesUp) | Err(Stop::DegreeLimit) => Turn::GivesUp,
            Err(stop) => return Err(stop),
        })
    }
}

/// A normal form modulo the ideal of all `y_i - f_i`.
struct ByTagVariables<'a, R: Ring>(&'a Poly<R>);

impl<R: Ring> Route<Subalgebra<R>, Decision<R>> for ByTagVariables<'_, R> {
    fn name(&self) -> &'static str {
        "elimination"
    }

    fn bid(&self, _: &Subalgebra<R>) -> Bid {
        Bid::POSSIBLE.steady()
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Turn<Decision<R>>, Stop> {
        algebra.generated.pay_for_tags(control)?;
        match algebra
            .presentation
            .preimage(&algebra.generated, self.0, control)
        {
            Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            found => Ok(Turn::Answered(
                found?.map(|expression| written(self.0, expression)),
            )),
        }
    }
}

/// What is no member modulo a prime is none, over a ring without denominators. It never says yes.
struct ByResidues<'a, R: Ring>(
    &'a Poly<R>,
    Option<(Subalgebra<PrimeField>, Poly<PrimeField>)>,
);

impl<R: Ring> Route<Subalgebra<R>, Decision<R>> for ByResidues<'_, R> {
    fn name(&self) -> &'static str {
        "residues"
    }

    fn bid(&self, algebra: &Subalgebra<R>) -> Bid {
        let basis = algebra.ring().coefficients().as_coordinates();
        let is_whole = basis.is_some_and(|basis| basis.scalars() == Scalars::Integers);
        // With a grading, the basis decides as soon as it reaches the degree.
        Bid::POSSIBLE.only_if(is_whole && algebra.modulus().is_empty() && !algebra.is_homogeneous())
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Turn<Decision<R>>, Stop> {
        if self.1.is_none() {
            let all = [algebra.generators(), std::slice::from_ref(self.0)].concat();
            let Some(mut images) =
                ModuloPrime::choose(algebra.ring()).and_then(|map| map.images(&all))
            else {
                return Ok(Turn::GivesUp);
            };
            self.1 = images.pop().map(|f| (Subalgebra::new(f.ring(), images), f));
        }
        let (image, f) = self.1.as_mut().expect("just made");
        Ok(match image.contains(f, control) {
            Ok(false) => Turn::Answered(None),
            Ok(true) | Err(Stop::DegreeLimit) => Turn::GivesUp,
            Err(stop) => return Err(stop),
        })
    }
}
