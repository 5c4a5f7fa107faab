//! Images of coefficients modulo primes.

use crate::{PrimeField, Rational, Ring};

/// How a ring with elements `E` meets its prime field.
///
/// The layers above use this where all coefficients of a problem are rational numbers, or residues
/// modulo the characteristic. They then work modulo primes, where nothing swells, and bring the result
/// back through [`Ring::integer`] and [`Ring::divide`]. Primes only ever propose a result.
pub trait Modular<E> {
    /// 0, or the prime that is zero in the ring.
    fn characteristic(&self) -> u64 {
        0
    }

    /// `a` as a quotient of two integers. This may be `None` for any element, and must be if there
    /// are no such integers.
    fn fraction(&self, a: &E) -> Option<Rational>;

    /// The image of [`Modular::fraction`] in `field`, unless the prime divides its denominator. If the
    /// ring has a prime characteristic, `field` has the same.
    fn image(&self, a: &E, field: &PrimeField) -> Option<u64> {
        let fraction = self.fraction(a)?;
        if let Some(whole) = fraction.as_integer() {
            return Some(field.integer(whole));
        }
        let (numerator, denominator) = fraction.parts();
        field.divide(&field.integer(&numerator), &field.integer(&denominator))
    }
}
