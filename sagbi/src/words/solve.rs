//! The new elements of one piece, as combinations of its words.
//!
//! Only the columns of leading monomials are eliminated. The long rows are added up once, for the few combinations that matter.

use std::sync::Arc;

use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::eliminate::{Solution, eliminate};
use super::rows::Layers;
use super::{Word, Words};
use crate::construction::Reducta;
use crate::element::Element;
use crate::leads::Leads;

use crate::parallel;
use crate::program::{Node, Step};
use crate::reduction::{Candidate, Matrix, Pieces};

impl<R: Ring> Words<R> {
    /// `known` holds the leading monomials that the basis already has in this piece.
    pub(super) fn solve(
        &mut self,
        mut words: Vec<Word>,
        mut known: Vec<Monomial>,
        leads: &Leads<R>,
        pieces: &Pieces,
        control: &Control,
    ) -> Result<Reducta<R>, Stop> {
        let ring = leads.coefficients();
        words.sort_unstable_by(|a, b| b.cmp(a));
        let nodes: Vec<Node> = words.iter().map(|word| self.node(word, leads)).collect();
        let layer = self
            .layers
            .get_or_insert_with(|| Layers::new(&self.generators))
            .build(&words, &self.generators, pieces, control)?;
        let mut reducta = Reducta {
            elements: Vec::new(),
            zeros: Vec::new(),
        };
        let mut rewritten = Vec::new();
        loop {
            known.sort_by(|a, b| leads.ring.compare(b, a));
            let expand = |solution: &Solution<R::Elem>| {
                let used: Vec<_> = solution.rows.iter().map(|&k| &words[k]).collect();
                let (f, unit) =
                    layer.combination(&leads.ring, &solution.factors, &used, control)?;
                let parts = solution.factors.iter().zip(&solution.rows);
                let node = leads.record(Step::Sum(
                    parts
                        .map(|(c, &k)| (ring.mul(c, &unit), nodes[k]))
                        .collect(),
                ));
                Ok((leads.tidy_element(f, node), node))
            };
            let (kernel, pivots): (Vec<_>, Vec<_>) =
                eliminate(ring, layer.coefficients(ring, &words, &known), control)?
                    .into_iter()
                    .partition(|s| s.pivot.is_none());
            let mut new = Vec::new();
            reducta.zeros.clear();
            rewritten.clear();
            for (solution, (f, node)) in kernel.iter().zip(parallel::try_map(&kernel, expand)?) {
                if let Some(f) = f {
                    new.push(f);
                    continue;
                }
                reducta.zeros.extend((node != Node::ZERO).then_some(node));
                if ring.is_unit(&solution.factors[0]) {
                    rewritten.push(words[solution.rows[0]].clone());
                }
            }
            // What is left has no known leading monomial, so these rows only reduce each other.
            if new.len() > 1 {
                let none = Leads::new(&leads.ring, Some(&[]), &[], leads.program.clone());
                let mut matrix = Matrix::new(&none, control);
                matrix.absorb(&new.into_iter().map(Candidate::Given).collect::<Vec<_>>())?;
                reducta.zeros.append(&mut matrix.zeros);
                new = matrix.into_new_elements()?;
            }
            reducta.elements = new;
            if ring.is_field() {
                break;
            } else if reducta.elements.is_empty() {
                // All leading monomials are known now, so this was the Hermite form of the piece.
                let is_new = |s: &Solution<R::Elem>| {
                    s.pivot
                        .as_ref()
                        .is_some_and(|(column, c)| !leads.has_leading_term(c, &known[*column]))
                };
                let improved: Vec<_> = pivots.into_iter().filter(is_new).collect();
                let elements = parallel::try_map(&improved, expand)?.into_iter().rev();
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
        rewritten.into_iter().for_each(|word| self.rewrite(word));
        Ok(reducta)
    }

    fn node(&self, word: &Word, leads: &Leads<R>) -> Node {
        let factors = self.generators.iter().zip(word.iter());
        let factors = factors.flat_map(|(f, &e)| std::iter::repeat_n(f.node, e as usize));
        factors.fold(Node::ONE, |product, f| {
            leads.record(Step::Product(f, product))
        })
    }
}
