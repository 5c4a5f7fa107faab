//! Time-outs, signals and checkpoints.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::{INFINITE, Run, SAGBI, ask, sagbi};

fn with_checkpoint(words: &str, file: &Path) -> Command {
    let mut command = sagbi(words);
    command.args(["--format", "json", "--checkpoint"]).arg(file);
    command
}

/// An endless run, once it has saved some work of its own accord.
fn under_way(file: &Path) -> Child {
    let mut command = with_checkpoint(&format!("{INFINITE} --timeout 120"), file);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    while !file.metadata().is_ok_and(|about| about.len() > 100) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(10));
    }
    child
}

#[track_caller]
fn assert_continues(file: &Path, bound: usize) {
    let words = format!("{INFINITE} --max-degree {bound}");
    let answer = Run::of(&mut with_checkpoint(&words, file)).expect(0).json();
    let basis = answer["basis"].as_array().unwrap();
    assert_eq!(basis.len(), bound);
    assert!((2..bound).all(|k| basis[k] == format!("x*y^{k}")));
}

#[test]
fn a_timeout_prints_what_there_is() {
    let answer = ask(&format!("{INFINITE} --timeout 0.2"), 3);
    assert_eq!(
        [&answer["status"], &answer["stopped"]],
        ["partial", "timeout"]
    );
    assert_eq!(answer["basis"][0], "x + y");
    let answer = ask(
        "member examples/miller-sg.sagbi --element xy --timeout 0",
        3,
    );
    assert!(answer["results"][0]["member"].is_null());
}

#[test]
fn a_signal_prints_what_there_is_and_saves_it() {
    for signal in ["INT", "TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("run");
        let child = under_way(&file);
        let kill = format!("kill -{signal} {}", child.id());
        Run::of(Command::new("sh").args(["-c", &kill])).expect(0);
        let answer = Run::from(child.wait_with_output().unwrap())
            .expect(3)
            .json();
        assert_eq!(
            [&answer["status"], &answer["stopped"]],
            ["partial", "interrupt"]
        );
        assert_continues(&file, answer["basis"].as_array().unwrap().len() + 1);
    }
}

#[test]
fn a_killed_run_has_saved_as_it_went() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run");
    let mut child = under_way(&file);
    child.kill().unwrap();
    child.wait().unwrap();
    assert_continues(&file, 12);
}

#[test]
fn a_run_killed_in_mid_write_leaves_the_last_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run");
    let words = "basis --ring ZZ --variables x,y --algebra x+y,xy,3^9999xy^2 --max-degree";
    Run::of(&mut with_checkpoint(&format!("{words} 2"), &file)).expect(0);
    let before = fs::read(&file).unwrap();
    // The system kills a process at the write that passes its limit on the size of files.
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"ulimit -c 0; ulimit -f 1; exec "$@""#, "sh", SAGBI]);
    let higher = format!("{words} 5");
    assert_eq!(
        Run::of(limited.args(with_checkpoint(&higher, &file).get_args())).status,
        None
    );
    assert_eq!(
        fs::read_dir(&folder).unwrap().count(),
        2,
        "the unfinished draft is there"
    );
    assert_eq!(fs::read(&file).unwrap(), before);
    assert_eq!(
        Run::of(&mut with_checkpoint(&higher, &file))
            .expect(0)
            .json(),
        ask(&higher, 0)
    );
}

#[test]
fn a_refused_checkpoint_is_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run");
    assert_continues(&file, 5);
    let good = fs::read(&file).unwrap();
    for (bytes, cause) in [
        (&good[..], "another problem"),
        (&good[..60], "damaged"),
        (b"notes", "not a checkpoint"),
    ] {
        fs::write(&file, bytes).unwrap();
        let run = Run::of(&mut with_checkpoint(
            "basis examples/miller-sg.sagbi",
            &file,
        ))
        .expect(2);
        assert!(run.err.contains(cause), "{}", run.err);
        assert_eq!(fs::read(&file).unwrap(), bytes);
    }
    let nowhere = folder.path().join("missing/run");
    assert!(
        Run::of(&mut with_checkpoint(INFINITE, &nowhere))
            .expect(2)
            .err
            .contains("cannot write")
    );
}
