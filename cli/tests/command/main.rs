//! The command, run as a user runs it.

mod answers;
#[cfg(unix)]
mod documents;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(unix)]
mod stopping;

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

const SAGBI: &str = env!("CARGO_BIN_EXE_sagbi");

/// The basis is `x + y` and all `x*y^k`.
const INFINITE: &str = "basis --ring QQ --variables x,y --algebra x+y,xy,xy^2";

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The command with these words, at the top of the repository.
fn sagbi(words: &str) -> Command {
    let mut command = Command::new(SAGBI);
    command
        .args(words.split_whitespace())
        .current_dir(repository());
    command
}

struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.out, self.err);
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

#[track_caller]
fn ask(words: &str, status: i32) -> Value {
    Run::of(sagbi(words).args(["--format", "json"]))
        .expect(status)
        .json()
}
