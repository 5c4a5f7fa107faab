//! Two more variables that mark positions, so that a vector of polynomials is one polynomial.

use sagbi_poly::{Monomial, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

/// `ring` with two more variables of degree 1, in an order that agrees with its own on each
/// position. With `eliminating`, the first marker is larger than everything without it.
pub fn with_markers<R: Ring>(ring: &PolyRing<R>, eliminating: bool) -> PolyRing<R> {
    let mut order = TermOrder::from(ring.order().tie_break());
    for row in ring.order().weights().iter().rev() {
        order = order.weighted(row.iter().copied().chain([0, 0]));
    }
    let count = ring.variables().len();
    if eliminating {
        order = order.weighted((0..count + 2).map(|x| i64::from(x == count)));
    }
    PolyRing::new(
        ring.coefficients().clone(),
        (0..count + 2).map(|x| format!("#{x}")),
        order,
    )
    .and_then(|marked| marked.with_grading(ring.grading().iter().copied().chain([1, 1])))
    .expect("an order and a grading that were valid")
}

/// `f` in a ring that has markers after its variables, or with its markers set to 1.
pub fn transfer<R: Ring>(f: &Poly<R>, target: &PolyRing<R>) -> Poly<R> {
    f.map_terms(target, |monomial, c| (padded(&monomial, target), c.clone()))
}

/// A monomial with zeros appended, or cut, to the variables of `ring`.
pub(crate) fn padded<R: Ring>(monomial: &[u32], ring: &PolyRing<R>) -> Monomial {
    let mut result = Monomial::one(ring.variables().len());
    result
        .iter_mut()
        .zip(monomial)
        .for_each(|(e, given)| *e = *given);
    result
}
