//! The degrees in which a kernel has all its leading terms already.
//!
//! A free module modulo the kernel of a map is its image, whose Hilbert series the level before has found. Where the leads so far leave just that
//! much, every pair and every offer would reduce to zero.

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_poly::{Monomial, Numerator};
use sagbi_ring_traits::{Int, Ring};

use super::context::Context;
use crate::modules::map::numerator;
use crate::packed::Leads;

/// A count may take the steps of the reductions since the last one, divided by this. The next reduction, which it may spare, is mostly longer.
const SHARE: u64 = 4;
/// It takes at least so many steps for each position and each relation of the ring.
const LEAST_STEPS: u64 = 20;

/// What is known about the image of the map before a level.
#[derive(Clone, Debug)]
pub(super) struct Gap {
    /// The leading monomials of the image in each position, and the degrees of those positions.
    leads: Vec<Leads>,
    shifts: Vec<u64>,
    /// Those are all leading monomials below this degree.
    settled: u64,
    /// The numerator of the series of the image, once it is found.
    image: Option<Numerator>,
    /// Below this degree the level lacks no leading term.
    pub(super) full_below: u64,
    /// The steps of the level's reductions since the last count.
    pub(super) effort: u64,
}

impl<R: Ring> Context<R> {
    /// The leading monomials in each position, with those of the ring's relations.
    pub(super) fn monomials(&self, leads: &[Leads]) -> Vec<Vec<Monomial>> {
        let words = self.layout.words - 1;
        let all = |own: &Leads| {
            Vec::from_iter(
                self.leads
                    .iter(words)
                    .chain(own.iter(words))
                    .map(|(m, _)| self.layout.unpack(m)),
            )
        };
        leads.iter().map(all).collect()
    }

    /// The numerator of the series of a free module modulo some leading monomials.
    pub(super) fn numerator(
        &self,
        leads: &[Leads],
        shifts: &[u64],
        control: &Control,
    ) -> Result<Numerator, Stop> {
        numerator(self.ring.grading(), self.monomials(leads), shifts, control)
    }
}

impl Gap {
    pub(super) fn new(leads: Vec<Leads>, shifts: Vec<u64>, settled: u64) -> Self {
        Self {
            leads,
            shifts,
            settled,
            image: None,
            full_below: 0,
            effort: 0,
        }
    }

    /// Brings `full_below` up to date for a level with these leads, unless that would take too long.
    pub(super) fn count<R: Ring>(
        &mut self,
        context: &Context<R>,
        leads: &[Leads],
        shifts: &[u64],
        control: &Control,
    ) -> Result<(), Stop> {
        let (budget, minus) = (self.effort / SHARE, Int::from(-1));
        if budget < LEAST_STEPS * (leads.len() * (1 + context.modulus.len())) as u64 {
            return Ok(());
        }
        let first = control.attempt(budget, |control| {
            if self.image.is_none() {
                let ring = context.numerator(&[Leads::default()], &[0], control)?;
                let free =
                    ring.times(&self.shifts.iter().map(|&shift| (shift, Int::ONE)).collect());
                self.image = Some(free.plus(
                    &minus,
                    &0,
                    &context.numerator(&self.leads, &self.shifts, control)?,
                ));
            }
            let gap = context.numerator(leads, shifts, control)?.plus(
                &minus,
                &0,
                self.image.as_ref().expect("just found"),
            );
            Ok(gap.terms().first().map_or(u64::MAX, |term| term.0))
        });
        self.full_below = first?.map_or(self.full_below, |first| first.min(self.settled));
        self.effort = 0;
        Ok(())
    }
}
