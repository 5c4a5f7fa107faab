//! The race against an earlier `sagbi` command, with one thread and with two.

use std::path::Path;

use itertools::Itertools;
use sagbi_bench::cases::Case;
use sagbi_bench::{Fallible, mean, rounded};

use crate::answer::fingerprint;
use crate::{LONG_RUN, RUNS, Race, rows};

/// Prints the line of a case, and returns the earlier times over the present ones, with one thread and with two.
fn row(race: &Race, earlier: &Path, case: &Case) -> Fallible<[f64; 2]> {
    let (mut time, mut memory, mut answers) = ([f64::INFINITY; 4], [0.0; 4], Vec::new());
    // The speed of a shared machine drifts, so the four take turns, and each counts with its least time.
    for _ in 0..RUNS {
        let all = itertools::iproduct!([race.product.as_path(), earlier], ["1", "2"]);
        for (k, (program, threads)) in all.enumerate() {
            let run = race.once(program, case, &["--threads", threads])?;
            answers.push(fingerprint(case, &run.output)?);
            (time[k], memory[k]) = (run.seconds.min(time[k]), run.memory);
        }
        if time.iter().sum::<f64>() >= 4.0 * LONG_RUN {
            break;
        }
    }
    if !answers.iter().all_equal() {
        return Err("the answers differ".into());
    }
    let ratios = [time[2] / time[0], time[3] / time[1]];
    let ours = [time[0], time[1], time[0] / time[1], memory[0], memory[1]];
    let theirs = [time[2], time[3], memory[2], memory[3]];
    let cells = ours.into_iter().chain(theirs).chain(ratios);
    println!("| {} | {} |", case.name, cells.map(rounded).join(" | "));
    Ok(ratios)
}

/// Prints the table of one group. True if all answers agreed.
pub(crate) fn table(race: &Race, earlier: &Path, cases: &[Case]) -> bool {
    let columns = "one thread, s | two, s | gain | MiB, one | MiB, two \
                   | earlier: one, s | two, s | MiB, one | MiB, two | ratio, one | ratio, two";
    let rows = rows(cases, columns, |case| row(race, earlier, case));
    let mean = |k: usize| mean(&Vec::from_iter(rows.iter().map(|row| row[k]))).map(rounded);
    if let (count, Some(one), Some(two)) = (rows.len(), mean(0), mean(1)) {
        println!("\nGeometric mean of {count} ratios: {one} with one thread, {two} with two");
    }
    rows.len() == cases.len()
}
