//! The race against an earlier `sagbi` command, with one thread and with two.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use itertools::Itertools;
use sagbi_bench::{Run, rounded};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::{Fallible, Race, TASKS};

/// The commands that have a folder in `problems/large`.
const LARGE: [&str; 3] = ["basis", "relations", "sg"];

/// What two right answers have in common. A reduced basis is unique but over an order, and minimal relations have one number.
#[derive(Deserialize)]
struct Common<'a> {
    status: &'a str,
    problem: Setting,
    #[serde(default)]
    basis: Vec<&'a str>,
    #[serde(default)]
    relations: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
struct Setting {
    ring: String,
}

/// Answers are too long to keep: a child would count them as its own memory.
fn fingerprint(words: &str, output: &str) -> Fallible<u64> {
    let mut hasher = DefaultHasher::new();
    match words {
        "lattice hilbert" => (output.lines().sorted()).for_each(|line| line.hash(&mut hasher)),
        "lattice markov" => output.lines().count().hash(&mut hasher),
        _ => {
            let mut common: Common = serde_json::from_str(output)?;
            if common.problem.ring.starts_with("ZZ[w]") {
                common.basis.fill("");
            }
            (common.status, common.basis, common.relations.len()).hash(&mut hasher);
        }
    }
    Ok(hasher.finish())
}

/// For this command and then the earlier one, the runs with one thread and with two.
fn runs(race: &Race, earlier: &Path, words: &str, file: &Path) -> Fallible<Vec<Run>> {
    let (folder, mut runs, mut prints) = (tempfile::tempdir()?, Vec::new(), Vec::new());
    for (program, threads) in itertools::iproduct!([race.product.as_path(), earlier], ["1", "2"]) {
        let mut run = race.measure(program, words, file, &["--threads", threads], folder.path())?;
        prints.push(fingerprint(words, &std::mem::take(&mut run.output))?);
        runs.push(run);
    }
    (prints.iter().all_equal().then_some(runs)).ok_or("the answers differ".into())
}

/// Prints one table, of the problems of some commands. True if all answers agreed.
fn table(race: &Race, earlier: &Path, title: &str, sources: &[(&str, String)]) -> Fallible<bool> {
    let (mut ratios, mut agreed) = (Vec::new(), true);
    for (words, folder) in sources {
        for (name, file) in race.problems(title, folder)? {
            if ratios.is_empty() && agreed {
                println!(
                    "\n| {title} | one thread, s | two, s | gain | MiB, one | MiB, two \
                     | earlier: one, s | two, s | MiB, one | MiB, two | ratio, one | ratio, two |"
                );
                println!("| --- |{}", " ---: |".repeat(11));
            }
            let runs = match runs(race, earlier, words, &file) {
                Ok(runs) => runs,
                Err(error) => {
                    println!("| {name} | no time: {error} |");
                    agreed = false;
                    continue;
                }
            };
            let (time, memory) = (|k: usize| runs[k].seconds, |k: usize| runs[k].memory);
            let ratio = [time(2) / time(0), time(3) / time(1)];
            let ours = [time(0), time(1), time(0) / time(1), memory(0), memory(1)];
            let theirs = [time(2), time(3), memory(2), memory(3)];
            let cells = ours.into_iter().chain(theirs).chain(ratio);
            println!("| {name} | {} |", cells.map(rounded).join(" | "));
            ratios.push(ratio);
        }
    }
    if !ratios.is_empty() {
        let mean =
            |k: usize| ratios.iter().map(|ratio| ratio[k].ln()).sum::<f64>() / ratios.len() as f64;
        let [one, two] = [0, 1].map(|k| rounded(mean(k).exp()));
        println!(
            "\nGeometric mean of {} ratios: {one} with one thread, {two} with two",
            ratios.len()
        );
    }
    Ok(agreed)
}

/// Prints all tables. True if all answers agreed.
pub(crate) fn tables(race: &Race, earlier: &Path) -> Fallible<bool> {
    let large = LARGE.map(|words| (words, format!("large/{words}")));
    let mut agreed = table(race, earlier, "large", &large)?;
    for (_, words, folder) in TASKS {
        agreed &= table(race, earlier, words, &[(words, folder.to_owned())])?;
    }
    Ok(agreed)
}
