//! Syzygies through the presentation, against linear algebra.

use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::syzygies;

use super::*;
use crate::linear::{algebra_pieces, module_piece, syzygy_piece};

fn presented_syzygies_agree<R: Ring>(coefficients: R) {
    let trial = Trial::of(&["presentation"]);
    for seed in 0..16 {
        let mut algebra = random_algebra(&coefficients, 3, true, seed);
        let h = random_members(algebra.generators(), &mut Rng::with_seed(seed));
        let mut ideal = Ideal::new(&mut algebra, h.clone(), &all()).unwrap();
        let Ok(found) = syzygies(&mut ideal, &trial.forced(all().budget(3_000_000))).complete()
        else {
            continue;
        };
        let pieces = algebra_pieces(algebra.ring(), algebra.generators(), 9);
        for degree in 0..=9 {
            let ours = module_piece(&pieces, &h, &found, degree).rows();
            assert_eq!(
                ours,
                syzygy_piece(&pieces, &h, degree),
                "{h:?} over {:?}",
                algebra.generators()
            );
        }
    }
    trial.assert_answered(8);
}

#[test]
fn syzygies_in_the_presentation_agree_with_linear_algebra() {
    presented_syzygies_agree(Integers);
    presented_syzygies_agree(PrimeField::new(5).unwrap());
}

#[test]
fn syzygies_and_principal_ideals_need_no_finite_basis() {
    let (r, generators) = (ring(Rationals, "x y", TermOrder::lex()), "x + y, xy, xy^2");
    let h = polys(&r, "xy, xy^2");
    let found = syzygies(&mut ideal(&r, generators, "xy, xy^2"), &all())
        .complete()
        .unwrap();
    let pieces = algebra_pieces(&r, &polys(&r, generators), 10);
    for degree in 0..=10 {
        assert_eq!(
            module_piece(&pieces, &h, &found, degree).rows(),
            syzygy_piece(&pieces, &h, degree)
        );
    }
    let principal = ideal(&r, generators, "0, 2xy + 2x + 2y").basis(&all());
    assert_eq!(principal.complete(), Ok(polys(&r, "xy + x + y")));
}
