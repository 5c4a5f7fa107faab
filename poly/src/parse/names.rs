//! Splitting a word such as `xy`, `x1x2` or Singular's `x2y` into known names.

use rustc_hash::{FxHashMap, FxHashSet};
use sagbi_control::unstable::Arrange;

use super::abridged;
use super::lexer::plain_name;

/// The most bytes in a word that is not itself a name.
const MAX_WORD: usize = 10_000;

/// A name, by its index, and the digits after it that are its exponent.
pub(super) type Factor = (usize, Option<u64>);

pub(super) struct Names {
    list: Vec<String>,
    index: FxHashMap<String, usize>,
    /// The lengths that names have, ascending.
    lengths: Vec<usize>,
    /// `x`, if there is an `x1` or an `x_1`: then `x3` is more likely a slip than a cube.
    numbered: FxHashSet<String>,
    /// The place of `i`, if that is a root of -1.
    imaginary: Option<usize>,
}

impl Names {
    /// `aliases` are second spellings of the first names of `list`.
    pub(super) fn new(list: Vec<String>, aliases: &[String], imaginary: Option<usize>) -> Self {
        let spellings = aliases.iter().zip(0..).chain(list.iter().zip(0..));
        let plain = spellings.map(|(name, k)| (plain_name(name), k));
        let mut index: FxHashMap<String, usize> = plain.collect();
        index.extend(list.iter().cloned().zip(0..));
        let mut lengths: Vec<usize> = index.keys().map(String::len).collect();
        lengths.arrange();
        lengths.dedup();
        let numbered = index.keys().filter_map(|name| {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
            (stem.len() < name.len()).then(|| stem.to_owned())
        });
        Self {
            numbered: numbered.collect(),
            list,
            index,
            lengths,
            imaginary,
        }
    }

    /// Sets `factors` to the one reading of a word. A declared name is always itself.
    pub(super) fn read(&self, word: &str, factors: &mut Vec<Factor>) -> Result<(), String> {
        factors.clear();
        if let Some(&name) = self.index.get(word) {
            factors.push((name, None));
            return Ok(());
        }
        // The imaginary unit of Macaulay2, of Sage and Mathematica, and of Oscar.
        if let (Some(i), "ii" | "I" | "im") = (self.imaginary, word) {
            if word == "im" && self.index.contains_key("m") {
                return Err("`im` has two readings: i and i*m".to_owned());
            }
            factors.push((i, None));
            return Ok(());
        }
        if word.len() > MAX_WORD {
            return Err(format!("a word passes the limit of {MAX_WORD} bytes"));
        }
        let plain = plain_name(word);
        if let Some((stem, _)) = word.split_once('(')
            && !word.contains(',')
            && self.index.contains_key(stem)
            && self.index.contains_key(&plain)
        {
            let word = abridged(word);
            return Err(format!(
                "`{word}` has two readings: the variable {plain}, and a multiple of {stem}"
            ));
        }
        if let Some(&name) = self.index.get(&plain) {
            factors.push((name, None));
            return Ok(());
        }
        // readings[k] counts those of plain[k..], up to two.
        let mut readings = vec![0u8; plain.len() + 1];
        readings[plain.len()] = 1;
        for start in (0..plain.len()).rev() {
            let steps = self.steps(&plain, start);
            readings[start] = steps.fold(0, |count, (_, end)| (count + readings[end]).min(2));
        }
        let reading = |last: bool, factors: &mut Vec<Factor>| {
            let mut start = 0;
            while start < plain.len() {
                let mut steps = self.steps(&plain, start).filter(|s| readings[s.1] > 0);
                let step = if last { steps.last() } else { steps.next() };
                let Some((factor, end)) = step else { return };
                factors.push(factor);
                start = end;
            }
        };
        reading(false, factors);
        if readings[0] > 1 {
            let mut other = Vec::new();
            reading(true, &mut other);
            let (word, one, other) = (abridged(word), self.show(factors), self.show(&other));
            return Err(format!("`{word}` has two readings: {one} and {other}"));
        }
        let is_slip = |(name, e): &Factor| e.is_some() && self.numbered.contains(&self.list[*name]);
        if readings[0] == 0 || factors.iter().any(is_slip) {
            let (word, known) = (abridged(word), abridged(&self.list.join(", ")));
            return Err(match word == "sqrt" || word.starts_with("sqrt(") {
                true => "the ring lacks this root: adjoin it, as in ZZ[sqrt(-5)]".to_owned(),
                false => format!("unknown variable `{word}`; the names are: {known}"),
            });
        }
        let is_ii = |pair: &[Factor]| {
            pair[0].1.is_none() && pair.iter().all(|(name, _)| Some(*name) == self.imaginary)
        };
        if factors.windows(2).any(is_ii) {
            let word = abridged(word);
            return Err(format!("`ii` in `{word}` has two readings: write i or i^2"));
        }
        Ok(())
    }

    /// Each factor that can begin at `start`, and where it ends.
    fn steps(&self, word: &str, start: usize) -> impl Iterator<Item = (Factor, usize)> {
        let ends = self.lengths.iter().map(move |length| start + length);
        ends.take_while(|&end| end <= word.len())
            .filter_map(move |end| {
                let name = word.get(start..end).filter(|name| !name.is_empty())?;
                let index = *self.index.get(name)?;
                let digits = word[end..].bytes().take_while(u8::is_ascii_digit).count();
                if digits == 0 {
                    return Some(((index, None), end));
                }
                // No system writes x0 or x1 for a power, or a power straight after an index.
                let exponent = &word[end..end + digits];
                let is_power = !name.ends_with(|c: char| c.is_ascii_digit() || c == '_')
                    && !exponent.starts_with('0')
                    && exponent != "1";
                let exponent = exponent.parse().unwrap_or(u64::MAX);
                is_power.then_some(((index, Some(exponent)), end + digits))
            })
    }

    fn show(&self, factors: &[Factor]) -> String {
        let shown = factors.iter().map(|&(name, exponent)| match exponent {
            Some(e) => format!("{}^{e}", self.list[name]),
            None => self.list[name].clone(),
        });
        abridged(&shown.collect::<Vec<_>>().join("*"))
    }
}
