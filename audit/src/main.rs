//! The long run of the audit.

use std::process::ExitCode;

use clap::Parser;
use sagbi_audit::Report;

/// The problems between two lines of progress.
const BATCH: u64 = 500;

/// Asks random questions, and holds each answer against a plain algorithm.
#[derive(Parser)]
struct Arguments {
    /// The seed of the first problem; the others follow it
    #[arg(long, default_value_t = 1_000_000)]
    seed: u64,
    /// Go on until so many answers are confirmed; 0 audits just the first problem
    #[arg(long, default_value_t = 100_000)]
    checks: u64,
    /// The most steps for a question, and for its check
    #[arg(long, default_value_t = 1_500_000)]
    steps: u64,
}

fn main() -> ExitCode {
    let Arguments {
        mut seed,
        checks,
        steps,
    } = Arguments::parse();
    let mut total = Report::default();
    loop {
        let count = BATCH.min(1 + checks.saturating_sub(total.confirmed) / 4);
        let report = Report::of(seed..seed + count, steps);
        report.wrong.iter().for_each(|fault| println!("{fault}"));
        (total, seed) = (total.and(report), seed + count);
        println!(
            "before seed {seed}: {} confirmed, {} cut short and right so far, {} left out, {} wrong",
            total.confirmed,
            total.cut_short,
            total.left_out,
            total.wrong.len()
        );
        if total.confirmed >= checks {
            return ExitCode::from(u8::from(!total.wrong.is_empty()));
        }
    }
}
