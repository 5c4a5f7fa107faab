//! LaTeX that pdflatex compiles, and that stays on the page.

use sagbi_problem::{Control, Format, latex};

use crate::{session, written};

fn page(problem: &str) -> String {
    written(
        &session(problem).basis(&Control::new()).unwrap(),
        Format::Latex,
    )
}

#[test]
fn polynomials() {
    assert_eq!(
        latex("(1 + i)*x1_2^3 - 1/2*α*mass"),
        r"(1 + i) x_{1,2}^{3} - \frac{1}{2} \alpha \mathit{mass}"
    );
    assert_eq!(
        latex("Γ*é_1*Omega*ж"),
        r"\Gamma \acute{e}_{1} \Omega \mathsf{u0436}"
    );
    assert_eq!(latex("x1 + x_1"), r"\mathtt{x1} + x_{1}");
}

#[test]
fn no_two_names_look_alike_and_all_are_ascii() {
    let names = "x1 x_1 x__1 x x_ x1_2 x_1_2 α alpha Γ Gamma Α A é e café x_é α1 α_1 φ ϕ 中";
    let page = page(&format!("ring: QQ\nvariables: {names}"));
    let rows = page.rsplit("begin{align*}").next().unwrap().lines();
    let rows = rows.filter_map(|line| line.strip_prefix("  & "));
    let distinct: std::collections::BTreeSet<_> =
        rows.map(|row| row.trim_end_matches(r" \\")).collect();
    assert_eq!(distinct.len(), names.split(' ').count(), "{page}");
    assert!(page.is_ascii());
}

#[test]
fn long_formulas_are_broken_and_lose_nothing() {
    for f in [
        "(x + y + 1)^9",
        "x + 7^500*y",
        "x + 7^200/3^200*y",
        "x*y*z1*z2*z3*z4*z5*z6*z7*z8*z9 + 1/7",
    ] {
        let problem = format!("ring: QQ\nvariables: x, y, z1..z9\nalgebra: {f}");
        let answer = session(&problem).basis(&Control::new()).unwrap();
        let page = written(&answer, Format::Latex);
        let lines = page.lines().filter_map(|line| line.strip_prefix("  & "));
        let mut joined = String::new();
        for line in lines {
            // No line of an article holds more than 69 digits.
            assert!(
                line.matches(|c: char| c.is_ascii_digit()).count() < 69,
                "{line}"
            );
            joined += line;
        }
        for mark in [r"\\", r"\quad", r"\backslash", r"\cdot", " "] {
            joined = joined.replace(mark, "");
        }
        assert_eq!(joined, answer.latex_rows().concat().replace(' ', ""));
    }
}

#[test]
fn a_long_list_can_break_across_pages() {
    let page = page("ring: GF(2)\nvariables: x1..x250");
    assert!(page.contains(r"\allowdisplaybreaks"));
    assert!((1..=250).all(|k| {
        page.lines()
            .any(|line| line.trim_end_matches(r" \\") == format!("  & x_{{{k}}}"))
    }));
}
