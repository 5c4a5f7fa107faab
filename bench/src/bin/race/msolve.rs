//! msolve's input, and the comparison with its reduced basis.

use itertools::Itertools;
use num_bigint::BigInt;

use crate::answer::{Answer, Problem};
use sagbi_bench::Fallible;

/// `None` unless the order is degrevlex, and the field is QQ or has a prime order below 2^31.
pub(crate) fn input(problem: &Problem) -> Option<String> {
    let p = problem.characteristic().filter(|p| p >> 31 == 0)?;
    let polys = problem
        .ideal
        .iter()
        .map(|f| f.value.replace(' ', ""))
        .join(",\n");
    (problem.order == "degrevlex" && problem.max_degree.is_none())
        .then(|| format!("{}\n{p}\n{polys}\n", problem.variables.join(",")))
}

/// The exponents, the numerator and the denominator of each term.
fn terms(problem: &Problem, f: &str) -> Fallible<Vec<(Vec<u64>, BigInt, BigInt)>> {
    let signs = f.chars().filter(|c| "+-".contains(*c));
    let signs = (!f.starts_with('-'))
        .then_some('+')
        .into_iter()
        .chain(signs);
    let signed = |(term, sign): (Fallible<_>, char)| {
        let (monomial, size): (_, String) = term?;
        let (numerator, denominator) = size.split_once('/').unwrap_or((&size, "1"));
        Ok((
            monomial,
            format!("{sign}{numerator}").parse()?,
            denominator.parse()?,
        ))
    };
    problem.terms(f).zip(signs).map(signed).collect()
}

/// Whether each element of our basis, which is monic, is a scalar multiple of msolve's.
pub(crate) fn agrees(answer: &Answer, output: &str) -> Fallible<bool> {
    let list = output
        .split_once("\n[")
        .and_then(|(_, rest)| rest.split_once(']'));
    let theirs = Vec::from_iter(list.ok_or("msolve printed no basis")?.0.split(','));
    let p = answer.problem.characteristic().unwrap_or(0);
    let is_zero = |n: BigInt| (if p == 0 { n } else { n % p }) == BigInt::ZERO;
    for (f, g) in answer.basis.iter().zip(&theirs) {
        let (f, g) = (
            terms(&answer.problem, f)?,
            terms(&answer.problem, g.trim())?,
        );
        let mut pairs = f.iter().zip(&g);
        if f.len() != g.len()
            || !pairs.all(|(s, t)| s.0 == t.0 && is_zero(&s.1 * &g[0].1 - &t.1 * &s.2))
        {
            return Ok(false);
        }
    }
    Ok(answer.basis.len() == theirs.len())
}
