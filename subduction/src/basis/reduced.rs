//! Reducers with reduced tails, for graded algebras whose basis is much shorter than its products.
//!
//! A power product of orbit sums has thousands of terms, where the reduced element with its leading term has
//! a handful. So each reducer is reduced once, via the lower ones of its degree, and is then used in its place.

use std::sync::Arc;

use sagbi_control::unstable::steps::product_steps;
use sagbi_control::unstable::{Metered, parallel};
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::ColumnHeap;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use super::{Algebra, candidates_at};
use crate::element::{Combination, Element, Reducer};
use crate::program::Node;
use crate::reduction::Workspace;

/// `reduced-products` needs basis elements of at most so many terms, or reducing each reducer costs more
/// than reducing each candidate.
const SHORT_ELEMENT: usize = 48;
/// Over a field, their coefficients may have at most so many bits.
const SHORT_ELEMENT_BITS: u64 = 24;

/// The reducer of a monomial of the algebra, if it is at hand.
type Supply<'a, E> = &'a mut dyn FnMut(&Monomial) -> Result<Option<Arc<Reducer<E>>>, Stop>;

impl<R: Ring> Algebra<R> {
    /// The value of a combination, with every term reduced but that of `kept`. `None` if a reducer was
    /// not at hand; the others that seem to be needed are then asked for too.
    pub(super) fn reduced(
        &self,
        combination: &Combination<R>,
        kept: Option<&Monomial>,
        supply: Supply<R::Elem>,
        control: &Control,
    ) -> Result<Option<Poly<R>>, Stop> {
        let (ring, mut workspace) = (self.quotient.coefficients(), Workspace::new(self, control));
        let row = workspace.expand(combination)?;
        let columns = &mut workspace.columns;
        let mut sums = vec![ring.zero(); columns.len()];
        (row.columns.iter().zip(row.values)).for_each(|(&k, c)| sums[k as usize] = c);
        let (mut heap, mut known, mut is_whole) = (ColumnHeap::default(), 0, true);
        let (mut left, mut values, mut steps) = (Vec::new(), Vec::new(), 0);
        loop {
            (known..columns.len()).for_each(|k| heap.push(columns, k as u32));
            known = columns.len();
            let Some(column) = heap.pop(columns) else {
                break;
            };
            let k = column as usize;
            if ring.is_zero(&sums[k]) {
                continue;
            }
            let monomial = columns.monomial(column);
            steps += 10;
            if kept != Some(&monomial) && self.monoid.contains(&monomial) {
                let reducer = supply(&monomial)?;
                is_whole &= reducer.is_some();
                if let Some(reducer) = reducer.filter(|_| is_whole) {
                    let principal = ring.as_principal().expect("only over a principal ring");
                    let factor =
                        ring.neg(&principal.div_rem(&sums[k], &reducer.leading_coefficient).0);
                    if !ring.is_zero(&factor) {
                        let (places, terms) =
                            (columns.locate(&reducer.terms), reducer.terms.coefficients());
                        sums.resize_with(columns.len(), || ring.zero());
                        ring.add_scaled(&mut sums, &factor, &places, terms);
                        steps += terms.len()
                            * product_steps(ring.size(&factor), ring.size(&terms[terms.len() - 1]));
                        control.charge(std::mem::take(&mut steps))?;
                    }
                }
            }
            if !ring.is_zero(&sums[k]) {
                left.push(column);
                values.push(std::mem::replace(&mut sums[k], ring.zero()));
            }
        }
        Ok(is_whole.then(|| columns.terms(&left, values).into_poly(&self.quotient.ring)))
    }

    /// The remainders of the candidates at these critical monomials, each on its own.
    pub(crate) fn remainders(
        &self,
        critical: &[Monomial],
        control: &Control,
    ) -> Result<Vec<Arc<Element<R>>>, Stop> {
        let found = parallel::try_map(critical, control, |monomial| {
            let mut remainders = Vec::new();
            for candidate in candidates_at(self, monomial, control)? {
                let supply =
                    &mut |m: &Monomial| Ok(Some(Arc::clone(&self.reducers(m, control)?[0])));
                let remainder = self.reduced(&candidate, None, supply, control)?;
                remainders.extend(Element::untracked(&remainder.expect("all are supplied")));
            }
            Ok(remainders)
        })?;
        Ok(found.concat())
    }

    /// Whether the reducers that it builds have reduced tails.
    pub(crate) fn has_reduced_products(&self) -> bool {
        self.products.are_reduced
    }

    /// Reduces the tails of all reducers from now on.
    pub(crate) fn reduce_products(&mut self) {
        if !self.products.are_reduced {
            self.products.reduce_from_now_on();
        }
    }

    /// The mean number of terms of the elements of the highest degree, if they are short.
    pub(crate) fn short_length(&self) -> Option<usize> {
        let (elements, ring) = (self.generators.elements(), self.quotient.coefficients());
        let top = elements.iter().map(|h| h.degree).max()?;
        let highest = Vec::from_iter(elements.iter().filter(|h| h.degree == top));
        let mut terms = highest.iter().flat_map(|h| h.poly.coefficients());
        let length = terms.clone().count().div_ceil(highest.len());
        // Over a field, a reducer leads with 1, and long fractions would cost a gcd at each step.
        let is_cheap = !ring.is_field() || terms.all(|c| ring.size(c) <= SHORT_ELEMENT_BITS);
        (length <= SHORT_ELEMENT && is_cheap).then_some(length)
    }
}

/// A polynomial other than zero as a reducer.
pub(super) fn reducer<R: Ring>(f: &Poly<R>) -> Reducer<R::Elem> {
    let f = f.normalized();
    Reducer {
        terms: sagbi_poly::unstable::Terms::of(&f).clone(),
        leading_coefficient: f.coefficients()[0].clone(),
        node: Node::ZERO,
    }
}
