use super::*;
use sagbi_diophantine::{Error, hilbert_basis, minimal_solutions, monoid_member};

fn minimal_among(solutions: impl Iterator<Item = Vec<i64>>) -> Rows {
    let mut minimal = Rows::new();
    for x in solutions {
        if !minimal
            .iter()
            .any(|y| y.iter().zip(&x).all(|(y, x)| y <= x))
        {
            minimal.push(x);
        }
    }
    minimal
}

/// Compares all solutions whose entries sum to at most `bound`, and checks the others.
fn check(rows: &Rows, rhs: &[i64], bound: i64) {
    let system = System::new(&matrix(rows), rhs.to_vec()).unwrap();
    let answer = minimal_solutions(&system, &Control::new()).unwrap();
    let points = points(&vec![1; rows[0].len()], bound);
    let zero = vec![0; rows.len()];
    for (found, rhs, skip) in [(&answer.minimal, rhs, 0), (&answer.homogeneous, &zero, 1)] {
        let mut found = sorted(small(found));
        assert!(
            found.iter().all(|x| image(rows, x) == rhs),
            "{rows:?} {rhs:?}"
        );
        assert!(found.iter().flatten().all(|&a| a >= 0));
        assert_eq!(
            minimal_among(found.iter().cloned()),
            found,
            "{rows:?} {rhs:?}"
        );
        found.retain(|x| x.iter().sum::<i64>() <= bound);
        let solutions = points.iter().skip(skip).filter(|x| image(rows, x) == rhs);
        assert_eq!(found, minimal_among(solutions.cloned()), "{rows:?} {rhs:?}");
    }
    let witness = monoid_member(&system, &Control::new()).unwrap();
    assert_eq!(
        witness.is_some(),
        answer.minimal.row_count() > 0,
        "{rows:?} {rhs:?}"
    );
    if let Some(witness) = witness {
        let x = &small(&Matrix::from_rows(witness.len(), [witness]).unwrap())[0];
        assert!(
            image(rows, x) == rhs && x.iter().all(|&a| a >= 0),
            "{rows:?} {rhs:?}"
        );
    }
}

#[test]
fn random_systems_agree_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let (m, n, lowest) = (rng.usize(1..=3), rng.usize(1..=5), rng.i64(-4..=0));
        let rows = random(&mut rng, m, n, lowest..=4);
        let mut rhs = image(&rows, &random(&mut rng, 1, n, 0..=2)[0]);
        rhs[0] += rng.i64(-1..=1);
        check(&rows, &rhs, 12);
    }
}

#[test]
fn entries_that_the_index_rounds_agree_with_brute_force() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..30 {
        check(
            &random(&mut rng, 1, 3, -150..=150),
            &[rng.i64(-200..200)],
            70,
        );
        check(&random(&mut rng, 1, 4, -90..=90), &[rng.i64(-200..200)], 25);
    }
}

#[test]
fn degenerate_systems() {
    check(&vec![vec![0, 0]], &[0], 3);
    check(&vec![vec![0, 0]], &[1], 3);
    check(&vec![vec![1, 0], vec![0, 1]], &[2, 1], 4);
    check(&vec![vec![2, -4, 0], vec![0, 0, 0]], &[1, 0], 6);
    let solve = |text: &str, rhs: &[i64]| {
        let system = System::new(&text.parse().unwrap(), rhs.to_vec());
        system.map(|system| {
            minimal_solutions(&system, &Control::new())
                .unwrap()
                .to_string()
        })
    };
    assert_eq!(solve("0 2", &[]).unwrap(), "1 2\n0 0\n2 2\n1 0\n0 1\n");
    assert_eq!(solve("1 0", &[0]).unwrap(), "1 0\n\n0 0\n");
    assert_eq!(solve("1 0", &[1]).unwrap(), "0 0\n0 0\n");
    assert!(matches!(solve("1 1 1", &[1, 2]), Err(Error::Length { .. })));
}

#[test]
fn agrees_with_4ti2() {
    let basis = |text: &str| hilbert_basis(&text.parse().unwrap(), &Control::new()).unwrap();
    let expected: Matrix = include_str!("data/magic-4.hil").parse().unwrap();
    let found = basis(include_str!("data/magic-4.mat"));
    assert_eq!(sorted(small(&found)), sorted(small(&expected)));
    let magic = || basis(include_str!("data/magic-5.mat"));
    let found = with_threads(1, magic);
    assert_eq!(found.row_count(), 4828);
    assert_eq!(found, with_threads(3, magic));
}

#[test]
fn entries_outgrow_a_word() {
    // Each of x1..x3 is k times the one before it, and y is free of them.
    let k = 1i128 << 50;
    let rows = [
        [k, -1, 0, 0, 0, 0],
        [0, k, -1, 0, 0, 0],
        [0, 0, k, -1, 0, 0],
        [0, 0, 0, 0, 1, -1],
    ];
    let basis = hilbert_basis(&Matrix::from_rows(6, rows).unwrap(), &Control::new()).unwrap();
    let cube = Int::from(k * k) * Int::from(k);
    assert_eq!(
        basis.to_string(),
        format!("2 6\n0 0 0 0 1 1\n1 {k} {} {cube} 0 0\n", k * k)
    );

    // In k (x - y) + z = k + 1, the last term is 1 modulo k.
    let k = 1i128 << 100;
    let answer = minimal_solutions(
        &System::new(&Matrix::from_rows(3, [[k, -k, 1]]).unwrap(), [k + 1]).unwrap(),
        &Control::new(),
    );
    let expected = format!("2 3\n1 0 1\n0 0 {}\n2 3\n1 1 0\n0 1 {k}\n", k + 1);
    assert_eq!(answer.unwrap().to_string(), expected);
}

#[test]
fn limits_are_kept() {
    let magic: Matrix = include_str!("data/magic-5.mat").parse().unwrap();
    assert_eq!(
        hilbert_basis(&magic, &Control::new().budget(100_000)),
        Err(Stop::Budget)
    );
    assert_eq!(hilbert_basis(&magic, &cancelled()), Err(Stop::Cancelled));
}

#[test]
fn membership_of_large_targets() {
    let member = |columns: &[i128], target: i128| {
        let row = Matrix::from_rows(columns.len(), [columns.to_vec()]).unwrap();
        let witness =
            monoid_member(&System::new(&row, [target]).unwrap(), &Control::new()).unwrap();
        witness.is_some_and(|x| {
            assert!(x.iter().all(|x| *x >= Int::ZERO));
            assert_eq!(
                x.iter()
                    .zip(columns)
                    .map(|(x, &a)| x * &Int::from(a))
                    .sum::<Int>(),
                target.into()
            );
            true
        })
    };
    // Sylvester: of t and ab - a - b - t, exactly one is a sum of coprime a and b.
    let (a, b) = (10i128.pow(18) + 9, 1 << 62);
    let mut rng = Rng::with_seed(6);
    for t in (0..8).map(|_| rng.i128(0..a * b)).chain([0, a]) {
        assert_ne!(
            member(&[a, b, 2 * a + b], t),
            member(&[a, b], a * b - a - b - t)
        );
    }
}

#[test]
fn small_answers_come_quickly_from_large_entries() {
    let k = 10i128.pow(20);
    let solve = |row: &[i128], rhs: i128| {
        let row = Matrix::from_rows(row.len(), [row.to_vec()]).unwrap();
        minimal_solutions(
            &System::new(&row, [rhs]).unwrap(),
            &Control::new().budget(1 << 20),
        )
        .unwrap()
    };
    let expected = format!("3 3\n1 1 1\n1 0 {0}\n{k} {0} 0\n", k + 1);
    assert_eq!(solve(&[k + 1, -k, -1], 0).homogeneous.to_string(), expected);
    assert_eq!(solve(&[k, 1, 1, -1], 0).homogeneous.row_count(), 3);
    assert_eq!(
        solve(&[k, k + 1, k + 2], 2 * k + 2).to_string(),
        "2 3\n1 0 1\n0 2 0\n0 3\n"
    );
    assert_eq!(
        solve(&[k + 1, -k], 5).to_string(),
        format!("1 2\n5 5\n1 2\n{k} {}\n", k + 1)
    );
}
