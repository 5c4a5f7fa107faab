//! Rows of matrices, in which only blanks separate the entries. Blanks also make products.

use sagbi_poly::unstable::{is_blank, operator};

use crate::{Error, Text};

pub(super) const CAUSE: &str = "this may be the next polynomial, or go on with this one: \
    put a comma between polynomials, and `*` between factors";

/// The entries of a row as Macaulay2 shows it, `| x2+y xy |`. They hold no blanks.
pub(super) fn between_bars(list: &str) -> Option<Vec<&str>> {
    let row = list.strip_prefix("| ")?.strip_suffix(" |")?;
    let entries: Vec<&str> = row.split(is_blank).filter(|e| !e.is_empty()).collect();
    (!row.contains('|')).then_some(entries)
}

/// Blanks on one line outside of brackets, as the text before them, their number and the text after.
fn gaps(item: &str) -> impl Iterator<Item = (&str, usize, &str)> {
    let (mut depth, mut width, mut end) = (0usize, 0, 0);
    item.char_indices().filter_map(move |(at, c)| {
        if is_blank(c) {
            // An en space and an em space are wide by themselves.
            width += if matches!(c, '\u{2000}'..='\u{2003}' | '\u{3000}') {
                3
            } else {
                1
            };
            return None;
        }
        let is_gap = width > 0 && depth == 0 && !item[end..at].contains('\n');
        let gap = is_gap.then(|| (&item[..end], width, &item[at..]));
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (width, end) = (0, at + c.len_utf8());
        gap
    })
}

/// Refuses a polynomial that may be a row. In square brackets, as Sage and Oscar print one, a single
/// blank may separate entries. Elsewhere it takes a gap that stands out.
pub(super) fn refuse(text: &Text, item: &str, is_in_brackets: bool) -> Result<(), Error> {
    let is_in_brackets = is_in_brackets && !item.contains('\\');
    let is_operator = |c| operator(c).is_some();
    let mut after_signs = gaps(item).filter(|(before, ..)| before.ends_with(['+', '-', '−']));
    let usual = after_signs.next().map(|(_, width, _)| width);
    for (before, width, after) in gaps(item).filter(|gap| !gap.0.ends_with(is_operator)) {
        let is_product = !after.starts_with(is_operator);
        let negated = after.strip_prefix(|c| operator(c) == Some('-'));
        let may_start = is_product || negated.is_some_and(|rest| !rest.starts_with(is_blank));
        let word = || before.rsplit(is_blank).next().unwrap_or_default();
        let is_coefficient = || word().bytes().all(|b| b.is_ascii_digit() || b == b'/');
        let is_latex_operator = || {
            [r"\cdot", r"\times"]
                .iter()
                .any(|name| word().ends_with(name) || after.starts_with(name))
        };
        let stands_out = || {
            width > usual.unwrap_or(1) && (width > 2 || !is_coefficient()) && !is_latex_operator()
        };
        let is_doubtful = may_start && (is_in_brackets || stands_out());
        if is_doubtful {
            return Err(text.error_at(after, CAUSE));
        }
    }
    Ok(())
}
