//! Inputs whose structure sends the engine down its special ways, against the plain ones.

use fastrand::Rng;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{Int, Integers, PrimeField, Rationals, Ring};
use sagbi::{Stop, Subalgebra};
use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::syzygies;

use crate::linear::{algebra_pieces, module_piece, syzygy_piece};
use crate::random::{assert_certifies, expected_algebra_basis};
use crate::support::*;

/// Few short generators with a long basis are solved as combinations of power products.
fn power_products<R: Ring>(coefficients: R, generators: &str, top: u64) {
    for order in [TermOrder::lex(), TermOrder::degrevlex()] {
        let r = ring(coefficients.clone(), "x y z", order);
        let mut a = algebra(&r, generators);
        let expected = expected_algebra_basis(&r, &algebra_pieces(&r, a.generators(), top));
        assert!(expected.iter().any(|h| h.term_count() > 30));
        assert_eq!(a.basis(&up_to(top)).so_far(), expected);
        assert_certifies(&a.certificate(&up_to(top)).so_far(), a.generators());
    }
}

#[test]
fn power_sums() {
    let sums = "x^3 + y^3 + z^3, x^4 + y^4 + z^4, x^5 + y^5 + z^5";
    power_products(Rationals, sums, 26);
    power_products(Integers, sums, 20);
    power_products(PrimeField::new(7).unwrap(), sums, 26);
    power_products(
        Rationals,
        "x^3 + 2^70y^3 - z^3, 3x^4 + y^4 + z^4, x^5 - y^5 + 1/2*z^5",
        20,
    );
}

#[test]
fn power_sums_with_relations() {
    // The map to the first three has degree 5 on symmetric functions, so the relation has degree 30.
    let sums = "x^2 + y^2 + z^2, x^3 + y^3 + z^3, x^5 + y^5 + z^5, x^6 + y^6 + z^6";
    power_products(PrimeField::new(32003).unwrap(), sums, 33);
    power_products(Integers, sums, 20);
    let r = ring(Rationals, "x y z", TermOrder::lex());
    let mut a = algebra(&r, sums);
    let relations = a.relations(&up_to(40)).so_far();
    assert!(relations.len() == 1 && relations[0].evaluate(&r, a.generators()).is_zero());
}

/// Swelling coefficients over the rationals are passed by way of primes.
#[test]
fn curves() {
    let r = ring(Rationals, "t", TermOrder::lex());
    let basis = |generators: &[Poly<_>]| {
        Subalgebra::new(&r, generators.to_vec())
            .basis(&all())
            .complete()
            .unwrap()
    };
    let smooth = polys(&r, "t^24 + t^5, t^36 + t^7 + t, t^54 + t^11");
    assert_eq!(basis(&smooth), polys(&r, "t"));
    // Through a map that is not injective, the same curve gives the polynomials in that map.
    let map = polys(&r, "t^2 + 3/7*t");
    assert_eq!(
        basis(
            &smooth
                .iter()
                .map(|f| f.evaluate(&r, &map))
                .collect::<Vec<_>>()
        ),
        map
    );
    // The exact way, which a certificate takes, agrees on a singular curve.
    let mut cusp = algebra(&r, "t^8 + t^3, t^12 + 5t^7 + t^4, t^18 + t^11");
    let exact = cusp
        .certificate(&all())
        .complete()
        .unwrap()
        .basis
        .into_iter()
        .map(|(h, _)| h);
    assert_eq!(cusp.basis(&all()).complete(), Ok(exact.collect()));
}

/// This node is a cusp modulo the first prime that is tried.
#[test]
fn a_prime_alone_proves_nothing() {
    let r = ring(Rationals, "t", TermOrder::lex());
    let node = "t^2, t^3 + 4611686018427387847*2^600*t";
    assert_eq!(
        algebra(&r, node).basis(&all()).complete(),
        Ok(polys(&r, node))
    );
}

fn pluecker<R: Ring>(r: &PolyRing<R>) -> Vec<Poly<R>> {
    let n = r.variables().len() / 2;
    let minor =
        |i, j| &(&r.variable(i) * &r.variable(n + j)) - &(&r.variable(j) * &r.variable(n + i));
    (0..n)
        .flat_map(|j| (0..j).map(move |i| minor(i, j)))
        .collect()
}

/// The rows of these ideals drop most of their terms.
#[test]
fn generic_linear_forms_on_a_grassmannian() {
    let (field, rng) = (PrimeField::new(32003).unwrap(), &mut Rng::with_seed(1));
    for order in [
        TermOrder::lex(),
        TermOrder::deglex(),
        TermOrder::degrevlex(),
    ] {
        let r = ring(field, "a b c d e f g h i j k l", order);
        let p = pluecker(&r);
        let form = |_| {
            r.sum(
                p.iter()
                    .map(|f| f.scale(&field.integer(&Int::from(rng.i64(1..32003))))),
            )
        };
        let (mut a, h) = (
            Subalgebra::new(&r, p.clone()),
            (0..3).map(form).collect::<Vec<_>>(),
        );
        let mut ideal = Ideal::new(&mut a, h.clone(), &all()).unwrap();
        let low = ideal.basis(&up_to(4));
        let basis = ideal.basis(&all()).complete().unwrap();
        assert!(basis.iter().all(|g| ideal.contains(g, &all()) == Ok(true)));
        assert_eq!(low.stop(), Some(Stop::MaxDegree));
        assert!(
            low.so_far()
                .iter()
                .eq(basis.iter().filter(|g| g.degree() <= 4))
        );
        assert_eq!(
            Ideal::new(&mut a, basis, &all())
                .unwrap()
                .check(&all())
                .map(|check| check.witness),
            Ok(None)
        );
        // The algebra is Cohen-Macaulay, so these are a regular sequence with only Koszul syzygies.
        let found = syzygies(&mut ideal, &all()).complete().unwrap();
        assert!(found.len() == 3 && found.iter().all(|v| dot(v, &h).is_zero()));
    }
}

#[test]
fn huge_fractions_compare() {
    let r = ring(Rationals, "x", TermOrder::lex());
    let f = r.parse("3^90000/2^140000*x").unwrap();
    assert_eq!(f, r.parse(&f.to_string()).unwrap());
}

/// The markers of the positions of these vectors divide one another.
#[test]
fn generators_of_different_degrees_keep_their_positions() {
    let (r, f) = (
        ring(Integers, "x y z", TermOrder::deglex()),
        "2x^2 + yz, 3y^2 + xz, 10z^2",
    );
    let h = "2x^2 + yz, (3y^2 + xz)^2 - 100z^4, 10z^2(3y^2 + xz)";
    let found = syzygies(&mut ideal(&r, f, h), &up_to(10)).so_far();
    let (pieces, h) = (algebra_pieces(&r, &polys(&r, f), 10), polys(&r, h));
    for degree in 0..=10 {
        assert_eq!(
            module_piece(&pieces, &h, &found, degree).rows(),
            syzygy_piece(&pieces, &h, degree)
        );
    }
}
