//! The tableau of the simplex method, in integers.

use sagbi_control::Stop;
use sagbi_control::unstable::{Meter, keep_watch};
use sagbi_linear::Int;
use sagbi_linear::unstable::{make_primitive, negate};

/// A difference of two points.
pub(crate) type Direction = Vec<i64>;

/// Columns, written in a basis of some of them. Each row is known up to a positive factor.
pub(crate) struct Tableau {
    pub(crate) rows: Vec<Vec<Int>>,
    /// For each row, the column that is positive there and zero in all others.
    pub(crate) basic: Vec<usize>,
}

impl Tableau {
    /// The unit vectors, which are the basis, and then `directions`.
    pub(crate) fn new(dimension: usize, directions: &[Direction]) -> Self {
        let row = |x: usize| {
            keep_watch(8 * (dimension + directions.len()));
            let units = (0..dimension).map(|y| i64::from(x == y));
            Vec::from_iter(units.chain(directions.iter().map(|d| d[x])).map(Int::from))
        };
        Self {
            rows: (0..dimension).map(row).collect(),
            basic: (0..dimension).collect(),
        }
    }

    /// Makes a column basic in a row where it is not zero.
    pub(crate) fn pivot(
        &mut self,
        at: usize,
        column: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut source = std::mem::take(&mut self.rows[at]);
        if source[column].is_negative() {
            negate(&mut source);
        }
        make_primitive(&mut source);
        let support = Vec::from_iter((0..source.len()).filter(|&j| !source[j].is_zero()));
        let (pivot, mut steps) = (&source[column], source.len() / 2);
        for row in &mut self.rows {
            let Some(factor) = row.get(column).filter(|a| !a.is_zero()).cloned() else {
                continue;
            };
            if !pivot.is_one() {
                row.iter_mut().for_each(|a| *a *= pivot);
            }
            (support.iter()).for_each(|&j| row[j].subtract_product(&factor, &source[j]));
            if !pivot.is_one() {
                make_primitive(row);
                steps += row.len() * (1 + pivot.bits() as usize / 8);
            }
            steps += support.len() / 4;
        }
        (self.rows[at], self.basic[at]) = (source, column);
        meter.charge(1 + steps)
    }
}
