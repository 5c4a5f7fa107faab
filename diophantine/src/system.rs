//! A linear system, and reading it from a matrix file and the companion files that 4ti2 reads beside that.

use crate::parse::{Words, decode};
use crate::{Error, Int, Matrix};
use std::path::{Path, PathBuf};

/// What a [`System`] is loaded for. It decides which companion files count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// [`hilbert_basis`](crate::hilbert_basis)
    Hilbert,
    /// [`minimal_solutions`](crate::minimal_solutions)
    Solve,
    /// [`markov_basis`](crate::markov_basis)
    Markov,
}

/// A system `A x = b, x >= 0`.
///
/// ```no_run
/// use sagbi_diophantine::{Control, System, Task, minimal_solutions};
///
/// let system = System::load("coins.mat", Task::Solve)?;
/// print!("{}", minimal_solutions(&system, &Control::new())?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    matrix: Matrix,
    rhs: Vec<Int>,
}

/// A file beside the matrix with which 4ti2 solves another problem, unless all its entries are the ones that we assume.
struct Companion {
    suffix: &'static str,
    tasks: &'static [Task],
    /// The entries that change nothing.
    defaults: &'static [&'static str],
    for_each_row: bool,
    refusal: &'static str,
}

const ALL: &[Task] = &[Task::Hilbert, Task::Solve, Task::Markov];
const BOUNDED: &[Task] = &[Task::Hilbert, Task::Solve];
const NO_TRUNCATION: &str = "truncation by a file is not supported";

#[rustfmt::skip]
const COMPANIONS: [Companion; 9] = [
    Companion { suffix: ".sign", tasks: ALL, defaults: &["1"], for_each_row: false,
        refusal: "only non-negative variables (sign 1) are supported" },
    Companion { suffix: ".rel", tasks: ALL, defaults: &["="], for_each_row: true,
        refusal: "only equations (=) are supported: give each inequality a slack variable" },
    Companion { suffix: ".rhs", tasks: &[Task::Hilbert, Task::Markov], defaults: &["0"], for_each_row: true,
        refusal: "a right-hand side other than zero is for `solve` only" },
    Companion { suffix: ".lb", tasks: BOUNDED, defaults: &["0"], for_each_row: false,
        refusal: "only lower bounds of 0 are supported" },
    Companion { suffix: ".ub", tasks: BOUNDED, defaults: &["*"], for_each_row: false,
        refusal: "upper bounds are not supported" },
    Companion { suffix: ".lat", tasks: ALL, defaults: &[], for_each_row: false,
        refusal: "a lattice basis is not supported: the lattice is the kernel of the matrix" },
    Companion { suffix: ".zsol", tasks: &[Task::Markov], defaults: &[], for_each_row: false,
        refusal: NO_TRUNCATION },
    Companion { suffix: ".weights", tasks: &[Task::Markov], defaults: &[], for_each_row: false,
        refusal: NO_TRUNCATION },
    Companion { suffix: ".weights.max", tasks: &[Task::Markov], defaults: &[], for_each_row: false,
        refusal: NO_TRUNCATION },
];

impl System {
    /// The system with this matrix `A` and right-hand side `b`.
    ///
    /// # Errors
    /// [`Error::Length`] unless `rhs` has an entry for each row.
    pub fn new(
        matrix: &Matrix,
        rhs: impl IntoIterator<Item = impl Into<Int>>,
    ) -> Result<Self, Error> {
        let (matrix, rhs) = (
            matrix.clone(),
            Vec::from_iter(rhs.into_iter().map(Into::into)),
        );
        Error::check_length(
            || "the right-hand side".into(),
            matrix.row_count(),
            rhs.len(),
        )?;
        Ok(Self { matrix, rhs })
    }

    /// The matrix `A`.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The right-hand side `b`.
    pub fn rhs(&self) -> &[Int] {
        &self.rhs
    }

    /// Reads `NAME.mat`, given with or without its suffix, and `NAME.rhs` for [`Task::Solve`]. For the other tasks `b` is zero.
    ///
    /// # Errors
    /// [`Error::Syntax`] for a malformed file. [`Error::File`] for one that is missing or has the
    /// wrong shape, and for a companion with which 4ti2 would solve another problem: `.sign`,
    /// `.rel`, `.rhs`, `.lb`, `.ub`, `.lat`, `.zsol`, `.weights` or `.weights.max`.
    pub fn load(path: impl AsRef<Path>, task: Task) -> Result<Self, Error> {
        let path = path.as_ref();
        let has_suffix = path
            .extension()
            .is_some_and(|e| e.eq_ignore_ascii_case("mat"));
        let name = if has_suffix {
            path.with_extension("")
        } else {
            path.into()
        };
        let beside = |suffix: &str| {
            let mut file = name.clone().into_os_string();
            file.push(suffix);
            PathBuf::from(file)
        };
        let completed = beside(".mat");
        let file = if !has_suffix && completed.exists() {
            &completed
        } else {
            path
        };
        let matrix = Words::new(&read(file)?, Some(file)).matrix()?;
        for companion in COMPANIONS.iter().filter(|c| c.tasks.contains(&task)) {
            let file = beside(companion.suffix);
            if file.symlink_metadata().is_ok() {
                companion.check(&file, &matrix)?;
            }
        }
        let rhs = match task {
            Task::Solve => read_rhs(&beside(".rhs"), matrix.row_count())?,
            _ => vec![Int::ZERO; matrix.row_count()],
        };
        Ok(Self { matrix, rhs })
    }
}

impl Companion {
    fn check(&self, file: &Path, matrix: &Matrix) -> Result<(), Error> {
        if !self.defaults.is_empty() {
            let text = read(file)?;
            let (rows, columns, entries) = Words::new(&text, Some(file)).table(Ok)?;
            if entries.iter().all(|entry| self.defaults.contains(entry)) {
                let length = if self.for_each_row {
                    matrix.row_count()
                } else {
                    matrix.column_count()
                };
                return check_shape(file, rows, columns, length);
            }
        }
        Err(fault(
            file,
            format!("{}; change or remove this file", self.refusal),
        ))
    }
}

fn read_rhs(file: &Path, length: usize) -> Result<Vec<Int>, Error> {
    let rhs = Words::new(&read(file)?, Some(file)).matrix()?;
    check_shape(file, rhs.row_count(), rhs.column_count(), length)?;
    Ok(rhs.rows().flatten().collect())
}

fn check_shape(file: &Path, rows: usize, columns: usize, length: usize) -> Result<(), Error> {
    if (rows, columns) == (1, length) || (rows, columns) == (length, 1) {
        return Ok(());
    }
    let cause = format!("the size is {rows} x {columns}, but the matrix needs 1 x {length}");
    Err(fault(file, cause))
}

fn read(file: &Path) -> Result<String, Error> {
    let bytes = std::fs::read(file).map_err(|e| fault(file, format!("cannot be read: {e}")))?;
    Ok(decode(&bytes).into_owned())
}

fn fault(file: &Path, cause: String) -> Error {
    Error::File {
        file: file.into(),
        cause,
    }
}
