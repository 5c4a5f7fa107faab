//! Each question through a session. The layers test the mathematics; this tests the wiring.

use sagbi_problem::{BasisOptions, CancelToken, Control, Found, Stopped};

use crate::{MILLER, elements, session, up_to};

/// The value of an expression in named polynomials, as the parser prints it.
fn evaluated(header: &str, expression: &str, names: &[sagbi_problem::Definition]) -> String {
    let put_in = |text: String, f: &sagbi_problem::Definition| {
        text.replace(&f.name, &format!("({})", f.value))
    };
    let text = names.iter().rev().fold(expression.to_owned(), put_in);
    session(&format!("{header}\nalgebra: {text}"))
        .setting()
        .algebra[0]
        .value
        .clone()
}

#[test]
fn one_session_answers_many_questions() {
    let (mut miller, control) = (session(MILLER), &Control::new());
    let sg = ["4*x^2*y^2 + 2*x*y^3", "36*x*y^5", "2*x^2*y^4 - 8*x*y^5"];
    assert_eq!(elements(miller.sg(control)), sg);
    assert_eq!(elements(miller.sg(&up_to(5))), sg[..1]);
    let answer = miller.basis(control).unwrap();
    let lead = &answer.basis().unwrap().leading_terms[1];
    assert_eq!((&*lead.coefficient, &*lead.exponents), ("3", &[1, 1][..]));

    let Found::Check(check) = miller.check(control).unwrap().found else {
        panic!()
    };
    assert_eq!(
        [check.is_sagbi_basis, check.is_sg_basis, check.is_basis],
        [true, false, false].map(Some)
    );
    let answer = miller
        .ideal_member([check.witness.unwrap(), "2y^2".into()], control)
        .unwrap();
    let Found::Member { results, .. } = answer.found else {
        panic!()
    };
    assert_eq!(
        [results[0].member, results[1].member],
        [Some(true), Some(false)]
    );
    let value = evaluated(
        "ring: ZZ\nvariables: x, y",
        &results[0].expression,
        &answer.problem.ideal,
    );
    assert_eq!(value, results[0].element);
}

#[test]
fn certificates_evaluate_to_the_basis_over_every_kind_of_ring() {
    for (ring, c) in [
        ("ZZ", "2"),
        ("QQ", "-2/3"),
        ("GF(7)", "3"),
        ("ZZ[i]", "1 - i"),
        ("ZZ[w]/(w^2 + 5)", "1 + w"),
        ("QQ[w]/(w^3 - 2)", "1 + w"),
        ("ZZ[t]", "t - 1"),
        ("QQ[s, t]", "s"),
        ("GF(5)[t]", "t"),
    ] {
        let header = format!("ring: {ring}\nvariables: x, y");
        let mut session = session(&format!("{header}\nalgebra: ({c})x + y, x^2"));
        let answer = session
            .basis_with(&BasisOptions::new().certificate(true), &up_to(2))
            .unwrap();
        let basis = answer.basis().unwrap();
        assert_eq!(basis.elements, elements(session.basis(&up_to(2))));
        let certificate = basis.certificate.as_ref().unwrap();
        let names = [&answer.problem.algebra[..], &certificate.steps].concat();
        let values = certificate
            .expressions
            .iter()
            .map(|e| evaluated(&header, e, &names));
        assert_eq!(values.collect::<Vec<_>>(), basis.elements, "{ring}");
    }
}

#[test]
fn generators_are_never_named_like_variables() {
    let mut session = session("ring: QQ\nvariables: f1, h1\nalgebra: h1, f1^2\nideal: h1");
    assert_eq!(session.setting().ideal[0].name, "hh1");
    let Found::Member { results, .. } = session
        .member(["f1^2 + f1"], &Control::new())
        .unwrap()
        .found
    else {
        panic!()
    };
    assert_eq!(
        (&*results[0].expression, &*results[0].remainder),
        ("ff2", "f1")
    );
}

#[test]
fn a_stopped_question_is_partial_and_can_be_asked_again() {
    let token = CancelToken::new();
    token.cancel();
    let stopped = &Control::new().cancel_with(&token);
    let mut session =
        session("ring: QQ\nvariables: x, y\nalgebra: x + y, xy\nideal: xy\nmodulo: x^3 - y^3");
    let setting = session.setting().clone();
    for answer in [
        session.basis(stopped),
        session.sg(stopped),
        session.syzygies(stopped),
        session.groebner(stopped),
        session.member(["x"], stopped),
        session.ideal_member(["x"], stopped),
        session.check(stopped),
        session.relations(stopped),
        session.hilbert(3, stopped),
        session.intersect(&setting, stopped),
    ] {
        assert_eq!(answer.unwrap().stopped, Some(Stopped::Interrupt));
    }
    assert_eq!(elements(session.basis(&up_to(2))), ["x + y", "x*y"]);
}

#[test]
fn a_quotient_ring() {
    let mut circle =
        session("ring: QQ\nvariables: x, y\nalgebra: x^2\nideal: y^3\nmodulo: x^2 + y^2 - 1");
    assert_eq!(elements(circle.basis(&Control::new())), ["y^2"]);
    assert_eq!(elements(circle.groebner(&Control::new())), ["y^3"]);
}

#[test]
fn refusals_name_their_cause() {
    let control = &Control::new();
    let error = session(&MILLER.replace("18x^2y^4", "10x^2y^4 + 4xy^5"))
        .sg(control)
        .unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("test:10:3: h2 is not in the algebra")
    );
    let mut plain = session("ring: QQ\nvariables: t, x\nalgebra: x + 1");
    let mut without = |names| plain.basis_with(&BasisOptions::new().without(names), control);
    assert!(
        without("t")
            .unwrap_err()
            .cause()
            .contains("does not eliminate t")
    );
    assert!(
        without("z")
            .unwrap_err()
            .cause()
            .contains("unknown variable")
    );
    assert!(
        plain
            .sg(control)
            .unwrap_err()
            .cause()
            .contains("`ideal` is missing")
    );
    assert!(
        plain
            .hilbert(3, control)
            .unwrap_err()
            .cause()
            .contains("homogeneous")
    );
    let error = plain
        .intersect(session(MILLER).setting(), control)
        .unwrap_err();
    assert!(error.cause().contains("differ in `ring`"));
}
