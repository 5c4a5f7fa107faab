//! Rings with auxiliary variables: tags, and markers that make a vector of polynomials one polynomial.

use rustc_hash::FxHashSet;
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

/// What `names` gives for the shortest repetition of `letter` with which that is free in `ring`.
pub(crate) fn free_names<R: Ring>(
    ring: &PolyRing<R>,
    letter: char,
    names: &dyn Fn(&str) -> Vec<String>,
) -> Vec<String> {
    let (named, mut stem) = (ring.coefficients().named_elements(), String::new());
    let taken = FxHashSet::from_iter(
        ring.variables()
            .iter()
            .chain(named.iter().map(|(name, _)| name)),
    );
    loop {
        stem.push(letter);
        let names = names(&stem);
        if !names.iter().any(|name| taken.contains(name)) {
            return names;
        }
    }
}

/// `f1, f2, ...` for the letter `f`, or `ff1, ff2, ...` if `ring` has one of those, and so on.
pub(crate) fn numbered_names<R: Ring>(
    ring: &PolyRing<R>,
    letter: char,
    count: usize,
) -> Vec<String> {
    free_names(ring, letter, &|stem| {
        (1..=count).map(|k| format!("{stem}{k}")).collect()
    })
}
