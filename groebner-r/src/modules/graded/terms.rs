//! The terms of vectors as keys of a few words. A product is a sum of keys, and the smaller key is the larger term.
//!
//! A key holds, in this order: a flag that marks the terms of cofactors, the exponents from the last variable to the first, and a
//! word for the position. The exponents are those of the term times the *base* of its position, which is the leading monomial of the
//! image of that unit vector. So within one degree keys compare as Schreyer's order does over the reverse lexicographic one.

use std::sync::Arc;

use sagbi_control::Stop;
use sagbi_control::unstable::{Arrange, ascending};
use sagbi_poly::Monomial;

use crate::packed::{LARGEST, exponent, field};

/// In the first word, the mark of a term of a cofactor.
pub(super) const COFACTOR: u64 = 1 << 48;

/// Where the exponents lie in a key.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    /// The variables that occur, from the smallest up, each with its degree.
    variables: Vec<(usize, u64)>,
    /// The number of all variables.
    count: usize,
    /// The words of a key. All but the last are those of a monomial.
    pub(super) words: usize,
}

impl Layout {
    /// Variables of high degree are the large ones, so that a relation leads with them and not with a long product of low ones.
    pub(super) fn new(grading: &[u32], used: impl DoubleEndedIterator<Item = usize>) -> Self {
        let mut variables = Vec::from_iter(used.rev().map(|x| (x, u64::from(grading[x]))));
        variables.arrange_by_key(|variable| variable.1);
        Self {
            words: (1 + variables.len()).div_ceil(4) + 1,
            count: grading.len(),
            variables,
        }
    }

    /// Fails if a term of this degree might have too large an exponent.
    pub(super) fn admit(&self, degree: u64) -> Result<(), Stop> {
        let fits = self
            .variables
            .first()
            .is_none_or(|lowest| degree / lowest.1 <= LARGEST.into());
        fits.then_some(()).ok_or(Stop::DegreeLimit)
    }

    /// Multiplies a key by a monomial.
    pub(super) fn multiply(&self, key: &mut [u64], monomial: &[u32]) {
        for (place, &(x, _)) in (1..).zip(&self.variables) {
            let (word, shift) = field(place);
            key[word] += u64::from(monomial[x]) << shift;
        }
    }

    pub(super) fn unpack(&self, packed: &[u64]) -> Monomial {
        let mut monomial = Monomial::one(self.count);
        (1..)
            .zip(&self.variables)
            .for_each(|(place, &(x, _))| monomial[x] = exponent(packed, place));
        monomial
    }

    pub(super) fn degree(&self, packed: &[u64]) -> u64 {
        (1..)
            .zip(&self.variables)
            .map(|(place, (_, degree))| degree * u64::from(exponent(packed, place)))
            .sum()
    }
}

/// The position of a term.
#[inline]
pub(super) fn position(key: &[u64]) -> usize {
    !key[key.len() - 1] as u32 as usize
}

/// A graded free module.
#[derive(Clone, Debug, Default)]
pub(super) struct Free {
    /// The key of each unit vector.
    units: Vec<u64>,
    pub(super) degrees: Vec<u64>,
    /// For each position, the position in the first free module that its leading terms lead down to.
    pub(super) roots: Vec<u32>,
}

impl Free {
    /// The first free module, whose bases are 1.
    pub(super) fn first(layout: &Layout, shifts: &[u64]) -> Self {
        let (mut free, one) = (Self::default(), vec![0; layout.words]);
        (0..)
            .zip(shifts)
            .for_each(|(j, &shift)| free.push(&one, 0, j, shift));
        free
    }

    /// Adds a position whose image has the key `lead`, in a position of this `rank` in the order and with this `root`.
    pub(super) fn push(&mut self, lead: &[u64], rank: u32, root: u32, degree: u64) {
        self.units.extend_from_slice(&lead[..lead.len() - 1]);
        self.units
            .push(!(u64::from(rank) << 32 | self.degrees.len() as u64));
        self.degrees.push(degree);
        self.roots.push(root);
    }

    pub(super) fn unit(&self, position: usize, words: usize) -> &[u64] {
        &self.units[position * words..][..words]
    }

    /// For each position, the number of those that lose a tie against it.
    pub(super) fn ranks(&self, words: usize) -> Vec<u32> {
        let (word, mut ranks) = (
            |j: usize| self.unit(j, words)[words - 1],
            vec![0; self.degrees.len()],
        );
        let order = ascending(ranks.len(), &|j, k| word(k).cmp(&word(j)));
        (0..).zip(order).for_each(|(rank, j)| ranks[j] = rank);
        ranks
    }

    /// Sets `monomial` to that of a term.
    pub(super) fn monomial(&self, key: &[u64], monomial: &mut Vec<u64>) {
        let unit = self.unit(position(key), key.len());
        monomial.clear();
        monomial.extend(key[..key.len() - 1].iter().zip(unit).map(|(a, b)| a - b));
        monomial[0] &= !COFACTOR;
    }
}

/// A homogeneous vector that is not zero, and after it perhaps its cofactors.
#[derive(Clone, Debug)]
pub(super) struct Vector<E> {
    /// Keys, one after the other. The vectors from one matrix share them.
    pub(super) table: Arc<[u64]>,
    /// The numbers of its terms in the table, the largest first.
    pub(super) terms: Vec<u32>,
    pub(super) values: Vec<E>,
    /// The number of the terms that are not those of cofactors.
    pub(super) length: usize,
}

impl<E> Vector<E> {
    /// The vector with these terms, in any order.
    pub(super) fn of(mut terms: Vec<(Vec<u64>, E)>) -> Self {
        terms.arrange_by(|a, b| a.0.cmp(&b.0));
        Self {
            table: terms.iter().flat_map(|term| &term.0).copied().collect(),
            length: terms
                .iter()
                .filter(|term| term.0[0] & COFACTOR == 0)
                .count(),
            terms: (0..terms.len() as u32).collect(),
            values: terms.into_iter().map(|term| term.1).collect(),
        }
    }

    #[inline(always)]
    pub(super) fn key(&self, term: usize, words: usize) -> &[u64] {
        &self.table[self.terms[term] as usize * words..][..words]
    }
}
