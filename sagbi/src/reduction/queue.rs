//! The columns of a growing table, from the largest monomial down.

use sagbi_poly::internal::Columns;

/// Visits each column once per pass. Columns that appear during a pass lie below the current one.
#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    /// Ascending: the columns that were there at the start and are still to come.
    waiting: Vec<u32>,
    /// A max-heap of those that appeared since.
    heap: Vec<u32>,
    visited: Vec<u32>,
    known: u32,
}

impl Queue {
    /// Begins a pass.
    pub(super) fn restart(&mut self, columns: &Columns) {
        self.waiting.extend(self.visited.drain(..).rev());
        self.waiting.append(&mut self.heap);
        self.waiting.extend(self.known..columns.len() as u32);
        self.known = columns.len() as u32;
        self.waiting.sort_by(|&a, &b| columns.compare(a, b));
    }

    pub(super) fn pop(&mut self, columns: &Columns) -> Option<u32> {
        let above = |a: u32, b: u32| columns.compare(a, b).is_gt();
        for column in self.known..columns.len() as u32 {
            self.heap.push(column);
            let mut k = self.heap.len() - 1;
            while k > 0 && above(column, self.heap[(k - 1) / 2]) {
                self.heap.swap(k, (k - 1) / 2);
                k = (k - 1) / 2;
            }
        }
        self.known = columns.len() as u32;
        let top = self.heap.first().copied();
        let next = match self
            .waiting
            .pop_if(|next| top.is_none_or(|top| above(*next, top)))
        {
            Some(next) => next,
            None => {
                let top = top?;
                self.heap.swap_remove(0);
                let mut k = 0;
                while let Some(&left) = self.heap.get(2 * k + 1) {
                    let right = self
                        .heap
                        .get(2 * k + 2)
                        .is_some_and(|&right| above(right, left));
                    let child = 2 * k + 1 + usize::from(right);
                    if above(self.heap[k], self.heap[child]) {
                        break;
                    }
                    self.heap.swap(k, child);
                    k = child;
                }
                top
            }
        };
        self.visited.push(next);
        Some(next)
    }
}
