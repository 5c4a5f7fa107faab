//! Finding a leading monomial that divides a given monomial.

use super::basis::Term;
use super::reduce::Monomial;
use crate::word::Word;

const NONE: u32 = u32::MAX;
/// A node with more edges is entered by the variables of the monomial, not edge by edge.
const WIDE: usize = 12;

/// A bit for a variable. Variables share bits, so these only prove that something is absent.
#[inline]
pub(super) fn signature(variable: u32) -> u64 {
    1 << (variable % 64)
}

/// The leading monomials, as paths of terms with ascending variables.
pub(super) struct Trie<W> {
    nodes: Vec<Node<W>>,
    variables: usize,
}

struct Node<W> {
    /// Ascending by term.
    edges: Vec<Edge<W>>,
    /// In a wide node, where the edges of each variable start.
    starts: Vec<u32>,
}

struct Edge<W> {
    term: Term<W>,
    /// The bits of [`signature`] that all monomials through this edge share.
    common: u64,
    /// The element whose monomial ends here.
    element: u32,
    child: u32,
}

impl<W: Word> Trie<W> {
    pub(super) fn new(variables: usize) -> Self {
        Self {
            nodes: vec![Node::new()],
            variables,
        }
    }

    pub(super) fn insert(&mut self, monomial: &[Term<W>], element: u32) {
        let common = monomial.iter().fold(0, |bits, (v, _)| bits | signature(*v));
        let mut at = 0;
        for (depth, term) in monomial.iter().enumerate() {
            let fresh = self.nodes.len() as u32;
            let node = &mut self.nodes[at];
            let place = node.place(term).unwrap_or_else(|place| {
                let edge = Edge {
                    term: term.clone(),
                    common,
                    element: NONE,
                    child: NONE,
                };
                node.edges.insert(place, edge);
                node.shift(term.0, 1, self.variables);
                place
            });
            let edge = &mut node.edges[place];
            edge.common &= common;
            if depth + 1 == monomial.len() {
                edge.element = element;
            } else if edge.child == NONE {
                edge.child = fresh;
                at = fresh as usize;
                self.nodes.push(Node::new());
            } else {
                at = edge.child as usize;
            }
        }
    }

    pub(super) fn remove(&mut self, monomial: &[Term<W>]) {
        self.remove_below(0, monomial);
    }

    /// Returns whether the node is left empty.
    fn remove_below(&mut self, at: usize, monomial: &[Term<W>]) -> bool {
        let place = self.nodes[at]
            .place(&monomial[0])
            .expect("the monomial was inserted");
        let child = self.nodes[at].edges[place].child;
        let emptied = monomial.len() > 1 && self.remove_below(child as usize, &monomial[1..]);
        let node = &mut self.nodes[at];
        let edge = &mut node.edges[place];
        if monomial.len() == 1 {
            edge.element = NONE;
        } else if emptied {
            edge.child = NONE;
        }
        if edge.element == NONE && edge.child == NONE {
            node.edges.remove(place);
            node.shift(monomial[0].0, -1, self.variables);
        }
        node.edges.is_empty()
    }

    /// An element whose leading monomial divides `monomial`. Counts the nodes in `visited`.
    #[inline]
    pub(super) fn divisor(&self, monomial: &Monomial<W>, visited: &mut usize) -> Option<u32> {
        self.search(0, monomial, visited)
    }

    fn search(&self, at: u32, monomial: &Monomial<W>, visited: &mut usize) -> Option<u32> {
        *visited += 1;
        let node = &self.nodes[at as usize];
        if node.starts.is_empty() {
            return self.follow(&node.edges, monomial, visited);
        }
        monomial.support().iter().find_map(|&v| {
            let (start, end) = (node.starts[v as usize], node.starts[v as usize + 1]);
            self.follow(&node.edges[start as usize..end as usize], monomial, visited)
        })
    }

    #[inline(always)]
    fn follow(
        &self,
        edges: &[Edge<W>],
        monomial: &Monomial<W>,
        visited: &mut usize,
    ) -> Option<u32> {
        for edge in edges {
            if edge.common & !monomial.signature == 0
                && edge.term.1 <= *monomial.exponent(edge.term.0)
            {
                if edge.element != NONE {
                    return Some(edge.element);
                }
                if let found @ Some(_) = self.search(edge.child, monomial, visited) {
                    return found;
                }
            }
        }
        None
    }
}

impl<W: Word> Node<W> {
    fn new() -> Self {
        Self {
            edges: Vec::new(),
            starts: Vec::new(),
        }
    }

    fn place(&self, term: &Term<W>) -> Result<usize, usize> {
        self.edges.binary_search_by(|edge| edge.term.cmp(term))
    }

    /// Accounts for an edge of `variable` that came or went.
    fn shift(&mut self, variable: u32, change: i32, variables: usize) {
        if !self.starts.is_empty() {
            for start in &mut self.starts[variable as usize + 1..] {
                *start = start.wrapping_add_signed(change);
            }
        } else if self.edges.len() > WIDE {
            let start = |v| self.edges.partition_point(|edge| edge.term.0 < v) as u32;
            self.starts = (0..=variables as u32).map(start).collect();
        }
    }
}
