//! Moves for the columns that are invertible in the monoid.

use crate::Stop;
use crate::int::{Int, add_multiple, dot, nearest_quotient, negate};
use crate::kernel::Kernel;
use crate::matrix::Sparse;
use sagbi_control::unstable::Meter;

/// Turns the moves modulo the units, which are the first columns, into moves for all columns.
///
/// A basis of the kernel on the units connects their fibres if it includes a positive vector, since a path may first
/// add that vector so often that no later move makes an entry negative, and subtract it again at the end. Fewer vectors
/// would not even span the kernel.
pub(super) fn extend(
    mut moves: Vec<Sparse>,
    positive: &[Int],
    kernel: &Kernel,
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Stop> {
    let count = positive.len();
    let mut rest = positive.to_vec();
    let mut basis = Vec::new();
    // Invariant: `positive = rest + factor * first`, and `first` completes `basis`.
    let mut first: Option<(Int, Vec<Int>)> = None;
    for j in (0..count)
        .rev()
        .filter(|&j| !kernel.relations[j].order.is_zero())
    {
        let mut vector = kernel.vector(j);
        vector.truncate(count);
        let mut coefficient = rest[j].div_floor(&vector[j]);
        add_multiple(&mut rest, &-&coefficient, &vector);
        let Some((factor, first)) = &mut first else {
            first = Some((coefficient, vector));
            continue;
        };
        while !coefficient.is_zero() {
            let quotient = factor.div_floor(&coefficient);
            *factor -= &(&quotient * &coefficient);
            add_multiple(&mut vector, &quotient, first);
            std::mem::swap(factor, &mut coefficient);
            std::mem::swap(first, &mut vector);
            meter.charge(count)?;
        }
        basis.push(vector);
    }
    basis.push(positive.to_vec());
    shorten(&mut basis, meter)?;
    moves
        .iter_mut()
        .for_each(|vector| kernel.lift(vector, 0..count));
    let sparse = |vector: Vec<Int>| vector.into_iter().enumerate().collect();
    Ok(basis.into_iter().rev().map(sparse).chain(moves).collect())
}

/// Shortens the vectors by each other, keeping the last one positive.
fn shorten(basis: &mut [Vec<Int>], meter: &mut Meter) -> Result<(), Stop> {
    // A few rounds bring most of the gain, and any basis is correct.
    for _ in 0..8 {
        let mut changed = false;
        for j in 0..basis.len() {
            let norm = dot(&basis[j], &basis[j]);
            for i in (0..basis.len()).filter(|&i| i != j) {
                meter.charge(basis[i].len())?;
                let product = dot(&basis[i], &basis[j]);
                if &product.abs() + &product.abs() > norm {
                    let nearest = nearest_quotient(&product, &norm);
                    let mut shorter = basis[i].clone();
                    add_multiple(&mut shorter, &-&nearest, &basis[j]);
                    if i + 1 < basis.len() || shorter.iter().all(Int::is_positive) {
                        basis[i] = shorter;
                        changed = true;
                    }
                }
            }
        }
        if !changed {
            break;
        }
    }
    for vector in basis {
        if vector
            .iter()
            .find(|a| !a.is_zero())
            .is_some_and(Int::is_negative)
        {
            negate(vector);
        }
    }
    Ok(())
}
