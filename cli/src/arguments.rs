//! The command line, and its help.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use sagbi_problem::{Error, Format, Key, Problem, Text};

pub(crate) const MAX_THREADS: i64 = 1024;

const OVERVIEW: &str = "\
Example:
  sagbi basis --ring ZZ --variables x,y --order deglex --algebra '4x^2y^2+2xy^3+3xy, 2x^2+xy, 2y^2'

A problem file has a line `key: value` for each of those flags.

Exit status:
  0  answered, completely or up to max-degree
  1  `check` answered no
  2  bad input or usage, or the answer or the checkpoint could not be written
  3  stopped by --timeout, --max-memory, an interrupt or a limit; what was found is printed as partial";

/// SAGBI bases, SAGBI-Gröbner bases and subalgebra syzygies over a ring
#[derive(Parser)]
#[command(name = "sagbi", version, after_help = OVERVIEW)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// How to print the answer
    #[arg(
        long,
        global = true,
        value_enum,
        default_value = "text",
        ignore_case = true
    )]
    pub(crate) format: FormatName,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    pub(crate) threads: Option<u16>,
    /// Stop after this long, and print what was found
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) timeout: Option<Duration>,
    /// Stop before using this much memory, such as 500M or 16G, and print what was found; `auto` is a safe share of what is free, and `none` no limit
    #[arg(long, global = true, value_name = "SIZE", value_parser = memory, default_value = "auto", allow_hyphen_values = true)]
    pub(crate) max_memory: Memory,
    /// Afterwards, tell on standard error which routes ran and what each cost
    #[arg(long, global = true)]
    pub(crate) explain: bool,
    /// Run only these routes wherever one of them applies, as in relations=basis; --explain shows the names
    #[arg(long, global = true, value_name = "ROUTES", value_delimiter = ',')]
    pub(crate) force_route: Vec<String>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 60 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(Clone, Copy)]
pub(crate) enum Memory {
    Auto,
    Size(u64),
    Unlimited,
}

fn memory(text: &str) -> Result<Memory, &'static str> {
    match &*text.to_lowercase() {
        "auto" => Ok(Memory::Auto),
        "none" => Ok(Memory::Unlimited),
        _ => sagbi_control::unstable::parse_size(text).map(Memory::Size),
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum FormatName {
    Text,
    Json,
    #[value(alias = "m2")]
    Macaulay2,
    Singular,
    Latex,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Text => Self::Text,
            FormatName::Json => Self::Json,
            FormatName::Macaulay2 => Self::Macaulay2,
            FormatName::Singular => Self::Singular,
            FormatName::Latex => Self::Latex,
        }
    }
}

#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    #[command(flatten)]
    Ask(Box<Question>),
    /// Solve a linear system over the natural numbers, in the file format of 4ti2
    #[command(
        after_help = "Example:\n  echo '1 3  1 1 -2' > balance.mat\n  sagbi lattice hilbert balance.mat"
    )]
    Lattice {
        /// What to find
        task: LatticeTask,
        /// The matrix A: the numbers of rows and of columns, then the entries
        #[arg(value_name = "FILE.mat", value_hint = ValueHint::FilePath)]
        file: PathBuf,
    },
    /// Print a script that makes a shell complete commands and flags
    #[command(after_help = "Example:\n  sagbi completions bash > sagbi.bash && source sagbi.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum LatticeTask {
    /// The Hilbert basis of A x = 0, x >= 0
    Hilbert,
    /// The minimal solutions of A x = b with b from FILE.rhs, and then that Hilbert basis
    Solve,
    /// A minimal Markov basis of A
    Markov,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Question {
    /// Generators of the invariants of a finite group, a torus or derivations
    #[command(
        after_help = "Example:\n  sagbi invariants --ring ZZ --variables x,y,z --group '(1,2,3)'"
    )]
    Invariants {
        #[command(flatten)]
        input: Input,
        /// Give a basis of the invariants of this degree instead
        #[arg(long, value_name = "DEGREE", allow_negative_numbers = true)]
        degree: Option<u64>,
    },
    /// Parameters of a graded algebra, and its generators as a module over them
    #[command(
        after_help = "Example:\n  sagbi hironaka --ring QQ --variables x,y,z --group '(1,2,3)'"
    )]
    Hironaka(Input),
    /// The reduced SAGBI basis of the algebra
    #[command(
        after_help = "Example:\n  sagbi basis --ring QQ --variables x,y --algebra 'x+y, xy, xy^2' --max-degree 6"
    )]
    Basis {
        #[command(flatten)]
        input: Input,
        /// Keep the part of the algebra that is free of these variables, which the order must eliminate
        #[arg(long, value_name = "NAMES")]
        without: Option<String>,
        /// Also write each element in the given generators
        #[arg(long)]
        certificate: bool,
    },
    /// The reduced SG-basis of the ideal or the module
    #[command(
        after_help = "Example:\n  sagbi sg --ring ZZ --variables x,y --algebra '2x^2+xy, 2y^2, 3xy' --ideal '4x^2y^2+2xy^3, 18x^2y^4'"
    )]
    Sg(Input),
    /// Generators of the syzygies of the ideal or the module, over the algebra
    #[command(
        after_help = "Example:\n  sagbi syzygies --ring QQ --variables x,y --algebra 'x^2, xy, y^2' --ideal 'x^2, xy'"
    )]
    Syzygies(Input),
    /// The reduced Gröbner basis of the ideal in the whole polynomial ring
    #[command(
        after_help = "Example:\n  sagbi groebner --ring ZZ --variables x --ideal 'x^2+1, x^3+1'"
    )]
    Groebner(Input),
    /// Whether polynomials are in the algebra, and how they arise from its generators
    #[command(
        after_help = "Example:\n  sagbi member --ring ZZ --variables x,y --algebra 'x+y, xy' --element 'x^3+y^3'"
    )]
    Member {
        #[command(flatten)]
        input: Input,
        /// A polynomial to ask about; may be repeated
        #[arg(
            long,
            value_name = "POLYNOMIAL",
            required_unless_present = "elements",
            allow_hyphen_values = true
        )]
        element: Vec<String>,
        /// A file with a list of polynomials to ask about after those, or - for standard input
        #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        elements: Vec<PathBuf>,
        /// Ask about the ideal or the module instead, and give cofactors
        #[arg(long, visible_alias = "in-module")]
        in_ideal: bool,
        /// Ask about the field of fractions of the algebra instead, and give a quotient
        #[arg(long, conflicts_with = "in_ideal")]
        in_field: bool,
        /// Only decide, as an expression can be huge
        #[arg(long)]
        no_expression: bool,
    },
    /// Whether the generators are a SAGBI basis, and those of the ideal, if any, an SG-basis
    #[command(after_help = "Example:\n  sagbi check --ring QQ --variables x,y --algebra 'x+y, xy'")]
    Check(Input),
    /// Generators of the ideal of relations among the generators f1, f2, ...
    #[command(
        after_help = "Example:\n  sagbi relations --ring QQ --variables x,y --algebra 'x^2, xy, y^2'"
    )]
    Relations {
        #[command(flatten)]
        input: Input,
        /// Only those of at most this degree in the generators f1, f2, ...
        #[arg(long, value_name = "K")]
        up_to: Option<u64>,
    },
    /// The Hilbert function of the algebra or the module, with its series, dimension and degree
    #[command(
        after_help = "Example:\n  sagbi hilbert --ring QQ --variables x,y --algebra 'x+y, xy' --up-to 10"
    )]
    Hilbert {
        #[command(flatten)]
        input: Input,
        /// The last degree to give
        #[arg(
            long,
            value_name = "DEGREE",
            allow_negative_numbers = true,
            required_unless_present = "at"
        )]
        up_to: Option<u64>,
        /// Give only the rank of the algebra in this degree, with an entry for each row of the grading
        #[arg(long, value_name = "DEGREE", allow_hyphen_values = true, conflicts_with_all = ["up_to", "series", "quotient", "of_ideal"])]
        at: Option<String>,
        /// Find the series however long that takes
        #[arg(long)]
        series: bool,
        /// Count the algebra modulo the ideal, or its free module modulo the module
        #[arg(long)]
        quotient: bool,
        /// Count the ideal
        #[arg(long, conflicts_with = "quotient")]
        of_ideal: bool,
    },
    /// The transcendence degree of the algebra's field of fractions, and its index in the whole field
    #[command(
        after_help = "Example:\n  sagbi field --ring QQ --variables x,y --algebra 'x+y, x^3+y^3'"
    )]
    Field(Input),
    /// A free resolution over the algebra: of the module, or of the algebra modulo the ideal
    #[command(
        after_help = "Example:\n  sagbi resolve --ring QQ --variables x,y --algebra 'x^2, xy, y^2' --ideal 'x^2, xy' --length 3"
    )]
    Resolve {
        #[command(flatten)]
        input: Input,
        /// The last step to give, as a resolution over an algebra is usually infinite
        #[arg(long, value_name = "STEP", allow_negative_numbers = true)]
        length: usize,
    },
    /// The Betti table of the algebra over the polynomial ring on its generators, with its depth
    #[command(
        after_help = "Example:\n  sagbi betti --ring QQ --variables x,y --algebra 'x^4, x^3y, xy^3, y^4'"
    )]
    Betti(Input),
    /// The elements of the algebra that lie in an ideal of the whole polynomial ring
    #[command(
        after_help = "Example:\n  sagbi contract --ring QQ --variables x,y --algebra 'x+y, xy' --ideal 'x-y'"
    )]
    Contract(Input),
    /// The reduced SAGBI basis of the intersection of two algebras
    #[command(
        after_help = "Example:\n  echo 'algebra: x^2' > a.sagbi\n  echo 'algebra: x^3' > b.sagbi\n  sagbi intersect a.sagbi b.sagbi --ring QQ --variables x"
    )]
    Intersect {
        /// Two problem files with one ring, variables and order; flags apply to both
        #[arg(value_name = "FILE", num_args = 2, required = true, action = clap::ArgAction::Set, value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
        /// Save the work to this checkpoint of the first problem, and continue from it if it exists
        #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        checkpoint: Option<PathBuf>,
        #[command(flatten)]
        keys: Keys,
    },
    /// Drop the generators that the others give, and write them in those that stay
    #[command(
        after_help = "Example:\n  sagbi generators --ring QQ --variables x,y --algebra 'x+y, x^2+y^2, x^3+y^3'"
    )]
    Generators {
        #[command(flatten)]
        input: Input,
        /// Only decide, as an expression can be huge
        #[arg(long)]
        no_expression: bool,
        /// Give the fewest generators instead, which over a ring may be combinations of the given ones
        #[arg(long, conflicts_with = "no_expression")]
        fewest: bool,
    },
    /// The classes of term orders in which the generators are a SAGBI basis
    #[command(
        after_help = "Example:\n  sagbi orders --ring QQ --variables x,y --algebra 'x, xy-y^2, x^2y'"
    )]
    Orders {
        #[command(flatten)]
        input: Input,
        /// Search for one class, starting at the problem's own order
        #[arg(long)]
        first: bool,
        /// List only one class of each orbit under the permutations of the variables
        #[arg(long)]
        up_to_symmetry: bool,
        /// List the classes whether or not they give a basis
        #[arg(long, conflicts_with = "first")]
        untested: bool,
    },
    /// The toric degeneration that a finite basis gives, and the Newton-Okounkov body
    #[command(
        after_help = "Example:\n  sagbi degenerate --ring QQ --variables x,y,z --algebra 'x^2+z^2, xy, y^2, yz, z^2'"
    )]
    Degenerate(Input),
    /// Over ZZ, the primes modulo which the leading monomials differ from those over QQ
    #[command(
        after_help = "Example:\n  sagbi primes --ring ZZ --variables x,y --algebra 'x+y, x^2+y^2'"
    )]
    Primes(Input),
}

#[derive(Args)]
pub(crate) struct Input {
    /// The problem file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: Option<PathBuf>,
    /// Save the work to this file, and continue from it if it exists
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) checkpoint: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) keys: Keys,
}

const KEYS: &str = "Keys, which override the file";

#[derive(Args)]
pub(crate) struct Keys {
    #[arg(long, help_heading = KEYS, help = "ZZ, QQ, GF(p), ZZ[i], ZZ[w]/(w^2 + 5), QQ[w]/(w^3 - 2), ZZ[t], QQ[s, t], ...")]
    ring: Option<String>,
    /// Names or ranges, the largest first: x, y or x1..x9
    #[arg(long, help_heading = KEYS, value_name = "NAMES")]
    variables: Option<String>,
    /// lex, deglex or degrevlex (the default), after any rows such as `weights(3, 0, 1),`; or for power series ds, Ds, ls, ws(2, 3)
    #[arg(long, help_heading = KEYS)]
    order: Option<String>,
    /// A degree for each variable (1 by default), or several rows: (1, 1, -1), (0, 0, 1)
    #[arg(long, help_heading = KEYS, value_name = "DEGREES", allow_hyphen_values = true)]
    grading: Option<String>,
    /// Where to stop, or `none`
    #[arg(long, help_heading = KEYS, value_name = "DEGREE", allow_negative_numbers = true)]
    max_degree: Option<String>,
    /// The generators f1, f2, ... of the algebra, which may be fractions (the variables by default)
    #[arg(long, help_heading = KEYS, value_name = "POLYNOMIALS", allow_hyphen_values = true)]
    algebra: Option<String>,
    /// In place of an algebra, generators of a finite group: images [y, x], cycles (1,2), or matrices [[0,1],[1,0]]
    #[arg(long, help_heading = KEYS, value_name = "GENERATORS")]
    group: Option<String>,
    /// Likewise, rows of weights: (1, 1, -2) or (1, 2, 0) mod 3
    #[arg(long, help_heading = KEYS, value_name = "ROWS", allow_hyphen_values = true)]
    torus: Option<String>,
    /// Likewise, derivations by the images of the variables: [0, x, y]
    #[arg(long, help_heading = KEYS, value_name = "VECTORS")]
    derivations: Option<String>,
    /// The generators h1, h2, ... of an ideal of the algebra
    #[arg(long, help_heading = KEYS, value_name = "POLYNOMIALS", allow_hyphen_values = true)]
    ideal: Option<String>,
    /// In place of an ideal, the generators h1, h2, ... of a module: [x, 0], [y, x]
    #[arg(long, help_heading = KEYS, value_name = "VECTORS")]
    module: Option<String>,
    /// term-first (the default) or position-first
    #[arg(long, help_heading = KEYS, value_name = "ORDER")]
    module_order: Option<String>,
    /// An ideal of the polynomial ring to work modulo
    #[arg(long, help_heading = KEYS, value_name = "POLYNOMIALS", allow_hyphen_values = true)]
    modulo: Option<String>,
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Keys {
    /// The problem in `file`, if there is one, with these keys in place of its own.
    pub(crate) fn over(&self, file: Option<&PathBuf>) -> Result<Problem, Error> {
        let mut problem = match file {
            Some(path) if is_standard_input(path) => Problem::read("<stdin>", std::io::stdin())?,
            Some(path) => Problem::open(path)?,
            None => Problem::new(),
        };
        let flags = [
            (Key::Ring, &self.ring),
            (Key::Variables, &self.variables),
            (Key::Order, &self.order),
            (Key::Grading, &self.grading),
            (Key::MaxDegree, &self.max_degree),
            (Key::Algebra, &self.algebra),
            (Key::Group, &self.group),
            (Key::Torus, &self.torus),
            (Key::Derivations, &self.derivations),
            (Key::Ideal, &self.ideal),
            (Key::Modulo, &self.modulo),
            (Key::Module, &self.module),
            (Key::ModuleOrder, &self.module_order),
        ];
        for (key, value) in flags {
            if let Some(value) = value {
                problem = problem.with(key, Text::new(format!("--{}", key.name()), value));
            }
        }
        Ok(problem)
    }
}
