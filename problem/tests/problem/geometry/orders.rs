//! `orders`, against a check in each order.

use sagbi_problem::{Found, Orders};

use super::*;

fn minors(rows: usize, columns: usize) -> (String, Vec<String>) {
    let pairs = |count| (0..count).tuple_combinations::<(usize, usize)>();
    let minor = |((a, b), (c, d))| format!("x{a}{c}*x{b}{d} - x{a}{d}*x{b}{c}");
    let entries = (0..rows).cartesian_product(0..columns);
    let variables = entries.map(|(a, c)| format!("x{a}{c}")).join(", ");
    (
        variables,
        pairs(rows)
            .cartesian_product(pairs(columns))
            .map(minor)
            .collect(),
    )
}

fn orders(session: &mut Session, options: OrderOptions) -> Orders {
    let answer = session.orders(&options, &Control::new()).unwrap();
    assert!(answer.is_complete());
    let Found::Orders(found) = answer.found else {
        panic!()
    };
    found
}

/// The leading terms in the order that a weight and lex give, and whether the generators are a basis there.
pub(super) fn checked(
    ring: &str,
    variables: &str,
    f: &[String],
    weights: &[u32],
) -> (Vec<String>, bool) {
    let mut session = algebra(
        ring,
        variables,
        f,
        &format!("order: weights({}), lex", weights.iter().join(",")),
    );
    let lead = |f: &String| f.split(' ').next().unwrap().to_owned();
    let Found::Check(check) = session.check(&Control::new()).unwrap().found else {
        panic!()
    };
    (
        printed(&session).iter().map(lead).collect(),
        check.is_basis.unwrap(),
    )
}

#[test]
fn the_classes_are_those_that_a_check_in_each_order_finds() {
    let (rng, mut mixed, mut symmetric) = (&mut Rng::with_seed(2), 0, 0);
    for round in 0..36 {
        let (ring, variables) = (["ZZ", "QQ", "GF(3)"][round % 3], "x, y, z");
        let mut f = random_polys(
            2 + round % 2 * (round % 5 % 2 + 1),
            variables,
            round % 4 < 2,
            rng,
        );
        if round % 2 == 0 {
            let swap = BTreeMap::from([("x", "y"), ("y", "x")]);
            f.extend(
                f.clone()
                    .iter()
                    .map(|f| format!("{}*({})", 1 + round % 10 / 8, substituted(f, &swap))),
            );
        }
        let session = &mut algebra(ring, variables, &f, "");
        let (all, good) = (
            orders(session, OrderOptions::new().untested(true)),
            orders(session, OrderOptions::new()),
        );
        let verdicts = BTreeMap::from_iter(all.orders.iter().map(|class| {
            let found = checked(ring, variables, &f, &class.weights);
            assert_eq!(found.0, class.leading_terms);
            found
        }));
        assert_eq!(
            [all.classes, good.classes],
            [Some(verdicts.len() as u64); 2]
        );
        let listed = good
            .orders
            .iter()
            .map(|class| &class.leading_terms)
            .sorted();
        assert!(
            listed.eq(verdicts.keys().filter(|&leads| verdicts[leads])),
            "{f:?}"
        );
        for _ in 0..8 {
            let (leads, is_basis) = checked(ring, variables, &f, &[(); 3].map(|()| rng.u32(..20)));
            assert_eq!(verdicts[&leads], is_basis, "{f:?}");
        }
        let first = orders(session, OrderOptions::new().first(true));
        assert_eq!(first.orders.len(), good.orders.len().min(1));
        assert!(
            first
                .orders
                .iter()
                .all(|class| verdicts[&class.leading_terms])
        );
        mixed += usize::from((1..verdicts.len()).contains(&good.orders.len()));
        symmetric += usize::from(good.symmetries > 1);
    }
    assert!(mixed > 5 && symmetric > 5, "{mixed} {symmetric}");
}

#[test]
fn known_counts_of_classes() {
    // Maximal minors of two rows order the columns, and are a basis in every order.
    let (variables, f) = minors(2, 5);
    let found = orders(
        &mut algebra("ZZ", &variables, &f, ""),
        OrderOptions::new().up_to_symmetry(true),
    );
    assert_eq!(
        (found.classes, found.symmetries, found.orders.len()),
        (Some(120), 240, 1)
    );
    assert_eq!(found.orbit_sizes, [120]);
    // Borovik, Duff and Shehu, arXiv:2404.16796.
    let (variables, f) = minors(3, 3);
    let session = &mut algebra("QQ", &variables, &f, "");
    let found = orders(session, OrderOptions::new());
    assert_eq!((found.classes, found.orders.len()), (Some(102), 6));
    let first = orders(session, OrderOptions::new().first(true));
    assert!(first.classes.is_none() && checked("QQ", &variables, &f, &first.orders[0].weights).1);
}
