//! Numbers and prime fields for serde. What is read is checked as the constructors check it.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Int, PrimeField, Rational};

/// As a string such as `-3/2`.
impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let (numerator, denominator) = text.split_once('/').unwrap_or((&text, "1"));
        let whole = |part: &str| part.parse::<Int>().map_err(D::Error::custom);
        Self::new(&whole(numerator)?, &whole(denominator)?)
            .ok_or_else(|| D::Error::custom("the denominator is zero"))
    }
}

/// As the prime.
impl Serialize for PrimeField {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.characteristic().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PrimeField {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(u64::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}
