//! For a monomial `X^b` of an algebra, combinations of power products whose leading coefficients
//! generate `L(b)`. Each is built from smaller ones, and cached.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_poly::unstable::Terms;
use sagbi_ring_traits::Ring;

use super::outlines::Outline;
use super::reduced::reducer;
use super::{Algebra, Generators};
use crate::element::{Product, Reducer};
use crate::monoid::{Memo, Monomials, Vertex};
use crate::program::Node;
use crate::reduction::Workspace;

/// Roughly the bytes that cached power products may take.
const CACHE_BYTES: usize = 320 << 20;

/// The reducers of one monomial of the algebra: exactly one over a principal ring.
pub(super) type Reducers<E> = Arc<[Arc<Reducer<E>>]>;

type Built<E> = FxHashMap<Monomial, Reducers<E>>;

/// The reducers that were built lately. A clone is empty.
#[derive(Debug)]
pub(super) struct ProductCache<R: Ring> {
    memo: Memo<Reducers<R::Elem>>,
    pub(super) outlines: Memo<Arc<Outline<R::Elem>>>,
    /// Whether their tails are reduced.
    pub(super) are_reduced: bool,
}

impl<R: Ring> Default for ProductCache<R> {
    fn default() -> Self {
        Self {
            memo: Memo::new(CACHE_BYTES),
            outlines: Memo::new(CACHE_BYTES / 4),
            are_reduced: false,
        }
    }
}

impl<R: Ring> Clone for ProductCache<R> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<R: Ring> ProductCache<R> {
    pub(super) fn forget_from(&mut self, degree: u64, monomials: &Monomials) {
        self.memo.retain(|m| monomials.degree(m) < degree);
        self.outlines.retain(|m| monomials.degree(m) < degree);
    }

    pub(super) fn reduce_from_now_on(&mut self) {
        *self = Self::default();
        self.are_reduced = true;
    }
}

impl<R: Ring> Algebra<R> {
    /// Each vertex's generator times each reducer of its rest.
    pub fn products(
        &self,
        generators: &Generators<R>,
        vertices: &[Vertex],
        control: &Control,
    ) -> Result<Vec<Product<R>>, Stop> {
        let mut products = Vec::new();
        for vertex in vertices {
            let reducers = self.reducers(&vertex.rest, control)?;
            products.extend(pair_up(generators, vertex, &reducers));
        }
        Ok(products)
    }

    /// The reducers of a monomial of the algebra.
    pub(super) fn reducers(
        &self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Reducers<R::Elem>, Stop> {
        match self.products.memo.get(monomial) {
            Some(cached) => Ok(cached),
            None => self.build(monomial, &control.uncharged()),
        }
    }

    /// Builds the reducers of a monomial, and before them those that they need. The depth is the number
    /// of factors, which may be more than the call stack holds.
    fn build(&self, wanted: &Monomial, control: &Control) -> Result<Reducers<R::Elem>, Stop> {
        let (cache, mut built) = (&self.products.memo, Built::default());
        let mut stack = vec![(wanted.clone(), None::<Vec<Vertex>>)];
        while let Some((monomial, vertices)) = stack.pop() {
            control.check()?;
            let reducers = if let Some(vertices) = vertices {
                let products =
                    (vertices.iter()).flat_map(|v| pair_up(&self.generators, v, &built[&v.rest]));
                let products = products.collect();
                let reducers = if self.products.are_reduced {
                    let mut missing = Vec::new();
                    let supply = &mut |m: &Monomial| {
                        let found = built.get(m).cloned().or_else(|| cache.get(m));
                        missing.extend(found.is_none().then(|| (m.clone(), None)));
                        Ok(found.map(|found| Arc::clone(&found[0])))
                    };
                    let sum = &self.spanning(products)[0];
                    let Some(f) = self.reduced(sum, Some(&monomial), supply, control)? else {
                        stack.push((monomial, Some(vertices)));
                        stack.extend(missing);
                        continue;
                    };
                    Arc::from([Arc::new(reducer(&f))])
                } else {
                    self.multiply_out(products, control)?
                };
                let bytes = reducers.iter().map(|r| self.bytes(&r.terms)).sum();
                cache.insert(monomial.clone(), reducers, bytes)
            } else if built.contains_key(&monomial) {
                continue;
            } else if let Some(cached) = cache.get(&monomial) {
                cached
            } else if monomial.is_one() {
                let one = Reducer::monomial(&self.quotient.ring, &monomial, Node::ONE);
                cache.insert(monomial.clone(), Arc::from([one]), 0)
            } else {
                let vertices = self.spanning_vertices(&self.generators, &monomial, control)?;
                let rests: Vec<_> = vertices.iter().map(|v| (v.rest.clone(), None)).collect();
                stack.push((monomial, Some(vertices)));
                stack.extend(rests);
                continue;
            };
            built.insert(monomial, reducers);
        }
        Ok(Arc::clone(&built[wanted]))
    }

    fn multiply_out(
        &self,
        products: Vec<Product<R>>,
        control: &Control,
    ) -> Result<Reducers<R::Elem>, Stop> {
        let mut workspace = Workspace::new(self, control);
        let mut list = Vec::new();
        for combination in self.spanning(products) {
            let row = workspace.expand(&combination)?;
            list.push(Arc::new(Reducer {
                terms: workspace.columns.terms(&row.columns, row.values),
                leading_coefficient: row.leading_coefficient,
                node: row.origin,
            }));
        }
        Ok(list.into())
    }

    fn bytes(&self, terms: &Terms<R::Elem>) -> usize {
        let values = terms.coefficients();
        let bits = values
            .last()
            .map_or(0, |c| self.quotient.coefficients().size(c)) as usize;
        let spilled = if bits < 64 { 0 } else { 64 + bits / 8 };
        256 + values.len() * (size_of::<R::Elem>() + 16 + spilled)
    }
}

fn pair_up<'a, R: Ring>(
    generators: &'a Generators<R>,
    vertex: &Vertex,
    rest: &'a Reducers<R::Elem>,
) -> impl Iterator<Item = Product<R>> + use<'a, R> {
    let factor = &generators.elements()[vertex.generator];
    rest.iter().map(move |cofactor| Product {
        factor: Arc::clone(factor),
        cofactor: Arc::clone(cofactor),
    })
}
