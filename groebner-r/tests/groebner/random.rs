//! Seeded random ideals over every kind of ring.

use fastrand::Rng;
use sagbi_groebner_r::{Control, Ideal};
use sagbi_poly::{Monomial, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{
    GaussianIntegers, Integers, NumberField, NumberOrder, PrimeField, Rationals, Ring,
};

use crate::parameters;
use crate::reference::{is_groebner_basis, multiples, reduces_to_zero};

fn random_poly<R: Ring>(
    rng: &mut Rng,
    ring: &PolyRing<R>,
    degree: u32,
    homogeneous: bool,
) -> Poly<R> {
    let base = ring.coefficients();
    let named = base.named_elements();
    ring.sum_of_terms((0..rng.usize(1..4)).map(|_| {
        let mut monomial = Monomial::one(ring.variables().len());
        for _ in 0..if homogeneous {
            degree
        } else {
            rng.u32(..=degree)
        } {
            monomial[rng.usize(..ring.variables().len())] += 1;
        }
        let mut c = base.integer(&rng.i32(-6..=6).into());
        if let Some((_, atom)) = rng.choice(&named) {
            base.add_product(&mut c, atom, &base.integer(&rng.i32(-1..=1).into()));
        }
        (monomial, c)
    }))
}

fn dot<R: Ring>(ring: &PolyRing<R>, a: &[Poly<R>], b: &[Poly<R>]) -> Poly<R> {
    assert_eq!(a.len(), b.len());
    ring.sum(a.iter().zip(b).map(|(a, b)| a * b))
}

fn assert_reduced<R: Ring>(ring: &PolyRing<R>, basis: &[Poly<R>]) {
    let base = ring.coefficients();
    let leads: Vec<Monomial> = basis
        .iter()
        .map(|f| f.leading_monomial().unwrap())
        .collect();
    assert!(leads.is_sorted_by(|a, b| ring.compare(a, b).is_le()));
    for (k, f) in basis.iter().enumerate() {
        let (lead, others) = (
            &f.coefficients()[0],
            [&basis[..k], &basis[k + 1..]].concat(),
        );
        let below = multiples(&others, &leads[k]).1;
        assert!(
            base.ideal_membership(lead, &below).is_none(),
            "{f} is redundant"
        );
        assert_eq!(*f, f.normalized());
        if base.as_principal().is_some() {
            assert!(below.iter().all(|c| base.divide(c, lead).is_some()));
        }
        for (monomial, c) in f.terms().skip(1) {
            assert_eq!(
                base.reduce(c, &multiples(basis, &monomial).1).1,
                *c,
                "the tail of {f}"
            );
        }
    }
}

/// The syzygies are complete if their linear forms in `e_k` generate the kernel of `e_k -> f_k * e`
/// in degree 1, which elimination finds without any cofactors.
fn assert_syzygies<R: Ring>(ideal: &mut Ideal<R>) {
    let (ring, generators) = (ideal.ring().clone(), ideal.generators().to_vec());
    let syzygies = ideal.syzygies(&Control::new()).complete().unwrap();
    assert!(
        syzygies
            .iter()
            .all(|s| dot(&ring, s, &generators).is_zero())
    );
    // Degree is the number of factors e, up to a scale that no degree in X reaches.
    let (n, all) = (
        ring.variables().len(),
        ring.variables().len() + generators.len() + 1,
    );
    let degrees = |f: &Poly<R>| 1000 + f.degree() as u32;
    let grading = vec![1; n]
        .into_iter()
        .chain([1000])
        .chain(generators.iter().map(degrees));
    let order = TermOrder::degrevlex().weighted(grading.clone().map(i64::from));
    let order = order.weighted((0..all).map(|k| i64::from(k == n)));
    let forms = PolyRing::new(
        ring.coefficients().clone(),
        (0..all).map(|k| format!("e{k}")),
        order,
    );
    let forms = forms.unwrap().with_grading(grading).unwrap();
    let variables: Vec<_> = (0..all).map(|k| forms.variable(k)).collect();
    let lift = |f: &Poly<R>| f.evaluate(&forms, &variables[..n]);
    let graph =
        (generators.iter().zip(&variables[n + 1..])).map(|(f, e)| &(&lift(f) * &variables[n]) - e);
    let linear = Control::new().max_degree(1999);
    let form = |s: &Vec<Poly<R>>| {
        dot(
            &forms,
            &s.iter().map(lift).collect::<Vec<_>>(),
            &variables[n + 1..],
        )
    };
    let span = Ideal::new(&forms, syzygies.iter().map(form))
        .basis(&linear)
        .so_far();
    for f in Ideal::new(&forms, graph).basis(&linear).so_far() {
        assert!(f.leading_monomial().unwrap()[n] > 0 || reduces_to_zero(f, &span));
    }
}

fn check<R: Ring>(base: R, rounds: u64, most_variables: usize, most_degree: u32) {
    for seed in 0..rounds {
        let rng = &mut Rng::with_seed(seed);
        let order = rng.choice([
            TermOrder::lex(),
            TermOrder::deglex(),
            TermOrder::degrevlex(),
        ]);
        let names = &["x", "y", "z"][..rng.usize(2..=most_variables)];
        let ring = PolyRing::new(base.clone(), names.iter().copied(), order.unwrap()).unwrap();
        let (homogeneous, control) = (rng.bool(), Control::new());
        let mut generators = Vec::new();
        for _ in 0..rng.usize(2..=most_variables + 1) {
            let degree = rng.u32(1..=most_degree);
            generators.push(random_poly(rng, &ring, degree, homogeneous));
        }
        let mut ideal = Ideal::new(&ring, generators.clone());
        println!("seed {seed}: {ideal:?}");
        let basis = ideal.basis(&control).complete().unwrap();
        assert!(
            generators
                .iter()
                .all(|f| reduces_to_zero(f.clone(), &basis))
        );
        assert!(is_groebner_basis(&ring, &basis));
        assert_reduced(&ring, &basis);

        let certified = ideal.basis_with_cofactors(&control).complete().unwrap();
        assert_equivalent(
            &Vec::from_iter(certified.iter().map(|pair| pair.0.clone())),
            &basis,
        );
        assert!(
            certified
                .iter()
                .all(|(f, cofactors)| dot(&ring, cofactors, &generators) == *f)
        );
        let f = random_poly(rng, &ring, 4, false);
        let division = ideal.divide(&f, &control).unwrap();
        assert_eq!(
            &dot(&ring, &division.cofactors, &generators) + &division.remainder,
            f
        );
        let shifted = &f + &(&f * &generators[0]);
        assert_eq!(
            ideal.normal_form(&shifted, &control).unwrap(),
            division.remainder
        );
        assert_syzygies(&mut ideal);

        generators.push(&generators[0] * &generators[1]);
        rng.shuffle(&mut generators);
        let mut again = Ideal::new(&ring, generators);
        for bound in [2, 4, 3] {
            let part = again.basis(&Control::new().max_degree(bound));
            let is_complete = part.is_complete();
            let part = part.so_far();
            if homogeneous || is_complete {
                let mut expected = basis.clone();
                expected.retain(|f| is_complete || f.degree() <= bound);
                assert_equivalent(&part, &expected);
            }
        }
        assert_equivalent(&again.basis(&control).complete().unwrap(), &basis);
    }
}

fn assert_equivalent<R: Ring>(a: &[Poly<R>], b: &[Poly<R>]) {
    if a.iter()
        .any(|f| f.ring().coefficients().as_principal().is_some())
    {
        assert_eq!(a, b);
    }
    assert!(a.iter().all(|f| reduces_to_zero(f.clone(), b)));
    assert!(b.iter().all(|f| reduces_to_zero(f.clone(), a)));
}

#[test]
fn over_the_integers() {
    check(Integers, 300, 3, 3);
}

#[test]
fn over_the_gaussian_integers() {
    check(GaussianIntegers, 80, 3, 2);
}

#[test]
fn over_fields() {
    check(Rationals, 100, 3, 3);
    check(PrimeField::new(2).unwrap(), 100, 3, 4);
    check(PrimeField::new(32003).unwrap(), 100, 3, 4);
    check(NumberField::new("w", [-2, 0, 0, 1]).unwrap(), 40, 3, 2);
}

#[test]
fn over_orders() {
    check(NumberOrder::new("w", [5, 0, 1]).unwrap(), 80, 3, 2);
    check(NumberOrder::new("w", [3, 0, 1]).unwrap(), 80, 2, 3);
    check(NumberOrder::new("w", [-2, 0, 0, 1]).unwrap(), 40, 2, 2);
}

#[test]
fn over_parameters() {
    check(parameters(Integers, "t"), 40, 2, 2);
    check(parameters(Rationals, "t"), 40, 2, 2);
    check(parameters(Rationals, "s t"), 20, 2, 2);
}
