//! Each question, put to the layer that answers it.

use sagbi::rings::Int;
use sagbi::unstable::{Goal, check_from, completion, free_of};
use sagbi::{Control, HilbertSeries, Operand, Outcome, Stop, Subalgebra};
use sagbi_poly::{Fraction, FreeModule, Poly};
use sagbi_sg_basis::Module;

use super::Question;
use super::listed::{Entry, Listed};
use super::notation::numerators;
use super::rings::Supported;
use super::values::{AnyPoly, in_ring};
use super::work::{Halt, UNBOUNDED, Work, guarded};
use crate::format::combination;
use crate::{BasisOptions, Certificate, Check, Counted, Definition, Error, Found, Hilbert};
use crate::{Key, Membership, Setting, Text};

type Asked<T> = Result<Outcome<T>, Halt>;

/// An answer with nothing in it, if the work stopped before it could begin.
pub(super) fn or_empty<T: Default>(asked: Asked<T>) -> Result<Outcome<T>, Error> {
    asked.or_else(|halt| match halt {
        Halt::Stopped(stop) => Ok(Outcome::Partial(T::default(), stop)),
        Halt::Refused(error) => Err(error),
    })
}

/// The value of a step that may stop. The first stop is kept in `end`.
fn decided<T>(step: Result<T, Halt>, end: &mut Result<(), Stop>) -> Result<Option<T>, Error> {
    step.map(Some).or_else(|halt| match halt {
        Halt::Stopped(stop) => {
            *end = end.and(Err(stop));
            Ok(None)
        }
        Halt::Refused(error) => Err(error),
    })
}

pub(super) fn bound(control: &Control) -> u64 {
    control.degree_bound().unwrap_or(UNBOUNDED)
}

/// A Gröbner basis without the elements whose leading terms follow from the others and from those of `modulus`.
fn beyond<R: Supported>(mut basis: Vec<Poly<R>>, modulus: &[Poly<R>]) -> Vec<Poly<R>> {
    let Some(ring) = modulus.first().map(|g| g.ring().coefficients()) else {
        return basis;
    };
    let all = basis.iter().chain(modulus).filter_map(Poly::leading_term);
    let mut leads = Vec::from_iter(all.map(|(monomial, c)| (monomial, c.clone())));
    for k in (0..basis.len()).rev() {
        let (monomial, c) = leads.remove(k);
        let divisors = leads.iter().filter(|(m, _)| m.divides(&monomial));
        let generators = Vec::from_iter(divisors.map(|(_, c)| c.clone()));
        match ring.is_zero(&ring.remainder(&c, &generators)) {
            true => drop(basis.remove(k)),
            false => leads.push((monomial, c)),
        }
    }
    basis
}

impl<R: Supported> Work<R> {
    /// The answer with these values and this series, in the user's degrees.
    pub(super) fn hilbert_of(&self, values: &[Int], series: Option<&HilbertSeries>) -> Hilbert {
        let scale = self.given.scale;
        Hilbert {
            values: values
                .iter()
                .step_by(scale as usize)
                .map(ToString::to_string)
                .collect(),
            dimension: series.map(HilbertSeries::dimension),
            degree: series.map(|series| series.degree().to_string()),
            series: series.map(|series| series.in_units_of(scale).to_string()),
            ..Hilbert::default()
        }
    }

    pub(super) fn answer(
        &mut self,
        question: &Question,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        Ok(match *question {
            Question::Basis(options) => return self.basis(options, control),
            Question::Sg => {
                let found = self.with_ideal(bound(control), control, |ideal, between| {
                    let control = &ideal.work().shifted(control);
                    Ok(ideal.work_mut().basis(control, between))
                });
                or_empty(found)?.map(|basis| match &self.given.free {
                    Some(free) => Listed::vectors(free, basis),
                    None => Listed::basis(basis, Found::Sg),
                })
            }
            Question::Syzygies => or_empty(self.syzygies(control))?.map(|vectors| {
                let (syzygies, entries) = (Vec::new(), vectors.into_iter().flatten().collect());
                Listed::table(
                    Found::Syzygies { syzygies },
                    entries,
                    self.given.ideal.len() / self.given.rank(),
                )
            }),
            Question::Groebner => or_empty(guarded(control, || self.groebner(control)))?
                .map(|basis| Listed::basis(basis, Found::Groebner)),
            Question::Member {
                elements,
                values,
                in_ideal,
                expressed,
            } => {
                let free = self.given.free.as_ref().filter(|_| in_ideal);
                let entries = self.fractions(elements, values, free.map(FreeModule::rank))?;
                let form = |free: &FreeModule<R>, vector: &[Fraction<R>]| match vector
                    .iter()
                    .all(|f| f.as_poly().is_some())
                {
                    true => free
                        .form(&numerators(vector.to_vec()))
                        .map(Fraction::from)
                        .map_err(Error::new),
                    false => Err(Error::new(
                        "the entries of this module are polynomials, and so must be those of a member",
                    )),
                };
                let elements = match free {
                    Some(free) => entries
                        .chunks(free.rank())
                        .map(|vector| form(free, vector))
                        .collect::<Result<_, _>>()?,
                    None => entries,
                };
                self.member(elements, in_ideal, expressed, control)?
            }
            Question::Rank(degree) => self.rank_at(degree, control)?,
            Question::Field => self.field(None, control)?,
            Question::FieldMember {
                elements,
                values,
                expressed,
            } => self.field(
                Some((&self.fractions(elements, values, None)?, expressed)),
                control,
            )?,
            Question::Check => self.check(control)?,
            Question::Relations { up_to } => {
                self.given.limit_generators(Key::Algebra, "`relations`")?;
                let found = self.with_algebra(bound(control), control, |algebra, _| {
                    Ok(match up_to {
                        Some(degree) => algebra.relations_up_to(degree, control),
                        None => algebra.relations(control),
                    })
                });
                let relations = Vec::new();
                or_empty(found)?.map(|list| {
                    let list = list.into_iter().map(|f| self.given.named(f)).collect();
                    Listed::table(Found::Relations { relations, up_to }, list, 1)
                })
            }
            Question::Hilbert {
                up_to,
                whole,
                counted,
            } => {
                let found = match counted.or(self.given.free.as_ref().map(|_| Counted::Module)) {
                    Some(counted) => self.hilbert_of_module(counted, up_to, whole, control)?,
                    None if self.invariants.is_some() => {
                        self.hilbert_of_invariants(up_to, whole, control)?
                    }
                    None => self.hilbert(up_to, whole, control)?,
                };
                found.map(|hilbert| Found::Hilbert(hilbert).into())
            }
            Question::Resolve { length } => self.resolve(length, control)?,
            Question::Invariants { degree } => self.list_invariants(degree, control)?,
            Question::Hironaka => self.hironaka(control)?,
            Question::Betti => self.betti(control)?,
            Question::Contract => self.contract(&Poly::degree, control)?,
            Question::Intersect(other, lists) => or_empty(self.intersect(other, lists, control))?
                .map(|basis| Listed::basis(basis, Found::Intersect)),
            Question::Generators { expressed } => self.generators(expressed, control)?,
            Question::Orders(options) => self.orders(options, control)?,
            Question::Degenerate => {
                self.degenerate(&self.given.notation.ring.clone(), true, control)?
            }
            Question::Primes => self.primes(control)?,
        })
    }

    fn basis(
        &mut self,
        options: &BasisOptions,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let notation = &self.given.notation;
        let is_free = options.without.as_ref().map(|text| {
            free_of(&notation.ring, &notation.variable_indices(text)?).map_err(|fault| {
                text.error(format!(
                    "{fault}: put weights first that are positive on just these variables"
                ))
            })
        });
        let is_free = is_free.transpose()?;
        let is_wanted = |f: &Poly<R>| is_free.as_ref().is_none_or(|is_free| is_free(f));
        if !options.certificate {
            let found = self.with_algebra(bound(control), control, |algebra, advance| {
                let end = advance(algebra, Goal::Basis, control).map(drop);
                let construction = &completion(algebra).construction;
                // Plain numbers are normalized during printing. For other coefficients that takes long, so it is done
                // here, where a stop can end it.
                if !algebra.ring().coefficients().named_elements().is_empty() {
                    let basis = construction.reduced_basis(end, control);
                    return Ok(
                        basis.map(|basis| Vec::from_iter(basis.into_iter().map(Entry::Ready)))
                    );
                }
                let basis = construction.reduced_elements(end, control);
                Ok(basis.map(|basis| Vec::from_iter(basis.into_iter().map(Entry::Shared))))
            });
            return Ok(or_empty(found)?.map(|mut basis| {
                basis.retain(|f| is_wanted(f.held()));
                Listed::entries(basis, Found::Basis)
            }));
        }
        let found = self.with_algebra(bound(control), control, |algebra, _| {
            Ok(algebra
                .certificate(control)
                .map(|proof| (proof.steps, proof.basis)))
        });
        Ok(or_empty(found)?.map(|(steps, basis)| {
            let (basis, roots): (Vec<_>, Vec<_>) =
                basis.into_iter().filter(|(f, _)| is_wanted(f)).unzip();
            let mut listed = Listed::basis(basis, Found::Basis);
            if let Found::Basis(basis) = &mut listed.found {
                basis.certificate = Some(self.certificate(&steps, &roots));
            }
            listed
        }))
    }

    fn certificate(&self, steps: &[Vec<sagbi::Summand<R>>], roots: &[Operand]) -> Certificate {
        let notation = &self.given.notation;
        let names = self.given.names.numbered(&notation.ring, 's', steps.len());
        let name = |operand: &Operand| match *operand {
            Operand::Generator(k) => self.given.setting.algebra[k].name.as_str(),
            Operand::Step(k) => &names[k],
            _ => unreachable!("the layers are released together"),
        };
        let steps = names.iter().zip(steps).map(|(step, summands)| Definition {
            name: step.clone(),
            value: combination(summands.iter().map(|(c, factors)| {
                let factors: Vec<&str> = factors.iter().map(name).collect();
                (notation.ring.coefficients().format(c), factors.join("*"))
            })),
        });
        Certificate {
            steps: steps.collect(),
            expressions: roots.iter().map(|root| name(root).to_owned()).collect(),
        }
    }

    fn syzygies(&mut self, control: &Control) -> Asked<Vec<Vec<Poly<R>>>> {
        self.given.limit_generators(Key::Ideal, "`syzygies`")?;
        self.find_syzygies(bound(control), control)
    }

    fn groebner(&mut self, control: &Control) -> Asked<Vec<Poly<R>>> {
        self.given.require_ideal("`groebner`")?;
        let modulus = match self.given.modulo.is_empty() {
            true => Vec::new(),
            false => self.untouched(control)?.modulus().to_vec(),
        };
        let basis = self.groebner_basis(&modulus, control);
        Ok(basis.map(|basis| beyond(basis, &modulus)))
    }

    /// The polynomials of some texts, and then some that need no reading.
    pub(super) fn elements(
        &self,
        texts: &[Text],
        values: &[AnyPoly],
    ) -> Result<Vec<Poly<R>>, Error> {
        self.read_elements(texts, values, None, false)
            .map(numerators)
    }

    /// The same with fractions, unless there is a modulus. With a `rank`, they are the entries of vectors of that length.
    pub(super) fn fractions(
        &self,
        texts: &[Text],
        values: &[AnyPoly],
        rank: Option<usize>,
    ) -> Result<Vec<Fraction<R>>, Error> {
        self.read_elements(texts, values, rank, self.given.modulo.is_empty())
    }

    fn read_elements(
        &self,
        texts: &[Text],
        values: &[AnyPoly],
        rank: Option<usize>,
        takes_fractions: bool,
    ) -> Result<Vec<Fraction<R>>, Error> {
        if let Some(blank) = texts.iter().find(|text| text.value().is_empty()) {
            return Err(blank.error(rank.map_or("expected a polynomial", |_| "expected a vector")));
        }
        let notation = &self.given.notation;
        let mut entries = match rank {
            Some(_) => notation.read_vectors(texts, rank, None, takes_fractions)?.1,
            None => notation.read_named(texts, None, takes_fractions)?.1,
        };
        for f in values {
            entries.push(in_ring(f, &notation.ring)?.clone().into());
        }
        match rank.filter(|&rank| !entries.len().is_multiple_of(rank)) {
            Some(rank) => Err(Error::new(format!(
                "a vector of this module has {rank} entries"
            ))),
            None => Ok(entries),
        }
    }

    /// The text and the polynomials of a member of the polynomial ring, or else of the form of a vector.
    fn shown(&self, f: &Poly<R>) -> (String, Vec<Poly<R>>) {
        match self
            .given
            .free
            .as_ref()
            .filter(|free| free.forms() == f.ring())
        {
            None => (self.given.notation.text(f), vec![f.clone()]),
            Some(free) => {
                let entries = free.entries(f);
                (
                    format!("[{}]", self.given.notation.print(&entries).join(", ")),
                    entries,
                )
            }
        }
    }

    fn member(
        &mut self,
        elements: Vec<Fraction<R>>,
        in_ideal: bool,
        expressed: bool,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let (mut results, mut end) = (Vec::new(), Ok(()));
        let (mut expressions, mut cofactors, mut remainders) = (Vec::new(), Vec::new(), Vec::new());
        for f in elements {
            if f.as_poly().is_none() {
                let cofactors =
                    (in_ideal && expressed).then(|| vec!["0".to_owned(); self.given.ideal.len()]);
                results.push(Membership {
                    member: Some(false),
                    cofactors,
                    ..Membership::open(&f, expressed)
                });
                continue;
            }
            let f = f.into_numerator();
            let mut result = Membership {
                element: self.shown(&f).0,
                ..Membership::default()
            };
            if !expressed {
                let found = match in_ideal {
                    true => self.with_ideal(UNBOUNDED, control, |ideal, _| {
                        Ok(ideal
                            .work_mut()
                            .divide(&f, false, control)?
                            .remainder
                            .is_zero())
                    }),
                    false => match &self.invariants {
                        Some(invariants) => {
                            invariants.action().fixes(&f, control).map_err(Halt::from)
                        }
                        None => self.with_algebra(UNBOUNDED, control, |algebra, _| {
                            Ok(algebra.contains(&f, control)?)
                        }),
                    },
                };
                result.member = decided(found, &mut end)?;
                results.push(result);
                continue;
            }
            result.expression = "0".to_owned();
            let remainder = if in_ideal {
                let found = self.with_ideal(UNBOUNDED, control, |ideal, _| {
                    Ok(ideal.work_mut().divide(&f, true, control)?)
                });
                decided(found, &mut end)?.map(|division| {
                    let texts = self.given.notation.print(&division.cofactors);
                    let names = self
                        .given
                        .setting
                        .submodule()
                        .0
                        .iter()
                        .map(|h| h.name.clone());
                    result.expression = combination(texts.iter().cloned().zip(names));
                    result.cofactors = Some(texts);
                    cofactors.extend(division.cofactors);
                    division.remainder
                })
            } else {
                let found = self.with_algebra(UNBOUNDED, control, |algebra, _| {
                    Ok(algebra.member(&f, control)?)
                });
                decided(found, &mut end)?.map(|split| {
                    let expression = self.given.named(split.expression);
                    result.expression = R::print(&expression);
                    expressions.push(expression);
                    split.remainder
                })
            };
            result.member = remainder.as_ref().map(Poly::is_zero);
            let (text, entries) = self.shown(&remainder.unwrap_or(f));
            result.remainder = text;
            remainders.extend(entries);
            results.push(result);
        }
        let listed = Listed::from(Found::Member {
            in_ideal,
            in_field: false,
            results,
        });
        Ok(Outcome::new(
            listed
                .with("expression", expressions)
                .with("cofactors", cofactors)
                .with("remainder", remainders),
            end,
        ))
    }

    fn check(&mut self, control: &Control) -> Result<Outcome<Listed>, Error> {
        let (has_ideal, mut end) = (!self.given.ideal.is_empty(), Ok(()));
        let mut from = self.restored.checked;
        let found = (self.untouched(control)).and_then(|algebra| {
            guarded(control, || Ok(check_from(&algebra, &mut from[0], control)?))
        });
        let of_algebra = decided(found, &mut end)?;
        let mut of_ideal = None;
        // If the generators are no SAGBI basis, the test of the ideal could wait for ever on an infinite one.
        if has_ideal && of_algebra == Some(None) {
            let unbounded = &control.clone().max_degree(None);
            let found = self.with_ideal(UNBOUNDED, control, |ideal, _| {
                Ok(ideal.work_mut().witness(&mut from[1], unbounded)?)
            });
            of_ideal = decided(found, &mut end)?;
        }
        self.restored.checked = from;
        let [is_sagbi_basis, is_sg_basis] =
            [&of_algebra, &of_ideal].map(|found| found.as_ref().map(Option::is_none));
        let (witness, entries) = of_algebra
            .flatten()
            .or(of_ideal.flatten())
            .map(|f| self.shown(&f))
            .unzip();
        let check = Check {
            is_basis: if has_ideal && is_sagbi_basis == Some(true) {
                is_sg_basis
            } else {
                is_sagbi_basis
            },
            is_sagbi_basis,
            is_sg_basis,
            witness,
        };
        Ok(Outcome::new(
            Listed::from(Found::Check(check)).with("witness", entries.into_iter().flatten()),
            end,
        ))
    }

    pub(super) fn hilbert(
        &mut self,
        up_to: u64,
        whole: bool,
        control: &Control,
    ) -> Result<Outcome<Hilbert>, Error> {
        let found = self.with_algebra(UNBOUNDED, control, |algebra, _| {
            let values = algebra.hilbert_function(up_to, control)?;
            let mut end = values.stop().map_or(Ok(()), Err);
            let series = match whole {
                true => algebra.whole_hilbert_series(control).map(Some),
                false => algebra.hilbert_series(control),
            };
            let series = decided(series.map_err(Halt::from), &mut end)?;
            Ok(Outcome::new((values.so_far(), series.flatten()), end))
        });
        Ok(or_empty(found)?.map(|(values, series)| self.hilbert_of(&values, series.as_ref())))
    }

    fn intersect(
        &mut self,
        other: &Setting,
        lists: Option<&[Vec<AnyPoly>; 2]>,
        control: &Control,
    ) -> Asked<Vec<Poly<R>>> {
        let mut second = self.second_algebra(other, lists, control)?;
        self.with_intersection(control, |first| Ok(first.intersect(&mut second, control)?))
    }

    /// The algebra of another problem, which must lie in the same ring.
    pub(super) fn second_algebra(
        &self,
        other: &Setting,
        lists: Option<&[Vec<AnyPoly>; 2]>,
        control: &Control,
    ) -> Result<Subalgebra<R>, Halt> {
        let (own, notation) = (&self.given.setting, &self.given.notation);
        let agreements = [
            ("ring", own.ring == other.ring),
            ("variables", own.variables == other.variables),
            ("order", own.order == other.order),
            (
                "grading",
                own.grading == other.grading && own.gradings == other.gradings,
            ),
        ];
        if let Some((key, _)) = agreements.iter().find(|(_, agree)| !agree) {
            let cause =
                format!("the two problems differ in `{key}`; the flag --{key} sets it for both");
            return Err(Error::new(cause).into());
        }
        if other.has_fractions {
            return Err(Error::new(
                "`intersect` needs polynomials, and the second problem has fractions",
            )
            .into());
        } else if other.has_all_generators == Some(false) {
            return Err(Error::new(
                "not all generators of the second ring of invariants are known",
            )
            .into());
        }
        let read = |k: usize, printed: Vec<&String>| match lists {
            Some(lists) => self.elements(&[], &lists[k]),
            None => notation.read(&Vec::from_iter(
                printed.into_iter().map(|f| f.as_str().into()),
            )),
        };
        let generators = read(0, other.algebra.iter().map(|f| &f.value).collect())?;
        let mut second = guarded(control, || Ok(Subalgebra::new(&notation.ring, generators)))?;
        if !other.modulo.is_empty() {
            let modulus = read(1, other.modulo.iter().collect())?;
            second = guarded(control, || Ok(second.modulo(modulus, control)?))?;
        }
        Ok(second)
    }
}
