//! Exact integers that stay in a machine word while they can.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

/// An integer. `Big` never holds a value that fits `Small`, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Small(i64),
    Big(Box<BigInt>),
}

impl Int {
    pub(crate) const ZERO: Self = Self::Small(0);
    pub(crate) const ONE: Self = Self::Small(1);

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Self::Small(1))
    }

    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        *self > Self::ZERO
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        *self < Self::ZERO
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    pub(crate) fn bits(&self) -> u64 {
        match self {
            Self::Small(a) => u64::from(64 - a.unsigned_abs().leading_zeros()),
            Self::Big(a) => a.bits(),
        }
    }

    pub(crate) fn to_big(&self) -> BigInt {
        match self {
            Self::Small(a) => BigInt::from(*a),
            Self::Big(a) => (**a).clone(),
        }
    }

    #[inline]
    pub(crate) fn div_floor(&self, divisor: &Self) -> Self {
        let small = |a: i64, b: i64| (b != -1).then(|| Integer::div_floor(&a, &b));
        self.apply(divisor, small, |a, b| a.div_floor(&b))
    }

    pub(crate) fn div_ceil(&self, divisor: &Self) -> Self {
        -&(-self).div_floor(divisor)
    }

    /// The nearest integer to the quotient by a positive divisor.
    pub(crate) fn div_round(&self, divisor: &Self) -> Self {
        (&(self + self) + divisor).div_floor(&(divisor + divisor))
    }

    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let small = |a: i64, b: i64| a.unsigned_abs().gcd(&b.unsigned_abs()).try_into().ok();
        self.apply(other, small, |a, b| a.gcd(&b))
    }

    #[inline]
    fn apply(
        &self,
        other: &Self,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: fn(BigInt, BigInt) -> BigInt,
    ) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Self::Small(result);
        }
        self.apply_big(other, big)
    }

    #[cold]
    fn apply_big(&self, other: &Self, big: fn(BigInt, BigInt) -> BigInt) -> Self {
        big(self.to_big(), other.to_big()).into()
    }
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Self {
        match value.to_i64() {
            Some(small) => Self::Small(small),
            None => Self::Big(Box::new(value)),
        }
    }
}

impl From<&BigInt> for Int {
    fn from(value: &BigInt) -> Self {
        value
            .to_i64()
            .map_or_else(|| value.clone().into(), Self::Small)
    }
}

impl From<u64> for Int {
    fn from(value: u64) -> Self {
        i64::try_from(value).map_or_else(|_| BigInt::from(value).into(), Self::Small)
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let sign = |big: &BigInt| {
            if big.is_negative() {
                Ordering::Less
            } else {
                Ordering::Greater
            }
        };
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            (Self::Big(a), Self::Big(b)) => a.cmp(b),
            (Self::Big(a), Self::Small(_)) => sign(a),
            (Self::Small(_), Self::Big(b)) => sign(b).reverse(),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $checked:ident) => {
        impl $name for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: Self) -> Int {
                self.apply(other, i64::$checked, $name::$method)
            }
        }
    };
}
operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        *self = &*self + other;
    }
}

impl SubAssign<&Int> for Int {
    #[inline]
    fn sub_assign(&mut self, other: &Int) {
        *self = &*self - other;
    }
}

/// `target += factor * source`, on as many entries as the shorter has.
pub(crate) fn add_multiple(target: &mut [Int], factor: &Int, source: &[Int]) {
    if !factor.is_zero() {
        for (a, b) in target.iter_mut().zip(source).filter(|(_, b)| !b.is_zero()) {
            *a += &(factor * b);
        }
    }
}

/// Adds the least multiple of `step` that leaves no negative entry where `step` is positive.
pub(crate) fn make_natural(vector: &mut [Int], step: &[Int]) {
    let movable = vector.iter().zip(step).filter(|(_, s)| s.is_positive());
    let factor = movable.map(|(a, s)| (-a).div_ceil(s)).max();
    add_multiple(vector, &factor.unwrap_or_default(), step);
}

pub(crate) fn negate(vector: &mut [Int]) {
    vector.iter_mut().for_each(|a| *a = -&*a);
}

/// Divides out the greatest common divisor of the entries.
pub(crate) fn make_primitive(vector: &mut [Int]) {
    let mut content = Int::ZERO;
    for a in vector.iter().filter(|a| !a.is_zero()) {
        content = content.gcd(a);
        if content.is_one() {
            return;
        }
    }
    for a in vector.iter_mut().filter(|a| !a.is_zero()) {
        *a = a.div_floor(&content);
    }
}

pub(crate) fn dot(u: &[Int], v: &[Int]) -> Int {
    sum(u.iter().zip(v).map(|(a, b)| a * b))
}

pub(crate) fn sum(terms: impl IntoIterator<Item = Int>) -> Int {
    terms.into_iter().fold(Int::ZERO, |total, a| &total + &a)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_integers_around_the_word_size() {
        let centres = [0, 1 << 32, 1 << 63, -1 << 63, 1i128 << 100];
        let values = centres
            .iter()
            .flat_map(|c| (-2..3).map(move |d| BigInt::from(c + d)));
        for a in values.clone() {
            for b in values.clone() {
                let (x, y) = (Int::from(&a), Int::from(&b));
                assert_eq!(&x + &y, (&a + &b).into());
                assert_eq!(&x - &y, (&a - &b).into());
                assert_eq!(&x * &y, (&a * &b).into());
                assert_eq!(x.gcd(&y), a.gcd(&b).into());
                assert_eq!(x.cmp(&y), a.cmp(&b));
                if !y.is_zero() {
                    assert_eq!(x.div_floor(&y), a.div_floor(&b).into());
                    assert_eq!(x.div_ceil(&y), a.div_ceil(&b).into());
                }
            }
        }
    }
}
