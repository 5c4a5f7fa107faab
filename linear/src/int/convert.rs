//! Integers from and to other types, and text.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, ParseBigIntError};

use super::{Big, Int, Long, Small};

impl From<i64> for Int {
    #[inline]
    fn from(n: i64) -> Self {
        Self(Small(n))
    }
}

impl From<i32> for Int {
    #[inline]
    fn from(n: i32) -> Self {
        Self(Small(n.into()))
    }
}

impl From<u32> for Int {
    #[inline]
    fn from(n: u32) -> Self {
        Self(Small(n.into()))
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(n: u64) -> Self {
        i128::from(n).into()
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(n: i128) -> Self {
        #[inline(never)]
        fn long(n: i128) -> Int {
            let (negative, size) = (n < 0, n.unsigned_abs());
            let mut long = Long {
                negative,
                limbs: [size as u64, (size >> 64) as u64][..].into(),
            };
            long.trim();
            Int::of(long)
        }
        i64::try_from(n).map_or_else(|_| long(n), Self::from)
    }
}

impl From<BigInt> for Int {
    fn from(n: BigInt) -> Self {
        (&n).into()
    }
}

impl From<&BigInt> for Int {
    fn from(n: &BigInt) -> Self {
        Self::of(n.into())
    }
}

impl From<Int> for BigInt {
    fn from(n: Int) -> Self {
        n.to_big().into_owned()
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

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(n) => fmt::Display::fmt(n, f),
            Big(n) => f.pad_integral(!n.negative, "", &n.digits()),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// In decimal, as a string, since most formats have no long integers.
#[cfg(feature = "serde")]
impl serde::Serialize for Int {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Int {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(serde::de::Error::custom)
    }
}
