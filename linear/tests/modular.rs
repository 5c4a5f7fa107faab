//! Elimination modulo primes, on every instruction set, against the schoolbook's.

use sagbi_control::Control;
use sagbi_linear::Int;
use sagbi_linear::unstable::{
    Instructions, Prime, Row, SplitIntegers, Triangle, echelon, remainders,
};

/// The least and the largest prime of each layout.
const PRIMES: [u64; 13] = [
    2,
    3,
    32003,
    65537,
    (1 << 24) - 3,
    (1 << 24) + 43,
    (1 << 31) - 1,
    (1 << 32) - 5,
    (1 << 32) + 15,
    (1 << 42) - 11,
    (1 << 42) + 15,
    (1 << 61) - 1,
    (1 << 63) - 25,
];

fn mul(a: u64, b: u64, p: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(p)) as u64
}

fn inverse(a: u64, p: u64) -> u64 {
    (0..64).rev().fold(1, |x, bit| {
        mul(mul(x, x, p), if (p - 2) >> bit & 1 == 1 { a } else { 1 }, p)
    })
}

fn lead(row: &[u64]) -> Option<usize> {
    row.iter().position(|&c| c != 0)
}

fn reduce(row: &mut [u64], by: &[Vec<u64>], p: u64) {
    for pivot in by {
        let k = lead(pivot).unwrap();
        let factor = mul(
            row[k],
            if pivot[k] == 1 {
                1
            } else {
                inverse(pivot[k], p)
            },
            p,
        );
        for (c, &d) in row.iter_mut().zip(pivot).filter(|(_, d)| **d != 0) {
            *c = (*c + p - mul(factor, d, p)) % p;
        }
    }
}

fn check(p: u64, reducers: &[Vec<u64>], rows: &[Vec<u64>]) {
    let mut left = rows.to_vec();
    left.iter_mut().for_each(|row| reduce(row, reducers, p));
    let (mut form, mut sources) = (Vec::<Vec<u64>>::new(), Vec::new());
    for (source, mut row) in left.iter().cloned().enumerate() {
        reduce(&mut row, &form, p);
        if let Some(k) = lead(&row) {
            sources.push((source, k, row[k]));
            let unit = inverse(row[k], p);
            let row = [row.iter().map(|&c| mul(c, unit, p)).collect::<Vec<_>>()];
            form.iter_mut().for_each(|old| reduce(old, &row, p));
            form.extend(row);
        }
    }
    form.sort_by_key(|row| lead(row));

    let control = &Control::new();
    let upper = |k: usize, row: &mut Row| *row = Row::of(reducers[k].clone());
    let lower = |k: usize, row: &mut Row| *row = Row::of(rows[k].clone());
    for instructions in Instructions::available() {
        let prime = Prime::with(p, instructions);
        let triangle =
            Triangle::new(prime, rows[0].len(), (reducers.len(), &upper), control).unwrap();
        let found = remainders(&triangle, (rows.len(), &lower), control).unwrap();
        assert!(
            found.into_iter().eq(left.iter().cloned().map(Row::of)),
            "{prime:?}"
        );
        let found = echelon(&triangle, (rows.len(), &lower), usize::MAX, control).unwrap();
        assert!(found.profile().eq(sources.iter().copied()), "{prime:?}");
        let found = found
            .reduced(control)
            .unwrap()
            .into_iter()
            .map(|pivot| pivot.row);
        assert!(found.eq(form.iter().cloned().map(Row::of)), "{prime:?}");
    }
}

#[test]
fn random_matrices_have_the_plain_echelon_form() {
    let mut random = fastrand::Rng::with_seed(1);
    for p in PRIMES {
        for (width, count, percent) in [(1, 1, 100), (9, 40, 50), (150, 70, 100), (330, 45, 4)] {
            let mut row = |first: usize| -> Vec<u64> {
                let mut entry =
                    |k| u64::from(k >= first && random.u8(..100) < percent) * random.u64(..p);
                (0..width).map(&mut entry).collect()
            };
            let leads = (0..width).filter(|k| if percent < 50 { k % 7 > 0 } else { k % 3 == 1 });
            let mut reducer = |k: usize| {
                let mut reducer = row(k);
                reducer[k] = reducer[k].max(1);
                reducer
            };
            let reducers: Vec<_> = leads.map(&mut reducer).collect();
            let mut rows: Vec<_> = (0..count).map(|k| row(k * width / count / 2)).collect();
            rows.insert(count / 2, rows[0].clone());
            check(p, &reducers, &rows);
        }
    }
}

/// Every multiplier and every stored entry is `p - 1`, so the last columns get the largest sums that there
/// are. The second row skips the panels in the middle.
#[test]
fn the_largest_sums_do_not_overflow() {
    let width = 2400;
    for p in PRIMES {
        let reducer = |k: usize| {
            (0..width)
                .map(|j| u64::from(j == k || j + 2 >= width))
                .collect()
        };
        let reducers: Vec<_> = (0..width - 2).map(reducer).collect();
        check(p, &reducers, &[vec![p - 1; width]]);
        let gaps = (0..width).map(|j| if j / 240 % 3 == 2 { 0 } else { p - 1 });
        check(p, &reducers, &[gaps.collect()]);
    }
}

/// Powers of 2 and their neighbours have the largest digits, and the longest carries.
#[test]
fn split_integers_have_the_right_residues() {
    for exponents in [&[][..], &[0], &[5, 31, 32], &[63, 64, 65, 96], &[1, 20_000]] {
        let powers = exponents
            .iter()
            .map(|&e| (0..e).fold(Int::ONE, |n, _| &n + &n));
        let near = powers.flat_map(|n| [&n - &Int::ONE, &n + &Int::ONE, n]);
        let integers = Vec::from_iter(near.flat_map(|n| [-&n, n]));
        let planes = SplitIntegers::new(&integers);
        for (p, instructions) in PRIMES
            .into_iter()
            .flat_map(|p| Instructions::available().map(move |i| (p, i)))
        {
            let found = planes.residues(&Prime::with(p, instructions));
            assert!(
                found.into_iter().eq(integers.iter().map(|n| n.residue(p))),
                "{p}"
            );
        }
    }
}
