//! Lists of names, with ranges.

use sagbi_poly::unstable::{abridged, name_length, plain_name};

use super::text::{enclosed, words};
use crate::{Error, Text};

const MAX_VARIABLES: usize = 10_000;
const MAX_NAME: usize = 100;

/// A declared name.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// With each index after an underscore, as the parser compares names.
    pub(crate) plain: String,
    /// As answers show it.
    pub(crate) printed: String,
    pub(crate) place: Text,
}

/// Reads `list`, a slice of `text`.
pub(crate) fn read(text: &Text, list: &str) -> Result<Vec<Name>, Error> {
    if list.contains("symbol ") {
        let quoted = text.slice(list);
        let plain = quoted.respelled(&unquoted(list));
        let entries = enclosed(plain.value()).unwrap_or(plain.value()).split(',');
        // `symbol` can also be a name among others.
        if entries.count() == list.matches("symbol ").count() && !plain.value().contains("symbol ")
        {
            return read(&plain, plain.value());
        }
    }
    let mut names: Vec<Name> = Vec::new();
    let mut words = words(list).peekable();
    while let Some(word) = words.next() {
        let fail = |cause: String| text.error_at(word, cause);
        // `x1 .. x9` and `x1, ..., x9` come as three words.
        let dots = words.next_if(|dots| matches!(*dots, ".." | "..." | "…"));
        let range = match dots {
            Some(_) => format!("{word}..{}", words.next().unwrap_or_default()),
            None => word.replace('…', "..").replace("...", ".."),
        };
        if range.len() > MAX_NAME {
            return Err(fail(format!("a name passes the limit of {MAX_NAME} bytes")));
        }
        let mut new = expand(&range, MAX_VARIABLES - names.len()).map_err(fail)?;
        let is_ellipsis =
            dots.unwrap_or(word).contains("...") || dots.unwrap_or(word).contains('…');
        if let Some(Name { plain, .. }) = names.last().filter(|_| is_ellipsis) {
            new = continued(plain, new, MAX_VARIABLES - names.len()).map_err(fail)?;
        }
        for plain in new {
            let is_as_written = range
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "_.".contains(c));
            names.push(Name {
                printed: if is_as_written {
                    plain.clone()
                } else {
                    portable(&plain)
                },
                plain,
                place: text.slice(word),
            });
        }
    }
    if names.is_empty() {
        return Err(text.error_at(list, "expected names, such as `x, y`"));
    }
    Ok(names)
}

/// The text, padded to its former length, without the `symbol` and the primes that our scripts for Macaulay2 put
/// around names.
pub(super) fn unquoted(text: &str) -> String {
    if !text.contains("symbol ") {
        return text.to_owned();
    }
    let text = text.replace("symbol ", "       ");
    let mut plain = String::new();
    for piece in text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '\'') {
        let end = piece.trim_end_matches(|c: char| !c.is_alphanumeric()).len();
        plain += &piece[..end].replace('\'', "_");
        plain += &piece[end..].replace('\'', " ");
    }
    plain
}

/// Macaulay2 reads only one underscore in a name, and Singular and Sage no commas or brackets, so
/// `x_1_2` becomes `x1_2` and `x_1_2_3` becomes `x1i2_3`.
fn portable(plain: &str) -> String {
    match indices(plain) {
        (stem, indices) if indices.len() > 1 => {
            let (last, others) = (indices[indices.len() - 1], &indices[..indices.len() - 1]);
            format!("{stem}{}_{last}", others.join("i"))
        }
        _ => plain.to_owned(),
    }
}

/// The stem and the indices of a plain name.
pub(crate) fn indices(plain: &str) -> (&str, Vec<&str>) {
    let (mut stem, mut indices) = (plain, Vec::new());
    while let Some((before, index)) = stem.rsplit_once('_')
        && index.parse::<u64>().is_ok()
    {
        indices.insert(0, index);
        stem = before;
    }
    (stem, indices)
}

fn checked(name: &str) -> Result<String, String> {
    if name.is_empty() || name_length(name) < name.len() {
        let name = abridged(name);
        return Err(format!(
            "`{name}` is not a name: that is a letter, then letters, digits or indices"
        ));
    }
    Ok(plain_name(name))
}

/// The two ends of a range, which may be written inside an index: `x(1..2)(1..3)` has the ends
/// `x(1)(1)` and `x(2)(3)`.
fn ends(range: &str) -> (String, String) {
    let is_digit = |c: char| c.is_ascii_digit();
    if let Some((first, last)) = range.split_once("..")
        && !last.trim_start().starts_with(is_digit)
    {
        return (first.to_owned(), last.to_owned());
    }
    let (mut first, mut last) = (String::new(), String::new());
    for (k, piece) in range.split("..").map(str::trim).enumerate() {
        if k == 0 {
            first.push_str(piece);
        } else {
            first.push_str(piece.trim_start_matches(is_digit));
            last.truncate(last.trim_end_matches(is_digit).len());
        }
        last.push_str(piece);
    }
    (first, last)
}

/// The plain names that a name or a range stands for, if they are at most `room`.
fn expand(range: &str, room: usize) -> Result<Vec<String>, String> {
    let too_many = || format!("the names pass the limit of {MAX_VARIABLES} variables");
    let no_range = || format!("`{range}` is not a range such as x1..x9, a..e or x_(1,1)..x_(2,3)");
    let (first, last) = ends(range);
    let (first, last) = (checked(&first)?, checked(&last)?);
    let pieces = |name: &str| -> Vec<String> {
        let runs = name
            .as_bytes()
            .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| String::from_utf8_lossy(run).into_owned())
            .collect()
    };
    let (first, last) = (pieces(&first), pieces(&last));
    if first.len() != last.len() {
        return Err(no_range());
    }
    let mut names = vec![String::new()];
    for (from, to) in first.iter().zip(&last) {
        let values: Vec<String> = match (from.as_bytes(), to.as_bytes()) {
            _ if from == to => vec![from.clone()],
            (&[a @ b'a'..=b'z'], &[b @ b'a'..=b'z']) | (&[a @ b'A'..=b'Z'], &[b @ b'A'..=b'Z'])
                if first.len() == 1 =>
            {
                let letters = between(a.into(), b.into()).map(|c| char::from(c as u8));
                letters.map(String::from).collect()
            }
            _ => {
                let (a, b) = from
                    .parse()
                    .ok()
                    .zip(to.parse().ok())
                    .ok_or_else(no_range)?;
                let width = from.len().min(to.len());
                let numbers = between(a, b).take(room + 1);
                numbers.map(|n| format!("{n:0width$}")).collect()
            }
        };
        if names.len() * values.len() > room {
            return Err(too_many());
        }
        let longer = names
            .iter()
            .flat_map(|name| values.iter().map(move |v| format!("{name}{v}")));
        names = longer.collect();
    }
    Ok(names)
}

/// The names of an ellipsis such as `x2, ..., x9`, which follows the name `before`. If that is of the same kind, the two
/// names before the dots show how the list goes on.
fn continued(before: &str, range: Vec<String>, room: usize) -> Result<Vec<String>, String> {
    let (second, last) = (&range[0], &range[range.len() - 1]);
    let Ok(mut whole) = expand(&format!("{before}..{last}"), room + 1) else {
        return Ok(range);
    };
    // Single letters are all of one kind, so they show a step only if it leads to the last.
    let is_step = |step: usize| step > 1 && (before.len() > 1 || (whole.len() - 1) % step == 0);
    match whole.iter().position(|name| name == second) {
        Some(1) => Ok(whole.split_off(1)),
        Some(step) if is_step(step) => Err(format!(
            "after {before}, this range may have a step: list each name, or write {second}..{last} for all between them"
        )),
        _ => Ok(range),
    }
}

/// From `a` to `b`, up or down.
fn between(a: u64, b: u64) -> impl Iterator<Item = u64> {
    (0..=a.abs_diff(b)).map(move |k| if a <= b { a + k } else { a - k })
}
