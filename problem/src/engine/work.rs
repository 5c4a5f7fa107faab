//! The constructions that a session keeps between questions, and saves.

use sagbi::unstable::{Goal, completion_mut, swap_common};
use sagbi::{Control, Outcome, SeriesAlgebra, Stop, Subalgebra};
use sagbi_control::unstable::{guard, uninterrupted};
use sagbi_invariants::Invariants;
use sagbi_poly::unstable::Facts;
use sagbi_poly::{Poly, PolyRing};
use sagbi_sg_basis::unstable::{self as sg, Between};
use sagbi_sg_basis::{Ideal, Module};
use sagbi_syzygy_a::unstable::{BettiWork, Resolver, Syzygies};

use super::given::Given;
use super::models::Model;
use super::rings::Supported;
use crate::checkpoint::file::CheckpointFile;
use crate::checkpoint::polynomial::Polynomial;
use crate::checkpoint::{self, ActionFacts, Known, Lists, Reached};
use crate::{Error, Key};

/// The bound of work that no degree limited.
pub(super) const UNBOUNDED: u64 = u64::MAX;

/// Why a question got no answer at all.
pub(super) enum Halt {
    Refused(Error),
    Stopped(Stop),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<sagbi::Error> for Halt {
    fn from(error: sagbi::Error) -> Self {
        match error {
            sagbi::Error::Stopped(stop) => stop.into(),
            other => Error::new(other).into(),
        }
    }
}

/// Runs `work` so that a stop also ends its long arithmetic, by unwinding. So a construction that was taken out of the
/// session must be put back after this call, and not inside it.
pub(super) fn guarded<T>(
    control: &Control,
    work: impl FnOnce() -> Result<T, Halt>,
) -> Result<T, Halt> {
    guard(control, || Ok(work()))?
}

/// Works on an algebra's basis towards a goal, and says whether that was reached.
pub(super) type Advance<'a, R> =
    &'a mut dyn FnMut(&mut Subalgebra<R>, Goal, &Control) -> Result<bool, Stop>;

/// The work that a question has taken out of a session, and lends for a save.
#[derive(Clone)]
pub(super) enum Running<'a, R: Supported> {
    Nothing,
    Algebra(Reached<&'a Subalgebra<R>>),
    Ideal(Reached<&'a sg::Work<R>>),
}

/// Lets `work` go on from facts. They fit the problem, unless the file was changed along with its checksum.
pub(super) fn take_up<R: Supported, W: Facts<R>>(
    work: &mut W,
    facts: &W::Of<Polynomial<'static, R>>,
) {
    let taken = uninterrupted(|| work.take_facts(facts));
    debug_assert!(taken.is_some(), "facts are read as they were written");
}

pub(super) struct Work<R: Supported> {
    pub(super) given: Given<R>,
    pub(super) model: Model<R>,
    /// The work in a local order, which no checkpoint holds.
    pub(super) series: Option<SeriesAlgebra<R>>,
    /// The work on the generators of the algebra, if that is a ring of invariants.
    pub(super) invariants: Option<Invariants<R>>,
    /// The stop that kept the question at hand from getting the generators that it needs.
    pub(super) halt: Option<Stop>,
    /// With `modulo`, the algebra in the quotient ring before any work. It is kept because it costs a Gröbner basis.
    pub(super) quotient: Option<Subalgebra<R>>,
    pub(super) algebra: Option<Reached<Subalgebra<R>>>,
    /// Whether that work is a copy of another session's.
    is_shared: bool,
    /// The ideal, or in its place the work on the module.
    ideal: Option<Reached<Ideal<R>>>,
    pub(super) resolver: Option<Resolver<R>>,
    pub(super) betti: BettiWork<R>,
    /// The algebra modulo the ideal of the polynomial ring, for a contraction.
    pub(super) image: Option<Subalgebra<R>>,
    syzygies: Option<Syzygies<R>>,
    groebner: Option<Reached<sagbi_groebner_r::Ideal<R>>>,
    /// What a checkpoint held, until a question takes it up.
    pub(super) restored: Known<Polynomial<'static, R>>,
    pub(super) file: Option<CheckpointFile>,
}

impl<R: Supported> Work<R> {
    pub(super) fn new(given: Given<R>) -> Self {
        Self {
            invariants: given.action.clone().map(Invariants::new),
            halt: None,
            model: Model::Own,
            series: None,
            given,
            quotient: None,
            algebra: None,
            is_shared: false,
            ideal: None,
            resolver: None,
            betti: BettiWork::default(),
            image: None,
            syzygies: None,
            groebner: None,
            restored: Known::default(),
            file: None,
        }
    }

    fn problem(&self) -> (&PolyRing<R>, Lists<'_, R>) {
        let given = &self.given;
        (
            &given.notation.ring,
            [&given.algebra, &given.ideal, &given.modulo],
        )
    }

    fn vectors(&self) -> Option<(usize, String)> {
        Some((self.given.rank(), self.given.setting.module_order.clone()?))
    }

    /// Encodes all facts: those of the work in hand, and those of a checkpoint that no question has taken up.
    pub(super) fn encode(&self, running: Running<R>, emit: &mut dyn FnMut(&[u8])) {
        let mut algebra = self
            .algebra
            .as_ref()
            .map(|kept| kept.map(|algebra| algebra));
        let mut ideal = self.ideal.as_ref().map(|kept| kept.map(Module::work));
        match running {
            Running::Nothing => {}
            Running::Algebra(running) => algebra = Some(running),
            Running::Ideal(running) => ideal = Some(running),
        }
        let (groebner, stored) = (self.groebner.as_ref(), self.restored.clone());
        // A save often follows a stop, which must not end the arithmetic in it.
        uninterrupted(|| {
            let known = Known {
                algebra: (algebra.map(|kept| kept.map(|&work| work.facts()))).or(stored.algebra),
                ideal: (ideal.map(|kept| kept.map(|&work| work.facts()))).or(stored.ideal),
                syzygies: (self.syzygies.as_ref().map(Facts::facts)).or(stored.syzygies),
                groebner: (groebner.map(|kept| kept.map(Facts::facts))).or(stored.groebner),
                checked: stored.checked,
                vectors: self.vectors(),
                resolution: (self.resolver.as_ref().map(Facts::facts)).or(stored.resolution),
                betti: self.betti.known.clone(),
                image: (self.image.as_ref().map(Facts::facts)).or(stored.image),
                action: self.invariants.as_ref().map(|work| ActionFacts {
                    lists: work.action().lists(),
                    invariants: work.facts(),
                }),
            };
            checkpoint::encode(self.problem(), known, emit);
        });
    }

    pub(super) fn decode(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let action = self.given.action.clone();
        let lists = action.as_ref().map(|action| action.lists());
        let (algebra, mut known) =
            checkpoint::decode(bytes, self.problem(), &self.vectors(), lists.as_ref())?;
        if let Some((action, facts)) = action.zip(known.action.take()) {
            self.given.set_algebra(algebra, &[])?;
            self.given.setting.has_all_generators = Some(false);
            take_up(
                self.invariants.insert(Invariants::new(action)),
                &facts.invariants,
            );
        }
        self.forget_work();
        self.betti.known = known.betti.clone();
        self.restored = known;
        Ok(())
    }

    /// Drops all that depends on the generators of the algebra.
    pub(super) fn forget_work(&mut self) {
        (self.resolver, self.betti, self.image, self.restored) = Default::default();
        (self.algebra, self.ideal, self.groebner, self.syzygies) = (None, None, None, None);
    }

    /// Copies the work on the algebra of another problem, if that is the same and this has neither work nor a file of its own.
    pub(super) fn share_algebra(&mut self, other: &Self) {
        let (own, theirs) = (&self.given, &other.given);
        let is_new = self.algebra.is_none() && self.ideal.is_none() && self.file.is_none();
        if is_new
            && other.algebra.is_some()
            && own.algebra == theirs.algebra
            && own.modulo == theirs.modulo
        {
            self.algebra.clone_from(&other.algebra);
            self.quotient.clone_from(&other.quotient);
            self.is_shared = true;
        }
    }

    /// The algebra with no work done.
    pub(super) fn untouched(&mut self, control: &Control) -> Result<Subalgebra<R>, Halt> {
        let Given {
            algebra,
            modulo,
            notation,
            ..
        } = &self.given;
        self.halt.map_or(Ok(()), Err)?;
        if let Some(quotient) = &self.quotient {
            return Ok(quotient.clone());
        }
        self.given.limit_exponents()?;
        let free = guarded(control, || {
            Ok(Subalgebra::new(&notation.ring, algebra.clone()))
        })?;
        if modulo.is_empty() {
            return Ok(free);
        }
        let quotient = guarded(control, || Ok(free.modulo(modulo.clone(), control)?))?;
        Ok(self.quotient.insert(quotient).clone())
    }

    /// Lets `ask` advance the algebra as far as `bound`, in a way that saves it.
    ///
    /// Without a grading, work under a higher bound cannot be undone. A lower bound then starts
    /// afresh, so that no answer depends on the questions before it.
    pub(super) fn with_algebra<T>(
        &mut self,
        bound: u64,
        control: &Control,
        ask: impl FnOnce(&mut Subalgebra<R>, Advance<'_, R>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let mut kept = self.take_algebra(control)?;
        let found = guarded(control, || {
            if bound < kept.bound && !kept.work.is_homogeneous() {
                let advance = &mut |algebra: &mut _, goal, control: &_| {
                    completion_mut(algebra).reach(goal, control)
                };
                (self.untouched(control)).and_then(|mut fresh| ask(&mut fresh, advance))
            } else {
                kept.bound = kept.bound.max(bound);
                let bound = kept.bound;
                ask(&mut kept.work, &mut |algebra, goal, control| {
                    loop {
                        if let Some(reached) = completion_mut(algebra).step(goal, control)? {
                            return Ok(reached);
                        }
                        let work = &*algebra;
                        self.save_if_due(Running::Algebra(Reached { bound, work }));
                    }
                })
            }
        });
        self.algebra = Some(kept);
        found
    }

    /// Lets `ask` search for an intersection with the algebra. Without a grading that may take a basis past the bounds of later
    /// questions, so it gets a copy, of which only the search is kept.
    pub(super) fn with_intersection<T>(
        &mut self,
        control: &Control,
        ask: impl FnOnce(&mut Subalgebra<R>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let mut copy = self.untouched(control)?;
        if copy.is_homogeneous() {
            return self.with_algebra(UNBOUNDED, control, |algebra, _| ask(algebra));
        }
        let mut kept = self.take_algebra(control)?;
        swap_common(&mut copy, &mut kept.work);
        let found = guarded(control, || ask(&mut copy));
        swap_common(&mut copy, &mut kept.work);
        self.algebra = Some(kept);
        found
    }

    /// As [`Work::with_algebra`], for the ideal.
    pub(super) fn with_ideal<T>(
        &mut self,
        bound: u64,
        control: &Control,
        ask: impl FnOnce(&mut Ideal<R>, Between<'_, R>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let mut kept = self.take_ideal(control)?;
        let found = guarded(control, || {
            if bound < kept.bound && !kept.work.is_homogeneous() {
                (self.new_ideal(false, control))
                    .and_then(|mut fresh| ask(&mut fresh, &mut |_| Ok(())))
            } else {
                kept.bound = kept.bound.max(bound);
                let bound = kept.bound;
                ask(&mut kept.work, &mut |work| {
                    self.save_if_due(Running::Ideal(Reached { bound, work }));
                    Ok(())
                })
            }
        });
        self.ideal = Some(kept);
        found
    }

    /// As [`Work::with_algebra`], for the syzygies of the ideal's generators.
    pub(super) fn find_syzygies(
        &mut self,
        bound: u64,
        control: &Control,
    ) -> Result<Outcome<Vec<Vec<Poly<R>>>>, Halt> {
        let mut fresh = Syzygies::new(
            &self.given.notation.ring,
            self.given.ideal.len() / self.given.rank(),
        );
        let mut kept = self.syzygies.take().unwrap_or_else(|| {
            let mut kept = fresh.clone();
            (self.restored.syzygies.iter()).for_each(|facts| take_up(&mut kept, facts));
            kept
        });
        let reached = (self.ideal.as_ref().map(|kept| kept.bound)).or(self
            .restored
            .ideal
            .as_ref()
            .map(|kept| kept.bound));
        let found = self.with_ideal(bound, control, |ideal, between| {
            let starts_afresh = Some(bound) < reached && !ideal.is_homogeneous();
            Ok(if starts_afresh { &mut fresh } else { &mut kept }.run(
                ideal.work_mut(),
                control,
                between,
            ))
        });
        self.syzygies = Some(kept);
        found
    }

    /// As [`Work::with_algebra`], for the reduced Gröbner basis of the ideal and `modulus`.
    pub(super) fn groebner_basis(
        &mut self,
        modulus: &[Poly<R>],
        control: &Control,
    ) -> Outcome<Vec<Poly<R>>> {
        let (ring, generators) = (&self.given.notation.ring, || {
            self.given.ideal.iter().chain(modulus)
        });
        let fresh = || sagbi_groebner_r::Ideal::new(ring, generators().cloned());
        let kept = self.groebner.get_or_insert_with(|| {
            let (mut bound, mut work) = (0, fresh());
            if let Some(restored) = self.restored.groebner.take() {
                take_up(&mut work, &restored.work);
                bound = restored.bound;
            }
            Reached { bound, work }
        });
        let bound = control.degree_bound().unwrap_or(UNBOUNDED);
        if bound < kept.bound && !generators().all(Poly::is_homogeneous) {
            return fresh().basis(control);
        }
        kept.bound = kept.bound.max(bound);
        kept.work.basis(control)
    }

    fn take_algebra(&mut self, control: &Control) -> Result<Reached<Subalgebra<R>>, Halt> {
        self.halt.map_or(Ok(()), Err)?;
        if let Some(kept) = self.algebra.take() {
            return Ok(kept);
        }
        let mut kept = Reached {
            bound: 0,
            work: self.untouched(control)?,
        };
        if let Some(Reached { bound, work }) = self.restored.algebra.take() {
            kept.bound = bound;
            take_up(&mut kept.work, &work);
        }
        Ok(kept)
    }

    fn take_ideal(&mut self, control: &Control) -> Result<Reached<Ideal<R>>, Halt> {
        self.halt.map_or(Ok(()), Err)?;
        if let Some(kept) = self.ideal.take() {
            return Ok(kept);
        }
        if self.restored.ideal.is_none() {
            // Without a grading the ideal inherits the bound of shared work, below which it would start afresh.
            let shared = self
                .algebra
                .as_ref()
                .filter(|_| self.is_shared)
                .map(|kept| kept.bound);
            let work = self.new_ideal(shared.is_some(), control)?;
            return Ok(Reached {
                bound: shared.unwrap_or(0),
                work,
            });
        }
        // The run that began this work has tested the generators.
        let algebra = self.untouched(control)?;
        let mut work = self.module_over(algebra)?;
        let Reached { bound, work: facts } = self.restored.ideal.take().expect("just seen");
        take_up(work.work_mut(), &facts);
        Ok(Reached { bound, work })
    }

    /// The start of the work on the module, or on an ideal whose generators are known to lie in the algebra.
    fn module_over(&self, algebra: Subalgebra<R>) -> Result<Ideal<R>, Stop> {
        let Given { ideal, free, .. } = &self.given;
        let forms = free.as_ref().map(|free| {
            ideal
                .chunks(free.rank())
                .map(|entries| free.form(entries))
                .collect()
        });
        Ok(Ideal::of_work(sg::Work::new(
            algebra,
            free.clone(),
            forms.unwrap_or_else(|| Ok(ideal.clone()))?,
        )))
    }

    /// The ideal starts from the work on the algebra if all is graded, or if that `is_kept` in any case.
    fn new_ideal(&mut self, is_kept: bool, control: &Control) -> Result<Ideal<R>, Halt> {
        if self.given.free.is_some() {
            let mut algebra = self.untouched(control)?;
            let is_graded = self.module_over(algebra.clone())?.is_homogeneous();
            if is_kept || is_graded {
                algebra = self.with_algebra(
                    if is_kept { UNBOUNDED } else { 0 },
                    control,
                    |algebra, _| Ok(algebra.clone()),
                )?;
            }
            return Ok(self.module_over(algebra)?);
        }
        let text = self.given.problem.require(Key::Ideal)?.clone();
        let (generators, mut fresh) = (self.given.ideal.clone(), self.untouched(control)?);
        let ideal =
            if is_kept || fresh.is_homogeneous() && generators.iter().all(|h| h.is_homogeneous()) {
                self.with_algebra(
                    if is_kept { UNBOUNDED } else { 0 },
                    control,
                    |algebra, _| Ok(Ideal::new(algebra, generators, control)),
                )?
            } else {
                guard(control, || Ok(Ideal::new(&mut fresh, generators, control)))?
            };
        ideal.or_else(|error| match error {
            sagbi_sg_basis::Error::Stopped(stop) => Err(stop.into()),
            sagbi_sg_basis::Error::NotInAlgebra(k) => {
                let cause = format!("{} is not in the algebra", self.given.setting.ideal[k].name);
                let place = self.given.notation.items(&text)?.get(k).copied();
                Err(place
                    .map_or_else(|| Error::new(&cause), |item| text.error_at(item, &cause))
                    .into())
            }
            other => Err(text.error(other).into()),
        })
    }

    fn save_if_due(&mut self, running: Running<R>) {
        if self.file.as_ref().is_some_and(CheckpointFile::is_due) {
            self.save(running);
        }
    }

    pub(super) fn save(&mut self, running: Running<R>) {
        if let Some(mut file) = self.file.take() {
            file.save(&|emit| self.encode(running.clone(), emit));
            self.file = Some(file);
        }
    }
}
