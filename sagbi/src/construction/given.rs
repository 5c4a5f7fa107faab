//! Questions about a finite set as it is given, with nothing reduced or added.

use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::{Construction, Setting, Work};
use crate::element::Element;
use crate::parallel;
use crate::program::Node;
use crate::reduction::{Candidate, Matrix, Workspace};

impl<R: Ring> Construction<R> {
    /// The construction whose basis is `generators`. It can be asked, but not run.
    pub fn as_given(
        setting: &Setting<R>,
        generators: &[Poly<R>],
        tracked: bool,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut construction = Self::new(setting, generators, tracked);
        let mut elements = std::mem::take(&mut construction.pending);
        if !setting.modulus.is_empty() {
            let normal = |f: &std::sync::Arc<Element<R>>| {
                Ok(Element::new(setting.normal_form(&f.poly, control)?, f.node))
            };
            elements = elements
                .iter()
                .filter_map(|f| normal(f).transpose())
                .collect::<Result<_, Stop>>()?;
        }
        elements.retain(|f| f.degree > 0 || setting.algebra.is_some());
        construction.leads.extend(&elements);
        Ok(construction)
    }

    /// The criterion (Theorems 3.6 and 4.9): a final reductum other than zero of a relation among the
    /// leading terms, or `None` if the set is a basis, up to `bound`. This ends without a bound too.
    pub fn obstruction(
        &mut self,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<Poly<R>>, Stop> {
        let control = &control.clone().max_degree(bound);
        while let Some(round) = self.next_round(control)? {
            let first = |work: &Work<R>| {
                let mut matrix = Matrix::new(&self.leads, control);
                matrix.absorb(&self.candidates(&work.critical, control)?)?;
                Ok(matrix
                    .into_new_elements()?
                    .first()
                    .map(|h| h.poly.normalized()))
            };
            if let Some(found) = parallel::try_map(&round.pieces, first)?
                .into_iter()
                .flatten()
                .next()
            {
                return Ok(Some(found));
            }
            self.extend(round.degree, Vec::new());
        }
        Ok(None)
    }

    /// Expressions of generators of the relations among the leading terms.
    pub fn leading_relations(&mut self, control: &Control) -> Result<Vec<Node>, Stop> {
        let control = &control.clone().max_degree(None);
        let mut nodes = Vec::new();
        while let Some(round) = self.next_round(control)? {
            let mut workspace = Workspace::new(&self.leads, control);
            for monomial in round.pieces.iter().flat_map(|work| &work.critical) {
                for relation in self.leads.relations_at(monomial, control)? {
                    nodes.push(workspace.expand(&relation)?.node);
                }
            }
            self.extend(round.degree, Vec::new());
        }
        Ok(nodes)
    }

    /// Elements that span the part of the algebra whose leading monomials have this degree.
    pub(crate) fn spanning_set(
        &mut self,
        degree: u64,
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        self.leads.walk_to(degree, control)?;
        let mut workspace = Workspace::new(&self.leads, control);
        let mut spanning = Vec::new();
        for monomial in self.leads.walk.monomials(degree).into_iter().flatten() {
            for recipe in self.leads.recipes(&monomial, control)? {
                let row = workspace.expand(&recipe)?;
                spanning.push(workspace.poly(row));
            }
        }
        Ok(spanning)
    }
}

impl<R: Ring> Setting<R> {
    /// The setting of a subalgebra of `ring` itself.
    pub(crate) fn plain(ring: &PolyRing<R>) -> Self {
        Self {
            ring: ring.clone(),
            algebra: None,
            modulus: Vec::new(),
            ambient: None,
        }
    }

    /// A module over the coefficient ring alone.
    fn linear(&self) -> Construction<R> {
        let algebra = Some(Vec::new());
        Construction::new(
            &Self {
                algebra,
                ambient: None,
                ..self.clone()
            },
            &[],
            false,
        )
    }

    /// `f` reduced by the modulus.
    pub fn normal_form(&self, f: &Poly<R>, control: &Control) -> Result<Poly<R>, Stop> {
        if self.modulus.is_empty() {
            return Ok(f.clone());
        }
        Ok(self.linear().remainder(f, control)?.0)
    }

    /// An echelon form of the span of `rows` over the coefficient ring.
    pub(crate) fn echelon(
        &self,
        rows: &[Poly<R>],
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        let linear = self.linear();
        let rows = rows
            .iter()
            .filter_map(|f| Element::new(f.clone(), Node::ZERO));
        let mut matrix = Matrix::new(&linear.leads, control);
        matrix.absorb(&rows.map(Candidate::Given).collect::<Vec<_>>())?;
        Ok(matrix
            .into_new_elements()?
            .iter()
            .map(|h| h.poly.clone())
            .collect())
    }
}
