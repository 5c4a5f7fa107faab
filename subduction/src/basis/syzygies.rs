//! The relations among the leading terms that are new at one monomial.
//!
//! Modulo relations at its divisors, every product with leading monomial `X^b` is a combination of
//! those of the form `g * reducer(b - lp g)`, one for each vertex `g`. Two vertices are tied by an
//! earlier relation when a common factor can be split off both. So only one vertex of each connected
//! set matters, and the relations at `X^b` are the syzygies of their coefficients.

use std::sync::Arc;

use sagbi_control::unstable::Metered;
use sagbi_control::unstable::steps::IDEAL_QUERY;
use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::Basis;
use crate::element::{Combination, Element, Product, cancelling, each_alone};
use crate::monoid::{Vertex, least};

/// Generators of the relations at `monomial` modulo those at its divisors.
pub(crate) fn relations_at<R: Ring>(
    basis: &dyn Basis<R>,
    monomial: &Monomial,
    control: &Control,
) -> Result<Vec<Combination<R>>, Stop> {
    let ring = basis.quotient().coefficients();
    let (essential, monomials) = (
        essential(basis, monomial, control)?,
        basis.monoid().monomials(),
    );
    // Any relation among the products through one vertex is a multiple of one at its rest.
    if essential.len() < 2 && !monomials.is_in_modulus(monomial) {
        return Ok(Vec::new());
    }
    let products = products(basis, &essential, control)?;
    if monomials.vanishes(monomial) {
        return Ok(each_alone(
            ring,
            if monomial.is_one() {
                basis.products_at(monomial, control)?
            } else {
                products
            },
        ));
    }
    let mut relations = if products.len() < 2 {
        Vec::new()
    } else {
        cancelling(ring, &products)
    };
    if monomials.has_torsion(monomial) {
        // The multiples of products that the modulus cancels.
        let mut all = basis.products_at(monomial, control)?;
        all.extend(basis.quotient().multiples_at(monomial));
        relations.extend(cancelling(ring, &all));
    }
    Ok(relations)
}

/// What to reduce for the relations at `monomial`. Over a principal ring these are single products,
/// which the first step of their reduction turns into relations.
pub(crate) fn candidates_at<R: Ring>(
    basis: &dyn Basis<R>,
    monomial: &Monomial,
    control: &Control,
) -> Result<Vec<Combination<R>>, Stop> {
    let (monoid, leads) = (basis.monoid(), basis.generators().leads());
    if !basis.quotient().is_principal() || monoid.monomials().is_in_modulus(monomial) {
        return relations_at(basis, monomial, control);
    }
    // What is recorded must not depend on which route found the critical monomials.
    let may_name = std::ptr::eq(basis.generators(), basis.algebra().generators())
        && !basis.quotient().is_recording();
    let mut essential = match may_name.then(|| monoid.named_vertices(monomial)).flatten() {
        Some(named) => control
            .charge(20 + 10 * named.len() * (1 + monoid.primes()))
            .map(|()| named)?,
        None => essential(basis, monomial, control)?,
    };
    if !essential.is_empty()
        && let [reducer] = &monoid.sufficient_vertices(leads, monomial)[..]
    {
        essential.retain(|vertex| vertex.generator != reducer.generator);
    }
    let products = products(basis, &essential, control)?;
    Ok(each_alone(basis.quotient().coefficients(), products))
}

fn products<R: Ring>(
    basis: &dyn Basis<R>,
    vertices: &[Vertex],
    control: &Control,
) -> Result<Vec<Product<R>>, Stop> {
    basis
        .algebra()
        .products(basis.generators(), vertices, control)
}

/// Vertices whose products carry all new relations.
fn essential<R: Ring>(
    basis: &dyn Basis<R>,
    monomial: &Monomial,
    control: &Control,
) -> Result<Vec<Vertex>, Stop> {
    let (monoid, leads) = (basis.monoid(), basis.generators().leads());
    let vertices: Vec<_> = monoid.vertices(leads, monomial).collect();
    control.charge(20 + leads.len() + 10 * vertices.len() * (1 + monoid.primes()))?;
    if basis.has_valuations() {
        let links = basis.links(monomial, &vertices);
        return Ok(monoid.unconnected(leads, monomial, &vertices, links));
    }
    let mut essential = Vec::new();
    for (k, vertex) in vertices.iter().enumerate() {
        if k == 0
            || vertex.rest.is_one()
            || !follows_from_earlier(basis, monomial, vertex, control)?
        {
            essential.push(vertex.clone());
        }
    }
    Ok(essential)
}

/// Whether each factor that a vertex was built with can be split off first, leaving only earlier
/// vertices.
fn follows_from_earlier<R: Ring>(
    basis: &dyn Basis<R>,
    monomial: &Monomial,
    vertex: &Vertex,
    control: &Control,
) -> Result<bool, Stop> {
    for factor in &basis.algebra().outline(&vertex.rest, control)?.factors {
        if !basis.follows_by_chain(monomial, vertex, factor, control)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the leading coefficients of the products through `by` generate those through `vertices`.
pub fn spans<R: Ring>(
    basis: &dyn Basis<R>,
    by: &[Vertex],
    vertices: &[Vertex],
    control: &Control,
) -> Result<bool, Stop> {
    let leads = |vertices| (basis.algebra()).leads_through(basis.generators(), vertices, control);
    let (ring, ideal, wanted) = (
        basis.quotient().coefficients(),
        leads(by)?,
        leads(vertices)?,
    );
    control.charge(IDEAL_QUERY * (ideal.len() + wanted.len()))?;
    Ok(wanted
        .iter()
        .all(|c| ring.is_zero(&ring.remainder(c, &ideal))))
}

/// Generators of at least this degree that a reduced basis cannot keep: the others generate the
/// leading term or, over a principal ring, improve on its coefficient.
pub(crate) fn superseded<R: Ring>(
    basis: &dyn Basis<R>,
    degree: u64,
    control: &Control,
) -> Result<Vec<Arc<Element<R>>>, Stop> {
    let leads = basis.generators().leads();
    let mut gone = vec![false; leads.len()];
    for (k, g) in leads
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, g)| g.degree >= degree)
    {
        let (own, mut others): (Vec<_>, Vec<_>) =
            (basis.monoid().vertices(leads, &g.monomial)).partition(|v| v.generator == k);
        others.retain(|v| !(gone[v.generator] && v.rest.is_one()));
        gone[k] = if basis.monoid().monomials().has_torsion(&g.monomial) {
            let mut others = products(basis, &others, control)?;
            others.extend(basis.quotient().multiples_at(&g.monomial));
            let ideal: Vec<_> = others.iter().map(Product::leading_coefficient).collect();
            let (ring, own) = (
                basis.quotient().coefficients(),
                basis.generators().elements()[k].leading_coefficient(),
            );
            ring.is_zero(&ring.remainder(own, &ideal))
                || (basis.quotient().is_principal()
                    && ideal.iter().any(|c| ring.divide(c, own).is_none()))
        } else if basis.quotient().is_principal() {
            let reached = others
                .into_iter()
                .map(|v| v.valuation)
                .reduce(|a, b| least(a, &b));
            reached
                .is_some_and(|v| v == g.valuation || v.iter().zip(&g.valuation).any(|(a, b)| a < b))
        } else {
            spans(basis, &others, &own, control)?
        };
    }
    let marked = basis.generators().elements().iter().zip(gone);
    Ok(marked
        .filter(|(_, gone)| *gone)
        .map(|(h, _)| Arc::clone(h))
        .collect())
}
