//! What is left of rows modulo a triangle, and the echelon form of that.

use std::sync::Mutex;

use sagbi_control::unstable::{Arrange, Metered, parallel};
use sagbi_control::{Control, Stop};

use super::panel::Panel;
use super::triangle::Block;
use super::{Row, Rows, Triangle};

/// The most blocks of rows that are held at once. Each is a job for a thread.
const BLOCKS_AT_ONCE: usize = 16;
/// The columns from which blocks are updated in parallel after each new panel.
const PARALLEL_BLOCK_WIDTH: usize = 400;

/// A row of an echelon form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pivot {
    /// The first row given that made its column a leading one.
    pub source: usize,
    /// The leading entry of that row, once all before it were taken from it.
    pub value: u64,
    /// Ascending, and leading with 1.
    pub row: Row,
}

/// An echelon form of rows modulo a triangle.
#[derive(Debug)]
pub struct Echelon {
    /// The columns that lead nothing in the triangle. The rest is numbered by these.
    free: Vec<u32>,
    /// A panel for each list of pivots.
    triangle: Triangle,
    found: Vec<Vec<Pivot>>,
}

/// The remainder of each row, ascending.
pub fn remainders(triangle: &Triangle, rows: Rows, control: &Control) -> Result<Vec<Row>, Stop> {
    let starts = Vec::from_iter((0..rows.0).step_by(triangle.prime.lanes()));
    let blocks = parallel::try_map(&starts, control, |&start| {
        let mut block = triangle.block(rows, start);
        triangle.reduce(&mut block, 0, control)?;
        Ok(Vec::from_iter(
            triangle.dense_rows(block).into_iter().map(Row::of),
        ))
    })?;
    Ok(blocks.into_iter().flatten().take(rows.0).collect())
}

/// The echelon form of `rows` modulo `triangle`. Once it has `most` pivots, later rows are taken to
/// reduce to zero. Nothing in it depends on threads.
pub fn echelon(
    triangle: &Triangle,
    rows: Rows,
    most: usize,
    control: &Control,
) -> Result<Echelon, Stop> {
    let (free, lanes) = (triangle.free_columns(), triangle.prime.lanes());
    let most = most.min(free.len());
    let mut form = Echelon {
        triangle: Triangle::empty(triangle.prime, free.len()),
        free,
        found: Vec::new(),
    };
    let mut next = 0;
    while next < rows.0 && form.rank() < most {
        let count = (most - form.rank())
            .div_ceil(lanes)
            .clamp(2, BLOCKS_AT_ONCE);
        let starts = Vec::from_iter((next..rows.0).step_by(lanes).take(count));
        next += count * lanes;
        let blocks = parallel::try_map(&starts, control, |&start| {
            let mut block = triangle.block(rows, start);
            triangle.reduce(&mut block, 0, control)?;
            if form.free.len() < block.len() {
                block = form.free.iter().map(|&k| block[k as usize]).collect();
                triangle.settle(&mut block);
            }
            form.triangle.reduce(&mut block, 0, control)?;
            Ok(Mutex::new(block))
        })?;
        for (k, start) in starts.into_iter().enumerate() {
            let lock = |k: usize| blocks[k].lock().expect("no panic");
            let first = form.triangle.len();
            form.absorb(std::mem::take(&mut lock(k)), start, control)?;
            let later = Vec::from_iter(k + 1..blocks.len());
            let reduce = |&k: &usize| form.triangle.reduce(&mut lock(k), first, control);
            if first < form.triangle.len() && form.free.len() >= PARALLEL_BLOCK_WIDTH {
                parallel::try_map(&later, control, reduce)?;
            } else {
                later.iter().try_for_each(reduce)?;
            }
        }
    }
    Ok(form)
}

impl Echelon {
    /// The number of pivots.
    pub fn rank(&self) -> usize {
        self.found.iter().map(Vec::len).sum()
    }

    /// For each pivot in the order of the rows given: its source, its column and its value.
    pub fn profile(&self) -> impl Iterator<Item = (usize, usize, u64)> {
        let column = |pivot: &Pivot| self.free[pivot.row.columns[0] as usize] as usize;
        (self.found.iter().flatten()).map(move |pivot| (pivot.source, column(pivot), pivot.value))
    }

    /// Eliminates within a block that all pivots so far have reduced.
    fn absorb(&mut self, block: Block, start: usize, control: &Control) -> Result<(), Stop> {
        let prime = self.triangle.prime;
        let (mut pivots, mut dense) = (Vec::new(), Vec::<(usize, Vec<u64>)>::new());
        for (source, mut row) in (start..).zip(self.triangle.dense_rows(block)) {
            if row.is_empty() {
                continue;
            }
            control.charge(row.len() * (16 + dense.len()) / 32)?;
            for (lead, tail) in &dense {
                let factor = prime.neg(prime.residue(row[*lead]));
                if factor != 0 {
                    prime.add_multiple(&mut row[*lead..], factor, tail);
                }
            }
            prime.settle_row(&mut row);
            if let Some(lead) = row.iter().position(|&entry| entry != 0) {
                let tail = prime.scaled(prime.inverse(row[lead]), &row[lead..]);
                let mut pivot = Pivot {
                    source,
                    value: row[lead],
                    row: Row::default(),
                };
                pivot.row.extend((lead as u32..).zip(tail.iter().copied()));
                pivots.push(pivot);
                dense.push((lead, tail));
            }
        }
        if !pivots.is_empty() {
            let rows = Vec::from_iter(pivots.iter().map(|pivot| &pivot.row));
            self.triangle
                .push(Panel::new(&prime, self.free.len(), &rows));
            self.found.push(pivots);
        }
        Ok(())
    }

    /// The pivots as they were found.
    pub fn unreduced(self) -> Vec<Pivot> {
        let mut pivots = Vec::from_iter(self.found.into_iter().flatten());
        (pivots.iter_mut().flat_map(|pivot| &mut pivot.row.columns))
            .for_each(|k| *k = self.free[*k as usize]);
        pivots
    }

    /// The reduced echelon form, by ascending leading column.
    pub fn reduced(self, control: &Control) -> Result<Vec<Pivot>, Stop> {
        let numbered = Vec::from_iter(self.found.iter().enumerate());
        let reduced = parallel::try_map(&numbered, control, |&(panel, pivots)| {
            let tail = |k: usize, row: &mut Row| row.extend(pivots[k].row.entries().skip(1));
            let mut block = self.triangle.block((pivots.len(), &tail), 0);
            self.triangle.reduce(&mut block, panel, control)?;
            let whole = |(pivot, tail): (&Pivot, Vec<u64>)| {
                let mut row = Row::default();
                row.extend([(self.free[pivot.row.columns[0] as usize], 1)]);
                row.extend(self.free.iter().copied().zip(tail));
                Pivot { row, ..*pivot }
            };
            Ok(Vec::from_iter(
                pivots
                    .iter()
                    .zip(self.triangle.dense_rows(block))
                    .map(whole),
            ))
        })?;
        let mut pivots = Vec::from_iter(reduced.into_iter().flatten());
        pivots.arrange_by_key(|pivot| pivot.row.columns[0]);
        Ok(pivots)
    }
}
