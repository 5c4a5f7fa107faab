//! Algebras of power series, in a local order. `docs/gradings.md` has the proofs.

mod leads;
mod stage;

use num_integer::gcd;
use sagbi_control::unstable::{Arrange, guard};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::{LocalOrder, MAX_DEGREE, Monomial, Poly, PolyRing, TermOrder, TieBreak};
use sagbi_ring_traits::Ring;

use self::leads::Leads;
use self::stage::{Series, Stage};
use crate::relations::exponent_rank;
use crate::{Error, Subalgebra};

/// A basis in a local order, and what its leading monomials tell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocalBasis<R: Ring> {
    /// Monic elements, ascending by the degree of their leading monomials. In their ring the order is the
    /// [opposite](LocalOrder::opposite) one, so the leading term of each is its last.
    pub elements: Vec<Poly<R>>,
    /// For a partial answer, the degree up to which it holds. Higher terms are left out.
    pub precision: Option<u64>,
    /// The number of monomials that lead nothing in the algebra, if the answer is complete and that is finite.
    pub codimension: Option<u64>,
    /// In that case and in one variable, the least exponent from which every power leads.
    pub conductor: Option<u64>,
}

/// The algebra `K[[f1, f2, ...]]` of all power series in some polynomials, with the work done on it so far.
///
/// ```
/// use sagbi::poly::{LocalOrder, PolyRing, TermOrder};
/// use sagbi::{Control, SeriesAlgebra, rings::Rationals};
///
/// let ring = PolyRing::new(Rationals, ["t"], TermOrder::lex())?;
/// let generators = ["t^4", "t^6 + t^7"].map(|f| ring.parse(f).unwrap());
/// let mut branch = SeriesAlgebra::new(&ring, &LocalOrder::lex(1), &generators)?;
/// let basis = branch.basis(&Control::new()).complete()?;
/// assert_eq!(format!("{:?}", basis.elements), "[t^4, t^7 + t^6, -1/2*t^15 + t^13]");
/// assert_eq!((basis.conductor, basis.codimension), (Some(16), Some(8)));
/// assert!(!branch.contains(&ring.parse("t^13")?, &Control::new())?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "branch", alias = "semigroup", alias = "local order")]
pub struct SeriesAlgebra<R: Ring> {
    /// The ring of the answers.
    shown: PolyRing<R>,
    /// The same for an order that follows the degree, in which the work is done.
    ring: PolyRing<R>,
    /// In one variable, the gcd of all exponents, by which the work divides them. Otherwise 1.
    stride: u32,
    /// Without their constant terms.
    generators: Vec<Poly<R>>,
    /// For forms, their algebra of polynomials, which has the same basis.
    graded: Option<Subalgebra<R>>,
    /// The last that was finished.
    stage: Option<Stage<R>>,
}

impl<R: Ring> SeriesAlgebra<R> {
    /// The algebra of these polynomials of `ring`, whose own order and grading play no part.
    ///
    /// # Errors
    /// Unless the coefficients are a field.
    ///
    /// # Panics
    /// Here and in every method, if the order or a polynomial has other variables.
    pub fn new(
        ring: &PolyRing<R>,
        order: &LocalOrder,
        generators: &[Poly<R>],
    ) -> Result<Self, Error> {
        let (field, weights) = (ring.coefficients(), order.weights());
        assert_eq!(
            weights.len(),
            ring.variables().len(),
            "a weight for each variable"
        );
        if !field.is_field() {
            return Err(Error::NotAField(field.to_string()));
        }
        let exponents = generators
            .iter()
            .flat_map(Poly::terms)
            .map(|(m, _)| m.total_degree() as u32);
        let stride = if weights.len() == 1 {
            exponents.fold(0, gcd).max(1)
        } else {
            1
        };
        let ordered = |order: TermOrder, stride: u32| {
            PolyRing::new(field.clone(), ring.variables(), order)
                .and_then(|ring| {
                    ring.with_grading(weights.iter().map(|w| w.saturating_mul(stride)))
                })
                .or(Err(Error::WeightTooLarge))
        };
        let by_degree = match order.follows_degree() {
            true => order.clone(),
            false => LocalOrder::by_degree(weights.iter().copied(), TieBreak::DegRevLex),
        };
        let mut algebra = Self {
            shown: ordered(order.opposite(), 1)?,
            ring: ordered(by_degree.opposite(), stride)?,
            stride,
            generators: Vec::new(),
            graded: None,
            stage: None,
        };
        let own = generators
            .iter()
            .filter_map(|f| algebra.inner(f))
            .filter(|f| !f.is_zero());
        algebra.generators = own.collect();
        if weights.len() > 1 && algebra.generators.iter().all(Poly::is_homogeneous) {
            let graded = ordered(order.within_a_degree(), 1)?;
            algebra.graded = Some(Subalgebra::new(
                &graded,
                algebra.generators.iter().map(|f| f.moved_to(&graded)),
            ));
        }
        Ok(algebra)
    }

    /// A polynomial without its constant term, in the ring of the work. `None` if the stride does not divide an exponent.
    fn inner(&self, f: &Poly<R>) -> Option<Poly<R>> {
        assert_eq!(
            f.ring().variables(),
            self.ring.variables(),
            "a polynomial of another ring"
        );
        let divided = |(m, c): (Monomial, &R::Elem)| {
            let exponents = m
                .iter()
                .map(|e| e.is_multiple_of(self.stride).then(|| e / self.stride));
            Some((exponents.collect::<Option<Monomial>>()?, c.clone()))
        };
        let terms = f.terms().filter(|(m, _)| !m.is_one()).map(divided);
        Some(self.ring.sum_of_terms(terms.collect::<Option<Vec<_>>>()?))
    }

    /// The answer with these elements of the ring of the work.
    fn answer(&self, elements: &[Poly<R>], precision: Option<u64>) -> LocalBasis<R> {
        let (ring, field) = (&self.shown, self.shown.coefficients());
        let shown = |f: &Poly<R>| {
            let f = f.map_terms(ring, |m, c| {
                (m.iter().map(|e| e * self.stride).collect(), c.clone())
            });
            f.scale(&field.normalizing_unit(f.coefficients().last().expect("it is not zero")))
        };
        let mut elements = Vec::from_iter(elements.iter().map(shown));
        elements.arrange_by(|f, g| {
            let [a, b] = [f, g].map(stage::lead);
            ring.degree(&a)
                .cmp(&ring.degree(&b))
                .then(ring.compare(&a, &b))
        });
        LocalBasis {
            elements,
            precision,
            codimension: None,
            conductor: None,
        }
    }

    /// Makes the stage more precise. [`Stop::MaxDegree`] if it has reached the bound.
    fn refine(&mut self, control: &Control) -> Result<(), Stop> {
        let bound = control.degree_bound().unwrap_or(u64::MAX);
        let orders = self
            .generators
            .iter()
            .map(|f| self.ring.degree(&stage::lead(f)));
        let wanted = match &self.stage {
            Some(stage) if stage.precision >= bound => return Err(Stop::MaxDegree),
            Some(stage) => stage.precision.saturating_mul(2).max(1),
            None => orders.max().unwrap_or(0).saturating_mul(2),
        };
        if wanted.min(bound) > MAX_DEGREE / 2 {
            return Err(Stop::DegreeLimit);
        }
        let stage = guard(control, || {
            Stage::new(&self.ring, &self.generators, wanted.min(bound), control)
        })?;
        self.stage = Some(stage);
        Ok(())
    }

    /// Drops a stage past the bound of `control`, so that no answer depends on the questions before it.
    fn keep_within(&mut self, control: &Control) {
        self.stage.take_if(|stage| {
            control
                .degree_bound()
                .is_some_and(|bound| stage.precision > bound)
        });
    }

    /// A basis: each leading monomial of the algebra is a product of those of its elements, none of which can be left out.
    ///
    /// It is complete if these show a finite codimension, or if each relation among them subduces to zero in finitely many
    /// steps. Otherwise only `control` ends the call. Unless the second alone is the reason, no term after the first leads
    /// an element of the algebra.
    pub fn basis(&mut self, control: &Control) -> Outcome<LocalBasis<R>> {
        self.keep_within(control);
        let end = match guard(control, || self.find_basis(control)) {
            Ok(found) => return found,
            Err(stop) => stop,
        };
        // In an order that does not follow the degree, the elements of the work are no basis.
        let stage = self
            .stage
            .as_ref()
            .filter(|_| self.ring.order() == self.shown.order());
        let (elements, precision) =
            stage.map_or((Vec::new(), 0), |stage| (stage.elements(), stage.precision));
        Outcome::Partial(self.answer(&elements, Some(precision)), end)
    }

    fn find_basis(&mut self, control: &Control) -> Result<Outcome<LocalBasis<R>>, Stop> {
        if let Some(found) = self.basis_at_once(control)? {
            return Ok(found);
        }
        let follows_degree = self.ring.order() == self.shown.order();
        let end = loop {
            match &self.stage {
                Some(stage) if stage.gaps.is_some() => break Ok(()),
                Some(stage) if stage.is_exact_basis && follows_degree => {
                    return Ok(Outcome::Complete(self.answer(&stage.elements(), None)));
                }
                _ => match self.refine(control) {
                    Err(Stop::MaxDegree) => break Err(Stop::MaxDegree),
                    other => other?,
                },
            }
        };
        let stage = self.stage.as_mut().expect("it has been refined");
        let elements = stage.reduced_basis((!follows_degree).then_some(&self.shown), control)?;
        let (gaps, precision) = (
            stage.gaps.filter(|_| self.stride == 1),
            end.is_err().then_some(stage.precision),
        );
        let weight = Some(self.ring.grading())
            .filter(|weights| weights.len() == 1)
            .map(|weights| u64::from(weights[0]));
        let found = LocalBasis {
            codimension: gaps.map(|gaps| gaps.count),
            conductor: gaps
                .zip(weight)
                .map(|(gaps, weight)| gaps.end.div_ceil(weight)),
            ..self.answer(&elements, precision)
        };
        Ok(Outcome::new(found, end))
    }

    /// The basis of forms, or generators whose leading monomials have no relation, unless the codimension is finite.
    fn basis_at_once(&mut self, control: &Control) -> Result<Option<Outcome<LocalBasis<R>>>, Stop> {
        let found = match &mut self.graded {
            Some(algebra) => algebra.basis(control).unless_cut_short()?,
            None => Outcome::Complete(self.generators.clone()),
        };
        let (end, polys) = (found.end(), found.so_far());
        let mut leads = Leads::new(&self.ring);
        let own = Vec::from_iter(polys.iter().map(|f| stage::lead(&f.moved_to(&self.shown))));
        leads.extend(&own);
        let is_basis = self.graded.is_some() || exponent_rank(&own, control)? == own.len();
        let precision = end.err().and(control.degree_bound());
        Ok((is_basis && !leads.are_cofinite())
            .then(|| Outcome::new(self.answer(&polys, precision), end)))
    }

    /// Whether a polynomial is a power series in the generators. A no is always found. Without a finite codimension a yes
    /// needs a subduction that ends, and otherwise only `control` ends the call.
    pub fn contains(&mut self, f: &Poly<R>, control: &Control) -> Result<bool, Stop> {
        let Some(f) = self.inner(f) else {
            return Ok(false);
        };
        if let Some(algebra) = &mut self.graded {
            return algebra.contains(&f.moved_to(algebra.ring()), control);
        }
        self.keep_within(control);
        loop {
            if let Some(stage) = &mut self.stage
                && let Some(verdict) =
                    guard(control, || stage.decide(Series::exact(f.clone()), control))?
            {
                return Ok(verdict);
            }
            self.refine(control)?;
        }
    }
}
