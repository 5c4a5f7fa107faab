//! Ideals of leading coefficients, by number. The same few come up again and again, so over a ring
//! that is not principal each question is put to the ring only once.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_control::Stop;
use sagbi_control::unstable::Meter;
use sagbi_control::unstable::steps::IDEAL_QUERY;
use sagbi_ring_traits::Ring;

use super::element::divides;

/// The number of an element of the ring that is not zero.
pub(crate) type Lead = usize;

/// The number of a list of generators.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct LeadIdeal(usize);

impl LeadIdeal {
    pub(crate) const ZERO: Self = Self(0);
    /// The unit ideal, which has this one number whatever generates it.
    pub(crate) const ALL: Self = Self(1);
}

/// Generators of `(g_1, ..., g_n) : c`.
#[derive(Clone)]
pub(crate) struct Quotient<E> {
    /// Each with the syzygy of `g_1, ..., g_n, c` that ends in it.
    pub(crate) generators: Vec<(Lead, Vec<E>)>,
    /// Whether `n = 1` and, locally at every prime, one of `g_1` and `c` divides the other.
    pub(crate) is_comparable: bool,
}

/// The `g_1, ..., g_n` and the `c` of a [`Quotient`].
type QuotientKey = (Vec<Lead>, Lead);

#[derive(Clone)]
pub(crate) struct LeadIdeals<R: Ring> {
    ring: R,
    leads: Vec<R::Elem>,
    ideals: Vec<Vec<Lead>>,
    numbers: FxHashMap<Vec<Lead>, LeadIdeal>,
    sums: FxHashMap<(LeadIdeal, Lead), LeadIdeal>,
    quotients: FxHashMap<QuotientKey, Arc<Quotient<R::Elem>>>,
}

impl<R: Ring> LeadIdeals<R> {
    pub(crate) fn new(ring: &R) -> Self {
        Self {
            ring: ring.clone(),
            leads: Vec::new(),
            ideals: vec![Vec::new(); 2],
            numbers: FxHashMap::default(),
            sums: FxHashMap::default(),
            quotients: FxHashMap::default(),
        }
    }

    pub(crate) fn number(&mut self, c: &R::Elem) -> Lead {
        self.leads
            .iter()
            .position(|old| old == c)
            .unwrap_or_else(|| {
                self.leads.push(c.clone());
                self.leads.len() - 1
            })
    }

    fn values(&self, leads: &[Lead]) -> Vec<R::Elem> {
        leads.iter().map(|&k| self.leads[k].clone()).collect()
    }

    /// `ideal + (c)`, which is `ideal` itself exactly if that holds `c`.
    pub(crate) fn sum(
        &mut self,
        ideal: LeadIdeal,
        c: Lead,
        meter: &mut Meter,
    ) -> Result<LeadIdeal, Stop> {
        if ideal == LeadIdeal::ALL {
            return Ok(ideal);
        } else if let Some(&known) = self.sums.get(&(ideal, c)) {
            return Ok(known);
        }
        meter.charge(4 * IDEAL_QUERY)?;
        let (ring, mut generators) = (&self.ring, self.ideals[ideal.0].clone());
        let holds =
            |generators: &[Lead], c| ring.is_zero(&ring.remainder(c, &self.values(generators)));
        let mut sum = ideal;
        if !holds(&generators, &self.leads[c]) {
            generators.retain(|&g| !divides(ring, &self.leads[c], &self.leads[g]));
            generators.insert(generators.partition_point(|&g| g < c), c);
            sum = if holds(&generators, &ring.one()) {
                LeadIdeal::ALL
            } else {
                *self
                    .numbers
                    .entry(generators)
                    .or_insert_with_key(|generators| {
                        self.ideals.push(generators.clone());
                        LeadIdeal(self.ideals.len() - 1)
                    })
            };
        }
        self.sums.insert((ideal, c), sum);
        Ok(sum)
    }

    /// The ideal that some elements generate, and few of them that do. `leads` has the number of
    /// the leading coefficient of each element.
    pub(crate) fn span(
        &mut self,
        among: &[usize],
        leads: &[Lead],
        meter: &mut Meter,
    ) -> Result<(LeadIdeal, Vec<usize>), Stop> {
        let (mut ideal, mut kept) = (LeadIdeal::ZERO, Vec::new());
        for &k in among {
            let sum = self.sum(ideal, leads[k], meter)?;
            if sum != ideal {
                let alone = self.sum(LeadIdeal::ZERO, leads[k], meter)?;
                for place in (0..kept.len()).rev() {
                    if self.sum(alone, leads[kept[place]], meter)? == alone {
                        kept.remove(place);
                    }
                }
                kept.push(k);
                ideal = sum;
            }
        }
        Ok((ideal, kept))
    }

    pub(crate) fn quotient(
        &mut self,
        generators: Vec<Lead>,
        c: Lead,
        meter: &mut Meter,
    ) -> Result<Arc<Quotient<R::Elem>>, Stop> {
        let key = (generators, c);
        if let Some(known) = self.quotients.get(&key) {
            return Ok(Arc::clone(known));
        }
        meter.charge(20 * IDEAL_QUERY)?;
        let (ring, mut list, n) = (self.ring.clone(), self.values(&key.0), key.0.len());
        let syzygies =
            if let Some(mut syzygy) = ring.ideal_membership(&ring.neg(&self.leads[c]), &list) {
                syzygy.push(ring.one());
                vec![syzygy]
            } else {
                list.push(self.leads[c].clone());
                ring.syzygies(&list)
            };
        let is_comparable =
            n == 1 && ring.is_zero(&ring.remainder(&ring.one(), &syzygies.concat()));
        let useful = syzygies.into_iter().filter(|s| !ring.is_zero(&s[n]));
        let generators = useful.map(|s| (self.number(&s[n]), s)).collect();
        let quotient = Arc::new(Quotient {
            generators,
            is_comparable,
        });
        self.quotients.insert(key, Arc::clone(&quotient));
        Ok(quotient)
    }
}
