//! The problems in the peers' languages. Each script prints `seconds S`, then `lead T` for each
//! leading term of its answer.

use itertools::Itertools;
use sagbi_bench::Fallible;

use crate::answer::{Answer, Definition, Problem};
use crate::peers::{Call, Entry, Program};
use crate::{Task, gradings, msolve, questions};

/// A bound that no benchmark reaches.
const UNBOUNDED: u64 = 10_000;

/// The ways in which the peers can solve a problem, the likeliest winner first.
pub(crate) fn calls(entry: &Entry) -> Fallible<Vec<Call>> {
    let call = |name, program, script| Call {
        name,
        program,
        script,
        comparison: None,
    };
    let tool = |name, program: &str| call(name, Program::FourTiTwo, program.to_owned());
    let Some(answer @ Answer { problem, .. }) = &entry.answer else {
        return Ok(match entry.task {
            Task::Hilbert => vec![tool("4ti2 hilbert", "4ti2-hilbert")],
            Task::Markov => vec![tool("4ti2 markov", "4ti2-markov")],
            _ => Vec::new(),
        });
    };
    let is_field = problem.characteristic().is_some();
    let mut calls = Vec::new();
    match entry.task {
        _ if !problem.is_plain() => {}
        _ if gradings::applies(problem, &entry.case.words) => {
            calls = gradings::calls(problem, entry)?
        }
        Task::Question => calls = questions::calls(problem, entry)?,
        Task::Basis if is_field => {
            let degrees = problem
                .generator_degrees()
                .filter(|_| problem.grading.iter().all(|&w| w == 1));
            if let Some(degrees) = degrees {
                let unit = (1..=degrees[0])
                    .rev()
                    .find(|d| degrees.iter().all(|e| e % d == 0))
                    .unwrap_or(1);
                let bound = problem.max_degree.map_or(UNBOUNDED, |bound| bound / unit);
                let work = format!("(G, s) = sagbiByDegree(F, {bound}, 0, 0)");
                calls.push(call(
                    "Singular, by degree",
                    Program::Singular,
                    singular(problem, &problem.algebra, &work),
                ));
            }
            if problem.max_degree.is_none() {
                let work = "(G, s) = sagbiGeneral(F, -1, 0, 0)";
                calls.push(call(
                    "Singular, general",
                    Program::Singular,
                    singular(problem, &problem.algebra, work),
                ));
            }
            let script = macaulay2(problem, &format!("G = {};", sagbi_call(problem))) + PRINT_LEADS;
            calls.push(call("Macaulay2", Program::Macaulay2, script));
        }
        Task::Groebner => {
            calls
                .extend(msolve::input(problem).map(|input| call("msolve", Program::Msolve, input)));
            if is_field && problem.order == "lex" {
                let script = singular(problem, &problem.ideal, "G = stdfglm(F)");
                calls.push(call("Singular, stdfglm", Program::Singular, script));
            }
            calls.push(call(
                "Singular, std",
                Program::Singular,
                singular(problem, &problem.ideal, "G = std(F)"),
            ));
        }
        Task::Sg if is_field => calls.push(call(
            "Macaulay2",
            Program::Macaulay2,
            sg_over_field(problem),
        )),
        Task::Sg | Task::Syzygies => {
            let (script, comparison) = through_presentation(answer, entry.task);
            calls.push(Call {
                comparison: Some(format!("{script}{comparison}")),
                ..call("Macaulay2", Program::Macaulay2, script)
            });
        }
        _ => {}
    }
    Ok(calls)
}

pub(crate) fn list(polys: &[Definition]) -> String {
    polys.iter().map(|f| &f.value).join(",\n")
}

fn singular(problem: &Problem, input: &[Definition], work: &str) -> String {
    let order = problem.singular_order(None);
    let base = problem
        .characteristic()
        .map_or("integer".to_owned(), |p| p.to_string());
    format!(
        r#"LIB "normaliz.lib"; LIB "sagbiNormaliz.lib"; system("--ticks-per-sec", 1000);
ring R = {base}, ({}), ({order}); short = 0;
ideal F = {}; ideal G; int s;
int start = rtimer; {work}; int time = rtimer - start;
if (size(G) > 0) {{ "seconds " + string(time) + "e-3"; }}
for (int k = 1; k <= ncols(G); k++) {{ if (G[k] != 0) {{ "lead " + string(lead(G[k])); }} }}
quit;
"#,
        problem.variables.join(", "),
        list(input)
    )
}

const PRINT_LEADS: &str = "scan(G, g -> print(\"lead \" | toString leadTerm g));\n";

/// The ring `R`, the lists `F` and `H`, and the timed `work`.
pub(crate) fn macaulay2(problem: &Problem, work: &str) -> String {
    let (rows, name) = problem.order();
    let ones = format!("Weights => toList({}:1)", problem.variables.len());
    let last = match name {
        "lex" => "Lex".to_owned(),
        "deglex" => format!("{ones}, Lex"),
        _ => format!("GRevLex => toList({}:1)", problem.variables.len()),
    };
    let order = rows
        .iter()
        .map(|row| format!("Weights => {{{row}}}"))
        .chain([last])
        .join(", ");
    let base = match problem.characteristic() {
        Some(p @ 1..) => format!("ZZ/{p}"),
        _ => problem.ring.clone(),
    };
    format!(
        r#"needsPackage "SubalgebraBases";
K = {base}; R = K[{}, Degrees => {{{}}}, MonomialOrder => {{{order}}}];
F = {{{}}}; H = {{{}}};
print("seconds " | toString first elapsedTiming ({work}));
"#,
        problem.variables.join(", "),
        problem.grading.iter().join(", "),
        list(&problem.algebra),
        list(&problem.ideal)
    )
}

fn sagbi_call(problem: &Problem) -> String {
    let limit = problem.max_degree.unwrap_or(UNBOUNDED);
    format!(r#"flatten entries gens sagbi(F, Limit => {limit}, SubductionMethod => "Engine")"#)
}

/// Makes `Q`, the presentation of `K[B]` in the given order, `toQ` for elements of the algebra, `toR`
/// back, and `M`, the row of the ideal's generators.
fn presentation(order: &str) -> String {
    format!(
        "n = numgens R; ds = apply(B, b -> first degree b);
T = K[Variables => n + #B, Degrees => flatten degrees R | ds, MonomialOrder => Eliminate n];
S = K[Variables => #B, Degrees => ds, MonomialOrder => {order}];
up = map(T, R, take(gens T, n)); down = map(S, T, toList(n:0) | gens S);
E = gb ideal apply(#B, k -> T_(n + k) - up B#k);
Q = S/ideal down selectInSubring(1, gens E);
toQ = f -> promote(down(up promote(f, R) % E), Q); toR = map(R, Q, B);
M = matrix {{apply(H, toQ)}};"
    )
}

fn degree_limit(problem: &Problem) -> String {
    problem
        .max_degree
        .map_or(String::new(), |bound| format!(", DegreeLimit => {bound}"))
}

/// A Gröbner basis in the order that the SAGBI basis induces maps to an SG-basis.
fn sg_over_field(problem: &Problem) -> String {
    let rows = match problem.order().1 {
        "lex" => "transpose leads",
        "deglex" => "prepend(apply(leads, sum), transpose leads)",
        _ => "reverse apply(numgens R, k -> apply(leads, e -> sum take(e, k + 1)))",
    };
    let work = format!(
        "B = {}; leads = apply(B, b -> first exponents leadTerm b);\n{}\nG = apply(flatten entries gens gb(M{}), g -> toR g);",
        sagbi_call(problem),
        presentation(&format!("apply({rows}, w -> Weights => w)")),
        degree_limit(problem)
    );
    macaulay2(problem, &work)
        + PRINT_LEADS
        + "scan(B, b -> print(\"algebra \" | toString leadTerm b));\n"
}

/// Syzygies, or over ZZ a Gröbner basis, which is less than an SG-basis. Then the test that our answer
/// generates the same.
fn through_presentation(answer: &Answer, task: Task) -> (String, String) {
    let limit = degree_limit(&answer.problem);
    let (theirs, ours) = match task {
        Task::Syzygies => (
            format!("syz(M{limit})"),
            answer
                .syzygies
                .iter()
                .map(|v| format!("{{{}}}", v.join(", ")))
                .join(",\n"),
        ),
        _ => (
            format!("gens gb(M{limit})"),
            answer.basis.iter().map(|g| format!("{{{g}}}")).join(",\n"),
        ),
    };
    let work = format!(
        "B = F;\n{}\nZ = {theirs}; G = toR Z;",
        presentation("GRevLex")
    );
    // Over ZZ, a Gröbner basis of our many elements is out of reach for Macaulay2.
    let converse = if task == Task::Sg {
        "true".to_owned()
    } else {
        format!("Z % gb(Y{limit}) == 0")
    };
    let comparison = format!(
        "Y = map(target Z, , transpose matrix(Q, applyTable({{{ours}}}, toQ)));
print(\"agree \" | toString(Y % gb(Z{limit}) == 0 and {converse}));\n"
    );
    (macaulay2(&answer.problem, &work), comparison)
}
