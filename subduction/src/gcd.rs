//! Greatest common divisors, in any ring where they exist.
//!
//! A ring that is not principal still has principal ideals. While all that turn up are, it behaves as a
//! principal ring does: if all leading coefficients are units, say, or all input has integer coefficients.

use sagbi_ring_traits::{Int, Ring};

/// `(g, s, t)` with `g = s a + t b` a common divisor of `a` and `b`, if one is found.
pub fn bezout<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> Option<(R::Elem, R::Elem, R::Elem)> {
    if let Some(gcds) = ring.as_principal() {
        return Some(gcds.bezout(a, b));
    } else if ring.is_zero(b) || ring.divide(b, a).is_some() {
        return Some((a.clone(), ring.one(), ring.zero()));
    } else if ring.is_zero(a) || ring.divide(a, b).is_some() {
        return Some((b.clone(), ring.zero(), ring.one()));
    } else if let (Some(a), Some(b)) = (integer(ring, a), integer(ring, b)) {
        let (g, s, t) = a.extended_gcd(&b);
        return Some([g, s, t].map(|n| ring.integer(&n)).into());
    }
    let pair = [a.clone(), b.clone()];
    let g = match <[_; 1]>::try_from(ring.ideal_generators(&pair)) {
        Ok([only]) => only,
        Err(_) => ring.one(),
    };
    let [s, t] = ring.ideal_membership(&g, &pair)?.try_into().ok()?;
    Some((g, s, t))
}

/// `a / b`, for a divisor `b`.
pub fn quotient<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> R::Elem {
    ring.divide(a, b).expect("a divisor")
}

fn integer<R: Ring>(ring: &R, a: &R::Elem) -> Option<Int> {
    ring.as_modular()?.fraction(a)?.as_integer().cloned()
}
