//! The module over pure powers, against the paper's routes and against linear algebra.

use fastrand::Rng;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{GaussianIntegers, Integers, PrimeField, Rationals, Ring};
use sagbi::{Control, Outcome, Stop, Subalgebra};
use sagbi_control::unstable::{Trial, force};
use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::syzygies;

use crate::lattices::{Lattices, over_a_parameter, over_root_of_minus_five};
use crate::linear::*;
use crate::routes::assert_agrees;
use crate::support::*;

/// Generators of an algebra, the first of them with pure powers, and of an ideal of it.
struct Case<R: Ring> {
    ring: PolyRing<R>,
    f: Vec<Poly<R>>,
    h: Vec<Poly<R>>,
    name: String,
}

impl<R: Ring> Case<R> {
    fn draw(coefficients: &R, is_graded: bool, seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let names = if is_graded || rng.bool() { "x y" } else { "x" };
        let order = [
            TermOrder::lex(),
            TermOrder::deglex(),
            TermOrder::degrevlex().weighted(names.split(' ').map(|_| rng.i64(0..3))),
        ];
        let ring = ring(coefficients.clone(), names, order[rng.usize(..3)].clone());
        let top = if names == "x" {
            6
        } else if is_graded {
            3
        } else {
            2
        };
        let poly = |degree: u32, rng: &mut Rng| {
            random_poly(&ring, if is_graded { degree } else { 1 }..=degree, rng)
        };
        let mut f = Vec::new();
        for x in 0..ring.variables().len() {
            let degree = rng.u32(2..=top);
            let (power, more) = (ring.variable(x).pow(degree), poly(degree, rng));
            let lower = more
                .terms()
                .filter(|(m, _)| ring.compare(m, &power.leading_monomial().unwrap()).is_lt());
            f.push(ring.sum_of_terms(lower.map(|(m, c)| (m, c.clone()))) + power);
        }
        f.extend(
            (0..rng.usize(1..=2))
                .map(|_| poly(rng.u32(1..=top), rng))
                .collect::<Vec<_>>(),
        );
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
    let [of_algebras, of_ideals] = [(); 2].map(|()| Trial::of(&["module"]));
    for seed in 0..cases {
        let case = Case::draw(&coefficients, seed % 2 == 0, seed);
        assert_agrees(&of_algebras, all(), &case.name, |control| {
            case.algebra().basis(control)
        });
        assert_agrees(&of_ideals, all(), &case.name, |control| {
            case.ideal().basis(control)
        });
        if seed % 2 == 0 {
            assert_agrees(&of_algebras, up_to(5), &case.name, |control| {
                case.algebra().basis(control).so_far()
            });
            assert_agrees(&of_ideals, up_to(6), &case.name, |control| {
                case.ideal().basis(control).so_far()
            });
        }
    }
    [of_algebras, of_ideals]
        .iter()
        .for_each(|trial| trial.assert_answered(cases / 2));
}

#[test]
fn bases_agree_over_the_integers() {
    bases_agree(Integers, 60);
}

#[test]
fn bases_agree_over_other_principal_rings() {
    bases_agree(GaussianIntegers, 16);
    bases_agree(Rationals, 30);
    bases_agree(PrimeField::new(3).unwrap(), 60);
}

/// The Hermite forms go on past the last element, and no syzygy can be left out.
fn graded_answers_are_whole<R: Ring>(coefficients: R, cases: u64) {
    let trial = Trial::of(&["module"]);
    for case in (0..cases).map(|seed| Case::draw(&coefficients, true, seed)) {
        let (name, h) = (&case.name, &case.h);
        let basis = case
            .algebra()
            .basis(&trial.forced(all()))
            .complete()
            .unwrap();
        let vectors = syzygies(&mut case.ideal(), &trial.forced(all()))
            .complete()
            .unwrap();
        let degree = |v: &Vec<Poly<R>>| {
            v.iter()
                .zip(h)
                .filter(|(a, _)| !a.is_zero())
                .map(|(a, h)| a.degree() + h.degree())
                .max()
                .unwrap()
        };
        let top = 3 + basis
            .iter()
            .map(Poly::degree)
            .chain(vectors.iter().map(degree))
            .max()
            .unwrap();
        let (pieces, reached) = (
            algebra_pieces(&case.ring, &case.f, top),
            algebra_pieces(&case.ring, &leading_terms(&basis), top),
        );
        for d in 0..=top {
            assert_eq!(
                Span::of(leading_terms(&pieces[d as usize])).polys(),
                reached[d as usize],
                "{name}"
            );
            assert_eq!(
                module_piece(&pieces, h, &vectors, d).rows(),
                syzygy_piece(&pieces, h, d),
                "{name}"
            );
        }
        for (k, vector) in vectors.iter().enumerate() {
            let others = [&vectors[..k], &vectors[k + 1..]].concat();
            assert!(
                !module_piece(&pieces, h, &others, degree(vector)).contains(vector.clone()),
                "{name}"
            );
        }
        let low: Vec<_> = vectors.iter().filter(|v| degree(v) <= 6).cloned().collect();
        let bounded = syzygies(&mut case.ideal(), &trial.forced(all()).max_degree(6));
        assert!(!bounded.is_complete() || low == vectors, "{name}");
        assert_eq!(bounded.so_far(), low, "{name}");
    }
}

#[test]
fn graded_answers_over_principal_rings_are_whole() {
    graded_answers_are_whole(Integers, 24);
    graded_answers_are_whole(PrimeField::new(3).unwrap(), 30);
}

/// A syzygy of two elements is known by one entry, and those entries form an ideal.
#[test]
fn syzygies_without_a_grading_agree() {
    let trial = Trial::of(&["module"]);
    for mut case in (0..40).map(|seed| Case::draw(&Integers, false, seed)) {
        case.h.retain(|h| !h.is_zero());
        case.h.truncate(2);
        let entries = |control: &Control| {
            syzygies(&mut case.ideal(), control).map(|vectors| {
                assert!(
                    vectors.iter().all(|v| dot(v, &case.h).is_zero()),
                    "{}",
                    case.name
                );
                let mut algebra = case.algebra();
                assert!(
                    vectors
                        .iter()
                        .flatten()
                        .all(|a| algebra.contains(a, &trial.forced(all())).unwrap()),
                    "{}",
                    case.name
                );
                Ideal::new(
                    &mut algebra,
                    vectors.into_iter().map(|mut v| v.remove(0)),
                    &trial.forced(all()),
                )
                .unwrap()
                .basis(&trial.forced(all()))
            })
        };
        let expected = entries(&force(all(), &["carried-cofactors"]).budget(3_000_000));
        if expected.is_complete() {
            assert_eq!(entries(&trial.forced(all())), expected, "{}", case.name);
        }
    }
    trial.assert_answered(25);
}

fn answers_are_whole<R: Ring>(lattices: &Lattices<R>, cases: u64) {
    let trial = Trial::of(&["module"]);
    for seed in 0..cases {
        let (f, h) = lattices.draw(seed);
        let (case, control) = (&format!("seed {seed}: {f:?}"), &trial.forced(all()));
        let mut algebra = Subalgebra::new(&lattices.ring, f.clone());
        let basis = algebra.basis(control).complete().unwrap();
        lattices.assert_is_basis(&f, &basis, case);
        let paper = force(all(), &["tag-variables"]).budget(5_000_000);
        let check = Subalgebra::new(&lattices.ring, basis).check(&paper);
        assert!(
            check.is_err() || check.is_ok_and(|check| check.is_basis()),
            "{case}"
        );
        let mut ideal = Ideal::new(&mut algebra, h.clone(), &all()).unwrap();
        lattices.assert_is_sg_basis(&f, &h, &ideal.basis(control).complete().unwrap(), case);
        lattices.assert_are_syzygies(
            &f,
            &h,
            &syzygies(&mut ideal, control).complete().unwrap(),
            case,
        );
    }
    trial.assert_answered(3 * cases);
}

#[test]
fn answers_over_an_order_are_whole() {
    answers_are_whole(&over_root_of_minus_five(), 16);
}

#[test]
fn answers_over_a_parameter_are_whole() {
    answers_are_whole(&over_a_parameter(), 16);
}

/// One Hermite form of all products up to degree 80 gives this basis.
#[test]
fn a_curve_whose_coefficients_swell_on_the_way() {
    let r = ring(Integers, "x", TermOrder::lex());
    let expected = polys(
        &r,
        "303177879216285088045x, x^2 + 118033426947197778887x, x^3 - 132199283159036331476x",
    );
    let mut curve = algebra(&r, "x^8 + x^3, x^12 + x^5 + x, x^15 + 2x^2");
    assert_eq!(curve.basis(&all()), Outcome::Complete(expected));
}

#[test]
fn a_run_goes_on_after_any_stop() {
    let trial = Trial::of(&["module"]);
    let r = ring(Integers, "x y", TermOrder::deglex());
    let fresh = || {
        ideal(
            &r,
            "x^4 + 2x^2y + y, y^3 - 3x, 2x^2y + 3y^2, 6xy + x",
            "12xy + 2x, y^3 - 3x",
        )
    };
    let (expected, mut ideal, mut stops) = (fresh().basis(&trial.forced(all())), fresh(), 0);
    let found = loop {
        match ideal.basis(&trial.forced(all()).budget(30_000 + 3_000 * stops)) {
            Outcome::Partial(_, Stop::Budget) => stops += 1,
            found => break found,
        }
    };
    assert!(expected.is_complete() && stops > 5, "{stops} stops");
    assert_eq!(found, expected);
}
