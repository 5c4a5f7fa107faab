//! The Hermite form of a lattice of full rank, through its dual.
//!
//! The lattice `L` is spanned by the rows of an invertible square `B` and some more. The solutions of `B x = v`
//! for whole `v` form, modulo whole vectors, a group of order `|det B|`, which a few of them generate. Those that
//! the other rows also take to integers form the dual of `L`. The inverse of its triangular basis is the
//! Hermite form, in which nearly all pivots are 1. So only a few long vectors are ever eliminated.

use sagbi_control::unstable::steps::product_steps;
use sagbi_control::unstable::{Metered, parallel};
use sagbi_control::{Control, Stop};

use super::lifting::System;
use super::profile::rest_of_determinant;
use super::{Matrix, scattered};
use crate::Int;
use crate::vector::dot;

/// The solutions that are found at a time, until they generate the dual of a lattice.
const SOLUTIONS_AT_ONCE: usize = 4;

/// A vector of fractions modulo whole ones, in lowest terms. It ends with an entry that is not zero.
struct Class {
    numerators: Vec<Int>,
    denominator: Int,
}

impl Class {
    fn new(mut numerators: Vec<Int>, mut denominator: Int) -> Self {
        (numerators.iter_mut()).for_each(|n| *n = n.div_mod_floor(&denominator).1);
        while numerators.pop_if(|n| n.is_zero()).is_some() {}
        let common = crate::vector::content(&denominator, &numerators);
        if !common.is_one() {
            (numerators.iter_mut()).for_each(|n| *n = n.div_floor(&common));
            denominator = denominator.div_floor(&common);
        }
        Self {
            numerators,
            denominator,
        }
    }

    /// `a * self + b * other`, where `other` is no longer.
    fn combined(&self, a: &Int, other: &Self, b: &Int) -> Self {
        let [(a, c), (b, d)] = [(a, self), (b, other)].map(|(factor, class)| {
            let common = factor.gcd(&class.denominator);
            (
                factor.div_floor(&common),
                class.denominator.div_floor(&common),
            )
        });
        let multiple = &c * &d.div_floor(&c.gcd(&d));
        let [a, b] = [(a, c), (b, d)].map(|(n, d)| n.div_mod_floor(&d).1 * &multiple.div_floor(&d));
        let mut sums = Vec::from_iter(self.numerators.iter().map(|n| n * &a));
        crate::vector::add_multiple(&mut sums, &b, &other.numerators);
        Self::new(sums, multiple)
    }
}

/// A triangular basis of a lattice that holds all whole vectors.
pub(super) struct Dual {
    /// For each position, the `h` for which the vector that ends there ends with `1/h`, and that vector.
    basis: Vec<(Int, Class)>,
}

impl Dual {
    /// That of the rows of `square` and `others`. `system` has the columns of `square` as its rows.
    pub(super) fn of(
        square: &Matrix,
        others: &Matrix,
        system: &System,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let size = square.len();
        let whole = || (Int::ONE, Class::new(Vec::new(), Int::ONE));
        let mut dual = Self {
            basis: Vec::from_iter((0..size + others.len()).map(|_| whole())),
        };
        let (mut guess, mut determinant) = (None, None);
        for first in (0..).step_by(SOLUTIONS_AT_ONCE) {
            let target = |k: usize| (0..size).map(|j| scattered(k, j + 1).into()).collect();
            let targets = Vec::from_iter((first..first + SOLUTIONS_AT_ONCE).map(target));
            if guess.is_none() {
                guess = system.guess(&targets, control)?;
            }
            let guess = guess.as_ref().expect("an invertible square");
            let solutions = system.solve_from(&targets, guess, control)?;
            let solutions = solutions.expect("an invertible square");
            let classes = parallel::map(&solutions, |x| {
                let mut numerators = x.numerators(size);
                let values = Vec::from_iter(others.iter().map(|row| dot(row, &numerators)));
                numerators.extend(values);
                Class::new(numerators, x.denominator.clone())
            });
            for class in classes {
                dual.insert(class, control)?;
            }
            let order: Int = dual.basis.iter().map(|(h, _)| h.clone()).product();
            if determinant.is_none() {
                let Some(rest) = rest_of_determinant(square, &order, control)? else {
                    return Ok(None);
                };
                determinant = Some(&rest * &order);
            }
            if determinant == Some(order) {
                break;
            }
        }
        dual.basis.truncate(size);
        Ok(Some(dual))
    }

    fn insert(&mut self, mut x: Class, control: &Control) -> Result<(), Stop> {
        while let Some(last) = x.numerators.last() {
            let (h, pivot) = &mut self.basis[x.numerators.len() - 1];
            let bits = x.denominator.bits().max(pivot.denominator.bits());
            control.charge(4 * x.numerators.len() * product_steps(bits, bits))?;
            // The two end with a/l and b/l, where a and b are coprime.
            let (scaled, d) = (last * &*h, &x.denominator);
            let common = scaled.gcd(d);
            let (a, b) = (scaled.div_floor(&common), d.div_floor(&common));
            let rest = x.combined(&b, pivot, &-&a);
            if !b.is_one() {
                let (_, s, t) = a.extended_gcd(&b);
                (*h, *pivot) = (&*h * &b, x.combined(&s, pivot, &t));
            }
            x = rest;
        }
        Ok(())
    }

    /// The pivot of the Hermite form in a column.
    pub(super) fn pivot(&self, column: usize) -> &Int {
        &self.basis[column].0
    }

    /// The row of the Hermite form with this pivot, by its entries that may not be zero. `remainder` picks each
    /// modulo the pivot below it.
    pub(super) fn row(
        &self,
        column: usize,
        remainder: &dyn Fn(&Int, &Int) -> Int,
    ) -> Vec<(usize, Int)> {
        let mut row = vec![(column, self.pivot(column).clone())];
        for (j, (h, x)) in self.basis.iter().enumerate().skip(column + 1) {
            if !h.is_one() {
                let mut sum = Int::ZERO;
                (row.iter()).for_each(|(k, y)| sum.subtract_product(y, &x.numerators[*k]));
                row.push((j, remainder(&(&sum * h).div_floor(&x.denominator), h)));
            }
        }
        row
    }
}
