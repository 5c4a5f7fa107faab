//! Relations, against tag variables and the dependences of products.

use super::*;
use crate::linear::Span;

/// Whatever a trial calls complete is all relations. Its routes may also give up, or go on for ever.
fn assert_relations<R: Ring>(trial: &Trial, algebra: &Subalgebra<R>) {
    let Some(expected) = reference(algebra) else {
        return;
    };
    let (ring, name) = (
        algebra.generator_ring(),
        format!("{:?}", algebra.generators()),
    );
    let found = algebra
        .clone()
        .relations(&trial.forced(all().budget(1_000_000)));
    let (is_complete, found) = (found.is_complete(), found.so_far());
    for p in &found {
        assert!(
            p.evaluate(algebra.ring(), algebra.generators()).is_zero(),
            "{name}"
        );
    }
    if is_complete && let Some(basis) = groebner(ring, &found) {
        let generate = |generators: Vec<_>, polys: &[Poly<R>]| {
            let (mut ideal, control) = (
                sagbi_groebner_r::Ideal::new(ring, generators),
                force(all(), &["buchberger"]),
            );
            polys.iter().all(|p| ideal.contains(p, &control).unwrap())
        };
        // Only over a principal ring is the reduced basis unique.
        match ring.coefficients().as_principal() {
            Some(_) => assert_eq!(basis, expected, "{name}"),
            None => assert!(generate(basis, &expected), "{name}"),
        }
        for k in (0..found.len()).filter(|_| algebra.is_homogeneous()) {
            let others = [&found[..k], &found[k + 1..]].concat();
            assert!(!generate(others, &found[k..=k]), "{name}");
        }
    }
}

fn relations_agree<R: Ring>(coefficients: R, cases: u64) {
    let [principal, counting] = [&["kernels"][..], &["counting"]].map(Trial::of);
    for seed in 0..cases {
        assert_relations(
            &principal,
            &random_algebra(&coefficients, 3, seed % 2 == 0, seed),
        );
        assert_relations(&counting, &random_algebra(&coefficients, 4, true, seed));
    }
    principal.assert_answered(cases / 3);
    counting.assert_answered(cases / 4);
}

#[test]
fn relations_by_linear_algebra_agree() {
    relations_agree(Rationals, 24);
    relations_agree(PrimeField::new(2).unwrap(), 40);
    relations_agree(Integers, 24);
    relations_agree(GaussianIntegers, 8);
}

/// Products of a few linear forms have many relations that can be solved for a generator.
fn solved_relations_agree<R: Ring>(coefficients: R) {
    let r = ring(coefficients, "x y z", TermOrder::degrevlex());
    let forms = polys(&r, "x, y, z, x + y, y - z, x + 2y + 3z");
    let trial = Trial::of(&["birational"]);
    let products = |pairs: &[(usize, usize)]| {
        Vec::from_iter(pairs.iter().map(|&(i, j)| &forms[i] * &forms[j]))
    };
    for pairs in [
        &[(0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2)][..],
        &[(0, 3), (1, 3), (0, 4), (1, 4), (2, 5)],
        &[(3, 3), (3, 5), (4, 5), (0, 5), (4, 4), (1, 2), (0, 1)],
    ] {
        assert_relations(&trial, &Subalgebra::new(&r, products(pairs)));
    }
    assert_relations(&trial, &algebra(&r, "x + y, xy, 5, xy^2, xy^3, z"));
    trial.assert_answered(3);
}

#[test]
fn relations_that_can_be_solved_for_the_generators_agree() {
    solved_relations_agree(Rationals);
    solved_relations_agree(PrimeField::new(101).unwrap());
}

fn saturation_agrees<R: Ring>(coefficients: R, cases: u64) {
    let trial = Trial::of(&["saturation"]);
    for seed in 0..cases {
        let count = 3 + (seed % 4 / 2) as usize;
        assert_relations(
            &trial,
            &random_algebra(&coefficients, count, seed % 2 == 0, seed),
        );
    }
    trial.assert_answered(cases / 2);
}

#[test]
fn relations_by_saturation_agree() {
    saturation_agrees(Integers, 60);
    saturation_agrees(GaussianIntegers, 24);
    saturation_agrees(NumberOrder::new("w", [5, 0, 1]).unwrap(), 16);
    saturation_agrees(NumberOrder::new("w", [-16, 0, 0, 1]).unwrap(), 8);
}

fn choice_continues<R: Ring>(coefficients: R, cases: u64) {
    for route in [&["saturation"][..], &["elimination"]] {
        let (trial, mut ended) = (Trial::of(route), 0);
        for seed in 0..cases {
            let mut algebra = random_algebra(&coefficients, 4, true, seed);
            let mut pieces = (1..60).map(|k| trial.forced(all().budget(20 * k * k)));
            if pieces.any(|control| algebra.relations(&control).is_complete()) {
                assert_relations(&trial, &algebra);
                ended += 1;
            }
        }
        assert!(ended >= cases / 3, "{route:?}: {ended}");
    }
}

#[test]
fn the_choice_among_forms_continues_after_a_stop() {
    choice_continues(Integers, 12);
    choice_continues(NumberOrder::new("w", [5, 0, 1]).unwrap(), 9);
}

#[test]
fn saturation_splits_a_modulus_that_it_cannot_factor() {
    let (ring, trial) = (
        ring(Integers, "x y", TermOrder::deglex()),
        Trial::of(&["saturation"]),
    );
    let (p, q) = ("(2^89 - 1)", "(2^107 - 1)");
    let cases = [
        "P*Q*x^2, P^2*Q*x^3, x^4 + Q*x^5",
        "P*Q*x^2 + P*x*y, P*Q*x*y + y^2, P*Q*y^2, x^3",
        "P^2*x, P^2*x*y + P*x^2, y^2, P^2*y^3",
    ];
    for generators in cases {
        assert_relations(
            &trial,
            &algebra(&ring, &generators.replace('P', p).replace('Q', q)),
        );
    }
    trial.assert_answered(3);
}

#[test]
fn one_relation_is_found_under_weights_of_its_own() {
    // Homogeneous only if `l` weighs nothing, or `y` twice as much as `x`.
    fn check<R: Ring>(coefficients: R) {
        let (ring, trial) = (
            ring(coefficients, "l x y", TermOrder::deglex()),
            Trial::of(&["kernels"]),
        );
        for generators in [
            "l*x + y - l*y, l*x^2 + y^2 - l*y^2, l*x^3 + y^3 - l*y^3, l*x^4 + y^4 - l*y^4",
            "x^2 + 2*y, x*y, 3*x^4 + y^2, 5",
            "x^2 + y, x^3, l, l*y",
        ] {
            assert_relations(&trial, &algebra(&ring, generators));
        }
        trial.assert_answered(3);
    }
    check(Rationals);
    check(Integers);
}

/// The only relation of a hypersurface, within a budget that leaves no room for a detour.
fn assert_one_relation<R: Ring>(coefficients: R, generators: &str, control: &Control) {
    let ring = ring(coefficients, "x y z", TermOrder::deglex());
    let mut algebra = algebra(&ring, generators);
    let found = algebra.relations(control).complete().unwrap();
    assert_eq!(found.len(), 1, "{generators}");
    assert!(found[0].evaluate(&ring, algebra.generators()).is_zero());
}

#[test]
fn a_basis_with_pure_powers_is_followed_to_its_end() {
    let generators = "x^3 - y*z^2, y^2 + y*z - z^2, z^3, 2*x*z^2 - y^2*z + 3*z^3";
    assert_one_relation(Rationals, generators, &all().budget(5_000_000));
}

#[test]
fn the_only_relation_ends_the_search_whichever_route_finds_it() {
    let generators = "x^2 + 3*y^2 - 3*y*z, y^2 + t*z^2, z^2, x*z^2 - t*y^2*z - z^3";
    let coefficients = Parameters::new(ring(Integers, "t", TermOrder::lex()));
    let trial = Trial::of(&["counting"]);
    let control = trial.forced(all()).budget(8_000_000);
    assert_one_relation(coefficients, generators, &control);
}

/// Components with enough products to be lifted from a prime. `w` stands for the ring's first named element.
fn lifted_relations_agree<R: Ring>(coefficients: R) {
    let name = coefficients.named_elements().remove(0).0;
    let (ring, trial) = (
        ring(coefficients, "x y", TermOrder::deglex()),
        Trial::of(&["kernels"]),
    );
    let cases = [
        "x^5 + w*x*y^4, y^5, x^2*y^3 + (1 + w)*x*y^4",
        "x^4 + w*x, (1 + w)*x^5 + 2*x^2",
        "2*x^4 + w*x^3, (1 + w)*x^5 + x",
    ];
    for generators in cases {
        let mut algebra = algebra(&ring, &generators.replace('w', &name));
        let found = algebra.relations(&trial.forced(Control::new().budget(20_000_000)));
        let expected = reference(&algebra).expect("a reference");
        if let Ok(found) = found.complete() {
            assert_eq!(
                groebner(algebra.generator_ring(), &found),
                Some(expected),
                "{generators}"
            );
        }
    }
    trial.assert_answered(2);
}

#[test]
fn relations_with_roots_and_parameters_agree() {
    lifted_relations_agree(GaussianIntegers);
    lifted_relations_agree(NumberOrder::new("w", [5, 0, 1]).unwrap());
    lifted_relations_agree(NumberField::new("w", [-2, 0, 0, 1]).unwrap());
    lifted_relations_agree(Parameters::new(ring(Rationals, "t", TermOrder::lex())));
}

#[test]
fn one_relation_is_not_all_over_a_ring_that_is_not_factorial() {
    // 2 * 3 = (1 + w)(1 - w) gives two relations, and neither is a multiple of the other.
    let ring = ring(
        NumberOrder::new("w", [5, 0, 1]).unwrap(),
        "x",
        TermOrder::lex(),
    );
    for generators in ["2x, (1 + w)x", "2x + 2, (1 + w)x"] {
        let mut algebra = algebra(&ring, generators);
        let found = algebra.relations(&all()).complete().unwrap();
        let tags = algebra.generator_ring();
        let expected = kernel(tags, algebra.generators(), &plain()).complete();
        let mut ideal = sagbi_groebner_r::Ideal::new(tags, found.clone());
        assert!(found.len() > 1, "{found:?}");
        assert!((expected.unwrap().iter()).all(|p| ideal.contains(p, &all()).unwrap()));
    }
}

fn parameters_agree<R: Ring>(coefficients: R) {
    let trial = Trial::of(&["parameters"]);
    for seed in 0..30 {
        assert_relations(
            &trial,
            &random_algebra(&coefficients, 4 + seed as usize % 2, true, seed),
        );
    }
    trial.assert_answered(5);
}

#[test]
fn relations_by_parameters_agree() {
    parameters_agree(Rationals);
    parameters_agree(PrimeField::new(101).unwrap());
}

#[test]
fn parameters_prove_nothing_of_an_algebra_that_is_not_free_over_them() {
    // Macaulay's quartic is not Cohen-Macaulay. It has one quadric and three cubics.
    let mut quartic = algebra(
        &ring(Rationals, "x y", TermOrder::lex()),
        "x^4, x^3y, xy^3, y^4",
    );
    let trial = Trial::of(&["parameters"]);
    let found = quartic.relations(&trial.forced(all())).complete();
    let lengths = Vec::from_iter(found.unwrap().iter().map(Poly::total_degree));
    assert_eq!(lengths, [2, 3, 3, 3]);
}

/// The linear relations among all products of at most so many generators.
fn short_relations<R: Ring>(algebra: &Subalgebra<R>, length: usize) -> Vec<Poly<R>> {
    let (tags, count) = (algebra.generator_ring(), algebra.generators().len());
    let mut words = vec![tags.one()];
    for _ in 0..length {
        let longer = words
            .iter()
            .flat_map(|w| (0..count).map(move |k| w * &tags.variable(k)));
        words = Span::of(Vec::from_iter(longer.chain(words.clone()))).polys();
    }
    // The tags stand in the second entry as powers of x, which an echelon form only compares.
    let (ring, x) = (algebra.ring(), algebra.ring().variable(0));
    let row = |(w, k): (&Poly<R>, u32)| vec![w.evaluate(ring, algebra.generators()), x.pow(k)];
    let rows = Span::new(words.iter().zip(0..).map(row)).rows();
    let relation =
        |row: &Vec<Poly<R>>| tags.sum(row[1].terms().map(|(m, c)| words[m[0] as usize].scale(c)));
    rows.iter()
        .filter(|row| row[0].is_zero())
        .map(relation)
        .collect()
}

fn short_relations_agree<R: Ring>(coefficients: R) {
    let mut compared = 0;
    for seed in 0..24 {
        let algebra = random_algebra(&coefficients, 4, seed % 2 == 0, seed);
        let (ring, length) = (algebra.generator_ring(), 2 + seed as usize / 2 % 2);
        let found = algebra.clone().relations_up_to(length as u64, &all());
        let name = format!("{:?} up to {length}", algebra.generators());
        assert!(
            matches!(found.stop(), None | Some(Stop::MaxDegree)),
            "{name}"
        );
        let (is_complete, found) = (found.is_complete(), found.so_far());
        let bases = [&found, &short_relations(&algebra, length)].map(|list| groebner(ring, list));
        if let [Some(ours), Some(expected)] = bases {
            assert_eq!(ours, expected, "{name}");
            assert!(
                !is_complete || reference(&algebra).is_none_or(|all| all == ours),
                "{name}"
            );
            compared += usize::from(!found.is_empty());
        }
    }
    assert!(compared > 10, "{compared}");
}

#[test]
fn relations_up_to_a_length_agree_with_linear_algebra() {
    short_relations_agree(PrimeField::new(5).unwrap());
    short_relations_agree(Integers);
}

fn toric_relations_agree<R: Ring>(coefficients: R) {
    let (trial, ring) = (
        Trial::of(&["toric"]),
        ring(coefficients, "x y", TermOrder::lex()),
    );
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let draws = std::iter::repeat_with(|| {
            let exponents = [rng.u32(..4), rng.u32(1..4)];
            ring.term(exponents, random_coefficient(ring.coefficients(), rng))
        });
        let is_unit = |f: &Poly<R>| {
            f.coefficients()
                .iter()
                .any(|c| ring.coefficients().is_unit(c))
        };
        assert_relations(
            &trial,
            &Subalgebra::new(&ring, draws.filter(is_unit).take(5)),
        );
    }
    trial.assert_answered(15);
}

#[test]
fn relations_of_terms_agree() {
    toric_relations_agree(Rationals);
    toric_relations_agree(GaussianIntegers);
    toric_relations_agree(PrimeField::new(5).unwrap());
    // Constants are left to the caller, and a coefficient that is no unit needs more than a Markov basis.
    let (ring, trial) = (ring(Integers, "x", TermOrder::lex()), Trial::of(&["toric"]));
    for generators in ["x^2, 5, -x^3, 0, x^2", "2x, 3x, 6x^2"] {
        let mut algebra = algebra(&ring, generators);
        let found = algebra.relations(&trial.forced(all())).complete().unwrap();
        assert_eq!(
            groebner(algebra.generator_ring(), &found),
            reference(&algebra)
        );
    }
}

fn interpolation_agrees<R: Ring>(coefficients: R) {
    let trial = Trial::of(&["kernels", "interpolated"]);
    for seed in 0..12 {
        assert_relations(&trial, &random_algebra(&coefficients, 3, true, seed));
    }
    trial.assert_answered(4);
}

#[test]
fn relations_that_are_interpolated_in_parameters_agree() {
    let order = TermOrder::degrevlex;
    interpolation_agrees(Parameters::new(ring(Integers, "t", order())));
    interpolation_agrees(Parameters::new(ring(Rationals, "s t", order())));
    interpolation_agrees(RationalFunctions::new(ring(Rationals, "t", order())).unwrap());
    interpolation_agrees(
        RationalFunctions::new(ring(PrimeField::new(32003).unwrap(), "t", order())).unwrap(),
    );
}

#[test]
fn a_general_conic_is_interpolated() {
    let field = RationalFunctions::new(ring(Rationals, "a b c", TermOrder::degrevlex())).unwrap();
    let ring = ring(field, "x y", TermOrder::lex());
    let mut algebra = algebra(&ring, "a*x^2, b*x*y + c*x^2, y^2");
    let trial = Trial::of(&["kernels", "interpolated"]);
    let found = algebra.relations(&trial.forced(all())).complete().unwrap();
    // With u = f1 / a, the square of f2 - c u is b^2 u f3.
    let expected = algebra
        .generator_ring()
        .parse("(a*f2 - c*f1)^2 - a*b^2*f1*f3")
        .unwrap();
    assert_eq!(
        (found.len(), found[0].normalized()),
        (1, expected.normalized())
    );
    trial.assert_answered(1);
}
