//! The problems that are measured: those in `bench/problems`, and a user's own files.

use std::path::{Path, PathBuf};
use std::process::Command;

use itertools::Itertools;

use crate::{Fallible, problems};

/// A problem file, and what is asked about it.
#[derive(Clone, Debug)]
pub struct Case {
    /// The table in which it stands.
    pub group: &'static str,
    /// The name of its row.
    pub name: String,
    /// The arguments of the command before the file, separated by spaces.
    pub words: String,
    /// The absolute path of the file.
    pub file: PathBuf,
}

/// The group of the problems that are raced against the peers only on request, since those take too long.
pub const LARGE: &str = "large";

/// Each folder of `bench/problems` with its group, and the words for a file that has no line `# ask:`.
const FOLDERS: [(&str, &str, Option<&str>); 17] = [
    ("basis", "basis", Some("basis")),
    ("ideal", "sg", Some("sg")),
    ("ideal", "syzygies", Some("syzygies")),
    ("groebner", "groebner", Some("groebner")),
    ("hilbert", "lattice hilbert", Some("lattice hilbert")),
    ("markov", "lattice markov", Some("lattice markov")),
    ("questions", "questions", None),
    ("geometry", "geometry", None),
    ("resolutions", "resolutions", None),
    ("invariants", "invariants", Some("invariants")),
    ("gradings", "gradings", None),
    ("tuned", "tuned", None),
    ("unseen", "unseen", None),
    ("routes", "routes", None),
    ("large/basis", LARGE, Some("basis")),
    ("large/relations", LARGE, Some("relations")),
    ("large/sg", LARGE, Some("sg")),
];

impl Case {
    /// The words are those of the file's line `# ask:`, or else the `usual` ones.
    pub fn read(group: &'static str, file: &Path, usual: Option<&str>) -> Fallible<Self> {
        let place = file.display();
        let bytes = std::fs::read(file).map_err(|error| format!("{place}: {error}"))?;
        let text = String::from_utf8_lossy(&bytes);
        let asked = text.lines().find_map(|line| line.strip_prefix("# ask:"));
        let words = asked.or(usual).ok_or_else(|| {
            format!("{place} has no line such as `# ask: basis`, and `--ask` names no command")
        })?;
        Ok(Self {
            group,
            name: (file.file_stem().unwrap_or_default().to_string_lossy()).into_owned(),
            words: words.split_whitespace().join(" "),
            file: file.canonicalize()?,
        })
    }

    /// All problems in `bench/problems`, group by group.
    pub fn stored() -> Fallible<Vec<Self>> {
        let mut cases = Vec::new();
        for (folder, group, words) in FOLDERS {
            let files = std::fs::read_dir(problems().join(folder))?.map_ok(|entry| entry.path());
            for file in files.collect::<Result<Vec<_>, _>>()?.into_iter().sorted() {
                if file.extension().is_some_and(|e| e == "sagbi" || e == "mat") {
                    cases.push(Self::read(group, &file, words)?);
                }
            }
        }
        Ok(cases)
    }

    /// What filters are matched against.
    pub fn label(&self) -> String {
        format!("{}/{}", self.group, self.name)
    }

    /// Whether the file is a matrix in the format of 4ti2.
    pub fn is_lattice(&self) -> bool {
        self.words.starts_with("lattice")
    }

    /// The call of `program`. It prints JSON, or for a lattice the format of 4ti2.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.args(self.words.split(' ')).arg(&self.file);
        command.args((!self.is_lattice()).then_some("--format=json"));
        command
    }
}
