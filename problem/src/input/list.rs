//! Where each polynomial of a list starts and ends.

use sagbi_poly::internal::{is_blank, operator};

use super::text::{enclosed, trim};
use crate::{Error, Text};

const MAX_POLYNOMIALS: usize = 1_000_000;

/// The polynomials of a list, as slices of its text.
pub(crate) fn split(text: &Text) -> Result<Vec<&str>, Error> {
    let whole = text.value();
    let call = ["ideal", "matrix"]
        .iter()
        .find_map(|name| whole.strip_prefix(name));
    let inside = enclosed(call.map_or(whole, trim)).map(|list| enclosed(list).unwrap_or(list));
    let list = inside.unwrap_or(whole);

    let mut items = Vec::new();
    // The polynomial at hand: where it starts, its last character, and the end of that.
    let mut item: Option<(usize, char, usize)> = None;
    let mut indent = None;
    let mut depth = 0usize;
    for (at, c) in list.char_indices().filter(|&(_, c)| !is_blank(c)) {
        let here = &list[at..];
        if items.len() >= MAX_POLYNOMIALS {
            let cause = format!("a list passes the limit of {MAX_POLYNOMIALS} polynomials");
            return Err(text.error_at(here, cause));
        }
        match c {
            ',' | ';' if depth == 0 => {
                let Some((start, _, end)) = item.take() else {
                    return Err(text.error_at(here, format!("no polynomial precedes this `{c}`")));
                };
                items.push(&list[start..end]);
                continue;
            }
            '-' if here.starts_with("-- ") => {
                return Err(text.error_at(here, "a comment starts with #, not with --"));
            }
            _ => {}
        }
        if let Some((start, last, end)) = item
            && end < at
            && depth == 0
            && operator(last).is_none()
        {
            let gap = &list[end..at];
            let is_new_line = gap.contains('\n');
            if is_new_line && inside.is_none() {
                let first = *indent.get_or_insert_with(|| text.line_before(&list[start..]));
                if !continues(first, text.line_before(here), c)
                    .map_err(|e| text.error_at(here, e))?
                {
                    items.push(&list[start..end]);
                    item = None;
                }
            } else if (is_new_line || gap.contains('\t')) && operator(c).is_none() {
                let cause = "this may be a new polynomial or a factor: put `,` or `*` before it";
                return Err(text.error_at(here, cause));
            }
        }
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        indent = indent.filter(|_| item.is_some());
        item = Some((item.map_or(at, |(start, ..)| start), c, at + c.len_utf8()));
    }
    items.extend(item.map(|(start, _, end)| &list[start..end]));
    Ok(items)
}

/// Whether a line that has `c` after `indent` continues a polynomial that has `first` before it on
/// its first line.
fn continues(first: &str, indent: &str, c: char) -> Result<bool, &'static str> {
    const UNCLEAR: &str = "the indent does not show whether this continues the line above: \
        end that line with `,` if it does not, or move the `-` there if it does";
    match operator(c) {
        Some('+') => return Ok(true),
        Some('-') => {}
        _ => return Ok(false),
    }
    let above = &first[..first.len() - first.trim_start_matches(is_blank).len()];
    let is_under_value = first.contains(':') && first.len() == indent.len();
    if above.starts_with(indent) {
        Ok(false)
    } else if indent.starts_with(above) && !is_under_value {
        Ok(true)
    } else {
        Err(UNCLEAR)
    }
}
