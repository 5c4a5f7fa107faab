//! Reducing members of a known free module by their entries at its leading monomials alone.
//!
//! An element of the algebra is determined by its coefficients at the algebra's leading monomials,
//! which may be a small part of its terms. So an ideal's rows keep only those, and the few rows that
//! become basis elements get the rest back by subduction.

use sagbi_poly::unstable::{Columns, Sieve, Terms};
use sagbi_ring_traits::Ring;

use crate::quotient::Reducing;

/// The leading monomials of the free module in one degree.
#[derive(Clone)]
pub(super) struct Projection<'a, R: Ring> {
    pub(super) free: &'a dyn Reducing<R>,
    pub(super) listed: &'a Sieve,
}

impl<R: Ring> Projection<'_, R> {
    /// The products of a term of `a` and one of `b` that are kept: their column in `columns`, and the
    /// positions of the two terms. The number of products that were tried comes with them.
    pub(super) fn kept_products(
        &self,
        a: &Terms<R::Elem>,
        b: &Terms<R::Elem>,
        columns: &mut Columns,
    ) -> (Vec<(u32, u32, u32)>, usize) {
        let (mut kept, tried) = self.listed.products(a, b);
        let listed = Vec::from_iter(kept.iter().map(|product| product.0));
        let places = columns.locate_columns(self.listed.columns(), &listed);
        (kept.iter_mut().zip(places)).for_each(|(product, place)| product.0 = place);
        (kept, tried)
    }
}
