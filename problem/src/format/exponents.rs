//! The degrees of printed polynomials, which a script must tell its system.

use super::{Rows, tokens};
use crate::{Answer, Found};

/// The largest degree of a term, where each name has the degree that `weight` gives. It is not below 0.
pub(super) fn weighted_degree(polynomial: &str, weight: &dyn Fn(&str) -> i64) -> u64 {
    let of_factor = |factor: &str| {
        let (base, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
        let name = tokens(base).find(|token| token.starts_with(char::is_alphabetic));
        let exponent = tokens(exponent).next().and_then(|e| e.parse().ok());
        (name.map_or(0, weight)).saturating_mul(exponent.unwrap_or(0))
    };
    let of_term = |term: &str| (term.split(['*', '/']).map(of_factor)).fold(0, i64::saturating_add);
    (polynomial.split(['+', '-', ',']).map(of_term))
        .fold(0, i64::max)
        .unsigned_abs()
}

/// The largest sum of the sizes of the exponents in a term.
fn degree(polynomial: &str) -> u64 {
    weighted_degree(&polynomial.replace("^-", "^"), &|_| 1)
}

/// Whether a term may have a degree of 2^15 or more, parameters included.
pub(super) fn has_high_powers(answer: &Answer, rows: &dyn Rows) -> bool {
    let problem = &answer.problem;
    let given = problem
        .algebra
        .iter()
        .chain(problem.submodule().0)
        .map(|f| &f.value);
    let mut texts = Vec::from_iter(given.chain(&problem.modulo));
    // A script multiplies out the expressions in the generators, so these count with the degrees of the generators.
    let mut expressions = Vec::new();
    match &answer.found {
        Found::Invariants(found) => texts.extend(&found.generators),
        Found::Hironaka(found) => texts.extend(found.primaries.iter().chain(&found.secondaries)),
        Found::Contract(found) => texts.extend(&found.generators),
        Found::Resolve(found) => texts.extend(
            found
                .maps
                .iter()
                .flatten()
                .flatten()
                .map(|entry| &entry.1)
                .chain(&found.relations),
        ),
        Found::Check(check) => texts.extend(&check.witness),
        Found::Hilbert(hilbert) => texts.extend(&hilbert.series),
        Found::Member { results, .. } => {
            texts.extend(results.iter().flat_map(|r| [&r.element, &r.remainder]));
            expressions.extend(results.iter().map(|r| &r.expression));
        }
        Found::Generators(found) => {
            expressions.extend(found.dropped.iter().flat_map(|f| &f.expression))
        }
        Found::Degenerate(found) => {
            texts.extend(&found.basis);
            expressions.extend(found.toric_ideal.iter().chain(&found.family));
        }
        Found::Primes(found) => texts.extend(found.differences.iter().map(|d| &d.monomial)),
        _ => {}
    }
    let certificate = answer.basis().and_then(|basis| basis.certificate.as_ref());
    expressions.extend(certificate.iter().flat_map(|c| &c.steps).map(|s| &s.value));
    let of_rows = || (0..rows.count()).map(|row| degree(&rows.text(row))).max();
    let highest = |texts: Vec<&String>| texts.into_iter().map(|f| degree(f)).max().unwrap_or(0);
    let shown = highest(texts).max(rows.degree().or_else(of_rows).unwrap_or(0));
    shown.saturating_mul(highest(expressions).max(1)) >> 15 > 0
}
