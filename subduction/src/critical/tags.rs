//! The relations among leading terms over any ring, as the kernel of `y_i -> lt(h_i)`.

use std::sync::Arc;

use sagbi_control::{Control, Stop};
use sagbi_groebner_r::kernel_modulo;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use crate::element::Element;
use crate::markers::anonymous_ring;
use crate::quotient::Quotient;

/// One monomial of each `T_X`-homogeneous generator of the relations among `terms`, as its exponents
/// other than zero. They are taken modulo those leading terms of the modulus that have no unit. The terms
/// may have more variables than its ring.
pub fn kernel_of_terms<R: Ring>(
    quotient: &Quotient<R>,
    terms: Vec<(Monomial, R::Elem)>,
    control: &Control,
) -> Result<Vec<Vec<(usize, u64)>>, Stop> {
    let ring = quotient.coefficients();
    let count = terms
        .first()
        .map_or(quotient.ring.variables().len(), |(m, _)| m.len());
    let (source, target) = (
        anonymous_ring(ring, terms.len()),
        anonymous_ring(ring, count),
    );
    let lead = |g: &Arc<Element<R>>| {
        let monomial = g
            .lead
            .iter()
            .copied()
            .chain(std::iter::repeat(0))
            .take(count);
        target.term(
            monomial.collect::<Monomial>(),
            g.leading_coefficient().clone(),
        )
    };
    let torsion: Vec<_> = quotient.partial_modulus().iter().map(lead).collect();
    let images: Vec<_> = terms.into_iter().map(|(m, c)| target.term(m, c)).collect();
    let kernel = kernel_modulo(
        &source,
        &images,
        &torsion,
        &control.clone().max_degree(None),
    )
    .complete()?;
    let powers = |y: Monomial| {
        let exponents = y.iter().map(|&e| u64::from(e)).enumerate();
        exponents.filter(|(_, e)| *e > 0).collect()
    };
    Ok(kernel
        .iter()
        .filter_map(Poly::leading_monomial)
        .map(powers)
        .collect())
}
