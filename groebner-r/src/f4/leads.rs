//! Leading monomials, kept for finding a divisor.

use sagbi_poly::unstable::DivisorIndex;

use super::packed::{divides, mask};

/// Monomials, each with the index of its polynomial.
#[derive(Clone, Debug, Default)]
pub(super) struct Leads {
    index: DivisorIndex,
    packed: Vec<u64>,
    owners: Vec<usize>,
}

impl Leads {
    pub(super) fn push(&mut self, monomial: &[u64], owner: usize) {
        self.index.push(mask(monomial));
        self.packed.extend_from_slice(monomial);
        self.owners.push(owner);
    }

    pub(super) fn owners(&self) -> &[usize] {
        &self.owners
    }

    /// The monomials, which have so many words, with their owners.
    pub(super) fn iter(&self, words: usize) -> impl Iterator<Item = (&[u64], usize)> {
        (self.packed.chunks_exact(words)).zip(self.owners.iter().copied())
    }

    /// The owner of the first that divides `monomial`.
    pub(super) fn divisor(&self, monomial: &[u64]) -> Option<usize> {
        let words = monomial.len();
        let is_divisor = |k: usize| divides(&self.packed[k * words..][..words], monomial);
        Some(self.owners[self.index.first_divisor(mask(monomial), is_divisor)?])
    }

    pub(super) fn remove_multiples_of(&mut self, monomial: &[u64]) {
        let words = monomial.len();
        let is_multiple = |k: usize| divides(monomial, &self.packed[k * words..][..words]);
        for k in self.index.remove_multiples(mask(monomial), is_multiple) {
            self.owners.remove(k);
            self.packed.drain(k * words..(k + 1) * words);
        }
    }
}
