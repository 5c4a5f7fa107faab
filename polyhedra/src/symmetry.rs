//! The permutations of the coordinates that permute the summands.

use sagbi_control::unstable::{Meter, Metered};
use sagbi_control::{Control, Stop};

use crate::group::{Group, Permutation};
use crate::sum::Sum;

/// The steps of the search for symmetries: about a second. Beyond it a subgroup is used.
const SYMMETRY_SEARCH: u64 = 100_000_000;
/// The search settles for a subgroup after so many permutations that keep the monomials of the generators but not their
/// coefficients. With generic coefficients it would otherwise try all of those in vain.
const REFUSED_SYMMETRIES: usize = 200;
/// The largest group that is used, so that 64 bits can count the vertices of as many orbits as fit in memory.
const LARGEST_GROUP: u64 = 1 << 32;

/// The permutations of the coordinates that permute the summands and pass `is_symmetry`. Those that pass it must form a
/// group. If they are hard to find or very many, this is the subgroup that fixes the first so many coordinates.
pub fn symmetries(
    sum: &Sum,
    is_symmetry: &dyn Fn(&[usize]) -> bool,
    control: &Control,
) -> Result<Group, Stop> {
    let mut group = Group::default();
    control.attempt(SYMMETRY_SEARCH, |control| {
        let mut search = Search::new(sum, is_symmetry, control)?;
        for x in (0..sum.dimension).rev() {
            let Some(level) = search.level(x)? else { break };
            if group.order() * level.len() as u64 > LARGEST_GROUP {
                break;
            } else if level.len() > 1 {
                group.levels.insert(0, (x, level));
            }
        }
        Ok(())
    })?;
    Ok(group)
}

fn mix(a: u64) -> u64 {
    let a = (a ^ a >> 31)
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (a ^ a >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

/// A search by backtracking, which chooses the image of one coordinate after another. The *signature* of a partial
/// choice is a hash of the summands as seen in the chosen coordinates. A symmetry has the signatures of the identity,
/// so any other choice is given up. Equal hashes prove nothing, and `is_symmetry` has the last word.
struct Search<'a> {
    sum: &'a Sum,
    is_symmetry: &'a dyn Fn(&[usize]) -> bool,
    meter: Meter<'a>,
    /// The images so far.
    images: Permutation,
    /// For each point, a hash of its entries at the images and of the set of all its entries.
    hashes: Vec<u64>,
    /// The signature of the identity after each coordinate.
    expected: Vec<u64>,
    /// For each coordinate, the signature of that one alone.
    kinds: Vec<u64>,
    refused: usize,
}

impl<'a> Search<'a> {
    fn new(
        sum: &'a Sum,
        is_symmetry: &'a dyn Fn(&[usize]) -> bool,
        control: &'a Control,
    ) -> Result<Self, Stop> {
        let hash = |point: &Vec<u32>| {
            point
                .iter()
                .map(|&e| mix(e.into()))
                .fold(0, u64::wrapping_add)
        };
        let mut search = Self {
            sum,
            is_symmetry,
            meter: Meter::new(control),
            images: Vec::new(),
            hashes: sum.summands.iter().flatten().map(hash).collect(),
            expected: Vec::new(),
            kinds: Vec::new(),
            refused: 0,
        };
        for x in 0..sum.dimension {
            let kind = search.push(x)?;
            search.kinds.push(kind);
            search.pop();
        }
        for x in 0..sum.dimension {
            let signature = search.push(x)?;
            search.expected.push(signature);
        }
        Ok(search)
    }

    fn shift(&mut self, y: usize, factor: u64) {
        for (hash, point) in self
            .hashes
            .iter_mut()
            .zip(self.sum.summands.iter().flatten())
        {
            *hash = hash.wrapping_add(factor.wrapping_mul(point[y].into()));
        }
    }

    /// Takes `y` as the next image. Returns a hash of the summands that ignores their order and that of their points.
    fn push(&mut self, y: usize) -> Result<u64, Stop> {
        self.meter.charge(1 + self.hashes.len())?;
        self.shift(y, mix(!(self.images.len() as u64)));
        self.images.push(y);
        let mut hashes = self.hashes.iter().map(|&hash| mix(hash));
        let summands = self.sum.summands.iter();
        let each = summands.map(|points| {
            mix(hashes
                .by_ref()
                .take(points.len())
                .fold(0, u64::wrapping_add))
        });
        Ok(each.fold(0, u64::wrapping_add))
    }

    fn pop(&mut self) {
        let y = self.images.pop().expect("an image");
        self.shift(y, mix(!(self.images.len() as u64)).wrapping_neg());
    }

    /// For each image that `x` can have while all lower coordinates stay, one symmetry. `None` if too many candidates
    /// were refused. The coordinates come in descending order.
    fn level(&mut self, x: usize) -> Result<Option<Vec<Permutation>>, Stop> {
        self.pop();
        let mut level = vec![Vec::from_iter(0..self.sum.dimension)];
        for y in x + 1..self.sum.dimension {
            level.extend(self.completion(y)?);
        }
        Ok((self.refused <= REFUSED_SYMMETRIES).then_some(level))
    }

    /// A symmetry with the images so far, and then `y`.
    fn completion(&mut self, y: usize) -> Result<Option<Permutation>, Stop> {
        let (start, count) = (self.images.len(), self.sum.dimension);
        let mut is_used = vec![false; count];
        self.images.iter().for_each(|&y| is_used[y] = true);
        let (mut candidates, mut found) = (y..y + 1, None);
        while found.is_none() && self.refused <= REFUSED_SYMMETRIES {
            let x = self.images.len();
            self.meter.charge(1 + count / 8)?;
            if let Some(y) = candidates.find(|&y| !is_used[y] && self.kinds[y] == self.kinds[x]) {
                if self.push(y)? != self.expected[x] {
                    self.pop();
                } else if x + 1 < count {
                    (is_used[y], candidates) = (true, 0..count);
                } else {
                    self.meter.charge(self.hashes.len() * (10 + count))?;
                    match (self.is_symmetry)(&self.images) {
                        true => found = Some(self.images.clone()),
                        false => self.refused += 1,
                    }
                    self.pop();
                }
            } else if x > start + 1 {
                let y = self.images[x - 1];
                (is_used[y], candidates) = (false, y + 1..count);
                self.pop();
            } else {
                break;
            }
        }
        while self.images.len() > start {
            self.pop();
        }
        Ok(found)
    }
}
