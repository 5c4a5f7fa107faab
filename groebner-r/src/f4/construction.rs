//! Faugère's F4: all critical pairs of the least degree are reduced as one matrix.

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};

use super::matrix::{Goal, Residues};
use super::pairs::Pairs;
use super::series::Gap;
use super::symbolic::{Multiple, Parts, preprocess};
use super::system::{Support, System};

/// So many new elements at the degree bound of a Gröbner basis will not end it, and get no pairs.
const MANY_NEW_ELEMENTS: usize = 100;

/// A construction modulo a prime. A step that is stopped can be repeated, and loses only its own matrix.
#[derive(Clone, Debug)]
pub(super) struct F4 {
    basis: System,
    pairs: Pairs,
    /// Generators that have yet to be reduced, with their degrees.
    waiting: Vec<(u64, Support)>,
    /// Elements that have yet to join the basis. The next has the largest lead, and is last.
    fresh: Vec<Support>,
    /// How many leads are missing, if the generators are homogeneous and their Hilbert series is known.
    gap: Option<Gap>,
    /// Below this degree the generators already have the leading monomials of the ideal, so no pair is needed.
    pub(super) settled: u64,
}

impl F4 {
    pub(super) fn new(mut generators: System, gap: Option<Gap>) -> Self {
        let degrees = generators.degrees().into_iter().map(|(_, high)| high);
        Self {
            waiting: degrees.zip(generators.polys.drain(..)).collect(),
            pairs: Pairs::new(generators.layout()),
            basis: generators,
            fresh: Vec::new(),
            gap,
            settled: 0,
        }
    }

    /// Reduces one matrix, unless its degree passes `bound`. True once the basis is complete.
    pub(super) fn step(
        &mut self,
        residues: &mut Residues,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<bool, Stop> {
        if bound.is_some_and(|bound| self.fresh.len() >= MANY_NEW_ELEMENTS && self.is_at(bound)) {
            return Err(Stop::MaxDegree);
        }
        self.admit(control)?;
        let first = (self.gap.as_ref()).map(|gap| gap.first().unwrap_or((u64::MAX, 0)));
        if let Some((first, _)) = first {
            // Below the first degree in which leads are missing, every pair reduces to zero. Degree 0 is kept, since it
            // holds the table of products of the roots, which the series does not count.
            let is_needed = |degree| degree >= first || degree == 0;
            self.pairs.open.retain(|pair| is_needed(pair.degree));
            self.waiting.retain(|waiting| is_needed(waiting.0));
        }
        let degrees = self.pairs.open.iter().map(|pair| pair.degree);
        let Some(degree) = degrees.chain(self.waiting.iter().map(|f| f.0)).min() else {
            return Ok(true);
        };
        if bound.is_some_and(|bound| degree > bound) {
            return Err(Stop::MaxDegree);
        }
        let most = match first {
            Some((first, missing)) if first == degree && degree > 0 => {
                missing.saturating_mul(1 + self.basis.layout().roots())
            }
            _ => usize::MAX,
        };
        let (table, (pivots, mut rows)) = (
            &self.basis.table,
            self.pairs.multiples_in(degree, &self.basis),
        );
        let due = self.waiting.iter().filter(|f| f.0 == degree);
        rows.extend(due.map(|(_, f)| Multiple::from(0, f, table)));
        control.report(
            "Gröbner basis",
            degree,
            self.pairs.leads.owners().len(),
            rows.len(),
        );
        let Parts {
            matrices,
            mut headings,
            ..
        } = preprocess(&self.basis, &self.pairs.leads, pivots, rows, control)?;
        let reducers = matrices.iter().flat_map(|matrix| &matrix.reducers);
        let entries: usize = reducers.map(|line| 20 + line.columns.len()).sum();
        let results = residues.eliminate(matrices, Goal::Echelon(most), control)?;
        let mut found = Vec::new();
        for (part, lines) in results.into_iter().enumerate() {
            for line in lines {
                let (mut monomials, source) = (line.columns, line.source);
                headings.translate(part, &mut monomials, &mut self.basis.table)?;
                found.push(Support { monomials, source });
            }
        }
        let leads = Vec::from_iter(found.iter().map(|f| f.monomials[0]));
        for k in self.basis.table.descending(&leads).into_iter().rev() {
            self.fresh.push(std::mem::take(&mut found[k as usize]));
        }
        self.pairs.open.retain(|pair| pair.degree != degree);
        self.waiting.retain(|waiting| waiting.0 != degree);
        if let Some(gap) = &mut self.gap {
            gap.allowance += entries + 2000 * self.fresh.len();
        }
        Ok(false)
    }

    /// Whether all pairs that are left, and all that the new elements will make, pass this degree.
    fn is_at(&self, bound: u64) -> bool {
        (self.fresh.iter()).all(|f| self.basis.table.degree(f.monomials[0]) >= bound)
            && self.pairs.open.iter().all(|pair| pair.degree > bound)
            && self.waiting.iter().all(|f| f.0 > bound)
    }

    /// Lets the new elements join the basis. Larger leads go first, so that a smaller one that divides them retires them.
    fn admit(&mut self, control: &Control) -> Result<(), Stop> {
        while let Some(f) = self.fresh.pop() {
            let (new, degree) = (
                self.basis.polys.len(),
                self.basis.table.degree(f.monomials[0]),
            );
            self.basis.polys.push(f);
            let colon = self.pairs.add(&self.basis, new)?;
            let has_root = self.basis.layout().has_root(self.basis.lead(new));
            if degree == 0 && !has_root {
                self.pairs.open.clear();
                self.waiting.clear();
            }
            let mut steps = self.pairs.price();
            if self.settled > 0 {
                self.pairs.open.retain(|pair| pair.degree >= self.settled);
            }
            self.gap.take_if(|gap| {
                let is_lost =
                    !has_root && gap.subtract(self.basis.layout(), degree, colon).is_none();
                steps += std::mem::take(&mut gap.debt);
                is_lost
            });
            control.charge(steps)?;
        }
        Ok(())
    }

    /// The elements and the generators that wait. If these are homogeneous, they have the leading monomials of the ideal
    /// below the degree that comes with them.
    pub(super) fn members(&self) -> (System, u64) {
        let mut members = self.basis();
        members
            .polys
            .extend(self.waiting.iter().map(|(_, f)| f.clone()));
        let fresh = self
            .fresh
            .iter()
            .map(|f| self.basis.table.degree(f.monomials[0]));
        let open = self.pairs.open.iter().map(|pair| pair.degree);
        let next = open
            .chain(fresh)
            .chain(self.waiting.iter().map(|f| f.0))
            .min();
        (members, next.unwrap_or(u64::MAX).max(self.settled))
    }

    /// The elements so far whose leads are minimal, in ascending order.
    pub(super) fn basis(&self) -> System {
        let polys = (self.pairs.leads.owners().iter()).map(|&k| &self.basis.polys[k]);
        let mut basis = System {
            table: self.basis.table.clone(),
            polys: polys.chain(&self.fresh).cloned().collect(),
        };
        basis.minimize();
        basis
    }
}

/// Reduces the tails of a minimal basis.
pub(super) fn interreduce(
    basis: &mut System,
    residues: &mut Residues,
    control: &Control,
) -> Result<(), Stop> {
    let (leads, mut known) = (basis.leads(), vec![None; basis.table.len()]);
    let mut is_reducible = |&m: &u32| {
        *known[m as usize].get_or_insert_with(|| leads.divisor(basis.table.get(m)).is_some())
    };
    let is_stale = |&k: &usize| basis.polys[k].monomials[1..].iter().any(&mut is_reducible);
    let stale = Vec::from_iter((0..basis.polys.len()).filter(is_stale));
    let tails = (stale.iter()).map(|&k| Multiple::from(1, &basis.polys[k], &basis.table));
    let mut parts = preprocess(basis, &leads, Vec::new(), tails.collect(), control)?;
    let results = residues.eliminate(parts.matrices, Goal::Remainders, control)?;
    for (part, (lines, origins)) in results.into_iter().zip(parts.origins).enumerate() {
        for (mut line, origin) in lines.into_iter().zip(origins) {
            (parts.headings).translate(part, &mut line.columns, &mut basis.table)?;
            let f = &mut basis.polys[stale[origin as usize]];
            f.monomials.truncate(1);
            f.monomials.extend(line.columns);
            f.source = line.source;
        }
    }
    Ok(())
}
