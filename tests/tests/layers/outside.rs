//! Rings from outside: one that offers only the paper's two demands, and one that offers its images.

use std::fmt;

use fastrand::Rng;
use sagbi::Subalgebra;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{
    GaussianIntegers, Int, Integers, Modular, NumberOrder, PrimeField, Principal, Rational,
    Rationals, Ring, conformance,
};
use sagbi_control::unstable::Trial;
use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::syzygies;

use crate::linear::{algebra_pieces, leading_terms, module_piece, syzygy_piece};
use crate::routes::{assert_agrees, assert_passes_the_papers_criterion};
use crate::support::*;

/// The seven required methods, from the ring inside.
macro_rules! required_methods {
    () => {
        fn integer(&self, n: &Int) -> Self::Elem {
            self.0.integer(n)
        }

        fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
            self.0.add(a, b)
        }

        fn neg(&self, a: &Self::Elem) -> Self::Elem {
            self.0.neg(a)
        }

        fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
            self.0.mul(a, b)
        }

        fn ideal_membership(
            &self,
            c: &Self::Elem,
            generators: &[Self::Elem],
        ) -> Option<Vec<Self::Elem>> {
            self.0.ideal_membership(c, generators)
        }

        fn syzygies(&self, elements: &[Self::Elem]) -> Vec<Vec<Self::Elem>> {
            self.0.syzygies(elements)
        }

        fn format(&self, a: &Self::Elem) -> String {
            self.0.format(a)
        }
    };
}

/// A ring that keeps to itself all but the paper's two demands.
#[derive(Clone, Debug, PartialEq)]
struct Plain<R>(R);

impl<R: Ring> Ring for Plain<R> {
    type Elem = R::Elem;

    required_methods!();
}

impl<R: Ring> fmt::Display for Plain<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "plain {}", self.0)
    }
}

/// The rational numbers as another crate might write them.
#[derive(Clone, Debug, PartialEq)]
struct Fractions(Rationals);

impl Ring for Fractions {
    type Elem = Rational;

    required_methods!();

    fn is_field(&self) -> bool {
        true
    }

    fn as_principal(&self) -> Option<&dyn Principal<Rational>> {
        Some(&self.0)
    }

    fn as_modular(&self) -> Option<&dyn Modular<Rational>> {
        Some(self)
    }

    fn size(&self, a: &Rational) -> u64 {
        self.0.size(a)
    }
}

impl Modular<Rational> for Fractions {
    fn fraction(&self, a: &Rational) -> Option<Rational> {
        Some(a.clone())
    }
}

impl fmt::Display for Fractions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("fractions")
    }
}

#[test]
fn a_ring_that_offers_its_images_gets_the_routes_through_primes() {
    conformance::check(&Fractions(Rationals)).unwrap();
    let r = ring(Fractions(Rationals), "x y", TermOrder::lex());
    let (lifted, kernels) = (
        Trial::of(&["primes", "!module"]),
        Trial::of(&["power-products", "known-columns", "lifted-kernel"]),
    );
    let curve = "x^4 + 2/3x^3, x^6 + x^5 + 5x, x^7 + 2x^2";
    assert_agrees(&lifted, all(), curve, |control| {
        algebra(&r, curve).basis(control)
    });
    lifted.assert_answered(1);
    let forms = "x^2 + 1/2*y^2, x^3 + y^3, 3x^4 + xy^3";
    assert_agrees(&kernels, up_to(10), forms, |control| {
        algebra(&r, forms).basis(control).so_far()
    });
    kernels.assert_answered(1);
}

fn moved<R: Ring, S: Ring<Elem = R::Elem>>(polys: &[Poly<R>], ring: &PolyRing<S>) -> Vec<Poly<S>> {
    polys
        .iter()
        .map(|f| f.map_terms(ring, |m, c| (m, c.clone())))
        .collect()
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
        // With gcds, one element leads where a principal ring has one.
        assert_eq!(slow.len(), fast.clone().so_far().len(), "{case}");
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
fn the_defaults_conform_in_rings_of_every_kind() {
    conformance::check(&Plain(Integers)).unwrap();
    conformance::check(&Plain(Rationals)).unwrap();
    conformance::check(&Plain(PrimeField::new(5).unwrap())).unwrap();
    let root = GaussianIntegers.named_elements().remove(0).1;
    conformance::check_with(&Plain(GaussianIntegers), &[root]).unwrap();
    let order = NumberOrder::new("w", [5, 0, 1]).unwrap();
    conformance::check_with(&Plain(order.clone()), &[order.element([0, 1])]).unwrap();
}

/// By each route, the basis over the plain ring lies in the algebra, and has the leading terms that subduction finds
/// over the ring inside.
fn leading_terms_agree<R: Ring>(coefficients: R, cases: u64) {
    let trials = [&["subduction"], &["power-products"]].map(|routes| Trial::of(routes));
    for (seed, trial) in (0..cases).flat_map(|seed| trials.iter().map(move |trial| (seed, trial))) {
        let r = ring(coefficients.clone(), "x y", TermOrder::deglex());
        let plain = ring(Plain(coefficients.clone()), "x y", TermOrder::deglex());
        let f = random_forms(&r, &mut Rng::with_seed(seed));
        let expected = Subalgebra::new(&r, f.clone()).basis(&trials[0].forced(up_to(6)));
        let found = Subalgebra::new(&plain, moved(&f, &plain)).basis(&trial.forced(up_to(6)));
        let found = moved(&found.so_far(), &r);
        let (own, other) = (leading_terms(&found), leading_terms(&expected.so_far()));
        assert!(
            coefficients.as_principal().is_none() || own.len() == other.len(),
            "{f:?}"
        );
        for (generators, members) in [(&f, &found), (&own, &other), (&other, &own)] {
            let mut algebra = Subalgebra::new(&r, generators.clone());
            for g in members {
                assert_eq!(algebra.contains(g, &all()), Ok(true), "{g} for {f:?}");
            }
        }
    }
    trials[1].assert_answered(5);
}

#[test]
fn a_principal_ring_need_not_say_that_it_is_one() {
    leading_terms_agree(Integers, 60);
}

#[test]
fn a_field_need_not_say_that_it_is_one() {
    leading_terms_agree(PrimeField::new(5).unwrap(), 30);
}

#[test]
fn gcds_are_used_only_where_they_exist() {
    leading_terms_agree(NumberOrder::new("w", [5, 0, 1]).unwrap(), 60);
}

#[test]
fn routes_agree_on_input_that_is_not_homogeneous() {
    let (r, plain) = (
        ring(Integers, "x", TermOrder::lex()),
        ring(Plain(Integers), "x", TermOrder::lex()),
    );
    let mut complete = 0;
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
        complete += 1;
    }
    assert!(complete >= 30, "only {complete} of 40 are complete");
}
