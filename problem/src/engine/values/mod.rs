//! Polynomials over a ring that is chosen at run time, for a front end that computes with them.

mod polynomial;
pub(super) mod printed;
mod ring;

use sagbi_poly::Poly;
use sagbi_ring_traits::PrimeField;

pub use self::ring::AnyPolyRing;
use super::rings::{AnyRing, Supported};
use crate::{Error, Key};

/// A polynomial over any ring that a problem can name.
#[derive(Clone, Debug, PartialEq)]
pub enum AnyPoly {
    /// One over GF(p).
    Prime(Poly<PrimeField>),
    /// One over any other ring.
    Other(Poly<AnyRing>),
}

/// Evaluates `body` with `f` as what an [`AnyPoly`] or a ring of them holds, whichever kind that is.
macro_rules! inside {
    ($kind:ident, $any:expr, $f:ident => $body:expr) => {
        match $any {
            $kind::Prime($f) => $body,
            $kind::Other($f) => $body,
        }
    };
}
use inside;

/// Polynomials that take the place of the text of a key.
#[derive(Clone, Debug)]
pub struct GivenList {
    /// The algebra, the ideal or the modulus.
    pub key: Key,
    /// The polynomials, in the ring of the problem.
    pub polynomials: Vec<AnyPoly>,
    /// For a module these are the entries of its vectors, and each vector has so many. It is not 0.
    pub rank: usize,
    /// A name for each, or none at all.
    pub names: Vec<String>,
}

/// The polynomial, if it belongs to `ring`.
pub(super) fn in_ring<'a, R: Supported>(
    f: &'a AnyPoly,
    ring: &sagbi_poly::PolyRing<R>,
) -> Result<&'a Poly<R>, Error> {
    R::peel(f).filter(|own| own.ring() == ring).ok_or_else(|| {
        let other = inside!(AnyPoly, f, f => format!("{:?}", f.ring()));
        Error::new(format!(
            "a polynomial of {other} cannot be used in {ring:?}"
        ))
    })
}
