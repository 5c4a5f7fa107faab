//! The ideal `L(b)` of the leading coefficients at a monomial `X^b`, found without multiplying any polynomials.
//!
//! Where leading coefficients have no gcds, every way to split a generator off `X^b` might contribute to `L(b)`,
//! though most do not. Following the leading coefficients alone tells which products are worth multiplying out.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;
use sagbi_ring_traits::unstable::irredundant;

use super::{Algebra, Generators};
use crate::critical::LeadingTerms;
use crate::monoid::Vertex;

/// The reducers of one monomial `X^b`, without their tails.
#[derive(Debug)]
pub(super) struct Outline<E> {
    /// Generators of `L(b)`.
    ideal: Vec<E>,
    /// The leading monomials of generators whose products give those.
    pub(super) factors: Vec<Monomial>,
}

impl<R: Ring> Algebra<R> {
    /// Generators of the ideal of the leading coefficients of the [`products`](Algebra::products) through `vertices`.
    pub(super) fn leads_through(
        &self,
        generators: &Generators<R>,
        vertices: &[Vertex],
        control: &Control,
    ) -> Result<Vec<R::Elem>, Stop> {
        let mut leads = Vec::new();
        for vertex in vertices {
            let rest = self.outline(&vertex.rest, control)?;
            leads.extend(self.times(generators, vertex, &rest));
        }
        Ok(leads)
    }

    /// Those of the ways to split one of `generators` off a monomial that its leading coefficients need.
    pub(super) fn spanning_vertices(
        &self,
        generators: &Generators<R>,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Vertex>, Stop> {
        let vertices = self.sufficient_vertices(generators.leads(), monomial);
        if self.has_valuations() || vertices.len() < 2 {
            return Ok(vertices);
        }
        let (mut leads, mut owners) = (Vec::new(), Vec::new());
        for (k, vertex) in vertices.iter().enumerate() {
            leads.extend(self.leads_through(generators, std::slice::from_ref(vertex), control)?);
            owners.resize(leads.len(), k);
        }
        let needed = irredundant(self.quotient.coefficients(), &leads, 0);
        let mut used = Vec::from_iter(needed.into_iter().map(|k| owners[k]));
        used.dedup();
        Ok(used.into_iter().map(|k| vertices[k].clone()).collect())
    }

    /// The outline of a monomial of the algebra. The recursion is as deep as the monomial has factors, so it keeps
    /// a stack of its own.
    pub(super) fn outline(
        &self,
        wanted: &Monomial,
        control: &Control,
    ) -> Result<Arc<Outline<R::Elem>>, Stop> {
        let (cache, control) = (&self.products.outlines, control.uncharged());
        let mut known = FxHashMap::<Monomial, Arc<_>>::default();
        let mut stack = vec![(wanted.clone(), None::<Vec<Vertex>>)];
        while let Some((monomial, vertices)) = stack.pop() {
            control.check()?;
            let outline = match (vertices, cache.get(&monomial)) {
                (_, Some(cached)) => cached,
                (None, None) if known.contains_key(&monomial) => continue,
                (None, None) => {
                    let vertices = self.sufficient_vertices(self.generators.leads(), &monomial);
                    let rests = Vec::from_iter(vertices.iter().map(|v| (v.rest.clone(), None)));
                    stack.push((monomial, Some(vertices)));
                    stack.extend(rests);
                    continue;
                }
                (Some(vertices), None) => {
                    let outline = self.joined(vertices.iter().map(|v| (v, &*known[&v.rest])));
                    let ring = self.quotient.coefficients();
                    let bytes = outline
                        .ideal
                        .iter()
                        .map(|c| 256 + ring.size(c) as usize / 8);
                    let bytes = bytes.sum();
                    cache.insert(monomial.clone(), Arc::new(outline), bytes)
                }
            };
            known.insert(monomial, outline);
        }
        Ok(Arc::clone(&known[wanted]))
    }

    /// The outline of a monomial, from the outlines of what is left when each generator is split off. Only the
    /// monomial 1 has no such vertices.
    fn joined<'a>(
        &self,
        vertices: impl Iterator<Item = (&'a Vertex, &'a Outline<R::Elem>)>,
    ) -> Outline<R::Elem> {
        let ring = self.quotient.coefficients();
        let (mut leads, mut generators) = (Vec::new(), Vec::new());
        for (vertex, rest) in vertices {
            leads.extend(self.times(&self.generators, vertex, rest));
            generators.resize(leads.len(), &self.generators.leads()[vertex.generator]);
        }
        let kept = |k: usize| (leads[k].clone(), generators[k].monomial.clone());
        let needed = irredundant(ring, &leads, 0).into_iter();
        let (mut ideal, factors): (Vec<_>, _) = needed.map(kept).unzip();
        ideal.extend(leads.is_empty().then(|| ring.one()));
        Outline { ideal, factors }
    }

    fn times(
        &self,
        generators: &Generators<R>,
        vertex: &Vertex,
        rest: &Outline<R::Elem>,
    ) -> Vec<R::Elem> {
        let own = generators.elements()[vertex.generator].leading_coefficient();
        self.quotient.coefficients().scale_row(&rest.ideal, own)
    }
}
