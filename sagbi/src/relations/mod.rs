//! The ideal of relations among the given generators.

mod counting;
mod dimension;
mod facts;
mod kernels;
mod lower;
mod minimal;
mod multiples;
mod parameters;
mod routes;
mod saturation;
mod weights;

use sagbi_control::unstable::{Dispatcher, Metered, Route, Turn, guard};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::unstable::Saturation;
use sagbi_groebner_r::unstable::{Elimination, Preimages};
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use self::counting::Count;
pub use self::facts::{LowerRelations, RelationFacts};
use self::kernels::{Kernels, Purpose, Stages};
use self::minimal::Selection;
use self::multiples::without_multiples;
pub(crate) use self::parameters::may_hold_parameters;
use self::parameters::{Parameters, fill_gaps};
use self::routes::{
    ByBasis, ByCounting, ByKernels, ByParameters, BySaturation, ByTagVariables, Search,
};

use crate::{HilbertSeries, Subalgebra};

/// The steps still spent on the lowest relations after a stop, so that there is something to show.
const GRACE: u64 = 25_000_000;

/// The work on the relations of an algebra. Those of constant generators are left out.
#[derive(Clone, Debug)]
pub(crate) struct Presentation<R: Ring> {
    kernels: Option<Kernels<R>>,
    count: Count,
    /// Whether the basis is known to be finite.
    is_finite: bool,
    /// Once they were looked for.
    parameters: Option<Option<Parameters>>,
    /// The same two for the series alone, over the field of fractions.
    rough: Option<(Kernels<R>, Option<Option<Parameters>>)>,
    /// Kernels that are not at work, each with its relations.
    shelved: Vec<(Stages, Vec<Poly<R>>)>,
    elimination: Option<Elimination<R>>,
    saturation: Option<Saturation<R>>,
    /// The first route that came to forms that generate all relations, and the choice among those so far.
    selecting: Option<(&'static str, Selection<R>)>,
    preimages: Option<Preimages<R>>,
    /// Generators of all relations, once they are known.
    all: Option<Vec<Poly<R>>>,
    /// Their ideal, once its Gröbner basis is asked for.
    ideal: Option<Ideal<R>>,
}

impl<R: Ring> Default for Presentation<R> {
    fn default() -> Self {
        Self {
            kernels: None,
            count: Count::default(),
            is_finite: false,
            parameters: None,
            rough: None,
            shelved: Vec::new(),
            elimination: None,
            saturation: None,
            selecting: None,
            preimages: None,
            all: None,
            ideal: None,
        }
    }
}

impl<R: Ring> Presentation<R> {
    /// Kernels that go on from any earlier ones for this purpose.
    fn kernels_for(
        &mut self,
        algebra: &Subalgebra<R>,
        purpose: Purpose,
        control: &Control,
    ) -> Result<Kernels<R>, Stop> {
        let mut kernels = Kernels::new(algebra, purpose, control)?;
        if let Some(k) = self
            .shelved
            .iter()
            .position(|work| work.0.purpose == purpose)
        {
            let (stages, kept) = self.shelved.remove(k);
            kernels.resume(stages, kept);
        }
        Ok(kernels)
    }

    fn elimination(&mut self, algebra: &Subalgebra<R>) -> &mut Elimination<R> {
        let (tags, images) = (algebra.generator_ring(), algebra.generators());
        (self.elimination).get_or_insert_with(|| {
            Elimination::new(tags, algebra.ring(), images, algebra.modulus())
        })
    }

    fn preimages(&mut self, algebra: &Subalgebra<R>) -> &mut Preimages<R> {
        let (tags, images) = (algebra.generator_ring(), algebra.generators());
        (self.preimages)
            .get_or_insert_with(|| Preimages::new(tags, algebra.ring(), images, algebra.modulus()))
    }
}

impl<R: Ring> Subalgebra<R> {
    /// Lends out the work on the relations.
    fn with_presentation<T>(
        &mut self,
        control: &Control,
        task: impl FnOnce(&mut Self, &mut Presentation<R>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let mut work = std::mem::take(&mut *self.presentation);
        let result = guard(control, || task(self, &mut work));
        *self.presentation = work;
        result
    }

    /// An expression of `f` by tag variables, or `None` if it is no member.
    pub(crate) fn preimage(
        &mut self,
        f: &Poly<R>,
        control: &Control,
    ) -> Result<Option<Poly<R>>, Stop> {
        self.with_presentation(control, |algebra, work| {
            work.preimages(algebra).of(f, control)
        })
    }

    /// Generators of the ideal of all `P` in [`Subalgebra::generator_ring`] with `P(f1, f2, ...) = 0`, the
    /// lowest first. They are finitely many, whether or not the SAGBI basis is.
    ///
    /// For homogeneous input none of them can be left out, and a degree bound gives exactly those up to it.
    /// Otherwise none is a multiple of another. After a stop, the lowest ones that were found.
    #[doc(alias = "I(F)", alias = "presentation", alias = "kernel")]
    pub fn relations(&mut self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        self.relations_within(None, control)
    }

    /// Generators of the ideal that the [`relations`](Subalgebra::relations) of at most this total degree in
    /// `f1, f2, ...` generate. Unless they are proved to be all, the outcome ends with [`Stop::MaxDegree`].
    ///
    /// ```
    /// # use sagbi::{Control, Subalgebra, poly::{PolyRing, TermOrder}, rings::Rationals};
    /// let ring = PolyRing::new(Rationals, ["t"], TermOrder::lex())?;
    /// let mut algebra = Subalgebra::new(&ring, ["t^3", "t^4", "t^5"].map(|f| ring.parse(f).unwrap()));
    /// let quadrics = algebra.relations_up_to(2, &Control::new()).so_far();
    /// assert_eq!(quadrics[0].normalized().to_string(), "f2^2 - f1*f3");
    /// assert_eq!((quadrics.len(), algebra.relations(&Control::new()).complete()?.len()), (1, 3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn relations_up_to(&mut self, degree: u64, control: &Control) -> Outcome<Vec<Poly<R>>> {
        self.relations_within(Some(degree.min(u32::MAX.into())), control)
    }

    /// The leading monomials of a Gröbner basis of the homogeneous relations among the generators that are not
    /// constant.
    pub(crate) fn leads_of_relations(&mut self, control: &Control) -> Result<Vec<Monomial>, Stop> {
        if self.presentation.ideal.is_none() {
            self.relations(control).complete()?;
            let all = self.presentation.all.clone().expect("they are complete");
            self.presentation.ideal = Some(Ideal::new(self.generator_ring(), all));
        }
        let basis = self
            .presentation
            .ideal
            .as_mut()
            .expect("just made")
            .basis(control);
        Ok(basis
            .complete()?
            .iter()
            .filter_map(Poly::leading_monomial)
            .collect())
    }

    /// The series of a graded algebra without a modulus, if a system of parameters gives it.
    pub(crate) fn series_by_parameters(
        &mut self,
        control: &Control,
    ) -> Result<Option<HilbertSeries>, Stop> {
        let (mut kernels, mut parameters) = match self.presentation.rough.take() {
            Some(work) => work,
            None => {
                let purpose = Purpose {
                    length: None,
                    is_rough: true,
                };
                let start = |algebra: &mut _, work: &mut Presentation<R>| {
                    work.kernels_for(algebra, purpose, control)
                };
                (self.with_presentation(control, start)?, None)
            }
        };
        let series = guard(control, || {
            fill_gaps(self, &mut kernels, &mut parameters, control)
        });
        self.presentation.rough = Some((kernels, parameters));
        series
    }

    fn relations_within(
        &mut self,
        length: Option<u64>,
        control: &Control,
    ) -> Outcome<Vec<Poly<R>>> {
        // A constant generator has degree 0, which a variable cannot have: its value is put in.
        let ring = self.generator_ring().clone();
        let (mut constants, mut images) = (Vec::new(), Vec::new());
        for (k, f) in self.generators().iter().enumerate() {
            images.push(ring.variable(k));
            if f.is_constant() {
                images[k] =
                    (f.leading_coefficient()).map_or(ring.zero(), |c| ring.constant(c.clone()));
                constants.push(ring.variable(k) - &images[k]);
            }
        }
        let searched = self.with_presentation(control, |algebra, work| {
            let found = Vec::new();
            let mut search = Search {
                bound: control.degree_bound().filter(|_| algebra.is_homogeneous()),
                algebra,
                work,
                images,
                length,
                found,
            };
            Ok((search.run(control), search.found))
        });
        let (mut end, mut found) = searched.unwrap_or_else(|stop| (Err(stop), Vec::new()));
        if let Some(bound) = control.degree_bound().filter(|_| self.is_homogeneous())
            && found.iter().any(|p| p.degree() > bound)
        {
            found.retain(|p| p.degree() <= bound);
            end = end.and(Err(Stop::MaxDegree));
        }
        let is_unit =
            |p: &Poly<R>| p.is_constant() && ring.coefficients().is_unit(&p.coefficients()[0]);
        if found.iter().any(is_unit) {
            constants.clear();
        } else if length == Some(0) && !constants.is_empty() {
            // Their relations have the degree 1.
            constants.clear();
            end = end.and(Err(Stop::MaxDegree));
        }
        Outcome::new([constants, found].concat(), end)
    }
}

impl<R: Ring> Search<'_, R> {
    fn is_wanted(&self, relation: &Poly<R>) -> bool {
        self.length
            .is_none_or(|length| relation.total_degree() <= length)
    }

    fn run(&mut self, control: &Control) -> Result<(), Stop> {
        let mut dispatcher = Dispatcher::new("relations");
        let stop = loop {
            if let Some(all) = self
                .work
                .all
                .as_ref()
                .filter(|all| all.iter().all(|p| self.is_wanted(p)))
            {
                self.found = all.clone();
                return Ok(());
            }
            let routes = &mut [
                &mut ByBasis as _,
                &mut ByCounting as _,
                &mut ByParameters as _,
                &mut ByKernels as _,
                &mut ByTagVariables as _,
                &mut BySaturation as _,
            ];
            match dispatcher.turn(routes, self, control) {
                Ok(Turn::Continues) => {}
                Ok(Turn::Answered(true)) => self.conclude(control)?,
                Ok(Turn::Answered(false)) => break Stop::MaxDegree,
                Ok(Turn::GivesUp) => break Stop::DegreeLimit,
                // The bound of another route says nothing of the degree in the generators.
                Err(Stop::MaxDegree) if !self.found.iter().all(|p| self.is_wanted(p)) => {
                    dispatcher.keep_only(Route::<Self, bool>::name(&ByKernels));
                }
                Err(stop) => break stop,
            }
        };
        if stop != Stop::MaxDegree {
            self.gather(stop, control);
            return Err(stop);
        }
        // A short run of the basis may yet prove that nothing lies beyond the bound.
        let found = std::mem::take(&mut self.found);
        let proof = control.attempt(GRACE / 16, |control| {
            guard(control, || ByBasis.advance(self, control))
        });
        if proof == Ok(Some(Turn::Answered(true))) && self.found.iter().all(|p| self.is_wanted(p)) {
            return self.conclude(control);
        }
        self.found = found;
        self.tidy(control).and(Err(stop))
    }

    /// Takes note that what was found is all.
    fn conclude(&mut self, control: &Control) -> Result<(), Stop> {
        self.tidy(control)?;
        self.work.all = Some(self.found.clone());
        (self.work.elimination, self.work.saturation) = (None, None);
        self.work.selecting = None;
        Ok(())
    }

    fn tidy(&mut self, control: &Control) -> Result<(), Stop> {
        match self.algebra.is_homogeneous() {
            true => Ok(()),
            false => guard(control, || without_multiples(&mut self.found, control)),
        }
    }

    /// After a stop, the most relations that any route has.
    fn gather(&mut self, stop: Stop, control: &Control) {
        if self.algebra.has_expressions() && self.length.is_none() && stop != Stop::Budget {
            let _ = self.lift(Err(stop), control);
        }
        let kernels = self
            .work
            .kernels
            .as_ref()
            .filter(|k| k.length == self.length);
        let low = kernels.map_or(&[][..], |kernels| &kernels.selection.kept);
        if low.len() >= self.found.len() || self.length.is_some() {
            self.found = low.to_vec();
        }
    }
}
