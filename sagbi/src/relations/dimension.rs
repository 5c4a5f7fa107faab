//! A lower bound on the number of algebraically independent generators.

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::{Int, Integers, Ring};

use crate::dependences::scattered;

/// The points at which the Jacobian matrix is tried.
const POINTS: usize = 3;

/// The rank of the leading exponents, or that of the Jacobian matrix at a point. It is not looked for, and is 0,
/// if the generators outnumber the variables by more than one.
pub(super) fn least_dimension<R: Ring>(
    polys: &[Poly<R>],
    control: &Control,
) -> Result<usize, Stop> {
    let Some(ring) = polys.first().map(Poly::ring) else {
        return Ok(0);
    };
    let (count, field) = (ring.variables().len(), ring.coefficients());
    if polys.len() > count + 1 {
        return Ok(0);
    }
    let exponents = |f: &Poly<R>| {
        Vec::from_iter(
            f.leading_monomial()
                .iter()
                .flat_map(|m| m.iter().map(|&e| i64::from(e).into())),
        )
    };
    let mut best = rank(&Integers, polys.iter().map(exponents).collect(), control)?;
    for point in 0..POINTS {
        if best == polys.len().min(count) {
            break;
        }
        // A unit keeps high powers short.
        let is_high = polys.iter().any(|f| f.total_degree() > 1 << 10);
        let coordinate = |x: usize| match is_high {
            true => Int::from(1 - 2 * (scattered(x, point) >> 20 & 1) as i32),
            false => Int::from((scattered(x, point) >> 20) % 97 + 1),
        };
        let point = Vec::from_iter((0..count).map(|x| field.integer(&coordinate(x))));
        let mut rows = Vec::new();
        for f in polys {
            let mut row = vec![field.zero(); count];
            control.charge(20 * count * f.term_count())?;
            for (monomial, c) in f.terms() {
                // Each column is multiplied by its variable.
                let powers = monomial.iter().zip(&point).filter(|(e, _)| **e > 0);
                let value = powers.fold(c.clone(), |c, (&e, x)| {
                    field.mul(&c, &field.pow(x, e.into()))
                });
                for (entry, &e) in row.iter_mut().zip(monomial.iter()).filter(|(_, e)| **e > 0) {
                    field.add_product(entry, &value, &field.integer(&i64::from(e).into()));
                }
            }
            rows.push(row);
        }
        best = best.max(rank(field, rows, control)?);
    }
    Ok(best)
}

/// By Bareiss's elimination.
fn rank<R: Ring>(ring: &R, mut rows: Vec<Vec<R::Elem>>, control: &Control) -> Result<usize, Stop> {
    let (mut rank, mut former) = (0, ring.one());
    while let Some(pivot) = rows.pop() {
        let Some(column) = pivot.iter().position(|c| !ring.is_zero(c)) else {
            continue;
        };
        control.charge(rows.len() * pivot.len() * (4 + ring.size(&former) as usize / 8))?;
        for row in &mut rows {
            let factor = ring.neg(&row[column]);
            for (entry, other) in row.iter_mut().zip(&pivot) {
                let mut sum = ring.mul(entry, &pivot[column]);
                ring.add_product(&mut sum, &factor, other);
                *entry = ring.divide(&sum, &former).expect("a minor");
            }
        }
        (rank, former) = (rank + 1, pivot[column].clone());
    }
    Ok(rank)
}
