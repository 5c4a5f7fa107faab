use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use sagbi_groebner_r::{CancelToken, Control, Ideal, Stop};
use sagbi_poly::{PolyRing, TermOrder};
use sagbi_ring_traits::{Integers, Rationals};

use crate::{parse, ring};

const KATSURA: &str = "a + 2b + 2c + 2d - 1, a^2 + 2b^2 + 2c^2 + 2d^2 - a, 2a*b + 2b*c + 2c*d - b, b^2 + 2a*c + 2b*d - c";

#[test]
fn a_cancelled_construction_continues_to_the_same_basis() {
    let ring = ring(Integers, "a b c d");
    let mut ideal = Ideal::new(&ring, parse(&ring, KATSURA));
    let expected = ideal.clone().basis(&Control::new());
    let (token, reports) = (CancelToken::new(), AtomicUsize::new(0));
    let control = Control::new().cancel_with(&token).watch(move |_| {
        if reports.fetch_add(1, Ordering::Relaxed) == 2 {
            token.cancel();
        }
    });
    let partial = ideal.basis(&control);
    assert_eq!(partial.stop(), Some(Stop::Cancelled));
    assert!(!partial.so_far().is_empty());
    assert_eq!(ideal.basis(&Control::new()), expected);
}

#[test]
fn a_construction_can_stop_anywhere() {
    let ring = ring(Integers, "a b c d");
    let mut ideal = Ideal::new(&ring, parse(&ring, KATSURA));
    let expected = ideal
        .clone()
        .basis_with_cofactors(&Control::new())
        .complete()
        .unwrap();
    let slices = (0..).map(|n| Control::new().timeout(Duration::from_micros(n)));
    let found = slices
        .map(|slice| ideal.basis_with_cofactors(&slice))
        .find_map(|found| found.complete().ok());
    for ((f, cofactors), (g, _)) in found.unwrap().into_iter().zip(expected) {
        assert_eq!(
            ring.sum(cofactors.iter().zip(ideal.generators()).map(|(a, b)| a * b)),
            f
        );
        assert_eq!(f, g);
    }
}

#[test]
fn one_long_reduction_is_interrupted() {
    let ring = ring(Rationals, "x");
    let mut ideal = Ideal::new(
        &ring,
        [
            &ring.variable(0).pow(u32::MAX) + &ring.one(),
            ring.parse("x - 1").unwrap(),
        ],
    );
    let control = Control::new().timeout(Duration::from_millis(20));
    assert_eq!(ideal.basis(&control).stop(), Some(Stop::Timeout));
}

#[test]
fn a_degree_past_the_limit_stops_the_construction() {
    let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::lex()).unwrap();
    let (x, y) = (ring.variable(0), ring.variable(1));
    let high = y.pow(3 << 30);
    for generators in [
        [&x - &high, x.pow(2)],
        [&(&x * &high) - &y, &(&x.pow(3 << 30) * &y) - &y],
    ] {
        let mut ideal = Ideal::new(&ring, generators);
        assert_eq!(ideal.basis(&Control::new()).stop(), Some(Stop::DegreeLimit));
        assert_eq!(
            ideal.syzygies(&Control::new()).stop(),
            Some(Stop::DegreeLimit)
        );
    }
}

#[test]
#[should_panic(expected = "different rings")]
fn a_polynomial_of_another_ring_is_refused() {
    Ideal::new(&ring(Integers, "x"), [ring(Integers, "y").one()]);
}
