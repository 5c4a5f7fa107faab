//! Classes of term orders, until they are printed. Only their weights are held, as they may be millions.

use super::listed::{FoundRows, Listed};
use crate::format::{Rows, append_numbers};
use crate::{Found, OrderClass, Orders};

/// A term of a generator.
pub(super) struct SparseTerm {
    text: String,
    /// Its variables with their exponents.
    factors: Vec<(usize, u64)>,
}

impl SparseTerm {
    pub(super) fn new(text: String, exponents: &[u32]) -> Self {
        let all = exponents.iter().map(|&e| u64::from(e)).enumerate();
        let factors = all.filter(|(_, e)| *e > 0).collect();
        Self { text, factors }
    }
}

/// The same rows as [`Orders`] has.
pub(super) struct Classes {
    classes: Vec<sagbi::OrderClass>,
    generators: Vec<Vec<SparseTerm>>,
    /// Roughly the length of a row's text.
    bytes: usize,
}

impl Classes {
    /// The answer without its classes.
    fn outline(found: &sagbi::Orders) -> Orders {
        Orders {
            classes: found.classes,
            examined: found.examined,
            tested: found.is_tested,
            symmetries: found.symmetries,
            orbit_sizes: found.orbit_sizes.clone(),
            orders: Vec::new(),
        }
    }

    /// The answer whose classes have these leading terms.
    pub(super) fn with_leads(found: sagbi::Orders, leads: Vec<Vec<String>>) -> Listed {
        let class = |(class, leading_terms): (&sagbi::OrderClass, _)| OrderClass {
            weights: class.weights.clone(),
            orbit: class.orbit,
            leading_terms,
        };
        let orders = found.orders.iter().zip(leads).map(class).collect();
        Found::Orders(Orders {
            orders,
            ..Self::outline(&found)
        })
        .into()
    }

    pub(super) fn listed(found: sagbi::Orders, generators: Vec<Vec<SparseTerm>>) -> Listed {
        let outline = Self::outline(&found);
        // As part of an answer, each entry also has the overhead of a string.
        let longest =
            |terms: &Vec<SparseTerm>| 48 + terms.iter().map(|t| t.text.len()).max().unwrap_or(0);
        let weights = found.orders.first().map_or(0, |class| class.weights.len());
        let rows = Self {
            bytes: 40 + 5 * weights + generators.iter().map(longest).sum::<usize>(),
            classes: found.orders,
            generators,
        };
        Listed {
            values: Vec::new(),
            found: Found::Orders(outline),
            rows: Some(Box::new(rows)),
        }
    }
}

impl FoundRows for Classes {}

impl Rows for Classes {
    fn count(&self) -> usize {
        self.classes.len()
    }

    fn width(&self, _: usize) -> usize {
        2 + self.generators.len()
    }

    fn bytes(&self, _: usize) -> usize {
        self.bytes
    }

    fn append(&self, row: usize, column: usize, text: &mut String) {
        let class = &self.classes[row];
        match column {
            0 => append_numbers(&class.weights, text),
            1 => text.push_str(&class.orbit.to_string()),
            _ => {
                let weigh = |term: &&SparseTerm| {
                    let parts = term.factors.iter();
                    parts
                        .map(|&(x, e)| e * u64::from(class.weights[x]))
                        .sum::<u64>()
                };
                let lead = self.generators[column - 2].iter().max_by_key(weigh);
                text.push_str(lead.map_or("0", |term| &term.text));
            }
        }
    }

    fn most_at_once(&self) -> usize {
        usize::MAX
    }

    fn degree(&self) -> Option<u64> {
        // The rows hold only terms of the generators, whose degrees the script already allows for.
        Some(0)
    }
}
