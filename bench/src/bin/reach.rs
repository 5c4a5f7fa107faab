//! Climbs families of ever larger problems, to show how far the command gets and at what cost.

use std::path::PathBuf;
use std::process::{Command, ExitCode};

use clap::Parser;
use itertools::Itertools;
use sagbi_bench::{Fallible, exit_status, filtered, print_head, problems, product, rounded, run};

/// Runs each family of problems upwards until its time is spent.
#[derive(Parser)]
struct Arguments {
    /// Run only the families whose name holds one of these
    filters: Vec<String>,
    /// Seconds for each family
    #[arg(long, default_value_t = 600.0)]
    timeout: f64,
    /// GiB of address space for each run
    #[arg(long, default_value_t = 16)]
    memory: u64,
    /// Threads for each run; 0 for one on each core
    #[arg(long, default_value_t = 0)]
    threads: usize,
    /// The sagbi command to measure, instead of building it
    #[arg(long)]
    command: Option<PathBuf>,
}

/// A label, a problem file and a bound on the degree.
type Rung = (String, String, Option<u64>);

/// The `size`-minors of a generic matrix over QQ in lex, with the variables shuffled if there is a seed.
fn minors(size: usize, rows: usize, columns: usize, seed: Option<u64>) -> String {
    let entry = |i: usize, j: usize| format!("x{i}_{j}");
    let mut variables: Vec<_> = itertools::iproduct!(0..rows, 0..columns)
        .map(|(i, j)| entry(i, j))
        .collect();
    if let Some(seed) = seed {
        fastrand::Rng::with_seed(seed).shuffle(&mut variables);
    }
    let minor = |(rows, columns): (Vec<usize>, Vec<usize>)| {
        let term = |order: Vec<&usize>| {
            let odd = order
                .iter()
                .tuple_combinations()
                .filter(|(a, b)| a > b)
                .count()
                % 2
                == 1;
            let product = rows.iter().zip(order).map(|(&i, &j)| entry(i, j)).join("*");
            format!("{} {product}", if odd { '-' } else { '+' })
        };
        columns.iter().permutations(size).map(term).join(" ")[2..].to_owned()
    };
    let all = itertools::iproduct!(
        (0..rows).combinations(size),
        (0..columns).combinations(size)
    );
    let (variables, algebra) = (variables.join(", "), all.map(minor).join(",\n"));
    format!("ring: QQ\norder: lex\nvariables: {variables}\nalgebra: {algebra}\n")
}

fn families() -> std::io::Result<Vec<(&'static str, Vec<Rung>)>> {
    let grassmannian = |k: usize, n: usize| {
        (1..=5).map(move |seed| {
            (
                format!("Gr({k},{n}), order {seed}"),
                minors(k, k, n, Some(seed)),
                None,
            )
        })
    };
    let bounded = |name: &str, text: &str, bounds: &[u64]| -> Vec<Rung> {
        bounds
            .iter()
            .map(|&bound| {
                (
                    format!("{name} to degree {bound}"),
                    text.to_owned(),
                    Some(bound),
                )
            })
            .collect()
    };
    let stored = |name: &str, bounds: &[u64]| {
        let text = std::fs::read_to_string(problems().join(format!("basis/{name}.sagbi")))?;
        std::io::Result::Ok(bounded(name, &text, bounds))
    };
    let mut two_minors = bounded("2-minors of 4 x 5", &minors(2, 4, 5, None), &[6, 8, 10]);
    two_minors.push(("2-minors of 4 x 5".to_owned(), minors(2, 4, 5, None), None));

    Ok(vec![
        ("grassmannian-3", grassmannian(3, 9).collect()),
        ("grassmannian-4", grassmannian(4, 8).collect()),
        ("minors", two_minors),
        ("hk0", stored("hk0", &[192, 288, 384, 480, 576, 768])?),
        ("pow", stored("pow-degrevlex", &[250, 300, 350, 400, 450])?),
    ])
}

fn reach(arguments: Arguments) -> Fallible<bool> {
    let families = filtered(families()?, &arguments.filters, |family| {
        family.0.to_owned()
    })?;
    let (product, folder) = (product(arguments.command)?, tempfile::tempdir()?);
    print_head("problem | elements | status | s | MiB");
    for (_, rungs) in families {
        let mut left = arguments.timeout;
        // Orders of one algebra are not a ladder, so they share the time equally.
        let shares = if rungs.iter().all(|(.., bound)| bound.is_none()) {
            rungs.len()
        } else {
            1
        };
        for (label, text, bound) in rungs {
            let limit = left.min(arguments.timeout / shares as f64);
            std::fs::write(folder.path().join("problem"), text)?;
            let mut command = Command::new("sh");
            command.args([
                "-c",
                &format!(r#"ulimit -v {}; exec "$@""#, arguments.memory << 20),
                "sh",
            ]);
            command.arg(&product).args([
                "basis",
                "problem",
                "--format=json",
                &format!("--timeout={limit}"),
            ]);
            command.args(bound.map(|bound| format!("--max-degree={bound}")));
            command
                .args((arguments.threads > 0).then(|| format!("--threads={}", arguments.threads)));
            let done = run(&mut command, folder.path(), limit + 60.0)?;
            if !matches!(done.status, Some(0 | 3)) {
                println!("| {label} | | out of memory | | |");
                break;
            }
            let answer: serde_json::Value = serde_json::from_str(&done.output)?;
            let status = match (done.status, answer["status"].as_str()) {
                (Some(3), _) => "out of time",
                (_, Some("complete")) => "complete",
                _ => "bound reached",
            };
            let elements = answer["basis"].as_array().map_or(0, Vec::len);
            println!(
                "| {label} | {elements} | {status} | {} | {:.0} |",
                rounded(done.seconds),
                done.memory
            );
            left -= done.seconds;
            if left <= 0.0 {
                break;
            }
        }
    }
    Ok(true)
}

fn main() -> ExitCode {
    exit_status(reach(Arguments::parse()))
}
