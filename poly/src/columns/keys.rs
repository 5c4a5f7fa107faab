//! The hash table under every table of packed monomials.

/// Evaluates `body` with the number of words as a constant if it is small, so that the loops over words are unrolled.
macro_rules! with_words {
    ($count:expr, $words:ident => $body:expr) => {
        match $count {
            1 => {
                let $words = 1;
                $body
            }
            2 => {
                let $words = 2;
                $body
            }
            3 => {
                let $words = 3;
                $body
            }
            4 => {
                let $words = 4;
                $body
            }
            $words => $body,
        }
    };
}

/// Keys of a fixed number of words, numbered in order of appearance.
///
/// A key is a monomial in any packing in which a product is a sum of words. The caller sees that no sum overflows.
#[derive(Clone, Debug)]
pub struct Keys {
    words: usize,
    all: Vec<u64>,
    len: usize,
    /// The numbers by open addressing. The size is a power of two, and about a quarter at most are taken.
    slots: Vec<u32>,
}

impl Keys {
    /// No key has this number.
    pub const ABSENT: u32 = u32::MAX;

    /// The table of these distinct keys, given one after the other. Each has so many words, and one at least.
    pub fn new(words: usize, all: Vec<u64>) -> Self {
        let (len, slots) = (all.len() / words, Vec::new());
        let mut keys = Self {
            words,
            all,
            len,
            slots,
        };
        keys.rehash(len.max(16));
        keys
    }

    /// The number of keys.
    #[inline]
    pub fn count(&self) -> usize {
        self.len
    }

    /// All keys, one after the other.
    pub fn all(&self) -> &[u64] {
        &self.all
    }

    /// The same, without the memory of the table.
    pub fn into_all(mut self) -> Vec<u64> {
        self.all.shrink_to_fit();
        self.all
    }

    /// The key with this number.
    #[inline]
    pub fn get(&self, number: u32) -> &[u64] {
        &self.all[number as usize * self.words..][..self.words]
    }

    /// The number of the key whose words `word` gives, or [`Keys::ABSENT`]. It is quickest if `words` is a constant.
    #[inline(always)]
    pub fn find(&self, words: usize, word: impl Fn(usize) -> u64) -> u32 {
        self.slots[self.slot(words, word)]
    }

    /// The number of a key, which is added if it is new.
    pub fn locate(&mut self, key: &[u64]) -> u32 {
        self.make_room(1);
        self.find_or_add(key.len(), |w| key[w])
    }

    /// For each of some numbers, the number of the sum of `shift` and the key at that place of `keys`, or [`Keys::ABSENT`].
    pub fn find_sums(&self, shift: &[u64], keys: &[u64], numbers: &[u32]) -> Vec<u32> {
        let mut found = vec![0; numbers.len()];
        with_words!(shift.len(), words => {
            let shift = &shift[..words];
            for (found, &number) in found.iter_mut().zip(numbers) {
                let key = &keys[number as usize * words..][..words];
                *found = self.find(words, |w| shift[w] + key[w]);
            }
        });
        found
    }

    /// Sets `found` to the numbers of the sums of `shift` and each of `keys`. Those that are new are added.
    pub fn locate_sums(&mut self, shift: &[u64], keys: &[u64], found: &mut Vec<u32>) {
        found.resize(keys.len() / self.words, 0);
        self.make_room(found.len());
        with_words!(shift.len(), words => {
            let shift = &shift[..words];
            for (found, key) in found.iter_mut().zip(keys.chunks_exact(words)) {
                *found = self.find_or_add(words, |w| shift[w] + key[w]);
            }
        });
    }

    /// Appends to `found` the numbers of the sums of `shift` and the keys at these places of `keys`. Those that are new are added.
    pub fn locate_sums_at(
        &mut self,
        shift: &[u64],
        keys: &[u64],
        places: &[u32],
        found: &mut Vec<u32>,
    ) {
        self.make_room(places.len());
        with_words!(shift.len(), words => {
            let shift = &shift[..words];
            found.extend(places.iter().map(|&place| {
                let key = &keys[place as usize * words..][..words];
                self.find_or_add(words, |w| shift[w] + key[w])
            }));
        });
    }

    #[inline(always)]
    fn find_or_add(&mut self, words: usize, word: impl Fn(usize) -> u64) -> u32 {
        let slot = self.slot(words, &word);
        if self.slots[slot] == Self::ABSENT {
            self.slots[slot] = self.len as u32;
            self.all.extend((0..words).map(word));
            self.len += 1;
        }
        self.slots[slot]
    }

    /// The slot that has this key, or would get it.
    #[inline(always)]
    fn slot(&self, words: usize, word: impl Fn(usize) -> u64) -> usize {
        debug_assert_eq!(words, self.words);
        let mix = |hash: u64, w: usize| {
            let product = u128::from(hash ^ word(w)) * 0x9e37_79b9_7f4a_7c15;
            (product >> 64) as u64 ^ product as u64
        };
        let hash = (0..words).fold(0, mix).wrapping_mul(0xd6e8_feb8_6659_fd93);
        let mut slot = (hash >> (64 - self.slots.len().trailing_zeros())) as usize;
        while self.slots[slot] != Self::ABSENT {
            let stored = &self.all[self.slots[slot] as usize * words..][..words];
            if (0..words).fold(0, |any, w| any | stored[w] ^ word(w)) == 0 {
                break;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// Makes sure that so many more keys would leave half of the slots free.
    #[inline]
    fn make_room(&mut self, more: usize) {
        if 4 * self.len > self.slots.len() || 2 * (self.len + more) > self.slots.len() {
            self.rehash(self.len + more);
        }
    }

    fn rehash(&mut self, most: usize) {
        assert!(most < Self::ABSENT as usize, "too many monomials");
        self.slots = vec![Self::ABSENT; (4 * most).next_power_of_two()];
        for (key, number) in self.all.chunks_exact(self.words).zip(0..) {
            let slot = self.slot(key.len(), |w| key[w]);
            debug_assert_eq!(self.slots[slot], Self::ABSENT, "the keys are distinct");
            self.slots[slot] = number;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_numbered_in_order_of_appearance() {
        let mut rng = fastrand::Rng::with_seed(3);
        for words in 1..7 {
            let (mut table, mut list, mut found) =
                (Keys::new(words, Vec::new()), Vec::new(), Vec::new());
            for _ in 0..40 {
                let [shift, keys] =
                    [1, 30].map(|n| Vec::from_iter((0..n * words).map(|_| rng.u64(..3))));
                table.locate_sums(&shift, &keys, &mut found);
                for (key, &number) in keys.chunks(words).zip(&found) {
                    let sum = Vec::from_iter(key.iter().zip(&shift).map(|(a, b)| a + b));
                    list.extend((!list.contains(&sum)).then(|| sum.clone()));
                    assert_eq!((&list[number as usize], table.locate(&sum)), (&sum, number));
                }
            }
            assert_eq!(table.all(), list.concat());
            assert_eq!(table.find_sums(&vec![0; words], table.all(), &found), found);
            assert_eq!(
                table.find_sums(&vec![5; words], table.all(), &[0]),
                [Keys::ABSENT]
            );
        }
    }
}
