//! Problems whose algebra is a ring of invariants. Its generators are found first, as far as a question needs them.

use sagbi::rings::Int;
use sagbi::unstable::MAX_VALUES;
use sagbi::{Control, HilbertSeries, Outcome, Stop};
use sagbi_invariants::{Error as Fault, fewest_generators, hironaka};
use sagbi_poly::Poly;

use super::listed::Listed;
use super::questions::or_empty;
use super::rings::Supported;
use super::work::{Halt, UNBOUNDED, Work};
use super::{Question, action};
use crate::{Error, Found, Hilbert, Hironaka, Invariants};

impl<R: Supported> Work<R> {
    /// A refusal is placed at the last key of the action, if there is one.
    fn halt_of(&self, fault: Fault) -> Halt {
        let place = action::KEYS
            .iter()
            .rev()
            .find_map(|&key| self.given.problem.get(key));
        match (fault, place) {
            (Fault::Stopped(stop), _) => stop.into(),
            (Fault::Algebra(sagbi::Error::NotHomogeneous), Some(text)) => text
                .error("this question needs an action that keeps the grading")
                .into(),
            (Fault::Algebra(fault), _) => fault.into(),
            (fault, Some(text)) => text.error(fault).into(),
            (fault, None) => Error::new(fault).into(),
        }
    }

    /// Makes the generators of the invariants up to a degree, or all, those of the algebra. The result says whether they are all.
    /// After any other stop than that degree, all work on the algebra is refused with that stop.
    pub(super) fn adopt_invariants(
        &mut self,
        degree: Option<u64>,
        control: &Control,
    ) -> Result<Result<(), Stop>, Error> {
        let Some(invariants) = &mut self.invariants else {
            return Ok(Ok(()));
        };
        let found = invariants.generators(&control.clone().max_degree(degree));
        let found = or_empty(found.map_err(|fault| self.halt_of(fault)))?;
        let (end, generators) = (found.end(), found.so_far());
        if generators != self.given.algebra {
            self.forget_work();
            self.given.set_algebra(generators, &[])?;
        }
        self.given.setting.has_all_generators = Some(end.is_ok());
        self.halt = end.err().filter(|&stop| stop != Stop::MaxDegree);
        Ok(end)
    }

    /// The answer to a question. If it rests on generators that may not be all, it is partial.
    pub(super) fn answer_with_invariants(
        &mut self,
        question: &Question,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let Some(invariants) = &self.invariants else {
            return self.answer(question, control);
        };
        let is_graded = invariants.action().is_graded();
        let degree = |f: &Poly<R>| {
            if is_graded {
                f.degree()
            } else {
                f.total_degree()
            }
        };
        let needed = match *question {
            Question::Groebner
            | Question::Invariants { .. }
            | Question::Member {
                in_ideal: false,
                expressed: false,
                ..
            } => return self.answer(question, control),
            Question::Hilbert { counted: None, .. } if self.given.free.is_none() => {
                return self.answer(question, control);
            }
            Question::Member {
                in_ideal: false,
                elements,
                values,
                ..
            } => {
                let top = self
                    .fractions(elements, values, None)?
                    .iter()
                    .map(|f| degree(f.numerator()))
                    .max();
                let _ = self.adopt_invariants(top.or(Some(0)), control)?;
                return self.answer(question, control);
            }
            Question::Basis(_)
            | Question::Relations { .. }
            | Question::Contract
            | Question::Intersect(..) => control.degree_bound(),
            // The generators of the ideal must be seen to lie in the algebra.
            Question::Sg | Question::Syzygies => control
                .degree_bound()
                .map(|bound| self.given.ideal.iter().map(degree).fold(bound, u64::max)),
            _ => None,
        };
        let end = self.adopt_invariants(needed, control)?;
        let found = self.answer(question, control)?;
        let end = found.end().and(end);
        Ok(Outcome::new(found.so_far(), end))
    }

    /// The generators of the invariants or a basis of one degree, or else the fewest generators of the algebra.
    pub(super) fn list_invariants(
        &mut self,
        degree: Option<u64>,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let found = match (&self.invariants, degree) {
            (Some(invariants), Some(degree)) => {
                let basis = invariants.basis_in_degree(degree, control);
                basis
                    .map(Outcome::Complete)
                    .map_err(|fault| self.halt_of(fault))
            }
            (Some(_), None) => {
                let end = self.adopt_invariants(control.degree_bound(), control)?;
                Ok(Outcome::new(self.given.algebra.clone(), end))
            }
            (None, Some(_)) => {
                return Err(Error::new(
                    "a basis of one degree needs `group`, `torus` or `derivations`",
                ));
            }
            (None, None) => (self.untouched(control)).and_then(|algebra| {
                fewest_generators(&algebra, control).map_err(|fault| self.halt_of(fault))
            }),
        };
        Ok(or_empty(found)?.map(|list| {
            let found = Invariants {
                generators: self.given.notation.print(&list),
                degrees: list.iter().map(|f| self.given.degree(f)).collect(),
                group_order: self
                    .invariants
                    .as_ref()
                    .and_then(|invariants| invariants.action().group_order()),
                basis_in_degree: degree,
            };
            Listed::from(Found::Invariants(found)).with("generators", list)
        }))
    }

    pub(super) fn hironaka(&mut self, control: &Control) -> Result<Outcome<Listed>, Error> {
        let direct = self
            .invariants
            .as_mut()
            .filter(|_| self.halt.is_none())
            .map(|invariants| invariants.hironaka_of_summand(control));
        let found = match direct.and_then(Result::transpose) {
            Some(found) => Ok(found),
            None => self.with_algebra(UNBOUNDED, control, |algebra, _| {
                Ok(hironaka(algebra, control))
            }),
        };
        let found = found.and_then(|found| found.map_err(|fault| self.halt_of(fault)));
        Ok(
            or_empty(found.map(|found| Outcome::Complete(Some(found))))?.map(|found| {
                let Some(found) = found else {
                    return Found::Hironaka(Hironaka::default()).into();
                };
                let degrees =
                    |list: &[Poly<R>]| list.iter().map(|f| self.given.degree(f)).collect();
                let printed = Hironaka {
                    primaries: self.given.notation.print(&found.primaries),
                    secondaries: self.given.notation.print(&found.secondaries),
                    primary_degrees: degrees(&found.primaries),
                    secondary_degrees: degrees(&found.secondaries),
                    free: Some(found.is_free),
                };
                Listed::from(Found::Hironaka(printed))
                    .with("primaries", found.primaries)
                    .with("secondaries", found.secondaries)
            }),
        )
    }

    /// The Hilbert function of a ring of invariants, from the action if that tells it.
    pub(super) fn hilbert_of_invariants(
        &mut self,
        up_to: u64,
        whole: bool,
        control: &Control,
    ) -> Result<Outcome<Hilbert>, Error> {
        if up_to > MAX_VALUES {
            return Err(Error::new(sagbi::Error::TooManyDegrees(MAX_VALUES)));
        }
        let series = self
            .invariants
            .as_mut()
            .expect("there is an action")
            .series(control);
        let series = or_empty(
            series
                .map(Outcome::Complete)
                .map_err(|fault| self.halt_of(fault)),
        )?;
        if series != Outcome::Complete(None) {
            let values = |series: &HilbertSeries| series.coefficients(up_to as usize);
            return Ok(series.map(|series| {
                self.hilbert_of(
                    &series.as_ref().map(values).unwrap_or_default(),
                    series.as_ref(),
                )
            }));
        }
        // The values need only the generators up to their degree.
        match self.adopt_invariants((!whole).then_some(up_to), control)? {
            Err(Stop::MaxDegree) => {
                let values = self.with_algebra(UNBOUNDED, control, |algebra, _| {
                    Ok(algebra.hilbert_function(up_to, control)?)
                });
                Ok(or_empty::<Vec<Int>>(values)?.map(|values| self.hilbert_of(&values, None)))
            }
            _ => self.hilbert(up_to, whole, control),
        }
    }
}
