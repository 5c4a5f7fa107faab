//! The fields GF(p^k).

use std::fmt;
use std::sync::Arc;

use super::dense::Dense;
use super::equation::{Equation, MAX_DEGREE, monic, reducible};
use super::{Algebraic, conway, equation_methods, factor};
use crate::ring::coordinates::{Coordinate, Coordinates, Scalars, dense, numbered, whole};
use crate::ring::principal::{field_bezout, principal_methods};
use crate::{Int, Modular, PrimeField, Principal, Rational, Ring, RingError};

type Element = Algebraic<u64>;

/// The field `GF(p)[a]/(f)` of a monic irreducible `f`.
///
/// ```
/// use sagbi_ring_traits::{FiniteField, PrimeField, Ring};
///
/// let field = FiniteField::of_degree(PrimeField::new(2)?, "a", 2)?;
/// assert_eq!(field.to_string(), "GF(2)[a]/(a^2 + a + 1)");
/// assert!(field.is_one(&field.pow(&field.element([0, 1]), 3)));
/// # Ok::<(), sagbi_ring_traits::RingError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct FiniteField(pub(super) Arc<Equation<PrimeField>>);

impl Eq for FiniteField {}

impl FiniteField {
    /// The field whose generator has this name, with the coefficients of `f` from the constant up. The
    /// degree may be 1 to 32.
    pub fn new(
        base: PrimeField,
        name: impl Into<String>,
        equation: impl IntoIterator<Item = impl Into<Int>>,
    ) -> Result<Self, RingError> {
        let (name, f) = (
            name.into(),
            equation.into_iter().map(|c| base.integer(&c.into())),
        );
        let f = monic(&base, &name, f.collect())?;
        match factor::proper_factor_modulo(&Dense(base), &f) {
            Some(factor) => Err(reducible(&base, &name, &f, &factor)),
            None => Ok(Self(Arc::new(Equation::irreducible(base, name, &f)))),
        }
    }

    /// The field of this degree over `base`. Up to 2^20 elements, `f` is Conway's polynomial.
    pub fn of_degree(
        base: PrimeField,
        name: impl Into<String>,
        degree: usize,
    ) -> Result<Self, RingError> {
        if degree == 0 || degree > MAX_DEGREE {
            return Err(RingError::EquationDegree(degree));
        }
        Self::new(base, name, conway::standard(&Dense(base), degree))
    }

    /// The degree of `f`.
    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The element `c_0 + c_1*a + ...`.
    pub fn element(&self, coordinates: impl IntoIterator<Item = impl Into<Int>>) -> Element {
        self.0.element(
            coordinates
                .into_iter()
                .map(|c| self.0.base.integer(&c.into())),
        )
    }
}

impl Ring for FiniteField {
    type Elem = Element;

    equation_methods!();
    principal_methods!();

    fn is_field(&self) -> bool {
        true
    }

    fn divide(&self, a: &Element, b: &Element) -> Option<Element> {
        let inverse = || {
            self.0
                .element(Dense(self.0.base).inverse(&b.0, &self.0.coefficients()))
        };
        match b.0[..] {
            [] => None,
            [1] => Some(a.clone()),
            _ => Some(self.mul(a, &inverse())),
        }
    }
}

impl Principal<Element> for FiniteField {
    fn bezout(&self, a: &Element, b: &Element) -> (Element, Element, Element) {
        field_bezout(self, a, b)
    }

    fn div_rem(&self, a: &Element, b: &Element) -> (Element, Element) {
        (self.divide(a, b).expect("division by zero"), self.zero())
    }
}

impl Modular<Element> for FiniteField {
    fn characteristic(&self) -> u64 {
        self.0.base.characteristic()
    }

    fn fraction(&self, a: &Element) -> Option<Rational> {
        (a.0.len() < 2).then(|| Int::from(a.0.first().copied().unwrap_or(0)).into())
    }
}

impl Coordinates<Element> for FiniteField {
    fn scalars(&self) -> Scalars {
        Scalars::Residues(self.0.base)
    }

    fn rank(&self) -> usize {
        self.degree()
    }

    fn coordinates(&self, a: &Element) -> Vec<Coordinate> {
        numbered(a.0.iter().map(|&c| Int::from(c).into()))
    }

    fn sum_of_terms(&self, terms: &[Coordinate]) -> Element {
        self.element(dense(terms, self.degree()).into_iter().map(whole))
    }
}

impl fmt::Display for FiniteField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
