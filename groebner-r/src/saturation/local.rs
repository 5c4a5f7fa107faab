//! Relations whose residues modulo one number are a Gröbner basis of the residues of all, once they are homogenized.
//!
//! Buchberger's algorithm runs on the residues, and takes the relations themselves along. One whose residue reduces to zero
//! is divided by the modulus, and reduced again. The Hilbert series over the fractions says when a degree is full.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::steps::product_steps;
use sagbi_control::unstable::{Meter, Metered, uninterrupted};
use sagbi_control::{Control, Stop};
use sagbi_linear::unstable::{Digits, make_primitive};
use sagbi_poly::{Monomial, MonomialIdeal, Numerator};
use sagbi_ring_traits::Int;

use super::row::Row;
use super::space::{Space, Vector};

/// How the work on a modulus ends.
pub(super) enum End {
    /// With the basis over the fractions, these relations generate all at its primes. Each comes after its degree.
    Needs(Vec<(u64, Vector)>),
    /// The modulus has this proper divisor.
    Split(Int),
}

/// A relation, homogenized to a degree.
#[derive(Clone, Debug)]
struct Element {
    vector: Vector,
    digits: Option<Digits>,
    /// The mean length of its entries in bits.
    bits: u64,
    degree: u64,
    /// The padded monomial that leads its residue, and the inverse of that entry.
    lead: Monomial,
    inverse: Int,
    /// The least monomials by which its lead becomes a multiple of an earlier one.
    pairs: Vec<Monomial>,
    is_quotient: bool,
}

/// A relation of the degree at hand that may have a new lead.
#[derive(Clone, Debug)]
enum Candidate {
    /// One that those so far generate.
    Member(Vector),
    /// An element times a monomial, which those so far generate too.
    Multiple(usize, Monomial),
    /// One that was divided by the modulus.
    Quotient(Vector),
}

/// The work, which continues after a stop.
#[derive(Clone, Debug)]
pub(super) struct Local {
    modulus: Int,
    elements: Vec<Element>,
    /// For each position, the ideal of the leads there, and the element of each of its generators.
    leads: Vec<(MonomialIdeal, Vec<usize>)>,
    /// The degrees of the variables, and 1 for the padding.
    degrees: Vec<u64>,
    /// The Hilbert numerator of the quotient by `leads`, less that over the fractions. It begins where leads are missing.
    shortfall: Numerator,
    degree: Option<u64>,
    /// The candidates take turns, since the residue of any one may reduce to zero however often it is divided by the modulus.
    candidates: VecDeque<Candidate>,
    /// For a column, an element and the columns of its multiple that leads there in the degree at hand.
    reducers: FxHashMap<u32, (usize, Vec<u32>)>,
    row: Row,
}

impl Local {
    pub(super) fn new(
        modulus: Int,
        space: &Space,
        basis: &[Vector],
        control: &Control,
    ) -> Result<Self, Stop> {
        let lead = |g: &Vector| space.padded(g.columns[0], space.degree(g.columns[0]));
        let degrees = [&space.degrees[..], &[1]].concat();
        let known = MonomialIdeal::new(degrees.len(), basis.iter().map(lead))
            .hilbert_numerator(&degrees, &0, control)?;
        let rank = Int::from(space.rank as u64);
        Ok(Self {
            modulus,
            elements: Vec::new(),
            leads: vec![(MonomialIdeal::new(degrees.len(), []), Vec::new()); space.rank],
            degrees,
            shortfall: Numerator::from_iter([(0, rank.clone())]).plus(&-rank, &0, &known),
            degree: None,
            candidates: VecDeque::new(),
            reducers: FxHashMap::default(),
            row: Row::default(),
        })
    }

    pub(super) fn run(
        &mut self,
        space: &mut Space,
        basis: &[Vector],
        control: &Control,
    ) -> Result<End, Stop> {
        let meter = &mut Meter::new(control);
        self.row.take();
        while let Some(&(degree, _)) = self.shortfall.terms().first() {
            if self.degree != Some(degree) {
                self.open(degree, space, basis, control)?;
            }
            let (vector, lead) = self.reduce_first(degree, space, meter)?;
            let Some((column, residue)) = lead else {
                if !vector.columns.is_empty() {
                    let Vector {
                        columns,
                        mut values,
                    } = vector;
                    make_primitive(&mut values);
                    self.candidates
                        .push_back(Candidate::Quotient(Vector { columns, values }));
                }
                self.candidates.pop_front();
                continue;
            };
            let (gcd, inverse, _) = residue.extended_gcd(&self.modulus);
            if !gcd.is_one() {
                return Ok(End::Split(gcd));
            }
            uninterrupted(|| self.admit(vector, (column, degree), inverse, space, control))?;
        }
        let quotients = self.elements.drain(..).filter(|f| f.is_quotient);
        Ok(End::Needs(
            quotients.map(|f| (f.degree, f.vector)).collect(),
        ))
    }

    /// Starts on a degree.
    fn open(
        &mut self,
        degree: u64,
        space: &mut Space,
        basis: &[Vector],
        control: &Control,
    ) -> Result<(), Stop> {
        if degree > u32::MAX.into() {
            return Err(Stop::DegreeLimit);
        }
        self.row = Row::new(space.reach(degree, control)?);
        self.candidates.clear();
        self.reducers.clear();
        for g in basis
            .iter()
            .filter(|g| space.degree(g.columns[0]) == degree)
        {
            (self.candidates).extend((0..space.rank).map(|k| Candidate::Member(space.times(g, k))));
        }
        for (k, f) in self.elements.iter().enumerate() {
            let fits =
                |m: &&Monomial| f.degree + space.degree_of(m) + u64::from(m[m.len() - 1]) == degree;
            (self.candidates).extend(
                f.pairs
                    .iter()
                    .filter(fits)
                    .map(|m| Candidate::Multiple(k, m.clone())),
            );
        }
        self.degree = Some(degree);
        Ok(())
    }

    /// The first candidate less multiples of the elements, and the column and the entry that lead its residue.
    fn reduce_first(
        &mut self,
        degree: u64,
        space: &Space,
        meter: &mut Meter,
    ) -> Result<(Vector, Option<(u32, Int)>), Stop> {
        let (columns, values) = match self.candidates.front().expect("they span the degree") {
            Candidate::Member(f) | Candidate::Quotient(f) => (f.columns.clone(), &f.values),
            Candidate::Multiple(k, monomial) => {
                let f = &self.elements[*k].vector;
                (space.shifted(&f.columns, monomial), &f.values)
            }
        };
        meter.charge(8 * columns.len())?;
        self.row.add(&Int::ONE, &columns, values, None);
        let (mut column, mut lead) = (columns[0] + 1, None);
        while column > self.row.lowest {
            column -= 1;
            let residue = residue(self.row.entry(column), &self.modulus);
            if residue.is_zero() {
                continue;
            } else if !self.has_reducer(column, degree, space) {
                lead = Some((column, residue));
                break;
            }
            let (k, columns) = &self.reducers[&column];
            let by = &self.elements[*k];
            let factor = (-&residue * &by.inverse).div_rem_nearest(&self.modulus).1;
            meter.charge(30 + columns.len() * product_steps(factor.bits(), by.bits) / 16)?;
            self.row
                .add(&factor, columns, &by.vector.values, by.digits.as_ref());
        }
        meter.charge(self.row.len() / 2)?;
        Ok((self.row.take(), lead))
    }

    /// Whether an element's multiple leads at a column. That of the first such element is then in `reducers`.
    fn has_reducer(&mut self, column: u32, degree: u64, space: &Space) -> bool {
        if self.reducers.contains_key(&column) {
            return true;
        }
        let (monomial, position) = (space.padded(column, degree), column as usize % space.rank);
        let (leads, owners) = &self.leads[position];
        let Some(k) = leads.divisor(&monomial).map(|k| owners[k]) else {
            return false;
        };
        let rest = monomial
            .quotient(&self.elements[k].lead)
            .expect("a divisor");
        let columns = space.shifted(&self.elements[k].vector.columns, &rest);
        self.reducers.insert(column, (k, columns));
        true
    }

    /// Makes an element of what is left of the first candidate.
    fn admit(
        &mut self,
        vector: Vector,
        (column, degree): (u32, u64),
        inverse: Int,
        space: &Space,
        control: &Control,
    ) -> Result<(), Stop> {
        let (lead, position) = (space.padded(column, degree), column as usize % space.rank);
        let (leads, owners) = &mut self.leads[position];
        control.charge(20 * owners.len())?;
        let colon = leads.colon(&lead);
        let gained = colon.hilbert_numerator(&self.degrees, &0, control)?;
        self.shortfall = self.shortfall.plus(&Int::from(-1), &degree, &gained);
        leads.insert(lead.clone());
        owners.push(self.elements.len());
        debug_assert_eq!(
            leads.generators().len(),
            owners.len(),
            "no lead divides another"
        );
        let is_quotient = matches!(self.candidates.pop_front(), Some(Candidate::Quotient(_)));
        for k in (1..space.rank).filter(|_| is_quotient) {
            self.candidates
                .push_front(Candidate::Member(space.times(&vector, k)));
        }
        self.elements.push(Element {
            bits: vector.values.iter().map(Int::bits).sum::<u64>() / vector.values.len() as u64,
            digits: Digits::new(vector.values.iter()),
            vector,
            degree,
            lead,
            inverse,
            pairs: colon.generators().to_vec(),
            is_quotient,
        });
        Ok(())
    }
}

fn residue(n: &Int, modulus: &Int) -> Int {
    match modulus.to_i64() {
        _ if n.is_zero() => Int::ZERO,
        Some(modulus) => n.residue(modulus as u64).into(),
        None => n.div_mod_floor(modulus).1,
    }
}
