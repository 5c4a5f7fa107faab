//! The peers' calls for gradings by any integers, fractions, subfields and local orders.
//!
//! Each script prints `seconds S` for the work alone, and then `agree true` if its answer is ours.

use itertools::Itertools;
use sagbi_bench::Fallible;
use serde_json::Value;

use crate::answer::{Problem, items, texts};
use crate::peers::{Call, Entry, Program};
use crate::questions::tags;

/// Relations over QQ are compared modulo this prime.
const PRIME: u64 = 32003;

pub(crate) fn applies(problem: &Problem, words: &str) -> bool {
    let is_about_fields = words.starts_with("field") || words.contains("--in-field");
    is_about_fields || problem.has_fractions || problem.is_local || !problem.gradings.is_empty()
}

fn singular(name: &'static str, setup: &str, work: &str, test: &str) -> Call {
    let script = format!(
        r#"LIB "elim.lib"; system("--ticks-per-sec", 10000); int k; int agree;
{setup}
int start = rtimer; {work}; int time = rtimer - start;
"seconds " + string(time) + "e-4";
"#
    );
    let comparison = format!("{script}{test}\nif (agree) {{ \"agree true\"; }} quit;");
    Call {
        name,
        program: Program::Singular,
        script: script + "quit;",
        comparison: Some(comparison),
    }
}

fn macaulay2(problem: &Problem, setup: &str, work: &str, test: &str) -> Call {
    let field = problem
        .characteristic()
        .filter(|&p| p > 0)
        .map_or("QQ".to_owned(), |p| format!("ZZ/{p}"));
    let script = format!(
        "K = {field}; R = K[{}];\n{setup}\nprint(\"seconds \" | toString first elapsedTiming ({work}));\n",
        variables(problem).join(", ")
    );
    let comparison = format!("{script}print(\"agree \" | toString({test}));\n");
    Call {
        name: "Macaulay2",
        program: Program::Macaulay2,
        script,
        comparison: Some(comparison),
    }
}

/// Names for the variables that no script uses otherwise.
fn variables(problem: &Problem) -> Vec<String> {
    (1..=problem.variables.len())
        .map(|k| format!("given{k}"))
        .collect()
}

/// The generators and then `more`, in those names and with each negative exponent in brackets.
fn list(problem: &Problem, more: Option<&str>) -> String {
    let bracketed = |part: &str| {
        let digits = part
            .find(|c: char| !c.is_ascii_digit())
            .unwrap_or(part.len());
        format!("^(-{}){}", &part[..digits], &part[digits..])
    };
    let whole = problem
        .algebra
        .iter()
        .map(|f| &*f.value)
        .chain(more)
        .join(",\n");
    let names = variables(problem);
    let is_sign = |c: char| " +-*/^(),\n".contains(c);
    let renamed = |piece: &str| {
        let name = piece.trim_end_matches(is_sign);
        match problem.variables.iter().position(|x| x == name) {
            Some(k) => piece.replacen(name, &names[k], 1),
            None => piece.to_owned(),
        }
    };
    let whole: String = whole.split_inclusive(is_sign).map(renamed).collect();
    let mut parts = whole.split("^-");
    parts
        .next()
        .into_iter()
        .map(str::to_owned)
        .chain(parts.map(bracketed))
        .collect()
}

/// The ring `P` of the variables, with the numerators `N` and the denominators `D` of a list, and their common denominator `c`.
fn parts(problem: &Problem, more: Option<&str>) -> String {
    let (p, variables) = (
        problem.characteristic().unwrap_or(0),
        variables(problem).join(", "),
    );
    format!(
        "int p = {p}; ring Q = (p, {variables}), unused, dp; ideal F = {}; ideal N; ideal D;
for (k = 1; k <= ncols(F); k++) {{ N[k] = numerator(leadcoef(F[k])); D[k] = denominator(leadcoef(F[k])); }}
ring P = p, ({variables}), dp; ideal N = imap(Q, N); ideal D = imap(Q, D); poly c = lcm(D);",
        list(problem, more)
    )
}

/// The calls for a problem over QQ or a prime field. There are none for a question that no script is written for.
pub(crate) fn calls(problem: &Problem, entry: &Entry) -> Fallible<Vec<Call>> {
    let json: &Value = &serde_json::from_str(&entry.output)?;
    Ok(match json["command"].as_str().unwrap_or_default() {
        _ if problem.characteristic().is_none() => Vec::new(),
        "basis" if json["conductor"].is_u64() => branch(problem, json),
        "field" => field(problem, json, None),
        "member" if json["in_field"] == true => {
            field(problem, json, json["results"][0]["element"].as_str())
        }
        "relations" | "hilbert" => kernel(problem, json),
        _ => Vec::new(),
    })
}

/// The semigroup of a branch. Singular's `WSemigroup` is left out, as its conductors and some of its generators are wrong.
fn branch(problem: &Problem, json: &Value) -> Vec<Call> {
    let setup = format!(
        "LIB \"classify_aeq.lib\"; ring R = {}, {}, ds; ideal F = {};",
        problem.characteristic().unwrap_or(0),
        variables(problem)[0],
        list(problem, None)
    );
    let test = format!(
        "intvec v; for (k = 1; k <= size(G); k++) {{ v[k] = ord(G[k]); }} agree = sort(v)[1] == intvec({});",
        texts(&json["semigroup"]).join(", ")
    );
    vec![singular(
        "Singular, sagbiAlg",
        &setup,
        "ideal G = sagbiAlg(F)",
        &test,
    )]
}

/// The general fibre, over the rational functions. An `element` is a member if it is constant there; the peers give no witness.
fn field(problem: &Problem, json: &Value, element: Option<&str>) -> Vec<Call> {
    let (count, generators) = (problem.variables.len(), problem.algebra.len());
    let (copies, index) = (
        (1..=count).map(|k| format!("copy{k}")).join(", "),
        json["index"].as_u64().unwrap_or(0),
    );
    let (dimension, is_member) = (
        format!("{count} - {}", json["transcendence_degree"]),
        json["results"][0]["member"] == true,
    );
    let setup = format!(
        "{}\nring T = (p, {}), ({copies}, inv), dp; ideal N = imap(P, N); ideal D = imap(P, D);
ideal A = fetch(P, N); ideal B = fetch(P, D); ideal I;
for (k = 1; k <= {generators}; k++) {{ I[k] = A[k] * D[k] - B[k] * N[k]; }} I = I, inv * fetch(P, c) - 1;",
        parts(problem, element),
        variables(problem).join(", ")
    );
    let fibre = format!(
        "L = frac R; use L; F = apply({{{}}}, f -> promote(f, L)); T = L[{copies}, inv]; up = map(T, R, drop(gens T, -1));
rule = f -> up numerator f - f * up denominator f; I = ideal apply(take(F, {generators}), rule) + ideal(inv * up lcm apply(F, denominator) - 1);",
        list(problem, element)
    );
    let [ours, theirs] = match element {
        None => [
            [
                "ideal G = std(I); int d = dim(G); int e = vdim(G)".to_owned(),
                format!("agree = d == {dimension} && (d > 0 || e == {index});"),
            ],
            [
                "d = dim I; e = degree I".to_owned(),
                format!("d == {dimension} and (d > 0 or e == {index})"),
            ],
        ],
        Some(_) => [
            [
                "k = ncols(A); poly r = reduce(A[k] * D[k] - B[k] * N[k], std(I))".to_owned(),
                format!("agree = (r == 0) == {};", u8::from(is_member)),
            ],
            [
                "r = (rule last F) % I".to_owned(),
                format!("(r == 0) == {is_member}"),
            ],
        ],
    };
    let mut calls = vec![
        singular("Singular, fibre", &setup, &ours[0], &ours[1]),
        macaulay2(problem, &fibre, &theirs[0], &theirs[1]),
    ];
    if element.is_none() {
        // The leading monomials of the graph in a block order, without their tags, are those of the fibre.
        let work = format!(
            "ideal L = lead(std(I)); setring U; map down = T, maxideal(1), {}; ideal L = down(L); ideal M;
for (k = 1; k <= ncols(L); k++) {{ if (deg(L[k]) > 0) {{ M = M, L[k]; }} }} M = std(M); int d = dim(M); int e = vdim(M)",
            vec!["1"; generators].join(", ")
        );
        let setup = format!(
            "{}\nring U = p, ({}, inv), dp;\n{}",
            parts(problem, None),
            variables(problem).join(", "),
            graph(problem)
        );
        calls.push(singular("Singular, graph", &setup, &work, &ours[1]));
    }
    calls
}

/// The ring `T` of the variables, an inverse and the tags, with the ideal `I` of the graph.
fn graph(problem: &Problem) -> String {
    let count = problem.variables.len() + 1;
    format!(
        "setring P; intvec v; for (k = 1; k <= ncols(N); k++) {{ v[k] = max(1, deg(N[k])); }} int graded = deg(c) == 0 && homog(N);
ring T = p, ({}, inv, {}), (dp({count}), wp(v)); ideal N = imap(P, N); ideal D = imap(P, D); ideal I; ideal H;
for (k = 1; k <= ncols(N); k++) {{ I[k] = D[k] * var({count} + k) - N[k]; H[k] = var({count} + k); }}
if (graded) {{ I = I, inv; H = H, inv; }} else {{ I = I, inv * imap(P, c) - 1; }}",
        variables(problem).join(", "),
        tags(problem)
    )
}

/// The relations by elimination, and from them the ranks.
fn kernel(problem: &Problem, json: &Value) -> Vec<Call> {
    let (names, p) = (
        tags(problem),
        problem.characteristic().filter(|&p| p > 0).unwrap_or(PRIME),
    );
    let eliminate = format!(
        "ideal J; if (graded) {{ attrib(H, \"isSB\", 1); intvec w = 1:{}, v; J = nselect(std(I, hilb(H, 1, w), w), 1..{0}); }} else {{ J = eliminate(I, {} * inv); }}",
        problem.variables.len() + 1,
        variables(problem).join("*")
    );
    let setup = format!("{}\n{}", parts(problem, None), graph(problem));
    let target = if problem.has_fractions { "frac R" } else { "R" };
    let map = format!(
        "L = {target}; use L; F = apply({{{}}}, f -> promote(f, L));
S = K[{names}, Degrees => apply(F, f -> if L === R and isHomogeneous f then first degree f else 1)];",
        list(problem, None)
    );
    if json["command"] == "relations" {
        let ours = texts(&json["relations"]).join(",\n");
        let test = format!(
            "for (k = 1; k <= ncols(J); k++) {{ J[k] = cleardenom(J[k]); }} ring C = {p}, ({names}), dp; ideal J = imap(T, J); ideal O = {ours};
agree = size(reduce(J, std(O))) == 0 && size(reduce(O, std(J))) == 0;"
        );
        return vec![
            singular("Singular", &setup, &eliminate, &test),
            macaulay2(
                problem,
                &map,
                "J = ker map(L, S, F)",
                &format!("J == ideal({ours})"),
            ),
        ];
    }
    let degrees = Vec::from_iter(items(&json["problem"]["degrees"]).map(texts));
    let all = degrees
        .iter()
        .map(|degree| format!("{{{}}}", degree.join(", ")))
        .join(", ");
    let work = format!(
        "J = ker map(L, S, F); V = K[gens S, Degrees => {{{all}}}]; Q = V/sub(J, V); hilbertSeries Q"
    );
    if let Some(at) = json.get("at") {
        let work = format!(
            "{work}; h = hilbertFunction({{{}}}, Q)",
            texts(at).join(", ")
        );
        return vec![macaulay2(
            problem,
            &map,
            &work,
            &format!("h == {}", json["value"]),
        )];
    }
    let (values, weights) = (texts(&json["values"]), degrees.iter().flatten().join(", "));
    let series = values
        .iter()
        .enumerate()
        .map(|(d, c)| format!("{c}*t^{d}"))
        .join(" + ");
    let count = format!(
        "{eliminate}; v = {weights}; ring S = p, ({names}), wp(v); bigintmat M = hilb(std(imap(T, J)), 1, v)"
    );
    let test = format!(
        "ring C = 0, t, dp; poly E = {series}; for (k = 1; k <= size(v); k++) {{ E = E * (1 - t^v[k]); }}
for (k = 1; k <= ncols(M); k++) {{ E = E - M[1, k] * t^(k - 1); }} agree = jet(E, {}) == 0;",
        values.len() - 1
    );
    let ranks = format!(
        "apply({}, d -> hilbertFunction(d, Q)) == {{{}}}",
        values.len(),
        values.join(", ")
    );
    // The ranks under a heft would need scripts of their own.
    let has_one_row = degrees.iter().all(|degree| degree.len() == 1);
    Vec::from_iter(
        has_one_row
            .then(|| {
                [
                    singular("Singular", &setup, &count, &test),
                    macaulay2(problem, &map, &work, &ranks),
                ]
            })
            .into_iter()
            .flatten(),
    )
}
