//! Answers as text for people, for scripts and for other systems.

mod latex;
mod macaulay2;
mod script;
mod singular;
mod text;

use std::io::{self, Write};

pub use latex::latex;

use crate::input::text::enclosed;
use crate::{Answer, Found, Stopped};

/// A way to write an [`Answer`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One polynomial on each line, after a comment that says what they are.
    #[default]
    Text,
    /// One JSON object.
    Json,
    /// A Macaulay2 script that defines the ring and the answer.
    Macaulay2,
    /// A Singular script that defines the ring and the answer.
    Singular,
    /// A paragraph of LaTeX that needs `amsmath` and `amssymb`.
    Latex,
}

impl Answer {
    /// Writes the answer in many small pieces, so `out` should be buffered.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        match format {
            Format::Text => text::write(self, &mut out),
            Format::Json => json(self, &mut out),
            Format::Macaulay2 => script::write(self, &macaulay2::Macaulay2, &mut out),
            Format::Singular => script::write(self, &singular::Singular, &mut out),
            Format::Latex => latex::write(self, &mut out),
        }
    }

    /// What this is and whether it is complete, in one line.
    pub fn summary(&self) -> String {
        let counted = |title: &str, count: usize, noun: &str| {
            format!(
                "{title}, {count} {noun}{}",
                if count == 1 { "" } else { "s" }
            )
        };
        let what = match &self.found {
            Found::Basis(found) => counted("SAGBI basis", found.elements.len(), "element"),
            Found::Sg(found) => counted("SG-basis", found.elements.len(), "element"),
            Found::Groebner(found) => counted("Groebner basis", found.elements.len(), "element"),
            Found::Intersect(found) => counted("Intersection", found.elements.len(), "element"),
            Found::Syzygies { syzygies } => counted("Syzygies", syzygies.len(), "generator"),
            Found::Relations { relations } => counted("Relations", relations.len(), "generator"),
            Found::Member { results, .. } => counted("Membership", results.len(), "element"),
            Found::Check(_) => "Check".to_owned(),
            Found::Hilbert(_) => "Hilbert function".to_owned(),
        };
        match (self.stopped, self.problem.max_degree) {
            (None, _) => format!("{what}: complete"),
            (Some(Stopped::MaxDegree), Some(bound)) => {
                format!("{what}: partial (reached max-degree {bound})")
            }
            (Some(stopped), _) => format!("{what}: partial ({stopped})"),
        }
    }
}

fn json(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    if let Found::Hilbert(hilbert) = &answer.found {
        // JSON has integers of any size, and serde does not.
        let quoted = format!(r#""values":{}"#, serde_json::to_string(&hilbert.values)?);
        let bare = format!(r#""values":[{}]"#, hilbert.values.join(","));
        return writeln!(
            out,
            "{}",
            serde_json::to_string(answer)?.replace(&quoted, &bare)
        );
    }
    serde_json::to_writer(&mut *out, answer)?;
    writeln!(out)
}

/// The numerator and the denominator of a Hilbert series.
fn fraction(series: &str) -> [&str; 2] {
    let parts = series.split_once('/').unwrap_or((series, "1"));
    [parts.0, parts.1]
        .map(str::trim)
        .map(|part| enclosed(part).unwrap_or(part))
}

/// The names, the numbers and each other character of a printed polynomial.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let length = if first.is_ascii_digit() {
            text.find(|c: char| !c.is_ascii_digit())
        } else if first.is_alphabetic() {
            text.find(|c: char| !c.is_alphanumeric() && c != '_')
        } else {
            Some(first.len_utf8())
        };
        let token;
        (token, text) = text.split_at(length.unwrap_or(text.len()));
        Some(token)
    })
}

/// Names of Greek letters that are commands in LaTeX.
const GREEK: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi",
    "omega",
];
