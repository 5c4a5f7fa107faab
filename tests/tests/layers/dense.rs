//! The routes for dense input, forced, against echelon forms of all the products.

use fastrand::Rng;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{Int, Integers, PrimeField, Rationals, Ring};
use sagbi::{Control, Subalgebra};
use sagbi_control::unstable::Trial;
use sagbi_sg_basis::Ideal;

use crate::linear::{algebra_pieces, leading_terms};
use crate::support::*;

/// Forms in three variables with most of their terms. A third of the lists are symmetric in two of them.
fn forms<R: Ring>(coefficients: &R, seed: u64) -> (PolyRing<R>, Vec<Poly<R>>) {
    let rng = &mut Rng::with_seed(seed);
    let order = [TermOrder::lex, TermOrder::degrevlex][rng.usize(..2)]();
    let r = ring(coefficients.clone(), "x y z", order);
    let count = rng.usize(3..=5);
    let mut form = |degree: u32| {
        let monomials =
            (0..=degree).flat_map(|a| (0..=degree - a).map(move |b| [a, b, degree - a - b]));
        let f = r.sum_of_terms(
            monomials.map(|m| (m, coefficients.integer(&Int::from(rng.i32(-3..=3))))),
        );
        let swapped = f.map_terms(&r, |m, c| ([m[1], m[0], m[2]][..].into(), c.clone()));
        if seed.is_multiple_of(3) {
            f + swapped
        } else {
            f
        }
    };
    let f = (0..count).map(|k| form(2 + k as u32 / 4)).collect();
    (r, f)
}

fn bases_agree<R: Ring>(coefficients: R, routes: &'static [&'static str], cases: u64) {
    let trial = Trial::of(routes);
    let plain = Trial::of(&["construction", "subduction", "!blocks"]);
    for (r, f) in (0..cases).map(|seed| forms(&coefficients, seed)) {
        let basis = |control: Control| Subalgebra::new(&r, f.clone()).basis(&control).so_far();
        let found = basis(trial.forced(up_to(6)));
        assert_eq!(found, basis(plain.forced(up_to(6))), "{routes:?} on {f:?}");
        // The leading terms of the basis generate those of each degree.
        let leads = leading_terms(&found);
        let pairs = algebra_pieces(&r, &f, 6)
            .into_iter()
            .zip(algebra_pieces(&r, &leads, 6));
        for (piece, of_leads) in pairs {
            assert_eq!(leading_terms(&piece), of_leads, "{f:?}");
        }
    }
    trial.assert_answered(cases);
}

#[test]
fn lifted_echelon_forms_agree() {
    bases_agree(Rationals, &["power-products", "lifted-echelon"], 24);
}

#[test]
fn lifted_hermite_forms_agree() {
    bases_agree(Integers, &["power-products", "lifted-echelon"], 18);
}

#[test]
fn reduced_products_agree() {
    bases_agree(Integers, &["construction", "reduced-products"], 9);
    bases_agree(Rationals, &["construction", "reduced-products"], 9);
}

#[test]
fn the_sides_that_the_enumeration_names_suffice() {
    bases_agree(Integers, &["construction", "subduction", "enumeration"], 12);
}

#[test]
fn blocks_agree_for_small_and_large_primes() {
    for p in [2, 32003, (1 << 31) - 1, (1 << 61) - 1] {
        let field = PrimeField::new(p).unwrap();
        bases_agree(field, &["construction", "subduction", "blocks"], 8);
        let trial = Trial::of(&["construction", "leading-columns", "blocks"]);
        for (r, f) in (0..8).map(|seed| forms(&field, seed)) {
            let h = vec![&f[0] + &f[1], &f[1] * &f[2], &f[2] * &f[2]];
            let basis = |control: Control| {
                let algebra = &mut Subalgebra::new(&r, f.clone());
                Ideal::new(algebra, h.clone(), &all())
                    .unwrap()
                    .basis(&control)
                    .so_far()
            };
            let plain = Trial::of(&["construction", "subduction", "!blocks"]);
            assert_eq!(basis(trial.forced(up_to(8))), basis(plain.forced(up_to(8))));
        }
        trial.assert_answered(8);
    }
}
