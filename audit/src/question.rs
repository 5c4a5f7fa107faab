//! Every question with its flags, drawn at random.

use itertools::Itertools;
use sagbi_problem::{Answer, BasisOptions, Control, Error, OrderOptions, Session};
use sagbi_ring_traits::Ring as _;

use crate::case::{Case, Draw};
use crate::reference::Poly;

#[derive(Debug)]
pub(crate) enum Question {
    Basis {
        certificate: bool,
        without_first: bool,
    },
    Sg,
    Syzygies,
    Groebner,
    Member {
        elements: Vec<Poly>,
        in_ideal: bool,
        expressed: bool,
    },
    Check,
    Relations {
        up_to: Option<u64>,
    },
    Hilbert {
        up_to: u64,
        whole: bool,
    },
    /// With the algebra of these generators.
    Intersect(Vec<Poly>),
    Generators {
        expressed: bool,
    },
    Orders {
        first: bool,
        up_to_symmetry: bool,
        untested: bool,
    },
    Degenerate,
    Primes,
    Resolve {
        length: usize,
    },
    Betti,
    Contract,
    /// Membership of a vector, and whether its cofactors are wanted.
    VectorMember(Vec<Poly>, bool),
}

impl Question {
    /// One that the problem allows.
    pub(crate) fn draw(draw: &mut Draw, case: &Case) -> Self {
        let (is_free, order) = (case.modulo.iter().all(Poly::is_zero), case.ring.order());
        let coefficients = case.ring.coefficients();
        // Normal forms are then the same for the plain algorithms.
        let is_monic = matches!(&case.modulo[..], [g] if g.leading_coefficient().is_some_and(|c| coefficients.is_unit(c)));
        loop {
            let [a, b, c] = [(); 3].map(|()| draw.rng.bool());
            if let Some(rank) = case.module.first().map(Vec::len) {
                let factor = draw.element(case);
                return match draw.rng.u8(..6) {
                    0 => Self::Sg,
                    1 => Self::Syzygies,
                    2 => Self::VectorMember(draw.vector(case, rank), a),
                    3 => {
                        Self::VectorMember(case.module[0].iter().map(|f| f * &factor).collect(), a)
                    }
                    _ => Self::Resolve {
                        length: draw.rng.usize(..4),
                    },
                };
            }
            return match draw.rng.u8(..28) {
                24 | 25 => Self::Resolve {
                    length: draw.rng.usize(..4),
                },
                26 if case.is_graded_with(&[]) && case.ring.coefficients().is_field() => {
                    Self::Betti
                }
                27 => Self::Contract,
                0..3 => Self::Basis {
                    certificate: a,
                    without_first: b && *order == sagbi_poly::TermOrder::lex(),
                },
                3 | 4 => Self::Sg,
                5 | 6 => Self::Syzygies,
                7 => Self::Groebner,
                8..13 => Self::Member {
                    elements: (0..=usize::from(c)).map(|_| draw.element(case)).collect(),
                    in_ideal: a,
                    expressed: b,
                },
                13 => Self::Check,
                14..17 => Self::Relations {
                    up_to: (a && b).then(|| draw.rng.u64(..4)),
                },
                17 | 18 if case.is_graded_with(&[]) => Self::Hilbert {
                    up_to: draw.rng.u64(..12),
                    whole: a,
                },
                19 => Self::Intersect(match a && b {
                    true => vec![draw.element(case), draw.element(case)],
                    false => draw.algebra(),
                }),
                20 => Self::Generators { expressed: a },
                21 if is_free || coefficients.is_field() => Self::Orders {
                    first: a && b,
                    up_to_symmetry: c,
                    untested: a && !b,
                },
                22 => Self::Degenerate,
                23 if (is_free || is_monic) && case.ring_name == "ZZ" => Self::Primes,
                _ => continue,
            };
        }
    }

    /// The routes to its answer, as opposed to those of the questions that these ask.
    pub(crate) fn routes(&self) -> &'static [&'static str] {
        match self {
            Self::Basis { .. } | Self::Sg => &["construction", "module", "primes"],
            Self::Syzygies => &[
                "recorded-steps",
                "carried-cofactors",
                "module",
                "presentation",
            ],
            Self::Member {
                in_ideal: false, ..
            } => &["basis", "orbits", "products", "elimination", "residues"],
            Self::Member { .. } | Self::VectorMember(..) => &[
                "basis",
                "recorded-steps",
                "carried-cofactors",
                "presentation",
            ],
            Self::Relations { .. } => &[
                "basis",
                "counting",
                "parameters",
                "kernels",
                "birational",
                "elimination",
                "saturation",
                "toric",
            ],
            Self::Hilbert { .. } => &["basis", "parameters", "relations"],
            _ => &[],
        }
    }

    pub(crate) fn member(
        session: &mut Session,
        elements: &[String],
        [in_ideal, expressed]: [bool; 2],
        control: &Control,
    ) -> Result<Answer, Error> {
        let elements = elements.iter().map(String::as_str);
        match (in_ideal, expressed) {
            (false, false) => session.contains(elements, control),
            (false, true) => session.member(elements, control),
            (true, false) => session.ideal_contains(elements, control),
            (true, true) => session.ideal_member(elements, control),
        }
    }

    pub(crate) fn ask(
        &self,
        case: &Case,
        session: &mut Session,
        control: &Control,
    ) -> Result<Answer, Error> {
        match self {
            Self::Basis {
                certificate,
                without_first,
            } => {
                let options = BasisOptions::new().certificate(*certificate);
                session.basis_with(
                    &if *without_first {
                        options.without("x")
                    } else {
                        options
                    },
                    control,
                )
            }
            Self::Sg => session.sg(control),
            Self::Syzygies => session.syzygies(control),
            Self::Groebner => session.groebner(control),
            Self::Member {
                elements,
                in_ideal,
                expressed,
            } => Self::member(
                session,
                &Vec::from_iter(elements.iter().map(Poly::to_string)),
                [*in_ideal, *expressed],
                control,
            ),
            Self::Check => session.check(control),
            Self::Relations { up_to: None } => session.relations(control),
            Self::Relations {
                up_to: Some(degree),
            } => session.relations_up_to(*degree, control),
            Self::Hilbert {
                up_to,
                whole: false,
            } => session.hilbert(*up_to, control),
            Self::Hilbert { up_to, whole: true } => session.hilbert_with_series(*up_to, control),
            Self::Intersect(generators) => {
                let other = Case {
                    algebra: generators.clone(),
                    ..case.clone()
                };
                session.intersect(other.session().setting(), control)
            }
            Self::Generators { expressed } => session.generators(*expressed, control),
            Self::Orders {
                first,
                up_to_symmetry,
                untested,
            } => {
                let options = OrderOptions::new().first(*first).untested(*untested);
                session.orders(&options.up_to_symmetry(*up_to_symmetry), control)
            }
            Self::Degenerate => session.degenerate(control),
            Self::Primes => session.primes(control),
            Self::Resolve { length } => session.resolve(*length, control),
            Self::Betti => session.betti(control),
            Self::Contract => session.contract(control),
            Self::VectorMember(entries, expressed) => Self::member(
                session,
                &[format!("[{}]", entries.iter().join(", "))],
                [true, *expressed],
                control,
            ),
        }
    }
}
