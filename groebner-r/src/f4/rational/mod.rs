//! The reduced basis over QQ, lifted from primes and proved.
//!
//! Primes can only be trusted about an ideal that is homogeneous, or whose basis is known in some order. So the
//! first stage finds a basis of the homogenized generators, and the second goes from there to the basis that is
//! asked for. `docs/theory.md` has the two proofs.

mod criterion;
mod heights;
mod lifting;
mod membership;

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_linear::Int;

use self::criterion::Criterion;
use self::lifting::Lifting;
use self::membership::Membership;
use crate::f4::image::Image;
use crate::f4::plan::Plan;
use crate::f4::system::{Integral, System};
use crate::packed::above;

/// A proposal that awaits its proof, in the first stage or in the second.
#[derive(Clone, Debug)]
enum Trial {
    First(Box<Criterion>),
    Second(Box<Membership>, Box<Integral>),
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
    /// The proof under way, and whether its proposal is a complete basis.
    trial: Option<(Trial, bool)>,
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
            lifting: Lifting::new(Image::of_generators(first, &input.system)?, &input.lists),
            plan,
            bound,
            input,
            is_basis: false,
            trial: None,
        })
    }

    fn of_basis(plan: Plan, input: Integral, bound: Option<u64>) -> Self {
        Self {
            lifting: Lifting::new(
                Image::of_basis(plan.clone(), input.system.clone()),
                &input.lists,
            ),
            plan,
            bound,
            input,
            is_basis: true,
            trial: None,
        }
    }

    /// Takes one step. The result, once it is proved, is the reduced basis up to scalars, and whether it is complete.
    pub(super) fn step(&mut self, control: &Control) -> Result<Option<(Integral, bool)>, Stop> {
        let Some((trial, _)) = &mut self.trial else {
            if let Some((candidate, is_complete)) = self.lifting.step(self.bound, control)? {
                self.trial = Some((self.trial_of(candidate, is_complete)?, is_complete));
            }
            return Ok(None);
        };
        let verdict = match trial {
            Trial::First(criterion) => criterion.step(control)?,
            Trial::Second(membership, _) => membership.step(control)?,
        };
        let ended = self.trial.take_if(|_| verdict.is_some());
        let (mut basis, is_complete) = match ended.filter(|_| verdict == Some(true)) {
            None => return Ok(None),
            Some((Trial::First(criterion), is_complete)) => (criterion.basis, is_complete),
            Some((Trial::Second(_, basis), is_complete)) => return Ok(Some((*basis, is_complete))),
        };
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
            return Ok(Some((basis, is_complete)));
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
            let membership = Membership::new(self.input.clone(), &candidate)?;
            return Ok(Trial::Second(Box::new(membership), Box::new(candidate)));
        }
        let bound = self.bound.filter(|_| !is_complete);
        Ok(Trial::First(Box::new(Criterion::new(
            candidate,
            &self.input,
            bound,
        )?)))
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

/// Whether no two leads share a variable. The polynomials are then a Gröbner basis.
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
