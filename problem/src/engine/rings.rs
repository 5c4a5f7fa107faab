//! The rings that a problem can name. This is the one place where the generic layers are instantiated:
//! for GF(p), and for all other rings at once.

use sagbi_groebner_r::Parameters;
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{Algebraic, Gaussian, Int, Rational, Ring};
use sagbi_ring_traits::{
    GaussianIntegers, Integers, NumberField, NumberOrder, PrimeField, Rationals,
};

use super::any_ring::AnyRing;
use super::given::Given;
use super::{Engine, Work};
use crate::checkpoint::bytes::{Reader, Writer};
use crate::input::ring::{Base, Coefficients};
use crate::input::variables::{self, Name};
use crate::{Error, Key, Problem, Text};

/// Reads a problem over the ring that it names.
pub(crate) fn open(problem: &Problem) -> Result<Box<dyn Engine>, Error> {
    let (text, names) = (
        problem.require(Key::Ring)?,
        problem.require(Key::Variables)?,
    );
    let variables = &variables::read(names, names.value())?;
    let declared = &Coefficients::read(text, variables)?;
    let prime_field = |p| PrimeField::new(p).map_err(|fault| text.error(fault));
    let ring: AnyRing = match (declared.base, &declared.names[..]) {
        (Base::Integers, []) => AnyRing::Integers,
        (Base::Rationals, []) => AnyRing::Rationals,
        (Base::Prime(p), []) => return over(prime_field(p)?, problem, variables, declared),
        (Base::Integers, _) if declared.is_gaussian() => GaussianIntegers.into(),
        (base, [name]) if declared.equation.is_some() => {
            let equation = declared.equation_coefficients()?;
            let ring = match base {
                Base::Integers => NumberOrder::new(name, equation).map(AnyRing::from),
                _ => NumberField::new(name, equation).map(AnyRing::from),
            };
            ring.map_err(|fault| text.error(fault))?
        }
        (Base::Integers, names) => parameters(AnyRing::Integers, names, text)?.into(),
        (Base::Rationals, names) => parameters(AnyRing::Rationals, names, text)?.into(),
        (Base::Prime(p), names) => parameters(prime_field(p)?, names, text)?.into(),
    };
    over(ring, problem, variables, declared)
}

fn parameters<R: Ring>(base: R, names: &[String], text: &Text) -> Result<Parameters<R>, Error> {
    let ring = PolyRing::new(base, names, TermOrder::degrevlex());
    ring.map(Parameters::new).map_err(|fault| text.error(fault))
}

fn over<R: Supported>(
    ring: R,
    problem: &Problem,
    variables: &[Name],
    declared: &Coefficients,
) -> Result<Box<dyn Engine>, Error> {
    Ok(Box::new(Work::new(Given::read(
        problem, variables, declared, ring,
    )?)))
}

/// What a session needs of a ring beyond its arithmetic.
pub(crate) trait Supported: Ring {
    /// Appends an element to a checkpoint.
    fn write(&self, c: &Self::Elem, writer: &mut Writer);

    fn read(&self, reader: &mut Reader) -> Option<Self::Elem>;

    fn print(f: &Poly<Self>) -> String {
        f.to_string()
    }
}

impl Supported for Integers {
    fn write(&self, c: &Int, writer: &mut Writer) {
        writer.integer(c);
    }

    fn read(&self, reader: &mut Reader) -> Option<Int> {
        reader.integer()
    }
}

impl Supported for Rationals {
    fn write(&self, c: &Rational, writer: &mut Writer) {
        writer.rational(c);
    }

    fn read(&self, reader: &mut Reader) -> Option<Rational> {
        reader.rational()
    }
}

impl Supported for PrimeField {
    fn write(&self, c: &u64, writer: &mut Writer) {
        writer.number(*c);
    }

    fn read(&self, reader: &mut Reader) -> Option<u64> {
        reader.number().filter(|&c| c < self.characteristic())
    }
}

impl Supported for GaussianIntegers {
    fn write(&self, c: &Gaussian, writer: &mut Writer) {
        writer.integer(&c.re);
        writer.integer(&c.im);
    }

    fn read(&self, reader: &mut Reader) -> Option<Gaussian> {
        Some(Gaussian::new(reader.integer()?, reader.integer()?))
    }
}

impl Supported for NumberOrder {
    fn write(&self, c: &Algebraic<Int>, writer: &mut Writer) {
        writer.list(c.coordinates(), Writer::integer);
    }

    fn read(&self, reader: &mut Reader) -> Option<Algebraic<Int>> {
        let coordinates = reader.list(Reader::integer)?;
        (coordinates.len() <= self.degree()).then(|| self.element(coordinates))
    }
}

impl Supported for NumberField {
    fn write(&self, c: &Algebraic<Rational>, writer: &mut Writer) {
        writer.list(c.coordinates(), Writer::rational);
    }

    fn read(&self, reader: &mut Reader) -> Option<Algebraic<Rational>> {
        let coordinates = reader.list(Reader::rational)?;
        (coordinates.len() <= self.degree()).then(|| self.element(coordinates))
    }
}

impl<R: Supported> Supported for Parameters<R> {
    fn write(&self, c: &Poly<R>, writer: &mut Writer) {
        writer.polynomial(c);
    }

    fn read(&self, reader: &mut Reader) -> Option<Poly<R>> {
        reader.polynomial(self.polynomials())
    }
}
