//! Where each polynomial of a list starts and ends.

use sagbi_poly::internal::{is_blank, latex_space, name_length, operator, plain_name};

use super::text::{enclosed, trim};
use super::{picture, row};
use crate::{Error, Text};

const MAX_POLYNOMIALS: usize = 1_000_000;
const CALLS: [&str; 3] = ["ideal", "monomialIdeal", "matrix"];

/// The polynomials of a list, as slices of its text. `names` are the plain names of the variables.
pub(crate) fn split<'a>(text: &'a Text, names: &[String]) -> Result<Vec<&'a str>, Error> {
    picture::refuse(text, names.iter().any(|name| name.contains('_')))?;
    let whole = unassigned(text.value(), names);
    if let Some(entries) = row::between_bars(whole) {
        return Ok(entries);
    }
    let call = CALLS.iter().find_map(|name| whole.strip_prefix(name));
    // Macaulay2 puts no brackets around a single power or number, as in `ideal x^3`.
    let is_product = names.iter().any(|name| "ideal".ends_with(name));
    let bare = whole.strip_prefix("ideal ").filter(|_| !is_product);
    let outer =
        (enclosed(call.map_or(whole, trim)).or_else(|| latex_set(whole))).or(bare.map(trim));
    let inside = outer.map(|list| enclosed(list).unwrap_or(list));
    let items = separate(text, inside.unwrap_or(whole), inside.is_some(), names)?;
    let is_row = whole.starts_with('[') && inside.is_some_and(|list| !has_comma(list));
    for item in &items {
        let own = enclosed(item).filter(|entries| item.starts_with('[') && !has_comma(entries));
        row::refuse(text, own.unwrap_or(item), is_row || own.is_some())?;
    }
    // Round brackets around one polynomial are its own, and make Singular's (1/2a) clear.
    let own = [outer.unwrap_or(whole), whole].into_iter();
    let mut own = own.filter(|list| list.starts_with('('));
    let own = own.find(|list| matches!(items[..], [item] if enclosed(list) == Some(item)));
    Ok(own.map_or(items, |item| vec![item]))
}

/// Whether a list has a comma outside of brackets.
fn has_comma(list: &str) -> bool {
    let mut depth = 0;
    list.bytes().any(|b| {
        depth += i32::from(b"([{".contains(&b)) - i32::from(b")]}".contains(&b));
        depth == 0 && b == b','
    })
}

/// The inside of `\{...\}`.
fn latex_set(list: &str) -> Option<&str> {
    let mut braces = [(r"\left\{", r"\right\}"), (r"\{", r"\}")].into_iter();
    braces.find_map(|(open, close)| list.strip_prefix(open)?.strip_suffix(close))
}

/// A list without dollars around it, or the `o3 =`, `ideal I =` or `I =` of `I = ideal(...)` before it.
fn unassigned<'a>(list: &'a str, names: &[String]) -> &'a str {
    if list.starts_with('$') && list.ends_with('$') {
        return trim(list.trim_matches('$'));
    }
    let declared = list.strip_prefix("ideal ").map(trim);
    let rest = declared.unwrap_or(list);
    let (name, rest) = rest.split_at(name_length(rest));
    let Some(value) = trim(rest).strip_prefix('=').map(trim) else {
        return list;
    };
    let is_output = name
        .strip_prefix('o')
        .is_some_and(|n| n.parse::<u32>().is_ok())
        && !names.iter().any(|known| name.starts_with(known));
    let is_call = CALLS.iter().any(|name| value.starts_with(name));
    let is_label = declared.is_some() || is_output || is_call;
    if is_label && !value.is_empty() {
        value
    } else {
        list
    }
}

/// The length of the `_[1]=` or `I[1]=` with which Singular starts a line; 0 if there is none.
fn label_length(line: &str, names: &[String]) -> usize {
    let stem = line.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let index = stem.strip_prefix('[').filter(|_| stem.len() < line.len());
    let rest =
        index.map(|index| index.trim_start_matches(|c: char| c.is_ascii_digit() || c == ','));
    let Some(rest) = rest.and_then(|rest| rest.strip_prefix(']')) else {
        return 0;
    };
    // With a variable x_1, `x[1] = y` is an equation.
    let is_variable = || names.contains(&plain_name(&line[..line.len() - rest.len()]));
    let value = rest.trim_start_matches(' ').strip_prefix('=');
    let value = value.filter(|value| !value.trim_start_matches(' ').starts_with(['\n', ',', ';']));
    value
        .filter(|value| !value.is_empty() && !is_variable())
        .map_or(0, |value| line.len() - value.len())
}

/// Cuts a list at its separators. Line ends are none if it stood in brackets.
fn separate<'a>(
    text: &Text,
    list: &'a str,
    is_enclosed: bool,
    names: &[String],
) -> Result<Vec<&'a str>, Error> {
    let mut items = Vec::new();
    // The polynomial at hand: where it starts, its last character, and the end of that.
    let mut item: Option<(usize, char, usize)> = None;
    let mut indent = None;
    let (mut depth, mut skip_to) = (0usize, 0);
    for (at, c) in list.char_indices().filter(|&(_, c)| !is_blank(c)) {
        let here = &list[at..];
        skip_to = skip_to.max(at + latex_space(here));
        if at < skip_to {
            continue;
        }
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
            if is_new_line && !is_enclosed {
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
        if item.is_none()
            && let length @ 1.. = label_length(here, names)
        {
            skip_to = at + length;
            continue;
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
