//! Small random problems.
//!
//! Each algebra has a generator that leads with a pure power of each variable, so all answers are finite.

use std::ops::RangeInclusive;
use std::path::Path;

use fastrand::Rng;
use itertools::Itertools;

use crate::Fallible;
use crate::cases::Case;

/// The group of the random problems.
pub const SURVEY: &str = "survey";

/// What is asked about each problem.
pub const QUESTIONS: [&str; 5] = ["basis", "sg", "syzygies", "relations", "member"];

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

/// Writes `count` problems of each ring and shape into `folder`, with a file for each question. Each case comes with
/// its ring, and is named by that and its file, as in `ZZ/sg-4-7`. A larger `count` only adds problems.
pub fn draw(seed: u64, count: u64, folder: &Path) -> Fallible<Vec<(&'static str, Case)>> {
    std::fs::create_dir_all(folder)?;
    let mut cases = Vec::new();
    for (number, ring) in (0..).zip(RINGS) {
        let rng = &mut Rng::with_seed(seed << 8 | number);
        for (k, (_, shape)) in (0..count).cartesian_product(&SHAPES).enumerate() {
            let (text, element) = shape.problem(ring, rng);
            for question in QUESTIONS {
                let flag = match question {
                    "member" => format!(" --element={}", element.replace(' ', "")),
                    _ => String::new(),
                };
                let file = folder.join(format!("{question}-{number}-{k}.sagbi"));
                std::fs::write(&file, format!("# ask: {question}{flag}\n{text}"))?;
                let mut case = Case::read(SURVEY, &file, None)?;
                case.name = format!("{}/{}", ring.0, case.name);
                cases.push((ring.0, case));
            }
        }
    }
    Ok(cases)
}
