//! What the user of one layer does with its values: operators, storing, iterating and verifying.

use std::collections::HashSet;

use fastrand::Rng;
use sagbi::poly::{Poly, TermOrder};
use sagbi::rings::{Gaussian, Int, Integers, NumberOrder, PrimeField, Rational, Rationals};
use sagbi::{Certificate, Error, Operand, Stop, Subalgebra};
use sagbi_groebner_r::kernel;
use sagbi_sg_basis::Ideal;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::linear::leading_terms;
use crate::support::*;

#[test]
fn operators_take_owned_values() {
    let r = ring(Integers, "x y", TermOrder::lex());
    let [x, y] = [0, 1].map(|k| r.variable(k));
    let mut f = (x.clone() + &y) * (x.clone() - y.clone());
    f += &y * &y;
    f *= -x.clone();
    f -= r.one();
    assert_eq!(f, r.parse("-x^3 - 1").unwrap());
    assert_eq!(
        [&x, &y, &x].into_iter().sum::<Poly<_>>(),
        r.parse("2x + y").unwrap()
    );
    assert_eq!(
        [x, y].into_iter().product::<Poly<_>>(),
        r.parse("xy").unwrap()
    );
    assert_eq!(r.product([]), r.one());

    let fractions = (1..=4).map(|n| Rational::new(&Int::ONE, &n.into()).unwrap());
    assert_eq!(fractions.sum::<Rational>().to_string(), "25/12");
    assert_eq!(
        [Gaussian::new(1, 1), Gaussian::new(1, -1)]
            .iter()
            .product::<Gaussian>(),
        Gaussian::new(2, 0)
    );
}

#[test]
fn equal_polynomials_hash_alike_however_they_are_packed() {
    let r = ring(Rationals, "a b c d e f g h", TermOrder::degrevlex());
    let (low, high) = (r.parse("a + 1/2*h").unwrap(), r.parse("b^100000").unwrap());
    assert_eq!(HashSet::from([(&low + &high) - &high, low]).len(), 1);
}

fn stored<T: Serialize + DeserializeOwned>(value: &T) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

#[test]
fn values_are_stored_and_checked_when_they_are_read() {
    let order = NumberOrder::new("w", [5, 0, 1]).unwrap();
    let r = ring(order, "x y", TermOrder::lex().weighted([1, 2]))
        .with_grading([2, 3])
        .unwrap();
    let f = r.parse("(2^70 - w)*x^2 - y").unwrap();
    assert_eq!(stored(&f), f);

    let r = ring(PrimeField::new(7).unwrap(), "x y", TermOrder::lex());
    let text = serde_json::to_string(&r.parse("3x + y").unwrap()).unwrap();
    for (from, to) in [
        (":7", ":8"),
        ("[1,0]", "[1]"),
        ("\"3\"", "\"x\""),
        ("\"3\"", "\"1/7\""),
        ("\"y\"", "\"x\""),
    ] {
        assert!(text.contains(from));
        assert!(
            serde_json::from_str::<Poly<PrimeField>>(&text.replace(from, to)).is_err(),
            "{to}"
        );
    }
}

#[test]
fn saved_work_goes_on_to_the_same_answer() {
    let r = ring(Integers, "x y", TermOrder::deglex());
    let start = || {
        ideal(
            &r,
            "4x^2y^2 + 2xy^3 + 3xy, 2x^2 + xy, 2y^2",
            "4x^2y^2 + 2xy^3, 18x^2y^4",
        )
    };
    for bound in 0..9 {
        let mut first = start();
        let _ = first.basis(&up_to(bound));
        let mut second = Ideal::restore(stored(&first.save())).unwrap();
        assert_eq!(second.save(), first.save());
        assert_eq!(second.basis(&all()), start().basis(&all()));
    }
}

/// Saved after degree 3. Every release must open it.
#[test]
fn saved_work_of_version_1_opens() {
    let text = include_str!("fixtures/saved-1.json");
    let mut ideal = Ideal::<Rationals>::restore(serde_json::from_str(text).unwrap()).unwrap();
    let (mut algebra, r) = (ideal.algebra().clone(), ideal.algebra().ring().clone());
    assert_eq!(
        algebra.basis(&up_to(4)).so_far(),
        polys(&r, "x + 2/3y, xy, xy^2, xy^3")
    );
    assert_eq!(ideal.basis(&up_to(4)).so_far(), polys(&r, "xy"));
    let other = serde_json::from_str(&text.replacen("Lex", "DegLex", 1)).unwrap();
    assert_eq!(
        Ideal::<Rationals>::restore(other).err(),
        Some(Error::DifferentRings)
    );
}

/// Whether and when primes were tried is not saved, and must not show in the answer.
#[test]
fn work_with_swollen_coefficients_is_continued_alike_from_every_point() {
    let r = ring(Rationals, "t", TermOrder::lex());
    let start = || algebra(&r, "t^12 + 3^90t^5, t^18 + t^7 + t, t^27 + t^11");
    for bound in [54, 60, 72, 90] {
        let (unbroken, mut broken, mut stops) = (start().basis(&up_to(bound)), start(), 0);
        let continued = loop {
            match broken.basis(&up_to(bound).budget(300 << (stops / 4))) {
                found if found.stop() != Some(Stop::Budget) => break found,
                _ => (broken, stops) = (Subalgebra::restore(broken.save()).unwrap(), stops + 1),
            }
        };
        assert!(stops > 1);
        assert_eq!(continued, unbroken, "bound {bound}");
    }
}

#[test]
fn a_basis_comes_a_degree_at_a_time() {
    let r = ring(Integers, "x y", TermOrder::deglex());
    let (f, h) = (
        "4x^2y^2 + 2xy^3, 2x^2 + xy, 2y^2, 3xy, y^3",
        "4x^2y^2 + 2xy^3, 18x^2y^4",
    );
    let mut a = algebra(&r, f);
    let found: Vec<_> = a.basis_by_degree(&up_to(2)).unwrap().collect();
    assert_eq!(
        found,
        [
            Ok((2, polys(&r, "2y^2, 3xy, 2x^2 + xy"))),
            Err(Stop::MaxDegree)
        ]
    );
    let whole: Result<Vec<_>, _> = a
        .basis_by_degree(&all())
        .unwrap()
        .map(|found| Ok(found?.1))
        .collect();
    assert_eq!(
        whole.map(|lists| lists.concat()),
        algebra(&r, f).basis(&all()).complete()
    );

    let mut i = ideal(&r, "2x^2 + xy, 2y^2, 3xy", h);
    let expected = [
        Ok((4, polys(&r, "4x^2y^2 + 2xy^3"))),
        Ok((6, polys(&r, "36xy^5, 2x^2y^4 - 8xy^5"))),
    ];
    assert_eq!(
        i.basis_by_degree(&all()).unwrap().collect::<Vec<_>>(),
        expected
    );
    let mut endless = ideal(&r, "x + y, xy, xy^2", "xy, xy^2");
    assert_eq!(
        endless
            .basis_by_degree(&all())
            .unwrap()
            .take(3)
            .filter(Result::is_ok)
            .count(),
        3
    );
    assert!(matches!(
        algebra(&r, "x + 1").basis_by_degree(&all()),
        Err(Error::NotHomogeneous)
    ));
}

#[test]
fn a_certificate_is_verified_and_a_changed_one_is_not() {
    let r = ring(Integers, "x y", TermOrder::deglex());
    let mut a = algebra(&r, "4x^2y^2 + 2xy^3 + 3xy, 2x^2 + xy, 2y^2");
    let certificate = stored(&a.certificate(&all()).complete().unwrap());
    assert_eq!(certificate.verify(&a, &all()), Ok(true));
    assert_eq!(
        certificate.verify(
            &algebra(&r, "4x^2y^2 + 2xy^3 + xy, 2x^2 + xy, 2y^2"),
            &all()
        ),
        Ok(false)
    );
    let changes: [fn(&mut Certificate<Integers>); 3] = [
        |c| c.steps[0][0].0 += Int::ONE,
        |c| c.steps[0][0].1 = vec![Operand::Step(0)],
        |c| c.basis[0].1 = Operand::Generator(3),
    ];
    for change in changes {
        let mut changed = certificate.clone();
        change(&mut changed);
        assert_eq!(changed.verify(&a, &all()), Ok(false));
    }
}

#[test]
fn the_leading_relations_are_the_kernel_of_the_leading_terms() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let r = random_ring(&Integers, rng);
        let f: Vec<_> = (0..4).map(|_| random_poly(&r, 0..=3, rng)).collect();
        let a = Subalgebra::new(&r, f.clone());
        let (tags, relations) = (
            a.generator_ring(),
            a.leading_relations(&all()).complete().unwrap(),
        );
        let values: Vec<_> = relations.iter().map(|p| p.evaluate(&r, &f)).collect();
        assert_eq!(a.candidates(&all()).complete(), Ok(values), "{f:?}");
        let lead = |f: &Poly<_>| {
            leading_terms(std::slice::from_ref(f))
                .pop()
                .unwrap_or(r.zero())
        };
        let expected = kernel(tags, &f.iter().map(lead).collect::<Vec<_>>(), &all())
            .complete()
            .unwrap();
        let [ours, theirs] = [relations, expected]
            .map(|list| sagbi_groebner_r::Ideal::new(tags, list).basis(&all()));
        assert_eq!(ours, theirs, "{f:?}");
    }
}
