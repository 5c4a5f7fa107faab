//! A polynomial as a combination of power products of the generators, with ever more factors.

use sagbi_control::unstable::steps::TERM_MOVE;
use sagbi_control::unstable::{Metered, Turn};
use sagbi_control::{Control, Stop};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::{Factors, Range, Words, monomial};
use crate::generated::Generated;

/// The search.
pub(crate) struct Combinations<R: Ring> {
    /// The generators, and then the polynomial, whose terms count as one multidegree.
    factors: Factors<R>,
    /// The degree of each of those, but 0 for the last. Without a grading, it is 1 for all that are not constant.
    degrees: Vec<u64>,
    /// No product of a higher degree can help.
    highest: u64,
    /// The most factors in the next attempt, and in any that could help.
    length: u64,
    longest: u64,
}

impl<R: Ring> Combinations<R> {
    pub(crate) fn new(
        algebra: &Generated<R>,
        f: &Poly<R>,
        control: &Control,
    ) -> Result<Self, Stop> {
        control.charge(TERM_MOVE * f.term_count())?;
        let generators = &algebra.generators;
        let (most, highest) = match algebra.is_homogeneous() {
            true => (u64::MAX, f.degree()),
            false => (1, u32::MAX.into()),
        };
        let degrees = generators.iter().map(|f| f.degree().min(most));
        let lowest = degrees.clone().filter(|&degree| degree > 0).min();
        let longest = lowest.map_or(0, |lowest| highest / lowest);
        let all = [generators, std::slice::from_ref(f)].concat();
        Ok(Self {
            factors: Factors::new(&algebra.quotient, all, control)?,
            degrees: degrees.chain([0]).collect(),
            highest,
            length: longest.min(1),
            longest,
        })
    }

    /// One attempt. The expression lies in `ring`.
    pub(crate) fn advance(
        &mut self,
        ring: &PolyRing<R>,
        control: &Control,
    ) -> Result<Turn<Poly<R>>, Stop> {
        let count = self.degrees.len() - 1;
        let range = Range {
            degrees: &self.degrees,
            classes: &self.factors.classes,
            from: 0,
            to: self.highest,
            length: self.length,
            excluded: &[],
        };
        let Some(words) = Words::new(&range, control)? else {
            return Ok(Turn::GivesUp);
        };
        let own = [(count as u32, 1)];
        let words = Vec::from_iter(
            words
                .of_class(self.factors.classes[count])
                .chain([&own[..]]),
        );
        self.factors.prepare(words.len(), control)?;
        if let Some(terms) = self.factors.combination(&words, control)? {
            let terms = terms
                .into_iter()
                .map(|(word, c)| (monomial(word, count), c));
            return Ok(Turn::Answered(ring.sum_of_terms(terms)));
        } else if self.length == self.longest {
            return Ok(Turn::GivesUp);
        }
        self.length = self.longest.min(self.length + 1 + self.length / 8);
        Ok(Turn::Continues)
    }
}
