//! How far the leading monomials found so far are from a known Hilbert series.

use sagbi_control::unstable::Arrange;

use super::monomials::Layout;
use super::packed::{divides, excess, exponent, field};
use super::system::System;

/// The steps that a Hilbert series may take beyond a share of the work that it guides.
const SERIES_STEPS: usize = 1_000_000;
/// The most coefficients of its numerator.
const SERIES_DEGREES: u64 = 1 << 16;

/// The numerator of the Hilbert series of the quotient by the leads found so far, less that of the ideal.
///
/// With roots it is the series over the algebra that they generate, and counts only the leads without them.
///
/// The series is an aid that can cost more than it saves. So it has an allowance of steps, and a method that
/// returns `None` has run out of it, or out of room for the numbers.
#[derive(Clone, Debug)]
pub(super) struct Gap {
    numerator: Vec<i128>,
    pub(super) allowance: usize,
    /// The steps that are yet to be charged.
    pub(super) debt: usize,
}

impl Gap {
    /// For no leads, and the ideal of which this is a minimal Gröbner basis.
    pub(super) fn new(basis: &System) -> Option<Self> {
        let mut gap = Self {
            numerator: vec![1],
            allowance: SERIES_STEPS + 16 * basis.terms(),
            debt: 0,
        };
        let (layout, leads) = (
            basis.layout(),
            (0..basis.polys.len()).map(|k| basis.lead(k)),
        );
        // The quotient is then not known to be free over the roots.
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
        let (degree, &count) = (0..).zip(&self.numerator).find(|(_, c)| **c != 0)?;
        Some((degree, usize::try_from(count).unwrap_or(usize::MAX)))
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.debt += steps;
        self.allowance = self.allowance.checked_sub(steps)?;
        Some(())
    }

    /// Subtracts `t^shift` times the numerator of a monomial ideal, given by its minimal generators. For a new
    /// lead, these are its degree and the colon ideal by it.
    ///
    /// For a power `q` of a variable, the numerator of `I` is that of `I + (q)` plus `t^deg(q)` times that of
    /// `I : q`.
    pub(super) fn subtract(
        &mut self,
        layout: &Layout,
        shift: u64,
        mut ideal: Vec<u64>,
    ) -> Option<()> {
        if layout.roots() > 0 {
            let plain = ideal
                .chunks_exact(layout.words)
                .filter(|m| !layout.has_root(m));
            ideal = plain.flatten().copied().collect();
        }
        let (words, variables) = (layout.words, layout.degrees.len());
        let mut open = vec![(shift, ideal)];
        while let Some((shift, ideal)) = open.pop() {
            let generators = || ideal.chunks_exact(words);
            self.spend(10 + ideal.len())?;
            let count = |place| generators().filter(|m| exponent(m, place) > 0).count();
            let busiest = (0..variables).map(|place| (count(place), place)).max();
            let Some((_, place)) = busiest.filter(|&(count, _)| count > 1) else {
                self.subtract_coprime(
                    shift,
                    &Vec::from_iter(generators().map(|m| layout.degree(m))),
                )?;
                continue;
            };
            // The lower median is below the exponent of a pure power, so `q` is not in the ideal.
            let exponents = generators().map(|m| u64::from(exponent(m, place)));
            let mut exponents = Vec::from_iter(exponents.filter(|&e| e > 0));
            exponents.arrange();
            let (mut q, (word, bit)) = (vec![0; words], field(place));
            q[word] = exponents[(exponents.len() - 1) / 2] << bit;
            let sum = generators().filter(|m| !divides(&q, m)).flatten();
            let sum = sum.chain(&q).copied().collect();
            let mut quotients = ideal.clone();
            (quotients.chunks_exact_mut(words)).for_each(|m| m[word] = excess(m[word], q[word]));
            // Only a generator that loses the variable can come to divide another.
            let freed = (quotients.chunks_exact(words).zip(generators()).enumerate())
                .filter(|(_, (new, old))| exponent(new, place) == 0 && exponent(old, place) > 0);
            let freed = Vec::from_iter(freed.map(|(k, (new, _))| (k, new)));
            self.spend(freed.len() * ideal.len() / words / 4)?;
            let is_minimal =
                |&(k, m): &(usize, &[u64])| !freed.iter().any(|&(j, by)| j != k && divides(by, m));
            let colon = quotients.chunks_exact(words).enumerate().filter(is_minimal);
            open.push((shift, sum));
            open.push((
                shift + layout.degree(&q),
                colon.flat_map(|(_, m)| m).copied().collect(),
            ));
        }
        Some(())
    }

    /// Subtracts `t^shift` times the product of all `1 - t^degree`.
    fn subtract_coprime(&mut self, shift: u64, degrees: &[u64]) -> Option<()> {
        let top = degrees.iter().try_fold(shift, |sum, &d| sum.checked_add(d));
        let top = top.filter(|&top| top < SERIES_DEGREES)? as usize;
        self.spend(degrees.len() * (top - shift as usize) / 8)?;
        let mut product = vec![1i128];
        for &degree in degrees {
            let degree = degree as usize;
            product.resize(product.len() + degree, 0);
            for k in (degree..product.len()).rev() {
                product[k] = product[k].checked_sub(product[k - degree])?;
            }
        }
        self.numerator.resize(self.numerator.len().max(top + 1), 0);
        for (sum, c) in self.numerator[shift as usize..].iter_mut().zip(product) {
            *sum = sum.checked_sub(c)?;
        }
        Some(())
    }
}
