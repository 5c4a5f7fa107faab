//! Deciding in exact integers that polynomials reduce to zero via a basis.
//!
//! Each monomial is given a remainder once. That of a leading monomial comes from the tail of its element, and that
//! of a multiple `x*m` from `x` times the remainder of `m`. So a monomial differs from its remainder by multiples of
//! the basis that lead with no larger monomial, and high powers cost no more than one product each.

use sagbi_control::internal::thresholds::product_steps;
use sagbi_control::internal::{Metered, parallel};
use sagbi_control::{Control, Stop};
use sagbi_linear::Int;

use super::leads::Leads;
use super::lifting::Integral;
use super::monomials::Monomials;
use super::packed::{exponent, field};

/// `Σ values[k] * monomials[k] / denominator`.
#[derive(Clone, Debug)]
struct Vector {
    monomials: Vec<u32>,
    values: Vec<Int>,
    denominator: Int,
}

#[derive(Clone, Debug)]
enum Remainder {
    Unknown,
    Standard,
    Known(Box<Vector>),
}

/// Polynomials that are to reduce to zero: their monomials, and the number of their list of coefficients.
type Claims = Vec<(Vec<u32>, usize)>;

/// A test under way.
#[derive(Clone, Debug)]
pub(super) struct Proof {
    pub(super) basis: Integral,
    leads: Leads,
    table: Monomials,
    remainders: Vec<Remainder>,
    /// The coefficients of the claims, after those of the basis.
    lists: Vec<Vec<Int>>,
    /// The next is last.
    claims: Claims,
}

impl Proof {
    pub(super) fn new(basis: Integral) -> Self {
        Self {
            leads: basis.system.leads(),
            table: basis.system.table.clone(),
            basis,
            remainders: Vec::new(),
            lists: Vec::new(),
            claims: Vec::new(),
        }
    }

    /// Claims that those of `polys` up to a degree reduce to zero.
    pub(super) fn claim(&mut self, polys: &Integral, bound: Option<u64>) -> Result<(), Stop> {
        let moved = polys.system.moved_to(&self.table.layout)?;
        for (f, (_, degree)) in moved.polys.iter().zip(moved.degrees()).rev() {
            if bound.is_none_or(|bound| degree <= bound) {
                let numbers = f
                    .monomials
                    .iter()
                    .map(|&m| self.table.number(moved.table.get(m)));
                let source = self.basis.lists.len() + self.lists.len();
                self.claims
                    .push((numbers.collect::<Result<_, _>>()?, source));
                self.lists.push(polys.lists[f.source].clone());
            }
        }
        Ok(())
    }

    /// Claims that the multiple of element `k` that leads with `monomial` reduces to zero.
    pub(super) fn claim_multiple(&mut self, monomial: &[u64], k: usize) -> Result<(), Stop> {
        let (f, lead) = (&self.basis.system.polys[k], self.basis.system.lead(k));
        let shift = Vec::from_iter(monomial.iter().zip(lead).map(|(a, b)| a - b));
        let (factors, source) = (f.monomials.clone(), f.source);
        let monomials = self.products(&shift, &factors)?;
        self.claims.push((monomials, source));
        Ok(())
    }

    fn products(&mut self, shift: &[u64], factors: &[u32]) -> Result<Vec<u32>, Stop> {
        let mut found = self.table.find_products(shift, &self.table, factors);
        for (number, &m) in found
            .iter_mut()
            .zip(factors)
            .filter(|p| *p.0 == super::monomials::NONE)
        {
            let product = Vec::from_iter(shift.iter().zip(self.table.get(m)).map(|(a, b)| a + b));
            *number = self.table.number(&product)?;
        }
        Ok(found)
    }

    /// Tests a few claims. The answer, once one has failed or all hold.
    pub(super) fn step(&mut self, control: &Control) -> Result<Option<bool>, Stop> {
        let first = self.claims.len().saturating_sub(16);
        let needed = self.claims[first..].iter().flat_map(|claim| &claim.0);
        self.find_remainders(needed.copied().collect(), control)?;
        let holds = parallel::try_map(&self.claims[first..], control, |(monomials, source)| {
            let list = (self.basis.lists.get(*source))
                .unwrap_or_else(|| &self.lists[source - self.basis.lists.len()]);
            Ok(self.combine(monomials, list, control)?.values.is_empty())
        })?;
        if holds.contains(&false) {
            return Ok(Some(false));
        }
        self.claims.truncate(first);
        Ok((first == 0).then_some(true))
    }

    fn is_unknown(&self, m: u32) -> bool {
        matches!(
            self.remainders.get(m as usize),
            None | Some(Remainder::Unknown)
        )
    }

    /// Each remainder needs only those of smaller monomials, so this ends.
    fn find_remainders(&mut self, mut stack: Vec<u32>, control: &Control) -> Result<(), Stop> {
        while let Some(&m) = stack.last() {
            if !self.is_unknown(m) {
                stack.pop();
            } else if let Some(remainder) = self.remainder(m, &mut stack, control)? {
                self.remainders.resize(self.table.len(), Remainder::Unknown);
                self.remainders[m as usize] = remainder;
            }
        }
        Ok(())
    }

    /// `None` if other remainders are needed first, whose monomials are then put on the `stack`.
    fn remainder(
        &mut self,
        m: u32,
        stack: &mut Vec<u32>,
        control: &Control,
    ) -> Result<Option<Remainder>, Stop> {
        control.charge(30 + self.leads.owners().len() / 8)?;
        let monomial = self.table.get(m).to_vec();
        let Some(k) = self.leads.divisor(&monomial) else {
            return Ok(Some(Remainder::Standard));
        };
        // The least variable that can go has the most products that are standard.
        let order = &self.table.layout.order;
        let mut places = Vec::from_iter(0..order.sequence.len());
        if !order.is_reversed {
            places.reverse();
        }
        places.retain(|&place| exponent(&monomial, place) > 0);
        let factors = places.into_iter().map(|place| {
            let (mut variable, mut rest, (word, shift)) =
                (vec![0; monomial.len()], monomial.clone(), field(place));
            variable[word] = 1 << shift;
            rest[word] -= 1 << shift;
            (variable, rest)
        });
        let split = { factors }.find(|(_, rest)| self.leads.divisor(rest).is_some());
        let (monomials, lower) = match split {
            None => (self.basis.system.polys[k].monomials[1..].to_vec(), None),
            Some((variable, rest)) => {
                let lower = self.table.number(&rest)?;
                let Some(Remainder::Known(vector)) = self.remainders.get(lower as usize) else {
                    stack.push(lower);
                    return Ok(None);
                };
                (
                    self.products(&variable, &vector.monomials.clone())?,
                    Some(lower),
                )
            }
        };
        let before = stack.len();
        stack.extend(monomials.iter().filter(|&&m| self.is_unknown(m)));
        if stack.len() > before {
            return Ok(None);
        }
        let list = &self.basis.lists[self.basis.system.polys[k].source];
        let (values, denominator) = match lower.map(|lower| &self.remainders[lower as usize]) {
            Some(Remainder::Known(vector)) => (&vector.values[..], vector.denominator.clone()),
            _ => (&list[1..], -&list[0]),
        };
        let mut vector = self.combine(&monomials, values, control)?;
        vector.denominator = &vector.denominator * &denominator;
        vector.cancel(control)?;
        Ok(Some(Remainder::Known(Box::new(vector))))
    }

    /// The remainder of a polynomial, all of whose monomials have one.
    fn combine(
        &self,
        monomials: &[u32],
        values: &[Int],
        control: &Control,
    ) -> Result<Vector, Stop> {
        let known = |m: &u32| match &self.remainders[*m as usize] {
            Remainder::Known(vector) => Some(&**vector),
            _ => None,
        };
        let (mut denominator, mut last) = (Int::ONE, &Int::ONE);
        for vector in monomials.iter().filter_map(known) {
            let own = &vector.denominator;
            if own != last && !denominator.div_mod_floor(own).1.is_zero() {
                denominator = &denominator * &own.div_floor(&own.gcd(&denominator));
            }
            last = own;
        }
        let mut sums = vec![Int::ZERO; self.table.len()];
        for (m, c) in monomials.iter().zip(values) {
            let Some(vector) = known(m) else {
                sums[*m as usize].add_product(c, &denominator);
                continue;
            };
            let factor = c * &denominator.div_floor(&vector.denominator);
            let longest = vector.values.last().map_or(0, Int::bits);
            control
                .charge((8 + vector.values.len()) * product_steps(factor.bits(), longest) / 2)?;
            for (&m, value) in vector.monomials.iter().zip(&vector.values) {
                sums[m as usize].add_product(&factor, value);
            }
        }
        control.charge(
            sums.len() / 8 + values.len() * product_steps(denominator.bits(), denominator.bits()),
        )?;
        let (monomials, values) = (0..).zip(sums).filter(|(_, c)| !c.is_zero()).unzip();
        Ok(Vector {
            monomials,
            values,
            denominator,
        })
    }
}

impl Vector {
    /// Brings it to lowest terms.
    fn cancel(&mut self, control: &Control) -> Result<(), Stop> {
        let mut common = self.denominator.abs();
        control.charge((16 + self.values.len()) * product_steps(common.bits(), common.bits()))?;
        for value in &self.values {
            if common.is_one() {
                return Ok(());
            }
            common = common.gcd(&value.div_mod_floor(&common).1);
        }
        for value in self.values.iter_mut().chain([&mut self.denominator]) {
            *value = value.div_floor(&common);
        }
        Ok(())
    }
}
