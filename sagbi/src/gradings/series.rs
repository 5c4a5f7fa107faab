//! Ranks and Hilbert series for several gradings at once.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;
use sagbi_control::unstable::{Arrange, Bid, Dispatcher, Ending, Metered, Route, Turn, guard};
use sagbi_control::{Control, Stop};
use sagbi_poly::{Degree, Monomial, MonomialIdeal, Numerator, Poly};
use sagbi_ring_traits::{Int, Ring};

use super::Regrading;
use crate::Subalgebra;
use crate::completion::Goal;
use crate::series::write_series;

/// The degree in the model, and then one for each row. So a generator has a positive one in the order of the list.
type Key = Vec<i64>;

/// The series `Σ rank(A_d) t1^d1 t2^d2 ...`, as a Laurent polynomial over a product of factors `1 - t^d`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MultigradedSeries {
    numerator: Numerator<Key>,
    denominator: Vec<Key>,
}

/// The terms of `numerator / (1 - t^degree)` up to this degree in the model.
fn expanded(
    numerator: &Numerator<Key>,
    degree: &Key,
    last: i64,
    control: &Control,
) -> Result<Numerator<Key>, Stop> {
    let (mut rest, mut terms) = (
        BTreeMap::from_iter(numerator.terms().iter().cloned()),
        Vec::new(),
    );
    while let Some((key, c)) = rest.pop_first().filter(|(key, _)| key[0] <= last) {
        control.charge(20 + key.len())?;
        if !c.is_zero() {
            let next = key.iter().zip(degree).map(|(a, b)| a.checked_add(*b));
            *rest
                .entry(next.collect::<Option<_>>().ok_or(Stop::DegreeLimit)?)
                .or_default() += &c;
            terms.push((key, c));
        }
    }
    Ok(terms.into_iter().collect())
}

impl MultigradedSeries {
    /// That of a polynomial ring with these degrees modulo some monomials, over as few of the `given` degrees as will do.
    fn new(
        ideal: Vec<Monomial>,
        mut own: Vec<Key>,
        given: &[Key],
        zero: &Key,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut numerator =
            MonomialIdeal::new(own.len(), ideal).hilbert_numerator(&own, zero, control)?;
        own.retain(|degree| degree != zero);
        let mut shared = Vec::new();
        for degree in given.iter().filter(|&degree| degree != zero) {
            match own.iter().position(|other| other == degree) {
                Some(k) => drop(own.swap_remove(k)),
                None => numerator = numerator.times_one_minus(degree),
            }
            shared.push(degree.clone());
        }
        // The degrees that no generator has come first, and so all cancel.
        shared.arrange_by(|a, b| b.cmp(a));
        let mut denominator: Vec<Key> = Vec::new();
        for degree in own.into_iter().chain(shared) {
            if denominator.last() != Some(&degree) {
                let top = numerator.terms().last().map_or(0, |(key, _)| key[0]);
                let quotient = expanded(&numerator, &degree, top - degree[0], control)?;
                if quotient.times_one_minus(&degree) == numerator {
                    numerator = quotient;
                    continue;
                }
            }
            denominator.push(degree);
        }
        denominator.arrange_by(|a, b| a[0].cmp(&b[0]).then(b.cmp(a)));
        Ok(Self {
            numerator,
            denominator,
        })
    }

    /// The degrees and coefficients of the numerator's terms, ascending under the heft.
    pub fn numerator(&self) -> impl Iterator<Item = (&[i64], &Int)> {
        self.numerator.terms().iter().map(|(key, c)| (&key[1..], c))
    }

    /// The `d` of each factor `1 - t^d` of the denominator.
    pub fn denominator(&self) -> impl Iterator<Item = &[i64]> {
        self.denominator.iter().map(|key| &key[1..])
    }

    fn coefficient(&self, key: &Key, control: &Control) -> Result<Int, Stop> {
        let mut series = self.numerator.clone();
        for degree in self.denominator.iter().rev() {
            series = expanded(&series, degree, key[0], control)?;
        }
        let found = series.terms().iter().find(|(own, _)| own == key);
        Ok(found.map_or(Int::ZERO, |(_, c)| c.clone()))
    }
}

/// As in `(1 - t1*t2)/((1 - t1)^3*(1 - t2)^3)`.
impl fmt::Display for MultigradedSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |degree: &[i64]| {
            let factors = (1..).zip(degree).filter(|(_, e)| **e != 0);
            factors
                .map(|(k, &e)| {
                    if e == 1 {
                        format!("t{k}")
                    } else {
                        format!("t{k}^{e}")
                    }
                })
                .join("*")
        };
        let terms = self.numerator().map(|(degree, c)| (power(degree), c));
        write_series(f, terms.collect(), self.denominator().map(power).collect())
    }
}

impl<R: Ring> Regrading<R> {
    fn key(&self, monomial: &[u32]) -> Key {
        [
            vec![self.target.degree(monomial) as i64],
            self.grading.degree(monomial),
        ]
        .concat()
    }

    /// The Hilbert series of the model in all rows of the grading, however long that takes. No degree bound applies.
    pub fn series(
        &self,
        model: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<MultigradedSeries, Stop> {
        let control = &control.clone().max_degree(None);
        let routes = |_: &_| -> [Route<Subalgebra<R>, _>; 2] {
            [
                Route::new("basis", Bid::POSSIBLE, |model, control| {
                    match model.generated.plain.step(Goal::EndIfFinite, control)? {
                        None => Ok(Turn::Continues),
                        Some(false) => Ok(Turn::GivesUp),
                        Some(true) => model
                            .generated
                            .presentation_of_monoid(control)
                            .map(Turn::Answered),
                    }
                }),
                Route::new("relations", Bid::POSSIBLE, |model, control| {
                    model.generated.pay_for_tags(control)?;
                    let ideal = model.presentation.leads(&mut model.generated, control)?;
                    Ok(Turn::Answered((leads(model), ideal)))
                }),
            ]
        };
        let found = Dispatcher::new("Hilbert series").run(model, routes, control)?;
        let (variables, ideal) = found.ok_or(Stop::DegreeLimit)?;
        let keys = |list: &[Monomial]| Vec::from_iter(list.iter().map(|m| self.key(m)));
        let zero = self
            .key(&Monomial::one(self.target.variables().len()))
            .zero_like();
        guard(control, || {
            MultigradedSeries::new(
                ideal,
                keys(&variables),
                &keys(&leads(model)),
                &zero,
                control,
            )
        })
    }

    /// The rank of the model in one degree, which has an entry for each row of the grading. No degree bound applies.
    ///
    /// # Panics
    /// If it has another number of entries.
    pub fn rank_at(
        &self,
        model: &mut Subalgebra<R>,
        degree: &[i64],
        control: &Control,
    ) -> Result<Int, Stop> {
        assert_eq!(degree.len(), self.heft.len(), "an entry for each row");
        let total: Int = degree
            .iter()
            .zip(&self.heft)
            .map(|(&d, &c)| Int::from(d) * Int::from(c))
            .sum();
        if total.is_negative() {
            return Ok(Int::ZERO);
        }
        let total = (total * Int::from(self.scale))
            .to_i64()
            .filter(|total| total >> 32 == 0);
        let key = [&[total.ok_or(Stop::DegreeLimit)?], degree].concat();
        let question = &mut Rank {
            regrading: self,
            model,
            key,
        };
        let routes = |_: &_| {
            [
                Route::new("enumeration", Bid::POSSIBLE, Rank::by_enumeration),
                Route::new("series", Bid::POSSIBLE, Rank::by_series),
            ]
        };
        let found = Dispatcher::new("Hilbert function").run(
            question,
            routes,
            &control.clone().max_degree(None),
        )?;
        found.ok_or(Stop::DegreeLimit)
    }
}

/// A monomial of the degree of each generator.
fn leads<R: Ring>(algebra: &Subalgebra<R>) -> Vec<Monomial> {
    let lead = |f: &Poly<R>| {
        (f.leading_monomial()).unwrap_or_else(|| Monomial::one(f.ring().variables().len()))
    };
    algebra.generators().iter().map(lead).collect()
}

/// The question of the rank in one degree.
struct Rank<'a, R: Ring> {
    regrading: &'a Regrading<R>,
    model: &'a mut Subalgebra<R>,
    key: Key,
}

impl<R: Ring> Rank<'_, R> {
    /// Counts the leading monomials of that degree.
    fn by_enumeration(&mut self, control: &Control) -> Ending<Int> {
        let (completion, degree) = (&mut self.model.generated.plain, self.key[0] as u64);
        completion.run_to(degree, control)?;
        let monoid = &mut completion.construction.basis.monoid;
        monoid.enumerate(degree, u64::MAX, control)?;
        let is_counted = |m: &Monomial| {
            self.regrading.key(m) == self.key && !monoid.monomials().is_in_modulus(m)
        };
        Ok(Turn::Answered(
            (monoid.levels().monomials(degree).filter(is_counted).count() as u64).into(),
        ))
    }

    /// Expands the series.
    fn by_series(&mut self, control: &Control) -> Ending<Int> {
        let series = self.regrading.series(self.model, control)?;
        series.coefficient(&self.key, control).map(Turn::Answered)
    }
}
