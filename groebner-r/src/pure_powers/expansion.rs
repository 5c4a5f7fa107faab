//! Polynomials in the coordinates of the free module, where `h^a X^e` takes the place of `X^(d a + e)`.
//!
//! The change keeps leading terms, and makes multiplication by `h_i` a shift.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_control::Stop;
use sagbi_control::unstable::Meter;
use sagbi_control::unstable::steps::product_steps;
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::reducers::Reducers;
use super::vector::{Shared, Vector};

/// A vector of polynomials by its terms over the scalars, in any order.
pub(super) type Terms<E> = Vec<(Monomial, E)>;

/// A polynomial `f`, as the terms of `f w_j` at position 0 for each element `w_j` of the ring's basis.
pub(super) type Factor<E> = Vec<Terms<E>>;

/// The coordinates of the monomials, and of their products with the generators, as far as they were needed.
#[derive(Clone)]
pub(super) struct Expansion<E> {
    /// For each shift by a pure power, `h_i` without its leading term, which has the coefficient 1.
    tails: Vec<Factor<E>>,
    pub(super) generators: Vec<Factor<E>>,
    /// By column, an associate of the coordinates of its monomial.
    monomials: Vec<Option<Shared<E>>>,
    /// By generator and column, the coordinates of their product.
    products: FxHashMap<(usize, u32), Shared<E>>,
}

impl<E: Clone> Expansion<E> {
    pub(super) fn new(tails: Vec<Factor<E>>, generators: Vec<Factor<E>>) -> Self {
        Self {
            tails,
            generators,
            monomials: Vec::new(),
            products: FxHashMap::default(),
        }
    }

    /// The coordinates of the monomial of a column, times the unit that is their entry at it. That entry comes
    /// first, and the others in any order. The row is kept.
    pub(super) fn of_monomial<S: Ring<Elem = E>>(
        &mut self,
        wanted: u32,
        reducers: &mut Reducers<S>,
        meter: &mut Meter,
    ) -> Result<Shared<E>, Stop> {
        if let Some(known) = self.known(wanted) {
            return Ok(Arc::clone(known));
        }
        let (ring, row, mut stack) = (reducers.ring.clone(), reducers.row.suspend(), vec![wanted]);
        while let Some(&column) = stack.last() {
            if self.known(column).is_some() {
                stack.pop();
                continue;
            }
            let frame = &mut reducers.frame;
            // The sparsest rule is that of a parameter, which is a shift in both coordinates.
            let tail = |shift: usize| self.tails.get(shift).map_or(0, |tail| 1 + tail[0].len());
            let divides = |&shift: &usize| {
                frame.monomial(column)[frame.shifts[shift].variable] >= frame.shifts[shift].exponent
            };
            let vector = match (0..frame.shifts.len())
                .filter(divides)
                .min_by_key(|&shift| tail(shift))
            {
                None => Vector::new(&ring, vec![column], vec![ring.one()]),
                // x^d m = h m - tail m.
                Some(shift) => {
                    let below = frame
                        .below((column, u64::MAX), shift)
                        .expect("it divides")
                        .0;
                    let tail = self
                        .tails
                        .get(shift)
                        .map_or(Ok(Vec::new()), |tail| times(tail, below, reducers))?;
                    let waiting = stack.len();
                    stack.extend(
                        tail.iter()
                            .map(|(lower, _)| *lower)
                            .chain([below])
                            .filter(|&k| self.known(k).is_none()),
                    );
                    if stack.len() > waiting {
                        continue;
                    }
                    let shifted = self
                        .known(below)
                        .expect("it was pushed")
                        .shifted(&mut reducers.frame, shift)?;
                    meter.charge(30 + shifted.columns.len())?;
                    if tail.is_empty() {
                        shifted
                    } else {
                        let unit = ring.neg(&shifted.values[0]);
                        reducers.add(&ring.one(), &shifted, 0, meter)?;
                        self.add_terms(
                            tail.into_iter().map(|(k, c)| (k, ring.mul(&c, &unit))),
                            reducers,
                            meter,
                        )?;
                        let (mut columns, mut values) = reducers.take_entries();
                        let own = columns
                            .iter()
                            .position(|&k| k == column)
                            .expect("the tail lies lower");
                        columns.swap(0, own);
                        values.swap(0, own);
                        Vector::primitive(&ring, columns, values)
                    }
                }
            };
            self.monomials.resize(reducers.frame.table.len(), None);
            self.monomials[column as usize] = Some(Arc::new(vector));
        }
        reducers.row.resume(row);
        Ok(Arc::clone(self.known(wanted).expect("the stack is empty")))
    }

    fn known(&self, column: u32) -> Option<&Shared<E>> {
        self.monomials.get(column as usize)?.as_ref()
    }

    /// Adds the coordinates of some terms to the row.
    pub(super) fn add_terms<S: Ring<Elem = E>>(
        &mut self,
        terms: impl IntoIterator<Item = (u32, E)>,
        reducers: &mut Reducers<S>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        for (column, c) in terms {
            let vector = self.of_monomial(column, reducers, meter)?;
            let factor = reducers.ring.divide(&c, &vector.values[0]).expect("a unit");
            reducers.add(&factor, &vector, 0, meter)?;
        }
        Ok(())
    }

    /// An associate of the product of a generator and a vector, if the row is empty.
    pub(super) fn multiply<S: Ring<Elem = E>>(
        &mut self,
        generator: usize,
        vector: &Vector<E>,
        reducers: &mut Reducers<S>,
        meter: &mut Meter,
    ) -> Result<Vector<E>, Stop> {
        let products = vector
            .columns
            .iter()
            .map(|&column| self.product(generator, column, reducers, meter));
        let products: Vec<_> = products.collect::<Result<_, _>>()?;
        for (c, product) in vector.values.iter().zip(products) {
            reducers.add(c, &product, 0, meter)?;
        }
        meter.charge(4 * reducers.row.len() * product_steps(0, vector.bits))?;
        Ok(reducers.take_row())
    }

    /// The product of a generator and the monomial of a column. Multiplication commutes with the shifts, so only the
    /// products with monomials that no shift divides are expanded.
    fn product<S: Ring<Elem = E>>(
        &mut self,
        generator: usize,
        mut column: u32,
        reducers: &mut Reducers<S>,
        meter: &mut Meter,
    ) -> Result<Shared<E>, Stop> {
        let mut path = Vec::new();
        let mut product = loop {
            if let Some(known) = self.products.get(&(generator, column)) {
                break Arc::clone(known);
            }
            let mut shifts = (0..reducers.frame.shifts.len()).rev();
            if let Some((shift, below)) = shifts
                .find_map(|shift| Some((shift, reducers.frame.below((column, u64::MAX), shift)?.0)))
            {
                path.push((std::mem::replace(&mut column, below), shift));
                continue;
            }
            self.add_terms(
                times(&self.generators[generator], column, reducers)?,
                reducers,
                meter,
            )?;
            let (columns, values) = reducers.take_entries();
            self.products.insert(
                (generator, column),
                Arc::new(Vector::new(&reducers.ring, columns, values)),
            );
        };
        for (column, shift) in path.into_iter().rev() {
            meter.charge(30 + product.columns.len())?;
            product = Arc::new(product.shifted(&mut reducers.frame, shift)?);
            self.products
                .insert((generator, column), Arc::clone(&product));
        }
        Ok(product)
    }
}

/// The terms of a polynomial times the monomial of a column.
fn times<S: Ring>(
    factor: &Factor<S::Elem>,
    column: u32,
    reducers: &mut Reducers<S>,
) -> Result<Vec<(u32, S::Elem)>, Stop> {
    let (frame, mut terms) = (&mut reducers.frame, Vec::new());
    let (monomial, position) = (frame.monomial(column).clone(), frame.shape.position());
    for (term, c) in &factor[monomial[position + 1] as usize] {
        let mut product = monomial.clone();
        product[..position]
            .iter_mut()
            .zip(term.iter())
            .for_each(|(e, more)| *e = e.saturating_add(*more));
        product[position + 1] = term[position + 1];
        terms.push((frame.locate(product)?, c.clone()));
    }
    Ok(terms)
}
