//! What a script defines for `generators`, `orders`, `degenerate` and `primes`.

use std::borrow::Cow;
use std::io;

use num_bigint::BigInt;
use sagbi_linear::Int;

use super::{HOLE, Ring, Script, Value, joined};
use crate::format::Rows;
use crate::format::classes::Columns;
use crate::{Answer, Degeneration, Generators, Orders, Primes, Setting};

fn texts(numbers: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    numbers.into_iter().map(|n| n.to_string()).collect()
}

fn parts(fraction: &str) -> [Int; 2] {
    let (above, below) = fraction.split_once('/').unwrap_or((fraction, "1"));
    [above, below].map(|n| n.parse::<BigInt>().map_or(Int::ONE, Int::from))
}

/// The least common denominator, and then the numerators. The ring of a script need not hold fractions.
fn cleared(fractions: &[String]) -> Cow<'static, str> {
    let all = Vec::from_iter(fractions.iter().map(|q| parts(q)));
    let common = (all.iter()).fold(Int::ONE, |lcm, [_, below]| {
        below.div_floor(&lcm.gcd(below)) * lcm
    });
    let numerators = all
        .iter()
        .map(|[above, below]| common.div_floor(below) * above);
    joined([common.clone()].into_iter().chain(numerators)).into()
}

impl<'a> Script<'a> {
    pub(super) fn generators(&mut self, answer: &'a Answer, found: &Generators) -> io::Result<()> {
        self.define(&answer.problem.algebra)?;
        self.list("keptGens", &found.kept)?;
        self.list("droppedGens", found.dropped.iter().map(|f| &f.name))?;
        self.list(
            "droppedExpressions",
            found.dropped.iter().flat_map(|f| &f.expression),
        )
    }

    pub(super) fn orders(&mut self, found: &Orders, rows: &dyn Rows) -> io::Result<()> {
        self.assign("classCount", &Value::Integers(&texts(found.classes)))?;
        self.assign("orbitSizes", &Value::Integers(&texts(&found.orbit_sizes)))?;
        let holes = vec![Cow::from(HOLE); rows.count().min(2)];
        self.fill(
            "orderWeights",
            &Value::Table(holes),
            &Columns::weights(rows),
        )?;
        let leads = Columns::leading_terms(rows);
        // Singular has no vector without entries.
        match leads.count() > 0 && leads.width(0) == 0 {
            true => Ok(()),
            false => self.stream("orderLeads", &leads, true),
        }
    }

    pub(super) fn degeneration(
        &mut self,
        problem: &Setting,
        found: &'a Degeneration,
        ring: Ring,
    ) -> io::Result<()> {
        self.list("basisGens", &found.basis)?;
        let Some(weights) = &found.weights else {
            return Ok(());
        };
        self.assign("basisWeights", &Value::Integers(&texts(weights)))?;
        if let (Some(dimension), Some(vertices)) = (found.body_dimension, &found.vertices) {
            self.assign("bodyDimension", &Value::Integer(dimension))?;
            self.assign(
                "bodyVertices",
                &Value::Table(vertices.iter().map(|v| cleared(v)).collect()),
            )?;
            let normals = found
                .facets
                .iter()
                .flatten()
                .map(|facet| joined(&facet.normal).into());
            self.assign("bodyFacets", &Value::Table(normals.collect()))?;
            let equations = found
                .equations
                .iter()
                .flatten()
                .map(|form| joined(form).into());
            self.assign("bodyEquations", &Value::Table(equations.collect()))?;
        }
        if let Some(degree) = &found.degree {
            self.assign("degreeFraction", &Value::Integers(&texts(parts(degree))))?;
        }
        let names = found.names.iter().chain([&found.parameter]);
        for name in names.clone() {
            let free = self.free(name);
            if free != *name {
                self.renamed.insert(name, free);
            }
        }
        // The parameter is zero on the toric variety. With the degree 0, Macaulay2 would garble Betti tables.
        let values = found.basis.iter().map(String::as_str).chain(["0"]);
        self.enter(&self.ring_of_tags(problem, ring, names.zip(values)))?;
        self.list("toricGens", &found.toric_ideal)?;
        self.list("familyGens", &found.family)
    }

    pub(super) fn primes(&mut self, found: &Primes) -> io::Result<()> {
        self.assign("badPrimes", &Value::Integers(&found.primes))?;
        self.list(
            "firstMonomials",
            found.differences.iter().map(|d| &d.monomial),
        )?;
        let are_lost = found.differences.iter().map(|d| Some(d.lost));
        self.assign("firstAreLost", &Value::Truths(are_lost.collect()))?;
        self.assign("unfactoredNumbers", &Value::Integers(&found.unfactored))?;
        self.assign("undecidedPrimes", &Value::Integers(&found.undecided))
    }
}
