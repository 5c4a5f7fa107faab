//! Printing large polynomials, where most of the time goes into common divisors and decimal digits.

use rustc_hash::FxHashMap;
use sagbi_poly::Poly;
use sagbi_poly::unstable::write_poly;
use sagbi_ring_traits::{Rational, Ring};

/// Coefficients of fewer bits are converted faster than they are looked up.
const LONG: u64 = 128;

/// Appends the text of `unit` times `f`. A long coefficient that is a rational `number` is scaled and converted to decimal
/// only once, since symmetric input repeats most coefficients.
pub(super) fn remembering<R: Ring>(
    (f, unit): (&Poly<R>, Option<&R::Elem>),
    text: &mut String,
    number: impl Fn(&R::Elem) -> Option<&Rational>,
) {
    let (ring, mut known) = (f.ring().coefficients(), FxHashMap::default());
    let format = |c: &R::Elem| match unit {
        Some(unit) => ring.format(&ring.mul(c, unit)),
        None => ring.format(c),
    };
    let more = unit.map_or(0, |unit| ring.size(unit));
    write_poly(f, text, |c, text| {
        match number(c).filter(|_| ring.size(c) + more >= LONG) {
            None => text.push_str(&format(c)),
            Some(number) => text.push_str(known.entry(number).or_insert_with(|| format(c))),
        }
    });
}
