//! The ring of an [`AnyPoly`], and the ways into it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_poly::{MAX_DEGREE, Monomial, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{Modular, PrimeField, Rational, Ring};

use super::{AnyPoly, in_ring, inside, printed};
use crate::engine::notation::Notation;
use crate::engine::rings::{AnyRing, Supported};
use crate::format::tokens;
use crate::input::ring::Coefficients;
use crate::{Error, Text};

/// A polynomial ring that a problem can name, with the spellings that it reads.
#[derive(Clone)]
pub struct AnyPolyRing(Kind);

#[derive(Clone)]
enum Kind {
    Prime(Arc<Notation<PrimeField>>),
    Other(Arc<Notation<AnyRing>>),
}

impl AnyPolyRing {
    pub(in crate::engine) fn of<R: Supported>(notation: Notation<R>) -> Self {
        let any: Arc<dyn std::any::Any + Send + Sync> = Arc::new(notation);
        let other = |any: Arc<dyn std::any::Any + Send + Sync>| {
            Kind::Other(any.downcast().expect("one of two kinds"))
        };
        Self(any.downcast().map_or_else(other, Kind::Prime))
    }

    /// The coefficients, the variables, the order and the grading, as a [`Setting`](crate::Setting) has them.
    pub fn parts(&self) -> (String, Vec<String>, String, Vec<u32>) {
        inside!(Kind, &self.0, own => {
            let ring = &own.ring;
            (ring.coefficients().to_string(), ring.variables().to_vec(), ring.order().to_string(), ring.grading().to_vec())
        })
    }

    /// The ring with the same coefficients and other variables. `order` is as it is printed.
    pub fn with_variables(
        &self,
        names: &[String],
        order: &str,
        grading: &[u32],
    ) -> Result<Self, Error> {
        let order: TermOrder = order.parse().map_err(Error::new)?;
        inside!(Kind, &self.0, own => {
            let ring = PolyRing::new(own.ring.coefficients().to_owned(), names, order);
            let ring = ring.and_then(|ring| ring.with_grading(grading.iter().copied()));
            Ok(Self::of(own.for_ring(ring.map_err(Error::new)?)))
        })
    }

    /// Whether the polynomial belongs to this ring.
    pub fn holds(&self, f: &AnyPoly) -> bool {
        inside!(Kind, &self.0, own => in_ring(f, &own.ring).is_ok())
    }

    /// The polynomials of a list, as a problem file spells them.
    pub fn parse(&self, list: &Text) -> Result<Vec<AnyPoly>, Error> {
        inside!(Kind, &self.0, own => Ok(own.read([list])?.into_iter().map(Supported::wrap).collect()))
    }

    /// The numerator and the denominator of one fraction.
    pub fn parse_fraction(&self, text: &Text) -> Result<[AnyPoly; 2], Error> {
        inside!(Kind, &self.0, own => match &own.read_named([text], None, true)?.1[..] {
            [f] => Ok([f.numerator().clone(), f.denominator()].map(Supported::wrap)),
            list => Err(Error::new(format!("expected one fraction, not {}", list.len()))),
        })
    }

    /// A polynomial as it was printed, however long it is.
    pub fn read_printed(&self, text: &str) -> Result<AnyPoly, Error> {
        inside!(Kind, &self.0, own => printed::read(&own.ring, text).map(Supported::wrap))
    }

    /// A constant, unless the denominator does not divide in this ring.
    pub fn constant(&self, number: &Rational) -> Option<AnyPoly> {
        inside!(Kind, &self.0, own => {
            let ring = own.ring.coefficients();
            let [above, below] = [number.numer(), number.denom()].map(|n| ring.integer(&n));
            let c = match number.is_integer() {
                true => above,
                false => (!ring.is_zero(&below)).then(|| ring.divide(&above, &below))??,
            };
            Some(Supported::wrap(own.ring.constant(c)))
        })
    }

    /// The monomial with these exponents.
    pub fn monomial(&self, exponents: &[u32]) -> Result<AnyPoly, Error> {
        inside!(Kind, &self.0, own => {
            let (ring, count) = (&own.ring, own.ring.variables().len());
            if exponents.len() != count {
                return Err(Error::new(format!("expected {count} exponents, one for each variable")));
            } else if exponents.iter().map(|&e| u64::from(e)).sum::<u64>() > MAX_DEGREE {
                return Err(Error::new(sagbi_poly::Stop::DegreeLimit));
            }
            Ok(Supported::wrap(ring.term(exponents, ring.coefficients().one())))
        })
    }

    /// The polynomial of this ring that is written like `f`. Variables, parameters and roots are matched by their names.
    pub fn convert(&self, f: &AnyPoly) -> Result<AnyPoly, Error> {
        inside!(Kind, &self.0, own => {
            let moved = Supported::peel(f).and_then(|f| with_same_coefficients(f, &own.ring));
            let found = moved.map_or_else(|| inside!(AnyPoly, f, f => by_its_text(f, &own.ring)), Ok);
            found.map(Supported::wrap)
        })
    }
}

/// `f` in `target`, if that has its coefficients and the variables that occur.
fn with_same_coefficients<R: Ring>(f: &Poly<R>, target: &PolyRing<R>) -> Option<Poly<R>> {
    if f.ring().coefficients() != target.coefficients() {
        return None;
    }
    let places = FxHashMap::from_iter(target.variables().iter().zip(0..));
    let places = Vec::from_iter(
        f.ring()
            .variables()
            .iter()
            .map(|name| places.get(name).copied()),
    );
    let moved = |(monomial, c): (Monomial, &R::Elem)| {
        let mut own = Monomial::one(target.variables().len());
        for (&e, &place) in monomial.iter().zip(&places).filter(|(e, _)| **e > 0) {
            own[place? as usize] = e;
        }
        Some((own, c.clone()))
    };
    Some(target.sum_of_terms(f.terms().map(moved).collect::<Option<Vec<_>>>()?))
}

fn by_its_text<R: Supported, S: Supported>(
    f: &Poly<R>,
    target: &PolyRing<S>,
) -> Result<Poly<S>, Error> {
    let (from, to) = (f.ring().coefficients(), target.coefficients());
    let p = from.as_modular().map_or(0, Modular::characteristic);
    let q = to.as_modular().map_or(0, Modular::characteristic);
    if p != q && p.min(q) > 0 {
        return Err(Error::new(format!(
            "{from} and {to} differ in their characteristic"
        )));
    }
    let text = R::print(f);
    if let Some(root) = Coefficients::read(&Text::from(&*from.to_string()), &[])?.root
        && !target.variables().contains(&root.name)
        && tokens(&text).any(|token| token == root.name)
        && !printed::read(target, &root.equation)?.is_zero()
    {
        return Err(Error::new(format!(
            "in {to}, {} is no root of {}",
            root.name, root.equation
        )));
    }
    printed::read(target, &text)
}
