//! Orders and number fields for serde, as the name of the root and the equation.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{NumberField, NumberOrder};
use crate::Int;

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
