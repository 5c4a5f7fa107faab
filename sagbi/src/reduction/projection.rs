//! Reducing members of a known free module by their entries at its leading monomials alone.
//!
//! An element of the algebra is determined by its coefficients at the algebra's leading monomials,
//! which may be a small part of its terms. So an ideal's rows keep only those, and the few rows that
//! become basis elements get the rest back by subduction.

use rustc_hash::FxHashMap;
use sagbi_poly::internal::{Columns, Terms};
use sagbi_ring_traits::Ring;

use crate::leads::Leads;
use crate::parallel;

/// Products of monomials from which their look-up is shared among threads.
const PARALLEL_WORK: usize = 30_000;

/// The leading monomials of the free module in one degree.
#[derive(Clone)]
pub(super) struct Projection<'a, R: Ring> {
    pub(super) ambient: &'a Leads<R>,
    listed: &'a Columns,
    /// The column in the matrix of each listed monomial that has occurred.
    places: FxHashMap<u32, u32>,
}

impl<'a, R: Ring> Projection<'a, R> {
    /// `None` unless that degree of the free module is listed.
    pub(super) fn new(leads: &'a Leads<R>, degree: u64) -> Option<Self> {
        // Where the algebra's basis consists of terms, nothing would be dropped.
        let drops = leads.modulus.is_empty()
            && leads
                .algebra
                .iter()
                .any(|h| h.element.poly.term_count() > 1);
        let ambient = leads.ambient.as_deref().filter(|_| drops)?;
        Some(Self {
            ambient,
            listed: ambient.walk.table(degree)?,
            places: FxHashMap::default(),
        })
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
        let found: Vec<_> = if shifts.len() * b.coefficients().len() >= PARALLEL_WORK {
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
