//! Integers of any size, inline while they fit a word.

mod combination;
mod gcd;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use num_bigint::{BigInt, ParseBigIntError, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;

pub(crate) use self::combination::combine_rows;

/// An integer. Arithmetic is exact, and allocates only beyond 64 bits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a value that fits `Small`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Box<BigInt>),
}
use Repr::{Big, Small};

impl Int {
    /// 0.
    pub const ZERO: Self = Self(Small(0));
    /// 1.
    pub const ONE: Self = Self(Small(1));

    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(n) => Some(n),
            Big(_) => None,
        }
    }

    /// The value as a `BigInt`, borrowed if it is stored as one.
    pub fn to_big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(n) => *n < 0,
            Big(n) => n.sign() == Sign::Minus,
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// The number of binary digits of the absolute value.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(n) => u64::from(u64::BITS - n.unsigned_abs().leading_zeros()),
            Big(n) => n.bits(),
        }
    }

    /// The quotient rounded down, and the remainder.
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn div_mod_floor(&self, divisor: &Self) -> (Self, Self) {
        if let (Small(a), Small(b)) = (&self.0, &divisor.0)
            && *a != i64::MIN
        {
            let (q, r) = a.div_mod_floor(b);
            return (q.into(), r.into());
        }
        let (q, r) = self.to_big().div_mod_floor(&divisor.to_big());
        (q.into(), r.into())
    }

    /// The quotient and the remainder `r` with `-|d|/2 < r <= |d|/2`.
    ///
    /// # Panics
    /// If `d` is zero.
    pub fn div_rem_nearest(&self, d: &Self) -> (Self, Self) {
        if d.is_negative() {
            let (q, r) = self.div_rem_nearest(&-d);
            return (-&q, r);
        }
        let (q, r) = self.div_mod_floor(d);
        if r.bits() + 1 >= d.bits() && r > d - &r {
            (&q + &Self::ONE, &r - d)
        } else {
            (q, r)
        }
    }

    /// The quotient by a known divisor.
    pub(crate) fn div_exact(&self, divisor: &Self) -> Self {
        if divisor.is_one() {
            return self.clone();
        }
        self.div_mod_floor(divisor).0
    }

    /// The residue in `0..modulus`.
    pub(crate) fn residue(&self, modulus: u64) -> u64 {
        let modulus = u128::from(modulus);
        let magnitude = match &self.0 {
            Small(n) => u128::from(n.unsigned_abs()) % modulus,
            Big(n) => (n.iter_u64_digits().rev())
                .fold(0, |high, digit| (high << 64 | u128::from(digit)) % modulus),
        };
        let flip = self.is_negative() && magnitude != 0;
        (if flip { modulus - magnitude } else { magnitude }) as u64
    }

    /// `self += a * b`.
    #[inline]
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Small(sum), Small(a), Small(b)) = (&mut self.0, &a.0, &b.0)
            && let Some(total) = a.checked_mul(*b).and_then(|p| p.checked_add(*sum))
        {
            *sum = total;
        } else {
            self.add_large_product(a, b);
        }
    }

    #[inline(never)]
    fn add_large_product(&mut self, a: &Self, b: &Self) {
        let product = match (&a.0, &b.0) {
            (Small(0), _) | (_, Small(0)) => return,
            (Small(sign @ (1 | -1)), Big(b)) if let Big(sum) = &mut self.0 => {
                if *sign == 1 {
                    **sum += &**b
                } else {
                    **sum -= &**b
                }
                return self.shrink();
            }
            (Small(a), Small(b)) => BigInt::from(i128::from(*a) * i128::from(*b)),
            (Small(a), Big(b)) | (Big(b), Small(a)) => &**b * *a,
            (Big(a), Big(b)) => &**a * &**b,
        };
        match &mut self.0 {
            Small(sum) => *self = (product + *sum).into(),
            Big(sum) => {
                **sum += product;
                self.shrink();
            }
        }
    }

    fn shrink(&mut self) {
        if let Big(n) = &self.0
            && let Some(small) = n.to_i64()
        {
            self.0 = Small(small);
        }
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(n: i64) -> Self {
        Self(Small(n))
    }
}

impl From<i32> for Int {
    fn from(n: i32) -> Self {
        Self(Small(n.into()))
    }
}

impl From<u64> for Int {
    fn from(n: u64) -> Self {
        i128::from(n).into()
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(n: i128) -> Self {
        Self(i64::try_from(n).map_or_else(|_| Big(Box::new(n.into())), Small))
    }
}

impl From<BigInt> for Int {
    fn from(n: BigInt) -> Self {
        Self(n.to_i64().map_or_else(|| Big(Box::new(n)), Small))
    }
}

impl From<Int> for BigInt {
    fn from(n: Int) -> Self {
        match n.0 {
            Small(n) => n.into(),
            Big(n) => *n,
        }
    }
}

impl FromStr for Int {
    type Err = ParseBigIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse::<i64>() {
            Ok(n) => Ok(n.into()),
            Err(_) => text.parse::<BigInt>().map(Self::from),
        }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $op:tt) => {
        impl $name for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: Self) -> Int {
                match (&self.0, &other.0) {
                    (Small(a), Small(b)) => (i128::from(*a) $op i128::from(*b)).into(),
                    (Small(a), Big(b)) => (*a $op &**b).into(),
                    (Big(a), Small(b)) => (&**a $op *b).into(),
                    (Big(a), Big(b)) => (&**a $op &**b).into(),
                }
            }
        }
    };
}
operator!(Add, add, +);
operator!(Sub, sub, -);
operator!(Mul, mul, *);

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        match &self.0 {
            Small(n) => (-i128::from(*n)).into(),
            Big(n) => (-&**n).into(),
        }
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            (Small(_), Big(b)) => Sign::NoSign.cmp(&b.sign()),
            (Big(a), Small(_)) => a.sign().cmp(&Sign::NoSign),
            (Big(a), Big(b)) => a.cmp(b),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(n) => fmt::Display::fmt(n, f),
            Big(n) => fmt::Display::fmt(n, f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
