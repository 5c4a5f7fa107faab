//! The `sagbi` command: a thin shell over `sagbi-problem` and `sagbi-diophantine`.

mod arguments;
mod lattice;
mod monitor;

use std::error::Error;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::mem::ManuallyDrop;

use clap::{CommandFactory, Parser};
use sagbi_problem::{Answer, BasisOptions, Control, Explanation, Found, Session, Stopped, Text};

use arguments::{Arguments, Command, Question};
use monitor::Monitor;

const ANSWERED: i32 = 0;
const ANSWERED_NO: i32 = 1;
const REFUSED: i32 = 2;
const STOPPED: i32 = 3;

/// The exit status, or the reason for a refusal.
type Exit = Result<i32, Box<dyn Error>>;

fn main() {
    let status = run(Arguments::parse()).unwrap_or_else(|error| {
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
        control = sagbi_control::internal::force(control, &arguments.force_route);
    }
    if let Some(threads) = arguments.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global()?;
    }
    match arguments.command {
        Command::Ask(question) => {
            // Freeing a large answer piece by piece takes longer than printing it.
            let answer = ManuallyDrop::new(ask(&question, control)?);
            print(|out| answer.write(arguments.format.into(), out))?;
            if arguments.explain {
                let _ = write!(io::stderr(), "{explanation}");
            }
            Ok(status(&answer))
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

fn ask(question: &Question, control: Control) -> Result<Answer, Box<dyn Error>> {
    use Question::{Basis, Check, Groebner, Hilbert, Intersect, Member, Relations, Sg, Syzygies};
    let (problem, checkpoint, other) = match question {
        Intersect { files, keys } => {
            let (first, second) = (keys.over(files.first())?, keys.over(files.last())?);
            (first, None, Some(Session::new(&second)?))
        }
        Basis { input, .. }
        | Member { input, .. }
        | Hilbert { input, .. }
        | Sg(input)
        | Syzygies(input)
        | Groebner(input)
        | Check(input)
        | Relations(input) => (
            input.keys.over(input.file.as_ref())?,
            input.checkpoint.as_ref(),
            None,
        ),
    };
    let mut session = ManuallyDrop::new(Session::new(&problem)?);
    let may_not_end = !matches!(question, Member { .. } | Groebner(_) | Check(_));
    let monitor = Monitor::start(
        control,
        may_not_end && session.setting().max_degree.is_none(),
    );
    let control = &monitor.control;
    if let Some(path) = checkpoint {
        session.keep_checkpoint(path)?;
        if !matches!(
            question,
            Basis {
                certificate: false,
                ..
            } | Sg(_)
                | Syzygies(_)
                | Hilbert { .. }
        ) {
            complain(
                "a checkpoint holds only SAGBI and SG-bases, so this question will start over if it is stopped",
            );
        }
    }
    let answer = match question {
        Basis {
            without,
            certificate,
            ..
        } => {
            let mut options = BasisOptions::new().certificate(*certificate);
            if let Some(names) = without {
                options = options.without(Text::new("--without", names));
            }
            session.basis_with(&options, control)
        }
        Sg(_) => session.sg(control),
        Syzygies(_) => session.syzygies(control),
        Groebner(_) => session.groebner(control),
        Member {
            element, in_ideal, ..
        } => {
            let elements = element.iter().map(|f| Text::new("--element", f));
            match in_ideal {
                true => session.ideal_member(elements, control),
                false => session.member(elements, control),
            }
        }
        Check(_) => session.check(control),
        Relations(_) => session.relations(control),
        Hilbert { up_to, .. } => session.hilbert(*up_to, control),
        Intersect { .. } => {
            session.intersect(other.expect("two files were read").setting(), control)
        }
    };
    drop(monitor);
    if let Some(fault) = session.checkpoint_fault() {
        complain(fault);
    }
    Ok(answer?)
}

fn status(answer: &Answer) -> i32 {
    match (answer.stopped, &answer.found) {
        (_, Found::Check(check)) if check.is_basis == Some(false) => ANSWERED_NO,
        (None | Some(Stopped::MaxDegree), _) => ANSWERED,
        (Some(stopped), _) => {
            complain(format_args!("{stopped}; the answer is partial"));
            STOPPED
        }
    }
}

/// Writes to standard output. A reader that has seen enough, as `head` does, is no fault.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(fault) if fault.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the answer: {fault}"))
        }
        _ => Ok(()),
    }
}

/// Unlike `eprintln!`, this survives a closed standard error.
fn complain(message: impl Display) {
    let _ = writeln!(io::stderr(), "sagbi: {message}");
}
