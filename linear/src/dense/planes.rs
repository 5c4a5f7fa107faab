//! Rows of integers without an allocation for each.

use std::ops::Range;

use super::strips::{Line, STRIP, dot};
use crate::Int;
use crate::instructions::Instructions;

const BITS: u32 = 28;
const BASE: u32 = 1 << BITS;
/// So many products of digits may be added to a carry.
const ROOM: usize = 256;
/// The strips that are read from a row in one go, so that the processor fetches ahead.
const RUN: usize = 8;

/// A row of integers in base 2^28: all lowest digits, then all next ones, and so on. A digit has either sign,
/// and is at most half the base in size. The row goes on with zeros.
#[derive(Clone, Debug, Default)]
pub struct Planes {
    planes: Vec<Box<[i32]>>,
}

/// A linear map of rows: the sum of each factor times the row, moved to the columns of its map.
pub struct Spread {
    factors: Planes,
    maps: Vec<Vec<u32>>,
    width: usize,
    /// The largest number of columns that one map sends to the same column.
    crowd: usize,
}

impl Spread {
    /// The map with these factors and maps of columns, whose images have `width` entries.
    pub fn new(factors: &[Int], maps: Vec<Vec<u32>>, width: usize) -> Self {
        let crowd = |map: &Vec<u32>| {
            let mut counts = vec![0u32; width];
            map.iter().for_each(|&column| counts[column as usize] += 1);
            counts.into_iter().max().unwrap_or(0) as usize
        };
        Self {
            factors: Planes::of(factors),
            crowd: maps.iter().map(crowd).max().unwrap_or(0),
            maps,
            width,
        }
    }
}

/// Splits a sum into its lowest digit and the carry.
#[inline(always)]
fn split(sum: i64) -> (i32, i64) {
    let carry = (sum + (1 << (BITS - 1))) >> BITS;
    ((sum - (carry << BITS)) as i32, carry)
}

/// Sums of any number of products of digits, as multiples of the base and the rest.
struct Sums {
    low: Vec<i64>,
    high: Vec<i64>,
    added: usize,
}

impl Sums {
    fn new(width: usize) -> Self {
        Self {
            low: vec![0; width],
            high: vec![0; width],
            added: 0,
        }
    }

    /// The sums, with room for `count` more products.
    fn with_room(&mut self, count: usize) -> &mut [i64] {
        if self.added + count > ROOM {
            for (low, high) in self.low.iter_mut().zip(&mut self.high) {
                let (digit, carry) = split(*low);
                (*low, *high) = (digit.into(), *high + carry);
            }
            self.added = 0;
        }
        self.added += count;
        &mut self.low
    }

    /// Takes off the lowest digits, and divides by the base.
    #[inline(always)]
    fn shift(&mut self) -> impl Iterator<Item = i32> {
        self.added = 0;
        (self.low.iter_mut().zip(&mut self.high)).map(|(low, high)| {
            let (digit, carry) = split(*low);
            *low = std::mem::take(high) + carry;
            digit
        })
    }

    /// Whether all sums are zero. This may only be asked right after a shift.
    fn is_zero(&self) -> bool {
        self.low.iter().fold(0, |any, sum| any | sum) == 0
    }
}

/// Copies a run of strips from a column on, by strip, then by plane, then by row.
fn gather(rows: &[&Planes], start: usize, lines: &mut [Line]) {
    let stride = lines.len() / RUN;
    for (k, row) in rows.iter().enumerate() {
        for (q, plane) in row.planes.iter().enumerate() {
            for strip in 0..RUN {
                let part = plane.get(start + strip * STRIP..).unwrap_or_default();
                let line = &mut lines[strip * stride + q * rows.len() + k];
                match part.first_chunk() {
                    Some(whole) => *line = *whole,
                    None => *line = std::array::from_fn(|l| part.get(l).copied().unwrap_or(0)),
                }
            }
        }
    }
}

impl Planes {
    /// The row with these entries.
    pub fn of(entries: &[Int]) -> Self {
        let mut planes: Vec<Box<[i32]>> = Vec::new();
        for (column, entry) in entries.iter().enumerate() {
            for (k, digit) in entry.to_digits(BASE).into_iter().enumerate() {
                if k == planes.len() {
                    planes.push(vec![0; entries.len()].into());
                }
                planes[k][column] = digit;
            }
        }
        Self { planes }
    }

    /// The entry in a column.
    pub fn get(&self, column: usize) -> Int {
        let digits = self.planes.iter().filter_map(|plane| plane.get(column));
        let digits = smallvec::SmallVec::<[i32; 16]>::from_iter(digits.copied());
        Int::from_digits(&digits, BASE)
    }

    /// The number of its digits.
    pub fn size(&self) -> usize {
        self.planes.iter().map(|plane| plane.len()).sum()
    }

    /// The image of this row under a linear map.
    #[must_use]
    pub fn spread(&self, spread: &Spread) -> Self {
        let (mut sums, mut planes) = (Sums::new(spread.width), Vec::new());
        let (factors, instructions) = (&spread.factors.planes, Instructions::best());
        let run = if spread.crowd <= ROOM {
            usize::MAX
        } else {
            ROOM
        };
        while planes.len() + 1 < self.planes.len() + factors.len() || !sums.is_zero() {
            for (q, digits) in factors.iter().enumerate() {
                let Some(plane) = planes.len().checked_sub(q).and_then(|k| self.planes.get(k))
                else {
                    continue;
                };
                for (&factor, map) in digits.iter().zip(&spread.maps).filter(|(c, _)| **c != 0) {
                    // So many products with this factor take the room of one.
                    let share = (BASE / 2 / factor.unsigned_abs()) as usize;
                    for (map, plane) in map.chunks(run).zip(plane.chunks(run)) {
                        let sums = sums.with_room(spread.crowd.min(ROOM).div_ceil(share));
                        for (&column, &digit) in map.iter().zip(plane) {
                            sums[column as usize] += i64::from(factor) * i64::from(digit);
                        }
                    }
                }
            }
            let mut plane = vec![0; spread.width].into_boxed_slice();
            instructions.run(
                #[inline(always)]
                || (plane.iter_mut().zip(sums.shift())).for_each(|(place, digit)| *place = digit),
            );
            planes.push(plane);
        }
        while (planes.pop_if(|plane| plane.iter().all(|&digit| digit == 0))).is_some() {}
        Self { planes }
    }

    /// Some entries of the sum of `rows`, each times its entry in this row.
    pub fn combine(&self, rows: &[&Self], columns: Range<usize>) -> Vec<Int> {
        let depth = rows.iter().map(|row| row.planes.len()).max().unwrap_or(0);
        let (instructions, mut sums) = (Instructions::best(), Sums::new(STRIP));
        let (mut digits, mut entries) = (vec![Vec::new(); STRIP], Vec::new());
        let mut lines: Vec<Line> = vec![[0; STRIP]; RUN * depth * rows.len()];
        for (strip, start) in columns.clone().step_by(STRIP).enumerate() {
            if strip % RUN == 0 {
                gather(rows, start, &mut lines);
            }
            let lines = &lines[strip % RUN * depth * rows.len()..][..depth * rows.len()];
            digits.iter_mut().for_each(Vec::clear);
            while digits[0].len() + 1 < self.planes.len() + depth || !sums.is_zero() {
                for (q, lines) in lines.chunks(rows.len().max(1)).enumerate() {
                    let factors = digits[0]
                        .len()
                        .checked_sub(q)
                        .and_then(|k| self.planes.get(k));
                    let factors = factors.map_or(&[][..], |plane| plane);
                    for (factors, lines) in factors.chunks(ROOM).zip(lines.chunks(ROOM)) {
                        let product = dot(instructions, factors, lines);
                        let sums = sums.with_room(factors.len()).iter_mut();
                        sums.zip(product).for_each(|(sum, part)| *sum += part);
                    }
                }
                (sums.shift().zip(&mut digits)).for_each(|(digit, digits)| digits.push(digit));
            }
            let whole = digits.iter().map(|digits| Int::from_digits(digits, BASE));
            entries.extend(whole.take(columns.end - start));
        }
        entries
    }

    /// The number of products of digits that [`Planes::combine`] takes for these rows.
    pub fn cost(&self, rows: &[&Self]) -> usize {
        self.planes.len() * rows.iter().map(|row| row.size()).sum::<usize>()
    }
}
