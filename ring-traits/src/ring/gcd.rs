//! Greatest common divisors, remainders and small sets of generators, from the required methods of [`Ring`] alone.
//!
//! A ring that is not principal, or does not say so, still has principal ideals. While only those turn up,
//! as when all leading coefficients are integers, the layers can treat it as they treat a principal ring.

use crate::{Int, Ring};

/// `(g, s, t)` with `g = s * a + t * b` a common divisor of `a` and `b`, if one is found. Over a
/// [`Principal`](crate::Principal) ring one always is.
pub fn bezout<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> Option<(R::Elem, R::Elem, R::Elem)> {
    if let Some(gcds) = ring.as_principal() {
        return Some(gcds.bezout(a, b));
    } else if ring.is_zero(b) || ring.divide(b, a).is_some() {
        return Some((a.clone(), ring.one(), ring.zero()));
    } else if ring.is_zero(a) || ring.divide(a, b).is_some() {
        return Some((b.clone(), ring.zero(), ring.one()));
    } else if let (Some(a), Some(b)) = (as_integer(ring, a), as_integer(ring, b)) {
        let (g, s, t) = a.extended_gcd(&b);
        return Some([g, s, t].map(|n| ring.integer(&n)).into());
    }
    let pair = [a.clone(), b.clone()];
    let g = match <[_; 1]>::try_from(ring.ideal_generators(&pair)) {
        Ok([only]) => only,
        Err(_) => ring.one(),
    };
    let [s, t] = cofactors(ring, &g, &pair)?;
    Some((g, s, t))
}

/// `a / b`.
///
/// # Panics
/// If `b` is zero or does not divide `a`.
pub fn quotient<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> R::Elem {
    ring.divide(a, b).expect("a divisor")
}

/// The positions of elements that generate the ideal of all: the first `fixed`, and others of which
/// none can be left out. Earlier elements are preferred.
pub fn irredundant<R: Ring>(ring: &R, elements: &[R::Elem], fixed: usize) -> Vec<usize> {
    if elements.len() == 1 {
        return vec![0];
    }
    let generated = |k: usize, by: &[usize]| {
        let others = by.iter().filter(|&&j| j != k).map(|&j| elements[j].clone());
        ring.is_zero(&ring.remainder(&elements[k], &others.collect::<Vec<_>>()))
    };
    let mut kept: Vec<usize> = (0..fixed).collect();
    for k in fixed..elements.len() {
        if !generated(k, &kept) {
            kept.push(k);
        }
    }
    for position in (fixed..kept.len().saturating_sub(1)).rev() {
        if generated(kept[position], &kept) {
            kept.remove(position);
        }
    }
    kept
}

/// One generator of the ideal of `a` and `b`, which are not zero, if their syzygies show one.
pub(crate) fn generator<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> Option<R::Elem> {
    if let Some(gcds) = ring.as_principal() {
        return Some(gcds.bezout(a, b).0);
    }
    Some(quotient(ring, b, &LowestTerms::of(ring, a, b)?.denominator))
}

/// A `q` for which `a - q * b` is small, if `a` and `b`, which is not zero, have a gcd.
///
/// Let `a / b = n / d` in lowest terms, and `s` be the inverse of `n` modulo `d`. Then the inverse `u` of `s` is
/// congruent to `n`. Euclid's algorithm finds cofactors that are smaller than `d`, so wherever ideal membership
/// rests on it, `u / d` is the fractional part of `a / b`. In other rings `q` is merely some element, which is
/// never wrong.
pub(crate) fn near_quotient<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> Option<R::Elem> {
    let fraction = LowestTerms::of(ring, a, b)?;
    let [s, t] = fraction.cofactors;
    let [u, v] = cofactors(ring, &ring.one(), &[s, fraction.denominator])?;
    // From s n + t d = 1 and u s + v d = 1 it follows that n = u + (n v - u t) d.
    Some(ring.sub(&ring.mul(&fraction.numerator, &v), &ring.mul(&u, &t)))
}

/// A fraction whose numerator and denominator generate the whole ring.
struct LowestTerms<E> {
    numerator: E,
    denominator: E,
    /// The cofactors of 1 in the numerator and the denominator.
    cofactors: [E; 2],
}

impl<E: Clone> LowestTerms<E> {
    /// The lowest terms of `a / b`. If `a` and `b` generate the ideal `(g)`, their syzygies are the multiples of
    /// `(b / g, -a / g)`. This finds that vector if the ring lists it.
    fn of<R: Ring<Elem = E>>(ring: &R, a: &E, b: &E) -> Option<Self> {
        let lowest = |syzygy: Vec<E>| {
            let [denominator, negated] = syzygy.try_into().ok()?;
            let pair = [ring.neg(&negated), denominator];
            let cofactors = cofactors(ring, &ring.one(), &pair)?;
            let [numerator, denominator] = pair;
            Some(Self {
                numerator,
                denominator,
                cofactors,
            })
        };
        let syzygies = ring.syzygies(&[a.clone(), b.clone()]);
        syzygies.into_iter().find_map(lowest)
    }
}

fn cofactors<R: Ring>(ring: &R, c: &R::Elem, pair: &[R::Elem; 2]) -> Option<[R::Elem; 2]> {
    ring.ideal_membership(c, pair)?.try_into().ok()
}

fn as_integer<R: Ring>(ring: &R, a: &R::Elem) -> Option<Int> {
    ring.as_modular()?.fraction(a)?.as_integer().cloned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Integers, NumberOrder};

    #[test]
    fn syzygies_and_cofactors_give_the_division_with_remainder_of_integers() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let (a, b) = (rng.i64(..), rng.i64(1..1000) * [1, -1][rng.usize(..2)]);
            let q = near_quotient(&Integers, &a.into(), &b.into()).unwrap();
            let remainder = Int::from(a) - q * Int::from(b);
            assert!(remainder.abs() <= b.abs().into(), "{a} by {b}");
        }
    }

    #[test]
    fn a_generator_is_found_only_for_a_principal_ideal() {
        let ring = NumberOrder::new("w", [5, 0, 1]).unwrap();
        let (two, other) = (ring.element([2]), ring.element([1, 1]));
        assert_eq!(generator(&ring, &two, &other), None);
        assert_eq!(bezout(&ring, &two, &other), None);
        let pair = [ring.element([2, 2]), ring.element([3, 3])];
        let gcd = generator(&ring, &pair[0], &pair[1]).unwrap();
        assert!(gcd == other || gcd == ring.neg(&other));
    }
}
