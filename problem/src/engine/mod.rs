//! The generic layers behind one interface that names no ring.

mod extension;
mod given;
mod print;
mod questions;
pub(crate) mod rings;
mod work;

use sagbi::{Control, Outcome};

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

/// Whether a panic is that of arithmetic at the limit on degrees, which a session turns into an error.
#[doc(hidden)]
pub fn is_overflow(payload: &dyn std::any::Any) -> bool {
    payload
        .downcast_ref::<String>()
        .is_some_and(|message| message.starts_with(sagbi_poly::OVERFLOW))
}

impl<R: Supported> Engine for Work<R> {
    fn setting(&self) -> &Setting {
        &self.given.setting
    }

    fn ask(&mut self, question: &Question, control: &Control) -> Result<Outcome<Found>, Error> {
        // A ring's arithmetic cannot fail, so a ring of parameters unwinds at the limit on degrees.
        let answer = std::panic::AssertUnwindSafe(|| self.answer(question, control));
        let found = std::panic::catch_unwind(answer).unwrap_or_else(|payload| {
            if !is_overflow(&*payload) {
                std::panic::resume_unwind(payload);
            }
            Err(Error::new(format!(
                "in the parameters of the ring, {}",
                sagbi_poly::OVERFLOW
            )))
        })?;
        self.save(|_| {});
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
