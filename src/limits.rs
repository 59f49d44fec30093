//! Bounds on size and time, and the means to interrupt and watch long work.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::error::{Error, ErrorKind, Result};

type Listener = Arc<dyn Fn(&str) + Send + Sync>;

/// How large results may grow and how long work may take.
///
/// A search sets its budgets, which are counts, in proportion to the time limit. The clock is
/// only a backstop, so the same input and limits give the same output.
///
/// ```
/// use hornlab::{Alphabet, ErrorKind, Limits, Term};
///
/// let full: Term = "Full".parse()?;
/// let alphabet: Alphabet = "a, b, c, d, e, f, g, h".parse()?;
/// let error = full.evaluate(Some(&alphabet), &Limits::default().with_size(100)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone)]
pub struct Limits {
    size: usize,
    time: Option<Duration>,
    has_clock: bool,
    interrupt: Option<Arc<AtomicBool>>,
    listener: Option<Listener>,
}

const DEFAULT_SIZE: usize = 20_000_000;
/// Keeps every offset into a program within 32 bits.
const GREATEST_SIZE: usize = 1_000_000_000;
const DEFAULT_SEARCH_TIME: Duration = Duration::from_secs(2);

impl Default for Limits {
    fn default() -> Self {
        Self {
            size: DEFAULT_SIZE,
            time: None,
            has_clock: true,
            interrupt: None,
            listener: None,
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("size", &self.size)
            .field("time", &self.time)
            .finish_non_exhaustive()
    }
}

impl Limits {
    /// The atom occurrences by which an operation's result may exceed its operands.
    /// The default is 20 million and the most is 10⁹.
    #[must_use]
    pub fn with_size(mut self, occurrences: usize) -> Self {
        self.size = occurrences.min(GREATEST_SIZE);
        self
    }

    /// The time for one call. The default is 2 seconds for a search and no limit for other work.
    #[must_use]
    pub fn with_time(mut self, time: Duration) -> Self {
        self.time = Some(time);
        self
    }

    /// Lets counts alone end a search. The time limit still sets those counts, so the answer is the same on any
    /// machine under any load, however long it takes there. Work that has no counts, such as evaluation, runs to its end.
    #[must_use]
    pub fn without_clock(mut self) -> Self {
        self.has_clock = false;
        self
    }

    /// A flag that, once set, makes a search return the best that it has.
    #[must_use]
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// A function that is told, in a short phrase, what long work is doing.
    #[must_use]
    pub fn with_progress(mut self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.listener = Some(Arc::new(listener));
        self
    }

    /// For a search whose thoroughness a verdict rests on: it gets the counts of the default time or more, and no clock.
    pub(crate) fn at_least_default(&self) -> Self {
        self.clone()
            .with_time(self.time.unwrap_or_default().max(DEFAULT_SEARCH_TIME))
            .without_clock()
    }

    pub(crate) fn start(&self) -> Meter {
        let deadline = self
            .time
            .filter(|_| self.has_clock)
            .and_then(|time| Instant::now().checked_add(time));
        Meter {
            limits: self.clone(),
            deadline,
        }
    }

    pub(crate) fn start_search(&self) -> Meter {
        self.clone()
            .with_time(self.time.unwrap_or(DEFAULT_SEARCH_TIME))
            .start()
    }
}

/// Limits whose clock is running.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    limits: Limits,
    deadline: Option<Instant>,
}

impl Meter {
    pub fn size(&self) -> usize {
        self.limits.size
    }

    /// The same clock with a size limit of at most `occurrences`, for values that are only probes.
    pub fn capped(&self, occurrences: usize) -> Self {
        let limits = self.limits.clone().with_size(self.size().min(occurrences));
        Self {
            limits,
            deadline: self.deadline,
        }
    }

    /// The same deadline, and the counts for one of so many tasks.
    pub fn shared_among(&self, tasks: usize) -> Self {
        let time = self.limits.time.unwrap_or(DEFAULT_SEARCH_TIME)
            / tasks.clamp(1, u32::MAX as usize) as u32;
        Self {
            limits: self.limits.clone().with_time(time),
            deadline: self.deadline,
        }
    }

    /// The same size limit with no clock, for checking a result that is already in hand.
    pub fn unhurried(&self) -> Self {
        Limits::default().with_size(self.size()).start()
    }

    /// A count budget: `per_second` for each second of the time limit.
    pub fn budget(&self, per_second: u64) -> u64 {
        let seconds = self
            .limits
            .time
            .unwrap_or(DEFAULT_SEARCH_TIME)
            .as_secs_f64();
        (per_second as f64 * seconds).min(1e15) as u64
    }

    pub fn is_interrupted(&self) -> bool {
        self.limits
            .interrupt
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub fn expired(&self) -> bool {
        self.is_interrupted()
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn check(&self, work: &str) -> Result<()> {
        if self.expired() {
            let message = format!("`{work}` was stopped before it finished");
            return Err(Error::new(ErrorKind::Stopped, message)
                .with_help("allow more time with --time-limit"));
        }
        Ok(())
    }

    pub fn too_large(&self, operation: &str) -> Error {
        let message = format!(
            "`{operation}` would pass the size limit of {} atom occurrences",
            self.size()
        );
        Error::new(ErrorKind::Limit, message)
            .with_help("use fewer atoms, or raise the limit with --size-limit")
    }

    pub fn report(&self, phrase: impl FnOnce() -> String) {
        if let Some(listener) = &self.limits.listener {
            listener(&phrase());
        }
    }
}
