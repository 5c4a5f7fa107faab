//! Hilbert series, against ranks and Molien's formula.

use super::*;
use crate::linear::algebra_pieces;

fn series_agree<R: Ring>(coefficients: R) {
    let trials = [&["basis"][..], &["parameters"], &["relations"]].map(Trial::of);
    for seed in 0..24 {
        let algebra = random_algebra(&coefficients, 3 + seed as usize % 2, true, seed);
        let pieces = algebra_pieces(algebra.ring(), algebra.generators(), 10);
        let ranks = Vec::from_iter(pieces.iter().map(|piece| Int::from(piece.len() as u64)));
        for trial in &trials {
            if let Ok(series) =
                (algebra.clone()).whole_hilbert_series(&trial.forced(all().budget(3_000_000)))
            {
                assert_eq!(series.coefficients(10), ranks, "{:?}", algebra.generators());
            }
        }
    }
    trials.iter().for_each(|trial| trial.assert_answered(4));
}

#[test]
fn series_agree_with_the_ranks() {
    series_agree(Integers);
    series_agree(PrimeField::new(101).unwrap());
}

#[test]
fn the_series_of_the_alternating_invariants_is_that_of_molien() {
    let r = ring(Rationals, "x y z", TermOrder::lex());
    let mut invariants = algebra(&r, "x + y + z, xy + yz + zx, xyz, x^2y + y^2z + z^2x");
    let series = invariants.hilbert_series(&all()).unwrap().unwrap();
    // The monomials of one degree, and twice those that a rotation fixes, over 3.
    let orbits =
        |d: u64| Int::from(((d + 1) * (d + 2) / 2 + 2 * u64::from(d.is_multiple_of(3))) / 3);
    assert_eq!(
        series.coefficients(40),
        Vec::from_iter((0..=40).map(orbits))
    );
    assert_eq!(
        (series.dimension(), series.degree().to_string()),
        (3, "1/3".to_owned())
    );
}
