//! Theorem 3.6 for the generators as given: the relations of their leading terms, and the test.

use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use super::Subalgebra;
use sagbi_subduction::Subductor;
use sagbi_subduction::basis::Algebra;
use sagbi_subduction::quotient::Quotient;

/// Whether some generators are a basis.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Check<R: Ring> {
    /// If they are not, an element whose leading term theirs do not generate.
    pub witness: Option<Poly<R>>,
}

impl<R: Ring> Eq for Check<R> {}

impl<R: Ring> Check<R> {
    /// Whether they are a basis.
    pub fn is_basis(&self) -> bool {
        self.witness.is_none()
    }
}

/// The verdict that a witness, or the lack of one, gives.
pub fn verdict<R: Ring>(witness: Option<Poly<R>>) -> Check<R> {
    Check { witness }
}

/// The witness of [`Subalgebra::check`], given that all relations below the degree `from` reduce to zero. That moves on.
pub fn check_from<R: Ring>(
    algebra: &Subalgebra<R>,
    from: &mut u64,
    control: &Control,
) -> Result<Option<Poly<R>>, Stop> {
    let mut given = algebra.as_given(algebra.generated.quotient.clone(), control)?;
    given.obstruction(from, None, control)
}

impl<R: Ring> Subalgebra<R> {
    /// Whether the generators as given are a SAGBI basis (Theorem 3.6). No degree bound applies.
    #[doc(alias = "isSAGBI")]
    pub fn check(&self, control: &Control) -> Result<Check<R>, Stop> {
        check_from(self, &mut 0, control).map(verdict)
    }

    /// Generators `P` of `I(Lt F)`, the relations among the leading terms of the generators as given.
    /// They are `T_X`-homogeneous polynomials of [`Subalgebra::generator_ring`], ascending by degree.
    ///
    /// ```
    /// # use sagbi::{Control, Subalgebra, poly::{PolyRing, TermOrder}, rings::Integers};
    /// let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::deglex())?;
    /// let f = ["4x^2y^2 + 2xy^3 + 3xy", "2x^2 + xy", "2y^2"].map(|f| ring.parse(f).unwrap());
    /// let algebra = Subalgebra::new(&ring, f);
    /// let relations = algebra.leading_relations(&Control::new()).complete()?;
    /// let candidates = algebra.candidates(&Control::new()).complete()?;
    /// assert_eq!(relations[0].normalized().to_string(), "f2*f3 - f1");
    /// assert_eq!(candidates[0].normalized().to_string(), "3*x*y");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "I(Lt H)", alias = "I(Lt F)", alias = "toric ideal")]
    pub fn leading_relations(&self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        let (ring, mut found) = (self.generator_ring(), Vec::new());
        let mut list = || {
            let mut given = self.as_given(self.generated.quotient.recording(), control)?;
            for (k, constant) in given.trivial() {
                let value = constant.map_terms(ring, |_, c| {
                    (ring.one().leading_monomial().expect("1"), c.clone())
                });
                found.push(ring.variable(*k) - value);
            }
            let relations = given.relations(control);
            let end = relations.end();
            let nodes: Vec<_> = relations
                .so_far()
                .into_iter()
                .map(|(node, _)| node)
                .collect();
            found.extend(
                self.generated
                    .expand(given.basis().quotient(), &nodes, control)?,
            );
            end
        };
        let end = list();
        Outcome::new(found, end)
    }

    /// The paper's `P(F)`: the value at the generators of each of [`Subalgebra::leading_relations`].
    /// The generators are a SAGBI basis exactly if all these [`subduce`](Subalgebra::subduce) to zero.
    #[doc(alias = "P(H)", alias = "P(F)", alias = "tete-a-tete")]
    pub fn candidates(&self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        let mut found = Vec::new();
        let mut list = || {
            let mut given = self.as_given(self.generated.quotient.clone(), control)?;
            found.resize(given.trivial().len(), self.ring().zero());
            let relations = given.relations(control);
            let end = relations.end();
            for (_, value) in relations.so_far() {
                found.push(self.generated.quotient.normal_form(&value, control)?);
            }
            end
        };
        let end = list();
        Outcome::new(found, end)
    }

    pub(crate) fn as_given(
        &self,
        quotient: Quotient<R>,
        control: &Control,
    ) -> Result<Subductor<R>, Stop> {
        Subductor::starting_from(Box::new(Algebra::new(quotient, &[])))
            .with(self.generators(), control)
    }
}
