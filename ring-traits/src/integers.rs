//! The ring ZZ.

use std::fmt;

use crate::ring::coordinates::{Coordinate, Coordinates, Scalars, dense, numbered, whole};
use crate::ring::principal::principal_methods;
use crate::{Int, Modular, Principal, Rational, Ring};
use sagbi_linear::unstable::combine_rows;

/// The integers. Preferred associates are positive, and remainders modulo `d` lie in `(-d/2, d/2]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Integers;

impl Ring for Integers {
    type Elem = Int;

    principal_methods!();

    fn as_modular(&self) -> Option<&dyn Modular<Int>> {
        Some(self)
    }

    fn as_coordinates(&self) -> Option<&dyn Coordinates<Int>> {
        Some(self)
    }

    #[inline]
    fn integer(&self, n: &Int) -> Int {
        n.clone()
    }

    fn add(&self, a: &Int, b: &Int) -> Int {
        a + b
    }

    fn sub(&self, a: &Int, b: &Int) -> Int {
        a - b
    }

    fn neg(&self, a: &Int) -> Int {
        -a
    }

    fn mul(&self, a: &Int, b: &Int) -> Int {
        a * b
    }

    fn size(&self, a: &Int) -> u64 {
        a.bits()
    }

    fn format(&self, a: &Int) -> String {
        a.to_string()
    }

    #[inline]
    fn is_zero(&self, a: &Int) -> bool {
        a.is_zero()
    }

    fn is_unit(&self, a: &Int) -> bool {
        matches!(a.to_i64(), Some(1 | -1))
    }

    fn normalizing_unit(&self, a: &Int) -> Int {
        Int::from(if a.is_negative() { -1 } else { 1 })
    }

    fn combine_rows(&self, factors: &[Int], rows: &[&[Int]], width: usize) -> Vec<Int> {
        combine_rows(factors.iter().zip(rows.iter().map(|row| row.iter())), width)
    }

    #[inline]
    fn add_product(&self, sum: &mut Int, a: &Int, b: &Int) {
        sum.add_product(a, b);
    }
}

impl Principal<Int> for Integers {
    fn bezout(&self, a: &Int, b: &Int) -> (Int, Int, Int) {
        a.extended_gcd(b)
    }

    fn div_rem(&self, a: &Int, b: &Int) -> (Int, Int) {
        a.div_rem_nearest(b)
    }
}

impl Modular<Int> for Integers {
    fn fraction(&self, a: &Int) -> Option<Rational> {
        Some(a.clone().into())
    }
}

impl Coordinates<Int> for Integers {
    fn scalars(&self) -> Scalars {
        Scalars::Integers
    }

    fn coordinates(&self, a: &Int) -> Vec<Coordinate> {
        numbered([a.clone().into()])
    }

    fn sum_of_terms(&self, terms: &[Coordinate]) -> Int {
        whole(dense(terms, 1).remove(0))
    }
}

impl fmt::Display for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ZZ")
    }
}
