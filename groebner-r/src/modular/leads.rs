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

    /// An index for many searches.
    pub(super) fn index(&self) -> Index<'_> {
        let mut counts = [0; 64];
        for &mask in &self.masks {
            bits(mask).for_each(|bit| counts[bit] += 1);
        }
        let mut shelves = vec![Vec::new(); 65];
        for (k, &mask) in self.masks.iter().enumerate() {
            shelves[bits(mask).min_by_key(|&bit| counts[bit]).unwrap_or(64)].push((mask, k));
        }
        let used = (0..64).fold(0, |used, bit| {
            used | u64::from(!shelves[bit].is_empty()) << bit
        });
        Index {
            leads: self,
            shelves,
            used,
        }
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

/// The leads by the rarest bit of their masks. A monomial's divisors are under the bits that it has.
pub(super) struct Index<'a> {
    leads: &'a Leads,
    /// Masks with their positions, ascending by those. The last shelf is for a mask without bits.
    shelves: Vec<Vec<(u64, usize)>>,
    used: u64,
}

impl Index<'_> {
    /// As [`Leads::divisor`].
    pub(super) fn divisor(&self, monomial: &[u64]) -> Option<usize> {
        let (own, words, mut first) = (mask(monomial), monomial.len(), usize::MAX);
        for bit in bits(own & self.used).chain([64]) {
            for &(mask, k) in self.shelves[bit].iter() {
                if k > first {
                    break;
                } else if mask & !own == 0
                    && divides(&self.leads.packed[k * words..][..words], monomial)
                {
                    first = k;
                }
            }
        }
        self.leads.owners.get(first).copied()
    }
}

/// The positions of the bits that are set.
fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_index_finds_the_first_divisor() {
        let monomial = |n: u64, most: u64| {
            let exponent = |k: u64| {
                (n + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15_u64.rotate_left(7 * k as u32)) >> 40
            };
            [0, 4].map(|first| {
                (first..first + 4).fold(0, |word, k| word << 16 | (exponent(k) % most))
            })
        };
        let mut leads = Leads::default();
        (0..60).for_each(|n| leads.push(&monomial(n, 3), n as usize));
        let (index, mut found) = (leads.index(), 0);
        for m in (100..1100).map(|n| monomial(n, 4)) {
            assert_eq!(index.divisor(&m), leads.divisor(&m));
            found += usize::from(leads.divisor(&m).is_some());
        }
        assert!((100..1000).contains(&found), "{found}");
    }
}
