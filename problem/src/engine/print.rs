//! Printing large polynomials, where most of the time goes into decimal digits.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use sagbi_poly::Poly;
use sagbi_poly::internal::write_poly;
use sagbi_ring_traits::Ring;

/// Coefficients of fewer bits are converted faster than they are looked up.
const LONG: u64 = 128;

/// Appends what `to_string` gives, but a long coefficient is converted once for both of its signs. Symmetric input
/// repeats most of them. `split` tells whether a coefficient that is a number is negative, and gives its absolute value.
pub(super) fn remembering<R: Ring, K: Hash + Eq>(
    f: &Poly<R>,
    text: &mut String,
    split: impl Fn(&R::Elem) -> Option<(bool, K)>,
) {
    let ring = f.ring().coefficients();
    let mut known = FxHashMap::default();
    write_poly(f, text, |c, text| {
        let Some((is_negative, size)) = (ring.size(c) >= LONG).then(|| split(c)).flatten() else {
            return text.push_str(&ring.format(c));
        };
        let digits = known.entry(size).or_insert_with(|| ring.format(c));
        text.extend([
            if is_negative { "-" } else { "" },
            digits.trim_start_matches('-'),
        ]);
    });
}
