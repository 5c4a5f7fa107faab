//! Rational solutions of `y A = v`, a digit at a time (Dixon).
//!
//! If `d` is a common denominator of `y`, then `y A = d v` has a solution in integers. Its digits in the base of a
//! prime come to an end and leave a residual of zero, which proves the solution. If the digits go on, rational
//! reconstruction finds a factor that `d` lacks.

use sagbi_control::unstable::steps::DIGIT_PRODUCTS;
use sagbi_control::unstable::{Metered, parallel};
use sagbi_control::{Control, Stop};

use super::profile::eliminate;
use super::strips::Strips;
use super::{Matrix, picked, scattered};
use crate::Int;
use crate::int::small_fraction;
use crate::modular::Prime;

/// A right-hand side with more digits is multiplied by its denominator beforehand.
const SHORT_TARGET: usize = 64;
/// A denominator is guessed from a random combination of the unknowns, in which small primes may cancel. So the guess
/// is multiplied by these.
const SMALL_FACTORS: [i64; 2] = [
    (1 << 12) * 6561 * 3125 * 2401 * 1331,
    169 * 289 * 361 * 23 * 29 * 31 * 37 * 41 * 43 * 47,
];

/// The bits of a prime for which no sum of a step overflows, with so many unknowns and such entries.
pub(super) fn prime_bits(unknowns: usize, entry_bits: u64) -> u32 {
    let terms = |bits: u32| (unknowns as u64 * (entry_bits / u64::from(bits - 1) + 1)).max(1);
    let fits = |&bits: &u32| (terms(bits) + SHORT_TARGET as u64).ilog2() + 1 + 2 * (bits - 1) < 63;
    (8..=28).rev().find(fits).expect("it fits the memory")
}

/// The matrix `A`, whose rows are independent, prepared for solving.
pub(super) struct System {
    p: i64,
    unknowns: usize,
    width: usize,
    /// The columns of a square that is invertible modulo the prime.
    square: Vec<usize>,
    /// The negative of the inverse of that square modulo the prime.
    inverse: Strips,
    /// The digits of `A`, from the lowest up.
    planes: Vec<Strips>,
}

/// A vector of fractions.
pub(super) struct Solution {
    base: u32,
    /// The digits of the numerators, from the lowest up.
    digits: Vec<Vec<i32>>,
    /// A positive common denominator, which need not be the least.
    pub(super) denominator: Int,
}

impl Solution {
    pub(super) fn numerator(&self, k: usize) -> Int {
        let digits = Vec::from_iter(self.digits.iter().map(|digits| digits[k]));
        Int::from_digits(&digits, self.base)
    }

    pub(super) fn numerators(&self, count: usize) -> Vec<Int> {
        (0..count).map(|k| self.numerator(k)).collect()
    }
}

/// A guess at a common denominator, and the number of digits that it took to find it.
#[derive(Clone)]
pub(super) struct Guess {
    denominator: Int,
    digits: usize,
}

enum Lifted {
    Whole(Vec<Vec<i32>>),
    Fractional(Guess),
    Unsolvable,
}

impl System {
    /// Prepares a matrix for solving. The prime may have at most [`prime_bits`] bits.
    pub(super) fn new(
        rows: &Matrix,
        square: Vec<usize>,
        prime: Prime,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (unknowns, width, p) = (rows.len(), rows[0].len(), prime.get() as i64);
        let mut planes = Vec::new();
        for (k, row) in rows.iter().enumerate() {
            for (column, entry) in row.iter().enumerate() {
                for (q, digit) in entry.to_digits(p as u32).into_iter().enumerate() {
                    if q == planes.len() {
                        planes.push(Strips::new(unknowns, width));
                    }
                    planes[q].set(k, column, digit);
                }
            }
            control.charge(2 * width * planes.len())?;
        }
        let part = Vec::from_iter(rows.iter().map(|row| picked(row, &square)));
        let mut inverse = Strips::new(unknowns, unknowns);
        let form = eliminate(&part, unknowns, prime, control)?.reduced(control)?;
        for (k, pivot) in form.iter().enumerate() {
            for (column, value) in pivot.row.entries().skip(1) {
                let digit = split(-(value as i64), p, 1.0 / p as f64).0;
                inverse.set(k, column as usize - unknowns, digit);
            }
        }
        Ok(Self {
            p,
            unknowns,
            width,
            square,
            inverse,
            planes,
        })
    }

    /// The solution for each target. `None` if one has none.
    pub(super) fn solve(
        &self,
        targets: &Matrix,
        control: &Control,
    ) -> Result<Option<Vec<Solution>>, Stop> {
        match self.guess(targets, control)? {
            Some(guess) => self.solve_from(targets, &guess, control),
            None => Ok(None),
        }
    }

    /// A number that is very likely a common denominator of the solutions.
    pub(super) fn guess(&self, targets: &Matrix, control: &Control) -> Result<Option<Guess>, Stop> {
        let mut probe = vec![Int::ZERO; self.width];
        for (k, target) in targets.iter().enumerate() {
            crate::vector::add_multiple(&mut probe, &scattered(k, 0).into(), target);
        }
        let start = Guess {
            denominator: Int::ONE,
            digits: 6,
        };
        let mut guess = match self.lift(&probe, &start, control)? {
            Lifted::Whole(digits) => Guess {
                digits: digits.len(),
                ..start
            },
            Lifted::Fractional(guess) => guess,
            Lifted::Unsolvable => return Ok(None),
        };
        for factor in SMALL_FACTORS {
            guess.denominator *= &Int::from(factor);
        }
        guess.digits += 10;
        Ok(Some(guess))
    }

    /// [`System::solve`], from a guess.
    pub(super) fn solve_from(
        &self,
        targets: &Matrix,
        guess: &Guess,
        control: &Control,
    ) -> Result<Option<Vec<Solution>>, Stop> {
        let solutions = parallel::try_map(targets, control, |target| {
            let mut guess = guess.clone();
            loop {
                match self.lift(target, &guess, control)? {
                    Lifted::Fractional(better) => guess = better,
                    Lifted::Unsolvable => return Ok(None),
                    Lifted::Whole(digits) => {
                        return Ok(Some(Solution {
                            base: self.p as u32,
                            digits,
                            denominator: guess.denominator,
                        }));
                    }
                }
            }
        })?;
        Ok(solutions.into_iter().collect())
    }

    fn lift(&self, target: &[Int], guess: &Guess, control: &Control) -> Result<Lifted, Stop> {
        let (p, reciprocal) = (self.p, 1.0 / self.p as f64);
        let (factor, target) = self.digits_of_product(&guess.denominator, target);
        let (mut digits, mut residual) = (Vec::<Vec<i32>>::new(), vec![0i64; self.width]);
        let (mut zeros, mut next_attempt) = (0, guess.digits);
        let steps = self.unknowns * (self.unknowns + self.width * self.planes.len());
        loop {
            let t = digits.len();
            control.charge(steps / DIGIT_PRODUCTS + self.width)?;
            for (q, plane) in target.iter().enumerate().take(t + 1) {
                let factor = factor.get(t - q).map_or(0, |&digit| i64::from(digit));
                (residual.iter_mut().zip(plane)).for_each(|(r, &v)| *r += factor * i64::from(v));
            }
            for (plane, earlier) in self.planes[1..].iter().zip(digits.iter().rev()) {
                plane.subtract_from(&mut residual, earlier);
            }
            let lowest = |sum: i64| split(sum, p, reciprocal).0;
            let image = Vec::from_iter(self.square.iter().map(|&k| lowest(residual[k])));
            let mut sums = vec![0; self.unknowns];
            self.inverse.subtract_from(&mut sums, &image);
            let next = Vec::from_iter(sums.into_iter().map(lowest));
            self.planes[0].subtract_from(&mut residual, &next);
            let (mut left, mut any) = (0, 0);
            for sum in &mut residual {
                let (digit, carry) = split(*sum, p, reciprocal);
                (*sum, left, any) = (carry, left | digit, any | carry);
            }
            if left != 0 {
                return Ok(Lifted::Unsolvable);
            }
            zeros = if next.iter().all(|&d| d == 0) {
                zeros + 1
            } else {
                0
            };
            digits.push(next);
            if any == 0 && zeros + 1 >= self.planes.len() && t + 2 >= factor.len() + target.len() {
                return Ok(Lifted::Whole(digits));
            } else if t >= next_attempt {
                next_attempt = t + t / 4 + 2;
                control.charge(t * t / 4)?;
                if let Some(missing) = self.denominator(&digits).filter(|d| !d.is_one()) {
                    return Ok(Lifted::Fractional(Guess {
                        denominator: &guess.denominator * &missing,
                        digits: t + 1,
                    }));
                }
            }
        }
    }

    /// The digits of a number and of a vector whose product is `factor` times `target`.
    fn digits_of_product(&self, factor: &Int, target: &[Int]) -> (Vec<i32>, Vec<Vec<i32>>) {
        let mut planes = Vec::new();
        for (column, entry) in target.iter().enumerate() {
            for (q, digit) in entry.to_digits(self.p as u32).into_iter().enumerate() {
                if q == SHORT_TARGET && !factor.is_one() {
                    let product = Vec::from_iter(target.iter().map(|c| c * factor));
                    return self.digits_of_product(&Int::ONE, &product);
                } else if q == planes.len() {
                    planes.push(vec![0; self.width]);
                }
                planes[q][column] = digit;
            }
        }
        (factor.to_digits(self.p as u32), planes)
    }

    /// The denominator that a combination of the unknowns seems to have.
    fn denominator(&self, digits: &[Vec<i32>]) -> Option<Int> {
        let weights = Vec::from_iter((0..self.unknowns).map(|k| scattered(k, digits.len())));
        let (mut carry, mut combined) = (0, Vec::new());
        for digits in digits {
            let terms = digits.iter().zip(&weights).map(|(&d, w)| i64::from(d) * w);
            let digit;
            (digit, carry) = split(carry + terms.sum::<i64>(), self.p, 1.0 / self.p as f64);
            combined.push(digit);
        }
        let residue = Int::from_digits(&combined, self.p as u32);
        combined.fill(0);
        combined.push(1);
        let (_, denominator) =
            small_fraction(&residue, &Int::from_digits(&combined, self.p as u32))?;
        (denominator.residue(self.p as u64) != 0).then_some(denominator)
    }
}

/// The residue of least size and the quotient, for a sum of at most 62 bits.
#[inline(always)]
fn split(sum: i64, p: i64, reciprocal: f64) -> (i32, i64) {
    // The estimate is only a start: what follows is exact, and takes one round unless the prime is tiny.
    let mut quotient = (sum as f64 * reciprocal) as i64;
    let mut rest = sum - quotient * p;
    loop {
        let change = i64::from(rest > p / 2) - i64::from(rest < -(p / 2));
        (quotient, rest) = (quotient + change, rest - change * p);
        if rest.abs() <= p / 2 {
            return (rest as i32, quotient);
        }
    }
}
