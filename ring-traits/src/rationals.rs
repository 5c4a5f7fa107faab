//! The field QQ.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use crate::ring::combine_entrywise;
use crate::ring::coordinates::{Coordinate, Coordinates, Scalars, dense, numbered};
use crate::ring::principal::{field_bezout, principal_methods};
use crate::{Int, Modular, Principal, Rational, Ring};
use sagbi_linear::unstable::combine_rows;

/// The rational numbers. Rows are kept as primitive integer vectors, so no gcd is taken per term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Rationals;

impl Ring for Rationals {
    type Elem = Rational;

    principal_methods!();

    fn as_modular(&self) -> Option<&dyn Modular<Rational>> {
        Some(self)
    }

    fn as_coordinates(&self) -> Option<&dyn Coordinates<Rational>> {
        Some(self)
    }

    #[inline]
    fn integer(&self, n: &Int) -> Rational {
        n.clone().into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    #[inline]
    fn is_one(&self, a: &Rational) -> bool {
        a.as_integer().is_some_and(Int::is_one)
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    #[inline]
    fn size(&self, a: &Rational) -> u64 {
        a.bits()
    }

    fn format(&self, a: &Rational) -> String {
        // Growing a string costs more than its digits.
        let mut text = String::with_capacity(a.bits() as usize / 3 + 4);
        write!(text, "{a}").expect("a String takes any text");
        text
    }

    fn is_field(&self) -> bool {
        true
    }

    #[inline]
    fn is_zero(&self, a: &Rational) -> bool {
        a.as_integer().is_some_and(Int::is_zero)
    }

    fn tidy(&self, row: &mut [Rational]) -> Rational {
        let Some(first) = row.iter().find(|c| !self.is_zero(c)) else {
            return self.one();
        };
        let negative = first.parts().0.is_negative();
        let mut multiple = Int::ONE;
        for c in row.iter().filter(|c| c.as_integer().is_none()) {
            let denominator = c.parts().1;
            multiple = &multiple * &denominator.div_floor(&multiple.gcd(&denominator));
        }
        if !multiple.is_one() {
            for c in row.iter_mut() {
                let (numerator, denominator) = c.parts();
                *c = (&numerator * &multiple.div_floor(&denominator)).into();
            }
        }
        let mut content = Int::ZERO;
        for n in row.iter().filter_map(Rational::as_integer) {
            content = n.gcd(&content);
            if content.is_one() {
                break;
            }
        }
        if negative {
            content = -&content;
        }
        if !content.is_one() {
            for c in row.iter_mut() {
                if let Some(n) = c.as_integer().filter(|n| !n.is_zero()) {
                    *c = n.div_floor(&content).into();
                }
            }
        }
        Rational::coprime(multiple, content)
    }

    fn pseudo_divide(&self, a: &Rational, b: &Rational) -> Option<(Rational, Rational)> {
        if self.is_one(b) {
            return Some((self.one(), a.clone()));
        }
        let (numerator, denominator) = self.divide(a, b)?.parts();
        Some((denominator.into(), numerator.into()))
    }

    fn scale_row(&self, row: &[Rational], factor: &Rational) -> Vec<Rational> {
        if factor.as_integer().is_some() || factor.bits() < 64 {
            return row.iter().map(|c| c * factor).collect();
        }
        // Each product takes a long gcd, and symmetric polynomials repeat their coefficients.
        let mut known = FxHashMap::with_capacity_and_hasher(row.len() / 4, Default::default());
        row.iter()
            .map(|c| known.entry(c).or_insert_with(|| c * factor).clone())
            .collect()
    }

    fn combine_rows(
        &self,
        factors: &[Rational],
        rows: &[&[Rational]],
        width: usize,
    ) -> Vec<Rational> {
        let whole = |row: &[Rational]| row.iter().all(|c| c.as_integer().is_some());
        if !whole(factors) || !rows.iter().all(|row| whole(row)) {
            return combine_entrywise(self, factors, rows, width);
        }
        let rows = rows
            .iter()
            .map(|row| row.iter().filter_map(Rational::as_integer));
        let sums = combine_rows(
            factors.iter().filter_map(Rational::as_integer).zip(rows),
            width,
        );
        sums.into_iter().map(Rational::from).collect()
    }

    #[inline]
    fn add_product(&self, sum: &mut Rational, a: &Rational, b: &Rational) {
        sum.add_product(a, b);
    }
}

impl Principal<Rational> for Rationals {
    fn bezout(&self, a: &Rational, b: &Rational) -> (Rational, Rational, Rational) {
        field_bezout(self, a, b)
    }

    fn div_rem(&self, a: &Rational, b: &Rational) -> (Rational, Rational) {
        assert!(!self.is_zero(b), "division by zero");
        let (numerator, denominator) = b.parts();
        (a * &Rational::coprime(denominator, numerator), self.zero())
    }
}

impl Modular<Rational> for Rationals {
    fn fraction(&self, a: &Rational) -> Option<Rational> {
        Some(a.clone())
    }
}

impl Coordinates<Rational> for Rationals {
    fn scalars(&self) -> Scalars {
        Scalars::Rationals
    }

    fn coordinates(&self, a: &Rational) -> Vec<Coordinate> {
        numbered([a.clone()])
    }

    fn sum_of_terms(&self, terms: &[Coordinate]) -> Rational {
        dense(terms, 1).remove(0)
    }
}

impl fmt::Display for Rationals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("QQ")
    }
}
