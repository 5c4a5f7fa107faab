//! Each form against its definition, on seeded random matrices.

use fastrand::Rng;
use itertools::Itertools;
use sagbi_control::{CancelToken, Control, Stop};
use sagbi_ring_traits::{
    GaussianIntegers, Int, Integers, NumberOrder, PrimeField, Rationals, Ring,
};

use crate::unstable::MANY_ROWS;
use crate::{Matrix, MatrixError};

fn random<R: Ring>(ring: &R, height: usize, width: usize, rng: &mut Rng) -> Matrix<R> {
    let named = ring.named_elements();
    Matrix::from_fn(ring, height, width, |_, _| {
        let mut small = || ring.integer(&[0, 0, 1, -1, 2, -2, 3, 4, 6][rng.usize(..9)].into());
        let whole = ring.divide(&small(), &small()).unwrap_or_else(&mut small);
        (named.iter()).fold(whole, |sum, (_, w)| ring.add(&sum, &ring.mul(&small(), w)))
    })
}

/// Matrices of every shape up to 4 by 4. Half are products, which have a low rank or large invariant factors.
fn small_matrices<R: Ring>(ring: &R) -> impl Iterator<Item = Matrix<R>> {
    (0..100).map(|seed| {
        let (rng, height, width) = (&mut Rng::with_seed(seed as u64), seed % 5, seed / 5 % 5);
        let inner = rng.usize(..4);
        match seed < 50 {
            true => random(ring, height, width, rng),
            false => times(
                &random(ring, height, inner, rng),
                &random(ring, inner, width, rng),
            ),
        }
    })
}

fn times<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
    a.product(b).unwrap()
}

fn is_zero<R: Ring>(matrix: &Matrix<R>) -> bool {
    matrix.rows.iter().flatten().all(|c| matrix.ring.is_zero(c))
}

/// By expansion along the first row.
fn minor<R: Ring>(matrix: &Matrix<R>, rows: &[usize], columns: &[usize]) -> R::Elem {
    let ring = &matrix.ring;
    let Some((&i, rows)) = rows.split_first() else {
        return ring.one();
    };
    (0..columns.len()).rev().fold(ring.zero(), |sum, k| {
        let rest = minor(matrix, rows, &[&columns[..k], &columns[k + 1..]].concat());
        ring.sub(&ring.mul(&matrix[(i, columns[k])], &rest), &sum)
    })
}

fn minors<R: Ring>(matrix: &Matrix<R>, size: usize) -> Vec<R::Elem> {
    let subsets = |count: usize| (0..count).combinations(size);
    let pairs = subsets(matrix.height()).cartesian_product(subsets(matrix.width));
    pairs.map(|(i, j)| minor(matrix, &i, &j)).collect()
}

fn is_invertible<R: Ring>(matrix: &Matrix<R>) -> bool {
    matrix.height() == matrix.width && matrix.ring.is_unit(&minors(matrix, matrix.width)[0])
}

/// Whether `vector` reduces to zero by the pivots of `form`, a column at a time.
fn reduces<R: Ring>(form: &Matrix<R>, vector: &[R::Elem]) -> bool {
    let (ring, mut vector) = (&form.ring, vector.to_vec());
    (0..form.width).all(|j| {
        let rows = (form.rows.iter()).filter(|row| pivot(ring, row) == Some(j));
        let leads = Vec::from_iter(rows.clone().map(|row| row[j].clone()));
        let factors = ring.ideal_membership(&ring.neg(&vector[j]), &leads);
        for (factor, row) in factors.iter().flatten().zip(rows) {
            (vector.iter_mut().zip(row)).for_each(|(sum, c)| ring.add_product(sum, factor, c));
        }
        factors.is_some()
    })
}

fn pivot<R: Ring>(ring: &R, row: &[R::Elem]) -> Option<usize> {
    row.iter().position(|c| !ring.is_zero(c))
}

/// Generators of the relations among the rows, from the ring's syzygies of one column after another.
fn plain_kernel<R: Ring>(matrix: &Matrix<R>) -> Matrix<R> {
    let ring = &matrix.ring;
    (0..matrix.width).fold(Matrix::identity(ring, matrix.height()), |kernel, j| {
        let column = &times(&kernel, matrix).transpose().rows[j];
        times(
            &Matrix::of(ring, column.len(), ring.syzygies(column)),
            &kernel,
        )
    })
}

fn spans_and_kernels_meet_their_definitions<R: Ring>(ring: &R) {
    let (control, rng) = (&Control::new(), &mut Rng::with_seed(0));
    for matrix in small_matrices(ring) {
        let has_minor = |&size: &usize| minors(&matrix, size).iter().any(|c| !ring.is_zero(c));
        let rank = (1..5).take_while(has_minor).count();
        assert_eq!(matrix.rank(control), Ok(rank), "{matrix:?}");

        let (form, columns) = (matrix.echelon_form(control).unwrap(), matrix.transpose());
        assert!(
            form.rows
                .iter()
                .map(|row| pivot(ring, row).unwrap())
                .is_sorted()
        );
        let members = times(&random(ring, 5, matrix.height(), rng), &matrix);
        let mut all = matrix.rows.iter().chain(&members.rows);
        assert!(all.all(|row| reduces(&form, row)), "{matrix:?}");
        let others = random(ring, 3, matrix.width, rng);
        for row in form.rows.iter().chain(&members.rows).chain(&others.rows) {
            let solution = columns.solve(row, control).unwrap();
            assert_eq!(solution.is_some(), reduces(&form, row), "{matrix:?}");
            assert!(solution.is_none_or(|x| matrix.combination(&x) == *row));
        }

        let kernel = matrix.left_kernel(control).unwrap();
        assert!(is_zero(&times(&kernel, &matrix)), "{matrix:?}");
        assert!(
            plain_kernel(&matrix)
                .rows
                .iter()
                .all(|row| reduces(&kernel, row))
        );
        assert!(is_zero(&times(&matrix, &matrix.kernel(control).unwrap())));
    }
}

fn normal_forms_meet_their_definitions<R: Ring>(ring: &R) {
    spans_and_kernels_meet_their_definitions(ring);
    let control = &Control::new();
    let is_preferred = |c: &R::Elem| ring.is_one(&ring.normalizing_unit(c));
    for matrix in small_matrices(ring) {
        let hermite = matrix.hermite_form(control).unwrap();
        let (form, rank) = (&hermite.form, matrix.rank(control).unwrap());
        assert!(is_invertible(&hermite.transform), "{matrix:?}");
        assert_eq!(times(&hermite.transform, &matrix), *form);
        assert_eq!(
            form.rows[..rank],
            matrix.echelon_form(control).unwrap().rows
        );
        let pivots = Vec::from_iter(form.rows.iter().filter_map(|row| pivot(ring, row)));
        assert!(pivots.len() == rank && pivots.is_sorted_by(|a, b| a < b));
        for (i, &j) in pivots.iter().enumerate() {
            let is_remainder = |c: &R::Elem| ring.remainder(c, &form.rows[i][j..=j]) == *c;
            assert!(is_preferred(&form[(i, j)]) && (0..i).all(|k| is_remainder(&form[(k, j)])));
        }

        let smith = matrix.smith_form(control).unwrap();
        let factors = &smith.invariant_factors;
        assert!(is_invertible(&smith.left) && is_invertible(&smith.right));
        let entry = |i, j| {
            factors
                .get(i)
                .filter(|_| i == j)
                .cloned()
                .unwrap_or(ring.zero())
        };
        let diagonal = Matrix::from_fn(ring, matrix.height(), matrix.width, entry);
        assert_eq!(times(&times(&smith.left, &matrix), &smith.right), diagonal);
        assert!(factors.len() == rank && factors.iter().all(is_preferred));
        assert!(factors.is_sorted_by(|a, b| ring.divide(b, a).is_some()));
        assert_eq!(matrix.invariant_factors(control).as_ref(), Ok(factors));
    }
}

#[test]
fn forms_over_principal_rings_and_fields() {
    normal_forms_meet_their_definitions(&Integers);
    normal_forms_meet_their_definitions(&GaussianIntegers);
    normal_forms_meet_their_definitions(&Rationals);
    normal_forms_meet_their_definitions(&PrimeField::new(5).unwrap());
}

#[test]
fn forms_over_a_ring_that_is_not_principal() {
    let (ring, control) = (NumberOrder::new("w", [5, 0, 1]).unwrap(), &Control::new());
    spans_and_kernels_meet_their_definitions(&ring);
    let ideal = Matrix::new(&ring, 1, [[ring.element([2])], [ring.element([1, 1])]]).unwrap();
    assert_eq!(ideal.echelon_form(control).unwrap().height(), 2);
    assert_eq!(ideal.hermite_form(control), Err(MatrixError::NoGcd));
    assert_eq!(ideal.invariant_factors(control), Err(MatrixError::NoGcd));
}

fn primes_agree_with_elimination<R: Ring>(ring: &R) {
    let control = &Control::new();
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let [height, inner, width] = [MANY_ROWS, 10, 8].map(|least| least + rng.usize(..12));
        let matrix = times(
            &random(ring, height, inner, rng),
            &random(ring, inner, width, rng),
        );
        assert!(matches!(
            matrix.echelon_by_primes(ring.is_field(), control),
            Ok(Some(_))
        ));
        let hermite = matrix.hermite_form(control).unwrap();
        let (form, rank) = (matrix.echelon_form(control), matrix.rank(control).unwrap());
        assert_eq!(form.unwrap().rows, hermite.form.rows[..rank]);
        assert!(
            hermite.form.rows[rank..]
                .iter()
                .all(|row| pivot(ring, row).is_none())
        );
        let kernel = matrix.left_kernel(control).unwrap().echelon_form(control);
        assert_eq!(kernel.unwrap().rows, hermite.transform.rows[rank..]);
        let factors = matrix.smith_form(control).unwrap().invariant_factors;
        assert_eq!(matrix.invariant_factors(control), Ok(factors));
    }
}

#[test]
fn large_matrices_have_the_same_forms_through_primes() {
    primes_agree_with_elimination(&Integers);
    primes_agree_with_elimination(&Rationals);
    primes_agree_with_elimination(&PrimeField::new(2).unwrap());
    primes_agree_with_elimination(&PrimeField::new((1 << 61) - 1).unwrap());
}

#[test]
fn wrong_shapes_and_stops_are_errors() {
    let message = |error: MatrixError| error.to_string();
    let ragged = Matrix::new(&Integers, 1, [vec![Int::ONE], vec![]]).map_err(message);
    assert_eq!(ragged.unwrap_err(), "row 1 has 0 entries, but 1 are needed");
    let matrix = random(&Integers, 20, 30, &mut Rng::with_seed(0));
    assert!(matches!(
        matrix.product(&matrix),
        Err(MatrixError::Length { .. })
    ));
    assert!(matrix.solve(&[], &Control::new()).is_err());
    let [two, three] = [2, 3].map(|p| Matrix::identity(&PrimeField::new(p).unwrap(), 1));
    assert_eq!(two.product(&three), Err(MatrixError::Rings));
    let token = CancelToken::new();
    token.cancel();
    let stopped = matrix.smith_form(&Control::new().cancel_with(&token));
    assert_eq!(stopped, Err(Stop::Cancelled.into()));
}
