//! Races the `sagbi` command against the installed peers, an earlier `sagbi`, or its own single routes.

mod agreement;
mod answer;
mod chart;
mod earlier;
mod geometry;
mod gradings;
mod invariants;
mod msolve;
mod peers;
mod questions;
mod regret;
mod resolutions;
mod scripts;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use itertools::Itertools;
use sagbi_bench::cases::{Case, LARGE};
use sagbi_bench::{
    Fallible, Run, exit_status, filtered, mean, print_head, product, random, rounded, run,
};

use crate::peers::{Entry, Finish, Program};

/// A second mean leaves out the problems that take the peer less than so many seconds.
const SUBSTANTIAL: f64 = 0.2;
/// Our command is run so many times, unless a run takes so many seconds.
const RUNS: usize = 5;
const LONG_RUN: f64 = 2.0;

/// Races sagbi against Singular, Macaulay2, msolve and 4ti2. A time is shown only if the answers agree.
#[derive(Parser)]
struct Arguments {
    /// Your own problem files, or filters such as "basis/" or "hk0" that choose the problems whose "table/name" holds one
    #[arg(value_name = "FILE or FILTER")]
    problems: Vec<String>,
    /// What to ask about your own files, such as "relations --up-to 3" [default: the file's line "# ask:"]
    #[arg(long, value_name = "COMMAND")]
    ask: Option<String>,
    /// Seconds after which a run is given up
    #[arg(long, default_value_t = 60.0)]
    timeout: f64,
    /// Try only the calls of the peers whose name holds this, such as "Macaulay2" or "by degree"
    #[arg(long, default_value = "", hide_default_value = true)]
    call: String,
    /// Measure sagbi alone
    #[arg(long)]
    no_peers: bool,
    /// Draw the SAGBI basis race into this SVG file
    #[arg(long)]
    chart: Option<PathBuf>,
    /// The sagbi command to measure, instead of building it
    #[arg(long)]
    command: Option<PathBuf>,
    /// Race this earlier sagbi command instead of the peers, on the large problems too
    #[arg(long, value_name = "PATH")]
    earlier: Option<PathBuf>,
    /// Race the default against each single route instead, on the large and the random problems too
    #[arg(long, conflicts_with = "earlier")]
    regret: bool,
    /// Force only the routes of the questions whose name holds this
    #[arg(long, requires = "regret")]
    question: Option<String>,
    /// The seed of the random problems
    #[arg(long, default_value_t = 22, requires = "regret")]
    seed: u64,
    /// Random problems for each ring and shape
    #[arg(long, default_value_t = 2, requires = "regret")]
    count: u64,
    /// Write the random problems into this folder, and keep them
    #[arg(long, value_name = "FOLDER", requires = "regret")]
    keep: Option<PathBuf>,
}

/// What is computed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Basis,
    Sg,
    Syzygies,
    Groebner,
    Hilbert,
    Markov,
    /// Any other command, or one with flags. See [`questions`].
    Question,
}

impl Task {
    fn of(case: &Case) -> Self {
        match case.words.as_str() {
            "basis" => Self::Basis,
            "sg" => Self::Sg,
            "syzygies" => Self::Syzygies,
            "groebner" => Self::Groebner,
            "lattice hilbert" => Self::Hilbert,
            "lattice markov" => Self::Markov,
            _ => Self::Question,
        }
    }
}

/// One line of a table.
struct Row {
    task: Task,
    name: String,
    ours: Run,
    one_thread: f64,
    over_rationals: Option<f64>,
    /// The fastest peer; `None` if there is none for this problem.
    best: Option<Finish>,
}

impl Row {
    fn ratio(&self) -> Option<f64> {
        let ours = match self.task {
            Task::Groebner => self.one_thread,
            _ => self.ours.seconds,
        };
        Some(self.best.as_ref()?.seconds / ours)
    }
}

struct Race {
    arguments: Arguments,
    product: PathBuf,
    installed: Vec<Program>,
}

impl Race {
    /// One run that answers in time.
    fn once(&self, program: &Path, case: &Case, flags: &[&str]) -> Fallible<Run> {
        let (folder, timeout) = (tempfile::tempdir()?, self.arguments.timeout);
        let done = run(case.command(program).args(flags), folder.path(), timeout)?;
        if done.is_late {
            return Err(format!("{} timed out", program.display()).into());
        } else if !matches!(done.status, Some(0 | 1)) {
            return Err(format!("{} failed: {}", program.display(), done.errors.trim()).into());
        }
        Ok(done)
    }

    /// The median of five runs, or one run if that takes over two seconds.
    fn measure(&self, program: &Path, case: &Case, flags: &[&str]) -> Fallible<Run> {
        let (mut runs, mut answer) = (Vec::<Run>::new(), String::new());
        while runs.len() < RUNS && runs.iter().all(|run| run.seconds < LONG_RUN) {
            // Linux would count an earlier answer in the peak memory of the child.
            drop(answer);
            let mut done = self.once(program, case, flags)?;
            answer = std::mem::take(&mut done.output);
            runs.push(done);
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(Run {
            output: answer,
            ..runs.swap_remove(runs.len() / 2)
        })
    }

    fn row(&self, case: &Case) -> Fallible<Row> {
        let mut ours = self.measure(&self.product, case, &[])?;
        let single = self.measure(&self.product, case, &["--threads=1"])?;
        if single.output != ours.output {
            return Err("the answer depends on the number of threads".into());
        }
        let entry = Entry::new(case, std::mem::take(&mut ours.output))?;
        agreement::with_stored_leads(&entry)?;
        let over_rationals = (entry.task == Task::Basis && entry.is_over_integers())
            .then(|| self.measure(&self.product, case, &["--ring=QQ"]))
            .transpose()?;
        Ok(Row {
            task: entry.task,
            name: case.name.clone(),
            ours,
            one_thread: single.seconds,
            over_rationals: over_rationals.map(|run| run.seconds),
            best: entry.fastest_of(&scripts::calls(&entry)?, self, tempfile::tempdir()?.path())?,
        })
    }

    /// Prints the table of one group against the peers. True if all answers agreed.
    fn table(&self, cases: &[Case]) -> Fallible<bool> {
        let columns = "sagbi, s | one thread, s | MiB | best peer | its s | its MiB | ratio";
        let rows = rows(cases, columns, |case| self.row(case).map(print));
        for least in [0.0, SUBSTANTIAL] {
            let is_counted =
                |row: &&Row| row.best.as_ref().is_some_and(|best| best.seconds >= least);
            let ratios = Vec::from_iter(rows.iter().filter(is_counted).filter_map(Row::ratio));
            if let (count @ 2.., Some(mean)) = (ratios.len(), mean(&ratios).map(rounded)) {
                println!(
                    "\nGeometric mean of the {count} ratios where the peer takes {least} s or more: at least {mean}"
                );
            }
        }
        if let (Some(path), Task::Basis) = (&self.arguments.chart, Task::of(&cases[0])) {
            std::fs::write(path, chart::svg(&rows))?;
        }
        Ok(rows.len() == cases.len())
    }
}

/// Prints the table of one group, in which `row` measures a case and prints its line. Returns what was measured
/// without an error.
fn rows<T>(cases: &[Case], columns: &str, row: impl Fn(&Case) -> Fallible<T>) -> Vec<T> {
    print_head(&format!("{} | {columns}", cases[0].group));
    let report = |case: &Case| {
        row(case).inspect_err(|error| println!("| {} | no time: {error} |", case.name))
    };
    cases.iter().flat_map(report).collect()
}

fn print(row: Row) -> Row {
    let peer = match (&row.best, row.ratio(), row.over_rationals) {
        (
            Some(Finish {
                peer,
                seconds,
                memory,
            }),
            Some(ratio),
            _,
        ) => match memory {
            Some(memory) => format!(
                "{peer} | {} | {memory:.0} | {}",
                rounded(*seconds),
                rounded(ratio)
            ),
            None => format!("{peer} | over {seconds} | | over {}", rounded(ratio)),
        },
        (.., Some(seconds)) => format!("(sagbi over QQ) | {} | |", rounded(seconds)),
        _ => "| | |".to_owned(),
    };
    let (seconds, single) = (rounded(row.ours.seconds), rounded(row.one_thread));
    println!(
        "| {} | {seconds} | {single} | {:.0} | {peer} |",
        row.name, row.ours.memory
    );
    row
}

/// The user's own files, and then the problems that the filters choose. The random ones are written into `folder`.
fn cases(arguments: &Arguments, folder: &Path) -> Fallible<Vec<Case>> {
    // A word with the ending of a problem file is taken for a file, so that a misspelt path is reported as such.
    let is_file = |word: &String| {
        Path::new(word).is_file() || word.ends_with(".sagbi") || word.ends_with(".mat")
    };
    let (files, filters): (Vec<_>, Vec<_>) = arguments.problems.iter().cloned().partition(is_file);
    let mut cases = Vec::new();
    for file in &files {
        let mut case = Case::read("own", Path::new(file), arguments.ask.as_deref())?;
        if let Some(words) = &arguments.ask {
            case.words = words.split_whitespace().join(" ");
        }
        cases.push(case);
    }
    if files.is_empty() && arguments.ask.is_some() {
        return Err("`--ask` is about your own files, and none is given".into());
    } else if files.is_empty() || !filters.is_empty() {
        let mut stored = Case::stored()?;
        if arguments.regret {
            let folder = arguments.keep.as_deref().unwrap_or(folder);
            let drawn = random::draw(arguments.seed, arguments.count, folder)?;
            stored.extend(drawn.into_iter().map(|(_, case)| case));
        } else if arguments.earlier.is_none() && filters.is_empty() {
            stored.retain(|case| case.group != LARGE);
        }
        cases.extend(filtered(stored, &filters, Case::label)?);
    }
    Ok(cases)
}

/// Prints all tables. True if all answers agreed.
fn race(mut arguments: Arguments) -> Fallible<bool> {
    let folder = tempfile::tempdir()?;
    let cases = cases(&arguments, folder.path())?;
    let earlier = (arguments.earlier.take().map(|path| product(Some(path)))).transpose()?;
    let has_peers = !(arguments.no_peers || arguments.regret || earlier.is_some());
    let race = Race {
        product: product(arguments.command.take())?,
        installed: if has_peers {
            Program::installed()
        } else {
            Vec::new()
        },
        arguments,
    };
    if race.arguments.regret {
        return Ok(regret::tables(&race, &cases));
    }
    let mut agreed = true;
    for group in cases.chunk_by(|a, b| a.group == b.group) {
        agreed &= match &earlier {
            Some(earlier) => earlier::table(&race, earlier, group),
            None => race.table(group)?,
        };
    }
    Ok(agreed)
}

fn main() -> ExitCode {
    exit_status(race(Arguments::parse()))
}
