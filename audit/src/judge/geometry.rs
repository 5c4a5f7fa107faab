//! `orders`, `degenerate` and `primes`.

use std::collections::BTreeSet;

use itertools::Itertools;
use sagbi_poly::TermOrder;
use sagbi_problem::unstable::any_ring;
use sagbi_problem::{Answer, Degeneration, Orders, Primes};

use super::{Claim, read, read_all, require};
use crate::case::{Case, tags};
use crate::reference::{Checked, Ideal, Module, Poly, Ring, leading_terms, value};

/// The weights that are tried for each variable, in search of a class of orders that is not listed.
const WEIGHTS: [i64; 4] = [1, 2, 5, 13];
/// The primes that are tried beside those that are listed.
const SMALL_PRIMES: [&str; 3] = ["2", "3", "5"];

impl Case {
    /// The same generators in another ring with the same variables.
    fn moved(&self, ring_name: &str, order: TermOrder) -> Checked<Self> {
        let ring = Ring::new(
            any_ring(ring_name).expect("a ring"),
            self.ring.variables(),
            order,
        )
        .and_then(|ring| ring.with_grading(self.ring.grading().iter().copied()))
        .expect("a term order");
        let moved =
            |list: &[Poly]| read_all(&ring, &Vec::from_iter(list.iter().map(Poly::to_string)));
        Ok(Self {
            module: Vec::new(),
            algebra: moved(&self.algebra)?,
            modulo: moved(&self.modulo)?,
            ring_name: ring_name.to_owned(),
            ring,
            ideal: Vec::new(),
        })
    }

    /// The leading terms of the normal forms of the generators under some weights, followed by the generators of the initial
    /// ideal, and whether the generators are a basis there.
    fn class(&self, weights: Vec<i64>) -> Checked<(Vec<String>, bool)> {
        let moved = self.moved(&self.ring_name, TermOrder::degrevlex().weighted(weights))?;
        let mut modulus = moved.modulus()?;
        let forms: Vec<_> = moved
            .algebra
            .iter()
            .map(|f| modulus.normal_form(f))
            .try_collect()?;
        let initial = Vec::from_iter(
            modulus
                .basis(None)?
                .iter()
                .filter_map(Poly::leading_monomial)
                .sorted()
                .dedup(),
        );
        let least = initial
            .iter()
            .filter(|m| !initial.iter().any(|other| other != *m && other.divides(m)));
        let terms = leading_terms(&forms)
            .iter()
            .map(Poly::to_string)
            .chain(least.map(|m| format!("{m:?}")))
            .collect();
        Ok((terms, moved.leads(&moved.algebra, None)?.are_basis(None)?))
    }

    pub(super) fn orders(&self, lists_all: bool, answer: &Answer, found: &Orders) -> Checked {
        let mut listed = BTreeSet::new();
        for class in &found.orders {
            let (terms, is_basis) =
                self.class(class.weights.iter().map(|&w| w.into()).collect())?;
            let claimed = read_all(&self.ring, &class.leading_terms)?;
            require!(
                claimed == read_all(&self.ring, &terms[..self.algebra.len()])?,
                "{:?} picks other terms",
                class.weights
            );
            require!(
                is_basis || !found.tested,
                "{:?} gives no basis",
                class.weights
            );
            require!(
                listed.insert(terms),
                "the class of {:?} is listed twice",
                class.weights
            );
        }
        if answer.is_complete() && (lists_all || listed.is_empty()) {
            for weights in self
                .ring
                .variables()
                .iter()
                .map(|_| WEIGHTS)
                .multi_cartesian_product()
            {
                let (terms, is_basis) = self.class(weights.clone())?;
                require!(
                    listed.contains(&terms) || found.tested && !is_basis,
                    "the class of {weights:?} is missing"
                );
            }
        }
        Ok(())
    }

    pub(super) fn degeneration(&self, answer: &Answer, found: &Degeneration) -> Checked {
        let (basis, claim) = (
            read_all(&self.ring, &found.basis)?,
            Claim::of(answer, self.is_graded_with(&[])),
        );
        self.is_sagbi_basis(&basis, claim)?;
        let Some(weights) = &found.weights else {
            require!(!answer.is_complete(), "the weights are missing");
            return Ok(());
        };
        for f in &basis {
            let weight = |m: &[u32]| {
                m.iter()
                    .zip(weights)
                    .map(|(&e, &w)| u64::from(e) * u64::from(w))
                    .sum::<u64>()
            };
            let all = Vec::from_iter(f.terms().map(|(m, _)| weight(&m)));
            require!(
                all[1..].iter().all(|&other| other < all[0]),
                "the weights do not pick the lead of {f}"
            );
        }
        let names = found.names.iter().chain([&found.parameter]);
        let whole = Ring::new(
            self.ring.coefficients().clone(),
            names,
            TermOrder::degrevlex(),
        )
        .expect("free names");
        let tags = tags(&self.ring, 'b', &basis);
        let at = |list: &[String], t: Poly| {
            let values = Vec::from_iter((0..basis.len()).map(|k| tags.variable(k)).chain([t]));
            (list
                .iter()
                .map(|text| value(&read(&whole, text)?, &tags, &values)))
            .collect::<Checked<Vec<_>>>()
        };
        let toric = at(&found.toric_ideal, tags.zero())?;
        require!(
            toric.starts_with(&at(&found.family, tags.zero())?),
            "the family has another fibre at 0"
        );
        let initial = leading_terms(&self.modulus()?.basis(None)?);
        for (relations, values, modulus) in [
            (toric, leading_terms(&basis), &initial),
            (at(&found.family, tags.one())?, basis.clone(), &self.modulo),
        ] {
            let mut vanishing = Ideal::new(&self.ring, modulus)?;
            for p in &relations {
                require!(
                    vanishing.contains(&value(p, &self.ring, &values)?)?,
                    "{p} is no relation"
                );
            }
            if claim != Claim::Nothing {
                let mut ideal = Ideal::new(&tags, &relations)?;
                for p in Module::algebra(&self.ring, &values, modulus)?
                    .relations(&tags, claim.bound())?
                {
                    require!(ideal.contains(&p)?, "the relation {p} is missing");
                }
            }
        }
        Ok(())
    }

    pub(super) fn primes(&self, answer: &Answer, found: &Primes) -> Checked {
        let claim = Claim::of(answer, self.is_graded_with(&[]));
        let over = |name: &str| {
            let case = self.moved(name, self.ring.order().clone())?;
            Ok((case.checked_basis(claim.bound())?, case))
        };
        let (generic, rational) = over("QQ")?;
        let listed = found.primes.iter().map(String::as_str);
        for p in listed
            .chain(SMALL_PRIMES)
            .unique()
            .filter(|p| p.parse::<i64>().is_ok())
        {
            let (special, modular) = over(&format!("GF({p})"))?;
            if let Some(k) = found.primes.iter().position(|listed| listed == p) {
                let difference = &found.differences[k];
                let monomial = read(&self.ring, &difference.monomial)?
                    .leading_monomial()
                    .expect("a monomial");
                let leads = [
                    rational.has_lead(&generic, &monomial)?,
                    modular.has_lead(&special, &monomial)?,
                ];
                require!(
                    leads == [difference.lost, !difference.lost],
                    "the difference at {p} is wrong"
                );
            } else if claim != Claim::Nothing {
                let monomials =
                    |basis: &[Poly]| Vec::from_iter(basis.iter().map(Poly::leading_monomial));
                require!(
                    monomials(&generic) == monomials(&special),
                    "the prime {p} is missing"
                );
            }
        }
        Ok(())
    }
}
