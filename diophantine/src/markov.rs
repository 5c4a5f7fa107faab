//! Markov bases by saturating one variable at a time.

use crate::{Error, Matrix, Options};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

type Vector = Vec<BigInt>;

/// A Markov basis of `matrix`, one move in each row.
pub fn markov_basis(matrix: &Matrix, options: &Options) -> Result<Matrix, Error> {
    let n = matrix.column_count();
    let (mut moves, pivots) = kernel(matrix);
    let mut weights = vec![BigInt::zero(); n];
    for row in matrix.rows().filter(|r| !r.iter().any(Signed::is_negative)) {
        weights.iter_mut().zip(row).for_each(|(w, a)| *w += a);
    }
    if weights.iter().any(Zero::is_zero) {
        weights = vec![BigInt::from(1); n + 1];
        for u in &mut moves {
            u.push(-u.iter().sum::<BigInt>());
        }
    }
    let mut steps = 0;
    for last in (0..weights.len()).filter(|j| !pivots.contains(j)) {
        moves = complete(moves, &weights, last, options, &mut steps)?.0;
    }
    if options.minimal {
        moves = complete(moves, &weights, 0, options, &mut steps)?.1;
    }
    for t in &options.truncations {
        Error::check_length(|| "a truncation".into(), n, t.weights.len())?;
        let weights: Vector = t.weights.iter().map(|&w| w.into()).collect();
        moves.retain(|u| degree(u, &weights) <= t.bound.into());
    }
    Matrix::from_rows(n, moves.into_iter().map(|u| u.into_iter().take(n)))
}

fn degree(u: &[BigInt], weights: &[BigInt]) -> BigInt {
    let terms = u.iter().zip(weights).filter(|(a, _)| a.is_positive());
    terms.map(|(a, w)| a * w).sum()
}

fn subtract(u: &mut [BigInt], factor: &BigInt, v: &[BigInt]) {
    for (a, b) in u.iter_mut().zip(v).filter(|(_, b)| !b.is_zero()) {
        *a -= factor * b;
    }
}

/// A basis of the kernel in Hermite form, nowhere positive above a pivot, and the pivot columns.
fn kernel(matrix: &Matrix) -> (Vec<Vector>, Vec<usize>) {
    let (m, n) = (matrix.row_count(), matrix.column_count());
    let mut rows: Vec<Vector> = (0..n)
        .map(|j| {
            let unit = (0..n).map(|k| BigInt::from(u8::from(k + j + 1 == n)));
            matrix.rows().map(|r| r[j].clone()).chain(unit).collect()
        })
        .collect();
    let mut pivots = Vec::new();
    for c in 0..m + n {
        let top = pivots.len();
        while let Some(p) = (top..n)
            .filter(|&i| !rows[i][c].is_zero())
            .min_by_key(|&i| rows[i][c].abs())
        {
            rows.swap(top, p);
            if rows[top][c].is_negative() {
                rows[top].iter_mut().for_each(|a| *a = -&*a);
            }
            let pivot = rows[top].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i != top) {
                let factor = row[c].div_ceil(&pivot[c]);
                subtract(row, &factor, &pivot);
            }
            if rows[top + 1..].iter().all(|row| row[c].is_zero()) {
                pivots.push(c);
                break;
            }
        }
    }
    let rank = pivots.iter().filter(|&&c| c < m).count();
    let basis = rows[rank..].iter();
    (
        basis
            .map(|r| r[m..].iter().rev().cloned().collect())
            .collect(),
        pivots[rank..].iter().map(|c| m + n - 1 - c).collect(),
    )
}

/// A reverse lexicographic Gröbner basis with `last` smallest, and the generators that it needed.
fn complete(
    generators: Vec<Vector>,
    weights: &[BigInt],
    last: usize,
    options: &Options,
    steps: &mut u64,
) -> Result<(Vec<Vector>, Vec<Vector>), Error> {
    let mask = |u: &[BigInt]| {
        let support = u.iter().enumerate().filter(|(_, a)| a.is_positive());
        support.fold(0u128, |m, (j, _)| m | 1 << (j % 128))
    };
    let mut queue = BTreeSet::new();
    for (i, u) in generators.iter().enumerate() {
        queue.insert((degree(u, weights), usize::MAX, i));
    }
    let (mut basis, mut needed) = (Vec::<Vector>::new(), Vec::new());
    let mut masks = Vec::<u128>::new();
    while let Some((_, i, j)) = queue.pop_first() {
        *steps += 500;
        if *steps > options.budget {
            return Err(Error::OverBudget);
        }
        if options.stop.is_some_and(|stop| stop()) {
            return Err(Error::Stopped);
        }
        let mut u: Vector = match basis.get(i) {
            Some(v) => v.iter().zip(&basis[j]).map(|(a, b)| a - b).collect(),
            None => generators[j].clone(),
        };
        while let Some(a) = u[last..=last]
            .iter()
            .chain(u.iter().rev())
            .find(|a| !a.is_zero())
        {
            if a.is_positive() {
                u.iter_mut().for_each(|a| *a = -&*a);
            }
            let lead = mask(&u);
            let divides = |v: &Vector| v.iter().zip(&u).all(|(b, a)| !b.is_positive() || b <= a);
            if let Some(k) = (0..basis.len()).find(|&k| masks[k] & !lead == 0 && divides(&basis[k]))
            {
                subtract(&mut u, &1.into(), &basis[k]);
                continue;
            }
            for k in (0..basis.len()).filter(|&k| masks[k] & lead != 0) {
                let lcm: Vector = u
                    .iter()
                    .zip(&basis[k])
                    .map(|(a, b)| a.max(b).clone())
                    .collect();
                queue.insert((degree(&lcm, weights), basis.len(), k));
            }
            if i == usize::MAX {
                needed.push(u.clone());
            }
            masks.push(lead);
            basis.push(u);
            break;
        }
    }
    Ok((basis, needed))
}

#[test]
fn the_twisted_cubic_has_three_moves() {
    let cubic = Matrix::from_rows(4, [[3, 2, 1, 0], [0, 1, 2, 3]]).unwrap();
    assert_eq!(
        markov_basis(&cubic, &Options::new()).unwrap().row_count(),
        3
    );
}
