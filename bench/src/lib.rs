//! What the programs `race`, `reach` and `survey` share: problems, running a process, and printing tables.

pub mod cases;
pub mod random;

use std::error::Error;
use std::fs::File;
use std::io;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use wait4::Wait4;

/// A result whose error is only printed.
pub type Fallible<T> = Result<T, Box<dyn Error>>;

/// A process that has ended.
#[derive(Clone, Debug)]
pub struct Run {
    /// Wall-clock seconds.
    pub seconds: f64,
    /// Seconds of processor time, on which other jobs on the machine have little effect.
    pub processor_seconds: f64,
    /// Whether it was killed at its time limit.
    pub is_late: bool,
    /// Peak resident memory in MiB.
    pub memory: f64,
    /// The exit status, unless a signal ended it.
    pub status: Option<i32>,
    /// Its standard output.
    pub output: String,
    /// Its standard error.
    pub errors: String,
}

/// Runs a command in `folder`, with its output going to a file there. After `limit` seconds it is
/// killed with its children.
pub fn run(command: &mut Command, folder: &Path, limit: f64) -> io::Result<Run> {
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
    let is_late = watchdog.join().unwrap_or(false);
    let read = |path| std::fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Run {
        seconds,
        processor_seconds: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
        is_late,
        memory: usage.rusage.maxrss as f64 / f64::from(1 << 20),
        status: usage.status.code(),
        output: read(output)?,
        errors: read(errors)?,
    })
}

/// The folder of the benchmark problems.
pub fn problems() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("problems")
}

/// The command to measure: the one given, or the workspace's, built for release.
pub fn product(given: Option<PathBuf>) -> io::Result<PathBuf> {
    if let Some(path) = given {
        let placed = |error| io::Error::other(format!("{}: {error}", path.display()));
        return path.canonicalize().map_err(placed);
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

/// The geometric mean, unless there are no ratios.
pub fn mean(ratios: &[f64]) -> Option<f64> {
    let logarithms = ratios.iter().map(|ratio| ratio.ln());
    (!ratios.is_empty()).then(|| (logarithms.sum::<f64>() / ratios.len() as f64).exp())
}

/// Starts a table in Markdown. The columns are separated by `|`, and all but the first are set to the right.
pub fn print_head(columns: &str) {
    let rules = " ---: |".repeat(columns.matches('|').count());
    println!("\n| {columns} |\n| --- |{rules}");
}

/// The `items` whose label holds one of the `filters`, or all if there is no filter. A filter that matches
/// nothing is an error.
pub fn filtered<T>(
    mut items: Vec<T>,
    filters: &[String],
    label: impl Fn(&T) -> String,
) -> Fallible<Vec<T>> {
    let matches = |item: &T, filter: &String| label(item).contains(filter);
    let is_idle = |filter: &&String| !items.iter().any(|item| matches(item, filter));
    if let Some(filter) = filters.iter().find(is_idle) {
        let example = items.first().map(&label).unwrap_or_default();
        return Err(
            format!("`{filter}` matches no problem; their names are like `{example}`").into(),
        );
    }
    items.retain(|item| filters.is_empty() || filters.iter().any(|filter| matches(item, filter)));
    Ok(items)
}

/// The exit status of a program: 0 if all went well, 1 if a measurement failed, and 2 after an error, which is printed.
pub fn exit_status(result: Fallible<bool>) -> ExitCode {
    ExitCode::from(result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            2
        },
        |is_well| u8::from(!is_well),
    ))
}
