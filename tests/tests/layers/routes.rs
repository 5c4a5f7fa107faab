//! The toric route against the paper's route through tag variables.

use std::fmt;

use fastrand::Rng;
use sagbi::Subalgebra;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{GaussianIntegers, Int, Integers, PrimeField, Ring};
use sagbi_groebner_r::kernel;
use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::syzygies;

use crate::linear::{algebra_pieces, leading_terms, module_piece, syzygy_piece};
use crate::support::*;

/// A ring that keeps to itself all but the paper's two demands.
#[derive(Clone, Debug, PartialEq)]
struct Plain<R>(R);

impl<R: Ring> Ring for Plain<R> {
    type Elem = R::Elem;

    fn integer(&self, n: &Int) -> R::Elem {
        self.0.integer(n)
    }

    fn add(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.0.add(a, b)
    }

    fn neg(&self, a: &R::Elem) -> R::Elem {
        self.0.neg(a)
    }

    fn mul(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.0.mul(a, b)
    }

    fn ideal_membership(&self, c: &R::Elem, generators: &[R::Elem]) -> Option<Vec<R::Elem>> {
        self.0.ideal_membership(c, generators)
    }

    fn syzygies(&self, elements: &[R::Elem]) -> Vec<Vec<R::Elem>> {
        self.0.syzygies(elements)
    }

    fn format(&self, a: &R::Elem) -> String {
        self.0.format(a)
    }
}

impl<R: Ring> fmt::Display for Plain<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "plain {}", self.0)
    }
}

fn moved<R: Ring, S: Ring<Elem = R::Elem>>(polys: &[Poly<R>], ring: &PolyRing<S>) -> Vec<Poly<S>> {
    polys
        .iter()
        .map(|f| f.map_terms(ring, |m, c| (m, c.clone())))
        .collect()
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

fn routes_agree<R: Ring>(coefficients: R, cases: u64) {
    let mut complete = 0;
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let r = ring(
            coefficients.clone(),
            "x y",
            [TermOrder::lex(), TermOrder::deglex()][rng.usize(..2)].clone(),
        );
        let plain = ring(Plain(coefficients.clone()), "x y", r.order().clone());
        let f = random_forms(&r, rng);
        let h = random_members(&f, rng);
        let case = format!("seed {seed}: {f:?} and {h:?} in {r:?}");
        let (mut toric, mut tags) = (
            Subalgebra::new(&r, f.clone()),
            Subalgebra::new(&plain, moved(&f, &plain)),
        );
        let is_basis = toric.check(&all()).unwrap().is_basis();
        assert_eq!(tags.check(&all()).unwrap().is_basis(), is_basis, "{case}");

        let (fast, slow) = (
            toric.basis(&up_to(7)),
            moved(&tags.basis(&up_to(7)).so_far(), &r),
        );
        let lead_pieces = algebra_pieces(&r, &leading_terms(&fast.clone().so_far()), 7);
        assert_eq!(
            algebra_pieces(&r, &leading_terms(&slow), 7),
            lead_pieces,
            "{case}"
        );
        if let Ok(basis) = fast.complete() {
            complete += 1;
            assert_passes_the_papers_criterion(&r, &basis);
            assert_eq!(
                tags.basis(&all()).complete().map(|b| moved(&b, &r)),
                Ok(slow),
                "{case}"
            );
        }

        let mut ideal = Ideal::new(&mut tags, moved(&h, &plain), &all()).unwrap();
        let vectors: Vec<_> = syzygies(&mut ideal, &up_to(7))
            .so_far()
            .iter()
            .map(|v| moved(v, &r))
            .collect();
        let pieces = algebra_pieces(&r, &f, 7);
        for degree in 0..=7 {
            assert_eq!(
                module_piece(&pieces, &h, &vectors, degree).rows(),
                syzygy_piece(&pieces, &h, degree),
                "{case}"
            );
        }
    }
    assert!(complete * 5 > cases);
}

#[test]
fn routes_agree_over_the_integers() {
    routes_agree(Integers, 80);
}

#[test]
fn routes_agree_over_the_gaussian_integers() {
    routes_agree(GaussianIntegers, 12);
}

#[test]
fn routes_agree_over_a_field() {
    routes_agree(PrimeField::new(5).unwrap(), 80);
}

#[test]
fn routes_agree_on_input_that_is_not_homogeneous() {
    let (r, plain) = (
        ring(Integers, "x", TermOrder::lex()),
        ring(Plain(Integers), "x", TermOrder::lex()),
    );
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let f: Vec<_> = (0..2).map(|_| random_poly(&r, 0..=4, rng)).collect();
        let Ok(fast) = Subalgebra::new(&r, f.clone()).basis(&up_to(16)).complete() else {
            continue;
        };
        let slow = moved(
            &Subalgebra::new(&plain, moved(&f, &plain))
                .basis(&all())
                .complete()
                .unwrap(),
            &r,
        );
        let leads = |basis: &[Poly<_>]| algebra_pieces(&r, &leading_terms(basis), 20);
        assert_eq!(leads(&slow), leads(&fast), "{f:?}");
    }
}
