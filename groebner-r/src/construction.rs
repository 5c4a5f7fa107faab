//! A Gröbner basis without cofactors, by whichever route is first.

use sagbi_control::unstable::Meter;
use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::unstable::{Facts, Give, Take};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::{Coordinates, Ring, Scalars};

use crate::buchberger::Buchberger;
use crate::buchberger::Reducer;
use crate::f4::{Input, Output, Question, Race};
use crate::facts::{GroebnerFacts, Members};
use crate::flat_ideal;

/// A reduced basis that the work modulo primes has found.
#[derive(Clone)]
struct Known<R: Ring> {
    basis: Vec<Poly<R>>,
    /// The degree up to which the basis is known, if it is not complete. The generators are then homogeneous.
    bound: Option<u64>,
    /// Made when the first remainder is asked for.
    reducer: Option<Buchberger<R>>,
}

/// The work on one ideal, which can be stopped at any point and continued.
#[derive(Clone)]
pub(crate) struct Construction<R: Ring> {
    pub(crate) plain: Buchberger<R>,
    pub(crate) generators: Vec<Poly<R>>,
    /// Only the elements without the first so many variables are wanted. The order eliminates those.
    eliminated: usize,
    race: Option<Box<Race>>,
    known: Option<Box<Known<R>>>,
    /// Whether it has taken up facts, which `plain` then holds for F4 too.
    is_continued: bool,
}

/// What Buchberger's algorithm is to do in its turns.
pub(crate) type Task<'a, R> = &'a mut dyn FnMut(&mut Buchberger<R>, &mut Meter) -> Result<(), Stop>;

impl<R: Ring> Question for (&mut Construction<R>, Task<'_, R>) {
    fn run_plain(&mut self, control: &Control) -> Result<(), Stop> {
        self.1(&mut self.0.plain, &mut Meter::new(control))
    }

    fn swell(&self) -> u64 {
        let reducer = &self.0.plain.reducer;
        let latest = reducer.elements.iter().rev().take(4);
        let ends = latest.flat_map(|f| [f.lead()].into_iter().chain(f.poly.coefficients().last()));
        (ends.map(|c| reducer.ring.coefficients().size(c)).max()).unwrap_or(0)
    }

    fn input(&self) -> Option<Input> {
        self.0.input()
    }
}

impl<R: Ring> Construction<R> {
    /// `weights` are the degrees of the variables.
    pub(crate) fn new(
        ring: &PolyRing<R>,
        generators: Vec<Poly<R>>,
        weights: &[u64],
        eliminated: usize,
    ) -> Self {
        Self {
            plain: Buchberger::new(ring, &generators, weights),
            generators,
            eliminated,
            race: None,
            known: None,
            is_continued: false,
        }
    }

    pub(crate) fn input(&self) -> Option<Input> {
        let Reducer { ring, weights, .. } = &self.plain.reducer;
        let known = self.is_continued.then(|| self.plain.members());
        let (degrees, known) = (weights.of_variables(), known.unwrap_or_default());
        flat_ideal::input(ring, &self.generators, &known, degrees, self.eliminated)
    }

    pub(crate) fn add_generator(&mut self, f: Poly<R>) {
        let known = self.known.take().filter(|known| known.bound.is_none());
        if let Some(known) = known.filter(|_| self.eliminated == 0) {
            self.plain = self.plain.with_basis(&known.basis);
        }
        self.plain.add_generators(std::slice::from_ref(&f));
        self.generators.push(f);
        self.race = None;
    }

    /// Lets the routes take turns until `task` is done, or a basis is known up to `bound`. True in that case.
    pub(crate) fn race(
        &mut self,
        bound: Option<u64>,
        task: Task<R>,
        control: &Control,
    ) -> Result<bool, Stop> {
        let suffices = |known: &Known<R>| {
            known
                .bound
                .is_none_or(|reached| bound.is_some_and(|b| b <= reached))
        };
        if self.known.as_deref().is_some_and(suffices) {
            return Ok(true);
        }
        let ring = self.plain.reducer.ring.coefficients();
        // With parameters the result generates what is left after an elimination, but is no reduced basis.
        let is_over_a_field = |basis: &dyn Coordinates<_>| basis.scalars() != Scalars::Integers;
        let applies = ring.is_field()
            || (self.eliminated > 0 && ring.as_coordinates().is_some_and(is_over_a_field));
        let modular = (ring.as_modular()).filter(|_| applies && !self.plain.is_complete());
        let Some(characteristic) = modular.map(|modular| modular.characteristic()) else {
            return task(&mut self.plain, &mut Meter::new(control)).map(|()| false);
        };
        let mut race = (self.race.take()).unwrap_or_else(|| Box::new(Race::new(characteristic)));
        let found = race.run(&mut (&mut *self, task), bound, control);
        self.race = Some(race).filter(|_| !self.plain.is_complete());
        let Some(output) = found? else {
            return Ok(false);
        };
        if output.is_complete {
            self.race = None;
        }
        self.known = Some(Box::new(Known {
            bound: bound.filter(|_| !output.is_complete),
            basis: self.polys(output),
            reducer: None,
        }));
        Ok(true)
    }

    /// The whole basis over the field of fractions, by the work modulo primes alone.
    pub(crate) fn lift(&mut self, race: &mut Race, control: &Control) -> Result<Output, Stop> {
        let task: Task<R> = &mut |_, _| Err(Stop::DegreeLimit);
        race.run_modular(&mut (self, task), control)
    }

    /// The polynomials that F4 has found. Those of an elimination are not made monic, since fractions would only slow their further use.
    fn polys(&self, output: Output) -> Vec<Poly<R>> {
        let mut polys = flat_ideal::polys(&self.plain.reducer.ring, output);
        if self.eliminated == 0 {
            polys.iter_mut().for_each(|f| *f = f.normalized());
        }
        polys
    }

    /// The wanted elements of the reduced basis, up to the bound of the control and in ascending order.
    pub(crate) fn basis(&mut self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        let (bound, eliminated) = (control.degree_bound(), self.eliminated);
        let wanted = |monomial: &[u32]| monomial[..eliminated].iter().all(|&e| e == 0);
        let end = self.race(bound, &mut |plain, meter| plain.run(bound, meter), control);
        if let (Ok(true), Some(known)) = (end, &self.known) {
            let weights = &self.plain.reducer.weights;
            let is_low = |f: &&Poly<R>| {
                let degree = f.leading_monomial().map(|lead| weights.degree(&lead));
                !self.plain.homogeneous || bound.is_none() || degree <= bound
            };
            let basis = Vec::from_iter(known.basis.iter().filter(is_low).cloned());
            let is_all = known.bound.is_none() && basis.len() == known.basis.len();
            return Outcome::new(basis, is_all.then_some(()).ok_or(Stop::MaxDegree));
        }
        let end = end.map(|_| ());
        if let Err(Stop::Timeout | Stop::Cancelled | Stop::Budget) = end
            && let Some(output) = self.race.as_ref().and_then(|race| race.so_far())
            && !output.polys.is_empty()
        {
            return Outcome::new(self.polys(output), end);
        }
        self.plain
            .basis_after(end, &wanted, &mut Meter::new(control))
    }

    /// The remainder of `f` modulo the basis that [`Construction::race`] has made known.
    pub(crate) fn known_remainder(
        &mut self,
        f: &Poly<R>,
        control: &Control,
    ) -> Result<Poly<R>, Stop> {
        let Known { basis, reducer, .. } = self.known.as_deref_mut().expect("a known basis");
        let reducer = reducer.get_or_insert_with(|| self.plain.with_basis(basis));
        reducer.remainder(f, &mut Meter::new(control))
    }

    /// The normal form of `f`, for which a homogeneous ideal is completed only up to its degree.
    pub(crate) fn normal_form(&mut self, f: &Poly<R>, control: &Control) -> Result<Poly<R>, Stop> {
        let needed = (self.plain.homogeneous).then(|| self.plain.reducer.weights.poly_degree(f));
        let bound = needed.into_iter().chain(control.degree_bound()).min();
        let is_enough =
            match self.race(bound, &mut |plain, meter| plain.run(bound, meter), control) {
                Ok(true) => (self.known.as_ref())
                    .is_some_and(|known| known.bound.is_none() || bound == needed),
                Ok(false) => return self.plain.remainder(f, &mut Meter::new(control)),
                Err(Stop::MaxDegree) if bound == needed => {
                    return self.plain.remainder(f, &mut Meter::new(control));
                }
                Err(stop) => return Err(stop),
            };
        if !is_enough {
            return Err(Stop::MaxDegree);
        }
        self.known_remainder(f, control)
    }
}

impl<R: Ring> Facts<R> for Construction<R> {
    type Of<P> = GroebnerFacts<P>;

    fn facts<'a, P: Give<'a, R>>(&'a self) -> GroebnerFacts<P> {
        let mut facts = GroebnerFacts {
            reduced: (self.known.as_ref()).map(|known| (known.bound, P::lent(&known.basis))),
            ..GroebnerFacts::default()
        };
        if let Some((None, _)) = facts.reduced {
            return facts;
        }
        let Members { members, settled } = self.plain.members();
        facts.ideal = Members {
            members: P::lent(members),
            settled,
        };
        if let Some(race) = &self.race
            && let Some((found, further)) = race.members().filter(|found| found.1 >= settled)
        {
            // In the same order, the route that has come further makes the members of the other needless.
            if further > 0 || race.is_direct() {
                facts.ideal.members.clear();
            }
            (facts.ideal.members)
                .extend(P::owned(flat_ideal::polys(&self.plain.reducer.ring, found)));
            facts.ideal.settled = further;
        }
        facts
    }

    fn take_facts<P: Take<R>>(&mut self, facts: &GroebnerFacts<P>) -> Option<()> {
        let ring = self.plain.reducer.ring.clone();
        if let Some((bound, basis)) = &facts.reduced {
            self.known = Some(Box::new(Known {
                bound: *bound,
                basis: P::all(basis, &ring)?,
                reducer: None,
            }));
        }
        self.plain
            .go_on_from(P::all(&facts.ideal.members, &ring)?, facts.ideal.settled);
        self.is_continued = true;
        Some(())
    }
}
