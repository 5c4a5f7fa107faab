//! Running out of memory.

use std::process::Command;

use crate::{Run, SAGBI, ask, sagbi};

/// The basis is `x + y` and all `x*y^k`, and the powers of the first make memory grow quickly.
const GROWING: &str = "basis --ring QQ --variables x,y --algebra x+3^9999y,xy,xy^2 --timeout 120";

#[track_caller]
fn size_of_partial_basis(run: Run) -> usize {
    let run = run.expect(3);
    assert!(run.err.contains("memory ran low"), "{}", run.err);
    let answer = run.json();
    let how = ["status", "stopped", "limit"].map(|key| &answer[key]);
    assert_eq!(how, ["partial", "limit", "memory"]);
    let basis = answer["basis"].as_array().unwrap();
    assert!((2..basis.len()).all(|k| basis[k] == format!("x*y^{k}")));
    basis.len()
}

#[test]
fn the_limit_prints_and_saves_what_there_is() {
    let folder = tempfile::tempdir().unwrap();
    let words = format!(
        "{GROWING} --format json --checkpoint {}",
        folder.path().join("run").display()
    );
    let size = size_of_partial_basis(Run::of(sagbi(&words).args(["--max-memory", "60M"])));
    assert!(size > 3);
    let saved = Run::of(sagbi(&words).args(["--max-memory", "0"]));
    assert_eq!(size_of_partial_basis(saved), size);
}

#[test]
fn a_ulimit_is_kept_unasked_by_any_number_of_threads() {
    for (limit, threads) in [("-v 70000", "2"), ("-v 70000", "200"), ("-d 30000", "2")] {
        let mut limited = Command::new("sh");
        limited.args(["-c", &format!(r#"ulimit {limit}; exec "$@""#), "sh", SAGBI]);
        limited
            .args(GROWING.split(' '))
            .args(["--format", "json", "--threads", threads]);
        assert!(size_of_partial_basis(Run::of(&mut limited)) > 3);
    }
}

#[test]
fn every_question_heeds_it() {
    for question in [
        "sg",
        "syzygies",
        "groebner",
        "relations",
        "check",
        "hilbert --up-to 9",
        "member --element xy",
    ] {
        let words = format!("{question} examples/miller-sg.sagbi --max-memory");
        assert_eq!(ask(&format!("{words} 0"), 3)["limit"], "memory");
    }
    let run = Run::of(&mut sagbi("basis --max-memory lots")).expect(2);
    assert!(run.err.contains("such as 500M"), "{}", run.err);
}

/// Here the basis itself fills the memory, so there is no room for a copy of it.
#[test]
fn an_answer_that_is_a_copy_is_cut_short() {
    let sums = "x^6+y^6+z^6,x^7+y^7+z^7,x^8+y^8+z^8";
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"ulimit -d 60000; exec "$@""#, "sh", SAGBI, "basis"]);
    limited.args(["--ring", "QQ", "--variables", "x,y,z", "--algebra", sums]);
    limited.args(["--certificate", "--threads", "2", "--format", "json"]);
    let answer = Run::of(&mut limited).expect(3).json();
    assert_eq!(answer["limit"], "memory");
    assert_eq!(answer["basis"][0], "x^6 + y^6 + z^6");
    let lists = [&answer["basis"], &answer["certificate"]["expressions"]];
    let [elements, expressions] = lists.map(|list| list.as_array().unwrap().len());
    assert_eq!(elements, expressions);
}

/// Linux cuts the name of a process after 15 bytes, here inside a letter.
#[test]
fn the_limit_holds_under_any_name_of_the_command() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("вычисление");
    std::os::unix::fs::symlink(SAGBI, &link).unwrap();
    let mut renamed = Command::new(link);
    renamed.args(GROWING.split(' '));
    renamed.args(["--format", "json", "--max-memory", "60M"]);
    assert!(size_of_partial_basis(Run::of(&mut renamed)) > 3);
}

/// The forms `x + k*y` all have one leading term, so there are quadratically many pairs of them.
#[test]
fn many_generators_fit_in_little_memory() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("forms.sagbi");
    let forms: String = (1..=20_000).map(|k| format!("\n  x + {k}*y")).collect();
    std::fs::write(&file, format!("ring: QQ\nvariables: x, y\nalgebra:{forms}")).unwrap();
    let ask = |question: &str| {
        ask(
            &format!("{question} {} --max-memory 100M", file.display()),
            0,
        )
    };
    assert_eq!(ask("basis")["basis"], serde_json::json!(["y", "x"]));
    assert_eq!(ask("member --element xy")["results"][0]["member"], true);
    assert_eq!(ask("hilbert --up-to 3")["values"][3], 4);
}
