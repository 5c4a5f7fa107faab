//! Lattice reduction (Lenstra, Lenstra and Lovász) in integer arithmetic.

use sagbi_control::Stop;
use sagbi_control::unstable::Meter;

use crate::Int;
use crate::vector::{add_multiple, dot};

/// The leading bits of long entries that are reduced in their place.
const HEAD_BITS: u64 = 96;

/// A basis of short vectors, with its Gram-Schmidt data cleared of denominators.
pub struct ReducedBasis {
    /// The basis.
    pub rows: Vec<Vec<Int>>,
    /// Lengths are measured on so many leading entries; the others are carried along.
    width: usize,
    /// The Gram determinants of the first 0, 1, 2, ... rows.
    minors: Vec<Int>,
    /// Entry `j` of row `k` is its Gram-Schmidt coefficient times `minors[j + 1]`.
    projections: Vec<Vec<Int>>,
}

impl ReducedBasis {
    /// Reduces rows whose first `width` entries are independent.
    pub fn new(rows: Vec<Vec<Int>>, width: usize, meter: &mut Meter) -> Result<Self, Stop> {
        Self::step_by_step(shortened_by_heads(rows, width, meter)?, width, meter)
    }

    fn step_by_step(rows: Vec<Vec<Int>>, width: usize, meter: &mut Meter) -> Result<Self, Stop> {
        let mut this = Self {
            rows: Vec::new(),
            width,
            minors: vec![Int::ONE],
            projections: Vec::new(),
        };
        for row in rows {
            let projections = this.project(&row);
            let minor = this.orthogonal_product(&row, &projections, &row, &projections);
            this.minors.push(minor);
            this.rows.push(row);
            this.projections.push(projections);
            let mut k = this.rows.len() - 1;
            while k < this.rows.len() {
                meter.charge(k * (k + width) + 10 * this.minors[k].bits() as usize / 8)?;
                let mut row = std::mem::take(&mut this.rows[k]);
                let mut projections = std::mem::take(&mut this.projections[k]);
                this.shorten_by(&mut row, &mut projections);
                (this.rows[k], this.projections[k]) = (row, projections);
                k = if k > 0 && this.swap_if_shorter(k) {
                    k - 1
                } else {
                    k + 1
                };
            }
        }
        Ok(this)
    }

    /// Babai's nearest plane: makes `vector` the short one that its class modulo the lattice
    /// determines.
    pub fn shorten(&self, vector: &mut [Int]) {
        let mut projections = self.project(vector);
        self.shorten_by(vector, &mut projections);
    }

    fn shorten_by(&self, vector: &mut [Int], projections: &mut [Int]) {
        for j in (0..projections.len()).rev() {
            let quotient;
            (quotient, projections[j]) = projections[j].div_rem_nearest(&self.minors[j + 1]);
            let factor = -quotient;
            add_multiple(vector, &factor, &self.rows[j]);
            add_multiple(projections, &factor, &self.projections[j]);
        }
    }

    fn project(&self, vector: &[Int]) -> Vec<Int> {
        let mut found = Vec::with_capacity(self.rows.len());
        for (row, projections) in self.rows.iter().zip(&self.projections) {
            found.push(self.orthogonal_product(vector, &found, row, projections));
        }
        found
    }

    /// The product of the parts of `a` and `b` that are orthogonal to the rows which their
    /// projections cover, times the minor of those rows.
    fn orthogonal_product(&self, a: &[Int], of_a: &[Int], b: &[Int], of_b: &[Int]) -> Int {
        let steps = of_a.iter().zip(of_b).zip(self.minors.windows(2));
        steps.fold(dot(&a[..self.width], b), |product, ((a, b), minors)| {
            (product * &minors[1] - a * b).div_floor(&minors[0])
        })
    }

    /// Exchanges rows `k - 1` and `k` if they fail Lovász's condition with the factor 3/4.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        let [before, middle, after] = [k - 1, k, k + 1].map(|j| &self.minors[j]);
        let lambda = self.projections[k][k - 1].clone();
        let swapped = (before * after + &lambda * &lambda).div_floor(middle);
        if Int::from(4) * &swapped >= Int::from(3) * middle {
            return false;
        }
        self.rows.swap(k - 1, k);
        self.projections.swap(k - 1, k);
        self.projections[k - 1].pop();
        self.projections[k].push(lambda.clone());
        for row in &mut self.projections[k + 1..] {
            let old = row[k].clone();
            row[k] = (after * &row[k - 1] - &lambda * &old).div_floor(middle);
            row[k - 1] = (&swapped * &old + &lambda * &row[k]).div_floor(after);
        }
        self.minors[k] = swapped;
        true
    }
}

/// Another basis, shorter if the entries are long. As in Lehmer's gcd, the steps are found on the leading bits and then
/// made all at once. They are unimodular whatever the other bits are.
fn shortened_by_heads(
    mut rows: Vec<Vec<Int>>,
    width: usize,
    meter: &mut Meter,
) -> Result<Vec<Vec<Int>>, Stop> {
    let bits = |row: &Vec<Int>| row[..width].iter().map(Int::bits).max().unwrap_or(0);
    let count = rows.len();
    while let Some(most) = (rows.iter().map(bits).max()).filter(|&most| most > 3 * HEAD_BITS) {
        meter.charge(count * count * width * (1 + most as usize / 64))?;
        let head = |(k, row): (usize, &Vec<Int>)| {
            let heads =
                (row[..width].iter()).map(|c| Int::from(&*c.to_big() >> (most - HEAD_BITS)));
            let unit = (0..count).map(|j| Int::from(u64::from(j == k)));
            heads.chain(unit).collect()
        };
        let heads = rows.iter().enumerate().map(head).collect();
        let heads = ReducedBasis::step_by_step(heads, width + count, meter)?.rows;
        let combined = |head: &Vec<Int>| {
            let mut sum = vec![Int::ZERO; rows[0].len()];
            (head[width..].iter().zip(&rows)).for_each(|(c, row)| add_multiple(&mut sum, c, row));
            sum
        };
        let next = Vec::from_iter(heads.iter().map(combined));
        if next.iter().map(bits).sum::<u64>() >= rows.iter().map(bits).sum() {
            break;
        }
        rows = next;
    }
    Ok(rows)
}
