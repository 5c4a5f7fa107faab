//! Betti tables, in the layout of Macaulay2.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use sagbi::rings::Int;

/// A run of more rows of zeros than this is left out.
const EMPTY_ROWS: i128 = 12;

/// The number of generators of each step of a graded resolution in each degree.
///
/// It prints as in Macaulay2: column `i` and row `j` hold the number of generators of step `i` in the degree `i + j`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BettiTable(pub(crate) Vec<BTreeMap<u64, u64>>);

impl BettiTable {
    /// The table with these numbers for each step and degree.
    pub fn new(steps: Vec<BTreeMap<u64, u64>>) -> Self {
        Self(steps)
    }

    /// The table of the degrees of the generators of each step.
    pub fn of_shifts(shifts: &[Vec<u64>]) -> Self {
        let step = |degrees: &Vec<u64>| {
            let mut counts = BTreeMap::new();
            degrees
                .iter()
                .for_each(|&degree| *counts.entry(degree).or_default() += 1);
            counts
        };
        Self(shifts.iter().map(step).collect())
    }

    /// For each step, the number of generators in each degree that has any.
    pub fn steps(&self) -> &[BTreeMap<u64, u64>] {
        &self.0
    }

    /// The rank of each step.
    pub fn totals(&self) -> Vec<u64> {
        self.0
            .iter()
            .map(|step| {
                step.values()
                    .fold(0, |sum: u64, &count| sum.saturating_add(count))
            })
            .collect()
    }

    /// The table with each degree divided by `unit`, if that divides all. Macaulay2's users give the generators of a Grassmannian the degree 1, and so
    /// expect their common degree as the unit.
    pub fn in_units_of(&self, unit: u64) -> Option<Self> {
        let step = |step: &BTreeMap<u64, u64>| {
            step.iter()
                .map(|(&degree, &count)| {
                    (degree.checked_rem(unit)? == 0).then(|| (degree / unit, count))
                })
                .collect()
        };
        self.0.iter().map(step).collect::<Option<_>>().map(Self)
    }

    /// The number of each row, with its entry for each step.
    pub fn rows(&self) -> Vec<(Int, Vec<u64>)> {
        let steps = || (0..).zip(&self.0);
        let used = BTreeSet::from_iter(steps().flat_map(|(i, step): (i128, _)| {
            step.keys().map(move |&degree| i128::from(degree) - i)
        }));
        let mut shown = used.clone();
        for (&low, &high) in used.iter().zip(used.iter().skip(1)) {
            shown.extend(if high - low <= EMPTY_ROWS {
                low..high
            } else {
                0..0
            });
        }
        let entry = |j: i128, (i, step): (i128, &BTreeMap<u64, u64>)| {
            u64::try_from(i + j)
                .ok()
                .and_then(|degree| step.get(&degree).copied())
        };
        Vec::from_iter(shown.into_iter().map(|j| {
            (
                Int::from(j),
                steps().map(|step| entry(j, step).unwrap_or(0)).collect(),
            )
        }))
    }
}

impl fmt::Display for BettiTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |label: String, cells: Vec<String>| [vec![label], cells].concat();
        let cells = |counts: &[u64]| {
            Vec::from_iter(counts.iter().map(|&n| {
                if n == 0 {
                    ".".to_owned()
                } else {
                    n.to_string()
                }
            }))
        };
        let mut lines = vec![
            line(
                String::new(),
                (0..self.0.len()).map(|i| i.to_string()).collect(),
            ),
            line("total:".to_owned(), cells(&self.totals())),
        ];
        lines.extend(
            self.rows()
                .iter()
                .map(|(j, counts)| line(format!("{j}:"), cells(counts))),
        );
        let widths = Vec::from_iter(
            (0..=self.0.len()).map(|k| lines.iter().map(|line| line[k].len()).max().unwrap_or(0)),
        );
        let padded = |line: &Vec<String>| {
            Vec::from_iter(
                line.iter()
                    .zip(&widths)
                    .map(|(cell, width)| format!("{cell:>width$}")),
            )
            .join(" ")
        };
        f.write_str(&Vec::from_iter(lines.iter().map(padded)).join("\n"))
    }
}
