//! The formulas of `generators`, `orders`, `degenerate` and `primes`.

use super::Page;
use crate::format::classes::Columns;
use crate::format::geometry::linear_form;
use crate::format::script::joined;
use crate::{Degeneration, Generators, Primes};

fn words(text: &str) -> String {
    format!(r"\text{{{text}}}")
}

impl Page<'_> {
    pub(super) fn generators(&self, found: &Generators) -> Vec<String> {
        let mut kept = self.answer.problem.algebra.clone();
        kept.retain(|f| found.kept.contains(&f.name));
        let mut rows = self.definitions(&kept);
        if !found.undecided.is_empty() {
            rows.push(words("not tested: ") + &self.list(&found.undecided));
        }
        rows.extend(found.dropped.iter().map(|f| {
            let formula = f
                .expression
                .as_ref()
                .map_or(f.name.clone(), |e| format!("{} = {e}", f.name));
            words("dropped: ") + &self.names.formula(&formula)
        }));
        rows
    }

    pub(super) fn class(&self, row: usize) -> String {
        let [weights, leads] = [Columns::weights, Columns::leading_terms].map(|columns| {
            self.names
                .list(columns(self.rows).rows().text(row).split(", "))
        });
        format!(r"w = ({weights}) \colon\; {leads}")
    }

    pub(super) fn degeneration(&self, found: &Degeneration) -> Vec<String> {
        let formula = |text: &str| self.names.formula(text);
        let basis = found.names.iter().zip(&found.basis);
        let mut rows = Vec::from_iter(basis.map(|(name, f)| formula(&format!("{name} = {f}"))));
        rows.extend(
            found
                .weights
                .iter()
                .map(|w| format!("w = ({})", self.names.list(joined(w).split(", ")))),
        );
        let mut section = |title: &str, lines: Vec<String>| {
            rows.extend((!lines.is_empty()).then(|| words(title)));
            rows.extend(lines);
        };
        let zeros = |list: &[String]| Vec::from_iter(list.iter().map(|p| formula(p) + " = 0"));
        section("The toric ideal:", zeros(&found.toric_ideal));
        section("The family:", zeros(&found.family));
        let vertices = found
            .vertices
            .iter()
            .flatten()
            .map(|v| format!("({})", self.list(v)));
        section("The vertices of the body:", vertices.collect());
        let form =
            |coefficients| formula(&linear_form(coefficients, &self.answer.problem.variables));
        let equations = found.equations.iter().flatten().map(|c| form(c) + " = 0");
        let facets = found
            .facets
            .iter()
            .flatten()
            .map(|facet| form(&facet.normal) + r" \geq 0");
        section(
            "Its equations and facets, in the exponents:",
            equations.chain(facets).collect(),
        );
        rows.extend(found.body_dimension.map(|d| format!(r"\dim \Delta = {d}")));
        rows.extend(
            found
                .degree
                .iter()
                .map(|d| format!(r"\deg A = \operatorname{{Vol}} \Delta = {}", formula(d))),
        );
        rows
    }

    pub(super) fn primes(&self, found: &Primes) -> Vec<String> {
        let differences = found
            .primes
            .iter()
            .zip(&found.differences)
            .map(|(p, difference)| {
                let change = words(if difference.lost {
                    " loses "
                } else {
                    " gains "
                });
                format!("{p} {change} {}", self.names.formula(&difference.monomial))
            });
        let undecided = found
            .undecided
            .iter()
            .map(|p| format!("{p} {}", words(" is undecided")));
        let unfactored = found
            .unfactored
            .iter()
            .map(|n| format!("{n} {}", words(" is not factored")));
        differences.chain(undecided).chain(unfactored).collect()
    }
}
