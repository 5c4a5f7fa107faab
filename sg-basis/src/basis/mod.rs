//! The `H` of Section 4: generators of a module over an algebra with a known SAGBI basis.
//!
//! A submodule of a [`FreeModule`] is held by the forms of its vectors. An ideal is the case of rank 1, and needs no
//! markers. The coefficients that `X^b` has in it are `L_G(b) = Σ lc(g) L(b - lp g)`, where `L` is the algebra's.

mod critical;
mod leading_columns;

use std::sync::Arc;

use sagbi::poly::{FreeModule, Monomial, Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::subduction::basis::spans;
use sagbi::subduction::basis::{Algebra, Basis, Generators};
use sagbi::subduction::element::{Combination, Element};
use sagbi::subduction::element::{Product, lowest_degree};
use sagbi::subduction::monoid::Vertex;
use sagbi::subduction::monoid::{Levels, Link};
use sagbi::subduction::program::Node;
use sagbi::subduction::program::Step;
use sagbi::subduction::quotient::{Quotient, Reducing};
use sagbi::{Control, Stop};

/// An algebra for modules to lie over.
#[derive(Clone, Debug)]
pub struct Base<R: Ring> {
    /// The ring that it lies in.
    pub quotient: Quotient<R>,
    /// Its SAGBI basis so far.
    pub basis: Vec<Arc<Element<R>>>,
    /// The basis of a free module that holds the modules, if they are graded and `basis` is a SAGBI basis
    /// in every degree that they will reach.
    pub free: Option<Vec<Poly<R>>>,
    /// The elements of the algebra's own construction that `basis` stands for.
    pub origin: Vec<Arc<Element<R>>>,
}

impl<R: Ring> Base<R> {
    /// The same algebra, for a module that records its steps.
    #[must_use]
    pub fn recording(&self) -> Self {
        Self {
            quotient: self.quotient.recording(),
            ..self.clone()
        }
    }

    /// The same algebra in the ring of the forms of `free`, for modules of vectors. If `self.free` is set, these must be
    /// graded and have their entries in the algebra.
    #[must_use]
    pub fn in_module(&self, free: &FreeModule<R>) -> Self {
        let element = |h: &Arc<Element<R>>| Element::new(h.poly.moved_to(free.forms()), Node::ZERO);
        Self {
            quotient: moved(&self.quotient, free.forms()),
            basis: self.basis.iter().filter_map(element).collect(),
            free: (self.free.as_ref()).map(|_| (0..free.rank()).map(|j| free.unit(j)).collect()),
            origin: self.origin.clone(),
        }
    }

    /// Whether these are the very elements of its basis.
    pub(crate) fn has_basis(&self, basis: &[Arc<Element<R>>]) -> bool {
        self.origin.len() == basis.len()
            && self
                .origin
                .iter()
                .zip(basis)
                .all(|(a, b)| Arc::ptr_eq(a, b))
    }
}

/// The quotient of a ring with further variables by the same modulus.
pub(crate) fn moved<R: Ring>(quotient: &Quotient<R>, ring: &PolyRing<R>) -> Quotient<R> {
    Quotient::new(
        ring,
        &Vec::from_iter(quotient.modulus.iter().map(|g| g.poly.moved_to(ring))),
    )
}

/// `Σ A g` for finitely many `g`.
#[derive(Clone, Debug)]
pub struct SgBasis<R: Ring> {
    algebra: Algebra<R>,
    generators: Generators<R>,
    /// Its leading monomials, as far as they have been enumerated.
    levels: Levels,
    /// The basis of a free module that holds it.
    free: Option<Generators<R>>,
}

impl<R: Ring> SgBasis<R> {
    /// The zero module.
    pub fn new(base: &Base<R>) -> Self {
        let mut algebra = Algebra::new(base.quotient.clone(), &base.basis);
        let free = base.free.as_ref().map(|units| {
            let (mut free, units) = (
                Generators::default(),
                units.iter().filter_map(Element::untracked),
            );
            algebra.extend_module(&mut free, None, &units.collect::<Vec<_>>());
            free
        });
        Self {
            algebra,
            generators: Generators::default(),
            levels: Levels::default(),
            free,
        }
    }
}

impl<R: Ring> Reducing<R> for SgBasis<R> {
    fn quotient(&self) -> &Quotient<R> {
        self.algebra.quotient()
    }

    fn reducers_at(
        &self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Combination<R>>, Stop> {
        self.algebra
            .reducers_through(&self.generators, monomial, control)
    }

    /// Cofactors are kept as polynomials, not as expressions in the generators of the algebra.
    fn expression(&self, combination: &Combination<R>) -> Node {
        let multiple = |(c, Product { factor, cofactor }): &(R::Elem, Product<R>)| {
            let cofactor = (cofactor.node != Node::ONE).then(|| Arc::clone(cofactor));
            (c.clone(), factor.node, cofactor)
        };
        let tracked = combination
            .iter()
            .filter(|(_, product)| product.factor.node != Node::ZERO);
        self.quotient()
            .record(Step::Multiples(tracked.map(multiple).collect()))
    }
}

impl<R: Ring> Basis<R> for SgBasis<R> {
    fn algebra(&self) -> &Algebra<R> {
        &self.algebra
    }

    fn generators(&self) -> &Generators<R> {
        &self.generators
    }

    fn products_at(&self, monomial: &Monomial, control: &Control) -> Result<Vec<Product<R>>, Stop> {
        self.algebra
            .products_through(&self.generators, monomial, control)
    }

    fn admits(&self, _: &Element<R>) -> bool {
        true
    }

    fn extend(&mut self, elements: &[Arc<Element<R>>]) {
        (self.algebra).extend_module(&mut self.generators, self.free.as_mut(), elements);
        self.levels
            .forget_from(lowest_degree(elements).unwrap_or(u64::MAX));
    }

    fn remove(&mut self, elements: &[Arc<Element<R>>]) {
        self.generators.remove(elements);
        self.levels
            .forget_from(lowest_degree(elements).unwrap_or(u64::MAX));
    }

    fn links(&self, monomial: &Monomial, _: &[Vertex]) -> Vec<Link> {
        let factors = self.algebra.monoid.generators().iter().enumerate();
        let link = |(factor, _)| Link {
            factor,
            own_vertex: None,
        };
        factors
            .filter(|(_, h)| h.monomial.divides(monomial))
            .map(link)
            .collect()
    }

    fn follows_by_chain(
        &self,
        monomial: &Monomial,
        vertex: &Vertex,
        factor: &Monomial,
        control: &Control,
    ) -> Result<bool, Stop> {
        let below = monomial.quotient(factor).expect("a factor");
        let vertices =
            (self.algebra.monoid).vertices(&self.generators.leads()[..=vertex.generator], &below);
        let (own, earlier): (Vec<_>, Vec<_>) =
            vertices.partition(|v| v.generator == vertex.generator);
        spans(self, &earlier, &own, control)
    }
}
