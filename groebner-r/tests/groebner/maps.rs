use sagbi_groebner_r::{Control, Stop, kernel, kernel_modulo, kernel_within, preimage};
use sagbi_ring_traits::{Integers, Rationals, Ring};

use crate::{parse, ring};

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
    assert_eq!(kernel_within(&source, &images, &control, 10), Ok(None));
    assert_eq!(
        kernel_within(&source, &images, &control, 1 << 30),
        Ok(Some(expected))
    );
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
