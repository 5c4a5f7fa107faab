//! `generators`, `orders`, `degenerate` and `primes`: what their tests share, and what holds for all four.

mod degenerate;
mod generators;
mod orders;
mod primes;

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;
use sagbi_problem::unstable::{Question, draft};
use sagbi_problem::{Answer, Control, Format, OrderOptions, Session, Stopped};

use crate::{MILLER, session, written};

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

#[test]
fn what_cannot_be_asked_is_refused_at_its_place() {
    let (control, options) = (&Control::new(), &OrderOptions::new());
    let error = session("ring: ZZ\nvariables: x\nmodulo: 2x^2")
        .primes(control)
        .unwrap_err();
    assert!(error.place().unwrap().line == 3 && error.cause().contains("coefficient 1"));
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
        let whole = ask(Control::new()).to_answer(None);
        assert!(whole.is_complete());
        for budget in [0, 300, 3_000, 30_000, 1 << 30] {
            let [one, many] = pools
                .each_ref()
                .map(|pool| pool.install(|| ask(Control::new().budget(budget))));
            let answer = one.to_answer(None);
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
