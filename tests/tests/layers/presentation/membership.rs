//! Membership by products and by residues, against tag variables.

use super::*;

fn products_find_members<R: Ring>(coefficients: R) {
    let trial = Trial::of(&["products"]);
    for seed in 0..20 {
        let mut algebra = random_algebra(&coefficients, 3, seed % 2 == 0, seed);
        let members = random_members(algebra.generators(), &mut Rng::with_seed(seed));
        let f = if seed % 2 == 0 {
            &members[0] * &members[1]
        } else {
            &members[0] + &members[1]
        };
        let split = algebra.member(&f, &trial.forced(all())).unwrap();
        assert!(split.remainder.is_zero());
        assert_eq!(
            split
                .expression
                .evaluate(algebra.ring(), algebra.generators()),
            f
        );
    }
    trial.assert_answered(15);
}

#[test]
fn combinations_of_products_give_their_members() {
    products_find_members(Rationals);
    products_find_members(Integers);
    products_find_members(PrimeField::new(3).unwrap());
}

fn residues_refuse_no_member<R: Ring>(coefficients: R) {
    let trial = Trial::of(&["residues"]);
    for seed in 0..24 {
        let mut algebra = random_algebra(&coefficients, 2, false, seed);
        let rng = &mut Rng::with_seed(seed + 100);
        let member = random_members(algebra.generators(), rng).remove(0);
        for f in [random_poly(algebra.ring(), 0..=3, rng), member] {
            let (tags, images) = (algebra.generator_ring(), algebra.generators());
            if let Ok(expected) = preimage(tags, images, &[], &f, &plain()) {
                let found = algebra.contains(&f, &trial.forced(all()));
                assert_eq!(
                    found,
                    Ok(expected.is_some()),
                    "{f} in {:?}",
                    algebra.generators()
                );
            }
        }
    }
    trial.assert_answered(10);
}

#[test]
fn what_is_no_member_modulo_a_prime_is_none() {
    residues_refuse_no_member(Integers);
    residues_refuse_no_member(GaussianIntegers);
    // Over QQ the prime may divide a denominator, so the route must stay out even if it is forced.
    let ring = ring(Rationals, "x", TermOrder::lex());
    let control = force(all(), &["residues"]);
    assert_eq!(
        algebra(&ring, "16777213x + 1").contains(&ring.variable(0), &control),
        Ok(true)
    );
}
