//! ZZ localized at a prime `p`: the fractions whose denominators `p` does not divide.

use std::fmt;

use sagbi_ring_traits::{
    Int, Integers, PrimeField, Principal, Rational, Rationals, Ring, RingError, principal,
};

/// Every element but zero is a unit times a power of `p`, which is its preferred associate.
#[derive(Clone, Debug, PartialEq)]
pub struct Localization {
    p: Int,
}

impl Localization {
    /// The localization at `p`, which must be a prime.
    pub fn new(p: u64) -> Result<Self, RingError> {
        PrimeField::new(p).map(|_| Self { p: p.into() })
    }

    /// The largest power of `p` that divides `a`, unless `a` is zero.
    fn power(&self, a: &Rational) -> Option<Int> {
        let (mut rest, mut power) = (Some(a.parts().0).filter(|n| !n.is_zero())?, Int::ONE);
        while let Some(quotient) = Integers.divide(&rest, &self.p) {
            (rest, power) = (quotient, &power * &self.p);
        }
        Some(power)
    }
}

impl Ring for Localization {
    type Elem = Rational;

    fn integer(&self, n: &Int) -> Rational {
        n.clone().into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn ideal_membership(&self, c: &Rational, generators: &[Rational]) -> Option<Vec<Rational>> {
        principal::ideal_membership(self, c, generators)
    }

    fn syzygies(&self, elements: &[Rational]) -> Vec<Vec<Rational>> {
        principal::syzygies(self, elements)
    }

    fn format(&self, a: &Rational) -> String {
        a.to_string()
    }

    // The two methods below are optional: the first opens every fast route, and with both, bases are unique.

    fn as_principal(&self) -> Option<&dyn Principal<Rational>> {
        Some(self)
    }

    fn normalizing_unit(&self, a: &Rational) -> Rational {
        let unit = (self.power(a)).and_then(|power| Rationals.divide(&power.into(), a));
        unit.unwrap_or_else(|| self.one())
    }
}

impl Principal<Rational> for Localization {
    /// Of any two elements, one divides the other.
    fn bezout(&self, a: &Rational, b: &Rational) -> (Rational, Rational, Rational) {
        if self.is_zero(b) || self.divide(b, a).is_some() {
            (a.clone(), self.one(), self.zero())
        } else {
            (b.clone(), self.zero(), self.one())
        }
    }

    /// The remainder is the integer nearest to zero in the class of `a`.
    fn div_rem(&self, a: &Rational, b: &Rational) -> (Rational, Rational) {
        let modulus = self.power(b).expect("b is not zero");
        let (numerator, denominator) = a.parts();
        let (_, inverse, _) = denominator.extended_gcd(&modulus);
        let remainder = (&numerator * &inverse).div_rem_nearest(&modulus).1.into();
        (Rationals.div_rem(&(a - &remainder), b).0, remainder)
    }
}

impl fmt::Display for Localization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ZZ_({})", self.p)
    }
}
