//! The peers' calls for `resolve` and `betti`. Both systems work in the presentation ring, and their time includes finding it.
//!
//! Each script prints `seconds S` for the work alone, and then `agree true` if its Betti numbers are ours.

use itertools::Itertools;
use serde_json::Value;

use crate::answer::{Problem, texts};
use crate::peers::{Call, Program};
use crate::questions::{elimination, singular, tags};
use crate::scripts::{list, macaulay2};

/// The calls for a graded problem over a field, with an ideal or with none.
pub(crate) fn calls(problem: &Problem, json: &Value) -> Vec<Call> {
    let (Some(p), Some(degrees)) = (problem.characteristic(), problem.generator_degrees()) else {
        return Vec::new();
    };
    // The fast routines of both want generators of degree 1 where that is possible.
    let unit = (1..=degrees[0])
        .rev()
        .find(|d| degrees.iter().all(|e| e % d == 0))
        .unwrap_or(1);
    let (weights, ranks) = (
        degrees.iter().map(|d| d / unit).join(", "),
        texts(&json["betti"]),
    );
    let ours = ranks.join(", ");
    let in_macaulay2 = |name, work: &str| {
        let work = format!(
            "S = K[Variables => #F, Degrees => {{{weights}}}]; phi = map(R, S, F, DegreeMap => d -> {unit} * d); J = ker phi;\n{work}"
        );
        let test = format!(
            "totals = apply({}, i -> sum(pairs B, e -> if e#0#0 == i then e#1 else 0));",
            ranks.len()
        );
        let script = macaulay2(problem, &work)
            + &format!("{test}\nprint(\"agree \" | toString(totals == {{{ours}}}));\n");
        Call {
            name,
            program: Program::Macaulay2,
            script,
            comparison: None,
        }
    };
    let in_singular = |name, before: &str, work: &str, count: usize| {
        let order = if degrees.iter().all_equal() {
            "dp".to_owned()
        } else {
            format!("wp({weights})")
        };
        let work = format!(
            "{};\n{before}ring P = p, ({}), {order}; ideal J = std(imap(T, J));\n{work}",
            elimination(true),
            tags(problem)
        );
        let test = format!(
            "intvec ours = {ours}; agree = 1; intvec ones = 1:nrows(B); intmat totals = transpose(ones) * B;
for (k = 1; k <= {count}; k++) {{ agree = agree && totals[1, k] == ours[k]; }} if (agree) {{ \"agree true\"; }}\nquit;"
        );
        Call {
            name,
            program: Program::Singular,
            script: singular(problem, &work) + &test,
            comparison: None,
        }
    };
    let Some(length) = json["length"].as_u64() else {
        let mut calls = vec![
            in_singular(
                "Singular, fres",
                "",
                "intmat B = betti(fres(J, 0))",
                ranks.len(),
            ),
            in_macaulay2("Macaulay2, res", "B = betti res J"),
            in_singular(
                "Singular, mres",
                "",
                "intmat B = betti(mres(J, 0))",
                ranks.len(),
            ),
        ];
        calls.splice(
            ..0,
            (p > 0).then(|| in_macaulay2("Macaulay2, minimalBetti", "B = minimalBetti J")),
        );
        return calls;
    };
    if problem.ideal.is_empty() {
        return Vec::new();
    }
    let expressions = "n = numgens R; T = K[Variables => n + #F, Degrees => flatten degrees R | apply(F, f -> first degree f), MonomialOrder => Eliminate n];
up = map(T, R, take(gens T, n)); Q = S/J; down = map(Q, T, toList(n:0_Q) | gens Q);
E = gb(ideal apply(#F, k -> T_(n + k) - up F#k), DegreeLimit => max apply(H, h -> first degree h)); I = ideal apply(H, h -> down(up h % E));";
    let reduced = format!(
        "attrib(G, \"isSB\", 1); ideal H = {}; H = reduce(H, G);\n",
        list(&problem.ideal)
    );
    vec![
        in_macaulay2(
            "Macaulay2",
            &format!("{expressions}\nB = betti res(comodule I, LengthLimit => {length})"),
        ),
        // Singular leaves needless generators in the last step.
        in_singular(
            "Singular",
            &reduced,
            &format!("qring Q = J; intmat B = betti(mres(imap(T, H), {length}), 0)"),
            ranks.len() - 1,
        ),
    ]
}
