//! Reading a construction: its reduced basis, remainders, and expressions.

use std::collections::BTreeMap;
use std::sync::Arc;

use sagbi_groebner_r::{Control, Outcome, Stop};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::Construction;
use crate::element::Element;
use crate::parallel;
use crate::program::{Node, Step};
use crate::reduction::Matrix;

impl<R: Ring> Construction<R> {
    /// Whether all input is homogeneous, so that each degree is final once it is passed.
    pub fn is_homogeneous(&self) -> bool {
        self.homogeneous
    }

    /// The size of the basis so far.
    pub fn element_count(&self) -> usize {
        self.leads.generators().len()
    }

    /// The basis so far, in no order and not normalized.
    pub fn working_basis(&self) -> Vec<Poly<R>> {
        self.leads.elements().map(|h| h.poly.clone()).collect()
    }

    /// The expressions of everything that reduced to zero. Those of a complete construction generate
    /// all relations among its generators.
    pub fn zeros(&self) -> Vec<Node> {
        self.zeros.iter().map(|(_, node)| *node).collect()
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
        let mut basis: Vec<_> = self.leads.elements().cloned().collect();
        if !self.homogeneous && matches!(end, Ok(()) | Err(Stop::MaxDegree)) {
            match self.reduce_tails(control) {
                Ok(reduced) => basis = reduced,
                Err(stop) => end = Err(stop),
            }
        }
        basis.extend(
            self.pending
                .iter()
                .filter(|f| f.degree > 0 || self.leads.module.is_some())
                .cloned(),
        );
        if let Some(bound) = control.degree_bound().filter(|_| self.homogeneous)
            && basis.iter().any(|h| h.degree > bound)
        {
            basis.retain(|h| h.degree <= bound);
            end = end.and(Err(Stop::MaxDegree));
        }
        basis.sort_by(|a, b| self.leads.ring.compare(&a.lead, &b.lead));
        let normalize = |h: &Arc<Element<R>>| {
            let ring = self.leads.coefficients();
            let unit = ring.normalizing_unit(h.leading_coefficient());
            if ring.is_one(&unit) {
                return (h.poly.clone(), h.node);
            }
            (
                h.poly.scale(&unit),
                self.leads.record(Step::Sum(vec![(unit, h.node)])),
            )
        };
        Outcome::new(parallel::map(&basis, normalize), end)
    }

    fn reduce_tails(&self, control: &Control) -> Result<Vec<Arc<Element<R>>>, Stop> {
        let mut by_piece: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for h in self.leads.elements() {
            by_piece
                .entry(self.pieces.piece(&h.lead))
                .or_default()
                .push(Arc::clone(h));
        }
        let reduce = |elements: &Vec<_>| Matrix::new(&self.leads, control).reduce_tails(elements);
        Ok(parallel::try_map(&Vec::from_iter(by_piece.into_values()), reduce)?.concat())
    }

    /// The final reductum of `f` via the basis so far, and the expression of `f` minus it.
    pub fn remainder(&self, f: &Poly<R>, control: &Control) -> Result<(Poly<R>, Node), Stop> {
        Matrix::new(&self.leads, control).remainder(f)
    }

    /// Expressions as polynomials of `target`, with `inputs` for the generators. For a module,
    /// `target` has the variables of its ring and then some that mark positions.
    pub fn evaluate(
        &self,
        nodes: &[Node],
        target: &PolyRing<R>,
        inputs: &[Poly<R>],
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        let program = self.leads.program.as_ref().expect("a tracked construction");
        program.evaluate(nodes, (&self.leads.ring, target), inputs, control)
    }
}
