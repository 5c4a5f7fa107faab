//! A small positive weight inside a cone.

use sagbi_control::Stop;
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_linear::Int;
use sagbi_linear::unstable::make_primitive;

use crate::tableau::{Direction, Tableau};

/// Positive integers `w` with `w * d > 0` for each direction. There must be such.
///
/// It is the first multiple of the rational solution of the least sum that can be rounded.
pub(crate) fn small_weight(
    dimension: usize,
    directions: &[Direction],
    meter: &mut Meter,
) -> Result<Vec<Int>, Stop> {
    // Few of many inequalities matter, so they are taken in as they are broken.
    let (mut taken, mut numerators, mut denominator) =
        (Vec::new(), vec![Int::ONE; dimension], Int::ONE);
    loop {
        meter.charge(directions.len() * (1 + dimension / 4))?;
        let values = directions.iter().map(|d| (value(&numerators, d), d));
        let mut broken = Vec::from_iter(values.filter(|(value, _)| *value < denominator));
        if broken.is_empty() {
            break;
        }
        broken.arrange();
        taken.extend(broken.iter().take(4 * dimension).map(|&(_, d)| d.clone()));
        (numerators, denominator) = least_sum(dimension, &taken, meter)?;
    }
    let mut multiple = Int::ONE;
    while multiple < denominator {
        meter.charge(directions.len() * (1 + dimension / 4))?;
        let round = |a: &Int| (a * &multiple).div_rem_nearest(&denominator).0;
        let rounded = Vec::from_iter(numerators.iter().map(round));
        if directions.iter().all(|d| value(&rounded, d).is_positive()) {
            numerators = rounded;
            break;
        }
        multiple += multiple.div_floor(&4.into()) + Int::ONE;
    }
    make_primitive(&mut numerators);
    Ok(numerators)
}

fn value(weight: &[Int], direction: &[i64]) -> Int {
    let mut sum = Int::ZERO;
    (weight.iter().zip(direction)).for_each(|(w, &d)| sum.add_product(w, &d.into()));
    sum
}

/// The numerators and the denominator of a `w >= 1` of the least sum with each `w * d >= 1`.
///
/// The dual problem seeks the longest way to write `(1, ..., 1)` in the directions and the unit vectors, and these
/// give a first way. The reduced cost of a column `d` is `w * d - 1`.
fn least_sum(
    dimension: usize,
    directions: &[Direction],
    meter: &mut Meter,
) -> Result<(Vec<Int>, Int), Stop> {
    let mut tableau = Tableau::new(dimension, directions);
    // After the columns come the right-hand side, and the factor of the row of costs.
    let (right, factor) = (
        dimension + directions.len(),
        dimension + directions.len() + 1,
    );
    (tableau.rows.iter_mut()).for_each(|row| row.extend([Int::ONE, Int::ZERO]));
    let cost = |d: &Direction| d.iter().map(|&a| Int::from(a)).sum::<Int>() - Int::ONE;
    let costs = (0..dimension)
        .map(|_| Int::ZERO)
        .chain(directions.iter().map(cost));
    tableau
        .rows
        .push(costs.chain([Int::ZERO, Int::ONE]).collect());
    let mut has_stalled = false;
    loop {
        let (rows, costs) = (&tableau.rows, &tableau.rows[dimension]);
        let mut gains = (0..right).filter(|&j| costs[j].is_negative());
        // Bland's rule after a step without progress rules out cycling.
        let entering = match has_stalled {
            true => gains.next(),
            false => gains.min_by_key(|&j| &costs[j]),
        };
        let Some(column) = entering else {
            let mut found = Vec::from_iter(costs[..dimension].iter().map(|c| c + &costs[factor]));
            found.push(costs[factor].clone());
            make_primitive(&mut found);
            let denominator = found.remove(dimension);
            return Ok((found, denominator));
        };
        let bounding = (0..dimension).filter(|&row| rows[row][column].is_positive());
        let leaving = bounding.min_by(|&a, &b| {
            let ratios =
                (&rows[a][right] * &rows[b][column]).cmp(&(&rows[b][right] * &rows[a][column]));
            ratios.then(tableau.basic[a].cmp(&tableau.basic[b]))
        });
        let leaving = leaving.expect("a weight exists, and bounds the dual problem");
        has_stalled = rows[leaving][right].is_zero();
        tableau.pivot(leaving, column, meter)?;
    }
}
