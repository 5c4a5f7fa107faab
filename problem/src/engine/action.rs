//! The keys `group`, `torus` and `derivations`, read into an action.

use sagbi_invariants::{Action, Error as Fault};
use sagbi_poly::Poly;
use sagbi_poly::unstable::Parser;

use super::notation::Notation;
use super::rings::Supported;
use crate::input::action::{Generator, Group, torus};
use crate::input::vectors;
use crate::{Error, Key, Problem, Text};

pub(super) const KEYS: [Key; 3] = [Key::Group, Key::Torus, Key::Derivations];

/// The error at the item that it is about, of those that were given last.
fn placed(fault: Fault, text: &Text, items: &[&str]) -> Error {
    match fault {
        Fault::Length { item, .. }
        | Fault::NotLinear { item }
        | Fault::NotInvertible { item, .. } => text.error_at(items[item], fault),
        _ => text.error(fault),
    }
}

impl<R: Supported> Notation<R> {
    /// The action of a problem, unless all of its keys are missing or hold empty lists.
    pub(super) fn read_action(&self, problem: &Problem) -> Result<Option<Action<R>>, Error> {
        let (mut action, parser) = (
            Action::new(&self.ring),
            &mut Parser::new(&self.ring, &self.aliases),
        );
        let [group, weights, derivations] = KEYS.map(|key| problem.get(key));
        if let Some(blank) = [group, weights, derivations]
            .into_iter()
            .flatten()
            .find(|text| text.value().is_empty())
        {
            return Err(
                blank.error("nothing is given: leave the key out, or write {} for an empty list")
            );
        }
        let mut read = |text: &Text, list: &[&str]| {
            list.iter()
                .map(|f| self.parse(parser, text, f))
                .collect::<Result<Vec<_>, _>>()
        };
        let variables = self.ring.all_variables();
        if let Some(text) = group {
            let is_constant = |item: &str| {
                self.parse(&mut Parser::new(&self.ring, &self.aliases), text, item)
                    .is_ok_and(|f| f.is_constant())
            };
            let written = Group {
                text,
                names: &self.aliases,
                variables: variables.len(),
                is_constant: &is_constant,
            }
            .generators()?;
            let mut maps: Vec<Vec<Poly<R>>> = Vec::new();
            for (_, generator) in &written {
                let mut form = |row: &Vec<&str>| {
                    Ok(self
                        .ring
                        .sum(read(text, row)?.iter().zip(&variables).map(|(c, x)| c * x)))
                };
                maps.push(match generator {
                    Generator::Matrix(rows) => {
                        rows.iter().map(&mut form).collect::<Result<_, Error>>()?
                    }
                    Generator::Images(images) => read(text, images)?,
                    Generator::Permutation(images) => {
                        images.iter().map(|&x| variables[x].clone()).collect()
                    }
                });
            }
            if !maps.is_empty() {
                let items = Vec::from_iter(written.iter().map(|(item, _)| *item));
                action = action
                    .with_group(maps)
                    .map_err(|fault| placed(fault, text, &items))?;
            }
        }
        if let Some(text) = weights {
            for (row, modulus) in torus(text, variables.len())? {
                action = action
                    .with_weights(row, modulus)
                    .map_err(|fault| text.error(fault))?;
            }
        }
        if let Some(text) = derivations {
            let items = vectors::split(text, &self.aliases)?;
            for item in &items {
                let images = read(text, &vectors::entries(text, item, None, &self.aliases)?)?;
                action = action
                    .with_derivation(images)
                    .map_err(|fault| placed(fault, text, &items))?;
            }
        }
        Ok(action
            .lists()
            .iter()
            .any(|list| !list.is_empty())
            .then_some(action))
    }
}
