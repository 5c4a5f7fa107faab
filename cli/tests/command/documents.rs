//! The commands that the tutorial and the help show.

use std::path::Path;
use std::process::Command;

use sagbi_problem::{Problem, Session};

use crate::{Run, SAGBI, repository, sagbi};

fn shell(script: &str, folder: &Path) -> Run {
    let tools = Path::new(SAGBI).parent().unwrap().display();
    let path = format!("{tools}:{}", std::env::var("PATH").unwrap());
    Run::of(
        Command::new("bash")
            .args(["-ec", script])
            .env("PATH", path)
            .current_dir(folder),
    )
}

#[test]
fn every_example_and_benchmark_can_be_read() {
    let found = shell("find examples bench/problems -name '*.sagbi'", repository());
    let files = found.expect(0).out;
    assert!(files.lines().count() > 100);
    for file in files.lines() {
        let problem = Problem::open(repository().join(file)).unwrap();
        Session::new(&problem).unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn the_tutorial_shows_what_its_commands_print() {
    let tutorial = std::fs::read_to_string(repository().join("docs/tutorial.md")).unwrap();
    let blocks = tutorial.split("```console").skip(1);
    let blocks = blocks.map(|block| block.split("\n```").next().unwrap());
    let steps: Vec<&str> = blocks
        .flat_map(|block| block.split("\n$ ").skip(1))
        .collect();
    assert!(steps.len() > 10);
    for step in steps {
        let (command, shown) = step.split_once('\n').unwrap();
        assert_eq!(
            shell(command, repository()).expect(0).out.trim_end(),
            shown,
            "{command}"
        );
    }
}

#[test]
fn every_command_has_an_example_that_runs() {
    let overview = Run::of(&mut sagbi("--help")).expect(0).out;
    let listed = overview
        .lines()
        .skip_while(|&line| line != "Commands:")
        .skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<&str> = names.filter(|&name| name != "help").chain([""]).collect();
    assert!(names.len() > 10);
    for name in names {
        let help = Run::of(sagbi(name).arg("--help")).expect(0).out;
        let example = help
            .split_once("Example:\n")
            .expect(name)
            .1
            .split("\n\n")
            .next()
            .unwrap();
        assert!(example.contains(&format!("sagbi {name}")));
        // Old releases of bash cannot load a completion script.
        let example = example.split(" && source").next().unwrap();
        shell(example, tempfile::tempdir().unwrap().path()).expect(0);
    }
}
