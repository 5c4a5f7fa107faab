//! `generators`, `orders`, `degenerate` and `primes`, put to the layer that answers them.

use sagbi::polyhedra::Polytope;
use sagbi::unstable::{Goal, bad_primes, degenerate_in};
use sagbi::{BadPrimes, Control, OrderOptions, Outcome};
use sagbi_poly::{Monomial, Poly, PolyRing};

use super::any_ring::AnyRing;
use super::classes::{Classes, SparseTerm};
use super::listed::Listed;
use super::questions::{bound, or_empty};
use super::rings::Supported;
use super::work::{Work, guarded};
use crate::{Degeneration, Difference, Dropped, Error, Facet, Found, Generators, Key, Primes};

fn texts<T: ToString>(values: &[T]) -> Vec<String> {
    values.iter().map(T::to_string).collect()
}

impl<R: Supported> Work<R> {
    pub(super) fn generators(
        &mut self,
        expressed: bool,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        if expressed {
            (self.given).limit_generators(Key::Algebra, "`generators` with expressions")?;
        }
        let names = Vec::from_iter(self.given.setting.algebra.iter().map(|f| f.name.clone()));
        let named = |positions: &[usize]| positions.iter().map(|&k| names[k].clone()).collect();
        let found = self.untouched(control).and_then(|algebra| {
            guarded(control, || {
                Ok(algebra.irredundant_generators(expressed, control))
            })
        });
        let listed = |found: sagbi::Irredundant<R>| {
            let (mut dropped, mut expressions) = (Vec::new(), Vec::new());
            for (k, expression) in found.dropped {
                let expression = expression.map(|f| self.given.named(f));
                dropped.push(Dropped {
                    name: names[k].clone(),
                    expression: expression.as_ref().map(R::print),
                });
                expressions.extend(expression);
            }
            let (kept, undecided) = (named(&found.kept), named(&found.undecided));
            Listed::from(Found::Generators(Generators {
                kept,
                undecided,
                dropped,
            }))
            .with("dropped", expressions)
        };
        let untested = || {
            Found::Generators(Generators {
                kept: names.clone(),
                undecided: names.clone(),
                dropped: Vec::new(),
            })
            .into()
        };
        let found = or_empty(found.map(|found| found.map(Some)))?;
        Ok(found.map(|found| found.map_or_else(untested, listed)))
    }

    pub(super) fn orders(
        &mut self,
        options: &OrderOptions,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let mut leads = Vec::new();
        let found = self.untouched(control).and_then(|algebra| {
            let found = algebra.orders(options, control)?;
            if !algebra.modulus().is_empty() {
                // Each class has its own normal forms. They were found before, so they need no limit.
                for class in &found.clone().so_far().orders {
                    leads.push(
                        self.given
                            .notation
                            .print(&algebra.leading_terms_in(class, &Control::new())?),
                    );
                }
            }
            Ok(found)
        });
        let found = or_empty(found)?;
        if !leads.is_empty() {
            return Ok(found.map(|found| Classes::with_leads(found, leads)));
        }
        let terms = |f: &Poly<R>| {
            let term = |(m, c): (Monomial, &R::Elem)| {
                SparseTerm::new(R::print(&f.ring().term(&m, c.clone())), &m)
            };
            f.terms().map(term).collect()
        };
        let generators = self.given.algebra.iter().map(terms).collect();
        Ok(found.map(|found| Classes::listed(found, generators)))
    }

    /// The answer is in the variables of `shown`, and has a body if that is wanted and the algebra is graded.
    pub(super) fn degenerate(
        &mut self,
        shown: &PolyRing<R>,
        with_body: bool,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let found = self.with_algebra(bound(control), control, |algebra, advance| {
            // This saves the work. A stop shows again below.
            let _ = advance(algebra, Goal::Basis, control);
            Ok(degenerate_in(algebra, shown, with_body, control)?.map(Some))
        });
        let notation = &self.given.notation;
        let printed = |found: sagbi::Degeneration<R>| {
            let mut names = found.ring.variables().to_vec();
            let degree = found.degree.as_ref().map(ToString::to_string);
            let text = Degeneration {
                basis: notation.print(&found.basis),
                parameter: names.pop().unwrap_or_default(),
                names,
                weights: found.weights,
                toric_ideal: notation.print(&found.toric_ideal),
                family: notation.print(&found.family),
                normalized_volume: degree.clone(),
                degree,
                ..found.body.as_ref().map(body).unwrap_or_default()
            };
            let listed = Listed::from(Found::Degenerate(Box::new(text))).with("basis", found.basis);
            listed
                .with("toric_ideal", found.toric_ideal)
                .with("family", found.family)
        };
        let whole = |found: Option<_>| {
            found.map_or_else(|| Found::Degenerate(Box::default()).into(), printed)
        };
        Ok(or_empty(found)?.map(whole))
    }

    pub(super) fn primes(&mut self, control: &Control) -> Result<Outcome<Listed>, Error> {
        if self.given.setting.ring != "ZZ" {
            let cause = "`primes` compares the prime fields with QQ, so the ring must be ZZ";
            return Err(self.given.problem.require(Key::Ring)?.error(cause));
        }
        let not_monic = self.given.refusal(Key::Modulo, sagbi::Error::HasModulus);
        let found = self.with_algebra(bound(control), control, |algebra, _| {
            match bad_primes(algebra, AnyRing::Rationals, control) {
                Err(sagbi::Error::HasModulus) => Err(not_monic.into()),
                found => Ok(found?),
            }
        });
        let ring = &self.given.notation.ring;
        Ok(or_empty(found)?.map(|found: BadPrimes| {
            let differences = found.primes.iter().map(|bad| Difference {
                monomial: self
                    .given
                    .notation
                    .text(&ring.term(&bad.monomial, ring.coefficients().one())),
                lost: bad.is_lost,
            });
            let primes = Primes {
                primes: found
                    .primes
                    .iter()
                    .map(|bad| bad.prime.to_string())
                    .collect(),
                differences: differences.collect(),
                unfactored: texts(&found.unfactored),
                undecided: texts(&found.undecided),
            };
            Found::Primes(primes).into()
        }))
    }
}

/// The fields that describe the body.
fn body(polytope: &Polytope) -> Degeneration {
    let facets = polytope.facets().iter().map(|facet| Facet {
        normal: texts(&facet.normal),
        vertices: facet.vertices.clone(),
    });
    Degeneration {
        body_dimension: Some(polytope.dimension()),
        vertices: Some(
            polytope
                .vertices()
                .iter()
                .map(|vertex| texts(vertex))
                .collect(),
        ),
        facets: Some(facets.collect()),
        equations: Some(
            polytope
                .equations()
                .iter()
                .map(|form| texts(form))
                .collect(),
        ),
        ..Degeneration::default()
    }
}
