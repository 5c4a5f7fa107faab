//! Certificates for serde. Coefficients are text, as in polynomials.

use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Certificate, Operand, Summand};

#[derive(Serialize, Deserialize)]
struct Stored<B> {
    basis: B,
    steps: Vec<Vec<(String, Vec<Operand>)>>,
}

impl<R: Ring + Serialize> Serialize for Certificate<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Without an element there is no ring, and no step is needed.
        let ring = self.basis.first().map(|(h, _)| h.ring().coefficients());
        let write = |step: &Vec<Summand<R>>| {
            let summand = |(c, operands): &Summand<R>| Some((ring?.format(c), operands.clone()));
            step.iter().map(summand).collect()
        };
        let (basis, steps) = (&self.basis, self.steps.iter().map_while(write).collect());
        Stored { basis, steps }.serialize(serializer)
    }
}

impl<'de, R: Ring + Deserialize<'de>> Deserialize<'de> for Certificate<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { basis, steps } = Stored::<Vec<(Poly<R>, Operand)>>::deserialize(deserializer)?;
        let summand = |(text, operands): (String, Vec<Operand>)| {
            let c = basis.first().and_then(|(h, _)| h.ring().parse(&text).ok());
            let c = c.filter(Poly::is_constant);
            let c = c.ok_or_else(|| D::Error::custom(format!("{text} is no coefficient")))?;
            let zero = c.ring().coefficients().zero();
            Ok((c.leading_coefficient().cloned().unwrap_or(zero), operands))
        };
        let read = |step: Vec<_>| step.into_iter().map(summand).collect();
        let steps = steps
            .into_iter()
            .map(read)
            .collect::<Result<_, D::Error>>()?;
        Ok(Self { steps, basis })
    }
}
