//! The equation of a finite field that is given by its size alone.
//!
//! Up to 2^20 elements it is Conway's, as in other systems, so that the generator means the same there.

use super::dense::Dense;
use super::factor::proper_factor_modulo;
use crate::{PrimeField, Ring};

const LARGEST_CONWAY: u64 = 1 << 20;
/// Larger fields take the first irreducible equation whose coefficients are below this in size.
const SMALL: u64 = 64;

/// The equation of this degree over GF(p), from the constant up.
pub(super) fn standard(field: &Dense<PrimeField>, degree: usize) -> Vec<u64> {
    let p = field.0.characteristic();
    match p
        .checked_pow(degree as u32)
        .filter(|&size| size <= LARGEST_CONWAY)
    {
        Some(size) => conway(field, degree, size),
        None => (candidates(field, degree, p.min(SMALL)).chain(candidates(field, degree, p)))
            .find(|f| proper_factor_modulo(field, f).is_none())
            .expect("every degree has an irreducible polynomial"),
    }
}

/// All `x^n - a_1 x^(n - 1) + a_2 x^(n - 2) - ...` with each `a_k` below `base`, in the lexicographic order
/// of the `a_k`.
fn candidates(
    field: &Dense<PrimeField>,
    degree: usize,
    base: u64,
) -> impl Iterator<Item = Vec<u64>> {
    (0..base.saturating_pow(degree as u32)).map(move |mut number| {
        let coefficient = |k: usize| {
            let digit = number % base;
            number /= base;
            if (degree - k) % 2 == 1 {
                field.0.neg(&digit)
            } else {
                digit
            }
        };
        (0..degree).map(coefficient).chain([1]).collect()
    })
}

/// The first polynomial whose root generates the units, and has as its norm in each subfield a root of
/// Conway's polynomial there.
fn conway(field: &Dense<PrimeField>, degree: usize, size: u64) -> Vec<u64> {
    let (p, units) = (field.0.characteristic(), size - 1);
    let subfield = |d: usize| {
        (
            units / (p.pow(d as u32) - 1),
            conway(field, d, p.pow(d as u32)),
        )
    };
    let subfields: Vec<_> = (1..degree)
        .filter(|&d| degree.is_multiple_of(d))
        .map(subfield)
        .collect();
    let is_prime = |q: u64| PrimeField::new(q).is_ok();
    let primes: Vec<u64> = (2..=units)
        .filter(|&q| units.is_multiple_of(q) && is_prime(q))
        .collect();
    let is_conway = |f: &Vec<u64>| {
        let power = |exponent: u64| field.pow(&[0, 1], &exponent.into(), f);
        let is_root = |(exponent, g): &(u64, Vec<u64>)| {
            let norm = power(*exponent);
            let step = |sum: Vec<u64>, c| {
                field.add_multiple(&field.div_rem(&field.mul(&sum, &norm), f).1, c, &[1])
            };
            g.iter().rev().fold(Vec::new(), step).is_empty()
        };
        // A ring with so many units is a field, so `f` is irreducible.
        f[0] != 0
            && subfields.iter().rev().all(is_root)
            && power(units) == [1]
            && primes.iter().all(|q| power(units / q) != [1])
    };
    candidates(field, degree, p)
        .find(is_conway)
        .expect("Conway's polynomials exist")
}
