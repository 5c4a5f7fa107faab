//! Enumerating a monoid, or a module over one, a degree at a time.
//!
//! Each monomial keeps the set of generators that it can be reached through. The sets of its
//! divisors cover its own, and it is *critical*, with a new relation, exactly if they do not hang
//! together. This proves no basis complete, but costs only one table look-up per monomial and generator.

use std::collections::BTreeMap;

use sagbi_control::internal::Metered;
use sagbi_control::{Control, Stop};
use sagbi_poly::internal::Columns;
use sagbi_poly::{MAX_DEGREE, Monomial};

use super::{Lead, Monomials};

/// The products of one of `starts` with any number of `factors`.
#[derive(Clone, Copy, Debug)]
pub struct Multiples<'a> {
    pub(crate) monomials: &'a Monomials,
    pub(crate) factors: &'a [Lead],
    pub(crate) starts: &'a [Lead],
    pub(crate) tied_by: TiedBy,
}

impl Multiples<'_> {
    /// The leading terms whose relations are sought.
    pub(crate) fn generators(&self) -> &[Lead] {
        match self.tied_by {
            TiedBy::Factor => self.factors,
            TiedBy::Start => self.starts,
        }
    }
}

/// What two factorizations of a monomial must share for their relation to be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TiedBy {
    /// A factor, for the relations of an algebra.
    Factor,
    /// Their start, for the syzygies of a module.
    Start,
}

/// The monomials of one degree.
#[derive(Debug)]
struct Level {
    monomials: Columns,
    /// For each monomial, `words` words with a bit for each generator that reaches it.
    reached: Vec<u64>,
    words: usize,
    /// Whether a leading coefficient other than a unit occurs in some factorization.
    weighted: Vec<bool>,
    /// Whether the monomial vanishes, and so leads nowhere.
    vanishes: Vec<bool>,
    /// The number of monomials that lead nothing in the modulus.
    free: u64,
    critical: Vec<u32>,
    /// The most look-ups that this level or a lower one took.
    peak: u64,
}

/// The levels enumerated so far, which are all below some degree. A clone has none.
#[derive(Debug, Default)]
pub struct Levels {
    levels: BTreeMap<u64, Level>,
}

impl Clone for Levels {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Levels {
    /// Drops the levels from this degree up, where the generators have changed.
    pub fn forget_from(&mut self, degree: u64) {
        self.levels.split_off(&degree);
    }

    /// Enumerates up to this degree while no level takes more than `most` look-ups. True if all are done.
    pub fn extend(
        &mut self,
        multiples: &Multiples,
        last: u64,
        most: u64,
        control: &Control,
    ) -> Result<bool, Stop> {
        while let Some((degree, cost)) = self.upcoming(multiples).filter(|(d, _)| *d <= last) {
            if cost > most {
                return Ok(false);
            }
            control.charge(cost as usize)?;
            let mut level = self.level(multiples, degree, control)?;
            level.peak = cost.max(self.peak());
            self.levels.insert(degree, level);
        }
        Ok(true)
    }

    /// The degree of the next level and the look-ups it will take, unless there is none.
    pub(crate) fn upcoming(&self, multiples: &Multiples) -> Option<(u64, u64)> {
        let from = self
            .levels
            .last_key_value()
            .map_or(0, |(degree, _)| degree + 1);
        let products = multiples.factors.iter().filter_map(|h| {
            let (below, _) = self.levels.range(from.saturating_sub(h.degree)..).next()?;
            Some(below + h.degree)
        });
        let starts = multiples
            .starts
            .iter()
            .map(|g| g.degree)
            .filter(|&d| d >= from);
        let degree = products.chain(starts).min()?;
        let below = |h: &Lead| self.levels.get(&degree.checked_sub(h.degree)?);
        let lower = multiples.factors.iter().filter_map(below);
        Some((
            degree,
            lower.map(|level| level.monomials.len() as u64 + 8).sum(),
        ))
    }

    /// The most look-ups that a listed level took.
    pub(crate) fn peak(&self) -> u64 {
        self.levels
            .last_key_value()
            .map_or(0, |(_, level)| level.peak)
    }

    /// Whether [`Levels::critical_from`] finds a level.
    pub(crate) fn is_critical_from(&self, degree: u64) -> bool {
        self.levels
            .range(degree..)
            .any(|(_, level)| !level.critical.is_empty())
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
    pub fn table(&self, degree: u64) -> Option<&Columns> {
        Some(&self.levels.get(&degree)?.monomials)
    }

    /// The rank of a degree that is listed: the number of its monomials that lead nothing in the modulus.
    pub fn count(&self, degree: u64) -> u64 {
        self.levels.get(&degree).map_or(0, |level| level.free)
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

    /// The level that [`Levels::upcoming`] announced.
    fn level(&self, multiples: &Multiples, degree: u64, control: &Control) -> Result<Level, Stop> {
        let total = multiples.monomials.total_degree_at(degree);
        if total > MAX_DEGREE {
            return Err(Stop::DegreeLimit);
        }
        let labelled = multiples.generators();
        // Bits go by degree, so that generators of higher degree leave those of a level as they are.
        let mut by_degree: Vec<usize> = (0..labelled.len()).collect();
        by_degree.sort_by_key(|&k| labelled[k].degree);
        let mut bits = vec![0; labelled.len()];
        (0..).zip(by_degree).for_each(|(bit, k)| bits[k] = bit);
        let bit = |kind: TiedBy, k: usize| (kind == multiples.tied_by).then(|| bits[k]);

        let mut new = Builder::new(multiples.monomials, labelled.len().div_ceil(64).max(1));
        new.level.monomials.widen(total);
        for (k, g) in multiples
            .starts
            .iter()
            .enumerate()
            .filter(|(_, g)| g.degree == degree)
        {
            let column = new.level.monomials.locate_monomial(&g.monomial);
            new.grow();
            new.reach(column, &[], bit(TiedBy::Start, k), !g.is_unit);
        }
        for (k, h) in multiples.factors.iter().enumerate() {
            let lower = degree.checked_sub(h.degree);
            let Some(below) = lower.and_then(|degree| self.levels.get(&degree)) else {
                continue;
            };
            control.check()?;
            let columns =
                (new.level.monomials).locate_shifted_table(&h.monomial, &below.monomials, total);
            new.grow();
            let bit = bit(TiedBy::Factor, k);
            for (j, &column) in columns
                .iter()
                .enumerate()
                .filter(|(j, _)| !below.vanishes[*j])
            {
                let set = &below.reached[j * below.words..][..below.words];
                new.reach(column, set, bit, !h.is_unit || below.weighted[j]);
            }
        }
        Ok(new.finish(multiples.monomials))
    }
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
    fn new(monomials: &Monomials, words: usize) -> Self {
        let level = Level {
            monomials: monomials.blank.clone(),
            reached: Vec::new(),
            words,
            weighted: Vec::new(),
            vanishes: Vec::new(),
            free: 0,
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

    fn finish(mut self, monomials: &Monomials) -> Level {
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
            let monomial = (!monomials.are_free()).then(|| level.monomials.monomial(column));
            let is_in_modulus = monomial
                .as_ref()
                .is_some_and(|m| monomials.is_in_modulus(m));
            level
                .vanishes
                .push(is_in_modulus && monomial.is_some_and(|m| monomials.vanishes(&m)));
            level.free += u64::from(!is_in_modulus);
            if (is_in_modulus && arrivals > 0) || (level.weighted[column as usize] && arrivals > 1)
            {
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
