//! Reducers with distinct leading columns, and blocks of rows that they reduce.

use std::sync::Mutex;

use sagbi_control::unstable::{Metered, parallel};
use sagbi_control::{Control, Stop};

use super::panel::{HEIGHT, Multipliers, Panel};
use super::prime::{Factors, LANES, Sums};
use super::{Prime, Row, Rows};

/// The products that vector instructions add up in a step.
const VECTOR_PRODUCTS: usize = 128;

/// One row in each lane.
pub(super) type Block = Vec<Sums>;

/// Reducers in an order in which none has an entry in the leading column of an earlier one.
#[derive(Debug)]
pub struct Triangle {
    pub(super) prime: Prime,
    panels: Vec<Panel>,
    /// For each column, the products that the panels have added since it was settled.
    added: Vec<u32>,
}

impl Triangle {
    /// No reducers, for so many columns.
    pub fn empty(prime: Prime, width: usize) -> Self {
        Self {
            prime,
            panels: Vec::new(),
            added: vec![0; width],
        }
    }

    /// The leading columns of `reducers` must ascend.
    pub fn new(
        prime: Prime,
        width: usize,
        reducers: Rows,
        control: &Control,
    ) -> Result<Self, Stop> {
        let ((count, fill), height) = (reducers, HEIGHT / prime.digits);
        let starts = Vec::from_iter((0..count).step_by(height));
        // Fresh memory would cost more than the work on it.
        let spare = Mutex::new(Vec::new());
        let spare = || spare.lock().expect("no panic");
        let panels = parallel::try_map(&starts, control, |&start| {
            let mut rows: Vec<Row> = spare().pop().unwrap_or_default();
            rows.resize_with(height.min(count - start), Row::default);
            for (row, k) in rows.iter_mut().zip(start..) {
                row.clear();
                fill(k, row);
            }
            let panel = Panel::new(&prime, width, &Vec::from_iter(&rows));
            spare().push(rows);
            control.charge((panel.size() + width) / 4).map(|()| panel)
        })?;
        let mut triangle = Self::empty(prime, width);
        panels.into_iter().for_each(|panel| triangle.push(panel));
        Ok(triangle)
    }

    pub(super) fn push(&mut self, mut panel: Panel) {
        panel.follow(&mut self.added, self.prime.room());
        self.panels.push(panel);
    }

    pub(super) fn width(&self) -> usize {
        self.added.len()
    }

    /// The number of panels.
    pub(super) fn len(&self) -> usize {
        self.panels.len()
    }

    /// The columns that lead no reducer, ascending.
    pub(super) fn free_columns(&self) -> Vec<u32> {
        let mut is_free = vec![true; self.width()];
        for column in self.panels.iter().flat_map(Panel::leads) {
            is_free[column as usize] = false;
        }
        (0..)
            .zip(is_free)
            .filter_map(|(k, is_free)| is_free.then_some(k))
            .collect()
    }

    /// The block of the rows from `start` on.
    pub(super) fn block(&self, (count, fill): Rows, start: usize) -> Block {
        let (mut block, mut row) = (vec![Sums::default(); self.width()], Row::default());
        for (lane, k) in (start..count).take(self.prime.lanes()).enumerate() {
            row.clear();
            fill(k, &mut row);
            for (column, value) in row.entries() {
                self.prime.put(&mut block[column as usize], lane, value);
            }
        }
        block
    }

    /// Reduces a block by the panels from `first` on. It must be settled, or reduced by those before.
    pub(super) fn reduce(
        &self,
        block: &mut Block,
        first: usize,
        control: &Control,
    ) -> Result<(), Stop> {
        if first == self.len() {
            return Ok(());
        }
        let x: &mut Multipliers = &mut [Factors::default(); HEIGHT];
        for panel in &self.panels[first..] {
            let is_used = panel.reduce(&self.prime, block, x);
            control
                .charge(HEIGHT + usize::from(is_used) * panel.size() * LANES / VECTOR_PRODUCTS)?;
        }
        Ok(())
    }

    /// Makes the sums of a block residues.
    pub(super) fn settle(&self, block: &mut Block) {
        self.prime.instructions.run(
            #[inline(always)]
            || {
                for sums in block.iter_mut().filter(|sums| !sums.is_zero()) {
                    self.prime.settle(sums);
                }
            },
        );
    }

    /// The rows in the lanes of a block. One that is zero is empty.
    pub(super) fn dense_rows(&self, mut block: Block) -> Vec<Vec<u64>> {
        self.settle(&mut block);
        let mut any = Sums::default();
        for sums in &block {
            (any.0.iter_mut().zip(sums.0)).for_each(|(any, sum)| *any |= sum);
        }
        let row = |lane| match self.prime.lane(&any, lane) {
            0 => Vec::new(),
            _ => block
                .iter()
                .map(|sums| self.prime.lane(sums, lane))
                .collect(),
        };
        (0..self.prime.lanes()).map(row).collect()
    }
}
