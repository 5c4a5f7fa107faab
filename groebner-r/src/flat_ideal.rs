//! Polynomials over a ring as those over ZZ, QQ or GF(p).
//!
//! If some coefficient lies outside that, the parameters and the elements `w_1, w_2, ...` of a basis become further
//! variables, the *roots*, which come last in the order. The table of products of the basis joins the ideal.

use sagbi_control::unstable::keep_watch;
use sagbi_poly::unstable::{Columns, Flattening};
use sagbi_poly::{Monomial, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{Coordinate, Int, Ring};

use crate::f4::{Input, Output};
use crate::facts::Members;

/// The highest rank of a ring whose basis becomes variables. Its table of products has about half the square of that.
const FLAT_DEGREE: usize = 8;

/// The ideal of `generators`, unless their ring has no such basis of moderate size.
pub(crate) fn input<R: Ring>(
    ring: &PolyRing<R>,
    generators: &[Poly<R>],
    known: &Members<&Poly<R>>,
    degrees: &[u64],
    eliminated: usize,
) -> Option<Input> {
    let (field, count) = (ring.coefficients(), degrees.len());
    let flat = Flattening::least(
        field,
        generators.iter().chain(known.members.iter().copied()),
    )?;
    let (rank, parameters) = (flat.rank(), flat.parameters());
    if rank > FLAT_DEGREE {
        return None;
    }
    let (roots, mut degrees) = (parameters + rank - 1, degrees.to_vec());
    degrees.resize(count + parameters, 1);
    degrees.resize(count + roots, 0);
    // The term `X^x t^t w_j w_k`, where `w_0 = 1` has no variable.
    let term = |x: &[u32], (t, j, value): Coordinate, k: usize| {
        let of_basis = (1..rank).map(|index| u32::from(index == j) + u32::from(index == k));
        (
            Monomial::from_iter(x.iter().copied().chain(t).chain(of_basis)),
            value,
        )
    };
    let flattened = |f: &Poly<R>| {
        keep_watch(f.term_count() * (count + roots));
        Vec::from_iter(flat.terms(f).map(|(x, part)| term(&x, part, 0)))
    };
    let mut input = Input {
        characteristic: field.as_modular()?.characteristic(),
        order: match roots {
            0 => ring.order().clone(),
            _ => with_roots_last(ring.order(), count, roots),
        },
        degrees,
        eliminated,
        roots,
        weightless: rank - 1,
        generators: generators
            .iter()
            .filter(|f| !f.is_zero())
            .map(flattened)
            .collect(),
        known: Members::default(),
    };
    // A lifting from primes would only inherit the long coefficients of known members.
    if input.characteristic > 0 && parameters == 0 {
        input.known.members = known.members.iter().copied().map(flattened).collect();
        input.known.settled = if rank == 1 { known.settled } else { 0 };
    }
    let one = Monomial::one(count);
    for (j, k) in (1..rank).flat_map(|j| (j..rank).map(move |k| (j, k))) {
        let lead = term(&one, (vec![0; parameters], j, Int::ONE.into()), k);
        let tail = flat
            .product(j, k)
            .map(|(t, index, value)| term(&one, (t, index, -value), 0));
        input
            .generators
            .push([lead].into_iter().chain(tail).collect());
    }
    Some(input)
}

/// The polynomials of `ring` that `output` stands for, up to units. The table of products is zero there, and is left out.
pub(crate) fn polys<R: Ring>(ring: &PolyRing<R>, output: Output) -> Vec<Poly<R>> {
    let (field, count) = (ring.coefficients(), ring.variables().len());
    let (mut table, mut polys) = (Columns::new(ring), Vec::new());
    let place = |m: &Monomial| table.locate_monomial(&m[..count].into());
    let places = Vec::from_iter(output.monomials.iter().map(place));
    for (mut columns, values) in output.polys {
        let mut values = Vec::from_iter(values.iter().map(|c| field.integer(c)));
        for (column, c) in columns.iter_mut().zip(&mut values) {
            let roots = (0..).zip(&output.monomials[*column as usize][count..]);
            for (k, &e) in roots.filter(|(_, e)| **e > 0) {
                *c = field.mul(c, &field.pow(&further(field, k), e.into()));
            }
            *column = places[*column as usize];
        }
        let f = table.terms(&columns, values).into_poly(ring);
        polys.extend((!f.is_zero()).then_some(f));
    }
    polys
}

/// What a further variable stands for: the parameters come first.
fn further<R: Ring>(ring: &R, k: usize) -> R::Elem {
    let flat = Flattening::of(ring).expect("the input had roots");
    let powers = (0..flat.parameters()).map(|j| u32::from(j == k)).collect();
    flat.element(&[(
        powers,
        (k + 1).saturating_sub(flat.parameters()),
        Int::ONE.into(),
    )])
}

/// The order that compares the first `count` variables as `order` does, and then the others by degree.
fn with_roots_last(order: &TermOrder, count: usize, roots: usize) -> TermOrder {
    let rows = order.matrix(count).into_iter().rev();
    rows.fold(TermOrder::degrevlex(), |order, row| {
        order.weighted(row.into_iter().chain(vec![0; roots]))
    })
}
