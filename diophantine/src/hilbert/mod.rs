//! Hilbert bases and minimal solutions, by imposing one sign condition at a time.
//!
//! The entries of a kernel vector in the inessential columns (see [`Kernel`]) can be any integers. So while only
//! those must be non-negative, the unit vectors there are the Hilbert basis. Each other column is then *lifted*, that is,
//! required to be non-negative too, by Pottier's completion. Finite sets of
//! solutions and kernels of rank two have methods of their own, which do not mind large entries.

mod fibre;
mod index;
mod lift;
mod plane;

use crate::cone::Cone;
use crate::int::{Int, add_multiple, dot};
use crate::kernel::Kernel;
use crate::matrix::Sparse;
use crate::metered::metered;
use crate::word::or_widen;
use crate::{Control, Matrix, Stop, System};
use fibre::fibre;
use lift::{Generators, lift};
use plane::in_plane;
use sagbi_control::unstable::{Arrange, Meter};
use std::fmt;

/// All solutions of `A x = b` in natural numbers: each is a minimal solution plus a sum of
/// homogeneous ones. It prints as these two matrices, in this order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions {
    /// The solutions with no other solution below them; no rows if the system is unsolvable.
    pub minimal: Matrix,
    /// The Hilbert basis of `A x = 0`.
    pub homogeneous: Matrix,
}

impl fmt::Display for Solutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.minimal, self.homogeneous)
    }
}

/// The Hilbert basis of `A x = 0, x >= 0`: the non-zero solutions that are not the sum of two
/// others. The rows ascend by the sum of their entries.
pub fn hilbert_basis(matrix: &Matrix, control: &Control) -> Result<Matrix, Stop> {
    let zero = vec![Int::ZERO; matrix.row_count()];
    Ok(metered(control, |meter| solve(matrix.columns(), &zero, meter))?.homogeneous)
}

/// The minimal solutions of `A x = b, x >= 0`, and the Hilbert basis of `A x = 0`. The rows of both
/// ascend by the sum of their entries.
pub fn minimal_solutions(system: &System, control: &Control) -> Result<Solutions, Stop> {
    metered(control, |meter| {
        solve(system.matrix().columns(), system.rhs(), meter)
    })
}

fn solve(mut columns: Vec<Vec<Int>>, rhs: &[Int], meter: &mut Meter) -> Result<Solutions, Stop> {
    let n = columns.len();
    let (zero, mut order): (Vec<usize>, Vec<usize>) =
        (0..n).partition(|&j| columns[j].iter().all(Int::is_zero));
    // The columns that come first become the essential ones, which have to be lifted. That is cheap for a short column,
    // whose order is small, and for one whose signs differ from those of most others.
    let mut signs = vec![Int::ZERO; rhs.len()];
    for (i, a) in columns.iter().flat_map(|column| column.iter().enumerate()) {
        signs[i] += &Int::from(a.cmp(&Int::ZERO) as i64);
    }
    order.arrange_by_key(|&j| {
        (
            columns[j].iter().map(Int::abs).sum::<Int>(),
            dot(&columns[j], &signs),
        )
    });
    order.push(n);
    columns.push(rhs.iter().map(|b| -b).collect());
    // With `-b` as a column, a solution is a non-negative kernel vector, in which only the units of the cone can occur.
    let mut units = Cone::new(&slices(&columns, &order), meter)?
        .on_face
        .into_iter();
    order.retain(|&j| units.next() == Some(true) || j == n);

    let found = generators(&slices(&columns, &order), rhs, meter)?;
    let sparse = |vector: Vec<Int>| -> Sparse {
        let entries = order.iter().copied().zip(vector);
        entries.filter(|(j, a)| *j < n && !a.is_zero()).collect()
    };
    let free = zero.into_iter().map(|j| vec![(j, Int::ONE)]);
    let homogeneous = found.homogeneous.into_iter().map(sparse).chain(free);
    Ok(Solutions {
        minimal: ascending(n, found.particular.into_iter().map(sparse)),
        homogeneous: ascending(n, homogeneous),
    })
}

fn slices<'a>(columns: &'a [Vec<Int>], order: &[usize]) -> Vec<&'a [Int]> {
    order.iter().map(|&j| &columns[j][..]).collect()
}

/// Solves a system whose last column is the negative of `rhs`, and in which every other column occurs in a non-negative
/// rational solution.
fn generators(columns: &[&[Int]], rhs: &[Int], meter: &mut Meter) -> Result<Generators, Stop> {
    let homogeneous = rhs.iter().all(Int::is_zero);
    if !homogeneous {
        let extended = [&columns[..columns.len() - 1], &[rhs]].concat();
        let cone = Cone::new(&extended, meter)?;
        if !cone.on_face.contains(&true) {
            let particular = fibre(&extended, cone.grading, meter)?;
            return Ok(Generators {
                homogeneous: Vec::new(),
                particular,
            });
        }
    }
    let kernel = Kernel::new(columns.iter().copied(), meter)?;
    in_plane(&kernel, homogeneous, meter)?.map_or_else(|| lift_all(&kernel, meter), Ok)
}

fn ascending(columns: usize, rows: impl Iterator<Item = Sparse>) -> Matrix {
    let keyed = rows.map(|mut row| {
        row.arrange_by_key(|(j, _)| *j);
        (row.iter().map(|(_, a)| a.clone()).sum::<Int>(), row)
    });
    let mut keyed: Vec<(Int, Sparse)> = keyed.collect();
    keyed.arrange();
    Matrix::from_sparse(columns, keyed.into_iter().map(|(_, row)| row).collect())
}

/// The irreducible non-negative kernel vectors whose last entry is 0, and those where it is 1.
fn lift_all(kernel: &Kernel, meter: &mut Meter) -> Result<Generators, Stop> {
    let last = kernel.relations.len() - 1;
    let is_free = |j: &usize| kernel.relations[*j].order.is_one();
    let mut lifted: Vec<usize> = (0..last).filter(is_free).collect();
    meter.charge(lifted.len() * last / 4)?;
    let mut found = Generators {
        homogeneous: lifted.iter().map(|&j| kernel.vector(j)).collect(),
        particular: Vec::from_iter(is_free(&last).then(|| kernel.vector(last))),
    };
    let essential = kernel.essential.iter().copied().filter(|&j| j < last);
    let (mut determined, mut periodic): (Vec<usize>, Vec<usize>) =
        essential.partition(|&j| kernel.relations[j].order.is_zero());
    while let Some(column) = periodic
        .pop()
        .or_else(|| take_easiest(&mut determined, &found))
    {
        if !kernel.relations[column].order.is_zero() {
            // The lifted entries determine this entry only modulo the order of its column. The relation of the column,
            // which is zero where lifted, changes it by that much.
            let period = kernel.vector(column);
            for vector in found.homogeneous.iter_mut().chain(&mut found.particular) {
                let excess = vector[column].div_floor(&period[column]);
                add_multiple(vector, &-&excess, &period);
            }
            found.homogeneous.push(period.iter().map(|a| -a).collect());
            found.homogeneous.push(period);
        }
        let mut vectors = found.homogeneous.iter().chain(&found.particular);
        if vectors.any(|vector| vector[column].is_negative()) {
            found = or_widen(lift::<i64>(&found, &lifted, column, meter), || {
                lift::<Int>(&found, &lifted, column, meter)
            })?;
        }
        lifted.push(column);
    }
    Ok(found)
}

/// Removes the column whose completion promises the fewest sums.
fn take_easiest(columns: &mut Vec<usize>, found: &Generators) -> Option<usize> {
    let sums = |j: usize| {
        let entries = found
            .homogeneous
            .iter()
            .chain(&found.particular)
            .map(|v| &v[j]);
        let above = entries
            .clone()
            .filter(|a| a.is_positive())
            .cloned()
            .sum::<Int>();
        &above
            * &entries
                .filter(|a| a.is_negative())
                .map(Int::abs)
                .sum::<Int>()
    };
    let easiest = (0..columns.len()).min_by_key(|&i| sums(columns[i]))?;
    Some(columns.remove(easiest))
}
