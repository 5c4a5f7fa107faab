//! Miller's construction of SAGBI bases (Algorithm 1) and of SG-bases (Algorithm 2).
//!
//! The two are one loop, [`Construction::run_until`]. They differ only in what multiplies a basis element,
//! which [`Leads`] knows. Relations are taken in order of degree, so that no order starves one.

mod given;
mod minimal;
mod modular;
mod results;
mod state;

use std::collections::BTreeMap;
use std::sync::Arc;

use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

pub use self::minimal::Selection;
pub use self::state::{Hook, State};
use crate::element::Element;
use crate::leads::Leads;
use crate::parallel;
use crate::program::{Node, Program, Step};
use crate::reduction::{Candidate, Matrix, Piece, Pieces};
use crate::relations::Relations;
use crate::words::Words;

/// Where a construction takes place.
#[derive(Clone, Debug)]
pub struct Setting<R: Ring> {
    /// The polynomial ring.
    pub ring: PolyRing<R>,
    /// For a module, a SAGBI basis of the algebra that it lies over.
    pub algebra: Option<Vec<Poly<R>>>,
    /// A Gröbner basis of the ideal to work modulo.
    pub modulus: Vec<Poly<R>>,
    /// For a module, the basis of a free module that holds it, if `algebra` is known to be a SAGBI
    /// basis in every degree that will be reached.
    pub ambient: Option<Vec<Poly<R>>>,
}

impl<R: Ring> Setting<R> {
    /// The leading terms of no generators yet.
    fn leads(&self, program: Option<Arc<Program<R::Elem>>>) -> Leads<R> {
        let untracked =
            |polys: &[Poly<R>]| -> Vec<_> { polys.iter().filter_map(Element::untracked).collect() };
        let (algebra, modulus) = (
            self.algebra.as_deref().map(untracked),
            untracked(&self.modulus),
        );
        let mut leads = Leads::new(&self.ring, algebra.as_deref(), &modulus, program);
        leads.ambient = self.ambient.as_deref().map(|units| {
            let mut ambient = Leads::new(&self.ring, algebra.as_deref(), &modulus, None);
            ambient.extend(&untracked(units));
            ambient.is_free = true;
            Box::new(ambient)
        });
        leads
    }
}

/// A basis under construction. It stays consistent when it is stopped, and can be run again.
#[derive(Debug)]
pub struct Construction<R: Ring> {
    /// The paper's `H`.
    pub(crate) leads: Leads<R>,
    relations: Relations,
    pieces: Pieces,
    /// Generators that have not been reduced into `H` yet.
    pending: Vec<Arc<Element<R>>>,
    /// Every relation of `Lt H` of lower degree is known to reduce to zero.
    next_degree: u64,
    homogeneous: bool,
    /// Whether `H` may hold elements that newer ones supersede, from this degree up.
    untidy: Option<u64>,
    /// The degrees and expressions of all that reduced to zero, if they are tracked.
    zeros: Vec<(u64, Node)>,
    /// The other way to the reducta, where it applies.
    words: Option<Words<R>>,
    /// The length of coefficients at which a way round their swell was last sought.
    swell_tried: u64,
}

/// The work of one pass of the loop.
struct Round<R: Ring> {
    /// The degree that it settles, unless it only takes in generators that are not homogeneous.
    degree: Option<u64>,
    /// The critical monomials and the generators, by graded piece.
    pieces: Vec<Work<R>>,
}

struct Work<R: Ring> {
    piece: Piece,
    critical: Vec<Monomial>,
    given: Vec<Arc<Element<R>>>,
}

/// What the candidates of one piece reduced to.
pub(crate) struct Reducta<R: Ring> {
    pub(crate) elements: Vec<Arc<Element<R>>>,
    pub(crate) zeros: Vec<Node>,
}

impl<R: Ring> Construction<R> {
    /// The start: no basis yet. If `tracked`, each element keeps its expression in `generators`.
    pub fn new(setting: &Setting<R>, generators: &[Poly<R>], tracked: bool) -> Self {
        let program = tracked.then(|| Arc::new(Program::new()));
        let inputs = || {
            generators
                .iter()
                .chain(setting.algebra.iter().flatten())
                .chain(&setting.modulus)
        };
        let mut construction = Self {
            leads: setting.leads(program),
            relations: Relations::default(),
            pieces: Pieces::new(inputs()),
            pending: Vec::new(),
            next_degree: 0,
            homogeneous: inputs().all(Poly::is_homogeneous),
            untidy: None,
            words: None,
            swell_tried: 0,
            zeros: Vec::new(),
        };
        for (k, f) in generators.iter().enumerate() {
            let node = construction.leads.record(Step::Input(k));
            match construction.leads.tidy_element(f.clone(), node) {
                Some(element) => construction.pending.push(element),
                None => construction.zeros.extend(tracked.then_some((0, node))),
            }
        }
        let is_algebra = setting.algebra.is_none() && setting.modulus.is_empty();
        if is_algebra && construction.homogeneous && construction.leads.is_principal() {
            construction.words = Some(Words::new(&construction.pending));
        }
        construction
    }

    /// Treats the input as not homogeneous unless `graded`, whatever it looks like so far.
    #[must_use]
    pub fn graded_if(mut self, graded: bool) -> Self {
        self.homogeneous &= graded;
        self.untidy = (!self.homogeneous).then_some(0);
        self.words.take_if(|_| !self.homogeneous);
        self
    }

    /// The paper's loop. It ends with true when no relation is left within the degree bound, and with
    /// false once `enough` holds. `hook` is called between passes.
    pub(crate) fn run_until(
        &mut self,
        control: &Control,
        hook: Hook<'_, R>,
        enough: &dyn Fn(&Self) -> bool,
    ) -> Result<bool, Stop> {
        // Choose generators P of I(Lt H), here those of the least degree that is left.
        while let Some(round) = self.next_round(control)? {
            if enough(self) {
                return Ok(false);
            }
            // Find the final reducta of P(H) via H.
            let reducta = self.reducta(&round, control)?;
            // Add those that are not zero to H.
            self.extend(round.degree, reducta);
            hook(&|| self.state());
            self.skip_swell(control)?;
        }
        Ok(true)
    }

    /// Runs until the basis is proved complete or `control` stops it.
    pub fn run(&mut self, control: &Control, hook: Hook<'_, R>) -> Result<(), Stop> {
        self.run_until(control, hook, &|_| false)?;
        // Theorems 3.6 and 4.9: H is a basis if every generator of I(Lt H) reduces to zero.
        let Some(bound) = control.degree_bound() else {
            return Ok(());
        };
        let from = self.next_degree.max(bound.saturating_add(1));
        if self.pending.is_empty() && self.relations.exhausted(&self.leads, from, control)? {
            Ok(())
        } else {
            Err(Stop::MaxDegree)
        }
    }

    /// Settles every relation up to a degree, whatever the bound of `control`.
    pub fn run_to(&mut self, degree: u64, control: &Control) -> Result<(), Stop> {
        let control = control.clone().max_degree(degree);
        self.run_until(&control, &mut |_| {}, &|_| false).map(drop)
    }

    /// The relations and generators to reduce next, unless none are left within the bound.
    fn next_round(&mut self, control: &Control) -> Result<Option<Round<R>>, Stop> {
        control.check()?;
        if let Some(degree) = self.untidy {
            let superseded = self.leads.superseded(degree, control)?;
            self.leads.remove(&superseded);
            self.pending.extend(superseded);
            self.untidy = None;
        }
        let round = if self.homogeneous || self.pending.is_empty() {
            let bound = control.degree_bound();
            let due = self.pending.iter().map(|f| f.degree).min();
            let due = due.filter(|&degree| bound.is_none_or(|bound| degree <= bound));
            let next =
                self.relations
                    .next(&mut self.leads, self.next_degree, due.or(bound), control)?;
            let Some((degree, critical)) = next.or(due.map(|degree| (degree, Vec::new()))) else {
                return Ok(None);
            };
            self.round(Some(degree), critical)
        } else {
            self.round(None, Vec::new())
        };
        let candidates = round
            .pieces
            .iter()
            .map(|work| work.critical.len() + work.given.len());
        let degree = round.degree.unwrap_or(self.next_degree);
        control.report(degree, self.leads.generators().len(), candidates.sum());
        Ok(Some(round))
    }

    fn round(&self, degree: Option<u64>, critical: Vec<Monomial>) -> Round<R> {
        let mut pieces: BTreeMap<Piece, Work<R>> = BTreeMap::new();
        let given = self
            .pending
            .iter()
            .filter(|f| degree.is_none_or(|d| f.degree == d));
        let critical = critical.into_iter().map(|monomial| (monomial, None));
        for (monomial, f) in critical.chain(given.map(|f| (f.lead.clone(), Some(f)))) {
            let work = pieces
                .entry(self.pieces.piece(&monomial))
                .or_insert_with_key(|piece| Work {
                    piece: piece.clone(),
                    critical: Vec::new(),
                    given: Vec::new(),
                });
            match f {
                Some(f) => work.given.push(Arc::clone(f)),
                None => work.critical.push(monomial),
            }
        }
        let ring = &self.leads.ring;
        for work in pieces.values_mut() {
            work.critical.sort_by(|a, b| ring.compare(a, b));
        }
        let pieces = pieces.into_values().collect();
        Round { degree, pieces }
    }

    fn reducta(&mut self, round: &Round<R>, control: &Control) -> Result<Vec<Reducta<R>>, Stop> {
        if let (Some(words), Some(degree @ 1..)) = (&mut self.words, round.degree) {
            let wanted: Vec<_> = round.pieces.iter().map(|work| &work.piece).collect();
            if let Some(reducta) =
                words.reducta(degree, &wanted, &mut self.leads, &self.pieces, control)?
            {
                return Ok(reducta);
            }
        }
        self.leads
            .walk_ambient(round.degree.unwrap_or(0), control)?;
        parallel::try_map(&round.pieces, |work| {
            self.subduce(round.degree, work, control)
        })
    }

    fn subduce(
        &self,
        degree: Option<u64>,
        work: &Work<R>,
        control: &Control,
    ) -> Result<Reducta<R>, Stop> {
        let mut candidates = self.candidates(&work.critical, control)?;
        candidates.extend(work.given.iter().cloned().map(Candidate::Given));
        let mut matrix = Matrix::for_members(&self.leads, degree, control);
        matrix.absorb(&candidates)?;
        Ok(Reducta {
            zeros: std::mem::take(&mut matrix.zeros),
            elements: matrix.into_new_elements()?,
        })
    }

    /// The paper's `P(H)` for the relations at these monomials.
    fn candidates(
        &self,
        critical: &[Monomial],
        control: &Control,
    ) -> Result<Vec<Candidate<R>>, Stop> {
        let at = |monomial| self.leads.candidates_at(monomial, control);
        let found = parallel::try_map(critical, at)?;
        Ok(found
            .into_iter()
            .flatten()
            .map(Candidate::Relation)
            .collect())
    }

    fn extend(&mut self, degree: Option<u64>, reducta: Vec<Reducta<R>>) {
        self.pending
            .retain(|f| degree.is_some_and(|d| f.degree != d));
        if let Some(degree) = degree {
            self.next_degree = degree + 1;
        }
        let mut new = Vec::new();
        for Reducta { elements, zeros } in reducta {
            new.extend(elements);
            self.zeros
                .extend(zeros.into_iter().map(|node| (degree.unwrap_or(0), node)));
        }
        let Some(lowest) = new.iter().map(|h| h.degree).min() else {
            return;
        };
        self.leads.extend(&new);
        self.relations = Relations::default();
        // Homogeneous elements have the round's degree, and their matrix has already reduced their
        // relations there. Others may lie lower, and open those degrees again.
        if !self.homogeneous {
            self.next_degree = self.next_degree.min(lowest);
            self.untidy = Some(lowest);
        }
    }
}
