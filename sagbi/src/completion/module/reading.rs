//! The reduced SAGBI basis, or SG-basis, from a Gröbner basis over the pure powers.
//!
//! The Gröbner basis gives the ideal `L(m)` of the leading coefficients of each monomial `m`. The reduced
//! basis has elements at `m` where `L(m)` is more than the sum of all `lc(a) L(m / lp(a))`, for `a` in the
//! algebra's basis.

use rustc_hash::FxHashMap;
use sagbi_control::Stop;
use sagbi_control::unstable::steps::IDEAL_QUERY;
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_groebner_r::unstable::pure_powers::Span;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;
use sagbi_ring_traits::unstable::irredundant;

type Term<R> = (Monomial, <R as Ring>::Elem);

/// The leading terms of a module.
#[derive(Clone, Debug)]
struct LeadingIdeals<R: Ring> {
    ring: R,
    powers: Vec<u32>,
    /// Those of the Gröbner basis, by their exponents modulo the pure powers.
    classes: FxHashMap<Monomial, Vec<Term<R>>>,
    known: FxHashMap<Monomial, Vec<R::Elem>>,
}

impl<R: Ring> LeadingIdeals<R> {
    /// Those of a span with these leading terms, which ascend.
    fn new(span: &Span<R>, terms: &[Term<R>]) -> Self {
        let mut ideals = Self {
            ring: span.ring().coefficients().clone(),
            powers: span.powers().to_vec(),
            classes: FxHashMap::default(),
            known: FxHashMap::default(),
        };
        for term in terms {
            let class = ideals.class(&term.0);
            ideals.classes.entry(class).or_default().push(term.clone());
        }
        ideals
    }

    fn class(&self, monomial: &Monomial) -> Monomial {
        monomial
            .iter()
            .zip(&self.powers)
            .map(|(&e, &d)| e.checked_rem(d).unwrap_or(e))
            .collect()
    }

    /// The preferred generators of `L(m)`.
    fn at(&mut self, monomial: &Monomial) -> &[R::Elem] {
        if !self.known.contains_key(monomial) {
            let class = self
                .classes
                .get(&self.class(monomial))
                .into_iter()
                .flatten();
            let below: Vec<_> = class.filter(|(m, _)| m.divides(monomial)).collect();
            // The Gröbner basis has the best coefficients at the highest monomials.
            let coefficients: Vec<_> = below.iter().rev().map(|(_, c)| c.clone()).collect();
            self.known
                .insert(monomial.clone(), self.ring.ideal_generators(&coefficients));
        }
        &self.known[monomial]
    }

    /// What must be added to the multiples of `algebra` to generate `L(m)`.
    fn missing(
        &mut self,
        monomial: &Monomial,
        algebra: &[Term<R>],
        meter: &mut Meter,
    ) -> Result<Vec<R::Elem>, Stop> {
        let (ring, whole, mut lower) = (self.ring.clone(), self.at(monomial).to_vec(), Vec::new());
        for (m, c) in algebra {
            let Some(rest) = monomial.quotient(m) else {
                continue;
            };
            for d in self.at(&rest) {
                meter.charge(IDEAL_QUERY + ring.size(d) as usize)?;
                let new = ring.remainder(&ring.mul(c, d), &lower);
                if !ring.is_zero(&new) {
                    lower.push(new);
                    lower = ring.ideal_generators(&lower);
                }
            }
            if lower == whole {
                return Ok(Vec::new());
            }
        }
        let (fixed, all) = (lower.len(), [lower, whole].concat());
        Ok(irredundant(&ring, &all, fixed)[fixed..]
            .iter()
            .map(|&k| all[k].clone())
            .collect())
    }
}

/// The reading of a basis, which can be stopped and continued.
#[derive(Clone, Debug)]
pub(super) struct Reading<R: Ring> {
    ideals: LeadingIdeals<R>,
    /// The monomials at which elements may still lie, the least last.
    monomials: Vec<Monomial>,
    /// The leading terms that were found, ascending, and the elements for the first of them.
    leads: Vec<Term<R>>,
    basis: Vec<Poly<R>>,
}

impl<R: Ring> Reading<R> {
    /// The start, for a span with one position that is complete up to `bound`.
    pub(super) fn new(
        span: &mut Span<R>,
        bound: Option<u64>,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let lead = |vector: &Vec<Poly<R>>| {
            let (m, c) = vector[0].leading_term().expect("no element is zero");
            (m, c.clone())
        };
        let terms = Vec::from_iter(span.basis(meter)?.iter().map(lead));
        let ideals = LeadingIdeals::new(span, &terms);
        let count = ideals.powers.len();
        let power = |x: usize| {
            (0..count)
                .map(|y| ideals.powers[x] * u32::from(x == y))
                .collect()
        };
        let mut monomials: Vec<Monomial> = (0..count).map(power).collect();
        monomials.extend(terms.into_iter().map(|(m, _)| m));
        monomials.retain(|m| bound.is_none_or(|bound| span.ring().degree(m) <= bound));
        monomials.arrange_by(|a, b| span.ring().compare(b, a));
        monomials.dedup();
        Ok(Self {
            ideals,
            monomials,
            leads: Vec::new(),
            basis: Vec::new(),
        })
    }

    /// The reduced basis of a module over an algebra with these leading terms, or else of the algebra that
    /// the span is. Its elements are associates of the preferred ones.
    pub(super) fn finish(
        &mut self,
        span: &mut Span<R>,
        algebra: Option<&[Term<R>]>,
        meter: &mut Meter,
    ) -> Result<Vec<Poly<R>>, Stop> {
        while let Some(monomial) = self.monomials.last() {
            if algebra.is_some() || !monomial.is_one() {
                let missing =
                    self.ideals
                        .missing(monomial, algebra.unwrap_or(&self.leads), meter)?;
                self.leads
                    .extend(missing.into_iter().map(|c| (monomial.clone(), c)));
            }
            self.monomials.pop();
        }
        let ring = self.ideals.ring.clone();
        while let Some((monomial, c)) = self.leads.get(self.basis.len()) {
            let remainder = &mut |m: &Monomial, c: &R::Elem| ring.remainder(c, self.ideals.at(m));
            self.basis.push(span.reduced_member(
                span.ring().term(monomial, c.clone()),
                remainder,
                meter,
            )?);
        }
        Ok(std::mem::take(&mut self.basis))
    }
}
