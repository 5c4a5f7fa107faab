//! The parts of the command's JSON that the race needs, and leading terms read from text.

use serde::Deserialize;

use crate::Fallible;

#[derive(Deserialize)]
pub(crate) struct Answer {
    pub(crate) status: String,
    pub(crate) problem: Problem,
    #[serde(default)]
    pub(crate) basis: Vec<String>,
    #[serde(default)]
    pub(crate) syzygies: Vec<Vec<String>>,
}

#[derive(Deserialize)]
pub(crate) struct Problem {
    pub(crate) ring: String,
    pub(crate) variables: Vec<String>,
    pub(crate) order: String,
    pub(crate) grading: Vec<u64>,
    pub(crate) max_degree: Option<u64>,
    pub(crate) algebra: Vec<Definition>,
    #[serde(default)]
    pub(crate) ideal: Vec<Definition>,
}

#[derive(Deserialize)]
pub(crate) struct Definition {
    pub(crate) value: String,
}

/// Exponents, and the digits of a coefficient.
pub(crate) type Term = (Vec<u64>, String);

impl Problem {
    /// The characteristic, if the ring is QQ or a prime field.
    pub(crate) fn characteristic(&self) -> Option<u64> {
        let prime = self
            .ring
            .strip_prefix("GF(")
            .and_then(|rest| rest.strip_suffix(')')?.parse().ok());
        prime.or((self.ring == "QQ").then_some(0))
    }

    /// The rows of weights, and the name of the order after them.
    pub(crate) fn order(&self) -> (Vec<&str>, &str) {
        let rows = self
            .order
            .split("weights(")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        (
            rows.collect(),
            self.order.rsplit(' ').next().unwrap_or_default(),
        )
    }

    /// The terms of a polynomial with explicit `*` and `^` and no brackets, without their signs.
    pub(crate) fn terms<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Fallible<Term>> + 'a {
        text.split(['+', '-'])
            .map(str::trim)
            .filter(|term| !term.is_empty())
            .map(|term| {
                let mut found = (vec![0; self.variables.len()], "1".to_owned());
                for factor in term.split('*') {
                    let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
                    match self.variables.iter().position(|variable| variable == name) {
                        Some(x) => found.0[x] = exponent.parse()?,
                        None => found.1 = factor.to_owned(),
                    }
                }
                Ok(found)
            })
    }

    pub(crate) fn leading_terms<'a>(
        &self,
        polys: impl IntoIterator<Item = &'a str>,
    ) -> Fallible<Vec<Term>> {
        polys
            .into_iter()
            .filter_map(|f| self.terms(f).next())
            .collect()
    }

    pub(crate) fn degree(&self, exponents: &[u64]) -> u64 {
        self.grading.iter().zip(exponents).map(|(w, e)| w * e).sum()
    }

    /// The degree of each generator of the algebra, if all are homogeneous.
    pub(crate) fn generator_degrees(&self) -> Option<Vec<u64>> {
        use itertools::Itertools;
        let degree = |f: &Definition| {
            self.terms(&f.value)
                .flatten()
                .map(|t| self.degree(&t.0))
                .all_equal_value()
                .ok()
        };
        self.algebra.iter().map(degree).collect()
    }
}
