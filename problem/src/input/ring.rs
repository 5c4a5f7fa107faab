//! The names of rings of coefficients.

use sagbi_poly::unstable::is_blank;
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{FiniteField, Int, Integers, PrimeField};

use super::base;
use super::text::{closing, enclosed, trim};
use super::variables::{self, Name};
use crate::{Error, Text};

const MAX_NESTING: usize = 20;

/// Gives a name made of one letter that the problem does not use.
type Free<'a> = &'a dyn Fn(&str) -> String;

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

impl Coefficients {
    /// Reads a ring. A root that is given no name gets one that the variables do not have.
    pub(crate) fn read(text: &Text, variables: &[Name]) -> Result<Self, Error> {
        let text = &text.respelled(&without_latex(&variables::unquoted(text.as_str())));
        let value = text.value();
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
        match value.split_once("minpoly") {
            Some((field, equation)) if trim(equation).starts_with('=') => {
                let field = trim(trim(field).trim_end_matches(';'));
                let equation = trim(&trim(equation)[1..]);
                Self::listed(text, enclosed(field).unwrap_or(field), Some(equation))
            }
            _ => Self::nested(text, value, &free, 0),
        }
    }

    /// Singular's characteristic with names after it, such as `0, s, t`.
    fn listed(text: &Text, list: &str, equation: Option<&str>) -> Result<Self, Error> {
        let (first, names) = list.split_once(',').unwrap_or((list, &list[list.len()..]));
        let (first, names) = (trim(first), trim(names));
        if first == "integer" && equation.is_none() {
            return Ok(base::of_size(text, names, false)?.0.into());
        }
        let (base, degree) = match first.parse::<u64>() {
            Ok(1..) => base::of_size(text, first, true)?,
            _ => base::read(text, first)?,
        };
        let (mut ring, names) = (Self::from(base), variables::read(text, names)?);
        match (&names[..], equation, degree) {
            _ if base == Base::Integers => return Err(text.error_at(first, "expected a field")),
            ([name], Some(equation), 1) => ring.adjoin_by(text, name, equation)?,
            ([name], None, 2..) => ring.adjoin_generator(text, &name.printed, degree)?,
            (_, None, 1) => ring.extend(names, true)?,
            _ => return Err(text.error_at(list, "a root needs one name and one equation")),
        }
        Ok(ring)
    }

    /// A ring that may start with another one in brackets, after `frac` or `toField` or nothing.
    fn nested(text: &Text, value: &str, free: Free, depth: usize) -> Result<Self, Error> {
        let call = value.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let (name, mut rest) = (&value[..value.len() - call.len()], Brackets(trim(call)));
        let is_field = matches!(name, "frac" | "Frac" | "toField");
        let inner = match is_field || name.is_empty() {
            true => rest.take('(', text)?,
            false => None,
        };
        let Some(inner) = inner else {
            let (name, rest) = value.split_at(base::end(value));
            let (base, degree) = base::read(text, trim(name))?;
            let mut ring = Self::from(base);
            if degree > 1 {
                ring.adjoin_generator(text, &free("a"), degree)?;
            }
            return ring.followed_by(text, Brackets(rest), free);
        };
        let first = inner.split_once(',').map(|(first, _)| trim(first));
        let mut ring = if first.is_some_and(|first| first.chars().all(char::is_alphanumeric)) {
            Self::listed(text, inner, None)?
        } else if depth < MAX_NESTING {
            Self::nested(text, inner, free, depth + 1)?
        } else {
            let cause = format!("nesting passes the limit of {MAX_NESTING} brackets");
            return Err(text.error_at(value, cause));
        };
        let squeezed = || inner.replace(is_blank, "").replace("[I]", "[i]");
        if name == "frac"
            && squeezed()
                .split("[i]")
                .skip(1)
                .any(|after| !after.starts_with('/'))
        {
            let cause = "in Macaulay2 this i is a parameter: give that another name, or write QQ[i] for a root of -1";
            return Err(text.error_at(inner, cause));
        } else if name == "toField" && (ring.base == Base::Integers || !ring.parameters.is_empty())
        {
            return Err(text.error_at(inner, "this is not a field; frac(...) makes one"));
        } else if is_field {
            ring.fractions.append(&mut ring.parameters);
            if ring.base == Base::Integers {
                ring.base = Base::Rationals;
            }
        }
        ring.followed_by(text, rest, free)
    }

    /// This ring with the root and the names in `rest`.
    fn followed_by(self, text: &Text, mut rest: Brackets, free: Free) -> Result<Self, Error> {
        let mut ring = self;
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
            if list.starts_with(if are_fractions { '(' } else { '[' }) {
                let cause = "double brackets mean power series, which are not supported: QQ[t] and QQ(t) have a parameter";
                return Err(text.error_at(place, cause));
            }
            // This option of Macaulay2 says that the names have no degree, as is so here.
            let list = list.strip_suffix(", DegreeRank => 0").unwrap_or(list);
            let equation = if are_fractions { None } else { rest.equation() };
            let square = if matches!(list, "i" | "I") {
                Some("-1")
            } else {
                radicand(list)
            };
            if are_fractions && (ring.base == Base::Integers || !ring.parameters.is_empty()) {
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
                ring.adjoin_by(text, &name, equation)?;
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
                ring.extend(variables::read(text, list)?, are_fractions)?;
            }
        }
    }

    fn extend(&mut self, names: Vec<Name>, are_fractions: bool) -> Result<(), Error> {
        for name in names {
            if matches!(&*name.plain, "i" | "I") {
                let cause = "i is a root of -1, and needs brackets of its own, as in ZZ[i][t]";
                return Err(name.place.error(cause));
            } else if radicand(name.place.value()).is_some() {
                let cause = "a root needs brackets of its own, as in ZZ[sqrt(2)][t], and only one can be adjoined";
                return Err(name.place.error(cause));
            }
            self.aliases.push(name.plain);
            match are_fractions {
                true => self.fractions.push(name.printed),
                false => self.parameters.push(name.printed),
            }
        }
        Ok(())
    }

    /// Adjoins the usual generator of the finite field of this degree.
    fn adjoin_generator(&mut self, text: &Text, name: &str, degree: usize) -> Result<(), Error> {
        if let Base::Prime(p) = self.base {
            let field = PrimeField::new(p).and_then(|p| FiniteField::of_degree(p, name, degree));
            let printed = field.map_err(|e| text.error(e))?.to_string();
            let equation = printed.split_once("/(").map_or("", |(_, rest)| rest);
            self.adjoin(name, name, equation.trim_end_matches(')').to_owned());
        }
        Ok(())
    }

    fn adjoin_by(&mut self, text: &Text, name: &Name, equation: &str) -> Result<(), Error> {
        let call = equation.strip_prefix("ideal").map(trim);
        let equation = call
            .filter(|call| call.starts_with('('))
            .unwrap_or(equation);
        let f = polynomial(std::slice::from_ref(&name.printed), text, equation)?;
        self.adjoin(&name.printed, &name.plain, f.to_string());
        Ok(())
    }

    fn adjoin(&mut self, name: &str, alias: &str, equation: String) {
        self.root = Some(Root {
            name: name.to_owned(),
            equation,
        });
        self.aliases.push(alias.to_owned());
    }

    /// A warning for each parameter whose name usually stands for a number.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let warning = |name: &String| {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
            let cure = match &*stem.to_lowercase() {
                "ii" | "im" => "for the imaginary unit, write i",
                "omega" | "ω" | "zeta" | "ζ" | "sqrt" | "sqrtm" | "cbrt" | "root" => {
                    "a root needs its equation, as in ZZ[w]/(w^2 + w + 1)"
                }
                _ => return None,
            };
            Some(format!("`{name}` is a parameter of this ring: {cure}"))
        };
        self.fractions
            .iter()
            .chain(&self.parameters)
            .filter_map(warning)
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

/// The text, padded to its former length, with `Z` for `\mathbb{Z}`, `alpha` for `\alpha`, `mass` for
/// `\mathit{mass}`, and blanks for the spaces of LaTeX.
fn without_latex(ring: &str) -> String {
    let mut plain = ring
        .replace(r"\;", "  ")
        .replace(r"\,", "  ")
        .replace('$', " ");
    for name in GREEK {
        plain = plain.replace(&format!(r"\{name}"), &format!(" {name}"));
    }
    let mut pieces = plain.split(r"\math");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let fonts = ["bb{", "it{", "rm{", "tt{"].iter();
        let group = fonts.filter_map(|font| piece.strip_prefix(font)).next();
        match group.and_then(|group| group.split_once('}')) {
            Some((name, rest)) => text + &" ".repeat(r"\mathbb{}".len()) + name + rest,
            None => text + r"\math" + piece,
        }
    })
}

/// The `d` of `sqrt(d)`, `sqrt2` or `√d`.
pub(crate) fn radicand(root: &str) -> Option<&str> {
    let is_named = root
        .get(..4)
        .is_some_and(|name| name.eq_ignore_ascii_case("sqrt"));
    let is_number = |rest: &&str| rest.parse::<i64>().is_ok();
    let rest = is_named.then(|| trim(&root[4..]));
    let call = rest.and_then(|rest| enclosed(rest).or(Some(rest).filter(is_number)));
    call.or_else(|| root.strip_prefix('√'))
}

fn polynomial(names: &[String], text: &Text, part: &str) -> Result<Poly<Integers>, Error> {
    let ring = PolyRing::new(Integers, names, TermOrder::lex()).map_err(|e| text.error(e))?;
    (ring.parse(part)).map_err(|e| text.error_at(&part[e.offset()..], e.cause()))
}

/// A number, which may be written as in `2^31 - 1`.
pub(super) fn integer(text: &Text, part: &str) -> Result<Int, Error> {
    if let Some(letter) = part.find(char::is_alphabetic) {
        return Err(text.error_at(&part[letter..], "expected a whole number"));
    }
    let f = polynomial(&[], text, part)?;
    Ok(f.leading_coefficient().cloned().unwrap_or(Int::ZERO))
}

/// Names of Greek letters that are commands in LaTeX.
pub(crate) const GREEK: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi",
    "omega",
];
