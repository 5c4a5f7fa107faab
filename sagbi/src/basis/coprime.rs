//! Leading coefficients of a principal ring as exponent vectors over pairwise coprime elements.
//!
//! Gcds find these elements, so nothing is factored. Each behaves as one prime would.

use sagbi_ring_traits::Ring;

use crate::element::Element;
use crate::monoid::{Lead, Valuation};

/// Pairwise coprime non-units, of which every element included so far is a product up to a unit.
/// It stays empty over a field, and over a ring that is not principal.
#[derive(Clone, Debug)]
pub(crate) struct CoprimeBase<R: Ring> {
    ring: R,
    elements: Vec<R::Elem>,
}

impl<R: Ring> CoprimeBase<R> {
    pub(crate) fn new(ring: &R) -> Self {
        Self {
            ring: ring.clone(),
            elements: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.elements.len()
    }

    /// Refines the base so that it covers `c`. True if that changed it.
    pub(crate) fn include(&mut self, c: &R::Elem) -> bool {
        let ring = self.ring.clone();
        let Some(gcds) = ring.as_principal().filter(|_| !ring.is_field()) else {
            return false;
        };
        let (mut pending, mut changed) = (vec![c.clone()], false);
        while let Some(c) = pending.pop() {
            let rest = self.split(&c).1;
            if ring.is_unit(&rest) {
                continue;
            }
            changed = true;
            let gcd_with = |p| gcds.bezout(p, &rest).0;
            let mut common = self.elements.iter().map(gcd_with).enumerate();
            match common.find(|(_, gcd)| !ring.is_unit(gcd)) {
                None => self.elements.push(rest),
                Some((k, gcd)) => {
                    let old = self.elements.remove(k);
                    pending.extend([gcds.div_rem(&rest, &gcd).0, gcds.div_rem(&old, &gcd).0, gcd]);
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
