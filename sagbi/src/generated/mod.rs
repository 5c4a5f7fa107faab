//! The generators of an algebra and the work on its SAGBI basis, from which every question starts.

mod ranks;

use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_groebner_r::unstable::assert_in;
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;
use sagbi_subduction::construction::Grading;
use sagbi_subduction::markers::free_stem;
use sagbi_subduction::program::Node;
use sagbi_subduction::quotient::Quotient;

pub(crate) use self::ranks::LONG_ENUMERATION;
use crate::completion::Completion;
use crate::series::HilbertSeries;

/// What a construction keeps of each element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    /// The polynomial alone.
    Basis,
    /// Also how it is written in the generators.
    Expressions,
}

/// An algebra by its generators.
#[derive(Clone, Debug)]
pub(crate) struct Generated<R: Ring> {
    pub(crate) quotient: Quotient<R>,
    pub(crate) modulus: Vec<Poly<R>>,
    pub(crate) generators: Arc<[Poly<R>]>,
    pub(crate) generator_ring: PolyRing<R>,
    /// The construction that keeps only the basis.
    pub(crate) plain: Completion<R>,
    /// A second construction that keeps expressions, made when they are first asked for.
    pub(crate) tracked: Option<Completion<R>>,
    pub(crate) series: Option<HilbertSeries>,
    may_hold_parameters: OnceLock<bool>,
}

impl<R: Ring> Generated<R> {
    /// `modulus` is a reduced Gröbner basis.
    pub(crate) fn new(
        ring: &PolyRing<R>,
        generators: Arc<[Poly<R>]>,
        modulus: Vec<Poly<R>>,
    ) -> Self {
        generators.iter().for_each(|f| assert_in(ring, f));
        let quotient = Quotient::new(ring, &modulus);
        Self {
            plain: Completion::new(quotient.clone(), &generators),
            tracked: None,
            series: None,
            may_hold_parameters: OnceLock::new(),
            generator_ring: generator_ring(ring, &generators),
            quotient,
            modulus,
            generators,
        }
    }

    pub(crate) fn ring(&self) -> &PolyRing<R> {
        &self.quotient.ring
    }

    pub(crate) fn is_homogeneous(&self) -> bool {
        self.plain.construction.grading() == Grading::Graded
    }

    /// Whether a construction is likely to reach this degree soon: it does not look endless, or is half way there.
    pub(crate) fn may_reach(&self, degree: u64) -> bool {
        let work = self.tracked.as_ref().unwrap_or(&self.plain);
        !work.looks_endless() || work.construction.next_degree() >= degree / 2
    }

    /// A quick test that all algebras pass which hold a system of parameters of the polynomial ring: no coordinate axis lies
    /// among the common zeros of the generators, so some generator has a term that is a power of its variable.
    pub(crate) fn may_hold_parameters(&self) -> bool {
        *self.may_hold_parameters.get_or_init(|| {
            let monomials = self.generators.iter().flat_map(Poly::terms).map(|(m, _)| m);
            let axes = monomials.filter_map(|m| m.iter().positions(|&e| e > 0).exactly_one().ok());
            self.modulus.is_empty() && axes.unique().count() == self.ring().variables().len()
        })
    }

    /// The numbers of elements and of terms in the construction that has come furthest.
    pub(crate) fn basis_size(&self) -> (usize, usize) {
        let size = |work: &Completion<R>| {
            let basis = work.construction.elements();
            (basis.len(), basis.iter().map(|h| h.poly.term_count()).sum())
        };
        size(&self.plain).max(self.tracked.as_ref().map_or((0, 0), size))
    }

    /// Whether a construction that keeps expressions has begun.
    pub(crate) fn has_expressions(&self) -> bool {
        self.tracked.is_some()
    }

    /// The completion that keeps this much.
    pub(crate) fn completion(&mut self, keep: Keep) -> &mut Completion<R> {
        match keep {
            Keep::Basis => &mut self.plain,
            Keep::Expressions => {
                let start = || Completion::new(self.quotient.recording(), &self.generators);
                let tracked = self.tracked.get_or_insert_with(start);
                tracked.construction.learn_from(&self.plain.construction);
                tracked
            }
        }
    }

    /// Values that `quotient` has recorded, as polynomials in the generators.
    pub(crate) fn expand(
        &self,
        quotient: &Quotient<R>,
        nodes: &[Node],
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        let ring = &self.generator_ring;
        quotient.evaluate(nodes, ring, &|k| ring.variable(k), control)
    }

    /// Pays for the start of a route that has a tag variable for each generator. Each of its polynomials holds an exponent
    /// of each tag, so with many generators the other routes must get to run first.
    pub(crate) fn pay_for_tags(&self, control: &Control) -> Result<(), Stop> {
        let count = self.generators.len();
        control.charge(count * (count + self.ring().variables().len()) / 4)
    }
}

/// [`Subalgebra::generator_ring`](crate::Subalgebra::generator_ring), without the algebra.
pub fn generator_ring<R: Ring>(ring: &PolyRing<R>, generators: &[Poly<R>]) -> PolyRing<R> {
    let numbers = 1..=generators.len();
    let stem = free_stem(ring, 'f', &|k| {
        k.parse().is_ok_and(|k| numbers.contains(&k))
    });
    let names = numbers.map(|k| format!("{stem}{k}"));
    let degrees = generators
        .iter()
        .map(|f| f.degree().clamp(1, i32::MAX as u64) as u32);
    PolyRing::new(ring.coefficients().clone(), names, TermOrder::degrevlex())
        .and_then(|ring| ring.with_grading(degrees))
        .expect("free names and positive degrees")
}
