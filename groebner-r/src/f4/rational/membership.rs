//! Deciding in exact integers that polynomials reduce to zero via a basis.
//!
//! Each monomial is given a remainder once. That of a leading monomial comes from the tail of its element, and that
//! of a multiple `x*m` from `x` times the remainder of `m`. So a monomial differs from its remainder by multiples of
//! the basis that lead with no larger monomial, and high powers cost no more than one product each.

use sagbi_control::unstable::Metered;
use sagbi_control::unstable::steps::product_steps;
use sagbi_control::{Control, Stop};
use sagbi_linear::Int;

use crate::f4::monomials::{Monomials, NONE};
use crate::f4::system::Integral;
use crate::packed::Leads;
use crate::packed::{exponent, field};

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

/// A test under way.
#[derive(Clone, Debug)]
pub(super) struct Membership {
    basis: Integral,
    leads: Leads,
    table: Monomials,
    remainders: Vec<Remainder>,
    /// The monomials and the coefficients of the polynomials that are left. The next is last.
    claims: Vec<(Vec<u32>, Vec<Int>)>,
    /// For each monomial its place in the sum at hand, and else [`NONE`].
    places: Vec<u32>,
}

impl Membership {
    pub(super) fn new(basis: Integral, polys: &Integral) -> Result<Self, Stop> {
        let (mut table, mut claims) = (basis.system.table.clone(), Vec::new());
        let moved = polys.system.moved_to(&table.layout)?;
        for f in moved.polys.iter().rev() {
            let numbers = f
                .monomials
                .iter()
                .map(|&m| table.number(moved.table.get(m)));
            claims.push((
                numbers.collect::<Result<_, _>>()?,
                polys.lists[f.source].clone(),
            ));
        }
        Ok(Self {
            leads: basis.system.leads(),
            table,
            basis,
            remainders: Vec::new(),
            claims,
            places: Vec::new(),
        })
    }

    fn products(&mut self, shift: &[u64], factors: &[u32]) -> Result<Vec<u32>, Stop> {
        let mut found = self.table.find_products(shift, &self.table, factors);
        for (number, &m) in found.iter_mut().zip(factors).filter(|p| *p.0 == NONE) {
            let product = Vec::from_iter(shift.iter().zip(self.table.get(m)).map(|(a, b)| a + b));
            *number = self.table.number(&product)?;
        }
        Ok(found)
    }

    /// Tests one polynomial. The answer, once one has failed or all have passed.
    pub(super) fn step(&mut self, control: &Control) -> Result<Option<bool>, Stop> {
        let Some(last) = self.claims.len().checked_sub(1) else {
            return Ok(Some(true));
        };
        self.find_remainders(self.claims[last].0.clone(), control)?;
        let (monomials, values) = &self.claims[last];
        if !combine(
            &self.remainders,
            &mut self.places,
            monomials,
            values,
            control,
        )?
        .values
        .is_empty()
        {
            return Ok(Some(false));
        }
        self.claims.pop();
        Ok(None)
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
        let mut vector = combine(
            &self.remainders,
            &mut self.places,
            &monomials,
            values,
            control,
        )?;
        vector.denominator = &vector.denominator * &denominator;
        vector.cancel(control)?;
        Ok(Some(Remainder::Known(Box::new(vector))))
    }
}

/// The remainder of a polynomial, all of whose monomials have one.
fn combine(
    remainders: &[Remainder],
    places: &mut Vec<u32>,
    monomials: &[u32],
    values: &[Int],
    control: &Control,
) -> Result<Vector, Stop> {
    let known = |m: &u32| match &remainders[*m as usize] {
        Remainder::Known(vector) => Some(&**vector),
        _ => None,
    };
    let (mut denominator, mut last, mut steps) = (Int::ONE, &Int::ONE, 20 + values.len());
    let bits = values.iter().map(Int::bits).max().unwrap_or(0);
    for vector in monomials.iter().filter_map(known) {
        let own = &vector.denominator;
        if own != last && !denominator.div_mod_floor(own).1.is_zero() {
            denominator = &denominator * &own.div_floor(&own.gcd(&denominator));
        }
        last = own;
        let length = vector.values.last().map_or(0, Int::bits);
        steps += (8 + vector.values.len()) * product_steps(bits, length) / 2;
    }
    control.charge(steps)?;
    places.resize(remainders.len(), NONE);
    let (mut columns, mut sums) = (Vec::new(), Vec::new());
    let mut add = |m: u32, a: &Int, b: &Int| {
        if places[m as usize] == NONE {
            places[m as usize] = sums.len() as u32;
            columns.push(m);
            sums.push(Int::ZERO);
        }
        sums[places[m as usize] as usize].add_product(a, b);
    };
    for (m, c) in monomials.iter().zip(values) {
        let Some(vector) = known(m) else {
            add(*m, c, &denominator);
            continue;
        };
        let factor = c * &denominator.div_floor(&vector.denominator);
        (vector.monomials.iter().zip(&vector.values))
            .for_each(|(&m, value)| add(m, &factor, value));
    }
    columns.iter().for_each(|&m| places[m as usize] = NONE);
    let (monomials, values) = columns
        .into_iter()
        .zip(sums)
        .filter(|(_, c)| !c.is_zero())
        .unzip();
    Ok(Vector {
        monomials,
        values,
        denominator,
    })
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
