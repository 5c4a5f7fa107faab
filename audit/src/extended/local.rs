//! Local orders, held against linear algebra on the truncated power products.

use std::collections::BTreeSet;

use itertools::Itertools;
use sagbi_poly::{LocalOrder, Monomial, TieBreak};
use sagbi_problem::{Answer, Found};

use super::Span;
use crate::case::{Case, Draw};
use crate::interview::{Inquiry, Interview};
use crate::judge::{read_all, require};
use crate::reference::{Checked, Doubt, Poly, times};

struct Local {
    case: Case,
    order: LocalOrder,
    /// The degree up to which a complete answer is checked.
    top: u64,
}

impl Local {
    fn lead(&self, f: &Poly) -> Option<Monomial> {
        let rows = self.order.matrix();
        let weight = |row: &Vec<i64>, m: &Monomial| {
            row.iter()
                .zip(m.iter())
                .map(|(w, &e)| w * i64::from(e))
                .sum::<i64>()
        };
        f.terms()
            .map(|(m, _)| m)
            .max_by_key(|m| Vec::from_iter(rows.iter().map(|row| weight(row, m))))
    }

    /// The terms of a positive degree up to `last`.
    fn cut(&self, f: &Poly, last: u64) -> Poly {
        let kept = f
            .terms()
            .filter(|(m, _)| (1..=last).contains(&self.case.ring.degree(m)));
        self.case
            .ring
            .sum_of_terms(kept.map(|(m, c)| (m, c.clone())))
    }

    /// The image of the algebra up to a degree, without the constants.
    fn span<'a>(
        &self,
        lead: &'a dyn Fn(&Poly) -> Option<Monomial>,
        last: u64,
    ) -> Checked<Span<'a>> {
        let generators = Vec::from_iter(self.case.algebra.iter().map(|f| self.cut(f, last)));
        let (mut span, mut pending) = (
            Span {
                rows: Vec::new(),
                lead,
            },
            generators.clone(),
        );
        while let Some(f) = pending.pop() {
            let new = span.add(f)?;
            for g in generators.iter().filter(|_| !new.is_zero()) {
                pending.push(self.cut(&times(&new, g)?, last));
            }
        }
        Ok(span)
    }

    fn basis(&self, answer: &Answer) -> Checked {
        let (found, ring) = (answer.basis().expect("it was asked for"), &self.case.ring);
        require!(
            found.precision.is_none() == answer.is_complete(),
            "just a partial answer has a precision"
        );
        let (basis, last) = (
            read_all(ring, &found.elements)?,
            found.precision.unwrap_or(self.top).min(self.top),
        );
        let lead = |f: &Poly| self.lead(f);
        let span = self.span(&lead, last)?;
        for (f, term) in basis.iter().zip(&found.leading_terms) {
            require!(
                self.lead(f).is_some_and(|lead| *lead == term.exponents),
                "{f} has another leading term"
            );
            require!(
                span.remainder(self.cut(f, last))?.is_zero(),
                "{f} is no member"
            );
        }
        let all = Vec::from_iter(
            ring.variables()
                .iter()
                .map(|_| 0..=last as u32)
                .multi_cartesian_product()
                .map(Monomial::from_iter),
        );
        let gaps = all
            .iter()
            .filter(|m| (1..=last).contains(&ring.degree(m)))
            .count()
            - span.rows.len();
        require!(
            found
                .codimension
                .is_none_or(|codimension| gaps as u64 <= codimension),
            "there are {gaps} gaps"
        );
        // Unless the order follows the degree, cutting a series changes its leading term.
        if !self.order.follows_degree()
            && found.precision != Some(last)
            && found.codimension != Some(gaps as u64)
        {
            return Ok(());
        }
        let mut monoid = BTreeSet::from([Monomial::one(ring.variables().len())]);
        for lead in basis
            .iter()
            .filter_map(lead)
            .filter(|lead| ring.degree(lead) <= last)
        {
            require!(!monoid.contains(&lead), "an element is not needed");
            for m in &all {
                let is_multiple = m.quotient(&lead).is_some_and(|rest| monoid.contains(&rest));
                monoid.extend((is_multiple && ring.degree(m) <= last).then(|| m.clone()));
            }
        }
        require!(
            monoid
                .iter()
                .skip(1)
                .eq(span.rows.iter().map(|row| &row.0).sorted()),
            "other monomials lead"
        );
        let ends_early = found
            .conductor
            .is_some_and(|conductor| conductor * u64::from(ring.grading()[0]) <= last);
        require!(
            !ends_early || found.codimension == Some(gaps as u64),
            "there are {gaps} gaps"
        );
        Ok(())
    }

    fn member(&self, f: &Poly, answer: &Answer) -> Checked {
        let Found::Member { results, .. } = &answer.found else {
            return Err(Doubt::Wrong("the answer is to another question".to_owned()));
        };
        let begins_as_one = self
            .span(&|f| self.lead(f), self.top)?
            .remainder(self.cut(f, self.top))?
            .is_zero();
        require!(
            results[0].member != Some(true) || begins_as_one,
            "{f} is no member"
        );
        // A later term may tell.
        (results[0].member != Some(false) || !begins_as_one)
            .then_some(())
            .ok_or(Doubt::TooLong)
    }
}

pub(super) fn audit(seed: u64, mut draw: Draw, mut case: Case, steps: u64) -> Interview {
    let (ring, count) = (case.ring.clone(), case.ring.variables().len());
    let order = match draw.rng.u8(..3) {
        0 if ring.grading().iter().all(|&w| w == 1) => LocalOrder::lex(count),
        kind => LocalOrder::by_degree(
            ring.grading().iter().copied(),
            if kind == 1 {
                TieBreak::Lex
            } else {
                TieBreak::DegRevLex
            },
        ),
    };
    // Most algebras in several variables need help to get a finite codimension.
    if draw.one_in(3) {
        let products = (2..=3).flat_map(|k| {
            ring.all_variables()
                .into_iter()
                .combinations_with_replacement(k)
        });
        case.algebra.extend(
            products.map(|factors| ring.product(factors) * (ring.one() + ring.variable(0))),
        );
    }
    for f in case.algebra.iter_mut().filter(|_| draw.rng.bool()) {
        *f *= ring.one() + ring.variable(count - 1).pow(2);
    }
    (case.ideal, case.modulo) = (Vec::new(), Vec::new());
    let text = case.text_with(&order.to_string(), &ring.grading().iter().join(", "));
    let (mut interview, local) = (
        Interview::new(seed, draw, text, steps),
        Local {
            case,
            order,
            top: [24, 10, 6][count - 1],
        },
    );
    for _ in 0..crate::QUESTIONS_PER_PROBLEM / 2 {
        let f = interview.draw.element(&local.case);
        let basis = Inquiry {
            name: "basis".to_owned(),
            routes: &[],
            is_bounded: true,
            ask: &|session, control| session.basis(control),
            judge: &|answer| local.basis(answer),
        };
        interview.check(&basis);
        interview.check(&Inquiry {
            name: format!("member {f}"),
            ask: &|session, control| session.member([f.to_string()], control),
            judge: &|answer| local.member(&f, answer),
            ..basis
        });
    }
    interview
}
