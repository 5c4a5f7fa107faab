//! Linear relations among power products of the given generators. No basis of the algebra is needed.
//!
//! The products are split by the finest grading of the generators. Values at points modulo a prime prove most
//! parts independent, and in the others propose which products matter. Only those are multiplied out.

mod combinations;
mod exact;
mod horner;
mod interpolated;
mod lifted;
mod points;

mod words;

use sagbi_control::unstable::parallel;
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::ModuloPrime;
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

pub(crate) use self::combinations::Combinations;
pub use self::horner::value_of;

use self::points::{Dependent, Points};

pub(crate) use self::words::{Range, Word, Words, class_of, monomial};
use sagbi_subduction::quotient::Quotient;

/// A linear relation, by the factors that are not zero.
pub(crate) type Dependence<'a, E> = Vec<(Word<'a>, E)>;

/// The jobs that are shared among the threads at a time. A stop loses only these.
const JOBS_IN_A_WAVE: usize = 32;

/// A search for the linear relations among some words, which goes on after a stop.
#[derive(Clone, Debug)]
pub(crate) struct Search<R: Ring> {
    pub(crate) words: Words,
    /// The words of each class, and the number of classes that are done.
    parts: Vec<Vec<u32>>,
    done: usize,
    pub(crate) found: Vec<Poly<R>>,
}

/// Some polynomials, whose power products are compared.
#[derive(Clone, Debug)]
pub(crate) struct Factors<R: Ring> {
    quotient: Quotient<R>,
    polys: Vec<Poly<R>>,
    /// For each, a number that stands for its multidegree, and is additive. Equal ones may differ.
    pub(crate) classes: Vec<u64>,
    points: Option<Points>,
    /// Whether their coefficients are numbers, without parameters.
    has_numbers: bool,
    /// Whether relations need only generate all over the field of fractions.
    pub(crate) over_fractions: bool,
}

impl<R: Ring> Factors<R> {
    pub(crate) fn new(
        quotient: &Quotient<R>,
        polys: Vec<Poly<R>>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let all = polys.iter().chain(quotient.modulus.iter().map(|g| &g.poly));
        let supports = Vec::from_iter(all.map(|f| Vec::from_iter(f.terms().map(|(m, _)| m))));
        let mut classes = words::classes(&supports, quotient.ring.variables().len(), control)?;
        classes.truncate(polys.len());
        let images = ModuloPrime::choose(&quotient.ring)
            .filter(|_| quotient.modulus.is_empty())
            .and_then(|map| map.images(&polys));
        Ok(Self {
            quotient: quotient.clone(),
            classes,
            points: images.and_then(|images| Points::new(&images)),
            has_numbers: lifted::over_numbers(quotient.coefficients(), &polys).is_some(),
            polys,
            over_fractions: false,
        })
    }

    /// Whether it needs no elimination over a ring with parameters, and none at all to tell independent products.
    pub(crate) fn is_quick(&self) -> bool {
        self.points.is_some() && self.has_numbers
    }

    /// Whether products can be told apart by their values at points.
    pub(crate) fn has_points(&self) -> bool {
        self.points.is_some()
    }

    /// Whether the coefficients hold parameters for which numbers can be put in, so that relations can be interpolated.
    pub(crate) fn has_parameters(&self) -> bool {
        self.points.is_some() && !self.has_numbers
    }

    /// The search for the relations within each part of `words`.
    pub(crate) fn search(&self, words: Words) -> Search<R> {
        let fewest = if self.quotient.modulus.is_empty() {
            2
        } else {
            1
        };
        Search {
            parts: words.parts(fewest),
            words,
            done: 0,
            found: Vec::new(),
        }
    }

    /// Ends a search. It then has generators of the linear relations, as polynomials of `ring`.
    pub(crate) fn finish(
        &mut self,
        search: &mut Search<R>,
        ring: &PolyRing<R>,
        control: &Control,
    ) -> Result<(), Stop> {
        let Search {
            words,
            parts,
            done,
            found,
        } = search;
        self.prepare(parts.iter().map(Vec::len).max().unwrap_or(0), control)?;
        let relation = |terms: Dependence<R::Elem>| {
            let term = |(word, c)| (monomial(word, self.polys.len()), c);
            ring.sum_of_terms(terms.into_iter().map(term))
        };
        let job = |parts: &&[Vec<u32>]| {
            let mut found = Vec::new();
            for part in *parts {
                let part = Vec::from_iter(part.iter().map(|&k| words.get(k)));
                found.extend(self.among(&part, control)?.into_iter().map(relation));
            }
            Ok(found)
        };
        let in_a_job = 1 + parts.len() / 512;
        for wave in parts[*done..].chunks(JOBS_IN_A_WAVE * in_a_job) {
            let jobs = Vec::from_iter(wave.chunks(in_a_job));
            found.extend(
                parallel::try_map(&jobs, control, job)?
                    .into_iter()
                    .flatten(),
            );
            *done += wave.len();
        }
        Ok(())
    }

    /// Gets ready for so many words at a time.
    pub(crate) fn prepare(&mut self, count: usize, control: &Control) -> Result<(), Stop> {
        (self.points.as_mut()).map_or(Ok(()), |points| points.extend(count, control))
    }

    fn screen(&self, words: &[Word], control: &Control) -> Result<Option<Dependent>, Stop> {
        (self
            .points
            .as_ref()
            .map(|points| points.screen(words, control)))
        .transpose()
    }

    fn among<'a>(
        &self,
        words: &[Word<'a>],
        control: &Control,
    ) -> Result<Vec<Dependence<'a, R::Elem>>, Stop> {
        if let Some(relations) = self.screen(words, control)? {
            let used = union(words, &relations);
            let found = self.kernel(&used, control)?;
            // The rank modulo a prime is a lower bound. Over a ring, the count is that of an echelon form.
            let leads = found.iter().map(|relation| relation[relation.len() - 1].0);
            if itertools::Itertools::dedup(leads).count() == relations.len()
                || used.len() == words.len()
            {
                return Ok(found);
            }
        }
        self.kernel(words, control)
    }

    /// The class of a product.
    pub(crate) fn class(&self, word: Word) -> u64 {
        class_of(&monomial(word, self.polys.len()), &self.classes)
    }

    /// A relation among two lists of words in which the sum over the second is not zero. `None` proves nothing.
    pub(crate) fn common_value<'a>(
        &self,
        lists: [&[Word<'a>]; 2],
        control: &Control,
    ) -> Result<Option<Dependence<'a, R::Elem>>, Stop> {
        // Words whose values at some points are independent are independent.
        let (mut words, mut first) = (Vec::new(), 0);
        for list in lists {
            let Some(dependent) = self.screen(list, control)? else {
                return Ok(None);
            };
            let mut dependent = dependent
                .iter()
                .map(|used| used[used.len() - 1].0)
                .peekable();
            first = words.len();
            words.extend(
                (0..list.len())
                    .filter(|k| dependent.next_if_eq(k).is_none())
                    .map(|k| list[k]),
            );
        }
        let relations = self.screen(&words, control)?.unwrap_or_default();
        let Some(shortest) = relations.iter().min_by_key(|used| used.len()) else {
            return Ok(None);
        };
        let found = self.kernel(&union(&words, std::slice::from_ref(shortest)), control)?;
        Ok(found.into_iter().find(|relation| {
            relation
                .iter()
                .any(|(word, _)| words[first..].contains(word))
        }))
    }

    /// The last of some words as a combination of the others. `None` proves nothing: the prime may divide a
    /// denominator.
    pub(crate) fn combination<'a>(
        &self,
        words: &[Word<'a>],
        control: &Control,
    ) -> Result<Option<Dependence<'a, R::Elem>>, Stop> {
        let last = words.len() - 1;
        if let Some(relations) = self.screen(words, control)? {
            match relations
                .last()
                .filter(|used| used[used.len() - 1].0 == last)
            {
                Some(used) => {
                    let used = union(words, std::slice::from_ref(used));
                    if let Some(found) = self.solve(&used, control)? {
                        return Ok(Some(found));
                    }
                }
                None => return Ok(None),
            }
        }
        self.solve(words, control)
    }
}

/// The words that occur in any of these relations, in order.
fn union<'a>(words: &[Word<'a>], relations: &[Vec<(usize, u64)>]) -> Vec<Word<'a>> {
    let mut is_used = vec![false; words.len()];
    relations
        .iter()
        .flatten()
        .for_each(|&(k, _)| is_used[k] = true);
    let marked = words.iter().zip(is_used);
    marked
        .filter_map(|(word, is_used)| is_used.then_some(*word))
        .collect()
}
