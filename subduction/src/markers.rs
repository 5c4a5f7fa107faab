//! Rings of auxiliary variables, and names for such variables.

use sagbi_poly::{PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

/// A ring of tag variables, whose names no parser accepts.
pub fn anonymous_ring<R: Ring>(coefficients: &R, variables: usize) -> PolyRing<R> {
    let names = (0..variables).map(|k| format!("#{k}"));
    PolyRing::new(coefficients.clone(), names, TermOrder::degrevlex()).expect("distinct names")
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
