//! Vectors of integers.

use sagbi_control::unstable::keep_watch;

use crate::Int;

/// `target += factor * source`, on as many entries as the shorter has.
pub fn add_multiple(target: &mut [Int], factor: &Int, source: &[Int]) {
    if !factor.is_zero() {
        keep_watch(source.len());
        for (a, b) in target.iter_mut().zip(source) {
            a.add_product(factor, b);
        }
    }
}

/// Changes the sign of each entry.
pub fn negate(vector: &mut [Int]) {
    vector.iter_mut().for_each(|a| *a = -&*a);
}

/// Divides out the greatest common divisor of the entries.
pub fn make_primitive(vector: &mut [Int]) {
    let content = content(&Int::ZERO, vector);
    if !content.is_one() {
        for a in vector.iter_mut().filter(|a| !a.is_zero()) {
            *a = a.div_floor(&content);
        }
    }
}

/// The greatest common divisor of a number and the entries.
pub(crate) fn content(first: &Int, vector: &[Int]) -> Int {
    let mut content = first.abs();
    for a in vector.iter().filter(|a| !a.is_zero()) {
        content = content.gcd(a);
        if content.is_one() {
            break;
        }
    }
    content
}

/// The scalar product, on as many entries as the shorter has.
pub fn dot(u: &[Int], v: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    u.iter().zip(v).for_each(|(a, b)| sum.add_product(a, b));
    sum
}
