//! The binomials of a layer, with the indices that pairs and reductions need.

use super::layer::Layer;
use super::trie::Trie;
use crate::int::Int;
use crate::matrix::Sparse;
use crate::word::{Abort, Word};

/// A variable and its positive exponent. A monomial is a list of them by ascending variable.
pub(super) type Term<W> = (u32, W);

pub(super) fn weigh<W: Word>(monomial: &[Term<W>], weights: &[W]) -> W {
    let terms = monomial.iter().map(|(v, e)| e.times(&weights[*v as usize]));
    terms.fold(W::ZERO, |total, term| total.plus(&term))
}

/// The binomial `lead - pivot^gain * trail`.
///
/// Its degree and height have passed [`Word::guard`]. So those of the lcm of two leading monomials fit a word, and they
/// bound every exponent that the reduction of that pair can meet.
pub(super) struct Binomial<W> {
    start: usize,
    lead_len: u32,
    trail_len: u32,
    pub(super) gain: W,
    pub(super) degree: W,
    pub(super) height: W,
}

pub(super) struct Basis<W> {
    pub(super) first_outer: u32,
    pub(super) degrees: Vec<W>,
    pub(super) heights: Vec<W>,
    pub(super) binomials: Vec<Binomial<W>>,
    terms: Vec<Term<W>>,
    /// The greatest height of a binomial.
    pub(super) tallest: W,
    pub(super) trie: Trie<W>,
    /// The number of 64-bit words in a bit set of variables.
    pub(super) words: usize,
    /// For each binomial, the variables of its lead, then the outer variables of its trail.
    supports: Vec<u64>,
    /// For each variable, the live binomials whose lead has it, and last all live binomials.
    /// Each is listed as its number followed by the variables of its lead.
    pub(super) occurrences: Vec<Vec<u64>>,
}

impl<W: Word> Basis<W> {
    pub(super) fn new(layer: &Layer) -> Result<Self, Abort> {
        let convert = |values: &[Int]| values.iter().map(W::from_int).collect::<Result<_, _>>();
        let variables = layer.heights.len();
        Ok(Self {
            first_outer: layer.first_outer as u32,
            degrees: convert(layer.degrees)?,
            heights: convert(layer.heights)?,
            binomials: Vec::new(),
            terms: Vec::new(),
            tallest: W::ZERO,
            trie: Trie::new(variables),
            words: variables.div_ceil(64),
            supports: Vec::new(),
            occurrences: vec![Vec::new(); variables + 1],
        })
    }

    pub(super) fn len(&self) -> u32 {
        self.binomials.len() as u32
    }

    #[inline]
    pub(super) fn lead(&self, i: u32) -> &[Term<W>] {
        let binomial = &self.binomials[i as usize];
        &self.terms[binomial.start..][..binomial.lead_len as usize]
    }

    #[inline]
    pub(super) fn trail(&self, i: u32) -> &[Term<W>] {
        let binomial = &self.binomials[i as usize];
        &self.terms[binomial.start + binomial.lead_len as usize..][..binomial.trail_len as usize]
    }

    /// The variables of the lead, and the outer variables of the trail.
    #[inline(always)]
    pub(super) fn supports(&self, i: u32, words: usize) -> (&[u64], &[u64]) {
        self.supports[2 * words * i as usize..][..2 * words].split_at(words)
    }

    /// The binomials that have not been retired, ascending.
    pub(super) fn live(&self) -> impl DoubleEndedIterator<Item = (u32, &[u64])> {
        let entries = self.occurrences[self.heights.len()].chunks_exact(self.words + 1);
        entries.map(|entry| (entry[0] as u32, &entry[1..]))
    }

    pub(super) fn insert(
        &mut self,
        lead: &[Term<W>],
        trail: &[Term<W>],
        gain: W,
    ) -> Result<(), Abort> {
        let (degree, height) = (weigh(lead, &self.degrees), weigh(lead, &self.heights));
        degree.guard()?;
        height.guard()?;
        let (number, at) = (self.len(), self.supports.len());
        self.supports.resize(at + 2 * self.words, 0);
        let (in_lead, in_trail) = self.supports[at..].split_at_mut(self.words);
        for (v, _) in lead {
            in_lead[*v as usize / 64] |= 1 << (v % 64);
        }
        for (v, _) in trail.iter().filter(|(v, _)| *v >= self.first_outer) {
            in_trail[*v as usize / 64] |= 1 << (v % 64);
        }
        for list in lead
            .iter()
            .map(|(v, _)| *v as usize)
            .chain([self.heights.len()])
        {
            self.occurrences[list].push(number.into());
            self.occurrences[list].extend_from_slice(in_lead);
        }
        self.trie.insert(lead, number);
        self.tallest = height.clone().max(self.tallest.clone());
        self.binomials.push(Binomial {
            start: self.terms.len(),
            lead_len: lead.len() as u32,
            trail_len: trail.len() as u32,
            gain,
            degree,
            height,
        });
        self.terms.extend_from_slice(lead);
        self.terms.extend_from_slice(trail);
        Ok(())
    }

    /// Retires the earlier binomials whose leads are multiples of that of `new`, which must have
    /// its pairs already. Returns the number of binomials looked at.
    pub(super) fn retire_multiples(&mut self, new: u32, least_degree: &W) -> usize {
        let (support, _) = self.supports(new, self.words);
        let divides = |old: u32| {
            let mut terms = self.lead(old).iter();
            (self.lead(new).iter())
                .all(|(v, e)| terms.find(|(w, _)| w == v).is_some_and(|(_, f)| e <= f))
        };
        let mut looked_at = 0;
        let multiples: Vec<u32> = (self.live().rev())
            .take_while(|(old, _)| self.binomials[*old as usize].degree >= *least_degree)
            .inspect(|_| looked_at += 1)
            .filter(|(old, has)| *old < new && support.iter().zip(*has).all(|(a, b)| a & !b == 0))
            .filter_map(|(old, _)| divides(old).then_some(old))
            .collect();
        for old in multiples {
            let lead = self.lead(old).to_vec();
            self.trie.remove(&lead);
            for list in lead
                .iter()
                .map(|(v, _)| *v as usize)
                .chain([self.heights.len()])
            {
                let (list, stride) = (&mut self.occurrences[list], self.words + 1);
                let place = list
                    .chunks_exact(stride)
                    .rposition(|entry| entry[0] == u64::from(old));
                let start = stride * place.expect("a live binomial is listed");
                list.drain(start..start + stride);
            }
        }
        looked_at
    }

    pub(super) fn vector(&self, i: u32, pivot: Option<usize>) -> Sparse {
        let lead = self.lead(i).iter().map(|(v, e)| (*v as usize, e.to_int()));
        let trail = self
            .trail(i)
            .iter()
            .map(|(v, e)| (*v as usize, -&e.to_int()));
        let gain = pivot.map(|pivot| (pivot, -&self.binomials[i as usize].gain.to_int()));
        lead.chain(trail)
            .chain(gain.filter(|(_, a)| !a.is_zero()))
            .collect()
    }
}
