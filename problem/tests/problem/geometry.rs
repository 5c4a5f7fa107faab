//! `generators`, `orders`, `degenerate` and `primes`, against the other questions asked the plain way.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::Itertools;
use sagbi_problem::internal::{Question, draft};
use sagbi_problem::{
    Answer, Control, Degeneration, Format, Found, Limit, OrderOptions, Orders, Primes,
};
use sagbi_problem::{Session, Stopped};

use crate::{MILLER, elements, session, up_to, written};

/// Enough for a small problem that ends.
fn brief() -> Control {
    Control::new().budget(1_000_000)
}

fn algebra(ring: &str, variables: &str, generators: &[String], more: &str) -> Session {
    let list = if generators.is_empty() {
        "{}".to_owned()
    } else {
        generators.join(", ")
    };
    session(&format!(
        "ring: {ring}\nvariables: {variables}\nalgebra: {list}\n{more}"
    ))
}

fn random_polys(count: usize, variables: &str, is_graded: bool, rng: &mut Rng) -> Vec<String> {
    let names = Vec::from_iter(variables.split(", "));
    let poly = |_| {
        let degree = rng.usize(1..=3);
        let term = |_| {
            let c = [1, 1, 1, -1, 2, 2, 3, 6][rng.usize(..8)];
            let factors = 0..if is_graded { degree } else { rng.usize(1..=3) };
            format!(
                "({c})*{}",
                factors.map(|_| names[rng.usize(..names.len())]).join("*")
            )
        };
        (0..1 + (degree + count) % 3).map(term).join(" + ")
    };
    (0..count).map(poly).collect()
}

/// `f` with a text in brackets for each of some names.
fn substituted(f: &str, values: &BTreeMap<&str, &str>) -> String {
    let words = f.chars().chunk_by(|c| c.is_alphanumeric());
    let words = words.into_iter().map(|(_, word)| String::from_iter(word));
    words
        .map(|word| {
            values
                .get(&*word)
                .map_or(word.clone(), |value| format!("({value})"))
        })
        .collect()
}

/// The polynomials as they are printed.
fn printed(session: &Session) -> Vec<String> {
    session
        .setting()
        .algebra
        .iter()
        .map(|f| f.value.clone())
        .collect()
}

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

#[test]
fn generators_are_those_that_are_left_by_dropping_from_the_last() {
    let (rng, mut dropped, mut compared) = (&mut Rng::with_seed(1), 0, 0);
    for round in 0..60 {
        let (ring, modulo) = [
            ("ZZ", ""),
            ("QQ", ""),
            ("GF(2)", ""),
            ("ZZ[t]", ""),
            ("ZZ", "modulo: 4, x^2y"),
        ][round % 5];
        let is_graded = round % 6 > 0;
        let mut f = random_polys(if is_graded { 7 } else { 2 }, "x, y", is_graded, rng);
        f.extend([format!("({})*({})", f[0], f[1]), "5".to_owned()]);
        rng.shuffle(&mut f);
        let mut whole = algebra(ring, "x, y", &f, modulo);
        let answer = whole.generators(true, &brief()).unwrap();
        let Found::Generators(found) = &answer.found else {
            panic!()
        };
        if !answer.is_complete() {
            continue;
        }
        let mut kept = Vec::from_iter(0..f.len());
        for k in (0..f.len()).rev() {
            let others = Vec::from_iter(kept.iter().filter(|&&j| j != k).map(|&j| f[j].clone()));
            let member = algebra(ring, "x, y", &others, modulo).contains([&*f[k]], &Control::new());
            let Found::Member { results, .. } = member.unwrap().found else {
                panic!()
            };
            kept.retain(|&j| j != k || results[0].member == Some(false));
        }
        assert_eq!(
            found.kept,
            Vec::from_iter(kept.iter().map(|k| format!("f{}", k + 1))),
            "{f:?}"
        );
        let values = BTreeMap::from_iter(
            found
                .kept
                .iter()
                .map(String::as_str)
                .zip(kept.iter().map(|&k| &*f[k])),
        );
        for gone in &found.dropped {
            let value = &f[gone.name[1..].parse::<usize>().unwrap() - 1];
            let difference = format!(
                "{value} - ({})",
                substituted(gone.expression.as_ref().unwrap(), &values)
            );
            let basis =
                algebra(ring, "x, y", &[format!("x*({difference})")], modulo).basis(&brief());
            assert_eq!(elements(basis), [""; 0], "{f:?}");
        }
        (dropped, compared) = (dropped + found.dropped.len(), compared + 1);
    }
    assert!(compared > 50 && dropped > 150, "{compared} {dropped}");
}

#[test]
fn over_the_integers_later_generators_can_give_an_earlier_one() {
    let answer = session("ring: ZZ\nvariables: x\nalgebra: 30x, 6x, 10x, 15x, x")
        .generators(false, &brief());
    let expected =
        "# Generators, 3 of 5: complete\nf2 = 6*x\nf3 = 10*x\nf4 = 15*x\n# Dropped:\nf1\nf5\n";
    assert_eq!(written(&answer.unwrap(), Format::Text), expected);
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
fn checked(ring: &str, variables: &str, f: &[String], weights: &[u32]) -> (Vec<String>, bool) {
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

fn degeneration(answer: &Answer) -> &Degeneration {
    let Found::Degenerate(found) = &answer.found else {
        panic!()
    };
    found
}

/// The reduced Gröbner basis of some polynomials in the names of a basis.
fn ideal(ring: &str, names: &[String], polys: &[String]) -> Vec<String> {
    let text = format!(
        "ring: {ring}\nvariables: {}\nideal: 0, {}",
        names.join(", "),
        polys.join(", ")
    );
    elements(session(text.trim_end_matches(", ")).groebner(&Control::new()))
}

#[test]
fn the_fibres_are_the_two_algebras_and_the_volume_is_the_degree() {
    let (rng, mut lifted, mut measured) = (&mut Rng::with_seed(3), 0, 0);
    for round in 0..90 {
        let (ring, variables) = (
            ["ZZ", "QQ", "GF(3)"][round % 3],
            ["x, y", "x, y, z"][round % 2],
        );
        let f = random_polys(3 + round % 5 / 3, variables, round % 4 > 0, rng);
        let order = ["order: lex", "order: degrevlex"][round % 7 % 2];
        let given = &mut algebra(ring, variables, &f, order);
        let answer = given.degenerate(&Control::new().budget(200_000)).unwrap();
        let found = degeneration(&answer);
        if !answer.is_complete() || !(1..=6).contains(&found.basis.len()) {
            continue;
        }
        let leads = checked(
            ring,
            variables,
            &found.basis,
            found.weights.as_ref().unwrap(),
        )
        .0;
        assert!(
            found
                .basis
                .iter()
                .zip(&leads)
                .all(|(f, lead)| f.split(' ').next() == Some(lead))
        );
        for (t, values) in [("0", &leads), ("1", &found.basis)] {
            let fibre = found
                .family
                .iter()
                .map(|p| substituted(p, &[("t", t)].into()));
            let relations = algebra(ring, variables, values, order)
                .relations(&Control::new())
                .unwrap();
            let Found::Relations { relations, .. } = relations.found else {
                panic!()
            };
            let relations = Vec::from_iter(relations.iter().map(|p| p.replace('f', "b")));
            let expected = ideal(ring, &found.names, &relations);
            assert_eq!(
                ideal(ring, &found.names, &Vec::from_iter(fibre)),
                expected,
                "{f:?}"
            );
            if t == "0" {
                assert_eq!(ideal(ring, &found.names, &found.toric_ideal), expected);
                for k in 0..found.toric_ideal.len() {
                    let others = [&found.toric_ideal[..k], &found.toric_ideal[k + 1..]].concat();
                    assert_ne!(ideal(ring, &found.names, &others), expected, "{f:?}");
                }
            }
        }
        lifted += usize::from(found.family != found.toric_ideal);
        if let Some(dimension) = found.body_dimension {
            let Found::Hilbert(series) =
                given.hilbert_with_series(0, &Control::new()).unwrap().found
            else {
                panic!()
            };
            assert_eq!(
                (series.dimension, &series.degree),
                (Some(dimension + 1), &found.degree),
                "{f:?}"
            );
            measured += 1;
        }
    }
    assert!(lifted > 8 && measured > 20, "{lifted} {measured}");
}

#[test]
fn a_rational_normal_curve_with_coefficients_has_its_quadrics() {
    let (n, control) = (24, Control::new().budget(30_000_000));
    let f = Vec::from_iter((0..=n).map(|k| format!("2^{}*x^{}*y^{k}", k + 1, n - k)));
    let answer = algebra("ZZ", "x, y", &f, "").degenerate(&control).unwrap();
    assert!(answer.is_complete());
    assert_eq!(degeneration(&answer).toric_ideal.len(), n * (n - 1) / 2);
}

#[test]
fn a_family_over_a_ring_that_is_not_principal() {
    let (ring, f) = (
        "ZZ[w]/(w^2 + 5)",
        ["4x^2y", "(1 + w)y", "xy^2 + (1 + w)x^2y"].map(String::from),
    );
    let answer = algebra(ring, "x, y", &f, "").degenerate(&up_to(6)).unwrap();
    let found = degeneration(&answer);
    let names = found.names.iter().map(String::as_str);
    let values = names
        .zip(found.basis.iter().map(String::as_str))
        .chain([("t", "1")])
        .collect();
    let values = Vec::from_iter(found.family.iter().map(|p| substituted(p, &values)));
    assert!(!values.is_empty());
    assert!(
        printed(&algebra(ring, "x, y", &values, ""))
            .iter()
            .all(|value| value == "0")
    );
}

#[test]
fn a_bound_gives_a_part_of_the_body_and_no_degree() {
    let answer = session("ring: QQ\nvariables: x, t\nalgebra: x + t, x*t, x*t^2")
        .degenerate(&up_to(5))
        .unwrap();
    let found = degeneration(&answer);
    assert_eq!(
        (answer.stopped, &found.degree, &*found.parameter),
        (Some(Stopped::MaxDegree), &None, "tt")
    );
    assert_eq!(
        found.vertices.as_ref().unwrap(),
        &[["1", "0"], ["1/5", "4/5"]]
    );
    assert!(written(&answer, Format::Text).contains("a part of the Newton-Okounkov body"));
}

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

#[test]
fn what_cannot_be_asked_is_refused_at_its_place() {
    let (control, options) = (&Control::new(), &OrderOptions::new());
    let quotient = &mut session("ring: ZZ\nvariables: x\nmodulo: x^2");
    for error in [
        quotient.orders(options, control),
        quotient.degenerate(control),
        quotient.primes(control),
    ] {
        assert_eq!(error.unwrap_err().place().unwrap().line, 3);
    }
    let error = session("variables: x\nring: QQ")
        .primes(control)
        .unwrap_err();
    assert!(error.place().unwrap().line == 2 && error.cause().contains("must be ZZ"));
    let steep =
        &mut session("ring: QQ\nvariables: x, y, z\norder: lex\nalgebra: x + y^70000, y + z^70000");
    assert!(
        steep
            .orders(options, control)
            .unwrap_err()
            .cause()
            .contains("2^31")
    );
}

const FORMATS: [Format; 5] = [
    Format::Text,
    Format::Json,
    Format::Macaulay2,
    Format::Singular,
    Format::Latex,
];

#[test]
fn every_budget_gives_an_honest_answer_for_any_threads_and_in_every_format() {
    let options = &OrderOptions::new();
    let questions = [
        Question::Generators { expressed: true },
        Question::Orders(options),
        Question::Degenerate,
        Question::Primes,
    ];
    let pools = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
    });
    let symmetric =
        "ring: ZZ\nvariables: x, y, z\nalgebra: x + y + z, 0, x^2 + y^2 + z^2, xy + xz + yz, xyz";
    let problems = [MILLER, symmetric, "ring: ZZ\nvariables: x\nalgebra: {}"];
    for (problem, question) in problems.into_iter().cartesian_product(&questions) {
        let ask = |control: Control| draft(&mut session(problem), question, &control).unwrap();
        let whole = ask(Control::new()).into_answer(None);
        assert!(whole.is_complete());
        for budget in [0, 300, 3_000, 30_000, 1 << 30] {
            let [one, many] = pools
                .each_ref()
                .map(|pool| pool.install(|| ask(Control::new().budget(budget))));
            let answer = one.into_answer(None);
            assert!(answer == whole || answer.stopped == Some(Stopped::Budget));
            for format in FORMATS {
                let mut streamed = Vec::new();
                many.write(format, &mut streamed).unwrap();
                assert_eq!(
                    String::from_utf8(streamed).unwrap(),
                    written(&answer, format)
                );
            }
            assert_eq!(
                serde_json::from_str::<Answer>(&written(&answer, Format::Json)).unwrap(),
                answer
            );
        }
    }
}
