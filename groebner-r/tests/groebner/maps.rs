use std::collections::BTreeMap;

use sagbi_groebner_r::{Control, Ideal, Stop, kernel, kernel_modulo, preimage};
use sagbi_ring_traits::{Integers, NumberOrder, Rationals, Ring};

use crate::reference::reduces_to_zero;
use crate::{parameters, parse, ring};

#[test]
fn the_kernel_of_terms_keeps_their_coefficients() {
    let (source, target) = (ring(Integers, "x y z"), ring(Integers, "x y"));
    let images = parse(&target, "2*x^2, 2*y^2, 3*x*y");
    let expected = parse(&source, "9*x*y - 4*z^2");
    let control = Control::new();
    assert_eq!(
        kernel(&source, &images, &control).complete().unwrap(),
        expected
    );
    let within = |steps| kernel(&source, &images, &control.clone().budget(steps)).complete();
    assert_eq!(within(10), Err(Stop::Budget));
    assert_eq!(within(1 << 30), Ok(expected));
    let bounded = kernel(&source, &images, &Control::new().max_degree(3));
    assert_eq!(bounded.stop(), Some(Stop::MaxDegree));
    assert!(bounded.so_far().is_empty());
}

#[test]
fn a_kernel_modulo_an_ideal_holds_its_constants() {
    let (source, target) = (ring(Integers, "a"), ring(Integers, "x"));
    let (images, modulo) = (parse(&target, "2*x"), parse(&target, "4"));
    let found = kernel_modulo(&source, &images, &modulo, &Control::new());
    assert_eq!(found.complete().unwrap(), parse(&source, "4, 2*a, a^2"));
}

#[test]
fn membership_depends_on_the_coefficients() {
    fn is_member<R: Ring>(coefficients: R, images: &str, f: &str) -> bool {
        let (source, target) = (ring(coefficients.clone(), "a b c"), ring(coefficients, "x"));
        let (images, f) = (parse(&target, images), target.parse(f).unwrap());
        let found = preimage(&source, &images, &[], &f, &Control::new()).unwrap();
        found
            .inspect(|p| assert_eq!(p.evaluate(&target, &images), f))
            .is_some()
    }
    let images = "6*x^2, 10*x^3, 15*x^6";
    assert!(is_member(Integers, images, "x^6"));
    assert!(!is_member(Integers, images, "30*x^5"));
    assert!(is_member(Rationals, images, "30*x^5"));
    assert!(!is_member(Rationals, images, "x"));
    assert!(is_member(Integers, "x^3 + x, x^2, x^5", "x"));
    assert!(!is_member(Integers, "x^3 + 2*x, x^2, x^5", "x"));
}

#[test]
fn a_preimage_is_found_modulo_an_ideal() {
    let (source, target) = (ring(Integers, "a"), ring(Integers, "x"));
    let find = |modulo| {
        let (images, modulo) = (parse(&target, "2x"), parse(&target, modulo));
        preimage(
            &source,
            &images,
            &modulo,
            &target.variable(0),
            &Control::new(),
        )
        .unwrap()
    };
    assert_eq!(find("5"), source.parse("-2a").ok());
    assert_eq!(find("4"), None);
    assert_eq!(
        find("x - 4x^2 - 1").map(|p| p.evaluate(&target, &parse(&target, "2x"))),
        target.parse("4x^2 + 1").ok()
    );
}

/// In each degree by monomials, the kernel of terms is the syzygies of their coefficients.
fn check_kernel_of_terms<R: Ring>(base: R, coefficients: &str) {
    let (source, target) = (ring(base.clone(), "a b c d"), ring(base.clone(), "x y"));
    let (coefficients, control) = (parse(&target, coefficients), Control::new());
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..12 {
        let images = [(); 4].map(|()| {
            let monomial = target.term([rng.u32(..3), rng.u32(..2)], base.one());
            &monomial * &coefficients[rng.usize(..coefficients.len())]
        });
        let relations = kernel(&source, &images, &control).complete().unwrap();
        let image = |m: &[u32]| source.term(m, base.one()).evaluate(&target, &images);
        for relation in &relations {
            assert!(relation.evaluate(&target, &images).is_zero());
            let degree = |m: &[u32]| image(m).leading_monomial();
            let first = degree(&relation.leading_monomial().unwrap());
            assert!(relation.terms().all(|(m, _)| degree(&m) == first));
        }
        let basis = Ideal::new(&source, relations)
            .basis(&control)
            .complete()
            .unwrap();
        let mut fibres = BTreeMap::<_, (Vec<_>, Vec<_>)>::new();
        for monomial in (0..81).map(|n| [n % 3, n / 3 % 3, n / 9 % 3, n / 27]) {
            let term = image(&monomial);
            let fibre = fibres.entry(term.leading_monomial()).or_default();
            fibre.0.push(monomial);
            fibre.1.push(term.coefficients()[0].clone());
        }
        for (monomials, coefficients) in fibres.into_values() {
            for syzygy in base.syzygies(&coefficients) {
                let relation = source.sum_of_terms(monomials.iter().zip(syzygy));
                assert!(reduces_to_zero(relation, &basis), "{images:?}");
            }
        }
    }
}

#[test]
fn the_kernel_of_terms_holds_every_relation() {
    check_kernel_of_terms(Integers, "1, 2, -3, 4, 6");
    for d in [3, 5] {
        let order = NumberOrder::new("w", [d, 0, 1]).unwrap();
        check_kernel_of_terms(order, "1, 2, 3, 1 + w, 1 - w");
    }
    check_kernel_of_terms(parameters(Integers, "t"), "2, t, 2t, t + 2, t^2");
    check_kernel_of_terms(parameters(Rationals, "s t"), "s, t, s + t, st");
}
