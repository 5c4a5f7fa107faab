//! The fields GF(p).

use std::fmt;

use num_integer::Integer;

use crate::ring::coordinates::{Coordinate, Coordinates, Scalars, dense, numbered, whole};
use crate::ring::principal::{field_bezout, principal_methods};
use crate::{Int, Modular, Principal, Rational, Ring, RingError};

/// The integers modulo a prime below 2^63. Elements are residues in `0..p`, and print in
/// `(-p/2, p/2]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimeField {
    p: u64,
    /// `(2^64 - 1) / p`, for Barrett reduction.
    reciprocal: u64,
}

impl PrimeField {
    /// The field with `p` elements.
    pub fn new(p: u64) -> Result<Self, RingError> {
        if p >> 63 != 0 {
            return Err(RingError::PrimeTooLarge);
        }
        let reciprocal = u64::MAX / p.max(1);
        let field = Self { p, reciprocal };
        (p > 1 && field.is_prime())
            .then_some(field)
            .ok_or(RingError::NotPrime(p))
    }

    /// The prime.
    pub fn characteristic(&self) -> u64 {
        self.p
    }

    /// Miller-Rabin with the first twelve primes, which decides every 64-bit number.
    fn is_prime(&self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        if let Some(&base) = BASES.iter().find(|&&base| self.p.is_multiple_of(base)) {
            return base == self.p;
        }
        let twos = (self.p - 1).trailing_zeros();
        BASES.iter().all(|base| {
            let first = self.pow(base, (self.p - 1) >> twos);
            let squares = std::iter::successors(Some(first), |x| Some(self.mul(x, x)));
            first == 1 || squares.take(twos as usize).any(|x| x == self.p - 1)
        })
    }

    /// The residue of `n < 2p`.
    #[inline]
    fn fold(&self, n: u64) -> u64 {
        n.min(n.wrapping_sub(self.p))
    }

    /// The residue of any word.
    #[inline]
    fn barrett(&self, n: u64) -> u64 {
        self.fold(n - high_word(n, self.reciprocal) * self.p)
    }

    fn products_fit_a_word(&self) -> bool {
        self.p >> 32 == 0
    }
}

#[inline]
fn high_word(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

impl Ring for PrimeField {
    type Elem = u64;

    principal_methods!();

    fn as_modular(&self) -> Option<&dyn Modular<u64>> {
        Some(self)
    }

    fn as_coordinates(&self) -> Option<&dyn Coordinates<u64>> {
        Some(self)
    }

    fn integer(&self, n: &Int) -> u64 {
        n.residue(self.p)
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a + b)
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.fold(self.p - a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if self.products_fit_a_word() {
            self.barrett(a * b)
        } else {
            (u128::from(*a) * u128::from(*b) % u128::from(self.p)) as u64
        }
    }

    fn format(&self, a: &u64) -> String {
        if *a > self.p / 2 {
            format!("-{}", self.p - a)
        } else {
            a.to_string()
        }
    }

    fn is_field(&self) -> bool {
        true
    }

    fn add_scaled(&self, row: &mut [u64], factor: &u64, columns: &[u32], values: &[u64]) {
        let terms = columns.iter().zip(values);
        if self.products_fit_a_word() {
            for (&column, value) in terms {
                let entry = &mut row[column as usize];
                *entry = self.barrett(*entry + factor * value);
            }
        } else {
            // Shoup's product: the true value is below 2p, so arithmetic modulo 2^64 finds it.
            let ratio = ((u128::from(*factor) << 64) / u128::from(self.p)) as u64;
            for (&column, &value) in terms {
                let multiple = high_word(ratio, value).wrapping_mul(self.p);
                let product = self.fold(factor.wrapping_mul(value).wrapping_sub(multiple));
                let entry = &mut row[column as usize];
                *entry = self.fold(*entry + product);
            }
        }
    }
}

impl Principal<u64> for PrimeField {
    fn bezout(&self, a: &u64, b: &u64) -> (u64, u64, u64) {
        field_bezout(self, a, b)
    }

    fn div_rem(&self, a: &u64, b: &u64) -> (u64, u64) {
        assert!(*b != 0, "division by zero");
        if *b == 1 {
            return (*a, 0);
        }
        let p = self.p as i64;
        let inverse = (*b as i64).extended_gcd(&p).x.rem_euclid(p);
        (self.mul(a, &(inverse as u64)), 0)
    }
}

impl Modular<u64> for PrimeField {
    fn characteristic(&self) -> u64 {
        self.p
    }

    fn fraction(&self, a: &u64) -> Option<Rational> {
        Some(Int::from(*a).into())
    }

    fn image(&self, a: &u64, _: &PrimeField) -> Option<u64> {
        Some(*a)
    }
}

impl Coordinates<u64> for PrimeField {
    fn scalars(&self) -> Scalars {
        Scalars::Residues(*self)
    }

    fn coordinates(&self, a: &u64) -> Vec<Coordinate> {
        numbered([Int::from(*a).into()])
    }

    fn sum_of_terms(&self, terms: &[Coordinate]) -> u64 {
        self.integer(&whole(dense(terms, 1).remove(0)))
    }
}

impl fmt::Display for PrimeField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.p)
    }
}
