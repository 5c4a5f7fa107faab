//! Resolutions and Betti tables as text.

use std::io::{self, Write};

use super::sum::combination;
use crate::{Answer, Betti, Resolution, Steps};

pub(super) fn resolution_title(answer: &Answer, found: &Resolution) -> String {
    let whole = if answer.problem.module.is_empty() {
        "quotient"
    } else {
        "module"
    };
    match found.ends {
        true => format!("Resolution of the {whole}"),
        false => format!("Resolution of the {whole} to step {}", found.length),
    }
}

/// A sentence about the unit of a table, unless that is 1.
pub(super) fn unit_note(steps: &Steps) -> Option<String> {
    (steps.unit > 1 && steps.graded_betti.is_some())
        .then(|| format!("The table counts degrees in units of {}.", steps.unit))
}

/// The images of the unit vectors of each step from 0, as sums.
pub(super) fn images(found: &Resolution) -> impl Iterator<Item = Vec<String>> {
    let sum = |column: &Vec<(usize, String)>| {
        combination(
            column
                .iter()
                .map(|(j, f)| (f.clone(), format!("{}{}", found.stem, j + 1))),
        )
    };
    let first = (!found.generators.is_empty()).then(|| found.generators.clone());
    first.into_iter().chain(
        found
            .maps
            .iter()
            .map(move |columns| columns.iter().map(sum).collect()),
    )
}

/// The dimension, the depth and the two verdicts, as far as they are known.
pub(super) fn properties(found: &Betti) -> Vec<(&'static str, String)> {
    let word = |verdict: Option<bool>| verdict.map(|yes| if yes { "yes" } else { "no" }.to_owned());
    let all = [
        ("dimension", found.dimension.map(|n| n.to_string())),
        ("depth", found.depth.map(|n| n.to_string())),
        ("Cohen-Macaulay", word(found.cohen_macaulay)),
        ("Gorenstein", word(found.gorenstein)),
    ];
    all.into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
        .collect()
}

fn table(steps: &Steps, out: &mut dyn Write) -> io::Result<()> {
    unit_note(steps)
        .iter()
        .try_for_each(|note| writeln!(out, "# {note}"))?;
    match steps.table().filter(|_| !steps.betti.is_empty()) {
        Some(table) => writeln!(out, "{table}"),
        None => writeln!(
            out,
            "ranks: {}",
            super::script::joined(
                steps
                    .betti
                    .iter()
                    .chain(steps.betti.is_empty().then_some(&0))
            )
        ),
    }
}

pub(super) fn resolution(
    answer: &Answer,
    found: &Resolution,
    out: &mut dyn Write,
) -> io::Result<()> {
    table(&found.steps, out)?;
    for f in answer.problem.algebra.iter().chain(&answer.problem.module) {
        writeln!(out, "# {} = {}", f.name, f.value)?;
    }
    for (step, images) in images(found).enumerate() {
        writeln!(out, "# Step {step}")?;
        (1..)
            .zip(images)
            .try_for_each(|(k, image)| writeln!(out, "{}{k} -> {image}", found.stem))?;
    }
    Ok(())
}

pub(super) fn betti(found: &Betti, out: &mut dyn Write) -> io::Result<()> {
    table(&found.steps, out)?;
    properties(found)
        .iter()
        .try_for_each(|(name, value)| writeln!(out, "{name}: {value}"))
}
