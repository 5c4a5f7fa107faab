//! The basis written in the given generators, for anyone to evaluate.

use rustc_hash::FxHashMap;
use sagbi_groebner_r::{Control, Outcome};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use crate::Subalgebra;
use crate::program::{Node, Step};

/// A factor in a step of a [`Certificate`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operand {
    /// The given generator at this index.
    Generator(usize),
    /// The value of the earlier step at this index.
    Step(usize),
}

/// A coefficient and the operands that it multiplies.
pub type Summand<R> = (<R as Ring>::Elem, Vec<Operand>);

/// A straight-line program that computes the basis from the generators. Unlike expanded
/// expressions, it stays about as small as the computation was.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certificate<R: Ring> {
    /// Each step is a sum.
    pub steps: Vec<Vec<Summand<R>>>,
    /// The basis, and for each element the value that equals it (modulo the modulus, if any).
    pub basis: Vec<(Poly<R>, Operand)>,
}

impl<R: Ring> Subalgebra<R> {
    /// [`Subalgebra::basis`], with the proof that each element lies in the algebra.
    pub fn certificate(&mut self, control: &Control) -> Outcome<Certificate<R>> {
        let one = self.ring().coefficients().one();
        let construction = self.construction(true).0;
        let end = construction.run(control, &mut |_| {});
        construction
            .reduced_basis_with_expressions(end, control)
            .map(|basis| {
                let roots: Vec<Node> = basis.iter().map(|(_, node)| *node).collect();
                let mut names: FxHashMap<Node, Operand> = FxHashMap::default();
                let mut steps = Vec::new();
                for (node, step) in construction
                    .leads
                    .program
                    .iter()
                    .flat_map(|p| p.schedule(construction.leads.coefficients(), &roots))
                {
                    steps.push(match &*step {
                        Step::Input(k) => {
                            names.insert(node, Operand::Generator(*k));
                            continue;
                        }
                        Step::One => vec![(one.clone(), Vec::new())],
                        Step::Product(a, b) => vec![(one.clone(), vec![names[a], names[b]])],
                        Step::Sum(terms) => terms
                            .iter()
                            .map(|(c, a)| (c.clone(), vec![names[a]]))
                            .collect(),
                        Step::Multiples(_) => unreachable!("only modules record multiples"),
                    });
                    names.insert(node, Operand::Step(steps.len() - 1));
                }
                let basis = basis
                    .into_iter()
                    .map(|(h, node)| (h, names[&node]))
                    .collect();
                Certificate { steps, basis }
            })
    }
}
