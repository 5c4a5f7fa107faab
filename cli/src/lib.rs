//! The `sagbi` command: a thin shell over `sagbi-problem` and `sagbi-diophantine`. It is a library so that the Python
//! package can bring it too.

mod arguments;
mod input;
mod lattice;
mod monitor;
mod signals;

use std::collections::BTreeSet;
use std::error::Error;
use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::mem::ManuallyDrop;

use clap::{CommandFactory, Parser};
use sagbi_control::unstable::{guard, missing_memory_guard, most_threads};
use sagbi_problem::unstable::{Draft, Question as Asked, Step, draft, force, take_step};
use sagbi_problem::{
    Answer, BasisOptions, Control, Counted, Explanation, Format, Found, Limit, OrderOptions,
    Session, Stopped, Text,
};

use arguments::{Arguments, Command, MAX_THREADS, Memory, Question};
use input::Input;
use monitor::Monitor;

const ANSWERED: i32 = 0;
const ANSWERED_NO: i32 = 1;
const REFUSED: i32 = 2;
const STOPPED: i32 = 3;

/// The size of the stack of each thread in the pool.
const STACK_BYTES: usize = 2 << 20;

/// The exit status, or the reason for a refusal.
type Exit = Result<i32, Box<dyn Error>>;

/// Runs the command with these arguments, of which the first is its name, and ends the process.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ! {
    let status = run(Arguments::parse_from(arguments)).unwrap_or_else(|error| {
        complain(error);
        REFUSED
    });
    std::process::exit(status);
}

fn run(arguments: Arguments) -> Exit {
    let mut control = match arguments.timeout {
        Some(time) => Control::new().timeout(time),
        None => Control::new(),
    };
    let explanation = Explanation::new();
    if arguments.explain {
        control = control.explain_to(&explanation);
    }
    if !arguments.force_route.is_empty() {
        control = force(control, &arguments.force_route)?;
    }
    control = match arguments.max_memory {
        Memory::Auto => control.safe_memory(),
        Memory::Size(bytes) => control.max_memory(bytes),
        Memory::Unlimited => control,
    };
    if !matches!(arguments.max_memory, Memory::Unlimited)
        && let Some(warning) = missing_memory_guard(&control)
    {
        complain(format_args!("{warning}; `--max-memory none` accepts that"));
    }
    start_threads(arguments.threads, &control)?;
    match arguments.command {
        Command::Ask(question) => {
            let read = || guard(&control, || Ok(Input::read(&question)));
            let input = match explanation.time("reading the problem", read) {
                Ok(input) => input?,
                Err(stop) => {
                    complain(format_args!("{stop} while the problem was read"));
                    return Ok(STOPPED);
                }
            };
            Format::from(arguments.format).admit(input.session.setting())?;
            let (draft, is_saved) = ask(&question, input, control)?;
            // Freeing a large answer piece by piece takes longer than printing it.
            let draft = ManuallyDrop::new(draft);
            let write = || print(|out| draft.write(arguments.format.into(), out));
            explanation.time("writing the answer", write)?;
            if arguments.explain {
                let _ = write!(io::stderr(), "{explanation}");
            }
            let status = status(draft.outline());
            Ok(if is_saved { status } else { REFUSED })
        }
        Command::Lattice { task, file } => lattice::run(task, &file, arguments.format, control),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "sagbi", &mut script);
            print(|out| out.write_all(&script))?;
            Ok(ANSWERED)
        }
    }
}

/// Starts the pool. Under a tight limit on memory it gets fewer threads, which changes no answer.
///
/// This thread is one of them, so that it works on what it shares out and need not be woken afterwards.
fn start_threads(wanted: Option<u16>, control: &Control) -> Result<(), Box<dyn Error>> {
    let most = most_threads(control, STACK_BYTES);
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = match wanted {
        Some(threads) => most.min(threads.into()),
        None if most < MAX_THREADS as usize && most < cores() => most,
        // Zero lets rayon choose the number of threads.
        None => 0,
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    Ok(pool.use_current_thread().build_global()?)
}

/// The answer, and whether its checkpoint, if it has one, was saved.
fn ask(
    question: &Question,
    input: Input,
    control: Control,
) -> Result<(Draft, bool), Box<dyn Error>> {
    use Question::{Basis, Check, Groebner, Hilbert, Intersect, Member, Relations, Sg, Syzygies};
    use Question::{Betti, Contract, Degenerate, Generators, Orders, Primes, Resolve};
    let Input {
        session,
        checkpoint,
        mut other,
        elements,
    } = input;
    let mut session = ManuallyDrop::new(session);
    let others = other.iter().flat_map(Session::warnings);
    let warnings = BTreeSet::from_iter(session.warnings().iter().chain(others));
    warnings.into_iter().for_each(complain);
    let may_not_end = matches!(
        question,
        Basis { .. } | Sg(_) | Intersect { .. } | Degenerate(_) | Primes(_)
    ) || !session.setting().derivations.is_empty()
        || session.setting().is_local;
    let monitor = Monitor::start(
        control,
        may_not_end && session.setting().max_degree.is_none(),
    );
    let control = &monitor.control;
    if let Some(path) = checkpoint {
        session.keep_checkpoint(path)?;
        session.on_checkpoint_fault(monitor.complainer());
        if matches!(
            question,
            Generators { .. } | Orders { .. } | Question::Field(_) | Member { in_field: true, .. }
        ) || session.setting().is_local
        {
            complain(
                "a checkpoint holds no work on this question, which will start over if it is stopped",
            );
        }
    }
    if let Some(other) = other
        .as_mut()
        .filter(|other| other.setting().has_all_generators.is_some())
    {
        let found = take_step(other, &Step::Generators, control)?;
        found.map_err(|stop| {
            format!("{stop} before the invariants of the second problem were found")
        })?;
    }
    let (mut options, listing, degree);
    let asked = match question {
        Basis {
            without,
            certificate,
            ..
        } => {
            options = BasisOptions::new().certificate(*certificate);
            if let Some(names) = without {
                options = options.without(Text::new("--without", names));
            }
            Asked::Basis(&options)
        }
        Sg(_) => Asked::Sg,
        Syzygies(_) => Asked::Syzygies,
        Groebner(_) => Asked::Groebner,
        Question::Field(_) => Asked::Field,
        Member {
            in_field: true,
            no_expression,
            ..
        } => Asked::FieldMember {
            elements: &elements,
            values: &[],
            expressed: !no_expression,
        },
        Hilbert { at: Some(at), .. } => {
            degree = Text::new("--at", at);
            Asked::Rank(&degree)
        }
        Member {
            in_ideal,
            no_expression,
            ..
        } => Asked::Member {
            elements: &elements,
            values: &[],
            in_ideal: *in_ideal,
            expressed: !no_expression,
        },
        Check(_) => Asked::Check,
        Question::Invariants { degree, .. } => Asked::Invariants { degree: *degree },
        Question::Hironaka(_) => Asked::Hironaka,
        Generators { fewest: true, .. } => Asked::Invariants { degree: None },
        Generators { no_expression, .. } => Asked::Generators {
            expressed: !no_expression,
        },
        Orders {
            first,
            up_to_symmetry,
            untested,
            ..
        } => {
            let options = OrderOptions::new().first(*first).untested(*untested);
            listing = options.up_to_symmetry(*up_to_symmetry);
            Asked::Orders(&listing)
        }
        Degenerate(_) => Asked::Degenerate,
        Primes(_) => Asked::Primes,
        Relations { up_to, .. } => Asked::Relations { up_to: *up_to },
        Hilbert {
            up_to,
            series,
            quotient,
            of_ideal,
            ..
        } => Asked::Hilbert {
            up_to: up_to.expect("it is required without --at"),
            whole: *series,
            counted: quotient
                .then_some(Counted::Quotient)
                .or(of_ideal.then_some(Counted::Module)),
        },
        Resolve { length, .. } => Asked::Resolve { length: *length },
        Betti(_) => Asked::Betti,
        Contract(_) => Asked::Contract,
        Intersect { .. } => {
            Asked::Intersect(other.as_ref().expect("two files were read").setting(), None)
        }
    };
    let answer = draft(&mut session, &asked, control);
    let is_memory_tight = control.is_memory_tight();
    drop(monitor);
    let is_saved = session.checkpoint_fault().is_none();
    // Freeing the work takes time, and is worth it only if printing needs the room.
    if is_memory_tight {
        drop(ManuallyDrop::into_inner(session));
    }
    Ok((answer?, is_saved))
}

fn status(answer: &Answer) -> i32 {
    match (answer.stopped, &answer.found) {
        (_, Found::Check(check)) if check.is_basis == Some(false) => ANSWERED_NO,
        (None | Some(Stopped::MaxDegree), _) => ANSWERED,
        (Some(_), _) => {
            let reason = answer.reason().unwrap_or_default();
            let hint = match answer.limit {
                Some(Limit::Memory) => ". --max-memory sets the limit",
                _ => "",
            };
            complain(format_args!("{reason}; the answer is partial{hint}"));
            STOPPED
        }
    }
}

/// Writes to standard output. A reader that has seen enough, as `head` does, is no fault.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let mut out = BufWriter::with_capacity(1 << 16, standard_output());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(fault) if fault.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the answer: {fault}"))
        }
        _ => Ok(()),
    }
}

/// Where it can, this avoids the standard library's search of all output for line ends.
fn standard_output() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(own) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(own));
    }
    Box::new(io::stdout().lock())
}

/// Unlike `eprintln!`, this survives a closed standard error.
fn complain(message: impl Display) {
    let _ = writeln!(io::stderr(), "sagbi: {message}");
}
