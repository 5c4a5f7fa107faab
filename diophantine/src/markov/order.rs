//! An order of the variables under which the last Gröbner basis tends to be small.

use crate::Stop;
use crate::int::Int;
use sagbi_control::unstable::Meter;
use std::ops::Range;

/// With fewer variables the order hardly matters, and with more the products fill the memory.
const WORTHWHILE: Range<usize> = 16..2000;

/// The variables from the smallest up. The first `fixed` stay in place.
///
/// The quadratic monomials fall into sets with one image. In a reverse lexicographic order, the smallest variable that
/// occurs in a set decides which of its monomials leads no binomial. The next variable is always one that occurs in the
/// most sets that are already decided. This imitates the linear extension of a lattice, under which the Gröbner basis
/// of a Hibi ring is quadratic.
pub(super) fn variable_order(
    columns: &[&[Int]],
    fixed: usize,
    meter: &mut Meter,
) -> Result<Vec<usize>, Stop> {
    let n = columns.len();
    let mut order: Vec<usize> = (0..n).collect();
    if !WORTHWHILE.contains(&(n - fixed)) {
        return Ok(order);
    }
    let hashes: Vec<u64> = columns.iter().map(|column| linear_hash(column)).collect();
    let mut products = Vec::with_capacity(n * (n + 1) / 2);
    for (i, hash) in hashes.iter().enumerate() {
        products.extend((0..=i).map(|j| (hash.wrapping_add(hashes[j]), [i as u32, j as u32])));
    }
    products.sort_unstable_by_key(|product| product.0);
    meter.charge(3 * products.len())?;
    let sets = products.chunk_by(|a, b| a.0 == b.0);
    let mut undecided: Vec<_> = sets.filter(|set| set.len() > 1).collect();
    let mut sets_with = vec![Vec::new(); n];
    for (s, set) in undecided.iter().enumerate() {
        set.iter()
            .flat_map(|product| product.1)
            .for_each(|v| sets_with[v as usize].push(s));
    }
    let mut decided = vec![0usize; n];
    for place in 0..n {
        if place >= fixed {
            let next = (place..n).rev().max_by_key(|&i| decided[order[i]]);
            order[place..=next.unwrap_or(place)].rotate_right(1);
        }
        for &s in &sets_with[order[place]] {
            let variables = std::mem::take(&mut undecided[s])
                .iter()
                .flat_map(|product| product.1);
            variables.for_each(|v| decided[v as usize] += 1);
        }
    }
    Ok(order)
}

/// A hash under which a sum of columns has the sum of their hashes, unless an entry is longer than a word. A wrong
/// match only makes the order worse.
fn linear_hash(column: &[Int]) -> u64 {
    let mut factor: u64 = 0x9e37_79b9_7f4a_7c15;
    column.iter().fold(0, |hash, entry| {
        factor = (factor ^ (factor >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let entry = if let Some(small) = entry.to_i64() {
            small.cast_unsigned()
        } else {
            entry.bits()
        };
        hash.wrapping_add(entry.wrapping_mul(factor))
    })
}
