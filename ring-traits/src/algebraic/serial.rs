//! Orders, number fields and finite fields for serde, as the name of the root and the equation.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{FiniteField, NumberField, NumberOrder};
use crate::{Int, PrimeField};

#[derive(Serialize, Deserialize)]
struct Root<C> {
    name: String,
    /// From the constant up.
    equation: Vec<C>,
}

macro_rules! by_equation {
    ($ring:ty) => {
        impl Serialize for $ring {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let (name, equation) = (self.0.name.clone(), self.0.coefficients());
                Root { name, equation }.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $ring {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let root = Root::<Int>::deserialize(deserializer)?;
                Self::new(root.name, root.equation).map_err(D::Error::custom)
            }
        }
    };
}
by_equation!(NumberOrder);
by_equation!(NumberField);

/// The prime field, and then the root.
impl Serialize for FiniteField {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (name, equation) = (self.0.name.clone(), self.0.coefficients());
        (self.0.base, Root { name, equation }).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for FiniteField {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (base, root) = <(PrimeField, Root<u64>)>::deserialize(deserializer)?;
        Self::new(base, root.name, root.equation).map_err(D::Error::custom)
    }
}
