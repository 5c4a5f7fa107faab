//! Modules, their resolutions and their graded parts, against linear algebra in low degrees and against theorems.

use fastrand::Rng;
use itertools::Itertools;
use sagbi::Subalgebra;
use sagbi::matrices::Matrix;
use sagbi::poly::{FreeModule, ModuleOrder, Poly, PolyRing, TermOrder};
use sagbi::rings::{GaussianIntegers, Int, Integers, PrimeField, Rationals, Ring};
use sagbi_control::unstable::Trial;
use sagbi_syzygy_a::{
    HilbertOptions, Ideal, Module, Submodule, betti, hilbert, resolve, resolve_quotient,
};

use crate::support::*;

type Vectors<R> = Vec<Vec<Poly<R>>>;

const TOP: u64 = 7;

/// The power products of the generators in one degree.
fn products<R: Ring>(ring: &PolyRing<R>, generators: &[Poly<R>], degree: u64) -> Vec<Poly<R>> {
    let Some((f, rest)) = generators.split_first() else {
        return Vec::from_iter((degree == 0).then(|| ring.one()));
    };
    let lower = degree.checked_sub(f.degree()).filter(|_| !f.is_constant());
    let multiples = lower
        .into_iter()
        .flat_map(|lower| products(ring, generators, lower))
        .map(|g| g * f);
    multiples.chain(products(ring, rest, degree)).collect()
}

/// A list that spans one degree of the module of some vectors with these degrees.
fn multiples<R: Ring>(
    algebra: &Subalgebra<R>,
    vectors: &Vectors<R>,
    degrees: &[u64],
    degree: u64,
) -> Vectors<R> {
    let low = vectors
        .iter()
        .zip(degrees)
        .filter(|(_, own)| **own <= degree);
    let of = |(v, own): (&Vec<Poly<R>>, &u64)| {
        let factors = products(algebra.ring(), algebra.generators(), degree - own);
        Vec::from_iter(factors.iter().map(|a| v.iter().map(|f| a * f).collect()))
    };
    low.flat_map(of).collect()
}

/// The matrix of the coefficients, with a row for each vector.
fn coefficients<R: Ring>(ring: &R, vectors: &[Vec<Poly<R>>]) -> Matrix<R> {
    let terms = vectors.iter().flat_map(|v| {
        v.iter()
            .enumerate()
            .flat_map(|(j, f)| f.terms().map(move |(m, _)| (j, m)))
    });
    let columns = Vec::from_iter(terms.unique());
    Matrix::from_fn(ring, vectors.len(), columns.len(), |i, k| {
        vectors[i][columns[k].0].coefficient(&columns[k].1)
    })
}

fn spans<R: Ring>(ring: &R, vectors: &Vectors<R>, target: &[Poly<R>]) -> bool {
    let both = coefficients(ring, &[&vectors[..], &[target.to_vec()]].concat());
    let (last, others) = both.rows().split_last().unwrap();
    let others = Matrix::new(ring, both.width(), others.to_vec()).unwrap();
    others.transpose().solve(last, &all()).unwrap().is_some()
}

fn combination<R: Ring>(factors: &[Poly<R>], vectors: &Vectors<R>) -> Vec<Poly<R>> {
    Vec::from_iter((0..vectors[0].len()).map(|j| {
        dot(
            factors,
            &Vec::from_iter(vectors.iter().map(|v| v[j].clone())),
        )
    }))
}

fn units<R: Ring>(ring: &PolyRing<R>, rank: usize) -> Vectors<R> {
    (0..rank)
        .map(|j| {
            (0..rank)
                .map(|k| if j == k { ring.one() } else { ring.zero() })
                .collect()
        })
        .collect()
}

/// Three vectors of length 2. With `is_inside` their entries lie in the algebra.
fn random_module<R: Ring>(
    algebra: &Subalgebra<R>,
    is_inside: bool,
    order: ModuleOrder,
    rng: &mut Rng,
) -> Submodule<R> {
    let (ring, free) = (
        algebra.ring(),
        FreeModule::new(algebra.ring(), [0, 0], order).unwrap(),
    );
    let vector = |_| {
        let degree = rng.u32(1..=3);
        let members = products(ring, algebra.generators(), degree.into());
        let entry = |_| match rng.choice(&members).filter(|_| is_inside) {
            Some(f) => f.scale(&random_coefficient(ring.coefficients(), rng)),
            None if is_inside => ring.zero(),
            None => random_poly(ring, degree..=degree, rng),
        };
        free.vector(&[0, 1].map(entry)).unwrap()
    };
    Submodule::new(algebra, &free, Vec::from_iter((0..3).map(vector))).unwrap()
}

/// `maps[0]` has the images of the unit vectors of step 0. Each later map must have the kernel of the one before as its image, and no needless column.
fn assert_exact<R: Ring>(
    algebra: &Subalgebra<R>,
    maps: &[Vectors<R>],
    shifts: &[Vec<u64>],
    is_whole: bool,
) {
    let (ring, none) = (algebra.ring(), (Vec::new(), Vec::new()));
    for (k, (columns, degrees)) in maps.iter().zip(shifts).enumerate() {
        for (j, column) in columns.iter().enumerate() {
            let (mut others, mut lower) = (columns.clone(), degrees.clone());
            (_, _) = (others.remove(j), lower.remove(j));
            assert!(
                degrees[j] > TOP
                    || !spans(
                        ring.coefficients(),
                        &multiples(algebra, &others, &lower, degrees[j]),
                        column
                    ),
                "{column:?} is needless"
            );
        }
        let Some((next, higher)) = maps
            .get(k + 1)
            .zip(shifts.get(k + 1))
            .or(is_whole.then_some((&none.0, &none.1)))
        else {
            continue;
        };
        assert!(
            next.iter()
                .all(|column| combination(column, columns).iter().all(Poly::is_zero)),
            "d * d is not 0"
        );
        for degree in 0..=TOP {
            let sources = multiples(algebra, &units(ring, columns.len()), degrees, degree);
            let kernel = coefficients(
                ring.coefficients(),
                &multiples(algebra, columns, degrees, degree),
            )
            .left_kernel(&all())
            .unwrap();
            let image = multiples(algebra, next, higher, degree);
            for factors in kernel.rows() {
                let cycle = combination(
                    &Vec::from_iter(factors.iter().map(|c| ring.constant(c.clone()))),
                    &sources,
                );
                assert!(
                    spans(ring.coefficients(), &image, &cycle),
                    "{cycle:?} is missing after step {k} over {:?}",
                    algebra.generators()
                );
            }
        }
    }
}

fn resolutions_are_exact<R: Ring>(coefficients: R, route: &str) {
    let trial = Trial::of(&[route]);
    for seed in 0..9 {
        let (rng, ring) = (
            &mut Rng::with_seed(seed),
            ring(coefficients.clone(), "x y", TermOrder::degrevlex()),
        );
        let mut algebra = Subalgebra::new(&ring, random_forms(&ring, rng));
        let control = &trial.forced(all().budget(20_000_000));
        let (found, given) = if seed % 3 == 0 {
            let members = random_members(algebra.generators(), rng);
            let found = resolve_quotient(
                &mut Ideal::new(&mut algebra, members.clone(), &all()).unwrap(),
                3,
                control,
            );
            (found, members.into_iter().map(|h| vec![h]).collect())
        } else {
            let mut module = random_module(&algebra, seed % 3 == 1, ModuleOrder::term_first(), rng);
            (resolve(&mut module, 3, control), module.vectors())
        };
        let found = found.so_far();
        let map = |(columns, rows): (&Vec<_>, &Vec<u64>)| {
            let entry = |column: &Vec<(usize, Poly<R>)>, j| {
                ring.sum(
                    column
                        .iter()
                        .filter(|e| e.0 == j)
                        .map(|e| e.1.evaluate(&ring, algebra.generators())),
                )
            };
            Vec::from_iter(
                columns
                    .iter()
                    .map(|column| (0..rows.len()).map(|j| entry(column, j)).collect()),
            )
        };
        let mut maps = Vec::from_iter(found.maps.iter().zip(&found.shifts).map(map));
        let shifts = &found.shifts[usize::from(seed % 3 == 0)..];
        if seed % 3 != 0 {
            maps.insert(
                0,
                found.generators.iter().map(|&k| given[k].clone()).collect(),
            );
        }
        for (first, v) in maps
            .first()
            .into_iter()
            .cartesian_product(&given)
            .filter(|_| !shifts.is_empty())
        {
            let degree = v.iter().map(Poly::degree).max().unwrap();
            assert!(spans(
                &coefficients,
                &multiples(&algebra, first, &shifts[0], degree),
                v
            ));
        }
        assert_exact(&algebra, &maps, shifts, found.is_whole);
    }
    trial.assert_answered(9);
}

#[test]
fn resolutions_over_fields_are_exact_and_minimal() {
    for route in ["modules=graded", "modules=buchberger"] {
        resolutions_are_exact(Rationals, route);
        resolutions_are_exact(PrimeField::new(3).unwrap(), route);
    }
}

#[test]
fn resolutions_over_rings_are_exact_and_have_no_needless_generator() {
    resolutions_are_exact(Integers, "modules=buchberger");
    resolutions_are_exact(GaussianIntegers, "modules=buchberger");
}

/// The basis has no obstruction, and membership and the Hilbert function are those of linear algebra.
#[test]
fn bases_members_and_ranks_of_submodules_agree_with_linear_algebra() {
    let ring = ring(Integers, "x y", TermOrder::deglex());
    let cone = algebra(&ring, "2x^2 + xy, 2y^2, 3xy");
    for seed in 0..8 {
        let (rng, order) = (
            &mut Rng::with_seed(seed),
            [ModuleOrder::term_first, ModuleOrder::position_first][seed as usize / 2 % 2](),
        );
        let mut module = random_module(&cone, seed % 2 == 0, order, rng);
        let (free, given) = (module.free_module().clone(), module.vectors());
        let degrees = Vec::from_iter(module.generators().iter().map(|v| v.degree()));
        let basis = module.basis(&all()).complete().unwrap();
        let mut same = Submodule::new(&cone, &free, basis.clone()).unwrap();
        assert!(same.check(&all()) == Ok(None) && same.equals(&mut module, &all()).unwrap());
        let low = Submodule::new(&cone, &free, module.generators())
            .unwrap()
            .basis(&up_to(4))
            .so_far();
        assert_eq!(
            low,
            Vec::from_iter(basis.into_iter().filter(|v| v.degree() <= 4))
        );
        let ranks = hilbert(&mut module, HilbertOptions::up_to(5), &all())
            .unwrap()
            .complete()
            .unwrap()
            .values;
        for degree in 0..=5 {
            let spanning = multiples(&cone, &given, &degrees, degree);
            assert_eq!(
                ranks[degree as usize],
                Int::from(coefficients(&Integers, &spanning).rank(&all()).unwrap() as u64)
            );
            let other = [0, 1]
                .map(|_| random_poly(&ring, degree as u32..=degree as u32, rng))
                .to_vec();
            for (v, route) in spanning
                .iter()
                .take(2)
                .chain([&other])
                .cartesian_product(["carried-cofactors", "presentation"])
            {
                let division = module
                    .member(&free.vector(v).unwrap(), &Trial::of(&[route]).forced(all()))
                    .unwrap();
                assert_eq!(division.remainder.is_zero(), spans(&Integers, &spanning, v));
                assert_eq!(
                    &free
                        .vector(&combination(&division.cofactors, &given))
                        .unwrap()
                        + &division.remainder,
                    free.vector(v).unwrap()
                );
            }
        }
    }
}

/// Over the polynomial ring, each degree of the quotient is the cokernel of the matrix of the ideal's multiples.
#[test]
fn torsion_is_that_of_smith_forms() {
    let ring = ring(Integers, "x y z", TermOrder::degrevlex());
    let mut whole = Subalgebra::new(&ring, ring.all_variables());
    for seed in 0..12 {
        let forms = random_forms(&ring, &mut Rng::with_seed(seed));
        let (degrees, vectors) = forms
            .iter()
            .map(|h| (h.degree(), vec![h.clone()]))
            .unzip::<_, _, Vec<_>, Vec<_>>();
        let mut ideal = Ideal::new(&mut whole, forms, &all()).unwrap();
        let found = hilbert(&mut ideal, HilbertOptions::up_to(4).quotient(true), &all())
            .unwrap()
            .complete()
            .unwrap();
        for (degree, (rank, torsion)) in (0..).zip(found.values.iter().zip(found.torsion.unwrap()))
        {
            let factors = coefficients(&Integers, &multiples(&whole, &vectors, &degrees, degree))
                .invariant_factors(&all())
                .unwrap();
            assert_eq!(
                *rank,
                Int::from((degree + 1) * (degree + 2) / 2 - factors.len() as u64)
            );
            assert_eq!(
                torsion,
                Vec::from_iter(factors.into_iter().filter(|d| !d.is_one()))
            );
        }
    }
}

/// Schreyer's resolution of a section against the minimal resolution of the relations, by Buchberger's algorithm.
fn betti_numbers_agree<R: Ring>(coefficients: R) {
    let (mut compared, trial) = (0, Trial::of(&["modules=buchberger"]));
    for seed in 0..25 {
        let (rng, ring) = (
            &mut Rng::with_seed(seed),
            ring(
                coefficients.clone(),
                ["x y", "x y z"][seed as usize % 2],
                TermOrder::degrevlex(),
            ),
        );
        let degrees = [[3, 2][seed as usize % 2], [4, 3][seed as usize % 2]];
        let forms = (0..6)
            .map(|k| degrees[usize::from(k > 3 && seed % 3 == 0)])
            .map(|degree| random_poly(&ring, degree..=degree, rng));
        let mut algebra = Subalgebra::new(&ring, forms.filter(|f| !f.is_zero()));
        let (found, tags) = (
            betti(&mut algebra, &all()).unwrap().complete().unwrap(),
            algebra.generator_ring().clone(),
        );
        let relations = algebra.relations(&all()).complete().unwrap();
        let mut ideal = Ideal::new(
            &mut Subalgebra::new(&tags, tags.all_variables()),
            relations,
            &all(),
        )
        .unwrap();
        let control = trial.forced(all().budget(3_000_000));
        let Ok(expected) = resolve_quotient(&mut ideal, 9, &control).complete() else {
            continue;
        };
        compared += 1;
        assert!(expected.is_whole);
        assert_eq!(
            found.table,
            expected.betti_table(),
            "{:?}",
            algebra.generators()
        );
        assert_eq!(
            found.dimension,
            Some(algebra.whole_hilbert_series(&all()).unwrap().dimension())
        );
    }
    assert!(compared > 12, "{compared}");
}

#[test]
fn betti_numbers_are_those_of_a_minimal_resolution() {
    betti_numbers_agree(Rationals);
    betti_numbers_agree(PrimeField::new(2).unwrap());
}

/// Eagon and Northcott: step `i` of the rational normal curve of degree `n` has the rank `i C(n, i + 1)`. A generator that repeats another adds a Koszul factor.
#[test]
fn rational_normal_curves_have_the_ranks_of_eagon_and_northcott() {
    let ring = ring(Rationals, "x y", TermOrder::lex());
    let found = betti(
        &mut algebra(&ring, "x^5, x^4y, x^3y^2, x^2y^3, xy^4, y^5, 7"),
        &all(),
    )
    .unwrap()
    .so_far();
    assert_eq!(
        (found.table.totals(), found.depth, found.is_gorenstein()),
        (vec![1, 10, 20, 15, 4], Some(2), Some(false))
    );
    let table =
        "       0  1  2  3 4\ntotal: 1 10 20 15 4\n    0: 1  .  .  . .\n    1: . 10 20 15 4";
    assert_eq!(found.table.in_units_of(5).unwrap().to_string(), table);
    let found = betti(&mut algebra(&ring, "x^2, xy, y^2, x^2 + y^2"), &all())
        .unwrap()
        .so_far();
    assert_eq!(
        (found.table.totals(), found.is_gorenstein()),
        (vec![1, 2, 1], Some(true))
    );
}

/// On the cusp the maximal ideal is not principal, and that of a smooth point is projective but not free. So both resolutions are periodic.
#[test]
fn resolutions_without_a_grading() {
    let ring = ring(Rationals, "t", TermOrder::lex());
    for point in ["t^2, t^3, t^2 + t^3", "t^2 - 1, t^3 - 1"] {
        let found = resolve_quotient(&mut ideal(&ring, "t^2, t^3", point), 4, &all())
            .complete()
            .unwrap();
        assert_eq!(found.betti_numbers(), [1, 2, 2, 2, 2]);
    }
    let found = resolve_quotient(&mut ideal(&ring, "t^2, t^3", "t^2, t^3 - 1"), 4, &all())
        .complete()
        .unwrap();
    assert!(found.is_whole && found.shifts.is_empty());
}
