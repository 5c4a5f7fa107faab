//! The finest grading that keeps the input homogeneous. Its components can be reduced independently.

use sagbi_control::unstable::uninterrupted;
use sagbi_linear::Int;
use sagbi_linear::unstable::Hermite;
use sagbi_ring_traits::Ring;

use crate::{Monomial, Poly};

/// The steps that the finest grading of the input may take: a fraction of a second, enough for several hundred variables.
const STEPS_FOR_A_MULTIGRADING: usize = 30_000_000;

/// The lattice spanned by the differences of exponents within each polynomial. Two monomials have one
/// multidegree if they differ by a vector of it, so gradings with torsion count too.
///
/// The lattice is dense, and cubic in the variables that the input ties together. Where that is too costly, all
/// monomials count as one component.
#[derive(Clone, Debug)]
pub struct Multigrading {
    lattice: Option<Hermite>,
    steps_left: usize,
}

/// The class of a monomial modulo that lattice.
pub type Multidegree = Vec<Int>;

impl Multigrading {
    /// The grading by monomials.
    pub fn new(variables: usize) -> Self {
        Self {
            lattice: Some(Hermite::new(variables)),
            steps_left: STEPS_FOR_A_MULTIGRADING,
        }
    }

    /// Joins components until `f` is homogeneous too.
    pub fn coarsen<R: Ring>(&mut self, f: &Poly<R>) {
        self.join(&mut f.terms().map(|(monomial, _)| monomial));
    }

    /// Joins the components of these monomials.
    pub fn join(&mut self, monomials: &mut dyn Iterator<Item = Monomial>) {
        let Some(lead) = monomials.next() else {
            return;
        };
        for monomial in monomials {
            let Some(lattice) = &mut self.lattice else {
                return;
            };
            let pairs = lead.iter().zip(monomial.iter());
            let difference = pairs.map(|(&a, &b)| Int::from(i64::from(a) - i64::from(b)));
            if !lattice.contains(difference.clone().collect()) {
                uninterrupted(|| lattice.include(difference.collect()));
                self.steps_left = self.steps_left.saturating_sub(lattice.take_steps());
                self.lattice.take_if(|_| self.steps_left == 0);
            }
        }
    }

    /// A basis of the lattice, unless it was given up.
    pub fn into_differences(self) -> Option<Vec<Vec<Int>>> {
        self.lattice.map(Hermite::into_rows)
    }

    /// The multidegree of a monomial.
    pub fn degree(&self, monomial: &Monomial) -> Multidegree {
        let Some(lattice) = &self.lattice else {
            return Vec::new();
        };
        let mut vector: Vec<Int> = monomial.iter().map(|&e| i64::from(e).into()).collect();
        lattice.reduce(&mut vector);
        vector
    }
}
