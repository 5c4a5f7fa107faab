//! Finding the few products of terms that lie in a table.

use super::Columns;
use crate::arithmetic::Terms;

/// The bits for each monomial of the table. One in so many other products gets as far as a look-up.
const BITS_PER_COLUMN: usize = 64;

/// A table, with a bit for the hash of each of its monomials. The hash of a product is the sum of those of its
/// factors, so most products are ruled out by one addition and one bit.
#[derive(Debug)]
pub struct Sieve {
    columns: Columns,
    bits: Vec<u64>,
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
        for key in columns.keys.chunks_exact(columns.packing.words) {
            let bit = (hash(key) >> (64 - size.ilog2())) as usize;
            bits[bit / 64] |= 1 << (bit % 64);
        }
        Self { columns, bits }
    }

    /// The table.
    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    /// The products of a term of `a` and one of `b` that are columns: each column with the two positions.
    pub fn products<E>(&self, a: &Terms<E>, b: &Terms<E>) -> Vec<(u32, u32, u32)> {
        let packing = &self.columns.packing;
        assert!(a.total_degree() + b.total_degree() <= packing.capacity());
        self.sift(
            &a.monomials.words_in(packing),
            &b.monomials.words_in(packing),
        )
    }

    fn sift(&self, a: &[u64], b: &[u64]) -> Vec<(u32, u32, u32)> {
        let (words, shift) = (self.columns.packing.words, 58 - self.bits.len().ilog2());
        let hashes = Vec::from_iter(b.chunks_exact(words).map(hash));
        let mut found = Vec::new();
        for (first, k) in a.chunks_exact(words).zip(0..) {
            let own = hash(first);
            for (start, chunk) in (0..).step_by(64).zip(hashes.chunks(64)) {
                // Without a branch, which could not be predicted, and without a store that later loads might wait for.
                let mut passed = chunk.iter().rev().fold(0, |passed, &other| {
                    let bit = (own.wrapping_add(other) >> shift) as usize;
                    passed << 1 | self.bits[bit / 64] >> (bit % 64) & 1
                });
                while passed != 0 {
                    let j = start + passed.trailing_zeros();
                    let second = &b[j as usize * words..][..words];
                    let column = self.columns.search(words, |w| first[w] + second[w]);
                    found.extend(column.map(|column| (column, k, j)));
                    passed &= passed - 1;
                }
            }
        }
        found
    }
}
