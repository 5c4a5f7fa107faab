//! Greatest common divisors by Lehmer's method, which num-bigint's binary gcd trails by far.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::Int;

impl Int {
    /// The non-negative greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        match (self.to_i64(), other.to_i64()) {
            (Some(a), Some(b)) => a.unsigned_abs().gcd(&b.unsigned_abs()).into(),
            (Some(0), None) => other.abs(),
            (Some(a), None) => Self::from(other.residue(a.unsigned_abs())).gcd(self),
            (None, Some(_)) => other.gcd(self),
            (None, None) => euclid([self.abs().into(), other.abs().into()], None).into(),
        }
    }

    /// `(g, s, t)` with `g = s * self + t * other` the non-negative greatest common divisor.
    pub fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        if let (Some(a), Some(b)) = (self.to_i64(), other.to_i64()) {
            let found = i128::from(a).extended_gcd(&i128::from(b));
            return (found.gcd.into(), found.x.into(), found.y.into());
        }
        let mut cofactors = [if self.is_negative() { -1 } else { 1 }, 0].map(BigInt::from);
        let pair = [self.abs().into(), other.abs().into()];
        let g = Self::from(euclid(pair, Some(&mut cofactors)));
        let [s, _] = cofactors.map(Self::from);
        let t = if other.is_zero() {
            Self::ZERO
        } else {
            (&g - &(&s * self)).div_exact(other)
        };
        (g, s, t)
    }
}

/// The gcd of a non-negative pair. Each step is applied to `cofactors` too.
fn euclid(mut pair: [BigInt; 2], mut cofactors: Option<&mut [BigInt; 2]>) -> BigInt {
    while !pair[1].is_zero() {
        if let (None, Some(a), Some(b)) = (&cofactors, pair[0].to_u64(), pair[1].to_u64()) {
            return a.gcd(&b).into();
        }
        if let Some(steps) = leading_steps(&pair) {
            let apply = |[a, b]: &[BigInt; 2]| steps.map(|[s, t]| a * s + b * t);
            pair = apply(&pair);
            if let Some(cofactors) = &mut cofactors {
                **cofactors = apply(cofactors);
            }
        } else {
            let (quotient, remainder) = pair[0].div_rem(&pair[1]);
            pair[0] = remainder;
            pair.swap(0, 1);
            if let Some(cofactors) = &mut cofactors {
                cofactors[0] -= quotient * &cofactors[1];
                cofactors.swap(0, 1);
            }
        }
    }
    std::mem::take(&mut pair[0])
}

/// The product of the steps of Euclid's algorithm that the leading 126 bits determine, if any.
fn leading_steps([a, b]: &[BigInt; 2]) -> Option<[[i64; 2]; 2]> {
    if a < b {
        return None;
    }
    let shift = a.bits().saturating_sub(126);
    let (mut u, mut v) = (leading(a, shift), leading(b, shift));
    // Magnitudes of the cofactors; their signs alternate with the number of steps.
    let (mut upper, mut lower, mut steps) = ([1u128, 0], [0u128, 1], 0);
    while v >> 63 != 0 {
        let (q, r) = (u / v, u % v);
        let next = [upper[0] + q * lower[0], upper[1] + q * lower[1]];
        // Jebelean's condition: the dropped bits cannot change this quotient.
        if next[1] >> 63 != 0 || r < next[1] || v - r < next[1] + lower[1] {
            break;
        }
        (u, v, upper, lower, steps) = (v, r, lower, next, steps + 1);
    }
    let sign = if steps % 2 == 0 { 1 } else { -1 };
    let signed = |[s, t]: [u128; 2], sign: i64| [sign * s as i64, -sign * t as i64];
    (steps > 0).then(|| [signed(upper, sign), signed(lower, -sign)])
}

/// `n >> shift`, which fits 128 bits.
fn leading(n: &BigInt, shift: u64) -> u128 {
    let mut digits = n.iter_u64_digits().skip((shift / 64) as usize);
    let [low, middle, high] = [(); 3].map(|()| u128::from(digits.next().unwrap_or(0)));
    (high << 64 | middle) << (64 - shift % 64) | low >> (shift % 64)
}
