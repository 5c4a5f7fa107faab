//! Rounding integers and vectors of integers.

pub(crate) use sagbi_linear::Int;
pub(crate) use sagbi_linear::unstable::{add_multiple, dot, make_primitive, negate};

/// The nearest integer to the quotient by a positive divisor, with halves rounded up.
pub(crate) fn nearest_quotient(a: &Int, divisor: &Int) -> Int {
    (a + a + divisor).div_floor(&(divisor + divisor))
}

/// Adds the least multiple of `step` that leaves no negative entry where `step` is positive.
pub(crate) fn make_natural(vector: &mut [Int], step: &[Int]) {
    let movable = vector.iter().zip(step).filter(|(_, s)| s.is_positive());
    let factor = movable.map(|(a, s)| -a.div_floor(s)).max();
    add_multiple(vector, &factor.unwrap_or_default(), step);
}
