//! A dense vector over ZZ to which many multiples are added.

use sagbi_linear::unstable::{DigitSums, Digits};
use sagbi_ring_traits::Int;

use super::space::Vector;

/// Each entry is the sum of a settled part and one whose carries are still open.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    settled: Vec<Int>,
    open: DigitSums,
    /// All columns below this are zero.
    pub(super) lowest: u32,
}

impl Row {
    /// The zero vector with so many columns.
    pub(super) fn new(columns: usize) -> Self {
        let mut open = DigitSums::default();
        open.reserve(columns);
        Self {
            settled: vec![Int::ZERO; columns],
            open,
            lowest: columns as u32,
        }
    }

    /// The number of entries that may not be zero.
    pub(super) fn len(&self) -> usize {
        self.settled.len() - self.lowest as usize
    }

    /// Adds a multiple of the vector with these columns, which descend, and these values, which `digits` may have too.
    pub(super) fn add(
        &mut self,
        factor: &Int,
        columns: &[u32],
        values: &[Int],
        digits: Option<&Digits>,
    ) {
        self.lowest = self.lowest.min(columns[columns.len() - 1]);
        match digits.zip(Digits::new(std::iter::once(factor))) {
            Some((digits, factor)) => self.open.add(&factor, (digits, 0), columns, (1, 0)),
            None => (columns.iter().zip(values))
                .for_each(|(&column, c)| self.settled[column as usize].add_product(factor, c)),
        }
    }

    pub(super) fn entry(&mut self, column: u32) -> &mut Int {
        let (entry, open) = (
            &mut self.settled[column as usize],
            self.open.take(column as usize),
        );
        if entry.is_zero() {
            *entry = open;
        } else if !open.is_zero() {
            entry.add_product(&open, &Int::ONE);
        }
        entry
    }

    /// The vector, which is left zero.
    pub(super) fn take(&mut self) -> Vector {
        let end = self.settled.len() as u32;
        let columns = (std::mem::replace(&mut self.lowest, end)..end).rev();
        let entries = columns.map(|column| (column, std::mem::take(self.entry(column))));
        let (columns, values) = entries.filter(|(_, c)| !c.is_zero()).unzip();
        Vector { columns, values }
    }
}
