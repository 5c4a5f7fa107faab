//! A problem, read into polynomials over its ring.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use sagbi::unstable::generator_ring;
use sagbi_control::unstable::{keep_watch, parallel};
use sagbi_poly::unstable::Parser;
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

use super::rings::Supported;
use crate::input::ring::{Coefficients, radicand};
use crate::input::variables::{self, Name};
use crate::input::{list, numbers, order};
use crate::{Definition, Error, Key, Problem, Setting, Text};

/// Fewer terms than this are printed on one thread, which is done before others could start.
const PARALLEL_TERMS: usize = 2_000;
const MAX_EXPONENTS: usize = 20_000_000;
const MAX_TAGS: usize = 10_000;

pub(super) struct Given<R: Ring> {
    pub(super) problem: Problem,
    pub(super) notation: Notation<R>,
    pub(super) algebra: Vec<Poly<R>>,
    pub(super) ideal: Vec<Poly<R>>,
    pub(super) modulo: Vec<Poly<R>>,
    pub(super) setting: Setting,
    pub(super) warnings: Vec<String>,
}

/// How the polynomials of a problem are read and written.
pub(super) struct Notation<R: Ring> {
    pub(super) ring: PolyRing<R>,
    /// The declared spelling of each variable, and then of each named element.
    aliases: Vec<String>,
    /// A spelling such as `sqrt(-5)`, and the name that it stands for.
    root: Option<(String, String)>,
}

impl<R: Supported> Given<R> {
    pub(super) fn read(
        problem: &Problem,
        variables: &[Name],
        declared: &Coefficients,
        coefficients: R,
    ) -> Result<Self, Error> {
        let ring = polynomial_ring(problem, variables, declared, coefficients)?;
        let aliases = variables.iter().map(|name| &name.plain);
        let root = declared.aliases.iter().zip(declared.names()).next();
        // A spelling such as `sqrt2` is a name, which the parser reads.
        let root = root.filter(|(alias, _)| {
            radicand(alias).is_some() && !alias.chars().all(char::is_alphanumeric)
        });
        let notation = Notation {
            aliases: aliases.chain(&declared.aliases).cloned().collect(),
            root: root.map(|(alias, name)| (alias.clone(), format!("({name})"))),
            ring,
        };
        let (ring, max_degree) = (&notation.ring, problem.max_degree()?);
        let algebra = match problem.get(Key::Algebra) {
            Some(text) if text.value().is_empty() => {
                let cause =
                    "no generators: leave the key out for all variables, or write {} for none";
                return Err(text.error(cause));
            }
            Some(text) => notation.read([text])?,
            None => (0..variables.len()).map(|k| ring.variable(k)).collect(),
        };
        let ideal = notation.read(problem.get(Key::Ideal))?;
        let modulo = notation.read(problem.get(Key::Modulo))?;
        let define = |names: &[String], list: &[Poly<R>]| {
            let pairs = names.iter().cloned().zip(notation.print(list));
            pairs
                .map(|(name, value)| Definition { name, value })
                .collect()
        };
        let setting = Setting {
            ring: ring.coefficients().to_string(),
            variables: ring.variables().to_vec(),
            order: ring.order().to_string(),
            grading: ring.grading().to_vec(),
            max_degree,
            algebra: define(generator_ring(ring, &algebra).variables(), &algebra),
            ideal: define(&notation.names('h', ideal.len()), &ideal),
            modulo: notation.print(&modulo),
        };
        Ok(Self {
            warnings: warnings(problem, declared, ring.grading()),
            problem: problem.clone(),
            notation,
            algebra,
            ideal,
            modulo,
            setting,
        })
    }
}

impl<R: Ring> Given<R> {
    /// Refuses an algebra whose leading monomials alone would take gigabytes.
    pub(super) fn limit_exponents(&self) -> Result<(), Error> {
        let (generators, variables) = (self.algebra.len(), self.notation.ring.variables().len());
        if generators * variables <= MAX_EXPONENTS {
            return Ok(());
        }
        let text = (self.problem.require(Key::Algebra))
            .or_else(|_| self.problem.require(Key::Variables))?;
        Err(text.error(format!(
            "{generators} generators times {variables} variables pass the limit of {MAX_EXPONENTS}"
        )))
    }

    /// Refuses a list of generators that is too long for a question whose answer grows with the square of its length.
    pub(super) fn limit_generators(&self, key: Key, question: &str) -> Result<(), Error> {
        let list = if key == Key::Ideal {
            &self.ideal
        } else {
            &self.algebra
        };
        match self.problem.get(key).filter(|_| list.len() > MAX_TAGS) {
            None => Ok(()),
            Some(text) => Err(text.error(format!(
                "for {question}, a list passes the limit of {MAX_TAGS} polynomials"
            ))),
        }
    }
}

/// Warnings about input that is valid, but that a user may have meant otherwise.
fn warnings(problem: &Problem, declared: &Coefficients, grading: &[u32]) -> Vec<String> {
    let order = problem.get(Key::Grading).and(problem.get(Key::Order));
    let mut warnings = Vec::from_iter(order.and_then(|text| order::warning(text, grading)));
    warnings.extend(declared.warnings());
    warnings
}

fn polynomial_ring<R: Ring>(
    problem: &Problem,
    variables: &[Name],
    declared: &Coefficients,
    coefficients: R,
) -> Result<PolyRing<R>, Error> {
    let mut seen = FxHashSet::default();
    for Name {
        plain,
        printed,
        place,
    } in variables
    {
        if declared.names().any(|name| name == printed) {
            return Err(place.error(format!(
                "{printed} already names an element of {coefficients}"
            )));
        } else if !seen.insert(printed) || plain != printed && !seen.insert(plain) {
            return Err(place.error(format!("the name {printed} is used twice")));
        }
    }
    let names = variables.iter().map(|name| &name.printed);
    let ring = match problem.get(Key::Order) {
        Some(text) => {
            let order = order::read(text, variables.len())?;
            PolyRing::new(coefficients, names, order).map_err(|fault| text.error(fault))?
        }
        None => PolyRing::new(coefficients, names, TermOrder::default()).map_err(Error::new)?,
    };
    let Some(text) = problem.get(Key::Grading) else {
        return Ok(ring);
    };
    (ring.with_grading(numbers::grading(text, variables.len())?)).map_err(|fault| text.error(fault))
}

impl<R: Supported> Notation<R> {
    /// The text of each polynomial of a list.
    pub(super) fn items<'a>(&self, list: &'a Text) -> Result<Vec<&'a str>, Error> {
        list::split(list, &self.aliases)
    }

    /// The polynomials of some lists.
    pub(super) fn read<'a>(
        &self,
        lists: impl IntoIterator<Item = &'a Text>,
    ) -> Result<Vec<Poly<R>>, Error> {
        let (mut parser, mut polynomials) = (Parser::new(&self.ring, &self.aliases), Vec::new());
        for text in lists {
            for item in self.items(text)? {
                // The name is padded to the length of the spelling, so that later errors point to the right column.
                let named: Cow<str> = match &self.root {
                    Some((root, name)) if name.len() <= root.len() => {
                        item.replace(root, &format!("{name:0$}", root.len())).into()
                    }
                    _ => item.into(),
                };
                let f = parser.parse(&named).map_err(|fault| {
                    text.error_at(
                        &item[item.floor_char_boundary(fault.offset())..],
                        fault.cause(),
                    )
                });
                polynomials.push(f?);
            }
        }
        Ok(polynomials)
    }

    /// The positions of the variables in a list of names.
    pub(super) fn variable_indices(&self, text: &Text) -> Result<Vec<usize>, Error> {
        let index = |name: Name| {
            let mut known = self.ring.variables().iter().zip(&self.aliases);
            (known.position(|(printed, plain)| name.plain == *printed || name.plain == *plain))
                .ok_or_else(|| {
                    name.place
                        .error(format!("unknown variable `{}`", name.printed))
                })
        };
        variables::read(text, text.value())?
            .into_iter()
            .map(index)
            .collect()
    }

    pub(super) fn print(&self, list: &[Poly<R>]) -> Vec<String> {
        if list.iter().map(Poly::term_count).sum::<usize>() < PARALLEL_TERMS {
            return list.iter().map(R::print).collect();
        }
        parallel::map(list, |f| {
            keep_watch(f.term_count() * (64 + self.ring.variables().len()));
            R::print(f)
        })
    }

    /// `h1, h2, ...` for the letter `h`, or `hh1, hh2, ...` if the problem has a name like `h1`.
    pub(super) fn names(&self, letter: char, count: usize) -> Vec<String> {
        let named = self.ring.coefficients().named_elements();
        let taken = (self.ring.variables().iter()).chain(named.iter().map(|(name, _)| name));
        let mut stem = String::from(letter);
        let is_number = |rest: &str| rest.parse::<usize>().is_ok();
        while (taken.clone()).any(|name| name.strip_prefix(&stem).is_some_and(is_number)) {
            stem.push(letter);
        }
        (1..=count).map(|k| format!("{stem}{k}")).collect()
    }
}
