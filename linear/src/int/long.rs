//! Integers of several words, with arithmetic in place.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use sagbi_control::unstable::keep_watch;
use smallvec::SmallVec;

use super::limbs::{self, Divisor};

/// From so many words in both factors, num-bigint's methods beat the schoolbook's.
const KARATSUBA: usize = 56;
/// The products of words that an operation on long numbers takes the time of, before it does any.
const OVERHEAD: usize = 16;
/// A factor of more words is taken in halves, since a product of num-bigint cannot be stopped.
const UNBROKEN: usize = 1 << 15;
/// From so many words, num-bigint's conversion to decimal is the faster.
const LONG_DECIMAL: usize = 400;

/// A sign and a magnitude without leading zeros. Up to four words need no allocation of their own.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Long {
    pub(super) negative: bool,
    pub(super) limbs: SmallVec<[u64; 4]>,
}

/// An integer as its sign and its magnitude, without leading zeros.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) negative: bool,
    pub(super) limbs: &'a [u64],
}

impl Clone for Long {
    fn clone(&self) -> Self {
        Self::of(self.view(), 0)
    }
}

impl Long {
    /// A copy with room for so many words.
    pub(super) fn of(n: View, room: usize) -> Self {
        let mut limbs = SmallVec::with_capacity(room.max(n.limbs.len()));
        limbs.extend_from_slice(n.limbs);
        Self {
            negative: n.negative,
            limbs,
        }
    }

    #[inline]
    pub(super) fn view(&self) -> View<'_> {
        View {
            negative: self.negative,
            limbs: &self.limbs,
        }
    }

    #[inline]
    pub(super) fn to_i64(&self) -> Option<i64> {
        match self.limbs[..] {
            [] => Some(0),
            [word] if self.negative => 0i64.checked_sub_unsigned(word),
            [word] => word.try_into().ok(),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn trim(&mut self) {
        let length = self
            .limbs
            .iter()
            .rposition(|&limb| limb != 0)
            .map_or(0, |top| top + 1);
        self.limbs.truncate(length);
    }

    /// `self += a * b`. If it is abandoned, `self` is as it was.
    pub(super) fn add_product(&mut self, a: View, b: View) {
        let negative = a.negative != b.negative;
        let (long, short) = if a.limbs.len() < b.limbs.len() {
            (b.limbs, a.limbs)
        } else {
            (a.limbs, b.limbs)
        };
        keep_watch(OVERHEAD + long.len() * short.len());
        if short.len() >= KARATSUBA && long.len() > UNBROKEN {
            let (low, high) = long.split_at(long.len() / 2);
            let low = &low[..low
                .iter()
                .rposition(|&limb| limb != 0)
                .map_or(0, |top| top + 1)];
            let [low, high, other] = [low, high, short].map(|limbs| View {
                negative: false,
                limbs,
            });
            let mut product = Self::default();
            product.add_product(high, other);
            product
                .limbs
                .insert_many(0, std::iter::repeat_n(0, long.len() / 2));
            product.add_product(low, other);
            product.negative = negative;
            return self.add_product(product.view(), View::ONE);
        } else if short.len() >= KARATSUBA {
            let product = Self::from(&(a.to_big() * b.to_big()));
            return self.add_product(product.view(), View::ONE);
        } else if self.limbs.is_empty() {
            self.negative = negative;
        }
        while self.limbs.len() < long.len() + short.len() {
            self.limbs.push(0);
        }
        // The result lies within twice the range of these words, so it leaves them at most once.
        let (sum, mut left) = (&mut self.limbs[..], false);
        if negative == self.negative {
            for (k, &factor) in short.iter().enumerate() {
                let (low, high) = sum[k..].split_at_mut(long.len());
                left |= limbs::add_word(high, limbs::add_multiple(low, long, factor));
            }
            if left {
                self.limbs.push(1);
            }
        } else {
            for (k, &factor) in short.iter().enumerate() {
                let (low, high) = sum[k..].split_at_mut(long.len());
                left |= limbs::subtract_word(high, limbs::subtract_multiple(low, long, factor));
            }
            if left {
                limbs::negate(sum);
                self.negative = negative;
            }
        }
        self.trim();
    }

    /// The quotient rounded towards zero, and the remainder.
    ///
    /// # Panics
    /// If `b` is zero.
    pub(super) fn div_rem(a: View, b: View) -> (Self, Self) {
        keep_watch(OVERHEAD + a.limbs.len());
        let (mut quotient, mut remainder) = (Self::default(), Self::of(a, a.limbs.len() + 1));
        match *b.limbs {
            [] => panic!("division by zero"),
            _ if limbs::compare(a.limbs, b.limbs) == Ordering::Less => {}
            [word] => {
                std::mem::swap(&mut quotient.limbs, &mut remainder.limbs);
                remainder
                    .limbs
                    .push(Divisor::new(word).divide(&mut quotient.limbs));
            }
            [.., top] => {
                let mut divisor = SmallVec::<[u64; 16]>::from_slice(b.limbs);
                limbs::shift_left(&mut divisor, top.leading_zeros());
                let above = limbs::shift_left(&mut remainder.limbs, top.leading_zeros());
                remainder.limbs.push(above);
                quotient.limbs.resize(a.limbs.len() - divisor.len() + 1, 0);
                limbs::divide(&mut remainder.limbs, &divisor, &mut quotient.limbs);
                remainder.limbs.truncate(divisor.len());
                limbs::shift_right(&mut remainder.limbs, top.leading_zeros());
            }
        }
        quotient.negative = a.negative != b.negative;
        quotient.trim();
        remainder.trim();
        (quotient, remainder)
    }

    /// The decimal digits of the magnitude.
    pub(super) fn digits(&self) -> String {
        const CHUNK: Divisor = Divisor::new(10_000_000_000_000_000_000);
        if self.limbs.len() >= LONG_DECIMAL {
            return self.view().to_big().magnitude().to_string();
        }
        let mut rest = SmallVec::<[u64; 32]>::from_slice(&self.limbs);
        let mut digits = vec![b'0'; 19 * (rest.len() + 1 + rest.len() / 64)];
        for chunk in digits.rchunks_exact_mut(19) {
            let value = CHUNK.divide(&mut rest);
            rest.truncate(rest.len() - usize::from(rest.last() == Some(&0)));
            let (high, low) = chunk.split_at_mut(11);
            write_digits(low, (value % 100_000_000) as u32);
            write_digits(&mut high[3..], (value / 100_000_000 % 100_000_000) as u32);
            write_digits(&mut high[..3], (value / 10_000_000_000_000_000) as u32);
        }
        let zeros = digits.iter().take_while(|&&digit| digit == b'0').count();
        digits.drain(..zeros);
        String::from_utf8(digits).expect("digits")
    }
}

#[inline]
fn write_digits(digits: &mut [u8], mut value: u32) {
    for digit in digits.iter_mut().rev() {
        *digit = b'0' + (value % 10) as u8;
        value /= 10;
    }
}

impl View<'_> {
    pub(super) const ONE: Self = View {
        negative: false,
        limbs: &[1],
    };

    pub(super) fn negated(self) -> Self {
        Self {
            negative: !self.negative,
            ..self
        }
    }

    pub(super) fn to_big(self) -> BigInt {
        let halves = self
            .limbs
            .iter()
            .flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
        let sign = if self.negative {
            Sign::Minus
        } else {
            Sign::Plus
        };
        BigInt::from_biguint(sign, BigUint::new(halves.collect()))
    }
}

impl From<&BigInt> for Long {
    fn from(n: &BigInt) -> Self {
        Self {
            negative: n.sign() == Sign::Minus,
            limbs: n.iter_u64_digits().collect(),
        }
    }
}
