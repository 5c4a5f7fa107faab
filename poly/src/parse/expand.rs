//! Arithmetic that gives up before it takes much time or memory.

use sagbi_ring_traits::Ring;

use crate::columns::Columns;
use crate::{MAX_DEGREE, Poly};

pub(super) const MAX_EXPONENT: u64 = 1_000_000;
pub(super) const MAX_DIGITS: usize = 100_000;
/// A step is about one product of two small terms.
pub(super) const MAX_STEPS: u64 = 20_000_000;
/// Long input earns more steps, so that it is read in linear time rather than refused.
const STEPS_PER_BYTE: u64 = 32;
/// The steps charged for storing and sorting one term.
const STEPS_PER_TERM: u64 = 16;
const MAX_TERMS: u64 = 500_000;
const MAX_DIVISOR: usize = 100;

pub(super) fn exponent_limit() -> String {
    format!("an exponent passes the limit of {MAX_EXPONENT}")
}

pub(super) fn digit_limit() -> String {
    format!("a coefficient passes the limit of {MAX_DIGITS} digits")
}

pub(super) fn degree_limit() -> String {
    format!("a total degree passes the limit of {MAX_DEGREE}")
}

pub(super) fn step_limit() -> String {
    format!("the expansion passes the limit of {MAX_STEPS} steps")
}

/// The inverse of an algebraic number is far longer than the number, and dearer than any product.
pub(super) fn check_divisor<R: Ring>(ring: &R, divisor: &R::Elem) -> Result<(), String> {
    let text = ring.format(divisor);
    if text.len() > MAX_DIVISOR && text.contains(char::is_alphabetic) && !is_function_field(ring) {
        return Err(format!(
            "a divisor that holds a name passes the limit of {MAX_DIVISOR} characters"
        ));
    }
    Ok(())
}

/// Whether a ring may be a field of rational functions. There a quotient is no longer than its parts, but
/// the cost of a gcd grows with the degree.
fn is_function_field<R: Ring>(ring: &R) -> bool {
    ring.is_field() && ring.as_coordinates().is_none()
}

/// The steps that remain.
pub(super) struct Budget(u64);

impl Budget {
    pub(super) fn new() -> Self {
        Self(MAX_STEPS)
    }

    /// Unused earnings lapse, so a long harmless text does not pay for a short explosive one.
    pub(super) fn earn(&mut self, bytes: usize) {
        self.0 = MAX_STEPS.min(self.0) + bytes as u64 * STEPS_PER_BYTE;
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), String> {
        self.0 = self.0.checked_sub(steps).ok_or_else(step_limit)?;
        Ok(())
    }

    /// Roughly the number of small terms that `c` is worth. A ring shows the size of an element
    /// only through its text.
    fn weigh<R: Ring>(&mut self, ring: &R, c: &R::Elem) -> Result<u64, String> {
        if ring.is_one(c) {
            return Ok(1);
        }
        let text = ring.format(c);
        let mut numbers = text.split(|c: char| !c.is_ascii_digit());
        if text.len() > MAX_DIGITS && numbers.any(|digits| digits.len() > MAX_DIGITS) {
            return Err(digit_limit());
        }
        let exponents = text.split('^').skip(1).map(|rest| {
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            rest[..digits].parse().unwrap_or(0)
        });
        let degree: u64 = exponents.max().unwrap_or(0);
        if degree > MAX_EXPONENT {
            return Err(exponent_limit());
        }
        let length = text.len() as u64;
        self.spend(length / 2 + length * length / 20_000)?;
        let summands = text.bytes().skip(1).filter(|b| b"+-".contains(b)).count() as u64;
        // Fractions cost a gcd, and named elements a table or a polynomial.
        let is_integer = text.bytes().skip(1).all(|b| b.is_ascii_digit());
        let of_gcd = if is_function_field(ring) {
            degree.saturating_mul(degree) / 4096
        } else {
            0
        };
        Ok(of_gcd
            + match length {
                ..19 if is_integer => 1,
                _ if is_integer => 2 + length / 100,
                _ if text.contains('/') => 4 * (1 + summands) + length / 10,
                _ => 3 + summands + length / 100,
            })
    }

    fn weigh_all<R: Ring>(&mut self, f: &Poly<R>) -> Result<u64, String> {
        let coefficients = f.coefficients().iter();
        (coefficients.map(|c| self.weigh(f.ring().coefficients(), c))).sum()
    }

    /// Pays for a sum, a product or a quotient of two coefficients.
    pub(super) fn combine<R: Ring>(
        &mut self,
        ring: &R,
        a: &R::Elem,
        b: &R::Elem,
    ) -> Result<(), String> {
        let steps = self.weigh(ring, a)?.saturating_mul(self.weigh(ring, b)?);
        self.spend(steps)
    }

    pub(super) fn times<R: Ring>(
        &mut self,
        ring: &R,
        a: &R::Elem,
        b: &R::Elem,
    ) -> Result<R::Elem, String> {
        self.combine(ring, a, b)?;
        let product = ring.mul(a, b);
        self.weigh(ring, &product)?;
        Ok(product)
    }

    pub(super) fn raise<R: Ring>(
        &mut self,
        ring: &R,
        c: &R::Elem,
        exponent: u64,
    ) -> Result<R::Elem, String> {
        if exponent == 0 {
            return Ok(ring.one());
        }
        let mut power = c.clone();
        for bit in (0..exponent.ilog2()).rev() {
            power = self.times(ring, &power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.times(ring, &power, c)?;
            }
        }
        Ok(power)
    }

    pub(super) fn product<R: Ring>(&mut self, f: &Poly<R>, g: &Poly<R>) -> Result<Poly<R>, String> {
        let steps = self.weigh_all(f)?.saturating_mul(self.weigh_all(g)?);
        self.multiply(f, g, steps)
    }

    pub(super) fn power<R: Ring>(&mut self, f: &Poly<R>, exponent: u64) -> Result<Poly<R>, String> {
        let ring = f.ring();
        if f.total_degree() * exponent > MAX_DEGREE {
            return Err(degree_limit());
        }
        if f.term_count() <= 1 {
            let Some((monomial, c)) = f.leading_term() else {
                return Ok(f.pow(exponent as u32));
            };
            let exponents: Vec<u32> = monomial.iter().map(|e| e * exponent as u32).collect();
            return Ok(ring.term(exponents, self.raise(ring.coefficients(), c, exponent)?));
        }
        let (mut power, base, mut mean) = (ring.one(), self.weigh_all(f)?, 1);
        let floor = self.0.saturating_sub(MAX_STEPS);
        for k in 0..exponent {
            let count = power.term_count() as u64;
            // The coefficients of powers grow smoothly, and weighing them is dear.
            if k < 4 || k % (k.next_power_of_two() / 4) == 0 {
                mean = self.weigh_all(&power)?.div_ceil(count);
            }
            power = self.multiply(f, &power, base.saturating_mul(mean * count))?;
            if self.0 < floor {
                return Err(step_limit());
            }
        }
        Ok(power)
    }

    fn multiply<R: Ring>(
        &mut self,
        f: &Poly<R>,
        g: &Poly<R>,
        steps: u64,
    ) -> Result<Poly<R>, String> {
        let (ring, degree) = (f.ring(), f.total_degree() + g.total_degree());
        if degree > MAX_DEGREE {
            return Err(degree_limit());
        }
        let words = ring.shape().packing(degree).words as u64;
        let per_term = STEPS_PER_TERM + 2 * words;
        let pairs = f.term_count() as u64 * g.term_count() as u64;
        self.spend(steps.saturating_add(pairs.saturating_mul(words / 4)))?;
        if f.term_count() <= 1 || g.term_count() <= 1 {
            self.spend(pairs * words)?;
            return Ok(f * g);
        }
        if steps > MAX_STEPS {
            return Err(step_limit());
        }
        let most = MAX_TERMS.min(self.0 / per_term) as usize;
        let (field, mut columns, mut row) = (ring.coefficients(), Columns::new(ring), Vec::new());
        columns.locate_products(&f.terms, &g.terms, &mut |k, found, width| {
            row.resize(width, field.zero());
            field.add_scaled(&mut row, &f.coefficients()[k], found, g.coefficients());
            width <= most
        });
        if row.len() as u64 > MAX_TERMS {
            return Err(format!(
                "the expansion passes the limit of {MAX_TERMS} terms"
            ));
        }
        self.spend((row.len() as u64 + 8) * per_term)?;
        let all: Vec<u32> = (0..row.len() as u32).collect();
        Ok(columns.terms(&all, row).into_poly(ring))
    }
}
