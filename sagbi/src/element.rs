//! The things that the engine multiplies: basis elements, reducers, and products of the two.

use std::sync::Arc;

use sagbi_poly::internal::Terms;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use crate::program::Node;

/// A polynomial other than zero, with its leading monomial and how it arose.
#[derive(Clone, Debug)]
pub(crate) struct Element<R: Ring> {
    /// The polynomial.
    pub(crate) poly: Poly<R>,
    /// How it is written in the given generators.
    pub(crate) node: Node,
    pub(crate) lead: Monomial,
    /// The degree of `lead` in the ring's grading.
    pub(crate) degree: u64,
}

impl<R: Ring> Element<R> {
    /// `None` for zero.
    pub(crate) fn new(poly: Poly<R>, node: Node) -> Option<Arc<Self>> {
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
    pub(crate) fn untracked(f: &Poly<R>) -> Option<Arc<Self>> {
        Self::new(f.tidied(), Node::ZERO)
    }

    pub(crate) fn leading_coefficient(&self) -> &R::Elem {
        &self.poly.coefficients()[0]
    }
}

/// A combination of power products that all have one leading monomial, which it keeps.
#[derive(Debug)]
pub(crate) struct Reducer<E> {
    pub(crate) terms: Terms<E>,
    pub(crate) leading_coefficient: E,
    pub(crate) node: Node,
}

/// A basis element times a reducer of the algebra.
#[derive(Clone, Debug)]
pub(crate) struct Product<R: Ring> {
    pub(crate) factor: Arc<Element<R>>,
    pub(crate) cofactor: Arc<Reducer<R::Elem>>,
}

impl<R: Ring> Product<R> {
    pub(crate) fn leading_coefficient(&self) -> R::Elem {
        let ring = self.factor.poly.ring().coefficients();
        let cofactor = &self.cofactor.leading_coefficient;
        ring.mul(self.factor.leading_coefficient(), cofactor)
    }
}

/// A linear combination of products with one leading monomial: the paper's `P(H)`, not multiplied out.
pub(crate) type Combination<R> = Vec<(<R as Ring>::Elem, Product<R>)>;

/// The combinations of `products` whose leading terms cancel.
pub(crate) fn cancelling<R: Ring>(ring: &R, products: &[Product<R>]) -> Vec<Combination<R>> {
    let leads: Vec<_> = products.iter().map(Product::leading_coefficient).collect();
    let combine = |syzygy: Vec<R::Elem>| {
        let terms = syzygy.into_iter().zip(products.iter().cloned());
        terms.filter(|(c, _)| !ring.is_zero(c)).collect()
    };
    ring.syzygies(&leads).into_iter().map(combine).collect()
}
