//! Gradings by any integers, as a positive grading of a copy of the algebra. `docs/gradings.md` has the proof.

mod rows;
mod series;

use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::{MAX_DEGREE, Monomial, Poly, PolyRing, TieBreak};
use sagbi_ring_traits::Ring;

pub use self::rows::IntegerGrading;
pub use self::series::MultigradedSeries;
use crate::geometry::degenerate_in;
use crate::{Degeneration, Error, Subalgebra};

/// The way between an algebra with an [`IntegerGrading`] and its *model*: an isomorphic [`Subalgebra`] with a positive
/// grading, which answers every question.
///
/// The model lies in a ring with one more variable. Its generators have the same names, relations and leading terms,
/// and its degrees are [`scale`](Regrading::scale) times the given ones. If the grading is that of the polynomial ring,
/// an algebra is its own model.
///
/// ```
/// use sagbi::poly::{PolyRing, TermOrder};
/// use sagbi::{Control, IntegerGrading, Regrading, Subalgebra, rings::Rationals};
///
/// // The twisted cubic, with only t counted.
/// let ring = PolyRing::new(Rationals, ["t", "x"], TermOrder::lex())?;
/// let algebra = Subalgebra::new(&ring, ["t", "tx", "tx^2", "tx^3"].map(|f| ring.parse(f).unwrap()));
/// let regrading = Regrading::new(&ring, &IntegerGrading::new([[1, 0]]), algebra.generators(), &[])?;
/// let (mut model, control) = (regrading.model(&algebra)?, Control::new());
/// assert_eq!(regrading.rank_at(&mut model, &[2], &control)?, 7.into());
/// let series = model.whole_hilbert_series(&control)?.in_units_of(regrading.scale());
/// assert_eq!(series.to_string(), "(1 + 2*t)/(1 - t)^2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "multigrading")]
pub struct Regrading<R: Ring> {
    source: PolyRing<R>,
    target: PolyRing<R>,
    grading: IntegerGrading,
    heft: Vec<i64>,
    /// The degree of each variable under the heft.
    weights: Vec<i64>,
    scale: u64,
}

impl<R: Ring> Regrading<R> {
    /// The regrading of an algebra of `ring` with these `generators`, modulo the ideal that `modulo` generates.
    ///
    /// # Errors
    /// Unless all are homogeneous, and some combination of the rows is positive on the generators that are not constant. Modulo an
    /// ideal, the term order must first compare positive weights, as deglex and degrevlex do.
    ///
    /// # Panics
    /// Unless each row has an entry for each variable.
    pub fn new(
        ring: &PolyRing<R>,
        grading: &IntegerGrading,
        generators: &[Poly<R>],
        modulo: &[Poly<R>],
    ) -> Result<Self, Error> {
        let count = ring.variables().len();
        assert!(
            grading.rows().iter().all(|row| row.len() == count),
            "a degree for each variable"
        );
        let degrees = |list: &[Poly<R>]| {
            let varying = list.iter().filter(|f| !f.is_constant());
            (varying.map(|f| grading.degree_of(f)))
                .collect::<Option<Vec<_>>>()
                .ok_or(Error::NotHomogeneous)
        };
        degrees(modulo)?;
        let heft = grading.heft(&degrees(generators)?)?;
        let mut regrading = Self {
            source: ring.clone(),
            target: ring.clone(),
            weights: grading.combined(&heft).ok_or(Error::WeightTooLarge)?,
            grading: grading.clone(),
            heft,
            scale: 1,
        };
        if !(regrading.weights.iter().copied()).eq(ring.grading().iter().map(|&w| i64::from(w))) {
            regrading.target = padded_ring(ring, modulo.iter().any(|f| !f.is_constant()))?;
            regrading.admit(generators)?;
        }
        Ok(regrading)
    }

    /// Raises the scale until these polynomials can be [lifted](Regrading::lift) too. Earlier models no longer fit.
    ///
    /// # Errors
    /// Unless each is constant, or homogeneous of a positive degree.
    pub fn admit(&mut self, polys: &[Poly<R>]) -> Result<(), Error> {
        let mut scale = self.scale;
        for f in polys.iter().filter(|f| !f.is_constant()) {
            let degree = self.degree(f).ok_or(Error::NotHomogeneous)?;
            let degree = u64::try_from(degree)
                .ok()
                .filter(|&d| d > 0)
                .ok_or(Error::InfiniteParts)?;
            let sizes = f
                .terms()
                .map(|(m, _)| self.target.degree(&self.padded(&m, 0)));
            scale = sizes.fold(scale, |scale, size| scale.max(size.div_ceil(degree)));
        }
        self.scale = scale;
        let fits = |f: &Poly<R>| f.terms().all(|(m, _)| self.lifted(&m).is_some());
        polys
            .iter()
            .all(fits)
            .then_some(())
            .ok_or(Stop::DegreeLimit.into())
    }

    /// The factor of each row in the one degree that bounds and tables count. All are 1 if that sum is positive on the generators.
    pub fn heft(&self) -> &[i64] {
        &self.heft
    }

    /// The degree in the model of an element of degree 1.
    pub fn scale(&self) -> u64 {
        self.scale
    }

    /// The polynomial ring of the model.
    pub fn ring(&self) -> &PolyRing<R> {
        &self.target
    }

    /// The degree of a polynomial under the heft, if it is homogeneous for that. Zero has the degree 0.
    pub fn degree(&self, f: &Poly<R>) -> Option<i64> {
        let mut degrees = f.terms().map(|(m, _)| rows::weigh(&self.weights, &m));
        let first = degrees.next().unwrap_or(0);
        degrees.all(|degree| degree == first).then_some(first)
    }

    /// A monomial of the model, with this exponent for its further variable if it has one.
    fn padded(&self, monomial: &[u32], exponent: u32) -> Monomial {
        let all = monomial.iter().copied().chain([exponent]);
        all.take(self.target.variables().len()).collect()
    }

    /// The monomial of the model that has this degree, if there is one.
    fn padded_to(&self, monomial: &Monomial, degree: u64) -> Option<Monomial> {
        let missing = degree.checked_sub(self.target.degree(&self.padded(monomial, 0)))?;
        (missing + monomial.total_degree() <= MAX_DEGREE)
            .then(|| self.padded(monomial, missing as u32))
    }

    fn lifted(&self, monomial: &Monomial) -> Option<Monomial> {
        let degree = u64::try_from(rows::weigh(&self.weights, monomial)).ok()?;
        self.padded_to(
            monomial,
            degree.checked_mul(self.scale).filter(|d| d >> 63 == 0)?,
        )
    }

    /// The image of a polynomial in the ring of the model. Each polynomial in the generators has one, within the limit on degrees.
    pub fn lift(&self, f: &Poly<R>) -> Option<Poly<R>> {
        let terms = f.terms().map(|(m, c)| Some((self.lifted(&m)?, c.clone())));
        Some(self.target.sum_of_terms(terms.collect::<Option<Vec<_>>>()?))
    }

    /// An element of the modulus, as a form in the ring of the model.
    pub fn homogenized(&self, f: &Poly<R>) -> Option<Poly<R>> {
        let degree = f.moved_to(&self.target).degree();
        let terms = f
            .terms()
            .map(|(m, c)| Some((self.padded_to(&m, degree)?, c.clone())));
        Some(self.target.sum_of_terms(terms.collect::<Option<Vec<_>>>()?))
    }

    /// An element of the model, in the given variables.
    pub fn lower(&self, f: &Poly<R>) -> Poly<R> {
        f.moved_to(&self.source)
    }

    /// The model of the algebra that this was made for, or of another whose generators were admitted.
    pub fn model(&self, algebra: &Subalgebra<R>) -> Result<Subalgebra<R>, Stop> {
        let generators = algebra.generators().iter().map(|f| self.lift(f));
        let modulus = algebra.modulus().iter().map(|f| self.homogenized(f));
        let lists = (generators.collect::<Option<_>>()).zip(modulus.collect::<Option<_>>());
        let (generators, modulus) = lists.ok_or(Stop::DegreeLimit)?;
        Ok(Subalgebra::with_modulus(&self.target, generators, modulus))
    }

    /// `control` with its degree bound in the degrees of the model.
    pub fn scaled(&self, control: &Control) -> Control {
        (control.clone()).max_degree(
            control
                .degree_bound()
                .map(|bound| bound.saturating_mul(self.scale)),
        )
    }

    /// [`Subalgebra::degenerate`] for the model, with the basis, the weights and the body in the given variables.
    pub fn degenerate(
        &self,
        model: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Outcome<Degeneration<R>>, Error> {
        degenerate_in(model, &self.source, true, &self.scaled(control))
    }
}

/// The ring with one more variable, in which the terms of a homogeneous polynomial keep their ranks.
fn padded_ring<R: Ring>(ring: &PolyRing<R>, has_modulus: bool) -> Result<PolyRing<R>, Error> {
    let (count, order) = (ring.variables().len(), ring.order());
    let is_lex = order.tie_break() == TieBreak::Lex;
    // A Gröbner basis stays one if it is homogenized for weights that its order compares first.
    let degrees = match order.weights().first().filter(|_| has_modulus) {
        Some(row) if row.iter().all(|&w| w > 0) => row.iter().map(|&w| w as u32).collect(),
        None if !has_modulus || !is_lex || count < 2 => vec![1; count],
        _ => return Err(Error::OrderWithoutDegree),
    };
    let total = (!is_lex).then(|| vec![1; count]);
    let rows = order.weights().iter().cloned().chain(total).rev();
    let order = rows.fold(order.tie_break().into(), sagbi_poly::TermOrder::weighted);
    let names = ring.variables().iter().cloned().chain(["#z".to_owned()]);
    PolyRing::new(ring.coefficients().clone(), names, order.padded(1))
        .and_then(|ring| ring.with_grading(degrees.into_iter().chain([1])))
        .or(Err(Error::WeightTooLarge))
}
