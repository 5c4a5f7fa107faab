//! Block orders, against a comparison that follows their definitions.

use std::cmp::Ordering;

use fastrand::Rng;
use itertools::Itertools;
use sagbi_problem::Session;

use crate::{assert_refused, session};

fn problem(order: &str) -> String {
    format!("ring: QQ\nvariables: x, y, z\norder: {order}")
}

/// A row of weights on some variables, and what then decides among these.
struct Block {
    start: usize,
    weights: Vec<i64>,
    then: Option<Ties>,
}

#[derive(Clone, Copy)]
enum Ties {
    Lex,
    Reverse,
}

impl Block {
    fn compare(&self, a: &[i64], b: &[i64]) -> Ordering {
        let [a, b] = [a, b].map(|m| &m[self.start..][..self.weights.len()]);
        let weight = |m: &[i64]| m.iter().zip(&self.weights).map(|(e, w)| e * w).sum::<i64>();
        weight(a).cmp(&weight(b)).then(match self.then {
            None => Ordering::Equal,
            Some(Ties::Lex) => a.cmp(b),
            Some(Ties::Reverse) => b.iter().rev().cmp(a.iter().rev()),
        })
    }
}

/// Blocks on four variables, as Singular and as Macaulay2 spell them.
fn random_order(rng: &mut Rng) -> (Vec<Block>, [String; 2]) {
    let (mut blocks, mut singular, mut macaulay2, mut start) = (vec![], vec![], vec![], 0);
    while start < 4 {
        let n = rng.usize(1..=4 - start);
        let random = Vec::from_iter((0..n).map(|_| rng.i64(1..4)));
        let (w, lex, reverse) = (
            random.iter().join(","),
            Some(Ties::Lex),
            Some(Ties::Reverse),
        );
        let (weights, then, s, m) = match rng.u8(..8) {
            0 => (vec![0; n], lex, format!("lp({n})"), format!("Lex => {n}")),
            1 => (
                vec![1; n],
                reverse,
                format!("dp({n})"),
                format!("GRevLex => {n}"),
            ),
            2 => (
                vec![1; n],
                lex,
                format!("Dp({n})"),
                format!("Weights => {{{n}:1}}, Lex => {n}"),
            ),
            3 => (
                random,
                reverse,
                format!("wp({w})"),
                format!("GRevLex => {{{w}}}"),
            ),
            4 => (
                random,
                lex,
                format!("Wp({w})"),
                format!("Weights => {{{w}}}, Lex => {n}"),
            ),
            5 => (
                random,
                None,
                format!("a({w})"),
                format!("Weights => {{{w}}}"),
            ),
            6 => (
                vec![1; n],
                None,
                format!("a({})", vec!["1"; n].join(",")),
                format!("Eliminate {n}"),
            ),
            _ => (vec![1; n], reverse, format!("dp({n})"), n.to_string()),
        };
        blocks.push(Block {
            start,
            weights,
            then,
        });
        start += if then.is_some() { n } else { 0 };
        singular.push(s);
        macaulay2.push(m);
    }
    let (singular, macaulay2) = (singular.join(","), macaulay2.join(", "));
    (
        blocks,
        [
            format!("({singular},C)"),
            format!("MonomialOrder => {{{macaulay2}, Position => Up}}"),
        ],
    )
}

#[test]
fn blocks_order_monomials_as_they_are_defined() {
    let mut rng = Rng::with_seed(13);
    let mut monomials = Vec::from_iter((0..4).map(|_| 0..3i64).multi_cartesian_product());
    let text = |m: &Vec<i64>| {
        "abcd"
            .chars()
            .zip(m)
            .map(|(x, e)| format!("{x}^{e}"))
            .join("*")
    };
    let sum = monomials.iter().map(text).join(" + ");
    for _ in 0..60 {
        let (blocks, spellings) = random_order(&mut rng);
        monomials.sort_by(|a, b| {
            blocks
                .iter()
                .fold(Ordering::Equal, |o, k| o.then(k.compare(b, a)))
        });
        let each = monomials.iter().map(text).join(", ");
        for order in spellings {
            let session = session(&format!(
                "ring: QQ\nvariables: a..d\norder: {order}\nalgebra: {each}\nmodulo: {sum}"
            ));
            let sorted = session
                .setting()
                .algebra
                .iter()
                .map(|f| &f.value)
                .join(" + ");
            assert_eq!(session.setting().modulo, [sorted], "{order}");
        }
    }
}

/// The sums are as Macaulay2 1.26 and Singular 4.4 print them.
#[test]
fn orders_that_run_backwards() {
    for (order, sum) in [
        (
            "{Weights => {1, 1, 1}, RevLex}",
            "z^2+y*z+y^2+x*z+x*y+x^2+x",
        ),
        ("(a(1,1,1),ls)", "z^2+y*z+y^2+x*z+x*y+x^2+x"),
        (
            "{Weights => {1, 1}, RevLex => 2, Lex}",
            "y^2+x*y+x^2+y*z+x*z+x+z^2",
        ),
        ("ip", "z^2+y*z+x*z+y^2+x*y+x^2+x"),
        ("(ip(2),dp(1))", "y^2+x*y+y*z+x^2+x*z+x+z^2"),
    ] {
        let algebra = "x^2 + x*y + y^2 + x*z + y*z + z^2 + x";
        let session = session(&format!("{}\nalgebra: {algebra}", problem(order)));
        assert_eq!(session.setting().algebra[0].value.replace(' ', ""), sum);
    }
}

#[test]
fn other_spellings() {
    for (order, spellings) in [
        (
            "degrevlex",
            "(dp(3),C); (c,dp); (dp(3),C,L(-1)); wp(2,2,2); {GRevLex => {3:1}}; \
             VerticalList{MonomialSize => 32, GRevLex => {1, 1, 1}, Position => Up}",
        ),
        (
            "weights(1, 1, 0), degrevlex",
            "Eliminate 2; {Weights => {1, 1}}; (a(1,1),dp)",
        ),
        (
            "weights(1, 0, 0), degrevlex",
            "ProductOrder{1, 2}; {1, 2}; {Lex => 1}; lex(1), degrevlex(2)",
        ),
        (
            "weights(1, 2, 3), weights(1, 2, 0), lex",
            "wp(1,2,3); {GRevLex => {1..3}}",
        ),
        (
            "weights(1, 1, 1), weights(0, 0, -1), weights(0, -1, 0), lex",
            "M(1,1,1, 0,0,-1, 0,-1,0)",
        ),
    ] {
        for spelling in spellings.split("; ") {
            assert_eq!(
                session(&problem(spelling)).setting().order,
                order,
                "{spelling}"
            );
        }
    }
    for (order, cause) in [
        ("(dp(1),dp(1)|)", "only 2 of the 3"),
        ("(dp(2),dp|(2))", "1 are left"),
        ("(dp(1),|ds(2))", "alone and for all variables"),
        ("{|RevLex}", "not a term order"),
        ("wp(1,|0,1)", "positive"),
        ("weights|(1, 1), lex", "expected 3 entries"),
        ("{Weights => |{1, 1, 1, 1}}", "expected 3 entries"),
        ("Eliminate|", "number of variables"),
        ("|3", "expected lex"),
    ] {
        assert_refused(&problem(order), cause);
    }
}

#[test]
fn a_grading_changes_no_order_but_warns_where_it_would_in_macaulay2() {
    let graded =
        |order: &str, grading: &str| session(&format!("{}\ngrading: {grading}", problem(order)));
    let advised =
        |session: Session| Some(session.warnings().first()?.split('`').nth(1)?.to_owned());
    assert_eq!(graded("GRevLex", "1, 2, 3").setting().order, "degrevlex");
    for (order, theirs) in [
        ("GRevLex", "wp(1,2,3)"),
        ("Eliminate 1", "(a(1),wp(1,2,3))"),
        ("{1, 2}", "(dp(1),wp(2,3))"),
    ] {
        let theirs = session(&problem(theirs)).setting().order.clone();
        assert_eq!(advised(graded(order, "1, 2, 3")), Some(theirs));
    }
    for (order, grading) in [
        ("GRevLex", "{3:2}"),
        ("degrevlex", "1 2 3"),
        ("dp", "1 2 3"),
        ("{GRevLex => {1, 1, 1}}", "1 2 3"),
    ] {
        assert_eq!(advised(graded(order, grading)), None);
    }
}
