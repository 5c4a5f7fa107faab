//! The relations among the ray variables of a layer, which generate a finite group modulo the pivot.

use crate::Stop;
use crate::int::{Int, nearest_quotient};
use crate::kernel::Kernel;
use crate::matrix::Sparse;
use sagbi_control::unstable::Meter;
use sagbi_linear::unstable::ReducedBasis;
use std::ops::Range;

/// Generators for the relations among the columns of `layer`, with the first of them inverted.
///
/// For a small group, the triangular basis of the kernel serves. But its exponents are as large as the group, and for a
/// large one the completion would spend most of its time on bringing them down. Then a reduced basis is used.
pub(super) fn ray_relations(
    kernel: &Kernel,
    layer: Range<usize>,
    heights: &[Int],
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Stop> {
    let (pivot, variables) = (layer.start, layer.start + 1..layer.end);
    let orders = variables.clone().map(|j| &kernel.relations[j].order);
    let size = orders.clone().fold(Int::ONE, |size, order| &size * order);
    let is_small =
        size <= Int::from(2 * variables.len() as u64) || orders.max() <= Some(&Int::from(2));
    if is_small || variables.len() < 2 {
        return Ok(variables.map(|j| kernel.sparse(j, pivot)).collect());
    }
    let mut relations = short_generators(kernel, variables, heights, meter)?;
    for vector in &mut relations {
        vector.iter_mut().for_each(|(v, _)| *v += pivot + 1);
        let height = vector.iter().map(|(j, a)| a * &heights[*j]).sum::<Int>();
        vector.push((pivot, -&height.div_floor(&heights[pivot])));
        vector.retain(|(_, a)| !a.is_zero());
    }
    Ok(relations)
}

/// A reduced lattice basis, and a positive vector, whose binomial makes all variables units.
/// Each entry counts by its height, as it does in the term order.
fn short_generators(
    kernel: &Kernel,
    variables: Range<usize>,
    heights: &[Int],
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Stop> {
    let heights = &heights[variables.clone()];
    let least = heights.iter().min().unwrap_or(&Int::ONE);
    let scales: Vec<Int> = heights
        .iter()
        .map(|height| nearest_quotient(height, least))
        .collect();
    let scaled = |j| {
        kernel.vector(j)[variables.start..]
            .iter()
            .zip(&scales)
            .map(|(a, s)| a * s)
            .collect()
    };
    let basis = ReducedBasis::new(variables.clone().map(scaled).collect(), scales.len(), meter)?;
    let mut size = Int::ONE;
    let positive = loop {
        meter.charge(10 * variables.len().pow(2))?;
        let mut error = vec![size.clone(); variables.len()];
        basis.shorten(&mut error);
        let near: Vec<Int> = error.iter().map(|e| &size - e).collect();
        if near.iter().all(Int::is_positive) {
            break near;
        }
        size = &size + &size;
    };
    let unscaled = |vector: Vec<Int>| {
        vector
            .iter()
            .zip(&scales)
            .map(|(a, s)| a.div_floor(s))
            .enumerate()
            .collect()
    };
    Ok(basis
        .rows
        .into_iter()
        .chain([positive])
        .map(unscaled)
        .collect())
}
