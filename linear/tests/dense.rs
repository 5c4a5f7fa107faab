//! Lifted echelon forms, kernels and rows of digits, against the schoolbook's.

use sagbi_control::Control;
use sagbi_linear::Int;
use sagbi_linear::unstable::{
    Over, Planes, Spread, add_multiple, dot, echelon_rows, left_kernel, make_primitive, negate,
    small_fraction,
};

type Matrix = Vec<Vec<Int>>;

fn number(rng: &mut fastrand::Rng, bits: u32) -> Int {
    let mut n = Int::ZERO;
    for _ in 0..bits {
        n = &n + &n + &Int::from(rng.i32(-1..=1));
    }
    n
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    let row = |factors: &Vec<Int>| {
        let mut sum = vec![Int::ZERO; b[0].len()];
        (factors.iter().zip(b)).for_each(|(c, row)| add_multiple(&mut sum, c, row));
        sum
    };
    a.iter().map(row).collect()
}

/// Of any shape and rank, with zeros, dependent columns and shared factors.
fn matrix(rng: &mut fastrand::Rng) -> Matrix {
    let (rank, bits) = (rng.usize(1..8), [2, 3, 20, 70][rng.usize(..4)]);
    let (height, width) = (rank + rng.usize(..4), rank + [0, 2, 40][rng.usize(..3)]);
    let mut random = |height: usize, width: usize, bits: u32| {
        let row = |_| Vec::from_iter((0..width).map(|_| number(rng, bits)));
        Vec::from_iter((0..height).map(row))
    };
    let mut rows = product(&random(height, rank, 2), &random(rank, width, bits));
    for row in &mut rows {
        let factor = Int::from([1, 1, 6, 1009][rng.usize(..4)]);
        row.iter_mut().for_each(|c| *c *= &factor);
    }
    let (from, to) = (rng.usize(..width), rng.usize(..width));
    rows.iter_mut().for_each(|row| row[to] = row[from].clone());
    if rows.iter().flatten().all(Int::is_zero) {
        rows[0][0] = Int::ONE;
    }
    rows
}

fn lead(row: &[Int]) -> usize {
    row.iter().position(|c| !c.is_zero()).unwrap()
}

/// By Euclid's algorithm on each column.
fn hermite(mut rows: Matrix) -> Matrix {
    let mut form: Matrix = Vec::new();
    for column in 0..rows[0].len() {
        let mut pivot = vec![Int::ZERO; rows[0].len()];
        for row in &mut rows {
            while !row[column].is_zero() {
                let quotient = pivot[column].div_rem_nearest(&row[column]).0;
                add_multiple(&mut pivot, &-quotient, row);
                std::mem::swap(&mut pivot, row);
            }
        }
        if pivot[column].is_negative() {
            negate(&mut pivot);
        }
        if !pivot[column].is_zero() {
            for row in &mut form {
                let quotient = row[column].div_rem_nearest(&pivot[column]).0;
                add_multiple(row, &-quotient, &pivot);
            }
            form.push(pivot);
        }
    }
    form
}

/// The reduced echelon form over QQ, in primitive rows.
fn reduced(mut form: Matrix) -> Matrix {
    for k in (0..form.len()).rev() {
        make_primitive(&mut form[k]);
        let (pivot, column) = (form[k].clone(), lead(&form[k]));
        for row in &mut form[..k] {
            let factor = -&row[column];
            row.iter_mut().for_each(|c| *c *= &pivot[column]);
            add_multiple(row, &factor, &pivot);
        }
    }
    form
}

fn check(rows: &Matrix, skipped: usize) {
    let (control, mut form) = (Control::new(), hermite(rows.clone()));
    let mut over_qq = reduced(form.clone());
    let known = Vec::from_iter(form.iter().take(skipped).map(|row| lead(row)));
    let is_wanted = |column: usize, _: &Int| !known.contains(&column);
    let nearest = |a: &Int, b: &Int| a.div_rem_nearest(b).1;

    let kernel = left_kernel(rows, &control).unwrap().unwrap();
    assert!(product(&kernel, rows).iter().flatten().all(Int::is_zero));
    assert_eq!(kernel.len(), rows.len() - form.len());
    // Each combination ends at a row that depends on those before it, and has no other such row.
    let rank = |count: usize| {
        if count == 0 {
            0
        } else {
            hermite(rows[..count].to_vec()).len()
        }
    };
    let dependent = Vec::from_iter((0..rows.len()).filter(|&k| rank(k + 1) == rank(k)));
    for (factors, &own) in kernel.iter().zip(&dependent) {
        assert_eq!(
            factors.iter().rposition(|c| !c.is_zero()),
            Some(own),
            "{rows:?}"
        );
        assert!(dependent.iter().all(|&k| k == own || factors[k].is_zero()));
    }

    let found = echelon_rows(rows, Over::Integers(&nearest), &is_wanted, &control);
    assert_eq!(found, Ok(Some(form.split_off(known.len()))), "{rows:?}");
    let found = echelon_rows(rows, Over::Rationals, &is_wanted, &control);
    let mut found = found.unwrap().unwrap();
    found.iter_mut().for_each(|row| make_primitive(row));
    assert_eq!(found, over_qq.split_off(known.len()), "{rows:?}");
}

#[test]
fn forms_and_kernels_are_the_plain_ones() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        check(&matrix(rng), rng.usize(..3));
    }
}

#[test]
fn an_unlucky_prime_is_found_out() {
    // The first prime that is tried on a small matrix.
    let p = Int::from((1 << 28) - 57);
    let rng = &mut fastrand::Rng::with_seed(2);
    for round in 0..160 {
        let mut rows = matrix(rng);
        let (k, column) = (rng.usize(..rows.len()), rng.usize(..rows[0].len().min(4)));
        match round % 4 {
            3 => {
                let mut near = rows[0].clone();
                add_multiple(&mut near, &p, &rows[k]);
                rows.insert(1, near);
            }
            0 => rows[k].iter_mut().for_each(|c| *c *= &p),
            1 => rows.iter_mut().for_each(|row| row[column] *= &p),
            _ => rows[k][column] += &p,
        }
        check(&rows, rng.usize(..3));
    }
}

#[test]
fn rows_of_digits_do_not_overflow() {
    let rng = &mut fastrand::Rng::with_seed(3);
    let half = Int::from(1 << 27);
    let extreme = &half * &Int::from((1 << 28) + 1);
    for round in 0..12 {
        let (count, width) = ([1, 40, 1100][round % 3], [5, 600][round % 2]);
        let mut entry = || match round < 6 {
            true => extreme.clone(),
            false => number(&mut rng.fork(), [0, 5, 28, 90][rng.usize(..4)]),
        };
        let factors = Vec::from_iter((0..count).map(|_| entry()));
        let row = Vec::from_iter((0..width).map(|_| entry()));
        let (planes, sum) = (Planes::of(&row), factors.iter().cloned().sum::<Int>());
        let combined = Planes::of(&factors).combine(&vec![&planes; count], 3..width + 2);
        let expected = row[3..].iter().map(|c| c * &sum).chain([Int::ZERO; 2]);
        assert_eq!(combined, Vec::from_iter(expected));

        let maps = vec![Vec::from_iter((0..width as u32).map(|k| k % 2)); count];
        let image = planes.spread(&Spread::new(&factors, maps, 2));
        let odd = Vec::from_iter((0..width as i32).map(|k| Int::from(k % 2)));
        assert_eq!(image.get(1), dot(&row, &odd) * &sum);
    }
}

#[test]
fn fractions_of_any_proportion_are_recovered() {
    let rng = &mut fastrand::Rng::with_seed(4);
    let modulus: Int = (0..30).map(|_| Int::from(1_000_003)).product();
    for bits in (0..520).step_by(13) {
        let (n, d) = (number(rng, bits), number(rng, 520 - bits).abs() + &Int::ONE);
        let residue = &n * &d.extended_gcd(&modulus).1;
        let (numerator, denominator) = small_fraction(&residue, &modulus).unwrap();
        assert!(denominator.is_positive());
        assert_eq!(&numerator * &d, &n * &denominator);
        assert_eq!(small_fraction(&number(rng, 700), &modulus), None);
    }
}
