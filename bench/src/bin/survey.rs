//! Asks every question about small random problems, and counts those that are answered in time.
//!
//! Each algebra has a generator that leads with a pure power of each variable, so all answers are finite.

use std::collections::BTreeMap;
use std::error::Error;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::process::Command;

use clap::Parser;
use fastrand::Rng;
use itertools::Itertools;
use sagbi_bench::{product, run};

/// Prints the share of random problems that is answered, by ring and question.
#[derive(Parser)]
struct Arguments {
    /// Ask only the questions, or over the rings, with one of these names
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

const QUESTIONS: [&str; 5] = ["basis", "sg", "syzygies", "relations", "member"];

/// Each ring, with what its coefficients are drawn from beside 1, 1, 2 and 3.
const RINGS: [(&str, &[&str]); 10] = [
    ("GF(32003)", &["77", "1001"]),
    ("GF(9)", &["a", "(1 + a)"]),
    ("QQ", &["5", "1/2"]),
    ("QQ(t)", &["t"]),
    ("ZZ", &["4", "5", "6"]),
    ("ZZ[i]", &["i", "(1 + i)", "(2 - i)"]),
    ("ZZ[sqrt(-5)]", &["w", "(1 + w)"]),
    ("QQ[t]", &["t"]),
    ("ZZ[t]", &["t"]),
    ("ZZ[i][t]", &["i", "t"]),
];

struct Shape {
    variables: &'static [&'static str],
    is_graded: bool,
    /// The degrees of the generators, and those over a ring with a parameter.
    degrees: [RangeInclusive<usize>; 2],
}

const SHAPES: [Shape; 4] = [
    Shape {
        variables: &["x"],
        is_graded: false,
        degrees: [5..=15, 3..=6],
    },
    Shape {
        variables: &["x", "y"],
        is_graded: false,
        degrees: [2..=4, 2..=3],
    },
    Shape {
        variables: &["x", "y"],
        is_graded: true,
        degrees: [3..=7, 3..=3],
    },
    Shape {
        variables: &["x", "y", "z"],
        is_graded: true,
        degrees: [2..=3, 2..=3],
    },
];

impl Shape {
    /// The monomials of a degree, descending in lex.
    fn monomials(&self, degree: usize) -> Vec<String> {
        let power = |(count, name)| format!("{name}^{count}");
        let multisets = self.variables.iter().combinations_with_replacement(degree);
        multisets
            .map(|factors| factors.into_iter().dedup_with_count().map(power).join("*"))
            .collect()
    }

    /// Up to three terms. If a variable is given, its power leads with the coefficient 1.
    fn generator(
        &self,
        degree: usize,
        pure: Option<&str>,
        scalars: &[&str],
        rng: &mut Rng,
    ) -> String {
        let mut monomials = self.monomials(degree);
        let lead = match pure {
            Some(name) => monomials
                .iter()
                .position(|m| *m == format!("{name}^{degree}"))
                .expect("a monomial"),
            None => rng.usize(..monomials.len()),
        };
        let mut lower = monomials.split_off(lead + 1);
        lower.extend(
            (1..degree)
                .filter(|_| !self.is_graded)
                .flat_map(|d| self.monomials(d)),
        );
        rng.shuffle(&mut lower);
        lower.truncate(rng.usize(1..=2));
        let mut term = |sign: &str, monomial: &String| {
            format!("{sign}{}*{monomial}", scalars[rng.usize(..scalars.len())])
        };
        let first = pure.map_or_else(|| term("", &monomials[lead]), |_| monomials[lead].clone());
        let others: Vec<_> = lower.iter().map(|m| term("", m)).collect();
        others.into_iter().fold(first, |sum, term| {
            sum + [" + ", " - "][rng.usize(..2)] + &term
        })
    }

    /// A problem file, and a member of its algebra.
    fn problem(&self, (ring, more): (&str, &[&str]), rng: &mut Rng) -> (String, String) {
        let (scalars, degrees) = (
            [&["1", "1", "2", "3"], more].concat(),
            &self.degrees[usize::from(more.contains(&"t"))],
        );
        let pures = self
            .variables
            .iter()
            .map(|&name| Some(name))
            .chain(vec![None; rng.usize(1..=2)]);
        let f: Vec<_> = pures
            .map(|pure| self.generator(rng.usize(degrees.clone()), pure, &scalars, rng))
            .collect();
        let ([a, b, c], last) = ([(); 3].map(|()| &f[rng.usize(..f.len())]), &f[f.len() - 1]);
        let ideal = [
            format!("{}*({})", [2, 3, 6][rng.usize(..3)], f[0]),
            last.clone(),
            format!("({b})*({c})"),
        ];
        let (variables, algebra, ideal) = (
            self.variables.join(", "),
            f.join(", "),
            ideal[..rng.usize(2..=3)].join(", "),
        );
        (
            format!(
                "ring: {ring}\nvariables: {variables}\norder: deglex\nalgebra: {algebra}\nideal: {ideal}\n"
            ),
            format!("({a})*({last}) + 2*({b})"),
        )
    }
}

/// Those of `names` that the filters choose, or all if they choose none.
fn chosen<'a>(names: &[&'a str], filters: &[String]) -> Vec<&'a str> {
    let named: Vec<_> = names
        .iter()
        .copied()
        .filter(|name| filters.iter().any(|filter| filter == name))
        .collect();
    if named.is_empty() {
        names.to_vec()
    } else {
        named
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let (product, folder) = (product(arguments.command)?, tempfile::tempdir()?);
    let (questions, rings) = (
        chosen(&QUESTIONS, &arguments.filters),
        chosen(&RINGS.map(|(name, _)| name), &arguments.filters),
    );
    println!(
        "| ring | {} |\n| --- |{}",
        questions.join(" | "),
        " ---: |".repeat(questions.len())
    );
    for (number, ring) in (0..).zip(RINGS).filter(|(_, ring)| rings.contains(&ring.0)) {
        let (rng, mut answered) = (
            &mut Rng::with_seed(arguments.seed << 8 | number),
            BTreeMap::new(),
        );
        for (k, (_, shape)) in (0..arguments.count).cartesian_product(&SHAPES).enumerate() {
            let (text, element) = shape.problem(ring, rng);
            std::fs::write(folder.path().join("problem"), &text)?;
            for &question in &questions {
                let mut command = Command::new(&product);
                command.args([question, "problem", "--format=json", "--threads=1"]);
                command.args((question == "member").then(|| format!("--element={element}")));
                let done = run(&mut command, folder.path(), arguments.timeout)?;
                if done.is_some_and(|done| {
                    done.status == Some(0) && done.output.contains(r#""complete""#)
                }) {
                    *answered.entry(question).or_insert(0u64) += 1;
                } else if let Some(keep) = &arguments.keep {
                    std::fs::create_dir_all(keep)?;
                    std::fs::write(
                        keep.join(format!("{question}-{number}-{k}.sagbi")),
                        format!("# element {element}\n{text}"),
                    )?;
                }
            }
        }
        let share = |question| {
            100 * answered.get(question).unwrap_or(&0)
                / (arguments.count * SHAPES.len() as u64).max(1)
        };
        println!(
            "| `{}` | {} |",
            ring.0,
            questions
                .iter()
                .map(|question| format!("{}%", share(question)))
                .join(" | ")
        );
    }
    Ok(())
}
