//! A lower bound on the number of algebraically independent generators.

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_matrices::Matrix;
use sagbi_poly::unstable::scattered;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::{Int, Integers, Ring};

/// Generators are few if they outnumber the dimension by at most this. Each further one adds a tag variable to
/// `elimination` and `saturation`, whose cost then grows much faster than that of the other routes.
pub(super) const FEW_SPARE_GENERATORS: usize = 4;

/// The points at which the Jacobian matrix is tried.
const POINTS: usize = 3;

/// The rank of the leading exponents, or that of the Jacobian matrix at a point. It is not looked for, and is 0,
/// if the generators far outnumber the variables.
pub fn least_dimension<R: Ring>(polys: &[Poly<R>], control: &Control) -> Result<usize, Stop> {
    match polys.first() {
        Some(f) if polys.len() <= f.ring().variables().len() + FEW_SPARE_GENERATORS => {
            jacobian_rank(polys, control)
        }
        _ => Ok(0),
    }
}

/// The rank of the exponents of some monomials.
pub(crate) fn exponent_rank(monomials: &[Monomial], control: &Control) -> Result<usize, Stop> {
    let (count, exponent) = (
        monomials.first().map_or(0, |m| m.len()),
        |k: usize, x: usize| i64::from(monomials[k][x]).into(),
    );
    Matrix::from_fn(&Integers, monomials.len(), count, exponent).rank(control)
}

/// [`least_dimension`] for any number of generators.
pub(crate) fn jacobian_rank<R: Ring>(polys: &[Poly<R>], control: &Control) -> Result<usize, Stop> {
    let Some(ring) = polys.first().map(Poly::ring) else {
        return Ok(0);
    };
    let (count, field) = (ring.variables().len(), ring.coefficients());
    let leads = Vec::from_iter(polys.iter().filter_map(Poly::leading_monomial));
    let mut best = exponent_rank(&leads, control)?;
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
        let mut jacobian = Matrix::from_fn(field, polys.len(), count, |_, _| field.zero());
        for (k, f) in polys.iter().enumerate() {
            control.charge(20 * count * f.term_count())?;
            for (monomial, c) in f.terms() {
                // Each column is multiplied by its variable.
                let powers = monomial.iter().zip(&point).filter(|(e, _)| **e > 0);
                let value = powers.fold(c.clone(), |c, (&e, x)| {
                    field.mul(&c, &field.pow(x, e.into()))
                });
                for (x, &e) in monomial.iter().enumerate().filter(|(_, e)| **e > 0) {
                    field.add_product(
                        &mut jacobian[(k, x)],
                        &value,
                        &field.integer(&i64::from(e).into()),
                    );
                }
            }
        }
        best = best.max(jacobian.rank(control)?);
    }
    Ok(best)
}
