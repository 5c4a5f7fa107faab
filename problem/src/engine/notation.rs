//! How the polynomials of a problem are read and written.

use std::borrow::Cow;

use sagbi::unstable::in_lowest_terms;
use sagbi_control::unstable::{keep_watch, parallel};
use sagbi_poly::unstable::{Parser, plain_name};
use sagbi_poly::{Fraction, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::names::{self, Names};
use super::rings::Supported;
use super::values::{GivenList, in_ring};
use crate::input::list::{self, SpacedMinus};
use crate::input::ring::{Coefficients, radicand};
use crate::input::variables::{self, Name};
use crate::input::vectors;
use crate::{Error, Key, Problem, Text};

/// Fewer terms than this are printed on one thread, which is done before others could start.
const PARALLEL_TERMS: usize = 2_000;

/// Polynomials or fractions, each with its name if it has one.
type Named<R> = (Vec<Option<String>>, Vec<Fraction<R>>);

/// The same for vectors: their names, all their entries, and their length.
type NamedVectors<R> = (Vec<Option<String>>, Vec<Fraction<R>>, usize);

/// The polynomials of a list that was read without fractions, or else its numerators.
pub(super) fn numerators<R: Ring>(list: Vec<Fraction<R>>) -> Vec<Poly<R>> {
    list.into_iter().map(Fraction::into_numerator).collect()
}

/// A polynomial ring, with the spellings that its user has declared.
#[derive(Clone)]
pub(super) struct Notation<R: Ring> {
    pub(super) ring: PolyRing<R>,
    /// The declared spelling of each variable, and then of each named element.
    pub(super) aliases: Vec<String>,
    /// A spelling such as `sqrt(-5)`, and the name that it stands for.
    root: Option<(String, String)>,
    /// Whether some list of the problem shows that its author writes a blank after a sign, as in `- x`.
    has_spaced_signs: bool,
    /// For the ring of a model, that of its problem, in which its polynomials are printed.
    pub(super) shown: Option<PolyRing<R>>,
}

impl<R: Supported> Notation<R> {
    pub(super) fn new(
        problem: &Problem,
        ring: PolyRing<R>,
        variables: &[Name],
        declared: &Coefficients,
    ) -> Self {
        let aliases = variables.iter().map(|name| &name.plain);
        let root = declared.aliases.iter().zip(declared.names()).next();
        // A spelling such as `sqrt2` is a name, which the parser reads.
        let root = root.filter(|(alias, _)| {
            radicand(alias).is_some() && !alias.chars().all(char::is_alphanumeric)
        });
        let aliases = Vec::from_iter(aliases.chain(&declared.aliases).cloned());
        let written = [Key::Algebra, Key::Ideal, Key::Modulo].map(|key| problem.get(key));
        Self {
            has_spaced_signs: (written.iter().flatten())
                .any(|text| list::has_spaced_signs(text, &aliases)),
            aliases,
            root: root.map(|(alias, name)| (alias.clone(), format!("({name})"))),
            shown: None,
            ring,
        }
    }

    /// The text of each polynomial of a list.
    pub(super) fn items<'a>(&self, list: &'a Text) -> Result<Vec<&'a str>, Error> {
        let items = list::split(list, &self.aliases)?;
        match list::spaced_minus(list, &items) {
            SpacedMinus::Doubtful(error) if !self.has_spaced_signs => Err(error),
            _ => Ok(items),
        }
    }

    /// The same spellings of the coefficients, with other variables.
    pub(super) fn for_ring(&self, ring: PolyRing<R>) -> Self {
        let variables = ring.variables().iter().map(|name| plain_name(name));
        let elements = self.aliases[self.ring.variables().len()..].iter().cloned();
        Self {
            aliases: variables.chain(elements).collect(),
            root: self.root.clone(),
            has_spaced_signs: self.has_spaced_signs,
            shown: None,
            ring,
        }
    }

    pub(super) fn take(&self, list: &GivenList, names: &mut Names) -> Result<Named<R>, Error> {
        let mut parser = Parser::new(&self.ring, &self.aliases);
        let claim = |name: &String| {
            let text = Text::new(list.key.name(), name);
            names
                .claim(&text, text.value(), &mut |name| parser.parse(name).is_ok())
                .map(Some)
        };
        let polynomials = list
            .polynomials
            .iter()
            .map(|f| in_ring(f, &self.ring).map(|f| f.clone().into()));
        Ok((
            list.names.iter().map(claim).collect::<Result<_, _>>()?,
            polynomials.collect::<Result<_, _>>()?,
        ))
    }

    /// The polynomials of some lists.
    pub(super) fn read<'a>(
        &self,
        lists: impl IntoIterator<Item = &'a Text>,
    ) -> Result<Vec<Poly<R>>, Error> {
        Ok(numerators(self.read_named(lists, None, false)?.1))
    }

    /// The same for lists whose items may have names, if there are `names` to add them to, and perhaps denominators.
    pub(super) fn read_named<'a>(
        &self,
        lists: impl IntoIterator<Item = &'a Text>,
        mut names: Option<&mut Names>,
        takes_fractions: bool,
    ) -> Result<Named<R>, Error> {
        let (mut parser, mut polynomials) = (Parser::new(&self.ring, &self.aliases), Vec::new());
        let mut given = Vec::new();
        for text in lists {
            for mut item in self.items(text)? {
                if let (Some(names), (Some(name), value)) =
                    (names.as_deref_mut(), names::split(item))
                {
                    given.resize(polynomials.len(), None);
                    given.push(Some(
                        names.claim(text, name, &mut |name| parser.parse(name).is_ok())?,
                    ));
                    item = value;
                }
                polynomials.push(self.parse_item(&mut parser, (text, item), takes_fractions)?);
            }
        }
        Ok((given, polynomials))
    }

    /// One polynomial, which is a slice of `text`.
    pub(super) fn parse(
        &self,
        parser: &mut Parser<R>,
        text: &Text,
        item: &str,
    ) -> Result<Poly<R>, Error> {
        self.parse_item(parser, (text, item), false)
            .map(Fraction::into_numerator)
    }

    fn parse_item(
        &self,
        parser: &mut Parser<R>,
        (text, item): (&Text, &str),
        takes_fractions: bool,
    ) -> Result<Fraction<R>, Error> {
        // The name is padded to the length of the spelling, so that later errors point to the right column.
        let named: Cow<str> = match &self.root {
            Some((root, name)) if name.len() <= root.len() => {
                item.replace(root, &format!("{name:0$}", root.len())).into()
            }
            _ => item.into(),
        };
        let found = match takes_fractions {
            true => parser.parse_fraction(&named).map(in_lowest_terms),
            false => parser.parse(&named).map(Fraction::from),
        };
        found.map_err(|fault| {
            text.error_at(
                &item[item.floor_char_boundary(fault.offset())..],
                fault.cause(),
            )
        })
    }

    /// The names of the vectors of some lists, their entries and their length. That must be `rank`, if it is given.
    pub(super) fn read_vectors<'a>(
        &self,
        lists: impl IntoIterator<Item = &'a Text>,
        mut rank: Option<usize>,
        mut names: Option<&mut Names>,
        takes_fractions: bool,
    ) -> Result<NamedVectors<R>, Error> {
        let (mut parser, mut given, mut entries) = (
            Parser::new(&self.ring, &self.aliases),
            Vec::new(),
            Vec::new(),
        );
        for text in lists {
            for item in vectors::split(text, &self.aliases)? {
                let (name, vector) = if names.is_some() {
                    names::split(item)
                } else {
                    (None, item)
                };
                let claim = |(name, names): (_, &mut Names)| {
                    names.claim(text, name, &mut |name| parser.parse(name).is_ok())
                };
                given.push(name.zip(names.as_deref_mut()).map(claim).transpose()?);
                let own = vectors::entries(text, vector, rank, &self.aliases)?;
                rank = Some(own.len());
                for entry in own {
                    entries.push(self.parse_item(&mut parser, (text, entry), takes_fractions)?);
                }
            }
        }
        Ok((given, entries, rank.unwrap_or(1)))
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

    /// The text of a polynomial.
    pub(super) fn text(&self, f: &Poly<R>) -> String {
        match self.shown.as_ref().filter(|_| *f.ring() == self.ring) {
            Some(ring) => R::print(&f.moved_to(ring)),
            None => R::print(f),
        }
    }

    pub(super) fn print(&self, list: &[Poly<R>]) -> Vec<String> {
        if list.iter().map(Poly::term_count).sum::<usize>() < PARALLEL_TERMS {
            return list.iter().map(|f| self.text(f)).collect();
        }
        parallel::map(list, |f| {
            keep_watch(f.term_count() * (64 + self.ring.variables().len()));
            self.text(f)
        })
    }
}
