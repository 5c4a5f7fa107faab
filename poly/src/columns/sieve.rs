//! Finding the few products of terms that lie in a table.

use super::Columns;
use crate::poly::Terms;

/// The bits for each monomial of the table. One in so many other products gets as far as a look-up.
const BITS_PER_COLUMN: usize = 64;

/// A table, with a bit for the hash of each of its monomials. The hash of a product is the sum of those of its
/// factors, so most products are ruled out by one addition and one bit.
#[derive(Debug)]
pub struct Sieve {
    columns: Columns,
    bits: Vec<u64>,
    /// The fields of the variables that are in no column. A term with one of them is in no product that is.
    absent: Vec<u64>,
}

/// Additive modulo 2^64.
fn hash(key: &[u64]) -> u64 {
    let step = |hash: u64, &word: &u64| hash.wrapping_add(word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    key.iter().fold(0, step)
}

impl Sieve {
    /// The table must have room for every product that will be sought.
    pub fn new(columns: Columns) -> Self {
        let size = (BITS_PER_COLUMN * columns.len().max(1)).next_power_of_two();
        let mut bits = vec![0; size / 64];
        let mut present = vec![0; columns.packing.words];
        for key in columns.keys.all().chunks_exact(columns.packing.words) {
            (present.iter_mut().zip(key)).for_each(|(all, word)| *all |= word);
            let bit = (hash(key) >> (64 - size.ilog2())) as usize;
            bits[bit / 64] |= 1 << (bit % 64);
        }
        let absent = columns.packing.fields_of_zeros(&present);
        Self {
            columns,
            bits,
            absent,
        }
    }

    /// The table.
    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    /// The products of a term of `a` and one of `b` that are columns: each column with the two positions. The number
    /// of products that were tried comes with them.
    pub fn products<E>(&self, a: &Terms<E>, b: &Terms<E>) -> (Vec<(u32, u32, u32)>, usize) {
        let packing = &self.columns.packing;
        assert!(a.total_degree() + b.total_degree() <= packing.capacity());
        self.sift(
            &a.monomials.words_in(packing),
            &b.monomials.words_in(packing),
        )
    }

    /// The positions of the monomials without an absent variable, and their hashes.
    fn possible(&self, monomials: &[u64]) -> (Vec<u32>, Vec<u64>) {
        match self.absent.len() {
            1 => self.possible_with(1, monomials),
            2 => self.possible_with(2, monomials),
            words => self.possible_with(words, monomials),
        }
    }

    #[inline(always)]
    fn possible_with(&self, words: usize, monomials: &[u64]) -> (Vec<u32>, Vec<u64>) {
        let (absent, mut positions, mut hashes) = (&self.absent[..words], Vec::new(), Vec::new());
        for (key, k) in monomials.chunks_exact(words).zip(0..) {
            if (0..words).fold(0, |any, w| any | key[w] & absent[w]) == 0 {
                positions.push(k);
                hashes.push(hash(key));
            }
        }
        (positions, hashes)
    }

    fn sift(&self, a: &[u64], b: &[u64]) -> (Vec<(u32, u32, u32)>, usize) {
        let (words, shift) = (self.columns.packing.words, 58 - self.bits.len().ilog2());
        let (firsts, owns) = self.possible(a);
        let (seconds, hashes) = self.possible(if firsts.is_empty() { &[] } else { b });
        let mut found = Vec::new();
        for (&k, own) in firsts.iter().zip(owns) {
            let first = &a[k as usize * words..][..words];
            for (seconds, chunk) in seconds.chunks(64).zip(hashes.chunks(64)) {
                // Without a branch, which could not be predicted, and without a store that later loads might wait for.
                let mut passed = chunk.iter().rev().fold(0, |passed, &other| {
                    let bit = (own.wrapping_add(other) >> shift) as usize;
                    passed << 1 | self.bits[bit / 64] >> (bit % 64) & 1
                });
                while passed != 0 {
                    let j = seconds[passed.trailing_zeros() as usize];
                    let second = &b[j as usize * words..][..words];
                    if let Some(column) = self.columns.search(words, |w| first[w] + second[w]) {
                        found.push((column, k, j));
                    }
                    passed &= passed - 1;
                }
            }
        }
        (found, firsts.len() * seconds.len())
    }
}
