//! The ways to reach one monomial over a principal ring, and which of them earlier relations tie.
//!
//! Two ways are tied when one generator of the algebra, a *link*, can be split off both. What is left
//! then has a valuation, and the tie holds only for coefficients that it divides. So the graph is
//! taken for one prime at a time.

use rustc_hash::FxHashMap;
use sagbi_poly::Monomial;

use super::{Lead, Monoid, Valuation, Vertex, sum};

/// A generator of the monoid that might be split off a monomial.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// Its position.
    pub factor: usize,
    /// The position of the vertex that is this very generator, if there is one.
    pub own_vertex: Option<usize>,
}

impl Monoid {
    /// Vertices that carry all new relations of the algebra at a monomial, if the enumeration has named them.
    /// They may be a few more than [`Monoid::unconnected`] leaves, and cost no search.
    pub(crate) fn named_vertices(&self, monomial: &Monomial) -> Option<Vec<Vertex>> {
        let vertex = |number: usize| {
            let generator = self.by_degree[number];
            let found = self
                .vertices(&self.generators[generator..=generator], monomial)
                .next();
            Vertex {
                generator,
                ..found.expect("a factor of a word")
            }
        };
        let sides = self
            .levels
            .sides(monomial, self.monomials.degree(monomial))?;
        Some(sides.map(vertex).collect())
    }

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
        let factors = |vertex: &Vertex| {
            let rest = &vertex.rest;
            (self.levels).earliest_factors(rest, self.monomials.degree(rest))
        };
        let is_algebra = graph.links.iter().any(|link| link.own_vertex.is_some());
        let factors = Vec::from_iter(vertices.iter().map(|v| is_algebra.then(|| factors(v))?));
        let mut vertex_of = vec![None; self.generators.len()];
        graph
            .links
            .iter()
            .for_each(|link| vertex_of[link.factor] = link.own_vertex);
        for prime in 0..self.primes.max(1) {
            // In an algebra, a vertex is tied to each factor of the standard word of its rest.
            let tied = |k: usize| vertex_of[*self.by_degree.get(factors[k].as_ref()?(prime))?];
            let roots = graph.roots(prime, &tied);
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
    ///
    /// `tied` names a vertex that one is tied to at its own valuation. That spares most of the searches.
    fn roots(&mut self, prime: usize, tied: &dyn Fn(usize) -> Option<usize>) -> Vec<usize> {
        let at = |valuation: &Valuation| valuation.get(prime).copied().unwrap_or(0);
        let mut sorted = Vec::from_iter(self.vertices.iter().map(|v| at(&v.valuation)).zip(0..));
        sorted.sort_unstable();
        let order = Vec::from_iter(sorted.iter().map(|&(_, k)| k));
        let mut positions = vec![0; order.len()];
        (0..)
            .zip(&order)
            .for_each(|(position, &k)| positions[k] = position);
        // Each position points to an earlier one of its set, or to itself.
        let mut earlier = Vec::from_iter(0..order.len());
        let first = |earlier: &[usize], mut position: usize| {
            while earlier[position] != position {
                position = earlier[position];
            }
            position
        };
        let mut roots = vec![order[0]];
        for same in sorted.chunk_by(|a, b| a.0 == b.0) {
            for (k, other) in same.iter().filter_map(|&(_, k)| Some((k, tied(k)?))) {
                let [a, b] = [k, other].map(|k| first(&earlier, positions[k]));
                earlier[a.max(b)] = a.min(b);
            }
            for &(level, k) in same {
                let (position, low) = (positions[k], &|valuation: &Valuation| {
                    at(valuation) <= level
                });
                if position > 0
                    && earlier[position] == position
                    && !self.reaches_earlier(&order, position, low)
                {
                    roots.push(k);
                }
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
        } else if !h.monomial.divides(&vertex.rest) || !low(&vertex.valuation) {
            return false;
        } else if self.monoid.primes == 0 {
            return (vertex.rest.quotient(&h.monomial)).is_some_and(|m| self.monoid.contains(&m));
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
