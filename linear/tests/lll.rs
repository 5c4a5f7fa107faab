//! Lattice reduction against Hermite forms, and against the bound of Lenstra, Lenstra and Lovász.

use fastrand::Rng;
use num_bigint::BigInt;
use sagbi_control::Control;
use sagbi_control::unstable::Meter;
use sagbi_linear::Int;
use sagbi_linear::unstable::{Hermite, ReducedBasis};

fn hermite(rows: &[Vec<Int>]) -> Vec<Vec<Int>> {
    let mut form = Hermite::new(rows[0].len());
    rows.iter().for_each(|row| form.include(row.clone()));
    form.into_rows()
}

#[test]
fn long_rows_keep_their_lattice_and_come_out_nearly_orthogonal() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..60 {
        let (n, words) = (rng.usize(1..6), [1, 4, 5, 9, 30][rng.usize(..5)]);
        let mut draw =
            |words| Int::from((0..words).fold(BigInt::ZERO, |sum, _| (sum << 64) + rng.i64(..)));
        // The vectors whose first entry is a given sum of the others modulo a number, with one entry carried along.
        let row = |k| {
            let mut row = vec![Int::ZERO; n + 1];
            row[k] = Int::ONE;
            (row[0], row[n]) = (draw(words), draw(1));
            row
        };
        let rows = Vec::from_iter((0..n).map(row));
        let control = Control::new();
        let reduced = ReducedBasis::new(rows.clone(), n, &mut Meter::new(&control)).unwrap();
        assert_eq!(hermite(&reduced.rows), hermite(&rows));
        let norm = |row: &Vec<Int>| row[..n].iter().map(|c| c.to_big().pow(2)).sum::<BigInt>();
        let bound = rows[0][0].to_big().pow(2) << (n * (n - 1) / 2);
        assert!(reduced.rows.iter().map(norm).product::<BigInt>() <= bound);
    }
}
