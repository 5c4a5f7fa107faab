//! `degenerate`, against the relations and the Hilbert series.

use sagbi_problem::{Degeneration, Found};

use super::orders::checked;
use super::*;
use crate::{elements, up_to};

fn degeneration(answer: &Answer) -> &Degeneration {
    let Found::Degenerate(found) = &answer.found else {
        panic!()
    };
    found
}

/// The reduced Gröbner basis of some polynomials in the names of a basis.
fn ideal(ring: &str, names: &[String], polys: &[String]) -> Vec<String> {
    let text = format!(
        "ring: {ring}\nvariables: {}\nideal: 0, {}",
        names.join(", "),
        polys.join(", ")
    );
    elements(session(text.trim_end_matches(", ")).groebner(&Control::new()))
}

#[test]
fn the_fibres_are_the_two_algebras_and_the_volume_is_the_degree() {
    let (rng, mut lifted, mut measured) = (&mut Rng::with_seed(3), 0, 0);
    for round in 0..90 {
        let (ring, variables) = (
            ["ZZ", "QQ", "GF(3)"][round % 3],
            ["x, y", "x, y, z"][round % 2],
        );
        let f = random_polys(3 + round % 5 / 3, variables, round % 4 > 0, rng);
        let order = ["order: lex", "order: degrevlex"][round % 7 % 2];
        let given = &mut algebra(ring, variables, &f, order);
        let answer = given.degenerate(&Control::new().budget(200_000)).unwrap();
        let found = degeneration(&answer);
        if !answer.is_complete() || !(1..=6).contains(&found.basis.len()) {
            continue;
        }
        let leads = checked(
            ring,
            variables,
            &found.basis,
            found.weights.as_ref().unwrap(),
        )
        .0;
        assert!(
            found
                .basis
                .iter()
                .zip(&leads)
                .all(|(f, lead)| f.split(' ').next() == Some(lead))
        );
        for (t, values) in [("0", &leads), ("1", &found.basis)] {
            let fibre = found
                .family
                .iter()
                .map(|p| substituted(p, &[("t", t)].into()));
            let relations = algebra(ring, variables, values, order)
                .relations(&Control::new())
                .unwrap();
            let Found::Relations { relations, .. } = relations.found else {
                panic!()
            };
            let relations = Vec::from_iter(relations.iter().map(|p| p.replace('f', "b")));
            let expected = ideal(ring, &found.names, &relations);
            assert_eq!(
                ideal(ring, &found.names, &Vec::from_iter(fibre)),
                expected,
                "{f:?}"
            );
            if t == "0" {
                assert_eq!(ideal(ring, &found.names, &found.toric_ideal), expected);
                for k in 0..found.toric_ideal.len() {
                    let others = [&found.toric_ideal[..k], &found.toric_ideal[k + 1..]].concat();
                    assert_ne!(ideal(ring, &found.names, &others), expected, "{f:?}");
                }
            }
        }
        lifted += usize::from(found.family != found.toric_ideal);
        if let Some(dimension) = found.body_dimension {
            let Found::Hilbert(series) =
                given.hilbert_with_series(0, &Control::new()).unwrap().found
            else {
                panic!()
            };
            assert_eq!(
                (series.dimension, &series.degree),
                (Some(dimension + 1), &found.degree),
                "{f:?}"
            );
            measured += 1;
        }
    }
    assert!(lifted > 8 && measured > 20, "{lifted} {measured}");
}

#[test]
fn a_rational_normal_curve_with_coefficients_has_its_quadrics() {
    let (n, control) = (24, Control::new().budget(30_000_000));
    let f = Vec::from_iter((0..=n).map(|k| format!("2^{}*x^{}*y^{k}", k + 1, n - k)));
    let answer = algebra("ZZ", "x, y", &f, "").degenerate(&control).unwrap();
    assert!(answer.is_complete());
    assert_eq!(degeneration(&answer).toric_ideal.len(), n * (n - 1) / 2);
}

#[test]
fn a_family_over_a_ring_that_is_not_principal() {
    let (ring, f) = (
        "ZZ[w]/(w^2 + 5)",
        ["4x^2y", "(1 + w)y", "xy^2 + (1 + w)x^2y"].map(String::from),
    );
    let answer = algebra(ring, "x, y", &f, "").degenerate(&up_to(6)).unwrap();
    let found = degeneration(&answer);
    let names = found.names.iter().map(String::as_str);
    let values = names
        .zip(found.basis.iter().map(String::as_str))
        .chain([("t", "1")])
        .collect();
    let values = Vec::from_iter(found.family.iter().map(|p| substituted(p, &values)));
    assert!(!values.is_empty());
    assert!(
        printed(&algebra(ring, "x, y", &values, ""))
            .iter()
            .all(|value| value == "0")
    );
}

#[test]
fn a_bound_gives_a_part_of_the_body_and_no_degree() {
    let answer = session("ring: QQ\nvariables: x, t\nalgebra: x + t, x*t, x*t^2")
        .degenerate(&up_to(5))
        .unwrap();
    let found = degeneration(&answer);
    assert_eq!(
        (answer.stopped, &found.degree, &*found.parameter),
        (Some(Stopped::MaxDegree), &None, "tt")
    );
    assert_eq!(
        found.vertices.as_ref().unwrap(),
        &[["1", "0"], ["1/5", "4/5"]]
    );
    assert!(written(&answer, Format::Text).contains("a part of the Newton-Okounkov body"));
}
