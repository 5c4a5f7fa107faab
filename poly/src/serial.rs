//! Monomials, rings and polynomials for serde. What is read is checked, and never panics.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::rings::Ring;
use crate::{MAX_DEGREE, Monomial, Poly, PolyRing, TermOrder};

/// As the list of exponents.
impl Serialize for Monomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self[..].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Monomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::<u32>::deserialize(deserializer)?[..].into())
    }
}

#[derive(Serialize, Deserialize)]
struct Definition<R> {
    coefficients: R,
    variables: Vec<String>,
    order: TermOrder,
    grading: Vec<u32>,
}

impl<R: Ring + Serialize> Serialize for PolyRing<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let definition = Definition {
            coefficients: self.coefficients(),
            variables: self.variables().to_vec(),
            order: self.order().clone(),
            grading: self.grading().to_vec(),
        };
        definition.serialize(serializer)
    }
}

impl<'de, R: Ring + Deserialize<'de>> Deserialize<'de> for PolyRing<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let given = Definition::deserialize(deserializer)?;
        Self::new(given.coefficients, given.variables, given.order)
            .and_then(|ring| ring.with_grading(given.grading))
            .map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
struct Sum<P> {
    ring: P,
    terms: Vec<(Monomial, String)>,
}

/// As its ring and its terms. Coefficients are the text of [`Ring::format`], so the elements of a ring
/// need no support for serde.
impl<R: Ring + Serialize> Serialize for Poly<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ring = self.ring();
        let terms = self
            .terms()
            .map(|(m, c)| (m, ring.coefficients().format(c)));
        let terms = terms.collect();
        Sum { ring, terms }.serialize(serializer)
    }
}

impl<'de, R: Ring + Deserialize<'de>> Deserialize<'de> for Poly<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Sum { ring, terms } = Sum::<PolyRing<R>>::deserialize(deserializer)?;
        let read = |(monomial, text): (Monomial, String)| {
            if monomial.len() != ring.variables().len() || monomial.total_degree() > MAX_DEGREE {
                return Err(D::Error::custom(format!(
                    "{monomial:?} is no monomial of {ring}"
                )));
            }
            let c = ring.parse(&text).map_err(D::Error::custom)?;
            if !c.is_constant() {
                return Err(D::Error::custom(format!("{text} is no coefficient")));
            }
            Ok(c.leading_coefficient().map(|c| (monomial, c.clone())))
        };
        let terms: Result<Vec<_>, _> = terms.into_iter().map(read).collect();
        Ok(ring.sum_of_terms(terms?.into_iter().flatten()))
    }
}
