//! Polynomials and coefficients as a checkpoint holds them. A change here is a new version of the format.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;
use sagbi_groebner_r::{Parameters, RationalFunction, RationalFunctions};
use sagbi_poly::unstable::{Give, Take};
use sagbi_poly::{MAX_DEGREE, Poly, PolyRing};
use sagbi_ring_traits::{Algebraic, FiniteField, Gaussian, GaussianIntegers, Int, Integers};
use sagbi_ring_traits::{NumberField, NumberOrder, PrimeField, Rational, Rationals, Ring, Scalars};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The exponents and the coefficient of each term.
pub(super) type Terms = Vec<(Vec<u32>, Value)>;

/// A coefficient, without its ring.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Value {
    Residue(u64),
    Integer(i64),
    /// An integer in little-endian two's complement.
    Long(Vec<u8>),
    /// A numerator and a denominator, or a real and an imaginary part.
    Pair(Box<[Value; 2]>),
    /// The coordinates in the powers of a root.
    List(Vec<Value>),
    /// A polynomial in the parameters.
    Polynomial(Terms),
}

impl Value {
    fn pair(first: Self, second: Self) -> Self {
        Self::Pair(Box::new([first, second]))
    }

    fn parts<R: Storable>(&self, ring: &R) -> Option<[R::Elem; 2]> {
        let Self::Pair(pair) = self else { return None };
        Some([ring.read(&pair[0])?, ring.read(&pair[1])?])
    }

    fn list<R: Storable>(ring: &R, coordinates: &[R::Elem]) -> Self {
        Self::List(coordinates.iter().map(|c| ring.value(c)).collect())
    }

    fn coordinates<R: Storable>(&self, ring: &R, most: usize) -> Option<Vec<R::Elem>> {
        match self {
            Self::List(list) if list.len() <= most => list.iter().map(|c| ring.read(c)).collect(),
            _ => None,
        }
    }

    fn poly<R: Storable>(&self, ring: &PolyRing<R>) -> Option<Poly<R>> {
        match self {
            Self::Polynomial(terms) => sum(terms, ring),
            _ => None,
        }
    }
}

pub(super) fn terms_of<R: Storable>(f: &Poly<R>) -> Terms {
    let ring = f.ring().coefficients();
    f.terms()
        .map(|(m, c)| (m.to_vec(), ring.value(c)))
        .collect()
}

/// The sum of the terms, if they are terms of `ring`.
pub(super) fn sum<R: Storable>(terms: &Terms, ring: &PolyRing<R>) -> Option<Poly<R>> {
    let mut read = Vec::with_capacity(terms.len());
    for (exponents, c) in terms {
        let degree: u64 = exponents.iter().map(|&e| u64::from(e)).sum();
        (exponents.len() == ring.variables().len() && degree <= MAX_DEGREE).then_some(())?;
        read.push((exponents, ring.coefficients().read(c)?));
    }
    Some(ring.sum_of_terms(read))
}

/// A polynomial in the facts of a session. In a file it is a string of bytes that holds its [`Terms`].
#[derive(Clone)]
pub(crate) enum Polynomial<'a, R: Ring> {
    /// One that a layer keeps, on its way into a file.
    Lent(&'a Poly<R>),
    /// The bytes, which are read only when a question needs them.
    Packed(Arc<[u8]>),
}

impl<R: Ring> Polynomial<'_, R> {
    pub(super) fn of_terms(terms: &Terms) -> Self {
        Self::Packed(packed(terms).into())
    }
}

fn packed(terms: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(terms).expect("lists of known length, written to memory")
}

/// Is serialized as the [`Terms`] of a polynomial, without a copy of them all.
struct TermsOf<'a, R: Ring>(&'a Poly<R>);

impl<R: Storable> Serialize for TermsOf<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ring = self.0.ring().coefficients();
        serializer.collect_seq(self.0.terms().map(|(m, c)| (m, ring.value(c))))
    }
}

impl<R: Storable> Serialize for Polynomial<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Lent(f) => serializer.serialize_bytes(&packed(&TermsOf(f))),
            Self::Packed(bytes) => serializer.serialize_bytes(bytes),
        }
    }
}

impl<'de, R: Ring> Deserialize<'de> for Polynomial<'_, R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&[u8]>::deserialize(deserializer).map(|bytes| Self::Packed(bytes.into()))
    }
}

impl<'a, R: Storable> Give<'a, R> for Polynomial<'a, R> {
    fn give(f: Cow<'a, Poly<R>>) -> Self {
        match f {
            Cow::Borrowed(f) => Self::Lent(f),
            Cow::Owned(f) => Self::Packed(packed(&TermsOf(&f)).into()),
        }
    }
}

impl<R: Storable> Take<R> for Polynomial<'_, R> {
    fn take(&self, ring: &PolyRing<R>) -> Option<Poly<R>> {
        match self {
            Self::Lent(f) => Take::take(*f, ring),
            Self::Packed(bytes) => sum(&postcard::from_bytes(bytes).ok()?, ring),
        }
    }
}

/// A ring whose elements a checkpoint can hold.
pub(crate) trait Storable: Ring {
    fn value(&self, c: &Self::Elem) -> Value;

    /// The element with this value, if the ring has one.
    fn read(&self, value: &Value) -> Option<Self::Elem>;
}

impl Storable for Integers {
    fn value(&self, c: &Int) -> Value {
        let long = || Value::Long(c.to_big().to_signed_bytes_le());
        c.to_i64().map_or_else(long, Value::Integer)
    }

    fn read(&self, value: &Value) -> Option<Int> {
        match value {
            Value::Integer(n) => Some((*n).into()),
            Value::Long(bytes) => Some(BigInt::from_signed_bytes_le(bytes).into()),
            _ => None,
        }
    }
}

impl Storable for Rationals {
    fn value(&self, c: &Rational) -> Value {
        let (numerator, denominator) = c.parts();
        Value::pair(Integers.value(&numerator), Integers.value(&denominator))
    }

    fn read(&self, value: &Value) -> Option<Rational> {
        let [numerator, denominator] = value.parts(&Integers)?;
        Rational::new(&numerator, &denominator)
    }
}

impl Storable for PrimeField {
    fn value(&self, c: &u64) -> Value {
        Value::Residue(*c)
    }

    fn read(&self, value: &Value) -> Option<u64> {
        match *value {
            Value::Residue(c) if c < self.characteristic() => Some(c),
            _ => None,
        }
    }
}

impl Storable for GaussianIntegers {
    fn value(&self, c: &Gaussian) -> Value {
        Value::pair(Integers.value(&c.re), Integers.value(&c.im))
    }

    fn read(&self, value: &Value) -> Option<Gaussian> {
        value.parts(&Integers).map(|[re, im]| Gaussian::new(re, im))
    }
}

impl Storable for NumberOrder {
    fn value(&self, c: &Algebraic<Int>) -> Value {
        Value::list(&Integers, c.coordinates())
    }

    fn read(&self, value: &Value) -> Option<Algebraic<Int>> {
        Some(self.element(value.coordinates(&Integers, self.degree())?))
    }
}

impl Storable for NumberField {
    fn value(&self, c: &Algebraic<Rational>) -> Value {
        Value::list(&Rationals, c.coordinates())
    }

    fn read(&self, value: &Value) -> Option<Algebraic<Rational>> {
        Some(self.element(value.coordinates(&Rationals, self.degree())?))
    }
}

impl Storable for FiniteField {
    fn value(&self, c: &Algebraic<u64>) -> Value {
        Value::List(c.coordinates().iter().map(|&c| Value::Residue(c)).collect())
    }

    fn read(&self, value: &Value) -> Option<Algebraic<u64>> {
        let Scalars::Residues(field) = self.as_coordinates()?.scalars() else {
            return None;
        };
        Some(self.element(value.coordinates(&field, self.degree())?))
    }
}

impl<R: Storable> Storable for Parameters<R> {
    fn value(&self, c: &Poly<R>) -> Value {
        Value::Polynomial(terms_of(c))
    }

    fn read(&self, value: &Value) -> Option<Poly<R>> {
        value.poly(self.polynomials())
    }
}

impl<R: Storable> Storable for RationalFunctions<R> {
    fn value(&self, c: &RationalFunction<R>) -> Value {
        let parts = [terms_of(c.numerator()), terms_of(&c.denominator())];
        Value::Pair(Box::new(parts.map(Value::Polynomial)))
    }

    fn read(&self, value: &Value) -> Option<RationalFunction<R>> {
        let Value::Pair(pair) = value else {
            return None;
        };
        let ring = self.polynomials();
        RationalFunction::new(&pair[0].poly(ring)?, &pair[1].poly(ring)?)
    }
}
