//! Packed polynomials against a map from exponents to coefficients.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fastrand::Rng;
use sagbi_poly::{MAX_DEGREE, Monomial, Poly, PolyRing, PolyRingError, TermOrder, TieBreak};
use sagbi_ring_traits::{GaussianIntegers, Int, Integers, PrimeField, Rationals, Ring};

type Plain = BTreeMap<Vec<u32>, i64>;

/// The order by its definition, with the weights as given.
fn key(order: &TermOrder, monomial: &[u32]) -> Vec<i128> {
    let exponents = monomial.iter().map(|&e| i128::from(e));
    let weigh = |row: &Vec<i64>| -> i128 {
        let pairs = row.iter().zip(exponents.clone());
        pairs.map(|(&w, e)| i128::from(w) * e).sum()
    };
    let mut key: Vec<i128> = order.weights().iter().map(weigh).collect();
    if order.tie_break() != TieBreak::Lex {
        key.push(exponents.clone().sum());
    }
    match order.tie_break() {
        TieBreak::DegRevLex => key.extend(exponents.rev().map(|e| -e)),
        _ => key.extend(exponents),
    }
    key
}

fn random_ring<R: Ring>(rng: &mut Rng, coefficients: R) -> PolyRing<R> {
    let count = [1, 2, 3, 5, 7, 15, 16, 17, 64, 300][rng.usize(..10)];
    let mut order = [
        TermOrder::lex(),
        TermOrder::deglex(),
        TermOrder::degrevlex(),
    ][rng.usize(..3)]
    .clone();
    let (mut rows, mut seen) = (Vec::new(), vec![false; count]);
    let depth = rng.usize(..4);
    for _ in 0..depth {
        let sizes = [1, 2, 4, 20, if depth == 1 { i32::MAX.into() } else { 9 }];
        let size: i64 = sizes[rng.usize(..5)];
        let weight = |seen: &mut bool| {
            let weight = rng.i64(if *seen { -size } else { 0 }..=size);
            *seen |= weight > 0;
            weight
        };
        rows.push(seen.iter_mut().map(weight).collect::<Vec<_>>());
    }
    for row in rows.into_iter().rev() {
        order = order.weighted(row);
    }
    PolyRing::new(coefficients, (1..=count).map(|k| format!("x{k}")), order).unwrap()
}

/// Total degrees lie just around a power of two, where the packing changes.
fn random_plain(rng: &mut Rng, variables: usize, most_bits: u32) -> Plain {
    let bits = if rng.bool() { 4 } else { most_bits };
    let degree = 1 << rng.u32(..=bits);
    let terms = (0..rng.usize(..9)).map(|_| {
        let mut monomial = vec![0; variables];
        let total = degree - rng.u32(..=degree.min(2));
        let part = [0, 1.min(total), rng.u32(..=total)][rng.usize(..3)];
        monomial[rng.usize(..variables)] += part;
        monomial[rng.usize(..variables)] += total - part;
        (monomial, rng.i64(-3..=3))
    });
    terms.collect()
}

fn sum(terms: impl IntoIterator<Item = (Vec<u32>, i64)>) -> Plain {
    let mut sum = Plain::new();
    for (monomial, c) in terms {
        *sum.entry(monomial).or_default() += c;
    }
    sum
}

fn product(f: &Plain, g: &Plain) -> Plain {
    let times = |a: &[u32], b: &[u32]| a.iter().zip(b).map(|(a, b)| a + b).collect();
    sum(f
        .iter()
        .flat_map(|(a, c)| g.iter().map(move |(b, d)| (times(a, b), c * d))))
}

fn pack<R: Ring>(ring: &PolyRing<R>, f: &Plain) -> Poly<R> {
    let element = |c: i64| ring.coefficients().integer(&c.into());
    ring.sum_of_terms(f.iter().map(|(m, &c)| (m, element(c))))
}

#[track_caller]
fn assert_is<R: Ring>(f: &Poly<R>, expected: &Plain) {
    let (ring, field) = (f.ring(), f.ring().coefficients());
    let terms = (expected.iter()).map(|(m, &c)| (m.clone(), field.integer(&c.into())));
    let mut terms: Vec<_> = terms.filter(|(_, c)| !field.is_zero(c)).collect();
    terms.sort_by_cached_key(|(m, _)| Reverse(key(ring.order(), m)));
    let found: Vec<_> = f.terms().map(|(m, c)| (m.to_vec(), c.clone())).collect();
    assert_eq!(found, terms, "in {ring:?}");
    assert!(terms.is_sorted_by(|a, b| ring.compare(&a.0, &b.0).is_gt()));
    let degrees = terms
        .iter()
        .map(|(m, _)| m.iter().map(|&e| u64::from(e)).sum());
    assert_eq!(f.total_degree(), degrees.max().unwrap_or(0));
    assert_eq!(*f, pack(ring, expected), "equality ignores the packing");
}

fn arithmetic_agrees<R: Ring>(coefficients: R, seed: u64) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..400 {
        let ring = random_ring(&mut rng, coefficients.clone());
        let [a, b, c] =
            [30, 30, 12].map(|bits| random_plain(&mut rng, ring.variables().len(), bits));
        let [f, g, h] = [&a, &b, &c].map(|plain| pack(&ring, plain));
        let negated = || b.iter().map(|(m, c)| (m.clone(), -c));
        assert_is(&f, &a);
        assert_is(&-&g, &negated().collect());
        assert_is(&(&f - &g), &sum(a.clone().into_iter().chain(negated())));
        assert_is(&(&(&f + &g) - &g), &a);
        assert_is(&(&f * &g), &product(&a, &b));
        assert_is(&(&(&f * &g) * &h), &product(&product(&a, &b), &c));
        assert_is(&h.pow(3), &product(&product(&c, &c), &c));
        let tripled = a.iter().map(|(m, c)| (m.clone(), 3 * c)).collect();
        assert_is(&f.scale(&coefficients.integer(&3.into())), &tripled);
        assert_is(&ring.sum([f, g, h]), &sum([a, b, c].into_iter().flatten()));
    }
}

#[test]
fn arithmetic_agrees_over_the_integers() {
    arithmetic_agrees(Integers, 1);
}

#[test]
fn arithmetic_agrees_where_terms_cancel_often() {
    arithmetic_agrees(PrimeField::new(3).unwrap(), 2);
}

fn printing_round_trips<R: Ring>(coefficients: R, scalars: &[&str]) {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let ring = random_ring(&mut rng, coefficients.clone());
        let f = ring.sum(scalars.iter().map(|scalar| {
            let plain = random_plain(&mut rng, ring.variables().len(), 19);
            &pack(&ring, &plain) * &ring.parse(scalar).unwrap()
        }));
        assert_eq!(ring.parse(&f.to_string()).as_ref(), Ok(&f));
        let terse = f.to_string().replace(['*', ' '], "");
        assert_eq!(ring.parse(&terse), Ok(f));
    }
}

#[test]
fn what_is_printed_is_read_back() {
    printing_round_trips(Integers, &["1", "7^40"]);
    printing_round_trips(Rationals, &["1/6", "7^40/3^50"]);
    printing_round_trips(GaussianIntegers, &["1", "i", "2 - i"]);
    printing_round_trips(PrimeField::new(101).unwrap(), &["1", "1/7"]);
}

#[test]
fn evaluation_is_a_homomorphism() {
    let mut rng = Rng::with_seed(4);
    let source = PolyRing::new(Integers, ["a", "b"], TermOrder::lex()).unwrap();
    for _ in 0..20 {
        let ring = random_ring(&mut rng, Integers);
        let values =
            [(); 2].map(|()| pack(&ring, &random_plain(&mut rng, ring.variables().len(), 9)));
        let [f, g] = &values;
        let value = source
            .parse("a^2 - b^2 + 1")
            .unwrap()
            .evaluate(&ring, &values);
        assert_eq!(value, &(&(f + g) * &(f - g)) + &ring.one());
    }
}

#[test]
fn degrees_reach_the_limit_and_never_wrap() {
    let ring = PolyRing::new(
        Integers,
        ["x", "y"],
        TermOrder::lex().weighted([i32::MAX.into(), 1]),
    )
    .unwrap();
    let top = &ring.term([u32::MAX - 1, 0], Int::ONE) + &ring.one();
    let full = top.checked_mul(&ring.parse("x + y").unwrap()).unwrap();
    assert_eq!(full.total_degree(), MAX_DEGREE);
    assert_eq!(full.to_string(), "x^4294967295 + x^4294967294*y + x + y");
    assert_eq!(full.checked_mul(&ring.variable(1)), None);
}

#[test]
fn the_grading_sets_degrees_but_not_the_order() {
    let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::deglex()).unwrap();
    let f = ring.with_grading([3, 1]).unwrap().parse("x + y^3").unwrap();
    assert!(f.is_homogeneous() && f.degree() == 3);
    assert_eq!(f.leading_monomial(), Some(Monomial::from(&[0, 3][..])));
}

#[test]
fn weights_must_give_a_term_order() {
    let ring = |order| PolyRing::new(Integers, ["x", "y"], order).err();
    let fault = PolyRingError::NotATermOrder("y".into());
    assert_eq!(
        ring(TermOrder::lex().weighted([1, -1]).weighted([1, 0])),
        Some(fault)
    );
    assert_eq!(
        ring(TermOrder::lex().weighted([-1, 1]).weighted([1, 0])),
        None
    );
    assert_eq!(
        ring(TermOrder::lex().weighted([i64::MAX, 1])),
        Some(PolyRingError::WeightTooLarge)
    );
}
