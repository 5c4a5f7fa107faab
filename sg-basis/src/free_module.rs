//! Vectors of polynomials as single polynomials, so that the engine can work with them.

use sagbi::internal::{Construction, Node, Setting, transfer, with_markers};
use sagbi::poly::{MAX_DEGREE, Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::{Control, Stop};

/// The free module with one position for each of some polynomials, graded by their degrees.
///
/// Position `j` of `k` is marked by `e^j u^(degree + k - j)`, so all degrees are shifted by `k`.
#[derive(Clone, Debug)]
pub struct FreeModule<R: Ring> {
    ring: PolyRing<R>,
    marked: PolyRing<R>,
    units: Vec<Poly<R>>,
}

impl<R: Ring> FreeModule<R> {
    /// The module of coefficient vectors for `polys`.
    pub fn new(ring: &PolyRing<R>, polys: &[Poly<R>]) -> Result<Self, Stop> {
        let marked = with_markers(ring, false);
        let unit = |(j, f): (usize, &Poly<R>)| {
            let degree = f.degree() + polys.len() as u64;
            let mut exponents = vec![0; ring.variables().len()];
            exponents.extend([j as u32, (degree - j as u64) as u32]);
            let fits = degree <= MAX_DEGREE;
            fits.then(|| marked.term(exponents, ring.coefficients().one()))
                .ok_or(Stop::DegreeLimit)
        };
        Ok(Self {
            units: polys
                .iter()
                .enumerate()
                .map(unit)
                .collect::<Result<_, _>>()?,
            ring: ring.clone(),
            marked,
        })
    }

    /// `setting` moved to the ring with markers.
    pub fn setting(&self, setting: &Setting<R>) -> Setting<R> {
        let moved =
            |polys: &Vec<Poly<R>>| polys.iter().map(|f| transfer(f, &self.marked)).collect();
        Setting {
            ring: self.marked.clone(),
            algebra: setting.algebra.as_ref().map(moved),
            modulus: moved(&setting.modulus),
        }
    }

    /// The vectors of expressions of a tracked module, reduced by the modulus of `setting`.
    pub fn evaluate(
        &self,
        setting: &Setting<R>,
        module: &Construction<R>,
        nodes: &[Node],
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        let vectors = module.evaluate(nodes, &self.marked, &self.units, control)?;
        if setting.modulus.is_empty() {
            return Ok(vectors);
        }
        let setting = self.setting(setting);
        vectors
            .iter()
            .map(|v| setting.normal_form(v, control))
            .collect()
    }

    /// Appends the vectors of all that reduced to zero in a tracked module.
    pub fn evaluate_all(
        &self,
        setting: &Setting<R>,
        module: &Construction<R>,
        vectors: &mut Vec<Poly<R>>,
        control: &Control,
    ) -> Result<(), Stop> {
        module.in_installments(vectors, control, |nodes, control| {
            self.evaluate(setting, module, nodes, control)
        })
    }

    /// The degree of `Σ entry * polynomial`, before anything cancels.
    pub fn degree(&self, vector: &Poly<R>) -> u64 {
        vector.degree().saturating_sub(self.units.len() as u64)
    }

    /// The entries of a vector.
    pub fn entries(&self, vector: &Poly<R>) -> Vec<Poly<R>> {
        let count = self.ring.variables().len();
        let mut entries = vec![Vec::new(); self.units.len()];
        for (monomial, c) in vector.terms() {
            entries[monomial[count] as usize].push((monomial[..count].to_vec(), c.clone()));
        }
        entries
            .into_iter()
            .map(|terms| self.ring.sum_of_terms(terms))
            .collect()
    }

    /// [`FreeModule::evaluate`] for the coefficients of `polys`, entry by entry.
    pub fn cofactors(
        setting: &Setting<R>,
        polys: &[Poly<R>],
        module: &Construction<R>,
        nodes: &[Node],
        control: &Control,
    ) -> Result<Vec<Vec<Poly<R>>>, Stop> {
        let free = Self::new(&setting.ring, polys)?;
        Ok(free
            .evaluate(setting, module, nodes, control)?
            .iter()
            .map(|v| free.entries(v))
            .collect())
    }
}
