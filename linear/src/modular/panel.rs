//! A few consecutive reducers, stored by column, and the inner loop that takes them from a block.

use super::prime::{Factors, Sums};
use super::{Prime, Row};

/// The most digits that a panel has in one column. Their factors take 30 KiB.
pub(super) const HEIGHT: usize = 240;

/// Room for the factors of a panel.
pub(super) type Multipliers = [Factors; HEIGHT];

/// The entries of one column.
#[derive(Clone, Copy, Debug)]
struct Group {
    column: u32,
    length: u8,
    /// Whether the sums must be settled afterwards, to leave room for the next panel.
    settles: bool,
}

/// Reducers, each divided by the negative of its leading entry, which is left out.
#[derive(Debug)]
pub(super) struct Panel {
    /// The leading columns of the reducers, in order, and then the other columns that they touch.
    groups: Vec<Group>,
    reducers: usize,
    /// Each digit of an entry, above a byte with the position of its multipliers.
    digits: Vec<u32>,
}

impl Panel {
    /// No row may have an entry in the leading column of an earlier one.
    pub(super) fn new(prime: &Prime, width: usize, rows: &[&Row]) -> Self {
        let digits = prime.digits;
        assert!(rows.len() * digits <= HEIGHT);
        let mut lengths = vec![0u8; width];
        for &column in rows.iter().flat_map(|row| &row.columns[1..]) {
            lengths[column as usize] += digits as u8;
        }
        let (mut groups, mut starts, mut total) = (Vec::new(), vec![0; width], 0);
        let mut open = |column: u32, is_leading: bool| {
            if is_leading || lengths[column as usize] > 0 {
                let length = std::mem::take(&mut lengths[column as usize]);
                starts[column as usize] = total;
                total += usize::from(length);
                groups.push(Group {
                    column,
                    length,
                    settles: false,
                });
            }
        };
        rows.iter().for_each(|row| open(row.columns[0], true));
        (0..width as u32).for_each(|column| open(column, false));

        let mut entries = vec![0; total];
        let mask = (1 << prime.digit_bits) - 1;
        for (k, row) in rows.iter().enumerate() {
            if digits == 1 && row.values[0] == 1 {
                for (&column, &value) in row.columns[1..].iter().zip(&row.values[1..]) {
                    let next = &mut starts[column as usize];
                    entries[*next] = (prime.neg(value) as u32) << 8 | k as u32;
                    *next += 1;
                }
                continue;
            }
            let scaled = prime.scaled(prime.neg(prime.inverse(row.values[0])), &row.values[1..]);
            for t in 0..digits {
                let (position, shift) = ((k * digits + t) as u32, t as u32 * prime.digit_bits);
                for (&column, value) in row.columns[1..].iter().zip(&scaled) {
                    let next = &mut starts[column as usize];
                    entries[*next] = ((value >> shift & mask) as u32) << 8 | position;
                    *next += 1;
                }
            }
        }
        Self {
            groups,
            reducers: rows.len(),
            digits: entries,
        }
    }

    /// The leading columns.
    pub(super) fn leads(&self) -> impl Iterator<Item = u32> {
        self.groups[..self.reducers]
            .iter()
            .map(|group| group.column)
    }

    /// The products that it adds to each lane.
    pub(super) fn size(&self) -> usize {
        self.digits.len() + 8 * self.groups.len()
    }

    /// Places this panel after others, which have `added` so many products to each column since it was last reduced
    /// modulo the prime. It marks the columns that must be reduced again before they overflow.
    pub(super) fn follow(&mut self, added: &mut [u32], room: u32) {
        for group in &mut self.groups {
            let added = &mut added[group.column as usize];
            *added += u32::from(group.length);
            group.settles = *added + HEIGHT as u32 > room;
            *added *= u32::from(!group.settles);
        }
    }

    /// Clears the leading columns of a block. False if they were clear already.
    pub(super) fn reduce(&self, prime: &Prime, block: &mut [Sums], x: &mut Multipliers) -> bool {
        prime.instructions.run(
            #[inline(always)]
            || self.subtract(prime, block, x),
        )
    }

    #[inline(always)]
    fn subtract(&self, prime: &Prime, block: &mut [Sums], x: &mut Multipliers) -> bool {
        let (leading, others) = self.groups.split_at(self.reducers);
        let (mut start, mut is_used) = (0, false);
        for (k, group) in leading.iter().enumerate() {
            let entries = start..start + usize::from(group.length);
            start = entries.end;
            let mut sums = std::mem::take(&mut block[group.column as usize]);
            if is_used {
                self.gather(&mut sums, entries, x);
            }
            prime.settle(&mut sums);
            is_used |= !sums.is_zero();
            x[k * prime.digits] = sums.factors();
            for t in 1..prime.digits {
                prime.shift(&mut sums);
                x[k * prime.digits + t] = sums.factors();
            }
        }
        // Where nothing is added, a column that was to be settled here must still be.
        for group in others.iter().filter(|group| is_used || group.settles) {
            let sums = &mut block[group.column as usize];
            if is_used {
                self.gather(sums, start..start + usize::from(group.length), x);
                start += usize::from(group.length);
            }
            if group.settles {
                prime.settle(sums);
            }
        }
        is_used
    }

    #[inline(always)]
    fn gather(&self, sums: &mut Sums, entries: std::ops::Range<usize>, x: &Multipliers) {
        let mut held = *sums;
        for &digit in &self.digits[entries] {
            // The check of the index also keeps the compiler from making vectors across the entries.
            held.add(&x[usize::from(digit as u8)], digit >> 8);
        }
        *sums = held;
    }
}
