//! The routes modulo primes, forced, against Buchberger's algorithm and the plain criterion.

use fastrand::Rng;
use sagbi_control::unstable::{Trial, force};
use sagbi_groebner_r::unstable::{Elimination, Preimages};
use sagbi_groebner_r::{
    Control, Explanation, Ideal, Outcome, Parameters, Stop, kernel_modulo, preimage,
};
use sagbi_poly::{Monomial, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{
    FiniteField, GaussianIntegers, Integers, NumberField, PrimeField, Rationals, Ring,
};

use crate::reference::{is_groebner_basis, reduces_to_zero};
use crate::{parse, ring};

const PRIMES: [u64; 7] = [
    2,
    3,
    32003,
    (1 << 24) + 43,
    (1 << 31) - 1,
    (1 << 42) - 11,
    (1 << 63) - 25,
];

fn plain() -> Control {
    force(Control::new(), &["buchberger"])
}

fn modular() -> Control {
    force(Control::new(), &["f4", "lifted-f4"])
}

/// The result of `work`, to which Buchberger's algorithm must not have contributed.
fn by_primes<T>(work: impl FnOnce(&Control) -> T) -> T {
    let explanation = Explanation::new();
    let result = work(&modular().explain_to(&explanation));
    assert!(
        explanation
            .routes()
            .iter()
            .all(|cost| cost.route != "buchberger")
    );
    result
}

fn random_ring<R: Ring>(rng: &mut Rng, field: &R, n: usize) -> PolyRing<R> {
    let last = [
        TermOrder::lex(),
        TermOrder::deglex(),
        TermOrder::degrevlex(),
    ];
    let mut order = rng.choice(last).unwrap();
    match rng.u8(..6) {
        0 => order = order.weighted((0..n).map(|k| i64::from(2 * k < n))),
        1 => order = order.weighted((0..n).map(|_| rng.i64(0..4))),
        2 => order = (order.weighted((0..n).map(|_| rng.i64(-3..4)))).weighted(vec![1; n]),
        _ => {}
    }
    let ring = PolyRing::new(field.clone(), (0..n).map(|k| format!("x{k}")), order).unwrap();
    let heaviest = if rng.u8(..4) == 0 { 2 } else { 1 };
    ring.with_grading((0..n).map(|_| rng.u32(1..=heaviest)))
        .unwrap()
}

fn random_poly<R: Ring>(rng: &mut Rng, ring: &PolyRing<R>, degree: u64, is_form: bool) -> Poly<R> {
    let (n, mut terms) = (ring.variables().len(), Vec::new());
    for _ in 0..rng.usize(2..6) {
        let (mut monomial, goal) = (
            Monomial::one(n),
            if is_form { degree } else { rng.u64(..=degree) },
        );
        while ring.degree(&monomial) < goal {
            monomial[rng.usize(..n)] += 1;
        }
        if ring.degree(&monomial) == goal {
            terms.push((
                monomial,
                ring.coefficients().integer(&rng.i32(-9..=9).into()),
            ));
        }
    }
    ring.sum_of_terms(terms)
}

fn check_ideals<R: Ring>(field: R, seeds: std::ops::Range<u64>) {
    let mut compared = 0;
    for seed in seeds.clone() {
        let rng = &mut Rng::with_seed(seed);
        let (n, is_graded) = (rng.usize(1..=5), rng.bool());
        let ring = random_ring(rng, &field, n);
        let mut generators = Vec::new();
        for _ in 0..rng.usize(n.div_ceil(2)..=n + 1) {
            let degree = rng.u64(2..=3);
            generators.push(random_poly(rng, &ring, degree, is_graded));
        }
        let ideal = Ideal::new(&ring, generators.clone());
        println!("seed {seed}: {ideal:?}");
        let Ok(expected) = ideal.clone().basis(&plain().budget(2_000_000)).complete() else {
            continue;
        };
        compared += 1;
        let mut found = ideal.clone();
        let basis = by_primes(|control| found.basis(control))
            .complete()
            .unwrap();
        assert_eq!(basis, expected);
        if basis.len() <= 6 && basis.iter().all(|f| f.term_count() < 20) {
            assert!(is_groebner_basis(&ring, &basis));
            assert!(
                generators
                    .iter()
                    .all(|f| reduces_to_zero(f.clone(), &basis))
            );
        }
        let f = random_poly(rng, &ring, 4, false);
        let form = ideal.clone().normal_form(&f, &plain());
        assert_eq!(found.normal_form(&f, &modular()), form);
        assert_eq!(
            by_primes(|control| ideal.clone().normal_form(&f, control)),
            form
        );

        let mut staged = ideal.clone();
        for bound in [2, 4, 3, 5] {
            match staged.basis(&modular().max_degree(bound)) {
                Outcome::Complete(all) => assert_eq!(all, expected),
                part if is_graded => {
                    assert_eq!(part.stop(), Some(Stop::MaxDegree));
                    assert!(
                        part.so_far()
                            .iter()
                            .eq(expected.iter().filter(|f| f.degree() <= bound))
                    );
                }
                part => assert_eq!(part.stop(), Some(Stop::MaxDegree)),
            }
        }
        assert_eq!(staged.basis(&modular()).complete().unwrap(), expected);
    }
    assert!(4 * compared >= 3 * seeds.count());
}

fn check_maps<R: Ring>(field: R, seeds: std::ops::Range<u64>) {
    let mut compared = 0;
    for seed in seeds.clone() {
        let rng = &mut Rng::with_seed(seed);
        let (n, is_graded) = (rng.usize(1..=2), rng.bool());
        let (target, source) = (random_ring(rng, &field, n), ring(field.clone(), "a b c"));
        let mut polys = Vec::new();
        for _ in 0..rng.usize(3..=4) {
            let degree = rng.u64(2..=3);
            polys.push(random_poly(rng, &target, degree, is_graded));
        }
        let (images, modulo) = polys.split_at(3);
        println!("seed {seed}: {images:?} modulo {modulo:?} in {target:?}");
        let kernel = |control: &Control| kernel_modulo(&source, images, modulo, control).complete();
        let Ok(expected) = kernel(&plain().budget(2_000_000)) else {
            continue;
        };
        compared += 1;
        assert_eq!(kernel(&modular()), Ok(expected));
        let member = &(&images[0] * &images[1]) + &images[2];
        for (f, must_be_member) in [(member, true), (random_poly(rng, &target, 3, false), false)] {
            let preimage = |control| preimage(&source, images, modulo, &f, &control).unwrap();
            let found = preimage(modular());
            assert_eq!(
                found.is_some(),
                must_be_member || preimage(plain()).is_some()
            );
            if let Some(found) = found {
                let difference = &found.evaluate(&target, images) - &f;
                let mut modulus = Ideal::new(&target, modulo.to_vec());
                assert_eq!(modulus.contains(&difference, &plain()), Ok(true));
            }
        }
    }
    assert!(4 * compared >= 3 * seeds.count());
}

#[test]
fn random_ideals_modulo_primes() {
    for (k, p) in (0..).zip(PRIMES) {
        check_ideals(PrimeField::new(p).unwrap(), 100 * k..100 * k + 100);
    }
}

#[test]
fn random_ideals_over_the_rationals() {
    check_ideals(Rationals, 0..200);
}

#[test]
fn random_ideals_that_come_from_the_prime_field() {
    check_ideals(NumberField::new("w", [-2, 0, 1]).unwrap(), 0..20);
    check_ideals(
        FiniteField::new(PrimeField::new(3).unwrap(), "w", [1, 0, 1]).unwrap(),
        0..20,
    );
}

#[test]
fn random_kernels_and_preimages() {
    check_maps(Rationals, 0..80);
    for (k, p) in (0..).zip(PRIMES) {
        check_maps(PrimeField::new(p).unwrap(), 30 * k..30 * k + 30);
    }
}

fn cyclic<R: Ring>(field: R, n: usize, order: TermOrder) -> Ideal<R> {
    let ring = PolyRing::new(field, (0..n).map(|k| format!("x{k}")), order).unwrap();
    let run =
        |start: usize, length| ring.product((start..start + length).map(|k| ring.variable(k % n)));
    let sums = (1..n).map(|length| ring.sum((0..n).map(|start| run(start, length))));
    Ideal::new(&ring, sums.chain([&run(0, n) - &ring.one()]))
}

/// The sizes are those that Singular finds.
#[test]
fn cyclic_roots_in_lex() {
    fn check<R: Ring>(field: R, n: usize, size: usize) {
        let basis = cyclic(field.clone(), n, TermOrder::lex()).basis(&Control::new());
        let (basis, mut graded) = (
            basis.complete().unwrap(),
            cyclic(field, n, TermOrder::degrevlex()),
        );
        assert_eq!(basis.len(), size);
        for f in cyclic(graded.ring().coefficients().clone(), n, TermOrder::lex()).generators() {
            assert!(reduces_to_zero(f.clone(), &basis));
        }
        let last = basis[size - 1].map_terms(graded.ring(), |m, c| (m, c.clone()));
        assert_eq!(graded.contains(&last, &plain()), Ok(true));
    }
    check(PrimeField::new(32003).unwrap(), 5, 11);
    check(PrimeField::new(32003).unwrap(), 6, 17);
    check(Rationals, 5, 11);
}

fn check_stops<R: Ring>(mut ideal: Ideal<R>) {
    let mut whole = ideal.clone();
    let expected = whole.basis(&modular());
    for steps in (0..).map(|k| 20 * k * k) {
        let part = ideal.basis(&modular().budget(steps));
        if part.is_complete() {
            assert!(steps > 1000);
            return assert_eq!(part, expected);
        }
        assert_eq!(part.stop(), Some(Stop::Budget));
        if let Some(f) = part.so_far().first() {
            assert_eq!(whole.contains(f, &plain()), Ok(true));
        }
    }
}

#[test]
fn the_work_can_stop_anywhere() {
    for order in [TermOrder::degrevlex(), TermOrder::lex()] {
        for n in [4, 5] {
            check_stops(cyclic(PrimeField::new(101).unwrap(), n, order.clone()));
            check_stops(cyclic(Rationals, n, order.clone()));
        }
    }
}

#[test]
fn an_elimination_continues_after_a_stop() {
    let (line, space) = (ring(Rationals, "t"), ring(Rationals, "a b c"));
    let (images, t) = (parse(&line, "t^5 + t^2, t^7, t^9 + t"), line.variable(0));
    let slices = || (1..100).map(|k| modular().budget(500 * k * k));
    let mut kernel = Elimination::new(&space, &line, &images, &[]);
    assert_eq!(
        kernel.kernel(&modular().budget(500)).stop(),
        Some(Stop::Budget)
    );
    let found = slices().find_map(|slice| kernel.kernel(&slice).complete().ok());
    assert_eq!(
        found.map(|found| Vec::from_iter(found.iter().map(Poly::normalized))),
        kernel_modulo(&space, &images, &[], &plain())
            .complete()
            .ok()
    );
    let mut preimages = Preimages::new(&space, &line, &images, &[]);
    for f in [t.pow(2), t.pow(3), t] {
        let found = slices().find_map(|slice| preimages.of(&f, &slice).ok());
        assert_eq!(found.flatten().map(|p| p.evaluate(&line, &images)), Some(f));
    }
}

#[test]
fn threads_change_neither_the_basis_nor_the_steps() {
    fn check<R: Ring>(ideal: Ideal<R>) {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            let explanation = Explanation::new();
            let basis = pool.install(|| {
                ideal
                    .clone()
                    .basis(&Control::new().explain_to(&explanation))
            });
            (
                basis,
                Vec::from_iter(explanation.routes().iter().map(|cost| cost.steps)),
            )
        });
        assert_eq!(one, three);
        assert_eq!(one.0, ideal.clone().basis(&plain()));
    }
    check(cyclic(
        PrimeField::new(65521).unwrap(),
        7,
        TermOrder::degrevlex(),
    ));
    check(cyclic(Rationals, 6, TermOrder::degrevlex()));
}

/// The numbers are products of the first primes that are tried, of both sizes. Modulo those, generators coincide,
/// lose terms or have common zeros.
#[test]
fn unlucky_primes_are_found_out() {
    let below = |n: u64, count| {
        let primes = (0..n)
            .rev()
            .filter(|&p| PrimeField::new(p).is_ok())
            .take(count);
        Vec::from_iter(primes.map(|p| p.to_string())).join("*")
    };
    let both = format!("{}*{}", below(1 << 32, 2), below(1 << 24, 20));
    for n in [
        below(1 << 32, 1),
        below(1 << 32, 3),
        below(1 << 24, 1),
        below(1 << 24, 9),
        both,
    ] {
        for generators in [
            "x + y + z, x + (N + 1)*y + z",
            "x^2 + y*z, x^2 + (N + 1)*y*z + N*z^2, x*y^2 - z^3",
            "x*y - 1, x*y + x*z - 2, x*z - N - 1",
            "x^2 + y + 1, x^2 + (N + 1)*y + 2, z^2 - x*y",
            "N*x^2 + y, x*y + z + 1, z^2 - x",
            "x^2 + x*y + z, x^2 + 2*x*y + (N + 1)*z + y, x*z - y^2",
        ] {
            for order in [TermOrder::degrevlex(), TermOrder::lex()] {
                let ring = PolyRing::new(Rationals, ["x", "y", "z"], order).unwrap();
                let mut ideal = Ideal::new(&ring, parse(&ring, &generators.replace('N', &n)));
                let found = by_primes(|control| ideal.clone().basis(control));
                assert_eq!(found, ideal.basis(&plain()), "{ideal:?}");
            }
        }
    }
}

#[test]
fn long_exponents_are_left_to_buchberger() {
    let ring = PolyRing::new(PrimeField::new(7).unwrap(), ["x", "y"], TermOrder::lex()).unwrap();
    for (generators, basis) in [
        ("x - y^40000, x*y - 1", "y^40001 - 1, x - y^40000"),
        ("x - y^20000, x^2 - 1", "y^40000 - 1, x - y^20000"),
    ] {
        let found = Ideal::new(&ring, parse(&ring, generators)).basis(&modular());
        assert_eq!(found.complete().unwrap(), parse(&ring, basis));
    }
}

fn roots_agree<R: Ring>(field: R, root: &str) {
    for seed in 0..25 {
        let rng = &mut Rng::with_seed(seed);
        let ring = random_ring(rng, &field, 2 + seed as usize % 2);
        let w = ring.parse(root).unwrap();
        let mut draw = || random_poly(rng, &ring, 2, seed % 3 == 0);
        let generators =
            Vec::from_iter((0..2 + seed as u32 % 2).map(|k| draw() + draw() * w.pow(k + 1)));
        let basis = |control: &Control| Ideal::new(&ring, generators.clone()).basis(control);
        let expected = basis(&plain().budget(2_000_000));
        if expected.is_complete() {
            assert_eq!(by_primes(basis), expected, "{generators:?} in {ring:?}");
        }
        let bounded = |control: Control| basis(&control.max_degree(3));
        assert_eq!(bounded(modular()), bounded(plain()), "{generators:?}");
    }
}

#[test]
fn coefficients_outside_the_prime_field_agree() {
    roots_agree(NumberField::new("w", [1, 0, 1]).unwrap(), "w");
    roots_agree(NumberField::new("w", [-2, 0, 0, 1]).unwrap(), "w/2 + 1");
    roots_agree(
        FiniteField::new(PrimeField::new(3).unwrap(), "w", [1, 0, 1]).unwrap(),
        "w",
    );
}

fn parameters_agree<R: Ring>(base: R, route: &str, coefficient: &str) {
    let coefficients = Parameters::new(ring(base, "t"));
    let target = ring(coefficients.clone(), "x");
    let source = ring(coefficients, "a b c");
    let t = target.parse(coefficient).unwrap();
    let (trial, reference) = (
        Trial::of(&[route]),
        Trial::of(&["!over-integers", "!f4", "!lifted-f4"]),
    );
    for seed in 0..8 {
        let rng = &mut Rng::with_seed(seed);
        let mut term = |degree| {
            target
                .parse(&format!("{}x^{degree}", rng.u8(1..4)))
                .unwrap()
        };
        let images = [
            term(2) + term(1) * &t,
            term(3) * &t + term(1),
            term(4 - seed % 4) + term(2),
        ];
        let control = trial.forced(Control::new());
        let found = kernel_modulo(&source, &images, &[], &control)
            .complete()
            .unwrap();
        let control = reference.forced(Control::new());
        let expected = kernel_modulo(&source, &images, &[], &control)
            .complete()
            .unwrap();
        assert!(found.iter().all(|p| p.evaluate(&target, &images).is_zero()));
        let mut ideal = Ideal::new(&source, found);
        assert!(
            expected
                .iter()
                .all(|p| ideal.contains(p, &plain()) == Ok(true)),
            "{images:?}"
        );
    }
    trial.assert_answered(8);
}

#[test]
fn kernels_with_parameters_as_variables_agree() {
    parameters_agree(Rationals, "lifted-f4", "t/2");
    parameters_agree(PrimeField::new(7).unwrap(), "f4", "t + 1");
    parameters_agree(Integers, "over-integers", "t");
    parameters_agree(GaussianIntegers, "over-integers", "i*t");
}
