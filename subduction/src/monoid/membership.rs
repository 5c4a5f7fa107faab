//! Membership in the monoid of leading monomials, with the leading coefficient that it carries.

use sagbi_poly::Monomial;

use super::levels::Listed;
use super::{Monoid, Valuation, least, sum, support};

/// A monomial whose factorizations are being tried.
struct Frame<'a> {
    monomial: Monomial,
    absent: u64,
    untried: &'a [usize],
    best: Option<Valuation>,
}

impl Monoid {
    /// Whether some power product of the algebra has this leading monomial.
    pub fn contains(&self, monomial: &Monomial) -> bool {
        self.valuation(monomial).is_some()
    }

    /// The valuation of `L(monomial)` in the algebra, or `None` outside its monoid.
    pub(crate) fn valuation(&self, monomial: &Monomial) -> Option<Valuation> {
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
                self.valuations.insert(done.monomial, done.best.clone(), 0);
                returned = Some(done.best);
                continue;
            };
            let generator = &self.generators[k];
            let mut below = returned.take();
            if below.is_none()
                && generator.support & frame.absent == 0
                && let Some(rest) = frame.monomial.quotient(&generator.monomial)
            {
                below = self.recall(&rest);
                if below.is_none() {
                    stack.push(self.frame(rest));
                    continue;
                }
            }
            if let Some(Some(below)) = below {
                let reached = sum(below, &generator.valuation);
                frame.best = Some(match &frame.best {
                    Some(best) => least(reached, best),
                    None => reached,
                });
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
        let degree = self.monomials.degree(monomial);
        match self.levels.look_up(monomial, degree, self.primes) {
            Listed::Absent => Some(None),
            Listed::With(valuation) => Some(Some(valuation)),
            Listed::Unknown if degree == 0 => Some(Some(Valuation::from_elem(0, self.primes))),
            Listed::Unknown => self.valuations.get(monomial),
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
