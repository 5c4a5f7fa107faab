//! Degrees, and the exponent that homogenizes a monomial.
//!
//! When degrees fall, Buchberger's algorithm lets coefficients grow exponentially. Homogeneous input
//! is safe, since each finished degree is canonical. So leading monomials carry one more exponent,
//! their *padding*: that of a variable which would make the input homogeneous. Padding only limits
//! what may reduce what, so the result is a Gröbner basis whatever its values are.

use sagbi_control::Stop;
use sagbi_poly::{MAX_DEGREE, Monomial, Poly};
use sagbi_ring_traits::Ring;

/// The padding of a monomial that any divisor may reduce.
pub(crate) const UNLIMITED: u64 = u64::MAX;

/// The degrees of the variables, which may be zero. Padding has degree 1.
#[derive(Clone)]
pub(crate) struct Weights(Vec<u64>);

impl Weights {
    pub(crate) fn new(weights: &[u64]) -> Self {
        Self([weights, &[1]].concat())
    }

    pub(crate) fn of_variables(&self) -> &[u64] {
        &self.0[..self.0.len() - 1]
    }

    /// The degree of a monomial, padded or not.
    pub(crate) fn degree(&self, monomial: &[u32]) -> u64 {
        let products = (self.0.iter().zip(monomial)).map(|(w, &e)| w.saturating_mul(e.into()));
        products.fold(0, u64::saturating_add)
    }

    pub(crate) fn poly_degree<R: Ring>(&self, f: &Poly<R>) -> u64 {
        f.terms().map(|(m, _)| self.degree(&m)).max().unwrap_or(0)
    }

    pub(crate) fn is_homogeneous<R: Ring>(&self, f: &Poly<R>) -> bool {
        let top = self.poly_degree(f);
        top < u64::MAX && f.terms().all(|(m, _)| self.degree(&m) == top)
    }
}

pub(crate) fn pad(monomial: &[u32], padding: u64) -> Monomial {
    let padding = u32::try_from(padding).unwrap_or(u32::MAX);
    monomial.iter().copied().chain([padding]).collect()
}

pub(crate) fn unpad(padded: &[u32]) -> &[u32] {
    &padded[..padded.len() - 1]
}

/// An error unless a monomial may have this total degree.
pub(crate) fn check_degree(total: u64) -> Result<(), Stop> {
    (total <= MAX_DEGREE).then_some(()).ok_or(Stop::DegreeLimit)
}
