//! Reduction via a basis of a module, with one reducer for each monomial and sugar.
//!
//! A reducer is a shift of the one below it. If its coefficients are long it is reduced in its turn, and
//! kept. Otherwise each step of a reduction would multiply by long numbers that later steps multiply again.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_control::Stop;
use sagbi_control::unstable::Meter;
use sagbi_control::unstable::steps::product_steps;
use sagbi_ring_traits::Ring;

use super::frame::{Frame, Level};
use super::ideals::{ALL, Ideal, Lead, Leads, ZERO};
use super::vector::{Shared, Vector};
use crate::row::{Entries, Row};

/// The mean length in bits from which a shifted reducer is itself reduced before it is used.
const LONG_REDUCER_BITS: u64 = 1000;
/// The number of new elements after which a reducer over a ring is reduced again. Leading coefficients
/// improve in many small steps there, and each would otherwise rewrite all reducers.
const STALE_REDUCER: usize = 8;

/// The sugar at which every element reduces.
pub(super) const UNLIMITED: u64 = u64::MAX;

/// A reducer of a column, for one sugar and all above it that have its ideal.
#[derive(Clone, Debug)]
pub(super) struct Version<E> {
    pub(super) sugar: u64,
    pub(super) ideal: Ideal,
    pub(super) vector: Shared<E>,
    /// The sugar at which its tail was last reduced, and how many elements had been found by then.
    pub(super) reduced: Option<(u64, usize)>,
    /// Whether it is an element of the basis.
    pub(super) is_own: bool,
}

/// Work that waits for a reducer.
enum Task<E> {
    /// To make a reducer ready.
    Provide(u32, u64),
    /// A reduction at this sugar, with the entries that are final and the row that is left. Unless it is the
    /// caller's, it is that of the reducer of its first column.
    Reduce(u64, Vec<u32>, Vec<E>, Entries<E>),
}

/// A basis so far, and the reducers that it has given.
#[derive(Clone)]
pub(super) struct Reducers<S: Ring> {
    pub(super) ring: S,
    pub(super) frame: Frame,
    pub(super) leads: Leads<S>,
    pub(super) row: Row<S>,
    pub(super) versions: Vec<Vec<Version<S::Elem>>>,
    /// The number of elements that were found. `changed` has what that number was when each level last got one.
    pub(super) found: usize,
    changed: FxHashMap<Level, usize>,
    /// The level that is being completed.
    pub(super) open: Option<Level>,
}

impl<S: Ring> Reducers<S> {
    pub(super) fn new(ring: &S, frame: Frame, row: Row<S>) -> Self {
        Self {
            ring: ring.clone(),
            frame,
            leads: Leads::new(ring),
            row,
            versions: Vec::new(),
            found: 0,
            changed: FxHashMap::default(),
            open: None,
        }
    }

    /// Makes `vector` the element of the basis at its leading column and this sugar. Its leading
    /// coefficient divides all that were there.
    pub(super) fn admit(&mut self, vector: Vector<S::Elem>, sugar: u64) {
        let (column, ideal) = (vector.columns[0], self.leads.ideal(&vector.values[0]));
        let (degree, own) = self.frame.level(column);
        let padding = sugar - own;
        self.leads.push(
            &self.frame,
            Lead {
                column,
                padding,
                ideal,
            },
        );
        self.found += 1;
        self.changed
            .extend([sugar, UNLIMITED].map(|sugar| ((degree, sugar), self.found)));
        self.insert(
            column,
            Version {
                sugar,
                ideal,
                vector: Arc::new(vector),
                reduced: None,
                is_own: true,
            },
        );
    }

    pub(super) fn insert(&mut self, column: u32, version: Version<S::Elem>) {
        self.versions.resize_with(self.frame.table.len(), Vec::new);
        let versions = &mut self.versions[column as usize];
        versions.retain(|old| old.sugar != version.sugar);
        versions.insert(
            versions.partition_point(|old| old.sugar < version.sugar),
            version,
        );
    }

    /// The latest version of a column that holds at this sugar.
    fn version(&self, column: u32, sugar: u64, ideal: Ideal) -> Option<&Version<S::Elem>> {
        let versions = self.versions.get(column as usize)?;
        versions
            .iter()
            .rfind(|version| version.sugar <= sugar && version.ideal == ideal)
    }

    /// The vector of the latest version, unless its tail should be reduced first.
    #[inline]
    fn ready(&self, column: u32, sugar: u64, ideal: Ideal) -> Option<&Shared<S::Elem>> {
        let version = self.version(column, sugar, ideal)?;
        let is_short = version.vector.bits < LONG_REDUCER_BITS && !version.is_own;
        let is_ready = is_short
            || version.reduced.is_some_and(|(at, found)| {
                let level = (self.frame.level(column).0, sugar);
                // While a level is open, a reducer from before it that leads with a unit need not be reduced again. The columns
                // of its tail that new elements cover are reduced by those in one more step.
                let is_older = ideal == ALL && !(version.is_own && version.sugar == sugar);
                let is_recent = self.found - found < STALE_REDUCER && !self.ring.is_field();
                let may_wait = self.open == Some(level) && (is_older || is_recent);
                at == sugar && (may_wait || self.is_unchanged(level, found))
            });
        is_ready.then_some(&version.vector)
    }

    /// Whether a level has got no element since so many were found.
    #[inline]
    fn is_unchanged(&self, level: Level, found: usize) -> bool {
        (self.changed.get(&level)).is_none_or(|&changed| changed <= found)
    }

    /// The reducer of a column that has leading coefficients at this sugar. The row is kept.
    pub(super) fn reducer(
        &mut self,
        column: u32,
        sugar: u64,
        meter: &mut Meter,
    ) -> Result<Shared<S::Elem>, Stop> {
        let ideal = self.leads.at(&self.frame, column, sugar);
        if let Some(ready) = self.provide_by_shifts(column, sugar, ideal, meter)? {
            return Ok(ready);
        }
        let row = self.row.suspend();
        self.work_off(vec![Task::Provide(column, sugar)], meter)?;
        self.row.resume(row);
        Ok(Arc::clone(
            self.ready(column, sugar, ideal).expect("just provided"),
        ))
    }

    /// Adds a multiple of `vector`, from its entry `from` on, to the row.
    pub(super) fn add(
        &mut self,
        factor: &S::Elem,
        vector: &Vector<S::Elem>,
        from: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        meter.charge(
            10 + vector
                .columns
                .len()
                .saturating_mul(product_steps(self.ring.size(factor), vector.bits)),
        )?;
        self.row.add_digits(
            &self.frame.table,
            factor,
            &vector.columns,
            &vector.values,
            from,
        );
        Ok(())
    }

    /// Reduces the entry `c`, which was taken off the row, by a vector that leads with its column. Returns
    /// what is left of it. Over a field the row and `done` may be scaled by a unit.
    pub(super) fn eliminate(
        &mut self,
        c: S::Elem,
        by: &Vector<S::Elem>,
        done: &mut [S::Elem],
        meter: &mut Meter,
    ) -> Result<S::Elem, Stop> {
        let (ring, lead) = (&self.ring, &by.values[0]);
        let (quotient, remainder) = if ring.is_one(lead) {
            (c, ring.zero())
        } else if ring.is_field() {
            let (unit, quotient) = ring.pseudo_divide(&c, lead).expect("a field divides");
            meter.charge(8 * product_steps(ring.size(&c), ring.size(lead)))?;
            if !ring.is_one(&unit) {
                meter.charge(
                    (self.row.len() + done.len()) * product_steps(ring.size(&unit), ring.size(&c)),
                )?;
                self.row.scale(&unit);
                done.iter_mut()
                    .for_each(|value| *value = ring.mul(value, &unit));
            }
            (quotient, ring.zero())
        } else {
            meter.charge(3 * product_steps(ring.size(&c), ring.size(lead)))?;
            ring.as_principal()
                .expect("a principal ring")
                .div_rem(&c, lead)
        };
        if !ring.is_zero(&quotient) {
            self.add(&self.ring.neg(&quotient), by, 1, meter)?;
        }
        Ok(remainder)
    }

    /// An associate of the remainder of the row at this sugar. The row is left empty.
    pub(super) fn reduce_row(
        &mut self,
        sugar: u64,
        meter: &mut Meter,
    ) -> Result<Vector<S::Elem>, Stop> {
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        while let Some(column) =
            self.reduce_until_blocked(sugar, &mut columns, &mut values, meter)?
        {
            self.reducer(column, sugar, meter)?;
        }
        Ok(Vector::primitive(&self.ring, columns, values))
    }

    /// Moves the row's remainder to `columns` and `values`, up to a column whose reducer is not ready.
    fn reduce_until_blocked(
        &mut self,
        sugar: u64,
        columns: &mut Vec<u32>,
        values: &mut Vec<S::Elem>,
        meter: &mut Meter,
    ) -> Result<Option<u32>, Stop> {
        while let Some((column, c)) = self.row.peek(&self.frame.table) {
            let ideal = self.leads.at(&self.frame, column, sugar);
            let is_reduced = self.leads.leaves(ideal, c);
            meter.charge(8 + std::mem::take(&mut self.leads.steps))?;
            let mut reducer = None;
            if !is_reduced {
                let Some(ready) = self.provide_by_shifts(column, sugar, ideal, meter)? else {
                    return Ok(Some(column));
                };
                reducer = Some(ready);
            }
            let mut c = self.row.remove_top(&self.frame.table);
            if let Some(reducer) = reducer {
                c = self.eliminate(c, &reducer, values, meter)?;
            }
            if !self.ring.is_zero(&c) {
                columns.push(column);
                values.push(c);
            }
        }
        Ok(None)
    }

    /// Does the tasks, the last first, and before each those that it waits for. Their chain may be longer
    /// than the call stack holds.
    fn work_off(&mut self, mut tasks: Vec<Task<S::Elem>>, meter: &mut Meter) -> Result<(), Stop> {
        while let Some(task) = tasks.pop() {
            match task {
                Task::Provide(column, sugar) => self.provide(column, sugar, &mut tasks, meter)?,
                Task::Reduce(sugar, mut columns, mut values, row) => {
                    self.row.resume(row);
                    if let Some(blocked) =
                        self.reduce_until_blocked(sugar, &mut columns, &mut values, meter)?
                    {
                        meter.charge(self.row.len() / 2)?;
                        tasks.push(Task::Reduce(sugar, columns, values, self.row.suspend()));
                        tasks.push(Task::Provide(blocked, sugar));
                    } else {
                        self.keep_reduced(Vector::primitive(&self.ring, columns, values), sugar);
                    }
                }
            }
        }
        Ok(())
    }

    fn keep_reduced(&mut self, vector: Vector<S::Elem>, sugar: u64) {
        let column = vector.columns[0];
        let ideal = self.leads.at(&self.frame, column, sugar);
        let old = self
            .version(column, sugar, ideal)
            .expect("it was reduced from one");
        let is_same =
            old.vector.columns == vector.columns && old.vector.values[..] == vector.values[..];
        self.insert(
            column,
            Version {
                sugar,
                ideal,
                vector: if is_same {
                    Arc::clone(&old.vector)
                } else {
                    Arc::new(vector)
                },
                reduced: Some((sugar, self.found)),
                is_own: old.is_own && old.sugar == sugar,
            },
        );
    }

    /// A reducer, if it is ready or takes nothing but shifts, which leave the row alone.
    fn provide_by_shifts(
        &mut self,
        mut column: u32,
        mut sugar: u64,
        ideal: Ideal,
        meter: &mut Meter,
    ) -> Result<Option<Shared<S::Elem>>, Stop> {
        let mut path = Vec::new();
        let mut vector = loop {
            if let Some(ready) = self.ready(column, sugar, ideal) {
                break Arc::clone(ready);
            } else if self.version(column, sugar, ideal).is_some() {
                return Ok(None);
            }
            let (own, shifts) = self.sources(column, sugar, ideal);
            let (None, &[(shift, below, lower, _)]) = (own, &shifts[..]) else {
                return Ok(None);
            };
            path.push((column, sugar, shift));
            (column, sugar) = (below, lower);
        };
        if !path.is_empty() && vector.bits >= LONG_REDUCER_BITS {
            return Ok(None);
        }
        for (column, sugar, shift) in path.into_iter().rev() {
            meter.charge(60 + vector.columns.len() / 2)?;
            vector = Arc::new(vector.shifted(&mut self.frame, shift)?);
            self.insert(
                column,
                Version {
                    sugar,
                    ideal,
                    vector: Arc::clone(&vector),
                    reduced: None,
                    is_own: false,
                },
            );
        }
        Ok(Some(vector))
    }

    /// Takes one step towards a reducer that is ready, and leaves the others as tasks.
    fn provide(
        &mut self,
        column: u32,
        sugar: u64,
        tasks: &mut Vec<Task<S::Elem>>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let ideal = self.leads.at(&self.frame, column, sugar);
        if self.ready(column, sugar, ideal).is_some() {
            return Ok(());
        } else if let Some(version) = self.version(column, sugar, ideal) {
            let vector = Arc::clone(&version.vector);
            self.add(&self.ring.one(), &vector, 1, meter)?;
            tasks.push(Task::Reduce(
                sugar,
                vec![column],
                vec![vector.values[0].clone()],
                self.row.suspend(),
            ));
            return Ok(());
        }
        tasks.push(Task::Provide(column, sugar));
        let (own, shifts) = self.sources(column, sugar, ideal);
        let mut sources = Vec::from_iter(own.map(|vector| (*vector).clone()));
        for (shift, below, sugar, ideal) in shifts {
            let Some(lower) = self.ready(below, sugar, ideal).cloned() else {
                tasks.push(Task::Provide(below, sugar));
                return Ok(());
            };
            meter.charge(20 + lower.columns.len() / 2)?;
            sources.push(lower.shifted(&mut self.frame, shift)?);
        }
        let mut vector = sources.pop().expect("a leading term has a source");
        for other in sources {
            vector = self.with_gcd(&vector, &other, meter)?;
        }
        self.insert(
            column,
            Version {
                sugar,
                ideal,
                vector: Arc::new(vector),
                reduced: None,
                is_own: false,
            },
        );
        Ok(())
    }

    /// The element at a column, if it is needed, and shifts of lower reducers, whose leading coefficients
    /// together generate `ideal`.
    fn sources(
        &mut self,
        column: u32,
        sugar: u64,
        ideal: Ideal,
    ) -> (Option<Shared<S::Elem>>, Vec<Below>) {
        let all = self.vertices(column, sugar);
        let length = |&&(_, below, sugar, ideal): &&Below| {
            self.version(below, sugar, ideal)
                .map_or(usize::MAX, |version| version.vector.columns.len())
        };
        if let Some(&alone) = all
            .iter()
            .filter(|below| below.3 == ideal)
            .min_by_key(length)
        {
            return (None, vec![alone]);
        }
        let versions = self.versions.get(column as usize).into_iter().flatten();
        let own = versions
            .rev()
            .find(|version| version.is_own && version.sugar <= sugar);
        let (mut reached, own) = (
            own.map_or(ZERO, |own| own.ideal),
            own.map(|own| Arc::clone(&own.vector)),
        );
        let improves = |below: &Below| {
            let sum = self.leads.sum(reached, below.3);
            std::mem::replace(&mut reached, sum) != sum
        };
        (own, all.into_iter().filter(improves).collect())
    }

    /// The shifts through which a column has leading coefficients at this sugar.
    pub(super) fn vertices(&mut self, column: u32, sugar: u64) -> Vec<Below> {
        let shifts = 0..self.frame.shifts.len();
        let through = |shift| {
            let (below, sugar) = self.frame.below((column, sugar), shift)?;
            Some((
                shift,
                below,
                sugar,
                self.leads.at(&self.frame, below, sugar),
            ))
        };
        shifts
            .filter_map(through)
            .filter(|below| below.3 != ZERO)
            .collect()
    }

    /// The combination of two vectors with one leading column that leads with the gcd.
    pub(super) fn with_gcd(
        &mut self,
        a: &Vector<S::Elem>,
        b: &Vector<S::Elem>,
        meter: &mut Meter,
    ) -> Result<Vector<S::Elem>, Stop> {
        let (_, s, t) = (self.ring.as_principal().expect("a principal ring"))
            .bezout(&a.values[0], &b.values[0]);
        self.combination([(&s, a), (&t, b)], meter)
    }

    /// A linear combination, if the row is empty.
    pub(super) fn combination(
        &mut self,
        parts: [(&S::Elem, &Vector<S::Elem>); 2],
        meter: &mut Meter,
    ) -> Result<Vector<S::Elem>, Stop> {
        for (factor, vector) in parts {
            self.add(factor, vector, 0, meter)?;
        }
        Ok(self.take_row())
    }

    /// The associate of the row that is cheapest to compute with. The row is left empty.
    pub(super) fn take_row(&mut self) -> Vector<S::Elem> {
        let (columns, values) = self.take_entries();
        Vector::primitive(&self.ring, columns, values)
    }

    /// The entries of the row, which is left empty.
    pub(super) fn take_entries(&mut self) -> (Vec<u32>, Vec<S::Elem>) {
        std::iter::from_fn(|| self.row.pop(&self.frame.table)).unzip()
    }
}

/// A way to reach a column by one shift: the index of that shift, and the column, sugar and ideal from which it starts.
pub(super) type Below = (usize, u32, u64, Ideal);
