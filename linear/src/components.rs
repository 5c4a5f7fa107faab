//! The connected components of a sparse matrix or a hypergraph.

/// For each of so many vertices, the number of its component, where each of the `edges` joins all its vertices. The
/// components are numbered in the order of their first vertices.
pub fn components<E: IntoIterator<Item = u32>>(
    count: usize,
    edges: impl IntoIterator<Item = E>,
) -> Vec<usize> {
    fn root(parents: &mut [u32], mut k: u32) -> u32 {
        while parents[k as usize] != k {
            parents[k as usize] = parents[parents[k as usize] as usize];
            k = parents[k as usize];
        }
        k
    }
    let mut parents = Vec::from_iter(0..count as u32);
    for mut edge in edges.into_iter().map(E::into_iter) {
        let Some(first) = edge.next() else { continue };
        let mut own = root(&mut parents, first);
        for vertex in edge {
            if parents[vertex as usize] != own {
                let other = root(&mut parents, vertex);
                parents[own.max(other) as usize] = own.min(other);
                own = own.min(other);
                parents[vertex as usize] = own;
            }
        }
    }
    // A parent comes before its children, and so has its number when they need it.
    let (mut numbers, mut found) = (Vec::with_capacity(count), 0..);
    for parent in parents {
        numbers.extend((numbers.get(parent as usize).copied()).or_else(|| found.next()));
    }
    numbers
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn a_late_edge_joins_two_components() {
        let edges = [vec![4, 5], vec![], vec![1, 3], vec![6], vec![5, 3, 5]];
        assert_eq!(components(7, edges), [0, 1, 2, 1, 1, 1, 3]);
    }
}
