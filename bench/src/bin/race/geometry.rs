//! The peers' calls for `orders` and `degenerate`.
//!
//! No peer does all that `degenerate` does, so each is timed on its part: Macaulay2 on the basis and the vertices of
//! the body, and Singular on the basis and the relations.

use itertools::Itertools;
use serde_json::Value;

use crate::answer::{Problem, items, texts};
use crate::peers::{Call, Program};
use crate::scripts::{list, macaulay2};

/// The line of a problem whose generators are the maximal minors of a matrix, with its variables row by row.
const MATCHING_FIELD: &str = "# A matching field";

/// A list of strings or numbers, as Macaulay2 has it.
fn braced(list: &Value) -> String {
    format!("{{{}}}", texts(list).join(", "))
}

fn in_macaulay2(
    name: &'static str,
    package: &str,
    problem: &Problem,
    work: &str,
    test: &str,
) -> Call {
    let script = format!("needsPackage \"{package}\";\n{}", macaulay2(problem, work));
    Call {
        name,
        program: Program::Macaulay2,
        comparison: Some(format!(
            "{script}use R; print(\"agree \" | toString({test}));\n"
        )),
        script,
    }
}

/// The peer may list a class several times, so the sets of leading terms are compared.
pub(crate) fn orders(problem: &Problem, json: &Value) -> Vec<Call> {
    let ours = items(&json["orders"])
        .map(|class| braced(&class["leading_terms"]))
        .join(",\n");
    let test = format!(
        "set {{{ours}}} === set apply(W, w -> (
S := newRing(R, MonomialOrder => {{Weights => w}}); apply(F, f -> sub(leadTerm sub(f, S), R))))"
    );
    let work = "W = weightVectorsRealizingSAGBI F";
    vec![in_macaulay2(
        "SagbiGbDetection",
        "SagbiGbDetection",
        problem,
        work,
        &test,
    )]
}

pub(crate) fn degenerate(problem: &Problem, json: &Value, text: &str) -> Vec<Call> {
    let degree = problem
        .generator_degrees()
        .and_then(|all| all.into_iter().all_equal_value().ok());
    let Some(degree) = degree else {
        return Vec::new();
    };
    let ours = items(&json["vertices"]).map(braced).join(",\n");
    let test = format!("set applyTable({{{ours}}}, a -> a_QQ) === set entries transpose V");
    let body = if text.contains(MATCHING_FIELD) {
        // There the least weight leads.
        let weights = braced(&json["weights"]);
        let rows = format!("pack(numgens R // {degree}, apply({weights}, a -> max {weights} - a))");
        let work = format!("V = vertices NOBody grMatchingField matrix {rows}");
        in_macaulay2("MatchingFields", "MatchingFields", problem, &work, &test)
    } else {
        let work = format!(
            "B = flatten entries gens sagbi(F, Limit => 100, SubductionMethod => \"Engine\");
V = vertices convexHull transpose matrix apply(B, b -> {degree} / (first degree b) * first exponents b)"
        );
        in_macaulay2("Macaulay2", "Polyhedra", problem, &work, &test)
    };
    vec![singular(problem, json), body]
}

fn singular(problem: &Problem, json: &Value) -> Call {
    // The peer reads the grading off the first row. On forms, a row of ones changes nothing.
    let ones = vec!["1"; problem.variables.len()].join(", ");
    let order = problem.singular_order(Some(&ones));
    let script = format!(
        r#"LIB "normaliz.lib"; LIB "sagbiNormaliz.lib"; system("--ticks-per-sec", 1000);
ring R = {}, ({}), ({order}); ideal F = {};
int start = rtimer; def D = sagbiDefIdealByDegree(F, 100, 0, 0); int time = rtimer - start;
if (D.success == 2) {{ "seconds " + string(time) + "e-3"; }}
"#,
        problem.characteristic().unwrap_or(0),
        problem.variables.join(", "),
        list(&problem.algebra)
    );
    let test = format!(
        "ideal O = {}; ideal P = lead(D.sagbiBasis); O = lead(O); int k; int j; int same;
for (k = 1; k <= size(O); k++) {{ for (j = 1; j <= size(P); j++) {{ same = same + (leadexp(O[k]) == leadexp(P[j])); }} }}
if (same == size(O) && same == size(P)) {{ \"agree true\"; }}\nquit;",
        texts(&json["basis"]).join(",\n")
    );
    Call {
        name: "Singular",
        program: Program::Singular,
        comparison: Some(script.clone() + &test),
        script: script + "quit;",
    }
}
