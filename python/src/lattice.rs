//! Linear systems over the natural numbers, with matrices in the format of 4ti2.

use std::path::PathBuf;

use pyo3::exceptions::{PyMemoryError, PyTimeoutError};
use pyo3::prelude::*;
use sagbi_diophantine::{Control, Error, Matrix, Stop, System, Task};
use sagbi_diophantine::{hilbert_basis, markov_basis, minimal_solutions};

use crate::refusal;
use crate::run::Run;

#[derive(FromPyObject)]
pub(crate) enum Source {
    /// The matrix, and the right-hand side as a matrix of one row.
    Given(String, String),
    File(PathBuf),
}

fn read(task: Task, source: Source) -> Result<System, Error> {
    match source {
        Source::File(path) => System::load(path, task),
        Source::Given(matrix, rhs) => {
            let matrix: Matrix = matrix.parse()?;
            match task {
                Task::Solve => System::new(&matrix, rhs.parse::<Matrix>()?.rows().flatten()),
                _ => System::new(&matrix, vec![0; matrix.row_count()]),
            }
        }
    }
}

fn solve(task: Task, system: &System, control: &Control) -> Result<Vec<Matrix>, Stop> {
    Ok(match task {
        Task::Hilbert => vec![hilbert_basis(system.matrix(), control)?],
        Task::Markov => vec![markov_basis(system.matrix(), control)?],
        _ => {
            let found = minimal_solutions(system, control)?;
            vec![found.minimal, found.homogeneous]
        }
    })
}

#[pyfunction]
pub(crate) fn lattice(
    py: Python<'_>,
    task: &str,
    system: Source,
    run: Run,
) -> PyResult<Vec<String>> {
    let task = match task {
        "hilbert" => Task::Hilbert,
        "solve" => Task::Solve,
        "markov" => Task::Markov,
        _ => return Err(refusal(format!("unknown task `{task}`"))),
    };
    run.attend(py, |control| {
        let system = read(task, system).map_err(refusal)?;
        match solve(task, &system, control) {
            Ok(matrices) => Ok(matrices.iter().map(Matrix::to_string).collect()),
            Err(stop @ Stop::Memory) => Err(PyMemoryError::new_err(stop.to_string())),
            Err(stop) => Err(PyTimeoutError::new_err(stop.to_string())),
        }
    })
}
