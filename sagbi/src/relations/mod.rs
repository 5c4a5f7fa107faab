//! The ideal of relations among the given generators.

mod birational;
mod counting;
mod dimension;
mod facts;
mod kernels;
mod lower;
mod minimal;
mod multiples;
mod parameters;
mod ranks;
mod routes;
mod saturation;
mod toric;
mod weights;

use sagbi_control::unstable::{Dispatcher, Metered, Turn, guard};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::unstable::{Elimination, Preimages, Saturation};
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use self::counting::Count;
pub use self::dimension::least_dimension;
pub(crate) use self::dimension::{exponent_rank, jacobian_rank};
pub use self::facts::{LowerRelations, RelationFacts};
use self::kernels::{Kernels, Purpose, Stages};
use self::minimal::Selection;
pub(crate) use self::minimal::minimal_forms;
use self::multiples::without_multiples;

use self::parameters::{Parameters, fill_gaps};
use self::routes::Search;

use crate::generated::Generated;
use crate::series::HilbertSeries;

/// The steps in which the basis may prove that the relations within a bound are all: a hundredth of a second or two.
const STEPS_FOR_A_PROOF: u64 = 1_500_000;

/// The work on the relations of an algebra. Those of constant generators are left out.
#[derive(Clone, Debug)]
pub(crate) struct Presentation<R: Ring> {
    kernels: Option<Kernels<R>>,
    count: Count,
    /// Whether the basis is known to be finite.
    is_finite: bool,
    /// How many relations the kernels had when the route `birational` last failed to prove that they are all.
    unproved: usize,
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
            unproved: 0,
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
        algebra: &Generated<R>,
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

    fn elimination(&mut self, algebra: &Generated<R>) -> &mut Elimination<R> {
        let (tags, images) = (&algebra.generator_ring, &algebra.generators);
        (self.elimination)
            .get_or_insert_with(|| Elimination::new(tags, algebra.ring(), images, &algebra.modulus))
    }

    fn preimages(&mut self, algebra: &Generated<R>) -> &mut Preimages<R> {
        let (tags, images) = (&algebra.generator_ring, &algebra.generators);
        (self.preimages)
            .get_or_insert_with(|| Preimages::new(tags, algebra.ring(), images, &algebra.modulus))
    }

    /// An expression of `f` by tag variables, or `None` if it is no member.
    pub(crate) fn preimage(
        &mut self,
        algebra: &Generated<R>,
        f: &Poly<R>,
        control: &Control,
    ) -> Result<Option<Poly<R>>, Stop> {
        guard(control, || self.preimages(algebra).of(f, control))
    }

    /// The leading monomials of a Gröbner basis of the homogeneous relations among the generators that are not
    /// constant.
    pub(crate) fn leads(
        &mut self,
        algebra: &mut Generated<R>,
        control: &Control,
    ) -> Result<Vec<Monomial>, Stop> {
        if self.ideal.is_none() {
            self.relations(algebra, None, control).complete()?;
            let all = self.all.clone().expect("they are complete");
            self.ideal = Some(Ideal::new(&algebra.generator_ring, all));
        }
        let basis = self
            .ideal
            .as_mut()
            .expect("just made")
            .basis(control)
            .complete()?;
        Ok(basis.iter().filter_map(Poly::leading_monomial).collect())
    }

    /// The series of a graded algebra without a modulus, if a system of parameters gives it.
    pub(crate) fn series_by_parameters(
        &mut self,
        algebra: &Generated<R>,
        control: &Control,
    ) -> Result<Option<HilbertSeries>, Stop> {
        guard(control, || {
            if self.rough.is_none() {
                let purpose = Purpose {
                    length: None,
                    is_rough: true,
                };
                self.rough = Some((self.kernels_for(algebra, purpose, control)?, None));
            }
            let (kernels, parameters) = self.rough.as_mut().expect("just made");
            fill_gaps(algebra, kernels, parameters, control)
        })
    }

    /// Generators of the relations whose terms have at most `length` factors, or of all.
    pub(crate) fn relations(
        &mut self,
        algebra: &mut Generated<R>,
        length: Option<u64>,
        control: &Control,
    ) -> Outcome<Vec<Poly<R>>> {
        // A constant generator has degree 0, which a variable cannot have: its value is put in.
        let ring = algebra.generator_ring.clone();
        let (mut constants, mut images) = (Vec::new(), Vec::new());
        for (k, f) in algebra.generators.iter().enumerate() {
            images.push(ring.variable(k));
            if f.is_constant() {
                images[k] =
                    (f.leading_coefficient()).map_or(ring.zero(), |c| ring.constant(c.clone()));
                constants.push(ring.variable(k) - &images[k]);
            }
        }
        let bound = control.degree_bound().filter(|_| algebra.is_homogeneous());
        let mut search = Search {
            algebra,
            work: self,
            images,
            length,
            bound,
            found: Vec::new(),
        };
        let searched = guard(control, || Ok((search.run(control), search.found)));
        let (mut end, mut found) = searched.unwrap_or_else(|stop| (Err(stop), Vec::new()));
        if let Some(bound) = bound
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
            match dispatcher.turn(&self.routes(), self, control) {
                Ok(Turn::Continues) => {}
                Ok(Turn::Answered(true)) => self.conclude(control)?,
                Ok(Turn::Answered(false)) => break Stop::MaxDegree,
                Ok(Turn::GivesUp) => break Stop::DegreeLimit,
                // The bound of another route says nothing of the degree in the generators.
                Err(Stop::MaxDegree) if !self.found.iter().all(|p| self.is_wanted(p)) => {
                    dispatcher.keep_only(ranks::KERNELS);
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
        let proof = control.attempt(STEPS_FOR_A_PROOF, |control| {
            loop {
                match guard(control, || self.by_basis(control))? {
                    Turn::Continues => {}
                    end => return Ok(end),
                }
            }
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
