//! The routes that need no finite basis, forced, against tag variables and plain linear algebra.

use fastrand::Rng;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{
    GaussianIntegers, Int, Integers, NumberField, NumberOrder, PrimeField, Rationals, Ring,
};
use sagbi::{Control, Stop, Subalgebra};
use sagbi_control::internal::force;
use sagbi_groebner_r::{Parameters, kernel, preimage};
use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::syzygies;

use crate::linear::{Span, algebra_pieces, module_piece, syzygy_piece};
use crate::routes::Trial;
use crate::support::*;

/// Buchberger's algorithm alone, with the steps that a reference may take.
fn plain() -> Control {
    force(all(), &["buchberger"]).budget(3_000_000)
}

fn groebner<R: Ring>(ring: &PolyRing<R>, polys: &[Poly<R>]) -> Option<Vec<Poly<R>>> {
    let mut ideal = sagbi_groebner_r::Ideal::new(ring, polys.to_vec());
    ideal.basis(&plain()).complete().ok()
}

/// The reduced Gröbner basis of all relations, unless that takes long.
fn reference<R: Ring>(algebra: &Subalgebra<R>) -> Option<Vec<Poly<R>>> {
    let ring = algebra.generator_ring();
    let relations = kernel(ring, algebra.generators(), &plain()).complete();
    groebner(ring, &relations.ok()?)
}

/// So many polynomials in `x` and `y` that are not constant, which are forms if `is_graded`.
fn random_algebra<R: Ring>(
    coefficients: &R,
    count: usize,
    is_graded: bool,
    seed: u64,
) -> Subalgebra<R> {
    let (ring, rng) = (
        ring(coefficients.clone(), "x y", TermOrder::deglex()),
        &mut Rng::with_seed(seed),
    );
    let draws = std::iter::repeat_with(|| {
        let degree = rng.u32(1..=3);
        random_poly(&ring, if is_graded { degree..=degree } else { 0..=2 }, rng)
    });
    let generators = Vec::from_iter(draws.filter(|f| !f.is_constant()).take(count));
    Subalgebra::new(&ring, generators)
}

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
    let trials = [
        &["parameters", "wanted-pairs"][..],
        &["parameters", "groebner"],
    ]
    .map(Trial::of);
    for seed in 0..30 {
        let algebra = random_algebra(&coefficients, 4 + seed as usize % 2, true, seed);
        trials
            .iter()
            .for_each(|trial| assert_relations(trial, &algebra));
    }
    trials.iter().for_each(|trial| trial.assert_answered(5));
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
    let found = quartic.relations(&force(all(), &["parameters"])).complete();
    let lengths = Vec::from_iter(found.unwrap().iter().map(Poly::total_degree));
    assert_eq!(lengths, [2, 3, 3, 3]);
}

fn series_agree<R: Ring>(coefficients: R) {
    let trials = [&["basis"][..], &["parameters"], &["relations"]].map(Trial::of);
    for seed in 0..24 {
        let algebra = random_algebra(&coefficients, 3 + seed as usize % 2, true, seed);
        let pieces = algebra_pieces(algebra.ring(), algebra.generators(), 10);
        let ranks = Vec::from_iter(pieces.iter().map(|piece| Int::from(piece.len() as u64)));
        for trial in &trials {
            if let Ok(series) =
                (algebra.clone()).whole_hilbert_series(&trial.forced(all().budget(3_000_000)))
            {
                assert_eq!(series.coefficients(10), ranks, "{:?}", algebra.generators());
            }
        }
    }
    trials.iter().for_each(|trial| trial.assert_answered(4));
}

#[test]
fn series_agree_with_the_ranks() {
    series_agree(Integers);
    series_agree(PrimeField::new(101).unwrap());
}

#[test]
fn the_series_of_the_alternating_invariants_is_that_of_molien() {
    let r = ring(Rationals, "x y z", TermOrder::lex());
    let mut invariants = algebra(&r, "x + y + z, xy + yz + zx, xyz, x^2y + y^2z + z^2x");
    let series = invariants.hilbert_series(&all()).unwrap().unwrap();
    // The monomials of one degree, and twice those that a rotation fixes, over 3.
    let orbits =
        |d: u64| Int::from(((d + 1) * (d + 2) / 2 + 2 * u64::from(d.is_multiple_of(3))) / 3);
    assert_eq!(
        series.coefficients(40),
        Vec::from_iter((0..=40).map(orbits))
    );
    assert_eq!(
        (series.dimension(), series.degree().to_string()),
        (3, "1/3".to_owned())
    );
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

fn products_find_members<R: Ring>(coefficients: R) {
    let trial = Trial::of(&["products"]);
    for seed in 0..20 {
        let mut algebra = random_algebra(&coefficients, 3, seed % 2 == 0, seed);
        let members = random_members(algebra.generators(), &mut Rng::with_seed(seed));
        let f = if seed % 2 == 0 {
            &members[0] * &members[1]
        } else {
            &members[0] + &members[1]
        };
        let split = algebra.member(&f, &trial.forced(all())).unwrap();
        assert!(split.remainder.is_zero());
        assert_eq!(
            split
                .expression
                .evaluate(algebra.ring(), algebra.generators()),
            f
        );
    }
    trial.assert_answered(15);
}

#[test]
fn combinations_of_products_give_their_members() {
    products_find_members(Rationals);
    products_find_members(Integers);
    products_find_members(PrimeField::new(3).unwrap());
}

fn residues_refuse_no_member<R: Ring>(coefficients: R) {
    let trial = Trial::of(&["residues"]);
    for seed in 0..24 {
        let mut algebra = random_algebra(&coefficients, 2, false, seed);
        let rng = &mut Rng::with_seed(seed + 100);
        let member = random_members(algebra.generators(), rng).remove(0);
        for f in [random_poly(algebra.ring(), 0..=3, rng), member] {
            let (tags, images) = (algebra.generator_ring(), algebra.generators());
            if let Ok(expected) = preimage(tags, images, &[], &f, &plain()) {
                let found = algebra.contains(&f, &trial.forced(all()));
                assert_eq!(
                    found,
                    Ok(expected.is_some()),
                    "{f} in {:?}",
                    algebra.generators()
                );
            }
        }
    }
    trial.assert_answered(10);
}

#[test]
fn what_is_no_member_modulo_a_prime_is_none() {
    residues_refuse_no_member(Integers);
    residues_refuse_no_member(GaussianIntegers);
    // Over QQ the prime may divide a denominator.
    let ring = ring(Rationals, "x", TermOrder::lex());
    let control = force(all(), &["residues"]);
    assert_eq!(
        algebra(&ring, "16777213x + 1").contains(&ring.variable(0), &control),
        Ok(true)
    );
}

fn presented_syzygies_agree<R: Ring>(coefficients: R) {
    let trial = Trial::of(&["presentation"]);
    for seed in 0..16 {
        let mut algebra = random_algebra(&coefficients, 3, true, seed);
        let h = random_members(algebra.generators(), &mut Rng::with_seed(seed));
        let mut ideal = Ideal::new(&mut algebra, h.clone(), &all()).unwrap();
        let Ok(found) = syzygies(&mut ideal, &trial.forced(all().budget(3_000_000))).complete()
        else {
            continue;
        };
        let pieces = algebra_pieces(algebra.ring(), algebra.generators(), 9);
        for degree in 0..=9 {
            let ours = module_piece(&pieces, &h, &found, degree).rows();
            assert_eq!(
                ours,
                syzygy_piece(&pieces, &h, degree),
                "{h:?} over {:?}",
                algebra.generators()
            );
        }
    }
    trial.assert_answered(8);
}

#[test]
fn syzygies_in_the_presentation_agree_with_linear_algebra() {
    presented_syzygies_agree(Integers);
    presented_syzygies_agree(PrimeField::new(5).unwrap());
}

#[test]
fn syzygies_and_principal_ideals_need_no_finite_basis() {
    let (r, generators) = (ring(Rationals, "x y", TermOrder::lex()), "x + y, xy, xy^2");
    let h = polys(&r, "xy, xy^2");
    let found = syzygies(&mut ideal(&r, generators, "xy, xy^2"), &all())
        .complete()
        .unwrap();
    let pieces = algebra_pieces(&r, &polys(&r, generators), 10);
    for degree in 0..=10 {
        assert_eq!(
            module_piece(&pieces, &h, &found, degree).rows(),
            syzygy_piece(&pieces, &h, degree)
        );
    }
    let principal = ideal(&r, generators, "0, 2xy + 2x + 2y").basis(&all());
    assert_eq!(principal.complete(), Ok(polys(&r, "xy + x + y")));
}
