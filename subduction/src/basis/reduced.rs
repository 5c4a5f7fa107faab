//! Reducers with reduced tails, for graded algebras whose basis is much shorter than its products.
//!
//! A power product of orbit sums has thousands of terms, where the reduced element with its leading term has
//! a handful. So each reducer is reduced once, via the lower ones of its degree, and is then used in its place.

use std::sync::Arc;

use sagbi_control::unstable::steps::product_steps;
use sagbi_control::unstable::{Bid, Metered, Route, Turn, parallel};
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::ColumnHeap;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use super::{Algebra, candidates_at};
use crate::construction::{Component, Grading, Reduction};
use crate::element::{Combination, Element, Reducer};
use crate::program::Node;
use crate::reduction::{Candidate, Matrix, Reducta, Workspace};

/// `reduced-products` needs basis elements of at most so many terms, or reducing each reducer costs more
/// than reducing each candidate.
const SHORT_ELEMENT: usize = 48;
/// Over a field, their coefficients may have at most so many bits.
const SHORT_ELEMENT_BITS: u64 = 24;
/// It pays once subduction takes so many steps, at each critical monomial, for each of their terms.
const SUBDUCTION_PER_SHORT_TERM: u64 = 300;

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

    /// The remainders of the candidates of a component, each on its own, and then its generators.
    fn remainders(
        &self,
        component: &Component<R>,
        control: &Control,
    ) -> Result<Vec<Candidate<R>>, Stop> {
        let found = parallel::try_map(&component.critical, control, |monomial| {
            let mut remainders = Vec::new();
            for candidate in candidates_at(self, monomial, control)? {
                let supply =
                    &mut |m: &Monomial| Ok(Some(Arc::clone(&self.reducers(m, control)?[0])));
                let remainder = self.reduced(&candidate, None, supply, control)?;
                remainders.extend(Element::untracked(&remainder.expect("all are supplied")));
            }
            Ok(remainders)
        })?;
        let all = found
            .into_iter()
            .flatten()
            .chain(component.given.iter().cloned());
        Ok(all.map(Candidate::Given).collect())
    }

    /// The mean number of terms of the elements of the highest degree, if they are short.
    fn short_length(&self) -> Option<usize> {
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

/// s-reduction via reducers that are themselves reduced.
pub(crate) struct ByReducedProducts {
    /// Whether a more promising route has yet to give up.
    pub(crate) waits: bool,
    /// The steps of plain subduction for each critical monomial, in the last round if that was costly.
    pub(crate) subduction: u64,
}

impl<R: Ring> Route<Reduction<'_, R, Algebra<R>>, Vec<Reducta<R>>> for ByReducedProducts {
    fn name(&self) -> &'static str {
        "reduced-products"
    }

    fn bid(&self, reduction: &Reduction<R, Algebra<R>>) -> Bid {
        let (algebra, quotient) = (&*reduction.basis, &reduction.basis.quotient);
        let applies = reduction.grading == Grading::Graded
            && quotient.is_principal()
            && quotient.modulus.is_empty()
            && !quotient.is_recording();
        let is_promising = || {
            let pays = |length: usize| self.subduction >= SUBDUCTION_PER_SHORT_TERM * length as u64;
            algebra.products.are_reduced || algebra.short_length().is_some_and(pays)
        };
        Bid::preferred_if(applies && !self.waits && is_promising()).only_if(applies)
    }

    fn advance(
        &mut self,
        reduction: &mut Reduction<R, Algebra<R>>,
        control: &Control,
    ) -> Result<Turn<Vec<Reducta<R>>>, Stop> {
        let (algebra, components) = (&mut *reduction.basis, &reduction.round.components);
        if !algebra.products.are_reduced {
            algebra.products.reduce_from_now_on();
        }
        let algebra = &*algebra;
        let reducta = parallel::try_map(components, control, |component| {
            Matrix::new(algebra, control).reducta(&algebra.remainders(component, control)?)
        });
        reducta.map(Turn::Answered)
    }
}
