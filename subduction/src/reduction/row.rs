//! Rows of a matrix, with the record of how they were combined.

use sagbi_ring_traits::Ring;

use crate::program::Node;
use crate::quotient::Quotient;

/// A row by its entries other than zero, in any order.
#[derive(Clone, Debug)]
pub(crate) struct Sparse<E> {
    pub(crate) columns: Vec<u32>,
    pub(crate) values: Vec<E>,
    pub(crate) leading_coefficient: E,
    pub(crate) node: Node,
}

/// What is wanted of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Reduce it to zero, making a new reducer of it wherever it is stuck.
    Candidate,
    /// Reduce every entry as far as it goes.
    Remainder,
    /// Keep its leading entry, in this column, and reduce the others. The index is its place among
    /// the reducers of the column.
    Tail(u32, usize),
}

/// A row under reduction. Entries past the end are zero.
#[derive(Debug)]
pub(super) struct Dense<E> {
    pub(super) entries: Vec<E>,
    pub(super) role: Role,
    /// The unit that the row as given has been multiplied by.
    pub(super) unit: E,
    /// The size of the entries when they were last made primitive, and of the units applied since.
    settled: u64,
    swell: u64,
    /// The row as a sum of tracked values.
    trace: Vec<(E, Node)>,
}

impl<E: Clone> Dense<E> {
    pub(super) fn zero<R: Ring<Elem = E>>(ring: &R, role: Role) -> Self {
        Self {
            entries: Vec::new(),
            role,
            unit: ring.one(),
            settled: 0,
            swell: 0,
            trace: Vec::new(),
        }
    }

    /// The entry in a column, unless it is zero or to be kept.
    #[inline]
    pub(super) fn open_entry<R: Ring<Elem = E>>(&self, ring: &R, column: u32) -> Option<&E> {
        let entry = self
            .entries
            .get(column as usize)
            .filter(|c| !ring.is_zero(c))?;
        (!matches!(self.role, Role::Tail(lead, _) if lead == column)).then_some(entry)
    }

    /// Adds `c` times a row of a table with `width` columns.
    pub(super) fn add<R: Ring<Elem = E>>(&mut self, ring: &R, c: E, row: &Sparse<E>, width: usize) {
        if ring.is_zero(&c) {
            return;
        }
        self.entries.resize_with(width, || ring.zero());
        ring.add_scaled(&mut self.entries, &c, &row.columns, &row.values);
        if row.node != Node::ZERO {
            self.trace.push((c, row.node));
        }
    }

    /// Takes out the content that fraction-free steps leave, once they have doubled the entries.
    pub(super) fn remove_content<R: Ring<Elem = E>>(&mut self, ring: &R) {
        if self.swell > self.settled + 128 {
            let mut entries = std::mem::take(&mut self.entries);
            self.scale(ring, &ring.tidy(&mut entries));
            self.settled = entries.iter().map(|c| ring.size(c)).max().unwrap_or(0);
            (self.entries, self.swell) = (entries, 0);
        }
    }

    pub(super) fn scale<R: Ring<Elem = E>>(&mut self, ring: &R, unit: &E) {
        if !ring.is_one(unit) {
            self.swell += ring.size(unit);
            let traced = self.trace.iter_mut().map(|(c, _)| c);
            for c in self
                .entries
                .iter_mut()
                .chain(traced)
                .chain([&mut self.unit])
            {
                if !ring.is_zero(c) {
                    *c = ring.mul(c, unit);
                }
            }
        }
    }

    /// Empties the row into a sparse one. If its leading column is given, that comes first and the
    /// row is scaled by the ring's preferred unit.
    pub(super) fn take<R: Ring<Elem = E>>(
        &mut self,
        quotient: &Quotient<R>,
        lead: Option<u32>,
    ) -> Sparse<E> {
        let ring = quotient.coefficients();
        let entries = (0..).zip(std::mem::take(&mut self.entries));
        let (mut columns, mut values): (Vec<u32>, Vec<E>) =
            entries.filter(|(_, c)| !ring.is_zero(c)).unzip();
        if let Some(position) = lead.and_then(|lead| columns.binary_search(&lead).ok()) {
            columns.swap(0, position);
            values.swap(0, position);
            self.scale(ring, &ring.tidy(&mut values));
        }
        Sparse {
            leading_coefficient: lead.map_or_else(|| ring.zero(), |_| values[0].clone()),
            columns,
            values,
            node: quotient.record_sum(std::mem::take(&mut self.trace)),
        }
    }
}
