//! How each polynomial was made from earlier ones, so that only the cofactors in demand are expanded.

use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::Stop;
use crate::meter::{Meter, check_degree};

/// A polynomial in a [`Trace`]. The generators come first.
pub(crate) type Node = usize;

/// The sum of `coefficient * monomial * node`.
pub(crate) type Recipe<E> = Vec<(E, Monomial, Node)>;

/// A straight-line program over the generators of an ideal.
#[derive(Clone)]
pub(crate) struct Trace<R: Ring> {
    ring: PolyRing<R>,
    generators: usize,
    recipes: Vec<Recipe<R::Elem>>,
    cofactors: Vec<Option<Vec<Poly<R>>>>,
}

impl<R: Ring> Trace<R> {
    pub(crate) fn new(ring: &PolyRing<R>, generators: usize) -> Self {
        Self {
            ring: ring.clone(),
            generators,
            recipes: vec![Vec::new(); generators],
            cofactors: vec![None; generators],
        }
    }

    pub(crate) fn push(&mut self, recipe: Recipe<R::Elem>) -> Node {
        self.recipes.push(recipe);
        self.cofactors.push(None);
        self.recipes.len() - 1
    }

    /// The cofactors of the generators in `recipe`.
    pub(crate) fn expand(
        &mut self,
        recipe: &Recipe<R::Elem>,
        meter: &mut Meter,
    ) -> Result<Vec<Poly<R>>, Stop> {
        let mut stack: Vec<Node> = self.unexpanded(recipe).collect();
        while let Some(&node) = stack.last() {
            let depth = stack.len();
            stack.extend(self.unexpanded(&self.recipes[node]));
            if stack.len() == depth {
                stack.pop();
                if self.cofactors[node].is_none() {
                    self.cofactors[node] = Some(self.combine(&self.recipes[node], meter)?);
                    self.recipes[node] = Vec::new();
                }
            }
        }
        self.combine(recipe, meter)
    }

    fn unexpanded(&self, recipe: &Recipe<R::Elem>) -> impl Iterator<Item = Node> {
        let nodes = recipe.iter().map(|step| step.2);
        nodes.filter(|&node| node >= self.generators && self.cofactors[node].is_none())
    }

    fn combine(&self, recipe: &Recipe<R::Elem>, meter: &mut Meter) -> Result<Vec<Poly<R>>, Stop> {
        let mut steps: Vec<_> = recipe.iter().collect();
        steps.sort_by_key(|step| step.2);
        let mut sums = vec![self.ring.zero(); self.generators];
        // Short runs keep each product short enough to be interrupted between two.
        for run in (steps.chunk_by(|a, b| a.2 == b.2)).flat_map(|run| run.chunks(16)) {
            let node = run[0].2;
            let factor = (self.ring).sum_of_terms(run.iter().map(|(c, m, _)| (m, c.clone())));
            let Some(cofactors) = &self.cofactors[node] else {
                sums[node] = &sums[node] + &factor;
                continue;
            };
            for (sum, cofactor) in sums.iter_mut().zip(cofactors) {
                if !cofactor.is_zero() {
                    meter.charge(factor.term_count() * cofactor.term_count())?;
                    check_degree(factor.total_degree() + cofactor.total_degree())?;
                    *sum = &*sum + &(&factor * cofactor);
                }
            }
        }
        Ok(sums)
    }
}
