//! Where `I(Lt H)` has generators: the *critical monomials*, in order of degree.
//!
//! Enumerating the monoid finds them cheaply in low degrees or few variables, and extends as `H` grows,
//! but never ends. Generators of the whole ideal, from a Markov basis where leading coefficients have
//! valuations and from tag variables anywhere, say when none are left.

mod markov;
mod routes;
mod tags;
mod vanishing;

use sagbi_control::unstable::steps::FIRST_TURN;
use sagbi_control::unstable::{Arrange, Dispatcher, Metered, Turn, grouped};
use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;

pub use self::markov::markov_moves;
pub use self::markov::positive_part;
use self::routes::{ENUMERATION, MarkovBases, Search, allowance};
pub use self::tags::kernel_of_terms;
use crate::monoid::{Levels, Located, Monoid, Multiples};

/// The effort for a proof that a basis at its degree bound is complete: so many times what an easy Markov basis takes.
const ALLOWANCES_FOR_A_PROOF: u64 = 64;

const QUESTION: &str = "critical monomials";

/// The leading terms of a basis, and the ways to their relations.
pub trait LeadingTerms {
    /// That of the algebra which multiplies them.
    fn monoid(&self) -> &Monoid;

    /// Whether their coefficients have valuations, as they always do over a principal ring.
    fn has_valuations(&self) -> bool;

    /// The degrees that have been enumerated, and what they enumerate.
    fn enumeration(&self) -> (&Levels, Multiples<'_>);

    /// Enumerates up to this degree while no level takes more than `most` steps. True if all are done.
    fn enumerate(&mut self, last: u64, most: u64, control: &Control) -> Result<bool, Stop>;

    /// With valuations, the monomials of generators of the relations up to `bound`, locally at
    /// one of the coprime elements. The modulus is left out.
    fn markov_relations(
        &self,
        prime: usize,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Vec<Located>, Stop>;

    /// Over any ring, the monomials of generators of the relations. Of the modulus, only its torsion is
    /// taken in.
    fn tag_relations(&self, control: &Control) -> Result<Vec<Located>, Stop>;
}

/// The critical monomials of one degree.
pub type Critical = (u64, Vec<Monomial>);

/// What is known about the relations among the leading terms of one basis.
#[derive(Clone, Debug)]
pub struct Relations {
    all: Option<AllCritical>,
    dispatcher: Dispatcher,
    markov: MarkovBases,
    /// The budget of the last attempt at a proof of completeness at a degree bound.
    attempted: u64,
}

/// All critical monomials up to a bound. One that passes the limit on degrees is `None`.
#[derive(Clone, Debug)]
struct AllCritical {
    bound: Option<u64>,
    by_degree: Vec<(u64, Vec<Option<Monomial>>)>,
}

impl AllCritical {
    fn new(bound: Option<u64>, mut found: Vec<Located>) -> Self {
        found.arrange();
        found.dedup();
        let by_degree = grouped(found);
        Self { bound, by_degree }
    }

    /// Those of the least degree that is at least `from`.
    fn first_from(&self, from: u64) -> Option<&(u64, Vec<Option<Monomial>>)> {
        (self.by_degree).get(self.by_degree.partition_point(|(degree, _)| *degree < from))
    }
}

impl Default for Relations {
    fn default() -> Self {
        Self {
            all: None,
            dispatcher: Dispatcher::new(QUESTION),
            markov: MarkovBases::default(),
            attempted: 0,
        }
    }
}

impl Relations {
    /// The first degree from `from` to `bound` that has critical monomials.
    pub fn next(
        &mut self,
        terms: &mut dyn LeadingTerms,
        from: u64,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<Critical>, Stop> {
        let mut last = bound.unwrap_or(u64::MAX);
        if from > last {
            return Ok(None);
        }
        self.all.take_if(|all| all.bound.is_some_and(|b| b < last));
        loop {
            control.check()?;
            if let Some(all) = &self.all {
                let Some(&(degree, ref monomials)) = all.first_from(from) else {
                    return Ok(None);
                };
                if terms.has_valuations() {
                    let monomials = monomials.iter().cloned().collect::<Option<Vec<_>>>();
                    let critical = || Ok((degree, monomials.ok_or(Stop::DegreeLimit)?));
                    return (degree <= last).then(critical).transpose();
                }
                // Without them the basis found depends on the relations tried, so these always
                // come from the enumeration, and the list only says where to stop.
                last = last.min(all.by_degree.last().map_or(0, |(degree, _)| *degree));
            }
            let (levels, multiples) = terms.enumeration();
            if let Some(critical) = levels.critical_from(from) {
                return Ok((critical.0 <= last).then_some(critical));
            }
            let Some(level) = levels
                .upcoming(&multiples)
                .filter(|(degree, _)| *degree <= last)
            else {
                return Ok(None);
            };
            let mut search = Search {
                terms: &mut *terms,
                from,
                bound,
                next_level: Some(level),
                enumerated: self.dispatcher.spent(ENUMERATION),
                wants_all: self.all.is_none(),
                markov: &mut self.markov,
            };
            if let Turn::Answered(Some(all)) =
                self.dispatcher
                    .turn(&search.routes(), &mut search, control)?
            {
                self.all = Some(all);
            }
        }
    }

    /// Whether it is proved that no relation of degree `from` or more is left. If that is not known
    /// yet, one attempt is made, with a budget that depends on the basis and `from` alone.
    pub(crate) fn exhausted(
        &mut self,
        terms: &mut dyn LeadingTerms,
        from: u64,
        control: &Control,
    ) -> Result<bool, Stop> {
        let multiples = terms.enumeration().1;
        // A basis that still grew in the upper half of the degrees is most likely not finished.
        let quiet = multiples
            .generators()
            .iter()
            .all(|h| h.degree < from.div_ceil(2));
        let each = if quiet {
            allowance(&multiples) * ALLOWANCES_FOR_A_PROOF
        } else {
            0
        };
        let budget = each.max(FIRST_TURN);
        if self.whole().is_none() && self.attempted < budget {
            let mut search = Search {
                terms,
                from,
                bound: None,
                next_level: None,
                enumerated: 0,
                wants_all: true,
                markov: &mut MarkovBases::default(),
            };
            let mut dispatcher = Dispatcher::new(QUESTION);
            loop {
                match control.attempt(budget, |control| {
                    dispatcher.turn(&search.routes(), &mut search, control)
                })? {
                    Some(Turn::Continues) => continue,
                    Some(Turn::Answered(all)) => self.all = all,
                    Some(Turn::GivesUp) | None => {}
                }
                break;
            }
            self.attempted = budget;
        }
        Ok(self
            .whole()
            .is_some_and(|all| all.first_from(from).is_none()))
    }

    /// Takes all critical monomials from other work, if only that has them and none is left there from the degree `settled` on.
    pub(crate) fn learn_from(&mut self, other: &Self, settled: u64) {
        if self.all.is_none() {
            self.all = other
                .whole()
                .filter(|all| all.first_from(settled).is_none())
                .cloned();
        }
    }

    fn whole(&self) -> Option<&AllCritical> {
        self.all.as_ref().filter(|all| all.bound.is_none())
    }
}
