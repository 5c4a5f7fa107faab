//! Reducing two monomials of one fibre towards each other.

use super::basis::{Basis, Term, weigh};
use super::trie::signature;
use crate::Stop;
use crate::word::Word;
use sagbi_control::unstable::Meter;

/// A monomial that is being rewritten.
#[derive(Clone)]
pub(super) struct Monomial<W> {
    exponents: Vec<W>,
    /// Its first `len` entries are the variables that occur, in any order.
    support: Vec<u32>,
    len: usize,
    pub(super) signature: u64,
    least_variable: u32,
    /// The exponent of the pivot, which is not among the variables.
    power: W,
}

impl<W: Word> Monomial<W> {
    fn new(variables: usize) -> Self {
        Self {
            exponents: vec![W::ZERO; variables],
            support: vec![0; variables + 1],
            len: 0,
            signature: 0,
            least_variable: u32::MAX,
            power: W::ZERO,
        }
    }

    #[inline]
    pub(super) fn support(&self) -> &[u32] {
        &self.support[..self.len]
    }

    #[inline]
    pub(super) fn exponent(&self, variable: u32) -> &W {
        &self.exponents[variable as usize]
    }

    #[inline]
    fn reset(&mut self, power: &W) {
        for &v in &self.support[..self.len] {
            self.exponents[v as usize] = W::ZERO;
        }
        (self.len, self.signature, self.least_variable) = (0, 0, u32::MAX);
        self.power.clone_from(power);
    }

    /// `exponent` is positive.
    #[inline]
    fn multiply(&mut self, variable: u32, exponent: &W) {
        let entry = &mut self.exponents[variable as usize];
        self.support[self.len] = variable;
        self.len += usize::from(*entry == W::ZERO);
        *entry += exponent;
        self.signature |= signature(variable);
        self.least_variable = self.least_variable.min(variable);
    }

    #[inline]
    fn load(&mut self, terms: &[Term<W>], power: &W) {
        self.reset(power);
        terms.iter().for_each(|(v, e)| self.multiply(*v, e));
    }

    /// Drops the variables whose exponents have become zero.
    #[inline]
    fn compact(&mut self) {
        let (mut len, mut bits, mut least) = (0, 0, u32::MAX);
        for i in 0..self.len {
            let v = self.support[i];
            let occurs = self.exponents[v as usize] != W::ZERO;
            self.support[len] = v;
            len += usize::from(occurs);
            bits |= u64::from(occurs) * signature(v);
            least = least.min(v | u32::from(occurs).wrapping_sub(1));
        }
        (self.len, self.signature, self.least_variable) = (len, bits, least);
    }

    /// Replaces the lead of a binomial by its trail, as often as it divides. Returns whether that
    /// brought in an outer variable of `other`.
    #[inline]
    fn rewrite(&mut self, basis: &Basis<W>, binomial: u32, other: &Self) -> bool {
        let (lead, trail) = (basis.lead(binomial), basis.trail(binomial));
        let meets = |(v, _): &Term<W>| (*v >= basis.first_outer) & (*other.exponent(*v) != W::ZERO);
        if trail.iter().fold(false, |met, term| met | meets(term)) {
            return true;
        }
        let mut times = W::ONE;
        if lead.iter().fold(true, |twice, (v, e)| {
            twice & (self.exponent(*v).minus(e) >= *e)
        }) {
            times = lead
                .iter()
                .map(|(v, e)| self.exponent(*v).over(e))
                .min()
                .unwrap_or(times);
        }
        lead.iter()
            .for_each(|(v, e)| self.exponents[*v as usize] -= &e.times(&times));
        self.compact();
        trail
            .iter()
            .for_each(|(v, e)| self.multiply(*v, &e.times(&times)));
        self.power += &basis.binomials[binomial as usize].gain.times(&times);
        false
    }

    /// Divides both by their greatest common divisor.
    fn cancel(&mut self, other: &mut Self) {
        for &v in &self.support[..self.len] {
            let (a, b) = (
                &mut self.exponents[v as usize],
                &mut other.exponents[v as usize],
            );
            let common = a.clone().min(b.clone());
            *a -= &common;
            *b -= &common;
        }
        self.compact();
        other.compact();
    }

    fn to_sink(&self, basis: &Basis<W>) -> Sink<W> {
        let mut terms: Vec<_> = self
            .support()
            .iter()
            .map(|&v| (v, self.exponent(v).clone()))
            .collect();
        terms.sort_unstable();
        Sink {
            height: weigh(&terms, &basis.heights),
            terms,
            power: self.power.clone(),
        }
    }
}

/// A monomial `pivot^power * terms` at which rewriting ends: no lead divided the terms when it was found.
pub(super) struct Sink<W> {
    pub(super) terms: Vec<Term<W>>,
    /// The height of the terms, without the pivot.
    pub(super) height: W,
    pub(super) power: W,
}

impl<W: Word> Sink<W> {
    /// The term order within a fibre of the localization: by height, then reverse lexicographic.
    pub(super) fn compare(&self, other: &Self) -> std::cmp::Ordering {
        self.height.cmp(&other.height).then_with(|| {
            let mut terms = self.terms.iter().zip(&other.terms);
            let differing = terms.find(|(a, b)| a != b);
            differing.map_or(std::cmp::Ordering::Equal, |(a, b)| {
                a.0.cmp(&b.0).then(b.1.cmp(&a.1))
            })
        })
    }
}

/// The two sides of a binomial that is being reduced.
#[derive(Clone)]
pub(super) struct Reducer<W> {
    sides: [Monomial<W>; 2],
}

impl<W: Word> Reducer<W> {
    pub(super) fn new(variables: usize) -> Self {
        Self {
            sides: [Monomial::new(variables), Monomial::new(variables)],
        }
    }

    pub(super) fn binomial(
        &mut self,
        basis: &Basis<W>,
        sides: [&Sink<W>; 2],
        meter: &mut Meter,
    ) -> Result<Option<[Sink<W>; 2]>, Stop> {
        for (side, given) in self.sides.iter_mut().zip(sides) {
            side.load(&given.terms, &given.power);
        }
        let is_shared = |&v: &u32| v >= basis.first_outer && *self.sides[1].exponent(v) != W::ZERO;
        if self.sides[0].support().iter().any(is_shared) {
            return Ok(None);
        }
        self.reduce(basis, meter)
    }

    /// Reduces the S-binomial of two elements whose trails share no outer variable.
    pub(super) fn pair(
        &mut self,
        basis: &Basis<W>,
        pair: [u32; 2],
        meter: &mut Meter,
    ) -> Result<Option<[Sink<W>; 2]>, Stop> {
        for (side, [own, other]) in self.sides.iter_mut().zip([pair, [pair[1], pair[0]]]) {
            side.load(basis.lead(other), &basis.binomials[own as usize].gain);
            for (v, e) in basis.lead(own) {
                let entry = &mut side.exponents[*v as usize];
                *entry = entry.minus(e).max(W::ZERO);
            }
            side.compact();
            basis
                .trail(own)
                .iter()
                .for_each(|(v, e)| side.multiply(*v, e));
        }
        self.reduce(basis, meter)
    }

    /// The irreducible sides without their common factor, or `None` if nothing new is left. That
    /// is so as soon as they share an outer variable: without it they lie in a fibre of lower
    /// degree, where the finished basis will reduce them to the same monomial.
    fn reduce(
        &mut self,
        basis: &Basis<W>,
        meter: &mut Meter,
    ) -> Result<Option<[Sink<W>; 2]>, Stop> {
        let [a, b] = &mut self.sides;
        let mut irreducible = [false; 2];
        while irreducible != [true; 2] {
            if a.least_variable.max(b.least_variable) < basis.first_outer {
                a.cancel(b);
            }
            // The larger side must be rewritten before the two can meet.
            let second_is_larger = (&b.power, a.least_variable) < (&a.power, b.least_variable);
            let second = irreducible[0] | (!irreducible[1] & second_is_larger);
            let (side, other) = if second {
                (&mut *b, &*a)
            } else {
                (&mut *a, &*b)
            };
            let mut steps = 3;
            let divisor = basis.trie.divisor(side, &mut steps);
            meter.charge(steps)?;
            match divisor {
                Some(binomial) if side.rewrite(basis, binomial, other) => return Ok(None),
                Some(_) => {}
                None => irreducible[usize::from(second)] = true,
            }
        }
        Ok((a.len + b.len > 0).then(|| [a.to_sink(basis), b.to_sink(basis)]))
    }
}
