//! Term orders and gradings.

use sagbi_poly::internal::abridged;
use sagbi_poly::{TermOrder, TieBreak};

use super::text::{enclosed, trim, words};
use crate::{Error, Text};

const MAX_ROWS: usize = 1_000;
const EXPECTED: &str =
    "expected lex, deglex or degrevlex, after any rows such as `weights(3, 0, 1),`";

/// Reads an order on so many variables.
pub(crate) fn read(text: &Text, variables: usize) -> Result<TermOrder, Error> {
    let mut rest = enclosed(text.value()).unwrap_or(text.value());
    let mut rows = Vec::new();
    let tie_break = loop {
        let length = rest.find(|c: char| !c.is_ascii_alphabetic());
        let (name, after) = rest.split_at(length.unwrap_or(rest.len()));
        let after = trim(after);
        // `a` and `Wp` are Singular's, and `Weights => {...}` is Macaulay2's.
        if !matches!(&*name.to_lowercase(), "weights" | "weight") && !matches!(name, "a" | "Wp") {
            let tie_break = tie_break(name).map_err(|cause| text.error_at(name, cause))?;
            rest = after;
            break tie_break;
        }
        let after = trim(after.strip_prefix("=>").unwrap_or(after));
        let (row, after) = after.split_at(after.find([')', ']', '}']).map_or(0, |end| end + 1));
        if enclosed(row).is_none() {
            return Err(text.error_at(row, "expected weights in brackets, such as (3, 0, 1)"));
        } else if rows.len() == MAX_ROWS {
            return Err(text.error_at(
                name,
                format!("the weights pass the limit of {MAX_ROWS} rows"),
            ));
        }
        rows.push(numbers(
            text,
            row,
            variables,
            "a weight must be a whole number of a size below 2^31",
            |w: &i64| w.unsigned_abs() >> 31 == 0,
        )?);
        rest = trim(after);
        if name == "Wp" {
            break TieBreak::Lex;
        }
        rest = trim(rest.strip_prefix(',').unwrap_or(rest));
    };
    if !rest.is_empty() {
        let cause =
            "nothing may follow the order's name: weights come first, and also express blocks";
        return Err(text.error_at(rest, cause));
    }
    Ok(rows
        .into_iter()
        .rev()
        .fold(tie_break.into(), TermOrder::weighted))
}

fn tie_break(name: &str) -> Result<TieBreak, String> {
    match (name, &*name.to_lowercase()) {
        (_, "lp" | "lex" | "plex" | "lexicographic") => Ok(TieBreak::Lex),
        ("Dp", _) | (_, "deglex" | "glex" | "grlex") => Ok(TieBreak::DegLex),
        ("dp", _) | (_, "degrevlex" | "grevlex" | "tdeg" | "drl") => Ok(TieBreak::DegRevLex),
        (_, "dp") => Err(format!(
            "`{name}` has two readings, as case matters: Dp is deglex, and dp is degrevlex"
        )),
        (_, "revlex" | "ls" | "ds" | "ws") => {
            Err(format!("`{name}` is not a term order; {EXPECTED}"))
        }
        ("", _) => Err(EXPECTED.to_owned()),
        _ => Err(format!("unknown order `{}`; {EXPECTED}", abridged(name))),
    }
}

/// Reads a degree for each of so many variables.
pub(crate) fn grading(text: &Text, variables: usize) -> Result<Vec<u32>, Error> {
    let cause = "a degree must be a positive whole number below 2^31";
    numbers(text, text.value(), variables, cause, |&d: &u32| {
        d > 0 && d >> 31 == 0
    })
}

fn numbers<N: std::str::FromStr>(
    text: &Text,
    list: &str,
    expected: usize,
    cause: &str,
    is_valid: impl Fn(&N) -> bool,
) -> Result<Vec<N>, Error> {
    let found = words(list).count();
    if found != expected {
        let cause =
            format!("expected {expected} entries, one for each variable, but found {found}");
        return Err(text.error_at(list, cause));
    }
    let number = |word: &str| {
        let number = word.replace(['−', '–'], "-").parse().ok().filter(&is_valid);
        number.ok_or_else(|| text.error_at(word, cause))
    };
    words(list).map(number).collect()
}
