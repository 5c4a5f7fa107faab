//! `generators`, against tests of membership.

use sagbi_problem::Found;

use super::*;
use crate::elements;

#[test]
fn generators_are_those_that_are_left_by_dropping_from_the_last() {
    let (rng, mut dropped, mut compared) = (&mut Rng::with_seed(1), 0, 0);
    for round in 0..60 {
        let (ring, modulo) = [
            ("ZZ", ""),
            ("QQ", ""),
            ("GF(2)", ""),
            ("ZZ[t]", ""),
            ("ZZ", "modulo: 4, x^2y"),
        ][round % 5];
        let is_graded = round % 6 > 0;
        let mut f = random_polys(if is_graded { 7 } else { 2 }, "x, y", is_graded, rng);
        f.extend([format!("({})*({})", f[0], f[1]), "5".to_owned()]);
        rng.shuffle(&mut f);
        let mut whole = algebra(ring, "x, y", &f, modulo);
        let answer = whole.generators(true, &brief()).unwrap();
        let Found::Generators(found) = &answer.found else {
            panic!()
        };
        if !answer.is_complete() {
            continue;
        }
        let mut kept = Vec::from_iter(0..f.len());
        for k in (0..f.len()).rev() {
            let others = Vec::from_iter(kept.iter().filter(|&&j| j != k).map(|&j| f[j].clone()));
            let member = algebra(ring, "x, y", &others, modulo).contains([&*f[k]], &Control::new());
            let Found::Member { results, .. } = member.unwrap().found else {
                panic!()
            };
            kept.retain(|&j| j != k || results[0].member == Some(false));
        }
        assert_eq!(
            found.kept,
            Vec::from_iter(kept.iter().map(|k| format!("f{}", k + 1))),
            "{f:?}"
        );
        let values = BTreeMap::from_iter(
            found
                .kept
                .iter()
                .map(String::as_str)
                .zip(kept.iter().map(|&k| &*f[k])),
        );
        for gone in &found.dropped {
            let value = &f[gone.name[1..].parse::<usize>().unwrap() - 1];
            let difference = format!(
                "{value} - ({})",
                substituted(gone.expression.as_ref().unwrap(), &values)
            );
            let basis =
                algebra(ring, "x, y", &[format!("x*({difference})")], modulo).basis(&brief());
            assert_eq!(elements(basis), [""; 0], "{f:?}");
        }
        (dropped, compared) = (dropped + found.dropped.len(), compared + 1);
    }
    assert!(compared > 50 && dropped > 150, "{compared} {dropped}");
}

#[test]
fn over_the_integers_later_generators_can_give_an_earlier_one() {
    let answer = session("ring: ZZ\nvariables: x\nalgebra: 30x, 6x, 10x, 15x, x")
        .generators(false, &brief());
    let expected =
        "# Generators, 3 of 5: complete\nf2 = 6*x\nf3 = 10*x\nf4 = 15*x\n# Dropped:\nf1\nf5\n";
    assert_eq!(written(&answer.unwrap(), Format::Text), expected);
}
