//! Each route, forced, against the paper's plain ones.

use std::fmt::Debug;

use fastrand::Rng;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{GaussianIntegers, Integers, PrimeField, Rationals, Ring};
use sagbi::{Control, Explanation, Stop, Subalgebra};
use sagbi_control::unstable::{Trial, force};
use sagbi_groebner_r::kernel;
use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::syzygies;

use crate::linear::{algebra_pieces, leading_terms, module_piece, syzygy_piece};
use crate::support::*;

/// The routes that follow the paper to the letter.
const PAPER: [&str; 4] = [
    "construction",
    "tag-variables",
    "subduction",
    "recorded-steps",
];

const PAPER_BUDGET: u64 = 5_000_000;

/// The forced routes answer as the paper's. A case that those do not finish is left out, which
/// [`Trial::assert_answered`] counts.
pub(crate) fn assert_agrees<T: PartialEq + Debug>(
    trial: &Trial,
    control: Control,
    case: &str,
    ask: impl Fn(&Control) -> T,
) {
    let paper = force(control.clone(), &PAPER).budget(PAPER_BUDGET);
    let expected = ask(&paper);
    if paper.check() != Err(Stop::Budget) {
        let found = ask(&trial.forced(control));
        assert_eq!(found, expected, "{:?} on {case}", trial.routes());
    }
}

/// Theorem 3.6 to the letter: `P(H)` reduces to zero for generators `P` of `I(Lt H)`.
pub(crate) fn assert_passes_the_papers_criterion<R: Ring>(ring: &PolyRing<R>, basis: &[Poly<R>]) {
    let given = Subalgebra::new(ring, basis.to_vec());
    for relation in kernel(given.generator_ring(), &leading_terms(basis), &all())
        .complete()
        .unwrap()
    {
        let value = relation.evaluate(ring, basis);
        let split = given.subduce(&value, &all()).unwrap();
        assert!(
            split.remainder.is_zero(),
            "{basis:?} fails at {relation} in {ring:?}"
        );
        assert_eq!(split.expression.evaluate(ring, basis), value);
    }
}

/// Generators of an algebra and of an ideal of it.
struct Case<R: Ring> {
    ring: PolyRing<R>,
    f: Vec<Poly<R>>,
    h: Vec<Poly<R>>,
    name: String,
}

impl<R: Ring> Case<R> {
    fn graded(coefficients: &R, seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let order = [TermOrder::lex, TermOrder::deglex][rng.usize(..2)]();
        let ring = ring(coefficients.clone(), "x y", order);
        let f = random_forms(&ring, rng);
        let h = random_members(&f, rng);
        let name = format!("seed {seed}: {f:?} and {h:?} in {ring:?}");
        Self { ring, f, h, name }
    }

    fn algebra(&self) -> Subalgebra<R> {
        Subalgebra::new(&self.ring, self.f.clone())
    }

    fn ideal(&self) -> Ideal<R> {
        Ideal::new(&mut self.algebra(), self.h.clone(), &all()).unwrap()
    }
}

fn bases_agree<R: Ring>(coefficients: R, cases: u64) {
    // Only over a field is there a choice of how to solve the linear systems.
    let spans = ["power-products", "known-columns", "echelon-form"];
    let of_algebras = [
        &["enumeration"][..],
        &["markov-basis"],
        &spans[..if coefficients.is_field() { 3 } else { 2 }],
        &["reduced-products"],
    ]
    .map(Trial::of);
    let of_ideals = [
        &["enumeration"][..],
        &["markov-basis"],
        &["leading-columns"],
    ]
    .map(Trial::of);
    let (paper, mut complete) = (
        Trial::of(&["construction", "tag-variables", "subduction"]),
        0,
    );
    for case in (0..cases).map(|seed| Case::graded(&coefficients, seed)) {
        for trial in &of_algebras {
            assert_agrees(trial, up_to(7), &case.name, |control| {
                case.algebra().basis(control).so_far()
            });
        }
        for trial in &of_ideals {
            assert_agrees(trial, up_to(7), &case.name, |control| {
                case.ideal().basis(control).so_far()
            });
        }
        assert_agrees(&of_algebras[1], all(), &case.name, |control| {
            case.algebra().check(control)
        });
        if let Ok(basis) = case.algebra().basis(&up_to(7)).complete() {
            complete += 1;
            assert_passes_the_papers_criterion(&case.ring, &basis);
            assert_eq!(
                case.algebra().basis(&paper.forced(all())).complete(),
                Ok(basis),
                "{}",
                case.name
            );
            assert_agrees(&of_ideals[1], all(), &case.name, |control| {
                case.ideal().basis(control)
            });
        }
    }
    assert!(
        complete * 5 > cases,
        "only {complete} of {cases} are complete"
    );
    (of_algebras.iter().chain(&of_ideals).chain([&paper]))
        .for_each(|trial| trial.assert_answered(cases / 8));
}

#[test]
fn bases_agree_over_the_integers() {
    bases_agree(Integers, 60);
}

#[test]
fn bases_agree_over_the_gaussian_integers() {
    bases_agree(GaussianIntegers, 12);
}

#[test]
fn bases_agree_over_a_field() {
    bases_agree(PrimeField::new(5).unwrap(), 80);
}

#[test]
fn lifted_kernels_agree() {
    let trial = Trial::of(&["relations=kernels", "lifted-kernel"]);
    for case in (0..40).map(|seed| Case::graded(&Rationals, seed)) {
        assert_agrees(&trial, up_to(8), &case.name, |control| {
            case.algebra().relations(control).so_far()
        });
    }
    trial.assert_answered(10);
}

#[test]
fn bases_lifted_from_primes_agree() {
    let (trial, r) = (
        Trial::of(&["primes", "!module"]),
        ring(Rationals, "x", TermOrder::lex()),
    );
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let f: Vec<_> = (0..3).map(|_| random_poly(&r, 1..=7, rng)).collect();
        assert_agrees(&trial, all(), &format!("{f:?}"), |control| {
            Subalgebra::new(&r, f.clone()).basis(control)
        });
    }
    trial.assert_answered(20);
}

/// The lift begins with the three largest primes below 2^62. Modulo each, these generators lose a term, a lead or
/// their algebra, or have a coefficient that looks small.
#[test]
fn unlucky_primes_change_no_basis() {
    let (trial, r) = (
        Trial::of(&["primes", "!module"]),
        ring(Rationals, "x", TermOrder::lex()),
    );
    let lists = [
        "x^3 + p*x; x^4 + x^2",
        "x^2 + x/p; x^5",
        "x^2; x^4 + p*x^3",
        "x^3 + (p + 1)*x^2; x^4; x^5",
        "x^3 + p*x^2; x^4 + x; x^5",
    ];
    for (list, offset) in lists
        .iter()
        .flat_map(|list| [57, 87, 117].map(|offset| (list, offset)))
    {
        let list = list.replace('p', &format!("(2^62 - {offset})"));
        let f = Vec::from_iter(list.split(';').map(|text| r.parse(text).unwrap()));
        assert_agrees(&trial, all(), &list, |control| {
            Subalgebra::new(&r, f.clone()).basis(control)
        });
    }
    trial.assert_answered(1);
}

fn syzygies_agree<R: Ring>(coefficients: R, cases: u64) {
    let trials = [&["recorded-steps"][..], &["carried-cofactors"]].map(Trial::of);
    let (mut complete, mut principal) = (0, 0);
    for case in (0..cases).map(|seed| Case::graded(&coefficients, seed)) {
        let pieces = algebra_pieces(&case.ring, &case.f, 7);
        let is_finite = case.algebra().basis(&up_to(7)).is_complete();
        complete += u64::from(is_finite);
        // A principal ideal is answered before any route has a turn.
        principal += u64::from(is_finite && case.h.iter().filter(|h| !h.is_zero()).count() == 1);
        for trial in &trials {
            let control = trial.forced(if is_finite { all() } else { up_to(7) });
            let found = syzygies(&mut case.ideal(), &control);
            assert!(found.is_complete() || !is_finite, "{}", case.name);
            let found = found.so_far();
            for degree in 0..=7 {
                let ours = module_piece(&pieces, &case.h, &found, degree).rows();
                assert_eq!(
                    ours,
                    syzygy_piece(&pieces, &case.h, degree),
                    "{}",
                    case.name
                );
            }
        }
    }
    assert!(
        complete * 5 > cases,
        "only {complete} of {cases} are complete"
    );
    trials
        .iter()
        .for_each(|trial| trial.assert_answered(complete - principal));
}

#[test]
fn syzygies_agree_over_the_integers_and_a_field() {
    syzygies_agree(Integers, 40);
    syzygies_agree(PrimeField::new(5).unwrap(), 60);
}

#[test]
fn the_questions_about_a_basis_agree() {
    let [
        basis,
        elimination,
        presentation,
        steps,
        carried,
        enumeration,
        series,
    ] = [
        &["basis"][..],
        &["elimination"],
        &["presentation"],
        &["recorded-steps"],
        &["carried-cofactors"],
        &["enumeration"],
        &["series"],
    ]
    .map(Trial::of);
    for seed in 0..40 {
        let (case, rng) = (
            Case::graded(&PrimeField::new(5).unwrap(), seed),
            &mut Rng::with_seed(seed),
        );
        let (name, f) = (&case.name, &case.f);
        for g in [
            &case.h[0] * &f[0],
            &case.h[1] + &random_poly(&case.ring, 2..=3, rng),
        ] {
            for trial in [&basis, &elimination] {
                assert_agrees(trial, all(), name, |control| {
                    let split = case.algebra().member(&g, control).unwrap();
                    assert_eq!(
                        split.expression.evaluate(&case.ring, f) + &split.remainder,
                        g
                    );
                    split.remainder.is_zero()
                });
            }
            for trial in [&presentation, &steps, &carried] {
                assert_agrees(trial, all(), name, |control| {
                    let division = case.ideal().member(&g, control).unwrap();
                    assert_eq!(dot(&division.cofactors, &case.h) + &division.remainder, g);
                    division.remainder.is_zero()
                });
            }
        }
        for trial in [&basis, &elimination] {
            assert_agrees(trial, all(), name, |control| {
                let mut algebra = case.algebra();
                let relations = algebra.relations(control).complete().unwrap();
                (
                    relations.len(),
                    sagbi_groebner_r::Ideal::new(algebra.generator_ring(), relations).basis(&all()),
                )
            });
        }
        for trial in [&enumeration, &series] {
            assert_agrees(trial, all(), name, |control| {
                case.algebra().hilbert_function(9, control)
            });
        }
    }
    for trial in [
        basis,
        elimination,
        presentation,
        steps,
        carried,
        enumeration,
        series,
    ] {
        trial.assert_answered(20);
    }
}

#[test]
fn what_routes_cost_does_not_depend_on_threads() {
    let r = ring(Integers, "x y z", TermOrder::deglex());
    let run = |threads, budget| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let explanation = Explanation::new();
        let control = up_to(12).budget(budget).explain_to(&explanation);
        let found =
            pool.install(|| algebra(&r, "2x^2 + yz, 3y^2 + xz, 6xy + 5z^2, 10z^2").basis(&control));
        let costs = explanation.routes().into_iter();
        (
            found,
            costs
                .map(|cost| (cost.route, cost.turns, cost.steps))
                .collect::<Vec<_>>(),
        )
    };
    for (budget, stop) in [
        (3_000, Stop::Budget),
        (20_000, Stop::Budget),
        (u64::MAX, Stop::MaxDegree),
    ] {
        let alone = run(1, budget);
        assert_eq!(alone.0.stop(), Some(stop));
        assert_eq!(run(4, budget), alone);
    }
}
