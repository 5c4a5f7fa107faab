//! Integers in an odd or even base below 2^31, with digits of either sign.

use sagbi_control::unstable::keep_watch;

use super::limbs::{self, Divisor};
use super::{Int, Long};

impl Int {
    /// The digits from the lowest up, each of at most half the base in size. Zero has none.
    pub(crate) fn to_digits(&self, base: u32) -> Vec<i32> {
        let (word, base, mut digits) = (&mut 0, u64::from(base), Vec::new());
        let view = self.view(word);
        let (mut rest, mut carry) = (Long::of(view, 0), 0);
        let square = Divisor::new(base * base);
        while !rest.limbs.is_empty() || carry != 0 {
            keep_watch(rest.limbs.len());
            let pair = square.divide(&mut rest.limbs);
            rest.trim();
            for digit in [pair % base, pair / base] {
                let digit = digit + carry;
                carry = u64::from(digit > base / 2);
                let digit = (digit as i64 - (carry * base) as i64) as i32;
                digits.push(if view.negative { -digit } else { digit });
            }
        }
        while digits.pop_if(|digit| *digit == 0).is_some() {}
        digits
    }

    /// The number with these digits, from the lowest up. Each is below the base in size.
    pub(crate) fn from_digits(digits: &[i32], base: u32) -> Self {
        let top = digits.iter().rposition(|&digit| digit != 0);
        let (digits, base) = (&digits[..top.map_or(0, |top| top + 1)], i64::from(base));
        let pair = |pair: &[i32]| (pair.iter()).rfold(0, |sum, &d| sum * base + i64::from(d));
        if digits.len() <= 2 {
            return pair(digits).into();
        }
        // The top digit outweighs all below it, so no partial sum changes its sign.
        let mut n = Long {
            negative: digits[digits.len() - 1] < 0,
            limbs: Default::default(),
        };
        n.limbs
            .reserve(digits.len() * (base.ilog2() as usize + 1) / 64 + 1);
        for value in digits.chunks(2).rev().map(pair) {
            keep_watch(n.limbs.len());
            let adds = (value < 0) == n.negative;
            let carry = if adds { value.unsigned_abs() } else { 0 };
            let carry = limbs::multiply(&mut n.limbs, (base * base) as u64, carry);
            if carry != 0 {
                n.limbs.push(carry);
            }
            if !adds {
                limbs::subtract_word(&mut n.limbs, value.unsigned_abs());
            }
        }
        n.trim();
        Self::of(n)
    }
}
