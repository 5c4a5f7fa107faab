//! The answers of `generators`, `orders`, `degenerate` and `primes`, for people.

use std::io::{self, Write};

use super::classes::Columns;
use super::script::joined;
use super::{Rows, counted};
use crate::{Answer, Degeneration, Generators, Orders, Primes};

pub(super) fn orders_title(found: &Orders) -> String {
    let listed: u64 = found.orbit_sizes.iter().sum();
    let classes = |count: u64| format!("{count} {}", if count == 1 { "class" } else { "classes" });
    match (found.tested, found.classes) {
        (false, _) => format!("Term orders, {}, untested", classes(listed)),
        (true, Some(all)) => format!("Term orders, a basis in {listed} of {}", classes(all)),
        (true, None) => format!(
            "Term orders, a basis in {listed} of {} examined",
            classes(found.examined)
        ),
    }
}

pub(super) fn generators_title(found: &Generators) -> String {
    let count = found.kept.len();
    format!("Generators, {count} of {}", count + found.dropped.len())
}

pub(super) fn degeneration_title(found: &Degeneration) -> String {
    let title = counted("Toric degeneration", found.basis.len(), "element");
    counted(&title, found.family.len(), "relation")
}

pub(super) fn generators(
    answer: &Answer,
    found: &Generators,
    out: &mut dyn Write,
) -> io::Result<()> {
    for f in answer
        .problem
        .algebra
        .iter()
        .filter(|f| found.kept.contains(&f.name))
    {
        writeln!(out, "{} = {}", f.name, f.value)?;
    }
    if !found.undecided.is_empty() {
        writeln!(out, "# Not tested: {}", found.undecided.join(", "))?;
    }
    if !found.dropped.is_empty() {
        writeln!(out, "# Dropped:")?;
    }
    found.dropped.iter().try_for_each(|f| match &f.expression {
        Some(expression) => writeln!(out, "{} = {expression}", f.name),
        None => writeln!(out, "{}", f.name),
    })
}

/// Each line can be given as the `order` of a problem.
pub(super) fn orders(found: &Orders, rows: &dyn Rows, out: &mut dyn Write) -> io::Result<()> {
    let (orbits, leads) = (Columns::orbit(rows), Columns::leading_terms(rows));
    let render = |row: usize, text: &mut String| {
        let orbit = orbits.rows().text(row);
        if found.symmetries > 1 && (row == 0 || orbit != orbits.rows().text(row - 1)) {
            let size = orbit
                .parse()
                .ok()
                .and_then(|k: usize| found.orbit_sizes.get(k));
            text.extend(size.map(|size| {
                format!(
                    "# An orbit of {size} under {} symmetries\n",
                    found.symmetries
                )
            }));
        }
        text.push_str("weights(");
        rows.append(row, 0, text);
        text.push_str("), degrevlex  # ");
        leads.rows().join(row, ", ", text);
        text.push('\n');
    };
    rows.stream(&render, &mut |text| out.write_all(text.as_bytes()))
}

/// A linear form in the exponents, each under the name of its variable.
pub(super) fn linear_form(coefficients: &[String], variables: &[String]) -> String {
    super::combination(coefficients.iter().cloned().zip(variables.iter().cloned()))
}

pub(super) fn degeneration(
    answer: &Answer,
    found: &Degeneration,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut section = |title: &str, lines: &mut dyn Iterator<Item = String>| {
        let mut lines = lines.peekable();
        if lines.peek().is_some() {
            writeln!(out, "# {title}")?;
        }
        lines.try_for_each(|line| writeln!(out, "{line}"))
    };
    let basis = &mut found
        .names
        .iter()
        .zip(&found.basis)
        .map(|(name, f)| format!("{name} = {f}"));
    section("The basis", basis)?;
    let weights = &mut found
        .weights
        .iter()
        .map(|w| format!("weights({})", joined(w)));
    section("A weight that picks its leading terms", weights)?;
    section("Their relations", &mut found.toric_ideal.iter().cloned())?;
    let title = format!(
        "The family: those at {0} = 0, and the relations of the basis at {0} = 1",
        found.parameter
    );
    section(&title, &mut found.family.iter().cloned())?;
    let title = match found.degree.is_none() && answer.problem.max_degree.is_some() {
        true => "The vertices of a part of the Newton-Okounkov body",
        false => "The vertices of the Newton-Okounkov body",
    };
    let vertices = &mut found
        .vertices
        .iter()
        .flatten()
        .map(|vertex| format!("({})", vertex.join(", ")));
    section(title, vertices)?;
    let form = |coefficients| linear_form(coefficients, &answer.problem.variables);
    let equations = found.equations.iter().flatten().map(|c| form(c) + " = 0");
    let facets = found
        .facets
        .iter()
        .flatten()
        .map(|facet| form(&facet.normal) + " >= 0");
    section(
        "Its equations and facets, in the exponents",
        &mut equations.chain(facets),
    )?;
    let numbers = [
        (
            "body dimension",
            &found.body_dimension.map(|d| d.to_string()),
        ),
        ("normalized volume", &found.normalized_volume),
        ("degree", &found.degree),
    ];
    let mut known = numbers
        .iter()
        .filter_map(|(name, value)| Some((name, value.as_ref()?)));
    known.try_for_each(|(name, value)| writeln!(out, "{name}: {value}"))
}

pub(super) fn primes(found: &Primes, out: &mut dyn Write) -> io::Result<()> {
    for (p, difference) in found.primes.iter().zip(&found.differences) {
        let change = if difference.lost { "loses" } else { "gains" };
        writeln!(
            out,
            "{p} {change} the leading monomial {}",
            difference.monomial
        )?;
    }
    (found.undecided.iter()).try_for_each(|p| writeln!(out, "{p} is undecided"))?;
    (found.unfactored.iter()).try_for_each(|n| writeln!(out, "{n} is not factored"))
}
