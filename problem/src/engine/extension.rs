//! The extensions of ZZ, QQ and GF(p) as one ring, so that the layers are compiled once for all
//! six kinds. Their arithmetic costs far more than the choice between them.

use std::fmt;

use sagbi_groebner_r::Parameters;
use sagbi_poly::Poly;
use sagbi_ring_traits::{Algebraic, Gaussian, GaussianIntegers, Int, Integers, NumberField};
use sagbi_ring_traits::{NumberOrder, PrimeField, Principal, Rational, Rationals, Ring};

use super::rings::Supported;
use crate::checkpoint::bytes::{Reader, Writer};

/// A ring that is a variant of [`Extension`].
trait Kind: Ring {
    fn wrap(&self, a: Self::Elem) -> Element;

    fn peel<'a>(&self, a: &'a Element) -> &'a Self::Elem;

    fn peel_mut<'a>(&self, a: &'a mut Element) -> &'a mut Self::Elem;

    fn wrap_all(&self, list: Vec<Self::Elem>) -> Vec<Element> {
        list.into_iter().map(|a| self.wrap(a)).collect()
    }

    fn peel_all(&self, list: &[Element]) -> Vec<Self::Elem> {
        list.iter().map(|a| self.peel(a).clone()).collect()
    }
}

macro_rules! kinds {
    ($($kind:ident($ring:ty, $element:ty),)*) => {
        #[derive(Clone, Debug, PartialEq)]
        pub(super) enum Extension {
            $($kind($ring),)*
        }

        /// Of the same kind as its ring.
        #[derive(Clone, Debug, PartialEq)]
        pub(super) enum Element {
            $($kind($element),)*
        }

        $(impl From<$ring> for Extension {
            fn from(ring: $ring) -> Self {
                Self::$kind(ring)
            }
        }

        impl Kind for $ring {
            fn wrap(&self, a: Self::Elem) -> Element {
                Element::$kind(a.into())
            }

            fn peel<'a>(&self, a: &'a Element) -> &'a Self::Elem {
                let Element::$kind(a) = a else { unreachable!("an element of another ring") };
                a
            }

            fn peel_mut<'a>(&self, a: &'a mut Element) -> &'a mut Self::Elem {
                let Element::$kind(a) = a else { unreachable!("an element of another ring") };
                a
            }
        })*

        /// Evaluates `body` with `ring` as the ring inside an extension.
        macro_rules! within {
            ($extension:expr, $inner:ident => $body:expr) => {
                match $extension {
                    $(Extension::$kind($inner) => $body,)*
                }
            };
        }
    };
}

kinds! {
    Gaussian(GaussianIntegers, Gaussian),
    Order(NumberOrder, Algebraic<Int>),
    Field(NumberField, Algebraic<Rational>),
    OverIntegers(Parameters<Integers>, Box<Poly<Integers>>),
    OverRationals(Parameters<Rationals>, Box<Poly<Rationals>>),
    OverPrime(Parameters<PrimeField>, Box<Poly<PrimeField>>),
}

/// Methods that take and give single elements.
macro_rules! arithmetic {
    ($($method:ident($($a:ident),*);)*) => {
        $(fn $method(&self, $($a: &Element),*) -> Element {
            within!(self, r => r.wrap(r.$method($(r.peel($a)),*)))
        })*
    };
}

/// Methods that tell something about an element.
macro_rules! properties {
    ($($method:ident -> $answer:ty;)*) => {
        $(fn $method(&self, a: &Element) -> $answer {
            within!(self, r => r.$method(r.peel(a)))
        })*
    };
}

// A default would hide what the ring inside does better.
#[warn(clippy::missing_trait_methods)]
impl Ring for Extension {
    type Elem = Element;

    arithmetic! {
        zero();
        one();
        neg(a);
        normalizing_unit(a);
        add(a, b);
        sub(a, b);
        mul(a, b);
    }

    properties! {
        is_zero -> bool;
        is_one -> bool;
        is_unit -> bool;
        size -> u64;
        format -> String;
    }

    fn integer(&self, n: &Int) -> Element {
        within!(self, r => r.wrap(r.integer(n)))
    }

    fn ideal_membership(&self, c: &Element, generators: &[Element]) -> Option<Vec<Element>> {
        within!(self, r => Some(r.wrap_all(r.ideal_membership(r.peel(c), &r.peel_all(generators))?)))
    }

    fn syzygies(&self, elements: &[Element]) -> Vec<Vec<Element>> {
        within!(self, r => {
            let syzygies = r.syzygies(&r.peel_all(elements));
            syzygies.into_iter().map(|s| r.wrap_all(s)).collect()
        })
    }

    fn named_elements(&self) -> Vec<(String, Element)> {
        within!(self, r => r.named_elements().into_iter().map(|(name, a)| (name, r.wrap(a))).collect())
    }

    fn as_principal(&self) -> Option<&dyn Principal<Element>> {
        within!(self, r => r.as_principal().is_some()).then_some(self)
    }

    fn is_field(&self) -> bool {
        within!(self, r => r.is_field())
    }

    fn pow(&self, a: &Element, exponent: u64) -> Element {
        within!(self, r => r.wrap(r.pow(r.peel(a), exponent)))
    }

    fn dot(&self, a: &[Element], b: &[Element]) -> Element {
        within!(self, r => r.wrap(r.dot(&r.peel_all(a), &r.peel_all(b))))
    }

    fn divide(&self, a: &Element, b: &Element) -> Option<Element> {
        within!(self, r => Some(r.wrap(r.divide(r.peel(a), r.peel(b))?)))
    }

    fn reduce(&self, c: &Element, generators: &[Element]) -> (Vec<Element>, Element) {
        within!(self, r => {
            let (cofactors, remainder) = r.reduce(r.peel(c), &r.peel_all(generators));
            (r.wrap_all(cofactors), r.wrap(remainder))
        })
    }

    fn tidy(&self, row: &mut [Element]) -> Element {
        within!(self, r => {
            let take = |a| std::mem::replace(r.peel_mut(a), r.zero());
            let mut inner: Vec<_> = row.iter_mut().map(take).collect();
            let unit = r.tidy(&mut inner);
            row.iter_mut().zip(inner).for_each(|(a, tidy)| *r.peel_mut(a) = tidy);
            r.wrap(unit)
        })
    }

    fn pseudo_divide(&self, a: &Element, b: &Element) -> Option<(Element, Element)> {
        within!(self, r => r.pseudo_divide(r.peel(a), r.peel(b)).map(|(u, q)| (r.wrap(u), r.wrap(q))))
    }

    fn scale_row(&self, row: &[Element], factor: &Element) -> Vec<Element> {
        row.iter().map(|c| self.mul(c, factor)).collect()
    }

    fn combine_rows(&self, factors: &[Element], rows: &[&[Element]], width: usize) -> Vec<Element> {
        within!(self, r => {
            let rows: Vec<_> = rows.iter().map(|row| r.peel_all(row)).collect();
            let rows: Vec<_> = rows.iter().map(Vec::as_slice).collect();
            r.wrap_all(r.combine_rows(&r.peel_all(factors), &rows, width))
        })
    }

    fn add_product(&self, sum: &mut Element, a: &Element, b: &Element) {
        within!(self, r => r.add_product(r.peel_mut(sum), r.peel(a), r.peel(b)));
    }

    fn add_scaled(
        &self,
        row: &mut [Element],
        factor: &Element,
        columns: &[u32],
        values: &[Element],
    ) {
        within!(self, r => {
            let factor = r.peel(factor);
            for (&column, value) in columns.iter().zip(values) {
                r.add_product(r.peel_mut(&mut row[column as usize]), factor, r.peel(value));
            }
        });
    }
}

const PRINCIPAL: &str = "only a principal ring is offered as one";

impl Principal<Element> for Extension {
    fn bezout(&self, a: &Element, b: &Element) -> (Element, Element, Element) {
        within!(self, r => {
            let (gcd, s, t) = r.as_principal().expect(PRINCIPAL).bezout(r.peel(a), r.peel(b));
            (r.wrap(gcd), r.wrap(s), r.wrap(t))
        })
    }

    fn div_rem(&self, a: &Element, b: &Element) -> (Element, Element) {
        within!(self, r => {
            let (quotient, remainder) = r.as_principal().expect(PRINCIPAL).div_rem(r.peel(a), r.peel(b));
            (r.wrap(quotient), r.wrap(remainder))
        })
    }
}

impl Supported for Extension {
    fn write(&self, c: &Element, writer: &mut Writer) {
        within!(self, r => r.write(r.peel(c), writer));
    }

    fn read(&self, reader: &mut Reader) -> Option<Element> {
        within!(self, r => Some(r.wrap(r.read(reader)?)))
    }
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        within!(self, r => fmt::Display::fmt(r, f))
    }
}
