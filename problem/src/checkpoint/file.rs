//! Keeping a checkpoint in a file, which is whole at every moment.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::Error;

const LEAST_PAUSE: Duration = Duration::from_millis(500);
/// Saving takes at most one part in so many of a run.
const PAUSE_PER_SAVE: u32 = 30;

/// Hands the bytes of a checkpoint to its argument.
type Encode<'a> = &'a dyn Fn(&mut dyn FnMut(&[u8]));

pub(crate) struct CheckpointFile {
    path: PathBuf,
    due: Instant,
    /// Why the last save failed, if it did.
    pub(crate) fault: Option<Error>,
}

impl CheckpointFile {
    pub(crate) fn new(path: &Path) -> Self {
        Self {
            // Replace the file that a link points to, and not the link.
            path: path.canonicalize().unwrap_or_else(|_| path.to_owned()),
            due: Instant::now() + LEAST_PAUSE,
            fault: None,
        }
    }

    pub(crate) fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    pub(crate) fn save(&mut self, encode: Encode) {
        let start = Instant::now();
        self.fault = self.replace(encode).err().map(|fault| {
            Error::new(format!(
                "cannot write the checkpoint {}: {fault}",
                self.path.display()
            ))
        });
        self.due = Instant::now() + LEAST_PAUSE.max(start.elapsed() * PAUSE_PER_SAVE);
    }

    fn replace(&self, encode: Encode) -> io::Result<()> {
        let mut draft = self.path.clone().into_os_string();
        draft.push(format!(".{}.tmp", std::process::id()));
        let mut file = File::create(&draft)?;
        let mut written = Ok(());
        encode(&mut |bytes| {
            if written.is_ok() {
                written = file.write_all(bytes);
            }
        });
        let written = written.and_then(|()| file.sync_all());
        drop(file);
        (written.and_then(|()| fs::rename(&draft, &self.path))).inspect_err(|_| {
            let _ = fs::remove_file(&draft);
        })
    }
}
