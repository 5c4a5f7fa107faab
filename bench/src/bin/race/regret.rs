//! The race of the default against each single route. The *regret* is the default's cost over the best route's.
//!
//! `--explain` tells which questions a problem asks, and which routes apply to each. One question at a time is then
//! held to one route, while the others are left to the dispatcher. All times are processor time on one thread.

use std::collections::BTreeMap;

use itertools::Itertools;
use sagbi_bench::cases::Case;
use sagbi_bench::random::SURVEY;
use sagbi_bench::{Fallible, print_head, rounded, run};

use crate::answer::fingerprint;
use crate::{Race, rows};

/// The default may cost so many times the best route, and a route must somewhere be so many times as fast as its rivals.
const TARGET: f64 = 3.0;
/// A route is stopped at so many times the best time, which is late enough to show a win by [`TARGET`].
const PATIENCE: f64 = TARGET + 1.0;
/// Differences below so many seconds matter to nobody.
const NOTICEABLE: f64 = 0.1;
/// Seconds that the command gets after its own time-out, to print its explanation.
const MARGIN: f64 = 5.0;
/// The length of the list of the worst cases.
const WORST: usize = 20;

/// For each question, its routes and how often each gave the answer.
type Explanation = BTreeMap<String, Vec<(String, u64)>>;

/// Reads the lines `QUESTION ROUTE TURNS ANSWERS ...` of `--explain`. A question may have several words.
fn explanation(text: &str) -> Explanation {
    let line = |line: &str| {
        let words = Vec::from_iter(line.split_whitespace());
        let turns = words.iter().position(|word| word.parse::<u64>().is_ok())?;
        let (route, question) = words[..turns].split_last()?;
        let answers = words.get(turns + 1)?.parse().ok()?;
        Some((question.join(" "), (route.to_string(), answers)))
    };
    text.lines()
        .filter_map(line)
        .into_group_map()
        .into_iter()
        .collect()
}

/// One run of the command.
struct Attempt {
    /// `QUESTION=ROUTE`, or nothing for the default.
    forced: String,
    seconds: f64,
    /// Wall-clock time over processor time. Limits are on the former, so they are stretched by this on a busy machine.
    load: f64,
    memory: f64,
    /// The fingerprint of the answer. Without one the run was stopped, and its costs are lower bounds.
    answer: Option<u64>,
    explanation: Explanation,
}

fn attempt(race: &Race, case: &Case, forced: String, limit: f64) -> Fallible<Attempt> {
    let mut command = case.command(&race.product);
    command.args(["--threads=1", "--explain", &format!("--timeout={limit}")]);
    command.args((!forced.is_empty()).then(|| format!("--force-route={forced}")));
    let done = run(&mut command, tempfile::tempdir()?.path(), limit + MARGIN)?;
    let answer = match done.status {
        Some(0 | 1) => Some(fingerprint(case, &done.output)?),
        status if status == Some(3) || done.is_late => None,
        _ => return Err(format!("{command:?} failed: {}", done.errors.trim()).into()),
    };
    Ok(Attempt {
        forced,
        seconds: done.processor_seconds,
        load: (done.seconds / done.processor_seconds).max(1.0),
        memory: done.memory,
        answer,
        explanation: explanation(&done.errors),
    })
}

/// How many times as fast as all its rivals a route was on one problem.
#[derive(Clone)]
struct Win {
    /// Infinite if all rivals gave up.
    factor: f64,
    /// Whether the best rival was stopped, so that the factor is a lower bound.
    is_bound: bool,
    seconds: f64,
    problem: String,
}

/// What one problem shows.
struct Comparison {
    problem: String,
    default: Attempt,
    /// The fastest of the forced routes that finished.
    best: Option<Attempt>,
    /// Each route that applied, with its win if it finished and it or its rivals took a noticeable time.
    wins: Vec<(String, Option<Win>)>,
}

/// Runs each route of one question, the likeliest winner first. A route that leaves all answers to others has
/// given up, and is left out.
fn rivals(race: &Race, case: &Case, default: &Attempt, question: &str) -> Fallible<Vec<Attempt>> {
    let (mut attempts, mut best) = (Vec::new(), None::<f64>);
    let routes = default.explanation[question].iter();
    for (route, _) in routes.sorted_by_key(|(_, answers)| std::cmp::Reverse(answers)) {
        let limit = (PATIENCE * best.unwrap_or(default.seconds)).max(2.0 * NOTICEABLE);
        let forced = format!("{question}={route}");
        let limit = (limit * default.load).min(race.arguments.timeout);
        let done = attempt(race, case, forced, limit)?;
        let routes = done.explanation.get(question).into_iter().flatten();
        let answering = Vec::from_iter(routes.filter(|(_, answers)| *answers > 0));
        if !answering.is_empty() && answering.iter().all(|(name, _)| name != route) {
            continue;
        }
        if done.answer.is_some() {
            best = Some(best.map_or(done.seconds, |best| best.min(done.seconds)));
        }
        attempts.push(done);
    }
    Ok(attempts)
}

fn win(own: &Attempt, all: &[Attempt], case: &Case) -> Option<Win> {
    let others = all.iter().filter(|other| other.forced != own.forced);
    let rival = others.min_by(|a, b| a.seconds.total_cmp(&b.seconds));
    let theirs = rival.map_or(f64::INFINITY, |rival| rival.seconds);
    (own.answer.is_some() && theirs.max(own.seconds) >= NOTICEABLE).then(|| Win {
        factor: theirs / own.seconds,
        is_bound: rival.is_some_and(|rival| rival.answer.is_none()),
        seconds: own.seconds,
        problem: case.label(),
    })
}

fn compare(race: &Race, case: &Case) -> Fallible<Comparison> {
    let default = attempt(race, case, String::new(), race.arguments.timeout)?;
    let (mut finished, mut wins) = (Vec::new(), Vec::new());
    let wanted = race.arguments.question.as_deref().unwrap_or_default();
    for (question, routes) in &default.explanation {
        if routes.len() > 1 && question.contains(wanted) {
            let attempts = rivals(race, case, &default, question)?;
            for forced in routes
                .iter()
                .map(|(route, _)| format!("{question}={route}"))
            {
                let own = attempts.iter().find(|attempt| attempt.forced == forced);
                wins.push((forced, own.and_then(|own| win(own, &attempts, case))));
            }
            finished.extend(attempts.into_iter().filter(|done| done.answer.is_some()));
        }
    }
    let first = default.answer.or_else(|| finished.first()?.answer);
    if let Some(other) = finished.iter().find(|other| other.answer != first) {
        return Err(format!("the answer with `{}` differs", other.forced).into());
    }
    let best = (finished.into_iter()).min_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(Comparison {
        problem: case.label(),
        default,
        best,
        wins,
    })
}

impl Comparison {
    const COLUMNS: &str =
        "default, s | MiB | best route | its s | its MiB | regret in time | in memory";

    /// In time and in memory. The best route counts as taking a noticeable time at least.
    fn regret(&self) -> Option<[f64; 2]> {
        let (default, best) = (&self.default, self.best.as_ref()?);
        let time = default.seconds / best.seconds.max(NOTICEABLE.min(default.seconds));
        Some([time, default.memory / best.memory])
    }

    fn print(&self, name: &str) {
        let over = if self.default.answer.is_some() {
            ""
        } else {
            "over "
        };
        let costs = |run: &Attempt| format!("{} | {:.0}", rounded(run.seconds), run.memory);
        let rest = match (&self.best, self.regret().map(|regret| regret.map(rounded))) {
            (Some(best), Some([time, memory])) => {
                format!(
                    "{} | {} | {over}{time} | {memory}",
                    best.forced,
                    costs(best)
                )
            }
            _ if self.wins.is_empty() => "there is no choice | | | |".to_owned(),
            _ => "none finishes in time | | | |".to_owned(),
        };
        println!("| {name} | {over}{} | {rest} |", costs(&self.default));
    }
}

fn print_worst(all: &[Comparison]) {
    let noticed = all.iter().filter(|one| one.default.seconds >= NOTICEABLE);
    let regrets = noticed.filter_map(|one| one.regret().map(|[a, b]| (a.max(b), one)));
    let regrets = Vec::from_iter(regrets.sorted_by(|a, b| b.0.total_cmp(&a.0)));
    print_head(&format!("worst cases | {}", Comparison::COLUMNS));
    (regrets.iter().take(WORST)).for_each(|(_, one)| one.print(&one.problem));
    println!(
        "\nOf the {} problems with a best route where the default takes {NOTICEABLE} s or more, {} have a regret above {TARGET}.",
        regrets.len(),
        regrets
            .iter()
            .filter(|(regret, _)| *regret > TARGET)
            .count()
    );
}

fn print_wins(all: &[Comparison]) {
    print_head(&format!(
        "route | problems | wins by {TARGET} | best win | its s | on"
    ));
    let by_route = (all.iter().flat_map(|one| one.wins.clone())).into_group_map();
    for (route, wins) in BTreeMap::from_iter(by_route) {
        let clear = wins.iter().flatten().filter(|win| win.factor >= TARGET);
        // A win that was measured tells more than one against rivals that gave up.
        let rank = |win: &Win| {
            if win.factor.is_finite() {
                win.factor
            } else {
                TARGET
            }
        };
        let best = wins
            .iter()
            .flatten()
            .max_by(|a, b| rank(a).total_cmp(&rank(b)));
        let cells = best.map_or("| |".to_owned(), |win| {
            let factor = match (win.factor.is_finite(), win.is_bound) {
                (false, _) => "the others give up".to_owned(),
                (true, true) => format!("over {}", rounded(win.factor)),
                (true, false) => rounded(win.factor),
            };
            format!("{factor} | {} | {}", rounded(win.seconds), win.problem)
        });
        println!("| {route} | {} | {} | {cells} |", wins.len(), clear.count());
    }
}

/// Prints a table for each group, the worst cases, and the wins of each route. True if all answers agreed.
pub(crate) fn tables(race: &Race, cases: &[Case]) -> bool {
    let mut all = Vec::new();
    for group in cases.chunk_by(|a, b| a.group == b.group) {
        all.extend(rows(group, Comparison::COLUMNS, |case| {
            let comparison = compare(race, case)?;
            // The random problems are many, and most are trivial.
            if case.group != SURVEY || comparison.default.seconds >= NOTICEABLE {
                comparison.print(&case.name);
            }
            Ok(comparison)
        }));
    }
    print_worst(&all);
    print_wins(&all);
    all.len() == cases.len()
}
