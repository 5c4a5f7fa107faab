//! Reducing members of a known free module by their entries at its leading monomials alone.
//!
//! An element of the algebra is determined by its coefficients at the algebra's leading monomials,
//! which may be a small part of its terms. So an ideal's rows keep only those, and the few rows that
//! become basis elements get the rest back by subduction.

use rustc_hash::FxHashMap;
use sagbi_control::internal::parallel;
use sagbi_control::internal::thresholds::PARALLEL_LOOK_UPS;
use sagbi_poly::internal::{Columns, Terms};
use sagbi_ring_traits::Ring;

use crate::quotient::Reducing;

/// The leading monomials of the free module in one degree.
#[derive(Clone)]
pub(super) struct Projection<'a, R: Ring> {
    pub(super) free: &'a dyn Reducing<R>,
    listed: &'a Columns,
    /// The column in the matrix of each listed monomial that has occurred.
    places: FxHashMap<u32, u32>,
}

impl<'a, R: Ring> Projection<'a, R> {
    pub(super) fn new(free: &'a dyn Reducing<R>, listed: &'a Columns) -> Self {
        let places = FxHashMap::default();
        Self {
            free,
            listed,
            places,
        }
    }

    /// The products of a term of `a` and one of `b` that are kept: their column in `columns`, and the
    /// positions of the two terms.
    pub(super) fn kept_products(
        &mut self,
        a: &Terms<R::Elem>,
        b: &Terms<R::Elem>,
        columns: &mut Columns,
    ) -> Vec<(u32, usize, usize)> {
        let (search, shifts) = (
            self.listed.search_products(a, b),
            Vec::from_iter(0..a.coefficients().len()),
        );
        let found: Vec<_> = if shifts.len() * b.coefficients().len() >= PARALLEL_LOOK_UPS {
            parallel::map(&shifts, |&k| search(k))
        } else {
            shifts.into_iter().map(search).collect()
        };
        let mut kept = Vec::with_capacity(found.iter().map(Vec::len).sum());
        for (k, hits) in found.into_iter().enumerate() {
            for (listed, j) in hits {
                let place = || columns.locate_monomial(&self.listed.monomial(listed));
                kept.push((
                    *self.places.entry(listed).or_insert_with(place),
                    k,
                    j as usize,
                ));
            }
        }
        kept
    }
}
