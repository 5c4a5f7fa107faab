//! The relations among the leading terms that are new at one monomial.
//!
//! Modulo relations at its divisors, every power product with leading monomial `X^b` is a
//! combination of the products `g * reducer(b - lp g)`, one for each vertex `g`. Two vertices are
//! tied by an earlier relation when a common factor `h` can be split off both. So only one vertex of
//! each connected set matters, and the relations at `X^b` are the syzygies of their coefficients.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::coprime::{Valuation, least, sum};
use super::{Leads, Vertex, support};
use crate::element::{Combination, Element, Product, cancelling};

impl<R: Ring> Leads<R> {
    /// Generators of the relations at `monomial` modulo those at its divisors.
    pub(crate) fn relations_at(
        &self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Combination<R>>, Stop> {
        let products = self.products(&self.essential(monomial, control)?, control)?;
        Ok(match self.vanishing(monomial) {
            Some(_) => self.each_alone(products),
            None if products.len() < 2 => Vec::new(),
            None => cancelling(self.coefficients(), &products),
        })
    }

    /// What to reduce for the relations at `monomial`. Over a principal ring these are single
    /// products, which the first step of their reduction turns into relations.
    pub(crate) fn candidates_at(
        &self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Combination<R>>, Stop> {
        if !self.is_principal() || self.vanishing(monomial).is_some() {
            return self.relations_at(monomial, control);
        }
        let mut essential = self.essential(monomial, control)?;
        if !essential.is_empty()
            && let [reducer] = &self.sources(self.generators(), monomial)[..]
        {
            essential.retain(|vertex| vertex.generator != reducer.generator);
        }
        Ok(self.each_alone(self.products(&essential, control)?))
    }

    fn each_alone(&self, products: Vec<Product<R>>) -> Vec<Combination<R>> {
        let one = self.coefficients().one();
        products
            .into_iter()
            .map(|p| vec![(one.clone(), p)])
            .collect()
    }

    /// Vertices whose products carry all new relations.
    fn essential(&self, monomial: &Monomial, control: &Control) -> Result<Vec<Vertex>, Stop> {
        let vertices: Vec<_> = self.vertices(self.generators(), monomial).collect();
        // Modulo an ideal, a single product whose lead vanishes is a relation.
        let fewest = if self.vanishing(monomial).is_some() {
            1
        } else {
            2
        };
        let mut needed = vec![false; vertices.len()];
        if !self.is_principal() {
            for (k, needed) in needed.iter_mut().enumerate() {
                *needed = !self.follows_from_earlier(monomial, &vertices, k, control)?;
            }
        } else if vertices.len() >= fewest {
            let mut graph = Graph::new(self, monomial, &vertices);
            for prime in 0..self.primes().max(1) {
                let roots = graph.roots(prime);
                if roots.len() >= fewest {
                    roots.into_iter().for_each(|k| needed[k] = true);
                }
            }
        }
        let marked = vertices.into_iter().zip(needed);
        Ok(marked
            .filter_map(|(vertex, needed)| needed.then_some(vertex))
            .collect())
    }

    /// The chain criterion, for any ring: whether each factor `h` that vertex `k` was built with can
    /// be split off first, leaving only earlier vertices.
    fn follows_from_earlier(
        &self,
        monomial: &Monomial,
        vertices: &[Vertex],
        k: usize,
        control: &Control,
    ) -> Result<bool, Stop> {
        let vertex = &vertices[k];
        if k == 0 || vertex.rest.is_one() {
            return Ok(false);
        }
        for lead in &self.reducers(&vertex.rest, control)?.built_with {
            let follows = if let Some(module) = &self.module {
                let below = monomial.quotient(lead).expect("a factor");
                let (own, earlier): (Vec<_>, Vec<_>) = (self
                    .vertices(&module[..=vertex.generator], &below))
                .partition(|v| v.generator == vertex.generator);
                self.generated(
                    &self.products(&own, control)?,
                    &self.products(&earlier, control)?,
                )
            } else {
                self.algebra[vertex.generator..]
                    .iter()
                    .all(|h| h.element.lead != *lead)
            };
            if !follows {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the leading coefficients of `by` generate those of `products`.
    fn generated(&self, products: &[Product<R>], by: &[Product<R>]) -> bool {
        let ideal: Vec<_> = by.iter().map(Product::leading_coefficient).collect();
        let ring = self.coefficients();
        products.iter().all(|p| {
            ring.ideal_membership(&p.leading_coefficient(), &ideal)
                .is_some()
        })
    }

    /// Generators of at least this degree that a reduced basis cannot keep: the others generate the
    /// leading term or, over a principal ring, improve on its coefficient.
    pub(crate) fn superseded(
        &self,
        degree: u64,
        control: &Control,
    ) -> Result<Vec<Arc<Element<R>>>, Stop> {
        let generators = self.generators();
        let mut gone = vec![false; generators.len()];
        for (k, g) in generators
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, g)| g.element.degree >= degree)
        {
            let (own, mut others): (Vec<_>, Vec<_>) = self
                .vertices(generators, &g.element.lead)
                .partition(|v| v.generator == k);
            others.retain(|v| !(gone[v.generator] && v.rest.is_one()));
            gone[k] = if self.is_principal() {
                let reached = others.into_iter().map(|v| v.valuation).reduce(least);
                reached.is_some_and(|v| {
                    v == g.valuation || v.iter().zip(&g.valuation).any(|(a, b)| a < b)
                })
            } else {
                self.generated(
                    &self.products(&own, control)?,
                    &self.products(&others, control)?,
                )
            };
        }
        let marked = self.elements().zip(gone);
        Ok(marked
            .filter(|(_, gone)| *gone)
            .map(|(e, _)| Arc::clone(e))
            .collect())
    }
}

/// The vertices of one monomial over a principal ring, joined through links: generators of the
/// algebra that can be split off. A join has a valuation, and ties only coefficients that it divides.
struct Graph<'a, R: Ring> {
    leads: &'a Leads<R>,
    vertices: &'a [Vertex],
    links: Vec<usize>,
    joins: FxHashMap<(usize, usize), Option<Valuation>>,
}

impl<'a, R: Ring> Graph<'a, R> {
    fn new(leads: &'a Leads<R>, monomial: &Monomial, vertices: &'a [Vertex]) -> Self {
        let links = if leads.module.is_some() {
            let divides = |&k: &usize| leads.algebra[k].element.lead.divides(monomial);
            (0..leads.algebra.len()).filter(divides).collect()
        } else {
            vertices.iter().map(|v| v.generator).collect()
        };
        Self {
            leads,
            vertices,
            links,
            joins: FxHashMap::default(),
        }
    }

    /// The vertices that no earlier relation ties to a vertex of smaller or equal valuation at
    /// `prime`; among equals the first counts as the smallest.
    fn roots(&mut self, prime: usize) -> Vec<usize> {
        let at = |valuation: &Valuation| valuation.get(prime).copied().unwrap_or(0);
        let mut order: Vec<usize> = (0..self.vertices.len()).collect();
        order.sort_by_key(|&k| at(&self.vertices[k].valuation));
        let mut roots = vec![order[0]];
        for position in 1..order.len() {
            let level = at(&self.vertices[order[position]].valuation);
            if !self.reaches_earlier(&order, position, &|valuation| at(valuation) <= level) {
                roots.push(order[position]);
            }
        }
        roots
    }

    fn reaches_earlier(
        &mut self,
        order: &[usize],
        start: usize,
        low: &dyn Fn(&Valuation) -> bool,
    ) -> bool {
        if self.vertices[order[start]].rest.is_one() {
            return false;
        }
        let (mut reached, mut unused) = (vec![start], self.links.clone());
        let mut next = 0;
        while let Some(&from) = reached.get(next) {
            next += 1;
            let mut k = 0;
            while let Some(&link) = unused.get(k) {
                if !self.joined(link, order[from], low) {
                    k += 1;
                    continue;
                }
                unused.remove(k);
                for (position, &vertex) in order.iter().enumerate() {
                    if !reached.contains(&position) && self.joined(link, vertex, low) {
                        if position < start {
                            return true;
                        }
                        reached.push(position);
                    }
                }
            }
        }
        false
    }

    fn joined(&mut self, link: usize, k: usize, low: &dyn Fn(&Valuation) -> bool) -> bool {
        let (leads, vertex) = (self.leads, &self.vertices[k]);
        if leads.module.is_none() && link == vertex.generator {
            return low(&vertex.valuation);
        }
        let h = &leads.algebra[link];
        if !low(&vertex.valuation) || h.support & !support(&vertex.rest) != 0 {
            return false;
        }
        let join = self.joins.entry((link, k)).or_insert_with(|| {
            let below = leads.valuation(&vertex.rest.quotient(&h.element.lead)?)?;
            Some(sum(
                sum(below, &h.valuation),
                &leads.generators()[vertex.generator].valuation,
            ))
        });
        join.as_ref().is_some_and(low)
    }
}
