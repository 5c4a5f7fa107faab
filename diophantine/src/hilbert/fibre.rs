//! Finite sets of solutions, by walking from one of them along the moves of a Markov basis.

use crate::Stop;
use crate::int::Int;
use crate::markov::moves_for_last;
use crate::matrix::Sparse;
use rustc_hash::FxHashSet;
use sagbi_control::unstable::{Arrange, Meter};

/// All solutions, where the last column is the right-hand side. `grading` is positive.
pub(super) fn fibre(
    columns: &[&[Int]],
    grading: Vec<Int>,
    meter: &mut Meter,
) -> Result<Vec<Vec<Int>>, Stop> {
    let last = columns.len() - 1;
    let forward = moves_for_last(columns, grading, true, meter)?;
    let backward = forward
        .iter()
        .map(|vector| vector.iter().map(|(j, a)| (*j, -a)).collect());
    let mut moves: Vec<Sparse> = backward.collect();
    moves.extend(forward);
    // Only a negative entry can make a move inapplicable, so those are tested first.
    moves
        .iter_mut()
        .for_each(|vector| vector.arrange_by(|a, b| a.1.cmp(&b.1)));

    let mut start = vec![Int::ZERO; last + 1];
    start[last] = Int::ONE;
    let mut seen = FxHashSet::from_iter([start.clone()]);
    let mut open = vec![start];
    let mut next = Vec::new();
    while let Some(point) = open.pop() {
        meter.charge(10 + moves.len() / 2)?;
        for vector in moves
            .iter()
            .filter(|vector| vector.iter().all(|(j, a)| !(&point[*j] + a).is_negative()))
        {
            meter.charge(5 + last / 2)?;
            next.clone_from(&point);
            vector.iter().for_each(|(j, a)| next[*j] += a);
            if !seen.contains(&next) {
                seen.insert(next.clone());
                open.push(next.clone());
            }
        }
    }
    Ok(seen
        .into_iter()
        .filter(|point| point[last].is_zero())
        .collect())
}
