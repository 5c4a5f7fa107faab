//! Reduction of the polynomials of one graded component, as rows of a matrix whose columns are monomials.
//!
//! Each step of the elimination is the paper's: subtract from a row a combination of reducers that have the column's
//! monomial as their lead.

use std::sync::Arc;

use sagbi_control::unstable::guard;
use sagbi_control::{Control, Stop};
use sagbi_matrices::unstable::{BATCH, Elimination};
use sagbi_poly::Poly;
use sagbi_poly::unstable::Sieve;
use sagbi_ring_traits::Ring;

use super::projection::Projection;
use super::workspace::{Sparse, Workspace};
use crate::element::{Combination, Element, Product};
use crate::program::Node;
use crate::quotient::{Quotient, Reducing};

/// What some candidates reduced to.
pub struct Reducta<R: Ring> {
    /// An echelon form of those that are not zero, ascending and with reduced tails.
    pub elements: Vec<Arc<Element<R>>>,
    /// The expressions of those that are zero, if steps are recorded.
    pub zeros: Vec<Node>,
}

/// Something to reduce.
#[derive(Clone, Debug)]
pub enum Candidate<R: Ring> {
    /// The value of a relation among leading terms.
    Relation(Combination<R>),
    /// A generator.
    Given(Arc<Element<R>>),
}

impl<R: Ring> Candidate<R> {
    /// The products of terms that it takes.
    pub(super) fn products(&self) -> usize {
        let products =
            |p: &Product<R>| p.factor.poly.term_count() * p.cofactor.terms.coefficients().len();
        match self {
            Self::Relation(sum) => sum.iter().map(|(_, p)| products(p)).sum(),
            Self::Given(f) => f.poly.term_count(),
        }
    }
}

/// The reducers of one graded component that were needed or found so far.
#[derive(Clone)]
pub struct Matrix<'a, R: Ring>(Elimination<'a, R, Workspace<'a, R>>);

impl<'a, R: Ring> Matrix<'a, R> {
    /// A matrix that reduces via `basis`.
    pub fn new(basis: &'a dyn Reducing<R>, control: &'a Control) -> Self {
        let (ring, workspace) = (
            basis.quotient().coefficients(),
            Workspace::new(basis, control),
        );
        Self(Elimination::new(ring, workspace, control))
    }

    /// A matrix that will only be given members of the module `free` in one degree, where that has the
    /// leading monomials `listed`. Its rows keep only those columns.
    #[must_use]
    pub fn projected(mut self, free: &'a dyn Reducing<R>, listed: &'a Sieve) -> Self {
        self.0.table.projection = Some(Projection { free, listed });
        self
    }

    pub(super) fn workspace(&self) -> &Workspace<'a, R> {
        &self.0.table
    }

    pub(super) fn ring(&self) -> &'a R {
        self.workspace().quotient.coefficients()
    }

    /// The polynomials of rows.
    fn polys(&self, rows: Vec<Sparse<R::Elem>>) -> Result<Vec<Poly<R>>, Stop> {
        let polys = rows.into_iter().map(|row| self.workspace().poly(row));
        self.workspace().unprojected(polys.collect())
    }

    /// Reduces candidates, keeping what remains as new reducers. True if anything remained.
    pub fn absorb(&mut self, candidates: &[Candidate<R>]) -> Result<bool, Stop> {
        (self.0).absorb(candidates.len(), &mut |workspace, k| {
            workspace.row(&candidates[k])
        })
    }

    /// What the candidates have reduced to.
    pub fn into_reducta(mut self) -> Result<Reducta<R>, Stop> {
        let rows = self.0.new_reducers()?;
        let nodes: Vec<_> = rows.iter().map(|row| row.origin).collect();
        let element = |(f, node)| self.workspace().quotient.primitive(f, node);
        let polys = self.polys(rows)?.into_iter();
        Ok(Reducta {
            elements: polys.zip(nodes).filter_map(element).collect(),
            zeros: self.0.zeros,
        })
    }

    /// The final reductum of `f`, and the expression of what was taken from `f` to reach it.
    pub fn remainder(&mut self, f: &Poly<R>) -> Result<(Poly<R>, Node), Stop> {
        let (ring, quotient) = (self.ring(), self.workspace().quotient);
        guard(self.workspace().control, || {
            let row = self.0.table.locate(f, Node::ZERO);
            let (row, unit) = self.0.remainder(&row)?;
            let inverse = ring.divide(&ring.one(), &unit).expect("a unit");
            let taken = match row.origin {
                Node::ZERO => Node::ZERO,
                node => quotient.record_sum(vec![(ring.neg(&inverse), node)]),
            };
            Ok((self.polys(vec![row])?.remove(0).scale(&inverse), taken))
        })
    }

    /// The final reducta of several polynomials, without expressions.
    pub(super) fn remainders(&mut self, polys: &[Poly<R>]) -> Result<Vec<Poly<R>>, Stop> {
        if let Some(found) = self.remainders_in_blocks(polys)? {
            return Ok(found);
        }
        polys.iter().map(|f| Ok(self.remainder(f)?.0)).collect()
    }

    /// Elements with their leading terms kept, up to a unit, and their tails reduced.
    pub(crate) fn reduce_tails(
        &mut self,
        elements: &[Arc<Element<R>>],
    ) -> Result<Vec<Arc<Element<R>>>, Stop> {
        let mut reduced = Vec::new();
        for batch in elements.chunks(BATCH) {
            let mut rows =
                Vec::from_iter(batch.iter().map(|f| self.0.table.locate(&f.poly, f.node)));
            self.0.reduce_tails(&mut rows)?;
            for row in rows {
                let node = row.origin;
                reduced.extend(Element::new(self.workspace().poly(row), node));
            }
        }
        Ok(reduced)
    }
}

impl<R: Ring> Quotient<R> {
    /// The normal form of `f` modulo the ideal.
    pub fn normal_form(&self, f: &Poly<R>, control: &Control) -> Result<Poly<R>, Stop> {
        if self.modulus.is_empty() {
            return Ok(f.clone());
        }
        Ok(Matrix::new(self, control).remainder(f)?.0)
    }

    /// An echelon form of the span of `rows` over the coefficient ring, ascending.
    pub fn echelon(&self, rows: &[Poly<R>], control: &Control) -> Result<Vec<Poly<R>>, Stop> {
        let rows = rows
            .iter()
            .filter_map(|f| Element::new(f.clone(), Node::ZERO));
        let rows = Vec::from_iter(rows.map(Candidate::Given));
        let elements = Matrix::new(self, control).reducta(&rows)?.elements;
        Ok(elements.iter().map(|h| h.poly.clone()).collect())
    }
}
