//! Problems with a grading by any integers, with fractions, or with a local order.

use sagbi_problem::{Answer, Control, Error, Format, Found, Session, Stopped};

use crate::{assert_refused, elements, session, up_to, written};

const CUBIC: &str = "ring: QQ\nvariables: t, x\nalgebra: t, tx, tx^2, tx^3\n";
const PLANE: &str = "ring: QQ\nvariables: x, y\n";

fn cubic(lines: &str) -> Session {
    session(&format!("{CUBIC}{lines}"))
}

fn plane(lines: &str) -> Session {
    session(&format!("{PLANE}{lines}"))
}

fn text(answer: Result<Answer, Error>) -> String {
    written(&answer.unwrap(), Format::Text)
}

#[track_caller]
fn assert_says(answer: Result<Answer, Error>, part: &str) {
    let text = text(answer);
    assert!(text.contains(part), "{text}");
}

#[track_caller]
fn assert_fails(answer: Result<Answer, Error>, cause: &str) {
    let error = answer.unwrap_err();
    assert!(error.cause().contains(cause), "{error}");
}

fn verdicts(answer: Result<Answer, Error>) -> Vec<Option<bool>> {
    match answer.unwrap().found {
        Found::Member { results, .. } => results.iter().map(|result| result.member).collect(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn all_spellings_of_a_grading_give_one_setting() {
    for rows in [
        "(1, 0), (2, -1)",
        "[[1, 0], [2, -1]]",
        "\n  1 0\n  2, −1",
        "{{1, 2}, {0, -1}}",
    ] {
        let session = cubic(&format!("grading: {rows}"));
        assert_eq!(session.setting().gradings, [[1, 0], [2, -1]], "{rows}");
    }
}

#[test]
fn all_spellings_of_a_fraction_give_one_generator() {
    for f in [
        "x^-1*y",
        "y/x",
        "x^(-1)y",
        "x^{-1} y",
        "y*x**-1",
        "yx⁻¹",
        r"\frac{y}{x}",
        "(xy + y^2)/(x^2 + xy)",
    ] {
        assert_eq!(
            plane(&format!("algebra: {f}")).setting().algebra[0].value,
            "x^-1*y",
            "{f}"
        );
    }
}

#[test]
fn a_fault_is_refused_at_its_place() {
    for (line, cause) in [
        ("grading: (1, 0), |(1)", "expected 2 entries"),
        ("grading: 1, |0.5", "whole number"),
        ("algebra: x, 1|/(x - x)", "division by zero"),
        ("algebra: x, |0^-1", "division by zero"),
        ("algebra: x/y\nmodulo: |x - y", "a denominator may be zero"),
        ("order: ws(2,|0)", "positive"),
    ] {
        assert_refused(&format!("{PLANE}{line}"), cause);
    }
}

/// The twisted cubic has three quadrics and two linear syzygies.
#[test]
fn bounds_ranks_and_tables_follow_the_grading() {
    let (mut curve, all) = (cubic("grading: 1, 0"), Control::new());
    assert_says(curve.relations(&up_to(1)), "0 generators: partial");
    assert_says(curve.relations(&up_to(2)), "3 generators");
    assert_says(
        curve.hilbert(3, &all),
        "1, 4, 7, 10\nseries: (1 + 2*t)/(1 - t)^2",
    );
    assert_says(curve.betti(&all), "1: . 3 2");
    let mut fine = cubic("grading: (1, 0), (0, 1)");
    for (degree, rank) in [("2, 3", 1), ("2, 6", 1), ("2, 7", 0), ("-1, 0", 0)] {
        assert_says(fine.hilbert_at(degree, &all), &format!("{degree}: {rank}"));
    }
    assert_fails(fine.hilbert_at("2", &all), "expected 2 entries");
}

#[test]
fn without_finite_parts_only_the_questions_that_count_are_refused() {
    let (mut curve, all) = (cubic("grading: 0, 1"), Control::new());
    for answer in [
        curve.hilbert(2, &all),
        curve.betti(&all),
        curve.basis(&up_to(3)),
    ] {
        assert_fails(answer, "graded parts finite");
    }
    assert_says(curve.relations(&all), "3 generators: complete");
    assert_eq!(elements(curve.basis(&all)).len(), 4);
}

#[test]
fn fractions_are_answered_in_their_own_variables() {
    let all = Control::new();
    let mut circle = plane("algebra: (1 - x^2)/(1 + x^2), 2x/(1 + x^2)");
    assert_says(circle.relations(&all), "\nf1^2 + f2^2 - 1\n");
    let found = circle.member(["1/(1 + x^2)", "x", "1/y"], &all);
    assert_eq!(verdicts(found), [Some(true), Some(false), Some(false)]);
    assert_fails(circle.basis(&all), "`basis` needs polynomials");
    // The reciprocal plane of three lines through a point is a conic.
    let mut reciprocal = plane("algebra: 1/x, 1/y, 1/(x + y)");
    assert_says(reciprocal.hilbert(3, &all), "1, 3, 5, 7");
    let mut halves = session("ring: ZZ\nvariables: t\nalgebra: 1/(2t), t");
    assert_says(halves.relations(&all), "\n2*f1*f2 - 1\n");
    assert_eq!(
        verdicts(halves.member(["1/(4t)", "1/(3t)"], &all)),
        [Some(true), Some(false)]
    );
}

#[test]
fn a_subfield_has_more_members_than_its_algebra() {
    let (mut sums, all) = (plane("algebra: s = x + y, c = x^3 + y^3"), Control::new());
    assert_says(sums.field(&all), "transcendence degree: 2\nindex: 2");
    assert_says(sums.field_member(["3xy"], &all), "(s^3 - c)/s");
    assert_eq!(
        verdicts(sums.field_member(["x", "x/y + y/x"], &all)),
        [Some(false), Some(true)]
    );
    assert_eq!(verdicts(sums.member(["xy"], &all)), [Some(false)]);
    assert_fails(
        plane("algebra: x\nmodulo: y^2").field(&all),
        "not modulo an ideal",
    );
}

#[test]
fn a_local_basis_is_complete_only_with_a_proof() {
    let all = Control::new();
    let mut branch = session("ring: QQ\nvariables: t\norder: ds\nalgebra: t^4, t^6 + t^7");
    assert_says(branch.basis(&all), "# semigroup: 4, 6, 13\n# conductor: 16");
    assert_eq!(
        verdicts(branch.member(["t^15", "t^16"], &all)),
        [Some(false), Some(true)]
    );
    assert_fails(branch.relations(&all), "only for `basis` and `member`");
    let endless = plane("order: ds\nalgebra: x + y, xy, xy^2").basis(&up_to(6));
    assert_eq!(endless.unwrap().stopped, Some(Stopped::MaxDegree));
    let mut whole = session("ring: ZZ\nvariables: t\norder: ds\nalgebra: t^2, t^3");
    assert_fails(whole.basis(&all), "needs a field");
}

#[test]
fn the_work_on_a_model_passes_through_a_checkpoint() {
    for lines in [
        "grading: 1, 0\nalgebra: x, xy + xy^2, xy^3, xy^4",
        "algebra: x + 1/x, y + 1/y, x/y + y/x",
    ] {
        let (mut first, mut second, all) = (plane(lines), plane(lines), Control::new());
        let expected = text(first.relations(&all));
        second.restore(&first.checkpoint()).unwrap();
        assert_eq!(text(second.relations(&all)), expected);
        assert!(
            plane("algebra: x, 1/y")
                .restore(&first.checkpoint())
                .is_err()
        );
    }
}

#[test]
fn scripts_have_the_grading_the_fractions_and_the_order() {
    let all = Control::new();
    let answers = [
        cubic("grading: 1, 0").relations(&all),
        plane("algebra: x + 1/x, 1/(x + y)").field(&all),
        plane("order: ws(2, 3)\nalgebra: x + y^2").basis(&all),
    ];
    let expected = [
        [
            "Degrees => {{1}, {0}}",
            "list gradingRows",
            "f_{3}^{2} - f_{2} f_{4}",
        ],
        ["R = frac R", "x + x^(-1)", "index: 2"],
        ["Global => false", "(ws(2, 3))", r"\mathbb{Q}[[x,\; y]]"],
    ];
    for (answer, parts) in answers.into_iter().zip(expected) {
        let formats = [Format::Macaulay2, Format::Singular, Format::Latex];
        for (format, part) in formats.into_iter().zip(parts) {
            let script = written(answer.as_ref().unwrap(), format);
            assert!(script.contains(part), "{script}");
        }
    }
}
