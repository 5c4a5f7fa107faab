//! Rows modulo a prime, with a reducer for each of their columns that has one: the matrix of Faugère's F4.
//!
//! The rows are built in waves, since a reducer may bring new columns. Each thread builds some rows over a
//! table of its own, and only the tables are merged. Then the columns are sorted once.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use sagbi_control::unstable::{Arrange, parallel};
use sagbi_control::{Control, Stop};
use sagbi_linear::unstable::{Prime, Row, Triangle};
use sagbi_poly::unstable::{Columns, Terms};

/// How many of these rows one thread builds at a time. Each job has its own table, whose columns must be looked up once
/// more in the shared one.
fn rows_in_a_job(rows: usize) -> usize {
    (rows / 8).clamp(16, 128)
}

/// Rows whose entries are packed into as few words of 32 bits as possible, with the value in the bits above the column.
/// They share one allocation, which is large enough for the allocator to reuse once it is freed.
#[derive(Default)]
pub(super) struct Packed {
    words: Vec<u32>,
    rows: Vec<(Wanted, Layout)>,
}

/// Where a row lies, and how.
#[derive(Clone)]
struct Layout {
    range: Range<usize>,
    /// The words of an entry.
    stride: usize,
    shift: u32,
}

impl Packed {
    /// Adds a row. Returns `None` if one of its values is missing.
    pub(super) fn push(
        &mut self,
        wanted: Wanted,
        (prime, width): (u64, usize),
        entries: impl ExactSizeIterator<Item = (u32, Option<u64>)>,
    ) -> Option<()> {
        let (start, shift) = (self.words.len(), width.max(1).ilog2() + 1);
        let stride = (prime.ilog2() + 1 + shift).div_ceil(32) as usize;
        self.words.reserve(stride * entries.len());
        for (column, value) in entries {
            let entry = u128::from(value?) << shift | u128::from(column);
            match stride {
                1 => self.words.push(entry as u32),
                _ => (0..stride).for_each(|k| self.words.push((entry >> (32 * k)) as u32)),
            }
        }
        let range = start..self.words.len();
        self.rows.push((
            wanted,
            Layout {
                range,
                stride,
                shift,
            },
        ));
        Some(())
    }
}

impl Layout {
    fn unpack(&self, words: &[u32], places: &[u32], row: &mut Row) {
        let (words, shift, mask) = (
            &words[self.range.clone()],
            self.shift,
            (1 << self.shift) - 1,
        );
        if self.stride == 1 {
            (row.columns).extend(words.iter().map(|&entry| places[entry as usize & mask]));
            return (row.values).extend(words.iter().map(|entry| u64::from(entry >> shift)));
        }
        for words in words.chunks_exact(self.stride) {
            let entry = (words.iter().rev()).fold(0, |high, &word| high << 32 | u128::from(word));
            row.columns.push(places[entry as usize & mask]);
            row.values.push((entry >> shift) as u64);
        }
    }
}

/// What to build.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// The row at this position.
    Given(usize),
    /// The reducer of this column, if there is one.
    Reducer(u32),
}

/// Some rows over their own table.
pub(super) struct Built {
    /// The monomials of that table.
    columns: Terms<()>,
    words: Arc<[u32]>,
    rows: Vec<(Wanted, Layout)>,
}

impl Built {
    pub(super) fn new(table: Columns, Packed { words, rows }: Packed) -> Self {
        Self {
            columns: table.into_monomials(),
            words: words.into(),
            rows,
        }
    }
}

/// Builds rows, given the table that columns refer to. `None` if an entry is not in the prime field.
pub(super) type Build<'a> = &'a (dyn Fn(&[Wanted], &Columns) -> Result<Option<Built>, Stop> + Sync);

/// A stored row: the position of its table, its layout, and the words that hold it until it is taken.
type Stored = (usize, Layout, Mutex<Arc<[u32]>>);

/// The given rows, and the reducers that they need.
pub(super) struct Closure {
    /// The columns of the table, from the largest monomial down.
    pub(super) sorted: Vec<u32>,
    pub(super) triangle: Triangle,
    given: Vec<Stored>,
    /// For each table, the position in `sorted` of each of its columns.
    places: Vec<Vec<u32>>,
}

impl Closure {
    /// Adds the monomials to `columns`, which is empty.
    pub(super) fn new(
        prime: u64,
        count: usize,
        columns: &mut Columns,
        build: Build,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let (mut given, mut reducers, mut places) = (Vec::new(), Vec::new(), Vec::new());
        let mut wave = Vec::from_iter((0..count).map(Wanted::Given));
        while !wave.is_empty() {
            let (jobs, known) = (
                Vec::from_iter(wave.chunks(rows_in_a_job(wave.len()))),
                columns.len(),
            );
            for built in parallel::try_map(&jobs, control, |job| build(job, columns))? {
                let Some(built) = built else { return Ok(None) };
                for (wanted, layout) in built.rows {
                    let stored = (places.len(), layout, Mutex::new(Arc::clone(&built.words)));
                    match wanted {
                        Wanted::Given(_) => given.push(stored),
                        Wanted::Reducer(column) => reducers.push((column, stored)),
                    }
                }
                places.push(columns.locate(&built.columns));
            }
            // Neighbours in the order share much of their support.
            let mut new = Vec::from_iter(known as u32..columns.len() as u32);
            columns.sort(&mut new);
            wave = new.into_iter().map(Wanted::Reducer).collect();
        }
        let mut sorted = Vec::from_iter(0..columns.len() as u32);
        columns.sort(&mut sorted);
        sorted.reverse();
        let mut positions = vec![0; sorted.len()];
        (0..)
            .zip(&sorted)
            .for_each(|(k, &column)| positions[column as usize] = k);
        (places.iter_mut().flatten()).for_each(|column| *column = positions[*column as usize]);
        reducers.arrange_by_key(|(column, _)| positions[*column as usize]);

        let reducer = |k: usize, row: &mut Row| {
            let (column, stored) = &reducers[k];
            take(stored, &places, row);
            let lead = row
                .columns
                .iter()
                .position(|&c| c == positions[*column as usize]);
            let lead = lead.expect("a reducer has its leading term");
            row.columns.swap(0, lead);
            row.values.swap(0, lead);
        };
        let triangle = Triangle::new(
            Prime::new(prime),
            sorted.len(),
            (reducers.len(), &reducer),
            control,
        )?;
        Ok(Some(Self {
            sorted,
            triangle,
            given,
            places,
        }))
    }

    /// Appends a given row to an empty one, and lets go of it.
    pub(super) fn take_given(&self, k: usize, row: &mut Row) {
        take(&self.given[k], &self.places, row);
    }
}

fn take((table, layout, words): &Stored, places: &[Vec<u32>], row: &mut Row) {
    let words = std::mem::take(&mut *words.lock().expect("no panic"));
    layout.unpack(&words, &places[*table], row);
}
