//! Sums of many products of integers, without carries or signs on the way.
//!
//! A number is split into digits of 56 bits that each have its sign. A digit of a sum has 128 bits, and so
//! takes thousands of products before it must be carried.

use smallvec::SmallVec;

use super::{Int, Long};

const BITS: u32 = 56;
const MASK: u64 = (1 << BITS) - 1;
/// The most products of two digits, each below 2^112, that a digit of a sum may hold.
const CAPACITY: usize = 1 << 14;
/// The longest factor, in digits. Beyond it the schoolbook's product is too slow.
const LONGEST: usize = 400;

/// Integers by their digits, the lowest first.
#[derive(Clone, Debug)]
pub struct Digits {
    /// The digits of each integer.
    width: usize,
    digits: SmallVec<[i64; 8]>,
}

impl Digits {
    /// `None` if one of the integers is too long.
    pub fn new<'a>(integers: impl Iterator<Item = &'a Int> + Clone) -> Option<Self> {
        let (count, bits) = integers
            .clone()
            .fold((0, 1), |(count, bits), n| (count + 1, n.bits().max(bits)));
        let width = Some(bits.div_ceil(BITS.into()) as usize).filter(|&width| width <= LONGEST)?;
        let mut digits = SmallVec::from_elem(0, count * width);
        digits
            .chunks_exact_mut(width)
            .zip(integers)
            .for_each(|(digits, n)| split(n, digits));
        Some(Self { width, digits })
    }

    /// Their negatives.
    #[must_use]
    pub fn negated(&self) -> Self {
        Self {
            width: self.width,
            digits: self.digits.iter().map(|digit| -digit).collect(),
        }
    }
}

fn split(n: &Int, digits: &mut [i64]) {
    let word = &mut 0;
    let n = n.view(word);
    let limb = |k: usize| u128::from(n.limbs.get(k).copied().unwrap_or(0));
    for (k, digit) in digits.iter_mut().enumerate() {
        let (word, shift) = (k * BITS as usize / 64, k * BITS as usize % 64);
        let magnitude = (((limb(word + 1) << 64 | limb(word)) >> shift) as u64 & MASK) as i64;
        *digit = if n.negative { -magnitude } else { magnitude };
    }
}

/// Numbered sums, which are zero at first.
#[derive(Clone, Debug, Default)]
pub struct DigitSums {
    count: usize,
    /// The digits of each sum.
    width: usize,
    digits: Vec<i128>,
    /// A bound on the products that one digit holds.
    load: usize,
}

impl DigitSums {
    /// Makes all sums zero, and leaves none.
    pub fn clear(&mut self) {
        (self.count, self.width, self.load) = (0, 0, 0);
        self.digits.clear();
    }

    /// Makes room for so many sums.
    pub fn reserve(&mut self, count: usize) {
        self.count = self.count.max(count);
        self.digits.resize(self.count * self.width, 0);
    }

    /// Adds the one integer of `factor` times each of `row`, from the one at `from` on, to the sums
    /// `stride * place + offset`. No place occurs more than twice.
    pub fn add(
        &mut self,
        factor: &Digits,
        (row, from): (&Digits, usize),
        places: &[u32],
        (stride, offset): (usize, usize),
    ) {
        let (factor, load) = (&factor.digits[..], 2 * factor.width.min(row.width));
        if factor == [0] || places.is_empty() {
            return;
        } else if self.load + load > CAPACITY {
            self.carry();
        }
        self.load += load;
        self.widen(factor.len() + row.width - 1);
        let (sums, step) = (&mut self.digits[offset * self.width..], stride * self.width);
        let entries = &row.digits[from * row.width..];
        macro_rules! by_widths {
            ($($m:literal $n:literal,)*) => {
                match (factor.len(), row.width) {
                    $(($m, $n) => add_short::<$m, $n>((sums, step), factor, entries, places),)*
                    (_, width) => for (entry, &place) in entries.chunks_exact(width).zip(places) {
                        let length = if width > 4 { entry.iter().rposition(|&d| d != 0).unwrap_or(0) + 1 } else { width };
                        add_long(&mut sums[place as usize * step..], factor, &entry[..length]);
                    }
                }
            };
        }
        by_widths!(1 1, 1 2, 1 3, 2 1, 2 2, 2 3, 3 1, 3 2, 3 3, 4 1, 4 2, 4 3,);
    }

    #[inline]
    fn widen(&mut self, width: usize) {
        if width > self.width {
            self.move_to(width + width / 4);
        }
    }

    #[cold]
    fn move_to(&mut self, width: usize) {
        let mut digits = vec![0; self.count * width];
        for (new, old) in digits
            .chunks_exact_mut(width)
            .zip(self.digits.chunks(self.width.max(1)))
        {
            new[..old.len()].copy_from_slice(old);
        }
        (self.width, self.digits) = (width, digits);
    }

    /// Brings every digit below 2^56, by taking each sum out and putting it back.
    #[cold]
    fn carry(&mut self) {
        let sums: Vec<Int> = (0..self.count).map(|place| self.take(place)).collect();
        self.widen(
            sums.iter()
                .map(Int::bits)
                .max()
                .unwrap_or(0)
                .div_ceil(BITS.into()) as usize,
        );
        let mut digits = vec![0; self.width];
        for (wide, sum) in self.digits.chunks_exact_mut(self.width).zip(&sums) {
            split(sum, &mut digits);
            wide.iter_mut()
                .zip(&digits)
                .for_each(|(wide, &digit)| *wide = digit.into());
        }
        self.load = 1;
    }

    /// The sum with this number, which is left zero.
    pub fn take(&mut self, place: usize) -> Int {
        let digits = &mut self.digits[place * self.width..][..self.width];
        let length = digits
            .iter()
            .rposition(|&digit| digit != 0)
            .map_or(0, |top| top + 1);
        if length <= 1 {
            return digits
                .first_mut()
                .map_or(Int::ZERO, |digit| std::mem::take(digit).into());
        }
        // The two's complement, with three more digits for what is carried and for the sign.
        let (mut sum, mut carry, mut rest, mut bits) = (Long::default(), 0, 0u128, 0);
        sum.limbs.reserve((length + 3) * BITS as usize / 64);
        for digit in digits[..length]
            .iter_mut()
            .map(std::mem::take)
            .chain([0; 3])
        {
            carry += digit;
            (rest, bits) = (rest | u128::from(carry as u64 & MASK) << bits, bits + BITS);
            carry >>= BITS;
            if bits >= 64 {
                sum.limbs.push(rest as u64);
                (rest, bits) = (rest >> 64, bits - 64);
            }
        }
        sum.negative = carry < 0;
        if sum.negative {
            super::limbs::negate(&mut sum.limbs);
        }
        sum.trim();
        Int::of(sum)
    }
}

fn add_short<const M: usize, const N: usize>(
    (sums, step): (&mut [i128], usize),
    factor: &[i64],
    entries: &[i64],
    places: &[u32],
) {
    let factor = &factor[..M];
    for (entry, &place) in entries.chunks_exact(N).zip(places) {
        let sum = &mut sums[place as usize * step..][..M + N - 1];
        for j in 0..M {
            (0..N).for_each(|k| sum[j + k] += i128::from(factor[j]) * i128::from(entry[k]));
        }
    }
}

#[inline(always)]
fn add_long(mut sum: &mut [i128], a: &[i64], b: &[i64]) {
    let (long, mut short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    while let Some((first, rest)) = short.split_first_chunk::<4>() {
        add_product(sum, long, *first);
        (sum, short) = (&mut sum[4..], rest);
    }
    match *short {
        [a] => add_product(sum, long, [a]),
        [a, b] => add_product(sum, long, [a, b]),
        [a, b, c] => add_product(sum, long, [a, b, c]),
        _ => {}
    }
}

/// Adds the product of two polynomials to `sum`. Each digit of the sum is read and written once.
#[inline(always)]
fn add_product<const N: usize>(sum: &mut [i128], long: &[i64], short: [i64; N]) {
    let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
    let sum = &mut sum[..long.len() + N - 1];
    for (sum, window) in sum[N - 1..].iter_mut().zip(long.windows(N)) {
        *sum += (0..N)
            .map(|j| product(short[j], window[N - 1 - j]))
            .sum::<i128>();
    }
    let top = &long[long.len() - N..];
    for k in 0..N - 1 {
        sum[k] += (0..=k)
            .map(|j| product(short[j], long[k - j]))
            .sum::<i128>();
        sum[long.len() + k] += (k + 1..N)
            .map(|j| product(short[j], top[N + k - j]))
            .sum::<i128>();
    }
}
