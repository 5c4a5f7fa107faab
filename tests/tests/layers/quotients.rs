//! Quotients over rings that are no fields, against Hermite forms of the algebra plus the ideal.

use fastrand::Rng;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{GaussianIntegers, Integers, Ring};
use sagbi::{Control, Outcome, Subalgebra};
use sagbi_control::unstable::Trial;
use sagbi_groebner_r::kernel_modulo;
use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::syzygies;

use crate::lattices::{Lattices, over_a_parameter, over_root_of_minus_five};
use crate::linear::*;
use crate::support::*;

fn variables<R: Ring>(ring: &PolyRing<R>) -> Vec<Poly<R>> {
    (0..ring.variables().len())
        .map(|x| ring.variable(x))
        .collect()
}

/// A number, a form, or both.
fn modulus<R: Ring>(ring: &PolyRing<R>, rng: &mut Rng) -> Vec<Poly<R>> {
    let (number, degree) = (
        ring.parse(["4", "6", "8", "12"][rng.usize(..4)]).unwrap(),
        rng.u32(1..=3),
    );
    let form = random_poly(ring, degree..=degree, rng);
    [vec![number.clone()], vec![form.clone()], vec![number, form]][rng.usize(..3)].clone()
}

fn graded_answers_are_whole<R: Ring>(coefficients: R, cases: u64) {
    let trials = [&["enumeration"][..], &["markov-basis"], &["tag-variables"]].map(Trial::of);
    let mut complete = 0;
    for seed in 0..cases {
        let (r, rng) = (
            ring(coefficients.clone(), "x y", TermOrder::deglex()),
            &mut Rng::with_seed(seed),
        );
        let (f, j) = (random_forms(&r, rng), modulus(&r, rng));
        let (h, case) = (
            random_members(&f, rng),
            format!("seed {seed}: {f:?} modulo {j:?}"),
        );
        let fresh = || {
            Subalgebra::new(&r, f.clone())
                .modulo(j.clone(), &all())
                .unwrap()
        };
        let ideal = || Ideal::new(&mut fresh(), h.clone(), &all()).unwrap();
        let (basis, sg) = (fresh().basis(&up_to(8)), ideal().basis(&up_to(8)));
        // Past the bound, only what is called complete must be whole.
        let top = |is_complete| if is_complete { 11 } else { 8 };
        let (top, top_of_ideal) = (top(basis.is_complete()), top(sg.is_complete()));
        complete += u64::from(top > 8);
        let (basis, sg) = (basis.so_far(), sg.so_far());
        for trial in &trials {
            let control = trial.forced(up_to(8)).budget(3_000_000);
            let found = (
                fresh().basis(&control).so_far(),
                ideal().basis(&control).so_far(),
            );
            assert!(
                control.check().is_err() || found == (basis.clone(), sg.clone()),
                "{case}"
            );
        }
        let (pieces, whole) = (
            algebra_pieces(&r, &f, 11),
            algebra_pieces(&r, &variables(&r), 11),
        );
        let reached = algebra_pieces(&r, &leading_terms(&basis), 11);
        let vectors = syzygies(&mut ideal(), &up_to(6)).so_far();
        for d in 0..=top {
            let vanishing = Span::of(multiples(&whole, &j, d)).polys();
            let plus = |list: &[Poly<R>]| Span::of([list, &vanishing].concat());
            let leads = |list: &[Poly<R>]| Span::of(leading_terms(&plus(list).polys())).polys();
            let with_leads =
                |terms: &[Poly<R>]| Span::of([terms, &leading_terms(&vanishing)].concat()).polys();
            assert!(basis.iter().all(|g| g.degree() != d || plus(&pieces[d as usize]).contains(vec![g.clone()])), "{case}");
            assert_eq!(
                leads(&pieces[d as usize]),
                with_leads(&reached[d as usize]),
                "degree {d} of {case}"
            );
            if d <= top_of_ideal {
                let spanned = with_leads(&multiples(&reached, &leading_terms(&sg), d));
                assert_eq!(
                    leads(&multiples(&pieces, &h, d)),
                    spanned,
                    "degree {d} of {h:?} in {case}"
                );
            }
            if d <= 6 {
                assert_generate_the_syzygies(&pieces, &whole, (&h, &j), &vectors, d, &case);
            }
        }
    }
    assert!(
        complete * 3 > cases,
        "only {complete} of {cases} are complete"
    );
    trials
        .iter()
        .for_each(|trial| trial.assert_answered(cases / 4));
}

/// Both sides are taken with all vectors whose entries lie in `j`.
fn assert_generate_the_syzygies<R: Ring>(
    pieces: &[Vec<Poly<R>>],
    whole: &[Vec<Poly<R>>],
    (h, j): (&[Poly<R>], &[Poly<R>]),
    vectors: &[Vec<Poly<R>>],
    d: u64,
    case: &str,
) {
    let zero = vec![h[0].ring().zero(); h.len() + 1];
    let at = |k: usize, f: Poly<R>| {
        let mut row = zero.clone();
        row[k] = f;
        row
    };
    let (mut graph, mut trivial) = (
        Vec::from_iter(multiples(whole, j, d).into_iter().map(|f| at(0, f))),
        Vec::new(),
    );
    for (k, h_k) in h.iter().enumerate().filter(|(_, h)| h.degree() <= d) {
        trivial.extend(
            multiples(whole, j, d - h_k.degree())
                .into_iter()
                .map(|f| at(k + 1, f)[1..].to_vec()),
        );
        for a in piece(pieces, d, h_k.degree()) {
            graph.push(at(k + 1, a.clone()));
            graph.last_mut().unwrap()[0] = a * h_k;
        }
    }
    let kernel = Span::new(graph)
        .rows()
        .into_iter()
        .filter(|row| row[0].is_zero())
        .map(|row| row[1..].to_vec());
    let found = module_piece(pieces, h, vectors, d).rows();
    assert_eq!(
        Span::new(found.into_iter().chain(trivial.clone())).rows(),
        Span::new(kernel.chain(trivial)).rows(),
        "degree {d} of {h:?} in {case}"
    );
}

#[test]
fn graded_quotients_over_the_integers() {
    graded_answers_are_whole(Integers, 60);
}

#[test]
fn graded_quotients_over_the_gaussian_integers() {
    graded_answers_are_whole(GaussianIntegers, 10);
}

fn bases_are_whole<R: Ring>(lattices: &Lattices<R>, moduli: [&str; 4]) {
    let mut complete = 0;
    for seed in 0..12 {
        let (f, j) = (
            lattices.draw(seed).0,
            polys(&lattices.ring, moduli[seed as usize / 3]),
        );
        let mut algebra = Subalgebra::new(&lattices.ring, f.clone())
            .modulo(j.clone(), &all())
            .unwrap();
        if let Ok(basis) = algebra.basis(&all().budget(5_000_000)).complete() {
            lattices.assert_is_basis_modulo(&f, &j, &basis, &format!("{f:?} modulo {j:?}"));
            complete += 1;
        }
    }
    assert!(complete > 6, "only {complete} are complete");
}

#[test]
fn quotients_over_rings_that_are_not_principal() {
    bases_are_whole(
        &over_root_of_minus_five(),
        ["2, 1 + w", "4", "(1 + w)xy, 2y^2", "6, wx^3"],
    );
    bases_are_whole(
        &over_a_parameter(),
        ["2, w^2", "4", "wxy, 2y^2", "6, x^3 + wy^2"],
    );
}

/// Tag variables know nothing of SAGBI bases.
#[test]
fn relations_and_members_without_a_grading_agree_with_elimination() {
    let mut complete = 0;
    let [by_basis, by_elimination] = [["basis"], ["elimination"]].map(|route| Trial::of(&route));
    for seed in 0..60 {
        let (r, rng) = (
            ring(Integers, "x", TermOrder::lex()),
            &mut Rng::with_seed(seed),
        );
        let f: Vec<_> = (0..2).map(|_| random_poly(&r, 0..=3, rng)).collect();
        let j = vec![
            r.parse(["4", "6", "8x", "9"][rng.usize(..4)]).unwrap(),
            random_poly(&r, 2..=5, rng),
        ];
        let (j, case) = (
            &j[..rng.usize(1..=2)],
            format!("seed {seed}: {f:?} modulo {j:?}"),
        );
        let fresh = || {
            Subalgebra::new(&r, f.clone())
                .modulo(j.to_vec(), &all())
                .unwrap()
        };
        let Outcome::Complete(basis) = fresh().basis(&all().budget(1_000_000)) else {
            continue;
        };
        for g in basis
            .iter()
            .cloned()
            .chain((0..4).map(|_| random_poly(&r, 1..=4, rng)))
        {
            assert_eq!(
                fresh().contains(&g, &by_basis.forced(all())),
                fresh().contains(&g, &by_elimination.forced(all())),
                "{g} and {case}"
            );
        }
        let mut algebra = fresh();
        let Outcome::Complete(found) = algebra.relations(&by_basis.forced(all()).budget(1_000_000))
        else {
            continue;
        };
        let tags = algebra.generator_ring();
        complete += 1;
        let [found, expected] = [
            found,
            kernel_modulo(tags, &f, j, &all()).complete().unwrap(),
        ]
        .map(|relations| sagbi_groebner_r::Ideal::new(tags, relations).basis(&all()));
        assert_eq!(found, expected, "{case}");
    }
    assert!(complete > 30, "only {complete} are complete");
}

#[test]
fn the_integers_modulo_four() {
    let r = ring(Integers, "x", TermOrder::lex());
    let mut a = algebra(&r, "2x + 1")
        .modulo(polys(&r, "4"), &Control::new())
        .unwrap();
    assert_eq!(a.basis(&all()), Outcome::Complete(polys(&r, "2x")));
    assert_eq!(a.contains(&r.variable(0), &all()), Ok(false));
}

#[test]
fn the_one_relation_of_the_zero_ring_is_one() {
    let r = ring(Integers, "x", TermOrder::lex());
    for generators in ["x", "x + 1, 3", ""] {
        let mut a = algebra(&r, generators)
            .modulo(polys(&r, "1"), &all())
            .unwrap();
        assert_eq!(
            a.relations(&all()),
            Outcome::Complete(vec![a.generator_ring().one()]),
            "{generators}"
        );
    }
}
