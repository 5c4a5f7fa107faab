//! `member` and `generators`.

use sagbi_problem::{Answer, Generators, Membership};

use super::bases::lie_in;
use super::{read, read_all, require};
use crate::case::Case;
use crate::reference::{Checked, Poly, dot, value, without};

impl Case {
    pub(super) fn member(
        &self,
        f: &Poly,
        in_ideal: bool,
        answer: &Answer,
        result: &Membership,
    ) -> Checked {
        require!(
            read(&self.ring, &result.element)? == *f,
            "the result is about another element"
        );
        let Some(verdict) = result.member else {
            require!(!answer.is_complete(), "a complete answer is undecided");
            return Ok(());
        };
        if !result.expression.is_empty() {
            let rest = read(&self.ring, &result.remainder)?;
            require!(
                rest.is_zero() == verdict,
                "the remainder does not go with the verdict"
            );
            let expressed = match &result.cofactors {
                Some(cofactors) => {
                    let cofactors = read_all(&self.ring, cofactors)?;
                    require!(cofactors.len() == self.ideal.len(), "a cofactor is missing");
                    lie_in(&mut self.algebra_of(&self.algebra)?, &cofactors)?;
                    dot(&self.ring, &cofactors, &self.ideal)?
                }
                None => value(
                    &read(&self.tags(), &result.expression)?,
                    &self.ring,
                    &self.algebra,
                )?,
            };
            require!(
                self.modulus()?.contains(&(expressed + rest - f))?,
                "the expression of {f} is wrong"
            );
            if verdict {
                return Ok(());
            }
        }
        let mut whole = if in_ideal {
            self.own_ideal()
        } else {
            self.algebra_of(&self.algebra)
        }?;
        require!(whole.contains(f)? == verdict, "the verdict on {f} is wrong");
        Ok(())
    }

    pub(super) fn generators(&self, answer: &Answer, found: &Generators) -> Checked {
        let tags = self.tags();
        let generator = |name: &String| value(&read(&tags, name)?, &self.ring, &self.algebra);
        let kept = found
            .kept
            .iter()
            .map(generator)
            .collect::<Checked<Vec<_>>>()?;
        require!(
            kept.len() + found.dropped.len() == self.algebra.len(),
            "a generator is not listed"
        );
        require!(
            found.undecided.is_empty() || !answer.is_complete(),
            "a complete answer is undecided"
        );
        // With zero in place of each that is dropped, an expression that uses one comes out wrong.
        let staying = tags.variables().iter().zip(&self.algebra);
        let staying = Vec::from_iter(staying.map(|(name, f)| match found.kept.contains(name) {
            true => f.clone(),
            false => self.ring.zero(),
        }));
        for dropped in &found.dropped {
            let f = generator(&dropped.name)?;
            match &dropped.expression {
                Some(text) => {
                    let expressed = value(&read(&tags, text)?, &self.ring, &staying)?;
                    require!(
                        self.modulus()?.contains(&(expressed - f))?,
                        "{text} is not {}",
                        dropped.name
                    );
                }
                None => lie_in(&mut self.algebra_of(&kept)?, &[f])?,
            }
        }
        for (k, name) in found.kept.iter().enumerate() {
            if !found.undecided.contains(name) {
                require!(
                    !self.algebra_of(&without(&kept, k))?.contains(&kept[k])?,
                    "{name} can be dropped"
                );
            }
        }
        Ok(())
    }
}
