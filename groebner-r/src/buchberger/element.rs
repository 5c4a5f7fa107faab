//! The polynomials that a construction holds.

use sagbi_poly::unstable::{divisor_mask, tidied};
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use super::weights::{pad, unpad};

/// What an element is used for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It reduces, and makes candidates with later elements.
    Basis,
    /// It only reduces: its leading term is a combination of those of the basis.
    Shortcut,
    /// Only candidates refer to it.
    Idle,
}

/// A polynomial of the ideal that is not zero.
#[derive(Clone)]
pub(crate) struct Element<R: Ring> {
    pub(crate) poly: Poly<R>,
    /// The leading monomial, padded.
    pub(crate) monomial: Monomial,
    pub(crate) mask: u64,

    pub(crate) role: Role,
    /// How far the sugar exceeds the degree of `monomial`.
    pub(crate) excess: u64,
    /// The number of times that the tail has changed.
    pub(crate) version: usize,
    /// How many elements had joined the basis when the tail was last reduced.
    pub(crate) reduced_at: Option<usize>,
}

impl<R: Ring> Element<R> {
    /// The associate of `poly` that is best to reduce by.
    pub(crate) fn new(poly: Poly<R>, padding: u64, role: Role) -> Self {
        let poly = tidy(poly);
        let monomial = pad(
            &poly.leading_monomial().expect("elements are not zero"),
            padding,
        );
        Self {
            mask: divisor_mask(&monomial),
            poly,
            monomial,

            role,
            excess: 0,
            version: 0,
            reduced_at: None,
        }
    }

    /// The leading coefficient.
    pub(crate) fn lead(&self) -> &R::Elem {
        &self.poly.coefficients()[0]
    }

    /// Whether the leading monomial divides `monomial`, whose [`divisor_mask`] is given.
    pub(crate) fn divides(&self, monomial: &Monomial, mask: u64) -> bool {
        self.mask & !mask == 0 && self.monomial.divides(monomial)
    }

    /// What takes the leading monomial to its multiple, padded or not.
    pub(crate) fn shift_to(&self, multiple: &Monomial) -> Monomial {
        (multiple.iter().zip(unpad(&self.monomial)))
            .map(|(a, b)| a - b)
            .collect()
    }
}

/// Over a field the associate without fractions, and otherwise the preferred one.
pub(crate) fn tidy<R: Ring>(poly: Poly<R>) -> Poly<R> {
    let ring = poly.ring().coefficients();
    if ring.is_field() {
        return tidied(&poly);
    }
    let unit = ring.normalizing_unit(&poly.coefficients()[0]);
    if ring.is_one(&unit) {
        poly
    } else {
        poly.scale(&unit)
    }
}

/// Whether `a` divides `b`; neither is zero.
pub(crate) fn divides<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> bool {
    ring.is_field() || a == b || ring.is_one(a) || ring.divide(b, a).is_some()
}
