//! What is written for scripts and other systems. Macaulay2 and Singular accept the lines below.

use sagbi_problem::{Answer, Control, Format, latex};

use crate::{MILLER, session};

fn written(answer: &Answer, format: Format) -> String {
    let mut bytes = Vec::new();
    answer.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_scripts(problem: &str, macaulay2: &str, singular: &str) {
    let answer = session(problem).basis(&Control::new()).unwrap();
    for (format, expected) in [(Format::Macaulay2, macaulay2), (Format::Singular, singular)] {
        let script = written(&answer, format);
        assert!(script.contains(expected), "{script}");
    }
}

#[test]
fn rings_in_scripts() {
    assert_scripts(
        "ring: GF(7)\nvariables: x, y\norder: weights(2, 1), deglex\ngrading: 1, 3",
        "K = ZZ/7;\nR = K[symbol x, symbol y, MonomialOrder => {Weights => {2, 1}, \
         Weights => {1, 1}, Lex}, Degrees => {1, 3}];",
        "ring R = 7, (x, y), (a(2, 1), Dp(2));",
    );
    assert_scripts(
        "ring: ZZ[i]\nvariables: x",
        "K = ZZ[symbol i]/(i^2 + 1);",
        "ring KR_ = integer, (x, i), (dp(1), dp(1));\nqring R = std(ideal(i^2 + 1));",
    );
    assert_scripts(
        "ring: QQ[w]/(w^3 - 2)\nvariables: x",
        "K = toField(QQ[symbol w]/(w^3 - 2));",
        "ring R = (0, w), (x), (dp(1));\nminpoly = w^3 - 2;",
    );
}

#[test]
fn names_that_a_system_would_misread_are_changed() {
    assert_scripts(
        "ring: QQ\nvariables: R, x, x_1, ring, α",
        "R' = K[symbol R, symbol x', symbol x_1, symbol ring', symbol α,",
        "ring R_ = 0, (R, x, x_1, ring_, u3b1__),",
    );
}

#[test]
fn polynomials_in_latex() {
    assert_eq!(
        latex("(1 + i)*x1_2^3 - 1/2*α*mass"),
        r"(1 + i) x_{1,2}^{3} - \frac{1}{2} \alpha \mathit{mass}"
    );
}

#[test]
fn answers_survive_serialization() {
    let (mut miller, control) = (session(MILLER), &Control::new());
    let answers = [
        miller.basis(control),
        miller.syzygies(control),
        miller.member(["xy"], control),
        miller.check(control),
        miller.hilbert(4, control),
    ];
    for answer in answers.map(Result::unwrap) {
        let json = serde_json::to_string(&answer).unwrap();
        assert_eq!(serde_json::from_str::<Answer>(&json).unwrap(), answer);
    }
}

#[test]
fn json_holds_integers_beyond_a_machine_word() {
    let answer = session("ring: GF(2)\nvariables: x1..x41").hilbert(40, &Control::new());
    let json = written(&answer.unwrap(), Format::Json);
    // The binomial coefficient of 80 over 40.
    assert!(json.contains(r#""values":[1,41,861,"#) && json.contains(",107507208733336176461620]"));
}

#[test]
fn long_coefficients_repeat_with_either_sign() {
    let (a, b) = ("7".repeat(50), format!("1{}", "0".repeat(50)));
    for (ring, c) in [("ZZ", a.clone()), ("QQ", format!("{a}/{b}"))] {
        let f = format!("-{c}*x^3 + {c}*x^2 + {b}*x - {c}");
        let session = session(&format!("ring: {ring}\nvariables: x\nalgebra: {f}"));
        assert_eq!(session.setting().algebra[0].value, f);
    }
}

/// The hash of a `BigRational` recurses once for each term of its continued fraction.
#[test]
fn a_fraction_with_a_long_continued_fraction_is_printed() {
    let session = session("ring: QQ\nvariables: x\nalgebra: 3^30000/2^47000");
    let (numerator, denominator) = session.setting().algebra[0].value.split_once('/').unwrap();
    assert_eq!((numerator.len(), denominator.len()), (14_314, 14_149));
}
