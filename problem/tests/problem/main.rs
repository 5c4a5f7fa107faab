//! Tests of the crate through its public interface.

mod checkpoints;
mod formats;
mod fuzz;
mod input;
mod questions;
mod rings;

use sagbi_problem::{Answer, Control, Error, Problem, Session};

fn open(bytes: impl AsRef<[u8]>) -> Result<Session, Error> {
    Session::new(&Problem::read("test", bytes.as_ref())?)
}

#[track_caller]
fn session(text: &str) -> Session {
    open(text).unwrap_or_else(|error| panic!("{error}"))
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
