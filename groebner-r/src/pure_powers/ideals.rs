//! The leading coefficients that a monomial has in a module over a principal ring, at each sugar.

use rustc_hash::FxHashMap;
use sagbi_control::unstable::Arrange;
use sagbi_ring_traits::Ring;

use super::frame::Frame;

/// The number of an ideal of the ring.
pub(super) type Ideal = u32;
pub(super) const ZERO: Ideal = 0;
pub(super) const ALL: Ideal = 1;

/// The leading term of an element of the basis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead {
    pub(super) column: u32,
    /// How far its sugar passes that of its leading monomial. It reduces only where there is as much room.
    pub(super) padding: u64,
    pub(super) ideal: Ideal,
}

/// The ideal of a column at one sugar, from the first so many leads of its component.
#[derive(Clone, Copy, Debug, Default)]
struct Known {
    sugar: u64,
    leads: usize,
    ideal: Ideal,
}

/// The leading terms of a basis.
#[derive(Clone, Debug)]
pub(super) struct Leads<S: Ring> {
    ring: S,
    /// The preferred generator of each ideal.
    generators: Vec<S::Elem>,
    sums: FxHashMap<(Ideal, Ideal), Ideal>,
    /// By component, in order of arrival.
    pub(super) leads: Vec<Vec<Lead>>,
    known: Vec<Known>,
    /// The work since it was last paid for.
    pub(super) steps: usize,
}

impl<S: Ring> Leads<S> {
    pub(super) fn new(ring: &S) -> Self {
        Self {
            ring: ring.clone(),
            generators: vec![ring.zero(), ring.one()],
            sums: FxHashMap::default(),
            leads: Vec::new(),
            known: Vec::new(),
            steps: 0,
        }
    }

    /// The ideal that `c` generates.
    pub(super) fn ideal(&mut self, c: &S::Elem) -> Ideal {
        if self.ring.is_field() {
            return ALL;
        }
        let c = self.ring.mul(c, &self.ring.normalizing_unit(c));
        self.steps += self.generators.len() / 4;
        let place = self.generators.iter().position(|known| *known == c);
        place.unwrap_or_else(|| {
            self.generators.push(c);
            self.generators.len() - 1
        }) as Ideal
    }

    pub(super) fn sum(&mut self, a: Ideal, b: Ideal) -> Ideal {
        let (a, b) = (a.min(b), a.max(b));
        if a == ZERO || a == b {
            return b;
        } else if a == ALL {
            return a;
        } else if let Some(&known) = self.sums.get(&(a, b)) {
            return known;
        }
        let (ring, [c, d]) = (&self.ring, [a, b].map(|k| &self.generators[k as usize]));
        self.steps += 40 + ring.size(c).min(ring.size(d)) as usize;
        let sum = if ring.divide(c, d).is_some() {
            b
        } else if ring.divide(d, c).is_some() {
            a
        } else {
            self.ideal(
                &ring
                    .as_principal()
                    .expect("a principal ring")
                    .bezout(c, d)
                    .0,
            )
        };
        self.sums.insert((a, b), sum);
        sum
    }

    pub(super) fn contains(&mut self, a: Ideal, b: Ideal) -> bool {
        self.sum(a, b) == a
    }

    /// Whether `c` is plainly its own remainder modulo an ideal.
    #[inline]
    pub(super) fn leaves(&self, ideal: Ideal, c: &S::Elem) -> bool {
        ideal == ZERO
            || (ideal != ALL && {
                let (gcds, generator) =
                    (self.ring.as_principal(), &self.generators[ideal as usize]);
                self.ring.size(c) <= self.ring.size(generator)
                    && gcds.is_some_and(|gcds| self.ring.is_zero(&gcds.div_rem(c, generator).0))
            })
    }

    /// Drops the leads of a component from this one on that a later one at their column has replaced.
    pub(super) fn drop_replaced(&mut self, frame: &Frame, component: usize, first: usize) {
        let leads = &mut self.leads[component];
        let before = leads.len();
        for k in (first..before).rev() {
            if leads[k + 1..]
                .iter()
                .any(|later| later.column == leads[k].column)
            {
                leads.remove(k);
            }
        }
        if leads.len() < before {
            let known = (0..)
                .zip(&mut self.known)
                .filter(|(column, _)| frame.component(*column) == component);
            known.for_each(|(_, known)| known.leads = known.leads.min(first));
        }
    }

    pub(super) fn push(&mut self, frame: &Frame, lead: Lead) {
        let component = frame.component(lead.column);
        self.leads
            .resize(self.leads.len().max(component + 1), Vec::new());
        self.leads[component].push(lead);
    }

    /// The leading coefficients of a column among the vectors of this sugar.
    #[inline]
    pub(super) fn at(&mut self, frame: &Frame, column: u32, sugar: u64) -> Ideal {
        let count = self.leads.get(frame.component(column)).map_or(0, Vec::len);
        match self.known.get(column as usize) {
            Some(known) if known.ideal == ALL && known.sugar <= sugar => ALL,
            Some(known) if known.sugar == sugar && known.leads == count => known.ideal,
            _ => self.find(frame, column, sugar, count),
        }
    }

    fn find(&mut self, frame: &Frame, column: u32, sugar: u64, count: usize) -> Ideal {
        let Some(room) = sugar.checked_sub(frame.level(column).1) else {
            return ZERO;
        };
        self.known.resize(frame.table.len(), Known::default());
        let mut known = Some(self.known[column as usize])
            .filter(|known| known.sugar == sugar)
            .unwrap_or_default();
        self.steps += 2 + count - known.leads;
        // The latest have the best coefficients.
        for k in (known.leads..count).rev() {
            let lead = self.leads[frame.component(column)][k];
            if lead.padding <= room && frame.monomial(lead.column).divides(frame.monomial(column)) {
                known.ideal = self.sum(known.ideal, lead.ideal);
            }
        }
        (known.sugar, known.leads) = (sugar, count);
        self.known[column as usize] = known;
        known.ideal
    }

    /// The columns and sugars of the relations between lead `k` of a component and those before it, but for
    /// those that follow from a relation at a divisor.
    pub(super) fn critical(
        &mut self,
        frame: &Frame,
        component: usize,
        k: usize,
    ) -> Vec<(sagbi_poly::Monomial, u64)> {
        let new = self.leads[component][k];
        let pair = |old: &Lead| {
            let lcm = frame.monomial(old.column).lcm(frame.monomial(new.column));
            (lcm, old.padding.max(new.padding), old.ideal)
        };
        let mut pairs: Vec<_> = self.leads[component][..k].iter().rev().map(pair).collect();
        pairs.arrange_by_key(|(lcm, padding, _)| lcm.total_degree().saturating_add(*padding));
        let mut kept: Vec<(sagbi_poly::Monomial, u64, Ideal)> = Vec::new();
        for (lcm, padding, ideal) in pairs {
            self.steps += 4 + kept.len();
            let mut divisors = kept
                .iter()
                .filter(|(m, room, _)| *room <= padding && m.divides(&lcm));
            if !divisors.any(|(_, _, lower)| {
                self.contains(*lower, ideal) || self.contains(*lower, new.ideal)
            }) {
                kept.push((lcm, padding, ideal));
            }
        }
        kept.into_iter()
            .map(|(lcm, padding, _)| (lcm, padding))
            .collect()
    }
}
