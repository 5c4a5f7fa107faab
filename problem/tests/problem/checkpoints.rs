//! A continued run gives the answer of an unbroken one.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use sagbi::poly::{PolyRing, TermOrder};
use sagbi::rings::Integers;
use sagbi_control::unstable::Trial;
use sagbi_problem::unstable::stored_problem;
use sagbi_problem::{
    Answer, BasisOptions, CancelToken, Control, Error, Explanation, Problem, Session, Stopped,
};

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

pub(crate) fn restored(text: &str, checkpoint: &[u8]) -> Session {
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

pub(crate) type Ask = fn(&mut Session, &Control) -> Result<Answer, Error>;

const CURVE: &str = "ring: QQ\nvariables: x\nalgebra: x^5 + x^2, x^7, x^9 + x";
const INFINITE: &str = "ring: ZZ\nvariables: x, y\nalgebra: 2x + y, xy, xy^2\nideal: xy, xy^2";
const MINORS: &str = "ring: GF(7)\nvariables: a, b, c, d, e, u, v, w, x, y\norder: lex
algebra: av - bu, aw - cu, ax - du, ay - eu, bw - cv, bx - dv, by - ev, cx - dw, cy - ew, dy - ex
ideal: av - bu + cx - dw, aw - cu + dy - ex, by - ev + ax - du, bw - cv";
const CYCLIC: &str = "variables: a, b, c, d, e
ideal: a + b + c + d + e, ab + bc + cd + de + ea, abc + bcd + cde + dea + eab,
  abcd + bcde + cdea + deab + eabc, abcde - 1";

const PARAMETRIC: &str = "ring: ZZ[t]\nvariables: x\nalgebra: x^3 + tx, 2x^4 + x^2, x^5";

const WHOLE_CURVE: &str = "ring: ZZ[i]\nvariables: x\nalgebra: 6x^3 + ix, 10x^4 + x^2, 7x^5";

/// The intersection up to a degree with the algebra that has these generators.
pub(crate) fn meet(
    first: &mut Session,
    generators: &str,
    bound: u64,
    control: &Control,
) -> Result<Answer, Error> {
    let (ring, variables) = (&first.setting().ring, first.setting().variables.join(", "));
    let other = session(&format!(
        "ring: {ring}\nvariables: {variables}\nalgebra: {generators}"
    ));
    first.intersect(other.setting(), &control.clone().max_degree(bound))
}

#[test]
fn an_intersection_is_not_misled_by_an_earlier_one() {
    for text in [INFINITE, &INFINITE.replace("2x + y", "x + y + xy")] {
        let mut first = session(text);
        meet(&mut first, "x^2, y^2, xy^3", 9, &Control::new()).unwrap();
        for (other, bound) in [
            ("x^2, y^2, xy^3", 5),
            ("x^2, y^2, xy^3", 9),
            ("x^2, y^2, xy^3", 12),
            ("x, y^3", 10),
        ] {
            let [continued, afresh] = [restored(text, &first.checkpoint()), session(text)]
                .map(|mut session| meet(&mut session, other, bound, &Control::new()));
            assert_eq!(continued, afresh, "{other} up to {bound}");
        }
    }
}

/// The answer of an unbroken run, and about as many steps as it takes.
fn unbroken(text: &str, trial: &Trial, ask: Ask) -> (Answer, u64) {
    let mut steps = 1000;
    loop {
        match ask(
            &mut session(text),
            &trial.forced(Control::new()).budget(steps),
        )
        .unwrap()
        {
            answer if answer.stopped == Some(Stopped::Budget) => steps += steps / 8,
            answer => return (answer, steps),
        }
    }
}

/// The answers of a run that goes on from a stop two thirds of the way, and of an unbroken one.
fn after_a_stop(text: &str, routes: &[&str], ask: Ask) -> [Answer; 2] {
    let trial = Trial::of(routes);
    let ((unbroken, steps), mut first) = (unbroken(text, &trial, ask), session(text));
    ask(
        &mut first,
        &trial.forced(Control::new()).budget(steps * 2 / 3),
    )
    .unwrap();
    let continued = ask(
        &mut restored(text, &first.checkpoint()),
        &trial.forced(Control::new()),
    );
    [continued.unwrap(), unbroken]
}

/// The answer of runs that each start from the checkpoint of the last, with a fraction of the steps of an unbroken one.
/// It is `None` if they do not get to the end.
fn in_pieces(text: &str, routes: &[&str], ask: Ask) -> (Option<Answer>, Answer) {
    let trial = Trial::of(routes);
    let (forced, (unbroken, steps)) =
        (|| trial.forced(Control::new()), unbroken(text, &trial, ask));
    let mut checkpoint = session(text).checkpoint();
    for run in 0..40 {
        let mut session = restored(text, &checkpoint);
        // No run has enough steps to get there alone.
        let answer = ask(&mut session, &forced().budget(steps * (1 + run).min(7) / 8)).unwrap();
        if answer.stopped == unbroken.stopped {
            assert!(run > 0, "{routes:?} on {text}");
            return (Some(answer), unbroken);
        }
        checkpoint = session.checkpoint();
        // Work that was not taken up is written again as it was.
        assert_eq!(restored(text, &checkpoint).checkpoint(), checkpoint);
    }
    (None, unbroken)
}

#[test]
fn every_question_gets_on_in_short_runs() {
    let cyclic = |keys: &str| format!("{keys}\n{CYCLIC}");
    let homogeneous = |keys| cyclic(keys).replace("- 1", "");
    let cases: [(&str, &[&str], Ask); 19] = [
        (INFINITE, &[], |session, control| {
            session.basis(&control.clone().max_degree(16))
        }),
        (
            &with_pure_powers("ZZ", "3", 5, true),
            &["construction"],
            Session::sg,
        ),
        (INFINITE, &[], |session, control| {
            meet(session, "x^2, y^2, xy^3", 20, control)
        }),
        (
            &INFINITE.replace("2x + y", "x + y + xy"),
            &[],
            |session, control| meet(session, "x^2, y^2, xy^3", 14, control),
        ),
        (&cyclic("ring: GF(101)"), &["f4"], Session::groebner),
        (&homogeneous("ring: GF(101)"), &["f4"], Session::groebner),
        (
            &cyclic("ring: GF(101)\norder: lex"),
            &["f4"],
            Session::groebner,
        ),
        (&cyclic("ring: QQ"), &["buchberger"], Session::groebner),
        (&cyclic("ring: ZZ"), &[], Session::groebner),
        (&homogeneous("ring: ZZ"), &[], Session::groebner),
        (MINORS, &["elimination", "buchberger"], Session::relations),
        (
            MINORS,
            &["elimination", "buchberger"],
            |session, control| session.member(["(av - bu)(cx - dw)(dy - ex) + a^3x^3"], control),
        ),
        (MINORS, &["counting"], Session::relations),
        (INFINITE, &["kernels"], Session::relations),
        (MINORS, &["kernels"], |session, control| {
            session.relations_up_to(3, control)
        }),
        (
            INFINITE,
            &["relations", "series", "kernels"],
            |session, control| session.hilbert(9, control),
        ),
        (
            &MILLER.replace("18x^2y^4", "18x^2y^4, 6xy^3, 12y^4"),
            &["carried-cofactors"],
            Session::syzygies,
        ),
        (INFINITE, &["presentation", "kernels"], Session::syzygies),
        (MINORS, &[], Session::check),
    ];
    let fails = |&(text, routes, ask): &(&str, &[&str], Ask)| {
        let (continued, unbroken) = in_pieces(text, routes, ask);
        let fault = format!(
            "{routes:?} on {text}: {:?}",
            continued.as_ref().map(|answer| &answer.found)
        );
        (continued != Some(unbroken)).then_some(fault)
    };
    assert_eq!(Vec::from_iter(cases.iter().filter_map(fails)), [""; 0]);
}

/// These routes hold work that is no fact, and do it again.
#[test]
fn every_other_route_comes_to_the_same_answer() {
    let lifted = "ring: QQ\nvariables: x, y, z
ideal: 12345x^2 + 6789yz - 1011z, 1213xy^2 - 1415xz + 1617, 1819z^3 + 2021xy - 2223y";
    let homogeneous = |ring| format!("ring: {ring}\norder: lex\n{}", CYCLIC.replace("- 1", ""));
    let cases: [(&str, &[&str], Ask); 12] = [
        (WHOLE_CURVE, &["saturation"], Session::relations),
        (lifted, &["lifted-f4"], Session::groebner),
        (
            &format!("{lifted}\norder: lex"),
            &["lifted-f4"],
            Session::groebner,
        ),
        (&homogeneous("QQ"), &["lifted-f4"], Session::groebner),
        (&homogeneous("GF(101)"), &["f4"], Session::groebner),
        (CURVE, &["elimination", "lifted-f4"], Session::relations),
        (
            &CURVE.replace("QQ", "GF(101)"),
            &["elimination", "f4"],
            Session::relations,
        ),
        (CURVE, &["elimination", "buchberger"], Session::relations),
        (CURVE, &["elimination", "buchberger"], |session, control| {
            session.contains(["x"], control)
        }),
        (
            PARAMETRIC,
            &["elimination", "over-integers"],
            Session::relations,
        ),
        (MINORS, &["basis"], Session::relations),
        (MINORS, &["recorded-steps"], Session::syzygies),
    ];
    for (text, routes, ask) in cases {
        let [continued, unbroken] = after_a_stop(text, routes, ask);
        assert_eq!(continued, unbroken, "{routes:?} on {text}");
    }
}

/// An algebra with pure powers of degree `n`, over a ring with the element `c`.
fn with_pure_powers(ring: &str, c: &str, n: u32, is_graded: bool) -> String {
    let (first, lower) = (
        format!("x^{n} + ({c})x^{}y", n - 1),
        if is_graded { "" } else { " + y" },
    );
    let third = format!("2x^2y^{} + xy^{}{lower}", n - 2, n - 1);
    format!(
        "ring: {ring}\nvariables: x, y\norder: deglex\nalgebra: {first}, y^{n}, {third}\nideal: 3({first}), {third}, y^{}",
        2 * n
    )
}

#[test]
fn the_module_over_pure_powers_goes_on_from_a_checkpoint() {
    let rings = [
        ("ZZ", "3"),
        ("QQ", "1/3"),
        ("GF(101)", "3"),
        ("GF(9)", "a"),
        ("ZZ[i]", "1 + i"),
        ("ZZ[w]/(w^2 + 5)", "w"),
        ("QQ[t]", "t"),
        ("QQ(t)", "t"),
    ];
    let questions: [(Ask, u32, bool); 6] = [
        (Session::basis, 12, true),
        (Session::basis, 4, false),
        (Session::sg, 10, true),
        (Session::sg, 4, false),
        (Session::syzygies, 5, true),
        (Session::syzygies, 3, false),
    ];
    for (ring, c) in rings {
        for (ask, n, is_graded) in questions {
            let text = with_pure_powers(ring, c, n, is_graded);
            let [continued, unbroken] = after_a_stop(&text, &["module"], ask);
            assert_eq!(continued, unbroken, "{text}");
        }
    }
}

#[test]
fn syzygies_by_the_module_follow_a_changing_bound() {
    let text = with_pure_powers("ZZ", "3", 4, true);
    let mut checkpoint = session(&text).checkpoint();
    let trial = Trial::of(&["module"]);
    for bound in [Some(8), Some(16), Some(12), None, Some(12)] {
        let control = trial.forced(Control::new()).max_degree(bound);
        let mut continued = restored(&text, &checkpoint);
        assert_eq!(
            continued.syzygies(&control),
            session(&text).syzygies(&control)
        );
        checkpoint = continued.checkpoint();
    }
}

#[test]
fn a_certificate_goes_on_from_a_checkpoint() {
    let ask: Ask = |session, control| {
        let options = BasisOptions::new().certificate(true);
        session.basis_with(&options, &control.clone().max_degree(9))
    };
    let [continued, unbroken] =
        after_a_stop(INFINITE, &[], ask).map(|answer| answer.basis().unwrap().clone());
    assert_eq!(continued.elements, unbroken.elements);
    let proof = continued.certificate.unwrap();
    let names = (proof.steps.iter().map(|step| step.name.as_str())).chain(["f1", "f2", "f3"]);
    let tags = PolyRing::new(Integers, names, TermOrder::lex()).unwrap();
    let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::degrevlex()).unwrap();
    let mut values = vec![ring.zero(); proof.steps.len()];
    values.extend(["2x + y", "xy", "xy^2"].map(|f| ring.parse(f).unwrap()));
    for (k, step) in proof.steps.iter().enumerate() {
        values[k] = tags.parse(&step.value).unwrap().evaluate(&ring, &values);
    }
    let value = |name: &String| {
        tags.parse(name)
            .unwrap()
            .evaluate(&ring, &values)
            .to_string()
    };
    assert_eq!(
        Vec::from_iter(proof.expressions.iter().map(value)),
        unbroken.elements
    );
}

#[test]
fn another_bound_on_relations_loses_no_work() {
    let text = "ring: QQ\nvariables: x, y\nalgebra: x + y, xy, xy^2, xy^3";
    let trial = Trial::of(&["kernels"]);
    let control = || trial.forced(Control::new());
    let mut first = session(text);
    let cubics = first.relations_up_to(3, &control()).unwrap();
    first.relations_up_to(1, &control()).unwrap();
    let explanation = Explanation::new();
    let again =
        restored(text, &first.checkpoint()).relations_up_to(3, &control().explain_to(&explanation));
    assert_eq!(again, Ok(cubics));
    let turns = explanation
        .routes()
        .into_iter()
        .find(|cost| cost.route == "kernels");
    // One turn sets the route up and the next answers, so no stage is done again.
    assert_eq!(turns.unwrap().turns, 2);
}

#[test]
fn two_sessions_on_one_file_keep_the_further_work() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run");
    let [mut ahead, mut behind, mut last] = [(); 3].map(|()| session(INFINITE));
    ahead.keep_checkpoint(&file).unwrap();
    behind.keep_checkpoint(&file).unwrap();
    let expected = elements(ahead.basis(&up_to(12)));
    assert_eq!(elements(behind.basis(&up_to(3))), expected[..3]);
    last.keep_checkpoint(&file).unwrap();
    assert_eq!(elements(last.basis(&Control::new().budget(0))), expected);
}

#[test]
fn a_checkpoint_tells_its_problem() {
    for text in infinite_problems() {
        let own = session(&format!(
            "{text}\norder: weights(2, 1), lex\ngrading: 1, 3\nmodulo: y^9"
        ));
        let values = stored_problem(&own.checkpoint()).unwrap();
        let problem = (values.into_iter()).fold(Problem::new(), |problem, (key, value)| {
            problem.with(key, value)
        });
        assert_eq!(Session::new(&problem).unwrap().setting(), own.setting());
    }
}
