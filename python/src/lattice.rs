//! Linear systems over the natural numbers, with matrices in the format of 4ti2.

use std::path::PathBuf;

use pyo3::exceptions::{PyMemoryError, PyTimeoutError};
use pyo3::prelude::*;
use sagbi_control::Stop;
use sagbi_diophantine::{Error, Matrix, Options, Project, Task};
use sagbi_diophantine::{hilbert_basis, markov_basis, minimal_solutions};

use crate::refusal;
use crate::run::Run;

#[derive(FromPyObject)]
pub(crate) enum System {
    /// The matrix, and the right-hand side as a matrix of one row.
    Given(String, String),
    File(PathBuf),
}

fn solve(task: Task, system: System, options: &Options) -> Result<Vec<Matrix>, Error> {
    let (matrix, rhs) = match system {
        System::Given(matrix, rhs) => {
            let rhs = rhs.parse::<Matrix>()?.rows().flatten().cloned().collect();
            (matrix.parse()?, rhs)
        }
        System::File(path) => Project::load(path, task).map(|read| (read.matrix, read.rhs))?,
    };
    Ok(match task {
        Task::Hilbert => vec![hilbert_basis(&matrix, options)?],
        Task::Markov => vec![markov_basis(&matrix, options)?],
        _ => {
            let found = minimal_solutions(&matrix, rhs, options)?;
            vec![found.minimal, found.homogeneous]
        }
    })
}

#[pyfunction]
pub(crate) fn lattice(
    py: Python<'_>,
    task: &str,
    system: System,
    run: Run,
) -> PyResult<Vec<String>> {
    let task = match task {
        "hilbert" => Task::Hilbert,
        "solve" => Task::Solve,
        "markov" => Task::Markov,
        _ => return Err(refusal(format!("unknown task `{task}`"))),
    };
    run.attend(py, |control| {
        let must_stop = || control.check().is_err();
        match solve(task, system, &Options::new().stop_when(&must_stop)) {
            Ok(matrices) => Ok(matrices.iter().map(Matrix::to_string).collect()),
            Err(Error::Stopped) if control.check() == Err(Stop::Memory) => {
                Err(PyMemoryError::new_err(Stop::Memory.to_string()))
            }
            Err(stop @ Error::Stopped) => Err(PyTimeoutError::new_err(stop.to_string())),
            Err(fault) => Err(refusal(fault)),
        }
    })
}
