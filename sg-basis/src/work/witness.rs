//! The criterion for the generators as given (Theorem 4.9).

use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::unstable::{Goal, completion_mut};
use sagbi::{Control, Stop};

use super::{Work, next_stage};
use crate::division::as_given;

impl<R: Ring> Work<R> {
    /// A member whose leading term the generators miss, given that all relations below the degree `from` reduce to zero. That moves on.
    pub fn witness(&mut self, from: &mut u64, control: &Control) -> Result<Option<Poly<R>>, Stop> {
        // A principal ideal of a domain has the leading terms of the multiples of its generator.
        if self.algebra().modulus().is_empty()
            && self.generators().iter().filter(|h| !h.is_zero()).count() < 2
        {
            return Ok(None);
        }
        let mut bound = control.degree_bound();
        if bound.is_none()
            && self.is_graded()
            && !completion_mut(&mut self.algebra).reach(Goal::EndIfFinite, control)?
        {
            bound = self.generators().iter().map(Poly::degree).max();
        }
        loop {
            let bounded = self.unshifted(&control.clone().max_degree(bound));
            let end = completion_mut(&mut self.algebra).run(&bounded);
            if end != Err(Stop::MaxDegree) || !self.is_graded() {
                end?;
            }
            let mut given = as_given(&self.base(), self.generators(), control)?;
            let found = given.obstruction(from, bound.filter(|_| end.is_err()), control)?;
            if found.is_some() || end.is_ok() {
                return Ok(found);
            } else if control.degree_bound().is_some() {
                return Err(Stop::MaxDegree);
            }
            bound = bound.map(next_stage);
        }
    }
}
