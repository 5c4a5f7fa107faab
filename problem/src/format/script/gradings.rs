//! Gradings by any integers, subfields and local orders in scripts.

use std::io;

use rustc_hash::FxHashMap;

use super::{Script, Value, joined};
use crate::format::exponents::weighted_degree;
use crate::format::{fraction, tokens};
use crate::{Basis, Field, Membership, Setting};

impl Setting {
    /// The degree of each variable in each row, or nothing if the grading is one positive row.
    pub(super) fn degrees_of_variables(&self) -> Vec<Vec<i64>> {
        let count = self.gradings.first().map_or(0, Vec::len);
        (0..count)
            .map(|x| self.gradings.iter().map(|row| row[x]).collect())
            .collect()
    }

    /// The degrees of some printed polynomials under the heft. With fractions, these must be the generators of the algebra.
    pub(super) fn degrees_of(&self, values: &[&str]) -> Vec<u64> {
        let total = |degree: &Vec<i64>| {
            degree
                .iter()
                .zip(&self.heft)
                .fold(0i64, |sum, (d, c)| sum.saturating_add(d.saturating_mul(*c)))
        };
        let weights = match self.gradings.is_empty() {
            _ if self.has_fractions && !self.heft.is_empty() => {
                return self
                    .degrees
                    .iter()
                    .map(|d| total(d).max(1).unsigned_abs())
                    .collect();
            }
            _ if self.has_fractions || self.heft.is_empty() && !self.gradings.is_empty() => {
                return vec![1; values.len()];
            }
            true => Vec::from_iter(self.grading.iter().map(|&d| i64::from(d))),
            false => self.degrees_of_variables().iter().map(total).collect(),
        };
        let weights = FxHashMap::from_iter(self.variables.iter().map(|x| &**x).zip(weights));
        let weight = |name: &str| weights.get(name).copied().unwrap_or(0);
        // Zero is homogeneous of every degree, and both systems do more with positive ones.
        values
            .iter()
            .map(|&value| weighted_degree(value, &weight).max((value == "0").into()))
            .collect()
    }
}

/// The degree of a printed product of powers of `t1, t2, ...`, in so many rows.
fn degree(product: &str, rows: usize) -> Vec<&str> {
    let mut degree = vec!["0"; rows];
    for factor in product.split('*') {
        let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
        if let Some(row) = name.strip_prefix('t').and_then(|k| k.parse::<usize>().ok()) {
            degree[row - 1] = exponent;
        }
    }
    degree
}

impl Script<'_> {
    /// Each of these is a list, which is empty if the number is not known.
    fn numbers<const N: usize>(&mut self, all: [(&str, Option<String>); N]) -> io::Result<()> {
        all.iter()
            .try_for_each(|(name, number)| self.assign(name, &Value::Integers(number.as_slice())))
    }

    pub(super) fn field(&mut self, field: &Field) -> io::Result<()> {
        let degree = field.transcendence_degree.map(|n| n.to_string());
        self.numbers([
            ("fieldTranscendence", degree),
            ("fieldIndex", field.index.clone()),
        ])
    }

    pub(super) fn local_facts(&mut self, basis: &Basis) -> io::Result<()> {
        let all = [
            ("basisPrecision", basis.precision),
            ("algebraCodimension", basis.codimension),
            ("algebraConductor", basis.conductor),
        ];
        let mut known = all.into_iter().filter_map(|(name, n)| Some((name, n?)));
        known.try_for_each(|(name, n)| self.assign(name, &Value::Integer(n as usize)))
    }

    /// What is no member gets `0/1`.
    pub(super) fn quotients(&mut self, results: &[Membership]) -> io::Result<()> {
        let none = ["0", "1"].map(String::from);
        for (k, name) in ["memberNumerators", "memberDenominators"]
            .into_iter()
            .enumerate()
        {
            self.list(
                name,
                results
                    .iter()
                    .map(|result| &result.quotient.as_ref().unwrap_or(&none)[k]),
            )?;
        }
        Ok(())
    }

    /// A Laurent polynomial needs no ring as a table: each term of the numerator as its coefficient and its degree, and each factor of the denominator as its degree.
    pub(super) fn multigraded_series(&mut self, series: &str, rows: usize) -> io::Result<()> {
        let above = fraction(series)[0].replace(" - ", " + -");
        let term = |term: &str| {
            let (sign, product) = term
                .strip_prefix('-')
                .map_or(("", term), |rest| ("-", rest));
            let size = tokens(product)
                .next()
                .filter(|first| !first.starts_with('t'));
            format!(
                "{sign}{}, {}",
                size.unwrap_or("1"),
                joined(degree(product, rows))
            )
            .into()
        };
        self.assign(
            "multigradedNumerator",
            &Value::Table(above.split(" + ").map(term).collect()),
        )?;
        let factors = series
            .split_once('/')
            .map_or("", |(_, below)| below)
            .split("(1 - ")
            .skip(1);
        let copies = |factor: &str| {
            let (product, rest) = factor.split_once(')').unwrap_or((factor, ""));
            let count = rest
                .strip_prefix('^')
                .and_then(|rest| tokens(rest).next()?.parse().ok());
            vec![degree(product, rows).join(", ").into(); count.unwrap_or(1)]
        };
        self.assign(
            "multigradedDenominator",
            &Value::Table(factors.flat_map(copies).collect()),
        )
    }
}
