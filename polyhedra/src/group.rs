//! A group of permutations of the coordinates, whose elements are never listed.

use rustc_hash::{FxHashMap, FxHashSet};
use sagbi_control::Stop;
use sagbi_control::unstable::Meter;

/// The permutation `p` takes a vector `v` to the one with `v[p[x]]` at `x`.
pub(crate) type Permutation = Vec<usize>;

/// A group as a chain of stabilizers. Each of its elements is, in exactly one way, a product of one permutation from
/// each level.
#[derive(Clone, Debug, Default)]
pub struct Group {
    /// Each level has a coordinate `x`, and these ascend. Among the elements that fix all coordinates below `x`, it
    /// lists one for each possible image of `x`.
    pub(crate) levels: Vec<(usize, Vec<Permutation>)>,
}

fn permuted<T: Copy>(vector: &[T], permutation: &Permutation) -> Vec<T> {
    permutation.iter().map(|&x| vector[x]).collect()
}

impl Group {
    /// The number of elements.
    pub fn order(&self) -> u64 {
        self.levels
            .iter()
            .map(|(_, all)| all.len() as u64)
            .product()
    }

    /// The lexicographically least image of a vector, and the number of its images.
    pub(crate) fn least_image(
        &self,
        vector: Vec<u64>,
        meter: &mut Meter,
    ) -> Result<(Vec<u64>, u64), Stop> {
        let cost = 8 + vector.len() / 4;
        // The images that may still become the least, each with the number of products of the levels so far that give
        // it.
        let mut images = FxHashMap::from_iter([(vector, 1)]);
        for (x, permutations) in &self.levels {
            // The later levels leave the entries up to this one alone.
            let start = images.keys().map(|v: &Vec<u64>| {
                let entries = permutations.iter().map(|p| v[p[*x]]);
                (&v[..*x], entries.min())
            });
            let (head, least) = start.min().expect("an image");
            let mut next = FxHashMap::default();
            for (v, count) in images.iter().filter(|(v, _)| v.starts_with(head)) {
                for p in permutations.iter().filter(|p| Some(v[p[*x]]) == least) {
                    meter.charge(cost)?;
                    *next.entry(permuted(v, p)).or_default() += count;
                }
            }
            images = next;
        }
        let (least, fixing): (_, u64) = images.into_iter().min().expect("an image");
        Ok((least, self.order() / fixing))
    }

    /// One weight for each vertex in the orbit of `vertex`: the image of `weight` under an element that takes `vertex`
    /// there. The first is `weight` itself.
    pub fn images(
        &self,
        vertex: &[u64],
        weight: &[u32],
        meter: &mut Meter,
    ) -> Result<Vec<Vec<u32>>, Stop> {
        let mut images = vec![(vertex.to_vec(), weight.to_vec())];
        let mut seen = FxHashSet::from_iter([vertex.to_vec()]);
        // Each level starts with the identity, so its images include those before it.
        for (_, permutations) in &self.levels {
            for k in 0..images.len() {
                for p in &permutations[1..] {
                    meter.charge(12 + vertex.len() / 2)?;
                    let image = permuted(&images[k].0, p);
                    if !seen.contains(&image) {
                        seen.insert(image.clone());
                        images.push((image, permuted(&images[k].1, p)));
                    }
                }
            }
        }
        Ok(images.into_iter().map(|(_, weight)| weight).collect())
    }
}
