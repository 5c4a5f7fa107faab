//! Seeded random problems over principal rings, against linear algebra.

use std::ops::Range;

use fastrand::Rng;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{GaussianIntegers, Integers, PrimeField, Rationals, Ring};
use sagbi::{Certificate, Operand, Subalgebra};
use sagbi_groebner_r::{kernel_modulo, preimage};
use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::syzygies;

use crate::linear::*;
use crate::support::*;

const TOP: u64 = 7;

/// The reduced basis: the canonical rows whose leading terms `lower` does not give from those before.
fn expected_basis<R: Ring>(
    ring: &PolyRing<R>,
    top: u64,
    rows: impl Fn(u64) -> Vec<Poly<R>>,
    lower: impl Fn(&[Poly<R>], u64) -> Vec<Poly<R>>,
) -> Vec<Poly<R>> {
    let mut basis = Vec::new();
    for degree in 0..=top {
        let reached = Span::of(lower(&leading_terms(&basis), degree));
        let new = |f: &Poly<R>| !reached.contains(leading_terms(std::slice::from_ref(f)));
        basis.extend(rows(degree).into_iter().filter(new));
    }
    basis.sort_by(|f, g| {
        ring.compare(
            &f.leading_monomial().unwrap(),
            &g.leading_monomial().unwrap(),
        )
    });
    basis
}

pub(crate) fn expected_algebra_basis<R: Ring>(
    ring: &PolyRing<R>,
    pieces: &[Vec<Poly<R>>],
) -> Vec<Poly<R>> {
    let lower = |leads: &[Poly<R>], d: u64| algebra_pieces(ring, leads, d).pop().unwrap();
    expected_basis(
        ring,
        pieces.len() as u64 - 1,
        |d| pieces[d as usize].clone(),
        lower,
    )
}

pub(crate) fn assert_certifies<R: Ring>(certificate: &Certificate<R>, generators: &[Poly<R>]) {
    let ring = generators[0].ring();
    let mut values: Vec<Poly<R>> = Vec::new();
    let value = |values: &[Poly<R>], operand: &Operand| match *operand {
        Operand::Generator(k) => generators[k].clone(),
        Operand::Step(k) => values[k].clone(),
        _ => unreachable!(),
    };
    for step in &certificate.steps {
        let product = |(c, operands): &(R::Elem, Vec<Operand>)| {
            operands
                .iter()
                .fold(ring.constant(c.clone()), |f, operand| {
                    &f * &value(&values, operand)
                })
        };
        values.push(ring.sum(step.iter().map(product)));
    }
    for (h, operand) in &certificate.basis {
        assert_eq!(*h, value(&values, operand));
    }
}

fn homogeneous<R: Ring>(coefficients: R, cases: u64) {
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let r = random_ring(&coefficients, rng);
        let f = random_forms(&r, rng);
        let h = random_members(&f, rng);
        let case = format!("seed {seed}: {f:?} and {h:?} in {r:?}");
        let pieces = algebra_pieces(&r, &f, TOP);
        let mut algebra = Subalgebra::new(&r, f.clone());

        let basis = expected_algebra_basis(&r, &pieces);
        assert_eq!(algebra.basis(&up_to(TOP)).so_far(), basis, "{case}");
        let certificate = algebra.certificate(&up_to(TOP)).so_far();
        assert!(
            certificate.basis.iter().map(|(h, _)| h).eq(&basis),
            "{case}"
        );
        assert_certifies(&certificate, &f);
        let ranks: Vec<_> = pieces
            .iter()
            .map(|piece| (piece.len() as u64).into())
            .collect();
        assert_eq!(
            algebra.hilbert_function(TOP, &all()).unwrap().complete(),
            Ok(ranks),
            "{case}"
        );

        for g in h
            .iter()
            .map(|h| h + &random_poly(&r, h.degree() as u32..=h.degree() as u32, rng))
            .chain(h.clone())
        {
            let split = algebra.member(&g, &all()).unwrap();
            assert_eq!(
                &split.expression.evaluate(&r, &f) + &split.remainder,
                g,
                "{case}"
            );
            let member = Span::of(pieces[g.degree() as usize].clone()).contains(vec![g]);
            assert_eq!(split.remainder.is_zero(), member, "{case}");
        }

        let mut ideal = Ideal::new(&mut algebra, h.clone(), &all()).unwrap();
        let lead_pieces = algebra_pieces(&r, &leading_terms(&basis), TOP);
        let rows = |d| Span::of(multiples(&pieces, &h, d)).polys();
        let sg = expected_basis(&r, TOP, rows, |leads, d| multiples(&lead_pieces, leads, d));
        assert_eq!(ideal.basis(&up_to(TOP)).so_far(), sg, "{case}");
        for g in &sg {
            let division = ideal.member(g, &all()).unwrap();
            assert_eq!(
                (dot(&division.cofactors, &h), division.remainder),
                (g.clone(), r.zero()),
                "{case}"
            );
        }

        let vectors = syzygies(&mut ideal, &up_to(TOP)).so_far();
        for degree in 0..=TOP {
            let ours = module_piece(&pieces, &h, &vectors, degree);
            assert_eq!(ours.rows(), syzygy_piece(&pieces, &h, degree), "{case}");
        }
        for k in 0..vectors.len() {
            let mut others = vectors.clone();
            let v = others.remove(k);
            assert!(
                !module_piece(&pieces, &h, &others, vector_degree(&v, &h)).contains(v),
                "{case}"
            );
        }

        // The relations of each degree are as many as the free algebra has ranks to spare.
        let tags = algebra.generator_ring().clone();
        let relations = algebra.relations(&up_to(6)).so_far();
        assert!(
            relations.iter().all(|p| p.evaluate(&r, &f).is_zero()),
            "{case}"
        );
        let variables: Vec<_> = (0..f.len()).map(|k| tags.variable(k)).collect();
        let free = algebra_pieces(&tags, &variables, 6);
        for degree in 0..=6 {
            let kernel = Span::of(multiples(&free, &relations, degree)).rows().len();
            assert_eq!(
                kernel + pieces[degree as usize].len(),
                free[degree as usize].len(),
                "{case}"
            );
        }
    }
}

#[test]
fn homogeneous_over_the_integers() {
    homogeneous(Integers, 150);
}

#[test]
fn homogeneous_over_the_gaussian_integers() {
    homogeneous(GaussianIntegers, 25);
}

#[test]
fn homogeneous_over_fields() {
    homogeneous(Rationals, 60);
    for p in [2, 7, (1 << 61) - 1] {
        homogeneous(PrimeField::new(p).unwrap(), 60);
    }
}

/// `vectors` generate the syzygies of `h`. By tag variables, these are the relations of degree 1 in `e`
/// among the generators and the `e h_j`, for a new variable with `e^2 = 0`.
pub(crate) fn assert_generate_the_syzygies<R: Ring>(
    algebra: &Subalgebra<R>,
    h: &[Poly<R>],
    vectors: &[Vec<Poly<R>>],
    case: &str,
) {
    let (r, f) = (algebra.ring(), algebra.generators());
    let (n, coefficients) = (r.variables().len(), r.coefficients().clone());
    let named = |letter: char, count: usize| {
        PolyRing::new(
            coefficients.clone(),
            (0..count).map(|k| format!("{letter}{k}")),
            TermOrder::degrevlex(),
        )
        .unwrap()
    };
    let (dual, tags) = (named('v', n + 1), named('y', f.len() + h.len()));
    let variables = |ring: &PolyRing<R>, range: Range<usize>| {
        range.map(|k| ring.variable(k)).collect::<Vec<_>>()
    };
    let embed = |polys: &[Poly<R>]| {
        polys
            .iter()
            .map(|g| g.evaluate(&dual, &variables(&dual, 0..n)))
            .collect::<Vec<_>>()
    };
    let (e, units) = (
        dual.variable(n),
        variables(&tags, f.len()..f.len() + h.len()),
    );
    let images = [embed(f), embed(h).iter().map(|h| h * &e).collect()].concat();
    let modulus = [embed(algebra.modulus()), vec![&e * &e]].concat();
    let expected = kernel_modulo(&tags, &images, &modulus, &all())
        .complete()
        .unwrap();

    let written = |a: &Poly<R>| {
        let expression = preimage(algebra.generator_ring(), f, algebra.modulus(), a, &all());
        expression
            .unwrap()
            .expect("an entry of the algebra")
            .evaluate(&tags, &variables(&tags, 0..f.len()))
    };
    let ours = vectors
        .iter()
        .map(|v| dot(&v.iter().map(written).collect::<Vec<_>>(), &units));
    let of_algebra = expected
        .iter()
        .filter(|p| p.terms().all(|(y, _)| y[f.len()..].iter().all(|&e| e == 0)));
    let squares = units.iter().flat_map(|a| units.iter().map(move |b| a * b));
    let ours: Vec<_> = ours.chain(of_algebra.cloned()).chain(squares).collect();
    let [ours, expected] =
        [ours, expected].map(|list| sagbi_groebner_r::Ideal::new(&tags, list).basis(&all()));
    assert_eq!(ours, expected, "{case}");
}

/// A basis that is called complete passes the criterion by tag variables, generates the algebra, and
/// is the same from any generators.
fn inhomogeneous<R: Ring>(coefficients: R, cases: u64) {
    let mut complete = 0;
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let line = ring(coefficients.clone(), "x", TermOrder::lex());
        let (r, top) = if rng.bool() {
            (line, 7)
        } else {
            (random_ring(&coefficients, rng), 2)
        };
        let f: Vec<_> = (0..3).map(|_| random_poly(&r, 0..=top, rng)).collect();
        let case = format!("seed {seed}: {f:?} in {r:?}");
        let mut algebra = Subalgebra::new(&r, f.clone());
        let bound = up_to(u64::from(top) * 4);
        let Ok(basis) = algebra.basis(&bound).complete() else {
            continue;
        };
        complete += 1;
        assert_certifies(&algebra.certificate(&all()).complete().unwrap(), &f);
        crate::routes::assert_passes_the_papers_criterion(&r, &basis);
        let given = Subalgebra::new(&r, basis.clone());
        assert!(
            f.iter()
                .all(|f| given.subduce(f, &all()).unwrap().remainder.is_zero()),
            "{case}"
        );
        let mixed = [&f[2] + &(&f[0] * &f[1]), f[1].clone(), &f[0] - &f[1]];
        assert_eq!(
            Subalgebra::new(&r, mixed).basis(&all()).complete().as_ref(),
            Ok(&basis),
            "{case}"
        );

        let h = random_members(&f, rng);
        let mut ideal = Ideal::new(&mut algebra, h.clone(), &all()).unwrap();
        let sg = ideal.basis(&all()).complete().unwrap();
        let mut again = Ideal::new(
            &mut algebra,
            [&h[1..], &[&h[0] + &(&f[0] * &h[1])]].concat(),
            &all(),
        )
        .unwrap();
        assert_eq!(again.basis(&all()).complete().as_ref(), Ok(&sg), "{case}");
        assert_eq!(
            Ideal::new(&mut algebra, sg, &all())
                .unwrap()
                .check(&all())
                .map(|check| check.witness),
            Ok(None),
            "{case}"
        );
        let vectors = syzygies(&mut ideal, &all()).complete().unwrap();
        assert_generate_the_syzygies(&algebra, &h, &vectors, &case);
    }
    assert!(complete * 2 > cases);
}

#[test]
fn inhomogeneous_over_the_integers() {
    inhomogeneous(Integers, 60);
}

#[test]
fn inhomogeneous_over_fields() {
    inhomogeneous(Rationals, 80);
    inhomogeneous(PrimeField::new(3).unwrap(), 150);
}

/// In the whole polynomial ring an SG-basis is a Gröbner basis, and the syzygies are the usual ones.
#[test]
fn ideals_of_the_polynomial_ring_agree_with_buchberger() {
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let r = ring(
            Integers,
            "x y",
            random_ring(&Integers, rng).order().tie_break().into(),
        );
        let h: Vec<_> = (0..3).map(|_| random_poly(&r, 0..=3, rng)).collect();
        let mut ours = Ideal::new(&mut algebra(&r, "x, y"), h.clone(), &all()).unwrap();
        let mut theirs = sagbi_groebner_r::Ideal::new(&r, h.clone());
        assert_eq!(ours.basis(&all()), theirs.basis(&all()), "{h:?} in {r:?}");

        let marked = ring(Integers, "x y a b c", TermOrder::degrevlex());
        let variables: Vec<_> = (0..5).map(|k| marked.variable(k)).collect();
        let linear = |v: &Vec<Poly<_>>| {
            let entries: Vec<_> = v
                .iter()
                .map(|f| f.evaluate(&marked, &variables[..2]))
                .collect();
            dot(&entries, &variables[2..])
        };
        let found = syzygies(&mut ours, &all()).complete().unwrap();
        let squares = polys(&marked, "a^2, ab, ac, b^2, bc, c^2");
        let mut module =
            sagbi_groebner_r::Ideal::new(&marked, found.iter().map(linear).chain(squares));
        for v in theirs.syzygies(&all()).complete().unwrap() {
            assert_eq!(
                module.contains(&linear(&v), &all()),
                Ok(true),
                "{h:?} in {r:?}"
            );
        }
    }
}
