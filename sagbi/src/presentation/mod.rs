//! The ideal of relations among the given generators.

mod minimal;

use sagbi_control::internal::{Bid, Dispatcher, Route, Turn};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::kernel_modulo;
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use self::minimal::Selection;
use crate::Subalgebra;
use crate::completion::Goal;
use crate::quotient::Reducing;
use crate::selection::for_each_degree;
use crate::subalgebra::Keep;

impl<R: Ring> Subalgebra<R> {
    /// Generators of the ideal of all `P` in [`Subalgebra::generator_ring`] with `P(f1, f2, ...) = 0`.
    /// For homogeneous input none of them can be left out.
    ///
    /// They are lifted from the relations of the basis. Where that looks infinite and no degree
    /// bound is set, they come from tag variables instead.
    #[doc(alias = "I(F)", alias = "presentation", alias = "kernel")]
    pub fn relations(&mut self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        // A constant generator has degree 0, which a variable cannot have: its value is put in.
        let ring = self.generator_ring().clone();
        let (mut constants, mut images) = (Vec::new(), Vec::new());
        for (k, f) in self.generators().iter().enumerate() {
            let y = ring.variable(k);
            if f.is_constant() {
                images.push(
                    f.leading_coefficient()
                        .map_or(ring.zero(), |c| ring.constant(c.clone())),
                );
                constants.push(&y - &images[k]);
            } else {
                images.push(y);
            }
        }
        let mut search = Search {
            algebra: self,
            images,
            found: None,
        };
        let routes = &mut [&mut ByBasis as _, &mut ByTagVariables as _];
        let end = match Dispatcher::new("relations").run(routes, &mut search, control) {
            // A run that was stopped before its turn began may still have relations from earlier calls.
            Err(stop) if search.found.is_none() => search.lift(Err(stop), control),
            end => end.map(drop),
        };
        let found = search.found.unwrap_or_default();
        if found
            .iter()
            .any(|p| p.is_constant() && ring.coefficients().is_unit(&p.coefficients()[0]))
        {
            constants.clear();
        }
        Outcome::new([constants, found].concat(), end)
    }
}

struct Search<'a, R: Ring> {
    algebra: &'a mut Subalgebra<R>,
    /// What stands for each generator in a relation.
    images: Vec<Poly<R>>,
    /// The relations so far.
    found: Option<Vec<Poly<R>>>,
}

impl<R: Ring> Search<'_, R> {
    /// Finds the relations in what reduced to zero during a run that ended with `end`.
    fn lift(&mut self, end: Result<(), Stop>, control: &Control) -> Result<(), Stop> {
        let ring = self.algebra.generator_ring().clone();
        let construction = &self.algebra.completion(Keep::Expressions).construction;
        let (quotient, grading) = (construction.basis.quotient(), construction.grading());
        let mut selection = Selection::new(&ring, grading);
        let end = for_each_degree(
            &construction.zeros(),
            grading,
            end,
            control,
            |_, nodes, control| {
                selection.offer(
                    &quotient.evaluate(nodes, &ring, &self.images, control)?,
                    control,
                )
            },
        );
        self.found = Some(selection.kept);
        end
    }
}

/// The representations of the relations among the leading terms of a basis.
struct ByBasis;

impl<R: Ring> Route<Search<'_, R>, ()> for ByBasis {
    fn name(&self) -> &'static str {
        "basis"
    }

    fn bid(&self, _: &Search<R>) -> Bid {
        Bid::share(1)
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Result<Turn<()>, Stop> {
        if control.degree_bound().is_none()
            && !search.algebra.plain.reach(Goal::EndIfFinite, control)?
        {
            return Ok(Turn::GivesUp);
        }
        let end = search.algebra.completion(Keep::Expressions).run(control);
        search.lift(end, control).map(Turn::Answered)
    }
}

/// The part without the variables of the ideal of all `y_i - f_i`.
struct ByTagVariables;

impl<R: Ring> Route<Search<'_, R>, ()> for ByTagVariables {
    fn name(&self) -> &'static str {
        "elimination"
    }

    fn bid(&self, _: &Search<R>) -> Bid {
        Bid::Reserve
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Result<Turn<()>, Stop> {
        let (algebra, ring) = (&*search.algebra, search.algebra.generator_ring());
        let kernel = kernel_modulo(ring, algebra.generators(), algebra.modulus(), control);
        let end = kernel.end();
        let relations = kernel
            .so_far()
            .into_iter()
            .map(|p| p.evaluate(ring, &search.images));
        let found = search
            .found
            .insert(relations.filter(|p| !p.is_zero()).collect());
        end?;
        let mut selection = Selection::new(ring, algebra.plain.construction.grading());
        selection.offer(found, control)?;
        search.found = Some(selection.kept);
        Ok(Turn::Answered(()))
    }
}
