//! The minimal resolution of an algebra over the polynomial ring on its generators.

use std::collections::BTreeMap;

use sagbi::groebner::unstable::BettiNumbers;
use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::{Control, Error, Outcome, Stop, Subalgebra};
use sagbi_sg_basis::unstable::presentation;

use crate::table::BettiTable;

/// The Betti numbers of a graded algebra over the polynomial ring on its generators, each with its own degree. Constant generators are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Betti {
    /// The steps that are finished.
    pub table: BettiTable,
    /// The Krull dimension, once it is known. The zero ring has none.
    pub dimension: Option<usize>,
    /// The depth, once all steps are known. The zero ring has none.
    pub depth: Option<usize>,
}

impl Betti {
    /// Whether the depth is the dimension.
    pub fn is_cohen_macaulay(&self) -> Option<bool> {
        Some(self.depth? == self.dimension?)
    }

    /// Whether the algebra is Cohen-Macaulay and the last step has the rank 1.
    pub fn is_gorenstein(&self) -> Option<bool> {
        Some(self.is_cohen_macaulay()? && self.table.totals().last() == Some(&1))
    }
}

/// The Betti numbers and the depth of a homogeneous algebra over a field. After a stop, the steps that are finished. No degree bound applies.
///
/// ```
/// use sagbi_syzygy_a::poly::{PolyRing, TermOrder};
/// use sagbi_syzygy_a::{Control, Subalgebra, betti, rings::Rationals};
///
/// let ring = PolyRing::new(Rationals, ["x", "y"], TermOrder::degrevlex())?;
/// let mut curve = Subalgebra::new(&ring, ["x^4", "x^3y", "xy^3", "y^4"].map(|f| ring.parse(f).unwrap()));
/// let found = betti(&mut curve, &Control::new())?.complete()?;
/// assert_eq!((found.table.totals(), found.dimension, found.depth), (vec![1, 4, 4, 1], Some(2), Some(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotHomogeneous`], [`Error::NotAField`] or [`Error::TooManySyzygies`].
#[doc(alias = "depth", alias = "Cohen-Macaulay", alias = "Gorenstein")]
pub fn betti<R: Ring>(
    algebra: &mut Subalgebra<R>,
    control: &Control,
) -> Result<Outcome<Betti>, Error> {
    BettiWork::default().run(algebra, control)
}

/// What is proved about the Betti numbers of an algebra.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct BettiFacts {
    /// For each of the first steps, the number of generators in each degree.
    pub steps: Vec<BTreeMap<u64, u64>>,
    /// Whether those are all steps.
    pub are_all: bool,
    /// The Krull dimension.
    pub dimension: Option<usize>,
}

/// The work on the Betti numbers, for those who ask more than once or store what was found.
#[derive(Clone, Debug)]
pub struct BettiWork<R: Ring> {
    /// What is proved so far.
    pub known: BettiFacts,
    numbers: Option<BettiNumbers<R>>,
}

impl<R: Ring> Default for BettiWork<R> {
    fn default() -> Self {
        Self {
            known: BettiFacts::default(),
            numbers: None,
        }
    }
}

impl<R: Ring> BettiWork<R> {
    /// [`betti`], which goes on from the earlier calls. The algebra must be the same in all of them.
    pub fn run(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Outcome<Betti>, Error> {
        let coefficients = algebra.ring().coefficients();
        if !coefficients.is_field() {
            return Err(Error::NotAField(coefficients.to_string()));
        } else if !algebra.is_homogeneous() {
            return Err(Error::NotHomogeneous);
        }
        let variables = Vec::from_iter(
            (0..algebra.generators().len()).filter(|&k| !algebra.generators()[k].is_constant()),
        );
        let end = match self.advance(algebra, &variables, &control.clone().max_degree(None)) {
            Err(Error::Stopped(stop)) => Err(stop),
            end => Ok(end?),
        };
        let BettiFacts {
            steps,
            are_all,
            dimension,
        } = self.known.clone();
        // This is the formula of Auslander and Buchsbaum.
        let depth = steps
            .len()
            .checked_sub(1)
            .filter(|_| are_all)
            .map(|last| variables.len() - last);
        Ok(Outcome::new(
            Betti {
                table: BettiTable(steps),
                dimension,
                depth,
            },
            end,
        ))
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        variables: &[usize],
        control: &Control,
    ) -> Result<(), Error> {
        self.known.are_all |= algebra.modulus().iter().any(Poly::is_constant);
        while !self.known.are_all {
            if self.numbers.is_none() {
                let ring = presentation(algebra, control)?.complete()?;
                let is_used =
                    |f: &&Poly<R>| f.terms().all(|(m, _)| variables.iter().any(|&x| m[x] > 0));
                let relations = Vec::from_iter(ring.relations().iter().filter(is_used).cloned());
                if !relations.iter().all(Poly::is_homogeneous) {
                    return Err(Stop::DegreeLimit.into());
                }
                self.numbers = Some(BettiNumbers::new(
                    ring.ring(),
                    variables,
                    &relations,
                    control,
                )?);
            }
            let numbers = self.numbers.as_mut().expect("just made");
            self.known.dimension = Some(numbers.dimension());
            let goes_on = numbers.advance(control)?;
            let steps = numbers.steps().ok_or(Error::TooManySyzygies)?;
            self.known.are_all = !goes_on;
            if steps.len() > self.known.steps.len() {
                self.known.steps = steps;
            }
        }
        self.numbers = None;
        Ok(())
    }
}
