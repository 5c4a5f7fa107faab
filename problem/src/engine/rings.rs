//! The rings that a problem can name. This is the one place where the generic layers are instantiated:
//! for GF(p), and for all other rings at once.

use sagbi_groebner_r::{Parameters, RationalFunction, RationalFunctions};
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{Algebraic, FiniteField, Gaussian, Int, Rational, Ring};
use sagbi_ring_traits::{
    GaussianIntegers, Integers, NumberField, NumberOrder, PrimeField, Rationals,
};

pub use super::any_ring::AnyRing;
use super::given::Given;
use super::print::remembering;
use super::{Engine, Work};
use crate::checkpoint::bytes::{Reader, Writer};
use crate::input::ring::{Base, Coefficients};
use crate::input::variables;
use crate::{Error, Key, Problem, Text};

/// Reads a problem over the ring that it names.
pub(crate) fn open(problem: &Problem) -> Result<Box<dyn Engine>, Error> {
    let (text, names) = (
        problem.require(Key::Ring)?,
        problem.require(Key::Variables)?,
    );
    let variables = &variables::read(names, names.value())?;
    let declared = &Coefficients::read(text, variables)?;
    Ok(match declared.base {
        Base::Prime(p) if declared.aliases.is_empty() => {
            let field = PrimeField::new(p).map_err(|fault| text.error(fault))?;
            Box::new(Work::new(Given::read(problem, variables, declared, field)?))
        }
        _ => {
            let ring = build(declared, text)?;
            Box::new(Work::new(Given::read(problem, variables, declared, ring)?))
        }
    })
}

/// The ring of this name, for programs that compute with answers. GF(p) comes as an extension of degree 1.
pub fn any_ring(name: &str) -> Result<AnyRing, Error> {
    let text = &Text::from(name);
    build(&Coefficients::read(text, &[])?, text)
}

fn build(declared: &Coefficients, text: &Text) -> Result<AnyRing, Error> {
    let refusal = |fault| text.error(fault);
    let ring: AnyRing = match (declared.base, &declared.root) {
        (Base::Prime(p), root) => {
            let field = PrimeField::new(p).map_err(refusal)?;
            let extension = match root {
                Some(root) => FiniteField::new(field, &root.name, root.coefficients()?),
                None if !declared.fractions.is_empty() => {
                    return parameters(fractions(field, declared, text)?.into(), declared, text);
                }
                None if !declared.parameters.is_empty() => {
                    let ring = polynomials(field, &declared.parameters, text)?;
                    return Ok(Parameters::new(ring).into());
                }
                None => FiniteField::new(field, "zero", [0, 1]),
            };
            extension.map_err(refusal)?.into()
        }
        (Base::Integers, None) => AnyRing::Integers,
        (Base::Rationals, None) => AnyRing::Rationals,
        (Base::Integers, Some(root)) if root.is_gaussian() => GaussianIntegers.into(),
        (Base::Integers, Some(root)) => NumberOrder::new(&root.name, root.coefficients()?)
            .map_err(refusal)?
            .into(),
        (Base::Rationals, Some(root)) => NumberField::new(&root.name, root.coefficients()?)
            .map_err(refusal)?
            .into(),
    };
    let ring = match declared.fractions.is_empty() {
        true => ring,
        false => fractions(ring, declared, text)?.into(),
    };
    parameters(ring, declared, text)
}

fn polynomials<R: Ring>(base: R, names: &[String], text: &Text) -> Result<PolyRing<R>, Error> {
    PolyRing::new(base, names, TermOrder::degrevlex()).map_err(|fault| text.error(fault))
}

fn fractions<R: Ring>(
    base: R,
    declared: &Coefficients,
    text: &Text,
) -> Result<RationalFunctions<R>, Error> {
    Ok(
        RationalFunctions::new(polynomials(base, &declared.fractions, text)?)
            .expect("they follow a field"),
    )
}

/// `base` with the parameters, if there are any.
fn parameters(base: AnyRing, declared: &Coefficients, text: &Text) -> Result<AnyRing, Error> {
    Ok(match declared.parameters.is_empty() {
        true => base,
        false => Parameters::new(polynomials(base, &declared.parameters, text)?).into(),
    })
}

/// What a session needs of a ring beyond its arithmetic.
pub(crate) trait Supported: Ring {
    /// Appends an element to a checkpoint.
    fn write(&self, c: &Self::Elem, writer: &mut Writer);

    fn read(&self, reader: &mut Reader) -> Option<Self::Elem>;

    /// Appends what `to_string` gives, for the multiple by a unit if there is one.
    fn append(f: &Poly<Self>, unit: Option<&Self::Elem>, text: &mut String) {
        remembering((f, unit), text, |_| None);
    }

    fn print(f: &Poly<Self>) -> String {
        let mut text = String::new();
        Self::append(f, None, &mut text);
        text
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

impl Supported for FiniteField {
    fn write(&self, c: &Algebraic<u64>, writer: &mut Writer) {
        writer.list(c.coordinates(), |writer, &c| writer.number(c));
    }

    fn read(&self, reader: &mut Reader) -> Option<Algebraic<u64>> {
        let coordinates = reader.list(Reader::number)?;
        (coordinates.len() <= self.degree()).then(|| self.element(coordinates))
    }
}

impl<R: Supported> Supported for RationalFunctions<R> {
    fn write(&self, c: &RationalFunction<R>, writer: &mut Writer) {
        writer.polynomial(c.numerator());
        writer.polynomial(&c.denominator());
    }

    fn read(&self, reader: &mut Reader) -> Option<RationalFunction<R>> {
        RationalFunction::new(
            &reader.polynomial(self.polynomials())?,
            &reader.polynomial(self.polynomials())?,
        )
    }
}
