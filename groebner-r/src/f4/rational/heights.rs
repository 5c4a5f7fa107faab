//! A bound on the remainders of a matrix of integers, found without computing them.
//!
//! A reducer with lead `d` adds `-v * a / d` to each column where it has an entry `a`, for `v` the value in its
//! leading column. So sizes and denominators can be followed from column to column. The denominators are kept as
//! exponents over a coprime base of the leads, where a least common multiple is a maximum.

use sagbi_control::unstable::steps::product_steps;
use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Stop};
use sagbi_linear::Int;

use crate::f4::matrix::Matrix;

/// A sum of powers of 2, rounded up: `units * 2^(top - 24)`.
#[derive(Clone, Copy, Default)]
struct Size {
    top: i64,
    units: u64,
}

impl Size {
    fn add(&mut self, exponent: i64) {
        if self.units == 0 || exponent > self.top {
            self.units = self.units.div_ceil(1 << (exponent - self.top).clamp(0, 63));
            self.top = exponent;
        }
        self.units += 1 << (24 - (self.top - exponent).min(24));
    }

    /// The sum is at most 2 to this power.
    fn exponent(self) -> i64 {
        self.top - 24 + i64::from(self.units.next_power_of_two().ilog2())
    }
}

/// The least `e` with `|n| <= 2^e`.
fn log(n: &Int) -> i64 {
    match n.to_i64() {
        Some(n) => n.unsigned_abs().next_power_of_two().ilog2().into(),
        None => n.bits() as i64,
    }
}

/// Pairwise coprime numbers above 1, of whose powers each of `numbers` is a product up to sign. None is zero.
fn coprime_base(numbers: Vec<Int>, control: &Control) -> Result<Vec<Int>, Stop> {
    let (mut base, mut open) = (Vec::<Int>::new(), numbers);
    while let Some(mut n) = open.pop() {
        control.charge(base.len() * 4 * product_steps(n.bits(), 64))?;
        let mut k = 0;
        while k < base.len() && n.bits() > 1 {
            let common = n.gcd(&base[k]);
            if common.is_one() {
                k += 1;
                continue;
            }
            n = n.div_floor(&common);
            if common != base[k] {
                open.extend([base.swap_remove(k).div_floor(&common), common]);
            }
        }
        if n.bits() > 1 {
            base.push(n.abs());
        }
    }
    Ok(base)
}

fn valuation(n: &Int, factor: &Int) -> i64 {
    let quotient = |n: &Int| {
        Some(n.div_mod_floor(factor))
            .filter(|q| q.1.is_zero())
            .map(|q| q.0)
    };
    std::iter::successors(quotient(n), quotient).count() as i64
}

/// An exponent `e` such that each entry of each remainder is a fraction whose numerator is at most `2^e`, and whose
/// denominator divides a product of leads of reducers. No line leaves out a coefficient.
pub(super) fn height(matrix: &Matrix, lists: &[Vec<Int>], control: &Control) -> Result<u64, Stop> {
    let (mut sizes, mut logs) = (
        vec![Size::default(); matrix.width],
        vec![Vec::new(); lists.len()],
    );
    let (mut entries, mut sources) = (0, Vec::new());
    for line in matrix.reducers.iter().chain(&matrix.rows) {
        entries += line.columns.len();
        if logs[line.source].is_empty() {
            logs[line.source] = lists[line.source].iter().map(log).collect();
        }
    }
    control.charge(entries / 2)?;
    let mut largest = vec![0; matrix.width];
    for row in &matrix.rows {
        for (&column, &log) in row.columns.iter().zip(&logs[row.source]) {
            largest[column as usize] = log.max(largest[column as usize]);
        }
    }
    (sizes.iter_mut().zip(largest)).for_each(|(size, log)| size.add(log));
    for line in &matrix.reducers {
        let factor =
            sizes[line.columns[0] as usize].exponent() - (lists[line.source][0].bits() as i64 - 1);
        for (&column, log) in line.columns.iter().zip(&logs[line.source]).skip(1) {
            sizes[column as usize].add(factor + log);
        }
        sources.push(line.source);
    }
    sources.arrange();
    sources.dedup();

    // In sixteenths of a bit.
    let mut heights = Vec::from_iter(sizes.iter().map(|size| 16 * i128::from(size.exponent())));
    let leads = sources.iter().rev().map(|&source| lists[source][0].clone());
    for factors in coprime_base(leads.collect(), control)?.chunks(4) {
        control.charge(entries / 4 + 50 * sources.len())?;
        let mut own = vec![[0; 4]; lists.len()];
        for &source in &sources {
            own[source] = std::array::from_fn(|k| {
                factors
                    .get(k)
                    .map_or(0, |b| valuation(&lists[source][0], b))
            });
        }
        let mut exponents = vec![[0i64; 4]; matrix.width];
        for line in &matrix.reducers {
            let before = exponents[line.columns[0] as usize];
            let after: [i64; 4] = std::array::from_fn(|k| before[k] + own[line.source][k]);
            for &column in &line.columns[1..] {
                let known = &mut exponents[column as usize];
                *known = std::array::from_fn(|k| known[k].max(after[k]));
            }
        }
        for (k, factor) in factors.iter().enumerate() {
            let length = match factor.bits() {
                ..64 => log(&std::iter::repeat_n(factor.clone(), 16).product()),
                _ => 16 * log(factor),
            };
            for (height, exponents) in heights.iter_mut().zip(&exponents) {
                *height += i128::from(exponents[k]) * i128::from(length);
            }
        }
    }
    let height = heights.into_iter().fold(0, i128::max);
    u64::try_from(height / 16 + 1).map_err(|_| Stop::DegreeLimit)
}
