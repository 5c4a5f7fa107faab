//! Generators of an algebra, as something to subduce via.

use std::sync::Arc;

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::coprime::CoprimeBase;
use super::products::ProductCache;
use super::{Basis, Generators};
use crate::critical::{LeadingTerms, kernel_of_terms, markov_moves};
use crate::element::{Combination, Element, Product, Reducer, each_alone, lowest_degree, spanning};
use crate::monoid::{Lead, Levels, Link, Located, Monoid, Multiples, Vertex};
use crate::program::Node;
use crate::quotient::{Quotient, Reducing};

/// `R[H]` for a finite set `H`, with the monoid of its leading monomials and its power products.
#[derive(Clone, Debug)]
pub struct Algebra<R: Ring> {
    pub(super) quotient: Quotient<R>,
    pub(super) generators: Generators<R>,
    base: CoprimeBase<R>,
    /// That of the leading monomials.
    pub monoid: Monoid,
    pub(super) products: ProductCache<R>,
}

impl<R: Ring> Algebra<R> {
    /// The algebra of these generators, none of them constant.
    pub fn new(quotient: Quotient<R>, generators: &[Arc<Element<R>>]) -> Self {
        let mut algebra = Self {
            generators: Generators::default(),
            base: CoprimeBase::new(quotient.coefficients()),
            monoid: Monoid::new(quotient.monomials()),
            products: ProductCache::default(),
            quotient,
        };
        algebra.cover(&algebra.quotient.partial_modulus());
        algebra.extend(generators);
        algebra
    }

    /// Adds `elements` to the generators of a module over this algebra. Their leading coefficients, and those of the
    /// basis of a `free` module that holds it, get valuations over the same coprime elements.
    pub fn extend_module(
        &mut self,
        module: &mut Generators<R>,
        free: Option<&mut Generators<R>>,
        elements: &[Arc<Element<R>>],
    ) {
        if let Some(base) = self.base.refined(elements) {
            self.rebase(
                base,
                &mut Vec::from_iter(free.into_iter().chain([&mut *module])),
            );
        }
        module.extend(elements, &self.base);
    }

    /// Refines the coprime elements for these leading coefficients.
    fn cover(&mut self, elements: &[Arc<Element<R>>]) {
        if let Some(base) = self.base.refined(elements) {
            self.rebase(base, &mut []);
        }
    }

    /// Changes to other coprime elements. The valuations are all found first, since the ring may abandon that.
    fn rebase(&mut self, base: CoprimeBase<R>, modules: &mut [&mut Generators<R>]) {
        let leads = |list: &[Arc<Element<R>>]| Vec::from_iter(list.iter().map(|h| base.lead(h)));
        let (own, modulus) = (
            leads(self.generators.elements()),
            leads(&self.quotient.partial_modulus()),
        );
        let others = Vec::from_iter(modules.iter().map(|module| leads(module.elements())));
        (modules.iter_mut().zip(others)).for_each(|(module, leads)| module.revalue(leads));
        self.monoid.revalue(&own, modulus, base.len());
        self.generators.revalue(own);
        self.base = base;
    }

    /// Forgets what depended on generators that came or went.
    fn refresh(&mut self, changed: &[Arc<Element<R>>]) {
        if let Some(degree) = lowest_degree(changed) {
            self.monoid.regenerate(self.generators.leads(), degree);
            self.products.forget_from(degree, self.monoid.monomials());
        }
    }

    /// Whether `c` times a monomial is a leading term of the algebra, if it has valuations.
    pub(crate) fn has_leading_term(&self, c: &R::Elem, monomial: &Monomial) -> bool {
        let divides = |least: &[u64]| {
            self.base
                .valuation(c)
                .iter()
                .zip(least)
                .all(|(v, w)| v >= w)
        };
        self.monoid
            .valuation(monomial)
            .is_some_and(|least| divides(&least))
    }

    /// Generators of the ideal of the leading coefficients at a monomial.
    pub fn leading_coefficients(
        &self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<R::Elem>, Stop> {
        let ring = self.quotient.coefficients();
        let lead = |reducer: &Combination<R>| {
            let mut sum = ring.zero();
            (reducer.iter())
                .for_each(|(c, p)| ring.add_product(&mut sum, c, &p.leading_coefficient()));
            sum
        };
        Ok(self
            .reducers_at(monomial, control)?
            .iter()
            .map(lead)
            .collect())
    }

    /// Enough ways to `monomial` through `generators` to reach all its leading coefficients.
    pub(super) fn sufficient_vertices(
        &self,
        generators: &[Lead],
        monomial: &Monomial,
    ) -> Vec<Vertex> {
        if self.base.covers_all() {
            self.monoid.sufficient_vertices(generators, monomial)
        } else {
            self.monoid.vertices(generators, monomial).collect()
        }
    }

    /// [`Basis::products_at`] for the module that `generators` span over this algebra.
    pub fn products_through(
        &self,
        generators: &Generators<R>,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Product<R>>, Stop> {
        control.charge(20 + generators.leads().len())?;
        self.products(
            generators,
            &self.spanning_vertices(generators, monomial, control)?,
            control,
        )
    }

    /// [`Reducing::reducers_at`] for the module that `generators` span over this algebra.
    pub fn reducers_through(
        &self,
        generators: &Generators<R>,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Combination<R>>, Stop> {
        self.with_modulus(monomial, &|| {
            self.products_through(generators, monomial, control)
        })
    }

    /// 1 times a reducer.
    fn alone(&self, cofactor: Arc<Reducer<R::Elem>>) -> Product<R> {
        let factor = Element::new(self.quotient.ring.one(), Node::ONE).expect("1 is not 0");
        Product { factor, cofactor }
    }

    /// The reducers that some products and the modulus give.
    fn with_modulus(
        &self,
        monomial: &Monomial,
        products: &dyn Fn() -> Result<Vec<Product<R>>, Stop>,
    ) -> Result<Vec<Combination<R>>, Stop> {
        let mut all = self.quotient.multiples_at(monomial);
        if !self.monoid.monomials().vanishes(monomial) {
            all.extend(products()?);
        }
        Ok(self.spanning(all))
    }

    /// Whether to work with the gcds of leading coefficients, as over a principal ring. Any ring has remainders modulo
    /// a gcd. A ring with coordinates has them modulo every ideal, so unless it is principal it does without gcds,
    /// whose cofactors make the tails swell there.
    pub(crate) fn uses_gcds(&self) -> bool {
        self.quotient.is_principal()
            || (self.base.covers_all() && self.quotient.coefficients().as_coordinates().is_none())
    }

    /// Combinations of `products`, which share their leading monomial, whose leading coefficients generate those of all.
    pub(super) fn spanning(&self, products: Vec<Product<R>>) -> Vec<Combination<R>> {
        spanning(self.quotient.coefficients(), products, self.uses_gcds())
    }
}

impl<R: Ring> Reducing<R> for Algebra<R> {
    fn quotient(&self) -> &Quotient<R> {
        &self.quotient
    }

    fn reducers_at(
        &self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Combination<R>>, Stop> {
        if self.products.are_reduced && self.monoid.contains(monomial) {
            let cofactor = Arc::clone(&self.reducers(monomial, control)?[0]);
            return Ok(each_alone(
                self.quotient.coefficients(),
                vec![self.alone(cofactor)],
            ));
        }
        self.with_modulus(monomial, &|| self.products_at(monomial, control))
    }
}

impl<R: Ring> Basis<R> for Algebra<R> {
    fn algebra(&self) -> &Self {
        self
    }

    fn generators(&self) -> &Generators<R> {
        &self.generators
    }

    fn products_at(&self, monomial: &Monomial, control: &Control) -> Result<Vec<Product<R>>, Stop> {
        let ring = &self.quotient.ring;
        if monomial.is_one() {
            Ok(vec![self.alone(Reducer::monomial(
                ring,
                monomial,
                Node::ONE,
            ))])
        } else if self.monoid.contains(monomial) {
            self.products_through(&self.generators, monomial, control)
        } else {
            Ok(Vec::new())
        }
    }

    fn admits(&self, f: &Element<R>) -> bool {
        f.degree > 0
    }

    fn extend(&mut self, elements: &[Arc<Element<R>>]) {
        self.cover(elements);
        self.generators.extend(elements, &self.base);
        self.refresh(elements);
    }

    fn remove(&mut self, elements: &[Arc<Element<R>>]) {
        self.generators.remove(elements);
        self.refresh(elements);
        if !self.base.covers_all() && !elements.is_empty() {
            // Those that are left may have valuations again.
            let empty = CoprimeBase::new(self.quotient.coefficients());
            let left = [&self.quotient.partial_modulus(), self.generators.elements()].concat();
            self.rebase(empty.refined(&left).unwrap_or(empty), &mut []);
        }
    }

    fn links(&self, _: &Monomial, vertices: &[Vertex]) -> Vec<Link> {
        let link = |(k, vertex): (usize, &Vertex)| Link {
            factor: vertex.generator,
            own_vertex: Some(k),
        };
        vertices.iter().enumerate().map(link).collect()
    }

    fn follows_by_chain(
        &self,
        _: &Monomial,
        vertex: &Vertex,
        factor: &Monomial,
        _: &Control,
    ) -> Result<bool, Stop> {
        let later = &self.generators.leads()[vertex.generator..];
        Ok(later.iter().all(|h| h.monomial != *factor))
    }
}

impl<R: Ring> LeadingTerms for Algebra<R> {
    fn monoid(&self) -> &Monoid {
        &self.monoid
    }

    fn has_valuations(&self) -> bool {
        self.base.covers_all()
    }

    fn enumeration(&self) -> (&Levels, Multiples<'_>) {
        self.monoid.enumeration()
    }

    fn enumerate(&mut self, last: u64, most: u64, control: &Control) -> Result<bool, Stop> {
        self.monoid.enumerate(last, most, control)
    }

    fn markov_relations(
        &self,
        prime: usize,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Vec<Located>, Stop> {
        let leads: Vec<_> = self.generators.leads().iter().collect();
        let moves = markov_moves(&self.monoid, &leads, None, prime, bound, control)?;
        let locate = |powers: &Vec<_>| self.monoid.monomials().locate(&leads, powers);
        Ok(moves.iter().map(locate).collect())
    }

    fn tag_relations(&self, control: &Control) -> Result<Vec<Located>, Stop> {
        let leads: Vec<_> = self.generators.leads().iter().collect();
        let term = |h: &Arc<Element<R>>| (h.lead.clone(), h.leading_coefficient().clone());
        let terms = self.generators.elements().iter().map(term).collect();
        let kernel = kernel_of_terms(&self.quotient, terms, control)?;
        let locate = |powers: &Vec<_>| self.monoid.monomials().locate(&leads, powers);
        Ok(kernel.iter().map(locate).collect())
    }
}
