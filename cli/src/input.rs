//! Reading the files that a question names.

use std::error::Error;
use std::path::{Path, PathBuf};

use sagbi_problem::{Session, Text};

use crate::arguments::{Question, is_standard_input};

pub(crate) struct Input<'a> {
    pub(crate) session: Session,
    pub(crate) checkpoint: Option<&'a Path>,
    /// The second problem of `intersect`.
    pub(crate) other: Option<Session>,
    /// The lists of polynomials that `member` asks about.
    pub(crate) elements: Vec<Text>,
}

impl<'a> Input<'a> {
    pub(crate) fn read(question: &'a Question) -> Result<Self, Box<dyn Error>> {
        use Question::{
            Basis, Check, Groebner, Hilbert, Intersect, Member, Relations, Sg, Syzygies,
        };
        use Question::{Betti, Contract, Degenerate, Generators, Orders, Primes, Resolve};
        let (keys, files, checkpoint) = match question {
            Intersect {
                files,
                checkpoint,
                keys,
            } => (keys, &files[..], checkpoint),
            Basis { input, .. }
            | Member { input, .. }
            | Hilbert { input, .. }
            | Relations { input, .. }
            | Generators { input, .. }
            | Orders { input, .. }
            | Resolve { input, .. }
            | Question::Invariants { input, .. }
            | Question::Hironaka(input)
            | Question::Field(input)
            | Betti(input)
            | Contract(input)
            | Degenerate(input)
            | Primes(input)
            | Sg(input)
            | Syzygies(input)
            | Groebner(input)
            | Check(input) => (&input.keys, input.file.as_slice(), &input.checkpoint),
        };
        let (given, lists): (&[String], &[PathBuf]) = match question {
            Member {
                element, elements, ..
            } => (element, elements),
            _ => (&[], &[]),
        };
        if files
            .iter()
            .chain(lists)
            .filter(|path| is_standard_input(path))
            .count()
            > 1
        {
            return Err("only one file can be `-`, the standard input".into());
        }
        let open = |file| Session::new(&keys.over(file)?);
        let session = open(files.first())?;
        let mut elements = Vec::from_iter(given.iter().map(|f| Text::new("--element", f)));
        for path in lists {
            elements.push(match is_standard_input(path) {
                true => Text::read("<stdin>", std::io::stdin()),
                false => Text::open(path),
            }?);
        }
        Ok(Self {
            session,
            checkpoint: checkpoint.as_deref(),
            other: files.get(1).map(|file| open(Some(file))).transpose()?,
            elements,
        })
    }
}
