//! The monomials of a free module over `S[y, t]`, where `y_i` stands for the pure power `x_i^d_i`.
//!
//! A monomial is written as its exponents of `X` and of the parameters, its position in a vector, and its
//! index in the basis of the ring. Two lie in one *component* of the module if they differ by powers of
//! the `y_i` and the parameters, which are the *shifts*.

use rustc_hash::FxHashMap;
use sagbi_control::Stop;
use sagbi_poly::unstable::Columns;
use sagbi_poly::{MAX_DEGREE, Monomial, PolyRing, TermOrder};
use sagbi_ring_traits::Integers;

const UNKNOWN: u32 = u32::MAX;
/// The place in a monomial of the index in the ring's basis, counted from the end.
pub(super) const INDEX_FROM_END: usize = 3;

/// One entry of the vectors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    /// What it adds to the degree.
    pub degree: u64,
    /// Whether all its monomials lie above those of the positions without this mark.
    pub is_first: bool,
}

/// What a frame is made from.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// The order on `X`, which comes before that on the parameters. Without one, any order will do.
    pub(super) order: Option<TermOrder>,
    pub(super) grading: Vec<u32>,
    /// The exponent of each variable's pure power, or 0 if the variable does not occur.
    pub(super) powers: Vec<u32>,
    pub(super) parameters: usize,
    /// The number of elements in the basis of the ring.
    pub(super) indices: usize,
    pub(super) positions: Vec<Position>,
    /// Whether all vectors are homogeneous in `X`.
    pub(super) is_graded: bool,
}

/// A degree in the grading that all vectors keep, which is 0 if there is none, and a *sugar*: the degree
/// that a vector has once it is homogenized in what that grading does not count.
pub(super) type Level = (u64, u64);

/// Multiplication by one `y_i` or one parameter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shift {
    pub(super) variable: usize,
    pub(super) exponent: u32,
    pub(super) sugar: u64,
}

/// The monomials that have occurred, as columns.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub(super) shape: Shape,
    pub(super) table: Columns,
    pub(super) shifts: Vec<Shift>,
    /// For each column, its monomial, its degrees and its component.
    monomials: Vec<Monomial>,
    levels: Vec<Level>,
    components: Vec<u32>,
    numbers: FxHashMap<Monomial, u32>,
    /// For each column and each shift, the columns of their product and of their quotient.
    above: Vec<u32>,
    beneath: Vec<u32>,
}

impl Frame {
    /// `None` if the weights of the order are too large.
    pub(super) fn new(shape: Shape) -> Option<Self> {
        let (n, count) = (shape.powers.len(), shape.powers.len() + shape.parameters);
        let names = (0..count + 4).map(|x| format!("#{x}"));
        let ring = PolyRing::new(Integers, names, shape.term_order()).ok()?;
        let of_powers = (0..n)
            .filter(|&x| shape.powers[x] > 0)
            .map(|variable| Shift {
                variable,
                exponent: shape.powers[variable],
                sugar: u64::from(shape.powers[variable]) * shape.sugar_of(variable),
            });
        let of_parameters = (n..count).map(|variable| Shift {
            variable,
            exponent: 1,
            sugar: 1,
        });
        Some(Self {
            table: Columns::new(&ring),
            shifts: of_powers.chain(of_parameters).collect(),
            shape,
            monomials: Vec::new(),
            levels: Vec::new(),
            components: Vec::new(),
            numbers: FxHashMap::default(),
            above: Vec::new(),
            beneath: Vec::new(),
        })
    }

    /// The column of a monomial, which is added if it is new.
    pub(super) fn locate(&mut self, monomial: Monomial) -> Result<u32, Stop> {
        // Far below the limit, so that no sum of two monomials wraps.
        if monomial.total_degree() > MAX_DEGREE / 4 {
            return Err(Stop::DegreeLimit);
        }
        let column = self.table.locate_monomial(&monomial);
        if column as usize == self.monomials.len() {
            let mut class = monomial.clone();
            self.shifts
                .iter()
                .for_each(|shift| class[shift.variable] %= shift.exponent);
            let count = self.numbers.len() as u32;
            self.components
                .push(*self.numbers.entry(class).or_insert(count));
            self.levels.push(self.shape.level(&monomial));
            self.monomials.push(monomial);
            self.above
                .resize(self.monomials.len() * self.shifts.len(), UNKNOWN);
            self.beneath.resize(self.above.len(), UNKNOWN);
        }
        Ok(column)
    }

    #[inline]
    pub(super) fn monomial(&self, column: u32) -> &Monomial {
        &self.monomials[column as usize]
    }

    #[inline]
    pub(super) fn level(&self, column: u32) -> Level {
        self.levels[column as usize]
    }

    #[inline]
    pub(super) fn component(&self, column: u32) -> usize {
        self.components[column as usize] as usize
    }

    /// The level of a vector with these columns, of which there is one at least.
    pub(super) fn level_of(&self, columns: &[u32]) -> Level {
        columns
            .iter()
            .map(|&column| self.level(column))
            .max()
            .unwrap_or_default()
    }

    /// The columns times the shift at this index.
    pub(super) fn shifted(&mut self, columns: &[u32], shift: usize) -> Result<Vec<u32>, Stop> {
        let mut shifted = Vec::with_capacity(columns.len());
        for &column in columns {
            let place = column as usize * self.shifts.len() + shift;
            if self.above[place] == UNKNOWN {
                let mut monomial = self.monomial(column).clone();
                monomial[self.shifts[shift].variable] += self.shifts[shift].exponent;
                self.above[place] = self.locate(monomial)?;
            }
            shifted.push(self.above[place]);
        }
        Ok(shifted)
    }

    /// The quotient of a column by the shift at this index, if that divides it, and the sugar less that of the shift.
    pub(super) fn below(
        &mut self,
        (column, sugar): (u32, u64),
        shift: usize,
    ) -> Option<(u32, u64)> {
        let (place, shift) = (
            column as usize * self.shifts.len() + shift,
            self.shifts[shift],
        );
        let exponent = self.monomial(column)[shift.variable].checked_sub(shift.exponent)?;
        let sugar = if sugar == u64::MAX {
            sugar
        } else {
            sugar.checked_sub(shift.sugar)?
        };
        if self.beneath[place] == UNKNOWN {
            let mut monomial = self.monomial(column).clone();
            monomial[shift.variable] = exponent;
            self.beneath[place] = self.locate(monomial).ok()?;
        }
        Some((self.beneath[place], sugar))
    }

    /// Whether two columns differ only in their part of the coefficient ring.
    pub(super) fn share_a_term(&self, a: u32, b: u32) -> bool {
        let (a, b, n) = (self.monomial(a), self.monomial(b), self.shape.powers.len());
        a[..n] == b[..n] && a[self.shape.position()] == b[self.shape.position()]
    }
}

impl Shape {
    /// The place of the position in a monomial. The index in the ring's basis, the mark of the first
    /// positions and the position's degree follow it.
    pub(super) fn position(&self) -> usize {
        self.powers.len() + self.parameters
    }

    /// The monomial `X^x t^t w_index` at a position.
    pub(super) fn monomial(&self, x: &[u32], t: &[u32], position: usize, index: usize) -> Monomial {
        let Position { degree, is_first } = self.positions[position];
        let marks = [
            position as u32,
            index as u32,
            is_first.into(),
            degree.min(MAX_DEGREE) as u32,
        ];
        x.iter().chain(t).copied().chain(marks).collect()
    }

    /// The rank of the polynomial ring over the pure powers.
    pub(super) fn rank(&self) -> u64 {
        self.powers
            .iter()
            .fold(1, |rank: u64, &d| rank.saturating_mul(d.max(1).into()))
    }

    fn sugar_of(&self, variable: usize) -> u64 {
        if self.is_graded {
            0
        } else {
            self.grading[variable].into()
        }
    }

    /// The degrees of a monomial in `X` and in the parameters.
    pub(super) fn degrees(&self, monomial: &[u32]) -> (u64, u64) {
        let (x, t) = monomial[..self.position()].split_at(self.powers.len());
        let products = x
            .iter()
            .zip(&self.grading)
            .map(|(&e, &w)| u64::from(e) * u64::from(w));
        (products.sum(), t.iter().map(|&e| u64::from(e)).sum())
    }

    /// The level of these degrees.
    pub(super) fn level_at(&self, (x, t): (u64, u64)) -> Level {
        if self.is_graded { (x, t) } else { (0, x + t) }
    }

    fn level(&self, monomial: &[u32]) -> Level {
        let (x, t) = self.degrees(monomial);
        self.level_at((
            x + self.positions[monomial[self.position()] as usize].degree,
            t,
        ))
    }

    fn term_order(&self) -> TermOrder {
        let (n, position) = (self.powers.len(), self.position());
        let row = |entry: &dyn Fn(usize) -> i64| (0..position + 4).map(entry).collect::<Vec<_>>();
        let ones = |range: std::ops::Range<usize>| row(&|x| range.contains(&x).into());
        let reverse_lex =
            |from: usize, to: usize| (from..to).rev().map(move |last| ones(from..last + 1));
        let mut rows = vec![ones(position + 2..position + 3)];
        match &self.order {
            Some(order) => {
                let padded = |weights: &Vec<i64>| row(&|x| weights.get(x).copied().unwrap_or(0));
                rows.extend(order.matrix(n).iter().map(padded));
                rows.push(ones(position..position + 1));
                rows.extend(reverse_lex(n, position));
            }
            None => {
                rows.push(row(&|x| {
                    self.grading
                        .get(x)
                        .map_or((x < position || x == position + 3).into(), |&w| w.into())
                }));
                rows.extend(reverse_lex(0, position));
            }
        }
        rows.into_iter()
            .rev()
            .fold(TermOrder::lex(), TermOrder::weighted)
    }
}
