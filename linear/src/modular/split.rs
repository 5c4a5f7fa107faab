//! Integers that are to be taken modulo many primes.

use super::Prime;
use crate::Int;

/// A list of integers in two's complement, by their digits of 32 bits: all the lowest, then all the next, and last
/// all the signs. Their residues are a combination of these rows, which vector instructions find.
#[derive(Clone, Debug)]
pub struct SplitIntegers {
    count: usize,
    digits: Vec<u64>,
}

impl SplitIntegers {
    /// Each integer takes as much room as the longest.
    pub fn new(integers: &[Int]) -> Self {
        let (count, bits) = (integers.len(), integers.iter().map(Int::bits).max());
        let length = bits.unwrap_or(0).div_ceil(32) as usize;
        let mut digits = vec![0; count * (length + 1)];
        for (k, n) in integers.iter().enumerate() {
            let (big, mut carry) = (n.to_big(), 1);
            let mut magnitude = big.iter_u32_digits();
            for plane in 0..length {
                let mut digit = magnitude.next().unwrap_or(0);
                if n.is_negative() {
                    let overflows;
                    (digit, overflows) = (!digit).overflowing_add(carry);
                    carry = overflows.into();
                }
                digits[plane * count + k] = digit.into();
            }
            digits[length * count + k] = n.is_negative().into();
        }
        Self { count, digits }
    }

    /// The number of digits.
    pub fn size(&self) -> usize {
        self.digits.len()
    }

    /// The residue of each integer.
    pub fn residues(&self, prime: &Prime) -> Vec<u64> {
        let (mut sums, mut power, base) = (vec![0; self.count], 1, prime.residue(1 << 32));
        let planes = self.digits.chunks_exact(self.count.max(1));
        for (left, plane) in (0..planes.len()).rev().zip(planes) {
            let factor = if left == 0 { prime.neg(power) } else { power };
            prime.add_multiple(&mut sums, factor, plane);
            if left.is_multiple_of(128) {
                prime.settle_row(&mut sums);
            }
            power = prime.mul(power, base);
        }
        sums
    }
}
