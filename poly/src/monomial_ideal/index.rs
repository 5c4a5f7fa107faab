//! The search for a divisor in a list of monomials.

/// A shorter list is searched from end to end.
const SHELVED_FROM: usize = 32;

/// A word whose bits are also set for every multiple of the monomial. Each variable gets a few bits, one for each
/// of the exponents 1, 2, ... that it reaches. So most monomials are ruled out as divisors by one comparison.
#[inline]
pub fn divisor_mask(monomial: &[u32]) -> u64 {
    let width = (64 / monomial.len().max(1)).clamp(1, 32);
    let bits = |(k, &e): (usize, &u32)| ((1u64 << e.min(width as u32)) - 1) << (k * width % 64);
    monomial.iter().enumerate().map(bits).fold(0, |a, b| a | b)
}

/// The masks of a list of monomials, arranged for finding divisors.
///
/// The caller keeps the monomials, in any form, and tests the few that the masks leave. Any kind of mask will do
/// whose bits a monomial shares with its multiples, such as [`divisor_mask`].
#[derive(Clone, Debug, Default)]
pub struct DivisorIndex {
    masks: Vec<u64>,
    /// For each bit, the number of masks that have it. It is empty while the list is short.
    counts: Vec<usize>,
    /// Each mask lies with its position on the shelf of its rarest bit, so the divisors of a monomial lie on the
    /// shelves of that monomial's bits. The last shelf is for masks without bits. Positions ascend on a shelf.
    shelves: Vec<Vec<(u64, usize)>>,
    /// The bits whose shelves are not empty.
    used: u64,
}

impl DivisorIndex {
    /// Appends the mask of a monomial.
    pub fn push(&mut self, mask: u64) {
        self.masks.push(mask);
        if self.masks.len().is_power_of_two() {
            self.shelve_all();
        } else if !self.shelves.is_empty() {
            bits(mask).for_each(|bit| self.counts[bit] += 1);
            self.shelve(self.masks.len() - 1);
        }
    }

    /// The masks, in the order of the list.
    pub fn masks(&self) -> &[u64] {
        &self.masks
    }

    /// The first position whose monomial divides one with this mask. `divides` decides that for a position.
    #[inline]
    pub fn first_divisor(&self, mask: u64, divides: impl Fn(usize) -> bool) -> Option<usize> {
        if self.shelves.is_empty() {
            return (0..self.masks.len()).find(|&k| self.masks[k] & !mask == 0 && divides(k));
        }
        let mut first = usize::MAX;
        for bit in bits(mask & self.used).chain([64]) {
            for &(own, k) in &self.shelves[bit] {
                if k > first {
                    break;
                } else if own & !mask == 0 && divides(k) {
                    first = k;
                }
            }
        }
        (first != usize::MAX).then_some(first)
    }

    /// Removes the multiples of a monomial with this mask, and returns their positions from the last to the first.
    /// `is_multiple` decides for a position.
    pub fn remove_multiples(
        &mut self,
        mask: u64,
        is_multiple: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let is_removed = |&k: &usize| mask & !self.masks[k] == 0 && is_multiple(k);
        let removed = Vec::from_iter((0..self.masks.len()).rev().filter(is_removed));
        for &k in &removed {
            self.masks.remove(k);
        }
        if !removed.is_empty() {
            self.shelve_all();
        }
        removed
    }

    fn shelve_all(&mut self) {
        (self.counts, self.shelves, self.used) = (Vec::new(), Vec::new(), 0);
        if self.masks.len() >= SHELVED_FROM {
            (self.counts, self.shelves) = (vec![0; 64], vec![Vec::new(); 65]);
            for &mask in &self.masks {
                bits(mask).for_each(|bit| self.counts[bit] += 1);
            }
            (0..self.masks.len()).for_each(|k| self.shelve(k));
        }
    }

    fn shelve(&mut self, k: usize) {
        let rarest = bits(self.masks[k]).min_by_key(|&bit| self.counts[bit]);
        self.shelves[rarest.unwrap_or(64)].push((self.masks[k], k));
        self.used |= rarest.map_or(0, |bit| 1 << bit);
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
