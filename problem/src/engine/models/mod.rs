//! Problems whose questions are put to an isomorphic copy: those with fractions, and those whose grading is not positive.
//!
//! The copy is a problem like any other, with its own work. A checkpoint holds that of the innermost copy.

mod localized;
mod regraded;

use sagbi::{Control, Localization, Outcome, Regrading};

use super::Question;
use super::listed::Listed;
use super::rings::Supported;
use super::work::Work;
use crate::Error;

/// Where the questions about a problem go.
pub(super) enum Model<R: Supported> {
    /// To its own work.
    Own,
    /// The same, but the grading does not make the graded parts finite. Questions that need that get this refusal.
    Ungraded(Error),
    Regraded(Box<Regraded<R>>),
    Localized(Localization<R>, Box<Work<R>>),
}

/// The copy with a positive grading.
pub(super) struct Regraded<R: Supported> {
    regrading: Regrading<R>,
    work: Work<R>,
    /// Why the copy lacks the ideal or the module, if it does.
    without_ideal: Option<Error>,
}

impl<R: Supported> Work<R> {
    /// Gives the work the model that its problem needs.
    pub(in crate::engine) fn modelled(mut self) -> Result<Self, Error> {
        self.model = match self.given.fractions.is_some() {
            true => localized::model(&self.given, &[])?,
            false => regraded::model(&mut self.given),
        };
        if let Model::Localized(_, work) = &self.model {
            let (own, inner) = (&mut self.given.setting, &work.given.setting);
            (own.heft, own.degrees) = (inner.heft.clone(), inner.degrees.clone());
        }
        Ok(self)
    }

    /// The work that a checkpoint holds.
    pub(in crate::engine) fn innermost(&self) -> &Self {
        match &self.model {
            Model::Regraded(model) => &model.work,
            Model::Localized(_, work) => work.innermost(),
            Model::Own | Model::Ungraded(_) => self,
        }
    }

    pub(in crate::engine) fn innermost_mut(&mut self) -> &mut Self {
        match self.model {
            Model::Regraded(ref mut model) => &mut model.work,
            Model::Localized(_, ref mut work) => work.innermost_mut(),
            Model::Own | Model::Ungraded(_) => self,
        }
    }

    /// The answer to a question, in the variables and degrees of this problem.
    pub(in crate::engine) fn answer_in_model(
        &mut self,
        question: &Question,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        let found = match &self.model {
            _ if self.given.local.is_some() => return self.answer_locally(question, control),
            Model::Localized(..) => return self.answer_localized(question, control),
            Model::Own => self.answer_with_invariants(question, control)?,
            Model::Ungraded(cause) => self.answer_ungraded(question, &cause.clone(), control)?,
            Model::Regraded(_) => self.answer_regraded(question, control)?,
        };
        match *question {
            Question::Hilbert { whole, .. } => self.with_multigraded_series(found, whole, control),
            _ => Ok(found),
        }
    }
}

/// The polynomials of the long list of an answer, a row after another.
fn rows_of<R: Supported>(listed: &Listed) -> Vec<Vec<sagbi_poly::Poly<R>>> {
    let own = |f| {
        R::peel(&f)
            .expect("a model has the ring of its problem")
            .clone()
    };
    let rows = listed
        .rows
        .iter()
        .flat_map(|rows| (0..rows.count()).map(|row| rows.values(row)));
    rows.map(|row| row.into_iter().map(own).collect()).collect()
}
