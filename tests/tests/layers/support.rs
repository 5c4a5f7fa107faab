//! Building rings and random problems.

use fastrand::Rng;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{Int, Ring};
use sagbi::{Control, Subalgebra};
use sagbi_sg_basis::Ideal;

pub(crate) fn ring<R: Ring>(coefficients: R, variables: &str, order: TermOrder) -> PolyRing<R> {
    PolyRing::new(coefficients, variables.split(' '), order).unwrap()
}

/// Polynomials separated by commas.
pub(crate) fn polys<R: Ring>(ring: &PolyRing<R>, list: &str) -> Vec<Poly<R>> {
    list.split_terminator(',')
        .map(|f| ring.parse(f).unwrap())
        .collect()
}

pub(crate) fn algebra<R: Ring>(ring: &PolyRing<R>, generators: &str) -> Subalgebra<R> {
    Subalgebra::new(ring, polys(ring, generators))
}

pub(crate) fn ideal<R: Ring>(ring: &PolyRing<R>, of: &str, generators: &str) -> Ideal<R> {
    Ideal::new(&mut algebra(ring, of), polys(ring, generators), &all()).unwrap()
}

/// No bound. The time-out only turns a run that would hang into a failure.
pub(crate) fn all() -> Control {
    Control::new().timeout(std::time::Duration::from_secs(20))
}

pub(crate) fn up_to(degree: u64) -> Control {
    all().max_degree(degree)
}

pub(crate) fn dot<R: Ring>(a: &[Poly<R>], b: &[Poly<R>]) -> Poly<R> {
    assert_eq!(a.len(), b.len());
    b[0].ring().sum(a.iter().zip(b).map(|(a, b)| a * b))
}

pub(crate) fn random_ring<R: Ring>(coefficients: &R, rng: &mut Rng) -> PolyRing<R> {
    let variables = ["x y", "x y z"][rng.usize(..2)];
    let mut order = [TermOrder::lex, TermOrder::deglex, TermOrder::degrevlex][rng.usize(..3)]();
    if rng.u8(..4) == 0 {
        order = order.weighted(variables.split(' ').map(|_| rng.i64(0..4)));
    }
    ring(coefficients.clone(), variables, order)
}

pub(crate) fn random_coefficient<R: Ring>(ring: &R, rng: &mut Rng) -> R::Elem {
    let mut small = || {
        ring.integer(&Int::from(
            [1, 1, -1, 2, 2, -2, 3, 4, 6, 0][rng.usize(..10)],
        ))
    };
    let whole = small();
    ring.named_elements()
        .iter()
        .fold(whole, |sum, (_, w)| ring.add(&sum, &ring.mul(&small(), w)))
}

/// Up to three terms, with degrees drawn from `degrees`.
pub(crate) fn random_poly<R: Ring>(
    ring: &PolyRing<R>,
    degrees: std::ops::RangeInclusive<u32>,
    rng: &mut Rng,
) -> Poly<R> {
    ring.sum_of_terms((0..rng.usize(1..=3)).map(|_| {
        let mut exponents = vec![0; ring.variables().len()];
        for _ in 0..rng.u32(degrees.clone()) {
            exponents[rng.usize(..ring.variables().len())] += 1;
        }
        (exponents, random_coefficient(ring.coefficients(), rng))
    }))
}

pub(crate) fn random_forms<R: Ring>(ring: &PolyRing<R>, rng: &mut Rng) -> Vec<Poly<R>> {
    let form = |_| {
        let degree = rng.u32(1..=3);
        random_poly(ring, degree..=degree, rng)
    };
    (0..4)
        .map(form)
        .skip(usize::from(ring.variables().len() == 2))
        .collect()
}

/// Multiples of products of one or two generators.
pub(crate) fn random_members<R: Ring>(generators: &[Poly<R>], rng: &mut Rng) -> Vec<Poly<R>> {
    let ring = generators[0].ring();
    let member = |_| {
        let start = ring.constant(random_coefficient(ring.coefficients(), rng));
        (0..rng.usize(1..=2)).fold(start, |f, _| {
            &f * &generators[rng.usize(..generators.len())]
        })
    };
    (0..3).map(member).collect()
}
