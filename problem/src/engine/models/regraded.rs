//! A problem whose grading is not that of its polynomial ring, as one whose grading is.

use sagbi::unstable::{MAX_VALUES, STEPS_FOR_A_SERIES};
use sagbi::{Control, Outcome, Regrading, Subalgebra};
use sagbi_control::unstable::{Metered, ascending};
use sagbi_poly::Poly;

use super::{Model, Regraded, rows_of};
use crate::engine::Question;
use crate::engine::given::Given;
use crate::engine::listed::Listed;
use crate::engine::questions::{bound, or_empty};
use crate::engine::rings::Supported;
use crate::engine::work::{Halt, UNBOUNDED, Work};
use crate::input::numbers;
use crate::{Counted, Error, Found, Hilbert, Key, Text};

/// The model of a problem without fractions. Its setting gets the heft and the degrees of the generators.
pub(super) fn model<R: Supported>(given: &mut Given<R>) -> Model<R> {
    let Some(rows) = &given.rows else {
        return Model::Own;
    };
    let (ring, ones) = (&given.notation.ring, vec![1; rows.rows().len()]);
    let is_own = rows.combined(&ones) == Some(ring.grading().iter().map(|&w| w.into()).collect());
    let regrading = Regrading::new(ring, rows, &given.algebra, &given.modulo);
    let degrees: Option<Vec<_>> = given.algebra.iter().map(|f| rows.degree_of(f)).collect();
    given.setting.degrees = degrees.unwrap_or_default();
    let mut regrading = match regrading {
        _ if is_own => {
            given.setting.heft = ones;
            return Model::Own;
        }
        Ok(regrading) => regrading,
        Err(fault) => return Model::Ungraded(given.refusal_of_grading(fault)),
    };
    given.setting.heft = regrading.heft().to_vec();
    let (mut wider, rank) = (regrading.clone(), given.rank());
    let has_one_degree = |vector: &[Poly<R>]| {
        let mut degrees = vector
            .iter()
            .filter(|f| !f.is_zero())
            .map(|f| regrading.degree(f));
        degrees
            .next()
            .is_none_or(|first| degrees.all(|degree| degree == first))
    };
    let fits = given.ideal.chunks(rank).all(has_one_degree) && wider.admit(&given.ideal).is_ok();
    let lifts =
        |regrading: &Regrading<R>| given.algebra.iter().all(|f| regrading.lift(f).is_some());
    let fits = fits && lifts(&wider);
    if fits {
        regrading = wider;
    }
    let lift = |list: &[Poly<R>]| list.iter().filter_map(|f| regrading.lift(f)).collect();
    // These forms only tell the problem from others. The modulus of the work comes from a Gröbner basis.
    let modulo = given
        .modulo
        .iter()
        .filter_map(|f| regrading.homogenized(f))
        .collect();
    let ideal = if fits { lift(&given.ideal) } else { Vec::new() };
    let mut inner = match given.in_ring(regrading.ring(), [lift(&given.algebra), ideal, modulo]) {
        Ok(inner) => inner,
        Err(cause) => return Model::Ungraded(cause),
    };
    (inner.scale, inner.notation.shown) = (regrading.scale(), Some(given.notation.ring.clone()));
    let cause = "with this grading, each generator of the ideal or module must be constant, or homogeneous of a positive degree";
    Model::Regraded(Box::new(Regraded {
        regrading,
        work: Work::new(inner),
        without_ideal: (!fits).then(|| given.refusal(Key::Grading, cause)),
    }))
}

impl<R: Supported> Given<R> {
    /// The refusal of the questions that need finite graded parts.
    pub(super) fn refusal_of_grading(&self, fault: sagbi::Error) -> Error {
        self.refusal(
            Key::Grading,
            format!("{fault}, as bounds, Hilbert functions and Betti tables need"),
        )
    }
}

impl<R: Supported> Work<R> {
    /// The answer without the grading, unless the question needs one.
    pub(super) fn answer_ungraded(
        &mut self,
        question: &Question,
        cause: &Error,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        use Question::{Betti, Hilbert, Hironaka, Invariants, Rank};
        let needs_degrees = matches!(
            question,
            Hilbert { .. } | Rank(_) | Betti | Hironaka | Invariants { .. } | Question::Contract
        );
        if needs_degrees || question.takes_a_bound() && control.degree_bound().is_some() {
            return Err(cause.clone());
        } else if let Question::Degenerate = question {
            return self.degenerate(&self.given.notation.ring.clone(), false, control);
        }
        Ok(self.answer(question, control)?.map(|mut listed| {
            if let Found::Resolve(found) = &mut listed.found {
                (
                    found.steps.shifts,
                    found.steps.graded_betti,
                    found.steps.unit,
                ) = (None, None, 1);
            }
            listed
        }))
    }

    /// The model, with the modulus for its work. If that was stopped, all its work is.
    fn regraded(&mut self, control: &Control) -> Result<&mut Regraded<R>, Error> {
        let is_ready = self.given.modulo.is_empty() || self.innermost().quotient.is_some();
        let algebra = (!is_ready).then(|| self.untouched(control));
        let Model::Regraded(model) = &mut self.model else {
            unreachable!("the caller has seen the model");
        };
        model.work.halt = None;
        match algebra.map(|algebra| Ok(model.regrading.model(&algebra?)?)) {
            Some(Ok(algebra)) => model.work.quotient = Some(algebra),
            Some(Err(Halt::Stopped(stop))) => model.work.halt = Some(stop),
            Some(Err(Halt::Refused(error))) => return Err(error),
            None => {}
        }
        Ok(model)
    }

    pub(super) fn answer_regraded(
        &mut self,
        question: &Question,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        use Question::{Check, Contract, Field, FieldMember, Groebner, Intersect, Orders, Rank};
        let (ring, has_module) = (self.given.notation.ring.clone(), self.given.free.is_some());
        let has_constant = self.given.algebra.iter().any(Poly::is_constant);
        match *question {
            Check | Orders(_) | Field | FieldMember { .. } | Rank(_) => {
                return self.answer(question, control);
            }
            Intersect(other, lists) if self.given.modulo.is_empty() => {
                return self.intersect_regraded(other, lists, control);
            }
            Groebner | Contract | Intersect(..) if control.degree_bound().is_some() => {
                let cause = format!(
                    "{} takes a bound only with a positive grading",
                    question.name()
                );
                return Err(self.given.refusal(Key::Grading, cause));
            }
            Groebner | Intersect(..) => return self.answer(question, control),
            Contract => return self.contract_regraded(control),
            Question::Betti if has_constant => {
                return Err(self.given.refusal(
                    Key::Algebra,
                    "with this grading, `betti` needs generators that are not constant",
                ));
            }
            _ => {}
        }
        let elements = match *question {
            Question::Member {
                elements,
                values,
                in_ideal,
                ..
            } => self.fractions(
                elements,
                values,
                self.given
                    .free
                    .as_ref()
                    .filter(|_| in_ideal)
                    .map(|free| free.rank()),
            )?,
            _ => Vec::new(),
        };
        let Regraded {
            regrading,
            work,
            without_ideal,
        } = self.regraded(control)?;
        let (scale, scaled) = (regrading.scale(), &regrading.scaled(control));
        if let Some(cause) = without_ideal
            .clone()
            .filter(|_| question.is_about_the_ideal(has_module))
        {
            return self.answer_ungraded(question, &cause, control);
        }
        let found = match *question {
            Question::Member {
                in_ideal,
                expressed,
                ..
            } => {
                let lifted = elements
                    .iter()
                    .map(|f| regrading.lift(f.as_poly()?).map(R::wrap));
                let Some(values) = &lifted.collect::<Option<Vec<_>>>() else {
                    return self.answer(question, control);
                };
                work.answer(
                    &Question::Member {
                        elements: &[],
                        values,
                        in_ideal,
                        expressed,
                    },
                    scaled,
                )?
            }
            Question::Hilbert { up_to, .. } if up_to > MAX_VALUES / scale => {
                return Err(Error::new(sagbi::Error::TooManyDegrees(MAX_VALUES / scale)));
            }
            Question::Hilbert {
                up_to,
                whole,
                counted,
            } => work.answer(
                &Question::Hilbert {
                    up_to: up_to * scale,
                    whole,
                    counted,
                },
                scaled,
            )?,
            Question::Degenerate => work.degenerate(&ring, true, scaled)?,
            _ => work.answer(question, scaled)?,
        };
        let inner = regrading.ring().clone();
        Ok(found.map(|listed| self.lowered(listed, &inner)))
    }

    /// An answer of the model, with the polynomials of its ring in the given variables. A basis is sorted anew.
    fn lowered(&self, mut listed: Listed, inner: &sagbi_poly::PolyRing<R>) -> Listed {
        let ring = &self.given.notation.ring;
        for f in listed.values.iter_mut().flat_map(|(_, list)| list) {
            if let Some(own) = R::peel(f).filter(|own| own.ring() == inner) {
                *f = R::wrap(own.moved_to(ring));
            }
        }
        if !matches!(
            listed.found,
            Found::Basis(_) | Found::Sg(_) | Found::Syzygies { .. }
        ) {
            return listed;
        }
        let rows = Vec::from_iter(
            rows_of::<R>(&listed)
                .iter()
                .map(|row| Vec::from_iter(row.iter().map(|f| f.moved_to(ring)))),
        );
        let sorted = |list: Vec<Poly<R>>| {
            let leads = Vec::from_iter(list.iter().filter_map(Poly::leading_monomial));
            let order = ascending(list.len(), &|j, k| {
                list[0].ring().compare(&leads[j], &leads[k])
            });
            (
                Vec::from_iter(order.iter().map(|&k| list[k].clone())),
                order,
            )
        };
        match (listed.found, &self.given.free) {
            (Found::Sg(_), Some(free)) => {
                let forms = rows.iter().map(|entries| {
                    free.form(entries)
                        .expect("its degree was higher in the model")
                });
                Listed::vectors(free, sorted(forms.collect()).0)
            }
            (Found::Sg(_), None) => Listed::basis(sorted(rows.concat()).0, Found::Sg),
            (Found::Basis(mut basis), _) => {
                let (list, order) = sorted(rows.concat());
                let mut listed = Listed::basis(list, Found::Basis);
                if let (Found::Basis(own), Some(mut proof)) =
                    (&mut listed.found, basis.certificate.take())
                {
                    proof.expressions = order
                        .iter()
                        .map(|&k| proof.expressions[k].clone())
                        .collect();
                    own.certificate = Some(proof);
                }
                listed
            }
            (found, _) => Listed::table(
                found,
                rows.concat(),
                self.given.ideal.len() / self.given.rank(),
            ),
        }
    }

    /// Both algebras get models in one ring, if the second has finite graded parts too.
    fn intersect_regraded(
        &mut self,
        other: &crate::Setting,
        lists: Option<&[Vec<crate::unstable::AnyPoly>; 2]>,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let both = self
            .second_algebra(other, lists, control)
            .and_then(|second| Ok([self.untouched(control)?, second]));
        let found = both.and_then(|[first, second]| {
            let generators = [first.generators(), second.generators()].concat();
            let regrading = match Regrading::new(
                first.ring(),
                &self.given.grading(),
                &generators,
                second.modulus(),
            ) {
                Ok(regrading) => regrading,
                Err(fault) if bound(control) < UNBOUNDED => {
                    return Err(self.given.refusal_of_grading(fault).into());
                }
                Err(_) => return Ok(first.clone().intersect(&mut second.clone(), control)?),
            };
            let found = regrading
                .model(&first)?
                .intersect(&mut regrading.model(&second)?, &regrading.scaled(control))?;
            Ok(found.map(|basis| basis.iter().map(|f| regrading.lower(f)).collect()))
        });
        let ring = &self.given.notation.ring;
        Ok(or_empty(found)?.map(|mut basis: Vec<Poly<R>>| {
            let lead = |f: &Poly<R>| f.leading_monomial().expect("a basis has no zero");
            basis.sort_by(|f, g| ring.compare(&lead(f), &lead(g)));
            Listed::basis(basis, Found::Intersect)
        }))
    }

    /// The contraction without the grading, with the highest degree that each generator has in it.
    fn contract_regraded(&mut self, control: &Control) -> Result<Outcome<Listed>, Error> {
        let weights = self
            .given
            .grading()
            .combined(&self.given.setting.heft)
            .expect("the model has these weights");
        let heft = sagbi::IntegerGrading::new([weights]);
        let degree = |f: &Poly<R>| {
            f.terms()
                .map(|(m, _)| heft.degree(&m)[0].unsigned_abs())
                .max()
                .unwrap_or(0)
        };
        self.contract(&degree, control)
    }

    /// Lets `ask` work on the algebra or on its model, with the way between them.
    fn with_regrading<T>(
        &mut self,
        control: &Control,
        ask: impl FnOnce(&Regrading<R>, &mut Subalgebra<R>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        if let Model::Regraded(_) = self.model {
            let Regraded {
                regrading, work, ..
            } = self.regraded(control)?;
            return work.with_algebra(UNBOUNDED, control, |model, _| ask(regrading, model));
        }
        let Given {
            notation,
            algebra,
            modulo,
            ..
        } = &self.given;
        let regrading = Regrading::new(&notation.ring, &self.given.grading(), algebra, modulo)?;
        self.with_algebra(UNBOUNDED, control, |algebra, _| ask(&regrading, algebra))
    }

    /// The rank of the algebra in the degree that `text` gives.
    pub(in crate::engine) fn rank_at(
        &mut self,
        text: &Text,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        if self.given.free.is_some() {
            return Err(
                text.error("this counts the algebra, and not a `module`: ask up to a degree")
            );
        }
        let at = numbers::multidegree(text, self.given.grading().rows().len())?;
        let found = self.with_regrading(control, |regrading, model| {
            Ok(Outcome::Complete(Some(
                regrading.rank_at(model, &at, control)?,
            )))
        });
        Ok(or_empty(found)?.map(|value| {
            Found::Hilbert(Hilbert {
                at: Some(at),
                value: value.map(|n| n.to_string()),
                ..Hilbert::default()
            })
            .into()
        }))
    }

    /// Adds the series in all rows of the grading to a Hilbert function that has it in one. Unless the series is wanted
    /// `whole`, that gets the same steps again.
    pub(super) fn with_multigraded_series(
        &mut self,
        found: Outcome<Listed>,
        whole: bool,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let (mut end, mut listed) = (found.end(), found.so_far());
        if let Found::Hilbert(
            hilbert @ Hilbert {
                of: None::<Counted>,
                series: Some(_),
                ..
            },
        ) = &mut listed.found
            && self.given.grading().rows().len() > 1
            && end.is_ok()
            && (whole || self.given.setting.has_all_generators != Some(false))
        {
            end = self.adopt_invariants(None, control)?;
            let steps = if whole { u64::MAX } else { STEPS_FOR_A_SERIES };
            match self.with_regrading(control, |regrading, model| {
                Ok(control.attempt(steps, |control| regrading.series(model, control))?)
            }) {
                Ok(series) => hilbert.multigraded_series = series.map(|series| series.to_string()),
                Err(Halt::Stopped(stop)) => end = Err(stop),
                // The generators are homogeneous for the sum of the rows alone.
                Err(Halt::Refused(_)) => {}
            }
        }
        Ok(Outcome::new(listed, end))
    }
}
