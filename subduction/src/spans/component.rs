//! The routes to the new elements of one component.

use sagbi_control::Control;
use sagbi_control::unstable::{Bid, Ending, Turn, parallel};
use sagbi_linear::unstable::{Over, echelon_rows};
use sagbi_matrices::unstable::{MANY_ROWS, is_zz};
use sagbi_poly::Monomial;
use sagbi_ring_traits::{Int, Ring};

use super::rows::{Layer, integers};
use super::{Exponents, longest_coefficient};
use crate::basis::Algebra;
use crate::program::Node;
use crate::quotient::Reducing;
use crate::reduction::Reducta;

/// From this length in bits of the basis's coefficients, whole power products pay whatever the lengths of the
/// polynomials: their own coefficients are short, and are never combined before the end.
pub(super) const LONG_BASIS_BITS: u64 = 200;
/// Over QQ, `lifted-echelon` pays from so many more power products than known leading monomials. With fewer,
/// the kernel on those monomials spares the elimination of all other columns.
const LIFTED_EXCESS: usize = 3;

/// The power products of one multidegree.
pub(super) struct Span<'a, R: Ring> {
    pub(super) basis: &'a Algebra<R>,
    pub(super) layer: &'a Layer<R>,
    /// The power products, descending in lex. `nodes` has their expressions.
    pub(super) products: Vec<Exponents>,
    pub(super) nodes: Vec<Node>,
    /// The leading monomials that the basis already has there.
    pub(super) known: Vec<Monomial>,
    /// Whether their coefficients are integers, in characteristic 0.
    pub(super) is_whole: bool,
}

/// The new elements, and the power products that the relations found with them rewrite.
pub(super) type Found<R> = (Reducta<R>, Vec<Exponents>);

/// Whether [`by_lifted_echelon`] can work on power products with integer coefficients.
pub(super) fn can_lift<R: Ring>(basis: &Algebra<R>) -> bool {
    let ring = basis.quotient().coefficients();
    (is_zz(ring) || ring.is_field()) && !basis.quotient().is_recording()
}

impl<R: Ring> Span<'_, R> {
    /// The bid of [`by_lifted_echelon`].
    pub(super) fn lifting_bid(&self) -> Bid {
        let pays = match self.basis.quotient().coefficients().is_field() {
            true => self.products.len() >= self.known.len() + LIFTED_EXCESS,
            // The other route needs the transform of a Hermite form, whose entries swell with the number of rows.
            false => {
                self.products.len() >= MANY_ROWS
                    || longest_coefficient(self.basis) >= LONG_BASIS_BITS
            }
        };
        Bid::preferred_if(pays).only_if(self.is_whole && can_lift(self.basis))
    }
}

/// The new rows of the reduced echelon form, or of the Hermite form, of all the power products.
pub(super) fn by_lifted_echelon<R: Ring>(
    span: &mut Span<R>,
    control: &Control,
) -> Ending<Found<R>> {
    let (basis, quotient) = (span.basis, span.basis.quotient());
    let (ring, orbits) = (quotient.coefficients(), span.layer.orbits(&quotient.ring));
    let leads = Vec::from_iter(orbits.iter().map(|orbit| orbit[0].clone()));
    let rows = span.layer.coefficients(ring, &span.products, &leads);
    let whole = |row: &[R::Elem]| integers(ring, row).expect("they are integers");
    let rows = Vec::from_iter(rows.into_iter().map(|row| whole(&row)));
    let remainder =
        |a: &Int, b: &Int| whole(&[ring.remainder(&ring.integer(a), &[ring.integer(b)])]).remove(0);
    let is_new = |column: usize, c: &Int| match ring.is_field() {
        true => !basis.monoid.contains(&leads[column]),
        false => !basis.has_leading_term(&ring.integer(c), &leads[column]),
    };
    let over = match ring.is_field() {
        true => Over::Rationals,
        false => Over::Integers(&remainder),
    };
    let Some(rows) = echelon_rows(&rows, over, &is_new, control)? else {
        return Ok(Turn::GivesUp);
    };
    let elements = parallel::map(&rows, |row| {
        let terms = orbits.iter().zip(row).filter(|(_, c)| !c.is_zero());
        let terms = terms.flat_map(|(orbit, c)| orbit.iter().map(|m| (m, ring.integer(c))));
        quotient.primitive(quotient.ring.sum_of_terms(terms), Node::ZERO)
    });
    let reducta = Reducta {
        elements: elements.into_iter().rev().flatten().collect(),
        zeros: Vec::new(),
    };
    Ok(Turn::Answered((reducta, Vec::new())))
}
