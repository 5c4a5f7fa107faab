//! The inequalities that a cone of positive weights needs.

use sagbi_control::Stop;
use sagbi_control::unstable::Meter;
use sagbi_linear::Int;
use sagbi_linear::unstable::Tableau;

use crate::weight::Direction;

/// Those of `directions` that are no sum of non-negative multiples of the others and the unit vectors. They are the
/// normals of the facets of the cone of all positive `w` with each `w * d > 0`, which must not be empty.
///
/// No two directions may be proportional, and each must have a negative entry.
pub(crate) fn walls(
    dimension: usize,
    directions: Vec<Direction>,
    meter: &mut Meter,
) -> Result<Vec<Direction>, Stop> {
    let mut cone = Cone {
        tableau: Tableau::after_units(dimension, &directions),
        columns: (0..dimension + directions.len()).collect(),
    };
    meter.charge(dimension * directions.len() / 2)?;
    let mut is_wall = vec![false; directions.len()];
    for (k, is_wall) in is_wall.iter_mut().enumerate().rev() {
        if cone.columns.binary_search(&(dimension + k)).is_ok() {
            *is_wall = cone.is_extreme(dimension + k, meter)?;
        }
    }
    let marked = directions.into_iter().zip(is_wall);
    Ok(marked
        .filter_map(|(d, is_wall)| is_wall.then_some(d))
        .collect())
}

/// The cone of the unit vectors and the directions. One tableau serves the tests of all directions, and each test starts
/// from the basis at which the last one ended.
struct Cone {
    tableau: Tableau,
    /// The columns that are not known to be redundant, ascending. The others are set to zero in the tableau.
    columns: Vec<usize>,
}

impl Cone {
    /// Whether the column `target` is no non-negative combination of the others. This is the dual simplex method with
    /// `target` as the right-hand side, and Bland's rule keeps it from cycling.
    fn is_extreme(&mut self, target: usize, meter: &mut Meter) -> Result<bool, Stop> {
        if let Some(row) = self.tableau.basic.iter().position(|&j| j == target) {
            let Some(other) = self.other(row, target, |a| !a.is_zero()) else {
                return Ok(true);
            };
            self.tableau.pivot(row, other, meter)?;
        }
        loop {
            self.drop_redundant(meter)?;
            let Tableau { rows, basic, .. } = &self.tableau;
            let mut step: Option<(usize, usize)> = None;
            for row in (0..rows.len()).filter(|&row| rows[row][target].is_negative()) {
                // A row that is negative at the target alone separates it from the others.
                let Some(other) = self.other(row, target, Int::is_negative) else {
                    return Ok(true);
                };
                if step.is_none_or(|(best, _)| basic[row] < basic[best]) {
                    step = Some((row, other));
                }
            }
            let Some((row, other)) = step else {
                return Ok(false);
            };
            self.tableau.pivot(row, other, meter)?;
        }
    }

    /// The first column but `target` whose entry in a row passes a test.
    fn other(&self, row: usize, target: usize, test: impl Fn(&Int) -> bool) -> Option<usize> {
        let entries = &self.tableau.rows[row];
        (self.columns.iter().copied()).find(|&j| j != target && test(&entries[j]))
    }

    /// Drops the columns that are non-negative combinations of the basic ones.
    fn drop_redundant(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let Tableau { rows, basic, .. } = &mut self.tableau;
        self.columns.retain(|&j| {
            let stays = rows.iter().any(|row| row[j].is_negative()) || basic.contains(&j);
            if !stays {
                rows.iter_mut().for_each(|row| row[j] = Int::ZERO);
            }
            stays
        });
        meter.charge(self.columns.len() * (1 + rows.len() / 16))
    }
}
