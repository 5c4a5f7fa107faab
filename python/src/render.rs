//! Answers as text. Where that does not fit in memory Python gets a `MemoryError`, and lives on.

use std::io::{self, Write};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyString;
use sagbi_control::unstable::memory_left;
use sagbi_problem::unstable::{answer_lines, latex_lines};
use sagbi_problem::{Answer, Control, Format};

use crate::refusal;

/// How many copies of an answer's text there are at one time, on its way to Python.
pub(crate) const COPIES: u64 = 3;
/// A shorter answer is not worth asking the system for room.
const LONG: usize = 1 << 20;

/// Text that fails to grow, where a `Vec` would abort.
pub(crate) struct Buffer(Vec<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.capacity() - self.0.len() < bytes.len() {
            self.0.try_reserve_exact(bytes.len() + self.0.len() / 4)?;
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Buffer {
    pub(crate) fn written(write: impl FnOnce(&mut Self) -> io::Result<()>) -> PyResult<Self> {
        let mut buffer = Self(Vec::new());
        write(&mut buffer)?;
        Ok(buffer)
    }

    pub(crate) fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyString>> {
        PyString::from_bytes(py, &self.0)
    }
}

/// An answer in a format of the command, or as its `summary` or its `rows` of LaTeX.
#[pyfunction]
pub(crate) fn render<'py>(
    py: Python<'py>,
    answer: &str,
    format: &str,
) -> PyResult<Bound<'py, PyString>> {
    let text = py.detach(|| {
        let left = || memory_left(&Control::new().safe_memory()).unwrap_or(u64::MAX);
        let copies = if format == "rows" { 2 * COPIES } else { COPIES };
        if answer.len() > LONG && left() / copies < answer.len() as u64 {
            return Err(PyMemoryError::new_err(
                "there is no room to format this answer",
            ));
        }
        let answer: Answer = serde_json::from_str(answer).map_err(refusal)?;
        let format = match format {
            "summary" => return Ok(Buffer(answer.summary().into())),
            "rows" => return Ok(Buffer(answer_lines(&answer).join("\n").into())),
            "text" => Format::Text,
            "json" => Format::Json,
            "macaulay2" | "m2" => Format::Macaulay2,
            "singular" => Format::Singular,
            "latex" => Format::Latex,
            _ => {
                return Err(refusal(
                    "the formats are text, json, macaulay2, singular and latex",
                ));
            }
        };
        format.admit(&answer.problem).map_err(refusal)?;
        Buffer::written(|out| answer.write(format, out))
    })?;
    text.into_python(py)
}

/// Polynomials that are shown together.
#[pyfunction]
pub(crate) fn latex(polynomials: Vec<String>) -> Vec<String> {
    latex_lines(&polynomials)
}
