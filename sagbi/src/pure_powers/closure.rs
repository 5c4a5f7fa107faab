//! The module that some vectors generate over the algebra, as one over `S[y, t]`.
//!
//! Its generators are the vectors times power products of the algebra's generators. These are added in an
//! order that multiplication keeps. So once one of them is a member already, all its multiples are.

use std::collections::BTreeMap;
use std::sync::Arc;

use sagbi_control::Stop;
use sagbi_control::internal::{Meter, Metered};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::expansion::{Expansion, Terms};
use super::frame::{Frame, Level};
use super::groebner::Groebner;
use super::ideals::ZERO;
use super::reducers::{UNLIMITED, Vector};
use super::row::{Row, Summation};

/// A multiple of a given vector: the level that it would have without cancellation, the number of that
/// vector, and the exponents of the generators.
type Multiple = (Level, usize, Monomial);

/// The remainder of a coefficient modulo those that its monomial has, both by their terms.
pub(super) type Remainder<'a, E> = &'a mut dyn FnMut(Terms<E>) -> Terms<E>;

/// A module under construction.
#[derive(Clone)]
pub(super) struct Closure<S: Ring> {
    basis: Groebner<S>,
    expansion: Expansion<S::Elem>,
    /// What each generator adds to the level.
    levels: Vec<Level>,
    /// The multiples that are still to be added, each as a lower one and the generator that it lacks.
    waiting: BTreeMap<Multiple, (Arc<Vector<S::Elem>>, Option<usize>)>,
    /// The level of the last multiple that was added.
    reached: Level,
    /// For each given vector, the least of its multiples that were members already.
    members: Vec<Vec<Monomial>>,
}

impl<S: Ring> Closure<S> {
    pub(super) fn new(
        ring: &S,
        frame: Frame,
        expansion: Expansion<S::Elem>,
        summation: Option<Summation<S::Elem>>,
    ) -> Self {
        let level = |terms: &Terms<S::Elem>| {
            terms
                .iter()
                .map(|(m, _)| frame.shape.level_at(frame.shape.degrees(m)))
                .max()
        };
        Self {
            levels: expansion
                .generators
                .iter()
                .map(|f| level(&f[0]).unwrap_or_default())
                .collect(),
            basis: Groebner::new(ring, frame, Row::new(ring, summation)),
            expansion,
            waiting: BTreeMap::new(),
            reached: (0, 0),
            members: Vec::new(),
        }
    }

    pub(super) fn ring(&self) -> &S {
        &self.basis.reducers.ring
    }

    fn frame(&self) -> &Frame {
        &self.basis.reducers.frame
    }

    /// The coordinates of a vector of polynomials, up to a unit.
    pub(super) fn coordinates(
        &mut self,
        terms: Terms<S::Elem>,
        meter: &mut Meter,
    ) -> Result<Terms<S::Elem>, Stop> {
        self.load(terms, meter)?;
        let vector = self.basis.reducers.take_row();
        Ok(self.terms(&vector))
    }

    /// Makes the row the coordinates of a vector of polynomials.
    fn load(&mut self, terms: Terms<S::Elem>, meter: &mut Meter) -> Result<(), Stop> {
        let (columns, values) = self.locate(terms)?;
        self.basis.reducers.row.clear();
        self.expansion.add_terms(
            columns.into_iter().zip(values),
            &mut self.basis.reducers,
            meter,
        )
    }

    fn locate(&mut self, terms: Terms<S::Elem>) -> Result<(Vec<u32>, Vec<S::Elem>), Stop> {
        terms
            .into_iter()
            .map(|(m, c)| Ok((self.basis.reducers.frame.locate(m)?, c)))
            .collect()
    }

    fn vector(&mut self, coordinates: Terms<S::Elem>) -> Result<Vector<S::Elem>, Stop> {
        let (columns, values) = self.locate(coordinates)?;
        Ok(Vector::primitive(
            &self.basis.reducers.ring,
            columns,
            values,
        ))
    }

    fn terms(&self, vector: &Vector<S::Elem>) -> Terms<S::Elem> {
        let monomials = vector
            .columns
            .iter()
            .map(|&column| self.frame().monomial(column).clone());
        monomials.zip(vector.values.iter().cloned()).collect()
    }

    /// Adds a generator by its coordinates. If all is graded, it is in no degree below the one at hand.
    pub(super) fn add(&mut self, coordinates: Terms<S::Elem>) -> Result<(), Stop> {
        let vector = self.vector(coordinates)?;
        if !vector.columns.is_empty() {
            // Multiples must be added in their order, so this one comes after all that were.
            let level = self.frame().level_of(&vector.columns).max(self.reached);
            let multiple = (level, self.members.len(), Monomial::one(self.levels.len()));
            self.waiting.insert(multiple, (Arc::new(vector), None));
            self.members.push(Vec::new());
        }
        Ok(())
    }

    /// Completes all levels up to `last`. True if that is the whole module.
    pub(super) fn run_to(&mut self, last: Level, meter: &mut Meter) -> Result<bool, Stop> {
        loop {
            let waiting = self
                .waiting
                .first_key_value()
                .map(|(multiple, (vector, generator))| match generator {
                    Some(_) => multiple.0,
                    // The coordinates of a product may have a higher degree than its factors together.
                    None => self.frame().level_of(&vector.columns).max(multiple.0),
                });
            match (self.basis.reducers.open, waiting) {
                (Some(open), Some(level)) if level <= open => self.add_multiple(meter)?,
                (Some(_), _) => self.basis.finish_level(meter)?,
                (None, _) => match waiting.into_iter().chain(self.basis.next_level()).min() {
                    Some(level) if level <= last => {
                        self.basis.open(level);
                        meter.control.report(
                            if self.frame().shape.is_graded {
                                level.0
                            } else {
                                level.1
                            },
                            self.basis.reducers.found,
                            self.waiting.len(),
                        );
                    }
                    next => return Ok(next.is_none()),
                },
            }
        }
    }

    /// Takes one step towards adding the first multiple that waits.
    fn add_multiple(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let (multiple, (vector, generator)) = self.waiting.first_key_value().expect("one waits");
        let ((level, given, exponents), vector) = (multiple.clone(), Arc::clone(vector));
        // By the theorem of Cayley and Hamilton, each generator is integral of this degree.
        let rank = self.frame().shape.rank();
        if exponents.iter().any(|&e| u64::from(e) >= rank)
            || self.members[given]
                .iter()
                .any(|member| member.divides(&exponents))
        {
            self.waiting.pop_first();
            return Ok(());
        }
        self.reached = level;
        if let Some(generator) = *generator {
            self.basis.reducers.row.clear();
            let product =
                self.expansion
                    .multiply(generator, &vector, &mut self.basis.reducers, meter)?;
            self.waiting
                .insert((level, given, exponents), (Arc::new(product), None));
            return Ok(());
        }
        let remainder = self.basis.add(&vector, meter)?.map(Arc::new);
        self.waiting.pop_first();
        let Some(remainder) = remainder else {
            self.members[given].push(exponents);
            return Ok(());
        };
        // The remainder differs from the multiple by earlier ones, and so do its products.
        for (generator, more) in self.levels.iter().enumerate() {
            let mut exponents = exponents.clone();
            exponents[generator] += 1;
            let multiple = ((level.0 + more.0, level.1 + more.1), given, exponents);
            self.waiting
                .entry(multiple)
                .or_insert_with(|| (Arc::clone(&remainder), Some(generator)));
        }
        Ok(())
    }

    /// The sugar at which every element reduces.
    fn unlimited(&self) -> u64 {
        let frame = self.frame();
        if frame.shape.is_graded && frame.shape.parameters == 0 {
            0
        } else {
            UNLIMITED
        }
    }

    /// Whether the vector with these coordinates reduces to zero via the basis so far.
    pub(super) fn reduces(
        &mut self,
        coordinates: Terms<S::Elem>,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (vector, sugar, reducers) = (
            self.vector(coordinates)?,
            self.unlimited(),
            &mut self.basis.reducers,
        );
        reducers.row.clear();
        reducers.add(&reducers.ring.one(), &vector, 0, meter)?;
        Ok(reducers.reduce_row(sugar, meter)?.columns.is_empty())
    }

    /// The coordinates of a minimal Gröbner basis, but for the elements whose leading monomials `wanted`
    /// refuses. They ascend.
    pub(super) fn basis(
        &mut self,
        wanted: &dyn Fn(&Monomial) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<Terms<S::Elem>>, Stop> {
        let (sugar, reducers) = (self.unlimited(), &mut self.basis.reducers);
        reducers.row.clear();
        let mut columns: Vec<u32> = reducers
            .leads
            .leads
            .iter()
            .flatten()
            .map(|lead| lead.column)
            .collect();
        reducers.frame.table.sort(&mut columns);
        columns.dedup();
        let mut basis = Vec::new();
        for column in columns {
            let vertices = reducers.vertices(column, sugar).into_iter();
            let lower = vertices.fold(ZERO, |sum, below| reducers.leads.sum(sum, below.3));
            if wanted(reducers.frame.monomial(column))
                && lower != reducers.leads.at(&reducers.frame, column, sugar)
            {
                basis.push(reducers.reducer(column, sugar, meter)?);
            }
        }
        Ok(basis.iter().map(|vector| self.terms(vector)).collect())
    }

    /// An associate of the member with this leading term whose other coefficients, as a polynomial, are
    /// remainders. `remainder` says which are, where that is not left to the scalars.
    ///
    /// The row holds the coordinates of the terms so far, negated. Where the basis leaves something of it,
    /// that is the next term.
    pub(super) fn reduced_member(
        &mut self,
        lead: Terms<S::Elem>,
        mut remainder: Option<Remainder<S::Elem>>,
        meter: &mut Meter,
    ) -> Result<Terms<S::Elem>, Stop> {
        let (ring, sugar) = (self.basis.reducers.ring.clone(), self.unlimited());
        let (mut columns, mut values) = self.locate(lead)?;
        self.basis.reducers.row.clear();
        let mut final_terms = 0;
        loop {
            // Taking the new terms off the row scales it, and all terms with it, only at their first.
            for k in final_terms..columns.len() {
                let reducers = &mut self.basis.reducers;
                let vector = self.expansion.of_monomial(columns[k], reducers, meter)?;
                let (unit, quotient) = ring
                    .pseudo_divide(&values[k], &vector.values[0])
                    .expect("a unit");
                if !ring.is_one(&unit) {
                    reducers.row.scale(&unit);
                    values
                        .iter_mut()
                        .for_each(|value| *value = ring.mul(value, &unit));
                }
                reducers.add(&ring.neg(&quotient), &vector, 0, meter)?;
            }
            final_terms = columns.len();
            if !self.next_term(sugar, &mut columns, &mut values, meter)? {
                return Ok(self.terms(&Vector::new(&ring, columns, values)));
            }
            // The row still owes what was moved, and takes it back until the term is taken off whole.
            let term = Vector::new(
                &ring,
                columns[final_terms..].to_vec(),
                values[final_terms..].to_vec(),
            );
            self.basis.reducers.add(&ring.one(), &term, 0, meter)?;
            if let Some(remainder) = &mut remainder {
                let (more_columns, more_values) = self.locate(remainder(self.terms(&term)))?;
                columns.splice(final_terms.., more_columns);
                values.splice(final_terms.., more_values);
            }
        }
    }

    /// Reduces the row until something is left of the columns of one term, and moves that to `columns`
    /// and `values`. False if nothing is left at all.
    fn next_term(
        &mut self,
        sugar: u64,
        columns: &mut Vec<u32>,
        values: &mut Vec<S::Elem>,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (reducers, start) = (&mut self.basis.reducers, columns.len());
        while let Some((column, c)) = reducers.row.peek(&reducers.frame.table) {
            if columns.len() > start && !reducers.frame.share_a_term(columns[start], column) {
                break;
            }
            let ideal = reducers.leads.at(&reducers.frame, column, sugar);
            let reducer = (!reducers.leads.leaves(ideal, c))
                .then(|| reducers.reducer(column, sugar, meter))
                .transpose()?;
            let mut c = reducers.row.remove_top(&reducers.frame.table);
            if let Some(reducer) = reducer {
                c = reducers.eliminate(c, &reducer, values, meter)?;
            }
            if !reducers.ring.is_zero(&c) {
                columns.push(column);
                values.push(c);
            }
        }
        Ok(columns.len() > start)
    }
}
