//! Answers for people. A list of polynomials can be pasted into a problem file as it is.

use std::io::{self, Write};

use super::script::joined;
use super::{Rows, geometry, invariants, modules, summary};
use crate::{
    Answer, Basis, Certificate, Check, Definition, Field, Found, Hilbert, Membership, Setting,
};

pub(super) fn write(answer: &Answer, rows: &dyn Rows, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# {}", summary(answer, rows))?;
    let problem = &answer.problem;
    let root = problem.coefficients().map_err(io::Error::other)?.root;
    if let Some(root) = root.filter(|root| !root.is_gaussian()) {
        writeln!(out, "# {} is a root of {}", root.name, root.equation)?;
    }
    match &answer.found {
        Found::Basis(found)
        | Found::Sg(found)
        | Found::Groebner(found)
        | Found::Intersect(found) => {
            lines(rows, ["", "\n"], out)?;
            (local_facts(found).iter())
                .try_for_each(|(name, value)| writeln!(out, "# {name}: {value}"))?;
            (found.certificate.iter()).try_for_each(|proof| certificate(answer, proof, out))
        }
        Found::Syzygies { .. } => lines(rows, ["(", ")\n"], out),
        Found::Relations { .. } => {
            definitions("# ", &problem.algebra, out)?;
            lines(rows, ["", "\n"], out)
        }
        Found::Member {
            in_ideal,
            in_field,
            results,
        } => {
            let (generators, whole) = match in_ideal {
                true => problem.submodule(),
                false if *in_field => (&problem.algebra[..], "field"),
                false => (&problem.algebra[..], "algebra"),
            };
            definitions("# ", generators, out)?;
            (results.iter()).try_for_each(|result| membership(result, whole, out))
        }
        Found::Check(found) => {
            let lines = verdicts(found, problem);
            lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
            (found.witness.iter()).try_for_each(|witness| writeln!(out, "{witness}"))
        }
        Found::Hilbert(Hilbert {
            at: Some(at),
            value,
            ..
        }) => (value.iter())
            .try_for_each(|value| writeln!(out, "rank in degree {}: {value}", joined(at))),
        Found::Hilbert(found) => {
            heft_note(problem)
                .iter()
                .try_for_each(|note| writeln!(out, "# {note}"))?;
            hilbert(found, answer.is_complete(), out)
        }
        Found::Field(found) => (field_facts(found).iter())
            .try_for_each(|(name, value)| writeln!(out, "{name}: {value}")),
        Found::Generators(found) => geometry::generators(answer, found, out),
        Found::Orders(found) => geometry::orders(found, rows, out),
        Found::Degenerate(found) => geometry::degeneration(answer, found, out),
        Found::Primes(found) => geometry::primes(found, out),
        Found::Resolve(found) => modules::resolution(answer, found, out),
        Found::Invariants(found) => invariants::invariants(found, out),
        Found::Hironaka(found) => invariants::hironaka(found, out),
        Found::Betti(found) => {
            heft_note(problem)
                .iter()
                .try_for_each(|note| writeln!(out, "# {note}"))?;
            modules::betti(found, out)
        }
        Found::Contract(found) => found
            .generators
            .iter()
            .try_for_each(|f| writeln!(out, "{f}")),
    }
}

/// What a basis in a local order tells.
pub(super) fn local_facts(basis: &Basis) -> Vec<(&'static str, String)> {
    let number = |n: Option<u64>| n.map(|n| n.to_string());
    let all = [
        ("terms up to degree", number(basis.precision)),
        ("semigroup", basis.semigroup.as_ref().map(joined)),
        ("conductor", number(basis.conductor)),
        ("codimension", number(basis.codimension)),
    ];
    all.into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
        .collect()
}

/// The two numbers of a subfield, unless the work was stopped.
pub(super) fn field_facts(field: &Field) -> Vec<(&'static str, String)> {
    let index = field.index.clone().unwrap_or("infinite".to_owned());
    let both = |degree: usize| {
        vec![
            ("transcendence degree", degree.to_string()),
            ("index", index),
        ]
    };
    field.transcendence_degree.map(both).unwrap_or_default()
}

/// A sentence about the one degree that is counted, unless that is the grading itself.
fn heft_note(problem: &Setting) -> Option<String> {
    (!matches!(problem.heft[..], [] | [1])).then(|| {
        format!(
            "Degrees are the sum of the rows of the grading, times {}.",
            joined(&problem.heft)
        )
    })
}

fn lines(rows: &dyn Rows, [open, close]: [&str; 2], out: &mut dyn Write) -> io::Result<()> {
    let render = |row, text: &mut String| {
        text.push_str(open);
        rows.join(row, ", ", text);
        text.push_str(close);
    };
    rows.stream(&render, &mut |text| out.write_all(text.as_bytes()))
}

fn definitions(prefix: &str, list: &[Definition], out: &mut dyn Write) -> io::Result<()> {
    (list.iter()).try_for_each(|f| writeln!(out, "{prefix}{} = {}", f.name, f.value))
}

fn certificate(answer: &Answer, certificate: &Certificate, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "# Certificate: the generators, steps, and each element in turn"
    )?;
    definitions("", &answer.problem.algebra, out)?;
    definitions("", &certificate.steps, out)?;
    let mut numbered = (1..).zip(&certificate.expressions);
    numbered.try_for_each(|(k, expression)| writeln!(out, "element {k} = {expression}"))
}

fn membership(result: &Membership, whole: &str, out: &mut dyn Write) -> io::Result<()> {
    let verdict = match result.member {
        Some(true) => "is in",
        Some(false) => "is not in",
        None => "may or may not be in",
    };
    writeln!(out, "{} {verdict} the {whole}", result.element)?;
    if result.expression.is_empty() {
        return Ok(());
    }
    writeln!(out, "  expression: {}", result.expression)?;
    writeln!(out, "  remainder: {}", result.remainder)
}

/// Sentences that lead up to the witness, if there is one.
pub(super) fn verdicts(check: &Check, problem: &Setting) -> Vec<String> {
    let (generators, submodule) = problem.submodule();
    let verb = |verdict| match verdict {
        Some(true) => "are",
        Some(false) => "are not",
        None => "may or may not be",
    };
    let algebra = verb(check.is_sagbi_basis);
    let mut lines = vec![format!(
        "The generators of the algebra {algebra} a SAGBI basis."
    )];
    if !generators.is_empty() {
        let ideal = verb(check.is_sg_basis);
        lines.push(format!(
            "The generators of the {submodule} {ideal} an SG-basis."
        ));
    }
    if check.witness.is_some() {
        let in_algebra = check.is_sagbi_basis == Some(false);
        let whole = if in_algebra { "algebra" } else { submodule };
        lines.push(format!(
            "They miss the leading term of this element of the {whole}:"
        ));
    }
    lines
}

fn hilbert(hilbert: &Hilbert, is_complete: bool, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "values: {}", hilbert.values.join(", "))?;
    for (degree, factors) in hilbert
        .torsion
        .iter()
        .flatten()
        .enumerate()
        .filter(|(_, factors)| !factors.is_empty())
    {
        writeln!(out, "torsion in degree {degree}: {}", factors.join(", "))?;
    }
    match &hilbert.series {
        Some(series) => writeln!(out, "series: {series}")?,
        None if is_complete => writeln!(
            out,
            "# No series: no finite basis was found, and the relations take long. --series waits for them."
        )?,
        None => writeln!(
            out,
            "# No series: the work was stopped before it was found."
        )?,
    }
    (hilbert.multigraded_series.iter())
        .try_for_each(|series| writeln!(out, "multigraded series: {series}"))?;
    (hilbert.dimension.iter()).try_for_each(|dimension| writeln!(out, "dimension: {dimension}"))?;
    (hilbert.degree.iter()).try_for_each(|degree| writeln!(out, "degree: {degree}"))
}
