//! Choosing the critical pairs of a new binomial.
//!
//! The *quotient* of an earlier binomial is its lead divided by the gcd with the new lead. Only
//! minimal quotients need a pair (the chain criterion), and none is needed where the leads are
//! coprime or the trails share an outer variable.

use super::basis::{Basis, Term};
use crate::word::Word;

/// The buffers in which the pairs of one new binomial are chosen. An earlier binomial that needs a pair with it is its
/// *partner*.
#[derive(Clone)]
pub(super) struct Chooser<W> {
    /// The exponents of the new lead, and of its lcm with another.
    lead: Vec<W>,
    lcm: Vec<W>,
    /// The variables outside the new lead that are themselves a quotient. Most other quotients are multiples of one,
    /// and so not minimal.
    linear: Vec<u64>,
    /// A lead with one of these variables is passed over: they are the linear quotients, and those whose occurrences
    /// were scanned already.
    skipped: Vec<u64>,
    /// The binomials whose quotient is not one variable. Each comes after a mask of the variables that its lead has and
    /// the new one lacks, with all words of that bit set joined into one.
    others: Vec<(u64, u32)>,
    candidates: Vec<(u64, u32)>,
    partners: Vec<u32>,
}

#[inline(always)]
fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |any, (a, b)| any | (a & b)) != 0
}

impl<W: Word> Chooser<W> {
    pub(super) fn new(basis: &Basis<W>) -> Self {
        Self {
            lead: vec![W::ZERO; basis.heights.len()],
            lcm: vec![W::ZERO; basis.heights.len()],
            linear: vec![0; basis.words],
            skipped: vec![0; basis.words],
            others: Vec::new(),
            candidates: Vec::new(),
            partners: Vec::new(),
        }
    }

    /// Calls `visit` with each partner of `new` and the terms of its quotient. Returns the steps.
    pub(super) fn choose(
        &mut self,
        basis: &Basis<W>,
        new: u32,
        mut visit: impl FnMut(u32, &[Term<W>]),
    ) -> usize {
        for (v, e) in basis.lead(new) {
            self.lead[*v as usize] = e.clone();
            self.lcm[*v as usize] = e.clone();
        }
        // A constant number of words unrolls the loops over them.
        let mut steps = match basis.words {
            1 => self.scan(basis, new, 1),
            2 => self.scan(basis, new, 2),
            3 => self.scan(basis, new, 3),
            words => self.scan(basis, new, words),
        };
        for c in 0..self.candidates.len() {
            let (variables, old) = self.candidates[c];
            if self.is_minimal(basis, new, old, variables, &mut steps) {
                self.partners.push(old);
            }
        }
        let mut quotient = Vec::new();
        for &old in &self.partners {
            quotient.clear();
            quotient.extend(self.quotient(basis.lead(old)));
            visit(old, &quotient);
        }
        for (v, _) in basis.lead(new) {
            self.lead[*v as usize] = W::ZERO;
            self.lcm[*v as usize] = W::ZERO;
        }
        steps + 3 * self.partners.len()
    }

    #[inline]
    fn quotient(&self, lead: &[Term<W>]) -> impl Iterator<Item = Term<W>> {
        let excess = lead
            .iter()
            .map(|(v, e)| (*v, e.minus(&self.lead[*v as usize])));
        excess.filter(|(_, e)| *e > W::ZERO)
    }

    /// Finds the partners with linear quotients, and the candidates among the others.
    #[inline(always)]
    fn scan(&mut self, basis: &Basis<W>, new: u32, words: usize) -> usize {
        let (own, own_trail) = basis.supports(new, words);
        let (linear, skipped) = (&mut self.linear[..words], &mut self.skipped[..words]);
        linear.fill(0);
        skipped.fill(0);
        self.others.clear();
        self.candidates.clear();
        self.partners.clear();
        let lead = basis.lead(new);
        let all = basis.heights.len();
        let listed: usize = lead
            .iter()
            .map(|(v, _)| basis.occurrences[*v as usize].len())
            .sum();
        let use_all = listed > basis.occurrences[all].len();
        let mut scanned = 0;
        for (v, _) in if use_all { &lead[..1] } else { lead } {
            let list = &basis.occurrences[if use_all { all } else { *v as usize }];
            for entry in list
                .chunks_exact(words + 1)
                .take_while(|entry| entry[0] < new.into())
            {
                scanned += 1;
                let (old, support) = (entry[0] as u32, &entry[1..]);
                if meet(support, skipped) | !meet(support, own) {
                    continue;
                }
                let extra = support
                    .iter()
                    .zip(own)
                    .fold(0, |bits, (a, b)| bits | (a & !b));
                if extra.is_power_of_two() {
                    let excess = basis
                        .lead(old)
                        .iter()
                        .map(|(v, e)| (*v, e.minus(&self.lead[*v as usize])));
                    let mut quotient = excess.filter(|(_, e)| *e > W::ZERO);
                    if let (Some((v, e)), None) = (quotient.next(), quotient.next())
                        && e == W::ONE
                    {
                        linear[v as usize / 64] |= 1 << (v % 64);
                        skipped[v as usize / 64] |= 1 << (v % 64);
                        if !meet(basis.supports(old, words).1, own_trail) {
                            self.partners.push(old);
                        }
                        continue;
                    }
                }
                self.others.push((extra, old));
            }
            skipped[*v as usize / 64] |= 1 << (v % 64);
        }
        let steps = 5 + scanned / 6 + self.others.len() / 2;
        self.others
            .retain(|&(_, old)| !meet(basis.supports(old, words).0, linear));
        let needs_work = |&&(_, old): &&(u64, u32)| !meet(basis.supports(old, words).1, own_trail);
        self.candidates
            .extend(self.others.iter().filter(needs_work));
        steps
    }

    /// Whether no other quotient divides that of `old`. Among equal ones a pair that needs no
    /// work wins, and then the earliest.
    fn is_minimal(
        &mut self,
        basis: &Basis<W>,
        new: u32,
        old: u32,
        variables: u64,
        steps: &mut usize,
    ) -> bool {
        for (v, e) in basis.lead(old) {
            self.lcm[*v as usize] = e.max(&self.lead[*v as usize]).clone();
        }
        let mut tested = 0;
        let mut beats = |other: u32| {
            tested += 1;
            let lead = basis.lead(other);
            lead.iter().all(|(v, e)| *e <= self.lcm[*v as usize])
                && (other < old
                    || meet(
                        basis.supports(other, basis.words).1,
                        basis.supports(new, basis.words).1,
                    )
                    || !self.quotient(lead).eq(self.quotient(basis.lead(old))))
        };
        let winner = self
            .others
            .iter()
            .position(|&(bits, other)| bits & !variables == 0 && beats(other));
        *steps += 2 + tested + winner.unwrap_or(self.others.len()) / 16;
        if let Some(place) = winner {
            // What divides one quotient tends to divide the next.
            self.others.swap(place, place / 8);
        }
        for (v, _) in basis.lead(old) {
            self.lcm[*v as usize] = self.lead[*v as usize].clone();
        }
        winner.is_none()
    }
}
