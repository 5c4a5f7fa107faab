//! Natural numbers as slices of words, the lowest first.

use std::cmp::Ordering;

/// Compares numbers without leading zeros.
pub(super) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    (a.len().cmp(&b.len())).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Adds a word to `sum`, and returns whether that carried out of it.
#[inline]
pub(super) fn add_word(sum: &mut [u64], mut word: u64) -> bool {
    for limb in sum {
        let carry;
        (*limb, carry) = limb.overflowing_add(word);
        if !carry {
            return false;
        }
        word = 1;
    }
    word != 0
}

/// Takes a word from `difference`, and returns whether that borrowed.
#[inline]
pub(super) fn subtract_word(difference: &mut [u64], mut word: u64) -> bool {
    for limb in difference {
        let borrow;
        (*limb, borrow) = limb.overflowing_sub(word);
        if !borrow {
            return false;
        }
        word = 1;
    }
    word != 0
}

/// `sum += factor * a` on the length of `a`. Returns the word that is carried.
#[inline]
pub(super) fn add_multiple(sum: &mut [u64], a: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (limb, &a) in sum.iter_mut().zip(a) {
        // At most (B - 1)^2 + 2 (B - 1) = B^2 - 1.
        let total = u128::from(a) * u128::from(factor) + u128::from(*limb) + u128::from(carry);
        (*limb, carry) = (total as u64, (total >> 64) as u64);
    }
    carry
}

/// `a = factor * a + carry`. Returns the word that is carried.
#[inline]
pub(super) fn multiply(a: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    for limb in a {
        (*limb, carry) = limb.carrying_mul(factor, carry);
    }
    carry
}

/// `difference -= factor * a` on the length of `a`. Returns the word that is borrowed.
#[inline]
pub(super) fn subtract_multiple(difference: &mut [u64], a: &[u64], factor: u64) -> u64 {
    let mut borrow = 0;
    for (limb, &a) in difference.iter_mut().zip(a) {
        // The complement of `d - x` is the complement of `d`, plus `x`.
        let total = u128::from(a) * u128::from(factor) + u128::from(!*limb) + u128::from(borrow);
        (*limb, borrow) = (!(total as u64), (total >> 64) as u64);
    }
    borrow
}

/// The two's complement.
pub(super) fn negate(a: &mut [u64]) {
    a.iter_mut().for_each(|limb| *limb = !*limb);
    add_word(a, 1);
}

/// Shifts by fewer bits than a word has. Returns the bits that fall off the top.
pub(super) fn shift_left(a: &mut [u64], bits: u32) -> u64 {
    let mut carry = 0;
    for limb in a {
        let wide = u128::from(*limb) << bits;
        (*limb, carry) = (wide as u64 | carry, (wide >> 64) as u64);
    }
    carry
}

/// Shifts by fewer bits than a word has.
pub(super) fn shift_right(a: &mut [u64], bits: u32) {
    let mut above = 0;
    for limb in a.iter_mut().rev() {
        let wide = u128::from(above) << 64 | u128::from(*limb);
        (above, *limb) = (*limb, (wide >> bits) as u64);
    }
}

/// A word to divide by, with its reciprocal (Möller and Granlund).
#[derive(Clone, Copy)]
pub(super) struct Divisor {
    /// The word, shifted until its top bit is set.
    normal: u64,
    shift: u32,
    reciprocal: u64,
}

impl Divisor {
    /// # Panics
    /// If `word` is zero.
    pub(super) const fn new(word: u64) -> Self {
        assert!(word != 0, "division by zero");
        let (shift, normal) = (word.leading_zeros(), word << word.leading_zeros());
        let reciprocal = (((!normal as u128) << 64 | u64::MAX as u128) / normal as u128) as u64;
        Self {
            normal,
            shift,
            reciprocal,
        }
    }

    /// The quotient and remainder of two words by `normal`, for `high < normal`.
    #[inline]
    fn step(&self, high: u64, low: u64) -> (u64, u64) {
        let wide = u128::from(high) << 64 | u128::from(low);
        let estimate = (u128::from(self.reciprocal) * u128::from(high)).wrapping_add(wide);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = low.wrapping_sub(quotient.wrapping_mul(self.normal));
        // All ones if the estimate was too high. That is as likely as not, so it is no branch.
        let mask = u64::from(remainder > estimate as u64).wrapping_neg();
        quotient = quotient.wrapping_add(mask);
        remainder = remainder.wrapping_add(mask & self.normal);
        if remainder >= self.normal {
            return (quotient + 1, remainder - self.normal);
        }
        (quotient, remainder)
    }

    /// The next word of the quotient, and the next remainder. Remainders are kept shifted.
    #[inline]
    fn shifted_step(&self, remainder: u64, limb: u64) -> (u64, u64) {
        let wide = u128::from(limb) << self.shift;
        self.step(remainder | (wide >> 64) as u64, wide as u64)
    }

    /// Makes `a` the quotient, and returns the remainder.
    pub(super) fn divide(&self, a: &mut [u64]) -> u64 {
        let mut remainder = 0;
        for limb in a.iter_mut().rev() {
            (*limb, remainder) = self.shifted_step(remainder, *limb);
        }
        remainder >> self.shift
    }

    pub(super) fn remainder(&self, a: &[u64]) -> u64 {
        a.iter()
            .rev()
            .fold(0, |remainder, &limb| self.shifted_step(remainder, limb).1)
            >> self.shift
    }
}

/// Knuth's Algorithm D. `b` has at least two words and its top bit set, and `a` has as many words as `b`
/// and `quotient` together, of which the top ones are below `b`. It is left as the remainder.
pub(super) fn divide(a: &mut [u64], b: &[u64], quotient: &mut [u64]) {
    let (n, top) = (b.len(), Divisor::new(b[b.len() - 1]));
    for (k, digit) in quotient.iter_mut().enumerate().rev() {
        sagbi_control::unstable::keep_watch(n);
        let window = &mut a[k..=k + n];
        // This is at most two too high.
        *digit = match window[n] < top.normal {
            true => top.step(window[n], window[n - 1]).0,
            false => u64::MAX,
        };
        let borrow = subtract_multiple(window, b, *digit);
        let mut is_negative = subtract_word(&mut window[n..], borrow);
        while is_negative {
            *digit -= 1;
            let carry = add_multiple(window, b, 1);
            is_negative = !add_word(&mut window[n..], carry);
        }
    }
}
