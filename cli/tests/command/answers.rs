//! The JSON and the exit statuses that scripts rely on.

use std::fs::{self, File};
use std::process::Stdio;

use serde_json::json;

use crate::{INFINITE, Run, ask, repository, sagbi};

#[test]
fn millers_examples() {
    let answer = ask("basis examples/miller-sagbi.sagbi", 0);
    assert_eq!(answer["basis"], json!(["2*y^2", "3*x*y", "2*x^2 + x*y"]));
    assert_eq!(answer["status"], "complete");
    let expected = json!(["4*x^2*y^2 + 2*x*y^3", "36*x*y^5", "2*x^2*y^4 - 8*x*y^5"]);
    assert_eq!(ask("sg examples/miller-sg.sagbi", 0)["basis"], expected);

    let answer = ask("syzygies examples/miller-syzygies.sagbi", 0);
    let (syzygies, ideal) = (
        answer["syzygies"].as_array().unwrap(),
        &answer["problem"]["ideal"],
    );
    assert!(syzygies.len() >= 2);
    for syzygy in syzygies {
        let product = |k: usize| format!("({})*({})", syzygy[k], ideal[k]["value"]);
        let sum = [0, 1, 2].map(product).join("+").replace(['"', ' '], "");
        let answer = ask(
            &format!("member examples/miller-sg.sagbi --element {sum}"),
            0,
        );
        assert_eq!(answer["results"][0]["element"], "0");
    }
}

#[test]
fn each_question() {
    let symmetric = "--ring ZZ --variables x,y --algebra x+y,xy";
    let results = &ask(
        &format!("member {symmetric} --element=x^2+y^2 --element -y"),
        0,
    )["results"];
    let newton = json!({"element": "x^2 + y^2", "member": true, "expression": "f1^2 - 2*f2", "remainder": "0"});
    assert_eq!(
        (&results[0], &results[1]["member"]),
        (&newton, &json!(false))
    );
    assert_eq!(ask(&format!("check {symmetric}"), 0)["is_basis"], true);
    assert_eq!(
        ask("check examples/miller-sagbi.sagbi", 1)["is_basis"],
        false
    );
    assert_eq!(
        ask(&format!("hilbert {symmetric} --up-to 4"), 0)["values"],
        json!([1, 1, 2, 2, 3])
    );
    assert_eq!(
        ask(&format!("relations {symmetric}"), 0)["relations"],
        json!([])
    );
    let answer = ask("groebner --ring ZZ --variables x --ideal x^2+1,x^3+1", 0);
    assert_eq!(answer["basis"], json!(["2", "x + 1"]));
}

#[test]
fn intersection_of_two_files() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a"), "algebra: x^2").unwrap();
    fs::write(folder.path().join("b"), "algebra: x^3").unwrap();
    let mut command = sagbi("intersect a b --ring QQ --variables x --format json");
    assert_eq!(
        Run::of(command.current_dir(&folder)).expect(0).json()["basis"],
        json!(["x^6"])
    );
}

#[test]
fn a_bound_is_no_failure_and_threads_change_nothing() {
    let answer = ask(&format!("{INFINITE} --max-degree 4 --threads 1"), 0);
    assert_eq!(answer["status"], "partial");
    assert_eq!(answer["basis"], json!(["x + y", "x*y", "x*y^2", "x*y^3"]));
    assert_eq!(
        ask(&format!("--threads 3 {INFINITE} --max-degree 4"), 0),
        answer
    );
}

#[test]
fn flags_override_standard_input() {
    let file = File::open(repository().join("examples/miller-sagbi.sagbi")).unwrap();
    let run = Run::of(sagbi("basis - --ring QQ").stdin(file)).expect(0);
    assert_eq!(
        run.out,
        "# SAGBI basis, 3 elements: complete\ny^2\nx*y\nx^2\n"
    );
    assert_eq!(run.err, "");
}

#[test]
fn elements_come_from_a_file_or_standard_input() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("list");
    let long = vec!["x*y"; 50_000].join(" + ");
    fs::write(&file, format!("\u{feff}# members\r\n{long}\r\nx - y\r\n")).unwrap();
    let words = "member --ring ZZ --variables x,y --algebra x+y,xy --format json --elements";
    let named = Run::of(sagbi(words).arg(&file)).expect(0).json();
    assert_eq!(named["results"][0]["expression"], "50000*f2");
    assert_eq!(named["results"][1]["member"], false);
    let piped = Run::of(sagbi(words).arg("-").stdin(File::open(&file).unwrap()));
    assert_eq!(piped.expect(0).json(), named);
}

#[test]
fn bad_input_gets_status_2_and_no_answer() {
    for (words, message) in [
        (
            "basis --ring ZZ --variables x --algebra x,x/2",
            "--algebra:1:4: this fraction",
        ),
        (
            "basis examples/miller-sg.sagbi --variables x",
            "miller-sg.sagbi:6:10: unknown variable",
        ),
        (
            "member examples/miller-sg.sagbi --element z",
            "--element:1:1",
        ),
        ("basis no-such-file", "cannot read no-such-file"),
        ("basis", "`ring` is missing"),
        ("basis --threads 0", "--threads"),
        (
            "basis examples/miller-sg.sagbi --force-route f5",
            "unknown route `f5`",
        ),
        (
            "member examples/miller-sg.sagbi --elements no-such-list",
            "cannot read no-such-list",
        ),
        ("basis --timeout -1", "seconds"),
        ("lattice markov no-such.mat", "no-such.mat"),
    ] {
        let run = Run::of(&mut sagbi(words)).expect(2);
        assert!(
            run.out.is_empty() && run.err.contains(message),
            "{words}: {}",
            run.err
        );
    }
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(129 << 20).unwrap();
    assert!(
        Run::of(sagbi("basis").arg(file.path()))
            .expect(2)
            .err
            .contains("limit of 128 MiB")
    );
}

#[test]
fn lattices() {
    let folder = tempfile::tempdir().unwrap();
    let run = |words| Run::of(sagbi(words).current_dir(&folder));
    fs::write(folder.path().join("a.mat"), "1 2\n2 -3\n").unwrap();
    assert_eq!(run("lattice hilbert a.mat").expect(0).out, "1 2\n3 2\n");
    assert_eq!(
        run("lattice markov a.mat").expect(0).out.replace('-', ""),
        "1 2\n3 2\n"
    );
    fs::write(folder.path().join("a.rhs"), "1 1\n1\n").unwrap();
    assert_eq!(
        run("lattice solve a.mat").expect(0).out,
        "1 2\n2 1\n1 2\n3 2\n"
    );
    let expected = json!({"status": "complete", "minimal": [[2, 1]], "homogeneous": [[3, 2]]});
    assert_eq!(
        run("lattice solve a.mat --format json").expect(0).json(),
        expected
    );
    fs::write(folder.path().join("b.mat"), "1 2\n2 -9007199254740993\n").unwrap();
    let large = run("lattice hilbert b.mat --format json").expect(0).json();
    assert_eq!(large["basis"], json!([["9007199254740993", 2]]));
    fs::write(folder.path().join("a.sign"), "1 2\n0 1\n").unwrap();
    assert!(run("lattice solve a.mat").expect(2).err.contains("a.sign"));
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sagbi("basis examples/miller-sagbi.sagbi");
    assert_eq!(
        Run::of(command.stdout(Stdio::from(writer))).expect(0).err,
        ""
    );
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Run::of(sagbi("completions").arg(shell)).expect(0).out;
        assert!(script.contains("syzygies") && script.contains("max-degree"));
    }
}

#[test]
fn a_parameter_past_the_limit_on_degrees_is_an_error() {
    let words = "groebner --ring ZZ[t] --variables x,y --order lex --ideal x-t^1000000*y,x^5000";
    let refused = Run::of(&mut sagbi(words)).expect(2);
    assert!(refused.err.contains("limit of 2^32 - 1") && !refused.err.contains("panicked"));
}

#[test]
fn explain_tells_the_routes_and_leaves_the_answer_alone() {
    let ask = |flags: &str| {
        Run::of(&mut sagbi(&format!(
            "basis examples/miller-sagbi.sagbi {flags}"
        )))
        .expect(0)
    };
    let (plain, explained, forced) = (
        ask(""),
        ask("--explain"),
        ask("--explain --force-route tag-variables"),
    );
    assert!(plain.out == explained.out && plain.out == forced.out && plain.err.is_empty());
    let turns = |table: &str, route: &str| {
        let row = table.lines().find_map(|line| line.split_once(route));
        row.unwrap().1.split_whitespace().next().unwrap() != "0"
    };
    assert!(turns(&explained.err, "subduction") && !turns(&explained.err, "tag-variables"));
    assert!(turns(&forced.err, "tag-variables") && !turns(&forced.err, "enumeration"));
}
