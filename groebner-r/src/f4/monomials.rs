//! A table that numbers monomials.

use std::sync::Arc;

use sagbi_control::Stop;
use sagbi_poly::unstable::Keys;

use super::order::Order;
use crate::packed::{GUARDS, LARGEST, exponent, field};

/// No monomial has this number.
pub(super) const NONE: u32 = Keys::ABSENT;

/// An order, and the degrees of the variables. Those of degree 0 are *roots*: they stand for a basis of the
/// coefficients over the prime field, and the ideal writes each product of two as a linear combination of them.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) order: Order,
    pub(super) degrees: Vec<i64>,
    pub(super) words: usize,
}

impl Layout {
    pub(super) fn new(order: Order, degrees: Vec<i64>) -> Arc<Self> {
        let words = degrees.len().div_ceil(4).max(1);
        Arc::new(Self {
            order,
            degrees,
            words,
        })
    }

    pub(super) fn homogenized(&self) -> Arc<Self> {
        let order = self.order.homogenized(&self.degrees);
        Self::new(order, [&self.degrees[..], &[1]].concat())
    }

    fn weigh(&self, row: &[i64], monomial: &[u64]) -> i64 {
        let places = self.order.sequence.iter().enumerate();
        (places.map(|(place, &x)| row[x] * i64::from(exponent(monomial, place)))).sum()
    }

    pub(super) fn degree(&self, monomial: &[u64]) -> u64 {
        self.weigh(&self.degrees, monomial) as u64
    }

    pub(super) fn roots(&self) -> usize {
        self.degrees.iter().filter(|&&degree| degree == 0).count()
    }

    pub(super) fn has_root(&self, monomial: &[u64]) -> bool {
        let mut places = self.order.sequence.iter().enumerate();
        places.any(|(place, &x)| self.degrees[x] == 0 && exponent(monomial, place) > 0)
    }

    /// One exponent for each variable.
    pub(super) fn unpack(&self, monomial: &[u64]) -> Vec<u32> {
        let mut exponents = vec![0; self.degrees.len()];
        for (place, &x) in self.order.sequence.iter().enumerate() {
            exponents[x] = exponent(monomial, place);
        }
        exponents
    }

    /// Appends words that compare as the monomial does.
    pub(super) fn push_key(&self, monomial: &[u64], key: &mut Vec<u64>) {
        let weight = |row: &Vec<i64>| self.weigh(row, monomial) as u64 ^ 1 << 63;
        key.extend(self.order.rows.iter().map(weight));
        let flip = if self.order.is_reversed { u64::MAX } else { 0 };
        key.extend(monomial.iter().map(|word| word ^ flip));
    }
}

/// Monomials, numbered as they come.
#[derive(Clone, Debug)]
pub(super) struct Monomials {
    pub(super) layout: Arc<Layout>,
    keys: Keys,
}

impl Monomials {
    pub(super) fn new(layout: &Arc<Layout>) -> Self {
        Self {
            layout: Arc::clone(layout),
            keys: Keys::new(layout.words, Vec::new()),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.keys.count()
    }

    #[inline]
    pub(super) fn get(&self, number: u32) -> &[u64] {
        self.keys.get(number)
    }

    pub(super) fn degree(&self, number: u32) -> u64 {
        self.layout.degree(self.get(number))
    }

    pub(super) fn exponents(&self, number: u32) -> Vec<u32> {
        self.layout.unpack(self.get(number))
    }

    /// The number of a monomial, which is added if it is new. It may be a sum of two monomials, and is
    /// refused if an exponent has then grown too large.
    pub(super) fn number(&mut self, monomial: &[u64]) -> Result<u32, Stop> {
        if monomial.iter().any(|word| word & GUARDS != 0) || self.len() >> 29 != 0 {
            return Err(Stop::DegreeLimit);
        }
        Ok(self.keys.locate(monomial))
    }

    /// The number of the monomial with these exponents. Those of further variables are ignored.
    pub(super) fn number_of(&mut self, exponents: &[u32]) -> Result<u32, Stop> {
        let mut monomial = vec![0; self.layout.words];
        for (place, &x) in self.layout.order.sequence.iter().enumerate() {
            if exponents[x] > LARGEST {
                return Err(Stop::DegreeLimit);
            }
            let (word, shift) = field(place);
            monomial[word] |= u64::from(exponents[x]) << shift;
        }
        self.number(&monomial)
    }

    /// The numbers of the products of `shift` with monomials of `other`, and [`NONE`] for those that are new.
    pub(super) fn find_products(&self, shift: &[u64], other: &Self, factors: &[u32]) -> Vec<u32> {
        self.keys.find_sums(shift, other.keys.all(), factors)
    }

    /// Adds the products that [`Monomials::find_products`] did not find.
    pub(super) fn add_products(
        &mut self,
        shift: &[u64],
        other: &Self,
        factors: &[u32],
        found: &mut [u32],
    ) -> Result<(), Stop> {
        let mut product = Vec::new();
        for (numbers, factors) in found.chunks_mut(16).zip(factors.chunks(16)) {
            if numbers.iter().fold(false, |any, &n| any | (n == NONE)) {
                for (number, &factor) in numbers.iter_mut().zip(factors).filter(|p| *p.0 == NONE) {
                    product.clear();
                    product.extend(shift.iter().zip(other.get(factor)).map(|(a, b)| a + b));
                    *number = self.number(&product)?;
                }
            }
        }
        Ok(())
    }

    /// The positions in a list of monomials, from that of the largest down.
    pub(super) fn descending(&self, numbers: &[u32]) -> Vec<u32> {
        let stride = self.layout.order.rows.len() + self.layout.words;
        let mut keys = Vec::with_capacity(stride * numbers.len());
        (numbers.iter()).for_each(|&number| self.layout.push_key(self.get(number), &mut keys));
        let key = |k: u32| &keys[k as usize * stride..][..stride];
        let mut positions = Vec::from_iter(0..numbers.len() as u32);
        positions.sort_unstable_by(|&j, &k| key(k).cmp(key(j)).then(j.cmp(&k)));
        positions
    }
}
