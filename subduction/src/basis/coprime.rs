//! Leading coefficients as exponent vectors over pairwise coprime elements.
//!
//! These elements are found by gcds, so nothing is factored, and each behaves as one prime would. Two elements count as
//! coprime only if they generate the whole ring. Over a ring that is not principal there may therefore be no such base.

use std::sync::Arc;

use sagbi_control::unstable::keep_watch;
use sagbi_ring_traits::Ring;
use sagbi_ring_traits::unstable::{bezout, quotient};

use crate::element::Element;
use crate::monoid::{Lead, Valuation};

/// Pairwise coprime non-units, of which every element included so far is a product up to a unit.
/// It stays empty over a field, and is emptied for good once a gcd is missing.
#[derive(Clone, Debug)]
pub(crate) struct CoprimeBase<R: Ring> {
    ring: R,
    elements: Vec<R::Elem>,
    has_failed: bool,
}

impl<R: Ring> CoprimeBase<R> {
    pub(crate) fn new(ring: &R) -> Self {
        Self {
            ring: ring.clone(),
            elements: Vec::new(),
            has_failed: false,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.elements.len()
    }

    /// Whether every element that was included is a product of the base, up to a unit.
    pub(crate) fn covers_all(&self) -> bool {
        !self.has_failed
    }

    /// The base that also covers the leading coefficients of `elements`, unless this one does.
    pub(crate) fn refined(&self, elements: &[Arc<Element<R>>]) -> Option<Self> {
        let (mut base, mut is_finer) = (self.clone(), false);
        for h in elements {
            is_finer |= base.include(h.leading_coefficient());
        }
        is_finer.then_some(base)
    }

    /// Refines the base so that it covers `c`. True if that changed it.
    fn include(&mut self, c: &R::Elem) -> bool {
        if self.has_failed || self.ring.is_field() {
            return false;
        }
        let (ring, mut pending, mut changed) = (self.ring.clone(), vec![c.clone()], false);
        while let Some(c) = pending.pop() {
            let rest = self.split(&c).1;
            if ring.is_unit(&rest) {
                continue;
            }
            changed = true;
            let gcd_with = |p| Some(bezout(&ring, p, &rest)?.0);
            let mut common = self.elements.iter().map(gcd_with).enumerate();
            match common.find(|(_, gcd)| gcd.as_ref().is_none_or(|gcd| !ring.is_unit(gcd))) {
                None => self.elements.push(rest),
                Some((_, None)) => {
                    (self.elements, self.has_failed, pending) = (Vec::new(), true, Vec::new())
                }
                Some((k, Some(gcd))) => {
                    let old = self.elements.remove(k);
                    pending.extend([
                        quotient(&ring, &rest, &gcd),
                        quotient(&ring, &old, &gcd),
                        gcd,
                    ]);
                }
            }
        }
        changed
    }

    /// The leading term of a polynomial whose leading coefficient the base covers.
    pub(crate) fn lead(&self, h: &Element<R>) -> Lead {
        let c = h.leading_coefficient();
        Lead::new(
            h.lead.clone(),
            h.degree,
            self.valuation(c),
            self.ring.is_unit(c),
        )
    }

    /// The exponents of an element that the base covers.
    pub(crate) fn valuation(&self, c: &R::Elem) -> Valuation {
        self.split(c).0
    }

    fn split(&self, c: &R::Elem) -> (Valuation, R::Elem) {
        keep_watch(32 * self.len());
        let mut rest = c.clone();
        let mut exponents = Valuation::from_elem(0, self.len());
        for (p, exponent) in self.elements.iter().zip(&mut exponents) {
            while let Some(quotient) = self.ring.divide(&rest, p) {
                (rest, *exponent) = (quotient, *exponent + 1);
            }
        }
        (exponents, rest)
    }
}
