//! The polynomial under reduction: dense coefficients, and a heap of the columns still to visit.

use sagbi_poly::internal::Columns;
use sagbi_ring_traits::Ring;

#[derive(Clone)]
pub(crate) struct Row<R: Ring> {
    ring: R,
    /// Zero outside the heap.
    values: Vec<R::Elem>,
    queued: Vec<bool>,
    heap: Vec<u32>,
}

impl<R: Ring> Row<R> {
    pub(crate) fn new(ring: &R) -> Self {
        Self {
            ring: ring.clone(),
            values: Vec::new(),
            queued: Vec::new(),
            heap: Vec::new(),
        }
    }

    /// The number of columns still to visit.
    pub(crate) fn len(&self) -> usize {
        self.heap.len()
    }

    pub(crate) fn clear(&mut self) {
        for column in self.heap.drain(..) {
            self.values[column as usize] = self.ring.zero();
            self.queued[column as usize] = false;
        }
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
                self.heap.push(column);
                self.rise(table, self.heap.len() - 1, column);
            }
        }
        (self.ring).add_scaled(&mut self.values, factor, columns, values);
    }

    pub(crate) fn scale(&mut self, unit: &R::Elem) {
        for &column in &self.heap {
            let value = &mut self.values[column as usize];
            if !self.ring.is_zero(value) {
                *value = self.ring.mul(value, unit);
            }
        }
    }

    /// Removes the leading term.
    pub(crate) fn pop(&mut self, table: &Columns) -> Option<(u32, R::Elem)> {
        loop {
            let top = *self.heap.first()?;
            let last = self.heap.pop()?;
            if !self.heap.is_empty() {
                let hole = self.sink_hole(table);
                self.rise(table, hole, last);
            }
            self.queued[top as usize] = false;
            let value = &mut self.values[top as usize];
            if !self.ring.is_zero(value) {
                return Some((top, std::mem::replace(value, self.ring.zero())));
            }
        }
    }

    /// Moves a hole from the root to a leaf, and returns its place.
    fn sink_hole(&mut self, table: &Columns) -> usize {
        let (heap, mut hole) = (&mut self.heap, 0);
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
        while hole > 0 && table.compare(self.heap[(hole - 1) / 2], column).is_lt() {
            self.heap[hole] = self.heap[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        self.heap[hole] = column;
    }
}
