//! The polynomial or vector under reduction: dense coefficients, and a heap of the columns still to visit.

use std::ops::Deref;
use std::sync::OnceLock;

use sagbi_linear::unstable::{DigitSums, Digits};
use sagbi_poly::unstable::{ColumnHeap, Columns};
use sagbi_ring_traits::Ring;

const ABSENT: u32 = u32::MAX;

/// How a ring adds up its products in [`DigitSums`]: its elements as one integer each, or as a real and an
/// imaginary part.
pub(crate) struct Summation<E> {
    pub(crate) lanes: usize,
    /// The digits of each lane of some values, if they are such integers.
    pub(crate) split: fn(&[E]) -> Option<Lanes>,
    pub(crate) take: fn(&mut DigitSums, usize) -> E,
}

/// The real parts, and perhaps the imaginary parts.
pub(crate) type Lanes = (Digits, Option<Digits>);

/// The values of a vector, and their digits once these were needed.
#[derive(Debug)]
pub(crate) struct Values<E> {
    list: Vec<E>,
    digits: OnceLock<Option<Lanes>>,
}

impl<E> From<Vec<E>> for Values<E> {
    fn from(list: Vec<E>) -> Self {
        Self {
            list,
            digits: OnceLock::new(),
        }
    }
}

impl<E> Deref for Values<E> {
    type Target = [E];

    fn deref(&self) -> &[E] {
        &self.list
    }
}

impl<E> Clone for Summation<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Summation<E> {}

/// The entries of a row. Each is the sum of what `values` and `sums` have at its place.
#[derive(Clone)]
pub(crate) struct Entries<E> {
    heap: ColumnHeap,
    /// The column of each place, unless it has been taken off.
    columns: Vec<u32>,
    values: Vec<E>,
    sums: DigitSums,
}

impl<E> Default for Entries<E> {
    fn default() -> Self {
        Self {
            heap: ColumnHeap::default(),
            columns: Vec::new(),
            values: Vec::new(),
            sums: DigitSums::default(),
        }
    }
}

/// A row over a table of monomials. Its columns get *places* as they appear, so it is as small as its own terms, and can be put aside.
#[derive(Clone)]
pub(crate) struct Row<S: Ring> {
    ring: S,
    summation: Option<Summation<S::Elem>>,
    entries: Entries<S::Elem>,
    /// The place of each column.
    places: Vec<u32>,
    /// The places of the terms that are being added.
    scratch: Vec<u32>,
}

impl<S: Ring> Row<S> {
    /// The zero row.
    pub(crate) fn new(ring: &S, summation: Option<Summation<S::Elem>>) -> Self {
        Self {
            ring: ring.clone(),
            summation,
            entries: Entries::default(),
            places: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// The number of columns still to visit.
    pub(crate) fn len(&self) -> usize {
        self.entries.heap.columns().len()
    }

    /// Makes it zero.
    pub(crate) fn clear(&mut self) {
        let Entries {
            heap,
            columns,
            values,
            sums,
        } = &mut self.entries;
        heap.columns()
            .for_each(|column| self.places[column as usize] = ABSENT);
        heap.clear();
        columns.clear();
        values.clear();
        sums.clear();
    }

    /// Adds `factor` times the terms with these columns and values.
    pub(crate) fn add(
        &mut self,
        table: &Columns,
        factor: &S::Elem,
        columns: &[u32],
        values: &[S::Elem],
    ) {
        self.find_places(table, columns);
        self.ring
            .add_scaled(&mut self.entries.values, factor, &self.scratch, values);
    }

    /// Puts the places of these columns in `scratch`, and makes those that are new.
    fn find_places(&mut self, table: &Columns, columns: &[u32]) {
        if self.len() == 0 {
            self.clear();
        }
        let entries = &mut self.entries;
        self.places.resize(table.len(), ABSENT);
        self.scratch.clear();
        self.scratch.extend(columns.iter().map(|&column| {
            let place = &mut self.places[column as usize];
            if *place == ABSENT {
                *place = entries.columns.len() as u32;
                entries.columns.push(column);
                entries.heap.push(table, column);
            }
            *place
        }));
        entries
            .values
            .resize(entries.columns.len(), self.ring.zero());
        if let Some(summation) = self.summation {
            entries
                .sums
                .reserve(summation.lanes * entries.columns.len());
        }
    }

    /// As [`Row::add`] for the terms from the one at `from` on, by their digits where the ring allows. No column occurs more than twice.
    pub(crate) fn add_digits(
        &mut self,
        table: &Columns,
        factor: &S::Elem,
        columns: &[u32],
        values: &Values<S::Elem>,
        from: usize,
    ) {
        if let Some(summation) = self.summation
            && let Some((re, im)) = values.digits.get_or_init(|| (summation.split)(values))
            && let Some((a, b)) = (summation.split)(std::slice::from_ref(factor))
        {
            self.find_places(table, &columns[from..]);
            let mut add = |factor: &Digits, row: &Digits, lane| {
                self.entries
                    .sums
                    .add(factor, (row, from), &self.scratch, (summation.lanes, lane))
            };
            add(&a, re, 0);
            // The rest of the product of `a + b i` and `re + im i`.
            if let (Some(b), Some(im)) = (&b, im) {
                add(&a, im, 1);
                add(b, re, 1);
                add(&b.negated(), im, 0);
            }
        } else {
            self.add(table, factor, &columns[from..], &values[from..]);
        }
    }

    /// The whole entry at a place.
    #[inline]
    fn settle(&mut self, place: usize) -> &mut S::Elem {
        let value = &mut self.entries.values[place];
        if let Some(summation) = self.summation {
            let more = (summation.take)(&mut self.entries.sums, place);
            if self.ring.is_zero(value) {
                *value = more;
            } else if !self.ring.is_zero(&more) {
                *value = self.ring.add(value, &more);
            }
        }
        value
    }

    /// Multiplies it by a unit.
    pub(crate) fn scale(&mut self, unit: &S::Elem) {
        for place in 0..self.entries.columns.len() {
            if self.entries.columns[place] != ABSENT {
                self.settle(place);
                self.entries.values[place] = self.ring.mul(&self.entries.values[place], unit);
            }
        }
    }

    /// Takes its entries away, and leaves it zero.
    pub(crate) fn suspend(&mut self) -> Entries<S::Elem> {
        self.entries
            .columns
            .iter()
            .filter(|&&column| column != ABSENT)
            .for_each(|&column| self.places[column as usize] = ABSENT);
        std::mem::take(&mut self.entries)
    }

    /// Gives a row that is zero the entries that were taken from it.
    pub(crate) fn resume(&mut self, entries: Entries<S::Elem>) {
        for (place, &column) in (0..)
            .zip(&entries.columns)
            .filter(|(_, column)| **column != ABSENT)
        {
            self.places[column as usize] = place;
        }
        self.entries = entries;
    }

    /// The leading term.
    pub(crate) fn peek(&mut self, table: &Columns) -> Option<(u32, &S::Elem)> {
        loop {
            let top = self.entries.heap.columns().next()?;
            let place = self.places[top as usize] as usize;
            self.settle(place);
            if !self.ring.is_zero(&self.entries.values[place]) {
                return Some((top, &self.entries.values[place]));
            }
            self.remove_top(table);
        }
    }

    /// Removes the leading term, after a look at it.
    pub(crate) fn remove_top(&mut self, table: &Columns) -> S::Elem {
        let top = self.entries.heap.pop(table).expect("a leading term");
        let place = std::mem::replace(&mut self.places[top as usize], ABSENT) as usize;
        self.entries.columns[place] = ABSENT;
        std::mem::replace(&mut self.entries.values[place], self.ring.zero())
    }

    /// Removes the leading term.
    pub(crate) fn pop(&mut self, table: &Columns) -> Option<(u32, S::Elem)> {
        let column = self.peek(table)?.0;
        Some((column, self.remove_top(table)))
    }
}
