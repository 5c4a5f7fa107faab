//! Sparse matrices of polynomials, with the degrees of their rows and columns.

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_poly::{Monomial, MonomialIdeal, Numerator, Poly};
use sagbi_ring_traits::{Int, Ring};

/// The entries of a vector that are not zero, by ascending position.
pub type Column<R> = Vec<(usize, Poly<R>)>;

/// A map between free modules, by the images of the unit vectors.
#[derive(Clone, Debug, PartialEq)]
pub struct Map<R: Ring> {
    /// The degree of each unit vector of the target.
    pub shifts: Vec<u64>,
    /// The degree of each unit vector of the source.
    pub degrees: Vec<u64>,
    /// The image of each unit vector of the source.
    pub columns: Vec<Column<R>>,
}

impl<R: Ring> Map<R> {
    /// The map with these columns. Each has the largest degree of its terms, and one that is zero has the degree 0.
    pub fn new(shifts: Vec<u64>, columns: Vec<Column<R>>) -> Self {
        let degree = |column: &Column<R>| {
            column
                .iter()
                .map(|(j, f)| f.degree() + shifts[*j])
                .max()
                .unwrap_or(0)
        };
        Self {
            degrees: columns.iter().map(degree).collect(),
            shifts,
            columns,
        }
    }

    /// The same for columns that list their zeros too.
    pub fn of_vectors(shifts: Vec<u64>, vectors: impl IntoIterator<Item = Vec<Poly<R>>>) -> Self {
        let column = |entries: Vec<Poly<R>>| {
            entries
                .into_iter()
                .enumerate()
                .filter(|(_, f)| !f.is_zero())
                .collect()
        };
        Self::new(shifts, vectors.into_iter().map(column).collect())
    }

    /// One column with all its entries, among which is this `zero`.
    pub fn vector(&self, column: usize, zero: &Poly<R>) -> Vec<Poly<R>> {
        let mut entries = vec![zero.clone(); self.shifts.len()];
        (self.columns[column].iter()).for_each(|(j, f)| entries[*j] = f.clone());
        entries
    }

    /// Whether each term of each column has the degree of that column.
    pub fn is_homogeneous(&self) -> bool {
        let fits = |(column, &degree): (&Column<R>, _)| {
            column
                .iter()
                .all(|(j, f)| f.is_homogeneous() && f.degree() + self.shifts[*j] == degree)
        };
        self.columns.iter().zip(&self.degrees).all(fits)
    }

    /// The map with the columns at these positions.
    #[must_use]
    pub fn select(&self, positions: &[usize]) -> Self {
        Self {
            shifts: self.shifts.clone(),
            degrees: positions.iter().map(|&k| self.degrees[k]).collect(),
            columns: positions.iter().map(|&k| self.columns[k].clone()).collect(),
        }
    }
}

/// The numerator of the Hilbert series of a free module modulo some monomials in each position.
pub(super) fn numerator(
    grading: &[u32],
    leads: Vec<Vec<Monomial>>,
    shifts: &[u64],
    control: &Control,
) -> Result<Numerator, Stop> {
    let (degrees, mut sum) = (
        Vec::from_iter(grading.iter().map(|&w| u64::from(w))),
        Numerator::default(),
    );
    for (leads, shift) in leads.into_iter().zip(shifts) {
        control.charge(leads.len() * (degrees.len() + leads.len() / 16))?;
        let part =
            MonomialIdeal::new(degrees.len(), leads).hilbert_numerator(&degrees, shift, control)?;
        sum = sum.plus(&Int::ONE, &0, &part);
    }
    Ok(sum)
}
