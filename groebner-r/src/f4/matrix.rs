//! Matrices whose entries are kept elsewhere, and their elimination modulo one prime.

use sagbi_control::unstable::{Metered, parallel};
use sagbi_control::{Control, Stop};
use sagbi_linear::unstable::{Prime, Row, SplitIntegers, Triangle, echelon, remainders};

/// A row of a matrix. Its entries in these columns are the last ones of the list of coefficients numbered `source`.
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub(super) source: usize,
    pub(super) columns: Vec<u32>,
}

/// Reducers, by ascending leading column, and rows to reduce.
#[derive(Clone, Debug)]
pub(super) struct Matrix {
    pub(super) width: usize,
    pub(super) reducers: Vec<Line>,
    pub(super) rows: Vec<Line>,
}

/// What is wanted of a matrix.
#[derive(Clone, Copy, Debug)]
pub(super) enum Goal {
    /// The reduced echelon form of the remainders, whose rank is known to be at most this.
    Echelon(usize),
    /// The remainder of each row. Its list begins with the coefficients that the row left out.
    Remainders,
}

impl Matrix {
    pub(super) fn new(width: usize) -> Self {
        let (reducers, rows) = (Vec::new(), Vec::new());
        Self {
            width,
            reducers,
            rows,
        }
    }

    /// The results, each with the row that it came from.
    pub(super) fn solve(
        &self,
        goal: Goal,
        residues: &Residues,
        control: &Control,
    ) -> Result<Vec<(usize, Row)>, Stop> {
        let fill = |line: &Line, row: &mut Row| {
            let list = &residues.lists[line.source];
            row.columns.extend_from_slice(&line.columns);
            (row.values).extend_from_slice(&list[list.len() - line.columns.len()..]);
        };
        control.charge(300 + self.width * self.rows.len().div_ceil(16))?;
        let reducer = |k: usize, row: &mut Row| fill(&self.reducers[k], row);
        let reducers = (self.reducers.len(), &reducer as _);
        let triangle = Triangle::new(residues.prime, self.width, reducers, control)?;
        let row = |k: usize, row: &mut Row| fill(&self.rows[k], row);
        let rows = (self.rows.len(), &row as _);
        Ok(match goal {
            Goal::Echelon(most) => {
                let pivots = echelon(&triangle, rows, most, control)?.reduced(control)?;
                (pivots.into_iter().map(|pivot| (pivot.source, pivot.row))).collect()
            }
            Goal::Remainders => (0..).zip(remainders(&triangle, rows, control)?).collect(),
        })
    }

    /// The matrix of only these rows, and of the reducers that their reduction can need.
    fn restricted(mut self, kept: impl Iterator<Item = usize>) -> Self {
        let rows = Vec::from_iter(kept.map(|k| std::mem::take(&mut self.rows[k])));
        let mut is_reached = vec![false; self.width];
        let reach = |line: &Line, is_reached: &mut [bool]| {
            (line.columns.iter()).for_each(|&column| is_reached[column as usize] = true);
        };
        rows.iter().for_each(|row| reach(row, &mut is_reached));
        self.reducers.retain(|line| {
            let is_needed = is_reached[line.columns[0] as usize];
            if is_needed {
                reach(line, &mut is_reached);
            }
            is_needed
        });
        Self { rows, ..self }
    }
}

/// An elimination that is to be repeated modulo other primes.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    matrix: Matrix,
    goal: Goal,
    /// The columns of each result.
    results: Vec<Vec<u32>>,
}

/// The coefficients of all polynomials of a computation modulo one prime.
#[derive(Clone, Debug)]
pub(super) struct Residues {
    pub(super) prime: Prime,
    pub(super) lists: Vec<Vec<u64>>,
    /// The eliminations that made all lists but those of the input, without the rows that reduced to zero. Other
    /// primes can repeat them. It is `None` if they are not recorded.
    pub(super) trace: Option<Vec<Stage>>,
}

impl Residues {
    pub(super) fn new(prime: Prime, lists: Vec<Vec<u64>>) -> Self {
        let trace = None;
        Self {
            prime,
            lists,
            trace,
        }
    }

    /// The residues of those lists that are given.
    pub(super) fn of_integers<'a>(
        p: u64,
        lists: impl Iterator<Item = Option<&'a SplitIntegers>>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (prime, mut steps) = (Prime::new(p), 300);
        let mut residues = |split: &SplitIntegers| {
            steps += 10 + split.size() / 16;
            split.residues(&prime)
        };
        let lists = lists
            .map(|list| list.map_or_else(Vec::new, &mut residues))
            .collect();
        control.charge(steps).map(|()| Self::new(prime, lists))
    }

    /// Adds a list that no trace can repeat.
    pub(super) fn push(&mut self, list: Vec<u64>) -> usize {
        self.trace = None;
        self.lists.push(list);
        self.lists.len() - 1
    }

    fn store(&mut self, origin: &Line, mut values: Vec<u64>) -> usize {
        let list = &self.lists[origin.source];
        values.splice(
            ..0,
            list[..list.len() - origin.columns.len()].iter().copied(),
        );
        self.lists.push(values);
        self.lists.len() - 1
    }

    /// The results of each matrix, by ascending leading column for an echelon form.
    pub(super) fn eliminate(
        &mut self,
        matrices: Vec<Matrix>,
        goal: Goal,
        control: &Control,
    ) -> Result<Vec<Vec<Line>>, Stop> {
        let solved = parallel::try_map(&matrices, control, |matrix| {
            matrix.solve(goal, self, control)
        })?;
        let mut all = Vec::new();
        for (matrix, results) in matrices.into_iter().zip(solved) {
            let (mut lines, mut useful) = (Vec::new(), Vec::new());
            for (origin, Row { columns, values }) in results {
                let source = self.store(&matrix.rows[origin], values);
                lines.push(Line { source, columns });
                useful.push(origin);
            }
            if let Some(trace) = self.trace.as_mut().filter(|_| !lines.is_empty()) {
                useful.sort_unstable();
                trace.push(Stage {
                    matrix: matrix.restricted(useful.into_iter()),
                    goal,
                    results: lines.iter().map(|line| line.columns.clone()).collect(),
                });
            }
            all.push(lines);
        }
        Ok(all)
    }

    /// Repeats the trace of another prime. False if this one takes another course.
    pub(super) fn replay(&mut self, trace: &[Stage], control: &Control) -> Result<bool, Stop> {
        for stage in trace {
            if (stage.matrix.reducers.iter()).any(|line| self.lists[line.source][0] == 0) {
                return Ok(false);
            }
            let results = stage.matrix.solve(stage.goal, self, control)?;
            if results.len() != stage.results.len() {
                return Ok(false);
            }
            for ((origin, row), expected) in results.into_iter().zip(&stage.results) {
                let Some(values) = spread(row, expected) else {
                    return Ok(false);
                };
                self.store(&stage.matrix.rows[origin], values);
            }
        }
        Ok(true)
    }
}

/// The entries of `row` in the `expected` columns, if it has no others and they come in that order.
pub(super) fn spread(row: Row, expected: &[u32]) -> Option<Vec<u64>> {
    if row.columns == expected {
        return Some(row.values);
    }
    let mut entries = row.entries().peekable();
    let value = |&column: &u32| {
        entries
            .next_if(|entry| entry.0 == column)
            .map_or(0, |entry| entry.1)
    };
    let values = expected.iter().map(value).collect();
    entries.next().is_none().then_some(values)
}
