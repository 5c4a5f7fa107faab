//! si-reduction, lt-generating sets, the criterion, and membership in an ideal.

use sagbi::internal::{Construction, Setting, assert_in};
use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::{Check, Control, Stop};

use crate::Ideal;
use crate::free_module::FreeModule;

/// A polynomial split as `Σ cofactor * generator + remainder`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Division<R: Ring> {
    /// One element of the algebra for each generator of the ideal.
    pub cofactors: Vec<Poly<R>>,
    /// What is left.
    pub remainder: Poly<R>,
}

impl<R: Ring> Ideal<R> {
    /// The final si-reductum of `f` via the generators as given (Definition 4.2), with its
    /// representation. Unless they are an SG-basis, a member may leave a remainder.
    pub fn reduce(&mut self, f: &Poly<R>, control: &Control) -> Result<Division<R>, Stop> {
        assert_in(self.algebra.ring(), [f]);
        let degree = self.is_homogeneous().then(|| f.degree());
        let (setting, given) = self.as_given(degree, true, control)?;
        divide(&setting, self.generators(), &given, f, control)
    }

    /// An lt-generating set for the generators as given (Definition 4.8): vectors over the algebra
    /// whose leading terms generate the syzygies of the leading terms. The algebra must have a
    /// finite SAGBI basis.
    pub fn lt_generating_set(&mut self, control: &Control) -> Result<Vec<Vec<Poly<R>>>, Stop> {
        let (setting, mut given) = self.as_given(control.degree_bound(), true, control)?;
        self.algebra.run(control, &mut |_| {})?;
        let nodes = [given.leading_relations(control)?, given.zeros()].concat();
        FreeModule::cofactors(&setting, self.generators(), &given, &nodes, control)
    }

    /// Whether the generators as given are an SG-basis (Theorem 4.9). Yes needs a finite SAGBI basis of
    /// the algebra: at a degree bound before that is complete, the answer is no or [`Stop::MaxDegree`].
    pub fn check(&mut self, control: &Control) -> Result<Check<R>, Stop> {
        self.witness(control).map(Check::new)
    }

    fn witness(&mut self, control: &Control) -> Result<Option<Poly<R>>, Stop> {
        // A principal ideal of a domain has the leading terms of the multiples of its generator.
        if self.algebra.modulus().is_empty()
            && self.generators().iter().filter(|h| !h.is_zero()).count() < 2
        {
            return Ok(None);
        }
        let mut bound = control.degree_bound();
        if bound.is_none()
            && self.is_homogeneous()
            && !self.algebra.try_to_finish(control, &mut |_| {})?
        {
            bound = self.generators().iter().map(Poly::degree).max();
        }
        loop {
            let mut given = self.as_given(bound, false, control)?.1;
            match self
                .algebra
                .run(&control.clone().max_degree(bound), &mut |_| {})
            {
                Ok(()) => return given.obstruction(None, control),
                Err(Stop::MaxDegree) if self.is_homogeneous() => {
                    if let Some(found) = given.obstruction(bound, control)? {
                        return Ok(Some(found));
                    } else if control.degree_bound().is_some() {
                        return Err(Stop::MaxDegree);
                    }
                }
                Err(stop) => return Err(stop),
            }
            bound = bound.map(|bound| bound.saturating_add(1 + bound / 4));
        }
    }

    /// `f` split so that the remainder is zero exactly if `f` is in the ideal. This decides even
    /// where the bases are infinite, so no degree bound applies.
    pub fn member(&mut self, f: &Poly<R>, control: &Control) -> Result<Division<R>, Stop> {
        let decides = self.run_far_enough(f, true, control)?;
        let division = if self.records_steps() {
            let generators = self.generators().to_vec();
            let (setting, construction) = self.construction(true);
            divide(setting, &generators, construction, f, control)?
        } else {
            self.graph()?.divide(f, control)?
        };
        if decides || division.remainder.is_zero() {
            return Ok(division);
        }
        Ok(self.by_presentation(f, control)?.unwrap_or(division))
    }

    /// Whether `f` is in the ideal: [`Ideal::member`] without the cost of cofactors.
    pub fn contains(&mut self, f: &Poly<R>, control: &Control) -> Result<bool, Stop> {
        let decides = self.run_far_enough(f, false, control)?;
        let reduces = self
            .construction(false)
            .1
            .remainder(f, control)?
            .0
            .is_zero();
        Ok(reduces || (!decides && self.by_presentation(f, control)?.is_some()))
    }

    /// True if the basis now decides membership of `f`.
    fn run_far_enough(
        &mut self,
        f: &Poly<R>,
        tracked: bool,
        control: &Control,
    ) -> Result<bool, Stop> {
        assert_in(self.algebra.ring(), [f]);
        let graded = self.is_homogeneous();
        let finite = !graded && self.algebra.try_to_finish(control, &mut |_| {})?;
        let bound = (!finite).then(|| f.degree());
        match self.run(tracked, &control.clone().max_degree(bound), &mut |_| {}) {
            Ok(()) | Err(Stop::MaxDegree) => Ok(graded || finite),
            Err(stop) => Err(stop),
        }
    }

    /// Membership in `R[f1, f2, ...]` modulo the relations, which needs no finite SAGBI basis.
    fn by_presentation(
        &mut self,
        f: &Poly<R>,
        control: &Control,
    ) -> Result<Option<Division<R>>, Stop> {
        let control = &control.clone().max_degree(None);
        let written = self.algebra.member(f, control)?;
        if !written.remainder.is_zero() {
            return Ok(None);
        }
        let mut generators = Vec::new();
        for h in self.generators().to_vec() {
            generators.push(self.algebra.member(&h, control)?.expression);
        }
        generators.extend(self.algebra.relations(control).complete()?);
        let mut ideal = sagbi_groebner_r::Ideal::new(self.algebra.generator_ring(), generators);
        let division = ideal.divide(&written.expression, control)?;
        if !division.remainder.is_zero() {
            return Ok(None);
        }
        let setting = self.algebra.module_setting();
        let value = |p: &Poly<R>| {
            setting.normal_form(
                &p.evaluate(&setting.ring, self.algebra.generators()),
                control,
            )
        };
        let cofactors = division
            .cofactors
            .iter()
            .take(self.generators().len())
            .map(value);
        Ok(Some(Division {
            cofactors: cofactors.collect::<Result<_, _>>()?,
            remainder: setting.ring.zero(),
        }))
    }

    /// The generators as a basis, over the algebra's basis up to `bound`.
    fn as_given(
        &mut self,
        bound: Option<u64>,
        tracked: bool,
        control: &Control,
    ) -> Result<(Setting<R>, Construction<R>), Stop> {
        let bounded = control.clone().max_degree(bound.or(control.degree_bound()));
        match self.algebra.run(&bounded, &mut |_| {}) {
            Err(Stop::MaxDegree) if self.is_homogeneous() => {}
            end => end?,
        }
        let setting = self.algebra.module_setting();
        let given = Construction::as_given(&setting, self.generators(), tracked, control)?;
        Ok((setting, given))
    }
}

fn divide<R: Ring>(
    setting: &Setting<R>,
    generators: &[Poly<R>],
    construction: &Construction<R>,
    f: &Poly<R>,
    control: &Control,
) -> Result<Division<R>, Stop> {
    let (remainder, node) = construction.remainder(f, control)?;
    let cofactors =
        FreeModule::cofactors(setting, generators, construction, &[node], control)?.remove(0);
    Ok(Division {
        cofactors,
        remainder,
    })
}
