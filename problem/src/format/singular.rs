//! The syntax of Singular.

use std::collections::BTreeSet;

use sagbi_poly::TieBreak;

use super::script::{Language, Ring, Value, joined};
use crate::input::ring::Base;

pub(super) struct Singular;

impl Language for Singular {
    fn comment(&self) -> &'static str {
        "//"
    }

    fn bounds_exponents(&self) -> bool {
        true
    }

    fn clashes(&self, name: &str, variables: &BTreeSet<&str>) -> bool {
        // Where f is a variable, f2 is its square.
        let is_in_monomial =
            |k: usize| name.as_bytes()[k].is_ascii_digit() || variables.contains(&name[k..=k]);
        !name.is_ascii() || !variables.contains(name) && (0..name.len()).all(is_in_monomial)
    }

    fn marked(&self, name: &str) -> String {
        let spelled = name.chars().map(|c| match c.is_ascii() {
            true => c.to_string(),
            false => format!("u{:x}_", u32::from(c)),
        });
        spelled.collect::<String>() + "_"
    }

    fn ring(&self, ring: &Ring) -> String {
        let Ring {
            name, coefficients, ..
        } = ring;
        let (mut variables, mut modulo) = (ring.variables.clone(), ring.modulo.clone());
        if let Some(unused) = &ring.fractions {
            // Only parameters can be divided by.
            let p = if let Base::Prime(p) = coefficients.base {
                p
            } else {
                0
            };
            let names = joined(coefficients.names().chain(&variables));
            return format!("ring {name} = ({p}, {names}), {unused}, dp;");
        }
        let mut base = match coefficients.base {
            Base::Integers => "integer".to_owned(),
            Base::Rationals => "0".to_owned(),
            Base::Prime(p) if p >> 31 == 0 => p.to_string(),
            Base::Prime(p) => format!("(integer, {p})"),
        };
        // Singular's parameters can be divided by, so ours become its smallest variables.
        let (mut after, mut further) = (String::new(), coefficients.parameters.clone());
        match &coefficients.root {
            Some(root)
                if coefficients.base != Base::Integers
                    && !coefficients.has_large_prime()
                    && coefficients.fractions.is_empty() =>
            {
                base = format!("({base}, {})", root.name);
                after = format!("\nminpoly = {};", root.equation);
            }
            Some(root) => {
                further.insert(0, root.name.clone());
                modulo.push(root.equation.clone());
            }
            None => {}
        }
        if !coefficients.fractions.is_empty() {
            base = format!("({base}, {})", coefficients.fractions.join(", "));
        }
        let mut order = match &ring.local {
            Some(local) if further.is_empty() || local.weights().iter().any(|&w| w > 1) => {
                vec![local.to_string()]
            }
            Some(local) => vec![format!("{local}({})", variables.len())],
            None => graded_order(ring, further.is_empty()),
        };
        if !further.is_empty() {
            order.push(format!("dp({})", further.len()));
            variables.extend(further);
        }
        if ring.has_high_powers {
            order.push(format!("L({})", i32::MAX));
        }
        let (variables, order) = (variables.join(", "), order.join(", "));
        let definition = format!("{base}, ({variables}), ({order});{after}");
        if modulo.is_empty() {
            return format!("ring {name} = {definition}");
        }
        let (cover, modulo) = (&ring.cover_name, modulo.join(", "));
        format!("ring {cover} = {definition}\nqring {name} = std(ideal({modulo}));")
    }

    fn assign(&self, name: &str, value: &Value, _: &str) -> String {
        let truth = |truth: &Option<bool>| truth.map_or(-1, i32::from);
        let (kind, value) = match value {
            Value::Polynomial(f) => ("poly", f.to_string()),
            Value::Polynomials(list) => ("ideal", list.join(",\n  ")),
            Value::Vectors(list) => {
                let rows: Vec<_> = list.iter().map(|v| format!("[{}]", v.join(", "))).collect();
                ("module", rows.join(",\n  "))
            }
            Value::Truth(verdict) => ("int", truth(verdict).to_string()),
            Value::Truths(list) => ("intvec", joined(list.iter().map(truth))),
            Value::Table(rows) => {
                let rows = Vec::from_iter(rows.iter().map(|row| format!("list({row})")));
                ("list", format!("list({})", rows.join(",\n  ")))
            }
            Value::Names(names) => ("list", names.clone()),
            Value::Betti(entries) => (
                "list",
                format!(
                    "list({})",
                    joined(
                        entries
                            .iter()
                            .map(|entry| format!("list({})", joined(entry)))
                    )
                ),
            ),
            Value::Map {
                degrees: [rows, _],
                is_graded,
                columns,
            } => {
                let column = |entries: &Vec<(usize, _)>| {
                    Vec::from_iter(entries.iter().map(|(i, f)| format!("({f})*gen({})", i + 1)))
                        .join(" + ")
                };
                let (columns, rank) = (
                    Vec::from_iter(columns.iter().map(column)).join(",\n  "),
                    rows.len(),
                );
                let degrees = is_graded
                    .then(|| format!("\nattrib({name}, \"isHomog\", intvec({}));", joined(*rows)));
                return format!(
                    "module {name} =\n  {columns};\nattrib({name}, \"rank\", {rank});{}",
                    degrees.unwrap_or_default()
                );
            }
            Value::Integer(n) => ("int", n.to_string()),
            Value::Integers(list) => ("list", list.join(", ")),
        };
        match (value.is_empty(), value.contains('\n')) {
            (true, _) => format!("{kind} {name};"),
            (_, true) => format!("{kind} {name} =\n  {value};"),
            _ => format!("{kind} {name} = {value};"),
        }
    }
}

/// The blocks of the order of a ring, from which Singular also reads the degrees.
///
/// It takes those from a first row `a(...)` that weighs all variables, or else from the blocks, and passes over rows
/// `aa(...)`. Those rows then decide each comparison that the weights in the blocks would decide wrongly. The order
/// `is_whole` if no further variables follow.
fn graded_order(ring: &Ring, is_whole: bool) -> Vec<String> {
    let count = ring.variables.len();
    // Singular has no variables of degree 0.
    let degrees = Vec::from_iter(ring.grading.iter().map(|&degree| degree.max(1)));
    let rows = Vec::from_iter(ring.order.weights().iter().map(joined));
    let is_led_by_grading = is_whole && rows.first() == Some(&joined(&degrees));
    let kind = if is_led_by_grading { "a" } else { "aa" };
    let mut order = Vec::from_iter(rows.iter().map(|row| format!("{kind}({row})")));
    let tie_break = ring.order.tie_break();
    if is_led_by_grading || degrees.iter().all(|&degree| degree == 1) {
        order.push(match tie_break {
            TieBreak::Lex => format!("lp({count})"),
            TieBreak::DegLex => format!("Dp({count})"),
            _ => format!("dp({count})"),
        });
        return order;
    }
    // Of two monomials of one degree, degrevlex prefers that with more of the variables before the last.
    let sums = match tie_break {
        TieBreak::Lex => 0,
        TieBreak::DegLex => 1,
        _ => count - 1,
    };
    order.extend((0..sums).map(|k| format!("aa({})", joined(vec![1; count - k]))));
    order.extend(degrees.iter().map(|degree| format!("wp({degree})")));
    order
}
