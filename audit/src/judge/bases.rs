//! `basis`, `sg`, `groebner`, `intersect` and `check`.

use sagbi_poly::Monomial;
use sagbi_problem::{Answer, Basis, Certificate, Check};
use sagbi_ring_traits::Ring as _;

use super::{Claim, modest, power_products, read, read_all, require};
use crate::case::{Case, tags};
use crate::reference::{
    Checked, Doubt, Ideal, Module, Poly, Ring, dot, leading_term, leading_terms, value, without,
};

/// The factors of the power products among which common elements of two algebras are looked for.
const COMMON_FACTORS: u64 = 3;

impl Case {
    /// The elements, which have the leading terms that are listed with them.
    fn elements(&self, basis: &Basis) -> Checked<Vec<Poly>> {
        let elements = read_all(&self.ring, &basis.elements)?;
        require!(
            elements.len() == basis.leading_terms.len(),
            "a leading term is missing"
        );
        for (f, term) in elements.iter().zip(&basis.leading_terms) {
            let monomial = self
                .ring
                .term(&term.exponents, self.ring.coefficients().one());
            let listed = read(&self.ring, &term.coefficient)? * monomial;
            require!(
                !f.is_zero() && listed == leading_term(f),
                "{f} does not lead with {listed}"
            );
        }
        Ok(elements)
    }

    /// The rules of a reduced basis. `generates` tells whether the leading terms of a list generate a term.
    fn is_reduced(
        &self,
        basis: &[Poly],
        claim: Claim,
        generates: impl Fn(&[Poly], &[Poly]) -> Checked<Option<Poly>>,
    ) -> Checked {
        let leads = Vec::from_iter(basis.iter().filter_map(Poly::leading_monomial));
        require!(
            leads.is_sorted_by(|a, b| self.ring.compare(a, b).is_le()),
            "the elements do not ascend"
        );
        let mut tails = Vec::new();
        for (k, f) in basis.iter().enumerate() {
            require!(claim.covers(f.degree()), "{f} is beyond the bound");
            require!(f.normalized() == *f, "{f} is not the preferred associate");
            require!(
                generates(&without(basis, k), &[leading_term(f)])?.is_none(),
                "{f} is not needed"
            );
            tails.extend(f.terms().skip(1).map(|(m, c)| self.ring.term(m, c.clone())));
        }
        match generates(basis, &tails)? {
            Some(term) => Err(Doubt::Wrong(format!("the term {term} is not reduced"))),
            None => Ok(()),
        }
    }

    /// That `basis` is the reduced basis of what it generates, and that this holds `generators`. With the basis of an
    /// algebra as `over`, it is about an ideal of that.
    fn is_basis(
        &self,
        basis: &[Poly],
        over: Option<&[Poly]>,
        generators: &[Poly],
        claim: Claim,
    ) -> Checked {
        if claim == Claim::Nothing {
            return Ok(());
        }
        let leads_of = |list: &[Poly]| match over {
            Some(algebra) => self.leads(algebra, Some(list)),
            None => self.leads(list, None),
        };
        let mut leads = leads_of(basis)?;
        for f in generators.iter().filter(|f| claim.covers(f.degree())) {
            require!(leads.reduces_to_zero(f)?, "{f} does not reduce to zero");
        }
        require!(
            leads.are_basis(claim.bound())?,
            "the elements fail the criterion"
        );
        self.is_reduced(basis, claim, |list, terms| {
            let mut leads = leads_of(list)?;
            for term in terms {
                if leads.generate_lead(term)? {
                    return Ok(Some(term.clone()));
                }
            }
            Ok(None)
        })
    }

    pub(super) fn is_sagbi_basis(&self, basis: &[Poly], claim: Claim) -> Checked {
        self.is_basis(basis, None, &self.algebra, claim)?;
        lie_in(&mut self.algebra_of(&self.algebra)?, basis)
    }

    /// A basis of the algebra that has been checked: the whole one, or for homogeneous input that up to a bound.
    pub(super) fn checked_basis(&self, bound: Option<u64>) -> Checked<Vec<Poly>> {
        let answer = self
            .session()
            .basis(&modest(bound))
            .expect("a drawn problem is valid");
        let claim = Claim::of(&answer, self.is_graded_with(&[]));
        if claim == Claim::Nothing {
            return Err(Doubt::TooLong);
        }
        let basis = self.elements(answer.basis().expect("it was asked for"))?;
        self.is_sagbi_basis(&basis, claim).map(|()| basis)
    }

    pub(super) fn basis(&self, answer: &Answer, found: &Basis, without_first: bool) -> Checked {
        let (basis, claim) = (
            self.elements(found)?,
            Claim::of(answer, self.is_graded_with(&[])),
        );
        if let Some(certificate) = &found.certificate {
            self.certifies(certificate, &basis)?;
        }
        if !without_first {
            return self.is_sagbi_basis(&basis, claim);
        }
        let is_free = |f: &Poly| f.terms().all(|(m, _)| m[0] == 0);
        require!(
            basis.iter().all(is_free),
            "an element has the first variable"
        );
        let mut wanted = match claim {
            Claim::Nothing => Vec::new(),
            _ => self.checked_basis(claim.bound())?,
        };
        wanted.retain(is_free);
        let mut leads = self.leads(&basis, None)?;
        for f in wanted {
            require!(
                leads.generate_lead(&f)?,
                "the leading term of {f} is missing"
            );
        }
        lie_in(&mut self.algebra_of(&self.algebra)?, &basis)
    }

    fn certifies(&self, certificate: &Certificate, basis: &[Poly]) -> Checked {
        let steps = certificate.steps.iter().map(|step| step.name.clone());
        let names = self.tags().variables().to_vec().into_iter().chain(steps);
        let ring = Ring::new(self.ring.coefficients().clone(), names, Default::default())
            .expect("free names");
        let (mut values, mut modulus) = (self.algebra.clone(), self.modulus()?);
        for step in &certificate.steps {
            let step_value = value(&read(&ring, &step.value)?, &self.ring, &values)?;
            values.push(modulus.normal_form(&step_value)?);
        }
        require!(
            certificate.expressions.len() == basis.len(),
            "an expression is missing"
        );
        for (f, text) in basis.iter().zip(&certificate.expressions) {
            let claimed = value(&read(&ring, text)?, &self.ring, &values)?;
            require!(
                modulus.contains(&(claimed - f))?,
                "the certificate of {f} is wrong"
            );
        }
        Ok(())
    }

    pub(super) fn sg(&self, answer: &Answer, found: &Basis) -> Checked {
        let (basis, claim) = (
            self.elements(found)?,
            Claim::of(answer, self.is_graded_with(&self.ideal)),
        );
        lie_in(&mut self.own_ideal()?, &basis)?;
        if claim == Claim::All && basis.len() <= 1 && self.modulo.iter().all(Poly::is_zero) {
            // In a domain one generator is a basis, even over an algebra without a finite one.
            return lie_in(
                &mut Module::ideal(&self.ring, &self.algebra, &basis, &[])?,
                &self.ideal,
            );
        } else if claim == Claim::Nothing {
            return Ok(());
        }
        self.is_basis(
            &basis,
            Some(&self.checked_basis(claim.bound())?),
            &self.ideal,
            claim,
        )
    }

    pub(super) fn groebner(&self, answer: &Answer, found: &Basis) -> Checked {
        let generators = [&self.ideal[..], &self.modulo].concat();
        let is_graded = generators.iter().all(Poly::is_homogeneous);
        let (basis, claim) = (self.elements(found)?, Claim::of(answer, is_graded));
        let mut ideal = Ideal::new(&self.ring, &generators)?;
        for f in &basis {
            require!(ideal.contains(f)?, "{f} is not in the ideal");
        }
        if claim == Claim::Nothing {
            return Ok(());
        }
        let vanishing = self.modulus()?.basis(None)?;
        let leads_of =
            |list: &[Poly]| Ideal::new(&self.ring, &leading_terms(&[list, &vanishing].concat()));
        let mut leads = leads_of(&basis)?;
        for f in ideal.basis(claim.bound())? {
            require!(
                leads.contains(&leading_term(&f))?,
                "the leading term of {f} is missing"
            );
        }
        self.is_reduced(&basis, claim, |list, terms| {
            let mut leads = leads_of(list)?;
            for term in terms {
                if leads.contains(term)? {
                    return Ok(Some(term.clone()));
                }
            }
            Ok(None)
        })
    }

    /// No algorithm gives an intersection, so the basis must hold the common combinations of short power products.
    pub(super) fn intersection(&self, other: &[Poly], answer: &Answer, found: &Basis) -> Checked {
        let (basis, claim) = (
            self.elements(found)?,
            Claim::of(answer, self.is_graded_with(other)),
        );
        let mut products = Vec::new();
        for generators in [&self.algebra[..], other] {
            lie_in(&mut self.algebra_of(generators)?, &basis)?;
            let tags = tags(&self.ring, 'f', generators);
            let (_, mut values) = power_products(&tags, &self.ring, generators, COMMON_FACTORS)?;
            values.retain(|f| claim.covers(f.degree()));
            products.push(values);
        }
        let mut span = Module::ideal(&self.ring, &[], &products.concat(), &self.modulo)?;
        let equations = span.syzygies(None)?;
        let common = equations
            .iter()
            .map(|factors| dot(&self.ring, factors, &products[0]));
        self.is_basis(&basis, None, &common.collect::<Checked<Vec<_>>>()?, claim)
    }

    pub(super) fn check(&self, answer: &Answer, check: &Check) -> Checked {
        require!(
            check.is_basis.is_some() || !answer.is_complete(),
            "a complete check is undecided"
        );
        let whole = match check.is_sagbi_basis {
            Some(true) if !self.ideal.is_empty() || !self.module.is_empty() => check.is_sg_basis,
            other => other,
        };
        require!(check.is_basis == whole, "the verdicts disagree");
        require!(
            check.witness.is_some() == (whole == Some(false)),
            "the witness does not go with the verdict"
        );
        for (verdict, ideal) in [
            (check.is_sagbi_basis, None),
            (check.is_sg_basis, Some(&self.ideal[..])),
        ] {
            let Some(verdict) = verdict else { break };
            let mut leads = self.leads(&self.algebra, ideal)?;
            if verdict {
                require!(leads.are_basis(None)?, "the generators fail the criterion");
                continue;
            }
            let witness = read(&self.ring, check.witness.as_ref().expect("just required"))?;
            require!(
                !leads.generate_lead(&witness)?,
                "the witness leads with a known term"
            );
            let mut whole =
                ideal.map_or_else(|| self.algebra_of(&self.algebra), |_| self.own_ideal())?;
            return lie_in(&mut whole, &[witness]);
        }
        Ok(())
    }

    /// Whether the leading monomials of a basis over a field generate this one.
    pub(super) fn has_lead(&self, basis: &[Poly], monomial: &Monomial) -> Checked<bool> {
        let term = self.ring.term(monomial, self.ring.coefficients().one());
        self.leads(basis, None)?.generate_lead(&term)
    }
}

pub(super) fn lie_in(module: &mut Module, elements: &[Poly]) -> Checked {
    for f in elements {
        require!(module.contains(f)?, "{f} is no member");
    }
    Ok(())
}
