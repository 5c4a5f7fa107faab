//! Every kind of ring that a problem can name, through the routes that treat it differently.

use sagbi_control::unstable::Trial;
use sagbi_problem::{Control, Session, latex};

use crate::{elements, session};

/// Over a principal ring the reduced bases are unique.
#[test]
fn the_module_agrees_with_the_construction() {
    let trials = [["module"], ["construction"]].map(|route| Trial::of(&route));
    for (ring, c) in [
        ("QQ[t]", "t"),
        ("GF(5)[t]", "t + 1"),
        ("QQ(t)", "1/t"),
        ("GF(7)(s, t)", "s + t"),
        ("GF(8)", "a"),
        ("GF(4)[t]", "at"),
        ("QQ[i]", "i"),
    ] {
        for (variables, algebra) in [
            ("x", "x^3 + Cx, Cx^4 + x^2"),
            ("x, y", "x^2 + Cxy, y^2, Cxy^2 + y^3"),
            ("x, y", "x^2 + Cy, y^2 + x, Cxy"),
        ] {
            let algebra = algebra.replace('C', &format!("({c})"));
            let ideal = algebra.split_once(", ").unwrap().1;
            let text =
                format!("ring: {ring}\nvariables: {variables}\nalgebra: {algebra}\nideal: {ideal}");
            for ask in [Session::basis, Session::sg] {
                let [ours, papers] = (trials.each_ref())
                    .map(|trial| ask(&mut session(&text), &trial.forced(Control::new())));
                assert_eq!(elements(ours), elements(papers), "{text}");
            }
        }
    }
}

#[test]
fn known_bases() {
    for (ring, algebra, basis) in [
        ("QQ(t)", "tx + ty, tx^2 + ty^2", &["x + y", "x*y"][..]),
        (
            "QQ[t]",
            "tx + ty, tx^2 + ty^2",
            &["t*x + t*y", "t^2*x*y", "t*x^2 + t*y^2"],
        ),
        ("QQ(t)", "(2t + 2)x + t^2 y", &["x + (t^2/(2*t + 2))*y"]),
        ("GF(4)", "x + ay, x^2 + (a + 1)y^2", &["x + a*y"]),
        ("ZZ[i][t]", "tx, it^2x^2", &["t*x"]),
    ] {
        let text = format!("ring: {ring}\nvariables: x, y\nalgebra: {algebra}");
        assert_eq!(
            elements(session(&text).basis(&Control::new().max_degree(2))),
            basis,
            "{text}"
        );
    }
}

#[test]
fn fractions_of_polynomials_in_latex() {
    assert_eq!(
        latex("x - 3*s^2/t^2*y + ((t + 1)/(s*t))*z"),
        r"x - \frac{3 s^{2}}{t^{2}} y + (\frac{t + 1}{s t}) z"
    );
}
