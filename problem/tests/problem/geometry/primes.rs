//! `primes`, against a basis modulo each prime.

use std::collections::BTreeSet;

use sagbi_problem::{Found, Limit, Primes};

use super::*;

fn primes(answer: &Answer) -> &Primes {
    let Found::Primes(found) = &answer.found else {
        panic!()
    };
    found
}

#[test]
fn the_primes_are_those_at_which_a_basis_leads_differently() {
    let (rng, mut tally) = (&mut Rng::with_seed(4), BTreeMap::<_, usize>::new());
    for round in 0..80 {
        let is_graded = round % 2 == 0;
        let f = random_polys(2 + round % 3 / 2, "x, y", is_graded, rng);
        let control = || brief().max_degree(is_graded.then_some(8));
        let answer = algebra("ZZ", "x, y", &f, "").primes(&control()).unwrap();
        if !(answer.is_complete() || is_graded) {
            continue;
        }
        let leads = |ring: &str| {
            let basis = algebra(ring, "x, y", &f, "").basis(&control()).unwrap();
            let terms = basis.basis().unwrap().leading_terms.iter();
            let leads = BTreeSet::from_iter(terms.map(|term| term.exponents.clone()));
            (is_graded || basis.is_complete()).then_some(leads)
        };
        let (found, generic) = (primes(&answer), leads("QQ").unwrap());
        for p in ["2", "3", "5", "7"] {
            let listed = found
                .primes
                .iter()
                .position(|q| q == p)
                .map(|k| &found.differences[k]);
            let Some(special) = leads(&format!("GF({p})")) else {
                continue;
            };
            // The first monomial of one monoid that the other lacks is in its basis.
            let first = generic
                .symmetric_difference(&special)
                .min_by_key(|m| (m[0] + m[1], m[1]));
            let first = first.map(|m| {
                let monomial = algebra("ZZ", "x, y", &[format!("x^{}*y^{}", m[0], m[1])], "");
                (printed(&monomial).remove(0), generic.contains(m))
            });
            assert_eq!(
                listed.map(|d| (d.monomial.clone(), d.lost)),
                first,
                "{p} {f:?}"
            );
            *tally
                .entry((is_graded, listed.map(|d| d.lost)))
                .or_default() += 1;
        }
    }
    assert!(
        tally.len() == 5 && tally.values().all(|&count| count > 3),
        "{tally:?}"
    );
}

#[test]
fn primes_beyond_a_word_and_a_leading_coefficient_that_changes_nothing() {
    let ask = |list: &str| {
        session(&format!("ring: ZZ\nvariables: x, y\nalgebra: {list}"))
            .primes(&Control::new())
            .unwrap()
    };
    // Modulo 2 the second generator is x, and the basis over ZZ need not end.
    let answer = ask("2x, 2x^2 + x");
    assert!(answer.is_complete() && primes(&answer).primes.is_empty());
    for list in ["(2^89 - 1)x^2 + y^2", "(2^89 - 1)x^2 + y"] {
        let answer = ask(list);
        assert!(answer.is_complete());
        assert_eq!(primes(&answer).primes, ["618970019642690137449562111"]);
    }
    let answer = ask("6(2^521 - 1)(2^607 - 1)x");
    assert_eq!(
        (answer.stopped, answer.limit),
        (Some(Stopped::Limit), Some(Limit::Factoring))
    );
    assert_eq!(primes(&answer).primes, ["2", "3"]);
    assert_eq!(primes(&answer).unfactored[0].len(), 340);
}
