//! Reading a construction: its reduced basis, remainders, and what reduced to zero.

use std::sync::Arc;

use sagbi_control::unstable::{Arrange, grouped, guard, is_memory_full, parallel};
use sagbi_control::{Control, Outcome, Stop};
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
    pub fn zeros(&self) -> Vec<(u64, Vec<Node>)> {
        let is_graded = self.grading == Grading::Graded;
        let placed = |&(degree, node)| (if is_graded { degree } else { 0 }, node);
        grouped(self.zeros.iter().map(placed).collect())
    }

    /// The reduced basis after a run that ended with `end`. If the run was cut short, the generators
    /// that it did not reach are included as they are.
    pub fn reduced_basis(&self, end: Result<(), Stop>, control: &Control) -> Outcome<Vec<Poly<R>>> {
        let basis = self.reduced_basis_with_expressions(end, control);
        basis.map(|basis| basis.into_iter().map(|(h, _)| h).collect())
    }

    /// [`Construction::reduced_basis`], each element with its expression. These are copies, so the
    /// list ends early if memory runs out.
    pub fn reduced_basis_with_expressions(
        &self,
        end: Result<(), Stop>,
        control: &Control,
    ) -> Outcome<Vec<(Poly<R>, Node)>> {
        let elements = self.reduced_elements(end, control);
        let (end, elements) = (elements.end(), elements.so_far());
        type Form<'f, R> = &'f (dyn Fn(&Element<R>) -> (Poly<R>, Node) + Sync);
        let copies = |form: Form<R>| {
            let copy = |h: &Arc<Element<R>>| (!is_memory_full(control)).then(|| form(h));
            // Threads would spend the last of the room on later elements.
            match control.is_memory_tight() {
                true => Vec::from_iter(elements.iter().map_while(copy)),
                false => (parallel::map(&elements, copy).into_iter().map_while(|h| h)).collect(),
            }
        };
        // Dividing by a leading coefficient can take longer than a stop may wait.
        let (basis, end) = match guard(control, || {
            Ok(copies(&|h| normalized(self.basis.quotient(), h)))
        }) {
            Ok(basis) => (basis, end),
            Err(stop) => (copies(&|h| (h.poly.clone(), h.node)), Err(stop)),
        };
        match basis.len() < elements.len() {
            true => Outcome::Partial(basis, Stop::Memory),
            false => Outcome::new(basis, end),
        }
    }

    /// Associates of the elements of [`Construction::reduced_basis`], which are not copied.
    pub fn reduced_elements(
        &self,
        mut end: Result<(), Stop>,
        control: &Control,
    ) -> Outcome<Vec<Arc<Element<R>>>> {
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
        Outcome::new(ascending(self.basis.quotient(), &basis), end)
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
        let elements = ascending(self.basis.quotient(), &elements);
        let copy = |h: &Arc<Element<R>>| normalized(self.basis.quotient(), h);
        let elements = parallel::map(&elements, copy).into_iter();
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

/// The elements, ascending by leading monomial.
fn ascending<R: Ring>(quotient: &Quotient<R>, basis: &[Arc<Element<R>>]) -> Vec<Arc<Element<R>>> {
    let mut basis = basis.to_vec();
    basis.arrange_by(|f, g| quotient.ring.compare(&f.lead, &g.lead));
    basis
}

/// The preferred associate, with its expression.
fn normalized<R: Ring>(quotient: &Quotient<R>, h: &Element<R>) -> (Poly<R>, Node) {
    let ring = quotient.coefficients();
    let unit = ring.normalizing_unit(h.leading_coefficient());
    let poly = if ring.is_one(&unit) {
        h.poly.clone()
    } else {
        h.poly.scale(&unit)
    };
    (poly, quotient.record_sum(vec![(unit, h.node)]))
}
