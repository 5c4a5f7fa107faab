//! A long list of numbers that are nearly all small.

use rustc_hash::FxHashMap;

/// Those that were never set are zero.
#[derive(Debug, Default)]
pub(super) struct Numbers {
    small: Vec<u16>,
    /// Those that `small` has as its largest value.
    large: FxHashMap<u32, u64>,
}

impl Numbers {
    #[inline(always)]
    pub(super) fn get(&self, k: u32) -> u64 {
        match self.small.get(k as usize) {
            Some(&u16::MAX) => self.get_large(k),
            small => small.map_or(0, |&n| n.into()),
        }
    }

    #[cold]
    fn get_large(&self, k: u32) -> u64 {
        self.large[&k]
    }

    /// If the list must grow, it grows to `length`, which is above `k`.
    #[inline(always)]
    pub(super) fn set(&mut self, k: u32, n: u64, length: usize) {
        match self.small.get_mut(k as usize) {
            Some(small) if n < u16::MAX.into() => *small = n as u16,
            None if n == 0 => {}
            _ => self.set_slowly(k, n, length),
        }
    }

    #[cold]
    fn set_slowly(&mut self, k: u32, n: u64, length: usize) {
        self.small.resize(length.max(self.small.len()), 0);
        self.small[k as usize] = n.min(u16::MAX.into()) as u16;
        if n >= u16::MAX.into() {
            self.large.insert(k, n);
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.small.shrink_to_fit();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_of_any_size_comes_back() {
        let mut numbers = Numbers::default();
        for n in [0, 65534, 65535, 7, u64::MAX, 65536, 0] {
            numbers.set(3, n, 4);
            assert_eq!([2, 3, 4].map(|k| numbers.get(k)), [0, n, 0]);
        }
    }
}
