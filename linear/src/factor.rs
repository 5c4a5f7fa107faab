//! Prime factors, as far as they can be found and proved.

use num_bigint::BigInt;
use sagbi_control::unstable::{Arrange, Meter, Metered};
use sagbi_control::{Control, Stop};

use crate::Int;

/// Trial division goes up to here. Beyond it Pollard's method is quicker.
const TRIAL_DIVISION: u64 = 1 << 12;
/// The steps of Pollard's method for one list of numbers: about a second, which finds factors of twelve digits.
const FACTORING: u64 = 100_000_000;

/// A number below 2^81 that is a strong probable prime to these bases is prime (Sorenson and Webster, Math. Comp. 86).
const BASES: [u32; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
const DECIDED_BITS: u64 = 81;
/// The differences that are multiplied before a gcd is taken.
const STRIDE: u64 = 64;

/// Pairwise coprime numbers, such that each of some integers is a product of their powers up to its sign.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Factors {
    /// Those that are proved prime, ascending.
    pub primes: Vec<Int>,
    /// Those that were neither split nor proved prime, ascending.
    pub unfactored: Vec<Int>,
}

/// The factors of integers other than zero. After a stop, all that is left counts as unfactored.
pub fn factors(numbers: &[Int], control: &Control) -> Factors {
    let (mut found, mut left) = (Factors::default(), Vec::new());
    let mut numbers = Vec::from_iter(numbers.iter().map(Int::abs));
    numbers.arrange();
    numbers.dedup();
    for mut n in numbers {
        for p in 2..TRIAL_DIVISION {
            if n.is_one() {
                break;
            } else if n.residue(p) == 0 {
                n = without(n, &p.into());
                found.primes.push(p.into());
            }
        }
        include(&mut left, n);
    }
    // The short numbers go first, and each leaves steps for the others.
    let mut steps = FACTORING;
    while let Some(k) = (0..left.len()).min_by_key(|&k| &left[k]) {
        let (n, share) = (left.swap_remove(k), steps / (1 + left.len().min(1) as u64));
        let (divisor, cost) = control.within(share, |control| divisor(&n, control));
        steps = steps.saturating_sub(cost);
        match divisor {
            Ok(d) if d == n => found.primes.push(n),
            Ok(d) => [n.div_floor(&d), d]
                .into_iter()
                .for_each(|part| include(&mut left, part)),
            Err(_) => found.unfactored.push(n),
        }
    }
    found.primes.arrange();
    found.primes.dedup();
    found.unfactored.arrange();
    found
}

fn without(mut n: Int, factor: &Int) -> Int {
    loop {
        let (quotient, remainder) = n.div_mod_floor(factor);
        if !remainder.is_zero() {
            return n;
        }
        n = quotient;
    }
}

/// Adds a positive number to pairwise coprime ones, which are split until they are so again.
fn include(coprime: &mut Vec<Int>, n: Int) {
    let mut new = vec![n];
    while let Some(n) = new.pop() {
        match coprime.iter().position(|m| !m.gcd(&n).is_one()) {
            Some(k) => {
                let m = coprime.swap_remove(k);
                let common = m.gcd(&n);
                new.extend([without(m, &common), without(n, &common), common]);
            }
            None => coprime.extend((!n.is_one()).then_some(n)),
        }
    }
}

/// A proper divisor of a number without small factors, or the number itself if it is proved prime.
fn divisor(n: &Int, control: &Control) -> Result<Int, Stop> {
    let (big, meter) = (&*n.to_big(), &mut Meter::new(control));
    let words = 1 + n.bits() as usize / 64;
    let product = 15 + words * words / 2;
    let mut is_probable = true;
    for base in BASES {
        meter.charge(product * n.bits() as usize)?;
        is_probable = is_strong_probable_prime(big, base);
        if !is_probable {
            break;
        }
    }
    if is_probable {
        let is_proved = n.bits() <= DECIDED_BITS || has_certificate(n, product, control)?;
        return is_proved.then(|| n.clone()).ok_or(Stop::Budget);
    }
    for exponent in 2..=(n.bits() / u64::from(TRIAL_DIVISION.ilog2())) as u32 {
        meter.charge(8 * product)?;
        let root = big.nth_root(exponent);
        if root.pow(exponent) == *big {
            return Ok(root.into());
        }
    }
    let mut constant = Int::ZERO;
    loop {
        constant += Int::ONE;
        if let Some(d) = pollard(n, &constant, product, meter)? {
            return Ok(d);
        }
    }
}

fn is_strong_probable_prime(n: &BigInt, base: u32) -> bool {
    let last = n - 1u32;
    let twos = last.trailing_zeros().unwrap_or(0);
    let first = BigInt::from(base).modpow(&(&last >> twos), n);
    let squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % n));
    first == BigInt::from(1) || squares.take(twos as usize).any(|x| x == last)
}

/// Pocklington's theorem: if for each prime `q` of a part `F` of `n - 1` some `a^(n - 1)` is 1 while
/// `a^((n - 1) / q) - 1` is coprime to `n`, then each prime factor of `n` is 1 modulo `F`. So `F^2 > n` proves it prime.
fn has_certificate(n: &Int, product: usize, control: &Control) -> Result<bool, Stop> {
    let last = n - &Int::ONE;
    let primes = control
        .within(FACTORING / 4, |control| {
            factors(std::slice::from_ref(&last), control)
        })
        .0
        .primes;
    let part = last.div_floor(&primes.iter().fold(last.clone(), without));
    if &part * &part <= *n {
        return Ok(false);
    }
    let power =
        |a: u32, exponent: &Int| Int::from(BigInt::from(a).modpow(&exponent.to_big(), &n.to_big()));
    for q in &primes {
        for a in 2.. {
            control.charge(2 * product * n.bits() as usize)?;
            if !power(a, &last).is_one() {
                return Ok(false);
            } else if (power(a, &last.div_floor(q)) - Int::ONE).gcd(n).is_one() {
                break;
            }
        }
    }
    Ok(true)
}

/// Pollard's rho method with Brent's search for a cycle. `None` if all factors show at once.
fn pollard(
    n: &Int,
    constant: &Int,
    product: usize,
    meter: &mut Meter,
) -> Result<Option<Int>, Stop> {
    let next = |x: &Int| (x * x + constant).div_mod_floor(n).1;
    let (mut hare, mut length) = (Int::from(2), STRIDE);
    loop {
        let tortoise = hare.clone();
        for _ in 0..length / STRIDE {
            meter.charge(2 * product * STRIDE as usize)?;
            let (mut start, mut differences) = (hare.clone(), Int::ONE);
            for _ in 0..STRIDE {
                hare = next(&hare);
                differences = ((&hare - &tortoise) * differences).div_mod_floor(n).1;
            }
            while !differences.gcd(n).is_one() {
                start = next(&start);
                let common = (&start - &tortoise).gcd(n);
                if !common.is_one() {
                    return Ok((common != *n).then_some(common));
                }
            }
        }
        length *= 2;
    }
}
