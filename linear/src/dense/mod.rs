//! Dense linear algebra over QQ and ZZ, whose answers are long and whose input is short.
//!
//! One prime proposes which rows and columns matter. Systems are then solved digit by digit in the base of
//! that prime, and a solution is accepted only when its residual is exactly zero. All long arithmetic on
//! whole rows is sums of products of short digits, which vector instructions do well.

mod lattice;
mod lifting;
mod planes;
mod profile;
mod span;
mod strips;

pub use planes::{Planes, Spread};
pub use span::{Over, echelon_rows, left_kernel};

use crate::Int;

/// The rows of a matrix, all of one length.
type Matrix = [Vec<Int>];

/// The entries at these positions.
fn picked(row: &[Int], positions: &[usize]) -> Vec<Int> {
    positions.iter().map(|&k| row[k].clone()).collect()
}

/// Some columns of a matrix, as rows.
fn columns(rows: &Matrix, positions: &[usize]) -> Vec<Vec<Int>> {
    let column = |&k: &usize| rows.iter().map(|row| row[k].clone()).collect();
    positions.iter().map(column).collect()
}

/// A number below 2^12 in size that looks random, and is the same in every run.
fn scattered(a: usize, b: usize) -> i64 {
    let mix = |x: u64| (x ^ x >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(mix(mix(a as u64 + 1) ^ b as u64)) as i64 >> 51
}
