//! The parts of the command's JSON that the race needs, and leading terms read from text.

use std::hash::{DefaultHasher, Hash, Hasher};

use itertools::Itertools;
use sagbi_bench::Fallible;
use sagbi_bench::cases::Case;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

#[derive(Deserialize)]
pub(crate) struct Answer {
    pub(crate) status: String,
    pub(crate) problem: Problem,
    pub(crate) up_to: Option<u64>,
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
    #[serde(default)]
    pub(crate) gradings: Vec<Vec<i64>>,
    #[serde(default)]
    pub(crate) has_fractions: bool,
    #[serde(default)]
    pub(crate) is_local: bool,
    pub(crate) max_degree: Option<u64>,
    pub(crate) algebra: Vec<Definition>,
    #[serde(default)]
    pub(crate) ideal: Vec<Definition>,
    #[serde(default)]
    pub(crate) modulo: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) value: String,
}

/// The parts of an answer on which all right answers may be compared.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Invariants<'a> {
    status: &'a str,
    problem: Option<Problem>,
    basis: Vec<&'a str>,
    relations: Vec<IgnoredAny>,
    orders: Vec<IgnoredAny>,
    results: Vec<Membership>,
    values: Vec<Value>,
    graded_betti: Value,
    degrees: Value,
    is_basis: Option<bool>,
    value: Value,
    index: Value,
    transcendence_degree: Value,
}

#[derive(Deserialize, Hash)]
struct Membership {
    member: Option<bool>,
}

/// A hash of what all right answers to a case have in common. The answers themselves are not kept, since Linux
/// would count them in the peak memory of the next child process.
pub(crate) fn fingerprint(case: &Case, output: &str) -> Fallible<u64> {
    let mut hasher = DefaultHasher::new();
    if case.words == "lattice markov" {
        output.lines().count().hash(&mut hasher);
    } else if case.is_lattice() {
        (output.lines().sorted()).for_each(|line| line.hash(&mut hasher));
    } else {
        let mut it: Invariants = serde_json::from_str(output)?;
        let problem = it.problem.ok_or("the answer does not state its problem")?;
        // Over the other rings, neither a reduced basis nor its size need be unique.
        if !problem.is_plain() {
            it.basis.clear();
        }
        // Only over a field and with a grading do all minimal sets of relations have one size.
        if problem.characteristic().is_none() || problem.generator_degrees().is_none() {
            it.relations.clear();
        }
        let sizes = (it.relations.len(), it.orders.len());
        (
            it.status,
            it.basis,
            sizes,
            it.results,
            it.values,
            it.graded_betti,
            it.degrees,
            it.is_basis,
            [it.value, it.index, it.transcendence_degree],
        )
            .hash(&mut hasher);
    }
    Ok(hasher.finish())
}

/// The entries of a list in JSON.
pub(crate) fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// The entries of a list of strings or numbers, as text.
pub(crate) fn texts(list: &Value) -> Vec<String> {
    let text = |item: &Value| {
        item.as_str()
            .map_or_else(|| item.to_string(), str::to_owned)
    };
    items(list).map(text).collect()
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

    /// Whether this is a polynomial ring over ZZ, QQ or a prime field. The peers' scripts know no other.
    pub(crate) fn is_plain(&self) -> bool {
        (self.ring == "ZZ" || self.characteristic().is_some()) && self.modulo.is_empty()
    }

    /// The order in Singular's notation. `first` is a row of weights that goes before the order's own rows, if it has any.
    pub(crate) fn singular_order(&self, first: Option<&str>) -> String {
        let (rows, name) = self.order();
        let last = match name {
            "lex" => "lp",
            "deglex" => "Dp",
            _ => "dp",
        };
        let rows = rows.first().and(first).into_iter().chain(rows);
        let blocks = rows.map(|row| format!("a({row})"));
        blocks.chain([last.to_owned()]).join(", ")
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
