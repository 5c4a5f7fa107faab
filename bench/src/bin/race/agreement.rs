//! Whether two answers agree.

use std::collections::BTreeSet;
use std::path::Path;

use sagbi_bench::Fallible;
use sagbi_diophantine::{Control, Int, Matrix, System, monoid_member};

use crate::Task;
use crate::answer::{Answer, Term};
use crate::peers::Entry;

/// Checks our leading terms against `NAME.leads`, so that an answer is checked where no peer finishes.
pub(crate) fn with_stored_leads(entry: &Entry) -> Fallible<()> {
    let (Task::Basis, Some(answer), Ok(stored)) = (
        entry.task,
        &entry.answer,
        std::fs::read_to_string(entry.case.file.with_extension("leads")),
    ) else {
        return Ok(());
    };
    let stored = answer
        .problem
        .leading_terms(stored.lines().filter(|line| !line.starts_with('#')))?;
    (stored == leads(answer)?)
        .then_some(())
        .ok_or("the leading terms differ from the stored ones".into())
}

fn leads(answer: &Answer) -> Fallible<Vec<Term>> {
    answer
        .problem
        .leading_terms(answer.basis.iter().map(String::as_str))
}

/// Compares our answer with what a peer printed, or left in `folder`.
pub(crate) fn with_peer(entry: &Entry, output: &str, folder: &Path) -> Fallible<bool> {
    let Some(answer) = &entry.answer else {
        return matrices_agree(entry, folder);
    };
    let printed = |tag| {
        answer
            .problem
            .leading_terms(output.lines().filter_map(|line| line.strip_prefix(tag)))
    };
    let (ours, mut theirs) = (leads(answer)?, printed("lead ")?);
    theirs.retain(|(m, _)| {
        answer
            .problem
            .max_degree
            .is_none_or(|bound| answer.problem.degree(m) <= bound)
    });
    let monomials = |terms: &[Term]| terms.iter().map(|(m, _)| m.clone()).collect::<Vec<_>>();
    let agree = |generated: &dyn Fn(&Term, &[Term]) -> bool| {
        ours.iter().all(|term| generated(term, &theirs))
            && theirs.iter().all(|term| generated(term, &ours))
    };
    let algebra = monomials(&printed("algebra ")?);
    Ok(match entry.task {
        Task::Basis => agree(&|(m, _), by| in_monoid(m, &monomials(by))),
        Task::Sg => agree(&|(m, _), by| {
            by.iter()
                .filter_map(|(g, _)| quotient(m, g))
                .any(|q| in_monoid(&q, &algebra))
        }),
        _ => agree(&|(m, c), by| {
            let dividing = by.iter().filter(|(g, _)| quotient(m, g).is_some());
            let ideal = dividing
                .filter_map(|(_, d)| d.parse().ok())
                .fold(Int::ZERO, |gcd, d: Int| gcd.gcd(&d));
            let field = answer.problem.characteristic().is_some();
            !ideal.is_zero() && (field || c.parse().is_ok_and(|c: Int| c.gcd(&ideal) == ideal))
        }),
    })
}

fn quotient(a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
    a.iter().zip(b).map(|(a, b)| a.checked_sub(*b)).collect()
}

fn in_monoid(monomial: &[u64], generators: &[Vec<u64>]) -> bool {
    let rows = (0..monomial.len()).map(|x| generators.iter().map(move |g| g[x]));
    let system = Matrix::from_rows(generators.len(), rows)
        .and_then(|matrix| System::new(&matrix, monomial.iter().copied()));
    generators.iter().any(|g| g == monomial)
        || system.is_ok_and(|system| matches!(monoid_member(&system, &Control::new()), Ok(Some(_))))
}

/// Hilbert bases agree as sets. Minimal Markov bases agree if they are as large and each connects the
/// two sides of every move of the other.
fn matrices_agree(entry: &Entry, folder: &Path) -> Fallible<bool> {
    let rows = |text: &str| -> Fallible<BTreeSet<Vec<i64>>> {
        let matrix: Matrix = text.parse()?;
        let rows = matrix
            .rows()
            .map(|row| row.iter().map(Int::to_i64).collect());
        rows.collect::<Option<_>>()
            .ok_or("an entry does not fit a word".into())
    };
    let file = if entry.task == Task::Hilbert {
        "peer.hil"
    } else {
        "peer.mar"
    };
    let (ours, theirs) = (
        rows(&entry.output)?,
        rows(&std::fs::read_to_string(folder.join(file))?)?,
    );
    if entry.task == Task::Hilbert {
        return Ok(ours == theirs);
    }
    let covers = |a: &BTreeSet<Vec<i64>>, b: &BTreeSet<Vec<i64>>| a.iter().all(|m| connects(b, m));
    Ok(ours.len() == theirs.len() && covers(&ours, &theirs) && covers(&theirs, &ours))
}

/// Searches the fibre, which is finite for the benchmarks' matrices.
fn connects(moves: &BTreeSet<Vec<i64>>, target: &[i64]) -> bool {
    let side = |sign: i64| target.iter().map(|e| (sign * e).max(0)).collect::<Vec<_>>();
    let (mut stack, goal) = (vec![side(1)], side(-1));
    let mut seen = BTreeSet::new();
    while let Some(point) = stack.pop() {
        if point == goal {
            return true;
        }
        for (step, sign) in itertools::iproduct!(moves, [1, -1]) {
            let next = point.iter().zip(step).map(|(p, e)| p + sign * e);
            if next.clone().all(|e| e >= 0) && seen.insert(next.clone().collect::<Vec<_>>()) {
                stack.push(next.collect());
            }
        }
    }
    false
}
