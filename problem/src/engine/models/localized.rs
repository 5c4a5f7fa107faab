//! A problem with fractions, as one modulo an ideal.

use sagbi::{Control, IntegerGrading, Localization, Outcome, Stop};
use sagbi_control::unstable::guarding;
use sagbi_poly::{Fraction, Poly};

use super::{Model, rows_of};
use crate::engine::Question;
use crate::engine::given::Given;
use crate::engine::listed::Listed;
use crate::engine::rings::Supported;
use crate::engine::work::Work;
use crate::format::combination;
use crate::{Error, Found, Key, Membership};

/// The model of a problem, in which the denominators of some `more` fractions are inverted too.
pub(super) fn model<R: Supported>(
    given: &Given<R>,
    more: &[Fraction<R>],
) -> Result<Model<R>, Error> {
    let (ring, control) = (&given.notation.ring, &guarding());
    let [algebra, ideal] = given.fractions.as_ref().expect("a problem with fractions");
    let localization = Localization::new(ring, algebra.iter().chain(ideal).chain(more), control)
        .map_err(Error::new)?;
    let lift = |list: &[Fraction<R>]| {
        let lifted = list
            .iter()
            .map(|f| Ok::<_, Stop>(localization.lift(f, control)?.expect("a known denominator")));
        lifted.collect::<Result<Vec<_>, _>>().map_err(Error::new)
    };
    let mut inner = given.in_ring(
        localization.ring(),
        [lift(algebra)?, lift(ideal)?, localization.modulus()],
    )?;
    // Each inverse has the opposite of the degree of its denominator.
    let grading = given.grading();
    let degrees = localization
        .denominators()
        .iter()
        .map(|d| grading.degree_of(d));
    let degrees: Option<Vec<_>> = degrees
        .map(|degree| degree.filter(|all| all.iter().all(|d| d.unsigned_abs() >> 31 == 0)))
        .collect();
    let work = match degrees {
        Some(degrees) => {
            let row = |(k, row): (usize, &Vec<i64>)| {
                Vec::from_iter(row.iter().copied().chain(degrees.iter().map(|d| -d[k])))
            };
            inner.rows = Some(IntegerGrading::new(
                grading.rows().iter().enumerate().map(row),
            ));
            Work::new(inner).modelled()?
        }
        None => {
            let mut work = Work::new(inner);
            work.model = Model::Ungraded(given.refusal_of_grading(sagbi::Error::NotHomogeneous));
            work
        }
    };
    Ok(Model::Localized(localization, Box::new(work)))
}

/// The text of some polynomials of the model.
fn lowered<R: Supported>(
    localization: &Localization<R>,
    list: &[Poly<R>],
    control: &Control,
) -> Result<Vec<String>, Stop> {
    list.iter()
        .map(|f| Ok(localization.lower(f, control)?.to_string()))
        .collect()
}

impl<R: Supported> Work<R> {
    pub(super) fn answer_localized(
        &mut self,
        question: &Question,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        use Question::{Betti, Generators, Hilbert, Rank, Relations, Resolve};
        let Model::Localized(localization, work) = &mut self.model else {
            unreachable!("the caller has seen the model");
        };
        match *question {
            Relations { .. }
            | Generators { .. }
            | Hilbert { .. }
            | Rank(_)
            | Betti
            | Resolve { .. } => work.answer_in_model(question, control),
            Question::Syzygies => {
                let found = work.answer_in_model(question, control)?;
                let (end, mut syzygies) = (found.end(), Vec::new());
                let mut vectors = rows_of(&found.so_far()).into_iter();
                let printed = vectors.try_for_each(|vector| {
                    lowered(localization, &vector, control).map(|texts| syzygies.push(texts))
                });
                Ok(Outcome::new(
                    Found::Syzygies { syzygies }.into(),
                    end.and(printed),
                ))
            }
            Question::Member {
                elements,
                values,
                in_ideal,
                expressed,
            } => {
                let rank = self
                    .given
                    .free
                    .as_ref()
                    .filter(|_| in_ideal)
                    .map(|free| free.rank());
                let (mut results, mut end) = (Vec::new(), Ok(()));
                for entries in self
                    .fractions(elements, values, rank)?
                    .chunks(rank.unwrap_or(1))
                {
                    let found = self.localized_member(entries, [in_ideal, expressed], control)?;
                    end = end.and(found.end());
                    results.push(found.so_far());
                }
                Ok(Outcome::new(
                    Found::Member {
                        in_ideal,
                        in_field: false,
                        results,
                    }
                    .into(),
                    end,
                ))
            }
            Question::Field | Question::FieldMember { .. } => self.answer(question, control),
            _ => Err(self.given.refusal_of_fractions(question.name())),
        }
    }

    /// Whether a fraction, or a vector with these entries, is a member.
    fn localized_member(
        &mut self,
        entries: &[Fraction<R>],
        [in_ideal, expressed]: [bool; 2],
        control: &Control,
    ) -> Result<Outcome<Membership>, Error> {
        let lift = |model: &Model<R>| match model {
            Model::Localized(localization, _) => entries
                .iter()
                .map(|f| {
                    localization
                        .lift(f, &Control::new())
                        .map(|f| f.map(R::wrap))
                })
                .collect(),
            _ => Ok(None),
        };
        // A new denominator needs a ring of its own.
        let mut wider;
        let (values, own): (Option<Vec<_>>, _) = match lift(&self.model).map_err(Error::new)? {
            None => {
                wider = model(&self.given, entries)?;
                (lift(&wider).map_err(Error::new)?, &mut wider)
            }
            values => (values, &mut self.model),
        };
        let (Some(values), Model::Localized(localization, work)) = (values, own) else {
            unreachable!("the model has these denominators");
        };
        let found = work.answer_in_model(
            &Question::Member {
                elements: &[],
                values: &values,
                in_ideal,
                expressed,
            },
            control,
        )?;
        let (end, listed) = (found.end(), found.so_far());
        let texts = |field: &str| {
            lowered(localization, &listed.polynomials(field), &Control::new()).map_err(Error::new)
        };
        let (cofactors, remainder) = (texts("cofactors")?, texts("remainder")?);
        let Found::Member { mut results, .. } = listed.found else {
            unreachable!("the answer is to the question");
        };
        let (mut result, is_vector) = (results.remove(0), in_ideal && self.given.free.is_some());
        let joined = |texts: Vec<String>| {
            if is_vector {
                format!("[{}]", texts.join(", "))
            } else {
                texts.concat()
            }
        };
        result.element = joined(entries.iter().map(Fraction::to_string).collect());
        if expressed {
            result.remainder = joined(remainder);
        }
        if let Some(own) = &mut result.cofactors {
            let names = self
                .given
                .setting
                .submodule()
                .0
                .iter()
                .map(|h| h.name.clone());
            result.expression = combination(cofactors.iter().cloned().zip(names));
            *own = cofactors;
        }
        Ok(Outcome::new(result, end))
    }
}

impl<R: Supported> Given<R> {
    /// The refusal of a question that needs polynomials, placed at the first list that has a fraction.
    pub(in crate::engine) fn refusal_of_fractions(&self, question: &str) -> Error {
        let is_of_algebra = self
            .fractions
            .iter()
            .any(|[algebra, _]| algebra.iter().any(|f| f.as_poly().is_none()));
        let key = match (is_of_algebra, &self.free) {
            (true, _) => Key::Algebra,
            (false, None) => Key::Ideal,
            (false, Some(_)) => Key::Module,
        };
        self.refusal(key, format!(
            "{question} needs polynomials, as fractions have no term order. They can be asked for \
             `member`, `relations`, `generators`, `syzygies`, `resolve`, `hilbert`, `betti` and `field`"
        ))
    }
}
