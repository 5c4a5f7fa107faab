//! Reduction of the rows of one graded component, a column at a time.
//!
//! Each step is the paper's: subtract from a row a combination of reducers that have the column's
//! monomial as their lead. A candidate that no such step clears becomes a reducer itself.

use std::sync::Arc;

use sagbi_control::unstable::steps::{GCD_PRODUCTS, IDEAL_QUERY, product_steps};
use sagbi_control::unstable::{Arrange, Metered, guard, parallel};
use sagbi_control::{Control, Stop};
use sagbi_poly::Poly;
use sagbi_poly::unstable::Sieve;
use sagbi_ring_traits::Ring;
use sagbi_ring_traits::unstable::{bezout, quotient};

use super::Workspace;
use super::projection::Projection;
use super::queue::Queue;
use super::row::{Dense, Role, Sparse};
use crate::element::{Combination, Element, Product, irredundant};
use crate::program::Node;
use crate::quotient::Reducing;

/// The most rows that are held dense at once.
const BATCH: usize = 128;
/// The columns whose reducers get their tails reduced in one pass over a ring. They meet each other unreduced.
const SETTLED_AT_ONCE: usize = 4;
/// Steps from which the reduction of one column is shared among threads.
const PARALLEL_COLUMN: usize = 20_000;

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

/// The reducers that lead with one column. The first `old` come from the basis.
#[derive(Clone, Debug)]
struct Pivots<E> {
    rows: Vec<Sparse<E>>,
    old: usize,
    /// The leading coefficient of a reducer of the basis that a gcd has replaced. It still helps to generate the others.
    replaced: Option<E>,
    /// Whether [`Matrix::settle`] has reduced their tails.
    are_settled: bool,
}

impl<E: Clone> Pivots<E> {
    /// The positions of new rows whose leading coefficients, with those of the basis, generate all. None can be left out.
    fn needed<R: Ring<Elem = E>>(&self, ring: &R) -> Vec<usize> {
        if self.rows.len() == 1 {
            return vec![0];
        }
        let own = self.rows.iter().map(|row| &row.leading_coefficient);
        let leads = Vec::from_iter(self.replaced.iter().chain(own).cloned());
        let before = leads.len() - self.rows.len();
        let kept = irredundant(ring, &leads, before + self.old);
        kept[before + self.old..]
            .iter()
            .map(|k| k - before)
            .collect()
    }
}

/// The reducers of one graded component that were needed or found so far.
#[derive(Clone)]
pub struct Matrix<'a, R: Ring> {
    pub(super) workspace: Workspace<'a, R>,
    pivots: Vec<Option<Pivots<R::Elem>>>,
    queue: Queue,
    /// The number of passes that found new reducers.
    fruitful: usize,
    /// The expressions of candidates that reduced to zero, if they are tracked.
    zeros: Vec<Node>,
}

impl<'a, R: Ring> Matrix<'a, R> {
    /// A matrix that reduces via `basis`.
    pub fn new(basis: &'a dyn Reducing<R>, control: &'a Control) -> Self {
        Self {
            workspace: Workspace::new(basis, control),
            pivots: Vec::new(),
            queue: Queue::default(),
            fruitful: 0,
            zeros: Vec::new(),
        }
    }

    /// A matrix that will only be given members of the module `free` in one degree, where that has the
    /// leading monomials `listed`. Its rows keep only those columns.
    #[must_use]
    pub fn projected(mut self, free: &'a dyn Reducing<R>, listed: &'a Sieve) -> Self {
        self.workspace.projection = Some(Projection { free, listed });
        self
    }

    /// The polynomials of rows.
    fn polys(&self, rows: Vec<Sparse<R::Elem>>) -> Result<Vec<Poly<R>>, Stop> {
        let polys = rows.into_iter().map(|row| self.workspace.poly(row));
        self.workspace.unprojected(polys.collect())
    }

    pub(super) fn ring(&self) -> &'a R {
        self.workspace.quotient.coefficients()
    }

    /// Reduces candidates, keeping what remains as new reducers. True if anything remained.
    pub fn absorb(&mut self, mut candidates: &[Candidate<R>]) -> Result<bool, Stop> {
        let (before, field) = (self.fruitful, self.ring().is_field());
        // Over a ring, rows that change the reducers must come few at a time, each meeting
        // reduced ones, or coefficients double in length with every column.
        let mut size = if field { BATCH } else { 1 };
        while !candidates.is_empty() {
            let batch;
            (batch, candidates) = candidates.split_at(size.min(candidates.len()));
            let mut rows = Vec::new();
            for candidate in batch {
                let row = self.workspace.row(candidate)?;
                rows.push(self.dense(&row, Role::Candidate));
            }
            let found = self.sweep(&mut rows)?;
            self.fruitful += usize::from(found);
            size = if found && !field {
                1
            } else {
                BATCH.min(2 * size)
            };
            self.store(rows);
            if !field && !self.workspace.quotient.is_recording() {
                self.settle(candidates.len())?;
            }
        }
        Ok(self.fruitful > before)
    }

    /// Reduces the tails of the reducers, the lowest first, if at least as many candidates are `left`. Each costs
    /// about one candidate, and those then meet short rows, with quotients that do not grow from column to column.
    fn settle(&mut self, left: usize) -> Result<(), Stop> {
        let is_open = |&column: &u32| {
            let pivots = self.pivots[column as usize].as_ref();
            pivots.is_some_and(|p| !p.are_settled && !p.rows.is_empty())
        };
        let columns = (0..self.pivots.len() as u32).filter(is_open);
        let mut open = Vec::from_iter(columns.take(left + 1));
        if open.len() > left {
            return Ok(());
        }
        self.workspace.columns.sort(&mut open);
        for columns in open.chunks(SETTLED_AT_ONCE) {
            let mut rows = Vec::new();
            for &column in columns {
                self.pivots_mut(column).are_settled = true;
                let reducers = self.pivots_at(column).iter().enumerate();
                rows.extend(reducers.map(|(k, row)| self.dense(row, Role::Tail(column, k))));
            }
            self.sweep(&mut rows)?;
            self.store(rows);
        }
        Ok(())
    }

    /// What the candidates have reduced to.
    pub fn into_reducta(mut self) -> Result<Reducta<R>, Stop> {
        let ring = self.ring();
        let mut new = Vec::new();
        for (column, pivots) in (0..).zip(&self.pivots) {
            match pivots {
                Some(pivots) if pivots.rows.len() > pivots.old => {
                    new.extend(pivots.needed(ring).into_iter().map(|k| (column, k)));
                }
                _ => {}
            }
        }
        if self.fruitful > 1 {
            let tail = |&(column, k)| self.dense(&self.pivots_at(column)[k], Role::Tail(column, k));
            let mut rows = new.iter().map(tail).collect();
            self.sweep(&mut rows)?;
            self.store(rows);
        }
        new.arrange_by(|a, b| self.workspace.columns.compare(a.0, b.0));
        let rows: Vec<_> = new
            .into_iter()
            .map(|(column, k)| self.pivots_at(column)[k].clone())
            .collect();
        let nodes: Vec<_> = rows.iter().map(|row| row.node).collect();
        let element = |(f, node)| self.workspace.quotient.primitive(f, node);
        let polys = self.polys(rows)?.into_iter();
        Ok(Reducta {
            elements: polys.zip(nodes).filter_map(element).collect(),
            zeros: self.zeros,
        })
    }

    /// The final reductum of `f`, and the expression of what was taken from `f` to reach it.
    pub fn remainder(&mut self, f: &Poly<R>) -> Result<(Poly<R>, Node), Stop> {
        guard(self.workspace.control, || self.reduce_alone(f))
    }

    fn reduce_alone(&mut self, f: &Poly<R>) -> Result<(Poly<R>, Node), Stop> {
        let ring = self.ring();
        let row = self.workspace.locate(f, Node::ZERO);
        let mut rows = vec![self.dense(&row, Role::Remainder)];
        self.sweep(&mut rows)?;
        let inverse = ring.divide(&ring.one(), &rows[0].unit).expect("a unit");
        let row = rows[0].take(self.workspace.quotient, None);
        let taken = match row.node {
            Node::ZERO => Node::ZERO,
            node => self
                .workspace
                .quotient
                .record_sum(vec![(ring.neg(&inverse), node)]),
        };
        Ok((self.polys(vec![row])?.remove(0).scale(&inverse), taken))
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
            let (mut rows, mut leads) = (Vec::new(), Vec::new());
            for f in batch {
                let row = self.workspace.locate(&f.poly, f.node);
                leads.push(row.columns[0]);
                rows.push(self.dense(&row, Role::Tail(row.columns[0], 0)));
            }
            self.sweep(&mut rows)?;
            for (row, lead) in rows.iter_mut().zip(leads) {
                let row = row.take(self.workspace.quotient, Some(lead));
                let node = row.node;
                reduced.extend(Element::new(self.workspace.poly(row), node));
            }
        }
        Ok(reduced)
    }

    fn dense(&self, row: &Sparse<R::Elem>, role: Role) -> Dense<R::Elem> {
        self.combination([(self.ring().one(), row)], role)
    }

    fn combination<'r>(
        &self,
        terms: impl IntoIterator<Item = (R::Elem, &'r Sparse<R::Elem>)>,
        role: Role,
    ) -> Dense<R::Elem> {
        let mut sum = Dense::zero(self.ring(), role);
        for (c, row) in terms {
            sum.add(self.ring(), c, row, self.workspace.columns.len());
        }
        sum
    }

    /// Puts swept rows away: tails replace the reducers they came from, and candidates are zero.
    fn store(&mut self, rows: Vec<Dense<R::Elem>>) {
        for mut row in rows {
            if let Role::Tail(column, k) = row.role {
                self.pivots_mut(column).rows[k] = row.take(self.workspace.quotient, Some(column));
            } else if self.workspace.quotient.is_recording() {
                let node = row.take(self.workspace.quotient, None).node;
                self.zeros.extend((node != Node::ZERO).then_some(node));
            }
        }
    }

    /// One pass over the columns. True if it found new reducers.
    fn sweep(&mut self, rows: &mut Vec<Dense<R::Elem>>) -> Result<bool, Stop> {
        let (ring, mut found) = (self.ring(), false);
        let width = self.workspace.columns.len();
        self.workspace
            .control
            .charge(width * (2 + rows.len() / 4))?;
        self.queue.restart(&self.workspace.columns);
        while let Some(column) = self.queue.pop(&self.workspace.columns) {
            let open = |row: &Dense<R::Elem>| row.open_entry(ring, column).is_some();
            while rows.iter().any(open) {
                self.load(column)?;
                self.reduce_column(rows, column)?;
                let stuck = |k: &usize| rows[*k].role == Role::Candidate && open(&rows[*k]);
                let size = |k: &usize| ring.size(&rows[*k].entries[column as usize]);
                let Some(k) = (0..rows.len()).filter(stuck).min_by_key(size) else {
                    break;
                };
                let row = rows.remove(k).take(self.workspace.quotient, Some(column));
                let size = ring.size(&row.leading_coefficient) * u64::from(!ring.is_field());
                self.workspace
                    .control
                    .charge(product_steps(size, size).saturating_mul(GCD_PRODUCTS))?;
                self.adjoin(row, column, rows);
                found = true;
            }
        }
        Ok(found)
    }

    /// Builds the basis's reducers of a column, the first time that it is needed.
    fn load(&mut self, column: u32) -> Result<(), Stop> {
        self.pivots.resize(self.workspace.columns.len(), None);
        if self.pivots[column as usize].is_none() {
            let Workspace { basis, control, .. } = self.workspace;
            let reducers = basis.reducers_at(&self.workspace.columns.monomial(column), control)?;
            let rows = reducers.iter().map(|sum| self.workspace.expand(sum));
            let (rows, old) = (rows.collect::<Result<_, _>>()?, reducers.len());
            self.pivots[column as usize] = Some(Pivots {
                rows,
                old,
                replaced: None,
                are_settled: false,
            });
        }
        Ok(())
    }

    fn pivots_at(&self, column: u32) -> &[Sparse<R::Elem>] {
        &self.pivots[column as usize].as_ref().expect("loaded").rows
    }

    fn pivots_mut(&mut self, column: u32) -> &mut Pivots<R::Elem> {
        self.pivots[column as usize].as_mut().expect("loaded")
    }

    /// Leaves in this column of each row its remainder modulo the reducers' leading coefficients.
    fn reduce_column(&self, rows: &mut [Dense<R::Elem>], column: u32) -> Result<(), Stop> {
        let (ring, width) = (self.ring(), self.workspace.columns.len());
        let pivots = self.pivots_at(column);
        let Some(first) = pivots.first() else {
            return self.workspace.control.charge(rows.len());
        };
        let ideal: Vec<_> = pivots
            .iter()
            .map(|p| p.leading_coefficient.clone())
            .collect();
        let step = |row: &mut Dense<R::Elem>| {
            let Some(entry) = row.open_entry(ring, column) else {
                return;
            };
            if ring.is_field() {
                let (unit, quotient) = ring.pseudo_divide(entry, &ideal[0]).expect("a field");
                row.scale(ring, &unit);
                row.add(ring, ring.neg(&quotient), first, width);
                row.remove_content(ring);
            } else {
                for (quotient, pivot) in ring.reduce(entry, &ideal).0.iter().zip(pivots) {
                    row.add(ring, ring.neg(quotient), pivot, width);
                }
            }
        };
        let size = first.values.last().map_or(0, |c| ring.size(c));
        let query = if ring.as_principal().is_some() {
            4
        } else {
            IDEAL_QUERY
        };
        let steps = |c: &R::Elem| {
            pivots.len() * (query + first.values.len() * product_steps(ring.size(c), size))
        };
        let open = rows.iter().filter_map(|row| row.open_entry(ring, column));
        let cost = open.map(steps).fold(0, usize::saturating_add);
        self.workspace.control.charge(cost)?;
        if cost >= PARALLEL_COLUMN {
            parallel::for_each_mut(rows, step);
        } else {
            rows.iter_mut().for_each(step);
        }
        Ok(())
    }

    /// Makes a stuck candidate a reducer of its leading column. Its relations with the reducers
    /// that were there join `rows` as candidates, and so does its own tail.
    fn adjoin(&mut self, mut new: Sparse<R::Elem>, column: u32, rows: &mut Vec<Dense<R::Elem>>) {
        let ring = self.ring();
        let pivots = self.pivots_mut(column);
        let gcd = match &pivots.rows[..] {
            [former] => bezout(ring, &new.leading_coefficient, &former.leading_coefficient),
            _ => None,
        };
        if let Some((gcd, s, t)) = gcd {
            // A unimodular change: one row with the gcd as its lead, and one without a lead.
            let former = pivots.rows.remove(0);
            if std::mem::take(&mut pivots.old) > 0 {
                pivots.replaced = Some(former.leading_coefficient.clone());
            }
            let [a, b] = [&new, &former].map(|row| quotient(ring, &row.leading_coefficient, &gcd));
            rows.retain(|row| row.role != Role::Tail(column, 0));
            rows.push(self.combination([(b, &new), (ring.neg(&a), &former)], Role::Candidate));
            let mut sum = self.combination([(s, &new), (t, &former)], Role::Remainder);
            new = sum.take(self.workspace.quotient, Some(column));
        } else if !pivots.rows.is_empty() {
            let all = || self.pivots_at(column).iter().chain([&new]);
            let leads: Vec<_> = all().map(|row| row.leading_coefficient.clone()).collect();
            for syzygy in ring.syzygies(&leads) {
                if syzygy.last().is_some_and(|c| !ring.is_zero(c)) {
                    rows.push(self.combination(syzygy.into_iter().zip(all()), Role::Candidate));
                }
            }
        }
        rows.push(self.dense(&new, Role::Tail(column, self.pivots_at(column).len())));
        self.pivots_mut(column).rows.push(new);
    }
}
