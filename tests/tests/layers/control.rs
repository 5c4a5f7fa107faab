//! Bounding, cancelling, watching and continuing.

use std::sync::mpsc;
use std::time::Duration;

use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{Integers, Rationals};
use sagbi::{CancelToken, Outcome, Stop};
use sagbi_control::unstable::force;
use sagbi_syzygy_a::syzygies;

use crate::support::*;

const INFINITE: &str = "x + y, xy, xy^2";

/// Robbiano and Sweedler: the basis is `x + y` and all `x y^k`.
fn infinite_basis(r: &PolyRing<Integers>, degree: u32) -> Vec<Poly<Integers>> {
    let family = (1..degree).map(|k| r.term([1, k], 1.into()));
    polys(r, "x + y").into_iter().chain(family).collect()
}

#[test]
fn a_bound_can_be_raised_and_lowered() {
    let r = ring(Integers, "x y", TermOrder::lex());
    let mut a = algebra(&r, INFINITE);
    for degree in [2, 5, 30, 9] {
        assert_eq!(
            a.basis(&up_to(degree.into())),
            Outcome::Partial(infinite_basis(&r, degree), Stop::MaxDegree)
        );
    }
}

#[test]
fn another_thread_watches_and_cancels_and_the_work_is_kept() {
    let r = ring(Integers, "x y", TermOrder::lex());
    let (mut a, token) = (algebra(&r, INFINITE), CancelToken::new());
    let (sender, receiver) = mpsc::sync_channel(0);
    let control = all()
        .cancel_with(&token)
        .watch(move |progress| sender.send(progress).unwrap_or(()));
    let watcher = std::thread::spawn(move || {
        let seen = receiver
            .iter()
            .find(|progress| progress.degree >= 12)
            .unwrap();
        token.cancel();
        seen
    });
    let stopped = a.basis(&control);
    assert_eq!(
        (watcher.join().unwrap().elements, stopped.stop()),
        (11, Some(Stop::Cancelled))
    );
    let found = stopped.so_far();
    assert!(found.len() >= 11 && found == infinite_basis(&r, found.len() as u32));
    assert_eq!(a.basis(&up_to(40)).so_far(), infinite_basis(&r, 40));
}

#[test]
fn a_timeout_is_never_called_complete() {
    let r = ring(Integers, "x y", TermOrder::lex());
    let late = || all().timeout(Duration::from_millis(30));
    assert_eq!(
        algebra(&r, INFINITE).basis(&late()).stop(),
        Some(Stop::Timeout)
    );
    assert_eq!(
        ideal(&r, INFINITE, "xy, xy^2").basis(&late()).stop(),
        Some(Stop::Timeout)
    );
    let by_basis = force(late(), &["!presentation"]);
    assert_eq!(
        syzygies(&mut ideal(&r, INFINITE, "xy, xy^2"), &by_basis).stop(),
        Some(Stop::Timeout)
    );
}

#[test]
fn a_bound_below_the_last_relation_is_partial() {
    // The only relation of x^7 and x^11 has degree 77.
    let r = ring(Rationals, "x", TermOrder::lex());
    assert_eq!(
        algebra(&r, "x^7, x^11").basis(&up_to(76)).stop(),
        Some(Stop::MaxDegree)
    );
    assert!(algebra(&r, "x^7, x^11").basis(&up_to(77)).is_complete());
}

#[test]
fn degrees_past_the_limit_stop_the_run() {
    let r = ring(Rationals, "x y", TermOrder::lex());
    let outcome = algebra(&r, "x^999983 + y^999983, x^999979 + y^999979").basis(&all());
    assert_eq!(outcome.stop(), Some(Stop::DegreeLimit));
}

#[test]
fn threads_change_nothing() {
    let r = ring(Integers, "x y z", TermOrder::deglex());
    let answers = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            let f = "2x^2 + yz, 3y^2 + xz, 6xy + 5z^2, 10z^2";
            let mut i = ideal(&r, f, "2x^2 + yz, 10z^2, (3y^2 + xz)^2");
            (
                algebra(&r, f).certificate(&up_to(10)),
                i.basis(&up_to(10)),
                syzygies(&mut i, &up_to(10)),
            )
        })
    });
    assert!(answers[0] == answers[1]);
}
