//! The basis written in the given generators, for anyone to evaluate.

#[cfg(feature = "serde")]
mod serial;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::guard;
use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::Poly;
use sagbi_poly::unstable::multiply;
use sagbi_ring_traits::Ring;

use crate::Subalgebra;
use crate::generated::Keep;
use sagbi_subduction::program::{Node, Step};
use sagbi_subduction::quotient::Reducing;

/// A factor in a step of a [`Certificate`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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

impl<R: Ring> Eq for Certificate<R> {}

impl<R: Ring> Certificate<R> {
    /// Whether the steps, from the generators of `algebra`, give each element of the basis. That proves
    /// the elements to lie in the algebra; [`Subalgebra::check`] tells whether they are a basis.
    pub fn verify(&self, algebra: &Subalgebra<R>, control: &Control) -> Result<bool, Stop> {
        guard(control, || self.replay(algebra, control)).map(|holds| holds == Some(true))
    }

    /// `None` if an operand names nothing.
    fn replay(&self, algebra: &Subalgebra<R>, control: &Control) -> Result<Option<bool>, Stop> {
        let (ring, mut values) = (algebra.ring(), Vec::<Poly<R>>::new());
        fn value<'a, T>(generators: &'a [T], steps: &'a [T], operand: Operand) -> Option<&'a T> {
            match operand {
                Operand::Generator(k) => generators.get(k),
                Operand::Step(k) => steps.get(k),
            }
        }
        for step in &self.steps {
            let mut summands = Vec::new();
            for (c, operands) in step {
                let mut product = ring.constant(c.clone());
                for &operand in operands {
                    let Some(factor) = value(algebra.generators(), &values, operand) else {
                        return Ok(None);
                    };
                    product = multiply(&product, factor, control)?;
                }
                summands.push(product);
            }
            values.push(
                algebra
                    .generated
                    .quotient
                    .normal_form(&ring.sum(summands), control)?,
            );
        }
        for (h, operand) in &self.basis {
            let Some(found) = value(algebra.generators(), &values, *operand) else {
                return Ok(None);
            };
            if h.ring() != ring
                || !algebra
                    .generated
                    .quotient
                    .normal_form(&(h - found), control)?
                    .is_zero()
            {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }
}

impl<R: Ring> Subalgebra<R> {
    /// [`Subalgebra::basis`], with the proof that each element lies in the algebra.
    pub fn certificate(&mut self, control: &Control) -> Outcome<Certificate<R>> {
        let one = self.ring().coefficients().one();
        let completion = self.generated.completion(Keep::Expressions);
        let end = completion.run(control);
        let (construction, quotient) = (&completion.construction, completion.basis().quotient());
        construction
            .reduced_basis_with_expressions(end, control)
            .map(|basis| {
                let roots: Vec<Node> = basis.iter().map(|(_, node)| *node).collect();
                let mut names: FxHashMap<Node, Operand> = FxHashMap::default();
                let mut steps = Vec::new();
                for (node, step) in quotient
                    .program
                    .iter()
                    .flat_map(|p| p.schedule(quotient.coefficients(), &roots))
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
