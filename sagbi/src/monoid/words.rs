//! The standard factorization of each monomial of one degree, and where those of lower degrees clash.
//!
//! Number the starts and the factors by degree. A *word* is a start times a product of factors. Locally at one
//! coprime element, the *standard* word of a monomial has the least valuation, then the earliest start, and
//! then the most of the earliest factors. That is a term order, so a divisor of a standard word is standard, and
//! each arises once: as its earliest factor times a lower one. The words that are not standard while all their
//! divisors are lead a Gröbner basis of the relations, so their monomials include all critical ones.

use super::TiedBy;

/// The factor of a word that is only a start.
const NO_FACTOR: u32 = u32::MAX;

/// A word, by its start, its earliest factor, and the column of what is left without that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Word {
    start: u32,
    factor: u32,
    rest: u32,
}

const UNREACHED: Word = Word {
    start: u32::MAX,
    factor: NO_FACTOR,
    rest: 0,
};

/// The valuations of the factors and of the starts at one coprime element, in their order. Those that are not
/// listed are zero.
#[derive(Clone, Debug, Default)]
pub(super) struct Valuations {
    pub(super) factors: Vec<u64>,
    pub(super) starts: Vec<u64>,
}

fn entry(valuations: &[u64], k: u32) -> u64 {
    valuations.get(k as usize).copied().unwrap_or(0)
}

impl Valuations {
    /// Whether the two agree on so many of the first factors and starts.
    pub(super) fn agree(&self, other: &Self, (factors, starts): (usize, usize)) -> bool {
        let agree = |a, b, count| (0..count as u32).all(|k| entry(a, k) == entry(b, k));
        agree(&self.factors, &other.factors, factors) && agree(&self.starts, &other.starts, starts)
    }
}

/// The standard words of one degree, by column.
#[derive(Debug, Default)]
pub(super) struct Words {
    words: Vec<Word>,
    valuations: Vec<u64>,
    /// The columns that lead on, from the latest earliest factor down.
    sources: Vec<u32>,
}

/// A word that is not the standard one of its column, though it is without its earliest factor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clash {
    pub(super) column: u32,
    valuation: u64,
    word: Word,
}

impl Words {
    pub(super) fn valuation(&self, column: u32) -> u64 {
        entry(&self.valuations, column)
    }

    /// The columns whose words have no factor before this one.
    pub(super) fn sources(&self, factor: usize) -> &[u32] {
        let is_late = |&k: &u32| self.words[k as usize].factor >= factor as u32;
        &self.sources[..self.sources.partition_point(is_late)]
    }

    /// Offers a start.
    pub(super) fn offer_start(
        &mut self,
        column: u32,
        start: usize,
        at: &Valuations,
        clashes: &mut Vec<Clash>,
    ) {
        let word = Word {
            start: start as u32,
            ..UNREACHED
        };
        self.offer(column, entry(&at.starts, word.start), word, clashes);
    }

    /// Offers a factor times its sources in `lower`, which have these columns.
    pub(super) fn offer_multiples(
        &mut self,
        columns: &[u32],
        (factor, lower): (usize, &Self),
        at: &Valuations,
        clashes: &mut Vec<Clash>,
    ) {
        let own = entry(&at.factors, factor as u32);
        for (&column, &rest) in columns.iter().zip(lower.sources(factor)) {
            let word = Word {
                start: lower.words[rest as usize].start,
                factor: factor as u32,
                rest,
            };
            self.offer(column, own + lower.valuation(rest), word, clashes);
        }
    }

    #[inline]
    fn offer(&mut self, column: u32, valuation: u64, word: Word, clashes: &mut Vec<Clash>) {
        let k = column as usize;
        if k >= self.words.len() {
            self.words.resize(k + 1, UNREACHED);
        }
        let (offered, held) = ((valuation, word), (self.valuation(column), self.words[k]));
        if held.1 != UNREACHED {
            let (valuation, word) = offered.max(held);
            clashes.push(Clash {
                column,
                valuation,
                word,
            });
            if held < offered {
                return;
            }
        }
        self.words[k] = word;
        if valuation != held.0 {
            self.valuations.resize(self.valuations.len().max(k + 1), 0);
            self.valuations[k] = valuation;
        }
    }

    /// Ends the offers. Only the columns that `leads_on` accepts will be multiplied.
    pub(super) fn close(&mut self, leads_on: impl Fn(u32) -> bool) {
        self.words.shrink_to_fit();
        self.sources = (0..self.words.len() as u32)
            .rev()
            .filter(|&k| leads_on(k))
            .collect();
        (self.sources).sort_by_key(|&k| std::cmp::Reverse(self.words[k as usize].factor));
    }
}

/// The degrees up to one, as the test of a clash needs them.
pub(super) trait Degrees {
    /// The words of a level.
    fn words(&self, level: usize) -> &Words;

    /// The level that is lower by the degree of a factor, which must be listed.
    fn below(&self, level: usize, factor: usize) -> usize;

    /// The column in that level of a monomial over a factor that it has.
    fn quotient(&self, level: usize, column: u32, factor: usize) -> u32;
}

impl Clash {
    /// Whether its word leads a relation that is sought, and all its divisors are standard.
    pub(super) fn is_minimal(
        &self,
        level: usize,
        degrees: &impl Degrees,
        at: &Valuations,
        tied_by: TiedBy,
    ) -> bool {
        let Word {
            start,
            factor: first,
            ..
        } = self.word;
        if tied_by == TiedBy::Start
            && degrees.words(level).words[self.column as usize].start == start
        {
            return false;
        }
        let (mut word, mut depth) = (self.word, level);
        while word.factor != NO_FACTOR {
            let former = word.factor;
            depth = degrees.below(depth, former as usize);
            word = degrees.words(depth).words[word.rest as usize];
            if word.factor == former || word.factor == NO_FACTOR {
                continue;
            }
            let lower = degrees.words(degrees.below(level, word.factor as usize));
            let column = degrees.quotient(level, self.column, word.factor as usize);
            let standard = lower.words[column as usize];
            let valuation = lower.valuation(column) + entry(&at.factors, word.factor);
            if (valuation, standard.start, standard.factor) != (self.valuation, start, first) {
                return false;
            }
        }
        true
    }
}
