//! The new elements of one component, as combinations of its power products.
//!
//! Only the columns of leading monomials are eliminated. The long rows are added up once, for the few combinations that matter.

use std::sync::Arc;

use sagbi_control::internal::parallel;
use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::eliminate::{Solution, eliminate};
use super::rows::Layers;
use super::{Exponents, PowerProducts};
use crate::basis::Algebra;
use crate::element::Element;
use crate::multigrading::Multigrading;
use crate::program::{Node, Step};
use crate::quotient::{Quotient, Reducing};
use crate::reduction::{Candidate, Matrix, Reducta};

impl<R: Ring> PowerProducts<R> {
    /// `known` holds the leading monomials that the basis already has in this component. Returns
    /// also the power products that the relations there rewrite.
    pub(super) fn solve(
        &mut self,
        mut products: Vec<Exponents>,
        mut known: Vec<Monomial>,
        basis: &Algebra<R>,
        multigrading: &Multigrading,
        control: &Control,
    ) -> Result<(Reducta<R>, Vec<Exponents>), Stop> {
        let quotient = basis.quotient();
        let ring = quotient.coefficients();
        products.sort_unstable_by(|a, b| b.cmp(a));
        let nodes: Vec<Node> = products
            .iter()
            .map(|product| self.node(product, quotient))
            .collect();
        let layer = self
            .layers
            .get_or_insert_with(|| Layers::new(&self.generators))
            .build(&products, &self.generators, multigrading, control)?;
        let mut reducta = Reducta {
            elements: Vec::new(),
            zeros: Vec::new(),
        };
        let mut rewritten = Vec::new();
        loop {
            known.sort_by(|a, b| quotient.ring.compare(b, a));
            let expand = |solution: &Solution<R::Elem>| {
                let used: Vec<_> = solution.rows.iter().map(|&k| &products[k]).collect();
                let (f, unit) =
                    layer.combination(&quotient.ring, &solution.factors, &used, control)?;
                let parts = solution.factors.iter().zip(&solution.rows);
                let node = quotient.record(Step::Sum(
                    parts
                        .map(|(c, &k)| (ring.mul(c, &unit), nodes[k]))
                        .collect(),
                ));
                Ok((quotient.primitive(f, node), node))
            };
            let (kernel, pivots): (Vec<_>, Vec<_>) =
                eliminate(ring, layer.coefficients(ring, &products, &known), control)?
                    .into_iter()
                    .partition(|s| s.pivot.is_none());
            let mut new = Vec::new();
            reducta.zeros.clear();
            rewritten.clear();
            for (solution, (f, node)) in kernel
                .iter()
                .zip(parallel::try_map(&kernel, control, expand)?)
            {
                if let Some(f) = f {
                    new.push(f);
                    continue;
                }
                reducta.zeros.extend((node != Node::ZERO).then_some(node));
                if ring.is_unit(&solution.factors[0]) {
                    rewritten.push(products[solution.rows[0]].clone());
                }
            }
            // What is left has no known leading monomial, so these rows only reduce each other.
            if new.len() > 1 {
                let mut matrix = Matrix::new(quotient, control);
                matrix.absorb(&new.into_iter().map(Candidate::Given).collect::<Vec<_>>())?;
                let echelon = matrix.into_reducta()?;
                reducta.zeros.extend(echelon.zeros);
                new = echelon.elements;
            }
            reducta.elements = new;
            if ring.is_field() {
                break;
            } else if reducta.elements.is_empty() {
                // All leading monomials are known now, so this was the Hermite form of the component.
                let is_new = |s: &Solution<R::Elem>| {
                    s.pivot
                        .as_ref()
                        .is_some_and(|(column, c)| !basis.has_leading_term(c, &known[*column]))
                };
                let improved: Vec<_> = pivots.into_iter().filter(is_new).collect();
                let elements = parallel::try_map(&improved, control, expand)?
                    .into_iter()
                    .rev();
                reducta.elements.extend(elements.filter_map(|(f, _)| f));
                break;
            }
            known.extend(
                reducta
                    .elements
                    .iter()
                    .map(|h: &Arc<Element<R>>| h.lead.clone()),
            );
        }
        Ok((reducta, rewritten))
    }

    fn node(&self, product: &Exponents, quotient: &Quotient<R>) -> Node {
        let factors = self.generators.iter().zip(product.iter());
        let factors = factors.flat_map(|(f, &e)| std::iter::repeat_n(f.node, e as usize));
        factors.fold(Node::ONE, |product, f| {
            quotient.record(Step::Product(f, product))
        })
    }
}
