//! Modules over a quotient of a polynomial ring over any ring, by Buchberger's algorithm on the forms of their vectors.

use sagbi_control::unstable::{Arrange, Meter};
use sagbi_control::{Control, Stop};
use sagbi_poly::{FreeModule, ModuleOrder, Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::map::{Column, Map};
use crate::buchberger::Buchberger;

/// A submodule of a free module, with the multiples of the modulus in each position.
#[derive(Clone)]
pub(super) struct Span<R: Ring> {
    pub(super) free: FreeModule<R>,
    pub(super) construction: Buchberger<R>,
}

impl<R: Ring> Span<R> {
    /// The zero module. `modulus` is a Gröbner basis, and the order eliminates the first so many positions.
    pub(super) fn new(
        ring: &PolyRing<R>,
        modulus: &[Poly<R>],
        shifts: &[u64],
        eliminated: usize,
    ) -> Result<Self, Stop> {
        let free = FreeModule::new(
            ring,
            shifts.iter().copied(),
            ModuleOrder::degree_first().eliminating(eliminated),
        )?;
        let multiples = (0..shifts.len()).flat_map(|j| modulus.iter().map(move |g| (j, g)));
        let forms: Vec<_> = multiples
            .map(|(j, g)| free.form_at(j, g))
            .collect::<Result<_, _>>()?;
        let construction = Buchberger::new(
            free.forms(),
            &forms[..modulus.len().min(forms.len())],
            &free.weights(),
        );
        Ok(Self {
            construction: construction
                .with_basis(&forms)
                .of_module(ring.variables().len()),
            free,
        })
    }

    /// The graph of a map: each column, followed by its unit vector.
    pub(super) fn of_graph(
        ring: &PolyRing<R>,
        modulus: &[Poly<R>],
        map: &Map<R>,
    ) -> Result<Self, Stop> {
        let mut span = Self::new(
            ring,
            modulus,
            &[&map.shifts[..], &map.degrees].concat(),
            map.shifts.len(),
        )?;
        let extended = |(column, j): (&Column<R>, _)| {
            column.iter().cloned().chain([(j, ring.one())]).collect()
        };
        span.add(Vec::from_iter(map.columns.iter().zip(map.shifts.len()..).map(extended)).iter())?;
        Ok(span)
    }

    pub(super) fn form(&self, column: &Column<R>) -> Result<Poly<R>, Stop> {
        let parts = column.iter().map(|(j, f)| self.free.form_at(*j, f));
        Ok(self.free.forms().sum(parts.collect::<Result<Vec<_>, _>>()?))
    }

    pub(super) fn add<'a>(
        &mut self,
        columns: impl Iterator<Item = &'a Column<R>>,
    ) -> Result<(), Stop> {
        let forms: Vec<_> = columns
            .map(|column| self.form(column))
            .collect::<Result<_, _>>()?;
        self.construction.add_generators(&forms);
        Ok(())
    }

    /// Completes the basis up to `bound`. True if it is then whole.
    pub(super) fn run(&mut self, bound: Option<u64>, control: &Control) -> Result<bool, Stop> {
        match self.construction.run(bound, &mut Meter::new(control)) {
            Err(Stop::MaxDegree) => Ok(false),
            end => end.map(|()| true),
        }
    }

    /// The leading monomials and coefficients of the basis in each position.
    pub(super) fn leading_terms(&self) -> Vec<Vec<(Monomial, R::Elem)>> {
        let (mut terms, variables) = (
            vec![Vec::new(); self.free.rank()],
            self.free.ring().variables().len(),
        );
        let reducer = &self.construction.reducer;
        for (lead, c) in reducer
            .basis()
            .into_iter()
            .filter_map(|k| reducer.elements[k].poly.leading_term())
        {
            terms[self.free.position(&lead)].push((lead[..variables].into(), c.clone()));
        }
        terms
    }

    /// Generators of the kernel of `map`, if this is its graph: the elements of the basis that begin with zeros. The short ones come first.
    pub(super) fn kernel(&self, map: &Map<R>, control: &Control) -> Result<Map<R>, Stop> {
        let first = map.shifts.len();
        let is_wanted = |lead: &[u32]| self.free.position(lead) >= first;
        let mut forms = (self.construction)
            .basis_after(Ok(()), &is_wanted, &mut Meter::new(control))
            .complete()?;
        forms.arrange_by_key(Poly::term_count);
        Ok(Map::of_vectors(
            map.degrees.clone(),
            forms
                .iter()
                .map(|form| self.free.entries(form).split_off(first)),
        ))
    }

    /// Whether a vector is a member. Without a grading, `is_quick` allows a no for one whose combination has a higher degree than it has.
    fn contains(
        &mut self,
        column: &Column<R>,
        degree: u64,
        is_quick: bool,
        control: &Control,
    ) -> Result<bool, Stop> {
        let (form, meter) = (self.form(column)?, &mut Meter::new(control));
        self.run(Some(degree), control)?;
        Ok(self.construction.remainder(&form, meter)?.is_zero()
            || !is_quick && self.construction.normal_form(&form, meter)?.is_zero())
    }

    /// Those of some columns that this module and the others do not give. The later ones go first.
    ///
    /// Each half is tested against a module that holds the other half, so a column joins only logarithmically many modules.
    fn irredundant(
        mut self,
        map: &Map<R>,
        open: &[usize],
        control: &Control,
    ) -> Result<Vec<usize>, Stop> {
        if let [only] = *open {
            let is_needless =
                self.contains(&map.columns[only], map.degrees[only], false, control)?;
            return Ok(Vec::from_iter((!is_needless).then_some(only)));
        } else if open.is_empty() {
            return Ok(Vec::new());
        }
        self.run(open.iter().map(|&k| map.degrees[k]).min(), control)?;
        let ((early, late), mut with_early) = (open.split_at(open.len() / 2), self.clone());
        with_early.add(early.iter().map(|&k| &map.columns[k]))?;
        let late = with_early.irredundant(map, late, control)?;
        self.add(late.iter().map(|&k| &map.columns[k]))?;
        Ok([self.irredundant(map, early, control)?, late].concat())
    }
}

/// [`QuotientRing::needed`](super::QuotientRing::needed), by ascending degree. With a grading, a column can be needless only by those of at most its degree.
pub(super) fn needed<R: Ring>(
    ring: &PolyRing<R>,
    modulus: &[Poly<R>],
    map: &Map<R>,
    first: usize,
    is_graded: bool,
    control: &Control,
) -> Result<Vec<usize>, Stop> {
    let mut span = Span::new(ring, modulus, &map.shifts, 0)?;
    span.add(map.columns[..first].iter())?;
    let (mut order, mut needed) = (Vec::from_iter(first..map.columns.len()), Vec::new());
    order.arrange_by_key(|&k| map.degrees[k]);
    for open in order.chunk_by(|&j, &k| !is_graded || map.degrees[j] == map.degrees[k]) {
        span.run(Some(map.degrees[open[0]]), control)?;
        let (lower, mut kept) = (span.clone(), Vec::new());
        for &k in open {
            if !span.contains(&map.columns[k], map.degrees[k], true, control)? {
                span.add([&map.columns[k]].into_iter())?;
                kept.push(k);
            }
        }
        // Over a ring or without a grading, later columns can also make an earlier one needless.
        if !(is_graded && (kept.len() < 2 || ring.coefficients().is_field())) {
            kept = lower.irredundant(map, &kept, control)?;
        }
        needed.extend(kept);
    }
    Ok(needed)
}
