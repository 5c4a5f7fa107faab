//! Answers as text for people, for scripts and for other systems.

mod classes;
mod exponents;
mod geometry;
mod invariants;
mod json;
mod latex;
mod macaulay2;
mod modules;
mod rows;
mod script;
mod singular;
mod sum;
mod text;

use std::io::{self, Write};

pub(crate) use classes::append_numbers;
pub use json::json_integer;
pub use latex::{answer_lines, latex, latex_lines};
pub(crate) use rows::{PIECE, Rows};
pub(crate) use sum::combination;

use crate::input::ring::Coefficients;
use crate::input::text::enclosed;
use crate::{Answer, Counted, Error, Found, Limit, Setting, Stopped};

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

impl Format {
    /// Refuses a problem whose answers cannot be written in this format. [`Answer::write`] refuses them too, but later.
    pub fn admit(self, problem: &Setting) -> Result<(), Error> {
        if !matches!(self, Self::Macaulay2 | Self::Singular) {
            return Ok(());
        }
        script::refusal(&problem.coefficients()?, problem.has_fractions)
            .map_or(Ok(()), |cause| Err(Error::new(cause)))
    }
}

impl Setting {
    fn coefficients(&self) -> Result<Coefficients, Error> {
        Coefficients::read(&self.ring.as_str().into(), &[])
    }
}

impl Answer {
    /// Writes the answer in many small pieces, so `out` should be buffered.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        write(self, None, format, &mut out)
    }

    /// What this is and whether it is complete, in one line.
    pub fn summary(&self) -> String {
        summary(self, self)
    }

    /// The long list that it holds.
    fn rows(&self) -> &dyn Rows {
        match &self.found {
            Found::Orders(found) => found,
            _ => self,
        }
    }

    /// Why the answer is partial, if it is.
    pub fn reason(&self) -> Option<String> {
        if let (
            Some(Stopped::MaxDegree),
            Found::Relations {
                up_to: Some(degree),
                ..
            },
        ) = (self.stopped, &self.found)
        {
            let also = (self.problem.max_degree).map(|bound| format!(" and max-degree {bound}"));
            return Some(format!(
                "reached degree {degree} in the generators{}",
                also.unwrap_or_default()
            ));
        }
        Some(match (self.stopped?, self.limit, self.problem.max_degree) {
            (Stopped::MaxDegree, _, Some(bound)) => format!("reached max-degree {bound}"),
            (Stopped::Limit, limit, _) => limit.unwrap_or(Limit::Degree).to_string(),
            (stopped, ..) => stopped.to_string(),
        })
    }
}

/// Writes an answer, whose long list is `apart` or else its own.
pub(crate) fn write(
    answer: &Answer,
    apart: Option<&dyn Rows>,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    format.admit(&answer.problem).map_err(io::Error::other)?;
    let rows = apart.unwrap_or(answer.rows());
    match format {
        Format::Text => text::write(answer, rows, out),
        Format::Json if apart.is_some() => json::filled(answer, rows, out),
        Format::Json => json::whole(answer, out),
        Format::Macaulay2 => script::write(answer, rows, &macaulay2::Macaulay2, out),
        Format::Singular => script::write(answer, rows, &singular::Singular, out),
        Format::Latex => latex::write(answer, rows, out),
    }
}

fn counted(title: &str, count: usize, noun: &str) -> String {
    format!(
        "{title}, {count} {noun}{}",
        if count == 1 { "" } else { "s" }
    )
}

fn summary(answer: &Answer, rows: &dyn Rows) -> String {
    let what = match &answer.found {
        Found::Basis(_) => counted("SAGBI basis", rows.count(), "element"),
        Found::Sg(_) => counted("SG-basis", rows.count(), "element"),
        Found::Groebner(_) => counted("Groebner basis", rows.count(), "element"),
        Found::Intersect(_) => counted("Intersection", rows.count(), "element"),
        Found::Syzygies { .. } => counted("Syzygies", rows.count(), "generator"),
        Found::Relations { .. } => counted("Relations", rows.count(), "generator"),
        Found::Member { results, .. } => counted("Membership", results.len(), "element"),
        Found::Check(_) => "Check".to_owned(),
        Found::Field(_) => "Field of fractions".to_owned(),
        Found::Hilbert(found) => match found.of {
            None => "Hilbert function".to_owned(),
            Some(Counted::Module) => {
                format!("Hilbert function of the {}", answer.problem.submodule().1)
            }
            Some(Counted::Quotient) => "Hilbert function of the quotient".to_owned(),
        },
        Found::Resolve(found) => modules::resolution_title(answer, found),
        Found::Invariants(found) => invariants::title(answer, found),
        Found::Hironaka(_) => "Hironaka decomposition".to_owned(),
        Found::Betti(_) => "Betti numbers".to_owned(),
        Found::Contract(found) => counted("Contraction", found.generators.len(), "generator"),
        Found::Generators(found) => geometry::generators_title(found),
        Found::Orders(found) => geometry::orders_title(found),
        Found::Degenerate(found) => geometry::degeneration_title(found),
        Found::Primes(found) => counted("Characteristics that differ", found.primes.len(), "prime"),
    };
    match answer.reason() {
        None => format!("{what}: complete"),
        Some(reason) => format!("{what}: partial ({reason})"),
    }
}

/// The numerator and the denominator of a Hilbert series.
fn fraction(series: &str) -> [&str; 2] {
    let parts = series.split_once('/').unwrap_or((series, "1"));
    [parts.0, parts.1]
        .map(str::trim)
        .map(|part| enclosed(part).unwrap_or(part))
}

/// The names, the numbers and each other character of a printed polynomial.
pub(crate) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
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
