//! What the scripts for other systems share: the things to define, and names that are safe there.

mod geometry;
mod gradings;
mod modules;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};
use sagbi_poly::{LocalOrder, TermOrder};

use super::exponents::has_high_powers;
use super::{Rows, fraction, summary, tokens};
use crate::input::order;
use crate::input::ring::{Base, Coefficients, GREEK, Root};
use crate::{Answer, Definition, Found, Hilbert, Membership, Setting, Text};

/// A polynomial ring, in the names of the script.
pub(super) struct Ring {
    pub(super) name: String,
    /// A free name for the coefficients.
    pub(super) coefficients_name: String,
    /// Whether an earlier ring of the script has defined the coefficients under that name.
    pub(super) shares_coefficients: bool,
    /// A free name for the ring before `modulo` is factored out.
    pub(super) cover_name: String,
    pub(super) coefficients: Coefficients,
    pub(super) variables: Vec<String>,
    pub(super) order: TermOrder,
    pub(super) grading: Vec<u64>,
    /// The degree of each variable in each row, if that takes the place of `grading`.
    pub(super) degrees: Vec<Vec<i64>>,
    /// The order, if that is local and takes the place of `order`.
    pub(super) local: Option<LocalOrder>,
    /// For the field of fractions of the ring, a free name for a variable that is not used.
    pub(super) fractions: Option<String>,
    pub(super) modulo: Vec<String>,
    /// Whether exponents may pass 15 bits.
    pub(super) has_high_powers: bool,
}

/// The right side of an assignment.
pub(super) enum Value<'a> {
    Polynomial(Cow<'a, str>),
    Polynomials(Vec<Cow<'a, str>>),
    Vectors(Vec<Vec<Cow<'a, str>>>),
    Truth(Option<bool>),
    Truths(Vec<Option<bool>>),
    Integer(usize),
    Integers(&'a [String]),
    /// Rows of integers, each with commas between them.
    Table(Vec<Cow<'a, str>>),
    /// A list of things that have been assigned, with commas between their names.
    Names(String),
    /// Betti numbers, each as its step, its degree and the number.
    Betti(Vec<[u64; 3]>),
    /// A sparse matrix, with the degrees of its rows and of its columns.
    Map {
        degrees: [&'a [u64]; 2],
        is_graded: bool,
        columns: Vec<Vec<(usize, Cow<'a, str>)>>,
    },
}

pub(super) trait Language: Sync {
    fn comment(&self) -> &'static str;

    /// Whether a ring must be told of large exponents.
    fn bounds_exponents(&self) -> bool {
        false
    }

    /// Whether `name` cannot be used in a ring with these variables.
    fn clashes(&self, name: &str, variables: &BTreeSet<&str>) -> bool;

    /// A variant of `name` that cannot clash with a word of the language.
    fn marked(&self, name: &str) -> String;

    /// The statements that define a ring and make it the current one.
    fn ring(&self, ring: &Ring) -> String;

    fn assign(&self, name: &str, value: &Value, ring: &str) -> String;
}

/// What stands for a row that is filled in later.
const HOLE: &str = "\0";

/// The short words that Macaulay2 or Singular reserves. Thousands of longer ones are reserved too.
const RESERVED: &str = "CC GF HH IN NF OO QQ RR Up ZZ chi dd do dp Dp ds Ds gb hh id if ii in ip \
    is lp ls of on oo or pi rp rs to utf8 wp Wp ws Ws zeta";

/// The names of the rings that a script defines.
const OWN_NAMES: [&str; 4] = ["K", "L", "R", "S"];

fn may_be_reserved(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    // To Macaulay2 `max1` is a new word, but `max_1` is `max` with an index.
    let word = name.split('_').next().unwrap_or(name);
    let most = if word == stem { 2 } else { 3 };
    RESERVED
        .split(' ')
        .any(|known| [name, stem, word].contains(&known))
        || stem.chars().count() > most && !GREEK.contains(&stem)
}

fn renamed<'t>(text: &'t str, names: &FxHashMap<&str, String>) -> Cow<'t, str> {
    if names.is_empty() && !text.contains("^-") {
        return text.into();
    }
    // A negative exponent gets brackets, so that no system takes the factors after it for a part of it.
    let (mut renamed, mut is_exponent) = (String::new(), false);
    for token in tokens(text) {
        let is_sign = token == "-" && renamed.ends_with('^');
        renamed += if is_sign {
            "(-"
        } else {
            names.get(token).map_or(token, String::as_str)
        };
        renamed.extend(std::mem::replace(&mut is_exponent, is_sign).then_some(')'));
    }
    renamed.into()
}

struct Script<'a> {
    language: &'a dyn Language,
    out: &'a mut dyn Write,
    /// The variables and the named elements.
    taken: BTreeSet<&'a str>,
    renamed: FxHashMap<&'a str, String>,
    /// The new names of those that are renamed.
    given: FxHashSet<String>,
    ring: String,
    has_high_powers: bool,
    has_fractions: bool,
}

impl<'a> Script<'a> {
    /// The name for something that the script defines.
    fn free(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.taken.contains(&*name)
            || self.given.contains(&name)
            || self.language.clashes(&name, &self.taken)
        {
            name = self.language.marked(&name);
        }
        name
    }

    fn polynomial<'t>(&self, text: &'t str) -> Cow<'t, str> {
        renamed(text, &self.renamed)
    }

    fn each<'t>(&self, list: impl IntoIterator<Item = &'t String>) -> Vec<Cow<'t, str>> {
        list.into_iter().map(|f| self.polynomial(f)).collect()
    }

    fn owned<'t>(&self, list: impl IntoIterator<Item = &'t String>) -> Vec<String> {
        self.each(list).into_iter().map(Cow::into_owned).collect()
    }

    fn assign(&mut self, name: &str, value: &Value) -> io::Result<()> {
        let statement = self.language.assign(&self.free(name), value, &self.ring);
        writeln!(self.out, "{statement}")
    }

    fn list<'t>(
        &mut self,
        name: &str,
        list: impl IntoIterator<Item = &'t String>,
    ) -> io::Result<()> {
        self.assign(name, &Value::Polynomials(self.each(list)))
    }

    /// Assigns the rows, as polynomials or as vectors, without holding their text.
    fn stream(&mut self, name: &str, rows: &dyn Rows, are_vectors: bool) -> io::Result<()> {
        let holes = vec![Cow::from(HOLE); rows.count().min(2)];
        let value = match are_vectors {
            true => Value::Vectors(holes.into_iter().map(|hole| vec![hole]).collect()),
            false => Value::Polynomials(holes),
        };
        self.fill(name, &value, rows)
    }

    /// Assigns the rows. `value` is a template with a [`HOLE`] for each of the first two, which shows what separates rows.
    fn fill(&mut self, name: &str, value: &Value, rows: &dyn Rows) -> io::Result<()> {
        let statement = self.language.assign(&self.free(name), value, &self.ring);
        let frame = Vec::from_iter(statement.split(HOLE));
        let render = |row: usize, text: &mut String| {
            text.push_str(frame[row.min(1)]);
            match self.renamed.is_empty() && !self.has_fractions {
                true => rows.join(row, ", ", text),
                false => text.push_str(&renamed(&rows.text(row), &self.renamed)),
            }
        };
        rows.stream(&render, &mut |text| self.out.write_all(text.as_bytes()))?;
        writeln!(self.out, "{}", frame[frame.len() - 1])
    }

    /// Finds safe names for some definitions, before the script takes any for itself.
    fn claim(&mut self, list: impl Iterator<Item = &'a Definition> + Clone) {
        let names = FxHashSet::from_iter(list.clone().map(|f| &*f.name));
        for Definition { name, .. } in list {
            // No system reserves f1, hh2 or s3. To Macaulay2 `p_1` is an entry of `p`, if that has a value.
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let is_numbered = stem != name
                && ['f', 'h', 's']
                    .iter()
                    .any(|&c| stem.trim_matches(c).is_empty());
            let has_value = |word: &str| {
                names.contains(word) || self.taken.contains(word) || OWN_NAMES.contains(&word)
            };
            let is_entry = name
                .split_once('_')
                .is_some_and(|(word, _)| has_value(word));
            let is_unsafe =
                is_entry || OWN_NAMES.contains(&&**name) || !is_numbered && may_be_reserved(name);
            let free = self.free(&if is_unsafe {
                self.language.marked(name)
            } else {
                name.clone()
            });
            if free != *name {
                self.renamed.insert(name, free.clone());
            }
            self.given.insert(free);
        }
    }

    /// Assigns what has been claimed.
    fn define(&mut self, list: &[Definition]) -> io::Result<()> {
        for Definition { name, value } in list {
            let value = Value::Polynomial(self.polynomial(value));
            let statement = self
                .language
                .assign(&self.polynomial(name), &value, &self.ring);
            writeln!(self.out, "{statement}")?;
        }
        Ok(())
    }

    fn enter(&mut self, ring: &Ring) -> io::Result<()> {
        self.ring.clone_from(&ring.name);
        writeln!(self.out, "{}", self.language.ring(ring))
    }

    fn plain_ring(&self, coefficients: Coefficients, variables: Vec<String>) -> Ring {
        Ring {
            name: self.free("S"),
            coefficients_name: self.free("L"),
            shares_coefficients: false,
            cover_name: self.free("KS_"),
            coefficients,
            grading: vec![1; variables.len()],
            degrees: Vec::new(),
            local: None,
            fractions: None,
            variables,
            order: TermOrder::degrevlex(),
            modulo: Vec::new(),
            has_high_powers: self.has_high_powers,
        }
    }

    /// A ring over the coefficients of `ring`, with a variable for each value that has the degree of the value.
    fn ring_of_tags<'t>(
        &self,
        problem: &Setting,
        ring: Ring,
        tags: impl IntoIterator<Item = (&'t String, &'t str)>,
    ) -> Ring {
        let (names, values): (Vec<_>, Vec<_>) = tags.into_iter().unzip();
        let grading = problem.degrees_of(&values);
        let weights = grading
            .iter()
            .map(|&d| i64::try_from(d.max(1)).unwrap_or(i64::MAX));
        Ring {
            coefficients_name: ring.coefficients_name,
            shares_coefficients: true,
            order: TermOrder::degrevlex().weighted(weights),
            grading,
            ..self.plain_ring(ring.coefficients, self.owned(names))
        }
    }

    fn found(&mut self, answer: &'a Answer, rows: &dyn Rows, ring: Ring) -> io::Result<()> {
        let problem = &answer.problem;
        let has_module = problem.module_order.is_some();
        if has_module && matches!(answer.found, Found::Sg(_)) {
            return self.vectors(
                "basisGens",
                &Vec::from_iter((0..rows.count()).map(|row| rows.text(row))),
            );
        } else if let Some(basis) = answer.basis() {
            self.stream("basisGens", rows, false)?;
            self.local_facts(basis)?;
            if let Some(certificate) = &basis.certificate {
                self.define(&problem.algebra)?;
                self.claim(certificate.steps.iter());
                self.define(&certificate.steps)?;
                self.list("certifiedGens", &certificate.expressions)?;
            }
        }
        match &answer.found {
            Found::Syzygies { .. } => self.stream("syzygyGens", rows, true),
            Found::Member {
                in_ideal: true,
                results,
                ..
            } if has_module => self.module_members(results),
            Found::Member {
                in_ideal,
                in_field,
                results,
            } => {
                self.define(if *in_ideal {
                    &problem.ideal
                } else {
                    &problem.algebra
                })?;
                let verdicts = results.iter().map(|result: &Membership| result.member);
                self.list("memberElements", results.iter().map(|r| &r.element))?;
                self.assign("memberAnswers", &Value::Truths(verdicts.collect()))?;
                if results.iter().any(|result| result.expression.is_empty()) {
                    return Ok(());
                } else if *in_field {
                    return self.quotients(results);
                }
                self.list("memberExpressions", results.iter().map(|r| &r.expression))?;
                self.list("memberRemainders", results.iter().map(|r| &r.remainder))
            }
            Found::Check(check) => {
                self.assign("checkAnswer", &Value::Truth(check.is_basis))?;
                match has_module && check.is_sagbi_basis == Some(true) {
                    true => self.vectors("checkWitness", &check.witness),
                    false => self.list("checkWitness", &check.witness),
                }
            }
            Found::Relations { .. } if !problem.algebra.is_empty() => {
                let tags = problem.algebra.iter().map(|f| (&f.name, &*f.value));
                let degrees = if problem.heft.is_empty() {
                    Vec::new()
                } else {
                    problem.degrees.clone()
                };
                self.enter(&Ring {
                    degrees,
                    ..self.ring_of_tags(problem, ring, tags)
                })?;
                self.stream("relationGens", rows, false)
            }
            Found::Field(field) => self.field(field),
            Found::Hilbert(Hilbert {
                at: Some(_), value, ..
            }) => self.assign("hilbertValues", &Value::Integers(value.as_slice())),
            Found::Hilbert(hilbert) => {
                self.assign("hilbertValues", &Value::Integers(&hilbert.values))?;
                if let Some(torsion) = &hilbert.torsion {
                    self.assign(
                        "hilbertTorsion",
                        &Value::Table(
                            torsion
                                .iter()
                                .map(|factors| joined(self.each(factors)).into())
                                .collect(),
                        ),
                    )?;
                }
                let (Some(series), Some(dimension)) = (&hilbert.series, hilbert.dimension) else {
                    return Ok(());
                };
                self.assign("hilbertDimension", &Value::Integer(dimension))?;
                if let Some(series) = &hilbert.multigraded_series {
                    self.multigraded_series(series, problem.gradings.len())?;
                }
                let t = self.free("t");
                self.renamed.insert("t", t.clone());
                self.enter(&self.plain_ring(Base::Rationals.into(), vec![t]))?;
                self.list("hilbertFraction", &fraction(series).map(String::from))
            }
            Found::Generators(found) => self.generators(answer, found),
            Found::Orders(found) => self.orders(found, rows),
            Found::Degenerate(found) => self.degeneration(problem, found, ring),
            Found::Primes(found) => self.primes(found),
            Found::Resolve(found) => self.resolution(problem, found, ring),
            Found::Invariants(found) => self.list("invariantGens", &found.generators),
            Found::Hironaka(found) => {
                self.list("primaryGens", &found.primaries)?;
                self.list("secondaryGens", &found.secondaries)?;
                self.assign("freeAnswer", &Value::Truth(found.free))
            }
            Found::Betti(found) => self.betti(found),
            Found::Contract(found) => self.list("contractionGens", &found.generators),
            _ => Ok(()),
        }
    }
}

/// Why no script can define this ring, if none can. Both systems crash on such a one.
pub(super) fn refusal(coefficients: &Coefficients, has_fractions: bool) -> Option<&'static str> {
    if coefficients.has_large_prime() && (has_fractions || !coefficients.fractions.is_empty()) {
        return Some(
            "Macaulay2 and Singular have no rational functions modulo a prime above 2^29: choose another format",
        );
    }
    (has_fractions && coefficients.root.is_some()).then_some(
        "Macaulay2 and Singular have no rational functions over an algebraic extension: choose another format",
    )
}

impl Coefficients {
    /// Whether the characteristic is too large for the library that both systems factor with.
    pub(super) fn has_large_prime(&self) -> bool {
        matches!(self.base, Base::Prime(p) if p >> 29 != 0)
    }
}

pub(super) fn write(
    answer: &Answer,
    rows: &dyn Rows,
    language: &dyn Language,
    out: &mut dyn Write,
) -> io::Result<()> {
    let problem = &answer.problem;
    let coefficients = problem.coefficients().map_err(io::Error::other)?;
    let is_fraction = |result: &Membership| result.is_fraction;
    let has_fractions = problem.has_fractions
        || matches!(&answer.found, Found::Member { results, .. } if results.iter().any(is_fraction));
    refusal(&coefficients, has_fractions).map_or(Ok(()), |cause| Err(io::Error::other(cause)))?;
    let (order, count) = (Text::from(&*problem.order), problem.variables.len());
    let local = order::local(&order, count).map_err(io::Error::other)?;
    let order = local.as_ref().map_or_else(
        || order::read(&order, count),
        |local| Ok(local.within_a_degree()),
    );
    let names = problem.variables.iter().chain(coefficients.names());
    let mut script = Script {
        language,
        out,
        taken: names.clone().map(String::as_str).collect(),
        renamed: FxHashMap::default(),
        given: FxHashSet::default(),
        ring: String::new(),
        has_fractions,
        has_high_powers: language.bounds_exponents() && has_high_powers(answer, rows),
    };
    let comment = language.comment();
    writeln!(script.out, "{comment} {}", summary(answer, rows))?;
    for name in names {
        if may_be_reserved(name) || language.clashes(name, &script.taken) {
            let free = script.free(&language.marked(name));
            writeln!(script.out, "{comment} {name} is written {free}")?;
            script.given.insert(free.clone());
            script.renamed.insert(name, free);
        }
    }
    script.claim(problem.algebra.iter().chain(&problem.ideal));
    for Definition { name, .. } in problem.algebra.iter().chain(&problem.ideal) {
        if let Some(free) = script.renamed.get(&**name) {
            writeln!(script.out, "{comment} {name} is written {free}")?;
        }
    }
    let ring = Ring {
        name: script.free("R"),
        coefficients_name: script.free("K"),
        shares_coefficients: false,
        cover_name: script.free("KR_"),
        coefficients: Coefficients {
            base: coefficients.base,
            root: coefficients.root.as_ref().map(|root| Root {
                name: script.polynomial(&root.name).into_owned(),
                equation: script.polynomial(&root.equation).into_owned(),
            }),
            fractions: script.owned(&coefficients.fractions),
            parameters: script.owned(&coefficients.parameters),
            aliases: Vec::new(),
        },
        variables: script.owned(&problem.variables),
        order: order.map_err(io::Error::other)?,
        grading: (0..count)
            .map(|x| problem.grading.get(x).map_or(1, |&d| d.into()))
            .collect(),
        degrees: problem.degrees_of_variables(),
        local,
        fractions: has_fractions.then(|| script.free("unused")),
        modulo: script.owned(&problem.modulo),
        has_high_powers: script.has_high_powers,
    };
    script.enter(&ring)?;
    if !problem.gradings.is_empty() {
        let rows = problem.gradings.iter().map(|row| joined(row).into());
        script.assign("gradingRows", &Value::Table(rows.collect()))?;
    }
    if problem.has_all_generators == Some(false) {
        writeln!(
            script.out,
            "{comment} These may not be all generators of the invariants."
        )?;
    }
    script.list("algebraGens", problem.algebra.iter().map(|f| &f.value))?;
    if !problem.ideal.is_empty() {
        script.list("idealGens", problem.ideal.iter().map(|h| &h.value))?;
    }
    if !problem.module.is_empty() {
        script.vectors("moduleGens", problem.module.iter().map(|h| &h.value))?;
    }
    script.found(answer, rows, ring)
}

/// The items with commas between them.
pub(super) fn joined(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}
