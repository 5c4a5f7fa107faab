//! Lattice reduction (Lenstra, Lenstra and Lovász) in integer arithmetic.

use crate::Error;
use crate::int::{Int, add_multiple, dot};
use crate::meter::Meter;

/// A basis of short vectors, with its Gram-Schmidt data cleared of denominators.
pub(crate) struct ReducedBasis {
    pub(crate) vectors: Vec<Vec<Int>>,
    /// At `i`, the Gram determinant of the first `i` vectors.
    determinants: Vec<Int>,
    /// For each vector, its Gram-Schmidt coefficient on each earlier vector `j`, times the
    /// determinant at `j + 1`.
    coefficients: Vec<Vec<Int>>,
}

impl ReducedBasis {
    /// `vectors` are linearly independent.
    pub(crate) fn new(vectors: Vec<Vec<Int>>, meter: &mut Meter) -> Result<Self, Error> {
        let mut basis = Self {
            vectors: Vec::new(),
            determinants: vec![Int::ONE],
            coefficients: Vec::new(),
        };
        for vector in vectors {
            let mut k = basis.vectors.len();
            basis.vectors.push(vector);
            let mut coefficients = basis.coordinates(&basis.vectors[k]);
            basis.determinants.extend(coefficients.pop());
            basis.coefficients.push(coefficients);
            while k < basis.vectors.len() {
                meter.charge(
                    k * (k + basis.vectors[k].len())
                        + 10 * basis.determinants[k].bits() as usize / 8,
                )?;
                let mut vector = std::mem::take(&mut basis.vectors[k]);
                let mut coefficients = std::mem::take(&mut basis.coefficients[k]);
                basis.shorten(&mut vector, &mut coefficients);
                (basis.vectors[k], basis.coefficients[k]) = (vector, coefficients);
                if k > 0 && basis.swap_if_shorter(k) {
                    k -= 1
                } else {
                    k += 1
                }
            }
        }
        Ok(basis)
    }

    /// A lattice vector near `target`, by Babai's nearest planes.
    pub(crate) fn near(&self, target: &[Int]) -> Vec<Int> {
        let mut error = target.to_vec();
        self.shorten(&mut error, &mut self.coordinates(target));
        target.iter().zip(&error).map(|(t, e)| t - e).collect()
    }

    /// The coefficients of `vector` on the basis. A vector that was just pushed, and has no
    /// coefficients yet, gets the new determinant as its coefficient on itself.
    fn coordinates(&self, vector: &[Int]) -> Vec<Int> {
        let d = &self.determinants;
        let mut found: Vec<Int> = Vec::new();
        for (j, other) in self.vectors.iter().enumerate() {
            let mut value = dot(vector, other);
            for (i, theirs) in self
                .coefficients
                .get(j)
                .unwrap_or(&found)
                .iter()
                .enumerate()
            {
                value = (&(&d[i + 1] * &value) - &(&found[i] * theirs)).div_floor(&d[i]);
            }
            found.push(value);
        }
        found
    }

    /// Subtracts basis vectors until every Gram-Schmidt coefficient is at most one half.
    fn shorten(&self, vector: &mut [Int], coefficients: &mut [Int]) {
        for j in (0..coefficients.len()).rev() {
            let factor = -&coefficients[j].div_round(&self.determinants[j + 1]);
            coefficients[j] += &(&factor * &self.determinants[j + 1]);
            add_multiple(coefficients, &factor, &self.coefficients[j]);
            add_multiple(vector, &factor, &self.vectors[j]);
        }
    }

    /// Swaps vector `k` with the one before it if that shrinks a determinant by a quarter.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        let (d, overlap) = (&self.determinants, self.coefficients[k][k - 1].clone());
        let swapped = (&(&d[k - 1] * &d[k + 1]) + &(&overlap * &overlap)).div_floor(&d[k]);
        if &swapped * &Int::Small(4) >= &d[k] * &Int::Small(3) {
            return false;
        }
        self.vectors.swap(k - 1, k);
        self.coefficients.swap(k - 1, k);
        self.coefficients[k - 1].pop();
        for row in &mut self.coefficients[k + 1..] {
            let old = row[k].clone();
            row[k] = (&(&d[k + 1] * &row[k - 1]) - &(&overlap * &old)).div_floor(&d[k]);
            row[k - 1] = (&(&swapped * &old) + &(&overlap * &row[k])).div_floor(&d[k + 1]);
        }
        self.coefficients[k].push(overlap);
        self.determinants[k] = swapped;
        true
    }
}
