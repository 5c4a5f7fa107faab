//! Rings with auxiliary variables: tags, and markers that make a vector of polynomials one polynomial.

use sagbi_poly::{Monomial, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

/// `ring` with three more variables of degree 1, in an order that agrees with its own on each
/// position. With `eliminating`, the first marker is larger than everything without it.
pub fn with_markers<R: Ring>(ring: &PolyRing<R>, eliminating: bool) -> PolyRing<R> {
    let mut order = TermOrder::from(ring.order().tie_break());
    for row in ring.order().weights().iter().rev() {
        order = order.weighted(row.iter().copied().chain([0; 3]));
    }
    let count = ring.variables().len();
    if eliminating {
        order = order.weighted((0..count + 3).map(|x| i64::from(x == count)));
    }
    PolyRing::new(
        ring.coefficients().clone(),
        (0..count + 3).map(|x| format!("#{x}")),
        order,
    )
    .and_then(|marked| marked.with_grading(ring.grading().iter().copied().chain([1; 3])))
    .expect("an order and a grading that were valid")
}

/// A ring of tag variables, whose names no parser accepts.
pub fn anonymous_ring<R: Ring>(coefficients: &R, variables: usize) -> PolyRing<R> {
    let names = (0..variables).map(|k| format!("#{k}"));
    PolyRing::new(coefficients.clone(), names, TermOrder::degrevlex()).expect("distinct names")
}

/// `f` in a ring that has markers after its variables, or with its markers set to 1.
pub fn transfer<R: Ring>(f: &Poly<R>, target: &PolyRing<R>) -> Poly<R> {
    f.map_terms(target, |given, c| {
        let mut monomial = Monomial::one(target.variables().len());
        monomial
            .iter_mut()
            .zip(given.iter())
            .for_each(|(e, given)| *e = *given);
        (monomial, c.clone())
    })
}

/// The shortest repetition of `letter` that begins no name of `ring` with an ending that `is_wanted`.
pub fn free_stem<R: Ring>(
    ring: &PolyRing<R>,
    letter: char,
    is_wanted: &dyn Fn(&str) -> bool,
) -> String {
    let (named, mut stem) = (ring.coefficients().named_elements(), letter.to_string());
    let taken = ring
        .variables()
        .iter()
        .chain(named.iter().map(|(name, _)| name));
    while (taken.clone()).any(|name| name.strip_prefix(&stem).is_some_and(is_wanted)) {
        stem.push(letter);
    }
    stem
}
