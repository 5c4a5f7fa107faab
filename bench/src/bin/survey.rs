//! Asks every question about small random problems, and counts those that are answered in time.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use sagbi_bench::random::{QUESTIONS, draw};
use sagbi_bench::{Fallible, exit_status, filtered, print_head, product, run};

/// Prints the share of random problems that is answered, by ring and question.
#[derive(Parser)]
struct Arguments {
    /// Run only the problems whose "survey/ring/question" holds one of these, such as "/ZZ/", "/sg" or "/QQ/basis"
    filters: Vec<String>,
    /// The seed of the problems
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Problems for each ring and shape
    #[arg(long, default_value_t = 25)]
    count: u64,
    /// Seconds for each question, on one thread
    #[arg(long, default_value_t = 2.0)]
    timeout: f64,
    /// A folder for the problems that have an unanswered question
    #[arg(long)]
    keep: Option<PathBuf>,
    /// The sagbi command to measure, instead of building it
    #[arg(long)]
    command: Option<PathBuf>,
}

fn survey(arguments: Arguments) -> Fallible<bool> {
    let folder = tempfile::tempdir()?;
    let cases = draw(arguments.seed, arguments.count, folder.path())?;
    let cases = filtered(cases, &arguments.filters, |(_, case)| case.label())?;
    let product = product(arguments.command)?;
    print_head(&format!("ring | {}", QUESTIONS.join(" | ")));
    for cases in cases.chunk_by(|a, b| a.0 == b.0) {
        let mut cells = Vec::new();
        for question in QUESTIONS {
            let (mut asked, mut answered) = (0u64, 0);
            for (_, case) in cases.iter().filter(|(_, c)| c.words.starts_with(question)) {
                let mut command = case.command(&product);
                let done = run(command.arg("--threads=1"), folder.path(), arguments.timeout)?;
                asked += 1;
                if done.status == Some(0) && done.output.contains(r#""complete""#) {
                    answered += 1;
                } else if let (Some(keep), Some(name)) = (&arguments.keep, case.file.file_name()) {
                    std::fs::create_dir_all(keep)?;
                    std::fs::copy(&case.file, keep.join(name))?;
                }
            }
            let share = u64::checked_div(100 * answered, asked);
            cells.push(share.map_or(String::new(), |share| format!("{share}%")));
        }
        println!("| `{}` | {} |", cases[0].0, cells.join(" | "));
    }
    Ok(true)
}

fn main() -> ExitCode {
    exit_status(survey(Arguments::parse()))
}
