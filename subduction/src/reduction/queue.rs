//! The columns of a growing table, from the largest monomial down.

use sagbi_poly::unstable::{ColumnHeap, Columns};

/// Visits each column once per pass. Columns that appear during a pass lie below the current one.
#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    /// Ascending: the columns that were there at the start and are still to come.
    waiting: Vec<u32>,
    /// Those that appeared since.
    heap: ColumnHeap,
    visited: Vec<u32>,
    known: u32,
}

impl Queue {
    /// Begins a pass.
    pub(super) fn restart(&mut self, columns: &Columns) {
        self.waiting.extend(self.visited.drain(..).rev());
        self.waiting.extend(self.heap.columns());
        self.heap.clear();
        self.waiting.extend(self.known..columns.len() as u32);
        self.known = columns.len() as u32;
        columns.sort(&mut self.waiting);
    }

    pub(super) fn pop(&mut self, columns: &Columns) -> Option<u32> {
        for column in self.known..columns.len() as u32 {
            self.heap.push(columns, column);
        }
        self.known = columns.len() as u32;
        let top = self.heap.columns().next();
        let is_next = |next: &mut u32| top.is_none_or(|top| columns.compare(*next, top).is_gt());
        let next = (self.waiting.pop_if(is_next)).or_else(|| self.heap.pop(columns))?;
        self.visited.push(next);
        Some(next)
    }
}
