//! Kernels of rank two, by a continued fraction: the time depends on the answer, not the entries.

use super::lift::Generators;
use crate::Stop;
use crate::int::{Int, add_multiple, make_natural, negate};
use crate::kernel::Kernel;
use sagbi_control::unstable::Meter;

/// The generators for a kernel whose last column is the right-hand side, if the others are all
/// units and the solutions span a plane.
pub(super) fn in_plane(
    kernel: &Kernel,
    homogeneous: bool,
    meter: &mut Meter,
) -> Result<Option<Generators>, Stop> {
    let last = kernel.relations.len() - 1;
    let columns = 0..last + usize::from(!homogeneous);
    let basis: Vec<usize> = columns
        .filter(|&j| !kernel.relations[j].order.is_zero())
        .collect();
    let [u, v] = basis[..] else { return Ok(None) };
    let (u, v) = (kernel.vector(u), kernel.vector(v));
    // The walk starts at the edge of the cone where the last entry is zero, if there is one. That entry then only
    // grows, and the walk can end once it passes 1.
    let Some((mut current, mut next)) = (0..=last).rev().find_map(|j| edge(&u, &v, j)) else {
        return Ok(None);
    };
    let mut found = Generators {
        homogeneous: Vec::new(),
        particular: Vec::new(),
    };
    found
        .particular
        .extend(homogeneous.then(|| kernel.vector(last)));
    while current[last] <= Int::ONE {
        meter.charge(10 + 2 * last)?;
        let list = if current[last].is_zero() {
            &mut found.homogeneous
        } else {
            &mut found.particular
        };
        list.push(current.clone());
        // Two neighbours in the Hilbert basis are a basis of the lattice. So the next element is the first point in the
        // cone on the line through `next` along `current`.
        make_natural(&mut next, &current);
        if next.iter().any(Int::is_negative) {
            break;
        }
        negate(&mut current);
        std::mem::swap(&mut current, &mut next);
    }
    Ok(Some(found))
}

/// If entry `j` vanishes on an edge of the cone: a basis of the lattice of `u` and `v` whose first
/// vector spans that edge, and whose second lies on the side of the cone.
fn edge(u: &[Int], v: &[Int], j: usize) -> Option<(Vec<Int>, Vec<Int>)> {
    let (mut along, mut across) = (u.to_vec(), v.to_vec());
    while !along[j].is_zero() {
        let quotient = across[j].div_floor(&along[j]);
        add_multiple(&mut across, &-&quotient, &along);
        std::mem::swap(&mut along, &mut across);
    }
    if across[j].is_negative() {
        negate(&mut across);
    }
    if along.iter().any(Int::is_negative) {
        negate(&mut along);
    }
    (!across[j].is_zero() && !along.iter().any(Int::is_negative)).then_some((along, across))
}
