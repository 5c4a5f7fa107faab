//! A small positive weight inside a cone.

use sagbi_control::Stop;
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_linear::Int;
use sagbi_linear::unstable::{Grading, Tableau, make_primitive};

/// A difference of two points.
pub(crate) type Direction = Vec<i64>;

/// Positive integers `w` with `w * d > 0` for each direction. The caller must know that they exist.
///
/// The simplex method gives the rational solution of the least sum. Ever larger multiples of it are rounded to integers,
/// until the result still satisfies all inequalities.
pub(crate) fn small_weight(
    dimension: usize,
    directions: &[Direction],
    meter: &mut Meter,
) -> Result<Vec<Int>, Stop> {
    // Few of the many inequalities matter, so the simplex method gets only those that an earlier solution violated.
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
fn least_sum(
    dimension: usize,
    directions: &[Direction],
    meter: &mut Meter,
) -> Result<(Vec<Int>, Int), Stop> {
    let mut tableau = Tableau::after_units(dimension, directions);
    let is_free = vec![false; dimension + directions.len()];
    let Grading::Found { mut values, unit } = tableau.grading(&is_free, meter)? else {
        unreachable!("a term order has a positive weight on any finite set of its directions");
    };
    values.truncate(dimension);
    values.push(unit);
    make_primitive(&mut values);
    let denominator = values.remove(dimension);
    Ok((values, denominator))
}
