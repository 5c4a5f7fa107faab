//! The number type of the inner loops: `i64` without checks while that is safe, else [`Int`].

use crate::int::Int;
use sagbi_control::Stop;
use std::hash::Hash;
use std::ops::{AddAssign, SubAssign};

/// A number of an inner loop. The loop passes each value that it stores through [`Word::guard`], and its comments show
/// that whatever it computes is at most twice such a value in size. So `i64` never wraps.
pub(crate) trait Word:
    Clone + Ord + Hash + Send + Sync + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self>
{
    const ZERO: Self;
    const ONE: Self;

    /// Converts and guards.
    fn from_int(value: &Int) -> Result<Self, Abort>;
    fn to_int(&self) -> Int;
    /// Fails if the size is 2^61 or more and the type is a machine word.
    fn guard(&self) -> Result<(), Abort>;
    fn times(&self, other: &Self) -> Self;
    /// The quotient of two natural numbers, rounded down.
    fn over(&self, other: &Self) -> Self;
    /// A natural number, or `u64::MAX` if it is larger.
    fn saturated(&self) -> u64;

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum += other;
        sum
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        difference -= other;
        difference
    }
}

/// Why an inner loop gave up.
pub(crate) enum Abort {
    Overflow,
    Stopped(Stop),
}

impl From<Stop> for Abort {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The result of a run with `i64`, or of the same run with [`Int`] if that overflowed.
pub(crate) fn or_widen<T>(
    narrow: Result<T, Abort>,
    wide: impl FnOnce() -> Result<T, Abort>,
) -> Result<T, Stop> {
    let result = match narrow {
        Err(Abort::Overflow) => wide(),
        result => result,
    };
    result.map_err(|abort| match abort {
        Abort::Stopped(stop) => stop,
        Abort::Overflow => unreachable!("big integers do not overflow"),
    })
}

impl Word for i64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    fn from_int(value: &Int) -> Result<Self, Abort> {
        let small = value.to_i64().ok_or(Abort::Overflow)?;
        small.guard().map(|()| small)
    }

    fn to_int(&self) -> Int {
        Int::from(*self)
    }

    #[inline]
    fn guard(&self) -> Result<(), Abort> {
        let fits = self.unsigned_abs() < 1 << 61;
        if fits { Ok(()) } else { Err(Abort::Overflow) }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    #[inline]
    fn over(&self, other: &Self) -> Self {
        self / other
    }

    #[inline]
    fn saturated(&self) -> u64 {
        self.cast_unsigned()
    }
}

impl Word for Int {
    const ZERO: Self = Int::ZERO;
    const ONE: Self = Int::ONE;

    fn from_int(value: &Int) -> Result<Self, Abort> {
        Ok(value.clone())
    }

    fn to_int(&self) -> Int {
        self.clone()
    }

    fn guard(&self) -> Result<(), Abort> {
        Ok(())
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self.div_floor(other)
    }

    fn saturated(&self) -> u64 {
        self.to_i64().map_or(u64::MAX, |small| small.saturated())
    }
}
