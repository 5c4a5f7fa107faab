//! The things that the engine multiplies: basis elements, reducers, and products of the two.

use std::sync::Arc;

use sagbi_poly::unstable::{Terms, tidied};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;
use sagbi_ring_traits::unstable::{bezout, irredundant};

/// A value of a [program](crate::program), which tells how an element arose. Its number depends on the timing of
/// threads, but its value does not. The default is [`Node::ZERO`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Node(pub(crate) usize);

impl Node {
    /// Zero, and everything that is not tracked.
    pub const ZERO: Self = Self(0);
    /// The polynomial 1.
    pub const ONE: Self = Self(1);
}

/// A polynomial other than zero, with its leading monomial and how it arose.
#[derive(Clone, Debug)]
pub struct Element<R: Ring> {
    /// The polynomial.
    pub poly: Poly<R>,
    /// How it is written in the given generators.
    pub node: Node,
    /// The leading monomial.
    pub lead: Monomial,
    /// The degree of `lead` in the ring's grading.
    pub degree: u64,
}

impl<R: Ring> Element<R> {
    /// `None` for zero.
    pub fn new(poly: Poly<R>, node: Node) -> Option<Arc<Self>> {
        let lead = poly.leading_monomial()?;
        let degree = poly.ring().degree(&lead);
        Some(Arc::new(Self {
            poly,
            node,
            lead,
            degree,
        }))
    }

    /// The associate of `f` that is cheapest to compute with, without an expression. `None` for zero.
    pub fn untracked(f: &Poly<R>) -> Option<Arc<Self>> {
        Self::new(tidied(f), Node::ZERO)
    }

    /// The leading coefficient.
    pub fn leading_coefficient(&self) -> &R::Elem {
        &self.poly.coefficients()[0]
    }
}

/// The least degree of a leading monomial, unless there is none.
pub fn lowest_degree<R: Ring>(elements: &[Arc<Element<R>>]) -> Option<u64> {
    elements.iter().map(|h| h.degree).min()
}

/// A combination of power products that all have one leading monomial, which it keeps.
#[derive(Debug)]
pub struct Reducer<E> {
    pub(crate) terms: Terms<E>,
    pub(crate) leading_coefficient: E,
    /// How it is written in the given generators.
    pub node: Node,
}

impl<E: Clone> Reducer<E> {
    pub(crate) fn monomial<R: Ring<Elem = E>>(
        ring: &PolyRing<R>,
        monomial: &Monomial,
        node: Node,
    ) -> Arc<Self> {
        let one = ring.coefficients().one();
        Arc::new(Self {
            terms: Terms::of(&ring.term(monomial, one.clone())).clone(),
            leading_coefficient: one,
            node,
        })
    }
}

/// A basis element times a reducer of the algebra.
#[derive(Clone, Debug)]
pub struct Product<R: Ring> {
    /// The basis element.
    pub factor: Arc<Element<R>>,
    /// The reducer.
    pub cofactor: Arc<Reducer<R::Elem>>,
}

impl<R: Ring> Product<R> {
    pub(crate) fn leading_coefficient(&self) -> R::Elem {
        let ring = self.factor.poly.ring().coefficients();
        let cofactor = &self.cofactor.leading_coefficient;
        ring.mul(self.factor.leading_coefficient(), cofactor)
    }
}

/// A linear combination of products with one leading monomial: the paper's `P(H)`, not multiplied out.
pub type Combination<R> = Vec<(<R as Ring>::Elem, Product<R>)>;

/// The combinations of `products` whose leading terms cancel.
pub(crate) fn cancelling<R: Ring>(ring: &R, products: &[Product<R>]) -> Vec<Combination<R>> {
    let leads: Vec<_> = products.iter().map(Product::leading_coefficient).collect();
    let combine = |syzygy: Vec<R::Elem>| {
        let terms = syzygy.into_iter().zip(products.iter().cloned());
        terms.filter(|(c, _)| !ring.is_zero(c)).collect()
    };
    ring.syzygies(&leads).into_iter().map(combine).collect()
}

/// Each product as a combination of its own.
pub(crate) fn each_alone<R: Ring>(ring: &R, products: Vec<Product<R>>) -> Vec<Combination<R>> {
    products
        .into_iter()
        .map(|p| vec![(ring.one(), p)])
        .collect()
}

/// Combinations of `products` whose leading coefficients generate those of all. With `by_gcd` that is one sum
/// which leads with their gcd, if that is found. Otherwise they are single products.
pub(crate) fn spanning<R: Ring>(
    ring: &R,
    products: Vec<Product<R>>,
    by_gcd: bool,
) -> Vec<Combination<R>> {
    if products.len() <= 1 {
        return each_alone(ring, products);
    }
    let leads: Vec<_> = products.iter().map(Product::leading_coefficient).collect();
    if by_gcd && let Some(cofactors) = cofactors_of_gcd(ring, &leads) {
        let terms = cofactors.into_iter().zip(products);
        return vec![terms.filter(|(c, _)| !ring.is_zero(c)).collect()];
    }
    let needed = irredundant(ring, &leads, 0).into_iter();
    each_alone(ring, needed.map(|k| products[k].clone()).collect())
}

/// The factors with which `elements` sum to a common divisor of them all, if such are found.
fn cofactors_of_gcd<R: Ring>(ring: &R, elements: &[R::Elem]) -> Option<Vec<R::Elem>> {
    let (mut gcd, mut cofactors) = (ring.zero(), Vec::new());
    for element in elements {
        let (g, s, t) = bezout(ring, &gcd, element)?;
        cofactors.iter_mut().for_each(|c| *c = ring.mul(c, &s));
        cofactors.push(t);
        gcd = g;
    }
    Some(cofactors)
}
