//! Term orders, in our spelling and in those of Macaulay2 and Singular.
//!
//! Theirs are lists of blocks, each of which orders the next few variables. Every block becomes rows
//! of weights, except that the last may be the tie-break, as all variables before it are then tied.

use sagbi_poly::unstable::{abridged, is_blank};
use sagbi_poly::{LocalOrder, TermOrder, TieBreak};

use super::numbers;
use super::text::{closing, enclosed, trim};
use crate::{Error, Text};

const MAX_ROWS: usize = 1_000;
const EXPECTED: &str =
    "expected lex, deglex or degrevlex, after any rows such as `weights(3, 0, 1),`";

/// Reads an order on so many variables.
pub(crate) fn read(text: &Text, variables: usize) -> Result<TermOrder, Error> {
    read_with_degrees(text, &vec![1; variables])
}

/// Reads a local order on so many variables, if the text is one of Singular's.
pub(crate) fn local(text: &Text, variables: usize) -> Result<Option<LocalOrder>, Error> {
    let list = enclosed(text.value()).unwrap_or(text.value());
    let Ok((
        Part {
            name,
            argument,
            has_arrow: false,
        },
        rest,
    )) = Part::first(text, list)
    else {
        return Ok(None);
    };
    let is_whole =
        argument.is_empty() || enclosed(argument).is_some_and(|size| size.parse() == Ok(variables));
    let weights = match name {
        _ if !matches!(trim(rest.trim_start_matches(',')), "" | "C" | "c") => return Ok(None),
        "ls" if is_whole => return Ok(Some(LocalOrder::lex(variables))),
        "ds" | "Ds" if is_whole => vec![1; variables],
        "ws" | "Ws" => numbers::read(text, argument, (variables, variables), true)?,
        _ => return Ok(None),
    };
    let ties = if matches!(name, "ds" | "ws") {
        TieBreak::DegRevLex
    } else {
        TieBreak::Lex
    };
    Ok(Some(LocalOrder::by_degree(
        weights.into_iter().map(|w| w as u32),
        ties,
    )))
}

/// A warning if Macaulay2, with the grading as its `Degrees`, means another order by this text.
pub(crate) fn warning(text: &Text, grading: &[u32]) -> Option<String> {
    let ours = read(text, grading.len()).ok()?;
    let theirs = read_with_degrees(text, grading).ok()?;
    (theirs != ours).then(|| {
        format!(
            "the grading never changes the order, but Macaulay2's GRevLex follows its Degrees: \
             for that order, write `{theirs}`"
        )
    })
}

fn read_with_degrees(text: &Text, degrees: &[u32]) -> Result<TermOrder, Error> {
    let mut list = text.value();
    if let Some(rest) = list.strip_prefix("MonomialOrder") {
        list = trim(rest).strip_prefix("=>").map_or(list, trim);
    }
    list = list.strip_prefix("VerticalList").map_or(list, trim);
    let mut blocks = Blocks {
        text,
        degrees,
        rows: Vec::new(),
        done: 0,
        tie_break: None,
        is_macaulay2: false,
    };
    let rest = blocks.add_all(enclosed(list).unwrap_or(list), list.starts_with('{'), true)?;
    if blocks.tie_break.is_none() && blocks.is_macaulay2 {
        blocks.by_degrees(rest, blocks.left())?;
    }
    let Some(tie_break) = blocks.tie_break else {
        let cause = match (blocks.done, degrees.len()) {
            (0, _) => EXPECTED.to_owned(),
            (done, all) => format!("the blocks order only {done} of the {all} variables"),
        };
        return Err(text.error_at(rest, cause));
    };
    let rows = blocks.rows.into_iter().rev();
    Ok(rows.fold(tie_break.into(), TermOrder::weighted))
}

/// One entry of the list, such as `lex`, `dp(2)`, `Eliminate 1` or `Weights => {1, 2}`.
struct Part<'a> {
    name: &'a str,
    has_arrow: bool,
    /// With its brackets; empty if there is none.
    argument: &'a str,
}

impl<'a> Part<'a> {
    /// The entry that `list` starts with, and what follows it.
    fn first(text: &Text, list: &'a str) -> Result<(Self, &'a str), Error> {
        let span = |rest: &str, accept: fn(&u8) -> bool| rest.bytes().take_while(accept).count();
        let (name, rest) = list.split_at(span(list, u8::is_ascii_alphabetic));
        let rest = rest.trim_start_matches(is_blank);
        let arrow = rest.strip_prefix("=>").map(trim);
        let rest = arrow.unwrap_or(rest);
        let length = if rest.starts_with(['(', '[', '{']) {
            1 + closing(rest).ok_or_else(|| text.error_at(rest, "this bracket is never closed"))?
        } else if arrow.is_some() {
            span(rest, u8::is_ascii_alphanumeric)
        } else {
            span(rest, u8::is_ascii_digit)
        };
        if length == 0 && (name.is_empty() || arrow.is_some()) {
            return Err(text.error_at(rest, EXPECTED));
        }
        let part = Self {
            name,
            has_arrow: arrow.is_some(),
            argument: &rest[..length],
        };
        Ok((part, trim(&rest[length..])))
    }
}

/// An order, as far as it has been read.
struct Blocks<'a> {
    text: &'a Text,
    degrees: &'a [u32],
    rows: Vec<Vec<i64>>,
    /// The number of variables that blocks have taken.
    done: usize,
    /// Set by the block that takes the last variable.
    tie_break: Option<TieBreak>,
    /// Whether variables that are left over make a block of `GRevLex`.
    is_macaulay2: bool,
}

impl Blocks<'_> {
    fn left(&self) -> usize {
        self.degrees.len() - self.done
    }

    /// Adds the entries of a list, and returns its end. Those of Macaulay2 stand `in_braces`, where a number is a block
    /// too, and `2:(GRevLex => 1)` repeats one.
    fn add_all<'t>(
        &mut self,
        mut rest: &'t str,
        in_braces: bool,
        may_repeat: bool,
    ) -> Result<&'t str, Error> {
        while !rest.is_empty() {
            let (part, mut after) = Part::first(self.text, rest)?;
            if part.name.is_empty() && !in_braces {
                return Err(self.text.error_at(rest, EXPECTED));
            }
            match after
                .strip_prefix(':')
                .filter(|_| part.name.is_empty() && may_repeat)
            {
                None => self.add(&part)?,
                Some(repeated) => {
                    let block;
                    (block, after) = Part::first(self.text, trim(repeated))?;
                    for _ in 0..self.size(part.argument)? {
                        match enclosed(block.argument).filter(|_| block.name.is_empty()) {
                            Some(entries) => drop(self.add_all(entries, true, false)?),
                            None => self.add(&block)?,
                        }
                    }
                }
            }
            rest = trim(after.strip_prefix(',').unwrap_or(after));
        }
        Ok(rest)
    }

    fn add(&mut self, part: &Part) -> Result<(), Error> {
        let (text, name, argument) = (self.text, part.name, part.argument);
        self.is_macaulay2 |= part.has_arrow || matches!(name, "" | "Eliminate" | "ProductOrder");
        // These order the components of a module, or say how exponents are stored.
        if matches!(name, "C" | "c" | "L" | "Position" | "MonomialSize") {
            return Ok(());
        } else if self.tie_break.is_some() {
            let cause = "nothing may follow the order of the last variable: weights come first";
            return Err(text.error_at(name, cause));
        }
        let stem = name.trim_end_matches("Small").trim_end_matches("Tiny");
        match (stem, &*name.to_lowercase()) {
            ("a" | "aa", _) | (_, "weights" | "weight") => {
                let may_be_short = matches!(name, "a" | "aa") || part.has_arrow;
                let weights = self.list(argument, may_be_short, false)?;
                self.row(name, &weights)
            }
            ("Eliminate", _) => self.row(name, &vec![1; self.size(argument)?]),
            ("Wp", _) | (_, "wdeglex") => {
                let weights = self.list(argument, true, false)?;
                if weights.iter().any(|&weight| weight <= 0) {
                    let cause = "with a weight that is not positive, Singular breaks ties in another way: \
                        write `weights(...), lex` or `weights(...), deglex`";
                    return Err(text.error_at(argument, cause));
                }
                self.row(name, &weights)?;
                self.lex(name, weights.len())
            }
            ("GRevLex", _) if argument.starts_with('{') => self.wp(name, argument),
            ("wp", _) | (_, "wdegrevlex") => self.wp(name, argument),
            ("GRevLex" | "", _) => self.by_degrees(name, self.size_or_rest(argument)?),
            ("ProductOrder", _) => {
                let sizes = self.list(argument, true, true)?;
                sizes.into_iter().try_for_each(|size| {
                    self.by_degrees(name, self.fitting(argument, size as usize)?)
                })
            }
            // Unlike GRevLex, these prefer less of the first variable, and not of the last.
            ("RevLex" | "ls", _) if self.are_weighted(self.size_or_rest(argument)?) => {
                let size = self.size_or_rest(argument)?;
                self.one_by_one(name, 0..size, -1)
            }
            ("ip" | "rp", _) => {
                let size = self.size_or_rest(argument)?;
                self.one_by_one(name, (0..size).rev(), 1)
            }
            ("M", _) => self.matrix(name, argument),
            _ => {
                let kind = tie_break(stem).map_err(|cause| text.error_at(name, cause))?;
                let size = self.size_or_rest(argument)?;
                self.block(name, kind, size)
            }
        }
    }

    /// Numbers for the variables that are left, or for the first of them.
    fn list(&self, list: &str, may_be_short: bool, is_positive: bool) -> Result<Vec<i64>, Error> {
        if enclosed(list).is_none() {
            let cause = "expected weights in brackets, such as (3, 0, 1)";
            return Err(self.text.error_at(list, cause));
        }
        let least = if may_be_short { 1 } else { self.left() };
        numbers::read(self.text, list, (least, self.left()), is_positive)
    }

    fn size(&self, argument: &str) -> Result<usize, Error> {
        let size = enclosed(argument).unwrap_or(argument).parse();
        self.fitting(argument, size.unwrap_or(0))
    }

    fn size_or_rest(&self, argument: &str) -> Result<usize, Error> {
        match argument {
            "" => Ok(self.left()),
            _ => self.size(argument),
        }
    }

    fn fitting(&self, place: &str, size: usize) -> Result<usize, Error> {
        let left = self.left();
        if !(1..=left).contains(&size) {
            let cause = format!("expected a number of variables, of which {left} are left");
            return Err(self.text.error_at(place, cause));
        }
        Ok(size)
    }

    /// Adds a row with these weights on the next variables.
    fn row(&mut self, place: &str, weights: &[i64]) -> Result<(), Error> {
        if self.rows.len() == MAX_ROWS {
            let cause = format!("the weights pass the limit of {MAX_ROWS} rows");
            return Err(self.text.error_at(place, cause));
        }
        let mut row = vec![0; self.degrees.len()];
        row[self.done..][..weights.len()].copy_from_slice(weights);
        self.rows.push(row);
        Ok(())
    }

    fn block(&mut self, place: &str, kind: TieBreak, size: usize) -> Result<(), Error> {
        if size == self.left() {
            (self.tie_break, self.done) = (Some(kind), self.degrees.len());
            return Ok(());
        }
        let ones = vec![1; size];
        if kind != TieBreak::Lex && size > 1 {
            self.row(place, &ones)?;
        }
        match kind {
            TieBreak::DegRevLex => self.reverse_ties(place, &ones),
            _ => self.lex(place, size),
        }
    }

    fn lex(&mut self, place: &str, size: usize) -> Result<(), Error> {
        if size == self.left() {
            return self.block(place, TieBreak::Lex, size);
        }
        for _ in 0..size {
            self.row(place, &[1])?;
            self.done += 1;
        }
        Ok(())
    }

    /// The block that breaks the ties of a row of positive weights in reverse: less of the last
    /// variable is more of those before it.
    fn reverse_ties(&mut self, place: &str, weights: &[i64]) -> Result<(), Error> {
        let size = weights.len();
        (2..size)
            .rev()
            .try_for_each(|k| self.row(place, &weights[..k]))?;
        if size == self.left() {
            return self.block(place, TieBreak::Lex, size);
        }
        self.row(place, &[1])?;
        self.done += size;
        Ok(())
    }

    fn weighted(&mut self, place: &str, weights: &[i64]) -> Result<(), Error> {
        if weights.iter().all(|&weight| weight == weights[0]) {
            return self.block(place, TieBreak::DegRevLex, weights.len());
        }
        self.row(place, weights)?;
        self.reverse_ties(place, weights)
    }

    fn wp(&mut self, place: &str, list: &str) -> Result<(), Error> {
        self.weighted(place, &self.list(list, true, true)?)
    }

    fn by_degrees(&mut self, place: &str, size: usize) -> Result<(), Error> {
        let degrees = self.degrees[self.done..][..size].iter();
        self.weighted(place, &Vec::from_iter(degrees.map(|&d| i64::from(d))))
    }

    /// Whether the rows so far make each of the next variables larger than 1.
    fn are_weighted(&self, size: usize) -> bool {
        let first_weight = |k: usize| self.rows.iter().map(|row| row[k]).find(|&w| w != 0);
        (self.done..self.done + size).all(|k| first_weight(k) > Some(0))
    }

    /// The block that compares the exponents at these `offsets` in turn, each times `sign`.
    fn one_by_one(
        &mut self,
        place: &str,
        offsets: impl ExactSizeIterator<Item = usize>,
        sign: i64,
    ) -> Result<(), Error> {
        let size = offsets.len();
        for k in offsets {
            self.row(place, &[vec![0; k], vec![sign]].concat())?;
        }
        self.done += size;
        self.tie_break = (self.left() == 0).then_some(TieBreak::Lex);
        Ok(())
    }

    /// Singular's square matrix, row by row.
    fn matrix(&mut self, place: &str, list: &str) -> Result<(), Error> {
        let most = self.left().min(MAX_ROWS).pow(2);
        let entries = numbers::read(self.text, list, (1, most), false)?;
        let size = entries.len().isqrt();
        if size * size != entries.len() {
            return Err(self.text.error_at(list, "expected a square matrix"));
        }
        entries
            .chunks(size)
            .try_for_each(|row| self.row(place, row))?;
        self.lex(place, size)
    }
}

fn tie_break(name: &str) -> Result<TieBreak, String> {
    match (name, &*name.to_lowercase()) {
        (_, "lp" | "lex" | "plex" | "lexicographic") => Ok(TieBreak::Lex),
        ("Dp", _) | (_, "deglex" | "glex" | "grlex") => Ok(TieBreak::DegLex),
        ("dp", _) | (_, "degrevlex" | "grevlex" | "tdeg" | "drl") => Ok(TieBreak::DegRevLex),
        (_, "dp") => Err(format!(
            "`{name}` has two readings, as case matters: Dp is deglex, and dp is degrevlex"
        )),
        (_, "ls" | "ds" | "ws") => Err(format!(
            "a local order is one of ds, Ds, ls, ws(...) and Ws(...), alone and for all variables; or else {EXPECTED}"
        )),
        (_, "revlex" | "grouplex" | "grouprevlex") => {
            Err(format!("`{name}` is not a term order; {EXPECTED}"))
        }
        _ => Err(format!("unknown order `{}`; {EXPECTED}", abridged(name))),
    }
}
