//! Races the `sagbi` command against the installed peers, and prints a table for each kind of problem.

mod agreement;
mod answer;
mod chart;
mod earlier;
mod geometry;
mod msolve;
mod peers;
mod questions;
mod scripts;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;
use itertools::Itertools;
use sagbi_bench::{Run, problems, product, rounded, run};

use crate::peers::{Entry, Finish, Program};

type Fallible<T> = Result<T, Box<dyn Error>>;

/// Races sagbi against Singular, Macaulay2, msolve and 4ti2. A time is shown only if the answers agree.
#[derive(Parser)]
struct Arguments {
    /// Run only the problems whose "task/name" holds one of these, such as "basis/" or "hk0"
    filters: Vec<String>,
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
    /// One of those that [`questions`] asks.
    Question,
}

/// Each task with the words of its command and the folder of its problems.
const TASKS: [(Task, &str, &str); 6] = [
    (Task::Basis, "basis", "basis"),
    (Task::Sg, "sg", "ideal"),
    (Task::Syzygies, "syzygies", "ideal"),
    (Task::Groebner, "groebner", "groebner"),
    (Task::Hilbert, "lattice hilbert", "hilbert"),
    (Task::Markov, "lattice markov", "markov"),
];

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
    fn ours(&self, words: &str, file: &Path, flags: &[&str], folder: &Path) -> Fallible<Run> {
        self.measure(&self.product, words, file, flags, folder)
    }

    /// The median of five runs, or one run if that takes over two seconds.
    fn measure(
        &self,
        program: &Path,
        words: &str,
        file: &Path,
        flags: &[&str],
        folder: &Path,
    ) -> Fallible<Run> {
        let (mut runs, mut answer) = (Vec::<Run>::new(), String::new());
        while runs.len() < 5 && runs.iter().all(|run| run.seconds < 2.0) {
            let mut command = Command::new(program);
            command.args(words.split(' ')).arg(file).args(flags);
            if !words.starts_with("lattice") {
                command.args(["--format", "json"]);
            }
            drop(answer);
            let mut done = run(&mut command, folder, self.arguments.timeout)?
                .ok_or_else(|| format!("{} timed out", program.display()))?;
            if done.status != Some(0) {
                return Err(format!("{} failed: {}", program.display(), done.errors).into());
            }
            // Only one answer is kept: a child would count the others as its own memory.
            let output = std::mem::take(&mut done.output);
            runs.push(done);
            answer = output;
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(Run {
            output: answer,
            ..runs.swap_remove(runs.len() / 2)
        })
    }

    fn row(&self, task: Task, words: &str, file: &Path, name: String) -> Fallible<Row> {
        let folder = tempfile::tempdir()?;
        let folder = folder.path();
        let mut ours = self.ours(words, file, &[], folder)?;
        let single = self.ours(words, file, &["--threads", "1"], folder)?;
        if single.output != ours.output {
            return Err("the answer depends on the number of threads".into());
        }
        let entry = Entry::new(task, file, &std::mem::take(&mut ours.output))?;
        agreement::with_stored_leads(&entry)?;
        let over_rationals = (task == Task::Basis && entry.is_over_integers())
            .then(|| self.ours(words, file, &["--ring", "QQ"], folder))
            .transpose()?;
        Ok(Row {
            task,
            name,
            ours,
            one_thread: single.seconds,
            over_rationals: over_rationals.map(|run| run.seconds),
            best: entry.fastest_of(&scripts::calls(&entry), self, folder)?,
        })
    }

    /// The problems in a folder that the filters let through, with their names. `prefix` stands for the task.
    fn problems(&self, prefix: &str, folder: &str) -> Fallible<Vec<(String, PathBuf)>> {
        let files = std::fs::read_dir(problems().join(folder))?.map_ok(|entry| entry.path());
        let files = files.collect::<Result<Vec<_>, _>>()?.into_iter().sorted();
        let named = files
            .filter(|file| file.extension().is_some_and(|e| e == "sagbi" || e == "mat"))
            .filter_map(|file| Some((file.file_stem()?.to_string_lossy().into_owned(), file)));
        let filters = &self.arguments.filters;
        let is_wanted = |(name, _): &(String, PathBuf)| {
            let label = format!("{prefix}/{name}");
            filters.is_empty() || filters.iter().any(|filter| label.contains(filter))
        };
        Ok(named.filter(is_wanted).collect())
    }

    /// Prints the table of one task. True if all answers agreed.
    fn table(&self, task: Task, words: &str, folder: &str) -> Fallible<bool> {
        let (mut rows, mut agreed) = (Vec::new(), true);
        for (name, file) in self.problems(words, folder)? {
            if rows.is_empty() && agreed {
                println!(
                    "\n| {words} | sagbi, s | one thread, s | MiB | best peer | its s | its MiB | ratio |"
                );
                println!("| --- | ---: | ---: | ---: | --- | ---: | ---: | ---: |");
            }
            match self.row(task, words, &file, name.clone()) {
                Ok(row) => rows.push(print(row)),
                Err(error) => {
                    println!("| {name} | no time: {error} |");
                    agreed = false;
                }
            }
        }
        let ratios: Vec<f64> = rows.iter().filter_map(Row::ratio).collect();
        if task == Task::Basis && !ratios.is_empty() {
            let mean = (ratios.iter().map(|r| r.ln()).sum::<f64>() / ratios.len() as f64).exp();
            println!(
                "\nGeometric mean of {} ratios: at least {}",
                ratios.len(),
                rounded(mean)
            );
            if let Some(path) = &self.arguments.chart {
                std::fs::write(path, chart::svg(&rows))?;
            }
        }
        Ok(agreed)
    }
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

fn main() -> Fallible<ExitCode> {
    let mut arguments = Arguments::parse();
    let race = Race {
        product: product(arguments.command.take())?,
        installed: if arguments.no_peers || arguments.earlier.is_some() {
            Vec::new()
        } else {
            Program::installed()
        },
        arguments,
    };
    let mut agreed = true;
    if let Some(earlier) = &race.arguments.earlier {
        agreed = earlier::tables(&race, &earlier.canonicalize()?)?;
    } else {
        for (task, words, folder) in TASKS {
            agreed &= race.table(task, words, folder)?;
        }
        agreed &= questions::table(&race, "questions")?;
        agreed &= questions::table(&race, "geometry")?;
    }
    Ok(if agreed {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}
