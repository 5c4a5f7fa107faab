//! The syzygies of an ideal's generators, with the work done on them so far.

use sagbi::poly::unstable::{Facts, Give, Take};
use sagbi::poly::{Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::{Control, Outcome, Stop};
use sagbi_sg_basis::Module;
use sagbi_sg_basis::unstable::{Between, Work};

use crate::pure_powers::Elimination;
use crate::routes::search;

/// Generators of the syzygies of the generators of an ideal or a submodule as given, zeros and repeats included,
/// ascending by degree. For homogeneous input none of them can be left out, and a degree bound gives
/// exactly those up to it.
#[doc(alias = "Syz", alias = "A-syzygies")]
pub fn syzygies<R: Ring>(
    module: &mut impl Module<R>,
    control: &Control,
) -> Outcome<Vec<Vec<Poly<R>>>> {
    let control = &module.work().shifted(control);
    search(module.work_mut(), &mut None, control, &mut |_| Ok(()))
}

/// What is proved about the syzygies of an ideal's generators.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct SyzygyFacts<P> {
    /// Syzygies, ascending by degree. With a grading, none of them follows from the others.
    pub syzygies: Vec<Vec<P>>,
    /// They generate all syzygies below this degree. Without a grading it is 0 or else `u64::MAX`, which stands for all
    /// degrees.
    pub settled: u64,
}

impl<P> Default for SyzygyFacts<P> {
    fn default() -> Self {
        let (syzygies, settled) = (Vec::new(), 0);
        Self { syzygies, settled }
    }
}

/// The work on the syzygies of one ideal, for those who ask more than once or store what was found.
#[derive(Clone, Debug)]
pub struct Syzygies<R: Ring> {
    ring: PolyRing<R>,
    /// The number of the ideal's generators.
    rank: usize,
    known: SyzygyFacts<Poly<R>>,
    elimination: Option<Elimination<R>>,
}

impl<R: Ring> Syzygies<R> {
    /// The start, for an ideal with so many generators in `ring`.
    pub fn new(ring: &PolyRing<R>, rank: usize) -> Self {
        Self {
            ring: ring.clone(),
            rank,
            known: SyzygyFacts::default(),
            elimination: None,
        }
    }

    /// [`syzygies`], which goes on from the earlier calls. `work` must be that of the same module in all of them.
    pub fn run(
        &mut self,
        work: &mut Work<R>,
        control: &Control,
        between: Between<'_, R>,
    ) -> Outcome<Vec<Vec<Poly<R>>>> {
        let bound = control.degree_bound().filter(|_| work.is_graded());
        let needed = bound.map_or(u64::MAX, |bound| bound.saturating_add(1));
        let mut end = Ok(());
        if self.known.settled < needed {
            let found = search(work, &mut self.elimination, &work.shifted(control), between);
            end = found.end();
            let syzygies = found.so_far();
            let is_longer = syzygies.len() > self.known.syzygies.len();
            let settled = match end {
                Ok(()) => Some(u64::MAX),
                Err(Stop::MaxDegree) => Some(bound.map_or(0, |_| needed)),
                Err(_) if is_longer && self.known.settled > 0 => {
                    return Outcome::new(syzygies, end);
                }
                Err(_) => is_longer.then_some(0),
            };
            if let Some(settled) = settled {
                self.known = SyzygyFacts { syzygies, settled };
            }
        }
        let degrees = work.degrees();
        let is_wanted = |syzygy: &&Vec<Poly<R>>| {
            let mut products = syzygy.iter().zip(&degrees);
            products.all(|(a, degree)| a.is_zero() || a.degree() + degree < needed)
        };
        let wanted = Vec::from_iter(self.known.syzygies.iter().filter(is_wanted).cloned());
        let are_all = self.known.settled == u64::MAX && wanted.len() == self.known.syzygies.len();
        Outcome::new(
            wanted,
            end.and(are_all.then_some(()).ok_or(Stop::MaxDegree)),
        )
    }
}

impl<R: Ring> Facts<R> for Syzygies<R> {
    type Of<P> = SyzygyFacts<P>;

    fn facts<'a, P: Give<'a, R>>(&'a self) -> SyzygyFacts<P> {
        SyzygyFacts {
            syzygies: self.known.syzygies.iter().map(P::lent).collect(),
            settled: self.known.settled,
        }
    }

    fn take_facts<P: Take<R>>(&mut self, facts: &SyzygyFacts<P>) -> Option<()> {
        self.known = SyzygyFacts {
            syzygies: P::vectors(&facts.syzygies, self.rank, &self.ring)?,
            settled: facts.settled,
        };
        Some(())
    }
}
