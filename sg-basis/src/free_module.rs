//! Vectors of polynomials as single polynomials, so that the engine can work with them.

use std::sync::Arc;

use sagbi::poly::{MAX_DEGREE, Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::subduction::element::Element;
use sagbi::subduction::markers::{transfer, with_markers};
use sagbi::subduction::program::Node;
use sagbi::subduction::quotient::Quotient;
use sagbi::{Control, Stop};

use crate::module::Base;

/// The free module with one position for each of some polynomials, graded by their degrees.
///
/// Position `j` of `k` is marked by `u^j v^(degree + k + 1 - j)`, so all degrees are shifted by `k + 1`.
/// One more position, the head, is marked by `e v^k`, and comes first in the order if it is used.
#[derive(Clone, Debug)]
pub struct FreeModule<R: Ring> {
    ring: PolyRing<R>,
    marked: PolyRing<R>,
    units: Vec<Poly<R>>,
}

impl<R: Ring> FreeModule<R> {
    /// The module of coefficient vectors for `polys`.
    pub fn new(ring: &PolyRing<R>, polys: &[Poly<R>]) -> Result<Self, Stop> {
        Self::marked(ring, with_markers(ring, false), polys)
    }

    /// That module with a head.
    pub(crate) fn with_head(ring: &PolyRing<R>, polys: &[Poly<R>]) -> Result<Self, Stop> {
        Self::marked(ring, with_markers(ring, true), polys)
    }

    fn marked(ring: &PolyRing<R>, marked: PolyRing<R>, polys: &[Poly<R>]) -> Result<Self, Stop> {
        let unit = |(j, f): (usize, &Poly<R>)| {
            let degree = f.degree() + polys.len() as u64 + 1;
            let mut exponents = vec![0; ring.variables().len() + 1];
            exponents.extend([j as u32, (degree - j as u64) as u32]);
            let fits = degree + f.total_degree() <= MAX_DEGREE;
            fits.then(|| marked.term(exponents, ring.coefficients().one()))
                .ok_or(Stop::DegreeLimit)
        };
        Ok(Self {
            units: polys
                .iter()
                .enumerate()
                .map(unit)
                .collect::<Result<_, _>>()?,
            ring: ring.clone(),
            marked,
        })
    }

    pub(crate) fn unit(&self, position: usize) -> &Poly<R> {
        &self.units[position]
    }

    /// The vector with `f` in its head.
    pub(crate) fn in_head(&self, f: &Poly<R>) -> Poly<R> {
        let [e, v] = [0, 2].map(|k| self.marked.variable(self.ring.variables().len() + k));
        &transfer(f, &self.marked) * &(&e * &v.pow(self.units.len() as u32))
    }

    /// The entry in the head.
    pub fn head(&self, vector: &Poly<R>) -> Poly<R> {
        let count = self.ring.variables().len();
        let terms = vector
            .terms()
            .take_while(|(monomial, _)| monomial[count] > 0);
        self.ring
            .sum_of_terms(terms.map(|(monomial, c)| (monomial[..count].to_vec(), c.clone())))
    }

    /// An algebra moved to the ring with markers, where this module holds the modules over it.
    pub fn base(&self, base: &Base<R>) -> Base<R> {
        let moved = |h: &Arc<Element<R>>| Element::new(transfer(&h.poly, &self.marked), Node::ZERO);
        Base {
            quotient: self.quotient(&base.quotient),
            basis: base.basis.iter().filter_map(moved).collect(),
            free: base.free.as_ref().map(|_| self.units.clone()),
        }
    }

    fn quotient(&self, quotient: &Quotient<R>) -> Quotient<R> {
        let modulus = quotient
            .modulus
            .iter()
            .map(|g| transfer(&g.poly, &self.marked));
        Quotient::new(&self.marked, &modulus.collect::<Vec<_>>())
    }

    /// The vectors of expressions that `quotient` has recorded, reduced by its modulus.
    pub fn evaluate(
        &self,
        quotient: &Quotient<R>,
        nodes: &[Node],
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        let vectors =
            quotient.evaluate(nodes, &self.marked, &|k| self.units[k].clone(), control)?;
        if quotient.modulus.is_empty() {
            return Ok(vectors);
        }
        let marked = self.quotient(quotient);
        vectors
            .iter()
            .map(|v| marked.normal_form(v, control))
            .collect()
    }

    /// What the markers add to the degree of a vector.
    pub fn shift(&self) -> u64 {
        self.units.len() as u64 + 1
    }

    /// The vector with these entries.
    pub fn vector(&self, entries: &[Poly<R>]) -> Poly<R> {
        let pairs = entries.iter().zip(&self.units);
        (self.marked).sum(pairs.map(|(f, unit)| transfer(f, &self.marked) * unit))
    }

    /// The entries of a vector, without any head.
    pub fn entries(&self, vector: &Poly<R>) -> Vec<Poly<R>> {
        let count = self.ring.variables().len();
        let mut entries = vec![Vec::new(); self.units.len()];
        for (monomial, c) in vector.terms().filter(|(m, _)| m[count] == 0) {
            entries[monomial[count + 1] as usize].push((monomial[..count].to_vec(), c.clone()));
        }
        entries
            .into_iter()
            .map(|terms| self.ring.sum_of_terms(terms))
            .collect()
    }
}

/// [`FreeModule::evaluate`] for the coefficients of `polys`, entry by entry.
pub(crate) fn cofactors<R: Ring>(
    quotient: &Quotient<R>,
    polys: &[Poly<R>],
    nodes: &[Node],
    control: &Control,
) -> Result<Vec<Vec<Poly<R>>>, Stop> {
    let free = FreeModule::new(&quotient.ring, polys)?;
    Ok(free
        .evaluate(quotient, nodes, control)?
        .iter()
        .map(|v| free.entries(v))
        .collect())
}
