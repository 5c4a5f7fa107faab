//! Greatest common divisors by Lehmer's method.

use num_integer::Integer;

use super::Int;

impl Int {
    /// The non-negative greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        match (self.to_i64(), other.to_i64()) {
            (Some(a), Some(b)) => word_gcd(a.unsigned_abs(), b.unsigned_abs()).into(),
            (Some(0), None) => other.abs(),
            (Some(a), None) => word_gcd(a.unsigned_abs(), other.residue(a.unsigned_abs())).into(),
            (None, Some(_)) => other.gcd(self),
            (None, None) => euclid([self.abs(), other.abs()], None),
        }
    }

    /// `(g, s, t)` with `g = s * self + t * other` the non-negative greatest common divisor.
    pub fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        if let (Some(a), Some(b)) = (self.to_i64(), other.to_i64()) {
            if a != i64::MIN && b != i64::MIN {
                let found = a.extended_gcd(&b);
                return (found.gcd.into(), found.x.into(), found.y.into());
            }
            let found = i128::from(a).extended_gcd(&i128::from(b));
            return (found.gcd.into(), found.x.into(), found.y.into());
        }
        let mut cofactors = [if self.is_negative() { -1 } else { 1 }, 0].map(Self::from);
        let g = euclid([self.abs(), other.abs()], Some(&mut cofactors));
        let [s, _] = cofactors;
        let t = if other.is_zero() {
            Self::ZERO
        } else {
            (&g - &(&s * self)).div_floor(other)
        };
        (g, s, t)
    }
}

/// One division first, since the binary method is slow on numbers of unequal length.
fn word_gcd(a: u64, b: u64) -> u64 {
    match (a.max(b), a.min(b)) {
        (large, 0) => large,
        (large, small) => small.gcd(&(large % small)),
    }
}

/// The gcd of a non-negative pair. Each step is applied to `cofactors` too.
fn euclid(mut pair: [Int; 2], mut cofactors: Option<&mut [Int; 2]>) -> Int {
    while !pair[1].is_zero() {
        if cofactors.is_none() && pair[1].to_i64().is_some() {
            return pair[0].gcd(&pair[1]);
        }
        if let Some(steps) = leading_steps(&pair) {
            let apply = |[a, b]: &[Int; 2]| {
                steps.map(|[s, t]| {
                    let mut sum = a * &s.into();
                    sum.add_product(b, &t.into());
                    sum
                })
            };
            pair = apply(&pair);
            if let Some(cofactors) = &mut cofactors {
                **cofactors = apply(cofactors);
            }
        } else {
            let quotient;
            (quotient, pair[0]) = pair[0].div_mod_floor(&pair[1]);
            pair.swap(0, 1);
            if let Some([first, second]) = &mut cofactors {
                first.add_product(&-quotient, second);
                std::mem::swap(first, second);
            }
        }
    }
    std::mem::take(&mut pair[0])
}

/// The product of the steps of Euclid's algorithm that the leading 126 bits determine, if any.
fn leading_steps([a, b]: &[Int; 2]) -> Option<[[i64; 2]; 2]> {
    if a < b {
        return None;
    }
    let shift = a.bits().saturating_sub(126);
    let (mut u, mut v) = (leading(a, shift), leading(b, shift));
    // Magnitudes of the cofactors; their signs alternate with the number of steps.
    let (mut upper, mut lower, mut steps) = ([1u128, 0], [0u128, 1], 0);
    while v >> 63 != 0 {
        // Most quotients are 1 or 2, and a division of two words is slow.
        let (q, r) = match u - v {
            r if r < v => (1, r),
            r if r - v < v => (2, r - v),
            _ => (u / v, u - u / v * v),
        };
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

/// `|n| >> shift`, which fits 128 bits.
fn leading(n: &Int, shift: u64) -> u128 {
    let word = &mut 0;
    let mut digits = n.view(word).limbs.iter().skip((shift / 64) as usize);
    let [low, middle, high] = [(); 3].map(|()| u128::from(*digits.next().unwrap_or(&0)));
    (high << 64 | middle) << (64 - shift % 64) | low >> (shift % 64)
}
