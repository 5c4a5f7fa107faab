//! The generic layers behind one interface that names no ring.

mod any_ring;
mod classes;
mod geometry;
mod given;
mod listed;
mod print;
mod questions;
pub(crate) mod rings;
mod work;

use sagbi::{Control, OrderOptions, Outcome, Stop};

use crate::checkpoint::file::CheckpointFile;
use crate::checkpoint::snapshot::Snapshot;
use crate::{BasisOptions, Error, Setting, Text};
use listed::Listed;
use rings::Supported;
use work::Work;

/// What a method of [`Session`](crate::Session) asks.
#[allow(missing_docs)]
pub enum Question<'a> {
    Basis(&'a BasisOptions),
    Sg,
    Syzygies,
    Groebner,
    Member {
        elements: &'a [Text],
        in_ideal: bool,
        /// Whether expressions are wanted.
        expressed: bool,
    },
    Check,
    Relations {
        up_to: Option<u64>,
    },
    Hilbert {
        up_to: u64,
        /// Whether the series is wanted however long it takes.
        whole: bool,
    },
    Intersect(&'a Setting),
    Generators {
        /// Whether expressions are wanted.
        expressed: bool,
    },
    Orders(&'a OrderOptions),
    Degenerate,
    Primes,
}

pub(crate) trait Engine: Send + Sync {
    fn setting(&self) -> &Setting;

    fn warnings(&self) -> &[String];

    /// Answers, and then saves the work if there is a file for it.
    fn ask(&mut self, question: &Question, control: &Control) -> Result<Outcome<Listed>, Error>;

    fn checkpoint(&self) -> Vec<u8>;

    fn restore(&mut self, checkpoint: &[u8]) -> Result<(), Error>;

    fn file(&self) -> Option<&CheckpointFile>;

    fn save_to(&mut self, file: CheckpointFile);
}

impl<R: Supported> Engine for Work<R> {
    fn setting(&self) -> &Setting {
        &self.given.setting
    }

    fn warnings(&self) -> &[String] {
        &self.given.warnings
    }

    fn ask(&mut self, question: &Question, control: &Control) -> Result<Outcome<Listed>, Error> {
        let found = self.answer(question, control)?;
        if let Some(stop @ Stop::ParameterLimit) = found.stop() {
            return Err(Error::new(stop));
        }
        self.save(&|| Snapshot::EMPTY);
        Ok(found)
    }

    fn checkpoint(&self) -> Vec<u8> {
        let mut all = Vec::new();
        self.encode(Snapshot::EMPTY, &mut |bytes| all.extend(bytes));
        all
    }

    fn restore(&mut self, checkpoint: &[u8]) -> Result<(), Error> {
        self.decode(checkpoint)
    }

    fn file(&self) -> Option<&CheckpointFile> {
        self.file.as_ref()
    }

    fn save_to(&mut self, file: CheckpointFile) {
        self.file = Some(file);
    }
}
