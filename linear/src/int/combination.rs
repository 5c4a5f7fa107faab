//! Linear combinations of many rows with long factors, summed in place, word by word.

use sagbi_control::unstable::keep_watch;

use super::{Int, Long, limbs};

/// `Σ factor * row`, for rows of at most `width` entries.
pub fn combine_rows<'a, Row: Iterator<Item = &'a Int>>(
    rows: impl Iterator<Item = (&'a Int, Row)>,
    width: usize,
) -> Vec<Int> {
    let (mut sums, mut entries) = (Sums::new(width), Vec::new());
    for (factor, row) in rows {
        entries.clear();
        entries.extend(row);
        sums.add(factor, &entries);
    }
    sums.finish()
}

/// For each column, the sums of its positive and of its negative products. Kept apart, they need no signs
/// and no normal form until the end.
struct Sums {
    width: usize,
    /// The words of each sum. Two of them are spare, so 2^64 products fit.
    length: usize,
    words: Vec<u64>,
}

impl Sums {
    fn new(width: usize) -> Self {
        Self {
            width,
            length: 0,
            words: Vec::new(),
        }
    }

    fn add(&mut self, factor: &Int, row: &[&Int]) {
        let [word, other] = &mut [0; 2];
        let factor = factor.view(word);
        let longest = row.iter().map(|c| c.bits().div_ceil(64)).max().unwrap_or(0);
        self.reserve(factor.limbs.len() + longest as usize + 2);
        for (pair, entry) in self.words.chunks_exact_mut(2 * self.length).zip(row) {
            let entry = entry.view(other);
            let sum = &mut pair[usize::from(entry.negative != factor.negative) * self.length..]
                [..self.length];
            let (long, short) = match entry.limbs.len() < factor.limbs.len() {
                true => (factor.limbs, entry.limbs),
                false => (entry.limbs, factor.limbs),
            };
            keep_watch(long.len() * short.len());
            for (k, &word) in short.iter().enumerate() {
                let (low, high) = sum[k..].split_at_mut(long.len());
                limbs::add_word(high, limbs::add_multiple(low, long, word));
            }
        }
    }

    fn reserve(&mut self, length: usize) {
        if length > self.length {
            let mut words = vec![0; 2 * self.width * length];
            for (new, old) in words
                .chunks_exact_mut(length)
                .zip(self.words.chunks(self.length.max(1)))
            {
                new[..old.len()].copy_from_slice(old);
            }
            (self.length, self.words) = (length, words);
        }
    }

    fn finish(mut self) -> Vec<Int> {
        self.reserve(1);
        let difference = |pair: &mut [u64]| {
            let (positive, negative) = pair.split_at_mut(self.length);
            let is_negative = limbs::subtract_multiple(positive, negative, 1) != 0;
            if is_negative {
                limbs::negate(positive);
            }
            let top = positive.iter().rposition(|&word| word != 0);
            Int::of(Long {
                negative: is_negative,
                limbs: positive[..top.map_or(0, |top| top + 1)].into(),
            })
        };
        self.words
            .chunks_exact_mut(2 * self.length)
            .map(difference)
            .collect()
    }
}
