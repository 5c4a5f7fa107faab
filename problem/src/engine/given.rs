//! A problem, read into polynomials over its ring.

use rustc_hash::FxHashSet;
use sagbi::unstable::generator_ring;
use sagbi_invariants::Action;
use sagbi_poly::{FreeModule, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

use super::names::Names;
use super::notation::Notation;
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
        let ring = polynomial_ring(problem, variables, declared, coefficients)?;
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
                (None, None) if key == Key::Algebra && action.is_none() => {
                    Ok((Vec::new(), ring.all_variables()))
                }
                (None, text) => {
                    notation.read_named(text, Some(&mut names).filter(|_| key != Key::Modulo))
                }
            };
        let ((own, algebra), (of_ideal, ideal)) = (read(Key::Algebra)?, read(Key::Ideal)?);
        let (_, modulo) = read(Key::Modulo)?;
        let clashes = [
            (
                Key::Algebra,
                &algebra,
                "`group`, `torus` and `derivations` stand in place of `algebra`: give one or the other",
            ),
            (
                Key::Modulo,
                &modulo,
                "invariants modulo an ideal are not defined here: give their generators as `algebra` for the image",
            ),
        ];
        if let Some((key, _, cause)) = clashes
            .into_iter()
            .find(|(_, list, _)| action.is_some() && !list.is_empty())
        {
            return Err(problem.require(key)?.error(cause));
        }
        let (mut ideal, mut of_module, mut free, mut module_order) =
            (ideal, Vec::new(), None, None);
        let (order_name, order) = vectors::order(problem.get(Key::ModuleOrder))?;
        if let Some(text) = problem.get(Key::Module) {
            let values = lists.iter().find(|list| list.key == Key::Module);
            let (own, entries, rank) = match values {
                Some(list) => notation
                    .take(list, &mut names)
                    .map(|(own, entries)| (own, entries, list.rank))?,
                None => notation.read_vectors([text], None, Some(&mut names))?,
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
        let filled =
            |given: &[Option<String>], letter, count| names.filled(ring, given, letter, count);
        let [group, torus, derivations] = action.as_ref().map(Action::lists).unwrap_or_default();
        let setting = Setting {
            ring: ring.coefficients().to_string(),
            variables: ring.variables().to_vec(),
            order: ring.order().to_string(),
            grading: ring.grading().to_vec(),
            max_degree,
            algebra: Vec::new(),
            ideal: notation.define(
                &filled(&of_ideal, 'h', if free.is_none() { ideal.len() } else { 0 }),
                &ideal,
            ),
            module: match free {
                Some(_) => (filled(&of_module, 'h', ideal.len() / rank)
                    .into_iter()
                    .zip(notation.print(&ideal).chunks(rank)))
                .map(|(name, entries)| Definition {
                    name,
                    value: format!("[{}]", entries.join(", ")),
                })
                .collect(),
                None => Vec::new(),
            },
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
            setting,
            names,
            named_ring: None,
        };
        given.set_algebra(algebra, &own).map(|()| given)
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
        self.setting.algebra = self.notation.define(
            self.named_ring.as_ref().unwrap_or(&tags).variables(),
            &algebra,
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
