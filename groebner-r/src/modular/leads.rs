//! Leading monomials, kept for finding a divisor.

use super::packed::{divides, mask};

/// Monomials, each with the index of its polynomial.
#[derive(Clone, Debug, Default)]
pub(super) struct Leads {
    masks: Vec<u64>,
    packed: Vec<u64>,
    owners: Vec<usize>,
}

impl Leads {
    pub(super) fn push(&mut self, monomial: &[u64], owner: usize) {
        self.masks.push(mask(monomial));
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
        let (absent, words) = (!mask(monomial), monomial.len());
        let is_divisor = |&(k, bits): &(usize, &u64)| {
            bits & absent == 0 && divides(&self.packed[k * words..][..words], monomial)
        };
        let (k, _) = self.masks.iter().enumerate().find(is_divisor)?;
        Some(self.owners[k])
    }

    pub(super) fn remove_multiples_of(&mut self, monomial: &[u64]) {
        let (bits, words) = (mask(monomial), monomial.len());
        for k in (0..self.masks.len()).rev() {
            if bits & !self.masks[k] == 0 && divides(monomial, &self.packed[k * words..][..words]) {
                self.masks.remove(k);
                self.owners.remove(k);
                self.packed.drain(k * words..(k + 1) * words);
            }
        }
    }
}
