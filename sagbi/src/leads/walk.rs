//! Finding the monomials with new relations by listing the monoid one degree at a time.
//!
//! Each monomial keeps the set of generators that it can be reached through. The sets of its
//! divisors cover its own, and it has a new relation exactly if they do not hang together. This
//! proves no basis complete, but costs only one table look-up per monomial and generator.

use std::collections::BTreeMap;

use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::internal::{Columns, Terms};
use sagbi_poly::{MAX_DEGREE, Monomial};
use sagbi_ring_traits::Ring;

use super::Leads;

/// The monomials of one degree.
#[derive(Debug)]
struct Level {
    monomials: Columns,
    /// For each monomial, `words` words with a bit for each generator that reaches it.
    reached: Vec<u64>,
    words: usize,
    /// Whether a leading coefficient other than a unit occurs in some factorization.
    weighted: Vec<bool>,
    /// Whether the monomial is a leading monomial of the modulus, and so leads nowhere.
    vanishes: Vec<bool>,
    critical: Vec<u32>,
    /// The most look-ups that this level or a lower one took.
    peak: u64,
}

/// The levels listed so far, which are all below some degree.
#[derive(Debug, Default)]
pub(crate) struct Walk {
    levels: BTreeMap<u64, Level>,
}

impl Walk {
    /// Drops the levels from this degree up, where the generators have changed.
    pub(super) fn forget_from(&mut self, degree: u64) {
        self.levels.split_off(&degree);
    }

    /// The degree of the next level and the look-ups it will take, unless the monoid ends.
    pub(crate) fn upcoming<R: Ring>(&self, leads: &Leads<R>) -> Option<(u64, u64)> {
        let from = self
            .levels
            .last_key_value()
            .map_or(0, |(degree, _)| degree + 1);
        let multiples = leads.algebra.iter().filter_map(|h| {
            let (below, _) = self
                .levels
                .range(from.saturating_sub(h.element.degree)..)
                .next()?;
            Some(below + h.element.degree)
        });
        let seeds = seeds(leads)
            .map(|(_, m)| leads.ring.degree(&m))
            .filter(|&d| d >= from);
        let degree = multiples.chain(seeds).min()?;
        let below = |k: usize| {
            self.levels
                .get(&degree.checked_sub(leads.algebra[k].element.degree)?)
        };
        let sizes = (0..leads.algebra.len()).filter_map(below);
        Some((
            degree,
            sizes.map(|level| level.monomials.len() as u64 + 8).sum(),
        ))
    }

    /// The most look-ups that a listed level took.
    pub(crate) fn peak(&self) -> u64 {
        self.levels
            .last_key_value()
            .map_or(0, |(_, level)| level.peak)
    }

    /// The first level of at least this degree that is listed and may have new relations.
    pub(crate) fn critical_from(&self, degree: u64) -> Option<(u64, Vec<Monomial>)> {
        let (degree, level) = self
            .levels
            .range(degree..)
            .find(|(_, l)| !l.critical.is_empty())?;
        Some((
            *degree,
            level
                .critical
                .iter()
                .map(|&k| level.monomials.monomial(k))
                .collect(),
        ))
    }

    /// The monomials of a degree, if that is listed.
    pub(crate) fn monomials(&self, degree: u64) -> Option<impl Iterator<Item = Monomial>> {
        let level = self.levels.get(&degree)?;
        let alive = (0..)
            .zip(&level.vanishes)
            .filter(|(_, vanishes)| !**vanishes);
        Some(alive.map(|(k, _)| level.monomials.monomial(k)))
    }

    /// The monomials of a degree as a table, with room for any monomial of that degree.
    pub(crate) fn table(&self, degree: u64) -> Option<&Columns> {
        Some(&self.levels.get(&degree)?.monomials)
    }

    /// The number of monomials of a degree that is listed.
    pub(crate) fn count(&self, degree: u64) -> u64 {
        let alive = |level: &Level| level.vanishes.iter().filter(|vanishes| !**vanishes).count();
        self.levels.get(&degree).map_or(0, alive) as u64
    }

    /// The degrees that are listed.
    pub(crate) fn degrees(&self) -> impl Iterator<Item = u64> {
        self.levels.keys().copied()
    }

    /// Whether a monomial of a listed degree is reached, and if so whether through a leading
    /// coefficient other than a unit.
    pub(super) fn look_up(&self, monomial: &Monomial, degree: u64) -> Option<Option<bool>> {
        let (&listed, level) = self.levels.range(degree..).next()?;
        let column = (listed == degree)
            .then(|| level.monomials.find(monomial))
            .flatten();
        Some(column.map(|column| level.weighted[column as usize]))
    }

    /// The level that [`Walk::upcoming`] announced.
    fn level<R: Ring>(
        &self,
        leads: &Leads<R>,
        degree: u64,
        control: &Control,
    ) -> Result<Level, Stop> {
        let ring = leads.coefficients();
        let lightest = leads
            .ring
            .grading()
            .iter()
            .min()
            .map_or(1, |&w| u64::from(w));
        if degree / lightest > MAX_DEGREE {
            return Err(Stop::DegreeLimit);
        }
        // Bits go by degree, so that generators of higher degree leave those of a level as they are.
        let generators = leads.generators();
        let mut by_degree: Vec<usize> = (0..generators.len()).collect();
        by_degree.sort_by_key(|&k| generators[k].element.degree);
        let mut bits = vec![0; generators.len()];
        (0..).zip(by_degree).for_each(|(bit, k)| bits[k] = bit);

        let mut new = Builder::new(leads, generators.len().div_ceil(64).max(1));
        new.level.monomials.widen(degree / lightest);
        for (k, seed) in seeds(leads).filter(|(_, m)| leads.ring.degree(m) == degree) {
            let column = new.level.monomials.locate_monomial(&seed);
            let weighted =
                k.is_some_and(|k| !ring.is_unit(generators[k].element.leading_coefficient()));
            new.grow();
            new.reach(column, &[], k.map(|k| bits[k]), weighted);
        }
        for (k, h) in leads.algebra.iter().enumerate() {
            let lower = degree.checked_sub(h.element.degree);
            let Some(below) = lower.and_then(|degree| self.levels.get(&degree)) else {
                continue;
            };
            control.check()?;
            let weighted = !ring.is_unit(h.element.leading_coefficient());
            let lead = leads.ring.term(&h.element.lead, ring.one());
            let columns = new
                .level
                .monomials
                .locate_multiples(Terms::of(&lead), &below.monomials);
            new.grow();
            let bit = leads.module.is_none().then(|| bits[k]);
            for (j, &column) in columns[0]
                .iter()
                .enumerate()
                .filter(|(j, _)| !below.vanishes[*j])
            {
                let set = &below.reached[j * below.words..][..below.words];
                new.reach(column, set, bit, weighted || below.weighted[j]);
            }
        }
        Ok(new.finish(leads))
    }
}

impl<R: Ring> Leads<R> {
    /// Lists levels up to this degree while none takes more than `budget` look-ups. True if all are.
    pub(crate) fn walk_within(
        &mut self,
        last: u64,
        budget: u64,
        control: &Control,
    ) -> Result<bool, Stop> {
        while let Some((degree, cost)) = self
            .walk
            .upcoming(self)
            .filter(|(degree, _)| *degree <= last)
        {
            if cost > budget {
                return Ok(false);
            }
            let mut level = self.walk.level(self, degree, control)?;
            level.peak = cost.max(self.walk.peak());
            self.walk.levels.insert(degree, level);
        }
        Ok(true)
    }

    /// Lists the ambient module up to this degree, if the length of the basis makes that worth it.
    pub(crate) fn walk_ambient(&mut self, last: u64, control: &Control) -> Result<(), Stop> {
        let terms: usize = self.elements().map(|g| g.poly.term_count()).sum();
        match &mut self.ambient {
            Some(ambient) => ambient
                .walk_within(last, 300 * terms as u64, control)
                .map(drop),
            None => Ok(()),
        }
    }

    /// Lists every level up to this degree.
    pub(crate) fn walk_to(&mut self, last: u64, control: &Control) -> Result<(), Stop> {
        self.walk_within(last, u64::MAX, control).map(drop)
    }
}

/// Where the walk starts: at 1 for an algebra, and at each generator for a module.
fn seeds<R: Ring>(leads: &Leads<R>) -> impl Iterator<Item = (Option<usize>, Monomial)> {
    let one = leads
        .module
        .is_none()
        .then(|| (None, Monomial::one(leads.ring.variables().len())));
    let generators = leads.module.iter().flatten().enumerate();
    generators
        .map(|(k, g)| (Some(k), g.element.lead.clone()))
        .chain(one)
}

/// A level whose sets hold, so far, what hangs together with the first set that arrived.
struct Builder {
    level: Level,
    /// How often each monomial was reached: 0, 1, or 2 for more.
    arrivals: Vec<u8>,
    /// Sets that did not meet that of their monomial when they arrived.
    apart: Vec<(u32, usize)>,
    apart_sets: Vec<u64>,
}

impl Builder {
    fn new<R: Ring>(leads: &Leads<R>, words: usize) -> Self {
        let level = Level {
            monomials: Columns::new(&leads.ring),
            reached: Vec::new(),
            words,
            weighted: Vec::new(),
            vanishes: Vec::new(),
            critical: Vec::new(),
            peak: 0,
        };
        Self {
            level,
            arrivals: Vec::new(),
            apart: Vec::new(),
            apart_sets: Vec::new(),
        }
    }

    fn grow(&mut self) {
        let count = self.level.monomials.len();
        self.level.reached.resize(count * self.level.words, 0);
        self.level.weighted.resize(count, false);
        self.arrivals.resize(count, 0);
    }

    #[inline]
    fn reach(&mut self, column: u32, set: &[u64], bit: Option<usize>, weighted: bool) {
        let (k, words) = (column as usize, self.level.words);
        let (word, mask) = bit.map_or((0, 0), |bit| (bit / 64, 1 << (bit % 64)));
        let mut target = &mut self.level.reached[k * words..][..words];
        if self.arrivals[k] > 0 && target[word] & mask == 0 && !meet(target, set) {
            let start = self.apart_sets.len();
            self.apart.push((column, start));
            self.apart_sets.resize(start + words, 0);
            target = &mut self.apart_sets[start..];
        }
        unite(target, set);
        target[word] |= mask;
        self.level.weighted[k] |= weighted;
        self.arrivals[k] = 2.min(self.arrivals[k] + 1);
    }

    fn finish<R: Ring>(mut self, leads: &Leads<R>) -> Level {
        let (level, words) = (
            &mut self.level,
            self.apart_sets.len() / self.apart.len().max(1),
        );
        let set = |start: usize| &self.apart_sets[start..][..words];
        let mut before = usize::MAX;
        while self.apart.len() < before {
            before = self.apart.len();
            self.apart.retain(|&(column, start)| {
                let target = &mut level.reached[column as usize * words..][..words];
                let joined = meet(target, set(start));
                if joined {
                    unite(target, set(start));
                }
                !joined
            });
        }
        for &(column, start) in &self.apart {
            unite(
                &mut level.reached[column as usize * words..][..words],
                set(start),
            );
            level.critical.push(column);
        }
        for (column, &arrivals) in (0..).zip(&self.arrivals) {
            let vanishes = !leads.modulus.is_empty()
                && leads.vanishing(&level.monomials.monomial(column)).is_some();
            level.vanishes.push(vanishes);
            if (vanishes && arrivals > 0) || (level.weighted[column as usize] && arrivals > 1) {
                level.critical.push(column);
            }
        }
        level.critical.sort_unstable();
        level.critical.dedup();
        self.level
    }
}

#[inline]
fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

#[inline]
fn unite(a: &mut [u64], b: &[u64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a |= b);
}
