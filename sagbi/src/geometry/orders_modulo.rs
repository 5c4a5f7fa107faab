//! The classes of term orders modulo an ideal. In one class the initial ideal is the same, and so are the leading terms of the
//! generators' normal forms.

use sagbi_control::unstable::{Metered, guard};
use sagbi_control::{Control, Stop};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_polyhedra::unstable::{Group, Walk};
use sagbi_ring_traits::Ring;

use super::orders::{OrderClass, OrderOptions, Orders, in_order};
use super::{narrowed, newton_sum};
use crate::{Error, Subalgebra};

/// The Gröbner basis and the normal forms of one class, in the ring of the algebra, each with its leading monomial.
type Class<R> = Vec<(Poly<R>, Option<Monomial>)>;

impl<R: Ring> Subalgebra<R> {
    /// The same algebra in another order, with the normal forms there as its generators.
    fn reordered(&self, ring: &PolyRing<R>, control: &Control) -> Result<Self, Stop> {
        let modulus = self.modulus().iter().map(|f| f.moved_to(ring));
        let whole = Self::new(ring, [])
            .modulo(modulus, control)
            .map_err(Error::into_stop)?;
        let form = |f: &Poly<R>| {
            whole
                .generated
                .quotient
                .normal_form(&f.moved_to(ring), control)
        };
        let forms = self
            .generators()
            .iter()
            .map(form)
            .collect::<Result<_, _>>()?;
        Ok(Self::with_modulus(ring, forms, whole.modulus().to_vec()))
    }

    /// The leading term that each generator has in a class of orders. Modulo an ideal, it is that of its normal form.
    pub fn leading_terms_in(
        &self,
        class: &OrderClass,
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        let (ring, moved) = (
            self.ring(),
            self.reordered(&in_order(self.ring(), &class.weights), control)?,
        );
        let lead = |f: &Poly<R>| {
            f.leading_term()
                .map_or_else(|| ring.zero(), |(m, c)| ring.term(m, c.clone()))
        };
        Ok(moved.generators().iter().map(lead).collect())
    }

    /// Visits the classes that the polynomials of all known classes tell apart, until none of them brings a new one.
    pub(super) fn classify_modulo(
        &self,
        options: &OrderOptions,
        found: &mut Orders,
        control: &Control,
    ) -> Result<(), Error> {
        let (ring, quiet) = (self.ring(), &control.clone().max_degree(None).watch(|_| {}));
        let (mut classes, mut polys, mut seen) =
            (Vec::<Class<R>>::new(), Vec::<Poly<R>>::new(), None);
        let mut visit = |ordered: &PolyRing<R>, polys: &mut Vec<Poly<R>>| {
            let fits = |(f, lead): &(Poly<R>, Option<Monomial>)| {
                (f.terms().map(|(m, _)| m)).max_by(|a, b| ordered.compare(a, b)) == *lead
            };
            if classes.iter().any(|class| class.iter().all(fits)) {
                return Ok::<_, Error>(false);
            }
            let moved = guard(quiet, || self.reordered(ordered, quiet))?;
            let mut own = [moved.modulus(), moved.generators()].concat();
            own.retain(|f| !f.is_constant());
            let weights = narrowed(&newton_sum(&own, ring.variables().len()).first_weight(quiet)?)?;
            let is_listed = options.untested || moved.check(quiet)?.is_basis();
            classes.push(
                own.iter()
                    .map(|f| (f.moved_to(ring), f.leading_monomial()))
                    .collect(),
            );
            for f in own.iter().map(|f| f.moved_to(ring).normalized()) {
                polys.extend((!polys.contains(&f)).then_some(f));
            }
            found.examined += 1;
            if is_listed {
                found.orders.push(OrderClass {
                    weights,
                    orbit: found.orbit_sizes.len(),
                });
                found.orbit_sizes.push(1);
            }
            control.report("orders", 0, found.orders.len(), found.examined as usize);
            Ok(is_listed && options.first)
        };
        if visit(ring, &mut polys)? {
            return Ok(());
        }
        while seen.replace(polys.len()) != Some(polys.len()) {
            let (sum, group) = (newton_sum(&polys, ring.variables().len()), Group::default());
            let mut walk = Walk::new(&sum, &group, &|_, _| Ok(0), control)?;
            while let Some(orbit) = walk.advance(1, control)?.pop() {
                if visit(&in_order(ring, &narrowed(&orbit.weight)?), &mut polys)? {
                    return Ok(());
                }
            }
        }
        found.classes = Some(found.examined);
        Ok(())
    }
}
