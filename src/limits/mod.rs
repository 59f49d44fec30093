//! Bounds on size and time, and the means to interrupt and watch long work.
//!
//! [`Limits`] is what a caller asks for. Starting them gives a [`Meter`], which goes with one call. A search takes its
//! [`Work`] from the meter, and all of them write what they spend into the call's one account.

mod account;
mod meter;
mod work;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

pub(crate) use meter::Meter;
pub(crate) use work::Work;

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
    /// machine under any load, however long it takes there. A call that is no search, such as an evaluation, runs to its end.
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

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt
            .as_ref()
            .is_some_and(|flag| flag.load(Relaxed))
    }

    pub(crate) fn start(&self) -> Meter {
        Meter::new(self, self.time)
    }

    pub(crate) fn start_search(&self) -> Meter {
        Meter::new(self, Some(self.time.unwrap_or(DEFAULT_SEARCH_TIME)))
    }
}
