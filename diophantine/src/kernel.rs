//! A triangular basis of the integer kernel.

use crate::Stop;
use crate::int::{Int, add_multiple, negate};
use crate::matrix::Sparse;
use sagbi_control::unstable::Meter;
use sagbi_linear::unstable::Hermite;
use std::ops::Range;

/// The relation that writes the least positive multiple of a column in the group of the columns before it: `order *
/// column + sum of tail[s] * essential[s] = 0`.
pub(crate) struct Relation {
    /// The order of the column modulo that group. It is zero, and the tail is empty, if the column raises the rank.
    pub(crate) order: Int,
    /// An entry for each earlier essential column. Where that column has an order `d > 0`, the entry lies in `(-d, 0]`.
    pub(crate) tail: Vec<Int>,
}

/// One relation for each column; those of non-zero order are a basis of the kernel.
pub(crate) struct Kernel {
    pub(crate) relations: Vec<Relation>,
    /// The *essential* columns, ascending: those that are no integer combination of earlier ones, so that their order
    /// is not 1. They generate the group of all columns.
    pub(crate) essential: Vec<usize>,
}

impl Kernel {
    pub(crate) fn new<'a>(
        columns: impl IntoIterator<Item = &'a [Int]>,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let mut kernel = Self {
            relations: Vec::new(),
            essential: Vec::new(),
        };
        // This is a Hermite form of the group of the columns so far. Each row is followed by its coordinates in the
        // essential columns.
        let mut group = None;
        for column in columns {
            let group = group.get_or_insert_with(|| Hermite::new(column.len()));
            kernel.push(column, group);
            meter.charge(group.take_steps())?;
        }
        Ok(kernel)
    }

    fn push(&mut self, column: &[Int], group: &mut Hermite) {
        let width = column.len() + self.essential.len() + 1;
        let mut entries = Vec::with_capacity(width);
        entries.extend_from_slice(column);
        entries.resize(width - 1, Int::ZERO);
        entries.push(Int::ONE);
        let mut tail = group.eliminate(entries).unwrap_or_default();
        if tail.last().is_some_and(Int::is_negative) {
            negate(&mut tail);
        }
        let order = tail.pop().unwrap_or_default();
        self.normalize(&mut tail);
        let is_essential = !order.is_one();
        self.relations.push(Relation { order, tail });
        if is_essential {
            self.essential.push(self.relations.len() - 1);
            group.reduce_rows();
            group.carried_mut().for_each(|tail| self.normalize(tail));
        }
    }

    /// Adds kernel vectors to coordinates in the essential columns, to bring them into range.
    fn normalize(&self, tail: &mut [Int]) {
        for slot in (0..tail.len()).rev() {
            self.approach(tail, slot, &Int::ZERO);
        }
    }

    /// Adds the multiple of the relation of an essential column that brings its coordinate
    /// closest to `target` from below. Only earlier coordinates change with it.
    fn approach(&self, tail: &mut [Int], slot: usize, target: &Int) {
        let relation = &self.relations[self.essential[slot]];
        if !relation.order.is_zero() {
            let factor = (target - &tail[slot]).div_floor(&relation.order);
            tail[slot] += &(&factor * &relation.order);
            add_multiple(tail, &factor, &relation.tail);
        }
    }

    /// `vector` holds only those entries of some kernel vector that lie after `columns`. This adds entries in `columns`
    /// for which that stays true.
    pub(crate) fn lift(&self, vector: &mut Sparse, columns: Range<usize>) {
        let mut tail = vec![Int::ZERO; self.essential.len()];
        for (j, a) in vector
            .iter()
            .filter(|(j, _)| self.relations[*j].order.is_one())
        {
            add_multiple(&mut tail, a, &self.relations[*j].tail);
        }
        let slots = self.essential.iter().enumerate().rev();
        for (slot, &j) in slots.take_while(|(_, j)| **j >= columns.start) {
            if !self.relations[j].order.is_zero() {
                let known = vector.iter().find(|(k, _)| *k == j);
                self.approach(&mut tail, slot, known.map_or(&Int::ZERO, |(_, a)| a));
            }
            if j < columns.end && !tail[slot].is_zero() {
                vector.push((j, tail[slot].clone()));
            }
        }
    }

    /// The entries of the relation of a column, from column `start` on.
    pub(crate) fn sparse(&self, column: usize, start: usize) -> Sparse {
        let relation = &self.relations[column];
        let tail = self
            .essential
            .iter()
            .copied()
            .zip(relation.tail.iter().cloned());
        let entries = tail.chain([(column, relation.order.clone())]);
        entries
            .filter(|(j, a)| *j >= start && !a.is_zero())
            .collect()
    }

    /// The relation of a column, with an entry for every column.
    pub(crate) fn vector(&self, column: usize) -> Vec<Int> {
        let relation = &self.relations[column];
        let mut vector = vec![Int::ZERO; self.relations.len()];
        vector[column] = relation.order.clone();
        for (&j, a) in self.essential.iter().zip(&relation.tail) {
            vector[j] = a.clone();
        }
        vector
    }
}
