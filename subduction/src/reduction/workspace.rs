//! Multiplying out combinations of products into rows over one table of monomials.

use std::cmp::Ordering;

use sagbi_control::unstable::steps::product_steps;
use sagbi_control::unstable::{Metered, parallel};
use sagbi_control::{Control, Stop};
use sagbi_matrices::unstable::Table;
use sagbi_poly::unstable::{Columns, Terms};
use sagbi_poly::{MAX_DEGREE, Poly};
use sagbi_ring_traits::Ring;

use super::projection::Projection;
use super::queue::Queue;
use super::{Candidate, Matrix};
use crate::element::Combination;
use crate::program::Node;
use crate::quotient::{Quotient, Reducing};

/// A row over the monomials of a workspace, with its expression in the given generators.
pub(crate) type Sparse<E> = sagbi_matrices::unstable::Sparse<E, Node>;

/// A table of monomials, and room to add up products over it.
#[derive(Clone)]
pub struct Workspace<'a, R: Ring> {
    pub(super) basis: &'a dyn Reducing<R>,
    pub(super) quotient: &'a Quotient<R>,
    pub(super) control: &'a Control,
    pub(crate) columns: Columns,
    /// If this is set, `columns` holds only the monomials that it keeps.
    pub(super) projection: Option<Projection<'a, R>>,
    /// The sum in each column. All are zero between calls.
    sums: Vec<R::Elem>,
    queue: Queue,
}

/// The reducers of a monomial are those of the basis, multiplied out when a row first needs them.
impl<R: Ring> Table<R::Elem> for Workspace<'_, R> {
    type Origin = Node;

    fn width(&self) -> usize {
        self.columns.len()
    }

    fn compare(&self, a: u32, b: u32) -> Ordering {
        self.columns.compare(a, b)
    }

    fn restart(&mut self) {
        self.queue.restart(&self.columns);
    }

    fn next_column(&mut self) -> Option<u32> {
        self.queue.pop(&self.columns)
    }

    fn reducers(&mut self, column: u32) -> Result<Vec<Sparse<R::Elem>>, Stop> {
        let reducers = (self.basis).reducers_at(&self.columns.monomial(column), self.control)?;
        reducers.iter().map(|sum| self.expand(sum)).collect()
    }

    fn is_recording(&self) -> bool {
        self.quotient.is_recording()
    }

    fn record(&self, terms: Vec<(R::Elem, Node)>) -> Node {
        self.quotient.record_sum(terms)
    }
}

impl<'a, R: Ring> Workspace<'a, R> {
    /// A workspace for the products of `basis`.
    pub fn new(basis: &'a dyn Reducing<R>, control: &'a Control) -> Self {
        let quotient = basis.quotient();
        Self {
            basis,
            quotient,
            control,
            columns: Columns::new(&quotient.ring),
            projection: None,
            sums: Vec::new(),
            queue: Queue::default(),
        }
    }

    /// The same, under another control.
    pub(super) fn under<'b>(&'b self, control: &'b Control) -> Workspace<'b, R> {
        Workspace {
            control,
            ..self.clone()
        }
    }

    /// The row of a candidate.
    pub(super) fn row(&mut self, candidate: &Candidate<R>) -> Result<Sparse<R::Elem>, Stop> {
        match candidate {
            Candidate::Relation(combination) => self.expand(combination),
            Candidate::Given(f) => Ok(self.locate(&f.poly, f.node)),
        }
    }

    /// The row of a combination.
    pub(crate) fn expand(&mut self, combination: &Combination<R>) -> Result<Sparse<R::Elem>, Stop> {
        let ring = self.quotient.coefficients();
        let mut leading_coefficient = ring.zero();
        // The columns that were added to, unless scanning all of them is as quick.
        let mut touched = Some(Vec::new());

        for (c, product) in combination {
            ring.add_product(&mut leading_coefficient, c, &product.leading_coefficient());
            let (mut short, mut long) = (Terms::of(&product.factor.poly), &product.cofactor.terms);
            if short.total_degree() + long.total_degree() > MAX_DEGREE {
                return Err(Stop::DegreeLimit);
            }
            if short.coefficients().len() > long.coefficients().len() {
                std::mem::swap(&mut short, &mut long);
            }
            let (a, b) = (short.coefficients(), long.coefficients());
            let size = |values: &[R::Elem]| values.last().map_or(0, |c| ring.size(c));
            let each = product_steps(size(a) + ring.size(c), size(b));
            if self.projection.is_some() {
                self.add_projected((c, each), short, long, &mut touched)?;
            } else {
                (self.control).charge(30 + (a.len() * b.len()).saturating_mul(each))?;
                self.add(c, short, long, &mut touched)?;
            }
        }
        let mut columns = touched.unwrap_or_else(|| (0..self.sums.len() as u32).collect());
        let mut values = Vec::with_capacity(columns.len());
        columns.retain(|&column| {
            let sum = &mut self.sums[column as usize];
            let present = !ring.is_zero(sum);
            if present {
                values.push(std::mem::replace(sum, ring.zero()));
            }
            present
        });
        Ok(Sparse {
            columns,
            values,
            leading_coefficient,
            origin: self.basis.expression(combination),
        })
    }

    fn add(
        &mut self,
        c: &R::Elem,
        short: &Terms<R::Elem>,
        long: &Terms<R::Elem>,
        touched: &mut Option<Vec<u32>>,
    ) -> Result<(), Stop> {
        let (ring, limit) = (self.quotient.coefficients(), self.columns.len());
        self.columns
            .locate_products(short, long, &mut |k, columns, width| {
                self.sums.resize_with(width, || ring.zero());
                let factor = ring.mul(c, &short.coefficients()[k]);
                ring.add_scaled(&mut self.sums, &factor, columns, long.coefficients());
                touched.take_if(|touched| touched.len() + columns.len() > limit);
                if let Some(touched) = touched {
                    touched.extend_from_slice(columns);
                }
                columns.len() < 256 || self.control.check().is_ok()
            });
        self.control.check()
    }

    /// Adds those terms of `c * short * long` that the projection keeps. A product of coefficients is charged `each`
    /// steps.
    fn add_projected(
        &mut self,
        (c, each): (&R::Elem, usize),
        short: &Terms<R::Elem>,
        long: &Terms<R::Elem>,
        touched: &mut Option<Vec<u32>>,
    ) -> Result<(), Stop> {
        let ring = self.quotient.coefficients();
        let projection = self.projection.as_ref().expect("a projection");
        let (kept, tried) = projection.kept_products(short, long, &mut self.columns);
        let sifting = (long.coefficients().len() + tried) / 4;
        (self.control).charge(30 + sifting + kept.len().saturating_mul(1 + each))?;
        self.sums.resize_with(self.columns.len(), || ring.zero());
        let factors = ring.scale_row(short.coefficients(), c);
        touched.take_if(|touched| touched.len() + kept.len() > self.columns.len());
        for (column, k, j) in kept {
            ring.add_product(
                &mut self.sums[column as usize],
                &factors[k as usize],
                &long.coefficients()[j as usize],
            );
            if let Some(touched) = touched {
                touched.push(column);
            }
        }
        Ok(())
    }

    /// The row of a polynomial.
    pub(crate) fn locate(&mut self, f: &Poly<R>, node: Node) -> Sparse<R::Elem> {
        let zero = self.quotient.coefficients().zero();
        let (columns, values) = match &self.projection {
            None => (self.columns.locate(Terms::of(f)), f.coefficients().to_vec()),
            Some(projection) => {
                let one = self.quotient.ring.one();
                let (kept, _) =
                    projection.kept_products(Terms::of(&one), Terms::of(f), &mut self.columns);
                kept.into_iter()
                    .map(|(column, _, j)| (column, f.coefficients()[j as usize].clone()))
                    .unzip()
            }
        };
        Sparse {
            columns,
            values,
            leading_coefficient: f.leading_coefficient().cloned().unwrap_or(zero),
            origin: node,
        }
    }

    /// The members of the free module that have these entries, if columns were dropped.
    pub(super) fn unprojected(&self, polys: Vec<Poly<R>>) -> Result<Vec<Poly<R>>, Stop> {
        let Some(Projection { free, .. }) = self.projection else {
            return Ok(polys);
        };
        // Subduction takes away the member with these entries, and leaves its other terms negated.
        let mut whole = Matrix::new(free, self.control);
        let remainders = whole.remainders(&polys)?;
        Ok(parallel::map(
            &Vec::from_iter(polys.iter().zip(&remainders)),
            |&(f, rest)| f - rest,
        ))
    }

    /// The polynomial of a row.
    pub(crate) fn poly(&self, row: Sparse<R::Elem>) -> Poly<R> {
        self.columns
            .terms(&row.columns, row.values)
            .into_poly(&self.quotient.ring)
    }

    /// A combination, multiplied out.
    pub fn value(&mut self, combination: &Combination<R>) -> Result<Poly<R>, Stop> {
        let row = self.expand(combination)?;
        Ok(self.poly(row))
    }
}
