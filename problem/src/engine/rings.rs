//! The rings that a problem can name. This is the one place where the generic layers are instantiated:
//! for GF(p), and for all other rings at once.

use sagbi_groebner_r::{Parameters, RationalFunctions};
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{FiniteField, Ring};
use sagbi_ring_traits::{GaussianIntegers, NumberField, NumberOrder, PrimeField};

pub use super::any_ring::AnyRing;
use super::given::Given;
use super::print::remembering;
use super::values::{AnyPoly, GivenList};
use super::{Engine, Work};
use crate::checkpoint::polynomial::Storable;
use crate::input::ring::{Base, Coefficients};
use crate::input::variables;
use crate::{Error, Key, Problem, Text};

/// Reads a problem over the ring that it names. The `lists` take the place of the text of their keys.
pub(crate) fn open(problem: &Problem, lists: &[GivenList]) -> Result<Box<dyn Engine>, Error> {
    let (text, names) = (
        problem.require(Key::Ring)?,
        problem.require(Key::Variables)?,
    );
    let variables = &variables::read(names, names.value())?;
    let declared = &Coefficients::read(text, variables)?;
    Ok(match declared.base {
        Base::Prime(p) if declared.aliases.is_empty() => {
            let field = PrimeField::new(p).map_err(|fault| text.error(fault))?;
            Box::new(
                Work::new(Given::read((problem, lists), variables, declared, field)?).modelled()?,
            )
        }
        _ => {
            let ring = build(declared, text)?;
            Box::new(
                Work::new(Given::read((problem, lists), variables, declared, ring)?).modelled()?,
            )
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
pub(crate) trait Supported: Storable {
    fn wrap(f: Poly<Self>) -> AnyPoly;

    /// `None` if the polynomial is of the other kind.
    fn peel(f: &AnyPoly) -> Option<&Poly<Self>>;

    /// Appends the text of `f`, multiplied by `unit` if there is one.
    fn append(f: &Poly<Self>, unit: Option<&Self::Elem>, text: &mut String) {
        remembering((f, unit), text, |_| None);
    }

    fn print(f: &Poly<Self>) -> String {
        let mut text = String::new();
        Self::append(f, None, &mut text);
        text
    }
}

impl Supported for PrimeField {
    fn wrap(f: Poly<Self>) -> AnyPoly {
        AnyPoly::Prime(f)
    }

    fn peel(f: &AnyPoly) -> Option<&Poly<Self>> {
        match f {
            AnyPoly::Prime(f) => Some(f),
            AnyPoly::Other(_) => None,
        }
    }
}
