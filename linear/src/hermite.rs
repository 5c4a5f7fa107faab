//! The Hermite form of a growing lattice.

use crate::Int;
use crate::vector::{add_multiple, negate};

/// An echelon basis of a lattice, with positive pivots.
///
/// Pivots lie in the first `width` entries. Further entries are carried along, and where a row ends
/// early they are zero. Once [`Hermite::reduce_rows`] has run, the first `width` entries of the rows
/// depend on the lattice alone.
#[derive(Clone, Debug)]
pub struct Hermite {
    width: usize,
    /// The column of each pivot with its row, by ascending column.
    rows: Vec<(usize, Vec<Int>)>,
    /// The steps of work since they were last taken.
    steps: usize,
}

impl Hermite {
    /// The zero lattice.
    pub fn new(width: usize) -> Self {
        Self {
            width,
            rows: Vec::new(),
            steps: 0,
        }
    }

    /// The basis.
    pub fn into_rows(self) -> Vec<Vec<Int>> {
        self.rows.into_iter().map(|(_, row)| row).collect()
    }

    /// The entries of each row after the first `width`.
    pub fn carried_mut(&mut self) -> impl Iterator<Item = &mut [Int]> {
        self.rows.iter_mut().map(|(_, row)| &mut row[self.width..])
    }

    /// The steps of work since the last call.
    pub fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    /// Whether the lattice holds `vector`.
    pub fn contains(&self, mut vector: Vec<Int>) -> bool {
        self.reduce(&mut vector);
        vector[..self.width].iter().all(Int::is_zero)
    }

    /// Makes `vector` the member of its class whose entries at the pivots are the least natural
    /// numbers.
    pub fn reduce(&self, vector: &mut [Int]) {
        for (k, row) in &self.rows {
            if !vector[*k].is_zero() {
                let factor = -vector[*k].div_floor(&row[*k]);
                add_multiple(&mut vector[*k..], &factor, &row[*k..]);
            }
        }
    }

    /// Adds `vector`, which is no shorter than any row, and restores the Hermite form.
    pub fn include(&mut self, vector: Vec<Int>) {
        self.eliminate(vector);
        self.reduce_rows();
    }

    /// Adds `vector`, which is no shorter than any row, by unimodular steps. Unless that raises the
    /// rank they leave a combination whose first `width` entries vanish, and this returns the rest
    /// of it.
    pub fn eliminate(&mut self, mut vector: Vec<Int>) -> Option<Vec<Int>> {
        let mut k = 0;
        loop {
            let Some(skipped) = vector[k..self.width].iter().position(|a| !a.is_zero()) else {
                return Some(vector.split_off(self.width));
            };
            k += skipped;
            self.steps += steps(&vector, &vector[k]) + 2;
            let row = match self.rows.binary_search_by_key(&k, |(pivot, _)| *pivot) {
                Ok(place) => &mut self.rows[place].1,
                Err(place) => {
                    if vector[k].is_negative() {
                        negate(&mut vector);
                    }
                    self.rows.insert(place, (k, vector));
                    return None;
                }
            };
            subtract_nearest(&mut vector, row, k);
            if !vector[k].is_zero() {
                self.steps += 4 * steps(&vector, &row[k]);
                row.resize(vector.len(), Int::ZERO);
                let (gcd, s, t) = row[k].extended_gcd(&vector[k]);
                let (u, v) = (row[k].div_floor(&gcd), vector[k].div_floor(&gcd));
                for (a, b) in row[k..].iter_mut().zip(&mut vector[k..]) {
                    (*a, *b) = (&s * &*a + &t * &*b, &u * &*b - &v * &*a);
                }
            }
        }
    }

    /// Brings the entries above each pivot `d` into `(-d/2, d/2]`, and the rows to one length. Without
    /// this, entries grow exponentially.
    pub fn reduce_rows(&mut self) {
        let length = self.rows.iter().map(|(_, row)| row.len()).max();
        for place in (0..self.rows.len()).rev() {
            let (upper, lower) = self.rows.split_at_mut(place + 1);
            let row = &mut upper[place].1;
            row.resize(length.unwrap_or(0), Int::ZERO);
            self.steps += row.len() / 8;
            for (k, below) in lower.iter() {
                if !row[*k].is_zero() {
                    self.steps += steps(row, &row[*k]);
                    subtract_nearest(row, below, *k);
                }
            }
        }
    }
}

fn subtract_nearest(vector: &mut [Int], row: &[Int], pivot: usize) {
    let factor = -vector[pivot].div_rem_nearest(&row[pivot]).0;
    add_multiple(&mut vector[pivot..], &factor, &row[pivot..]);
}

/// The steps of adding a multiple of a row.
fn steps(row: &[Int], factor: &Int) -> usize {
    row.len() / 4 * (1 + factor.bits() as usize / 16)
}
