//! A problem, read into polynomials over its ring.

use std::fmt;

use rustc_hash::FxHashSet;
use sagbi::IntegerGrading;
use sagbi::unstable::generator_ring;
use sagbi_invariants::Action;
use sagbi_poly::{Fraction, FreeModule, LocalOrder, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

use super::names::Names;
use super::notation::{Notation, numerators};
use super::rings::Supported;
use super::values::{GivenList, in_ring};
use crate::input::ring::Coefficients;
use crate::input::variables::Name;
use crate::input::{numbers, order, vectors};
use crate::{Definition, Error, Key, Problem, Setting};

const MAX_EXPONENTS: usize = 20_000_000;
const MAX_TAGS: usize = 10_000;

pub(super) struct Given<R: Ring> {
    pub(super) problem: Problem,
    pub(super) notation: Notation<R>,
    /// For a ring of invariants, the generators that were last needed.
    pub(super) algebra: Vec<Poly<R>>,
    /// The action whose invariants stand in place of the algebra, if there is one.
    pub(super) action: Option<Action<R>>,
    /// The generators of the ideal, or the entries of those of the module, one vector after the other.
    pub(super) ideal: Vec<Poly<R>>,
    /// The free module that holds the module, if there is one.
    pub(super) free: Option<FreeModule<R>>,
    pub(super) modulo: Vec<Poly<R>>,
    /// The same lists as `algebra` and `ideal`, if one has a denominator. Those then hold only the numerators.
    pub(super) fractions: Option<[Vec<Fraction<R>>; 2]>,
    /// The grading, unless it is one row of positive degrees.
    pub(super) rows: Option<IntegerGrading>,
    /// For a model, its degrees over those of its problem. Otherwise 1.
    pub(super) scale: u64,
    /// The order, if it is local. The ring then has one that agrees with it within each degree.
    pub(super) local: Option<LocalOrder>,
    pub(super) setting: Setting,
    pub(super) warnings: Vec<String>,
    pub(super) names: Names,
    /// The ring with a variable for each generator, if the user has named some.
    named_ring: Option<PolyRing<R>>,
}

impl<R: Supported> Given<R> {
    pub(super) fn read(
        (problem, lists): (&Problem, &[GivenList]),
        variables: &[Name],
        declared: &Coefficients,
        coefficients: R,
    ) -> Result<Self, Error> {
        let count = variables.len();
        let local = (problem
            .get(Key::Order)
            .map(|text| order::local(text, count)))
        .transpose()?
        .flatten();
        let rows = (problem
            .get(Key::Grading)
            .map(|text| numbers::grading(text, count)))
        .transpose()?
        .map(IntegerGrading::new);
        let degrees = rows.as_ref().and_then(positive_sum);
        let ring = polynomial_ring(
            problem,
            variables,
            (declared, coefficients),
            local.as_ref(),
            degrees.clone(),
        )?;
        let rows = rows.filter(|rows| rows.rows().len() > 1 || degrees.is_none());
        // With the very ring of the polynomials that are given, comparing rings takes no time.
        let first = lists
            .iter()
            .find_map(|list| in_ring(list.polynomials.first()?, &ring).ok());
        let ring = first.map_or(ring, |f| f.ring().clone());
        let notation = Notation::new(problem, ring, variables, declared);
        let (ring, max_degree) = (&notation.ring, problem.max_degree()?);
        let (mut names, action) = (Names::default(), notation.read_action(problem)?);
        let mut read =
            |key: Key| match (lists.iter().find(|list| list.key == key), problem.get(key)) {
                (Some(list), _) => notation.take(list, &mut names),
                (None, Some(text)) if key == Key::Algebra && text.value().is_empty() => Err(text
                    .error(
                        "no generators: leave the key out for all variables, or write {} for none",
                    )),
                (None, None) if key == Key::Algebra && action.is_none() => Ok((
                    Vec::new(),
                    ring.all_variables()
                        .into_iter()
                        .map(Fraction::from)
                        .collect(),
                )),
                (None, text) => notation.read_named(
                    text,
                    Some(&mut names).filter(|_| key != Key::Modulo),
                    key != Key::Modulo,
                ),
            };
        let ((own, algebra), (of_ideal, ideal)) = (read(Key::Algebra)?, read(Key::Ideal)?);
        let (_, modulo) = read(Key::Modulo)?;
        let (mut ideal, mut of_module, mut free, mut module_order) =
            (ideal, Vec::new(), None, None);
        let (order_name, order) = vectors::order(problem.get(Key::ModuleOrder))?;
        if let Some(text) = problem.get(Key::Module) {
            let values = lists.iter().find(|list| list.key == Key::Module);
            let (own, entries, rank) = match values {
                Some(list) => notation
                    .take(list, &mut names)
                    .map(|(own, entries)| (own, entries, list.rank))?,
                None => notation.read_vectors([text], None, Some(&mut names), true)?,
            };
            // An empty list gives way to the other key, so that a flag can set aside what a file has.
            if values.is_some() || !entries.is_empty() || problem.get(Key::Ideal).is_none() {
                if !ideal.is_empty() {
                    return Err(
                        text.error("`module` stands in place of `ideal`: give one of the two")
                    );
                }
                free = Some(
                    FreeModule::new(ring, vec![0; rank], order)
                        .map_err(|fault| text.error(fault))?,
                );
                (of_module, ideal, module_order) = (own, entries, Some(order_name.to_owned()));
            }
        }
        let rank = free.as_ref().map_or(1, FreeModule::rank);
        let has_fractions = algebra.iter().chain(&ideal).any(|f| f.as_poly().is_none());
        let fractions = has_fractions.then(|| [algebra.clone(), ideal.clone()]);
        let [algebra, ideal, modulo] = [algebra, ideal, modulo].map(numerators);
        let entries = match &fractions {
            Some([_, ideal]) => ideal.iter().map(Fraction::to_string).collect(),
            None => notation.print(&ideal),
        };
        let (of_ideal, of_module) = match free {
            None => (
                definitions(&names.filled(ring, &of_ideal, 'h', ideal.len()), entries),
                Vec::new(),
            ),
            Some(_) => {
                let vectors = entries
                    .chunks(rank)
                    .map(|entries| format!("[{}]", entries.join(", ")));
                (
                    Vec::new(),
                    definitions(
                        &names.filled(ring, &of_module, 'h', ideal.len() / rank),
                        vectors,
                    ),
                )
            }
        };
        let [group, torus, derivations] = action.as_ref().map(Action::lists).unwrap_or_default();
        let is_positive = rows.is_none() || degrees.is_some();
        let setting = Setting {
            ring: ring.coefficients().to_string(),
            variables: ring.variables().to_vec(),
            order: local
                .as_ref()
                .map_or_else(|| ring.order().to_string(), LocalOrder::to_string),
            is_local: local.is_some(),
            grading: if is_positive {
                ring.grading().to_vec()
            } else {
                Vec::new()
            },
            gradings: rows.iter().flat_map(|rows| rows.rows().to_vec()).collect(),
            heft: Vec::new(),
            degrees: Vec::new(),
            has_fractions,
            max_degree,
            algebra: Vec::new(),
            ideal: of_ideal,
            module: of_module,
            module_order,
            modulo: notation.print(&modulo),
            group,
            torus,
            derivations,
            has_all_generators: action.as_ref().map(|_| false),
        };
        let mut given = Self {
            warnings: warnings(problem, declared, ring.grading()),
            problem: problem.clone(),
            notation,
            algebra: Vec::new(),
            action,
            ideal,
            free,
            modulo,
            fractions,
            rows,
            scale: 1,
            local,
            setting,
            names,
            named_ring: None,
        };
        given.refuse_clashes(!algebra.is_empty())?;
        given.set_algebra(algebra, &own).map(|()| given)
    }

    /// Refuses keys that mean nothing together.
    fn refuse_clashes(&self, has_algebra: bool) -> Result<(), Error> {
        let (has_action, has_modulus) = (self.action.is_some(), !self.modulo.is_empty());
        let (has_fractions, is_local) = (self.fractions.is_some(), self.local.is_some());
        let has_own_degrees = |order: &LocalOrder| {
            self.rows.is_some() || order.weights() != self.notation.ring.grading()
        };
        let clashes = [
            (
                has_action && has_algebra,
                Key::Algebra,
                "`group`, `torus` and `derivations` stand in place of `algebra`: give one or the other",
            ),
            (
                has_action && has_modulus,
                Key::Modulo,
                "invariants modulo an ideal are not defined here: give their generators as `algebra` for the image",
            ),
            (
                has_action && self.setting.grading.is_empty(),
                Key::Grading,
                "invariants need a grading whose rows have a positive sum: give their generators as `algebra` for any other",
            ),
            (
                has_action && has_fractions,
                if self.free.is_some() {
                    Key::Module
                } else {
                    Key::Ideal
                },
                "over invariants, the generators must be polynomials",
            ),
            (
                has_fractions && has_modulus,
                Key::Modulo,
                "modulo an ideal a denominator may be zero, so the generators must be polynomials",
            ),
            (
                is_local && (has_action || has_modulus || has_fractions),
                Key::Order,
                "a local order needs an `algebra` of polynomials, without `modulo`",
            ),
            (
                self.local.as_ref().is_some_and(has_own_degrees),
                Key::Grading,
                "a local order has its own degrees: give them as in ws(2, 3)",
            ),
        ];
        let clash = clashes.into_iter().find(|(is_there, ..)| *is_there);
        clash.map_or(Ok(()), |(_, key, cause)| Err(self.refusal(key, cause)))
    }

    /// The same problem with these lists `algebra`, `ideal` and `modulo` in another ring, whose own grading it has.
    pub(super) fn in_ring(
        &self,
        ring: &PolyRing<R>,
        [algebra, ideal, modulo]: [Vec<Poly<R>>; 3],
    ) -> Result<Self, Error> {
        let free = |free: &FreeModule<R>| {
            let (_, order) = vectors::order(self.problem.get(Key::ModuleOrder))?;
            FreeModule::new(ring, vec![0; free.rank()], order).map_err(Error::new)
        };
        Ok(Self {
            problem: self.problem.clone(),
            notation: self.notation.for_ring(ring.clone()),
            algebra,
            action: None,
            ideal,
            free: self.free.as_ref().map(free).transpose()?,
            modulo,
            fractions: None,
            rows: None,
            scale: 1,
            local: None,
            setting: self.setting.clone(),
            warnings: Vec::new(),
            names: self.names.clone(),
            named_ring: self.named_ring.clone(),
        })
    }

    /// Makes these the generators of the algebra. Some may have names of their own.
    pub(super) fn set_algebra(
        &mut self,
        algebra: Vec<Poly<R>>,
        own: &[Option<String>],
    ) -> Result<(), Error> {
        let (ring, tags) = (
            &self.notation.ring,
            generator_ring(&self.notation.ring, &algebra),
        );
        let named_ring = (!self.names.is_empty()).then(|| {
            let names = self.names.filled(ring, own, 'f', algebra.len());
            PolyRing::new(ring.coefficients().clone(), names, tags.order().clone())
                .and_then(|named| named.with_grading(tags.grading().iter().copied()))
        });
        self.named_ring = named_ring.transpose().map_err(Error::new)?;
        let values = match &self.fractions {
            Some([algebra, _]) => algebra.iter().map(Fraction::to_string).collect(),
            None => self.notation.print(&algebra),
        };
        self.setting.algebra = definitions(
            self.named_ring.as_ref().unwrap_or(&tags).variables(),
            values,
        );
        self.algebra = algebra;
        Ok(())
    }
}

impl<R: Ring> Given<R> {
    /// A polynomial in f1, f2, ..., under the names that the generators have in this problem.
    pub(super) fn named(&self, f: Poly<R>) -> Poly<R> {
        match &self.named_ring {
            Some(ring) => f.map_terms(ring, |m, c| (m, c.clone())),
            None => f,
        }
    }

    /// The grading, whatever its kind.
    pub(super) fn grading(&self) -> IntegerGrading {
        let own = || IntegerGrading::new([self.notation.ring.grading().iter().map(|&w| w.into())]);
        self.rows.clone().unwrap_or_else(own)
    }

    /// The degree that a polynomial has for the user.
    pub(super) fn degree(&self, f: &Poly<R>) -> u64 {
        f.degree() / self.scale
    }

    /// An error at the value of a key, if the problem has that.
    pub(super) fn refusal(&self, key: Key, cause: impl fmt::Display) -> Error {
        self.problem
            .get(key)
            .map_or_else(|| Error::new(&cause), |text| text.error(&cause))
    }

    /// The number of entries of each generator of the ideal or the module.
    pub(super) fn rank(&self) -> usize {
        self.free.as_ref().map_or(1, FreeModule::rank)
    }

    /// Refuses a problem without an ideal.
    pub(super) fn require_ideal(&self, question: &str) -> Result<(), Error> {
        match self
            .problem
            .get(Key::Module)
            .filter(|_| self.free.is_some())
        {
            Some(text) => {
                Err(text.error(format!("{question} needs an `ideal`, and not a `module`")))
            }
            None => self.problem.require(Key::Ideal).map(drop),
        }
    }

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
        let (key, count) = match key {
            Key::Ideal if self.free.is_some() => (Key::Module, self.setting.module.len()),
            Key::Ideal => (key, self.ideal.len()),
            _ => (key, self.algebra.len()),
        };
        match self.problem.get(key).filter(|_| count > MAX_TAGS) {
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

fn definitions(names: &[String], values: impl IntoIterator<Item = String>) -> Vec<Definition> {
    let pairs = names.iter().cloned().zip(values);
    pairs
        .map(|(name, value)| Definition { name, value })
        .collect()
}

/// The sum of the rows of a grading, if that can be the grading of a polynomial ring.
fn positive_sum(rows: &IntegerGrading) -> Option<Vec<u32>> {
    let sum = rows.combined(&vec![1; rows.rows().len()])?;
    sum.into_iter()
        .map(|w| u32::try_from(w).ok().filter(|&w| w > 0))
        .collect()
}

fn polynomial_ring<R: Ring>(
    problem: &Problem,
    variables: &[Name],
    (declared, coefficients): (&Coefficients, R),
    local: Option<&LocalOrder>,
    degrees: Option<Vec<u32>>,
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
            let order = local.map_or_else(
                || order::read(text, variables.len()),
                |local| Ok(local.within_a_degree()),
            )?;
            PolyRing::new(coefficients, names, order).map_err(|fault| text.error(fault))?
        }
        None => PolyRing::new(coefficients, names, TermOrder::default()).map_err(Error::new)?,
    };
    match degrees.or_else(|| Some(local?.weights().to_vec())) {
        Some(degrees) => ring.with_grading(degrees).map_err(Error::new),
        None => Ok(ring),
    }
}
