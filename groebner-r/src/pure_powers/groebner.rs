//! A Gröbner basis of a module over `S[y, t]`, for a principal ring `S`, a level at a time.
//!
//! The vectors are treated as if they were homogenized. Each finished level is then a Hermite form that
//! depends on the generators alone, so coefficients stay within its determinants and do not swell.

use std::collections::BTreeSet;

use sagbi_control::Stop;
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_ring_traits::Ring;

use super::frame::{Frame, Level};
use super::ideals::{Ideal, ZERO};
use super::reducers::Reducers;
use super::vector::Vector;
use crate::row::Row;

/// A construction that can be stopped at any point and continued.
#[derive(Clone)]
pub(super) struct Groebner<S: Ring> {
    pub(super) reducers: Reducers<S>,
    /// The level at hand. All below it are complete.
    pub(super) level: Level,
    /// The columns at which relations may be new, after their levels.
    pub(super) critical: BTreeSet<(Level, u32)>,
    /// Members of the level at hand that are still to be reduced.
    pub(super) pending: Vec<Vector<S::Elem>>,
    /// For each component, the number of its leads whose relations are among `critical`.
    pub(super) paired: Vec<usize>,
}

impl<S: Ring> Groebner<S> {
    pub(super) fn new(ring: &S, frame: Frame, row: Row<S>) -> Self {
        Self {
            reducers: Reducers::new(ring, frame, row),
            level: (0, 0),
            critical: BTreeSet::new(),
            pending: Vec::new(),
            paired: Vec::new(),
        }
    }

    /// Reduces all relations of the level at hand.
    fn settle(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        self.reducers.row.clear();
        loop {
            while !self.pending.is_empty() {
                self.reduce_pending(meter)?;
            }
            let Some(&(_, column)) = self
                .critical
                .first()
                .filter(|(level, _)| *level == self.level)
            else {
                return Ok(());
            };
            self.pending = self.relations_at(column, meter)?;
            self.critical.pop_first();
        }
    }

    /// Completes the level at hand.
    pub(super) fn finish_level(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        self.settle(meter)?;
        self.close_level()
    }

    /// The next level at which relations are left.
    pub(super) fn next_level(&self) -> Option<Level> {
        self.critical.first().map(|(level, _)| *level)
    }

    /// Starts on a level, or takes up the last one again if that is higher.
    pub(super) fn open(&mut self, level: Level) {
        self.level = self.level.max(level);
        self.reducers.open = Some(self.level);
    }

    /// Adds a vector, in any order, that lies no higher than the open level. Returns its remainder, unless
    /// that is zero.
    pub(super) fn add(
        &mut self,
        vector: &Vector<S::Elem>,
        meter: &mut Meter,
    ) -> Result<Option<Vector<S::Elem>>, Stop> {
        self.settle(meter)?;
        self.reducers
            .add(&self.reducers.ring.one(), vector, 0, meter)?;
        let remainder = self.reducers.reduce_row(self.level.1, meter)?;
        let remainder = Some(remainder).filter(|remainder| !remainder.columns.is_empty());
        self.pending.extend(remainder.clone());
        Ok(remainder)
    }

    /// Reduces the last of `pending`, and makes what is left an element. Over a ring a unimodular change
    /// gives one vector with the gcd as its leading coefficient, and one without that column.
    fn reduce_pending(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let (reducers, sugar) = (&mut self.reducers, self.level.1);
        let ring = reducers.ring.clone();
        reducers.add(
            &ring.one(),
            self.pending.last().expect("a vector"),
            0,
            meter,
        )?;
        let (mut new, mut rest) = (reducers.reduce_row(sugar, meter)?, None);
        if let Some(&column) = new.columns.first() {
            if reducers.leads.at(&reducers.frame, column, sugar) != ZERO {
                let (old, gcds) = (
                    reducers.reducer(column, sugar, meter)?,
                    ring.as_principal().expect("a principal ring"),
                );
                let (gcd, s, t) = gcds.bezout(&new.values[0], &old.values[0]);
                meter.charge(4 * ring.size(&old.values[0]) as usize)?;
                let [a, b] = [&new, &*old].map(|vector| gcds.div_rem(&vector.values[0], &gcd).0);
                rest = Some(reducers.combination([(&b, &new), (&ring.neg(&a), &old)], meter)?);
                new = reducers.combination([(&s, &new), (&t, &old)], meter)?;
            }
            reducers.admit(new, sugar);
        }
        self.pending.pop();
        self.pending.extend(rest);
        Ok(())
    }

    /// Lists the relations of the elements of the level at hand. None of them lies at that level.
    fn close_level(&mut self) -> Result<(), Stop> {
        let Reducers {
            frame, leads, open, ..
        } = &mut self.reducers;
        self.paired.resize(leads.leads.len(), 0);
        for component in 0..leads.leads.len() {
            leads.drop_replaced(frame, component, self.paired[component]);
            for k in self.paired[component]..leads.leads[component].len() {
                for (monomial, padding) in leads.critical(frame, component, k) {
                    let column = frame.locate(monomial)?;
                    let (degree, own) = frame.level(column);
                    self.critical.extend(
                        Some(((degree, own + padding), column))
                            .filter(|(level, _)| *level > self.level),
                    );
                }
            }
            self.paired[component] = leads.leads[component].len();
        }
        *open = None;
        Ok(())
    }

    /// Members that all reduce to zero if the relations at this column and the level at hand do.
    ///
    /// Modulo the relations below, each way to the column is a multiple of a *vertex*: a shift of the
    /// reducer below it, or its own reducer at one less sugar. A vertex follows from earlier ones if its
    /// leading coefficient is generated where both can be split off.
    fn relations_at(
        &mut self,
        column: u32,
        meter: &mut Meter,
    ) -> Result<Vec<Vector<S::Elem>>, Stop> {
        let (reducers, sugar) = (&mut self.reducers, self.level.1);
        let mut vertices: Vec<(Option<usize>, u32, u64, Ideal)> = Vec::new();
        if let Some(lower) = sugar.checked_sub(1) {
            vertices.push((
                None,
                column,
                lower,
                reducers.leads.at(&reducers.frame, column, lower),
            ));
        }
        vertices.extend(
            reducers
                .vertices(column, sugar)
                .into_iter()
                .map(|(k, c, s, ideal)| (Some(k), c, s, ideal)),
        );
        vertices.retain(|vertex| vertex.3 != ZERO);
        let whole = reducers.leads.at(&reducers.frame, column, sugar);
        vertices.arrange_by_key(|vertex| vertex.3 != whole);
        meter.charge(50 * vertices.len())?;

        let (mut settled, mut needed): (Vec<Option<usize>>, Vec<_>) = (Vec::new(), Vec::new());
        while !vertices.is_empty() {
            let follows = |&(_, below, sugar, ideal): &(_, u32, u64, Ideal)| {
                let mut shared = ZERO;
                for other in &settled {
                    let both = match *other {
                        Some(shift) => reducers.frame.below((below, sugar), shift),
                        None => sugar.checked_sub(1).map(|sugar| (below, sugar)),
                    };
                    let there = both.map_or(ZERO, |(both, sugar)| {
                        reducers.leads.at(&reducers.frame, both, sugar)
                    });
                    shared = reducers.leads.sum(shared, there);
                }
                shared == ideal
            };
            let following = vertices.iter().position(follows);
            let vertex = vertices.remove(following.unwrap_or(0));
            settled.push(vertex.0);
            needed.extend(following.is_none().then_some(vertex));
        }
        let has_base = needed.first().is_some_and(|vertex| vertex.3 == whole);
        if has_base && needed.len() == 1 {
            return Ok(Vec::new());
        }
        let mut members = Vec::new();
        for (shift, below, sugar, _) in needed {
            let lower = reducers.reducer(below, sugar, meter)?;
            members.push(match shift {
                Some(shift) => lower.shifted(&mut reducers.frame, shift)?,
                None => (*lower).clone(),
            });
        }
        if has_base {
            let (ring, base) = (reducers.ring.clone(), members.remove(0));
            for member in &mut members {
                let (unit, quotient) = ring
                    .pseudo_divide(&member.values[0], &base.values[0])
                    .expect("a multiple");
                *member = reducers
                    .combination([(&unit, member), (&ring.neg(&quotient), &base)], meter)?;
            }
        }
        Ok(members)
    }
}
