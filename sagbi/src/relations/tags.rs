//! The relations among leading terms over any ring, as the kernel of `y_i -> lt(h_i)`.

use sagbi_control::{Control, Stop};
use sagbi_groebner_r::kernel;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use crate::markers::anonymous_ring;

/// One monomial of each `T_X`-homogeneous generator of the relations among `terms`, as its exponents
/// other than zero.
pub fn kernel_of_terms<R: Ring>(
    ring: &R,
    terms: Vec<(Monomial, R::Elem)>,
    control: &Control,
) -> Result<Vec<Vec<(usize, u64)>>, Stop> {
    let source = anonymous_ring(ring, terms.len());
    let target = anonymous_ring(ring, terms.first().map_or(0, |(m, _)| m.len()));
    let images: Vec<_> = terms.into_iter().map(|(m, c)| target.term(m, c)).collect();
    let kernel = kernel(&source, &images, &control.clone().max_degree(None)).complete()?;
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
