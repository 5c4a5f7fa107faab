//! Watching a run from the side: signals, the progress line and the hint about `--max-degree`.

use std::io::{IsTerminal, Write, stderr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use sagbi_problem::{CancelToken, Control, Error, Progress};

use crate::signals::Signals;

const TICK: Duration = Duration::from_millis(25);
/// A quick run shows no progress at all.
const REDRAW: Duration = Duration::from_millis(250);
const HINT_AFTER: Duration = Duration::from_secs(5);
const HINT: &str = "sagbi: the answer may be infinite. --max-degree D stops at degree D, \
    and Ctrl-C prints what there is.";
/// Tools such as `timeout` send one signal twice, which is not a demand to quit at once.
const ECHO: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Screen {
    progress: Option<Progress>,
    /// The length of the progress line on the terminal.
    drawn: usize,
    is_finished: bool,
}

impl Screen {
    fn draw(&mut self, line: &str) {
        if self.drawn > 0 || !line.is_empty() {
            let blank = " ".repeat(self.drawn);
            let _ = stderr().write_all(format!("\r{blank}\r{line}").as_bytes());
            self.drawn = line.chars().count();
        }
    }
}

/// Watches until it is dropped, which clears the progress line.
pub(crate) struct Monitor {
    screen: Arc<Mutex<Screen>>,
    pub(crate) control: Control,
}

fn lock(screen: &Mutex<Screen>) -> MutexGuard<'_, Screen> {
    screen.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Monitor {
    /// `control`, with signals and progress added. `may_not_end` asks for the hint.
    pub(crate) fn start(control: Control, may_not_end: bool) -> Self {
        let signals = Signals::catch();
        let (token, screen) = (CancelToken::new(), Arc::new(Mutex::default()));
        let [watched, shown] = [(); 2].map(|()| Arc::clone(&screen));
        let control = control.cancel_with(&token);
        let control = control.watch(move |progress| lock(&watched).progress = Some(progress));
        std::thread::spawn(move || attend(&shown, &signals, &token, may_not_end));
        Self { screen, control }
    }

    /// A function that prints a fault during the run, in place of the progress line.
    pub(crate) fn complainer(&self) -> impl Fn(&Error) + use<> {
        let screen = Arc::clone(&self.screen);
        move |fault| {
            let mut screen = lock(&screen);
            screen.draw("");
            crate::complain(fault);
        }
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        let mut screen = lock(&self.screen);
        screen.draw("");
        screen.is_finished = true;
    }
}

fn attend(screen: &Mutex<Screen>, signals: &Signals, token: &CancelToken, mut owes_hint: bool) {
    let (start, is_terminal) = (Instant::now(), stderr().is_terminal());
    let (mut first_signal, mut next_draw) = (None, REDRAW);
    loop {
        std::thread::sleep(TICK);
        if signals.take_warning() {
            token.cancel();
        }
        if signals.take_demand() {
            token.cancel();
            if first_signal.get_or_insert_with(Instant::now).elapsed() > ECHO {
                std::process::exit(crate::STOPPED);
            }
        }
        let (mut screen, time) = (lock(screen), start.elapsed());
        if screen.is_finished || time < next_draw {
            continue;
        }
        next_draw = time + REDRAW;
        if time > HINT_AFTER && std::mem::take(&mut owes_hint) {
            screen.draw("");
            let _ = writeln!(stderr(), "{HINT}");
        }
        if is_terminal {
            let counts = screen.progress.map_or_else(String::new, |p| {
                if p.phase == "orders" {
                    return format!("{} of {} classes, ", p.elements, p.candidates);
                }
                format!(
                    "{}: degree {}, {} elements, {} candidates, ",
                    p.phase, p.degree, p.elements, p.candidates
                )
            });
            screen.draw(&format!("{counts}{:.1} s", time.as_secs_f64()));
        }
    }
}
