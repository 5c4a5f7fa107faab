//! A list of polynomials beside their leading terms.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use sagbi_control::unstable::ascending;
use sagbi_ring_traits::Ring;

use super::coprime::CoprimeBase;
use crate::element::Element;
use crate::monoid::Lead;

/// Generators, ascending by number of terms, so that the first way to a monomial is the cheapest.
#[derive(Clone, Debug)]
pub struct Generators<R: Ring> {
    elements: Vec<Arc<Element<R>>>,
    leads: Vec<Lead>,
}

impl<R: Ring> Default for Generators<R> {
    fn default() -> Self {
        let (elements, leads) = (Vec::new(), Vec::new());
        Self { elements, leads }
    }
}

impl<R: Ring> Generators<R> {
    /// The polynomials.
    pub fn elements(&self) -> &[Arc<Element<R>>] {
        &self.elements
    }

    /// Their leading terms.
    pub fn leads(&self) -> &[Lead] {
        &self.leads
    }

    /// Adds elements whose leading coefficients `base` covers.
    pub(super) fn extend(&mut self, elements: &[Arc<Element<R>>], base: &CoprimeBase<R>) {
        let leads = Vec::from_iter(elements.iter().map(|h| base.lead(h)));
        self.leads.extend(leads);
        self.elements.extend_from_slice(elements);
        let length = |k: usize| self.elements[k].poly.term_count();
        let order = ascending(self.elements.len(), &|j, k| length(j).cmp(&length(k)));
        self.select(&order);
    }

    /// Takes elements away.
    pub fn remove(&mut self, elements: &[Arc<Element<R>>]) {
        let gone = FxHashSet::from_iter(elements.iter().map(Arc::as_ptr));
        let stays = |&k: &usize| !gone.contains(&Arc::as_ptr(&self.elements[k]));
        self.select(&Vec::from_iter((0..self.elements.len()).filter(stays)));
    }

    /// Takes the same leading terms with other valuations.
    pub(super) fn revalue(&mut self, leads: Vec<Lead>) {
        self.leads = leads;
    }

    fn select(&mut self, positions: &[usize]) {
        self.elements = positions
            .iter()
            .map(|&k| Arc::clone(&self.elements[k]))
            .collect();
        self.leads = positions.iter().map(|&k| self.leads[k].clone()).collect();
    }
}
