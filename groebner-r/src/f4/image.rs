//! The reduced basis modulo one prime: F4 in a graded order, and then a change of order if that is another.

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};

use super::construction::{F4, interreduce};
use super::fglm::Fglm;
use super::matrix::Residues;
use super::plan::Plan;
use super::series::Gap;
use super::system::System;

#[derive(Clone, Debug)]
enum Phase {
    /// F4 runs in the start order. The generators are kept in the target order, in case a degree bound ends that run.
    Start(F4, System),
    /// A minimal basis in the start order.
    Known(System),
    Fglm(Fglm),
    /// F4 runs in the target order, perhaps with a homogenizing variable.
    Target(F4),
    /// A minimal basis in the target order.
    Found(System),
}

/// A reduced basis in ascending order.
#[derive(Clone, Debug)]
pub(super) struct Reduced {
    pub(super) basis: System,
    /// If it is not complete, the generators are homogeneous, and it has the elements up to the degree bound.
    pub(super) is_complete: bool,
}

/// A computation modulo a prime, which goes in steps.
#[derive(Clone, Debug)]
pub(super) struct Image {
    plan: Plan,
    phase: Phase,
    /// The basis in the start order, while the order is being changed.
    known: Option<System>,
}

impl Image {
    pub(super) fn of_generators(plan: Plan, generators: &System) -> Result<Self, Stop> {
        let f4 = F4::new(generators.moved_to(&plan.start)?, None);
        let phase = match plan.is_direct() {
            true => Phase::Target(f4),
            false => Phase::Start(f4, generators.moved_to(&plan.target)?),
        };
        let known = None;
        Ok(Self { plan, phase, known })
    }

    /// Starts from a minimal Gröbner basis in the start order.
    pub(super) fn of_basis(plan: Plan, basis: System) -> Self {
        let phase = match plan.is_direct() {
            true => Phase::Found(basis),
            false => Phase::Known(basis),
        };
        let known = None;
        Self { plan, phase, known }
    }

    pub(super) fn is_direct(&self) -> bool {
        self.plan.is_direct()
    }

    /// Takes one step, and returns the basis once it is known. Generators that are not homogeneous get [`Stop::MaxDegree`] where the work would pass `bound`.
    pub(super) fn step(
        &mut self,
        residues: &mut Residues,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<Reduced>, Stop> {
        let plan = &self.plan;
        let finish = |mut basis: System, is_complete, residues: &mut Residues| {
            plan.select(&mut basis);
            interreduce(&mut basis, residues, control)?;
            Ok(Some(Reduced { basis, is_complete }))
        };
        self.phase = match &mut self.phase {
            Phase::Start(f4, generators) => match f4.step(residues, bound, control) {
                Ok(true) => Phase::Known(f4.basis()),
                Err(Stop::MaxDegree) if plan.is_graded => {
                    Phase::Target(F4::new(generators.clone(), None))
                }
                end => return end.map(|_| None),
            },
            Phase::Known(basis) => {
                control.charge(basis.terms() + 20 * basis.table.len())?;
                let phase = change_of_order(basis, plan)?;
                self.known = Some(std::mem::replace(basis, System::new(&plan.start)));
                phase
            }
            Phase::Fglm(fglm) => match fglm.step(residues, bound, control)? {
                true => Phase::Found(fglm.found.clone()),
                false => return Ok(None),
            },
            Phase::Target(f4) => match f4.step(residues, bound, control) {
                Ok(true) => {
                    let mut basis = f4.basis();
                    if *basis.layout() != plan.target {
                        basis = basis.moved_to(&plan.target)?;
                        basis.minimize();
                    }
                    Phase::Found(basis)
                }
                Err(Stop::MaxDegree) if plan.is_graded => {
                    return finish(f4.basis(), false, residues);
                }
                end => return end.map(|_| None),
            },
            Phase::Found(basis) => return finish(basis.clone(), true, residues),
        };
        Ok(None)
    }

    /// Takes note that the generators have the leading monomials of the ideal below this degree, in the target order.
    pub(super) fn settle_below(&mut self, degree: u64) {
        if let Phase::Target(f4) = &mut self.phase {
            f4.settled = degree;
        }
    }

    /// Members of the ideal, and the degree below which they have its leading monomials in the target order.
    pub(super) fn members(&self) -> Option<(System, u64)> {
        Some(match (&self.phase, &self.known) {
            (Phase::Found(basis), _) => (basis.clone(), u64::MAX),
            (Phase::Target(f4), _) if self.plan.is_graded => f4.members(),
            (Phase::Known(basis), _) | (_, Some(basis)) => (basis.clone(), 0),
            (Phase::Start(f4, _), None) => (f4.basis(), 0),
            (Phase::Target(f4), None) => (f4.members().0, f4.settled),
            (Phase::Fglm(_), None) => return None,
        })
    }

    /// Elements of the ideal in the target order, for a computation that was interrupted.
    pub(super) fn so_far(&self) -> Option<System> {
        let mut basis = match &self.phase {
            Phase::Start(..) | Phase::Known(_) => return None,
            Phase::Fglm(fglm) => fglm.found.clone(),
            Phase::Target(f4) => f4.basis().moved_to(&self.plan.target).ok()?,
            Phase::Found(basis) => basis.clone(),
        };
        basis.minimize();
        self.plan.select(&mut basis);
        Some(basis)
    }
}

/// A basis in a graded order, made homogeneous, generates the homogenized ideal, and tells its Hilbert series.
fn change_of_order(basis: &System, plan: &Plan) -> Result<Phase, Stop> {
    let mut generators = basis.moved_to(&plan.target)?;
    if basis.polys.iter().all(|f| f.monomials.len() == 1) {
        generators.minimize();
        return Ok(Phase::Found(generators));
    } else if !generators.is_homogeneous() {
        if let Some(fglm) = Fglm::new(basis, &plan.target)? {
            return Ok(Phase::Fglm(fglm));
        }
        generators = generators.homogenized()?;
    }
    Ok(Phase::Target(F4::new(generators, Gap::new(basis))))
}
