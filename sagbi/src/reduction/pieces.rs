//! The finest grading that keeps the input homogeneous. Its pieces can be reduced independently.

use std::collections::BTreeMap;

use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::{Int, Integers, Ring};

/// The lattice spanned by the differences of exponents within each polynomial, in echelon form. Two
/// monomials share a piece if they differ by a vector of it, so gradings with torsion count too.
#[derive(Clone, Debug)]
pub(crate) struct Pieces {
    /// By the position of the first entry that is not zero, which is positive.
    rows: BTreeMap<usize, Vec<Int>>,
}

/// Names a piece.
pub(crate) type Piece = Vec<Int>;

impl Pieces {
    pub(crate) fn new<'a, R: Ring>(polys: impl IntoIterator<Item = &'a Poly<R>>) -> Self {
        let mut pieces = Self {
            rows: BTreeMap::new(),
        };
        pieces.coarsen(polys);
        pieces
    }

    /// Joins pieces until these polynomials are homogeneous too.
    pub(crate) fn coarsen<'a, R: Ring>(&mut self, polys: impl IntoIterator<Item = &'a Poly<R>>) {
        for f in polys {
            let mut monomials = f.terms().map(|(monomial, _)| monomial);
            let Some(lead) = monomials.next() else {
                continue;
            };
            for monomial in monomials {
                let pairs = lead.iter().zip(monomial.iter());
                self.include(
                    pairs
                        .map(|(&a, &b)| Int::from(i64::from(a) - i64::from(b)))
                        .collect(),
                );
            }
        }
    }

    fn include(&mut self, mut vector: Vec<Int>) {
        loop {
            self.reduce(&mut vector);
            let Some(position) = vector.iter().position(|c| !c.is_zero()) else {
                return;
            };
            if vector[position].is_negative() {
                vector.iter_mut().for_each(|c| *c = -&*c);
                self.reduce(&mut vector);
            }
            // Euclid's algorithm: the smaller row takes the place, and the other goes on.
            match self.rows.insert(position, vector) {
                Some(former) => vector = former,
                None => return,
            }
        }
    }

    fn reduce(&self, vector: &mut [Int]) {
        for (&position, row) in &self.rows {
            if !vector[position].is_zero() {
                let factor = -&vector[position].div_mod_floor(&row[position]).0;
                for (entry, c) in vector.iter_mut().zip(row).skip(position) {
                    Integers.add_product(entry, &factor, c);
                }
            }
        }
    }

    pub(crate) fn piece(&self, monomial: &Monomial) -> Piece {
        let mut vector: Vec<Int> = monomial.iter().map(|&e| i64::from(e).into()).collect();
        self.reduce(&mut vector);
        vector
    }
}
