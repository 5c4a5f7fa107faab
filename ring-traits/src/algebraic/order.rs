//! The rings ZZ\[w\]/(f).

use std::fmt;
use std::sync::Arc;

use super::equation::Equation;
use super::ideal::Ideal;
use super::{Algebraic, equation_methods};
use crate::ring::coordinates::{Coordinate, Coordinates, Scalars, dense, numbered, whole};
use crate::{Int, Integers, Modular, Rational, Ring, RingError};

/// The order `ZZ[w]/(f)` of a monic irreducible `f`. It need not be maximal or principal.
///
/// A remainder is short, and depends only on the ideal and on the class modulo it. The preferred
/// associate of a unit is 1; of another element, the one of `±a` whose lowest term is positive.
///
/// ```
/// use sagbi_ring_traits::{NumberOrder, Ring};
///
/// let ring = NumberOrder::new("w", [5, 0, 1])?;
/// assert_eq!(ring.to_string(), "ZZ[w]/(w^2 + 5)");
/// let ideal = [ring.element([2]), ring.element([1, 1])];
/// assert!(ring.ideal_membership(&ring.element([1, -1]), &ideal).is_some());
/// assert!(ring.ideal_membership(&ring.one(), &ideal).is_none());
/// # Ok::<(), sagbi_ring_traits::RingError>(())
/// ```
#[derive(Clone, Debug)]
pub struct NumberOrder(pub(super) Arc<Equation<Integers>>);

impl NumberOrder {
    /// The order whose generator has this name, with the coefficients of `f` from the constant up.
    /// The degree may be 1 to 32, and the coefficients must be below 2^1024.
    pub fn new(
        name: impl Into<String>,
        equation: impl IntoIterator<Item = impl Into<Int>>,
    ) -> Result<Self, RingError> {
        let f = equation.into_iter().map(Into::into).collect();
        Ok(Self(Arc::new(Equation::new(Integers, name.into(), f)?)))
    }

    /// The degree of `f`.
    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The element `c_0 + c_1*w + ...`.
    pub fn element(&self, coordinates: impl IntoIterator<Item = impl Into<Int>>) -> Algebraic<Int> {
        self.0.element(coordinates.into_iter().map(Into::into))
    }

    /// The cofactors of `c` if they need no lattice.
    fn plain_cofactors(
        &self,
        c: &Algebraic<Int>,
        generators: &[Algebraic<Int>],
    ) -> Option<Vec<Algebraic<Int>>> {
        let (k, cofactor) = match generators {
            [only] => (0, self.divide(c, only)?),
            _ => (generators.iter().position(|g| self.is_one(g))?, c.clone()),
        };
        let mut cofactors = vec![self.zero(); generators.len()];
        cofactors[k] = cofactor;
        Some(cofactors)
    }
}

impl Ring for NumberOrder {
    type Elem = Algebraic<Int>;

    equation_methods!();

    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        self.0.divide(a, b)
    }

    fn ideal_membership(
        &self,
        c: &Self::Elem,
        generators: &[Self::Elem],
    ) -> Option<Vec<Self::Elem>> {
        if self.is_zero(c) {
            return Some(vec![self.zero(); generators.len()]);
        }
        let plain = self.plain_cofactors(c, generators);
        if plain.is_some() || generators.len() < 2 {
            return plain;
        }
        let ideal = Ideal::of(self, generators);
        ideal.contains(c).then(|| ideal.reduce(c).0)
    }

    fn remainder(&self, c: &Self::Elem, generators: &[Self::Elem]) -> Self::Elem {
        Ideal::of(self, generators).remainder(c)
    }

    fn ideal_generators(&self, generators: &[Self::Elem]) -> Vec<Self::Elem> {
        Ideal::of(self, generators).short_generators()
    }

    fn reduce(&self, c: &Self::Elem, generators: &[Self::Elem]) -> (Vec<Self::Elem>, Self::Elem) {
        match self.plain_cofactors(c, generators) {
            Some(cofactors) => (cofactors, self.zero()),
            None => Ideal::of(self, generators).reduce(c),
        }
    }

    fn syzygies(&self, elements: &[Self::Elem]) -> Vec<Vec<Self::Elem>> {
        match elements {
            [only] if !self.is_zero(only) => Vec::new(),
            _ => Ideal::of(self, elements).syzygies().clone(),
        }
    }

    fn normalizing_unit(&self, a: &Self::Elem) -> Self::Elem {
        self.divide(&self.one(), a).unwrap_or_else(|| {
            let negative =
                a.0.iter()
                    .find(|c| !c.is_zero())
                    .is_some_and(Int::is_negative);
            self.element([if negative { -1 } else { 1 }])
        })
    }
}

impl Eq for NumberOrder {}

impl PartialEq for NumberOrder {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Modular<Algebraic<Int>> for NumberOrder {
    fn fraction(&self, a: &Algebraic<Int>) -> Option<Rational> {
        (a.0.len() < 2).then(|| a.0.first().cloned().unwrap_or_default().into())
    }
}

impl Coordinates<Algebraic<Int>> for NumberOrder {
    fn scalars(&self) -> Scalars {
        Scalars::Integers
    }

    fn rank(&self) -> usize {
        self.degree()
    }

    fn coordinates(&self, a: &Algebraic<Int>) -> Vec<Coordinate> {
        numbered(a.0.iter().map(|c| c.clone().into()))
    }

    fn sum_of_terms(&self, terms: &[Coordinate]) -> Algebraic<Int> {
        self.0
            .element(dense(terms, self.degree()).into_iter().map(whole))
    }
}

impl fmt::Display for NumberOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
