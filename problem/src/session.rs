//! A problem that is open for questions.

use std::fmt;
use std::path::Path;

use sagbi::{Control, OrderOptions};
use sagbi_control::unstable::memory_left;

use crate::checkpoint::file::CheckpointFile;
use crate::draft::Draft;
use crate::engine::steps::{Step, StepResult};
use crate::engine::values::{AnyPoly, AnyPolyRing, GivenList};
use crate::engine::{Engine, Question, rings};
use crate::{Answer, BasisOptions, Counted, Error, Key, Limit, Problem, Setting, Status, Text};

/// A problem over the ring that it names, with the work done on it so far.
///
/// Each question takes a [`Control`]. One that is bounded, cancelled or timed out gives a partial
/// [`Answer`], not an error, and the next continues its work. A degree bound in the control takes
/// the place of the problem's `max-degree`. Questions run on the current `rayon` pool. Under a limit on
/// memory, an answer whose text does not fit is cut short, and so is partial.
pub struct Session(Box<dyn Engine>);

impl Session {
    /// Reads the values of a problem. Nothing is computed yet.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        rings::open(problem, &[]).map(Self)
    }

    /// The problem as it was understood.
    pub fn setting(&self) -> &Setting {
        self.0.setting()
    }

    /// Where the problem was read as documented, but perhaps not as it was meant.
    pub fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    /// The reduced SAGBI basis of the algebra.
    pub fn basis(&mut self, control: &Control) -> Result<Answer, Error> {
        self.basis_with(&BasisOptions::new(), control)
    }

    /// The basis, with an elimination or a certificate.
    pub fn basis_with(
        &mut self,
        options: &BasisOptions,
        control: &Control,
    ) -> Result<Answer, Error> {
        self.ask(&Question::Basis(options), control)
    }

    /// The reduced SG-basis of the ideal, whose generators must be in the algebra.
    pub fn sg(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Sg, control)
    }

    /// Generators of the syzygies of the ideal's generators, over the algebra.
    pub fn syzygies(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Syzygies, control)
    }

    /// The reduced Gröbner basis of the ideal in the whole polynomial ring.
    pub fn groebner(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Groebner, control)
    }

    /// Whether each polynomial or fraction is in the algebra. A degree bound applies only in a local order.
    pub fn member(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<Text>>,
        control: &Control,
    ) -> Result<Answer, Error> {
        self.ask_membership(elements, [false, true], control)
    }

    /// Whether each polynomial is in the ideal of the algebra, with cofactors. No degree bound applies.
    pub fn ideal_member(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<Text>>,
        control: &Control,
    ) -> Result<Answer, Error> {
        self.ask_membership(elements, [true, true], control)
    }

    /// [`Session::member`] without expressions and remainders, which can be huge. They are left empty.
    pub fn contains(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<Text>>,
        control: &Control,
    ) -> Result<Answer, Error> {
        self.ask_membership(elements, [false, false], control)
    }

    /// The same for [`Session::ideal_member`].
    pub fn ideal_contains(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<Text>>,
        control: &Control,
    ) -> Result<Answer, Error> {
        self.ask_membership(elements, [true, false], control)
    }

    /// Whether the generators as given are a SAGBI basis and, if they are and there is an ideal,
    /// whether its generators are an SG-basis. No degree bound applies.
    pub fn check(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Check, control)
    }

    /// Generators of the ideal of relations among the algebra's generators.
    pub fn relations(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Relations { up_to: None }, control)
    }

    /// Generators of the ideal that the relations of at most this degree in the generators generate. The answer is
    /// partial unless they are proved to be all.
    pub fn relations_up_to(&mut self, degree: u64, control: &Control) -> Result<Answer, Error> {
        self.ask(
            &Question::Relations {
                up_to: Some(degree),
            },
            control,
        )
    }

    /// The Hilbert function of a homogeneous algebra, or of the module if there is one, up to a degree, and its series if it is found.
    pub fn hilbert(&mut self, up_to: u64, control: &Control) -> Result<Answer, Error> {
        self.ask(
            &Question::Hilbert {
                up_to,
                whole: false,
                counted: None,
            },
            control,
        )
    }

    /// The same with the series, however long that takes.
    pub fn hilbert_with_series(&mut self, up_to: u64, control: &Control) -> Result<Answer, Error> {
        self.ask(
            &Question::Hilbert {
                up_to,
                whole: true,
                counted: None,
            },
            control,
        )
    }

    /// The Hilbert function of the ideal or module, or of the quotient by it. The series is found in any case if it `is_needed`.
    pub fn hilbert_of(
        &mut self,
        counted: Counted,
        up_to: u64,
        is_needed: bool,
        control: &Control,
    ) -> Result<Answer, Error> {
        self.ask(
            &Question::Hilbert {
                up_to,
                whole: is_needed,
                counted: Some(counted),
            },
            control,
        )
    }

    /// The rank of the algebra in one degree, such as `"2, 1"`, which has an entry for each row of the grading.
    pub fn hilbert_at(
        &mut self,
        degree: impl Into<Text>,
        control: &Control,
    ) -> Result<Answer, Error> {
        self.ask(&Question::Rank(&degree.into()), control)
    }

    /// The transcendence degree of the field of fractions of the algebra, and its index in that of the polynomial ring. No degree bound applies.
    pub fn field(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Field, control)
    }

    /// Whether each fraction is a quotient of two members of the algebra, and of which. No degree bound applies.
    pub fn field_member(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<Text>>,
        control: &Control,
    ) -> Result<Answer, Error> {
        let elements = &Vec::from_iter(elements.into_iter().map(Into::into));
        self.ask(
            &Question::FieldMember {
                elements,
                values: &[],
                expressed: true,
            },
            control,
        )
    }

    /// A free resolution over the algebra up to step `length`: of the module, or of the algebra modulo the ideal.
    pub fn resolve(&mut self, length: usize, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Resolve { length }, control)
    }

    /// The Betti numbers and the depth of a homogeneous algebra over a field. No degree bound applies.
    pub fn betti(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Betti, control)
    }

    /// The elements of the algebra in the ideal of the polynomial ring that the ideal's generators generate.
    pub fn contract(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Contract, control)
    }

    /// The reduced SAGBI basis of the intersection with the algebra of another problem in the same
    /// ring. The lower `max-degree` of the two applies. If the other is a ring of invariants, its session must have found all its
    /// [`invariants`](Session::invariants).
    pub fn intersect(&mut self, other: &Setting, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Intersect(other, None), control)
    }

    /// Generators of which none can be dropped, preferring earlier ones, and perhaps the others written in these. No
    /// degree bound applies.
    pub fn generators(
        &mut self,
        with_expressions: bool,
        control: &Control,
    ) -> Result<Answer, Error> {
        self.ask(
            &Question::Generators {
                expressed: with_expressions,
            },
            control,
        )
    }

    /// Generators of the invariants of the group, the torus and the derivations. For a graded action they are the fewest. Without
    /// an action, the fewest generators of the algebra, which over a ring may be combinations of the given ones.
    pub fn invariants(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Invariants { degree: None }, control)
    }

    /// A basis of the invariants of one degree.
    pub fn invariants_in_degree(
        &mut self,
        degree: u64,
        control: &Control,
    ) -> Result<Answer, Error> {
        self.ask(
            &Question::Invariants {
                degree: Some(degree),
            },
            control,
        )
    }

    /// Parameters of a homogeneous algebra over a field, and the fewest generators of it as a module over them. No degree bound applies.
    pub fn hironaka(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Hironaka, control)
    }

    /// The classes of term orders in which the generators are a SAGBI basis. No degree bound applies.
    pub fn orders(&mut self, options: &OrderOptions, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Orders(options), control)
    }

    /// The toric degeneration that a finite basis gives, with the Newton-Okounkov body of a homogeneous algebra.
    pub fn degenerate(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Degenerate, control)
    }

    /// Over ZZ, the primes modulo which the generators give other leading monomials than over QQ.
    pub fn primes(&mut self, control: &Control) -> Result<Answer, Error> {
        self.ask(&Question::Primes, control)
    }

    fn ask_membership(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<Text>>,
        [in_ideal, expressed]: [bool; 2],
        control: &Control,
    ) -> Result<Answer, Error> {
        let elements = &elements.into_iter().map(Into::into).collect::<Vec<_>>();
        self.ask(
            &Question::Member {
                elements,
                values: &[],
                in_ideal,
                expressed,
            },
            control,
        )
    }

    fn ask(&mut self, question: &Question, control: &Control) -> Result<Answer, Error> {
        let draft = draft(self, question, control)?;
        // Half is left for what the caller does with the answer.
        Ok(draft.to_answer(memory_left(control).map(|bytes| bytes / 2)))
    }

    /// The work so far, for [`Session::restore`].
    pub fn checkpoint(&self) -> Vec<u8> {
        self.0.checkpoint()
    }

    /// Takes up the work in a checkpoint, in place of its own. A damaged checkpoint, or one of
    /// another problem, is refused and changes nothing; `max-degree` may differ.
    pub fn restore(&mut self, checkpoint: &[u8]) -> Result<(), Error> {
        self.0.restore(checkpoint)
    }

    /// Restores the checkpoint in a file, unless the file is missing or empty, and from now on saves to it during
    /// and after each question. A file that is refused is left as it is.
    ///
    /// Sessions may share the file. Each question starts from what the others have saved, and is refused while one of
    /// them is at work.
    pub fn keep_checkpoint(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut file = CheckpointFile::new(path.as_ref());
        file.hold(&mut |bytes| self.restore(bytes))?;
        if file.is_empty() && file.fault.is_none() {
            file.save(&|emit| emit(&self.checkpoint()));
        }
        file.release();
        file.fault.clone().map_or(Ok(()), Err)?;
        *self.0.file_mut() = Some(file);
        Ok(())
    }

    /// After [`Session::keep_checkpoint`], calls `listener` as soon as saving begins to fail.
    pub fn on_checkpoint_fault(&mut self, listener: impl Fn(&Error) + Send + Sync + 'static) {
        if let Some(file) = self.0.file_mut() {
            file.listener = Some(Box::new(listener));
        }
    }

    /// Runs `work` while no other session can use the checkpoint file.
    fn holding_file<T>(
        &mut self,
        work: impl FnOnce(&mut dyn Engine) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if let Some(mut file) = self.0.file_mut().take() {
            let held = file.hold(&mut |bytes| self.restore(bytes));
            *self.0.file_mut() = Some(file);
            held?;
        }
        let result = work(&mut *self.0);
        self.0
            .file_mut()
            .iter_mut()
            .for_each(CheckpointFile::release);
        result
    }

    /// Why the last save to the file of [`Session::keep_checkpoint`] failed, if it did. A failed
    /// save stops no question, since that would lose the answer too.
    pub fn checkpoint_fault(&self) -> Option<&Error> {
        self.0.file()?.fault.as_ref()
    }
}

/// Answers a question, and leaves the long list of the answer as it is.
pub fn draft(
    session: &mut Session,
    question: &Question,
    control: &Control,
) -> Result<Draft, Error> {
    let other = match question {
        Question::Intersect(other, _) => other.max_degree,
        _ => None,
    };
    let lower = session.setting().max_degree.into_iter().chain(other).min();
    let max_degree = control.degree_bound().or(lower);
    let found = session
        .holding_file(|engine| engine.ask(question, &control.clone().max_degree(max_degree)))?;
    let (stop, listed) = (found.stop(), found.so_far());
    let outline = Answer {
        status: stop.map_or(Status::Complete, |_| Status::Partial),
        stopped: stop.map(Into::into),
        limit: stop.and_then(Limit::of),
        problem: Setting {
            max_degree,
            ..session.setting().clone()
        },
        found: listed.found,
    };
    let mut rows = listed.rows;
    if let Some(rows) = &mut rows {
        rows.fit(&|| memory_left(control));
    }
    Ok(Draft {
        outline,
        rows,
        values: listed.values,
    })
}

/// [`Session::new`] with polynomials in place of the text of some keys. The problem must have those keys too.
pub fn open_with(problem: &Problem, lists: &[GivenList]) -> Result<Session, Error> {
    rings::open(problem, lists).map(Session)
}

/// The polynomial ring of a problem.
pub fn ring_of(session: &Session) -> AnyPolyRing {
    session.0.ring()
}

/// The polynomials of the algebra, of the ideal or of the modulus, or the entries of the module's vectors.
pub fn list_of(session: &Session, key: Key) -> Vec<AnyPoly> {
    session.0.list(key)
}

/// Takes one of the paper's steps. The problem's `max-degree` does not apply.
pub fn take_step(
    session: &mut Session,
    step: &Step,
    control: &Control,
) -> Result<StepResult, Error> {
    session.holding_file(|engine| engine.step(step, control))
}

/// Lets a session start from the work that another has done on the same algebra, unless it has work or a checkpoint file of its own.
pub fn share_algebra(session: &mut Session, other: &Session) {
    session.0.share(&*other.0);
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Session").field(self.setting()).finish()
    }
}
