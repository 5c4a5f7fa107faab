//! A heap of the columns of a table, by the term order.

use super::Columns;

/// A column with the leading words of its monomial, which nearly always decide a comparison.
#[derive(Clone, Copy, Debug)]
struct Entry {
    prefix: [u64; 2],
    column: u32,
}

impl Entry {
    #[inline(always)]
    fn is_below(&self, other: &Self, table: &Columns) -> bool {
        let joined = |[high, low]: [u64; 2]| u128::from(high) << 64 | u128::from(low);
        match self.prefix == other.prefix {
            true => self.is_below_after_a_tie(other, table),
            false => joined(self.prefix) < joined(other.prefix),
        }
    }

    #[cold]
    #[inline(never)]
    fn is_below_after_a_tie(&self, other: &Self, table: &Columns) -> bool {
        table.compare(self.column, other.column).is_lt()
    }
}

/// Columns, the largest monomial first. Every call must name the same table.
#[derive(Clone, Debug, Default)]
pub struct ColumnHeap {
    entries: Vec<Entry>,
    /// That of the table's packing when the prefixes were taken.
    capacity: u64,
}

impl ColumnHeap {
    /// The columns, the largest first and the others in any order.
    #[inline]
    pub fn columns(&self) -> impl ExactSizeIterator<Item = u32> {
        self.entries.iter().map(|entry| entry.column)
    }

    /// Removes all columns.
    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// Adds a column.
    pub fn push(&mut self, table: &Columns, column: u32) {
        if std::mem::replace(&mut self.capacity, table.capacity()) != self.capacity {
            (self.entries.iter_mut()).for_each(|entry| entry.prefix = table.prefix(entry.column));
        }
        let prefix = table.prefix(column);
        let entry = Entry { prefix, column };
        self.entries.push(entry);
        self.rise(table, self.entries.len() - 1, entry);
    }

    /// Removes the largest column.
    pub fn pop(&mut self, table: &Columns) -> Option<u32> {
        let (top, last) = (self.entries.first()?.column, self.entries.pop()?);
        if !self.entries.is_empty() {
            let hole = self.sink_hole(table);
            self.rise(table, hole, last);
        }
        Some(top)
    }

    /// Moves a hole from the root to a leaf, and returns its place.
    #[inline]
    fn sink_hole(&mut self, table: &Columns) -> usize {
        let (heap, mut hole) = (&mut self.entries[..], 0);
        while 2 * hole + 1 < heap.len() {
            let left = 2 * hole + 1;
            let right_wins = left + 1 < heap.len() && heap[left].is_below(&heap[left + 1], table);
            let child = left + usize::from(right_wins);
            heap[hole] = heap[child];
            hole = child;
        }
        hole
    }

    #[inline]
    fn rise(&mut self, table: &Columns, mut hole: usize, entry: Entry) {
        let heap = &mut self.entries[..];
        while hole > 0 && heap[(hole - 1) / 2].is_below(&entry, table) {
            heap[hole] = heap[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        heap[hole] = entry;
    }
}
