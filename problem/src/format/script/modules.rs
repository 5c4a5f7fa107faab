//! Vectors, resolutions and Betti tables in scripts.

use std::io;

use super::{Ring, Script, Value, joined};
use crate::input::text::enclosed;
use crate::{Betti, Membership, Resolution, Setting, Steps};

impl Script<'_> {
    /// Assigns a list of vectors, each printed as `[a, b]`.
    pub(super) fn vectors<'t>(
        &mut self,
        name: &str,
        list: impl IntoIterator<Item = &'t String>,
    ) -> io::Result<()> {
        let entries =
            |vector: &'t String| vec![self.polynomial(enclosed(vector).unwrap_or(vector))];
        self.assign(
            name,
            &Value::Vectors(list.into_iter().map(entries).collect()),
        )
    }

    pub(super) fn module_members(&mut self, results: &[Membership]) -> io::Result<()> {
        self.vectors("memberElements", results.iter().map(|r| &r.element))?;
        self.assign(
            "memberAnswers",
            &Value::Truths(results.iter().map(|r| r.member).collect()),
        )?;
        let Some(cofactors) = results
            .iter()
            .map(|r| Some(self.each(r.cofactors.as_ref()?)))
            .collect()
        else {
            return Ok(());
        };
        self.assign("memberCofactors", &Value::Vectors(cofactors))?;
        self.vectors("memberRemainders", results.iter().map(|r| &r.remainder))
    }

    fn steps(&mut self, steps: &Steps) -> io::Result<()> {
        self.assign(
            "bettiRanks",
            &Value::Integers(&Vec::from_iter(steps.betti.iter().map(u64::to_string))),
        )?;
        let Some(all) = &steps.graded_betti else {
            return Ok(());
        };
        let entries = (0..)
            .zip(all)
            .flat_map(|(i, step)| step.iter().map(move |&(degree, count)| [i, degree, count]));
        self.assign("bettiNumbers", &Value::Betti(entries.collect()))
    }

    /// The maps over the ring of the generators modulo their relations.
    pub(super) fn resolution(
        &mut self,
        problem: &Setting,
        found: &Resolution,
        ring: Ring,
    ) -> io::Result<()> {
        self.steps(&found.steps)?;
        if !problem.algebra.is_empty() {
            let tags = self.ring_of_tags(
                problem,
                ring,
                problem.algebra.iter().map(|f| (&f.name, &*f.value)),
            );
            self.enter(&Ring {
                modulo: self.owned(&found.relations),
                ..tags
            })?;
        }
        let ungraded = Vec::from_iter(found.steps.betti.iter().map(|&rank| vec![0; rank as usize]));
        let (shifts, mut names) = (found.steps.shifts.as_ref().unwrap_or(&ungraded), Vec::new());
        for ((k, columns), degrees) in (1..).zip(&found.maps).zip(shifts.windows(2)) {
            let columns = columns.iter().map(|column| {
                column
                    .iter()
                    .map(|(j, f)| (*j, self.polynomial(f)))
                    .collect()
            });
            let map = Value::Map {
                degrees: [&degrees[0], &degrees[1]],
                is_graded: found.steps.shifts.is_some(),
                columns: columns.collect(),
            };
            names.push(self.free(&format!("resolutionMap{k}")));
            self.assign(&format!("resolutionMap{k}"), &map)?;
        }
        self.assign("resolutionMaps", &Value::Names(joined(names)))
    }

    pub(super) fn betti(&mut self, found: &Betti) -> io::Result<()> {
        self.steps(&found.steps)?;
        for (name, number) in [
            ("algebraDimension", found.dimension),
            ("algebraDepth", found.depth),
        ] {
            number
                .into_iter()
                .try_for_each(|n| self.assign(name, &Value::Integer(n)))?;
        }
        self.assign("cohenMacaulayAnswer", &Value::Truth(found.cohen_macaulay))?;
        self.assign("gorensteinAnswer", &Value::Truth(found.gorenstein))
    }
}
