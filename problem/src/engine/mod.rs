//! The generic layers behind one interface that names no ring.

mod action;
mod any_ring;
mod classes;
mod geometry;
mod given;
mod invariants;
pub(crate) mod listed;
mod local;
mod models;
mod modules;
mod names;
mod notation;
mod print;
mod questions;
pub(crate) mod rings;
pub(crate) mod steps;
mod subfield;
pub(crate) mod values;
mod work;

use std::any::Any;

use listed::Listed;
use rings::Supported;
use sagbi::{Control, OrderOptions, Outcome, Stop};
use sagbi_control::unstable::Metered;
use steps::{Step, StepResult};
use values::{AnyPoly, AnyPolyRing};
use work::{Running, Work};

use crate::checkpoint::Body;
use crate::checkpoint::file::CheckpointFile;
use crate::{BasisOptions, Counted, Error, Key, Setting, Text};

/// The steps after which a question with a checkpoint is first stopped to be saved: a few seconds. Each later
/// stretch is twice the last, so that work which cannot be continued is done at most twice over.
const STEPS_BEFORE_A_SAVE: u64 = 500_000_000;

/// What a method of [`Session`](crate::Session) asks.
#[allow(missing_docs)]
pub enum Question<'a> {
    Basis(&'a BasisOptions),
    Sg,
    Syzygies,
    Groebner,
    Member {
        elements: &'a [Text],
        /// Further elements, which need no reading. Vectors are given by their entries, one vector after the other.
        values: &'a [AnyPoly],
        in_ideal: bool,
        /// Whether expressions are wanted.
        expressed: bool,
    },
    Check,
    Relations {
        up_to: Option<u64>,
    },
    Hilbert {
        up_to: u64,
        /// Whether the series is wanted however long it takes.
        whole: bool,
        /// By default it counts the module if there is one, and else the algebra.
        counted: Option<Counted>,
    },
    /// The rank of the algebra in one degree.
    Rank(&'a Text),
    Field,
    /// As `Member`, in the field of fractions.
    FieldMember {
        elements: &'a [Text],
        values: &'a [AnyPoly],
        expressed: bool,
    },
    Resolve {
        length: usize,
    },
    Betti,
    Contract,
    Invariants {
        /// The degree of which a basis is wanted, in place of generators.
        degree: Option<u64>,
    },
    Hironaka,
    /// The other problem, and its generators and modulus if they need no reading.
    Intersect(&'a Setting, Option<&'a [Vec<AnyPoly>; 2]>),
    Generators {
        /// Whether expressions are wanted.
        expressed: bool,
    },
    Orders(&'a OrderOptions),
    Degenerate,
    Primes,
}

impl Question<'_> {
    /// The command that asks it, for a message.
    fn name(&self) -> &'static str {
        match self {
            Self::Basis(_) => "`basis`",
            Self::Sg => "`sg`",
            Self::Groebner => "`groebner`",
            Self::Check => "`check`",
            Self::Contract => "`contract`",
            Self::Invariants { .. } => "`generators --fewest`",
            Self::Hironaka => "`hironaka`",
            Self::Intersect(..) => "`intersect`",
            Self::Orders(_) => "`orders`",
            Self::Degenerate => "`degenerate`",
            Self::Primes => "`primes`",
            _ => "this question",
        }
    }

    /// Whether `max-degree` can cut its answer short.
    fn takes_a_bound(&self) -> bool {
        use Question::{
            Betti, Check, Field, FieldMember, Generators, Hironaka, Member, Orders, Rank,
        };
        !matches!(
            self,
            Member { .. }
                | Check
                | Betti
                | Hironaka
                | Generators { .. }
                | Orders(_)
                | Rank(_)
                | Field
                | FieldMember { .. }
        )
    }

    /// Whether it is about the ideal or the module of a problem, which may have the second.
    fn is_about_the_ideal(&self, has_module: bool) -> bool {
        match *self {
            Self::Sg | Self::Syzygies | Self::Resolve { .. } => true,
            Self::Member { in_ideal, .. } => in_ideal,
            Self::Hilbert { counted, .. } => has_module || counted.is_some(),
            _ => false,
        }
    }

    /// Whether the question cannot save while it runs, and so is stopped from time to time, saved and continued.
    fn is_saved_by_stops(&self) -> bool {
        use Question::{Basis, Check, Groebner, Hilbert, Intersect, Member, Relations, Syzygies};
        matches!(
            self,
            Basis(BasisOptions {
                certificate: true,
                ..
            }) | Syzygies
                | Groebner
                | Member { .. }
                | Check
                | Relations { .. }
                | Hilbert { .. }
                | Intersect(..)
                | Self::Resolve { .. }
                | Self::Rank(_)
                | Self::Betti
                | Self::Contract
                | Self::Hironaka
        )
    }
}

pub(crate) trait Engine: Any + Send + Sync {
    fn ring(&self) -> AnyPolyRing;

    /// The polynomials of the algebra, of the ideal or of the modulus.
    fn list(&self, key: Key) -> Vec<AnyPoly>;

    /// Takes a step, and then saves the work if there is a file for it.
    fn step(&mut self, step: &Step, control: &Control) -> Result<StepResult, Error>;

    /// Starts from the work on the algebra of another problem, if that is the same and this has none of its own.
    fn share(&mut self, other: &dyn Engine);

    fn setting(&self) -> &Setting;

    fn warnings(&self) -> &[String];

    /// Answers, and then saves the work if there is a file for it.
    fn ask(&mut self, question: &Question, control: &Control) -> Result<Outcome<Listed>, Error>;

    fn checkpoint(&self) -> Vec<u8>;

    fn restore(&mut self, checkpoint: &[u8]) -> Result<(), Error>;

    /// The lists of polynomials in a checkpoint over the ring of this problem, as a problem file has them.
    fn stored_lists(&self, checkpoint: &[u8]) -> Result<Vec<String>, Error>;

    fn file(&self) -> Option<&CheckpointFile>;

    fn file_mut(&mut self) -> &mut Option<CheckpointFile>;
}

impl<R: Supported> Engine for Work<R> {
    fn ring(&self) -> AnyPolyRing {
        AnyPolyRing::of(self.given.notation.clone())
    }

    fn list(&self, key: Key) -> Vec<AnyPoly> {
        let list = match key {
            Key::Algebra => &self.given.algebra[..],
            Key::Ideal | Key::Module => &self.given.ideal,
            Key::Modulo => &self.given.modulo,
            _ => &[],
        };
        list.iter().cloned().map(R::wrap).collect()
    }

    fn step(&mut self, step: &Step, control: &Control) -> Result<StepResult, Error> {
        if self.given.fractions.is_some() {
            return Err(self.given.refusal_of_fractions("this step"));
        } else if self.given.local.is_some() {
            return Err(self.refusal_of_local_order());
        }
        let found = match self.adopt_invariants(None, control)? {
            Ok(()) => self.take_step(step, control)?,
            Err(stop) => Err(stop),
        };
        self.innermost_mut().save(Running::Nothing);
        Ok(found)
    }

    fn share(&mut self, other: &dyn Engine) {
        if let Some(other) = (other as &dyn Any).downcast_ref() {
            self.innermost_mut().share_algebra(Self::innermost(other));
        }
    }

    fn setting(&self) -> &Setting {
        &self.given.setting
    }

    fn warnings(&self) -> &[String] {
        &self.given.warnings
    }

    fn ask(&mut self, question: &Question, control: &Control) -> Result<Outcome<Listed>, Error> {
        let mut steps = match self.innermost().file.is_some()
            && (question.is_saved_by_stops()
                || self.given.setting.has_all_generators == Some(false))
        {
            true => STEPS_BEFORE_A_SAVE,
            false => u64::MAX,
        };
        loop {
            let found = control
                .within(steps, |control| self.answer_in_model(question, control))
                .0?;
            if let Some(stop @ Stop::ParameterLimit) = found.stop() {
                return Err(Error::new(stop));
            }
            self.innermost_mut().save(Running::Nothing);
            match (found.stop(), control.check()) {
                (Some(Stop::Budget), Ok(())) => steps = steps.saturating_mul(2),
                (Some(Stop::Budget), Err(stop)) => {
                    return Ok(Outcome::Partial(found.so_far(), stop));
                }
                _ => return Ok(found),
            }
        }
    }

    fn checkpoint(&self) -> Vec<u8> {
        let mut all = Vec::new();
        self.innermost()
            .encode(Running::Nothing, &mut |bytes| all.extend(bytes));
        all
    }

    fn restore(&mut self, checkpoint: &[u8]) -> Result<(), Error> {
        self.innermost_mut().decode(checkpoint)
    }

    fn stored_lists(&self, checkpoint: &[u8]) -> Result<Vec<String>, Error> {
        let lists = Body::of(checkpoint)?.lists(&self.given.notation.ring)?;
        let text = |list: &Vec<_>| format!("{{{}}}", self.given.notation.print(list).join(", "));
        Ok(lists.iter().map(text).collect())
    }

    fn file(&self) -> Option<&CheckpointFile> {
        self.innermost().file.as_ref()
    }

    fn file_mut(&mut self) -> &mut Option<CheckpointFile> {
        &mut self.innermost_mut().file
    }
}
