//! A continued run gives the answer of an unbroken one.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use sagbi_problem::{CancelToken, Control, Session};

use crate::{MILLER, elements, session, up_to};

/// Problems without a finite basis, over each kind of ring.
pub(crate) fn infinite_problems() -> impl Iterator<Item = String> {
    let rings = [
        ("ZZ", "-3^50"),
        ("QQ", "2/3^50"),
        ("GF(2^61 - 1)", "-5"),
        ("ZZ[i]", "1 + i"),
        ("ZZ[w]/(w^2 + 5)", "w"),
        ("QQ[w]/(w^3 - 2)", "w/2"),
        ("QQ[t]", "t"),
        ("QQ(t)", "1/(2t + 1)"),
        ("GF(3)(s, t)", "s/t"),
        ("GF(9)", "a"),
        ("ZZ[i][t]", "it"),
    ];
    rings.into_iter().map(|(ring, c)| {
        format!("ring: {ring}\nvariables: x, y\nalgebra: x + ({c})y, xy, xy^2\nideal: xy, xy^2")
    })
}

fn restored(text: &str, checkpoint: &[u8]) -> Session {
    let mut session = session(text);
    session.restore(checkpoint).unwrap();
    session
}

#[test]
fn higher_and_lower_bounds() {
    let inhomogeneous =
        "ring: QQ\nvariables: x, y\nalgebra: x + y, xy, xy^2 + y\nideal: xy".to_owned();
    for text in infinite_problems().chain([inhomogeneous]) {
        for ask in [Session::basis, Session::sg] {
            let mut first = session(&text);
            ask(&mut first, &up_to(5)).unwrap();
            for bound in [3, 5, 7] {
                let continued = ask(&mut restored(&text, &first.checkpoint()), &up_to(bound));
                assert_eq!(continued, ask(&mut session(&text), &up_to(bound)), "{text}");
            }
        }
    }
}

#[test]
fn a_stop_at_any_step() {
    for ask in [Session::basis, Session::sg] {
        let unbroken = ask(&mut session(MILLER), &Control::new());
        for step in 0..8 {
            let (token, count) = (CancelToken::new(), AtomicU64::new(0));
            let control = Control::new().cancel_with(&token).watch(move |_| {
                if count.fetch_add(1, Relaxed) == step {
                    token.cancel();
                }
            });
            let mut first = session(MILLER);
            ask(&mut first, &control).unwrap();
            assert_eq!(
                ask(&mut restored(MILLER, &first.checkpoint()), &Control::new()),
                unbroken
            );
            assert_eq!(ask(&mut first, &Control::new()), unbroken);
        }
    }
}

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

#[test]
fn damage_and_other_problems_are_refused() {
    let mut miller = session(MILLER);
    miller.sg(&Control::new()).unwrap();
    let bytes = miller.checkpoint();
    for k in 0..bytes.len() {
        let mut flipped = bytes.clone();
        flipped[k] ^= 1 << (k % 8);
        for damaged in [&flipped, &bytes[..k]] {
            assert!(
                miller
                    .restore(damaged)
                    .unwrap_err()
                    .cause()
                    .contains("damaged")
            );
        }
    }
    assert_eq!(miller.checkpoint(), bytes);
    for (from, to) in [
        ("ZZ", "QQ"),
        ("deglex", "lex"),
        ("x, y", "y, x"),
        ("3xy", "xy"),
        ("18", "36"),
        ("ideal", "grading: 1, 2\nideal"),
    ] {
        let error = session(&MILLER.replace(from, to))
            .restore(&bytes)
            .unwrap_err();
        assert!(error.cause().contains("another problem"), "{to}");
    }
    restored(&MILLER.replace("3xy", "3*y*x\nmax-degree: 9"), &bytes);
}
