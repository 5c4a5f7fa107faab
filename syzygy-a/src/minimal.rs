//! Leaving out syzygies that the others generate.

use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::subduction::construction::{Construction, Grading};
use sagbi::subduction::element::Element;
use sagbi::subduction::selection::{in_order_of_preference, needed, shorter};
use sagbi::{Control, Stop};
use sagbi_sg_basis::unstable::{Base, SgBasis};

/// A choice of generators of a module among those offered so far. With a grading, none that is kept can be left out.
/// Without one, none follows from those before it by a combination of at most its own degree.
pub(crate) struct Selection<R: Ring> {
    ring: R,
    construction: Construction<R, SgBasis<R>>,
    pub(crate) kept: Vec<Poly<R>>,
}

impl<R: Ring> Selection<R> {
    /// If they are graded, no offer may have a lower degree than an earlier one.
    pub(crate) fn new(base: &Base<R>, grading: Grading) -> Self {
        Self {
            ring: base.quotient.coefficients().clone(),
            construction: Construction::new(SgBasis::new(base), &[], grading),
            kept: Vec::new(),
        }
    }

    /// Over a field, whether the span of the kept vectors has this codimension in one degree of the free module.
    pub(crate) fn reaches_corank(
        &mut self,
        degree: u64,
        corank: u64,
        control: &Control,
    ) -> Result<bool, Stop> {
        let construction = &mut self.construction;
        let Some(free) = construction.basis.free_rank(degree, control)? else {
            return Ok(false);
        };
        for settled in [degree.saturating_sub(1), degree] {
            construction.run_to(settled, control)?;
            if construction
                .basis
                .rank(degree, control)?
                .is_some_and(|rank| rank + corank == free)
            {
                // The count shows that the relations of this degree would all reduce to zero.
                construction.extend(Some(degree), Vec::new());
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps those of `generators` that are needed.
    pub(crate) fn offer(&mut self, generators: &[Poly<R>], control: &Control) -> Result<(), Stop> {
        let construction = &mut self.construction;
        generators.iter().for_each(|f| construction.expect(f));
        let offered = in_order_of_preference(generators);
        if construction.grading() == Grading::Filtered {
            for f in offered {
                construction.run_to(f.degree, control)?;
                let remainder = construction.remainder(&f.poly, control)?.0;
                self.kept
                    .extend(shorter(&f, &remainder).map(|f| f.poly.clone()));
                Element::untracked(&remainder)
                    .into_iter()
                    .for_each(|f| construction.add_generator(f));
            }
            return Ok(());
        }
        for same in offered.chunk_by(|f, g| f.degree == g.degree) {
            let degree = same[0].degree;
            construction.run_to(degree, control)?;
            let components = construction
                .round(Some(degree), Vec::new(), same)
                .components;
            let selected = construction.basis.for_each_component(
                degree,
                &components,
                control,
                |part, matrix| needed(&self.ring, matrix, &part.given),
            )?;
            let (needed, reducta): (Vec<_>, _) = selected.into_iter().unzip();
            self.kept.extend(needed.into_iter().flatten());
            construction.extend(Some(degree), reducta);
        }
        Ok(())
    }
}
