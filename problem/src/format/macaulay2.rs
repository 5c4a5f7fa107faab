//! The syntax of Macaulay2.

use std::collections::BTreeSet;

use sagbi_poly::TieBreak;

use super::script::{Language, Ring, Value, joined};
use crate::input::ring::{Base, Root};

pub(super) struct Macaulay2;

/// The words that Macaulay2 also uses with a prime.
const PRIMED: &str = "CC CCi InexactNumber RR RRi adjoint contract diff homomorphism peek quotient \
    quotientRemainder remainder submatrix";

/// The option that gives all coefficients the degree 0.
const UNGRADED: &str = "DegreeRank => 0";

impl Language for Macaulay2 {
    fn comment(&self) -> &'static str {
        "--"
    }

    fn clashes(&self, name: &str, variables: &BTreeSet<&str>) -> bool {
        // The underscore is an operator: x_1 needs x to have no value. o1 holds the first output.
        let is_index = |text: &str| text.parse::<u32>().is_ok_and(|n| n.to_string() == text);
        let (stem, index) = name.split_once('_').unwrap_or((name, "0"));
        let indexed = format!("{name}_");
        let next = variables.range(&*indexed..).next();
        !is_index(index)
            || name
                .strip_suffix('\'')
                .is_some_and(|word| PRIMED.split(' ').any(|own| own == word))
            || stem.strip_prefix('o').is_some_and(is_index)
            || next.is_some_and(|other| other.starts_with(&indexed))
    }

    fn marked(&self, name: &str) -> String {
        name.replace('_', "'") + "'"
    }

    fn ring(&self, ring: &Ring) -> String {
        let Ring {
            name,
            coefficients,
            coefficients_name: field,
            ..
        } = ring;
        // Quoting lets the script be pasted where the names already have values.
        let symbols = |names: &[String]| joined(names.iter().map(|name| format!("symbol {name}")));
        let mut base = match coefficients.base {
            Base::Integers => "ZZ".to_owned(),
            Base::Rationals => "QQ".to_owned(),
            Base::Prime(p) => format!("ZZ/{p}"),
        };
        if let Some(Root { name, equation }) = &coefficients.root {
            base = format!("{base}[symbol {name}, {UNGRADED}]/({equation})");
            if coefficients.base != Base::Integers && !coefficients.has_large_prime() {
                base = format!("toField({base})");
            }
        }
        if !coefficients.fractions.is_empty() {
            base = format!(
                "frac(({base})[{}, {UNGRADED}])",
                symbols(&coefficients.fractions)
            );
        }
        if !coefficients.parameters.is_empty() {
            let enclosed = if coefficients.root.is_some() {
                format!("({base})")
            } else {
                base
            };
            base = format!(
                "{enclosed}[{}, {UNGRADED}]",
                symbols(&coefficients.parameters)
            );
        }
        let ones = joined(ring.variables.iter().map(|_| 1));
        let weights = |row: &Vec<i64>| format!("Weights => {{{}}}", joined(row));
        // Plain GRevLex would follow the grading.
        let last = match ring.order.tie_break() {
            TieBreak::Lex => "Lex".to_owned(),
            TieBreak::DegLex => format!("Weights => {{{ones}}}, Lex"),
            _ => format!("GRevLex => {{{ones}}}"),
        };
        let order = match &ring.local {
            Some(local) => format!(
                "{{{}}}, Global => false",
                joined(local.matrix().iter().map(weights))
            ),
            None => format!(
                "{{{}}}",
                joined(ring.order.weights().iter().map(weights).chain([last]))
            ),
        };
        let degrees = match ring.degrees.is_empty() {
            true => joined(&ring.grading),
            false => joined(
                ring.degrees
                    .iter()
                    .map(|degree| format!("{{{}}}", joined(degree))),
            ),
        };
        let variables = symbols(&ring.variables);
        // A second definition would make another ring, with no map to the first.
        let mut text = match ring.shares_coefficients {
            true => String::new(),
            false => format!("{field} = {base};\n"),
        };
        text += &format!(
            "{name} = {field}[{variables}, MonomialOrder => {order}, Degrees => {{{degrees}}}];"
        );
        if !ring.modulo.is_empty() {
            text += &format!(
                "\n{name} = {name}/ideal(0_{name}, {});",
                ring.modulo.join(", ")
            );
        }
        if ring.fractions.is_some() {
            text += &format!("\n{name} = frac {name};\nuse {name};");
        }
        text
    }

    fn assign(&self, name: &str, value: &Value, ring: &str) -> String {
        let truth = |truth: &Option<bool>| truth.map_or("null".to_owned(), |b| b.to_string());
        let value = match value {
            Value::Polynomial(f) => format!("promote({f}, {ring})"),
            Value::Polynomials(list) => {
                format!(
                    "apply({{\n  {}\n}}, p' -> promote(p', {ring}))",
                    list.join(",\n  ")
                )
            }
            Value::Vectors(list) => {
                let rows: Vec<_> = list
                    .iter()
                    .map(|v| format!("{{{}}}", v.join(", ")))
                    .collect();
                format!(
                    "applyTable({{\n  {}\n}}, p' -> promote(p', {ring}))",
                    rows.join(",\n  ")
                )
            }
            Value::Truth(verdict) => truth(verdict),
            Value::Truths(list) => format!("{{{}}}", joined(list.iter().map(truth))),
            Value::Table(rows) => {
                let rows = Vec::from_iter(rows.iter().map(|row| format!("\n  {{{row}}}")));
                format!("{{{}\n}}", rows.join(","))
            }
            Value::Names(names) => format!("{{{names}}}"),
            Value::Betti(entries) => {
                let entry = |[step, degree, count]: &[u64; 3]| {
                    format!("({step}, {{{degree}}}, {degree}) => {count}")
                };
                format!(
                    "new BettiTally from {{{}}}",
                    joined(entries.iter().map(entry))
                )
            }
            Value::Map {
                degrees, columns, ..
            } => {
                let [target, source] = degrees.map(|all| {
                    format!(
                        "{ring}^{{{}}}",
                        joined(all.iter().map(|degree| format!("-{degree}")))
                    )
                });
                let column = |(j, entries): (usize, &Vec<(usize, _)>)| {
                    joined(
                        entries
                            .iter()
                            .map(|(i, f)| format!("({i}, {j}) => promote({f}, {ring})")),
                    )
                };
                format!(
                    "map({target}, {source}, {{\n  {}\n}})",
                    Vec::from_iter(columns.iter().enumerate().map(column)).join(",\n  ")
                )
            }
            Value::Integer(n) => n.to_string(),
            Value::Integers(list) => format!("{{{}}}", list.join(", ")),
        };
        format!("{name} = {value};")
    }
}
