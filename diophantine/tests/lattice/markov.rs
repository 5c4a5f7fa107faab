use super::*;
use sagbi_diophantine::{Error, Markov, markov_basis};
use std::collections::{BTreeMap, BTreeSet};

fn moves(rows: &Rows, ask: impl Fn(Markov) -> Markov) -> Rows {
    let moves = small(
        &ask(Markov::new(&matrix(rows)))
            .basis(&Control::new())
            .unwrap(),
    );
    assert!(
        moves.iter().flat_map(|u| image(rows, u)).all(|a| a == 0),
        "{rows:?}"
    );
    moves
}

fn positive_part(vector: &[i64]) -> Vec<i64> {
    vector.iter().map(|&a| a.max(0)).collect()
}

/// The points that `moves` lead to from `start`, through points whose entries are `allowed`.
fn reach(start: &[i64], moves: &[Vec<i64>], allowed: RangeInclusive<i64>) -> BTreeSet<Vec<i64>> {
    let (mut seen, mut open) = (BTreeSet::from([start.to_vec()]), vec![start.to_vec()]);
    while let Some(point) = open.pop() {
        for (u, sign) in moves.iter().flat_map(|u| [(u, 1), (u, -1)]) {
            let next = point.iter().zip(u).map(|(p, u)| p + sign * u);
            if next.clone().all(|a| allowed.contains(&a)) && seen.insert(next.clone().collect()) {
                open.push(next.collect());
            }
        }
    }
    seen
}

/// The moves connect the fibres of `points`, and with `minimal` none in them can be spared.
fn check(rows: &Rows, points: Rows, moves: &Rows, minimal: bool) {
    let mut fibres = BTreeMap::<_, BTreeSet<_>>::new();
    for point in points {
        fibres.entry(image(rows, &point)).or_default().insert(point);
    }
    for fibre in fibres.values().filter(|fibre| fibre.len() > 1) {
        assert_eq!(
            &reach(fibre.first().unwrap(), moves, 0..=i64::MAX),
            fibre,
            "{rows:?}"
        );
    }
    for (i, u) in moves.iter().enumerate().filter(|_| minimal) {
        if let Some(fibre) = fibres.get(&image(rows, &positive_part(u))) {
            let others = [&moves[..i], &moves[i + 1..]].concat();
            assert_ne!(
                &reach(&positive_part(u), &others, 0..=i64::MAX),
                fibre,
                "{rows:?}"
            );
        }
    }
}

/// A matrix whose first row is positive. Small entries repeat columns and crowd the faces.
fn graded(rng: &mut Rng) -> Rows {
    let (m, n, most) = (rng.usize(0..=3), rng.usize(2..=8), rng.i64(1..=4));
    let (lowest, least) = (rng.i64(-2..=0), rng.i64(2..=3));
    [
        random(rng, 1, n, least..=least + most - 1),
        random(rng, m, n, lowest..=most),
    ]
    .concat()
}

#[test]
fn random_fibres_are_connected_by_minimal_moves() {
    let mut rng = Rng::with_seed(3);
    for case in 0..400 {
        let (mut rows, minimal) = (graded(&mut rng), case % 4 > 0);
        let points = points(&rows[0], 16);
        // Hide the grading.
        if let [first, second, ..] = &mut rows[..] {
            first.iter_mut().zip(second).for_each(|(a, b)| *a -= 3 * *b);
        }
        check(
            &rows,
            points,
            &moves(&rows, |ask| ask.minimal(minimal)),
            minimal,
        );
    }
}

#[test]
fn numerical_semigroups_have_minimal_presentations() {
    let mut rng = Rng::with_seed(7);
    for n in (3..8).cycle().take(60) {
        let rows = random(&mut rng, 1, n, 15..=70);
        check(&rows, points(&rows[0], 300), &moves(&rows, |ask| ask), true);
    }
}

#[test]
fn truncations_keep_just_the_moves_within_them() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..400 {
        let mut rows = graded(&mut rng);
        rows.extend(random(&mut rng, 1, rows[0].len(), 0..=1));
        let limits = [(0, rng.i64(2..=16)), (rows.len() - 1, rng.i64(0..=2))];
        let limits = &limits[[0..1, 1..2, 0..2][rng.usize(..3)].clone()];
        let is_within = |u: &Vec<i64>| {
            limits
                .iter()
                .all(|&(row, bound)| dot(&rows[row], u) <= bound)
        };
        let moves = moves(&rows, |ask| {
            limits.iter().fold(ask, |ask, &(row, bound)| {
                ask.truncate(row, bound as u64).unwrap()
            })
        });
        assert!(
            moves.iter().all(|u| is_within(&positive_part(u))),
            "{rows:?}"
        );
        check(
            &rows,
            points(&rows[0], 16).into_iter().filter(is_within).collect(),
            &moves,
            true,
        );
    }
}

#[test]
fn infinite_fibres_are_connected() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..200 {
        let n = rng.usize(2..=4);
        let rows = random(&mut rng, (n / 2).max(1), n, -2..=3);
        let moves = moves(&rows, |ask| ask);
        let points = points(&vec![1; n], 5);
        let start = &points[rng.usize(..points.len())];
        let reached = reach(start, &moves, 0..=if moves.len() > 2 { 15 } else { 40 });
        let mut fibre = points
            .iter()
            .filter(|p| image(&rows, p) == image(&rows, start));
        assert!(fibre.all(|p| reached.contains(p)), "{rows:?}");
    }
    // In a group, a lattice basis can be enough.
    assert_eq!(moves(&vec![vec![2, 3, -5, -7, 0]], |ask| ask).len(), 4);
}

#[test]
fn sizes_agree_with_4ti2() {
    let basis = |text: &str| markov_basis(&text.parse().unwrap(), &Control::new()).unwrap();
    assert_eq!(basis(include_str!("data/knapsack.mat")).row_count(), 5);
    assert_eq!(basis(include_str!("data/table-3x3x4.mat")).row_count(), 450);
}

fn rational_normal_curve(columns: i64) -> Rows {
    vec![vec![1; columns as usize], (0..columns).collect()]
}

#[test]
fn a_rational_normal_curve_has_its_minors() {
    for columns in [1, 2, 3, 64, 65, 129] {
        let moves = moves(&rational_normal_curve(columns), |ask| ask);
        assert_eq!(moves.len() as i64, (columns - 1) * (columns - 2) / 2);
    }
}

#[test]
fn degenerate_matrices() {
    let basis = |text: &str| {
        markov_basis(&text.parse().unwrap(), &Control::new())
            .unwrap()
            .to_string()
    };
    assert_eq!(basis("0 2"), "2 2\n1 0\n0 1\n");
    assert_eq!(basis("2 0"), "0 0\n");
    assert_eq!(basis("2 2  1 0  0 1"), "0 2\n");
    assert_eq!(basis("2 3  0 0 0  2 0 -3"), "2 3\n0 1 0\n3 0 2\n");
}

#[test]
fn entries_outgrow_a_word() {
    // Herzog: a, a + 1, a + 2 for even a is a complete intersection.
    for bits in [30, 61, 62, 63, 64, 200] {
        let half: Int = (1..bits).map(|_| Int::from(2)).product();
        let entries = [0, 1, 2].map(|k| &half + &half + Int::from(k));
        let basis =
            markov_basis(&Matrix::from_rows(3, [entries]).unwrap(), &Control::new()).unwrap();
        let expected = format!("2 3\n-1 2 -1\n-{} 0 {half}\n", &half + &Int::ONE);
        assert_eq!(basis.to_string(), expected);
    }
}

#[test]
fn the_answer_and_the_budget_do_not_depend_on_threads() {
    let curve = matrix(&rational_normal_curve(40));
    let run = |threads, steps| {
        with_threads(threads, || {
            markov_basis(&curve, &Control::new().budget(steps))
        })
    };
    let (mut low, mut enough) = (0, 1 << 21);
    while enough - low > 1 {
        let middle = (low + enough) / 2;
        *if run(1, middle).is_ok() {
            &mut enough
        } else {
            &mut low
        } = middle;
    }
    assert_eq!(run(3, enough).unwrap(), run(1, enough).unwrap());
    assert_eq!(run(3, low), Err(Stop::Budget));
}

#[test]
fn a_stop_is_returned() {
    let curve = matrix(&rational_normal_curve(3));
    assert_eq!(markov_basis(&curve, &cancelled()), Err(Stop::Cancelled));
}

#[test]
fn only_a_non_negative_row_truncates() {
    let matrix = matrix(&vec![vec![1, 1, 1], vec![-1, 0, 1]]);
    let refusal = |row| Markov::new(&matrix).truncate(row, 5).err();
    let refused = Some(Error::NotAGrading);
    assert_eq!([0, 1, 2].map(refusal), [None, refused.clone(), refused]);
}
