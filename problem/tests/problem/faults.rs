//! Small inputs on which a shortcut, a prime or a limit decides. The audit looks for more of their kind.

use sagbi_control::unstable::cancelled_in_arithmetic;
use sagbi_problem::{Answer, Control, Error, Found, Stopped};

use crate::{elements, session};

fn verdicts(answer: Result<Answer, Error>) -> Vec<bool> {
    let Found::Member { results, .. } = answer.unwrap().found else {
        panic!("no membership")
    };
    results.iter().map(|r| r.member.unwrap()).collect()
}

fn relations(answer: Result<Answer, Error>) -> Vec<String> {
    let Found::Relations { relations, .. } = answer.unwrap().found else {
        panic!("no relations")
    };
    relations
}

#[test]
fn a_principal_ideal_holds_multiples_of_any_degree() {
    let ask = |ideal: &str, elements: &[&str]| {
        let text = format!("ring: QQ\nvariables: x, y\nalgebra: x^2, y\nideal: {ideal}");
        verdicts(session(&text).ideal_contains(elements.iter().copied(), &Control::new()))
    };
    assert_eq!(ask("y", &["x^2*y", "x*y", "x^2"]), [true, false, false]);
    assert_eq!(ask("y, 2y", &["y", "x^2*y"]), [true, true]);
    assert_eq!(ask("1", &["x^2", "x"]), [true, false]);
}

/// 268435399 is the first prime of a lift. Singular's `minbase` has 14 generators.
#[test]
fn an_unlucky_prime_adds_no_relations() {
    let text =
        "ring: QQ\nvariables: x, y, z\nalgebra: xyz, x^2y + z^3 + x^3 + 268435399y^2z, yz^2 + xyz,
        x^2y + z^3 + x^3, xz^2 + y^2z + x^2z, z^3 + x^2y + y^3, xz^2 + xyz + xy^2, y^3";
    assert_eq!(
        relations(session(text).relations(&Control::new())).len(),
        14
    );
}

/// With c = 1 + 2w, the basis has the leading terms `c*y*z`, `4c^2*z^4` and `5c*y*z^5`. The ideal (4c^3, 5c) is (c), as c has the
/// norm 17, so no second element is needed at `y*z^5`.
#[test]
fn a_product_helps_to_make_an_element_needless() {
    let text = "ring: ZZ[w]/(w^3 - 2)\nvariables: y, z\norder: lex\nmodulo: y^2z\nmax-degree: 6
algebra: (1 + 2w)(2y^2 + yz), y^2 + yz + z^2";
    let answer = session(text).basis(&Control::new()).unwrap();
    let leads = &answer.basis().unwrap().leading_terms;
    assert_eq!(
        leads.iter().filter(|lead| lead.exponents == [1, 5]).count(),
        1
    );
}

#[test]
fn the_relation_of_a_constant_has_degree_one() {
    let mut session = session("ring: QQ\nvariables: x\nalgebra: x, 2");
    assert!(
        !session
            .relations_up_to(0, &Control::new())
            .unwrap()
            .is_complete()
    );
    assert_eq!(
        relations(session.relations_up_to(1, &Control::new())),
        ["f2 - 2"]
    );
}

/// The arithmetic of each ring looks at the control, and leaves the work sound when it stops.
#[test]
fn a_stop_inside_the_arithmetic() {
    for (ring, algebra) in [
        ("ZZ[i]", "(3^400 + i*7^200)x, (5^280 + i*11^180)x"),
        ("QQ[w]/(w^8 - 2^100*w^5 - 1)", "(w^7 + w^3 + 1)x + 1"),
        ("QQ(a..d)", "(ab + c)x + (d + 1)y, (a + cd)x + (b - 1)y"),
    ] {
        let text = format!("ring: {ring}\nvariables: x, y\nalgebra: {algebra}");
        let mut stopped = session(&text);
        let answer = stopped.basis(&cancelled_in_arithmetic(Control::new(), 20));
        assert_eq!(answer.unwrap().stopped, Some(Stopped::Interrupt), "{ring}");
        let [continued, afresh] =
            [stopped, session(&text)].map(|mut own| own.basis(&Control::new()));
        assert_eq!(elements(continued), elements(afresh));
    }
}

/// Pairs of variables alone would number 4.5 million.
#[test]
fn variables_are_their_own_basis_in_few_steps() {
    let answer =
        session("ring: QQ\nvariables: x1..x3000").basis(&Control::new().budget(300_000_000));
    assert!(answer.as_ref().unwrap().is_complete());
    assert_eq!(elements(answer).len(), 3000);
}

#[test]
fn work_that_is_quadratic_by_nature_has_a_limit() {
    let control = &Control::new();
    let list = vec!["x1"; 10_001].join(", ");
    let mut long = session(&format!(
        "ring: QQ\nvariables: x1\nalgebra: {list}\nideal: {list}"
    ));
    for refused in [long.relations(control), long.syzygies(control)] {
        assert!(refused.unwrap_err().cause().contains("limit of 10000"));
    }
    let wide = session("ring: QQ\nvariables: x1..x5000").basis(control);
    assert!(wide.unwrap_err().cause().contains("limit of 20000000"));
}
