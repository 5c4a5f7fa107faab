//! What each kind of answer promises, held against the plain algorithms.

mod bases;
mod geometry;
mod members;
mod modules;
mod relations;

use sagbi_poly::ParseError;
use sagbi_problem::{Answer, Control, Found, Stopped};

use crate::case::Case;
use crate::question::Question;
use crate::reference::{Checked, Doubt, Ideal, Leads, Module, Poly, Ring};

/// Returns that the answer is wrong, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err($crate::reference::Doubt::Wrong(format!($($reason)+)));
        }
    };
}
pub(crate) use require;

/// How far a list is said to be whole. Its items must be right in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Claim {
    All,
    UpTo(u64),
    Nothing,
}

impl Claim {
    /// A bound is exact only for homogeneous input.
    fn of(answer: &Answer, is_graded: bool) -> Self {
        match (answer.stopped, answer.problem.max_degree) {
            (None, _) => Self::All,
            (Some(Stopped::MaxDegree), Some(bound)) if is_graded => Self::UpTo(bound),
            _ => Self::Nothing,
        }
    }

    fn bound(self) -> Option<u64> {
        match self {
            Self::UpTo(bound) => Some(bound),
            _ => None,
        }
    }

    fn covers(self, degree: u64) -> bool {
        self != Self::Nothing && self.bound().is_none_or(|bound| degree <= bound)
    }
}

/// What it means that a text of an answer cannot be read.
pub(crate) fn misread(text: &str, fault: &ParseError) -> Doubt {
    match fault.cause().contains("limit") {
        true => Doubt::TooLong,
        false => Doubt::Wrong(format!("`{text}` cannot be read back: {fault}")),
    }
}

fn read(ring: &Ring, text: &str) -> Checked<Poly> {
    ring.parse(text).map_err(|fault| misread(text, &fault))
}

pub(crate) fn read_all(ring: &Ring, texts: &[String]) -> Checked<Vec<Poly>> {
    texts.iter().map(|text| read(ring, text)).collect()
}

/// For the further questions that a check asks. Their answers are checked in turn.
fn modest(bound: Option<u64>) -> Control {
    crate::limited(crate::reference::steps_left()).max_degree(bound)
}

impl Case {
    pub(crate) fn judge(&self, question: &Question, answer: &Answer) -> Checked {
        match (question, &answer.found) {
            (Question::Basis { without_first, .. }, Found::Basis(basis)) => {
                self.basis(answer, basis, *without_first)
            }
            (Question::Sg, Found::Sg(basis)) if !self.module.is_empty() => {
                self.basis_of_vectors(answer, basis)
            }
            (Question::Resolve { .. }, Found::Resolve(found)) => self.resolution(answer, found),
            (Question::Betti, Found::Betti(found)) => self.betti(answer, found),
            (Question::Contract, Found::Contract(found)) => self.contraction(answer, found),
            (Question::VectorMember(v, _), Found::Member { results, .. }) => {
                self.vector_member(v, &results[0])
            }
            (Question::Sg, Found::Sg(basis)) => self.sg(answer, basis),
            (Question::Groebner, Found::Groebner(basis)) => self.groebner(answer, basis),
            (Question::Intersect(other), Found::Intersect(basis)) => {
                self.intersection(other, answer, basis)
            }
            (Question::Check, Found::Check(check)) => self.check(answer, check),
            (
                Question::Member {
                    elements, in_ideal, ..
                },
                Found::Member { results, .. },
            ) => {
                require!(results.len() == elements.len(), "an element has no result");
                let mut pairs = elements.iter().zip(results);
                pairs.try_for_each(|(f, result)| self.member(f, *in_ideal, answer, result))
            }
            (Question::Generators { .. }, Found::Generators(found)) => {
                self.generators(answer, found)
            }
            (Question::Syzygies, Found::Syzygies { syzygies, .. }) => {
                self.syzygies(answer, syzygies)
            }
            (Question::Relations { up_to }, Found::Relations { relations, .. }) => {
                self.relations(*up_to, answer, relations)
            }
            (Question::Hilbert { up_to, .. }, Found::Hilbert(found)) => {
                self.hilbert(*up_to, answer, found)
            }
            (
                Question::Orders {
                    first,
                    up_to_symmetry,
                    ..
                },
                Found::Orders(found),
            ) => self.orders(!first && !up_to_symmetry, answer, found),
            (Question::Degenerate, Found::Degenerate(found)) => self.degeneration(answer, found),
            (Question::Primes, Found::Primes(found)) => self.primes(answer, found),
            _ => Err(Doubt::Wrong("the answer is to another question".to_owned())),
        }
    }

    pub(crate) fn modulus(&self) -> Checked<Ideal> {
        Ideal::new(&self.ring, &self.modulo)
    }

    fn algebra_of(&self, generators: &[Poly]) -> Checked<Module> {
        Module::algebra(&self.ring, generators, &self.modulo)
    }

    fn own_ideal(&self) -> Checked<Module> {
        Module::ideal(&self.ring, &self.algebra, &self.ideal, &self.modulo)
    }

    pub(crate) fn leads(&self, algebra: &[Poly], ideal: Option<&[Poly]>) -> Checked<Leads> {
        Leads::new(&self.ring, algebra, ideal, &self.modulo)
    }
}

/// The power products of at most so many generators, each with its value.
fn power_products(
    tags: &Ring,
    ring: &Ring,
    generators: &[Poly],
    length: u64,
) -> Checked<(Vec<Poly>, Vec<Poly>)> {
    use itertools::Itertools;
    let lists =
        (0..=length as usize).flat_map(|k| (0..generators.len()).combinations_with_replacement(k));
    let words = Vec::from_iter(lists.map(|list| {
        list.iter()
            .fold(tags.one(), |word, &k| word * tags.variable(k))
    }));
    let values = words
        .iter()
        .map(|word| crate::reference::value(word, ring, generators));
    Ok((words.clone(), values.collect::<Checked<_>>()?))
}
