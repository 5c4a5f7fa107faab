//! The fields QQ\[w\]/(f).

use std::fmt;
use std::sync::Arc;

use super::equation::Equation;
use super::{Algebraic, equation_methods};
use crate::ring::coordinates::{Coordinate, Coordinates, Scalars, dense, numbered};
use crate::ring::principal::{field_bezout, principal_methods};
use crate::{Int, Modular, Principal, Rational, Rationals, Ring, RingError};

/// The number field `QQ[w]/(f)` of a monic irreducible integer polynomial `f`.
///
/// Rows are kept in `ZZ[w]`, with an integer first, so that elimination makes no fractions.
#[derive(Clone, Debug, PartialEq)]
pub struct NumberField(pub(super) Arc<Equation<Rationals>>);

impl Eq for NumberField {}

impl NumberField {
    /// The field of fractions of the order that [`NumberOrder::new`](crate::NumberOrder::new) builds
    /// from the same arguments.
    pub fn new(
        name: impl Into<String>,
        equation: impl IntoIterator<Item = impl Into<Int>>,
    ) -> Result<Self, RingError> {
        let f = equation.into_iter().map(Into::into).collect();
        Ok(Self(Arc::new(Equation::new(Rationals, name.into(), f)?)))
    }

    /// The degree of `f`.
    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The element `c_0 + c_1*w + ...`.
    pub fn element(&self, coordinates: impl IntoIterator<Item = Rational>) -> Algebraic<Rational> {
        self.0.element(coordinates)
    }
}

impl Ring for NumberField {
    type Elem = Algebraic<Rational>;

    equation_methods!();
    principal_methods!();

    fn is_field(&self) -> bool {
        true
    }

    fn tidy(&self, row: &mut [Self::Elem]) -> Self::Elem {
        let make_primitive = |row: &mut [Self::Elem]| {
            let mut flat: Vec<Rational> = row.iter().flat_map(|c| c.0.iter().cloned()).collect();
            let unit = Rationals.tidy(&mut flat);
            (row.iter_mut().flat_map(|c| &mut c.0).zip(flat)).for_each(|(old, new)| *old = new);
            self.element([unit])
        };
        let unit = make_primitive(row);
        let Some(first) = row
            .iter()
            .find(|c| !self.is_zero(c))
            .filter(|c| c.0.len() > 1)
        else {
            return unit;
        };
        let adjugate = self.0.adjugate(first).0;
        row.iter_mut().for_each(|c| *c = self.mul(c, &adjugate));
        self.mul(&self.mul(&unit, &adjugate), &make_primitive(row))
    }

    fn pseudo_divide(&self, a: &Self::Elem, b: &Self::Elem) -> Option<(Self::Elem, Self::Elem)> {
        let quotient = self.0.divide(a, b)?;
        let mut flat: Vec<Rational> = [Rationals.one()].into_iter().chain(quotient.0).collect();
        let denominator = Rationals.tidy(&mut flat);
        Some((self.element([denominator]), self.element(flat.drain(1..))))
    }
}

impl Principal<Algebraic<Rational>> for NumberField {
    fn bezout(
        &self,
        a: &Algebraic<Rational>,
        b: &Algebraic<Rational>,
    ) -> (
        Algebraic<Rational>,
        Algebraic<Rational>,
        Algebraic<Rational>,
    ) {
        field_bezout(self, a, b)
    }

    fn div_rem(
        &self,
        a: &Algebraic<Rational>,
        b: &Algebraic<Rational>,
    ) -> (Algebraic<Rational>, Algebraic<Rational>) {
        (self.0.divide(a, b).expect("division by zero"), self.zero())
    }
}

impl Modular<Algebraic<Rational>> for NumberField {
    fn fraction(&self, a: &Algebraic<Rational>) -> Option<Rational> {
        (a.0.len() < 2).then(|| a.0.first().cloned().unwrap_or_default())
    }
}

impl Coordinates<Algebraic<Rational>> for NumberField {
    fn scalars(&self) -> Scalars {
        Scalars::Rationals
    }

    fn rank(&self) -> usize {
        self.degree()
    }

    fn coordinates(&self, a: &Algebraic<Rational>) -> Vec<Coordinate> {
        numbered(a.0.iter().cloned())
    }

    fn sum_of_terms(&self, terms: &[Coordinate]) -> Algebraic<Rational> {
        self.0.element(dense(terms, self.degree()))
    }
}

impl fmt::Display for NumberField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
