//! Hilbert series as rational functions.

use std::fmt;

use itertools::Itertools;
use sagbi_control::unstable::{Arrange, Metered, keep_watch};
use sagbi_control::{Control, Stop};
use sagbi_poly::{Monomial, MonomialIdeal, Numerator};
use sagbi_ring_traits::{Int, Integers, Rational, Ring};

/// The most values of a Hilbert function that are listed.
pub const MAX_VALUES: u64 = 1_000_000;

/// The quotient by `1 - t^degree`, if that divides.
fn over_one_minus(numerator: &Numerator, degree: u64) -> Option<Numerator> {
    keep_watch(64 * numerator.terms().len());
    let classes = numerator
        .terms()
        .iter()
        .into_group_map_by(|(k, _)| k % degree);
    let total = |class: &Vec<&(u64, Int)>| class.iter().fold(Int::ZERO, |sum, (_, c)| &sum + c);
    if !classes.values().all(|class| total(class).is_zero()) {
        return None;
    }
    // Within a class of degrees, the coefficients of the quotient are the partial sums.
    let mut quotient = Vec::new();
    for class in classes.values() {
        let mut sum = Int::ZERO;
        for (&(from, ref c), &(to, _)) in class.iter().copied().tuple_windows() {
            sum = &sum + c;
            if !sum.is_zero() {
                quotient.extend(
                    (from..to)
                        .step_by(degree as usize)
                        .map(|k| (k, sum.clone())),
                );
            }
        }
    }
    Some(quotient.into_iter().collect())
}

/// The series `Σ rank(A_d) t^d`, as a polynomial over a product of factors `1 - t^d`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct HilbertSeries {
    numerator: Numerator,
    denominator: Vec<u64>,
}

impl HilbertSeries {
    /// `numerator` over the degrees of the basis, rewritten over as few degrees of the given
    /// generators as will do.
    pub(super) fn new(mut numerator: Numerator, basis: &[u64], given: Vec<u64>) -> Self {
        for &degree in &given {
            numerator = numerator.times_one_minus(&degree);
        }
        for &degree in basis {
            numerator =
                over_one_minus(&numerator, degree).expect("the generators give a denominator");
        }
        Self::lowest(numerator, given)
    }

    /// `numerator` over these degrees, with as many of them cancelled as can be.
    fn lowest(mut numerator: Numerator, mut given: Vec<u64>) -> Self {
        given.arrange_by(|a, b| b.cmp(a));
        given.retain(|&degree| {
            over_one_minus(&numerator, degree)
                .map(|q| numerator = q)
                .is_none()
        });
        given.reverse();
        Self {
            numerator,
            denominator: given,
        }
    }

    /// That of a polynomial ring modulo some monomials. Variables of degree 0 are left out, and must not occur.
    pub(crate) fn of_quotient(
        ideal: Vec<Monomial>,
        degrees: &[u64],
        control: &Control,
    ) -> Result<Self, Stop> {
        control.charge(ideal.len() * (degrees.len() + ideal.len() / 32))?;
        let numerator =
            MonomialIdeal::new(degrees.len(), ideal).hilbert_numerator(degrees, &0, control)?;
        Ok(Self::lowest(
            numerator,
            degrees.iter().copied().filter(|&d| d > 0).collect(),
        ))
    }

    /// That of an algebra with generators of these degrees, which is a free module with so many generators of
    /// each degree over a polynomial ring.
    pub(crate) fn of_free_module(counts: &[u64], variables: &[u64], generators: &[u64]) -> Self {
        let terms = (0..).zip(counts).filter(|(_, count)| **count > 0);
        let numerator = terms
            .map(|(degree, &count)| (degree, count.into()))
            .collect();
        Self::new(
            numerator,
            variables,
            generators.iter().copied().filter(|&d| d > 0).collect(),
        )
    }

    /// The rank in one degree, unless that is too high to expand to.
    pub(crate) fn coefficient(&self, degree: u64) -> Option<Int> {
        (degree <= MAX_VALUES).then(|| self.coefficients(degree as usize).pop())?
    }

    /// The multiplicity: the limit of `(1 - t)^dimension` times the series at 1, with the gcd of the degrees
    /// in which the algebra is not zero as the unit of degree. For generators of one degree over a field, this is
    /// the degree of their projective variety.
    #[doc(alias = "multiplicity")]
    pub fn degree(&self) -> Rational {
        let order = self.numerator.order_at_one();
        let whole = |n: u64| Int::from(n);
        let moment = |(degree, c): (u64, &Int)| Integers.pow(&-whole(degree), order as u64) * c;
        let all = self
            .numerator
            .terms()
            .iter()
            .map(|term| &term.0)
            .chain(&self.denominator);
        let unit = all.fold(Int::ZERO, |gcd, &degree| gcd.gcd(&whole(degree)));
        let above = self.numerator().map(moment).sum::<Int>()
            * Integers.pow(&unit, self.dimension() as u64);
        let below = (1..=order as u64).chain(self.denominator.iter().copied());
        Rational::new(&above, &below.map(whole).product()).expect("positive degrees")
    }

    /// The series with each degree divided by `unit`.
    ///
    /// # Panics
    /// Unless that divides them all.
    #[must_use]
    pub fn in_units_of(&self, unit: u64) -> Self {
        let divided = |degree: u64| {
            assert!(
                degree.is_multiple_of(unit),
                "the unit does not divide a degree"
            );
            degree / unit
        };
        Self {
            numerator: self
                .numerator()
                .map(|(degree, c)| (divided(degree), c.clone()))
                .collect(),
            denominator: self.denominator.iter().copied().map(divided).collect(),
        }
    }

    /// The degrees and coefficients of the numerator's terms, ascending.
    pub fn numerator(&self) -> impl Iterator<Item = (u64, &Int)> {
        self.numerator
            .terms()
            .iter()
            .map(|(degree, c)| (*degree, c))
    }

    /// The `d` of each factor `1 - t^d` of the denominator, ascending.
    pub fn denominator(&self) -> &[u64] {
        &self.denominator
    }

    /// The order of the pole at 1: the Krull dimension of the algebra over the field of fractions
    /// of its coefficients.
    pub fn dimension(&self) -> usize {
        self.denominator
            .len()
            .saturating_sub(self.numerator.order_at_one())
    }

    /// The ranks in the degrees from 0 to `up_to`.
    pub fn coefficients(&self, up_to: usize) -> Vec<Int> {
        let mut values = vec![Int::ZERO; up_to + 1];
        for (degree, c) in self.numerator().take_while(|term| term.0 <= up_to as u64) {
            values[degree as usize] = c.clone();
        }
        for degree in self
            .denominator
            .iter()
            .filter_map(|&d| usize::try_from(d).ok())
        {
            for k in degree..=up_to {
                values[k] = &values[k] + &values[k - degree];
            }
        }
        values
    }
}

/// A numerator over the product of `1 - t^d` for these positive degrees.
pub fn series_over(numerator: Numerator, degrees: Vec<u64>) -> HilbertSeries {
    HilbertSeries::lowest(numerator, degrees)
}

/// As in `(1 + t^2)/((1 - t)*(1 - t^2)^2)`.
impl fmt::Display for HilbertSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |degree: u64| match degree {
            0 => String::new(),
            1 => "t".to_owned(),
            _ => format!("t^{degree}"),
        };
        let terms = self.numerator().map(|(degree, c)| (power(degree), c));
        write_series(
            f,
            terms.collect(),
            self.denominator
                .iter()
                .map(|&degree| power(degree))
                .collect(),
        )
    }
}

/// Writes a sum of multiples of powers over a product of factors `1 - power`. The power 1 is empty.
pub(crate) fn write_series(
    f: &mut fmt::Formatter<'_>,
    terms: Vec<(String, &Int)>,
    below: Vec<String>,
) -> fmt::Result {
    let mut numerator = String::new();
    for (power, c) in &terms {
        numerator += match (numerator.is_empty(), c.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        numerator += &match c.abs() {
            size if power.is_empty() => size.to_string(),
            size if size.is_one() => power.clone(),
            size => format!("{size}*{power}"),
        };
    }
    let factor = |(count, power): (usize, &String)| match count {
        1 => format!("(1 - {power})"),
        _ => format!("(1 - {power})^{count}"),
    };
    let factors = Vec::from_iter(below.iter().dedup_with_count().map(factor));
    match terms.len() {
        0 => f.write_str("0")?,
        count if count == 1 || factors.is_empty() => f.write_str(&numerator)?,
        _ => write!(f, "({numerator})")?,
    }
    match &factors[..] {
        [] => Ok(()),
        [only] => write!(f, "/{only}"),
        _ => write!(f, "/({})", factors.join("*")),
    }
}
