//! Schreyer's resolution, in which every element of each Gröbner basis is a generator.
//!
//! The syzygies from the pairs of one basis are then the next basis, so nothing is searched for. The resolution is not minimal, but its
//! constant entries tell by how much.

use std::collections::BTreeMap;

use sagbi_control::unstable::{Metered, guard, parallel};
use sagbi_control::{Control, Stop};
use sagbi_matrices::unstable::{Lines, SparseMatrix, Wanted};
use sagbi_ring_traits::Ring;

use super::level::Level;
use super::matrix::Goal;
use super::terms::{Free, Vector, position};

impl<R: Ring> Level<R> {
    /// The level whose generators are a Gröbner basis, which comes by degrees.
    fn of_basis(
        &self,
        target: Free,
        basis: BTreeMap<u64, Vec<Vector<R::Elem>>>,
        one: &R::Elem,
    ) -> Self {
        let (mut level, words) = (
            Self::new(&self.context, target, true),
            self.context.layout.words,
        );
        for (degree, mut vectors) in basis {
            vectors.sort_unstable_by(|a, b| a.key(0, words).cmp(b.key(0, words)));
            level.make_generators(&mut vectors, degree, one);
            vectors
                .into_iter()
                .for_each(|vector| level.admit(vector, degree));
        }
        level
    }

    /// The first step of the resolution, from an ideal that has run.
    pub(in crate::modules) fn first_step(&self) -> Self {
        let (layout, mut basis) = (&self.context.layout, BTreeMap::<u64, Vec<_>>::new());
        for g in &self.elements {
            basis
                .entry(layout.degree(g.key(0, layout.words)))
                .or_default()
                .push(g.clone());
        }
        self.of_basis(
            self.target.clone(),
            basis,
            &self.context.ring.coefficients().one(),
        )
    }

    /// Moves on to the next step. A stop loses only the degree at hand.
    pub(in crate::modules) fn next_step(&mut self, control: &Control) -> Result<(), Stop> {
        let one = self.context.ring.coefficients().one();
        self.list_pairs(control)?;
        while let Some(&degree) = self.pairs.keys().next() {
            self.context.layout.admit(degree)?;
            let rows = self.multiples(degree);
            control.report("Betti numbers", degree, self.elements.len(), rows.len());
            let parts = guard(control, || {
                self.reducers().reduce(&rows, Goal::Syzygies, control)
            })?;
            debug_assert!(parts.iter().all(|part| part.elements.is_empty()));
            self.syzygies.insert(
                degree,
                parts.into_iter().flat_map(|part| part.syzygies).collect(),
            );
            self.pairs.remove(&degree);
        }
        let (source, basis) = (
            std::mem::take(&mut self.source),
            std::mem::take(&mut self.syzygies),
        );
        self.elements = Vec::new();
        *self = self.of_basis(source, basis, &one);
        Ok(())
    }

    /// For each degree, the number of generators and the rank of their constant entries.
    pub(in crate::modules) fn counts(
        &self,
        control: &Control,
    ) -> Result<BTreeMap<u64, (usize, usize)>, Stop> {
        let (one, mut counts, mut rest) = (
            vec![0; self.context.layout.words],
            BTreeMap::new(),
            &self.elements[..],
        );
        for same in self.source.degrees.chunk_by(|a, b| a == b) {
            let vectors;
            (vectors, rest) = rest.split_at(same.len());
            let mut rank = 0;
            if self.target.degrees.contains(&same[0]) {
                let rows = Vec::from_iter(vectors.iter().map(|vector| (&one[..], vector)));
                let ranks =
                    parallel::try_map(&self.reducers().blocks(&rows, control)?, control, |block| {
                        self.constant_rank(block.iter().map(|&k| &vectors[k]), same[0], control)
                    });
                rank = ranks?.into_iter().sum();
            }
            counts.insert(same[0], (same.len(), rank));
        }
        Ok(counts)
    }

    /// The rank of the entries of some vectors in the positions of their own degree.
    fn constant_rank<'a>(
        &self,
        vectors: impl Iterator<Item = &'a Vector<R::Elem>>,
        degree: u64,
        control: &Control,
    ) -> Result<usize, Stop> {
        let mut constants = Vec::from_iter(vectors.map(|vector| {
            let terms = (0..vector.length).map(|k| {
                (
                    position(vector.key(k, self.context.layout.words)),
                    &vector.values[k],
                )
            });
            let terms = terms.filter(|(j, _)| self.target.degrees[*j] == degree);
            terms
                .map(|(j, c)| (j, c.clone()))
                .unzip::<_, _, Vec<_>, Vec<_>>()
        }));
        // Short rows make short pivots.
        constants.sort_by_key(|(positions, _)| positions.len());
        let mut used = Vec::from_iter(constants.iter().flat_map(|row| &row.0));
        used.sort_unstable();
        used.dedup();
        let mut rows = Lines::default();
        for (positions, values) in constants.iter().filter(|row| !row.0.is_empty()) {
            rows.columns.extend(
                positions
                    .iter()
                    .map(|j| used.partition_point(|&k| k < j) as u32),
            );
            rows.push(values);
        }
        let matrix = SparseMatrix {
            field: self.context.ring.coefficients(),
            width: used.len(),
            reducers: Lines::default(),
            rows,
        };
        Ok(matrix.reduce(Wanted::Echelon, control)?.len())
    }
}
