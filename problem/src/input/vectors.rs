//! Lists of vectors, and the order of their module.

use sagbi_poly::ModuleOrder;

use super::labels::refuse_number;
use super::list::separate;
use super::row;
use super::text::{enclosed, has_comma};
use crate::{Error, Text};

const MAX_RANK: usize = 10_000;

/// The vectors of a list, each as a slice of its text, perhaps with a name before it. `names` are the plain names of the variables.
pub(crate) fn split<'a>(text: &'a Text, names: &[String]) -> Result<Vec<&'a str>, Error> {
    let is_vector = |item: &&str| {
        let value = item
            .split_once('=')
            .map_or(*item, |(_, value)| value.trim_start());
        enclosed(value).is_some_and(|inside| !value.starts_with('(') || has_comma(inside))
    };
    if let Some(inside) = enclosed(text.value()) {
        let items = separate(text, inside, true, names)?;
        if items.iter().all(is_vector) {
            return Ok(items);
        }
    }
    separate(text, text.value(), false, names)
}

/// The entries of one vector. It must have `rank` of them, if that is known.
pub(crate) fn entries<'a>(
    text: &Text,
    vector: &'a str,
    rank: Option<usize>,
    names: &[String],
) -> Result<Vec<&'a str>, Error> {
    let inside = enclosed(vector).filter(|inside| !inside.is_empty());
    let inside =
        inside.ok_or_else(|| text.error_at(vector, "expected a vector, such as [x, 0]"))?;
    let entries = separate(text, inside, true, names)?;
    for entry in &entries {
        refuse_number(text, entry)?;
        row::refuse(text, entry, entries.len() == 1 && vector.starts_with('['))?;
    }
    let count = |n: usize| format!("{n} {}", if n == 1 { "entry" } else { "entries" });
    match rank {
        Some(rank) if rank != entries.len() => {
            let (own, first) = (count(entries.len()), count(rank));
            Err(text.error_at(
                vector,
                format!(
                    "this vector has {own}, and the module's first has {first}: all need one length"
                ),
            ))
        }
        None if entries.len() > MAX_RANK => Err(text.error_at(
            vector,
            format!("a vector passes the limit of {MAX_RANK} entries"),
        )),
        _ => Ok(entries),
    }
}

/// The value of `module-order` in its one spelling, and that order.
pub(crate) fn order(text: Option<&Text>) -> Result<(&'static str, ModuleOrder), Error> {
    let word = text.map(|text| {
        text.value()
            .replace(['-', '_', ' ', '–', '−'], "")
            .to_lowercase()
    });
    match (text, word.as_deref()) {
        (_, Some("positionfirst" | "pot")) => Ok(("position-first", ModuleOrder::position_first())),
        (None, _) | (_, Some("termfirst" | "top")) => Ok(("term-first", ModuleOrder::term_first())),
        (Some(text), _) => {
            Err(text.error("the order of a module is `term-first` or `position-first`"))
        }
    }
}
