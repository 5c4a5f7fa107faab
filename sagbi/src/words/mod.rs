//! A second way to the reducta of one degree, for algebras with few relations and a long basis.
//!
//! Products of long basis elements cost the product of their lengths. The *words*, power products of
//! the given generators, span the same degree and each costs one product with a short generator. If
//! there are hardly more words than leading monomials, it is cheaper to find the combinations of words
//! in which all known leading monomials cancel. Over a field, equal numbers settle a degree outright.

mod eliminate;
mod rows;
mod solve;
mod symmetry;

use std::collections::BTreeMap;
use std::sync::Arc;

use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::{MAX_DEGREE, Monomial};
use sagbi_ring_traits::Ring;

use self::rows::Layers;
use crate::construction::Reducta;
use crate::element::Element;
use crate::leads::Leads;
use crate::reduction::{Piece, Pieces};

/// An exponent for each generator.
type Word = Monomial;

/// With more generators, there are too many words before the basis grows long.
const MOST_GENERATORS: usize = 8;
/// The most words of one degree that are listed.
const MOST_WORDS: usize = 20_000;

/// The words of a homogeneous algebra over a principal ring that no known relation rewrites.
#[derive(Debug)]
pub(crate) struct Words<R: Ring> {
    /// The shortest first.
    generators: Vec<Arc<Element<R>>>,
    by_degree: BTreeMap<u64, Vec<Word>>,
    /// The leading words, in lex, of relations that lead with a unit.
    rewritten: Vec<Word>,
    layers: Option<Layers<R>>,
}

impl<R: Ring> Words<R> {
    pub(crate) fn new(generators: &[Arc<Element<R>>]) -> Self {
        let mut generators: Vec<_> = generators
            .iter()
            .filter(|f| f.degree > 0)
            .cloned()
            .collect();
        generators.sort_by_key(|f| (f.poly.term_count(), f.degree));
        Self {
            by_degree: [(0, vec![Word::one(generators.len())])].into(),
            generators,
            rewritten: Vec::new(),
            layers: None,
        }
    }

    /// A copy without the caches.
    pub(crate) fn light_copy(&self) -> Self {
        Self {
            rewritten: self.rewritten.clone(),
            ..Self::new(&self.generators)
        }
    }

    /// The new elements of `wanted` pieces in this degree, unless subduction is the better way.
    pub(crate) fn reducta(
        &mut self,
        degree: u64,
        wanted: &[&Piece],
        leads: &mut Leads<R>,
        pieces: &Pieces,
        control: &Control,
    ) -> Result<Option<Vec<Reducta<R>>>, Stop> {
        let longest = |list: &mut dyn Iterator<Item = &Arc<Element<R>>>| {
            list.map(|f| f.poly.term_count()).max().unwrap_or(0)
        };
        let length = longest(&mut leads.elements());
        if self.generators.len() > MOST_GENERATORS.min(leads.ring.variables().len() + 2)
            || length < 4 * longest(&mut self.generators.iter())
            || degree > MAX_DEGREE
            || !self.list_to(degree, control)?
        {
            return Ok(None);
        }
        leads.walk_to(degree, control)?;
        let mut parts: BTreeMap<&Piece, (Vec<Word>, Vec<Monomial>)> = wanted
            .iter()
            .map(|&piece| (piece, Default::default()))
            .collect();
        for word in self.by_degree.get(&degree).into_iter().flatten() {
            if let Some(part) = parts.get_mut(&pieces.piece(&self.lead(word))) {
                part.0.push(word.clone());
            }
        }
        for monomial in leads.walk.monomials(degree).into_iter().flatten() {
            if let Some(part) = parts.get_mut(&pieces.piece(&monomial)) {
                part.1.push(monomial);
            }
        }
        // The elimination is cubic in the words of a piece; a long product is quadratic in its length.
        if parts
            .values()
            .any(|(words, known)| words.len() > length.min(2 * known.len() + 16))
        {
            return Ok(None);
        }
        let mut reducta = Vec::new();
        for (words, known) in parts.into_values() {
            if !words.is_empty() && (words.len() > known.len() || !leads.coefficients().is_field())
            {
                reducta.push(self.solve(words, known, leads, pieces, control)?);
            }
        }
        Ok(Some(reducta))
    }

    /// Lists the words up to this degree. False if they are too many.
    fn list_to(&mut self, last: u64, control: &Control) -> Result<bool, Stop> {
        loop {
            control.check()?;
            let (&top, words) = self.by_degree.last_key_value().expect("degree 0");
            if words.len() > MOST_WORDS {
                return Ok(false);
            }
            let above = |f: &Arc<Element<R>>| {
                let (below, _) = self
                    .by_degree
                    .range((top + 1).saturating_sub(f.degree)..)
                    .next()?;
                Some(below + f.degree)
            };
            let Some(degree) = self
                .generators
                .iter()
                .filter_map(above)
                .min()
                .filter(|&d| d <= last)
            else {
                return Ok(true);
            };
            let mut words = Vec::new();
            for (k, f) in self.generators.iter().enumerate() {
                let below = degree
                    .checked_sub(f.degree)
                    .and_then(|d| self.by_degree.get(&d));
                for word in below
                    .into_iter()
                    .flatten()
                    .filter(|word| word[..k].iter().all(|&e| e == 0))
                {
                    let mut word = word.clone();
                    word[k] += 1;
                    if !self.rewritten.iter().any(|lead| lead.divides(&word)) {
                        words.push(word);
                    }
                }
            }
            self.by_degree.insert(degree, words);
        }
    }

    /// Drops a word that a relation writes in smaller ones, and its multiples.
    fn rewrite(&mut self, lead: Word) {
        for words in self.by_degree.values_mut() {
            words.retain(|word| !lead.divides(word));
        }
        self.rewritten.push(lead);
    }

    fn lead(&self, word: &Word) -> Monomial {
        lead(&self.generators, word)
    }
}

/// The leading monomial of a word.
fn lead<R: Ring>(generators: &[Arc<Element<R>>], word: &Word) -> Monomial {
    let exponent = |x: usize| {
        generators
            .iter()
            .zip(word.iter())
            .map(|(f, e)| f.lead[x] * e)
            .sum()
    };
    (0..generators[0].lead.len()).map(exponent).collect()
}
