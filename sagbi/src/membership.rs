//! Subduction, and membership in a subalgebra.

use sagbi_groebner_r::{Control, Stop, preimage};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use crate::Subalgebra;
use crate::construction::Construction;
use crate::program::Node;
use crate::subalgebra::{assert_in, try_to_finish};

/// A polynomial split as `expression(f1, f2, ...) + remainder`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Subduction<R: Ring> {
    /// A polynomial of [`Subalgebra::generator_ring`].
    pub expression: Poly<R>,
    /// What is left.
    pub remainder: Poly<R>,
}

impl<R: Ring> Subalgebra<R> {
    /// The final s-reductum of `f` via the generators as given (Definition 3.2), with its
    /// representation. Unless they are a SAGBI basis, a member may leave a remainder.
    pub fn subduce(&self, f: &Poly<R>, control: &Control) -> Result<Subduction<R>, Stop> {
        assert_in(self.ring(), [f]);
        let given = Construction::as_given(&self.setting, self.generators(), true, control)?;
        let (remainder, node) = given.remainder(f, control)?;
        let expression = expand(&given, &[node], self.generator_ring(), control)?.remove(0);
        Ok(Subduction {
            expression,
            remainder,
        })
    }

    /// `f` split so that the remainder is zero exactly if `f` is in the algebra. This decides even
    /// where the basis is infinite, so no degree bound applies.
    pub fn member(&mut self, f: &Poly<R>, control: &Control) -> Result<Subduction<R>, Stop> {
        let (remainder, node, decided) = self.reduce_far_enough(f, true, control)?;
        if !decided && let Some(expression) = self.by_tags(f, control)? {
            let remainder = self.ring().zero();
            return Ok(Subduction {
                expression,
                remainder,
            });
        }
        let target = self.generator_ring().clone();
        let expression = expand(self.construction(true).0, &[node], &target, control)?.remove(0);
        Ok(Subduction {
            expression,
            remainder,
        })
    }

    /// Whether `f` is in the algebra: [`Subalgebra::member`] without the cost of an expression.
    pub fn contains(&mut self, f: &Poly<R>, control: &Control) -> Result<bool, Stop> {
        let (remainder, _, decided) = self.reduce_far_enough(f, false, control)?;
        Ok(remainder.is_zero() || (!decided && self.by_tags(f, control)?.is_some()))
    }

    /// The remainder of `f`, the expression of the rest, and whether that remainder decides.
    fn reduce_far_enough(
        &mut self,
        f: &Poly<R>,
        tracked: bool,
        control: &Control,
    ) -> Result<(Poly<R>, Node, bool), Stop> {
        assert_in(self.ring(), [f]);
        let (construction, generators) = self.construction(tracked);
        let graded = construction.is_homogeneous();
        construction.run_to(if graded { f.degree() } else { 0 }, control)?;
        let (remainder, node) = construction.remainder(f, control)?;
        if graded || remainder.is_zero() {
            return Ok((remainder, node, true));
        }
        let finished = try_to_finish(construction, generators, control, &mut |_| {})?;
        let (remainder, node) = construction.remainder(f, control)?;
        let decided = finished || remainder.is_zero();
        Ok((remainder, node, decided))
    }

    fn by_tags(&self, f: &Poly<R>, control: &Control) -> Result<Option<Poly<R>>, Stop> {
        preimage(
            self.generator_ring(),
            self.generators(),
            self.modulus(),
            f,
            control,
        )
    }
}

/// Expressions of a tracked construction as polynomials in its generators.
pub(crate) fn expand<R: Ring>(
    construction: &Construction<R>,
    nodes: &[Node],
    target: &sagbi_poly::PolyRing<R>,
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    let variables: Vec<_> = (0..target.variables().len())
        .map(|k| target.variable(k))
        .collect();
    construction.evaluate(nodes, target, &variables, control)
}
