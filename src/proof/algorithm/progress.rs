//! How far a search for a worst case has come, and whether it may go on.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex};
use std::thread::ThreadId;
use std::time::{Duration, Instant};

use super::WorstCaseError;
use crate::model::locked;
use crate::number::Rational;

/// How far a search has come. It prints as one line, with the bounds so far.
///
/// ```
/// use teamcheck::{Rational, Setting, WorstCaseSearch};
///
/// let ratio = Rational::new(3, 4);
/// let search = WorstCaseSearch::new(&Setting::cardinality(3, 2)).watch(move |progress| {
///     assert!(progress.at_least().is_none_or(|low| low <= &ratio));
///     assert!(progress.lowest().is_none_or(|high| high >= &ratio));
///     progress.paths() < 1_000
/// });
/// assert!(search.run_named("greedy").is_ok());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Progress {
    pub(super) paths: u64,
    pub(super) programs: u64,
    pub(super) lowest: Option<Rational>,
    pub(super) at_least: Option<Rational>,
}

impl Progress {
    /// The paths of the algorithm's decision tree that have been listed.
    pub fn paths(&self) -> u64 {
        self.paths
    }

    /// The lowest ratio found, which is an upper bound on the worst case.
    pub fn lowest(&self) -> Option<&Rational> {
        self.lowest.as_ref()
    }

    /// A lower bound on the worst case. It comes from exact LPs, but the kernel has not checked it.
    pub fn at_least(&self) -> Option<&Rational> {
        self.at_least.as_ref()
    }

    pub(super) fn bounds(&self) -> Option<String> {
        let shown = |bound: &Rational| match bound.is_integer() {
            true => bound.to_string(),
            false => format!("{bound} ≈ {:.4}", bound.approx()),
        };
        let bounds = match (self.at_least().map(shown), self.lowest().map(shown)) {
            (Some(least), Some(most)) => format!("at least {least} and at most {most}"),
            (Some(least), None) => format!("at least {least}"),
            (None, most) => format!("at most {}", most?),
        };
        Some(format!("the worst case is {bounds}"))
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} paths, {} LPs", self.paths, self.programs)?;
        self.bounds().iter().try_for_each(|bounds| write!(f, "; so far, {bounds}"))
    }
}

pub(super) type Watcher = Arc<dyn Fn(&Progress) -> bool + Send + Sync>;

pub(super) struct Watch {
    watcher: Watcher,
    /// Only this thread calls the watcher, which may need a lock that it holds, such as Python's.
    thread: ThreadId,
    asked: Mutex<Instant>,
    is_stopped: AtomicBool,
    pub(super) progress: Mutex<Progress>,
    /// Rises by 1 at the start and at the end of each run of the algorithm, and by 2 at other work.
    pub(super) beats: Arc<AtomicU64>,
}

impl Watch {
    pub(super) fn new(watcher: Watcher, beats: Arc<AtomicU64>) -> Self {
        let (is_stopped, progress) = Default::default();
        Self { watcher, thread: std::thread::current().id(), asked: Instant::now().into(), is_stopped, progress, beats }
    }

    /// Records the change, and asks the watcher.
    pub(super) fn report(&self, change: impl FnOnce(&mut Progress)) -> Result<(), WorstCaseError> {
        change(&mut locked(&self.progress));
        self.beats.fetch_add(2, Relaxed);
        *locked(&self.asked) = Instant::now();
        let progress = locked(&self.progress).clone();
        self.is_stopped.fetch_or(!(self.watcher)(&progress), Relaxed);
        if self.is_stopped.load(Relaxed) { Err(self.unfinished()) } else { Ok(()) }
    }

    /// Cheap enough for each step of an LP, on any thread.
    pub(super) fn may_go_on(&self) -> bool {
        const PAUSE: Duration = Duration::from_millis(5);
        let is_due = locked(&self.asked).elapsed() > PAUSE && std::thread::current().id() == self.thread;
        !self.is_stopped.load(Relaxed) && (!is_due || self.report(|_| ()).is_ok())
    }

    pub(super) fn unfinished(&self) -> WorstCaseError {
        WorstCaseError::Unfinished { lowest: locked(&self.progress).lowest.clone() }
    }
}
