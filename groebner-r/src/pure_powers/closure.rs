//! The module that some vectors generate over the algebra, as one over `S[y, t]`.
//!
//! Its generators are the vectors times power products of the algebra's generators. These are added in an
//! order that multiplication keeps. So once one of them is a member already, all its multiples are.

use std::collections::BTreeMap;
use std::sync::Arc;

use sagbi_control::Stop;
use sagbi_control::unstable::{Meter, Metered};
use sagbi_poly::{Monomial, MonomialIdeal};
use sagbi_ring_traits::Ring;

use super::expansion::{Expansion, Terms};
use super::frame::{Frame, Level};
use super::groebner::Groebner;
use super::vector::{Shared, Vector};
use crate::row::{Row, Summation};

/// A multiple of a given vector: the level that it would have without cancellation, the number of that
/// vector, and the exponents of the generators.
type Multiple = (Level, usize, Monomial);

/// A module under construction.
#[derive(Clone)]
pub(super) struct Closure<S: Ring> {
    pub(super) basis: Groebner<S>,
    pub(super) expansion: Expansion<S::Elem>,
    /// What each generator adds to the level.
    levels: Vec<Level>,
    /// The multiples that are still to be added, each as a lower one and the generator that it lacks.
    waiting: BTreeMap<Multiple, (Shared<S::Elem>, Option<usize>)>,
    /// The level of the last multiple that was added.
    reached: Level,
    /// For each given vector, the exponents of its least multiples that reduced to zero. No multiple of these is needed.
    members: Vec<MonomialIdeal>,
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

    pub(super) fn frame(&self) -> &Frame {
        &self.basis.reducers.frame
    }

    /// The coordinates of a vector of polynomials, up to a unit.
    pub(super) fn coordinates(
        &mut self,
        terms: Terms<S::Elem>,
        meter: &mut Meter,
    ) -> Result<Terms<S::Elem>, Stop> {
        let (columns, values) = self.locate(terms)?;
        let reducers = &mut self.basis.reducers;
        reducers.row.clear();
        (self.expansion).add_terms(columns.into_iter().zip(values), reducers, meter)?;
        let vector = reducers.take_row();
        Ok(self.terms(&vector))
    }

    pub(super) fn locate(
        &mut self,
        terms: Terms<S::Elem>,
    ) -> Result<(Vec<u32>, Vec<S::Elem>), Stop> {
        terms
            .into_iter()
            .map(|(m, c)| Ok((self.basis.reducers.frame.locate(m)?, c)))
            .collect()
    }

    pub(super) fn vector(&mut self, coordinates: Terms<S::Elem>) -> Result<Vector<S::Elem>, Stop> {
        let (columns, values) = self.locate(coordinates)?;
        Ok(Vector::primitive(
            &self.basis.reducers.ring,
            columns,
            values,
        ))
    }

    pub(super) fn terms(&self, vector: &Vector<S::Elem>) -> Terms<S::Elem> {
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
            self.members.push(MonomialIdeal::new(self.levels.len(), []));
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
                            "module over pure powers",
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
            || self.members[given].contains(&exponents)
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
        // Each further multiple has an exponent for each generator.
        meter.charge(self.levels.len().pow(2) / 8)?;
        let remainder = self.basis.add(&vector, meter)?.map(Arc::new);
        self.waiting.pop_first();
        let Some(remainder) = remainder else {
            self.members[given].insert(exponents);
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
}
