//! Reading a construction: its reduced basis, remainders, and what reduced to zero.

use std::collections::BTreeMap;
use std::sync::Arc;

use sagbi_control::internal::{guard, parallel};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::internal::sort_indices;
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use super::{Component, Construction, Grading, Growing};
use crate::element::Element;
use crate::program::Node;
use crate::quotient::Quotient;
use crate::reduction::Matrix;

impl<R: Ring, B: Growing<R>> Construction<R, B> {
    /// Whether each degree is final once it is passed.
    pub fn grading(&self) -> Grading {
        self.grading
    }

    /// The basis so far, in no order and not normalized.
    pub fn elements(&self) -> &[Arc<Element<R>>] {
        self.basis.generators().elements()
    }

    /// The basis so far, and the generators that are still to be reduced. Together they generate all.
    pub fn generators(&self) -> impl Iterator<Item = &Arc<Element<R>>> + Clone {
        self.elements().iter().chain(&self.pending)
    }

    /// The expressions of everything that reduced to zero, by degree if that is graded. Those of a
    /// complete construction generate all relations among its generators.
    pub fn zeros(&self) -> BTreeMap<u64, Vec<Node>> {
        let mut by_degree: BTreeMap<u64, Vec<Node>> = BTreeMap::new();
        for &(degree, node) in &self.zeros {
            let degree = if self.grading == Grading::Graded {
                degree
            } else {
                0
            };
            by_degree.entry(degree).or_default().push(node);
        }
        by_degree
    }

    /// The reduced basis after a run that ended with `end`. If the run was cut short, the generators
    /// that it did not reach are included as they are.
    pub fn reduced_basis(&self, end: Result<(), Stop>, control: &Control) -> Outcome<Vec<Poly<R>>> {
        let basis = self.reduced_basis_with_expressions(end, control);
        basis.map(|basis| basis.into_iter().map(|(h, _)| h).collect())
    }

    /// [`Construction::reduced_basis`], each element with its expression.
    pub(crate) fn reduced_basis_with_expressions(
        &self,
        mut end: Result<(), Stop>,
        control: &Control,
    ) -> Outcome<Vec<(Poly<R>, Node)>> {
        let mut basis = self.elements().to_vec();
        if self.grading == Grading::Filtered
            && !self.is_final()
            && matches!(end, Ok(()) | Err(Stop::MaxDegree))
        {
            match guard(control, || self.reduce_tails(control)) {
                Ok(reduced) => basis = reduced,
                Err(stop) => end = Err(stop),
            }
        }
        basis.extend(
            self.pending
                .iter()
                .filter(|f| self.basis.admits(f))
                .cloned(),
        );
        if let Some(bound) = control
            .degree_bound()
            .filter(|_| self.grading == Grading::Graded)
            && basis.iter().any(|h| h.degree > bound)
        {
            basis.retain(|h| h.degree <= bound);
            end = end.and(Err(Stop::MaxDegree));
        }
        Outcome::new(normalized(self.basis.quotient(), &basis), end)
    }

    /// The least degree from `from` to the bound in which a graded basis has elements so far, and these
    /// as the reduced basis has them.
    pub fn lowest_from(&self, from: u64, control: &Control) -> Option<(u64, Vec<Poly<R>>)> {
        let wanted = from..=control.degree_bound().unwrap_or(u64::MAX);
        let degree = self
            .elements()
            .iter()
            .map(|h| h.degree)
            .filter(|d| wanted.contains(d))
            .min()?;
        let elements: Vec<_> = self
            .elements()
            .iter()
            .filter(|h| h.degree == degree)
            .cloned()
            .collect();
        let elements = normalized(self.basis.quotient(), &elements).into_iter();
        Some((degree, elements.map(|(h, _)| h).collect()))
    }

    fn reduce_tails(&self, control: &Control) -> Result<Vec<Arc<Element<R>>>, Stop> {
        let components = self.round(None, Vec::new(), self.elements()).components;
        let reduce =
            |part: &Component<R>| Matrix::new(&self.basis, control).reduce_tails(&part.given);
        Ok(parallel::try_map(&components, control, reduce)?.concat())
    }

    /// The final reductum of `f` via the basis so far, and the expression of `f` minus it.
    pub fn remainder(&self, f: &Poly<R>, control: &Control) -> Result<(Poly<R>, Node), Stop> {
        Matrix::new(&self.basis, control).remainder(f)
    }
}

/// The preferred associates with their expressions, ascending by leading monomial.
fn normalized<R: Ring>(quotient: &Quotient<R>, basis: &[Arc<Element<R>>]) -> Vec<(Poly<R>, Node)> {
    let (ring, mut order) = (quotient.coefficients(), Vec::from_iter(0..basis.len()));
    sort_indices(&mut order, &|j, k| {
        quotient.ring.compare(&basis[j].lead, &basis[k].lead)
    });
    parallel::map(&order, |&k| {
        let (h, unit) = (
            &basis[k],
            ring.normalizing_unit(basis[k].leading_coefficient()),
        );
        let poly = if ring.is_one(&unit) {
            h.poly.clone()
        } else {
            h.poly.scale(&unit)
        };
        (poly, quotient.record_sum(vec![(unit, h.node)]))
    })
}
