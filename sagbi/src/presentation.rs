//! The ideal of relations among the given generators.

use sagbi_groebner_r::{Control, Outcome, kernel_modulo};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use crate::Subalgebra;
use crate::construction::{Selection, Setting};

impl<R: Ring> Subalgebra<R> {
    /// Generators of the ideal of all `P` in [`Subalgebra::generator_ring`] with `P(f1, f2, ...) = 0`.
    /// For homogeneous input none of them can be left out.
    ///
    /// They are lifted from the relations of the basis. Where that looks infinite and no degree
    /// bound is set, they come from tag variables instead.
    pub fn relations(&mut self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        // A constant generator has degree 0, which a variable cannot have: its value is put in.
        let ring = self.generator_ring().clone();
        let (mut constants, mut variables, mut images) = (Vec::new(), Vec::new(), Vec::new());
        for (k, f) in self.generators().iter().enumerate() {
            let y = ring.variable(k);
            if f.is_constant() {
                images.push(
                    f.leading_coefficient()
                        .map_or(ring.zero(), |c| ring.constant(c.clone())),
                );
                constants.push(&y - &images[k]);
            } else {
                images.push(y.clone());
                variables.push(y);
            }
        }
        let setting = Setting {
            algebra: Some(variables),
            ..Setting::plain(&ring)
        };
        let bounded = control.degree_bound().is_some();
        let found = if !bounded && self.try_to_finish(control, &mut |_| {}) == Ok(false) {
            let kernel = kernel_modulo(&ring, self.generators(), self.modulus(), control);
            let end = kernel.stop().map_or(Ok(()), Err);
            let kernel: Vec<_> = kernel
                .so_far()
                .iter()
                .map(|p| p.evaluate(&ring, &images))
                .collect();
            let mut selection = Selection::new(&setting, self.is_homogeneous());
            match end.and_then(|()| selection.offer(&kernel, control)) {
                Ok(()) => Outcome::Complete(selection.kept),
                Err(stop) => {
                    Outcome::Partial(kernel.into_iter().filter(|p| !p.is_zero()).collect(), stop)
                }
            }
        } else {
            let construction = self.construction(true).0;
            let end = construction.run(control, &mut |_| {});
            construction.minimal_relations(
                end,
                (&setting, 0),
                |construction, nodes, control| {
                    construction.evaluate(nodes, &ring, &images, control)
                },
                control,
            )
        };
        found.map(|found| [constants, found].concat())
    }
}
