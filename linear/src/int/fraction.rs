//! Fractions from their residues.

use super::Int;
use super::gcd::step;

/// The numerator and the positive denominator of a fraction with this residue, which together are about 64
/// bits shorter than the modulus. They may differ in length. It is a guess, to be checked.
pub fn small_fraction(residue: &Int, modulus: &Int) -> Option<(Int, Int)> {
    let mut pair = [modulus.clone(), residue.div_mod_floor(modulus).1];
    let mut cofactors = [Int::ZERO, Int::ONE];
    // The convergent before a huge quotient is the one (Monagan).
    while pair[0].bits() <= pair[1].bits() + 64 {
        if pair[1].is_zero() {
            return None;
        }
        step(&mut pair, &mut cofactors);
    }
    let ([_, numerator], [_, denominator]) = (pair, cofactors);
    Some(match denominator.is_negative() {
        true => (-numerator, -denominator),
        false => (numerator, denominator),
    })
}
