//! `sagbi lattice`.

use std::io::{self, Write};
use std::path::Path;

use sagbi_diophantine::{Matrix, System, Task};
use sagbi_diophantine::{hilbert_basis, markov_basis, minimal_solutions};
use sagbi_problem::Control;
use sagbi_problem::unstable::json_integer;

use crate::arguments::{FormatName, LatticeTask};
use crate::monitor::Monitor;
use crate::{ANSWERED, Exit, STOPPED, complain, print};

pub(crate) fn run(task: LatticeTask, file: &Path, format: FormatName, control: Control) -> Exit {
    if !matches!(format, FormatName::Text | FormatName::Json) {
        return Err("`lattice` prints only --format text or json".into());
    }
    let purpose = match task {
        LatticeTask::Hilbert => Task::Hilbert,
        LatticeTask::Solve => Task::Solve,
        LatticeTask::Markov => Task::Markov,
    };
    let system = System::load(file, purpose)?;
    let monitor = Monitor::start(control, false);
    let (matrix, control) = (system.matrix(), &monitor.control);
    let found = match task {
        LatticeTask::Hilbert => hilbert_basis(matrix, control).map(|m| vec![("basis", m)]),
        LatticeTask::Markov => markov_basis(matrix, control).map(|m| vec![("basis", m)]),
        LatticeTask::Solve => minimal_solutions(&system, control).map(|found| {
            vec![
                ("minimal", found.minimal),
                ("homogeneous", found.homogeneous),
            ]
        }),
    };
    drop(monitor);
    let (matrices, status, exit) = match found {
        Err(stop) => {
            complain(format_args!(
                "{stop}; a matrix is printed only when it is whole"
            ));
            (Vec::new(), "partial", STOPPED)
        }
        Ok(matrices) => (matrices, "complete", ANSWERED),
    };
    print(|out| match format {
        FormatName::Json => json(status, &matrices, out),
        _ => matrices.iter().try_for_each(|(_, m)| write!(out, "{m}")),
    })?;
    std::mem::forget(matrices);
    Ok(exit)
}

fn json(status: &str, matrices: &[(&str, Matrix)], out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"status":"{status}""#)?;
    for (name, matrix) in matrices {
        write!(out, r#","{name}":["#)?;
        for (k, row) in matrix.to_string().lines().skip(1).enumerate() {
            let comma = if k == 0 { "" } else { "," };
            let entries = Vec::from_iter(row.split_whitespace().map(json_integer));
            write!(out, "{comma}[{}]", entries.join(","))?;
        }
        write!(out, "]")?;
    }
    writeln!(out, "}}")
}
