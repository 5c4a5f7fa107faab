//! Membership in the monoid of the columns.

use crate::cone::Cone;
use crate::int::{Int, add_multiple, make_natural, negate};
use crate::kernel::Kernel;
use crate::markov::{Limit, moves};
use crate::matrix::Sparse;
use crate::{Error, Matrix, Options};
use num_bigint::BigInt;
use rustc_hash::FxHashSet;
use sagbi_control::unstable::Meter;

/// The steps that a plain search gets, before a method whose time does not grow with the target.
const SEARCH_STEPS: usize = 200_000;

/// Whether `target` is a sum of columns: some `x >= 0` with `A x = target`, or `None`.
///
/// # Errors
/// [`Error::Length`] unless `target` has an entry for each row; [`Error::Stopped`] and
/// [`Error::OverBudget`], as `options` ask.
pub fn monoid_member(
    matrix: &Matrix,
    target: impl IntoIterator<Item = impl Into<BigInt>>,
    options: &Options,
) -> Result<Option<Vec<BigInt>>, Error> {
    let (columns, target) = (matrix.columns(), matrix.column_from(target)?);
    let witness = options.run(|meter| match search(&columns, &target, meter)? {
        Search::Found(witness) => Ok(Some(witness)),
        Search::Exhausted => Ok(None),
        Search::GaveUp => by_moves(&columns, &target, meter),
    })?;
    Ok(witness.map(|witness| witness.iter().map(|a| a.clone().into()).collect()))
}

enum Search {
    Found(Vec<Int>),
    Exhausted,
    GaveUp,
}

/// Depth-first search, for non-negative columns. Some column must cover the first entry left.
fn search(columns: &[Vec<Int>], target: &[Int], meter: &mut Meter) -> Result<Search, Error> {
    if columns.iter().flatten().any(Int::is_negative) {
        return Ok(Search::GaveUp);
    }
    let (mut rest, mut taken, mut next) = (target.to_vec(), Vec::new(), 0);
    let mut seen = FxHashSet::default();
    let cost = 10 + columns.len() / 2 + target.len();
    for _ in 0..SEARCH_STEPS / cost {
        meter.charge(cost)?;
        let Some(row) = rest.iter().position(|a| !a.is_zero()) else {
            let mut witness = vec![Int::ZERO; columns.len()];
            taken
                .into_iter()
                .for_each(|j: usize| witness[j] += &Int::ONE);
            return Ok(Search::Found(witness));
        };
        let fits = |&j: &usize| {
            !columns[j][row].is_zero() && columns[j].iter().zip(&rest).all(|(a, b)| a <= b)
        };
        if let Some(j) = (next..columns.len()).find(fits) {
            add_multiple(&mut rest, &Int::from(-1), &columns[j]);
            taken.push(j);
            next = if seen.insert(rest.clone()) {
                0
            } else {
                columns.len()
            };
        } else if let Some(j) = taken.pop() {
            add_multiple(&mut rest, &Int::ONE, &columns[j]);
            next = j + 1;
        } else {
            return Ok(Search::Exhausted);
        }
    }
    Ok(Search::GaveUp)
}

/// With the target as one more column, it is in the monoid just if a move trades it for others.
fn by_moves(
    columns: &[Vec<Int>],
    target: &[Int],
    meter: &mut Meter,
) -> Result<Option<Vec<Int>>, Error> {
    let n = columns.len();
    let extended: Vec<&[Int]> = columns.iter().map(Vec::as_slice).chain([target]).collect();
    let (cone, wider) = (
        Cone::new(&extended[..n], meter)?,
        Cone::new(&extended, meter)?,
    );
    let mut relation = vec![Int::ZERO; n + 1];
    if wider.on_face[n] {
        // The negative of the target is in the cone, so only units can sum to the target.
        let units: Vec<usize> = (0..n).filter(|&j| cone.on_face[j]).chain([n]).collect();
        let kernel = Kernel::new(units.iter().map(|&j| extended[j]), meter)?;
        units
            .iter()
            .zip(kernel.vector(units.len() - 1))
            .for_each(|(&j, a)| relation[j] = a);
    } else {
        let rows =
            (0..target.len()).map(|i| extended.iter().map(|column| column[i].clone()).collect());
        let gradings = rows.filter(|row: &Vec<Int>| !row.iter().any(Int::is_negative));
        let limit = |weights: Vec<Int>| Limit {
            bound: weights[n].clone(),
            weights,
        };
        let limits: Vec<Limit> = gradings.chain([wider.grading]).map(limit).collect();
        let mut moves = moves(&extended, &limits, false, meter)?.into_iter();
        let trade = moves.find(|vector| vector.iter().any(|(j, _)| *j == n));
        trade
            .into_iter()
            .flatten()
            .for_each(|(j, a)| relation[j] = a);
    }
    match relation.pop().and_then(|last| last.to_i64()) {
        Some(1) => negate(&mut relation),
        Some(-1) => {}
        _ => return Ok(None),
    }
    // Only entries of units can be negative.
    make_natural(&mut relation, &cone.positive_vector());
    Ok(Some(relation))
}

/// Moves that connect the fibre of the last column, on which `grading` is positive.
pub(crate) fn moves_up_to(
    columns: &[&[Int]],
    grading: Vec<Int>,
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Error> {
    let rows =
        (0..columns[0].len()).map(|i| columns.iter().map(|column| column[i].clone()).collect());
    let gradings = rows.filter(|row: &Vec<Int>| !row.iter().any(Int::is_negative));
    let limit = |weights: Vec<Int>| Limit {
        bound: weights[columns.len() - 1].clone(),
        weights,
    };
    let limits: Vec<Limit> = gradings.chain([grading]).map(limit).collect();
    moves(columns, &limits, true, meter)
}
