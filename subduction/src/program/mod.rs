//! How elements arise from the given generators, as a shared straight-line program.
//!
//! Expanded expressions explode, so a construction only records steps, and only when asked to.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use itertools::Itertools;
use rustc_hash::FxHashMap;
use sagbi_control::unstable::steps::product_steps;
use sagbi_control::unstable::{Metered, guard, parallel};
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::{Terms, mean_size, multiply};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

pub use crate::element::Node;
use crate::element::Reducer;

/// A coefficient, a value, and perhaps a polynomial of the algebra.
pub type Multiple<E> = (E, Node, Option<Arc<Reducer<E>>>);

/// How a value arises from earlier ones.
#[derive(Debug)]
pub enum Step<E> {
    /// The polynomial 1.
    One,
    /// The given generator at this index.
    Input(usize),
    /// A product.
    Product(Node, Node),
    /// A sum of values of a module, each times a coefficient and perhaps a polynomial of the algebra.
    Multiples(Vec<Multiple<E>>),
    /// A linear combination.
    Sum(Vec<(E, Node)>),
}

impl<E> Step<E> {
    fn operands(&self) -> Vec<Node> {
        match self {
            Self::One | Self::Input(_) => Vec::new(),
            Self::Product(a, b) => vec![*a, *b],
            Self::Multiples(terms) => terms.iter().map(|(_, node, _)| *node).unique().collect(),
            Self::Sum(terms) => terms.iter().map(|(_, node)| *node).collect(),
        }
    }
}

/// The steps recorded so far, by any thread.
#[derive(Debug)]
pub struct Program<E>(Mutex<Vec<Arc<Step<E>>>>);

impl<E: Clone + Send + Sync> Program<E> {
    pub(crate) fn new() -> Self {
        let constants = [Step::Sum(Vec::new()), Step::One];
        Self(Mutex::new(constants.map(Arc::new).into()))
    }

    pub(crate) fn record(&self, step: Step<E>) -> Node {
        match step {
            Step::Product(Node::ZERO, _) => Node::ZERO,
            Step::Product(node, Node::ONE) => node,
            Step::Sum(terms) if terms.is_empty() => Node::ZERO,
            Step::Multiples(terms) if terms.is_empty() => Node::ZERO,
            _ => {
                let mut steps = self.steps();
                steps.push(Arc::new(step));
                Node(steps.len() - 1)
            }
        }
    }

    /// The number of steps that were recorded.
    pub fn step_count(&self) -> usize {
        self.steps().len()
    }

    fn steps(&self) -> MutexGuard<'_, Vec<Arc<Step<E>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The steps that `roots` need, each after its operands, in an order that is the same on every run.
    pub fn schedule<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        roots: &[Node],
    ) -> Vec<(Node, Arc<Step<E>>)> {
        let steps = self.steps();
        // A sum of multiples is opened up, so that each value in it is multiplied only once.
        let opened = |node: Node| match &*steps[node.0] {
            Step::Sum(terms)
                if terms
                    .iter()
                    .any(|(_, a)| matches!(*steps[a.0], Step::Multiples(_))) =>
            {
                let open = |(c, a): &(E, Node)| match &*steps[a.0] {
                    Step::Multiples(inner) => inner
                        .iter()
                        .map(|(d, b, by)| (ring.mul(c, d), *b, by.clone()))
                        .collect(),
                    _ => vec![(c.clone(), *a, None)],
                };
                Arc::new(Step::Multiples(terms.iter().flat_map(open).collect()))
            }
            _ => Arc::clone(&steps[node.0]),
        };
        let mut seen = vec![false; steps.len()];
        let mut stack: Vec<_> = roots.iter().rev().map(|&node| (node, None)).collect();
        let mut scheduled = Vec::new();
        while let Some((node, ready)) = stack.pop() {
            if let Some(step) = ready {
                scheduled.push((node, step));
            } else if !std::mem::replace(&mut seen[node.0], true) {
                let step = opened(node);
                let operands = step.operands();
                stack.push((node, Some(step)));
                stack.extend(operands.into_iter().rev().map(|node| (node, None)));
            }
        }
        scheduled
    }

    /// The values of `roots` in `target`, with `inputs` for the generators. For a module, `target` is
    /// `ring` with markers.
    pub(crate) fn evaluate<R: Ring<Elem = E>>(
        &self,
        roots: &[Node],
        (ring, target): (&PolyRing<R>, &PolyRing<R>),
        inputs: &(dyn Fn(usize) -> Poly<R> + Sync),
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        // Steps of one depth are independent. A value is dropped after the depth of its last use.
        let mut spans: FxHashMap<Node, (usize, usize)> = FxHashMap::default();
        let mut layers: Vec<Vec<_>> = Vec::new();
        for (node, step) in self.schedule(ring.coefficients(), roots) {
            let operands = step.operands();
            let depth = operands.iter().map(|a| spans[a].0 + 1).max().unwrap_or(0);
            for operand in operands {
                spans
                    .entry(operand)
                    .and_modify(|span| span.1 = span.1.max(depth));
            }
            spans.insert(node, (depth, depth));
            layers.resize_with(layers.len().max(depth + 1), Vec::new);
            layers[depth].push((node, step));
        }
        for &root in roots {
            spans.entry(root).and_modify(|span| span.1 = usize::MAX);
        }
        let (one, field) = (ring.one(), ring.coefficients());
        let mut values: FxHashMap<Node, Poly<R>> = FxHashMap::default();
        for (depth, layer) in layers.into_iter().enumerate() {
            let compute = |(node, step): &(Node, Arc<Step<E>>)| {
                control.check()?;
                let value = match &**step {
                    Step::One => target.one(),
                    Step::Input(k) => inputs(*k),
                    Step::Product(a, b) => multiply(&values[a], &values[b], control)?,
                    Step::Multiples(terms) => {
                        let groups = terms.iter().into_group_map_by(|(_, a, _)| *a).into_iter();
                        let product = |(a, group): (Node, Vec<&Multiple<E>>)| {
                            let parts = group.iter().map(|(c, _, by)| {
                                (c, by.as_ref().map_or(Terms::of(&one), |by| &by.terms))
                            });
                            multiply(
                                &values[&a],
                                &Terms::combine(ring, parts).moved_to(target),
                                control,
                            )
                        };
                        target.sum(groups.map(product).collect::<Result<Vec<_>, _>>()?)
                    }
                    Step::Sum(terms) => {
                        let steps = |(c, a): &(E, Node)| {
                            values[a].term_count()
                                * product_steps(field.size(c), mean_size(&values[a]))
                        };
                        control.charge(terms.iter().map(steps).fold(0, usize::saturating_add))?;
                        target.linear_combination(terms.iter().map(|(c, a)| (c, &values[a])))
                    }
                };
                Ok((*node, value))
            };
            values.extend(guard(control, || {
                parallel::try_map(&layer, control, compute)
            })?);
            for operand in layer.iter().flat_map(|(_, step)| step.operands()) {
                if spans[&operand].1 == depth {
                    values.remove(&operand);
                }
            }
        }
        Ok(roots.iter().map(|root| values[root].clone()).collect())
    }
}
