//! Lists of weights and of degrees.

use super::text::{enclosed, words};
use crate::{Error, Text};

/// The entries of `list`, a slice of `text`, of which there may be from `least` to `most`. As in
/// Macaulay2, `3:1` is three ones and `1..3` a range.
pub(super) fn read(
    text: &Text,
    list: &str,
    (least, most): (usize, usize),
    is_positive: bool,
) -> Result<Vec<i64>, Error> {
    let cause = match is_positive {
        true => "a degree must be a positive whole number below 2^31",
        false => "a weight must be a whole number of a size below 2^31",
    };
    let (mut entries, mut found) = (Vec::new(), 0u64);
    for word in words(list) {
        let is_valid = |n: &i64| n.unsigned_abs() >> 31 == 0 && (*n > 0 || !is_positive);
        let number = |part: &str| {
            let number = part.replace(['−', '–'], "-").parse().ok().filter(is_valid);
            number.ok_or_else(|| text.error_at(word, cause))
        };
        let word = enclosed(word).unwrap_or(word);
        let (count, first, step) = if let Some((count, entry)) = word.split_once(':') {
            (number(count)?, number(entry)?, 0)
        } else if let Some((first, last)) = word.split_once("..") {
            (number(last)? - number(first)? + 1, number(first)?, 1)
        } else {
            (1, number(word)?, 0)
        };
        if count < 1 {
            return Err(text.error_at(word, "this stands for no entries"));
        }
        found += count.unsigned_abs();
        let room = most - entries.len();
        entries.extend((0..count).map(|k| first + k * step).take(room));
    }
    if !(least as u64..=most as u64).contains(&found) {
        let cause = format!("expected {most} entries, one for each variable, but found {found}");
        return Err(text.error_at(list, cause));
    }
    Ok(entries)
}

/// Reads a degree for each of so many variables.
pub(crate) fn grading(text: &Text, variables: usize) -> Result<Vec<u32>, Error> {
    let degrees = read(text, text.value(), (variables, variables), true)?;
    Ok(degrees.into_iter().map(|degree| degree as u32).collect())
}
