//! The checkpoints that releases have saved open with all their work.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use sagbi_control::unstable::Trial;
use sagbi_problem::{Answer, BasisOptions, Control, Session};

use crate::checkpoints::{Ask, CURVE, PARAMETRIC, WHOLE_CURVE, meet, restored, with_pure_powers};
use crate::{elements, session, up_to};

/// Saved by `basis` and then `sg`, each with max-degree 6. Every release must open it.
#[test]
fn version_1_opens_and_its_work_is_not_done_again() {
    let text = "ring: QQ\nvariables: x, y\nalgebra: x + 2/3y, xy, xy^2\nideal: xy";
    let mut session = restored(text, include_bytes!("fixtures/version-1.checkpoint"));
    let lowest = Arc::new(AtomicU64::new(u64::MAX));
    let seen = Arc::clone(&lowest);
    let control = up_to(8).watch(move |progress| _ = seen.fetch_min(progress.degree, Relaxed));
    let basis = elements(session.basis(&control));
    assert_eq!(lowest.load(Relaxed), 7);
    let expected: Vec<_> = (2..8).map(|k| format!("x*y^{k}")).collect();
    assert_eq!(basis[2..], expected);
    assert_eq!(elements(session.sg(&up_to(8))), ["x*y"]);
}

const STORED: &str =
    "ring: GF(101)\nvariables: x, y, z\nalgebra: x + y + z, xy + yz + zx, xyz, x^2y + y^2z + z^2x
ideal: x + y + z, xy + yz + zx, x^2y + y^2z + z^2x";

/// What the fixture of version 2 was saved after: the forced routes, the budget and the question.
fn stored_questions() -> [(&'static [&'static str], u64, Ask); 11] {
    [
        (&[], 20_000, |session, control| {
            session.basis_with(
                &BasisOptions::new().certificate(true),
                &control.clone().max_degree(9),
            )
        }),
        (&["kernels"], 2_000, Session::relations),
        (&["elimination", "f4"], 20_000, Session::relations),
        (&["elimination", "buchberger"], 2_000, |session, control| {
            session.member(["x^6 + y^6 + z^6"], control)
        }),
        (&["recorded-steps"], 20_000, |session, control| {
            session.syzygies(&control.clone().max_degree(7))
        }),
        (&["carried-cofactors"], 20_000, |session, control| {
            session.syzygies(&control.clone().max_degree(7))
        }),
        (&["presentation"], 50_000, Session::syzygies),
        (&["f4"], 1_500, Session::groebner),
        (&[], 50_000, Session::check),
        (&["series", "parameters"], 20_000, |session, control| {
            session.hilbert(6, control)
        }),
        (&[], 1_000_000, |session, control| {
            meet(session, "x^2, y, z", 6, control)
        }),
    ]
}

/// Every release must open it.
#[test]
fn version_2_opens_with_all_its_work() {
    let bytes = include_bytes!("fixtures/version-2.checkpoint");
    for (k, (routes, _, ask)) in stored_questions().into_iter().enumerate() {
        let trial = Trial::of(routes);
        let control = trial.forced(Control::new());
        let [continued, afresh] = [restored(STORED, bytes), session(STORED)]
            .map(|mut session| ask(&mut session, &control).unwrap());
        match k {
            0 => assert_eq!(elements(Ok(continued)), elements(Ok(afresh))),
            _ => assert_eq!(continued, afresh, "{routes:?}"),
        }
    }
}

/// What the other fixtures of version 2 were stopped in, after four fifths of the last route's steps.
fn stored_routes() -> [(String, &'static [&'static str], Ask); 6] {
    let over = with_pure_powers;
    [
        (
            CURVE.into(),
            &["elimination", "lifted-f4"],
            Session::relations,
        ),
        (
            PARAMETRIC.into(),
            &["elimination", "over-integers"],
            Session::relations,
        ),
        (
            over("ZZ[i]", "1 + i", 4, false),
            &["module"],
            Session::basis,
        ),
        (over("GF(9)", "a", 4, false), &["module"], Session::sg),
        (over("QQ[t]", "t", 4, true), &["module"], Session::syzygies),
        (WHOLE_CURVE.into(), &["saturation"], Session::relations),
    ]
}

/// The answer by some routes, and the steps of the last of them.
fn by_routes(session: &mut Session, routes: &[&str], ask: Ask) -> (Answer, u64) {
    let trial = Trial::of(routes);
    let answer = ask(session, &trial.forced(Control::new()));
    let costs = trial.explanation().routes().into_iter();
    let last = costs.filter(|cost| cost.route == routes[routes.len() - 1]);
    (answer.unwrap(), last.map(|cost| cost.steps).sum())
}

#[test]
fn version_2_opens_with_the_work_of_each_route() {
    let fixtures: [&[u8]; 6] = [
        include_bytes!("fixtures/version-2-lifted.checkpoint"),
        include_bytes!("fixtures/version-2-integers.checkpoint"),
        include_bytes!("fixtures/version-2-module-basis.checkpoint"),
        include_bytes!("fixtures/version-2-module-sg.checkpoint"),
        include_bytes!("fixtures/version-2-module-syzygies.checkpoint"),
        include_bytes!("fixtures/version-2-saturation.checkpoint"),
    ];
    for ((text, routes, ask), bytes) in stored_routes().into_iter().zip(fixtures) {
        let [continued, afresh] = [restored(&text, bytes), session(&text)]
            .map(|mut session| by_routes(&mut session, routes, ask));
        assert_eq!(continued.0, afresh.0);
        assert!(continued.1 < afresh.1, "{routes:?}");
    }
}
