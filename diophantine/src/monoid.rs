//! Membership in the monoid of the columns.

use crate::cone::Cone;
use crate::int::{Int, add_multiple, make_natural, negate};
use crate::kernel::Kernel;
use crate::markov::moves_for_last;
use crate::metered::metered;
use crate::{Control, Stop, System};
use rustc_hash::FxHashSet;
use sagbi_control::unstable::Meter;

/// The steps that a plain search gets, before a method whose time does not grow with the target.
const SEARCH_STEPS: usize = 200_000;

/// Whether the right-hand side `b` is a sum of columns of `A`: some `x >= 0` with `A x = b`, or `None`.
pub fn monoid_member(system: &System, control: &Control) -> Result<Option<Vec<Int>>, Stop> {
    let (columns, target) = (system.matrix().columns(), system.rhs());
    metered(control, |meter| match search(&columns, target, meter)? {
        Search::Found(witness) => Ok(Some(witness)),
        Search::Exhausted => Ok(None),
        Search::GaveUp => by_moves(&columns, target, meter),
    })
}

enum Search {
    Found(Vec<Int>),
    Exhausted,
    GaveUp,
}

/// Depth-first search, if no column has a negative entry. Each step subtracts a column that is positive at the first
/// non-zero entry of what is left of the target, as one summand must be.
fn search(columns: &[Vec<Int>], target: &[Int], meter: &mut Meter) -> Result<Search, Stop> {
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

/// Takes the target as one more column. It is in the monoid exactly if a Markov basis then has a move that trades one copy
/// of it for other columns.
fn by_moves(
    columns: &[Vec<Int>],
    target: &[Int],
    meter: &mut Meter,
) -> Result<Option<Vec<Int>>, Stop> {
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
        let mut moves = moves_for_last(&extended, wider.grading, false, meter)?.into_iter();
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
