//! An index of points of `N^k` that finds those below a given point, coordinate by coordinate. For each coordinate and
//! size it has a bit set of the points that are larger there, so one operation tests hundreds of points.

use crate::word::Word;

/// One bit for each point of a block.
pub(super) type Bits = [u64; 4];
pub(super) const BLOCK: usize = 256;

/// Rounds a natural number monotonically to a small one: exact below 32, and then to four
/// levels between two powers of 2.
#[inline]
pub(super) fn level(value: &impl Word) -> usize {
    match value.saturated() {
        small @ ..32 => small as usize,
        large => {
            let shift = large.ilog2() - 2;
            16 + 4 * shift as usize + (large >> shift) as usize
        }
    }
}

pub(super) struct Index {
    dimension: usize,
    len: usize,
    /// At `l * dimension + c`, the points of the block whose coordinate `c` has a level above `l`.
    blocks: Vec<Vec<Bits>>,
}

impl Index {
    pub(super) fn new(dimension: usize) -> Self {
        Self {
            dimension,
            len: 0,
            blocks: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, levels: impl Iterator<Item = usize>) {
        let (block, place) = (self.len / BLOCK, self.len % BLOCK);
        self.blocks.resize(block + 1, Vec::new());
        let rows = &mut self.blocks[block];
        for (c, level) in levels.enumerate() {
            rows.resize(rows.len().max(level * self.dimension), Bits::default());
            for l in 0..level {
                rows[l * self.dimension + c][place / 64] |= 1 << (place % 64);
            }
        }
        self.len += 1;
    }

    /// Names the set of points whose coordinate has a higher level than `value`. They all
    /// exceed `value` there, and for small values no other point does.
    #[inline]
    pub(super) fn above(&self, coordinate: usize, value: &impl Word) -> usize {
        level(value) * self.dimension + coordinate
    }

    #[inline]
    pub(super) fn set(&self, block: usize, name: usize) -> Bits {
        self.blocks[block].get(name).copied().unwrap_or_default()
    }

    /// The points of a block that lie in none of the named sets.
    #[inline]
    pub(super) fn outside(&self, block: usize, names: &[usize]) -> Bits {
        let rows = &self.blocks[block];
        let sets = names.iter().filter_map(|&name| rows.get(name));
        sets.fold(self.all(block), |rest, set| without(rest, *set))
    }

    /// The points that a block has.
    #[inline]
    pub(super) fn all(&self, block: usize) -> Bits {
        let count = self.len - block * BLOCK;
        if count >= BLOCK {
            return [u64::MAX; 4];
        }
        std::array::from_fn(|w| match count.saturating_sub(64 * w) {
            64.. => u64::MAX,
            bits => (1 << bits) - 1,
        })
    }
}

#[inline]
pub(super) fn both(a: Bits, b: Bits) -> Bits {
    std::array::from_fn(|w| a[w] & b[w])
}

#[inline]
pub(super) fn without(a: Bits, b: Bits) -> Bits {
    std::array::from_fn(|w| a[w] & !b[w])
}

/// Removes and returns the first point.
#[inline]
pub(super) fn pop_first(bits: &mut Bits) -> Option<usize> {
    let w = bits.iter().position(|&word| word != 0)?;
    let place = 64 * w + bits[w].trailing_zeros() as usize;
    bits[w] &= bits[w] - 1;
    Some(place)
}
