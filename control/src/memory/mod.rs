//! Noticing that memory runs out, while there is enough left to save and print the work.
//!
//! Asking the system takes microseconds, far too long for an inner loop. So a thread asks, the more
//! often the nearer the limit is, and a check only reads its verdict.

mod allocator;
#[cfg(target_os = "linux")]
mod groups;
#[cfg(target_os = "linux")]
mod linux;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

/// The share of the free memory that a run takes if it is given no size.
const SAFE_SHARE: f64 = 0.9;
/// The share of an allowance from which caches are shed.
const TIGHT: f64 = 0.5;
/// The share at which work stops. The rest is for a table that doubles before the next check, and for
/// the checkpoint and the text of the answer.
const SPENT: f64 = 0.7;
/// The share at which even the copying of an answer ends.
const FULL: f64 = 0.8;
/// Bytes in a second: about as fast as a few threads can touch new pages.
const FASTEST_GROWTH: f64 = 8e9;
const SHORTEST_PAUSE: Duration = Duration::from_millis(1);
const LONGEST_PAUSE: Duration = Duration::from_millis(100);
const WATCHER_STACK: usize = 128 << 10;

/// Whether some run has been short of memory since the allocator last gave back what is free.
static WAS_TIGHT: AtomicBool = AtomicBool::new(false);

/// The bytes that the process has.
#[derive(Clone, Copy, Debug)]
struct Usage {
    resident: u64,
    /// What `ulimit -v` counts.
    addresses: u64,
    /// What `ulimit -d` counts.
    data: u64,
}

/// What an operating system tells about memory.
trait System:
    std::fmt::Debug + Send + Sync + std::panic::RefUnwindSafe + std::panic::UnwindSafe
{
    fn usage(&self) -> Option<Usage>;

    /// Those of `ulimit -v` and `ulimit -d`.
    fn limits(&self) -> Option<[Option<u64>; 2]>;

    /// The bytes that can become resident before the machine swaps or a control group is full.
    fn free(&self) -> Option<u64>;
}

fn system() -> Option<Box<dyn System>> {
    #[cfg(target_os = "linux")]
    return linux::open();
    #[cfg(not(target_os = "linux"))]
    None
}

/// A watch on the memory of the process, which lasts until it is dropped.
#[derive(Debug)]
pub(crate) struct Watch {
    gauge: Arc<Gauge>,
    _keeps_watching: Sender<()>,
}

#[derive(Debug)]
struct Gauge {
    system: Box<dyn System>,
    /// As [`System::limits`] gives them.
    limits: [Option<u64>; 2],
    start: Usage,
    /// How much may become resident, if that does not follow from what is free.
    size: Option<u64>,
    is_tight: AtomicBool,
    /// Never cleared, so that every layer finds the reason for which the one below has stopped.
    is_spent: AtomicBool,
    is_full: AtomicBool,
}

impl Watch {
    pub(crate) fn is_full(&self) -> bool {
        self.gauge.is_full.load(Relaxed)
    }

    /// The bytes that the process can still take.
    pub(crate) fn left(&self) -> u64 {
        if self.is_tight() {
            allocator::give_back();
        }
        margin(&self.gauge.allowances(self.gauge.usage()), 1.0) as u64
    }

    /// `None` on a system that does not tell how much memory is in use, or without a size how much is free.
    pub(crate) fn start(size: Option<u64>) -> Option<Arc<Self>> {
        if WAS_TIGHT.swap(false, Relaxed) {
            allocator::give_back();
        }
        let system = system()?;
        size.or_else(|| system.free())?;
        let gauge = Arc::new(Gauge {
            start: system.usage()?,
            limits: system.limits()?,
            system,
            size,
            is_tight: false.into(),
            is_spent: false.into(),
            is_full: false.into(),
        });
        if let Some(limit) = gauge.limits[0] {
            allocator::fit_into(limit.saturating_sub(gauge.start.addresses));
        }
        let (sender, receiver) = channel();
        let (from, longest) = (gauge.start.data, 0);
        let mut leaps = Leaps { from, longest };
        let (watched, mut pause) = (Arc::clone(&gauge), gauge.sample(&mut leaps));
        let watch = move || {
            while pause.is_some_and(|t| receiver.recv_timeout(t) == Err(RecvTimeoutError::Timeout))
            {
                pause = watched.sample(&mut leaps);
            }
        };
        let thread = std::thread::Builder::new().stack_size(WATCHER_STACK);
        thread.spawn(watch).ok()?;
        Some(Arc::new(Self {
            gauge,
            _keeps_watching: sender,
        }))
    }

    #[inline]
    pub(crate) fn is_tight(&self) -> bool {
        self.gauge.is_tight.load(Relaxed)
    }

    #[inline]
    pub(crate) fn is_spent(&self) -> bool {
        self.gauge.is_spent.load(Relaxed)
    }
}

/// The bytes that one measure of the process may grow by, and has grown by.
#[derive(Clone, Copy)]
struct Allowance {
    allowed: u64,
    used: u64,
}

/// The least growth that takes one of the measures to this share of what it is allowed.
fn margin(allowances: &[Option<Allowance>], share: f64) -> f64 {
    let margins = (allowances.iter().flatten()).map(|a| share * a.allowed as f64 - a.used as f64);
    margins.fold(f64::INFINITY, f64::min)
}

impl Gauge {
    fn usage(&self) -> Usage {
        self.system.usage().unwrap_or(self.start)
    }

    /// That of resident memory, and then those past which an allocation fails.
    fn allowances(&self, now: Usage) -> [Option<Allowance>; 3] {
        let used = now.resident.saturating_sub(self.start.resident);
        // What is free is asked anew each time, so that runs side by side share it.
        let safe = || Some((SAFE_SHARE * (self.system.free()? + used) as f64) as u64);
        let hard = |limit: Option<u64>, start: u64, now: u64| {
            let (allowed, used) = (limit?.saturating_sub(start), now.saturating_sub(start));
            Some(Allowance { allowed, used })
        };
        [
            (self.size.or_else(safe)).map(|allowed| Allowance { allowed, used }),
            hard(self.limits[0], self.start.addresses, now.addresses),
            hard(self.limits[1], self.start.data, now.data),
        ]
    }

    /// Gives a verdict. Returns how long the next can wait, if one is needed.
    fn sample(&self, leaps: &mut Leaps) -> Option<Duration> {
        let now = self.usage();
        let allowances = self.allowances(now);
        let [until_tight, until_spent, until_full] =
            [TIGHT, SPENT, FULL].map(|share| margin(&allowances, share));
        let is_tight = until_tight <= 0.0;
        leaps.longest = leaps.longest.max(now.data.saturating_sub(leaps.from));
        leaps.from = now.data;
        // A table that has doubled takes twice as much the next time.
        let would_fail = margin(&allowances[1..], 1.0) < 2.0 * leaps.longest as f64;
        self.is_tight.store(is_tight, Relaxed);
        WAS_TIGHT.fetch_or(is_tight, Relaxed);
        if until_spent <= 0.0 || is_tight && would_fail {
            self.is_spent.store(true, Relaxed);
        }
        if until_full <= 0.0 {
            self.is_full.store(true, Relaxed);
            return None;
        }
        let pause = (until_spent / FASTEST_GROWTH).clamp(0.0, LONGEST_PAUSE.as_secs_f64());
        Some(Duration::from_secs_f64(pause).max(SHORTEST_PAUSE))
    }
}

/// How the allocated memory has grown from one sample to the next.
struct Leaps {
    from: u64,
    longest: u64,
}

/// Reads a size such as `300M` or `1.5 GiB`, in which each unit is 1024 times the one before.
pub fn parse_size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 500M or 1.5G, `auto` or `none`";
    let text = text.trim().to_ascii_uppercase();
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let shift = match &text[number.len()..] {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        "T" | "TB" | "TIB" => 40,
        _ => return Err(EXPECTED),
    };
    let number = number.trim_end().parse().ok().filter(|&n: &f64| n >= 0.0);
    Ok((number.ok_or(EXPECTED)? * (1u64 << shift) as f64) as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes() {
        for text in ["1572864", "1536k", "1.5M", "1.5 MiB", " 1.5mb"] {
            assert_eq!(parse_size(text), Ok(3 << 19), "{text}");
        }
        assert_eq!(parse_size("2G"), Ok(1 << 31));
        for text in ["", "M", "-1G", "1X", "1,5G", "inf", "nan", "1 G B"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
