//! Minimal relations among leading terms.

use std::sync::Arc;

use sagbi_control::unstable::{Metered, grouped, guard, parallel};
use sagbi_control::{Control, Stop};
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use crate::Subalgebra;
use crate::relations::minimal_forms;
use sagbi_subduction::basis::{Algebra, Basis};
use sagbi_subduction::critical::LeadingTerms;
use sagbi_subduction::element::Element;
use sagbi_subduction::markers::anonymous_ring;
use sagbi_subduction::monoid::{Monoid, Vertex, sum};
use sagbi_subduction::program::Node;
use sagbi_subduction::quotient::{Quotient, Reducing};
use sagbi_subduction::reduction::{Candidate, Matrix};
use sagbi_subduction::selection::in_order_of_preference;

/// Generators of `I(Lt H)`, for the generators `H` of the algebra, up to the bound of `control`, of which none can be left out. They ascend by degree, and each
/// has all its terms at one monomial.
pub(super) fn minimal_relations<R: Ring>(
    algebra: &Subalgebra<R>,
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    let (ring, basis) = (algebra.ring(), algebra.generators());
    let term = |f: &Poly<R>| f.leading_term().map(|(lead, c)| ring.term(lead, c.clone()));
    let modulus = algebra.modulus().iter().filter_map(term).collect();
    let initial = Subalgebra::with_modulus(ring, basis.iter().filter_map(term).collect(), modulus);
    let found = initial.leading_relations(control);
    if let Some(stop) = found.stop().filter(|&stop| stop != Stop::MaxDegree) {
        return Err(stop);
    }
    let mut relations = found.so_far();
    // Without valuations, two vertices may give the same power product, and then their relation is zero.
    relations.retain(|p| !p.is_zero());
    // Without a modulus, if all leading coefficients are units, each relation at a monomial joins two sets of
    // factorizations that lower relations leave apart, so all are needed.
    if !initial.modulus().is_empty() {
        relations = guard(control, || {
            minimal_forms(initial.generator_ring(), &relations, control)
        })?;
    } else if !basis
        .iter()
        .all(|f| ring.coefficients().is_unit(&f.coefficients()[0]))
    {
        relations = guard(control, || {
            Fibres::new(&initial).needed(&relations, control)
        })?;
    }
    Ok(relations.iter().map(Poly::normalized).collect())
}

/// Decides by linear algebra which relations are needed, as the section on the family in `docs/geometry.md` proves. A
/// relation at one monomial becomes a vector with an entry for each generator: each of its terms adds its value to the
/// entry of its first factor. The vector is stored as a polynomial in one variable, whose exponent is the position.
struct Fibres<R: Ring> {
    algebra: Algebra<R>,
    /// The position of each term among the generators of `algebra`.
    places: Vec<u32>,
    vectors: Quotient<R>,
}

/// Two generators whose leading monomials can be split off a monomial together, and what is left of it.
type Edge = ([usize; 2], Vertex);

impl<R: Ring> Fibres<R> {
    fn new(initial: &Subalgebra<R>) -> Self {
        let (ring, terms) = (initial.ring(), initial.generators());
        let element = |f: &Poly<R>| Element::new(f.clone(), Node::ZERO).expect("a term");
        let elements = Vec::from_iter(terms.iter().map(element));
        let algebra = Algebra::new(Quotient::new(ring, &[]), &elements);
        let all = algebra.generators().elements();
        let place = |h| {
            all.iter()
                .position(|g| Arc::ptr_eq(g, h))
                .expect("a generator") as u32
        };
        Self {
            places: elements.iter().map(place).collect(),
            vectors: Quotient::new(&anonymous_ring(ring.coefficients(), 1), &[]),
            algebra,
        }
    }

    /// The generators in a power product of the terms, with their exponents.
    fn powers(&self, word: &Monomial) -> Vec<(usize, u64)> {
        let present = self.places.iter().zip(word.iter()).filter(|(_, e)| **e > 0);
        present.map(|(&k, &e)| (k as usize, e.into())).collect()
    }

    fn vector(&self, entries: Vec<([u32; 1], R::Elem)>) -> Option<Candidate<R>> {
        Element::untracked(&self.vectors.ring.sum_of_terms(entries)).map(Candidate::Given)
    }

    /// A minimal subset of `relations`, which must generate all relations.
    fn needed(&self, relations: &[Poly<R>], control: &Control) -> Result<Vec<Poly<R>>, Stop> {
        let monoid = &self.algebra.monoid;
        let leads = Vec::from_iter(monoid.generators());
        let locate =
            |p: Arc<Element<R>>| (monoid.monomials().locate(&leads, &self.powers(&p.lead)), p);
        let groups = grouped(
            in_order_of_preference(relations)
                .into_iter()
                .map(locate)
                .collect(),
        );
        let found = parallel::try_map(&groups, control, |((_, monomial), same)| {
            let monomial = monomial.as_ref().ok_or(Stop::DegreeLimit)?;
            self.needed_at(monomial, same, control)
        });
        Ok(found?.concat())
    }

    fn needed_at(
        &self,
        monomial: &Monomial,
        same: &[Arc<Element<R>>],
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        let (ring, generators) = (
            self.vectors.coefficients(),
            self.algebra.generators().elements(),
        );
        let times = |c: R::Elem, &(k, e): &(usize, u64)| {
            ring.mul(&c, &ring.pow(generators[k].leading_coefficient(), e))
        };
        let entry = |(word, c): (Monomial, &R::Elem)| {
            let powers = self.powers(&word);
            ([powers[0].0 as u32], powers.iter().fold(c.clone(), times))
        };
        let vector = |p: &Arc<Element<R>>| self.vector(p.poly.terms().map(entry).collect());
        let (mut vectors, mut lower) = (
            Vec::from_iter(same.iter().map(vector)),
            Matrix::new(&self.vectors, control),
        );
        lower.absorb(&self.ties(monomial, control)?)?;
        for k in (0..same.len()).rev() {
            let (own, mut others) = (Vec::from_iter(vectors[k].take()), lower.clone());
            others.absorb(&Vec::from_iter(vectors.iter().flatten().cloned()))?;
            if others.absorb(&own)? {
                vectors[k] = own.into_iter().next();
            }
        }
        let kept = same
            .iter()
            .zip(vectors)
            .filter(|(_, vector)| vector.is_some());
        Ok(kept.map(|(p, _)| p.poly.clone()).collect())
    }

    /// Generators of the vectors of the multiples of lower relations. A product with the factors `i` and `j` may be
    /// counted at either, which gives its value times `e_j - e_i`.
    fn ties(&self, monomial: &Monomial, control: &Control) -> Result<Vec<Candidate<R>>, Stop> {
        let (ring, generators) = (
            self.algebra.quotient().coefficients(),
            self.algebra.generators(),
        );
        let mut edges = edges(&self.algebra.monoid, monomial, control)?;
        if self.algebra.has_valuations() {
            edges = in_lightest_forests(edges, &self.algebra.monoid);
        }
        let mut ties = Vec::new();
        for (ends, vertex) in edges {
            let [a, b] = ends.map(|k| generators.elements()[k].leading_coefficient());
            for c in self.algebra.leading_coefficients(&vertex.rest, control)? {
                let c = ring.mul(&ring.mul(a, b), &c);
                ties.extend(self.vector(vec![
                    ([ends[0] as u32], ring.neg(&c)),
                    ([ends[1] as u32], c),
                ]));
            }
        }
        Ok(ties)
    }
}

/// All edges of a monomial. Each has the valuation of the whole product, with both of its generators.
fn edges(monoid: &Monoid, monomial: &Monomial, control: &Control) -> Result<Vec<Edge>, Stop> {
    let (leads, mut edges) = (monoid.generators(), Vec::new());
    for first in monoid.vertices(leads, monomial) {
        control.charge(first.generator * (4 + monoid.primes()))?;
        for mut second in monoid.vertices(&leads[..first.generator], &first.rest) {
            second.valuation = sum(second.valuation, &leads[first.generator].valuation);
            edges.push(([first.generator, second.generator], second));
        }
    }
    Ok(edges)
}

/// The edges that lie in a minimum spanning forest for one of the coprime elements, by Kruskal's algorithm. Locally
/// there, an edge follows from any path between its ends whose valuations are no higher.
fn in_lightest_forests(edges: Vec<Edge>, monoid: &Monoid) -> Vec<Edge> {
    let mut is_needed = vec![false; edges.len()];
    for prime in 0..monoid.primes().max(1) {
        let weight = |edge: &Edge| edge.1.valuation.get(prime).copied().unwrap_or(0);
        // Among equals, those that are needed anyway come first.
        let key = |(edge, k): (&Edge, usize)| (2 * weight(edge) + u64::from(!is_needed[k]), k);
        let mut order = Vec::from_iter(edges.iter().zip(0..).map(key));
        order.sort_unstable();
        let mut trees = Vec::from_iter(0..monoid.generators().len());
        for (_, k) in order {
            let [a, b] = edges[k].0.map(|end| trees[end]);
            if a != b {
                (trees.iter_mut().filter(|tree| **tree == a)).for_each(|tree| *tree = b);
                is_needed[k] = true;
            }
        }
    }
    let marked = edges.into_iter().zip(is_needed);
    marked
        .filter_map(|(edge, is_needed)| is_needed.then_some(edge))
        .collect()
}
