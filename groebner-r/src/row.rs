//! The polynomial under reduction: dense coefficients, and a heap of the columns still to visit.

use sagbi_poly::unstable::{ColumnHeap, Columns};
use sagbi_ring_traits::Ring;

#[derive(Clone)]
pub(crate) struct Row<R: Ring> {
    ring: R,
    /// Zero outside the heap.
    values: Vec<R::Elem>,
    queued: Vec<bool>,
    heap: ColumnHeap,
}

impl<R: Ring> Row<R> {
    pub(crate) fn new(ring: &R) -> Self {
        Self {
            ring: ring.clone(),
            values: Vec::new(),
            queued: Vec::new(),
            heap: ColumnHeap::default(),
        }
    }

    /// The number of columns still to visit.
    pub(crate) fn len(&self) -> usize {
        self.heap.columns().len()
    }

    pub(crate) fn clear(&mut self) {
        for column in self.heap.columns() {
            self.values[column as usize] = self.ring.zero();
            self.queued[column as usize] = false;
        }
        self.heap.clear();
    }

    /// Adds `factor` times the terms with these columns and values.
    pub(crate) fn add(
        &mut self,
        table: &Columns,
        factor: &R::Elem,
        columns: &[u32],
        values: &[R::Elem],
    ) {
        if self.values.len() < table.len() {
            self.values.resize(table.len(), self.ring.zero());
            self.queued.resize(table.len(), false);
        }
        for &column in columns {
            if !self.queued[column as usize] {
                self.queued[column as usize] = true;
                self.heap.push(table, column);
            }
        }
        (self.ring).add_scaled(&mut self.values, factor, columns, values);
    }

    pub(crate) fn scale(&mut self, unit: &R::Elem) {
        for column in self.heap.columns() {
            let value = &mut self.values[column as usize];
            if !self.ring.is_zero(value) {
                *value = self.ring.mul(value, unit);
            }
        }
    }

    /// Removes the leading term.
    pub(crate) fn pop(&mut self, table: &Columns) -> Option<(u32, R::Elem)> {
        loop {
            let top = self.heap.pop(table)?;
            self.queued[top as usize] = false;
            let value = &mut self.values[top as usize];
            if !self.ring.is_zero(value) {
                return Some((top, std::mem::replace(value, self.ring.zero())));
            }
        }
    }
}
