//! The critical pairs of a growing basis over a field, with the criteria of Gebauer and Möller.

use std::sync::Arc;

use sagbi_control::Stop;

use super::monomials::{Layout, Monomials};
use super::symbolic::Multiple;
use super::system::System;
use crate::packed::Leads;
use crate::packed::{Colon, divides, excess, mask};

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub(super) degree: u64,
    mask: u64,
    /// The number of the least common multiple in [`Pairs::multiples`].
    pub(super) multiple: u32,
    pub(super) elements: [u32; 2],
}

/// Pairs whose S-polynomials, with those already treated, decide whether a set is a Gröbner basis.
#[derive(Clone, Debug)]
pub(super) struct Pairs {
    pub(super) open: Vec<Pair>,
    pub(super) multiples: Monomials,
    /// The leading monomials that no later one divides.
    pub(super) leads: Leads,
}

impl Pairs {
    pub(super) fn new(layout: &Arc<Layout>) -> Self {
        Self {
            open: Vec::new(),
            multiples: Monomials::new(layout),
            leads: Leads::default(),
        }
    }

    /// What [`Pairs::add`] is charged for the next element.
    pub(super) fn price(&self) -> usize {
        100 + self.leads.owners().len() * (3 + self.multiples.layout.words) / 2
            + self.open.len() / 8
    }

    /// Takes in element `new`, whose lead no earlier one divides. Returns the minimal generators of the
    /// colon ideal, one after the other.
    pub(super) fn add(&mut self, basis: &System, new: usize) -> Result<Vec<u64>, Stop> {
        let lead = basis.lead(new);
        let (mut pairs, mut colon) = (Vec::new(), Vec::new());
        for (quotient, partner, is_coprime) in
            Colon::new(self.leads.iter(lead.len()), lead).generators()
        {
            colon.extend_from_slice(quotient);
            if !is_coprime {
                let multiple = Vec::from_iter(quotient.iter().zip(lead).map(|(a, b)| a + b));
                pairs.push(Pair {
                    degree: basis.layout().degree(&multiple),
                    mask: mask(&multiple),
                    multiple: self.multiples.number(&multiple)?,
                    elements: [partner as u32, new as u32],
                });
            }
        }
        let bits = mask(lead);
        let follows = |pair: &Pair| {
            let multiple = self.multiples.get(pair.multiple);
            let is_lower = |&k: &u32| {
                let lcm =
                    (basis.lead(k as usize).iter().zip(lead)).map(|(&a, &b)| b + excess(a, b));
                lcm.ne(multiple.iter().copied())
            };
            divides(lead, multiple) && pair.elements.iter().all(is_lower)
        };
        (self.open).retain(|pair| bits & !pair.mask != 0 || !follows(pair));
        self.open.extend(pairs);
        self.leads.remove_multiples_of(lead);
        self.leads.push(lead, new);
        Ok(colon)
    }

    /// The two multiples that make up each S-polynomial of one degree. The first list has one at each least common
    /// multiple, to reduce by. The second has the others, to be reduced.
    pub(super) fn multiples_in<'a>(
        &self,
        degree: u64,
        basis: &'a System,
    ) -> (Vec<Multiple<'a>>, Vec<Multiple<'a>>) {
        let pairs = self.open.iter().filter(|pair| pair.degree == degree);
        let keys =
            |pair: &Pair| (pair.elements).map(|k| u64::from(pair.multiple) << 32 | u64::from(k));
        let mut keys = Vec::from_iter(pairs.flat_map(keys));
        keys.sort_unstable();
        keys.dedup();
        let half = |&key: &u64| {
            let multiple = self.multiples.get((key >> 32) as u32);
            Multiple::at(multiple, &basis.polys[key as u32 as usize], &basis.table)
        };
        let (mut pivots, mut rows) = (Vec::new(), Vec::new());
        for run in keys.chunk_by(|a, b| a >> 32 == b >> 32) {
            pivots.push(half(&run[0]));
            rows.extend(run[1..].iter().map(half));
        }
        (pivots, rows)
    }
}
