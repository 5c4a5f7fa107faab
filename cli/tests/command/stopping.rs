//! Time-outs, signals and checkpoints.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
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
    under_way_after("true", file)
}

/// The same, in a shell that runs `setup` first.
fn under_way_after(setup: &str, file: &Path) -> Child {
    let command = with_checkpoint(&format!("{INFINITE} --timeout 120"), file);
    let mut child = start(setup, &command);
    while !file.metadata().is_ok_and(|about| about.len() > 100) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(10));
    }
    child
}

fn start(setup: &str, command: &Command) -> Child {
    Command::new("sh")
        .args(["-c", &format!(r#"{setup}; exec "$@""#), "sh", SAGBI])
        .args(command.get_args())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    Run::of(Command::new("sh").args(["-c", &kill])).expect(0);
}

fn finish(child: Child) -> Run {
    child.wait_with_output().unwrap().into()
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
    let hang_up = cfg!(target_os = "linux").then_some("HUP");
    for signal in ["INT", "TERM", "XCPU"].into_iter().chain(hang_up) {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("run");
        let child = under_way(&file);
        send(signal, &child);
        let answer = finish(child).expect(3).json();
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
fn a_run_under_nohup_outlives_its_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run");
    let mut child = under_way_after("trap '' HUP", &file);
    send("HUP", &child);
    // A run that had stopped would save once more at the most.
    for _ in 0..2 {
        let before = fs::read(&file).unwrap();
        while fs::read(&file).unwrap() == before {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(10));
        }
    }
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_save_that_fails_leaves_the_last_checkpoint_and_the_answer() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run");
    let words = "basis --ring ZZ --variables x,y --algebra x+y,xy,3^9999xy^2 --max-degree";
    Run::of(&mut with_checkpoint(&format!("{words} 2"), &file)).expect(0);
    let before = fs::read(&file).unwrap();
    let higher = format!("{words} 5");
    let run = finish(start("ulimit -f 1", &with_checkpoint(&higher, &file))).expect(2);
    assert!(run.err.contains("cannot write the checkpoint"));
    assert_eq!(run.json(), ask(&higher, 0));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1, "no draft stays");
    assert_eq!(fs::read(&file).unwrap(), before);
    let again = Run::of(&mut with_checkpoint(&higher, &file)).expect(0);
    assert_eq!(again.json(), run.json());
}

#[test]
fn a_save_that_fails_is_told_while_the_run_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let words = "basis --ring QQ --variables x,y --algebra x+3y,xy,xy^2 --timeout 120";
    let command = with_checkpoint(words, &folder.path().join("run"));
    let mut child = start("ulimit -f 1", &command);
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains("cannot write the checkpoint")));
    send("INT", &child);
    assert_eq!(finish(child).expect(2).json()["stopped"], "interrupt");
}

#[test]
fn a_second_run_on_one_checkpoint_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run");
    let first = under_way(&file);
    let words = format!("{INFINITE} --max-degree 3");
    let second = Run::of(&mut with_checkpoint(&words, &file)).expect(2);
    assert!(second.err.contains("another run"), "{}", second.err);
    send("TERM", &first);
    let reached = finish(first).expect(3).json()["basis"].clone();
    let saved = Run::of(with_checkpoint(INFINITE, &file).args(["--timeout", "0"]));
    assert_eq!(saved.expect(3).json()["basis"], reached);
}

#[test]
fn a_save_keeps_the_mode_and_the_link_of_an_empty_file() {
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["run", "link"].map(|name| folder.path().join(name));
    fs::write(&file, "").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("run", &link).unwrap();
    assert_continues(&link, 5);
    assert!(link.is_symlink());
    let about = file.metadata().unwrap();
    assert!(about.len() > 100);
    assert_eq!(about.permissions().mode() & 0o777, 0o640);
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
