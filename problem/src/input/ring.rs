//! The names of rings of coefficients.

use sagbi_poly::internal::{abridged, is_blank};
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{FiniteField, Int, Integers, PrimeField, Ring, RingError};

use super::text::{enclosed, trim};
use super::variables::{self, Name};
use crate::{Error, Text};

/// The prime ring under the coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    Integers,
    Rationals,
    Prime(u64),
}

/// A root of an equation that is adjoined to the base.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub(crate) name: String,
    /// As it is printed.
    pub(crate) equation: String,
}

/// `base[root]/(equation)(fractions)[parameters]`.
#[derive(Clone, Debug)]
pub(crate) struct Coefficients {
    pub(crate) base: Base,
    pub(crate) root: Option<Root>,
    /// The names that can be divided by.
    pub(crate) fractions: Vec<String>,
    pub(crate) parameters: Vec<String>,
    /// A second spelling of each name, such as `sqrt(-5)`.
    pub(crate) aliases: Vec<String>,
}

impl From<Base> for Coefficients {
    fn from(base: Base) -> Self {
        Self {
            base,
            root: None,
            fractions: Vec::new(),
            parameters: Vec::new(),
            aliases: Vec::new(),
        }
    }
}

/// The text after the base, in one pair of brackets after another.
struct Brackets<'a>(&'a str);

impl<'a> Brackets<'a> {
    /// What the next pair holds, if it starts with `open`.
    fn take(&mut self, open: char, text: &Text) -> Result<Option<&'a str>, Error> {
        if !self.0.starts_with(open) {
            return Ok(None);
        }
        let close = closing(self.0)
            .ok_or_else(|| text.error_at(self.0, format!("this `{open}` is never closed")))?;
        let inner = trim(&self.0[1..close]);
        self.0 = trim(&self.0[close + 1..]);
        Ok(Some(inner))
    }

    /// The equation after a `/`. Only one in brackets can be followed by more.
    fn equation(&mut self) -> Option<&'a str> {
        let after = trim(self.0.strip_prefix('/')?);
        let close = after.starts_with('(').then(|| closing(after)).flatten();
        let starts_names = |rest: &str| {
            let names = closing(rest).map(|close| &rest[1..close]);
            rest.starts_with('[')
                || rest.starts_with('(')
                    && names.is_some_and(|names| !names.contains(['+', '-', '^', '*']))
        };
        let end = close
            .map(|close| close + 1)
            .filter(|&end| starts_names(trim(&after[end..])));
        let (equation, rest) = after.split_at(end.unwrap_or(after.len()));
        self.0 = trim(rest);
        Some(equation)
    }
}

/// The place of the bracket that closes the one at the start.
fn closing(text: &str) -> Option<usize> {
    let (open, close) = [('(', ')'), ('[', ']')]
        .into_iter()
        .find(|(open, _)| text.starts_with(*open))?;
    let mut depth = 0;
    text.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })
}

impl Coefficients {
    /// Reads a ring. A root that is given no name gets one that the variables do not have.
    pub(crate) fn read(text: &Text, variables: &[Name]) -> Result<Self, Error> {
        let value = text.value();
        let (base, rest) = value.split_at(end_of_base(value));
        let ((base, degree), mut rest) = (read_base(text, trim(base))?, Brackets(rest));
        let mut ring = Self::from(base);
        let free = |letter: &str| {
            let is_free = |name: &String| {
                variables.iter().all(|v| v.printed != *name)
                    && !value
                        .split(|c: char| !c.is_alphanumeric())
                        .any(|word| word == name)
            };
            (1..)
                .map(|length| letter.repeat(length))
                .find(is_free)
                .unwrap_or_default()
        };
        if let (Base::Prime(p), 2..) = (base, degree) {
            let (name, field) = (free("a"), PrimeField::new(p).map_err(|e| text.error(e))?);
            let printed = FiniteField::of_degree(field, &*name, degree)
                .map_err(|e| text.error(e))?
                .to_string();
            let equation = printed
                .split_once("/(")
                .and_then(|(_, rest)| rest.strip_suffix(')'));
            ring.adjoin(&name, &name, equation.unwrap_or_default().to_owned());
        }
        loop {
            let place = rest.0;
            let (list, are_fractions) = match rest.take('[', text)? {
                Some(list) => (list, false),
                None => match rest.take('(', text)? {
                    Some(list) => (list, true),
                    None if place.is_empty() => return Ok(ring),
                    None => {
                        return Err(text
                            .error_at(place, "expected `/(equation)` or nothing after the names"));
                    }
                },
            };
            let equation = if are_fractions { None } else { rest.equation() };
            let square = if matches!(list, "i" | "I") {
                Some("-1")
            } else {
                radicand(list)
            };
            if are_fractions && (base == Base::Integers || !ring.parameters.is_empty()) {
                return Err(text.error_at(
                    place,
                    "round brackets make a field, so they follow one, as in QQ(t)",
                ));
            } else if (equation.is_some() || square.is_some()) && !ring.aliases.is_empty() {
                return Err(text.error_at(
                    list,
                    "only one root can be adjoined, and it comes first, as in ZZ[i][t]",
                ));
            } else if let Some(equation) = equation {
                let Ok([name]) = <[Name; 1]>::try_from(variables::read(text, list)?) else {
                    return Err(text.error_at(
                        equation,
                        "an equation needs exactly one name in the brackets",
                    ));
                };
                let f = polynomial(std::slice::from_ref(&name.printed), text, equation)?;
                ring.adjoin(&name.printed, &name.plain, f.to_string());
            } else if let Some(square) = square {
                let square = integer(text, square)?;
                let name = if square.to_i64() == Some(-1) {
                    "i".to_owned()
                } else {
                    free("w")
                };
                let sign = if square.is_negative() { '+' } else { '-' };
                ring.adjoin(
                    &name,
                    if list == "i" { "I" } else { list },
                    format!("{name}^2 {sign} {}", square.abs()),
                );
            } else {
                for name in variables::read(text, list)? {
                    if matches!(&*name.plain, "i" | "I") {
                        return Err(name.place.error(
                            "i is a root of -1, and needs brackets of its own, as in ZZ[i][t]",
                        ));
                    }
                    ring.aliases.push(name.plain);
                    if are_fractions {
                        &mut ring.fractions
                    } else {
                        &mut ring.parameters
                    }
                    .push(name.printed);
                }
            }
        }
    }

    fn adjoin(&mut self, name: &str, alias: &str, equation: String) {
        self.root = Some(Root {
            name: name.to_owned(),
            equation,
        });
        self.aliases.push(alias.to_owned());
    }

    /// All names, in order.
    pub(crate) fn names(&self) -> impl Iterator<Item = &String> + Clone {
        self.root
            .iter()
            .map(|root| &root.name)
            .chain(&self.fractions)
            .chain(&self.parameters)
    }
}

impl Root {
    /// The coefficients of the equation, from the constant up.
    pub(crate) fn coefficients(&self) -> Result<Vec<Int>, Error> {
        let text = Text::from(&*self.equation);
        let f = polynomial(std::slice::from_ref(&self.name), &text, text.value())?;
        let mut coefficients = vec![Int::ZERO; f.degree() as usize + 1];
        for (monomial, c) in f.terms() {
            coefficients[monomial[0] as usize] = c.clone();
        }
        Ok(coefficients)
    }

    pub(crate) fn is_gaussian(&self) -> bool {
        self.equation == "i^2 + 1"
    }
}

/// The base ends at a square bracket, or at a round one that starts with a name.
fn end_of_base(ring: &str) -> usize {
    let ends = |&(k, c): &(usize, char)| {
        c == '['
            || c == '('
                && k > 0
                && trim(&ring[k + 1..]).starts_with(|c: char| c.is_alphabetic() || c == '√')
                && !needs_size(trim(&ring[..k]))
    };
    ring.char_indices()
        .find(ends)
        .map_or(ring.len(), |(k, _)| k)
}

fn needs_size(name: &str) -> bool {
    name.ends_with('/')
        || matches!(
            &*name.to_lowercase(),
            "gf" | "f" | "ff" | "𝔽" | "finitefield" | "zmod"
        )
}

/// The `d` of `sqrt(d)` or `√d`.
pub(crate) fn radicand(root: &str) -> Option<&str> {
    let is_named = root
        .get(..4)
        .is_some_and(|name| name.eq_ignore_ascii_case("sqrt"));
    let call = is_named.then(|| enclosed(trim(&root[4..]))).flatten();
    call.or_else(|| root.strip_prefix('√'))
}

fn polynomial(names: &[String], text: &Text, part: &str) -> Result<Poly<Integers>, Error> {
    let ring = PolyRing::new(Integers, names, TermOrder::lex()).map_err(|e| text.error(e))?;
    (ring.parse(part)).map_err(|e| text.error_at(&part[e.offset()..], e.cause()))
}

/// A number, which may be written as in `2^31 - 1`.
fn integer(text: &Text, part: &str) -> Result<Int, Error> {
    if let Some(letter) = part.find(char::is_alphabetic) {
        return Err(text.error_at(&part[letter..], "expected a whole number"));
    }
    let f = polynomial(&[], text, part)?;
    Ok(f.leading_coefficient().cloned().unwrap_or(Int::ZERO))
}

/// The prime ring, and the degree over it.
fn read_base(text: &Text, base: &str) -> Result<(Base, usize), Error> {
    let length = base.find(|c: char| !c.is_alphabetic());
    let (name, rest) = base.split_at(length.unwrap_or(base.len()));
    let rest = trim(rest);
    let size = match (&*name.to_lowercase(), rest) {
        ("zz" | "z" | "ℤ" | "integer" | "integers", "") => return Ok((Base::Integers, 1)),
        // Singular names a field by its characteristic.
        ("qq" | "q" | "ℚ" | "rational" | "rationals", "") | ("", "0") => {
            return Ok((Base::Rationals, 1));
        }
        ("", _) if rest.parse::<u64>().is_ok() => rest,
        ("gf" | "f" | "ff" | "𝔽" | "finitefield" | "zmod", _) if !rest.is_empty() => {
            rest.trim_start_matches('_')
        }
        ("zz" | "z" | "ℤ", _) if rest.starts_with('/') => {
            let modulus = trim(&rest[1..]);
            let is_ring = |c| matches!(c, 'Z' | 'z' | 'ℤ' | '*') || is_blank(c);
            enclosed(modulus)
                .unwrap_or(modulus)
                .trim_end_matches(is_ring)
        }
        _ => {
            let cause = format!(
                "unknown ring `{}`; expected ZZ, QQ, GF(p), ZZ[i], ZZ[w]/(w^2 + 5), QQ[s, t], QQ(t) or the like",
                abridged(base)
            );
            return Err(text.error_at(base, cause));
        }
    };
    let size = enclosed(size).unwrap_or(size);
    let number = match size.split_once(',') {
        Some((p, k)) => integer(text, &format!("({p})^({k})"))
            .map_err(|_| text.error_at(size, "expected a prime and a degree"))?,
        None => integer(text, size)?,
    };
    if number.is_negative() {
        return Err(text.error_at(size, "a prime is positive"));
    }
    let is_field = needs_size(name) && !name.eq_ignore_ascii_case("zmod");
    let (p, degree) = if is_field {
        as_power(&number)
    } else {
        (number.clone(), 1)
    };
    let p = p.to_i64().map_or(u64::MAX, i64::unsigned_abs);
    match PrimeField::new(p) {
        Ok(_) => Ok((Base::Prime(p), degree)),
        Err(RingError::NotPrime(2..)) if is_field => {
            Err(text.error_at(size, format!("{number} is not a prime, nor a power of one")))
        }
        Err(RingError::NotPrime(2..)) => Err(text.error_at(
            size,
            format!(
                "{number} is not a prime; for ZZ/{number}, write `ring: ZZ` and `modulo: {number}`"
            ),
        )),
        Err(fault) => Err(text.error_at(size, fault)),
    }
}

/// The least number of which `n` is a power, and the exponent, if that could be the size of a field.
fn as_power(n: &Int) -> (Int, usize) {
    let exponents = (2..n.bits().min(2048) as u32)
        .rev()
        .filter(|_| n.bits() < 2048);
    let mut roots = exponents.map(|k| (Int::from(n.to_big().nth_root(k)), k));
    let exact = roots.find(|(root, k)| Integers.pow(root, (*k).into()) == *n);
    exact.map_or((n.clone(), 1), |(root, k)| (root, k as usize))
}
