//! The public interface against brute force, theorems and the answers of 4ti2.

mod files;
mod hilbert;
mod markov;

use fastrand::Rng;
use sagbi_diophantine::{CancelToken, Control, Int, Matrix, Stop, System};
use std::ops::RangeInclusive;

type Rows = Vec<Vec<i64>>;

fn matrix(rows: &Rows) -> Matrix {
    Matrix::from_rows(rows[0].len(), rows.clone()).unwrap()
}

fn small(matrix: &Matrix) -> Rows {
    let row = |row: Vec<Int>| row.iter().map(|a| a.to_i64().unwrap()).collect();
    matrix.rows().map(row).collect()
}

fn cancelled() -> Control {
    let token = CancelToken::new();
    token.cancel();
    Control::new().cancel_with(&token)
}

fn sorted(mut rows: Rows) -> Rows {
    rows.sort();
    rows
}

fn random(rng: &mut Rng, rows: usize, columns: usize, entries: RangeInclusive<i64>) -> Rows {
    let row = |_| (0..columns).map(|_| rng.i64(entries.clone())).collect();
    (0..rows).map(row).collect()
}

fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn image(rows: &Rows, point: &[i64]) -> Vec<i64> {
    rows.iter().map(|row| dot(row, point)).collect()
}

/// All points of `N^n` with `weights · point <= bound`, in lexicographic order.
fn points(weights: &[i64], bound: i64) -> Rows {
    weights.iter().fold(vec![vec![]], |starts, weight| {
        let extend = |start: &Vec<i64>| {
            let most = (bound - dot(start, weights)) / weight;
            Vec::from_iter((0..=most).map(|e| [start, &[e][..]].concat()))
        };
        starts.iter().flat_map(extend).collect()
    })
}

fn with_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
    pool.unwrap().install(work)
}
