//! Answers for papers and notebooks.

use std::io::{self, Write};
use std::iter::Peekable;

use super::text::verdicts;
use super::{GREEK, fraction, tokens};
use crate::input::ring::{Base, Coefficients};
use crate::input::text::enclosed;
use crate::{Answer, Definition, Found};

/// A polynomial of an [`Answer`] as LaTeX for math mode.
///
/// ```
/// assert_eq!(sagbi_problem::latex("3/2*x1^10*alpha - y"), r"\frac{3}{2} x_{1}^{10} \alpha - y");
/// ```
pub fn latex(polynomial: &str) -> String {
    sum(&mut tokens(polynomial).peekable(), false)
}

/// All up to the end, or past the bracket that closes the one it is in.
fn sum<'a>(tokens: &mut Peekable<impl Iterator<Item = &'a str>>, is_inner: bool) -> String {
    // The product at hand starts here.
    let (mut text, mut start) = (String::new(), 0);
    while let Some(token) = tokens.next() {
        match token {
            ")" if is_inner => break,
            "*" => text += " ",
            "/" => {
                let (upper, lower) = (
                    text.split_off(start),
                    tokens.next().map(|first| factor(first, tokens)),
                );
                text += &format!(
                    r"\frac{{{}}}{{{}}}",
                    bare(&upper),
                    bare(&lower.unwrap_or_default())
                );
            }
            "+" | "-" | " " => {
                text += token;
                start = text.len();
            }
            _ => text += &factor(token, tokens),
        }
    }
    text
}

fn factor<'a>(first: &str, tokens: &mut Peekable<impl Iterator<Item = &'a str>>) -> String {
    let base = match first {
        "(" => format!("({})", sum(tokens, true)),
        _ if first.starts_with(char::is_alphabetic) => name(first),
        _ => first.to_owned(),
    };
    match tokens.next_if_eq(&"^") {
        Some(_) => format!("{base}^{{{}}}", tokens.next().unwrap_or_default()),
        None => base,
    }
}

/// Without the brackets that a fraction bar makes needless.
fn bare(part: &str) -> &str {
    enclosed(part).unwrap_or(part)
}

fn name(name: &str) -> String {
    let (stem, rest) = name.split_at(
        name.find(|c: char| !c.is_alphabetic())
            .unwrap_or(name.len()),
    );
    let letter = "αβγδεζηθικλμνξπρστυφχψω"
        .chars()
        .position(|c| stem.chars().eq([c]));
    let stem = match letter.map_or(stem, |k| GREEK[k]) {
        stem if GREEK.contains(&stem) => format!(r"\{stem}"),
        stem if stem.chars().count() > 1 => format!(r"\mathit{{{stem}}}"),
        stem => stem.to_owned(),
    };
    // The `i` joins indices in the printed form of x_{1,2,3}.
    let is_numeric = rest
        .split(['_', 'i'])
        .skip(1)
        .all(|index| index.parse::<u64>().is_ok());
    let indices = rest.split(|c| c == '_' || is_numeric && c == 'i');
    let indices: Vec<&str> = indices.filter(|index| !index.is_empty()).collect();
    if rest.is_empty() {
        stem
    } else {
        format!("{stem}_{{{}}}", indices.join(","))
    }
}

fn list<'a>(polynomials: impl IntoIterator<Item = &'a String>) -> String {
    let items: Vec<String> = polynomials.into_iter().map(|f| latex(f)).collect();
    items.join(r",\; ")
}

fn definitions(list: &[Definition]) -> impl Iterator<Item = String> {
    (list.iter()).map(|f| format!("{} = {}", name(&f.name), latex(&f.value)))
}

fn ring(answer: &Answer) -> String {
    let problem = &answer.problem;
    let mut text = match Coefficients::read(&problem.ring.as_str().into(), &[]) {
        Ok(ring) => {
            let base = match ring.base {
                Base::Integers => r"\mathbb{Z}".to_owned(),
                Base::Rationals => r"\mathbb{Q}".to_owned(),
                Base::Prime(p) => format!(r"\mathbb{{F}}_{{{p}}}"),
            };
            let mut text = match &ring.root {
                None => base,
                Some(root) if root.is_gaussian() => format!("{base}[i]"),
                Some(root) => format!(
                    "({base}[{}]/({}))",
                    latex(&root.name),
                    latex(&root.equation)
                ),
            };
            for (names, [open, close]) in [
                (&ring.fractions, ['(', ')']),
                (&ring.parameters, ['[', ']']),
            ] {
                if !names.is_empty() {
                    text += &format!("{open}{}{close}", list(names));
                }
            }
            text
        }
        Err(_) => "R".to_owned(),
    };
    text += &format!("[{}]", list(&problem.variables));
    if !problem.modulo.is_empty() {
        text += &format!("/({})", list(&problem.modulo));
    }
    text
}

impl Answer {
    /// What was found, as rows of LaTeX for math mode.
    pub fn latex_rows(&self) -> Vec<String> {
        let mut rows: Vec<String> = Vec::new();
        if let Some(basis) = self.basis() {
            rows.extend(basis.elements.iter().map(|f| latex(f)));
            if let Some(certificate) = &basis.certificate {
                for (row, expression) in rows.iter_mut().zip(&certificate.expressions) {
                    *row += &format!(" = {}", latex(expression));
                }
                rows.extend(
                    definitions(&self.problem.algebra).chain(definitions(&certificate.steps)),
                );
            }
        }
        match &self.found {
            Found::Syzygies { syzygies } => {
                rows.extend(syzygies.iter().map(|vector| format!("({})", list(vector))));
            }
            Found::Relations { relations } => {
                rows.extend(definitions(&self.problem.algebra));
                rows.extend(relations.iter().map(|f| format!("{} = 0", latex(f))));
            }
            Found::Member { in_ideal, results } => {
                let whole = if *in_ideal { "I" } else { "A" };
                let problem = &self.problem;
                rows.extend(definitions(if *in_ideal {
                    &problem.ideal
                } else {
                    &problem.algebra
                }));
                rows.extend(results.iter().map(|result| {
                    let [f, expression, remainder] =
                        [&result.element, &result.expression, &result.remainder].map(|f| latex(f));
                    match result.member {
                        Some(true) => format!(r"{f} = {expression} \in {whole}"),
                        Some(false) => {
                            format!(r"{f} \notin {whole} \text{{, with remainder }} {remainder}")
                        }
                        None => format!(r"{f} \text{{ is undecided}}"),
                    }
                }));
            }
            Found::Check(check) => {
                let sentences = verdicts(check, !self.problem.ideal.is_empty());
                rows.extend(sentences.iter().map(|line| format!(r"\text{{{line}}}")));
                rows.extend(check.witness.iter().map(|f| latex(f)));
            }
            Found::Hilbert(hilbert) => {
                rows.push(format!("H = {}", list(&hilbert.values)));
                rows.extend(hilbert.series.iter().map(|series| {
                    let [above, below] = fraction(series).map(latex);
                    format!(r"\sum_d H(d)\, t^d = \frac{{{above}}}{{{below}}}")
                }));
                rows.extend(hilbert.dimension.map(|d| format!(r"\dim A = {d}")));
            }
            _ => {}
        }
        rows
    }
}

pub(super) fn write(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let summary = answer
        .summary()
        .replace("2^32", "$2^{32}$")
        .replace("Groebner", r#"Gr\"obner"#);
    writeln!(
        out,
        "{summary}. In ${}$, ordered by {}:",
        ring(answer),
        answer.problem.order
    )?;
    let rows = answer.latex_rows();
    let rows = if rows.is_empty() {
        r"\emptyset".to_owned()
    } else {
        rows.join(" \\\\\n  & ")
    };
    writeln!(out, "\\begin{{align*}}\n  & {rows}\n\\end{{align*}}")
}
