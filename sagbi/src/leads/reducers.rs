//! For a monomial `X^b`, elements whose leading coefficients generate `L(b)`, each built from
//! cached smaller ones.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_poly::internal::Terms;
use sagbi_ring_traits::Ring;

use super::coprime::least;
use super::{Generator, Leads, Vertex};
use crate::element::{Combination, Element, Product, Reducer};
use crate::program::Node;
use crate::reduction::Workspace;

/// The reducers of one monomial of the algebra: exactly one over a principal ring.
#[derive(Debug)]
pub(super) struct Reducers<E> {
    pub(super) list: Vec<Arc<Reducer<E>>>,
    /// The leads of the generators that they were built with.
    pub(super) built_with: Vec<Monomial>,
}

type Built<E> = FxHashMap<Monomial, Arc<Reducers<E>>>;

impl<R: Ring> Leads<R> {
    /// Combinations with this leading monomial whose leading coefficients generate all it has.
    pub(crate) fn recipes(
        &self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Combination<R>>, Stop> {
        let one = self.coefficients().one();
        if let Some(g) = self.vanishing(monomial) {
            let rest = monomial.quotient(&g.lead).expect("a divisor");
            let (factor, cofactor) = (Arc::clone(g), self.monomial_reducer(&rest, Node::ZERO));
            return Ok(vec![vec![(one, Product { factor, cofactor })]]);
        }
        if self.module.is_none() && monomial.is_one() {
            let factor = Element::new(self.ring.one(), Node::ONE).expect("1 is not 0");
            let cofactor = self.monomial_reducer(monomial, Node::ONE);
            return Ok(vec![vec![(one, Product { factor, cofactor })]]);
        }
        if self.module.is_none() && !self.in_monoid(monomial) {
            return Ok(Vec::new());
        }
        let sources = self.sources(self.generators(), monomial);
        Ok(self.combine(self.products(&sources, control)?))
    }

    /// Each vertex's generator times each reducer of its rest.
    pub(super) fn products(
        &self,
        vertices: &[Vertex],
        control: &Control,
    ) -> Result<Vec<Product<R>>, Stop> {
        let mut built = Built::default();
        for vertex in vertices {
            self.build(&vertex.rest, &mut built, control)?;
        }
        Ok(pair_up(self.generators(), vertices, &built))
    }

    pub(super) fn reducers(
        &self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Arc<Reducers<R::Elem>>, Stop> {
        let mut built = Built::default();
        self.build(monomial, &mut built, control)?;
        Ok(Arc::clone(&built[monomial]))
    }

    /// Puts the reducers of a monomial of the algebra into `built`, and what they need before them.
    fn build(
        &self,
        monomial: &Monomial,
        built: &mut Built<R::Elem>,
        control: &Control,
    ) -> Result<(), Stop> {
        let mut stack = vec![(monomial.clone(), None::<Vec<Vertex>>)];
        while let Some((monomial, sources)) = stack.pop() {
            control.check()?;
            let reducers = if let Some(sources) = sources {
                let reducers =
                    self.multiply_out(pair_up(&self.algebra, &sources, built), control)?;
                let bytes = reducers.list.iter().map(|r| self.bytes(&r.terms)).sum();
                self.cache
                    .insert(monomial.clone(), Arc::clone(&reducers), bytes);
                reducers
            } else if built.contains_key(&monomial) {
                continue;
            } else if let Some(cached) = self.cache.get(&monomial) {
                cached
            } else if monomial.is_one() {
                let list = vec![self.monomial_reducer(&monomial, Node::ONE)];
                let built_with = Vec::new();
                let one = Arc::new(Reducers { list, built_with });
                self.cache.insert(monomial.clone(), Arc::clone(&one), 0);
                one
            } else {
                let sources = self.sources(&self.algebra, &monomial);
                let rests: Vec<_> = sources.iter().map(|v| (v.rest.clone(), None)).collect();
                stack.push((monomial, Some(sources)));
                stack.extend(rests);
                continue;
            };
            built.insert(monomial, reducers);
        }
        Ok(())
    }

    fn multiply_out(
        &self,
        products: Vec<Product<R>>,
        control: &Control,
    ) -> Result<Arc<Reducers<R::Elem>>, Stop> {
        let mut workspace = Workspace::for_algebra(self, control);
        let (mut list, mut built_with) = (Vec::new(), Vec::new());
        for combination in self.combine(products) {
            built_with.extend(combination.iter().map(|(_, p)| p.factor.lead.clone()));
            let row = workspace.expand(&combination)?;
            list.push(Arc::new(Reducer {
                terms: workspace.columns.terms(&row.columns, row.values),
                leading_coefficient: row.leading_coefficient,
                node: row.node,
            }));
        }
        Ok(Arc::new(Reducers { list, built_with }))
    }

    /// Enough vertices to reach every leading coefficient of the monomial, the cheapest preferred.
    pub(super) fn sources(&self, generators: &[Generator<R>], monomial: &Monomial) -> Vec<Vertex> {
        let mut all = Vec::new();
        for vertex in self.vertices(generators, monomial) {
            if self.is_principal() && vertex.valuation.iter().all(|&v| v == 0) {
                return vec![vertex];
            }
            all.push(vertex);
        }
        let goal = all.iter().map(|v| v.valuation.clone()).reduce(least);
        let Some(goal) = goal.filter(|_| self.is_principal()) else {
            return all;
        };
        let mut missing: Vec<usize> = (0..goal.len()).collect();
        let mut chosen = Vec::new();
        while !missing.is_empty() {
            let misses = |v: &&Vertex| {
                missing
                    .iter()
                    .filter(|&&p| v.valuation[p] > goal[p])
                    .count()
            };
            let best = all.iter().min_by_key(misses).expect("a vertex");
            missing.retain(|&p| best.valuation[p] > goal[p]);
            chosen.push(best.clone());
        }
        chosen
    }

    /// Over a principal ring the combination with the gcd of the leading coefficients; over another
    /// ring, products whose leading coefficients generate those of all.
    fn combine(&self, products: Vec<Product<R>>) -> Vec<Combination<R>> {
        let ring = self.coefficients();
        if products.len() <= 1 {
            return products
                .into_iter()
                .map(|p| vec![(ring.one(), p)])
                .collect();
        }
        let Some(gcds) = ring.as_principal() else {
            let leads: Vec<_> = products.iter().map(Product::leading_coefficient).collect();
            let needed = irredundant(ring, &leads, 0).into_iter();
            return needed
                .map(|k| vec![(ring.one(), products[k].clone())])
                .collect();
        };
        let (mut gcd, mut combination) = (ring.zero(), Combination::<R>::new());
        for product in products {
            let (g, s, t) = gcds.bezout(&gcd, &product.leading_coefficient());
            for (c, _) in &mut combination {
                *c = ring.mul(c, &s);
            }
            combination.push((t, product));
            gcd = g;
        }
        combination.retain(|(c, _)| !ring.is_zero(c));
        vec![combination]
    }

    fn monomial_reducer(&self, monomial: &Monomial, node: Node) -> Arc<Reducer<R::Elem>> {
        let one = self.coefficients().one();
        Arc::new(Reducer {
            terms: Terms::of(&self.ring.term(monomial, one.clone())).clone(),
            leading_coefficient: one,
            node,
        })
    }

    fn bytes(&self, terms: &Terms<R::Elem>) -> usize {
        let values = terms.coefficients();
        let bits = values.last().map_or(0, |c| self.coefficients().size(c)) as usize;
        let spilled = if bits < 64 { 0 } else { 64 + bits / 8 };
        256 + values.len() * (size_of::<R::Elem>() + 16 + spilled)
    }
}

fn pair_up<R: Ring>(
    generators: &[Generator<R>],
    vertices: &[Vertex],
    built: &Built<R::Elem>,
) -> Vec<Product<R>> {
    let with = |vertex: &Vertex| {
        let factor = &generators[vertex.generator].element;
        built[&vertex.rest]
            .list
            .iter()
            .map(move |cofactor| Product {
                factor: Arc::clone(factor),
                cofactor: Arc::clone(cofactor),
            })
    };
    vertices.iter().flat_map(with).collect()
}

/// The positions of elements that generate the ideal of all: the first `fixed`, and others of which
/// none can be left out. Earlier elements are preferred.
pub(crate) fn irredundant<R: Ring>(ring: &R, elements: &[R::Elem], fixed: usize) -> Vec<usize> {
    let generated = |k: usize, by: &[usize]| {
        let others = by.iter().filter(|&&j| j != k).map(|&j| elements[j].clone());
        ring.ideal_membership(&elements[k], &others.collect::<Vec<_>>())
            .is_some()
    };
    let mut kept: Vec<usize> = (0..fixed).collect();
    for k in fixed..elements.len() {
        if !generated(k, &kept) {
            kept.push(k);
        }
    }
    for position in (fixed..kept.len().saturating_sub(1)).rev() {
        if generated(kept[position], &kept) {
            kept.remove(position);
        }
    }
    kept
}
