//! Files of version 2, which release d95a612 wrote when a budget of steps stopped it in the middle of each route.

use sagbi::poly::{PolyRing, TermOrder};
use sagbi::unstable::AlgebraFacts;
use sagbi_control::unstable::force;
use sagbi_groebner_r::unstable::GroebnerFacts;
use sagbi_problem::unstable::{any_ring, stored_problem};
use sagbi_problem::{Answer, Control, Found, Key, Problem, Session};
use sagbi_sg_basis::unstable::IdealFacts;
use sagbi_syzygy_a::unstable::SyzygyFacts;
use serde_json::{Value, json};

use crate::checkpoints::Ask;

pub(crate) fn fixture(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/problem/fixtures");
    std::fs::read(format!("{folder}/{name}.checkpoint")).unwrap()
}

/// The problem of a fixture, and a session that has its facts.
fn opened(name: &str) -> (Problem, Session) {
    let bytes = fixture(&format!("version-2-{name}"));
    let keys = stored_problem(&bytes).unwrap().into_iter();
    let keys = keys.filter(|(key, value)| value != "{}" || *key == Key::Algebra);
    let problem = keys.fold(Problem::new(), |problem, (key, value)| {
        problem.with(key, value)
    });
    let mut session = Session::new(&problem).unwrap();
    session.restore(&bytes).unwrap();
    // What is asked afterwards has passed through version 3.
    session.restore(&session.checkpoint()).unwrap();
    (problem, session)
}

/// The facts of a session, read as docs/checkpoints.md describes the format.
fn facts(session: &Session) -> Value {
    type P = Vec<u8>;
    type Head = ([u8; 20], String, String, Vec<u32>, [Vec<P>; 3]);
    type Part<T> = Option<(u64, T)>;
    let bytes = session.checkpoint();
    let (_, rest): (Head, _) = postcard::take_from_bytes(&bytes).unwrap();
    let (algebra, rest): (Part<AlgebraFacts<P>>, _) = postcard::take_from_bytes(rest).unwrap();
    let (ideal, rest): (Part<IdealFacts<P>>, _) = postcard::take_from_bytes(rest).unwrap();
    let (syzygies, rest): (Option<SyzygyFacts<P>>, _) = postcard::take_from_bytes(rest).unwrap();
    let groebner: Part<GroebnerFacts<P>> = postcard::from_bytes(rest).unwrap();
    json!({
        "algebra": algebra.map(|part| part.1),
        "ideal": ideal.map(|part| part.1),
        "syzygies": syzygies,
        "groebner": groebner.map(|part| part.1),
    })
}

#[test]
fn elements_relations_and_settled_degrees_are_kept() {
    // Each place holds a degree or a list. It must exceed what the problem itself gives, which is the last number.
    let places = [
        ("construction", "/ideal/basis/next_degree", 5),
        ("certificate", "/algebra/basis/basis", 3),
        ("basis", "/algebra/basis/next_degree", 2),
        ("counting", "/algebra/basis/next_degree", 2),
        ("kernels", "/algebra/relations/lower/0/relations", 0),
        ("kernels", "/algebra/relations/lower/0/next", 4),
        ("buchberger", "/groebner/ideal/members", 5),
        ("buchberger", "/groebner/ideal/settled", 5),
        ("buchberger-order", "/groebner/ideal/members", 3),
        ("f4", "/groebner/ideal/members", 10),
        ("f4-graded", "/groebner/ideal/settled", 5),
        ("f4-lex", "/groebner/ideal/members", 10),
        (
            "f4-homogenized",
            "/algebra/relations/elimination/ideal/members",
            6,
        ),
        (
            "f4-roots",
            "/algebra/relations/elimination/ideal/members",
            6,
        ),
        ("f4-modulo", "/algebra/relations/elimination/reduced/1", 0),
        ("lifted", "/algebra/relations/elimination/ideal/members", 3),
        (
            "integers",
            "/algebra/relations/elimination/ideal/members",
            3,
        ),
        ("preimage", "/algebra/relations/graph/ideal/members", 3),
        ("saturation", "/algebra/relations/over_fractions", 0),
        ("module-basis", "/algebra/basis/pending", 3),
        ("module-sg", "/ideal/basis/pending", 3),
        ("module-syzygies", "/ideal/with_cofactors/pending", 3),
        ("recorded-steps", "/ideal/basis/next_degree", 2),
        ("carried-cofactors", "/ideal/with_cofactors/pending", 4),
        ("presentation", "/ideal/expressions", 3),
        (
            "presentation",
            "/ideal/presented/ideal/with_cofactors/members",
            4,
        ),
    ];
    let lost = places.iter().filter_map(|&(name, place, given)| {
        let facts = facts(&opened(name).1);
        let value = facts.pointer(place);
        let size = value.and_then(|v| v.as_u64().or(v.as_array().map(|list| list.len() as u64)));
        (size <= Some(given)).then_some((name, place, size))
    });
    assert_eq!(Vec::from_iter(lost), []);
}

/// The routes are those that go on from the facts, so that a false one would change the answer.
#[test]
fn the_continued_answer_is_that_of_an_unbroken_run() {
    let up_to_16: Ask = |session, control| session.basis(&control.clone().max_degree(16));
    let by_tags: &[&str] = &["elimination", "buchberger"];
    let cases: [(&str, &[&str], Ask); 23] = [
        ("construction", &["construction"], Session::sg),
        ("certificate", &[], up_to_16),
        ("basis", &["basis"], Session::relations),
        ("counting", &["counting"], Session::relations),
        ("kernels", &["kernels"], |session, control| {
            session.relations_up_to(4, control)
        }),
        ("buchberger", &[], Session::groebner),
        ("f4", &["f4"], Session::groebner),
        ("f4-graded", &["buchberger"], Session::groebner),
        ("f4-lex", &["f4"], Session::groebner),
        ("lifted-lex", &["lifted-f4"], Session::groebner),
        ("f4-homogenized", &["elimination", "f4"], Session::relations),
        ("f4-roots", by_tags, Session::relations),
        ("f4-modulo", by_tags, Session::relations),
        ("lifted", by_tags, Session::relations),
        (
            "integers",
            &["elimination", "over-integers"],
            Session::relations,
        ),
        ("preimage", by_tags, |session, control| {
            session.contains(["x"], control)
        }),
        ("saturation", &["saturation"], Session::relations),
        ("module-basis", &["construction"], Session::basis),
        ("module-sg", &["construction"], Session::sg),
        ("module-syzygies", &["module"], Session::syzygies),
        ("recorded-steps", &["recorded-steps"], Session::syzygies),
        (
            "carried-cofactors",
            &["carried-cofactors"],
            Session::syzygies,
        ),
        ("presentation", &["presentation"], Session::syzygies),
    ];
    let differs = |&&(name, routes, ask): &&(&str, &[&str], Ask)| {
        let ((problem, mut continued), control) = (opened(name), force(Control::new(), routes));
        ask(&mut continued, &control).unwrap()
            != ask(&mut Session::new(&problem).unwrap(), &control).unwrap()
    };
    assert_eq!(
        Vec::from_iter(cases.iter().filter(differs).map(|case| case.0)),
        [""; 0]
    );
}

/// Over a ring that is not principal a reduced basis is not unique, so each of the two is tested against the other.
#[test]
fn a_continued_basis_over_an_order_generates_the_same_ideal() {
    let ((problem, mut continued), control) = (opened("buchberger-order"), Control::new());
    let unbroken = Session::new(&problem).unwrap().groebner(&control).unwrap();
    let answers = [continued.groebner(&control).unwrap(), unbroken];
    assert!(answers.iter().all(Answer::is_complete));
    let [first, second] = answers.map(|answer| answer.basis().unwrap().elements.clone());
    for (basis, others) in [(&first, &second), (&second, &first)] {
        let mut ideal = Session::new(&problem.clone().with(Key::Ideal, basis.join(", "))).unwrap();
        assert!(
            matches!(ideal.check(&control).unwrap().found, Found::Check(check) if check.is_basis == Some(true))
        );
        let found = ideal
            .ideal_contains(others.iter().map(String::as_str), &control)
            .unwrap()
            .found;
        assert!(
            matches!(found, Found::Member { results, .. } if results.iter().all(|f| f.member == Some(true)))
        );
    }
}

/// Where the stored members lead to other generators than an unbroken run has, these are put to the test themselves.
#[test]
fn relations_and_syzygies_from_stored_members_hold() {
    let ring = |base, names: &[&str]| {
        PolyRing::new(any_ring(base).unwrap(), names.to_vec(), TermOrder::lex()).unwrap()
    };
    let mut curve = opened("integers").1;
    let answer = curve
        .relations(&force(Control::new(), &["elimination", "over-the-ring"]))
        .unwrap();
    let (line, tags) = (ring("ZZ[t]", &["x"]), ring("ZZ[t]", &["f1", "f2", "f3"]));
    let generators = Vec::from_iter(
        curve
            .setting()
            .algebra
            .iter()
            .map(|f| line.parse(&f.value).unwrap()),
    );
    let vanishes = |p: &String| {
        tags.parse(p)
            .unwrap()
            .evaluate(&line, &generators)
            .is_zero()
    };
    assert!(answer.is_complete());
    assert!(
        matches!(answer.found, Found::Relations { relations, .. } if relations.len() > 1 && relations.iter().all(vanishes))
    );

    let ((problem, mut ideal), plane) = (opened("module-syzygies"), ring("QQ[t]", &["x", "y"]));
    let control = force(Control::new(), &["carried-cofactors"]);
    let answers = [
        ideal.syzygies(&control),
        Session::new(&problem).unwrap().syzygies(&control),
    ];
    let [continued, unbroken] = answers.map(|answer| match answer.unwrap().found {
        Found::Syzygies { syzygies, .. } => syzygies,
        other => panic!("{other:?}"),
    });
    assert_eq!(continued.len(), unbroken.len());
    for syzygy in continued {
        let products = syzygy.iter().zip(&ideal.setting().ideal);
        assert!(
            plane
                .sum(products.map(|(a, h)| plane.parse(&format!("({a})*({})", h.value)).unwrap()))
                .is_zero()
        );
    }
}
