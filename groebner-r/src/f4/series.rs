//! How far the leading monomials found so far are from a known Hilbert series.

use sagbi_control::Control;
use sagbi_control::unstable::{Metered, uninterrupted};
use sagbi_linear::Int;
use sagbi_poly::{Monomial, MonomialIdeal, Numerator};

use super::monomials::Layout;
use super::system::System;

/// The steps that a Hilbert series may take beyond a share of the work that it guides.
const SERIES_STEPS: usize = 1_000_000;

/// The numerator of the Hilbert series of the quotient by the leads found so far, less that of the ideal.
///
/// With roots it is the series over the algebra that they generate, and counts only the leads without them.
///
/// The series is an aid that can cost more than it saves. So it has an allowance of steps, and a method that
/// returns `None` has run out of it.
#[derive(Clone, Debug)]
pub(super) struct Gap {
    numerator: Numerator,
    pub(super) allowance: usize,
    /// The steps that are yet to be charged.
    pub(super) debt: usize,
}

impl Gap {
    /// The gap before any lead is found, for the ideal that has this minimal Gröbner basis in another order.
    pub(super) fn new(basis: &System) -> Option<Self> {
        let mut gap = Self {
            numerator: Numerator::from_iter([(0, Int::ONE)]),
            allowance: SERIES_STEPS + 16 * basis.terms(),
            debt: 0,
        };
        let (layout, leads) = (
            basis.layout(),
            (0..basis.polys.len()).map(|k| basis.lead(k)),
        );
        // If a lead of positive degree has a root, the quotient is not known to be free over the roots.
        if leads
            .clone()
            .any(|lead| layout.has_root(lead) && layout.degree(lead) > 0)
        {
            return None;
        }
        gap.subtract(layout, 0, leads.flatten().copied().collect())?;
        Some(gap)
    }

    /// The least degree in which leads are missing, and their number. `None` if none are.
    pub(super) fn first(&self) -> Option<(u64, usize)> {
        let (degree, count) = self.numerator.terms().first()?;
        let count = count.to_i64().and_then(|count| usize::try_from(count).ok());
        Some((*degree, count.unwrap_or(usize::MAX)))
    }

    /// Subtracts `t^shift` times the numerator of the ideal of some packed monomials. For a new lead, these are its
    /// degree and the colon ideal by it. No stop comes between, since the lead has already joined the basis.
    pub(super) fn subtract(&mut self, layout: &Layout, shift: u64, ideal: Vec<u64>) -> Option<()> {
        let (degrees, roots) = (
            Vec::from_iter(layout.degrees.iter().map(|&d| d as u64)),
            layout.roots(),
        );
        let plain = ideal
            .chunks_exact(layout.words)
            .filter(|m| roots == 0 || !layout.has_root(m));
        uninterrupted(|| {
            let ideal = MonomialIdeal::new(
                degrees.len(),
                plain.map(|m| Monomial::from(&layout.unpack(m)[..])),
            );
            let (part, steps) = Control::new().within(self.allowance as u64, |control| {
                ideal.hilbert_numerator(&degrees, &0, control)
            });
            let steps = steps as usize + self.numerator.terms().len();
            self.debt += steps;
            self.allowance = self.allowance.checked_sub(steps)?;
            self.numerator = self.numerator.plus(&Int::from(-1), &shift, &part.ok()?);
            Some(())
        })
    }
}
