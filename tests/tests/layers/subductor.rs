//! The single steps of the paper's algorithms, and the example that is written from them.

#[path = "../../../sg-basis/examples/variant.rs"]
#[allow(dead_code, reason = "its `main` only measures")]
mod variant;

use fastrand::Rng;
use itertools::Itertools;
use sagbi::poly::{Monomial, Poly, TermOrder};
use sagbi::rings::{Integers, PrimeField, Ring};
use sagbi::{Control, Subalgebra, Subductor};
use sagbi_sg_basis::Ideal;

use self::variant::complete;
use crate::linear::algebra_pieces;
use crate::random::expected_algebra_basis;
use crate::support::*;

fn variant_agrees_with_linear_algebra<R: Ring>(coefficients: R) {
    for seed in 0..40 {
        let (rng, control) = (&mut Rng::with_seed(seed), &up_to(6));
        let r = random_ring(&coefficients, rng);
        let f = random_forms(&r, rng);
        let expected = expected_algebra_basis(&r, &algebra_pieces(&r, &f, 6));
        assert_eq!(
            complete(Subductor::new(&r), &f, control),
            Ok(expected),
            "{seed}"
        );

        let h = random_members(&f, rng);
        let mut ideal = Ideal::new(&mut Subalgebra::new(&r, f), h.clone(), &all()).unwrap();
        let found = complete(ideal.subductor(control).unwrap(), &h, control);
        assert_eq!(found, Ok(ideal.basis(control).so_far()), "{seed}");
    }
}

#[test]
fn the_variant_finds_reduced_bases() {
    variant_agrees_with_linear_algebra(Integers);
    variant_agrees_with_linear_algebra(PrimeField::new(7).unwrap());
    // The first example of the paper, which is not homogeneous.
    let r = ring(Integers, "x y", TermOrder::deglex());
    let f = polys(&r, "4x^2y^2 + 2xy^3 + 3xy, 2x^2 + xy, 2y^2");
    let expected = polys(&r, "2y^2, 3xy, 2x^2 + xy");
    assert_eq!(complete(Subductor::new(&r), &f, &all()), Ok(expected));
}

#[test]
fn the_head_alone_is_reduced_or_every_term() {
    let r = ring(Integers, "x y", TermOrder::deglex());
    let h = Subductor::new(&r)
        .with(&polys(&r, "2x^2 + y, 3x^2, y^2"), &all())
        .unwrap();
    let f = polys(&r, "y^4 + x^3 + y^2, 0, 6x^4 + 3x^2y + 5");
    assert_eq!(
        h.subduce_head(&f[0], &all()),
        Ok(r.parse("x^3 + y^2").unwrap())
    );
    assert_eq!(h.subduce(&f[..2], &all()), Ok(polys(&r, "x^3, 0")));
    // The leading coefficients 4, 6 and 9 reach every multiple of x^4.
    let rest = h.subduce_head(&f[2], &all()).unwrap();
    assert!(rest.degree() < 4);
    let mut a = Subalgebra::new(&r, h.elements());
    assert_eq!(a.contains(&(&f[2] - &rest), &all()), Ok(true));
}

#[test]
fn power_products_are_those_that_a_search_finds() {
    let r = ring(Integers, "x y", TermOrder::lex());
    let f = polys(&r, "x + y, 2xy, y^2, 3x, x^2y");
    let h = Subductor::new(&r).with(&f, &all()).unwrap();
    for lead in [[0, 0], [0, 1], [3, 3], [4, 2]].map(|m| Monomial::from(&m[..])) {
        let text = |product: Poly<_>| product.to_string();
        let value =
            |factors: &[(&Poly<_>, u32)]| (factors.iter()).fold(r.one(), |p, (f, e)| p * f.pow(*e));
        let expected = (f.iter().map(|f| (0..=4).map(move |e| (f, e))))
            .multi_cartesian_product()
            .map(|factors| value(&factors))
            .filter(|product| product.leading_monomial().as_ref() == Some(&lead));
        let found = h.power_products(&lead, &all()).unwrap();
        let found = found.iter().map(|factors| value(factors));
        itertools::assert_equal(found.map(text).sorted(), expected.map(text).sorted());
    }
}

#[test]
fn interreduction_that_is_stopped_loses_nothing() {
    let r = ring(Integers, "x y", TermOrder::deglex());
    let f = polys(&r, "4x^2 + y, 6x^2, y, x^4y + 2x^2 + x, 2x^2y");
    let mut expected = Subalgebra::new(&r, f.clone());
    for steps in (0..40).map(|k| 50 * k).chain([u64::MAX]) {
        let mut h = Subductor::new(&r).with(&f, &all()).unwrap();
        let end = h.interreduce(&Control::new().budget(steps));
        let mut a = Subalgebra::new(&r, h.elements());
        assert!(f.iter().all(|f| a.contains(f, &all()).unwrap()));
        assert!((h.elements().iter()).all(|f| expected.contains(f, &all()).unwrap()));
        if end.is_ok() {
            assert_eq!(h.elements(), polys(&r, "y, 2x^2, x^4y + x"));
        }
    }
}

fn added_generators_give_the_basis_of_all<R: Ring>(coefficients: R) {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let r = random_ring(&coefficients, rng);
        let (f, mut a) = (random_forms(&r, rng), Subalgebra::new(&r, []));
        for f in &f {
            let _ = a.basis(&up_to(rng.u64(..=6)));
            a.add_generator(f.clone());
        }
        let expected = expected_algebra_basis(&r, &algebra_pieces(&r, &f, 6));
        assert_eq!(a.basis(&up_to(6)).so_far(), expected, "{seed}");
    }
}

#[test]
fn a_generator_can_be_added_at_any_time() {
    added_generators_give_the_basis_of_all(Integers);
    added_generators_give_the_basis_of_all(PrimeField::new(7).unwrap());
    // A complete basis is opened again by a generator that spoils the grading, as t = (t^3 + t) - t^3.
    let r = ring(Integers, "t", TermOrder::lex());
    let mut a = algebra(&r, "t^2, t^3");
    assert!(a.basis(&all()).is_complete());
    a.add_generator(r.parse("t^3 + t").unwrap());
    assert_eq!(a.basis(&all()).complete(), Ok(polys(&r, "t")));
}

/// The algebra has no grading. In degree 7, `x^2 (y^5 + y) - x^2 y^5` gives `x^2 y`, which changes degree 3.
#[test]
fn the_variant_opens_degrees_again_for_forms_in_an_algebra_without_a_grading() {
    let r = ring(PrimeField::new(7).unwrap(), "x y", TermOrder::deglex());
    let h = "x^2, x^2y + xy^2, x^2y^5";
    let mut ideal = ideal(&r, "y^5 + y, x, xy, xy^2, xy^3, xy^4", h);
    let found = complete(ideal.subductor(&all()).unwrap(), &polys(&r, h), &all());
    assert_eq!(found, Ok(polys(&r, "x^2, xy^2, x^2y")));
}
