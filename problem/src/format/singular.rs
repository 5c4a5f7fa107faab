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
        let rows = ring.order.weights().iter();
        let mut order: Vec<_> = rows.map(|row| format!("a({})", joined(row))).collect();
        let tie_break = match ring.order.tie_break() {
            TieBreak::Lex => "lp",
            TieBreak::DegLex => "Dp",
            _ => "dp",
        };
        order.push(format!("{tie_break}({})", variables.len()));
        let mut base = match coefficients.base {
            Base::Integers => "integer".to_owned(),
            Base::Rationals => "0".to_owned(),
            Base::Prime(p) if p >> 31 == 0 => p.to_string(),
            Base::Prime(p) => format!("(integer, {p})"),
        };
        let is_large = matches!(coefficients.base, Base::Prime(p) if p >> 31 != 0);
        // Singular's parameters can be divided by, so ours become its smallest variables.
        let (mut after, mut further) = (String::new(), coefficients.parameters.clone());
        match &coefficients.root {
            Some(root)
                if coefficients.base != Base::Integers
                    && !is_large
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
            if is_large {
                return r#"ERROR("Singular has no rational functions modulo a prime above 2^31");"#
                    .to_owned();
            }
            base = format!("({base}, {})", coefficients.fractions.join(", "));
        }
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
