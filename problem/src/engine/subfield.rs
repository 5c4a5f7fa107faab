//! The questions about the field of fractions of the algebra.

use sagbi::{Control, Outcome, Stop, Subfield};
use sagbi_poly::{Fraction, Poly, PolyRing, TermOrder};

use super::given::Given;
use super::listed::Listed;
use super::rings::{Supported, any_ring};
use super::values::printed;
use super::work::Work;
use crate::{Error, Field, Found, Key, Membership};

/// A way to read the polynomials of a problem in a ring with the same field of fractions.
type Reading<'a, R, S> = (
    &'a PolyRing<S>,
    &'a dyn Fn(&Poly<R>) -> Result<Poly<S>, Error>,
);

impl<R: Supported> Work<R> {
    /// The degrees of the field, or else whether some `elements` are in it, and if they are `expressed`, how.
    pub(super) fn field(
        &self,
        elements: Option<(&[Fraction<R>], bool)>,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let (given, ring) = (&self.given, &self.given.notation.ring);
        if !given.modulo.iter().all(Poly::is_zero) {
            return Err(given.refusal(Key::Modulo, "a subfield lies among the fractions of the polynomial ring itself, and not modulo an ideal"));
        }
        // The answers are those over QQ, where the work is far quicker.
        let found = match given.setting.ring.strip_prefix("ZZ") {
            Some(rest) => {
                let rational = ring
                    .over(any_ring(&format!("QQ{rest}"))?)
                    .map_err(Error::new)?;
                ask(
                    given,
                    (&rational, &|f| printed::read(&rational, &R::print(f))),
                    elements,
                    (self.halt, control),
                )
            }
            None => ask(
                given,
                (ring, &|f| Ok(f.clone())),
                elements,
                (self.halt, control),
            ),
        };
        Ok(found?.map(Listed::from))
    }
}

/// After a `halt`, the generators are not known and nothing is decided.
fn ask<R: Supported, S: Supported>(
    given: &Given<R>,
    (ring, read): Reading<R, S>,
    elements: Option<(&[Fraction<R>], bool)>,
    (halt, control): (Option<Stop>, &Control),
) -> Result<Outcome<Found>, Error> {
    let read = |f: &Fraction<R>| {
        Ok::<_, Error>(
            Fraction::new(&read(f.numerator())?, &read(&f.denominator())?).expect("a denominator"),
        )
    };
    let generators: Result<Vec<_>, _> = match &given.fractions {
        Some([algebra, _]) => algebra.iter().map(read).collect(),
        None => given
            .algebra
            .iter()
            .map(|f| read(&f.clone().into()))
            .collect(),
    };
    let (field, start) = (Subfield::new(ring, generators?), halt.map_or(Ok(()), Err));
    let Some((elements, expressed)) = elements else {
        let degrees = start.and_then(|()| field.degrees(control));
        let found = degrees.as_ref().map_or(Field::default(), |degrees| Field {
            transcendence_degree: Some(degrees.transcendence_degree),
            index: degrees.index.as_ref().map(ToString::to_string),
        });
        return Ok(Outcome::new(Found::Field(found), degrees.map(drop)));
    };
    let names = given.setting.algebra.iter().map(|f| &f.name);
    let tags = PolyRing::new(ring.coefficients().clone(), names, TermOrder::degrevlex())
        .map_err(Error::new)?;
    let (mut results, mut end) = (Vec::new(), Ok(()));
    for f in elements {
        let (element, mut result) = (read(f)?, Membership::open(f, expressed));
        let found = start.and_then(|()| field.member(&element, control));
        result.member = found.as_ref().ok().map(Option::is_some);
        if let (Ok(Some(quotient)), true) = (&found, expressed) {
            let [above, below] =
                [quotient.numerator(), &quotient.denominator()].map(|p| p.moved_to(&tags));
            let quotient = Fraction::new(&above, &below).expect("a denominator");
            (result.expression, result.remainder) = (format!("{quotient:#}"), "0".to_owned());
            result.quotient = Some(quotient.cleared().map(|p| S::print(&p)));
        }
        end = end.and(found.map(drop));
        results.push(result);
    }
    Ok(Outcome::new(
        Found::Member {
            in_ideal: false,
            in_field: true,
            results,
        },
        end,
    ))
}

impl Membership {
    /// The result for an element of which nothing is known, or nothing but that it is no member.
    pub(super) fn open<R: Supported>(f: &Fraction<R>, expressed: bool) -> Self {
        let (element, if_expressed) = (f.to_string(), |text: &str| {
            if expressed {
                text.to_owned()
            } else {
                String::new()
            }
        });
        Self {
            member: None,
            expression: if_expressed("0"),
            remainder: if_expressed(&element),
            cofactors: None,
            quotient: None,
            is_fraction: f.as_poly().is_none(),
            element,
        }
    }
}
