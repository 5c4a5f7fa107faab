//! What the scripts for other systems share: the things to define, and names that are safe there.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use sagbi_poly::TermOrder;

use super::{GREEK, fraction, tokens};
use crate::input::order;
use crate::input::ring::{Base, Coefficients, Root};
use crate::{Answer, Definition, Found, Membership, Text};

/// A polynomial ring, in the names of the script.
pub(super) struct Ring {
    pub(super) name: String,
    /// A free name for the coefficients.
    pub(super) coefficients_name: String,
    pub(super) coefficients: Coefficients,
    pub(super) variables: Vec<String>,
    pub(super) order: TermOrder,
    pub(super) grading: Vec<u32>,
    pub(super) modulo: Vec<String>,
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
}

pub(super) trait Language {
    fn comment(&self) -> &'static str;

    /// Whether `name` cannot be used in a ring with these variables.
    fn clashes(&self, name: &str, variables: &BTreeSet<&str>) -> bool;

    /// A name that the language has no use for.
    fn marked(&self, name: &str) -> String;

    /// The statements that define a ring and make it the current one.
    fn ring(&self, ring: &Ring) -> String;

    fn assign(&self, name: &str, value: &Value, ring: &str) -> String;
}

/// Both systems reserve thousands of words, but only these among the short ones.
const RESERVED: &str = "CC GF HH IN NF OO QQ RR Up ZZ chi dd do dp Dp ds Ds gb hh id if ii in ip \
    is lp ls of on oo or pi rp rs to utf8 wp Wp ws Ws zeta";

fn may_be_reserved(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let most = if stem == name { 2 } else { 3 };
    RESERVED.split(' ').any(|word| word == name || word == stem)
        || stem.chars().count() > most && !GREEK.contains(&stem)
}

struct Script<'a> {
    language: &'a dyn Language,
    out: &'a mut dyn Write,
    /// The variables and the named elements.
    taken: BTreeSet<&'a str>,
    renamed: BTreeMap<&'a str, String>,
    ring: String,
}

impl<'a> Script<'a> {
    /// The name for something that the script defines.
    fn free(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.taken.contains(&*name) || self.language.clashes(&name, &self.taken) {
            name = self.language.marked(&name);
        }
        name
    }

    fn polynomial<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.renamed.is_empty() {
            return text.into();
        }
        let rename = |token| self.renamed.get(token).map_or(token, String::as_str);
        tokens(text).map(rename).collect::<String>().into()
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

    fn claim(&mut self, list: &'a [Definition]) {
        for Definition { name, .. } in list {
            let free = self.free(name);
            if free != *name {
                self.renamed.insert(name, free);
            }
        }
    }

    fn define(&mut self, list: &'a [Definition]) -> io::Result<()> {
        self.claim(list);
        (list.iter())
            .try_for_each(|f| self.assign(&f.name, &Value::Polynomial(self.polynomial(&f.value))))
    }

    fn enter(&mut self, ring: &Ring) -> io::Result<()> {
        self.ring.clone_from(&ring.name);
        writeln!(self.out, "{}", self.language.ring(ring))
    }

    fn plain_ring(&self, coefficients: Coefficients, variables: Vec<String>) -> Ring {
        Ring {
            name: self.free("S"),
            coefficients_name: self.free("L"),
            coefficients,
            grading: vec![1; variables.len()],
            variables,
            order: TermOrder::degrevlex(),
            modulo: Vec::new(),
        }
    }

    fn found(&mut self, answer: &'a Answer, ring: Ring) -> io::Result<()> {
        let problem = &answer.problem;
        if let Some(basis) = answer.basis() {
            self.list("basisGens", &basis.elements)?;
            if let Some(certificate) = &basis.certificate {
                self.define(&problem.algebra)?;
                self.define(&certificate.steps)?;
                self.list("certifiedGens", &certificate.expressions)?;
            }
        }
        match &answer.found {
            Found::Syzygies { syzygies } => {
                let vectors = syzygies.iter().map(|vector| self.each(vector));
                self.assign("syzygyGens", &Value::Vectors(vectors.collect()))
            }
            Found::Member { in_ideal, results } => {
                self.define(if *in_ideal {
                    &problem.ideal
                } else {
                    &problem.algebra
                })?;
                let verdicts = results.iter().map(|result: &Membership| result.member);
                self.list("memberElements", results.iter().map(|r| &r.element))?;
                self.assign("memberAnswers", &Value::Truths(verdicts.collect()))?;
                self.list("memberExpressions", results.iter().map(|r| &r.expression))?;
                self.list("memberRemainders", results.iter().map(|r| &r.remainder))
            }
            Found::Check(check) => {
                self.assign("checkAnswer", &Value::Truth(check.is_basis))?;
                self.list("checkWitness", &check.witness)
            }
            Found::Relations { relations } if !problem.algebra.is_empty() => {
                self.claim(&problem.algebra);
                let names = self.owned(problem.algebra.iter().map(|f| &f.name));
                let tags = Ring {
                    coefficients_name: ring.coefficients_name,
                    ..self.plain_ring(ring.coefficients, names)
                };
                self.enter(&tags)?;
                self.list("relationGens", relations)
            }
            Found::Hilbert(hilbert) => {
                self.assign("hilbertValues", &Value::Integers(&hilbert.values))?;
                let (Some(series), Some(dimension)) = (&hilbert.series, hilbert.dimension) else {
                    return Ok(());
                };
                self.assign("hilbertDimension", &Value::Integer(dimension))?;
                let t = self.free("t");
                self.renamed.insert("t", t.clone());
                self.enter(&self.plain_ring(Base::Rationals.into(), vec![t]))?;
                self.list("hilbertFraction", &fraction(series).map(String::from))
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn write(
    answer: &Answer,
    language: &dyn Language,
    out: &mut dyn Write,
) -> io::Result<()> {
    let problem = &answer.problem;
    let coefficients = Coefficients::read(&problem.ring.as_str().into(), &[]);
    let coefficients = coefficients.map_err(io::Error::other)?;
    let order = order::read(&Text::from(&*problem.order), problem.variables.len());
    let names = problem.variables.iter().chain(coefficients.names());
    let mut script = Script {
        language,
        out,
        taken: names.clone().map(String::as_str).collect(),
        renamed: BTreeMap::new(),
        ring: String::new(),
    };
    let comment = language.comment();
    writeln!(script.out, "{comment} {}", answer.summary())?;
    for name in names {
        if may_be_reserved(name) || language.clashes(name, &script.taken) {
            let free = script.free(&language.marked(name));
            writeln!(script.out, "{comment} {name} is written {free}")?;
            script.renamed.insert(name, free);
        }
    }
    let ring = Ring {
        name: script.free("R"),
        coefficients_name: script.free("K"),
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
        grading: problem.grading.clone(),
        modulo: script.owned(&problem.modulo),
    };
    script.enter(&ring)?;
    script.list("algebraGens", problem.algebra.iter().map(|f| &f.value))?;
    if !problem.ideal.is_empty() {
        script.list("idealGens", problem.ideal.iter().map(|h| &h.value))?;
    }
    script.found(answer, ring)
}

/// The items with commas between them.
pub(super) fn joined(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}
