//! Printing large polynomials, where most of the time goes into decimal digits.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use sagbi_poly::Poly;
use sagbi_poly::internal::write_poly;
use sagbi_ring_traits::Ring;

/// Shorter coefficients are converted faster than they are looked up.
const LONG: usize = 30;

/// As `to_string`, but a long coefficient is converted once. Symmetric input repeats most of them.
pub(super) fn remembering<R: Ring<Elem: Hash + Eq>>(f: &Poly<R>) -> String {
    let ring = f.ring().coefficients();
    let (mut text, mut known) = (String::new(), FxHashMap::<&R::Elem, String>::default());
    write_poly(f, &mut text, |c, text| match known.get(c) {
        Some(digits) => text.push_str(digits),
        None => {
            let digits = ring.format(c);
            text.push_str(&digits);
            if digits.len() >= LONG {
                known.insert(c, digits);
            }
        }
    });
    text
}
