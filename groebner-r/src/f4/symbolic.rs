//! Symbolic preprocessing: the multiples of a basis that some rows need, as matrices.

use sagbi_control::unstable::{Metered, parallel};
use sagbi_control::{Control, Stop};
use sagbi_linear::unstable::components;

use super::matrix::{Line, Matrix};
use super::monomials::{Monomials, NONE};
use super::system::{Support, System};
use crate::packed::Leads;

/// The monomials that one thread multiplies by the terms of a generator, or finds reducers for, at a time.
const PRODUCTS_IN_A_JOB: usize = 512;
/// The products of monomials that threads look up before the new ones among them are numbered.
const PRODUCTS_IN_A_WAVE: usize = 400_000;
/// The most entries of a matrix, at about 8 bytes each. Beyond them Buchberger's algorithm, which needs less, goes on alone.
const MATRIX_ENTRIES: usize = 1 << 29;
/// Independent blocks of a matrix are eliminated together while their rows fit the lanes of the kernel.
const MATRIX_PART_ROWS: usize = 32;

/// Some terms of a polynomial, times a monomial.
pub(super) struct Multiple<'a> {
    shift: Vec<u64>,
    monomials: &'a [u32],
    source: usize,
}

impl<'a> Multiple<'a> {
    /// The multiple of `f` whose first monomial is `first`.
    pub(super) fn at(first: &[u64], f: &'a Support, table: &Monomials) -> Self {
        let own = table.get(f.monomials[0]);
        Self {
            shift: first.iter().zip(own).map(|(a, b)| a - b).collect(),
            monomials: &f.monomials,
            source: f.source,
        }
    }

    /// The terms of `f` from the one at `start` on.
    pub(super) fn from(start: usize, f: &'a Support, table: &Monomials) -> Self {
        Self {
            shift: vec![0; table.layout.words],
            monomials: &f.monomials[start..],
            source: f.source,
        }
    }
}

/// Matrices without a common column.
pub(super) struct Parts {
    pub(super) matrices: Vec<Matrix>,
    /// For each matrix, the positions of its rows among those given.
    pub(super) origins: Vec<Vec<u32>>,
    pub(super) headings: Headings,
}

/// The monomials of the columns of some matrices.
pub(super) struct Headings {
    table: Monomials,
    columns: Vec<Vec<u32>>,
    /// Their numbers in the table that they are moved to.
    moved: Vec<u32>,
}

impl Headings {
    /// Replaces columns of one matrix by their numbers in `table`, which is the same at each call.
    pub(super) fn translate(
        &mut self,
        matrix: usize,
        columns: &mut [u32],
        table: &mut Monomials,
    ) -> Result<(), Stop> {
        for column in columns {
            let m = self.columns[matrix][*column as usize];
            if self.moved[m as usize] == NONE {
                self.moved[m as usize] = table.number(self.table.get(m))?;
            }
            *column = self.moved[m as usize];
        }
        Ok(())
    }
}

/// The matrices of `rows`, none of them empty, with a reducer for each monomial that their reduction can meet and
/// that one of `leads` divides. The `pivots` are the reducers at their leading monomials, which are distinct.
pub(super) fn preprocess(
    basis: &System,
    leads: &Leads,
    pivots: Vec<Multiple>,
    rows: Vec<Multiple>,
    control: &Control,
) -> Result<Parts, Stop> {
    let mut table = Monomials::new(basis.layout());
    for pivot in &pivots {
        table.add_products(
            &pivot.shift,
            &basis.table,
            &pivot.monomials[..1],
            &mut [NONE],
        )?;
    }
    let mut settled = table.len();
    let mut reducers = lines(&pivots, &basis.table, &mut table, control)?;
    let rows = lines(&rows, &basis.table, &mut table, control)?;
    let mut entries = 0;
    while settled < table.len() {
        let fresh = settled..table.len().min(settled + 4096);
        settled = fresh.end;
        control.charge(fresh.len() * (20 + leads.owners().len() / 32))?;
        let reducer = |m: usize| {
            let monomial = table.get(m as u32);
            Some(Multiple::at(
                monomial,
                &basis.polys[leads.divisor(monomial)?],
                &basis.table,
            ))
        };
        let starts = Vec::from_iter(fresh.step_by(PRODUCTS_IN_A_JOB));
        let job = |&start: &usize| {
            Vec::from_iter((start..settled.min(start + PRODUCTS_IN_A_JOB)).filter_map(reducer))
        };
        let multiples = Vec::from_iter(parallel::map(&starts, job).into_iter().flatten());
        entries += multiples
            .iter()
            .map(|f| 32 + f.monomials.len())
            .sum::<usize>();
        if entries > MATRIX_ENTRIES {
            return Err(Stop::DegreeLimit);
        }
        reducers.extend(lines(&multiples, &basis.table, &mut table, control)?);
    }
    Ok(split(table, reducers, rows))
}

/// The multiples as rows over `table`. Threads look up the products, and one thread then numbers the new ones in order.
fn lines(
    mut multiples: &[Multiple],
    factors: &Monomials,
    table: &mut Monomials,
    control: &Control,
) -> Result<Vec<Line>, Stop> {
    let mut lines = Vec::with_capacity(multiples.len());
    while !multiples.is_empty() {
        // While the table is small, most products are new, and would be looked up twice.
        let (most, mut products) = (PRODUCTS_IN_A_WAVE.min(8 * table.len()), 0);
        let has_room = |f: &&Multiple| {
            let has_room = products <= most;
            products += usize::from(has_room) * f.monomials.len();
            has_room
        };
        let wave;
        (wave, multiples) = multiples.split_at(multiples.iter().take_while(has_room).count());
        control.charge(10 * wave.len() + products * (2 + table.layout.words) / 4)?;
        let find = |f: &Multiple| table.find_products(&f.shift, factors, f.monomials);
        let found = match products * table.layout.words >= PRODUCTS_IN_A_WAVE / 8 {
            true => parallel::map(wave, find),
            false => wave.iter().map(find).collect(),
        };
        for (f, mut columns) in wave.iter().zip(found) {
            table.add_products(&f.shift, factors, f.monomials, &mut columns)?;
            let source = f.source;
            lines.push(Line { source, columns });
        }
    }
    Ok(lines)
}

/// Sorts the columns, and keeps apart those that no line connects, as under a finer grading. Small
/// components share a matrix, to fill the lanes of the kernel.
fn split(table: Monomials, mut reducers: Vec<Line>, mut rows: Vec<Line>) -> Parts {
    let width = table.len();
    let lines = reducers.iter().chain(&rows);
    let roots = components(width, lines.map(|line| line.columns.iter().copied()));
    let mut counts = vec![0; width];
    (rows.iter()).for_each(|row| counts[roots[row.columns[0] as usize]] += 1);
    let (mut parts, mut places) = (vec![NONE; width], vec![0; width]);
    let (mut columns, mut filled) = (Vec::<Vec<u32>>::new(), MATRIX_PART_ROWS);
    for m in 0..width as u32 {
        let root = roots[m as usize];
        if parts[root] == NONE {
            if filled + counts[root] > MATRIX_PART_ROWS {
                columns.push(Vec::new());
                filled = 0;
            }
            filled += counts[root];
            parts[root] = columns.len() as u32 - 1;
        }
        columns[parts[root] as usize].push(m);
    }
    parallel::for_each_mut(&mut columns, |list| {
        *list = Vec::from_iter(table.descending(list).into_iter().map(|k| list[k as usize]));
    });
    for list in &columns {
        (0..)
            .zip(list)
            .for_each(|(place, &m)| places[m as usize] = place);
    }
    let mut matrices = Vec::from_iter(columns.iter().map(|list| Matrix::new(list.len())));
    let mut origins = vec![Vec::new(); matrices.len()];
    // Rows that begin together skip the same reducers.
    let in_order = |lines: &[Line]| {
        let key = |(line, k): (&Line, u64)| u64::from(places[line.columns[0] as usize]) << 32 | k;
        let mut keys = Vec::from_iter(lines.iter().zip(0..).map(key));
        keys.sort_unstable();
        keys.into_iter().map(|key| key as u32)
    };
    let renamed = |line: &mut Line| {
        let mut line = std::mem::take(line);
        let part = parts[roots[line.columns[0] as usize]] as usize;
        (line.columns.iter_mut()).for_each(|column| *column = places[*column as usize]);
        (part, line)
    };
    for k in in_order(&reducers) {
        let (part, line) = renamed(&mut reducers[k as usize]);
        matrices[part].reducers.push(line);
    }
    for k in in_order(&rows).rev() {
        let (part, line) = renamed(&mut rows[k as usize]);
        matrices[part].rows.push(line);
        origins[part].push(k);
    }
    let moved = vec![NONE; width];
    Parts {
        matrices,
        origins,
        headings: Headings {
            table,
            columns,
            moved,
        },
    }
}
