//! Subduction, and the paper's criteria (Theorems 3.6 and 4.9), to the letter.

use super::{Checked, Ideal, Module, Poly, Ring, leading_term, leading_terms};

/// Elements of an algebra and of a module over it, with what their leading terms generate.
pub(crate) struct Leads {
    ring: Ring,
    algebra: Vec<Poly>,
    /// `None` for the algebra itself.
    ideal: Option<Vec<Poly>>,
    modulus: Ideal,
    terms: Module,
}

impl Leads {
    pub(crate) fn new(
        ring: &Ring,
        algebra: &[Poly],
        ideal: Option<&[Poly]>,
        modulus: &[Poly],
    ) -> Checked<Self> {
        let mut modulus = Ideal::new(ring, modulus)?;
        let vanishing = leading_terms(&modulus.basis(None)?);
        let mut normal = |list: &[Poly]| {
            list.iter()
                .map(|f| modulus.normal_form(f))
                .collect::<Checked<Vec<_>>>()
        };
        let (algebra, ideal) = (normal(algebra)?, ideal.map(normal).transpose()?);
        let generators = ideal.as_deref().map_or(vec![ring.one()], leading_terms);
        Ok(Self {
            terms: Module::ideal(ring, &leading_terms(&algebra), &generators, &vanishing)?,
            ring: ring.clone(),
            algebra,
            ideal,
            modulus,
        })
    }

    /// Whether the leading terms generate that of `f`.
    pub(crate) fn generate_lead(&mut self, f: &Poly) -> Checked<bool> {
        self.terms.contains(&leading_term(f))
    }

    pub(crate) fn reduces_to_zero(&mut self, f: &Poly) -> Checked<bool> {
        let mut rest = self.modulus.normal_form(f)?;
        while !rest.is_zero() {
            let Some(expression) = self.terms.expression(&[leading_term(&rest)])? else {
                return Ok(false);
            };
            rest -= self.value(&expression)?;
            rest = self.modulus.normal_form(&rest)?;
        }
        Ok(true)
    }

    /// Whether the elements are a basis, up to a degree if they are homogeneous. For a module, those of the algebra
    /// must be one.
    pub(crate) fn are_basis(&mut self, bound: Option<u64>) -> Checked<bool> {
        let (of_algebra, of_ideal) = self.terms.kernel(bound)?;
        let relations = if self.ideal.is_some() {
            of_ideal
        } else {
            of_algebra
        };
        for relation in relations {
            if !self.reduces_to_zero(&self.value(&relation)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn value(&self, expression: &Poly) -> Checked<Poly> {
        let one = [self.ring.one()];
        let generators = self.ideal.as_deref().unwrap_or(&one);
        self.terms
            .value(expression, &self.ring, [generators, &self.algebra])
    }
}
