//! The degrees of the variables, and the combination of their rows that is positive on some generators.

use sagbi_control::Control;
use sagbi_control::unstable::Meter;
use sagbi_linear::unstable::{Grading, Tableau, make_primitive};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use crate::Error;

/// A grading by rows of integers of any signs, each with an entry for each variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IntegerGrading(Vec<Vec<i64>>);

/// The weight of a monomial, which ignores variables beyond the row. It fits, as total degrees have 32 bits and weights 31.
pub(super) fn weigh(row: &[i64], monomial: &[u32]) -> i64 {
    row.iter()
        .zip(monomial)
        .map(|(w, &e)| w * i64::from(e))
        .sum()
}

impl IntegerGrading {
    /// The grading with these rows.
    ///
    /// # Panics
    /// If there is no row, or the size of an entry is 2^31 or more.
    pub fn new(rows: impl IntoIterator<Item = impl IntoIterator<Item = i64>>) -> Self {
        let rows = Vec::from_iter(rows.into_iter().map(Vec::from_iter));
        assert!(!rows.is_empty(), "a grading needs a row");
        assert!(
            rows.iter().flatten().all(|w| w.unsigned_abs() >> 31 == 0),
            "a degree is too large"
        );
        Self(rows)
    }

    /// The rows.
    pub fn rows(&self) -> &[Vec<i64>] {
        &self.0
    }

    /// The degree of a monomial in each row.
    pub fn degree(&self, monomial: &[u32]) -> Vec<i64> {
        self.0.iter().map(|row| weigh(row, monomial)).collect()
    }

    /// That of a homogeneous polynomial. Zero has the degree of 1.
    pub fn degree_of<R: Ring>(&self, f: &Poly<R>) -> Option<Vec<i64>> {
        let mut degrees = f.terms().map(|(m, _)| self.degree(&m));
        let first = degrees.next().unwrap_or_else(|| self.degree(&[]));
        degrees.all(|degree| degree == first).then_some(first)
    }

    /// The sum of the rows with these factors, unless an entry is too large.
    pub fn combined(&self, factors: &[i64]) -> Option<Vec<i64>> {
        let entry = |x: usize| {
            let parts = self
                .0
                .iter()
                .zip(factors)
                .map(|(row, &c)| i128::from(row[x]) * i128::from(c));
            i64::try_from(parts.sum::<i128>())
                .ok()
                .filter(|w| w.unsigned_abs() >> 31 == 0)
        };
        (0..self.0[0].len()).map(entry).collect()
    }

    /// Small factors for the rows that make all these degrees positive.
    pub(super) fn heft(&self, degrees: &[Vec<i64>]) -> Result<Vec<i64>, Error> {
        let count = self.0.len();
        if (degrees.iter()).all(|degree| degree.iter().map(|&d| i128::from(d)).sum::<i128>() > 0) {
            return Ok(vec![1; count]);
        }
        // Each factor is the difference of two positive weights.
        let doubled = |degree: &Vec<i64>| {
            degree
                .iter()
                .copied()
                .chain(degree.iter().map(|d| -d))
                .collect()
        };
        let mut tableau =
            Tableau::after_units(2 * count, &Vec::from_iter(degrees.iter().map(doubled)));
        let is_free = vec![false; 2 * count + degrees.len()];
        let Grading::Found { values, .. } =
            tableau.grading(&is_free, &mut Meter::new(&Control::new()))?
        else {
            return Err(Error::InfiniteParts);
        };
        let mut heft = Vec::from_iter((0..count).map(|k| &values[k] - &values[count + k]));
        make_primitive(&mut heft);
        let small = |c: &sagbi_linear::Int| c.to_i64().filter(|c| c.unsigned_abs() >> 31 == 0);
        heft.iter()
            .map(small)
            .collect::<Option<_>>()
            .ok_or(Error::WeightTooLarge)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heft_exists_unless_some_degrees_cancel() {
        let plane = IntegerGrading::new([[1, 0], [0, 1]]);
        assert_eq!(plane.heft(&[vec![1, 0], vec![-1, 2]]), Ok(vec![1, 1]));
        assert_eq!(plane.heft(&[vec![1, -3], vec![1, 3]]), Ok(vec![1, 0]));
        assert_eq!(
            plane.heft(&[vec![1, -3], vec![-2, 6]]),
            Err(Error::InfiniteParts)
        );
        assert_eq!(
            IntegerGrading::new([[1]]).heft(&[vec![-2], vec![-3]]),
            Ok(vec![-1])
        );
    }
}
