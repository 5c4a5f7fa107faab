//! The checkpoints that releases have saved open. migration.rs has those of version 2 from the middle of each route.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use sagbi_control::unstable::Trial;
use sagbi_problem::{BasisOptions, Control, Found, Session};

use crate::checkpoints::{Ask, meet, restored};
use crate::migration::fixture;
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

/// What the fixtures of versions 2 and 3 were saved after: the forced routes, the budget and the question.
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

/// Every release must open them.
#[test]
fn versions_2_and_3_open_after_every_question() {
    let fixtures = ["version-2", "version-3"].map(fixture);
    for (routes, _, ask) in stored_questions() {
        let trial = Trial::of(routes);
        let control = trial.forced(Control::new());
        let afresh = ask(&mut session(STORED), &control).unwrap();
        for bytes in &fixtures {
            let continued = ask(&mut restored(STORED, bytes), &control).unwrap();
            // An earlier question may have proved more than the degree bound of this one allows.
            assert!(
                continued.is_complete() || !afresh.is_complete(),
                "{routes:?}"
            );
            match (continued.found, &afresh.found) {
                (Found::Basis(basis), Found::Basis(own)) => {
                    assert_eq!(basis.elements, own.elements)
                }
                // The syzygies may be those that another route has found. With a grading they are equally many.
                (Found::Syzygies { syzygies, .. }, Found::Syzygies { syzygies: own, .. }) => {
                    assert_eq!(syzygies.len(), own.len())
                }
                (found, own) => assert_eq!(found, *own, "{routes:?}"),
            }
        }
    }
    // This release writes the format that the fixture has.
    assert_eq!(restored(STORED, &fixtures[1]).checkpoint(), fixtures[1]);
}
