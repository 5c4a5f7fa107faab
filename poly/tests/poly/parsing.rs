//! Spellings, refusals and limits.

use fastrand::Rng;
use sagbi_poly::{PolyRing, TermOrder};
use sagbi_ring_traits::{GaussianIntegers, Integers, PrimeField, Rationals, Ring};

fn ring<R: Ring>(coefficients: R, variables: &str) -> PolyRing<R> {
    PolyRing::new(coefficients, variables.split(' '), TermOrder::deglex()).unwrap()
}

#[track_caller]
fn assert_reads<R: Ring>(ring: &PolyRing<R>, spellings: &[&str], expected: &str) {
    for text in spellings {
        let found = ring.parse(text).map(|f| f.to_string());
        assert_eq!(found.as_deref(), Ok(expected), "{text}");
    }
}

/// Each case is a text with `|` before its fault, and a part of the message.
#[track_caller]
fn assert_refuses<R: Ring>(ring: &PolyRing<R>, cases: &[(&str, &str)]) {
    for (marked, cause) in cases {
        let error = ring.parse(&marked.replace('|', "")).expect_err(marked);
        assert!(error.cause().contains(cause), "{marked}: {error}");
        if let Some(offset) = marked.find('|') {
            assert_eq!(error.offset(), offset, "{marked}: {error}");
        }
    }
}

#[test]
fn spellings_of_one_polynomial() {
    let spellings = [
        "2*x^2*y-3*y^10",
        "2x^2y - 3y^10",
        "2 x ** 2 y + -3 * y**10",
        "2x^{2}y − 3y^(10)",
        "2·x²⋅y – 3×y¹⁰",
        "2x2y-3y10",
        "+2xyx\n\u{a0}- 3y5y5",
        r"2 \cdot x^{2} y - \frac{6}{2}\left(y^5\right)^2",
        r"2\,x^{2}\;y\!-\ 3\:\quad y^{10}",
        r"\dfrac{4}{2}\bigl(x\bigr)^2 y - \tfrac{6}{2}\left[y^5\right]^2",
        "4//2*x^2*y - (6*y^10)//2",
        "y(2x^2 - 3[y^3]^3)",
        "(4x^2y - 6y^10)/2",
    ];
    assert_reads(&ring(Integers, "x y"), &spellings, "-3*y^10 + 2*x^2*y");
}

#[test]
fn precedence() {
    let qq = ring(Rationals, "x y");
    assert_reads(&qq, &["-x^2", "-(-x)^2", "x*-x", "0 - x2"], "-x^2");
    assert_reads(
        &qq,
        &["1/2x", "x/2", "1/2*x", "x/4*2", "2x/2^2", "x/-2/-1"],
        "1/2*x",
    );
    assert_reads(&qq, &["xy^2", "(y)(y)x"], "x*y^2");
    assert_reads(
        &qq,
        &["x^0", "0^0", "(x - x)^0", "x/(y - y + 1) - x + 1"],
        "1",
    );
    assert_reads(
        &ring(PrimeField::new(7).unwrap(), "x"),
        &["x/2", "(x+7)*3^1000000"],
        "-3*x",
    );
    assert_reads(
        &ring(GaussianIntegers, "x"),
        &["2x/(1 - i)", "x + ix", "x - i3x"],
        "(1 + i)*x",
    );
}

#[test]
fn the_imaginary_unit_of_other_systems() {
    let spellings = [
        "(1+ii)*x",
        "x + I x",
        "(1 + im)x",
        "x - ii^3*x",
        "(2/2i+1)*x",
        "(1-2/2i3)*x",
    ];
    assert_reads(&ring(GaussianIntegers, "x"), &spellings, "(1 + i)*x");
    assert_reads(&ring(GaussianIntegers, "ii I"), &["ii*I"], "ii*I");
    assert_reads(&ring(Integers, "i m"), &["ii*im"], "i^3*m");
    assert_refuses(
        &ring(GaussianIntegers, "x m"),
        &[
            ("2|iix", "two readings"),
            ("|xii2", "two readings"),
            ("|im", "i*m"),
            ("(2x/2|i)", "divisor"),
        ],
    );
}

#[test]
fn a_function_is_not_a_product() {
    let letters = ring(Integers, "q r s t");
    assert_refuses(&letters, &[("1 + |sqrt(q)", "function")]);
    assert_reads(&letters, &["sqrt*q", "qrst(q)"], "q^2*r*s*t");
}

#[test]
fn indices() {
    let spellings = [
        "x_{1,2}x_3^2",
        "x(1,2)*x(3)^2",
        "x(1)(2)x[3]²",
        "x[1, 2] x_{3}^2",
        "x_(1,2)x₃^2",
        "x_1_2x_3^2",
    ];
    assert_reads(&ring(Integers, "x_1_2 x_3"), &spellings, "x_1_2*x_3^2");
    assert_reads(&ring(Integers, "x1 x12 x2"), &["x12x1", "x1x12"], "x1*x12");
    assert_reads(&ring(Integers, "α β"), &["αβ2"], "α*β^2");
    assert_reads(&ring(Integers, "a b ab"), &["ab"], "ab");
}

#[test]
fn faults_are_pointed_at() {
    assert_refuses(
        &ring(Integers, "x y"),
        &[
            ("x + |z", "unknown variable `z`"),
            ("|x1", "unknown variable"),
            ("|x(2)", "unknown variable"),
            ("x + 1|/2y", "not in ZZ"),
            ("x|/y", "constant"),
            ("x|/0", "zero"),
            ("2x |// 2", "comment"),
            ("2x|// 2", "comment"),
            ("x |= y", "equation"),
            ("x + |sqrt(-5)", "adjoin"),
            ("|sqrt(5)x", "adjoin"),
            (r"1\,|000", "operator"),
            ("|x^-1", "negative"),
            ("2|x^{-1}", "negative"),
            ("|x⁻¹", "negative"),
            ("x^(1|/2)", "whole number"),
            ("x^|y", "whole number"),
            ("x|ⁿ", "unexpected character"),
            ("|0.5x", "decimal"),
            ("x + |.5", "decimal"),
            ("x^2|^3", "brackets"),
            ("x2|^3", "power"),
            ("x |2", "operator"),
            ("1 |000", "operator"),
            ("4x/2|y", "divisor"),
            ("|(x + y", "never closed"),
            ("(x + y|]", "`)`"),
            ("x|)", "closes no"),
            ("x +|", "ends here"),
            ("|", "ends here"),
        ],
    );
    assert_refuses(
        &ring(GaussianIntegers, "x"),
        &[("4/2|i", "divisor"), ("0|/(3^999 + i)", "limit")],
    );
    assert_refuses(
        &ring(PrimeField::new(7).unwrap(), "x"),
        &[("x|/14", "zero in GF(7)")],
    );
}

#[test]
fn a_word_with_two_readings_is_refused() {
    assert_refuses(&ring(Integers, "x xy yz z"), &[("|xyz", "x*yz and xy*z")]);
    assert_refuses(
        &ring(Integers, "x x2 x_1 y"),
        &[
            ("|x2y", "two readings"),
            ("|x(1)", "two readings"),
            ("|x3", "unknown"),
            ("x_{1}|2", "operator"),
        ],
    );
    assert_refuses(&ring(Integers, "x1 x2"), &[("|x12", "unknown")]);
}

#[test]
fn limits_are_named() {
    let nested = format!("{}x{}", "(".repeat(100_000), ")".repeat(100_000));
    let cases = [
        ("x^|1000001", "exponent"),
        ("x^|99999999999999999999999", "exponent"),
        ("|x1000001", "exponent"),
        ("x^1000000*|x", "exponent"),
        ("(x^1000)^1001", "exponent"),
        ("((x^1000000)^1000000)^1000000", "total degree"),
        ("(x+y+1)^1000000", "steps"),
        ("(9^9999x + 1)^1000", "limit"),
        ("(9^99999)^99999", "digits"),
        (&"9".repeat(100_001), "digits"),
        (&nested, "nesting"),
        (&"xy".repeat(10_000), "word"),
    ];
    let qq = ring(Rationals, "x y");
    assert_refuses(&qq, &cases);
    let count = |text: &str| qq.parse(text).unwrap().term_count();
    assert_eq!(count("x^1000000y^1000000"), 1);
    assert_eq!(count("(x + y + 1)^100"), 101 * 102 / 2);
    assert_eq!(count("(x + 1)^500"), 501);
    assert_eq!(
        count(&format!("{}x{}", "(".repeat(200), ")".repeat(200))),
        1
    );
    assert_eq!(count(&format!("{}x", "-".repeat(100_000))), 1);
}

#[test]
fn a_long_sum_is_not_an_expansion() {
    let terms = (0..50_000).map(|k| format!("{k}/7*x^{}*y^{}", k % 300, k / 300));
    let f = ring(Rationals, "x y").parse(&terms.collect::<Vec<_>>().join(" - "));
    assert_eq!(f.unwrap().term_count(), 49_999);
}

#[test]
fn any_text_is_read_or_refused() {
    let pieces = r"x y_1 i 0 1 2 7 + + - * / ^ ** ( ) ( ) [ ] { } _ , . ² ⁻ − · ₁ é \frac \cdot \ x2 y // \, ii \left";
    let pieces: Vec<&str> = pieces.split(' ').chain([" ", "\n"]).collect();
    let (ring, mut rng) = (ring(GaussianIntegers, "x y_1"), Rng::with_seed(5));
    let mut read = 0;
    for _ in 0..100_000 {
        let text: String = (0..rng.usize(1..9))
            .map(|_| pieces[rng.usize(..pieces.len())])
            .collect();
        match ring.parse(&text) {
            Ok(f) => {
                assert_eq!(ring.parse(&f.to_string()), Ok(f), "{text}");
                read += 1;
            }
            Err(error) => assert!(text.is_char_boundary(error.offset()), "{text}"),
        }
    }
    assert!(read > 1000);
}

#[test]
fn names_and_exponents_of_every_length_are_printed() {
    let ring = PolyRing::new(
        Integers,
        ["x", "α", "x_1", "name", "longer"],
        TermOrder::lex(),
    )
    .unwrap();
    let text = "-x^1000000*α^9 + 2*x^100*x_1^99*name^10 - α*longer^1001 + 1";
    assert_eq!(ring.parse(text).unwrap().to_string(), text);
}
