//! `resolve`, `betti` and `contract`, and the questions about a module of vectors.

use sagbi_problem::{Answer, Basis, Betti, Contraction, Found, Membership, Resolution};

use super::{Claim, modest, read, read_all, require};
use crate::case::Case;
use crate::reference::{Checked, Doubt, Module, Poly, dot, value, without};

type Vectors = Vec<Vec<Poly>>;

impl Case {
    /// The generators of the module, or those of the ideal as vectors of length 1.
    pub(super) fn vectors(&self) -> Vectors {
        self.module
            .iter()
            .cloned()
            .chain(self.ideal.iter().map(|h| vec![h.clone()]))
            .collect()
    }

    pub(crate) fn has_graded_vectors(&self) -> bool {
        let is_form = |v: &Vec<Poly>| {
            v.iter().all(|f| {
                f.is_zero()
                    || f.is_homogeneous() && f.degree() == Module::degree(v, &vec![0; v.len()])
            })
        };
        self.is_graded_with(&[]) && self.vectors().iter().all(is_form)
    }

    pub(super) fn first_shifts(&self) -> Vec<u64> {
        vec![0; self.module.first().map_or(1, Vec::len)]
    }

    pub(super) fn span(&self, vectors: &[Vec<Poly>], shifts: &[u64]) -> Checked<Module> {
        Module::new(&self.ring, &self.algebra, vectors, shifts, &self.modulo)
    }

    fn read_vector(&self, text: &str) -> Checked<Vec<Poly>> {
        text[1..text.len() - 1]
            .split(", ")
            .map(|entry| read(&self.ring, entry))
            .collect()
    }

    /// Whether `Σ factors[k] * vectors[k]` is `target` modulo the modulus.
    pub(super) fn combines_to(
        &self,
        factors: &[Poly],
        vectors: &[Vec<Poly>],
        target: &[Poly],
    ) -> Checked<bool> {
        let mut modulus = self.modulus()?;
        for (j, f) in target.iter().enumerate() {
            if !modulus.contains(
                &(dot(
                    &self.ring,
                    factors,
                    &Vec::from_iter(vectors.iter().map(|v| v[j].clone())),
                )? - f),
            )? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The vectors `found` lie in the module of those `expected`, none is needless, and they generate it as far as is claimed.
    fn generate(
        &self,
        found: &Vectors,
        expected: &Vectors,
        shifts: &[u64],
        claim: Claim,
    ) -> Checked {
        let (mut ours, mut theirs) = (self.span(found, shifts)?, self.span(expected, shifts)?);
        for (k, v) in found.iter().enumerate() {
            require!(theirs.expression(v)?.is_some(), "{v:?} does not belong");
            require!(
                self.span(&without(found, k), shifts)?
                    .expression(v)?
                    .is_none(),
                "{v:?} is not needed"
            );
        }
        for v in expected
            .iter()
            .filter(|v| claim.covers(Module::degree(v, shifts)))
        {
            require!(ours.expression(v)?.is_some(), "{v:?} is missing");
        }
        Ok(())
    }

    pub(super) fn resolution(&self, answer: &Answer, found: &Resolution) -> Checked {
        let (is_graded, tags, given) = (self.has_graded_vectors(), self.tags(), self.vectors());
        // Each step that is listed is finished, whatever stopped the next.
        let is_bounded = is_graded && !answer.is_complete();
        let claim = answer
            .problem
            .max_degree
            .filter(|_| is_bounded)
            .map_or(Claim::All, Claim::UpTo);
        let mut steps: Vec<Vectors> = Vec::new();
        if !self.module.is_empty() && !found.generators.is_empty() {
            let position = |name: &String| {
                answer
                    .problem
                    .module
                    .iter()
                    .position(|h| h.name == *name)
                    .expect("a generator")
            };
            steps.push(
                found
                    .generators
                    .iter()
                    .map(|name| given[position(name)].clone())
                    .collect(),
            );
        } else if self.module.is_empty() && answer.is_complete() {
            let is_zero = self.own_ideal()?.contains(&self.ring.one())?;
            require!(is_zero == found.steps.betti.is_empty(), "step 0 is wrong");
            if is_zero {
                return Ok(());
            }
        }
        for (columns, &rank) in found.maps.iter().zip(&found.steps.betti) {
            let mut vectors = vec![vec![self.ring.zero(); rank as usize]; columns.len()];
            for (vector, column) in vectors.iter_mut().zip(columns) {
                for (j, entry) in column {
                    vector[*j] = value(&read(&tags, entry)?, &self.ring, &self.algebra)?;
                }
            }
            steps.push(vectors);
        }
        let is_all =
            claim == Claim::of(answer, is_graded) && found.steps.betti.len() <= found.length;
        require!(!found.ends || is_all, "it does not end");
        steps.extend(
            (is_all && !(self.module.is_empty() && found.steps.betti.is_empty())).then(Vec::new),
        );
        let (mut expected, mut shifts) = (given, self.first_shifts());
        for (k, vectors) in steps.iter().enumerate() {
            self.generate(vectors, &expected, &shifts, claim)?;
            let degrees = Vec::from_iter(vectors.iter().map(|v| Module::degree(v, &shifts)));
            let listed = found
                .steps
                .shifts
                .as_ref()
                .and_then(|all| all.get(k + usize::from(self.module.is_empty())));
            require!(
                listed.is_none_or(|listed| *listed == degrees),
                "the degrees are {degrees:?}"
            );
            if k + 1 < steps.len() {
                (expected, shifts) = (
                    self.span(vectors, &shifts)?.syzygies(claim.bound())?,
                    degrees,
                );
            }
        }
        Ok(())
    }

    /// They are those of the resolution of the relations, which is judged in its turn.
    pub(super) fn betti(&self, answer: &Answer, found: &Betti) -> Checked {
        let varying = Vec::from_iter(self.algebra.iter().filter(|f| !f.is_constant()).cloned());
        if varying.is_empty() {
            return Ok(());
        }
        let ring = crate::case::tags(&self.ring, 'y', &varying);
        let (ideal, algebra) = (
            self.algebra_of(&varying)?.relations(&ring, None)?,
            ring.all_variables(),
        );
        let case = Self {
            ring,
            algebra,
            ideal,
            modulo: Vec::new(),
            module: Vec::new(),
            ring_name: self.ring_name.clone(),
        };
        let plain = case
            .session()
            .resolve(varying.len(), &modest(None))
            .map_err(|error| Doubt::Wrong(error.to_string()))?;
        let (Found::Resolve(expected), true) = (&plain.found, plain.is_complete()) else {
            return Err(Doubt::TooLong);
        };
        case.resolution(&plain, expected)?;
        let [ours, all] = [&found.steps, &expected.steps]
            .map(|steps| steps.shifts.as_deref().unwrap_or_default());
        require!(
            all.starts_with(ours) && (ours == all || !answer.is_complete()),
            "the degrees are {all:?}"
        );
        require!(
            found
                .depth
                .is_none_or(|depth| depth + all.len() == varying.len() + 1),
            "the depth is wrong"
        );
        Ok(())
    }

    pub(super) fn contraction(&self, answer: &Answer, found: &Contraction) -> Checked {
        let claim = Claim::of(answer, self.is_graded_with(&self.ideal));
        let mut image = Module::algebra(
            &self.ring,
            &self.algebra,
            &[&self.modulo[..], &self.ideal].concat(),
        )?;
        let relations = image.relations(&self.tags(), None)?;
        let expected = relations
            .iter()
            .map(|p| Ok(vec![value(p, &self.ring, &self.algebra)?]))
            .collect::<Checked<_>>()?;
        self.generate(
            &read_all(&self.ring, &found.generators)?
                .into_iter()
                .map(|f| vec![f])
                .collect(),
            &expected,
            &[0],
            claim,
        )
    }

    /// The elements are members, and once they are complete they generate.
    pub(super) fn basis_of_vectors(&self, answer: &Answer, basis: &Basis) -> Checked {
        let found: Vectors = basis
            .elements
            .iter()
            .map(|v| self.read_vector(v))
            .collect::<Checked<_>>()?;
        let shifts = self.first_shifts();
        let (mut whole, mut ours) = (
            self.span(&self.module, &shifts)?,
            self.span(&found, &shifts)?,
        );
        for v in &found {
            require!(whole.expression(v)?.is_some(), "{v:?} is no member");
        }
        for v in self.module.iter().filter(|v| {
            Claim::of(answer, self.has_graded_vectors()).covers(Module::degree(v, &shifts))
        }) {
            require!(ours.expression(v)?.is_some(), "{v:?} is missing");
        }
        Ok(())
    }

    pub(super) fn vector_member(&self, v: &[Poly], result: &Membership) -> Checked {
        let is_member = self
            .span(&self.module, &self.first_shifts())?
            .expression(v)?
            .is_some();
        require!(
            result.member.is_none_or(|verdict| verdict == is_member),
            "the verdict on {v:?} is wrong"
        );
        if let Some(cofactors) = &result.cofactors {
            let (cofactors, remainder) = (
                read_all(&self.ring, cofactors)?,
                self.read_vector(&result.remainder)?,
            );
            super::bases::lie_in(&mut self.algebra_of(&self.algebra)?, &cofactors)?;
            let taken = Vec::from_iter(v.iter().zip(&remainder).map(|(f, rest)| f - rest));
            require!(
                self.combines_to(&cofactors, &self.module, &taken)?,
                "the cofactors of {v:?} are wrong"
            );
        }
        Ok(())
    }
}
