//! The names of rings of coefficients.

use sagbi_poly::internal::{abridged, is_blank};
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{Int, Integers, PrimeField};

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

/// `base[names]/(equation)`.
#[derive(Clone, Debug)]
pub(crate) struct Coefficients {
    pub(crate) base: Base,
    pub(crate) names: Vec<String>,
    /// In the one name, as it is printed.
    pub(crate) equation: Option<String>,
    /// A second spelling of each name, such as `sqrt(-5)`.
    pub(crate) aliases: Vec<String>,
}

impl From<Base> for Coefficients {
    fn from(base: Base) -> Self {
        Self {
            base,
            names: Vec::new(),
            equation: None,
            aliases: Vec::new(),
        }
    }
}

impl Coefficients {
    /// Reads a ring. A root that is given no name gets one that the variables do not have.
    pub(crate) fn read(text: &Text, variables: &[Name]) -> Result<Self, Error> {
        let value = text.value();
        let (base, mut rest) = value.split_at(value.find('[').unwrap_or(value.len()));
        let mut ring = Self::from(read_base(text, trim(base))?);
        let mut lists = Vec::new();
        while let Some(after) = rest.strip_prefix('[') {
            let closed = after.split_once(']');
            let (list, after) =
                closed.ok_or_else(|| text.error_at(rest, "this `[` is never closed"))?;
            lists.push(trim(list));
            rest = trim(after);
        }
        let equation = rest.strip_prefix('/').map(trim);
        if equation.is_none() && !rest.is_empty() {
            return Err(text.error_at(rest, "expected `/(equation)` or nothing after the names"));
        }
        let radicand = |list| match (list, equation) {
            ("i" | "I", None) => Some("-1"),
            (_, None) => radicand(list),
            _ => None,
        };
        if let [list] = lists[..]
            && let Some(radicand) = radicand(list)
        {
            ring.adjoin_root(&integer(text, radicand)?, variables);
            ring.aliases = vec![if list == "i" { "I" } else { list }.to_owned()];
        } else {
            for list in lists {
                for name in variables::read(text, list)? {
                    if equation.is_none() && matches!(&*name.plain, "i" | "I") {
                        let cause = "i is a root of -1, which cannot be mixed with parameters";
                        return Err(name.place.error(cause));
                    }
                    ring.names.push(name.printed);
                    ring.aliases.push(name.plain);
                }
            }
            let equation = equation.map(|equation| ring.read_equation(text, equation));
            ring.equation = equation.transpose()?;
        }
        if ring.equation.is_some() && matches!(ring.base, Base::Prime(_)) {
            return Err(text.error("a root can be adjoined to ZZ or QQ, but not to GF(p)"));
        }
        Ok(ring)
    }

    fn adjoin_root(&mut self, square: &Int, variables: &[Name]) {
        let is_free = |name: &String| variables.iter().all(|v| v.printed != *name);
        let mut names = (1..).map(|length| "w".repeat(length));
        let name = match square.to_i64() {
            Some(-1) => "i".to_owned(),
            _ => names.find(is_free).unwrap_or_default(),
        };
        let sign = if square.is_negative() { '+' } else { '-' };
        self.equation = Some(format!("{name}^2 {sign} {}", square.abs()));
        self.names = vec![name];
    }

    fn read_equation(&self, text: &Text, equation: &str) -> Result<String, Error> {
        if self.names.len() != 1 {
            return Err(text.error_at(
                equation,
                "an equation needs exactly one name in the brackets",
            ));
        }
        let f = polynomial(&self.names, text, equation)?;
        Ok(f.to_string())
    }

    /// The coefficients of the equation, from the constant up.
    pub(crate) fn equation_coefficients(&self) -> Result<Vec<Int>, Error> {
        let text = Text::from(self.equation.as_deref().unwrap_or("0"));
        let f = polynomial(&self.names, &text, text.value())?;
        let mut coefficients = vec![Int::ZERO; f.degree() as usize + 1];
        for (monomial, c) in f.terms() {
            coefficients[monomial[0] as usize] = c.clone();
        }
        Ok(coefficients)
    }

    pub(crate) fn is_gaussian(&self) -> bool {
        self.equation.as_deref() == Some("i^2 + 1")
    }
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

fn read_base(text: &Text, base: &str) -> Result<Base, Error> {
    let length = base.find(|c: char| !c.is_alphabetic());
    let (name, rest) = base.split_at(length.unwrap_or(base.len()));
    let rest = trim(rest);
    let size = match (&*name.to_lowercase(), rest) {
        ("zz" | "z" | "ℤ" | "integer" | "integers", "") => return Ok(Base::Integers),
        // Singular names a field by its characteristic.
        ("qq" | "q" | "ℚ" | "rational" | "rationals", "") | ("", "0") => {
            return Ok(Base::Rationals);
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
                "unknown ring `{}`; expected ZZ, QQ, GF(p), ZZ[i], ZZ[w]/(w^2 + 5), QQ[s, t] or the like",
                abridged(base)
            );
            return Err(text.error_at(base, cause));
        }
    };
    let size = enclosed(size).unwrap_or(size);
    let p = integer(text, size)?;
    if p.is_negative() {
        return Err(text.error_at(size, "a prime is positive"));
    }
    let p = p.to_i64().map_or(u64::MAX, i64::unsigned_abs);
    PrimeField::new(p).map_err(|e| text.error_at(size, e))?;
    Ok(Base::Prime(p))
}
