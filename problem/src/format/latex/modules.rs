//! Resolutions and Betti tables as formulas.

use super::Page;
use crate::format::modules::{images, properties, unit_note};
use crate::{Betti, Resolution, Steps};

/// What a table starts with. It is one line, however wide.
pub(super) const TABLE: &str = r"\begin{array}";

/// The Betti table, or without a grading the ranks.
fn table(steps: &Steps) -> Vec<String> {
    let line = |label: String, cells: &[u64]| {
        let cells = cells.iter().map(|&n| {
            if n == 0 {
                r" & \cdot".to_owned()
            } else {
                format!(" & {n}")
            }
        });
        label + &cells.collect::<String>()
    };
    let numbers: String = (0..steps.betti.len()).map(|i| format!(" & {i}")).collect();
    let mut lines = vec![
        numbers,
        line(r"\hline \text{total:}".to_owned(), &steps.betti),
    ];
    lines.extend(
        steps
            .table()
            .iter()
            .flat_map(|table| table.rows())
            .map(|(j, counts)| line(format!("{j}:"), &counts)),
    );
    let array = format!(
        r"{TABLE}{{r{}}} {} \end{{array}}",
        "r".repeat(steps.betti.len()),
        lines.join(r" \\ ")
    );
    [array]
        .into_iter()
        .chain(unit_note(steps).map(|note| format!(r"\text{{{note}}}")))
        .collect()
}

impl Page<'_> {
    pub(super) fn resolution(&self, found: &Resolution) -> Vec<String> {
        let (problem, mut rows) = (&self.answer.problem, table(&found.steps));
        rows.extend(self.definitions(&problem.algebra));
        rows.extend(self.definitions(&problem.module));
        for (step, images) in images(found).enumerate() {
            let unit = |k: usize| self.names.formula(&format!("{}{k}", found.stem));
            rows.extend((1..).zip(images).map(|(k, image)| {
                format!(
                    r"\partial_{{{step}}} {} = {}",
                    unit(k),
                    self.names.formula(&image)
                )
            }));
        }
        rows
    }

    pub(super) fn betti(found: &Betti) -> Vec<String> {
        let sentences = properties(found)
            .into_iter()
            .map(|(name, value)| format!(r"\text{{{name}: {value}}}"));
        table(&found.steps).into_iter().chain(sentences).collect()
    }
}
