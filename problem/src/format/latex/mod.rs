//! Answers for papers and notebooks.

mod formula;
mod geometry;
mod lines;
mod modules;
mod names;

use std::io::{self, Write};

use super::text::{field_facts, local_facts, verdicts};
use super::{Rows, fraction, summary, tokens};
use crate::input::ring::{Base, Coefficients};
use crate::{Answer, Counted, Definition, Found, Hilbert, Membership, Setting};
use names::Names;

/// TeX holds all of a display in its memory, which is small.
const LINES_PER_DISPLAY: usize = 200;

/// A polynomial of an [`Answer`] as LaTeX for math mode.
///
/// ```
/// assert_eq!(sagbi_problem::latex("3/2*x1^10*alpha - y"), r"\frac{3}{2} x_{1}^{10} \alpha - y");
/// ```
pub fn latex(polynomial: &str) -> String {
    names_in([polynomial]).formula(polynomial)
}

/// Polynomials that are shown together, each as lines of LaTeX for math mode.
pub fn latex_lines(polynomials: &[String]) -> Vec<String> {
    let names = names_in(polynomials.iter().map(String::as_str));
    (polynomials.iter().map(|f| broken(&names.formula(f)))).collect()
}

fn names_in<'a>(texts: impl IntoIterator<Item = &'a str>) -> Names<'a> {
    let tokens = texts.into_iter().flat_map(tokens);
    Names::new(tokens.filter(|token| token.starts_with(char::is_alphabetic)))
}

fn broken(formula: &str) -> String {
    if formula.starts_with(modules::TABLE) {
        return formula.to_owned();
    }
    let mut text = String::new();
    lines::append(formula, &mut text);
    text
}

/// The formulas of an answer.
struct Page<'a> {
    answer: &'a Answer,
    rows: &'a dyn Rows,
    names: Names<'a>,
}

impl<'a> Page<'a> {
    fn new(answer: &'a Answer, rows: &'a dyn Rows) -> Self {
        let problem = &answer.problem;
        let certificate = answer.basis().and_then(|basis| basis.certificate.as_ref());
        let steps = certificate.iter().flat_map(|proof| &proof.steps);
        let defined = problem
            .algebra
            .iter()
            .chain(problem.submodule().0)
            .chain(steps);
        let declared = problem.variables.iter().chain([&problem.ring]);
        let mut texts = Vec::from_iter(declared.chain(defined.map(|f| &f.name)));
        if let Found::Degenerate(found) = &answer.found {
            texts.extend(found.names.iter().chain([&found.parameter]));
        }
        Self {
            answer,
            rows,
            names: names_in(texts.into_iter().map(String::as_str)),
        }
    }

    /// The letter for the ideal or the module.
    fn submodule(&self) -> &'static str {
        if self.answer.problem.module_order.is_some() {
            "M"
        } else {
            "I"
        }
    }

    /// A polynomial, or a vector `[a, b]`.
    fn value(&self, text: &str) -> String {
        match text
            .strip_prefix('[')
            .and_then(|vector| vector.strip_suffix(']'))
        {
            Some(entries) => format!("({})", self.names.list(entries.split(", "))),
            None => self.names.formula(text),
        }
    }

    fn list(&self, polynomials: &[String]) -> String {
        self.names.list(polynomials.iter().map(String::as_str))
    }

    fn definitions(&self, list: &[Definition]) -> Vec<String> {
        let row =
            |f: &Definition| format!("{} = {}", self.names.formula(&f.name), self.value(&f.value));
        list.iter().map(row).collect()
    }

    fn ring(&self) -> String {
        let Setting {
            variables, modulo, ..
        } = &self.answer.problem;
        let coefficients = self.answer.problem.coefficients();
        let mut text = coefficients.map_or("R".to_owned(), |ring| self.coefficients(&ring));
        text += &match self.answer.problem.is_local {
            true => format!("[[{}]]", self.list(variables)),
            false => format!("[{}]", self.list(variables)),
        };
        if !modulo.is_empty() {
            text += &format!("/({})", self.list(modulo));
        }
        text
    }

    fn coefficients(&self, ring: &Coefficients) -> String {
        let base = match ring.base {
            Base::Integers => r"\mathbb{Z}".to_owned(),
            Base::Rationals => r"\mathbb{Q}".to_owned(),
            Base::Prime(p) => format!(r"\mathbb{{F}}_{{{p}}}"),
        };
        let mut text = match &ring.root {
            None => base,
            Some(root) if root.is_gaussian() => format!("{base}[i]"),
            Some(root) => {
                let [name, equation] = [&root.name, &root.equation].map(|f| self.names.formula(f));
                format!("({base}[{name}]/({equation}))")
            }
        };
        for (names, open, close) in [(&ring.fractions, '(', ')'), (&ring.parameters, '[', ']')] {
            if !names.is_empty() {
                text += &format!("{open}{}{close}", self.list(names));
            }
        }
        text
    }

    /// The formulas before those of the rows.
    fn before(&self) -> Vec<String> {
        let problem = &self.answer.problem;
        match &self.answer.found {
            Found::Member { in_ideal: true, .. } => self.definitions(problem.submodule().0),
            Found::Member { .. } | Found::Relations { .. } => self.definitions(&problem.algebra),
            _ => Vec::new(),
        }
    }

    fn row(&self, row: usize) -> String {
        if let Found::Orders(_) = self.answer.found {
            return self.class(row);
        }
        let text = self.rows.text(row);
        let formula = if text.starts_with('[') {
            self.value(&text)
        } else {
            self.names.list(text.split(", "))
        };
        let certificate = self.answer.basis().and_then(|b| b.certificate.as_ref());
        match (
            &self.answer.found,
            certificate.and_then(|proof| proof.expressions.get(row)),
        ) {
            (Found::Syzygies { .. }, _) => format!("({formula})"),
            (Found::Relations { .. }, _) => format!("{formula} = 0"),
            (_, Some(expression)) => format!("{formula} = {}", self.names.formula(expression)),
            _ => formula,
        }
    }

    /// The formulas after those of the rows.
    fn after(&self) -> Vec<String> {
        let (problem, mut rows) = (&self.answer.problem, Vec::new());
        let fact = |(name, value): &(&str, String)| format!(r"\text{{{name}: {value}}}");
        if let Some(certificate) = self.answer.basis().and_then(|b| b.certificate.as_ref()) {
            rows.extend(self.definitions(&problem.algebra));
            rows.extend(self.definitions(&certificate.steps));
        }
        match &self.answer.found {
            Found::Basis(basis) => rows.extend(local_facts(basis).iter().map(fact)),
            Found::Field(field) => rows.extend(field_facts(field).iter().map(fact)),
            Found::Hilbert(Hilbert {
                at: Some(at),
                value,
                ..
            }) => {
                rows.extend(
                    value
                        .iter()
                        .map(|value| format!("H({}) = {value}", super::script::joined(at))),
                );
            }
            Found::Member {
                in_ideal,
                in_field,
                results,
            } => {
                let whole = match (in_ideal, in_field) {
                    (true, _) => self.submodule(),
                    (_, true) => r"\operatorname{Frac} A",
                    _ => "A",
                };
                rows.extend(results.iter().map(|result| self.membership(result, whole)));
            }
            Found::Check(check) => {
                let sentences = verdicts(check, problem);
                rows.extend(sentences.iter().map(|line| format!(r"\text{{{line}}}")));
                rows.extend(check.witness.iter().map(|f| self.value(f)));
            }
            Found::Hilbert(hilbert) => {
                rows.push(format!("H = {}", self.list(&hilbert.values)));
                rows.extend(
                    hilbert
                        .series
                        .iter()
                        .chain(&hilbert.multigraded_series)
                        .map(|series| {
                            let [above, below] =
                                fraction(series).map(|part| format!("({})", latex(part)));
                            format!(r"\sum_d H(d)\, t^d = {}", formula::quotient(&above, &below))
                        }),
                );
                let whole = match hilbert.of {
                    None => "A".to_owned(),
                    Some(Counted::Module) => self.submodule().to_owned(),
                    Some(Counted::Quotient) if problem.module.is_empty() => "A/I".to_owned(),
                    Some(Counted::Quotient) => "A^r/M".to_owned(),
                };
                rows.extend(hilbert.dimension.map(|d| format!(r"\dim {whole} = {d}")));
                let torsion = hilbert
                    .torsion
                    .iter()
                    .flatten()
                    .enumerate()
                    .filter(|(_, factors)| !factors.is_empty());
                rows.extend(torsion.map(|(degree, factors)| {
                    format!(
                        r"\text{{torsion in degree {degree}: }} {}",
                        self.list(factors)
                    )
                }));
            }
            Found::Generators(found) => rows.extend(self.generators(found)),
            Found::Degenerate(found) => rows.extend(self.degeneration(found)),
            Found::Primes(found) => rows.extend(self.primes(found)),
            Found::Resolve(found) => rows.extend(self.resolution(found)),
            Found::Invariants(found) => {
                rows.extend(found.generators.iter().map(|f| self.names.formula(f)))
            }
            Found::Hironaka(found) => {
                for (sentence, list) in super::invariants::sections(found) {
                    rows.push(format!(r"\text{{{sentence}}}"));
                    rows.extend(list.iter().map(|f| self.names.formula(f)));
                }
            }
            Found::Betti(found) => rows.extend(Self::betti(found)),
            Found::Contract(found) => {
                rows.extend(found.generators.iter().map(|f| self.names.formula(f)))
            }
            _ => {}
        }
        rows
    }

    fn membership(&self, result: &Membership, whole: &str) -> String {
        let parts = [&result.element, &result.expression, &result.remainder];
        let [f, expression, remainder] = parts.map(|f| self.value(f));
        match result.member {
            Some(true) if result.expression.is_empty() => format!(r"{f} \in {whole}"),
            Some(false) if result.expression.is_empty() => format!(r"{f} \notin {whole}"),
            Some(true) => format!(r"{f} = {expression} \in {whole}"),
            Some(false) => format!(r"{f} \notin {whole} \text{{, with remainder }} {remainder}"),
            None => format!(r"{f} \text{{ is undecided}}"),
        }
    }
}

impl Answer {
    /// What was found, as rows of LaTeX for math mode.
    pub fn latex_rows(&self) -> Vec<String> {
        let page = Page::new(self, self.rows());
        let rows = (0..page.rows.count()).map(|row| page.row(row));
        page.before()
            .into_iter()
            .chain(rows)
            .chain(page.after())
            .collect()
    }
}

/// [`Answer::latex_rows`], each in lines that fit a page.
pub fn answer_lines(answer: &Answer) -> Vec<String> {
    answer.latex_rows().iter().map(|row| broken(row)).collect()
}

/// Lines in one `align*` after another.
struct Displays<'a> {
    out: &'a mut dyn Write,
    count: usize,
}

impl Displays<'_> {
    fn add(&mut self, text: &str) -> io::Result<()> {
        for line in text.lines() {
            let before = match self.count {
                0 => "\\begin{align*}",
                count if count % LINES_PER_DISPLAY == 0 => "\n\\end{align*}\n\\begin{align*}",
                _ => r" \\",
            };
            write!(self.out, "{before}\n  & {line}")?;
            self.count += 1;
        }
        Ok(())
    }

    fn end(&mut self) -> io::Result<()> {
        if self.count == 0 {
            self.add(r"\emptyset")?;
        }
        self.count = 0;
        writeln!(self.out, "\n\\end{{align*}}")
    }
}

pub(super) fn write(answer: &Answer, rows: &dyn Rows, out: &mut dyn Write) -> io::Result<()> {
    let page = Page::new(answer, rows);
    let summary = summary(answer, rows)
        .replace("2^32", "$2^{32}$")
        .replace("Groebner", r#"Gr\"obner"#);
    let (ring, order) = (page.ring(), &answer.problem.order);
    let mut displays = Displays { out, count: 0 };
    write!(
        displays.out,
        "\\begingroup\\raggedright\\allowdisplaybreaks\n{summary}. In"
    )?;
    if lines::width(&ring) < lines::LINE {
        write!(displays.out, " ${ring}$, ")?;
    } else {
        writeln!(displays.out)?;
        displays.add(&broken(&ring))?;
        displays.end()?;
    }
    writeln!(displays.out, "ordered by {order}:")?;
    (page.before().iter()).try_for_each(|formula| displays.add(&broken(formula)))?;
    let render = |row, text: &mut String| {
        lines::append(&page.row(row), text);
        text.push('\n');
    };
    rows.stream(&render, &mut |text| displays.add(text))?;
    (page.after().iter()).try_for_each(|formula| displays.add(&broken(formula)))?;
    displays.end()?;
    writeln!(displays.out, r"\par\endgroup")
}
