//! The rings that a problem can name. This is the one place where the generic layers are instantiated.

use sagbi_groebner_r::Parameters;
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{Algebraic, Gaussian, Int, Rational, Ring};
use sagbi_ring_traits::{
    GaussianIntegers, Integers, NumberField, NumberOrder, PrimeField, Rationals,
};

use super::given::Given;
use super::print::remembering;
use super::{Engine, Work};
use crate::checkpoint::bytes::{Reader, Writer};
use crate::input::ring::{Base, Coefficients};
use crate::input::variables::{self, Name};
use crate::{Error, Key, Problem};

/// Reads a problem over the ring that it names.
pub(crate) fn open(problem: &Problem) -> Result<Box<dyn Engine>, Error> {
    let (text, names) = (
        problem.require(Key::Ring)?,
        problem.require(Key::Variables)?,
    );
    let variables = &variables::read(names, names.value())?;
    let declared = &Coefficients::read(text, variables)?;
    let opener = Opener {
        problem,
        variables,
        declared,
    };
    if declared.equation.is_some() {
        let (name, equation) = (&declared.names[0], declared.equation_coefficients()?);
        return match declared.base {
            Base::Integers if declared.is_gaussian() => opener.over(GaussianIntegers),
            Base::Integers => {
                opener.over(NumberOrder::new(name, equation).map_err(|e| text.error(e))?)
            }
            _ => opener.over(NumberField::new(name, equation).map_err(|e| text.error(e))?),
        };
    }
    match declared.base {
        Base::Integers => opener.with_parameters(Integers),
        Base::Rationals => opener.with_parameters(Rationals),
        Base::Prime(p) => opener.with_parameters(PrimeField::new(p).map_err(|e| text.error(e))?),
    }
}

struct Opener<'a> {
    problem: &'a Problem,
    variables: &'a [Name],
    declared: &'a Coefficients,
}

impl Opener<'_> {
    fn over<R: Supported>(&self, ring: R) -> Result<Box<dyn Engine>, Error> {
        let given = Given::read(self.problem, self.variables, self.declared, ring)?;
        Ok(Box::new(Work::new(given)))
    }

    fn with_parameters<R: Supported>(&self, base: R) -> Result<Box<dyn Engine>, Error> {
        if self.declared.names.is_empty() {
            return self.over(base);
        }
        let text = self.problem.require(Key::Ring)?;
        let ring = PolyRing::new(base, &self.declared.names, TermOrder::degrevlex());
        self.over(Parameters::new(ring.map_err(|e| text.error(e))?))
    }
}

/// What a session needs of a ring beyond its arithmetic.
pub(crate) trait Supported: Ring {
    /// Appends an element to a checkpoint.
    fn write(c: &Self::Elem, writer: &mut Writer);

    fn read(&self, reader: &mut Reader) -> Option<Self::Elem>;

    fn print(f: &Poly<Self>) -> String {
        f.to_string()
    }
}

impl Supported for Integers {
    fn write(c: &Int, writer: &mut Writer) {
        writer.integer(c);
    }

    fn read(&self, reader: &mut Reader) -> Option<Int> {
        reader.integer()
    }

    fn print(f: &Poly<Self>) -> String {
        remembering(f)
    }
}

impl Supported for Rationals {
    fn write(c: &Rational, writer: &mut Writer) {
        writer.rational(c);
    }

    fn read(&self, reader: &mut Reader) -> Option<Rational> {
        reader.rational()
    }

    fn print(f: &Poly<Self>) -> String {
        remembering(f)
    }
}

impl Supported for PrimeField {
    fn write(c: &u64, writer: &mut Writer) {
        writer.number(*c);
    }

    fn read(&self, reader: &mut Reader) -> Option<u64> {
        reader.number().filter(|&c| c < self.characteristic())
    }
}

impl Supported for GaussianIntegers {
    fn write(c: &Gaussian, writer: &mut Writer) {
        writer.integer(&c.re);
        writer.integer(&c.im);
    }

    fn read(&self, reader: &mut Reader) -> Option<Gaussian> {
        Some(Gaussian::new(reader.integer()?, reader.integer()?))
    }
}

impl Supported for NumberOrder {
    fn write(c: &Algebraic<Int>, writer: &mut Writer) {
        writer.list(c.coordinates(), Writer::integer);
    }

    fn read(&self, reader: &mut Reader) -> Option<Algebraic<Int>> {
        let coordinates = reader.list(Reader::integer)?;
        (coordinates.len() <= self.degree()).then(|| self.element(coordinates))
    }
}

impl Supported for NumberField {
    fn write(c: &Algebraic<Rational>, writer: &mut Writer) {
        writer.list(c.coordinates(), Writer::rational);
    }

    fn read(&self, reader: &mut Reader) -> Option<Algebraic<Rational>> {
        let coordinates = reader.list(Reader::rational)?;
        (coordinates.len() <= self.degree()).then(|| self.element(coordinates))
    }
}

impl<R: Supported> Supported for Parameters<R> {
    fn write(c: &Poly<R>, writer: &mut Writer) {
        writer.polynomial(c);
    }

    fn read(&self, reader: &mut Reader) -> Option<Poly<R>> {
        reader.polynomial(self.polynomials())
    }
}
