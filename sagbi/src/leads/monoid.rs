//! Membership in the monoid of leading monomials, with the leading coefficient that it carries.

use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::coprime::{Valuation, least, sum};
use super::{Leads, support};

/// A monomial whose factorizations are being tried.
struct Frame<'a> {
    monomial: Monomial,
    absent: u64,
    untried: &'a [usize],
    best: Option<Valuation>,
}

impl<R: Ring> Leads<R> {
    /// Whether some power product of the algebra has this leading monomial.
    pub(crate) fn in_monoid(&self, monomial: &Monomial) -> bool {
        self.valuation(monomial).is_some()
    }

    /// Whether `c` times a monomial is a leading term of the algebra, over a principal ring.
    pub(crate) fn has_leading_term(&self, c: &R::Elem, monomial: &Monomial) -> bool {
        let covers = |least: Valuation| {
            self.base
                .valuation(c)
                .iter()
                .zip(least)
                .all(|(&v, least)| v >= least)
        };
        self.valuation(monomial).is_some_and(covers)
    }

    /// The valuation of `L(monomial)` in the algebra, or `None` outside its monoid.
    pub(super) fn valuation(&self, monomial: &Monomial) -> Option<Valuation> {
        if let Some(known) = self.recall(monomial) {
            return known;
        }
        // The depth is the number of factors, which may be more than the call stack holds.
        let mut stack = vec![self.frame(monomial.clone())];
        let mut returned = None;
        while let Some(frame) = stack.last_mut() {
            let whole = |best: &Valuation| best.iter().all(|&v| v == 0);
            let next = frame
                .untried
                .first()
                .filter(|_| !frame.best.as_ref().is_some_and(whole));
            let Some(&k) = next else {
                let done = stack.pop()?;
                self.monoid.insert(done.monomial, done.best.clone(), 0);
                returned = Some(done.best);
                continue;
            };
            let generator = &self.algebra[k];
            let mut below = returned.take();
            if below.is_none()
                && generator.support & frame.absent == 0
                && let Some(rest) = frame.monomial.quotient(&generator.element.lead)
            {
                below = self.recall(&rest);
                if below.is_none() {
                    stack.push(self.frame(rest));
                    continue;
                }
            }
            if let Some(Some(below)) = below {
                let reached = sum(below, &generator.valuation);
                frame.best = frame.best.take().into_iter().chain([reached]).reduce(least);
            }
            frame.untried = &frame.untried[1..];
        }
        returned.flatten()
    }

    fn recall(&self, monomial: &Monomial) -> Option<Option<Valuation>> {
        // This also rules out markers, which could otherwise turn one position of a module into another.
        let mut unused = self
            .branches
            .iter()
            .take_while(|(_, holders)| holders.is_empty());
        if unused.any(|(variable, _)| monomial[*variable] > 0) {
            return Some(None);
        }
        let degree = self.ring.degree(monomial);
        let free = self.ambient.as_deref().unwrap_or(self);
        let listed = match &free.module {
            None => self.walk.look_up(monomial, degree),
            // Each position of a free module has the monoid of the algebra.
            Some(units) if free.is_free => units.first().and_then(|unit| {
                free.walk.look_up(
                    &unit.element.lead.times(monomial),
                    degree + unit.element.degree,
                )
            }),
            Some(_) => None,
        };
        match listed {
            Some(None) => Some(None),
            _ if degree == 0
                || listed.is_some_and(|weighted| self.primes() == 0 || weighted == Some(false)) =>
            {
                Some(Some(Valuation::from_elem(0, self.primes())))
            }
            _ => self.monoid.get(monomial),
        }
    }

    /// Every factorization has a factor with any given variable, so those of one variable suffice.
    fn frame(&self, monomial: Monomial) -> Frame<'_> {
        let branch = self
            .branches
            .iter()
            .find(|(variable, _)| monomial[*variable] > 0);
        Frame {
            absent: !support(&monomial),
            untried: branch.map_or(&[], |(_, holders)| holders),
            best: None,
            monomial,
        }
    }
}
