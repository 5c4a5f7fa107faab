//! Where `I(Lt H)` has generators: the critical monomials, in order of degree.
//!
//! Listing the monoid finds them cheaply in low degrees or few variables, and extends as `H` grows,
//! but never ends. Generators of the whole ideal, from a Markov basis over a principal ring and from
//! tag variables over any other, say when none are left. The two take turns under growing budgets
//! that count steps, not time, so every run takes the same course.

mod tags;
pub(crate) mod toric;

use std::collections::BTreeMap;

use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use crate::leads::Leads;

/// Look-ups that are not worth avoiding while a degree bound will end the walk anyway.
const CHEAP_LEVEL: u64 = 300_000;
/// The steps that an attempt at the whole ideal gets for each look-up that the walk was allowed.
const BUDGET_RATIO: u64 = 64;
/// The steps that an attempt at the whole ideal gets at least.
const LEAST_BUDGET: u64 = 100_000;

/// The critical monomials of one degree.
pub(crate) type Critical = (u64, Vec<Monomial>);

/// What is known about the relations among the leading terms of the current basis.
#[derive(Clone, Debug, Default)]
pub(crate) struct Relations {
    listed: Option<Listed>,
    /// The cost of walking since the basis last changed.
    walked: u64,
    /// The attempts at the whole ideal that ran out of budget since then.
    failures: u32,
    /// Whether the attempt at a proof of completeness at the degree bound was made since then.
    tried_at_bound: bool,
}

/// All critical monomials up to a bound. One that passes the limit on degrees is `None`.
#[derive(Clone, Debug)]
struct Listed {
    bound: Option<u64>,
    by_degree: BTreeMap<u64, Vec<Option<Monomial>>>,
}

impl Relations {
    /// The first degree from `from` to `bound` that has critical monomials.
    pub(crate) fn next<R: Ring>(
        &mut self,
        leads: &mut Leads<R>,
        from: u64,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<Critical>, Stop> {
        let mut last = bound.unwrap_or(u64::MAX);
        self.listed
            .take_if(|listed| listed.bound.is_some_and(|b| b < last));
        loop {
            control.check()?;
            if let Some(listed) = &self.listed {
                let Some((&degree, monomials)) = listed.by_degree.range(from..).next() else {
                    return Ok(None);
                };
                if leads.is_principal() {
                    let monomials = monomials.iter().cloned().collect::<Option<Vec<_>>>();
                    let critical = || Ok((degree, monomials.ok_or(Stop::DegreeLimit)?));
                    return (degree <= last).then(critical).transpose();
                }
                // Over other rings the basis found depends on the relations tried, so these always
                // come from the walk, and the list only says where to stop.
                last = last.min(listed.by_degree.keys().last().copied().unwrap_or(0));
            }
            if let Some(critical) = leads.walk.critical_from(from) {
                return Ok((critical.0 <= last).then_some(critical));
            }
            let Some((degree, cost)) = leads.walk.upcoming(leads).filter(|(d, _)| *d <= last)
            else {
                return Ok(None);
            };
            // Without valuations, every monomial that is reached twice costs work in the ring.
            let charge = if leads.is_principal() {
                cost
            } else {
                cost * 64
            };
            let worthwhile = bound.is_none() || (cost > CHEAP_LEVEL && leads.is_principal());
            // Levels that grow slowly are no threat, and there the next change of the basis would
            // waste an attempt. So it waits for a quiet stretch, and costs about as much as that did.
            let slow = leads.is_principal() && cost <= 2 * leads.walk.peak();
            let allowance = self.allowance(leads);
            let (is_due, budget) = if slow {
                (self.walked > allowance.max(4 * cost), 2 * self.walked)
            } else {
                (
                    self.walked + charge > allowance,
                    allowance.saturating_mul(BUDGET_RATIO),
                )
            };
            if self.listed.is_none() && worthwhile && is_due {
                self.list(leads, bound, budget, control)?;
                self.failures += 1;
            } else {
                leads.walk_to(degree, control)?;
                self.walked += charge;
            }
        }
    }

    /// Whether it is proved that no relation of degree `from` or more is left. If that is not known
    /// yet, one attempt is made, with a budget that depends on the basis and `from` alone.
    pub(crate) fn exhausted<R: Ring>(
        &mut self,
        leads: &Leads<R>,
        from: u64,
        control: &Control,
    ) -> Result<bool, Stop> {
        let whole = |listed: &Option<Listed>| listed.as_ref().is_some_and(|l| l.bound.is_none());
        if !whole(&self.listed) && !self.tried_at_bound {
            // A basis that still grew in the upper half of the degrees is most likely not finished.
            let quiet = leads.elements().all(|h| h.degree < from.div_ceil(2));
            let budget = if quiet {
                first_allowance(leads) * BUDGET_RATIO
            } else {
                0
            };
            self.list(leads, None, budget, control)?;
            self.tried_at_bound = quiet;
        }
        let done = |listed: &Listed| listed.by_degree.range(from..).next().is_none();
        Ok(whole(&self.listed) && self.listed.as_ref().is_some_and(done))
    }

    fn allowance<R: Ring>(&self, leads: &Leads<R>) -> u64 {
        first_allowance(leads).saturating_mul(4u64.saturating_pow(self.failures))
    }

    fn list<R: Ring>(
        &mut self,
        leads: &Leads<R>,
        bound: Option<u64>,
        budget: u64,
        control: &Control,
    ) -> Result<(), Stop> {
        let budget = budget.max(LEAST_BUDGET);
        let found = if leads.is_principal() {
            toric::critical_monomials(leads, bound, budget, control)?
        } else {
            tags::critical_monomials(leads, budget, control)?
        };
        if let Some(mut found) = found {
            found.sort_unstable();
            found.dedup();
            let mut by_degree: BTreeMap<u64, Vec<_>> = BTreeMap::new();
            for (degree, monomial) in found {
                by_degree.entry(degree).or_default().push(monomial);
            }
            self.listed = Some(Listed { bound, by_degree });
        }
        Ok(())
    }
}

/// An easy Markov basis takes a number of steps that is cubic in the generators of an algebra, and
/// nearly linear in those of a module.
fn first_allowance<R: Ring>(leads: &Leads<R>) -> u64 {
    let algebra = (leads.algebra.len() as u64).clamp(20, 1 << 16);
    algebra * algebra * (algebra + 8 * leads.module.as_ref().map_or(0, Vec::len) as u64) / 4
}

/// A monomial by its degree, and itself unless it passes the limit on degrees.
type Located = (u64, Option<Monomial>);

/// The leading monomial of a power product, given as exponents of the algebra's generators followed
/// by the module's.
pub(crate) fn leading_monomial<R: Ring>(
    leads: &Leads<R>,
    powers: impl IntoIterator<Item = (usize, u64)>,
) -> Located {
    let mut exponents = vec![0u64; leads.ring.variables().len()];
    let mut degree = 0u64;
    for (k, power) in powers {
        let generator = leads.algebra.get(k);
        let element = &generator
            .unwrap_or_else(|| &leads.generators()[k - leads.algebra.len()])
            .element;
        degree = degree.saturating_add(power.saturating_mul(element.degree));
        for (sum, &e) in exponents.iter_mut().zip(element.lead.iter()) {
            *sum = sum.saturating_add(power.saturating_mul(e.into()));
        }
    }
    let total = exponents
        .iter()
        .fold(0u64, |total, &e| total.saturating_add(e));
    let fits = total <= sagbi_poly::MAX_DEGREE;
    (
        degree,
        fits.then(|| exponents.iter().map(|&e| e as u32).collect()),
    )
}
