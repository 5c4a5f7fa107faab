//! A module of vectors over the algebra, in terms of polynomials over its own ring.
//!
//! A ring with coordinates is taken apart: its parameters become variables, and its basis more positions.
//! Then no ideal of the ring is needed. Any other principal ring is computed in as it is.

use std::fmt;

use crate::grading::Grading;
use sagbi_control::Stop;
use sagbi_control::unstable::Meter;
use sagbi_poly::unstable::Flattening;
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::{Rational, Ring};

use super::algebra::PurePowers;
use super::closure::Closure;
use super::expansion::{Expansion, Factor, Terms};
use super::frame::{Frame, Position, Shape};
use super::numbers::{Ground, OverNumbers};

/// The entries of a vector.
pub type Entries<R> = Vec<Poly<R>>;

/// The remainder of a coefficient modulo those that a monomial has.
pub type Remainder<'a, E> = &'a mut dyn FnMut(&Monomial, &E) -> E;

/// A way to write vectors by terms with coefficients `E`.
trait Notation<R: Ring, E> {
    fn terms(&self, vector: &[Poly<R>]) -> Terms<E>;

    fn entries(&self, terms: Terms<E>) -> Entries<R>;

    /// The vector times each element of the ring's basis.
    fn multiples(&self, vector: &[Poly<R>]) -> Factor<E>;

    /// The tails of the pure powers, and the other generators.
    fn factors(&self, algebra: &PurePowers<R>) -> [Vec<Factor<E>>; 2] {
        let tails = algebra.powers().map(|(_, h)| {
            h.ring()
                .sum_of_terms(h.terms().skip(1).map(|(m, c)| (m, c.clone())))
        });
        [tails.collect(), algebra.others.clone()]
            .map(|list: Vec<_>| list.into_iter().map(|f| self.multiples(&[f])).collect())
    }
}

/// Terms with elements of the ring.
struct Whole<'a, R: Ring>(&'a PolyRing<R>, &'a Shape);

/// Terms with the coordinates of those.
struct Apart<'a, R: Ring>(&'a PolyRing<R>, &'a Shape);

impl<R: Ring> Notation<R, R::Elem> for Whole<'_, R> {
    fn terms(&self, vector: &[Poly<R>]) -> Terms<R::Elem> {
        let mut terms = Vec::new();
        for (position, f) in vector.iter().enumerate() {
            terms.extend(
                f.terms()
                    .map(|(m, c)| (self.1.monomial(&m, &[], position, 0), c.clone())),
            );
        }
        terms
    }

    fn entries(&self, terms: Terms<R::Elem>) -> Entries<R> {
        let (Self(ring, shape), mut entries) = (self, vec![Vec::new(); self.1.positions.len()]);
        for (m, c) in terms {
            entries[m[shape.position()] as usize].push((m[..shape.powers.len()].to_vec(), c));
        }
        entries
            .into_iter()
            .map(|terms| ring.sum_of_terms(terms))
            .collect()
    }

    fn multiples(&self, vector: &[Poly<R>]) -> Factor<R::Elem> {
        vec![self.terms(vector)]
    }
}

impl<R: Ring> Apart<'_, R> {
    fn flat(&self) -> Flattening<'_, R> {
        Flattening::of(self.0.coefficients()).expect("only such a ring is taken apart")
    }
}

impl<R: Ring> Notation<R, Rational> for Apart<'_, R> {
    fn terms(&self, vector: &[Poly<R>]) -> Terms<Rational> {
        let (flat, mut terms) = (self.flat(), Vec::new());
        for (position, f) in vector.iter().enumerate() {
            for (x, (t, index, value)) in flat.terms(f) {
                terms.push((self.1.monomial(&x, &t, position, index), value));
            }
        }
        terms
    }

    fn entries(&self, terms: Terms<Rational>) -> Entries<R> {
        let (count, position) = (self.1.powers.len(), self.1.position());
        let mut entries = vec![Vec::new(); self.1.positions.len()];
        for (m, value) in terms {
            let part = (m[count..position].to_vec(), m[position + 1] as usize, value);
            entries[m[position] as usize].push((m[..count].into(), part));
        }
        entries
            .into_iter()
            .map(|terms| self.flat().poly(self.0, terms))
            .collect()
    }

    fn multiples(&self, vector: &[Poly<R>]) -> Factor<Rational> {
        let multiple = |index| {
            let element = self.flat().basis_element(index);
            self.terms(&Vec::from_iter(vector.iter().map(|f| f.scale(&element))))
        };
        (0..self.1.indices).map(multiple).collect()
    }
}

#[derive(Clone)]
enum Engine<R: Ring> {
    Whole(Box<Closure<R>>),
    Apart(Box<OverNumbers>),
}

/// Evaluates `body` with the closure of a span, and its [`Notation`].
macro_rules! within {
    ($span:expr, $closure:ident, $notation:ident => $body:expr) => {
        match &mut $span.engine {
            Engine::Whole($closure) => {
                let $notation = Whole(&$span.ring, &$span.shape);
                $body
            }
            Engine::Apart($closure) => {
                let $notation = Apart(&$span.ring, &$span.shape);
                $body
            }
        }
    };
}

/// A module under construction. It can be stopped at any point, and continued.
///
/// Its vectors are given and returned *in coordinates*, where `X^(d a + e)` stands for `h^a X^e`.
#[derive(Clone)]
pub struct Span<R: Ring> {
    ring: PolyRing<R>,
    shape: Shape,
    engine: Engine<R>,
    /// Generators that are not in coordinates yet, the first last.
    given: Vec<Entries<R>>,
}

impl<R: Ring> Span<R> {
    /// The module that some vectors of polynomials generate. It has one position and the ring's term order,
    /// or else these positions and any order that puts the first ones first. `grading` must hold for the generators
    /// of the algebra and for all vectors.
    pub fn new(
        algebra: &PurePowers<R>,
        positions: Option<Vec<Position>>,
        grading: Grading,
        mut given: Vec<Entries<R>>,
    ) -> Result<Self, Stop> {
        let (ring, mut powers) = (algebra.ring(), vec![0; algebra.ring().variables().len()]);
        algebra
            .powers()
            .for_each(|(x, h)| powers[x] = h.leading_monomial().map_or(0, |lead| lead[x]));
        let ground = Ground::of(ring.coefficients());
        let flat = ground.and(Flattening::of(ring.coefficients()));
        let shape = Shape {
            order: positions.is_none().then(|| ring.order().clone()),
            grading: ring.grading().to_vec(),
            powers,
            indices: ground.map_or(1, |(_, rank)| rank),
            parameters: flat.map_or(0, |flat| flat.parameters()),
            positions: positions.unwrap_or_else(|| vec![Position::default()]),
            is_graded: grading == Grading::Graded,
        };
        let frame = Frame::new(shape.clone()).ok_or(Stop::DegreeLimit)?;
        let engine = match ground {
            Some((ground, _)) => Engine::Apart(Box::new(OverNumbers::new(
                ground,
                frame,
                Apart(ring, &shape).factors(algebra),
            ))),
            None => {
                let [tails, generators] = Whole(ring, &shape).factors(algebra);
                Engine::Whole(Box::new(Closure::new(
                    ring.coefficients(),
                    frame,
                    Expansion::new(tails, generators),
                    None,
                )))
            }
        };
        given.reverse();
        Ok(Self {
            ring: ring.clone(),
            shape,
            engine,
            given,
        })
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &PolyRing<R> {
        &self.ring
    }

    /// The exponent of each variable's pure power, or 0 if the variable does not occur.
    pub fn powers(&self) -> &[u32] {
        &self.shape.powers
    }

    /// The coordinates of a vector of polynomials, up to a unit.
    pub fn coordinates(
        &mut self,
        vector: &[Poly<R>],
        meter: &mut Meter,
    ) -> Result<Entries<R>, Stop> {
        within!(self, closure, notation => Ok(notation.entries(closure.coordinates(notation.terms(vector), meter)?)))
    }

    /// Adds a generator. If all is graded, it lies in no degree below the one that was reached.
    pub fn add(&mut self, coordinates: &[Poly<R>]) -> Result<(), Stop> {
        within!(self, closure, notation => notation.multiples(coordinates).into_iter().try_for_each(|terms| closure.add(terms)))
    }

    /// Completes a Gröbner basis, up to a degree if there is one. True if that is all of it.
    pub fn run_to(&mut self, degree: Option<u64>, meter: &mut Meter) -> Result<bool, Stop> {
        while let Some(vector) = self.given.last().cloned() {
            let coordinates = self.coordinates(&vector, meter)?;
            self.add(&coordinates)?;
            self.given.pop();
        }
        let last = self.shape.level_at((
            degree.unwrap_or(u64::MAX),
            if self.shape.is_graded { u64::MAX } else { 0 },
        ));
        within!(self, closure, _notation => closure.run_to(last, meter))
    }

    /// Whether a vector reduces to zero via the basis so far.
    pub fn reduces(&mut self, coordinates: &[Poly<R>], meter: &mut Meter) -> Result<bool, Stop> {
        within!(self, closure, notation => closure.reduces(notation.terms(coordinates), meter))
    }

    /// The elements of the Gröbner basis so far that are zero in the first positions, ascending.
    pub fn basis(&mut self, meter: &mut Meter) -> Result<Vec<Entries<R>>, Stop> {
        let mark = self.shape.position() + 2;
        within!(self, closure, notation => {
            Ok(closure.basis(&|m| m[mark] == 0, meter)?.into_iter().map(|terms| notation.entries(terms)).collect())
        })
    }

    /// An associate of the member with this leading term whose other coefficients are remainders: as a
    /// polynomial, not in coordinates.
    pub fn reduced_member(
        &mut self,
        lead: Poly<R>,
        remainder: Remainder<R::Elem>,
        meter: &mut Meter,
    ) -> Result<Poly<R>, Stop> {
        // Otherwise the remainders of the scalars are those of the ring.
        let is_needed = self.shape.indices > 1 || self.shape.parameters > 1;
        within!(self, closure, notation => {
            let mut own = |terms| {
                let term = notation.entries(terms).remove(0);
                notation.terms(&[term.map_terms(term.ring(), |m, c| (m.clone(), remainder(&m, c)))])
            };
            let member = closure.reduced_member(notation.terms(&[lead]), is_needed.then_some(&mut own), meter)?;
            Ok(notation.entries(member).remove(0))
        })
    }
}

impl<R: Ring> fmt::Debug for Span<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Span")
            .field("shape", &self.shape)
            .finish_non_exhaustive()
    }
}
