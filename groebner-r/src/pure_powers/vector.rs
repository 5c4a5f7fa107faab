//! Vectors of the free module.

use std::sync::Arc;

use sagbi_control::Stop;
use sagbi_ring_traits::Ring;

use super::frame::Frame;
use crate::row::Values;

/// A vector that several owners hold.
pub(super) type Shared<E> = Arc<Vector<E>>;

/// A vector by its entries other than zero. Unless it is said to be in any order, the largest is first.
#[derive(Clone, Debug)]
pub(super) struct Vector<E> {
    pub(super) columns: Vec<u32>,
    pub(super) values: Arc<Values<E>>,
    /// The mean length of its entries in bits.
    pub(super) bits: u64,
}

impl<E> Vector<E> {
    pub(super) fn new<S: Ring<Elem = E>>(ring: &S, columns: Vec<u32>, values: Vec<E>) -> Self {
        let bits = values.iter().map(|c| ring.size(c)).sum::<u64>() / values.len().max(1) as u64;
        let values = Arc::new(values.into());
        Self {
            columns,
            values,
            bits,
        }
    }

    /// The associate that is cheapest to compute with.
    pub(super) fn primitive<S: Ring<Elem = E>>(
        ring: &S,
        columns: Vec<u32>,
        mut values: Vec<E>,
    ) -> Self {
        ring.tidy(&mut values);
        Self::new(ring, columns, values)
    }

    /// Its product with the shift at this index.
    pub(super) fn shifted(&self, frame: &mut Frame, shift: usize) -> Result<Self, Stop> {
        Ok(Self {
            columns: frame.shifted(&self.columns, shift)?,
            values: Arc::clone(&self.values),
            bits: self.bits,
        })
    }
}
