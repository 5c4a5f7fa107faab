//! `relations`, `syzygies` and `hilbert`.

use sagbi_poly::{Monomial, PolyRing, TermOrder};
use sagbi_problem::{Answer, Hilbert, Stopped};
use sagbi_ring_traits::{Int, Integers};

use super::bases::lie_in;
use super::{Claim, power_products, read_all, require};
use crate::case::Case;
use crate::reference::{Checked, Doubt, Ideal, Module, Poly, dot, value, without};

/// A series is compared with the ranks up to this degree.
const SERIES_DEGREES: u64 = 14;

impl Case {
    /// An ideal of relations, in which a constant generator has the degree 0.
    fn relation_ideal(&self, generators: &[Poly]) -> Checked<Ideal> {
        let degrees = self.algebra.iter().map(Poly::degree).collect();
        Ideal::graded(&self.tags(), generators, degrees, 0..0)
    }

    /// The degree of the values of the terms of a relation.
    fn relation_degree(&self, relation: &Poly) -> u64 {
        let degree = |m: Monomial| {
            m.iter()
                .zip(&self.algebra)
                .map(|(&e, f)| u64::from(e) * f.degree())
                .sum()
        };
        relation.terms().map(|(m, _)| degree(m)).max().unwrap_or(0)
    }

    pub(super) fn relations(
        &self,
        up_to: Option<u64>,
        answer: &Answer,
        found: &[String],
    ) -> Checked {
        let (tags, is_graded) = (self.tags(), self.is_graded_with(&[]));
        let (found, claim) = (read_all(&tags, found)?, Claim::of(answer, is_graded));
        let mut modulus = self.modulus()?;
        for p in &found {
            require!(
                modulus.contains(&value(p, &self.ring, &self.algebra)?)?,
                "{p} is no relation"
            );
            require!(
                !p.is_zero() && up_to.is_none_or(|most| p.total_degree() <= most),
                "{p} was not asked for"
            );
        }
        if is_graded && claim != Claim::Nothing {
            for (k, p) in found.iter().enumerate() {
                require!(
                    claim.covers(self.relation_degree(p)),
                    "{p} is beyond the bound"
                );
                require!(
                    !self.relation_ideal(&without(&found, k))?.contains(p)?,
                    "{p} is not needed"
                );
            }
        }
        let expected = match (up_to, answer.stopped, answer.problem.max_degree) {
            (Some(length), Some(Stopped::MaxDegree), bound) if bound.is_none() || is_graded => {
                let (words, values) = power_products(&tags, &self.ring, &self.algebra, length)?;
                let linear =
                    Module::ideal(&self.ring, &[], &values, &self.modulo)?.syzygies(bound)?;
                let relation = |factors: &Vec<Poly>| {
                    let constants = factors.iter().map(|c| value(c, &tags, &[]));
                    dot(&tags, &constants.collect::<Checked<Vec<_>>>()?, &words)
                };
                linear.iter().map(relation).collect::<Checked<_>>()?
            }
            _ if claim == Claim::Nothing => Vec::new(),
            _ => self
                .algebra_of(&self.algebra)?
                .relations(&tags, claim.bound())?,
        };
        let mut ideal = self.relation_ideal(&found)?;
        for p in expected {
            require!(ideal.contains(&p)?, "the relation {p} is missing");
        }
        Ok(())
    }

    pub(super) fn syzygies(&self, answer: &Answer, found: &[Vec<String>]) -> Checked {
        let (is_graded, given, first) = (
            self.has_graded_vectors(),
            self.vectors(),
            self.first_shifts(),
        );
        let (claim, shifts) = (
            Claim::of(answer, is_graded),
            Vec::from_iter(given.iter().map(|v| Module::degree(v, &first))),
        );
        let found = found
            .iter()
            .map(|v| read_all(&self.ring, v))
            .collect::<Checked<Vec<_>>>()?;
        let (zero, mut algebra) = (
            vec![self.ring.zero(); first.len()],
            self.algebra_of(&self.algebra)?,
        );
        for v in &found {
            require!(
                v.len() == shifts.len() && self.combines_to(v, &given, &zero)?,
                "{v:?} is no syzygy"
            );
            lie_in(&mut algebra, v)?;
        }
        if claim == Claim::Nothing {
            return Ok(());
        }
        let span = |vectors: &[Vec<Poly>]| self.span(vectors, &shifts);
        for (k, v) in found.iter().enumerate().filter(|_| is_graded) {
            require!(
                claim.covers(Module::degree(v, &shifts)),
                "{v:?} is beyond the bound"
            );
            require!(
                span(&without(&found, k))?.expression(v)?.is_none(),
                "{v:?} is not needed"
            );
        }
        let mut whole = span(&found)?;
        for v in self.span(&given, &first)?.syzygies(claim.bound())? {
            require!(
                whole.expression(&v)?.is_some(),
                "the syzygy {v:?} is missing"
            );
        }
        Ok(())
    }

    /// The ranks of the algebra: the power products of each degree that lead no relation.
    fn ranks(&self, top: u64) -> Checked<Vec<Int>> {
        let varying = Vec::from_iter(self.algebra.iter().filter(|f| !f.is_constant()).cloned());
        let tags = crate::case::tags(&self.ring, 'f', &varying);
        let relations = self.algebra_of(&varying)?.relations(&tags, Some(top))?;
        let basis = Ideal::new(&tags, &relations)?.basis(Some(top))?;
        let leads = Vec::from_iter(basis.iter().filter_map(Poly::leading_monomial));
        let mut ranks = vec![0u64; top as usize + 1];
        // Each product is reached once, with its factors in ascending order.
        let mut open = vec![(Monomial::one(varying.len()), 0)];
        while let Some((monomial, first)) = open.pop() {
            if tags.degree(&monomial) <= top && !leads.iter().any(|lead| lead.divides(&monomial)) {
                ranks[tags.degree(&monomial) as usize] += 1;
                for k in first..varying.len() {
                    let mut next = monomial.clone();
                    next[k] += 1;
                    open.push((next, k));
                }
            }
        }
        Ok(ranks.into_iter().map(Int::from).collect())
    }

    pub(super) fn hilbert(&self, up_to: u64, answer: &Answer, found: &Hilbert) -> Checked {
        require!(
            found.values.len() as u64 == up_to + 1 || !answer.is_complete(),
            "a value is missing"
        );
        let ranks = self.ranks(if found.series.is_some() {
            SERIES_DEGREES
        } else {
            up_to
        })?;
        for (degree, (value, rank)) in found.values.iter().zip(&ranks).enumerate() {
            require!(
                *value == rank.to_string(),
                "the rank in degree {degree} is {rank}"
            );
        }
        let Some(series) = &found.series else {
            return Ok(());
        };
        let line = PolyRing::new(Integers, ["t"], TermOrder::lex()).expect("one name");
        let (above, below) = series.split_once('/').unwrap_or((series, "1"));
        let [above, below] = [above, below].map(|text| {
            line.parse(text)
                .map_err(|fault| Doubt::Wrong(fault.to_string()))
        });
        let start = line.sum_of_terms((0u32..).map(|degree| [degree]).zip(ranks));
        let error = start * below? - above?;
        require!(
            error.terms().all(|(m, _)| u64::from(m[0]) > SERIES_DEGREES),
            "the series does not give the ranks"
        );
        Ok(())
    }
}
