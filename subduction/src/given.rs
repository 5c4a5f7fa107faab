//! Questions about a finite set as it is given, with nothing reduced or added.

use sagbi_control::unstable::{Metered, guard};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use crate::basis::{Basis, relations_at};
use crate::construction::{BySubduction, Round, gradings};
use crate::critical::Relations;
use crate::multigrading::Multigrading;
use crate::program::{Node, Step};
use crate::reduction::{Matrix, Workspace};

/// A set that can be asked what the paper asks of `H`, but that does not grow.
pub struct Given<R: Ring> {
    basis: Box<dyn Basis<R>>,
    multigrading: Multigrading,
    relations: Relations,
    /// The positions of the generators that are zero or that add nothing, and their normal forms.
    pub trivial: Vec<(usize, Poly<R>)>,
}

/// A generator of the relations among the leading terms: the expression of `P`, and `P(H)`.
pub type Relation<R> = (Node, Poly<R>);

impl<R: Ring> Given<R> {
    /// `generators`, put into the empty `basis`.
    pub fn new(
        mut basis: Box<dyn Basis<R>>,
        generators: &[Poly<R>],
        control: &Control,
    ) -> Result<Self, Stop> {
        let quotient = basis.quotient();
        let (mut elements, mut trivial) = (Vec::new(), Vec::new());
        for (k, f) in generators.iter().enumerate() {
            let normal = quotient.normal_form(f, control)?;
            let element = quotient.primitive(normal.clone(), quotient.record(Step::Input(k)));
            match element.filter(|f| basis.admits(f)) {
                Some(element) => elements.push(element),
                None => trivial.push((k, normal)),
            }
        }
        let multigrading = gradings(&*basis, generators).0;
        basis.extend(&elements);
        Ok(Self {
            basis,
            multigrading,
            relations: Relations::default(),
            trivial,
        })
    }

    /// The set as a basis.
    pub fn basis(&self) -> &dyn Basis<R> {
        &*self.basis
    }

    /// The final reductum of `f`, and the expression of `f` minus it.
    pub fn remainder(&self, f: &Poly<R>, control: &Control) -> Result<(Poly<R>, Node), Stop> {
        Matrix::new(self.basis(), control).remainder(f)
    }

    /// The criterion (Theorems 3.6 and 4.9): a final reductum other than zero of a relation among the
    /// leading terms, or `None` if the set is a basis, up to `bound`. This ends without a bound too.
    /// All relations below the degree `passed` are known to reduce to zero, and it moves on as more do.
    pub fn obstruction(
        &mut self,
        passed: &mut u64,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<Poly<R>>, Stop> {
        let mut from = *passed;
        while let Some(round) = self.next_round(&mut from, bound, control)? {
            let reducta = guard(control, || {
                BySubduction::reducta(self.basis(), &round, control)
            })?;
            if let Some(h) = reducta.iter().flat_map(|found| &found.elements).next() {
                return Ok(Some(h.poly.normalized()));
            }
            *passed = from;
        }
        Ok(None)
    }

    /// Generators of the relations among the leading terms, ascending by degree, within the bound of
    /// `control`.
    pub fn relations(&mut self, control: &Control) -> Outcome<Vec<Relation<R>>> {
        let mut found = Vec::new();
        let end = guard(control, || self.list_relations(&mut found, control));
        Outcome::new(found, end)
    }

    fn list_relations(
        &mut self,
        found: &mut Vec<Relation<R>>,
        control: &Control,
    ) -> Result<(), Stop> {
        let (mut from, bound) = (0, control.degree_bound());
        while let Some(round) = self.next_round(&mut from, bound, control)? {
            let mut workspace = Workspace::new(self.basis(), control);
            for monomial in round.components.iter().flat_map(|part| &part.critical) {
                for relation in relations_at(self.basis(), monomial, control)? {
                    let row = workspace.expand(&relation)?;
                    found.push((row.node, workspace.poly(row)));
                }
            }
        }
        match bound.map(|bound| bound.saturating_add(1)) {
            Some(from) if !self.relations.exhausted(&mut *self.basis, from, control)? => {
                Err(Stop::MaxDegree)
            }
            _ => Ok(()),
        }
    }

    /// The critical monomials of the first degree from `from`, which moves past it.
    fn next_round(
        &mut self,
        from: &mut u64,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<Round<R>>, Stop> {
        let next = self
            .relations
            .next(&mut *self.basis, *from, bound, control)?;
        Ok(next.map(|(degree, critical)| {
            *from = degree + 1;
            control.report(
                "relations of the leading terms",
                degree,
                self.basis.generators().leads().len(),
                critical.len(),
            );
            Round::new(
                &self.basis.quotient().ring,
                &self.multigrading,
                Some(degree),
                critical,
                &[],
            )
        }))
    }
}
