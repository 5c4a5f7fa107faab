//! Lattices of integer vectors: Hermite forms, and bases reduced by Lenstra, Lenstra and Lovász.

use crate::{Int, Integers, Ring};

/// `row -= factor * other`.
fn subtract(row: &mut [Int], factor: &Int, other: &[Int]) {
    if !factor.is_zero() {
        let factor = -factor;
        (row.iter_mut().zip(other)).for_each(|(a, b)| a.add_product(&factor, b));
    }
}

/// The Hermite form of a growing lattice, which depends on the lattice alone.
pub(super) struct Hermite {
    /// For each column, the row whose first entry that is not zero lies there.
    rows: Vec<Option<Vec<Int>>>,
}

impl Hermite {
    pub(super) fn new(width: usize) -> Self {
        Self {
            rows: vec![None; width],
        }
    }

    pub(super) fn into_rows(self) -> Vec<Vec<Int>> {
        self.rows.into_iter().flatten().collect()
    }

    pub(super) fn contains(&self, mut vector: Vec<Int>) -> bool {
        self.reduce(&mut vector, 0);
        vector.iter().all(Int::is_zero)
    }

    fn reduce(&self, vector: &mut [Int], start: usize) {
        for (k, row) in self.rows.iter().enumerate().skip(start) {
            if let Some(row) = row {
                let quotient = vector[k].div_rem_nearest(&row[k]).0;
                subtract(&mut vector[k..], &quotient, &row[k..]);
            }
        }
    }

    pub(super) fn insert(&mut self, mut vector: Vec<Int>) {
        for (k, slot) in self.rows.iter_mut().enumerate() {
            if vector[k].is_zero() {
                continue;
            }
            let Some(row) = slot else {
                let negative = vector[k].is_negative();
                *slot = Some(if negative {
                    vector.iter().map(|c| -c).collect()
                } else {
                    vector
                });
                break;
            };
            let quotient = vector[k].div_rem_nearest(&row[k]).0;
            subtract(&mut vector[k..], &quotient, &row[k..]);
            if !vector[k].is_zero() {
                let (gcd, s, t) = row[k].extended_gcd(&vector[k]);
                let (u, v) = (row[k].div_exact(&gcd), vector[k].div_exact(&gcd));
                for (a, b) in row[k..].iter_mut().zip(&mut vector[k..]) {
                    (*a, *b) = (&(&s * a) + &(&t * b), &(&u * b) - &(&v * a));
                }
            }
        }
        for k in (0..self.rows.len()).rev() {
            if let Some(mut row) = self.rows[k].take() {
                self.reduce(&mut row, k + 1);
                self.rows[k] = Some(row);
            }
        }
    }
}

/// An LLL-reduced basis, with its Gram-Schmidt data kept in integers.
pub(super) struct Reduced {
    pub(super) rows: Vec<Vec<Int>>,
    /// Lengths are measured on so many leading entries; the others are carried along.
    width: usize,
    /// The Gram determinants of the first 0, 1, 2, ... rows.
    minors: Vec<Int>,
    /// Entry `j` of row `k` is its Gram-Schmidt coefficient times `minors[j + 1]`.
    projections: Vec<Vec<Int>>,
}

impl Reduced {
    /// Reduces rows whose first `width` entries are independent.
    pub(super) fn new(rows: Vec<Vec<Int>>, width: usize) -> Self {
        let mut this = Self {
            rows: Vec::new(),
            width,
            minors: vec![Int::ONE],
            projections: Vec::new(),
        };
        for row in rows {
            let projections = this.project(&row);
            this.minors
                .push(this.orthogonal_product(&row, &projections, &row, &projections));
            this.rows.push(row);
            this.projections.push(projections);
            let mut k = this.rows.len() - 1;
            while k < this.rows.len() {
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
        this
    }

    /// Babai's nearest plane: makes `vector` the short one that its class modulo the lattice determines.
    pub(super) fn shorten(&self, vector: &mut [Int]) {
        let mut projections = self.project(vector);
        self.shorten_by(vector, &mut projections);
    }

    fn shorten_by(&self, vector: &mut [Int], projections: &mut [Int]) {
        for j in (0..projections.len()).rev() {
            let quotient;
            (quotient, projections[j]) = projections[j].div_rem_nearest(&self.minors[j + 1]);
            subtract(vector, &quotient, &self.rows[j]);
            subtract(projections, &quotient, &self.projections[j]);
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
        let product = Integers.dot(&a[..self.width], b);
        let steps = of_a.iter().zip(of_b).zip(self.minors.windows(2));
        steps.fold(product, |product, ((a, b), minors)| {
            (&(&product * &minors[1]) - &(a * b)).div_exact(&minors[0])
        })
    }

    /// Exchanges rows `k - 1` and `k` if they fail Lovász's condition with the factor 3/4.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        let [before, middle, after] = [k - 1, k, k + 1].map(|j| &self.minors[j]);
        let lambda = self.projections[k][k - 1].clone();
        let swapped = (&(before * after) + &(&lambda * &lambda)).div_exact(middle);
        if &swapped * &Int::from(4) >= middle * &Int::from(3) {
            return false;
        }
        self.rows.swap(k - 1, k);
        self.projections.swap(k - 1, k);
        self.projections[k - 1].pop();
        self.projections[k].push(lambda.clone());
        for row in &mut self.projections[k + 1..] {
            let old = row[k].clone();
            row[k] = (&(after * &row[k - 1]) - &(&lambda * &old)).div_exact(middle);
            row[k - 1] = (&(&swapped * &old) + &(&lambda * &row[k])).div_exact(after);
        }
        self.minors[k] = swapped;
        true
    }
}
