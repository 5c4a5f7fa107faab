//! A heap of the columns of a table, by the term order.

use crate::columns::Columns;

/// Columns, the largest monomial first. Every call must name the same table.
#[derive(Clone, Debug, Default)]
pub struct ColumnHeap(Vec<u32>);

impl ColumnHeap {
    /// The columns, the largest first and the others in any order.
    pub fn columns(&self) -> &[u32] {
        &self.0
    }

    /// Removes all columns.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds a column.
    pub fn push(&mut self, table: &Columns, column: u32) {
        self.0.push(column);
        self.rise(table, self.0.len() - 1, column);
    }

    /// Removes the largest column.
    pub fn pop(&mut self, table: &Columns) -> Option<u32> {
        let (top, last) = (*self.0.first()?, self.0.pop()?);
        if !self.0.is_empty() {
            let hole = self.sink_hole(table);
            self.rise(table, hole, last);
        }
        Some(top)
    }

    /// Moves a hole from the root to a leaf, and returns its place.
    fn sink_hole(&mut self, table: &Columns) -> usize {
        let (heap, mut hole) = (&mut self.0, 0);
        while 2 * hole + 1 < heap.len() {
            let left = 2 * hole + 1;
            let right_wins =
                left + 1 < heap.len() && table.compare(heap[left], heap[left + 1]).is_lt();
            let child = left + usize::from(right_wins);
            heap[hole] = heap[child];
            hole = child;
        }
        hole
    }

    fn rise(&mut self, table: &Columns, mut hole: usize, column: u32) {
        while hole > 0 && table.compare(self.0[(hole - 1) / 2], column).is_lt() {
            self.0[hole] = self.0[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        self.0[hole] = column;
    }
}
