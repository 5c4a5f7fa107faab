//! Where each polynomial of a list starts and ends.

use sagbi_control::unstable::keep_watch;
use sagbi_poly::unstable::{is_blank, latex_space, operator};

use super::labels::{CALLS, label_length, refuse_number, refuse_power_of_term, unassigned};
use super::text::{enclosed, has_comma, trim};
use super::{picture, row};
use crate::{Error, Text};

const MAX_POLYNOMIALS: usize = 1_000_000;
/// Characters that end a line in some programs, and are blanks in others.
const DOUBTFUL_LINE_ENDS: [char; 5] = ['\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

/// The polynomials of a list, as slices of its text. `names` are the plain names of the variables.
pub(crate) fn split<'a>(text: &'a Text, names: &[String]) -> Result<Vec<&'a str>, Error> {
    picture::refuse(text, names.iter().any(|name| name.contains('_')))?;
    let (whole, is_singular) = unassigned(text.value(), names);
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
    let is_singular = is_singular || label_length(whole, names) > 0;
    for item in &items {
        keep_watch(16 * item.len());
        refuse_number(text, item)?;
        if is_singular {
            refuse_power_of_term(text, item, names)?;
        }
        let own = enclosed(item).filter(|entries| item.starts_with('[') && !has_comma(entries));
        row::refuse(text, own.unwrap_or(item), is_row || own.is_some())?;
    }
    // Round brackets around one polynomial are its own, and make Singular's (1/2a) clear.
    let own = [outer.unwrap_or(whole), whole].into_iter();
    let mut own = own.filter(|list| list.starts_with('('));
    let own = own.find(|list| matches!(items[..], [item] if enclosed(list) == Some(item)));
    Ok(own.map_or(items, |item| vec![item]))
}

/// The inside of `\{...\}`.
fn latex_set(list: &str) -> Option<&str> {
    let mut braces = [(r"\left\{", r"\right\}"), (r"\{", r"\}")].into_iter();
    braces.find_map(|(open, close)| list.strip_prefix(open)?.strip_suffix(close))
}

/// Cuts a list at its separators. If the list stood in brackets, line ends do not separate.
pub(super) fn separate<'a>(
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
    // A minus at the start of a line may begin a polynomial or continue one. That is in doubt if the list also has
    // wrapped lines or lines that end with commas, which `is_mixed` records.
    let (mut leading_minus, mut is_mixed) = (None, false);
    let mut follows_comma = false;
    for (at, c) in list.char_indices().filter(|&(_, c)| !is_blank(c)) {
        keep_watch(16);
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
                if c == ',' && groups_digits(&list[start..at], &here[1..]) {
                    let cause = "this comma may group the digits of a number: leave it out, or put a blank after it";
                    return Err(text.error_at(here, cause));
                }
                items.push(&list[start..end]);
                is_mixed |= here[1..].trim_start_matches([' ', '\t']).starts_with('\n');
                follows_comma = true;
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
            } else if let Some(place) = gap.find(DOUBTFUL_LINE_ENDS).filter(|_| !is_new_line) {
                let cause = "this character ends a line only in some programs: put a comma or a plain line end here";
                return Err(text.error_at(&gap[place..], cause));
            } else if !is_new_line && may_separate(gap, c, &here[c.len_utf8()..]) {
                return Err(text.error_at(here, row::CAUSE));
            } else if (is_new_line || gap.contains('\t')) && operator(c).is_none() {
                let cause = "this may be a new polynomial or a factor: put `,` or `*` before it";
                return Err(text.error_at(here, cause));
            }
        }
        is_mixed |= item.is_some_and(|(.., end)| list[end..at].contains('\n'));
        if item.is_none()
            && !is_enclosed
            && !follows_comma
            && operator(c) == Some('-')
            && text.starts_line(here)
        {
            leading_minus = leading_minus.or((!items.is_empty()).then_some(here));
        }
        follows_comma = false;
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
    match leading_minus.filter(|_| is_mixed) {
        Some(place) => Err(text.error_at(place, LEADING_MINUS)),
        None => Ok(items),
    }
}

/// What a list shows about its lines that start with a minus and a space.
pub(crate) enum SpacedMinus {
    Absent,
    /// Each starts a polynomial, since a line after the first starts one without such a minus.
    Signs,
    /// They may also be bullets, or the parts of one wrapped polynomial.
    Doubtful(Error),
}

/// How the `items` of a list use a minus and a space at the start of a line.
pub(crate) fn spaced_minus(text: &Text, items: &[&str]) -> SpacedMinus {
    let is_spaced = |item: &&str| {
        let rest = item.strip_prefix(|c| operator(c) == Some('-'));
        rest.is_some_and(|rest| rest.starts_with(is_blank)) && text.starts_item(item)
    };
    match items.iter().copied().find(is_spaced) {
        None => SpacedMinus::Absent,
        Some(first) if items[1..].iter().all(is_spaced) => {
            SpacedMinus::Doubtful(text.error_at(first, SPACED_MINUS))
        }
        Some(_) => SpacedMinus::Signs,
    }
}

/// Whether a list shows that its author writes a blank after a sign: at the start of lines, or after a bracket.
pub(crate) fn has_spaced_signs(text: &Text, names: &[String]) -> bool {
    let shows = |items: Vec<&str>| matches!(spaced_minus(text, &items), SpacedMinus::Signs);
    let mut lines = text.value().lines().map(trim);
    text.value().contains("(- ")
        || lines.any(|line| line.starts_with(|c| operator(c) == Some('-')))
            && split(text, names).is_ok_and(shows)
}

const SPACED_MINUS: &str = "a minus and a space at the start of a line may be a bullet, a sign, or go on with the line above: \
    remove a bullet, put a sign next to its term, or end the line above with the minus";
const LEADING_MINUS: &str = "this minus may start a polynomial or go on with the line above, since other lines wrap or end \
    with commas: end the line above with a comma, or with the minus";

/// Whether a gap inside a line may end a polynomial, where `c` and then `rest` follow it.
fn may_separate(gap: &str, c: char, rest: &str) -> bool {
    let is_wide = gap.contains("quad") || gap.matches('\\').count() > 1;
    match operator(c) {
        None => is_wide,
        Some('-') => is_wide || gap.contains('\t') && !rest.starts_with(is_blank),
        Some(_) => false,
    }
}

/// Whether a comma between these texts looks like that of `1,000`.
fn groups_digits(before: &str, after: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let (head, tail) = (
        before.trim_end_matches(is_digit),
        after.trim_start_matches(is_digit),
    );
    // The digits of a name or an exponent start no such number.
    let is_attached =
        head.ends_with(|c: char| c.is_alphabetic() || c == '_' || c == '^') || head.ends_with("**");
    let has_zero_first = after.starts_with('0');
    (1..=3).contains(&(before.len() - head.len()))
        && after.len() - tail.len() == 3
        && (has_zero_first || !is_attached)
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
