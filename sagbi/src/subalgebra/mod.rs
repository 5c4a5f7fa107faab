//! A subalgebra by its generators, and its SAGBI basis.

mod criterion;
mod saved;

use std::sync::Arc;

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::unstable::assert_in;
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

pub use self::criterion::{Check, check_from, verdict};
pub use self::saved::{AlgebraFacts, Saved, Version};
use crate::completion::{Completion, Goal};
use crate::intersection::Common;
use crate::relations::Presentation;
use crate::{Error, HilbertSeries};
use sagbi_subduction::construction::Grading;
use sagbi_subduction::markers::free_stem;
use sagbi_subduction::program::Node;
use sagbi_subduction::quotient::Quotient;

/// A degree, and the elements of a basis that have it.
pub type InDegree<R> = (u64, Vec<Poly<R>>);

/// What a construction keeps of each element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    /// The polynomial alone.
    Basis,
    /// Also how it is written in the generators.
    Expressions,
}

/// The subalgebra `A = R[f1, f2, ...]` of a polynomial ring, with the work done on it so far.
///
/// Questions take `&mut self` because they continue one construction: a call that was bounded,
/// cancelled or timed out loses only the degree it was working on.
#[derive(Clone, Debug)]
#[doc(alias = "R[F]", alias = "subring")]
pub struct Subalgebra<R: Ring> {
    pub(crate) quotient: Quotient<R>,
    modulus: Vec<Poly<R>>,
    generators: Arc<[Poly<R>]>,
    generator_ring: PolyRing<R>,
    pub(crate) plain: Completion<R>,
    /// A second construction that keeps expressions, made when they are first asked for.
    tracked: Option<Completion<R>>,
    pub(crate) presentation: Box<Presentation<R>>,
    pub(crate) series: Option<HilbertSeries>,
    pub(crate) common: Option<Box<Common<R>>>,
}

impl<R: Ring> Subalgebra<R> {
    /// The algebra that `generators` generate. Zeros, constants and repeats are allowed.
    ///
    /// # Panics
    /// Here and in every method, if a polynomial belongs to another ring.
    pub fn new(ring: &PolyRing<R>, generators: impl IntoIterator<Item = Poly<R>>) -> Self {
        Self::with_modulus(ring, generators.into_iter().collect(), Vec::new())
    }

    /// The image of this algebra in the quotient by the ideal that `ideal` generates. Its elements are
    /// written as normal forms. Modulo a number `n`, an algebra over ZZ becomes one over ZZ/n.
    pub fn modulo(
        &self,
        ideal: impl IntoIterator<Item = Poly<R>>,
        control: &Control,
    ) -> Result<Self, Error> {
        let ring = self.ring();
        let mut ideal = Ideal::new(ring, self.modulus().iter().cloned().chain(ideal));
        let modulus = ideal.basis(&control.clone().max_degree(None)).complete()?;
        Ok(Self::with_modulus(ring, self.generators.clone(), modulus))
    }

    pub(crate) fn with_modulus(
        ring: &PolyRing<R>,
        generators: Arc<[Poly<R>]>,
        modulus: Vec<Poly<R>>,
    ) -> Self {
        generators.iter().for_each(|f| assert_in(ring, f));
        let quotient = Quotient::new(ring, &modulus);
        Self {
            plain: Completion::new(quotient.clone(), &generators),
            tracked: None,
            presentation: Box::default(),
            series: None,
            common: None,
            generator_ring: generator_ring(ring, &generators),
            quotient,
            modulus,
            generators,
        }
    }

    /// The polynomial ring that the algebra lies in.
    pub fn ring(&self) -> &PolyRing<R> {
        &self.quotient.ring
    }

    /// The generators, as given.
    pub fn generators(&self) -> &[Poly<R>] {
        &self.generators
    }

    /// The reduced Gröbner basis of the ideal given to [`Subalgebra::modulo`], or nothing.
    pub fn modulus(&self) -> &[Poly<R>] {
        &self.modulus
    }

    /// The ring `R[f1, f2, ...]` of expressions in the generators, each of the degree of its
    /// generator. Where a name is taken, all become `ff1, ff2, ...`, and so on.
    pub fn generator_ring(&self) -> &PolyRing<R> {
        &self.generator_ring
    }

    /// Whether the generators and the modulus are homogeneous for the ring's grading.
    pub fn is_homogeneous(&self) -> bool {
        self.plain.construction.grading() == Grading::Graded
    }

    /// The reduced SAGBI basis, ascending by leading monomial. It may be infinite, and then only
    /// `control` ends the call. After a stop, generators that were not reached are included as given.
    #[doc(alias = "sagbi", alias = "Algorithm 1", alias = "Khovanskii basis")]
    pub fn basis(&mut self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        let end = self.plain.run(control);
        self.plain.construction.reduced_basis(end, control)
    }

    /// The reduced SAGBI basis of a homogeneous algebra, a degree at a time: each degree that has
    /// elements, with these. Nothing is computed ahead. The iterator ends once the basis is proved
    /// complete, or after the [`Stop`] that cut it short.
    ///
    /// ```
    /// # use sagbi::{Control, Subalgebra, poly::{PolyRing, TermOrder}, rings::Rationals};
    /// let ring = PolyRing::new(Rationals, ["x", "y"], TermOrder::lex())?;
    /// let mut algebra = Subalgebra::new(&ring, ["x + y", "xy", "xy^2"].map(|f| ring.parse(f).unwrap()));
    /// // This basis is infinite.
    /// let (degree, elements) = algebra.basis_by_degree(&Control::new())?.nth(9).unwrap()?;
    /// assert_eq!((degree, elements), (10, vec![ring.parse("xy^9")?]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn basis_by_degree<'a>(
        &'a mut self,
        control: &Control,
    ) -> Result<impl Iterator<Item = Result<InDegree<R>, Stop>> + use<'a, R>, Error> {
        if !self.is_homogeneous() {
            return Err(Error::NotHomogeneous);
        }
        Ok(by_degree(control, move |from, control| {
            loop {
                if let Some(found) = self.plain.construction.lowest_from(from, control) {
                    return Ok(Some(found));
                } else if self.plain.step(Goal::Basis, control)?.is_some() {
                    let is_all = self
                        .plain
                        .construction
                        .elements()
                        .iter()
                        .all(|h| h.degree < from);
                    return is_all.then_some(None).ok_or(Stop::MaxDegree);
                }
            }
        }))
    }

    /// Whether a construction is likely to reach this degree soon: it does not look endless, or is half way there.
    pub(crate) fn may_reach(&self, degree: u64) -> bool {
        let work = self.tracked.as_ref().unwrap_or(&self.plain);
        !work.looks_endless() || work.construction.next_degree() >= degree / 2
    }

    /// Whether a construction that keeps expressions has begun.
    pub(crate) fn has_expressions(&self) -> bool {
        self.tracked.is_some()
    }

    /// The completion that keeps this much.
    pub(crate) fn completion(&mut self, keep: Keep) -> &mut Completion<R> {
        match keep {
            Keep::Basis => &mut self.plain,
            Keep::Expressions => (self.tracked).get_or_insert_with(|| {
                Completion::new(self.quotient.recording(), &self.generators)
            }),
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
    #[doc(hidden)]
    pub fn pay_for_tags(&self, control: &Control) -> Result<(), Stop> {
        let count = self.generators.len();
        control.charge(count * (count + self.ring().variables().len()) / 4)
    }
}

/// The work on the algebra's basis.
pub fn completion<R: Ring>(algebra: &Subalgebra<R>) -> &Completion<R> {
    &algebra.plain
}

/// The work on the algebra's basis, to go on with.
pub fn completion_mut<R: Ring>(algebra: &mut Subalgebra<R>) -> &mut Completion<R> {
    &mut algebra.plain
}

/// The iterator over what `next` finds in the least degree from a given one.
pub fn by_degree<T, F: FnMut(u64, &Control) -> Result<Option<(u64, T)>, Stop>>(
    control: &Control,
    mut next: F,
) -> impl Iterator<Item = Result<(u64, T), Stop>> + use<T, F> {
    let (control, mut from) = (control.clone(), Some(0));
    std::iter::from_fn(move || {
        let found = next(from.take()?, &control).transpose()?;
        from = found.as_ref().ok().map(|(degree, _)| degree + 1);
        Some(found)
    })
}

/// [`Subalgebra::generator_ring`], without the algebra.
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
