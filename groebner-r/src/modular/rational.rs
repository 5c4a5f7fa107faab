//! The reduced basis over QQ, lifted from primes and proved.
//!
//! Primes can only be trusted about an ideal that is homogeneous, or whose basis is known in some order. So the
//! first stage finds a basis of the homogenized generators, and the second goes from there to the basis that is
//! asked for. `docs/theory.md` has the two proofs.

use sagbi_control::internal::Metered;
use sagbi_control::{Control, Stop};
use sagbi_linear::Int;

use super::image::Image;
use super::lifting::{Integral, Lifting};
use super::packed::above;
use super::pairs::Pairs;
use super::plan::Plan;
use super::proof::Proof;
use super::system::System;

/// A proposal that awaits its proof.
#[derive(Clone, Debug)]
struct Trial {
    proof: Proof,
    /// In the second stage. In the first it is the basis of the proof.
    candidate: Option<Integral>,
    is_complete: bool,
}

/// A computation over QQ, which goes in steps.
#[derive(Clone, Debug)]
pub(super) struct Rational {
    plan: Plan,
    /// The degree bound, which stays the same throughout.
    pub(super) bound: Option<u64>,
    /// Forms that generate, or else a minimal Gröbner basis in the start order.
    input: Integral,
    is_basis: bool,
    lifting: Lifting,
    trial: Option<Trial>,
}

impl Rational {
    pub(super) fn new(
        mut plan: Plan,
        generators: &Integral,
        bound: Option<u64>,
    ) -> Result<Self, Stop> {
        let mut input = Integral {
            system: generators.system.moved_to(&plan.start)?,
            lists: generators.lists.clone(),
        };
        sort_terms(&mut input);
        if has_coprime_leads(&input.system) {
            input.system.minimize();
            return Ok(Self::of_basis(plan, input, bound));
        }
        if !plan.is_graded {
            input.system = input.system.homogenized()?;
        } else if bound.is_some() {
            // A part of a basis is of no use for a change of order.
            plan.start = plan.target.clone();
            input.system = input.system.moved_to(&plan.start)?;
        }
        let first = Plan {
            target: input.system.layout().clone(),
            start: input.system.layout().clone(),
            is_graded: plan.is_graded,
            eliminated: 0,
        };
        Ok(Self {
            lifting: Lifting::new(Image::of_generators(first, &input.system)?),
            plan,
            bound,
            input,
            is_basis: false,
            trial: None,
        })
    }

    fn of_basis(plan: Plan, input: Integral, bound: Option<u64>) -> Self {
        Self {
            lifting: Lifting::new(Image::of_basis(plan.clone(), input.system.clone())),
            plan,
            bound,
            input,
            is_basis: true,
            trial: None,
        }
    }

    /// Works on. The result is the reduced basis up to scalars, and whether it is complete.
    pub(super) fn step(&mut self, control: &Control) -> Result<Option<(Integral, bool)>, Stop> {
        let Some(trial) = &mut self.trial else {
            if let Some((candidate, is_complete)) =
                self.lifting.step(&self.input.lists, self.bound, control)?
            {
                self.trial = Some(self.trial_of(candidate, is_complete)?);
            }
            return Ok(None);
        };
        let Some(holds) = trial.proof.step(control)? else {
            return Ok(None);
        };
        let Some(trial) = self.trial.take().filter(|_| holds) else {
            return Ok(None);
        };
        if let Some(basis) = trial.candidate {
            return Ok(Some((basis, trial.is_complete)));
        }
        let mut basis = trial.proof.basis;
        let variables = self.plan.start.degrees.len();
        let is_padded = |k: usize| {
            let exponents = basis.system.layout().unpack(basis.system.lead(k));
            exponents[variables..].iter().any(|&e| e > 0)
        };
        let is_reduced = !(0..basis.system.polys.len()).any(is_padded);
        basis.system = basis.system.moved_to(&self.plan.start)?;
        basis.system.minimize();
        if is_reduced && self.plan.is_direct() {
            self.plan.select(&mut basis.system);
            return Ok(Some((basis, trial.is_complete)));
        }
        let mut lists: Vec<Vec<Int>> = Vec::new();
        for f in &mut basis.system.polys {
            lists.push(std::mem::take(&mut basis.lists[f.source]));
            f.source = lists.len() - 1;
        }
        *self = Self::of_basis(self.plan.clone(), Integral { lists, ..basis }, self.bound);
        control.charge(self.input.system.terms()).map(|()| None)
    }

    fn trial_of(&self, candidate: Integral, is_complete: bool) -> Result<Trial, Stop> {
        if self.is_basis {
            let mut proof = Proof::new(self.input.clone());
            proof.claim(&candidate, None)?;
            return Ok(Trial {
                proof,
                candidate: Some(candidate),
                is_complete,
            });
        }
        let bound = self.bound.filter(|_| !is_complete);
        let mut pairs = Pairs::new(candidate.system.layout());
        for k in 0..candidate.system.polys.len() {
            pairs.add(&candidate.system, k)?;
        }
        let mut proof = Proof::new(candidate);
        let meetings = pairs.meetings(&|pair| bound.is_none_or(|bound| pair.degree <= bound));
        for (multiple, elements) in meetings.into_iter().rev() {
            (elements.into_iter()).try_for_each(|k| proof.claim_multiple(multiple, k))?;
        }
        proof.claim(&self.input, bound)?;
        Ok(Trial {
            proof,
            candidate: None,
            is_complete,
        })
    }
}

fn sort_terms(Integral { system, lists }: &mut Integral) {
    for f in &mut system.polys {
        let order = system.table.descending(&f.monomials);
        f.monomials = order.iter().map(|&k| f.monomials[k as usize]).collect();
        let list = &mut lists[f.source];
        *list = order
            .iter()
            .map(|&k| std::mem::take(&mut list[k as usize]))
            .collect();
    }
}

/// If so, the polynomials are a Gröbner basis.
fn has_coprime_leads(system: &System) -> bool {
    let mut seen = vec![0; system.layout().words];
    (0..system.polys.len()).all(|k| {
        seen.iter_mut().zip(system.lead(k)).all(|(seen, &word)| {
            let is_new = *seen & above(word, 0) == 0;
            *seen |= above(word, 0);
            is_new
        })
    })
}
