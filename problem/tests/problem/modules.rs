//! Modules and resolutions in a problem file. The values are those of Macaulay2, or of Smith forms.

use sagbi_problem::{Answer, Control, Counted, Format, Found, Stopped};

use crate::{MILLER, assert_refused, elements, session, up_to, written};

const CONE: &str = "ring: QQ\nvariables: x, y\nalgebra: x^2, xy, y^2\n";
const CURVE: &str =
    "ring: QQ\nvariables: x, y\nalgebra: x^4, x^3y, xy^3, y^4\nideal: x^4, x^3y, xy^3, y^4";

fn ranks(answer: &Answer) -> &[u64] {
    match &answer.found {
        Found::Resolve(found) => &found.steps.betti,
        Found::Betti(found) => &found.steps.betti,
        other => panic!("{other:?}"),
    }
}

#[test]
fn vectors_are_read_in_any_brackets() {
    for list in [
        "[x, 0], [y, x]",
        "\n  (x, 0)\n  (y,\n   x)",
        "{{x, 0}, {y, x}}",
        "[[x, 0], [y, x]];",
        "[(x), 0]; v = [y, x]",
    ] {
        let session = session(&format!("{CONE}module: {list}"));
        let values = Vec::from_iter(session.setting().module.iter().map(|h| &h.value));
        assert_eq!(values, ["[x, 0]", "[y, x]"], "{list}");
    }
    assert_eq!(
        session(&format!("{CONE}module: [(x + y), (y)]"))
            .setting()
            .module[0]
            .value,
        "[x + y, y]"
    );
    for (rest, cause) in [
        (
            "module: [x, 0], |[y]",
            "has 1 entry, and the module's first has 2",
        ),
        ("module: |x, y", "expected a vector"),
        ("module: [x, |z]", "unknown"),
        ("module: [x |y]", "comma"),
        ("ideal: x^2\nmodule: |[x]", "in place of"),
        ("module: [x]\nmodule-order: |lex", "term-first"),
    ] {
        assert_refused(&format!("{CONE}{rest}"), cause);
    }
}

#[test]
fn the_order_of_a_module_decides_the_leading_terms() {
    let position = |order: &str| {
        let answer =
            session(&format!("{CONE}module: [y, x]\nmodule-order: {order}")).sg(&Control::new());
        assert_eq!(elements(answer.clone()), ["[y, x]"]);
        answer.unwrap().basis().unwrap().leading_terms[0].position
    };
    assert_eq!(
        [position("term-first"), position("position-first")],
        [Some(1), Some(0)]
    );
}

#[test]
fn questions_that_need_a_grading_a_field_or_an_ideal_say_so() {
    let control = &Control::new();
    let mut uneven = session(&format!("{CONE}module: [x, 1]"));
    for (answer, cause) in [
        (uneven.hilbert(3, control), "homogeneous"),
        (uneven.contract(control), "needs an `ideal`"),
        (uneven.ideal_member(["[x]"], control), "one length"),
        (session(MILLER).betti(control), "ZZ is none"),
        (
            session("ring: QQ\nvariables: x\nalgebra: x + 1").betti(control),
            "homogeneous",
        ),
        (
            session(&format!("{CONE}module: [x]")).hilbert_of(Counted::Quotient, 3, false, control),
            "lie in the algebra",
        ),
        (session(CONE).resolve(2, control), "`ideal` is missing"),
    ] {
        assert!(
            answer.as_ref().unwrap_err().cause().contains(cause),
            "{answer:?}"
        );
    }
}

#[test]
fn a_resolution_goes_on_from_the_steps_in_a_checkpoint() {
    const ALL: [u64; 6] = [1, 4, 10, 24, 58, 140];
    let (mut work, mut lengths) = (session(CURVE).checkpoint(), Vec::new());
    for steps in (10..30).map(|bits| 1 << bits) {
        let mut next = session(CURVE);
        next.restore(&work).unwrap();
        let answer = next.resolve(5, &Control::new().budget(steps)).unwrap();
        assert!(ALL.starts_with(ranks(&answer)) && answer.is_complete() == (ranks(&answer) == ALL));
        lengths.push(ranks(&answer).len());
        work = next.checkpoint();
    }
    lengths.dedup();
    assert!(
        lengths.is_sorted() && lengths.len() > 2 && lengths.ends_with(&[6]),
        "{lengths:?}"
    );
    let mut last = session(CURVE);
    last.restore(&work).unwrap();
    assert_eq!(
        ranks(&last.resolve(5, &Control::new().budget(1)).unwrap()),
        ALL
    );
    let low = last.resolve(5, &up_to(12)).unwrap();
    assert_eq!(
        (ranks(&low), low.stopped),
        (&[1, 4, 10, 8][..], Some(Stopped::MaxDegree))
    );
    assert!(
        session(&format!("{CONE}module: [x^2], [xy]"))
            .restore(&session(&format!("{CONE}module: [x^2, xy]")).checkpoint())
            .is_err()
    );
}

#[test]
fn the_quotient_by_millers_ideal_has_torsion() {
    let answer = session(MILLER)
        .hilbert_of(Counted::Quotient, 8, false, &Control::new())
        .unwrap();
    let text = written(&answer, Format::Text);
    assert!(text.contains("values: 1, 0, 3, 0, 4, 0, 3, 0, 3\ntorsion in degree 6: 4, 12\ntorsion in degree 8: 4, 4, 12\n"), "{text}");
}

#[test]
fn each_format_has_the_table_or_the_maps_with_their_degrees() {
    let answer = session(&format!("{CONE}ideal: x^2, xy"))
        .resolve(2, &Control::new())
        .unwrap();
    for (format, part) in [
        (Format::Text, "total: 1 2 2\n    0: 1 2 2\n"),
        (
            Format::Latex,
            r"\hline \text{total:} & 1 & 2 & 2 \\ 0: & 1 & 2 & 2 \end{array}",
        ),
        (
            Format::Macaulay2,
            "resolutionMap2 = map(S^{-2, -2}, S^{-4, -4}, {",
        ),
        (
            Format::Singular,
            r#"attrib(resolutionMap2, "isHomog", intvec(2, 2));"#,
        ),
        (
            Format::Json,
            r#""betti":[1,2,2],"shifts":[[0],[2,2],[4,4]]"#,
        ),
    ] {
        assert!(
            written(&answer, format).contains(part),
            "{}",
            written(&answer, format)
        );
    }
    assert_eq!(
        serde_json::from_str::<Answer>(&written(&answer, Format::Json)).unwrap(),
        answer
    );
}
