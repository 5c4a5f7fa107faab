//! Subduction, and membership in a subalgebra.

use sagbi_control::internal::{Bid, Dispatcher, Route, Turn};
use sagbi_control::{Control, Stop};
use sagbi_groebner_r::internal::assert_in;
use sagbi_groebner_r::preimage;
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use crate::Subalgebra;
use crate::completion::Goal;
use crate::program::Node;
use crate::quotient::Reducing;
use crate::subalgebra::Keep;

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
        assert_in(self.ring(), f);
        let given = self.as_given(self.quotient.recording(), control)?;
        let (remainder, node) = given.remainder(f, control)?;
        let expression = self
            .expand(given.basis().quotient(), &[node], control)?
            .remove(0);
        Ok(Subduction {
            expression,
            remainder,
        })
    }

    /// `f` split so that the remainder is zero exactly if `f` is in the algebra. This decides even
    /// where the basis is infinite, so no degree bound applies.
    #[doc(alias = "SAGBI representation")]
    pub fn member(&mut self, f: &Poly<R>, control: &Control) -> Result<Subduction<R>, Stop> {
        let (remainder, node) = match self.decide(f, Keep::Expressions, control)? {
            Decision::Preimage(Some(expression)) => {
                let remainder = self.ring().zero();
                return Ok(Subduction {
                    expression,
                    remainder,
                });
            }
            Decision::Preimage(None) => self
                .completion(Keep::Expressions)
                .construction
                .remainder(f, control)?,
            Decision::Remainder(remainder, node) => (remainder, node),
        };
        let quotient = self
            .completion(Keep::Expressions)
            .basis()
            .quotient()
            .clone();
        let expression = self.expand(&quotient, &[node], control)?.remove(0);
        Ok(Subduction {
            expression,
            remainder,
        })
    }

    /// Whether `f` is in the algebra: [`Subalgebra::member`] without the cost of an expression.
    pub fn contains(&mut self, f: &Poly<R>, control: &Control) -> Result<bool, Stop> {
        Ok(match self.decide(f, Keep::Basis, control)? {
            Decision::Preimage(preimage) => preimage.is_some(),
            Decision::Remainder(remainder, _) => remainder.is_zero(),
        })
    }

    fn decide(&mut self, f: &Poly<R>, keep: Keep, control: &Control) -> Result<Decision<R>, Stop> {
        assert_in(self.ring(), f);
        let routes = &mut [&mut ByBasis(f, keep) as _, &mut ByTagVariables(f) as _];
        let decision = Dispatcher::new("membership").run(routes, self, control)?;
        Ok(decision.expect("tag variables never give up"))
    }
}

enum Decision<R: Ring> {
    /// A remainder that is zero exactly for a member, and the expression of the rest.
    Remainder(Poly<R>, Node),
    /// The expression of a member.
    Preimage(Option<Poly<R>>),
}

/// Subduction via enough of the basis (Corollary 3.5), unless that looks infinite.
struct ByBasis<'a, R: Ring>(&'a Poly<R>, Keep);

impl<R: Ring> Route<Subalgebra<R>, Decision<R>> for ByBasis<'_, R> {
    fn name(&self) -> &'static str {
        "basis"
    }

    fn bid(&self, _: &Subalgebra<R>) -> Bid {
        Bid::share(1)
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Turn<Decision<R>>, Stop> {
        let (Self(f, keep), graded) = (&*self, algebra.is_homogeneous());
        let completion = algebra.completion(*keep);
        completion.run_to(if graded { f.degree() } else { 0 }, control)?;
        let (mut remainder, mut node) = completion.construction.remainder(f, control)?;
        if !graded && !remainder.is_zero() {
            let finished = completion.reach(Goal::EndIfFinite, control)?;
            (remainder, node) = completion.construction.remainder(f, control)?;
            if !finished && !remainder.is_zero() {
                return Ok(Turn::GivesUp);
            }
        }
        Ok(Turn::Answered(Decision::Remainder(remainder, node)))
    }
}

/// A normal form modulo the ideal of all `y_i - f_i`.
struct ByTagVariables<'a, R: Ring>(&'a Poly<R>);

impl<R: Ring> Route<Subalgebra<R>, Decision<R>> for ByTagVariables<'_, R> {
    fn name(&self) -> &'static str {
        "elimination"
    }

    fn bid(&self, _: &Subalgebra<R>) -> Bid {
        Bid::Reserve
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Turn<Decision<R>>, Stop> {
        let (tags, images) = (algebra.generator_ring(), algebra.generators());
        let found = preimage(tags, images, algebra.modulus(), self.0, control)?;
        Ok(Turn::Answered(Decision::Preimage(found)))
    }
}
