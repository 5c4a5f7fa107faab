//! Polynomials by their monomials alone, so that one description serves every prime and the integers.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_control::Stop;
use sagbi_control::unstable::keep_watch;
use sagbi_linear::Int;

use super::monomials::{Layout, Monomials, NONE};
use crate::packed::Leads;

/// A polynomial other than zero.
#[derive(Clone, Debug, Default)]
pub(super) struct Support {
    /// Descending, in an element of a basis. A generator may have them in any order.
    pub(super) monomials: Vec<u32>,
    /// The number of the list that has its coefficients.
    pub(super) source: usize,
}

/// Polynomials, with the table of their monomials.
#[derive(Clone, Debug)]
pub(super) struct System {
    pub(super) table: Monomials,
    pub(super) polys: Vec<Support>,
}

/// Polynomials with integer coefficients.
#[derive(Clone, Debug)]
pub(super) struct Integral {
    pub(super) system: System,
    pub(super) lists: Vec<Vec<Int>>,
}

impl System {
    pub(super) fn new(layout: &Arc<Layout>) -> Self {
        let (table, polys) = (Monomials::new(layout), Vec::new());
        Self { table, polys }
    }

    pub(super) fn layout(&self) -> &Arc<Layout> {
        &self.table.layout
    }

    pub(super) fn terms(&self) -> usize {
        self.polys.iter().map(|f| f.monomials.len()).sum()
    }

    pub(super) fn lead(&self, k: usize) -> &[u64] {
        self.table.get(self.polys[k].monomials[0])
    }

    /// The least and the largest degree of a term, for each polynomial.
    pub(super) fn degrees(&self) -> Vec<(u64, u64)> {
        let degrees = Vec::from_iter((0..self.table.len() as u32).map(|m| self.table.degree(m)));
        let range = |f: &Support| {
            let each = f.monomials.iter().map(|&m| degrees[m as usize]);
            each.fold((u64::MAX, 0), |(low, high), d| (low.min(d), high.max(d)))
        };
        self.polys.iter().map(range).collect()
    }

    pub(super) fn is_homogeneous(&self) -> bool {
        self.degrees().iter().all(|(low, high)| low == high)
    }

    /// The same terms, in the same sequence, in another layout. If that lacks the last variable, it is set to 1.
    pub(super) fn moved_to(&self, layout: &Arc<Layout>) -> Result<Self, Stop> {
        let (mut moved, mut numbers) = (Self::new(layout), vec![NONE; self.table.len()]);
        for f in &self.polys {
            keep_watch(f.monomials.len() * layout.degrees.len());
            let mut f = f.clone();
            for m in &mut f.monomials {
                if numbers[*m as usize] == NONE {
                    numbers[*m as usize] = moved.table.number_of(&self.table.exponents(*m))?;
                }
                *m = numbers[*m as usize];
            }
            moved.polys.push(f);
        }
        Ok(moved)
    }

    /// The polynomials made homogeneous by one more variable.
    pub(super) fn homogenized(&self) -> Result<Self, Stop> {
        let (mut forms, mut numbers) = (
            Self::new(&self.layout().homogenized()),
            FxHashMap::default(),
        );
        for (f, (_, degree)) in self.polys.iter().zip(self.degrees()) {
            let mut f = f.clone();
            for m in &mut f.monomials {
                let key = (*m, degree);
                if let Some(&number) = numbers.get(&key) {
                    *m = number;
                    continue;
                }
                let mut exponents = self.table.exponents(*m);
                exponents.push(u32::try_from(degree - self.table.degree(*m)).unwrap_or(u32::MAX));
                *m = forms.table.number_of(&exponents)?;
                numbers.insert(key, *m);
            }
            forms.polys.push(f);
        }
        Ok(forms)
    }

    /// Sorts by ascending leading monomial, and drops each polynomial whose lead an earlier one divides.
    pub(super) fn minimize(&mut self) {
        let firsts = Vec::from_iter(self.polys.iter().map(|f| f.monomials[0]));
        let mut all = Vec::from_iter(self.polys.drain(..).map(Some));
        let mut leads = Leads::default();
        for k in self.table.descending(&firsts).into_iter().rev() {
            let lead = self.table.get(firsts[k as usize]);
            if leads.divisor(lead).is_none() {
                leads.push(lead, self.polys.len());
                self.polys.extend(all[k as usize].take());
            }
        }
    }

    pub(super) fn leads(&self) -> Leads {
        let mut leads = Leads::default();
        (0..self.polys.len()).for_each(|k| leads.push(self.lead(k), k));
        leads
    }
}
