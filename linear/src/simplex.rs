//! The simplex method, in integers.

use std::ops::Range;

use sagbi_control::Stop;
use sagbi_control::unstable::{Meter, keep_watch};

use crate::Int;
use crate::vector::{make_primitive, negate};

/// Vectors, as the columns of a matrix that writes them in a basis chosen among them.
///
/// Each row matters only up to a positive factor, so no fractions occur. A stop may leave a step half done, after
/// which the tableau must be dropped.
#[derive(Clone, Debug)]
pub struct Tableau {
    /// Each has an entry for each column, and then one for the right-hand side.
    pub rows: Vec<Vec<Int>>,
    /// For each row, the column that is positive there and zero in all other rows.
    pub basic: Vec<usize>,
    columns: usize,
}

/// What [`Tableau::grading`] finds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Grading {
    /// The values of a linear form on the columns. They are 0 on the free columns, and at least `unit` on the others.
    Found {
        /// One for each column.
        values: Vec<Int>,
        /// A positive number, which stands for 1.
        unit: Int,
    },
    /// There is no such form: this column is not free, and none of its entries is positive where the basic column is not
    /// free. Its relation with the basic columns is therefore non-negative outside the free ones.
    Blocked(usize),
}

impl Tableau {
    /// The tableau of so many vectors that have no coordinates yet.
    pub fn new(columns: usize) -> Self {
        Self {
            rows: Vec::new(),
            basic: Vec::new(),
            columns,
        }
    }

    /// The tableau of the unit vectors, which are the basis, and then of `vectors`.
    pub fn after_units(dimension: usize, vectors: &[Vec<i64>]) -> Self {
        let columns = dimension + vectors.len();
        let row = |x: usize| {
            keep_watch(8 * columns);
            let units = (0..dimension).map(|y| i64::from(x == y));
            let entries = units.chain(vectors.iter().map(|v| v[x])).chain([0]);
            entries.map(Int::from).collect()
        };
        Self {
            rows: (0..dimension).map(row).collect(),
            basic: (0..dimension).collect(),
            columns,
        }
    }

    /// Gives the vectors one more coordinate. It becomes a row unless it depends on the earlier ones.
    pub fn include(
        &mut self,
        row: impl Iterator<Item = Int>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut row = Vec::from_iter(row.chain([Int::ZERO]));
        debug_assert_eq!(row.len(), self.columns + 1);
        meter.charge(self.columns + self.rows.len())?;
        self.clear_basic(0..self.rows.len(), &mut row, meter)?;
        let support = (0..self.columns).filter(|&j| !row[j].is_zero());
        let Some(column) = support.min_by_key(|&j| row[j].bits()) else {
            return Ok(());
        };
        self.rows.push(row);
        self.basic.push(column);
        self.pivot(self.rows.len() - 1, column, meter)
    }

    /// Makes a column basic in a row where it is not zero.
    pub fn pivot(&mut self, row: usize, column: usize, meter: &mut Meter) -> Result<(), Stop> {
        debug_assert!(!self.rows[row][column].is_zero());
        let (before, rest) = self.rows.split_at_mut(row);
        let (source, after) = rest.split_first_mut().expect("the row exists");
        if source[column].is_negative() {
            negate(source);
        }
        make_primitive(source);
        self.basic[row] = column;
        let support = Vec::from_iter((0..source.len()).filter(|&j| !source[j].is_zero()));
        meter.charge(1 + source.len() / 2)?;
        (before.iter_mut().chain(after)).try_for_each(|other| {
            meter.charge(clear(other, source, column, support.iter().copied()))
        })
    }

    /// Seeks a linear form that is zero on the free columns and at least 1 on the others, and whose sum over the
    /// present basic columns is least.
    ///
    /// That is the dual of the problem that the simplex method solves here: to write the sum of the basic columns as a
    /// combination of all columns, with coefficients that are non-negative where the column is not free, and whose sum there
    /// is largest. The basic columns themselves are a first solution. The free columns must lie in the span of the free
    /// basic ones.
    pub fn grading(&mut self, is_free: &[bool], meter: &mut Meter) -> Result<Grading, Stop> {
        let n = self.columns;
        for (row, &basic) in self.rows.iter_mut().zip(&self.basic) {
            row[n] = row[basic].clone();
        }
        // The reduced costs are followed by the objective's value, and by the factor that all were scaled with.
        let costs = is_free.iter().map(|&free| Int::from(i64::from(free) - 1));
        let mut costs = Vec::from_iter(costs.chain([Int::ZERO, Int::ONE]));
        self.clear_basic(0..self.rows.len(), &mut costs, meter)?;
        let mut has_stalled = false;
        loop {
            meter.charge(n / 4 + self.rows.len())?;
            // Bland's rule after a step without progress rules out cycling.
            let mut gains = (0..n).filter(|&j| costs[j].is_negative());
            let entering = match has_stalled {
                true => gains.next(),
                false => gains.min_by_key(|&j| &costs[j]),
            };
            let Some(column) = entering else { break };
            let (rows, basic) = (&self.rows, &self.basic);
            let bounds = |&i: &usize| !is_free[basic[i]] && rows[i][column].is_positive();
            let leaving = (0..rows.len()).filter(bounds).min_by(|&a, &b| {
                let (left, right) = (
                    &rows[a][n] * &rows[b][column],
                    &rows[b][n] * &rows[a][column],
                );
                left.cmp(&right).then(basic[a].cmp(&basic[b]))
            });
            let Some(row) = leaving else {
                return Ok(Grading::Blocked(column));
            };
            has_stalled = rows[row][n].is_zero();
            self.pivot(row, column, meter)?;
            self.clear_basic(row..row + 1, &mut costs, meter)?;
        }
        let unit = costs.swap_remove(n + 1);
        let value = |(cost, &free): (&Int, &bool)| if free { Int::ZERO } else { cost + &unit };
        let values = costs.iter().zip(is_free).map(value).collect();
        Ok(Grading::Found { values, unit })
    }

    /// Makes `target` zero in the basic columns of these rows.
    fn clear_basic(
        &self,
        rows: Range<usize>,
        target: &mut [Int],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let support = 0..self.columns + 1;
        (rows.map(|i| clear(target, &self.rows[i], self.basic[i], support.clone())))
            .try_for_each(|steps| meter.charge(steps))
    }
}

/// Makes `target` zero in a column where `source` is positive, by scaling it with a positive factor and subtracting a
/// multiple of `source`, which is zero outside `support`. Returns the steps that this took.
fn clear(
    target: &mut [Int],
    source: &[Int],
    column: usize,
    support: impl ExactSizeIterator<Item = usize>,
) -> usize {
    if target[column].is_zero() {
        return 0;
    }
    let (pivot, factor) = (&source[column], target[column].clone());
    let mut steps = 1 + support.len() / 4;
    keep_watch(support.len());
    if !pivot.is_one() {
        target.iter_mut().for_each(|a| *a *= pivot);
    }
    support.for_each(|j| target[j].subtract_product(&factor, &source[j]));
    if !pivot.is_one() {
        make_primitive(target);
        steps += target.len() * (1 + pivot.bits() as usize / 8);
    }
    steps
}

#[cfg(test)]
mod tests {
    use sagbi_control::Control;

    use super::*;

    /// Each answer carries its own proof: a form with the promised values, or a non-negative relation, which rules one out.
    #[test]
    fn a_grading_or_a_positive_relation_is_found() {
        let (mut rng, control) = (fastrand::Rng::with_seed(1), Control::new());
        let (meter, mut found, mut blocked) = (&mut Meter::new(&control), 0, 0);
        for _ in 0..500 {
            let (dimension, count) = (rng.usize(1..=4), rng.usize(1..=5));
            let vector = |_| Vec::from_iter((0..dimension).map(|_| rng.i64(-3..=3)));
            let vectors = Vec::from_iter((0..count).map(vector));
            let original = Tableau::after_units(dimension, &vectors).rows;
            let mut tableau = Tableau::new(dimension + count);
            for row in original.iter().chain(&original) {
                tableau
                    .include(row[..dimension + count].iter().cloned(), meter)
                    .unwrap();
            }
            assert_eq!(tableau.rows.len(), dimension);
            match tableau
                .grading(&vec![false; dimension + count], meter)
                .unwrap()
            {
                Grading::Found { values, unit } => {
                    assert!(unit.is_positive() && values.iter().all(|value| *value >= unit));
                    for (j, value) in values.iter().enumerate() {
                        let terms = original.iter().zip(&values).map(|(row, w)| &row[j] * w);
                        assert_eq!(&terms.sum::<Int>(), value);
                    }
                    found += 1;
                }
                Grading::Blocked(column) => {
                    let rows = || tableau.rows.iter().zip(&tableau.basic);
                    assert!(rows().all(|(row, _)| !row[column].is_positive()));
                    let scale: Int = rows().map(|(row, &j)| row[j].clone()).product();
                    for given in &original {
                        let term = |(row, &j): (&Vec<Int>, &usize)| {
                            &row[column] * &scale.div_floor(&row[j]) * &given[j]
                        };
                        assert_eq!(rows().map(term).sum::<Int>(), &scale * &given[column]);
                    }
                    blocked += 1;
                }
            }
        }
        assert!(found > 50 && blocked > 50);
    }

    /// With `w >= 1`, `w1 - w2 >= 1` and `3 w2 - 2 w1 >= 1`, the least sum is at the corner `(4, 3)`.
    #[test]
    fn the_grading_has_the_least_sum() {
        let mut tableau = Tableau::after_units(2, &[vec![1, -1], vec![-2, 3]]);
        let grading = tableau.grading(&[false; 4], &mut Meter::new(&Control::new()));
        let values = [4, 3, 1, 1].map(Int::from).to_vec();
        assert_eq!(
            grading,
            Ok(Grading::Found {
                values,
                unit: Int::ONE
            })
        );
    }
}
