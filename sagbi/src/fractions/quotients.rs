//! A fraction `a/b` as a quotient `P(f)/Q(f)`, by the linear relations among `a` and `b` times ever longer products.

use itertools::Itertools;
use sagbi_control::unstable::{Arrange, Turn};
use sagbi_control::{Control, Stop};
use sagbi_poly::{Fraction, Poly, PolyRing};
use sagbi_ring_traits::Ring;
use sagbi_subduction::quotient::Quotient;

use super::Subfield;
use crate::dependences::{Factors, Range, Word, Words, monomial};

/// The search.
pub(super) struct Quotients<R: Ring> {
    /// The numerators of the generators, their common denominator, and then `b` and `a`.
    factors: Factors<R>,
    tags: PolyRing<R>,
    /// The number of factors in the next attempt.
    length: u64,
}

impl<R: Ring> Quotients<R> {
    pub(super) fn new(
        field: &Subfield<R>,
        g: &Fraction<R>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let polys = [
            field.cleared(control)?,
            vec![g.denominator(), g.numerator().clone()],
        ]
        .concat();
        let mut factors = Factors::new(&Quotient::new(&field.ring, &[]), polys, control)?;
        factors.over_fractions = true;
        Ok(Self {
            factors,
            tags: field.generator_ring().clone(),
            length: 1,
        })
    }

    /// One attempt. The answer is `P` and `Q`.
    pub(super) fn advance(&mut self, control: &Control) -> Result<Turn<[Poly<R>; 2]>, Stop> {
        let (count, classes) = (
            self.tags.variables().len() + 1,
            self.factors.classes.clone(),
        );
        let range = Range {
            degrees: &vec![1; count],
            classes: &classes[..count],
            from: self.length,
            to: self.length,
            length: self.length,
            excluded: &[],
        };
        let Some(words) =
            Words::new(&range, control)?.filter(|_| count > 1 && self.factors.has_points())
        else {
            return Ok(Turn::GivesUp);
        };
        let times = |word: Word, k: usize| [word, &[(k as u32, 1)]].concat();
        let products = (count..count + 2).flat_map(|k| words.all().map(move |word| (word, k)));
        let parts = products
            .map(|(word, k)| times(word, k))
            .into_group_map_by(|word| self.factors.class(word));
        let mut parts = Vec::from_iter(parts.into_values());
        parts.retain(|part| part.iter().map(|word| word[word.len() - 1]).dedup().count() == 2);
        parts.arrange_by(|a, b| (a.len(), &a[0]).cmp(&(b.len(), &b[0])));
        for part in &parts {
            self.factors.prepare(part.len(), control)?;
            let part = Vec::from_iter(part.iter().map(Vec::as_slice));
            let (first, second) = part
                .split_at(part.partition_point(|word| word[word.len() - 1].0 as usize == count));
            let Some(relation) = self.factors.common_value([first, second], control)? else {
                continue;
            };
            let side =
                |k: usize| {
                    let own = relation
                        .iter()
                        .filter(|(word, _)| word[word.len() - 1].0 as usize == k);
                    self.tags.sum_of_terms(own.map(|(word, c)| {
                        (monomial(word, count + 2)[..count - 1].to_vec(), c.clone())
                    }))
                };
            return Ok(Turn::Answered([-side(count), side(count + 1)]));
        }
        self.length += 1 + self.length / 4;
        Ok(Turn::Continues)
    }
}
