//! Lists of weights and of degrees.

use super::text::{enclosed, trim, words};
use crate::{Error, Text};

const MAX_ROWS: usize = 100;

/// The entries of `list`, a slice of `text`, of which there may be from `least` to `most`. As in
/// Macaulay2, `3:1` is three ones and `1..3` a range.
pub(super) fn read(
    text: &Text,
    list: &str,
    count: (usize, usize),
    is_positive: bool,
) -> Result<Vec<i64>, Error> {
    entries(text, list, count, is_positive, "variable")
}

/// The same, where a message tells what each entry stands for.
fn entries(
    text: &Text,
    list: &str,
    (least, most): (usize, usize),
    is_positive: bool,
    each: &str,
) -> Result<Vec<i64>, Error> {
    let cause = match is_positive {
        true => "a weight must be a positive whole number below 2^31",
        false => "a weight or a degree must be a whole number of a size below 2^31",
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
        let cause = format!("expected {most} entries, one for each {each}, but found {found}");
        return Err(text.error_at(list, cause));
    }
    Ok(entries)
}

/// Reads rows that each have a degree for each of so many variables. In Macaulay2's `{{1, 0}, {0, 1}}` each list is a variable's.
pub(crate) fn grading(text: &Text, variables: usize) -> Result<Vec<Vec<i64>>, Error> {
    let (value, each) = (text.value(), (variables, variables));
    let alone = read(text, value, each, false);
    let mut lists = Vec::from_iter(words(value));
    if !lists.iter().all(|list| enclosed(list).is_some()) {
        lists = value
            .split(['\n', ';'])
            .map(trim)
            .filter(|line| !line.is_empty())
            .collect();
    }
    if alone.is_ok() || lists.is_empty() || lists == [value] {
        return Ok(vec![alone?]);
    } else if value.starts_with('{')
        && lists.len() == variables
        && lists.iter().all(|list| list.starts_with('{'))
    {
        let count = words(lists[0]).count().clamp(1, MAX_ROWS);
        let columns = lists
            .iter()
            .map(|list| entries(text, list, (count, count), false, "row of the grading"));
        let columns = columns.collect::<Result<Vec<_>, _>>()?;
        return Ok((0..count)
            .map(|k| columns.iter().map(|column| column[k]).collect())
            .collect());
    } else if lists.len() > MAX_ROWS {
        return Err(text.error_at(
            lists[MAX_ROWS],
            format!("a grading passes the limit of {MAX_ROWS} rows"),
        ));
    }
    lists
        .iter()
        .map(|list| read(text, list, each, false))
        .collect()
}

/// Reads a degree for a grading with so many rows.
pub(crate) fn multidegree(text: &Text, rows: usize) -> Result<Vec<i64>, Error> {
    entries(
        text,
        text.value(),
        (rows, rows),
        false,
        "row of the grading",
    )
}
