//! Printing large polynomials, where most of the time goes into decimal digits.

use rustc_hash::FxHashMap;
use sagbi_poly::Poly;
use sagbi_poly::internal::write_poly;
use sagbi_ring_traits::{Rational, Ring};

/// Coefficients of fewer bits are converted faster than they are looked up.
const LONG: u64 = 128;

/// Appends what `to_string` gives, but a long `number` is converted once. Symmetric input repeats most of them.
pub(super) fn remembering<R: Ring>(
    f: &Poly<R>,
    text: &mut String,
    number: impl Fn(&R::Elem) -> Option<&Rational>,
) {
    let ring = f.ring().coefficients();
    let mut known = FxHashMap::<Rational, String>::default();
    write_poly(f, text, |c, text| {
        match number(c).filter(|_| ring.size(c) >= LONG) {
            None => text.push_str(&ring.format(c)),
            Some(number) => text.push_str(
                known
                    .entry(number.clone())
                    .or_insert_with(|| ring.format(c)),
            ),
        }
    });
}
