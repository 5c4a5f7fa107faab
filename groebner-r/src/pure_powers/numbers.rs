//! The closure over ZZ, ZZ[i], QQ or GF(p), behind one type with rational numbers as coefficients.
//!
//! Nothing here is generic, so it is compiled once, whatever the rings of a program.

use sagbi_control::Stop;
use sagbi_control::unstable::Meter;
use sagbi_linear::unstable::{DigitSums, Digits};
use sagbi_poly::Monomial;
use sagbi_poly::unstable::Flattening;
use sagbi_ring_traits::{
    Gaussian, GaussianIntegers, Int, Integers, PrimeField, Rational, Rationals, Ring, Scalars,
};

use super::closure::Closure;
use super::expansion::{Expansion, Factor, Terms};
use super::frame::{Frame, INDEX_FROM_END, Level};
use super::members::Remainder;
use crate::row::Summation;

/// A ring whose elements are written by rational numbers.
trait Numbers: Ring {
    const SUMMATION: Option<Summation<Self::Elem>>;

    /// The value of a term, and its monomial without what the value takes in.
    fn read(&self, term: (Monomial, Rational)) -> (Monomial, Self::Elem);

    fn write(term: (Monomial, Self::Elem), terms: &mut Terms<Rational>);

    /// A monomial may occur twice.
    fn read_all(&self, terms: Terms<Rational>) -> Terms<Self::Elem> {
        terms.into_iter().map(|term| self.read(term)).collect()
    }

    fn write_all(&self, terms: Terms<Self::Elem>) -> Terms<Rational> {
        let mut written = Vec::with_capacity(terms.len());
        terms
            .into_iter()
            .for_each(|term| Self::write(term, &mut written));
        written
    }

    fn closure(&self, frame: Frame, factors: [Vec<Factor<Rational>>; 2]) -> Closure<Self> {
        let factor =
            |f: Factor<Rational>| f.into_iter().map(|terms| self.read_all(terms)).collect();
        let [tails, generators] = factors.map(|list| list.into_iter().map(factor).collect());
        Closure::new(
            self,
            frame,
            Expansion::new(tails, generators),
            Self::SUMMATION,
        )
    }
}

impl Numbers for Integers {
    const SUMMATION: Option<Summation<Int>> = Some(Summation {
        lanes: 1,
        split: |values| Some((Digits::new(values.iter())?, None)),
        take: DigitSums::take,
    });

    fn read(&self, (monomial, value): (Monomial, Rational)) -> (Monomial, Int) {
        (monomial, value.parts().0)
    }

    fn write((monomial, value): (Monomial, Int), terms: &mut Terms<Rational>) {
        terms.push((monomial, value.into()));
    }
}

/// This serves a ring whose basis is 1 and i. The index in that basis moves between the monomial and the value.
impl Numbers for GaussianIntegers {
    const SUMMATION: Option<Summation<Gaussian>> = Some(Summation {
        lanes: 2,
        split: |values| {
            Some((
                Digits::new(values.iter().map(|c| &c.re))?,
                Some(Digits::new(values.iter().map(|c| &c.im))?),
            ))
        },
        take: |sums, place| Gaussian::new(sums.take(2 * place), sums.take(2 * place + 1)),
    });

    fn read(&self, (mut monomial, value): (Monomial, Rational)) -> (Monomial, Gaussian) {
        let index = monomial.len() - INDEX_FROM_END;
        let value = match std::mem::take(&mut monomial[index]) {
            0 => Gaussian::new(value.parts().0, 0),
            _ => Gaussian::new(0, value.parts().0),
        };
        (monomial, value)
    }

    fn write((mut monomial, value): (Monomial, Gaussian), terms: &mut Terms<Rational>) {
        let index = monomial.len() - INDEX_FROM_END;
        terms.push((monomial.clone(), value.re.into()));
        monomial[index] = 1;
        terms.push((monomial, value.im.into()));
    }
}

impl Numbers for Rationals {
    const SUMMATION: Option<Summation<Rational>> = Some(Summation {
        lanes: 1,
        split: |values| {
            let are_whole = values.iter().all(|c| c.as_integer().is_some());
            Some((
                are_whole
                    .then(|| Digits::new(values.iter().filter_map(Rational::as_integer)))??,
                None,
            ))
        },
        take: |sums, place| sums.take(place).into(),
    });

    fn read(&self, term: (Monomial, Rational)) -> (Monomial, Rational) {
        term
    }

    fn write(term: (Monomial, Rational), terms: &mut Terms<Rational>) {
        terms.push(term);
    }
}

impl Numbers for PrimeField {
    const SUMMATION: Option<Summation<u64>> = None;

    fn read(&self, (monomial, value): (Monomial, Rational)) -> (Monomial, u64) {
        (monomial, self.integer(&value.parts().0))
    }

    fn write((monomial, value): (Monomial, u64), terms: &mut Terms<Rational>) {
        terms.push((monomial, Int::from(value).into()));
    }
}

/// The principal ring in which the coordinates of a ring are computed with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ground {
    Integers,
    Gaussian,
    Rationals,
    Residues(PrimeField),
}

impl Ground {
    /// The ground of a ring, and the rank of the ring over it. `None` if the ring has no coordinates, or has nothing to gain
    /// from them as it is principal itself and has no parameters.
    pub(super) fn of<R: Ring>(ring: &R) -> Option<(Self, usize)> {
        let flat = Flattening::of(ring)?;
        let is_gaussian = || {
            let root = flat.basis_element(1);
            ring.is_one(&ring.neg(&ring.mul(&root, &root)))
        };
        let (ground, rank) = match (flat.scalars()?, flat.rank()) {
            (Scalars::Integers, 2) if is_gaussian() => (Self::Gaussian, 1),
            (Scalars::Integers, rank) => (Self::Integers, rank),
            (Scalars::Rationals, rank) => (Self::Rationals, rank),
            (Scalars::Residues(field), rank) => (Self::Residues(field), rank),
            _ => return None,
        };
        (rank == 1 || flat.parameters() > 0 || ring.as_principal().is_none())
            .then_some((ground, rank))
    }
}

/// A [`Closure`] over some [`Ground`], with its methods.
#[derive(Clone)]
pub(super) enum OverNumbers {
    Integers(Closure<Integers>),
    Gaussian(Closure<GaussianIntegers>),
    Rationals(Closure<Rationals>),
    Residues(Closure<PrimeField>),
}

macro_rules! within {
    ($any:expr, $closure:ident, $ring:ident => $body:expr) => {
        within!($any, $closure, $ring, $body, Integers Gaussian Rationals Residues)
    };
    ($any:expr, $closure:ident, $ring:ident, $body:expr, $($kind:ident)*) => {
        match $any {
            $(OverNumbers::$kind($closure) => {
                let $ring = *$closure.ring();
                $body
            })*
        }
    };
}

impl OverNumbers {
    /// `factors` are the tails of the pure powers, and the other generators.
    pub(super) fn new(ground: Ground, frame: Frame, factors: [Vec<Factor<Rational>>; 2]) -> Self {
        match ground {
            Ground::Integers => Self::Integers(Integers.closure(frame, factors)),
            Ground::Gaussian => Self::Gaussian(GaussianIntegers.closure(frame, factors)),
            Ground::Rationals => Self::Rationals(Rationals.closure(frame, factors)),
            Ground::Residues(field) => Self::Residues(field.closure(frame, factors)),
        }
    }

    pub(super) fn coordinates(
        &mut self,
        terms: Terms<Rational>,
        meter: &mut Meter,
    ) -> Result<Terms<Rational>, Stop> {
        within!(self, closure, ring => Ok(ring.write_all(closure.coordinates(ring.read_all(terms), meter)?)))
    }

    pub(super) fn add(&mut self, coordinates: Terms<Rational>) -> Result<(), Stop> {
        within!(self, closure, ring => closure.add(ring.read_all(coordinates)))
    }

    pub(super) fn run_to(&mut self, last: Level, meter: &mut Meter) -> Result<bool, Stop> {
        within!(self, closure, _ring => closure.run_to(last, meter))
    }

    pub(super) fn reduces(
        &mut self,
        coordinates: Terms<Rational>,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        within!(self, closure, ring => closure.reduces(ring.read_all(coordinates), meter))
    }

    pub(super) fn basis(
        &mut self,
        wanted: &dyn Fn(&Monomial) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<Terms<Rational>>, Stop> {
        within!(self, closure, ring => {
            Ok(closure.basis(wanted, meter)?.into_iter().map(|terms| ring.write_all(terms)).collect())
        })
    }

    pub(super) fn reduced_member(
        &mut self,
        lead: Terms<Rational>,
        remainder: Option<Remainder<Rational>>,
        meter: &mut Meter,
    ) -> Result<Terms<Rational>, Stop> {
        within!(self, closure, ring => {
            let mut own = remainder.map(|remainder| move |terms| ring.read_all(remainder(ring.write_all(terms))));
            let member = closure.reduced_member(ring.read_all(lead), own.as_mut().map(|own| own as _), meter)?;
            Ok(ring.write_all(member))
        })
    }
}
