//! The ways to reach one monomial over a principal ring, and which of them earlier relations tie.
//!
//! Two ways are tied when one generator of the algebra, a *link*, can be split off both. What is left
//! then has a valuation, and the tie holds only for coefficients that it divides. So the graph is
//! taken for one prime at a time.

use rustc_hash::FxHashMap;
use sagbi_poly::Monomial;

use super::{Lead, Monoid, Valuation, Vertex, sum, support};

/// A generator of the monoid that might be split off a monomial.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// Its position.
    pub factor: usize,
    /// The position of the vertex that is this very generator, if there is one.
    pub own_vertex: Option<usize>,
}

impl Monoid {
    /// One vertex of each connected set, at each prime where there is a relation.
    pub(crate) fn unconnected(
        &self,
        generators: &[Lead],
        monomial: &Monomial,
        vertices: &[Vertex],
        links: Vec<Link>,
    ) -> Vec<Vertex> {
        // Modulo an ideal, a single product whose lead vanishes is a relation.
        let fewest = if self.monomials.vanishes(monomial) {
            1
        } else {
            2
        };
        if vertices.len() < fewest {
            return Vec::new();
        }
        let mut graph = Graph {
            monoid: self,
            generators,
            vertices,
            links,
            joins: FxHashMap::default(),
        };
        let mut needed = vec![false; vertices.len()];
        for prime in 0..self.primes.max(1) {
            let roots = graph.roots(prime);
            if roots.len() >= fewest {
                roots.into_iter().for_each(|k| needed[k] = true);
            }
        }
        let marked = vertices.iter().zip(needed);
        marked
            .filter(|(_, needed)| *needed)
            .map(|(vertex, _)| vertex.clone())
            .collect()
    }
}

struct Graph<'a> {
    monoid: &'a Monoid,
    /// Those that the vertices go through.
    generators: &'a [Lead],
    vertices: &'a [Vertex],
    links: Vec<Link>,
    joins: FxHashMap<(usize, usize), Option<Valuation>>,
}

impl Graph<'_> {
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

    fn joined(&mut self, link: Link, k: usize, low: &dyn Fn(&Valuation) -> bool) -> bool {
        let (vertex, h) = (&self.vertices[k], &self.monoid.generators[link.factor]);
        if link.own_vertex == Some(k) {
            return low(&vertex.valuation);
        } else if !low(&vertex.valuation) || h.support & !support(&vertex.rest) != 0 {
            return false;
        }
        let join = self.joins.entry((link.factor, k)).or_insert_with(|| {
            let below = self.monoid.valuation(&vertex.rest.quotient(&h.monomial)?)?;
            Some(sum(
                sum(below, &h.valuation),
                &self.generators[vertex.generator].valuation,
            ))
        });
        join.as_ref().is_some_and(low)
    }
}
