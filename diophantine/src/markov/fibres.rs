//! Turning the binomials that survive reduction in one degree into new basis elements.

use super::reduce::Sink;
use crate::word::Word;
use rustc_hash::FxHashMap;
use sagbi_control::unstable::Arrange;

/// Two different irreducible monomials ([`Sink`]s) that lie in one fibre once the pivot is inverted.
pub(super) struct Link<W> {
    pub(super) sinks: [Sink<W>; 2],
    /// Whether it is the S-binomial of a pair, and so follows from lower degrees as it stands.
    pub(super) from_pair: bool,
}

/// A sink, to be rewritten to the least sink of its fibre.
pub(super) struct Rule<'a, W> {
    pub(super) lead: &'a Sink<W>,
    pub(super) trail: &'a Sink<W>,
    /// Whether a minimal generating set needs it; meaningless if there are ray variables.
    pub(super) needed: bool,
}

/// The rules that the links amount to, by ascending lead.
///
/// Without ray variables, this also tells which rules are minimal generators. With the pivot not inverted, the moves of
/// lower degree leave a fibre in these connected parts: one for each sink that has the height of the fibre, and one for
/// all multiples of the pivot. A link from a critical pair joins two parts for free, as it follows from lower degrees.
/// Each further join needs a generator.
pub(super) fn rules<W: Word>(links: &[Link<W>]) -> Vec<Rule<'_, W>> {
    let mut numbers = FxHashMap::default();
    let mut sinks = Vec::new();
    let mut number = |sink| {
        let sink: &Sink<W> = sink;
        *numbers.entry(&sink.terms[..]).or_insert_with(|| {
            sinks.push(sink);
            sinks.len() - 1
        })
    };
    let ends: Vec<[usize; 2]> = links
        .iter()
        .map(|link| link.sinks.each_ref().map(&mut number))
        .collect();
    let mut ascending: Vec<usize> = (0..sinks.len()).collect();
    ascending.arrange_by(|&a, &b| sinks[a].compare(sinks[b]));
    let mut rank = vec![0; sinks.len()];
    ascending.iter().enumerate().for_each(|(r, &i)| rank[i] = r);

    let mut fibres = Partition::new(sinks.len());
    for &[a, b] in &ends {
        fibres.join(rank[a], rank[b]);
    }
    // The least sink of a fibre also stands for the multiples of the pivot.
    let mut parts = Partition::new(sinks.len());
    for (link, ends) in links.iter().zip(&ends).filter(|(link, _)| link.from_pair) {
        let [a, b] = [0, 1].map(|side| match link.sinks[side].power == W::ZERO {
            true => rank[ends[side]],
            false => fibres.least(rank[ends[side]]),
        });
        parts.join(a, b);
    }
    let rule = |r: usize| {
        let least = fibres.least(r);
        let (lead, trail) = (sinks[ascending[r]], sinks[ascending[least]]);
        (least != r).then(|| Rule {
            lead,
            trail,
            needed: parts.join(r, least),
        })
    };
    (0..sinks.len()).filter_map(rule).collect()
}

/// Disjoint sets, each named by its least element.
struct Partition(Vec<usize>);

impl Partition {
    fn new(len: usize) -> Self {
        Self((0..len).collect())
    }

    fn least(&mut self, mut i: usize) -> usize {
        while self.0[i] != i {
            self.0[i] = self.0[self.0[i]];
            i = self.0[i];
        }
        i
    }

    /// Returns whether the two were apart.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.least(a), self.least(b));
        self.0[a.max(b)] = a.min(b);
        a != b
    }
}
