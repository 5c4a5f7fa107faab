//! A module `M` over an algebra `A` as a part of the algebra `A + t M` with `t^2 = 0`.
//!
//! A vector lies in `M` just if its multiple by `t` lies in that algebra, and the syzygies are the relations that are linear in the generators
//! of `M`. Both questions end for any algebra, whatever the entries of the vectors are.

use sagbi::poly::{FreeModule, ModuleOrder, Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::{Control, Outcome, Stop, Subalgebra};

use super::Work;

/// The algebra `A + t M`.
#[derive(Clone, Debug)]
pub(crate) struct Extension<R: Ring> {
    /// Its first marker is `t`.
    free: FreeModule<R>,
    algebra: Subalgebra<R>,
    /// The ring of the generators of `A`.
    tags: PolyRing<R>,
}

impl<R: Ring> Extension<R> {
    fn new(work: &Work<R>, control: &Control) -> Result<Self, Stop> {
        let (given, shifts) = (&work.algebra, work.shifts());
        let order = ModuleOrder::degree_first().eliminating(shifts.len().max(1));
        let free = FreeModule::new(given.ring(), shifts, order)?;
        let mut generators =
            Vec::from_iter(given.generators().iter().map(|f| f.moved_to(free.forms())));
        for h in &work.generators {
            generators.push(free.form(&work.entries(h))?);
        }
        let t = free.forms().variable(given.ring().variables().len());
        let modulus = given
            .modulus()
            .iter()
            .map(|g| g.moved_to(free.forms()))
            .chain([&t * &t]);
        let algebra = match Subalgebra::new(free.forms(), generators).modulo(modulus, control) {
            Err(sagbi::Error::Stopped(stop)) => return Err(stop),
            algebra => algebra.expect("only a stop can fail it"),
        };
        Ok(Self {
            free,
            algebra,
            tags: given.generator_ring().clone(),
        })
    }

    /// For each generator of the module, its factor in the linear part of an expression.
    fn linear_part(&self, expression: &Poly<R>) -> Vec<Poly<R>> {
        let first = self.tags.variables().len();
        let mut terms = vec![Vec::new(); expression.ring().variables().len() - first];
        for (monomial, c) in expression.terms() {
            let (own, marks) = monomial.split_at(first);
            if let Some(j) = marks
                .iter()
                .position(|&e| e == 1)
                .filter(|_| marks.iter().sum::<u32>() == 1)
            {
                terms[j].push((own.to_vec(), c.clone()));
            }
        }
        terms
            .into_iter()
            .map(|terms| self.tags.sum_of_terms(terms))
            .collect()
    }

    /// The cofactors of a member, as polynomials in the generators of the algebra. They are left out unless they are wanted.
    pub(crate) fn cofactors(
        &mut self,
        entries: &[Poly<R>],
        are_wanted: bool,
        control: &Control,
    ) -> Result<Option<Vec<Poly<R>>>, Stop> {
        let form = self.free.form(entries)?;
        if !are_wanted {
            return Ok(self.algebra.contains(&form, control)?.then(Vec::new));
        }
        let split = self.algebra.member(&form, control)?;
        Ok(split
            .remainder
            .is_zero()
            .then(|| self.linear_part(&split.expression)))
    }

    /// Generators of the syzygies, as polynomials in the generators of the algebra. The bound is on the degrees of vectors.
    pub(crate) fn syzygies(
        &mut self,
        bound: Option<u64>,
        control: &Control,
    ) -> Outcome<Vec<Vec<Poly<R>>>> {
        let bound = bound.map(|bound| bound.saturating_add(self.free.offset()));
        self.algebra
            .relations(&control.clone().max_degree(bound))
            .map(|relations| {
                let parts = relations.iter().map(|relation| self.linear_part(relation));
                parts
                    .filter(|part| !part.iter().all(Poly::is_zero))
                    .collect()
            })
    }
}

impl<R: Ring> Work<R> {
    pub(crate) fn extension(&mut self, control: &Control) -> Result<&mut Extension<R>, Stop> {
        if self.presented.extension.is_none() {
            self.presented.extension = Some(Box::new(Extension::new(self, control)?));
        }
        Ok(self.presented.extension.as_mut().expect("just made"))
    }
}
