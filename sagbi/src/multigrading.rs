//! The finest grading that keeps the input homogeneous. Its components can be reduced independently.

use sagbi_linear::Int;
use sagbi_linear::internal::Hermite;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

/// The lattice spanned by the differences of exponents within each polynomial. Two monomials have one
/// multidegree if they differ by a vector of it, so gradings with torsion count too.
#[derive(Clone, Debug)]
pub(crate) struct Multigrading(Hermite);

/// The class of a monomial modulo that lattice.
pub(crate) type Multidegree = Vec<Int>;

impl Multigrading {
    /// The grading by monomials.
    pub(crate) fn new(variables: usize) -> Self {
        Self(Hermite::new(variables))
    }

    /// Joins components until `f` is homogeneous too.
    pub(crate) fn coarsen<R: Ring>(&mut self, f: &Poly<R>) {
        self.join(&mut f.terms().map(|(monomial, _)| monomial));
    }

    fn join(&mut self, monomials: &mut dyn Iterator<Item = Monomial>) {
        let Some(lead) = monomials.next() else {
            return;
        };
        for monomial in monomials {
            let pairs = lead.iter().zip(monomial.iter());
            let difference = pairs.map(|(&a, &b)| Int::from(i64::from(a) - i64::from(b)));
            if !self.0.contains(difference.clone().collect()) {
                self.0.include(difference.collect());
            }
        }
    }

    /// A basis of the lattice.
    pub(crate) fn into_differences(self) -> Vec<Vec<Int>> {
        self.0.into_rows()
    }

    /// The multidegree of a monomial.
    pub(crate) fn degree(&self, monomial: &Monomial) -> Multidegree {
        let mut vector: Vec<Int> = monomial.iter().map(|&e| i64::from(e).into()).collect();
        self.0.reduce(&mut vector);
        vector
    }
}
