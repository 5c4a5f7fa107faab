//! Leading monomials, kept for finding a divisor.

use sagbi_poly::unstable::DivisorIndex;

use super::{divides, mask};

/// Monomials, each with the index of its polynomial.
#[derive(Clone, Debug, Default)]
pub(crate) struct Leads {
    index: DivisorIndex,
    packed: Vec<u64>,
    owners: Vec<usize>,
}

impl Leads {
    pub(crate) fn push(&mut self, monomial: &[u64], owner: usize) {
        self.index.push(mask(monomial));
        self.packed.extend_from_slice(monomial);
        self.owners.push(owner);
    }

    pub(crate) fn owners(&self) -> &[usize] {
        &self.owners
    }

    /// The monomials, which have so many words, with their owners.
    pub(crate) fn iter(&self, words: usize) -> impl Iterator<Item = (&[u64], usize)> {
        (self.packed.chunks_exact(words)).zip(self.owners.iter().copied())
    }

    /// Those that may share a variable with a monomial of this [`support`](super::support).
    pub(crate) fn meeting(&self, bits: u64, words: usize) -> impl Iterator<Item = (&[u64], usize)> {
        let masks = self.index.masks().iter();
        self.iter(words)
            .zip(masks)
            .filter(move |(_, mask)| *mask & bits != 0)
            .map(|(lead, _)| lead)
    }

    /// The owner of the first that divides `monomial`.
    pub(crate) fn divisor(&self, monomial: &[u64]) -> Option<usize> {
        if self.owners.is_empty() {
            return None;
        }
        let words = monomial.len();
        let is_divisor = |k: usize| divides(&self.packed[k * words..][..words], monomial);
        Some(self.owners[self.index.first_divisor(mask(monomial), is_divisor)?])
    }

    pub(crate) fn remove_multiples_of(&mut self, monomial: &[u64]) {
        let words = monomial.len();
        let is_multiple = |k: usize| divides(monomial, &self.packed[k * words..][..words]);
        for k in self.index.remove_multiples(mask(monomial), is_multiple) {
            self.owners.remove(k);
            self.packed.drain(k * words..(k + 1) * words);
        }
    }
}
