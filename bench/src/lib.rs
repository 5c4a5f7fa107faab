//! Running the `sagbi` command and its peers as processes, for the programs `race`, `reach` and `survey`.

use std::fs::File;
use std::io;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use wait4::Wait4;

/// A process that ended by itself.
#[derive(Clone, Debug)]
pub struct Run {
    /// Wall-clock seconds.
    pub seconds: f64,
    /// Peak resident memory in MiB.
    pub memory: f64,
    /// The exit status, unless a signal ended it.
    pub status: Option<i32>,
    /// Its standard output.
    pub output: String,
    /// Its standard error.
    pub errors: String,
}

/// Runs a command in `folder`, with its output going to a file there. `None` if it was still running
/// after `limit` seconds, and was killed with its children.
pub fn run(command: &mut Command, folder: &Path, limit: f64) -> io::Result<Option<Run>> {
    let [output, errors] = ["stdout", "stderr"].map(|name| folder.join(name));
    command
        .current_dir(folder)
        .process_group(0)
        .stdin(Stdio::null());
    command
        .stdout(File::create(&output)?)
        .stderr(File::create(&errors)?);
    // A child starts with the peak memory of this process, so that is reset where Linux allows it.
    let _ = std::fs::write("/proc/self/clear_refs", "5");
    let start = Instant::now();
    let mut child = command.spawn()?;
    let (group, (done, waiting)) = (child.id(), mpsc::channel::<()>());
    let watchdog = std::thread::spawn(move || {
        let late = waiting.recv_timeout(Duration::from_secs_f64(limit))
            == Err(mpsc::RecvTimeoutError::Timeout);
        late && Command::new("sh")
            .args(["-c", &format!("kill -9 -{group}")])
            .status()
            .is_ok()
    });
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    drop(done);
    if watchdog.join().unwrap_or(false) {
        return Ok(None);
    }
    let read = |path| std::fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Some(Run {
        seconds,
        memory: usage.rusage.maxrss as f64 / f64::from(1 << 20),
        status: usage.status.code(),
        output: read(output)?,
        errors: read(errors)?,
    }))
}

/// The folder of the benchmark problems.
pub fn problems() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("problems")
}

/// The command to measure: the one given, or the workspace's, built for release.
pub fn product(given: Option<PathBuf>) -> io::Result<PathBuf> {
    if let Some(path) = given {
        return path.canonicalize();
    }
    let built = Command::new(env!("CARGO"))
        .args([
            "build",
            "--release",
            "-p",
            "sagbi-cli",
            "--message-format=json-render-diagnostics",
        ])
        .current_dir(problems())
        .stderr(Stdio::inherit())
        .output()?;
    let messages =
        serde_json::Deserializer::from_slice(&built.stdout).into_iter::<serde_json::Value>();
    let path = messages
        .flatten()
        .find_map(|message| message["executable"].as_str().map(PathBuf::from));
    path.ok_or_else(|| io::Error::other("the command did not build"))
}

/// A number to two or three significant digits.
pub fn rounded(value: f64) -> String {
    let places = (1.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.places$}")
}
