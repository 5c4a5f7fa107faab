//! Tests of the crate through its public interface.

mod checkpoints;
mod faults;
mod formats;
mod fuzz;
mod geometry;
mod gradings;
mod input;
mod invariants;
mod latex;
mod migration;
mod misread;
mod modules;
mod names;
mod orders;
mod pasted;
mod questions;
mod released;
mod rings;
mod zero_ring;

use sagbi_problem::{Answer, Control, Error, Format, Problem, Session};

fn open(bytes: impl AsRef<[u8]>) -> Result<Session, Error> {
    Session::new(&Problem::read("test", bytes.as_ref())?)
}

#[track_caller]
fn session(text: &str) -> Session {
    open(text).unwrap_or_else(|error| panic!("{error}"))
}

/// `marked` has a `|` before its fault.
#[track_caller]
fn assert_refused(marked: &str, cause: &str) {
    let error = open(marked.replace('|', "")).expect_err(marked);
    assert!(error.cause().contains(cause), "{error}");
    let before: Vec<&str> = marked.split('|').next().unwrap().split('\n').collect();
    let expected = (before.len(), before[before.len() - 1].chars().count() + 1);
    assert_eq!(
        error.place().map(|at| (at.line, at.column)),
        Some(expected),
        "{error}"
    );
}

fn written(answer: &Answer, format: Format) -> String {
    let mut bytes = Vec::new();
    answer.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn up_to(degree: u64) -> Control {
    Control::new().max_degree(degree)
}

fn elements(answer: Result<Answer, Error>) -> Vec<String> {
    answer.unwrap().basis().unwrap().elements.clone()
}

/// Miller's example of an SG-basis.
const MILLER: &str = "\
# A comment: café
ring: ZZ
variables: x, y
order: deglex
algebra:
  2x^2 + xy
  2y^2, 3xy
ideal:
  4x^2y^2 + 2xy^3
  18x^2y^4
";
