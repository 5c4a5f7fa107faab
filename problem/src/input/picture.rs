//! Polynomials that are drawn on several lines, as Macaulay2 and others show them. Line by line they
//! would be read as other polynomials, so they are refused.

use sagbi_poly::unstable::is_blank;

use super::text::trim;
use crate::{Error, Text};

const CURE: &str = "write each polynomial on one line, as Macaulay2's toString does, \
    or put commas between polynomials";

/// A line, with the column at which it may have stood in the picture.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    start: usize,
}

/// The characters of a line by their columns.
struct Cells(Vec<char>);

impl Line<'_> {
    fn cells(self) -> Cells {
        let indent = std::iter::repeat_n(' ', self.start);
        let cells = self.text.chars().map(|c| if is_blank(c) { ' ' } else { c });
        Cells(indent.chain(cells).collect())
    }

    fn has_only_numbers(self) -> bool {
        let is_part = |c: char| c.is_ascii_digit() || is_blank(c);
        self.text.chars().all(is_part) && !trim(self.text).is_empty()
    }
}

impl Cells {
    fn at(&self, column: usize) -> char {
        self.0.get(column).copied().unwrap_or(' ')
    }

    /// The ranges of columns that runs of such characters take.
    fn runs(&self, accept: fn(char) -> bool) -> impl Iterator<Item = (usize, usize)> {
        let mut end = 0;
        let runs = self.0.chunk_by(move |&a, &b| accept(a) == accept(b));
        runs.filter_map(move |run| {
            end += run.len();
            accept(run[0]).then_some((end - run.len(), end))
        })
    }

    /// Whether a number of this line lies in a hole that `base` leaves just after a name or a bracket.
    fn hangs_on(&self, base: &Self) -> bool {
        self.runs(|c| c.is_ascii_digit()).any(|(start, end)| {
            let mut before = (0..start).rev().map(|k| base.at(k));
            (start..end).all(|k| base.at(k) == ' ')
                && (before.find(|c| !c.is_ascii_digit() && *c != '_'))
                    .is_some_and(|c| c.is_alphabetic() || c == ')')
        })
    }

    fn stands_alone(&self, column: usize) -> bool {
        let sides = [self.at(column.wrapping_sub(1)), self.at(column + 1)];
        self.at(column).is_alphanumeric() && sides == [' ', ' ']
    }
}

/// Refuses a list that holds a picture. Indices are looked for only if a variable has one.
pub(super) fn refuse(text: &Text, has_indices: bool) -> Result<(), Error> {
    let whole = text.as_str();
    let key = text.line_before(whole).chars().count();
    let line = |text| Line { text, start: 0 };
    let mut lines = whole.split('\n');
    let mut upper = lines.next().unwrap_or_default();
    let mut is_first = true;
    let mut lines = lines.map(line).peekable();
    while let Some(middle) = lines.next() {
        let fault = |line, what| Err(text.error_at(trim(line), format!("{what}: {CURE}")));
        // What is pasted after a key may be moved by the key's length, and by a blank.
        let mut uppers = vec![line(upper)];
        let follows_key = std::mem::take(&mut is_first) && key > 0;
        if follows_key {
            uppers.push(Line {
                start: key,
                ..uppers[0]
            });
            uppers.extend(upper.strip_prefix(' ').map(line));
        }
        let is_plain_value = follows_key && !upper.starts_with("  ");
        let lower = lines.peek().copied();
        if trim(middle.text).len() > 2 && trim(middle.text).bytes().all(|b| b == b'-') {
            return fault(
                middle.text,
                "this rule is a fraction bar or the break of a long line",
            );
        } else if lower.is_some_and(|lower| has_bar(&uppers, middle, lower)) {
            return fault(
                upper,
                "this may be the top of a fraction that takes three lines",
            );
        } else if has_exponents(
            if is_plain_value { &[] } else { &uppers },
            line(upper),
            middle,
        ) {
            return fault(upper, "these may be the exponents of the line below");
        } else if has_indices
            && middle.has_only_numbers()
            && uppers
                .iter()
                .any(|upper| middle.cells().hangs_on(&upper.cells()))
        {
            return fault(middle.text, "these may be the indices of the line above");
        }
        upper = middle.text;
    }
    Ok(())
}

/// Whether `upper`, in one of its `positions` or in none, holds the exponents of `base`.
fn has_exponents(positions: &[Line], upper: Line, base: Line) -> bool {
    if !upper.has_only_numbers()
        || !base.text.contains(char::is_alphabetic)
        || base.text.contains('^')
    {
        return false;
    }
    let cells = base.cells();
    // The hole in `x  + y` shows even if the line above has moved.
    let is_hole = |(start, end): (usize, usize)| {
        end > start + 1
            && cells.at(start.wrapping_sub(1)).is_alphanumeric()
            && matches!(cells.at(end), '+' | '-')
            && cells.at(end + 1) == ' '
            && cells.at(end + 2) != ' '
    };
    trim(upper.text).contains(is_blank)
        || cells.runs(|c| c == ' ').any(is_hole)
        || positions.iter().any(|upper| upper.cells().hangs_on(&cells))
}

/// Whether `middle` has dashes in the place of a factor, with something above and below them.
fn has_bar(uppers: &[Line], middle: Line, lower: Line) -> bool {
    let are_numbers = uppers[0].has_only_numbers() && lower.has_only_numbers();
    let marks = ["--", "-*", "- +", "- -", "-,", "-)"];
    let is_marked = |mark: &&str| middle.text.contains(mark);
    if !(are_numbers || trim(middle.text).ends_with('-') || marks.iter().any(is_marked)) {
        return false;
    }
    let (cells, below) = (middle.cells(), lower.cells());
    let above: Vec<Cells> = uppers.iter().map(|upper| upper.cells()).collect();
    cells.runs(|c| c == '-').any(|(start, end)| {
        let is_solid = |c: &&char| **c != ' ';
        let before = cells.0[..start].iter().rev().find(is_solid);
        let after = cells.0[end..].iter().find(is_solid);
        if before.is_some_and(|c| !"+-*=,([{".contains(*c)) {
            return false;
        } else if end > start + 1 {
            let covers = |line: &Cells| (start..end).any(|k| line.at(k) != ' ');
            return covers(&below) && above.iter().any(covers);
        }
        // With a letter above and below it, the dash of `-y` is still a sign.
        let is_no_sign = after.is_none_or(|c| "+-*,)".contains(*c));
        let follows_sign = matches!(before, Some('+' | '-'));
        below.stands_alone(start)
            && (are_numbers || is_no_sign)
            && (are_numbers && follows_sign || above.iter().any(|line| line.stands_alone(start)))
    })
}
