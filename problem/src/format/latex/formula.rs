//! A printed polynomial as a formula.

use std::iter::Peekable;

use super::lines::{LINE, width};
use super::names::Names;
use crate::format::tokens;
use crate::input::text::enclosed;

impl Names<'_> {
    pub(super) fn formula(&self, polynomial: &str) -> String {
        self.sum(&mut tokens(polynomial).peekable(), false)
    }

    pub(super) fn list<'a>(&self, polynomials: impl IntoIterator<Item = &'a str>) -> String {
        let items: Vec<String> = polynomials.into_iter().map(|f| self.formula(f)).collect();
        items.join(r",\; ")
    }

    /// Converts tokens up to the end, or up to and including the bracket that closes the current one.
    fn sum<'a>(
        &self,
        tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
        is_inner: bool,
    ) -> String {
        // The product at hand starts here.
        let (mut text, mut start) = (String::new(), 0);
        while let Some(token) = tokens.next() {
            match token {
                ")" if is_inner => break,
                "*" => text += " ",
                "/" => {
                    let upper = text.split_off(start);
                    let lower = tokens.next().map(|first| self.factor(first, tokens));
                    text += &quotient(&upper, &lower.unwrap_or_default());
                }
                "+" | "-" | " " => {
                    text += token;
                    start = text.len();
                }
                _ => text += &self.factor(token, tokens),
            }
        }
        text
    }

    fn factor<'a>(
        &self,
        first: &str,
        tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
    ) -> String {
        let base = match first {
            "(" => format!("({})", self.sum(tokens, true)),
            _ if first.starts_with(char::is_alphabetic) => self.get(first),
            _ => first.to_owned(),
        };
        match tokens.next_if_eq(&"^") {
            Some(_) => {
                let sign = tokens.next_if_eq(&"-").unwrap_or_default();
                format!("{base}^{{{sign}{}}}", tokens.next().unwrap_or_default())
            }
            None => base,
        }
    }
}

/// A product over a factor. A fraction bar cannot be broken, so a long one gives way to a slash.
pub(super) fn quotient(upper: &str, lower: &str) -> String {
    if width(upper).max(width(lower)) > 0.8 * LINE {
        return format!("({upper}/{lower})");
    }
    let [upper, lower] = [upper, lower].map(|part| enclosed(part).unwrap_or(part));
    format!(r"\frac{{{upper}}}{{{lower}}}")
}
