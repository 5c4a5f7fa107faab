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
        if monomial.is_one() {
            return Some(Some(Valuation::from_elem(0, self.primes())));
        }
        self.monoid.get(monomial)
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
