//! The ring ZZ\[i\].

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use crate::ring::coordinates::{Coordinate, Coordinates, Scalars, dense, numbered, whole};
use crate::ring::principal::principal_methods;
use crate::{Int, Modular, Principal, Rational, Ring};

/// The Gaussian integer `re + im * i`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Gaussian {
    /// The real part.
    pub re: Int,
    /// The imaginary part.
    pub im: Int,
}

impl Gaussian {
    /// `re + im * i`.
    pub fn new(re: impl Into<Int>, im: impl Into<Int>) -> Self {
        let (re, im) = (re.into(), im.into());
        Self { re, im }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl $name for &Gaussian {
            type Output = Gaussian;

            fn $method(self, other: Self) -> Gaussian {
                GaussianIntegers.$method(self, other)
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
sagbi_linear::owned_operators!(Gaussian, Gaussian::new(0, 0), Gaussian::new(1, 0));

impl Neg for &Gaussian {
    type Output = Gaussian;

    fn neg(self) -> Gaussian {
        GaussianIntegers.neg(self)
    }
}

/// The Gaussian integers.
///
/// The preferred associate has `re > 0` and `im >= 0`. The remainder `r` modulo `d` is the one for
/// which both parts of `r / d` lie in `(-1/2, 1/2]`. With these, reduced bases are unique.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct GaussianIntegers;

impl Ring for GaussianIntegers {
    type Elem = Gaussian;

    principal_methods!();

    fn as_modular(&self) -> Option<&dyn Modular<Gaussian>> {
        Some(self)
    }

    fn as_coordinates(&self) -> Option<&dyn Coordinates<Gaussian>> {
        Some(self)
    }

    fn integer(&self, n: &Int) -> Gaussian {
        Gaussian::new(n.clone(), 0)
    }

    fn add(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        Gaussian::new(&a.re + &b.re, &a.im + &b.im)
    }

    fn neg(&self, a: &Gaussian) -> Gaussian {
        Gaussian::new(-&a.re, -&a.im)
    }

    fn mul(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        let mut product = self.zero();
        self.add_product(&mut product, a, b);
        product
    }

    #[inline]
    fn add_product(&self, sum: &mut Gaussian, a: &Gaussian, b: &Gaussian) {
        sum.re.add_product(&a.re, &b.re);
        sum.re.subtract_product(&a.im, &b.im);
        sum.im.add_product(&a.re, &b.im);
        sum.im.add_product(&a.im, &b.re);
    }

    fn size(&self, a: &Gaussian) -> u64 {
        a.re.bits().max(a.im.bits())
    }

    fn format(&self, a: &Gaussian) -> String {
        let size = a.im.abs();
        let imaginary = if size.is_one() {
            "i".to_owned()
        } else {
            format!("{size}*i")
        };
        match (a.re.is_zero(), a.im.is_negative()) {
            _ if size.is_zero() => a.re.to_string(),
            (true, false) => imaginary,
            (true, true) => format!("-{imaginary}"),
            (false, false) => format!("{} + {imaginary}", a.re),
            (false, true) => format!("{} - {imaginary}", a.re),
        }
    }

    fn named_elements(&self) -> Vec<(String, Gaussian)> {
        vec![("i".to_owned(), Gaussian::new(0, 1))]
    }

    #[inline]
    fn is_zero(&self, a: &Gaussian) -> bool {
        a.re.is_zero() && a.im.is_zero()
    }

    fn normalizing_unit(&self, a: &Gaussian) -> Gaussian {
        use std::cmp::Ordering::{Equal, Greater, Less};
        match (a.re.cmp(&Int::ZERO), a.im.cmp(&Int::ZERO)) {
            (Greater, Greater | Equal) | (Equal, Equal) => Gaussian::new(1, 0),
            (Less | Equal, Greater) => Gaussian::new(0, -1),
            (Less, Less | Equal) => Gaussian::new(-1, 0),
            (Greater | Equal, Less) => Gaussian::new(0, 1),
        }
    }
}

impl Principal<Gaussian> for GaussianIntegers {
    fn bezout(&self, a: &Gaussian, b: &Gaussian) -> (Gaussian, Gaussian, Gaussian) {
        let mut upper = (a.clone(), self.one(), self.zero());
        let mut lower = (b.clone(), self.zero(), self.one());
        while !self.is_zero(&lower.0) {
            let (quotient, remainder) = self.div_rem(&upper.0, &lower.0);
            let factor = self.neg(&quotient);
            upper.0 = remainder;
            self.add_product(&mut upper.1, &factor, &lower.1);
            self.add_product(&mut upper.2, &factor, &lower.2);
            std::mem::swap(&mut upper, &mut lower);
        }
        upper
    }

    fn div_rem(&self, a: &Gaussian, b: &Gaussian) -> (Gaussian, Gaussian) {
        if self.size(a) + 2 < self.size(b) {
            return (self.zero(), a.clone());
        }
        let norm = &(&b.re * &b.re) + &(&b.im * &b.im);
        let scaled = self.mul(a, &Gaussian::new(b.re.clone(), -&b.im));
        let nearest = |n: &Int| n.div_rem_nearest(&norm).0;
        let quotient = Gaussian::new(nearest(&scaled.re), nearest(&scaled.im));
        let remainder = self.sub(a, &self.mul(&quotient, b));
        (quotient, remainder)
    }
}

impl Modular<Gaussian> for GaussianIntegers {
    fn fraction(&self, a: &Gaussian) -> Option<Rational> {
        a.im.is_zero().then(|| a.re.clone().into())
    }
}

impl Coordinates<Gaussian> for GaussianIntegers {
    fn scalars(&self) -> Scalars {
        Scalars::Integers
    }

    fn rank(&self) -> usize {
        2
    }

    fn coordinates(&self, a: &Gaussian) -> Vec<Coordinate> {
        numbered([a.re.clone().into(), a.im.clone().into()])
    }

    fn sum_of_terms(&self, terms: &[Coordinate]) -> Gaussian {
        let mut parts = dense(terms, 2).into_iter().map(whole);
        Gaussian::new(
            parts.next().unwrap_or_default(),
            parts.next().unwrap_or_default(),
        )
    }
}

impl fmt::Display for GaussianIntegers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ZZ[i]")
    }
}
