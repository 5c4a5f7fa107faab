//! The paper's criterion for a Gröbner basis, with no shortcuts.

use std::collections::BTreeSet;

use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

/// The multiples of elements of `basis` that lead with `monomial`, and their leading coefficients.
pub(crate) fn multiples<R: Ring>(
    basis: &[Poly<R>],
    monomial: &Monomial,
) -> (Vec<Poly<R>>, Vec<R::Elem>) {
    let multiple = |g: &Poly<R>| {
        let (lead, c) = g.leading_term()?;
        let shift = g
            .ring()
            .term(monomial.quotient(&lead)?, g.ring().coefficients().one());
        Some((&shift * g, c.clone()))
    };
    basis.iter().filter_map(multiple).unzip()
}

fn combine<R: Ring>(ring: &PolyRing<R>, factors: &[R::Elem], polys: &[Poly<R>]) -> Poly<R> {
    ring.sum(polys.iter().zip(factors).map(|(f, c)| f.scale(c)))
}

pub(crate) fn reduces_to_zero<R: Ring>(mut f: Poly<R>, basis: &[Poly<R>]) -> bool {
    while let Some((monomial, c)) = f.leading_term() {
        let (polys, leads) = multiples(basis, &monomial);
        let Some(factors) = f.ring().coefficients().ideal_membership(c, &leads) else {
            return false;
        };
        f = &f - &combine(f.ring(), &factors, &polys);
    }
    true
}

/// Whether every syzygy of the leading terms, at every common multiple, lifts.
pub(crate) fn is_groebner_basis<R: Ring>(ring: &PolyRing<R>, basis: &[Poly<R>]) -> bool {
    let mut lcms = BTreeSet::new();
    for lead in basis.iter().filter_map(Poly::leading_monomial) {
        let more: Vec<Monomial> = lcms.iter().map(|m: &Monomial| m.lcm(&lead)).collect();
        lcms.extend(more.into_iter().chain([lead]));
    }
    lcms.iter().all(|monomial| {
        let (polys, leads) = multiples(basis, monomial);
        let syzygies = ring.coefficients().syzygies(&leads);
        syzygies
            .iter()
            .all(|s| reduces_to_zero(combine(ring, s, &polys), basis))
    })
}
