//! The ideal of relations among the given generators.

use sagbi_groebner_r::{Control, Outcome, Stop, kernel_modulo};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use crate::Subalgebra;
use crate::construction::Setting;
use crate::membership::expand;

impl<R: Ring> Subalgebra<R> {
    /// Generators of the ideal of all `P` in [`Subalgebra::generator_ring`] with `P(f1, f2, ...) = 0`.
    /// For homogeneous input none of them can be left out.
    ///
    /// They are lifted from the relations of the basis. Where that looks infinite and no degree
    /// bound is set, they come from tag variables instead.
    pub fn relations(&mut self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        let found = self
            .some_relations(control)
            .unwrap_or_else(|stop| Outcome::Partial(Vec::new(), stop));
        let end = found.stop().map_or(Ok(()), Err);
        let ring = self.generator_ring();
        let (mut relations, mut variables) = (Vec::new(), Vec::new());
        let mut images = Vec::new();
        // A constant generator has degree 0, which a variable cannot have: it is put in for instead.
        for (k, f) in self.generators().iter().enumerate() {
            let y = ring.variable(k);
            if f.is_constant() {
                images.push(
                    f.leading_coefficient()
                        .map_or(ring.zero(), |c| ring.constant(c.clone())),
                );
                relations.push(&y - &images[k]);
            } else {
                images.push(y.clone());
                variables.push(y);
            }
        }
        let mut found = found.so_far();
        if !relations.is_empty() {
            found = found
                .iter()
                .map(|relation| relation.evaluate(ring, &images))
                .collect();
        }
        if let Some(bound) = control.degree_bound().filter(|_| self.is_homogeneous()) {
            let count = found.len();
            found.retain(|relation| relation.degree() <= bound);
            if found.len() < count && end.is_ok() {
                return self.minimal(relations, variables, &found, Err(Stop::MaxDegree), control);
            }
        }
        self.minimal(relations, variables, &found, end, control)
    }

    fn minimal(
        &self,
        linear: Vec<Poly<R>>,
        variables: Vec<Poly<R>>,
        relations: &[Poly<R>],
        end: Result<(), Stop>,
        control: &Control,
    ) -> Outcome<Vec<Poly<R>>> {
        let setting = Setting {
            ring: self.generator_ring().clone(),
            algebra: Some(variables),
            modulus: Vec::new(),
        };
        let minimal = setting.minimal_generators(relations, control);
        let end = minimal.stop().map_or(end, Err);
        Outcome::new([linear, minimal.so_far()].concat(), end)
    }

    fn some_relations(&mut self, control: &Control) -> Result<Outcome<Vec<Poly<R>>>, Stop> {
        if control.degree_bound().is_none() && !self.try_to_finish(control, &mut |_| {})? {
            return Ok(kernel_modulo(
                self.generator_ring(),
                self.generators(),
                self.modulus(),
                control,
            ));
        }
        let target = self.generator_ring().clone();
        let construction = self.construction(true).0;
        let end = construction.run(control, &mut |_| {});
        let mut relations = Vec::new();
        let values = |nodes: &[_], control: &Control| expand(construction, nodes, &target, control);
        let end = construction
            .in_installments(&mut relations, control, values)
            .and(end);
        Ok(Outcome::new(relations, end))
    }
}
