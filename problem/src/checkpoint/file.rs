//! Keeping a checkpoint in a file, which is whole at every moment and never loses work.
//!
//! Several sessions may keep one file. Each *holds* it during a question, by a lock that refuses the others, and starts
//! from what they have saved meanwhile.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::Error;

const LEAST_PAUSE: Duration = Duration::from_millis(500);
/// The pause after a save is at least so many times as long as the save, which bounds the share of saving in a run.
const PAUSE_PER_SAVE: u32 = 30;
const IN_USE: &str = "another run is using this checkpoint";

/// Hands the bytes of a checkpoint to its argument.
type Encode<'a> = &'a dyn Fn(&mut dyn FnMut(&[u8]));

pub(crate) type Listener = Box<dyn Fn(&Error) + Send + Sync>;

/// The length of a file and its last bytes, which in a checkpoint are the checksum.
#[derive(Debug, Default, PartialEq, Eq)]
struct Stamp(u64, Vec<u8>);

impl Stamp {
    fn of(mut file: &File) -> io::Result<Self> {
        let (length, mut end) = (file.metadata()?.len(), Vec::new());
        file.seek(SeekFrom::Start(length.saturating_sub(4)))?;
        file.read_to_end(&mut end)?;
        Ok(Self(length, end))
    }
}

pub(crate) struct CheckpointFile {
    path: PathBuf,
    /// The open and locked file, while a question holds it.
    held: Option<File>,
    /// The stamp of the contents that this session last read or wrote.
    known: Stamp,
    due: Instant,
    /// Why the last save failed, if it did.
    pub(crate) fault: Option<Error>,
    /// Is called when saving begins to fail.
    pub(crate) listener: Option<Listener>,
}

impl CheckpointFile {
    pub(crate) fn new(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            held: None,
            known: Stamp::default(),
            due: Instant::now() + LEAST_PAUSE,
            fault: None,
            listener: None,
        }
    }

    /// Holds the file until [`CheckpointFile::release`], and hands `take_up` the work that others have saved in it. A file
    /// that is missing is made. If it cannot be opened, that is noted as the fault of a save.
    pub(crate) fn hold(
        &mut self,
        take_up: &mut dyn FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let path = self.path.clone();
        let refusal = |cause: &dyn std::fmt::Display| {
            Error::new(format!(
                "{}: {cause}; the file is left as it is",
                path.display()
            ))
        };
        if path.metadata().is_ok_and(|about| !about.is_file()) {
            return Err(refusal(&"a checkpoint must be a plain file"));
        }
        let opened = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(&path);
        let mut file = match opened.or_else(|fault| File::open(&path).map_err(|_| fault)) {
            Ok(file) => file,
            Err(fault) => {
                self.note(Err(fault));
                return Ok(());
            }
        };
        // Some file systems have no locks. There a save still finds out if another run has written the file.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(refusal(&IN_USE));
        }
        let stamp = Stamp::of(&file).map_err(|fault| refusal(&fault))?;
        if self.is_from_another_run(&stamp) {
            let mut bytes = Vec::new();
            (file.rewind().and_then(|()| file.read_to_end(&mut bytes)))
                .map_err(|fault| refusal(&fault))?;
            take_up(&bytes).map_err(|error| refusal(&error))?;
        }
        // A save replaces the file that a link points to, and not the link.
        self.path = path.canonicalize().map_err(|fault| refusal(&fault))?;
        (self.held, self.known) = (Some(file), stamp);
        Ok(())
    }

    pub(crate) fn release(&mut self) {
        self.held = None;
    }

    /// Whether the file holds no checkpoint yet.
    pub(crate) fn is_empty(&self) -> bool {
        self.known == Stamp::default()
    }

    /// Whether a file with this stamp holds what another run has saved.
    fn is_from_another_run(&self, stamp: &Stamp) -> bool {
        *stamp != self.known && *stamp != Stamp::default()
    }

    pub(crate) fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    pub(crate) fn save(&mut self, encode: Encode) {
        let start = Instant::now();
        let result = self.replace(encode);
        self.note(result);
        self.due = Instant::now() + LEAST_PAUSE.max(start.elapsed() * PAUSE_PER_SAVE);
    }

    fn note(&mut self, result: io::Result<()>) {
        let path = self.path.display();
        let fault = (result.err())
            .map(|fault| Error::new(format!("cannot write the checkpoint {path}: {fault}")));
        if let (Some(fault), None, Some(listener)) = (&fault, &self.fault, &self.listener) {
            listener(fault);
        }
        self.fault = fault;
    }

    fn replace(&mut self, encode: Encode) -> io::Result<()> {
        let mut draft = self.path.clone().into_os_string();
        draft.push(format!(".{}.tmp", std::process::id()));
        let file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(true)
            .open(&draft)?;
        let written = self
            .write(&file, encode)
            .and_then(|()| fs::rename(&draft, &self.path));
        written.inspect_err(|_| drop(fs::remove_file(&draft)))?;
        (self.known, self.held) = (Stamp::of(&file)?, Some(file));
        // The new name is on the disk only once the folder is. Not every system can open or sync one.
        if let Some(Ok(folder)) = self.path.parent().map(File::open) {
            let _ = folder.sync_all();
        }
        Ok(())
    }

    /// Writes the temporary file that is to replace the checkpoint. It is locked too, and gets the same permissions.
    fn write(&self, mut draft: &File, encode: Encode) -> io::Result<()> {
        let _ = draft.try_lock();
        if let Ok(about) = self.path.metadata() {
            draft.set_permissions(about.permissions())?;
        }
        let mut written = Ok(());
        encode(&mut |bytes| {
            if written.is_ok() {
                written = draft.write_all(bytes);
            }
        });
        written.and_then(|()| draft.sync_all())?;
        match File::open(&self.path).and_then(|file| Stamp::of(&file)) {
            Ok(stamp) if self.is_from_another_run(&stamp) => Err(io::Error::other(IN_USE)),
            _ => Ok(()),
        }
    }
}
