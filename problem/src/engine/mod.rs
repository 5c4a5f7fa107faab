//! The generic layers behind one interface that names no ring.

mod any_ring;
mod given;
mod print;
mod questions;
pub(crate) mod rings;
mod work;

use sagbi::{Control, Outcome, Stop};

use crate::checkpoint::file::CheckpointFile;
use crate::{BasisOptions, Error, Found, Setting, Text};
use rings::Supported;
use work::Work;

pub(crate) enum Question<'a> {
    Basis(&'a BasisOptions),
    Sg,
    Syzygies,
    Groebner,
    Member {
        elements: &'a [Text],
        in_ideal: bool,
    },
    Check,
    Relations,
    Hilbert {
        up_to: u64,
    },
    Intersect(&'a Setting),
}

pub(crate) trait Engine: Send + Sync {
    fn setting(&self) -> &Setting;

    /// Answers, and then saves the work if there is a file for it.
    fn ask(&mut self, question: &Question, control: &Control) -> Result<Outcome<Found>, Error>;

    fn checkpoint(&self) -> Vec<u8>;

    fn restore(&mut self, checkpoint: &[u8]) -> Result<(), Error>;

    fn file(&self) -> Option<&CheckpointFile>;

    fn save_to(&mut self, file: CheckpointFile);
}

impl<R: Supported> Engine for Work<R> {
    fn setting(&self) -> &Setting {
        &self.given.setting
    }

    fn ask(&mut self, question: &Question, control: &Control) -> Result<Outcome<Found>, Error> {
        let found = self.answer(question, control)?;
        if let Some(stop @ Stop::ParameterLimit) = found.stop() {
            return Err(Error::new(stop));
        }
        self.save(&mut |_| {});
        Ok(found)
    }

    fn checkpoint(&self) -> Vec<u8> {
        self.encode()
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
