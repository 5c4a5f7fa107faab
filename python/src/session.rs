//! A problem that is open for questions.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use sagbi_control::Stop;
use sagbi_control::unstable::guard;
use sagbi_problem::unstable::{
    GivenList, Question, Step, draft, list_of, open_with, ring_of, share_algebra, stored_problem,
    take_step,
};
use sagbi_problem::{BasisOptions, Counted, Key, OrderOptions, Problem, Setting, Text};

use crate::answer::Draft;
use crate::refusal;
use crate::run::{Run, at_once, stopped};
use crate::values::{Ring, Value, copies, values};

fn key_named(name: &str) -> PyResult<Key> {
    serde_json::from_value(name.into()).map_err(refusal)
}

#[pyclass(module = "sagbi._native")]
pub(crate) struct Session(sagbi_problem::Session);

#[pymethods]
impl Session {
    /// `file` is the name and the contents of a problem file, and `keys` override it. `lists` has the polynomials, and perhaps their
    /// names, that take the place of the text of some keys. For a module these are the entries of vectors of this `rank`.
    #[new]
    fn new(
        py: Python<'_>,
        file: Option<(String, Vec<u8>)>,
        keys: HashMap<String, String>,
        lists: Vec<(String, Vec<Py<Value>>, Vec<String>)>,
        rank: NonZeroUsize,
    ) -> PyResult<Self> {
        let list = |(key, polynomials, names): (String, Vec<Py<Value>>, _)| {
            Ok(GivenList {
                key: key_named(&key)?,
                polynomials: copies(&polynomials),
                names,
                rank: rank.get(),
            })
        };
        let lists = lists.into_iter().map(list).collect::<PyResult<Vec<_>>>()?;
        let read = || {
            let mut problem = match file {
                Some((name, bytes)) => Problem::read(&name, &bytes[..]).map_err(refusal)?,
                None => Problem::new(),
            };
            for (name, value) in keys {
                problem = problem.with(key_named(&name)?, Text::new(name, &value));
            }
            open_with(&problem, &lists).map(Self).map_err(refusal)
        };
        // Ctrl-C raises its own exception, so a stop that arrives here means that memory ran low.
        let no_room = |stop| PyMemoryError::new_err(format!("{stop} while the problem was read"));
        Run::within_safe_memory().attend(py, |control| {
            guard(control, || Ok(read())).map_err(no_room)?
        })
    }

    fn setting(&self) -> PyResult<String> {
        serde_json::to_string(self.0.setting()).map_err(refusal)
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn ring(&self) -> Ring {
        Ring(ring_of(&self.0))
    }

    fn polynomials(&self, key: &str) -> PyResult<Vec<Value>> {
        Ok(values(list_of(&self.0, key_named(key)?)))
    }

    fn share_algebra(&mut self, other: &Self) {
        share_algebra(&mut self.0, &other.0);
    }

    /// Whether `f` is a member, if that is decided at once.
    fn quickly_contains(&mut self, f: &Value, in_ideal: bool) -> PyResult<Option<bool>> {
        let step = if in_ideal {
            Step::InIdeal(std::slice::from_ref(&f.0))
        } else {
            Step::InAlgebra(&f.0)
        };
        let found: Result<_, Stop> = at_once(|control| {
            take_step(&mut self.0, &step, control)
                .map_or_else(|fault| Ok(Err(fault)), |rows| rows.map(Ok))
        });
        found
            .ok()
            .transpose()
            .map(|rows| rows.map(|rows| !rows.is_empty()))
            .map_err(refusal)
    }

    /// The rows of polynomials that one of the paper's steps gives.
    fn step(
        &mut self,
        py: Python<'_>,
        name: &str,
        polynomials: Vec<Py<Value>>,
        run: Run,
    ) -> PyResult<Vec<Vec<Value>>> {
        let given = copies(&polynomials);
        let step = match (name, &given[..]) {
            ("subduce", [f]) => Step::Subduce(f),
            ("reduce", [f]) => Step::Reduce(f),
            ("leading-relations", []) => Step::LeadingRelations,
            ("candidates", []) => Step::Candidates,
            ("leading-syzygies", []) => Step::LeadingSyzygies,
            ("change-of-basis", []) => Step::ChangeOfBasis,
            ("intersection", entries) => Step::Intersection(entries),
            ("colon", entries) => Step::Colon(entries),
            ("syzygies", []) => Step::Syzygies,
            ("generators", []) => Step::Generators,
            ("trim", []) => Step::Trim,
            _ => return Err(refusal(format!("unknown step `{name}`"))),
        };
        let rows = run.attend(py, |control| {
            take_step(&mut self.0, &step, control)
                .map_err(refusal)?
                .map_err(stopped)
        })?;
        Ok(rows.into_iter().map(values).collect())
    }

    /// `argument` is the text that the question needs, if any, and `polynomials` are its elements, or the generators and then the
    /// modulus of a second algebra.
    fn ask(
        &mut self,
        py: Python<'_>,
        question: &str,
        argument: Option<&str>,
        polynomials: Vec<Py<Value>>,
        run: Run,
    ) -> PyResult<Draft> {
        let (session, given, mut values) = (
            &mut self.0,
            argument.unwrap_or_default(),
            copies(&polynomials),
        );
        run.attend(py, |control| {
            let (mut options, elements, other, lists, listing, degree);
            let asked = match question {
                "basis" | "certificate" => {
                    options = BasisOptions::new().certificate(question == "certificate");
                    if let Some(names) = argument {
                        options = options.without(Text::new("without", names));
                    }
                    Question::Basis(&options)
                }
                "sg" => Question::Sg,
                "syzygies" => Question::Syzygies,
                "groebner" => Question::Groebner,
                "member" | "ideal-member" | "contains" | "ideal-contains" => {
                    elements = Vec::from_iter(argument.map(|text| Text::new("element", text)));
                    let (elements, in_ideal) = (&elements, question.starts_with("ideal"));
                    let expressed = question.ends_with("member");
                    Question::Member {
                        elements,
                        values: &values,
                        in_ideal,
                        expressed,
                    }
                }
                "field-member" | "field-contains" => {
                    elements = Vec::from_iter(argument.map(|text| Text::new("element", text)));
                    Question::FieldMember {
                        elements: &elements,
                        values: &values,
                        expressed: question.ends_with("member"),
                    }
                }
                "field" => Question::Field,
                "rank" => {
                    degree = Text::new("at", given);
                    Question::Rank(&degree)
                }
                "check" => Question::Check,
                "relations" => Question::Relations {
                    up_to: argument.map(str::parse).transpose().map_err(refusal)?,
                },
                "hilbert" => {
                    let (up_to, whole, counted): (_, _, Option<Counted>) =
                        serde_json::from_str(given).map_err(refusal)?;
                    Question::Hilbert {
                        up_to,
                        whole,
                        counted,
                    }
                }
                "resolve" => Question::Resolve {
                    length: given.parse().map_err(refusal)?,
                },
                "invariants" => Question::Invariants {
                    degree: argument.map(str::parse).transpose().map_err(refusal)?,
                },
                "hironaka" => Question::Hironaka,
                "betti" => Question::Betti,
                "contract" => Question::Contract,
                "intersect" => {
                    other = serde_json::from_str::<Setting>(given).map_err(refusal)?;
                    let modulus = values.split_off(other.algebra.len());
                    lists = [values, modulus];
                    Question::Intersect(&other, Some(&lists))
                }
                "generators" | "bare-generators" => Question::Generators {
                    expressed: question == "generators",
                },
                "orders" => {
                    let [first, up_to_symmetry, untested] =
                        serde_json::from_str(given).map_err(refusal)?;
                    let options = OrderOptions::new().first(first).untested(untested);
                    listing = options.up_to_symmetry(up_to_symmetry);
                    Question::Orders(&listing)
                }
                "degenerate" => Question::Degenerate,
                "primes" => Question::Primes,
                _ => return Err(refusal(format!("unknown question `{question}`"))),
            };
            draft(session, &asked, control).map(Draft).map_err(refusal)
        })
    }

    fn checkpoint(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        Run::default().attend(py, |_| Ok(self.0.checkpoint()))
    }

    fn restore(&mut self, py: Python<'_>, checkpoint: &[u8]) -> PyResult<()> {
        Run::default().attend(py, |_| self.0.restore(checkpoint).map_err(refusal))
    }

    /// `listener` is called on another thread, with the cause, when saving begins to fail.
    fn keep_checkpoint(
        &mut self,
        py: Python<'_>,
        path: PathBuf,
        listener: Py<PyAny>,
    ) -> PyResult<()> {
        Run::default().attend(py, |_| self.0.keep_checkpoint(path).map_err(refusal))?;
        let tell = move |py: Python<'_>, fault: String| drop(listener.call1(py, (fault,)));
        (self.0).on_checkpoint_fault(move |fault| Python::attach(|py| tell(py, fault.to_string())));
        Ok(())
    }

    fn checkpoint_fault(&self) -> Option<String> {
        self.0.checkpoint_fault().map(ToString::to_string)
    }
}

/// The keys of the problem that a checkpoint belongs to.
#[pyfunction]
pub(crate) fn stored_keys(checkpoint: &[u8]) -> PyResult<HashMap<&'static str, String>> {
    let values = stored_problem(checkpoint).map_err(refusal)?.into_iter();
    Ok(values.map(|(key, value)| (key.name(), value)).collect())
}
