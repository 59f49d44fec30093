//! What a search may spend.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use super::account::{Account, ENDLESS, Nanoseconds, nanoseconds};

/// Reading the clock takes as long as a cheap step, so it waits for this much work, or for so many questions.
const WORK_PER_CLOCK_READING: Nanoseconds = 50_000;
const QUESTIONS_PER_CLOCK_READING: u8 = 32;

/// The budget of one search: a stretch of its call's account, which starts when the `Work` is made.
///
/// Whatever is charged to the account meanwhile counts, be it a step of this search, of one inside it, or the
/// evaluation of a sample. A search counts in steps of its own, and says with [`Self::priced`] how long one takes.
///
/// It stays on one thread. Tasks that run side by side report their steps, and those are spent when all have ended,
/// so that the outcome does not depend on which was first.
#[derive(Clone)]
pub(crate) struct Work {
    account: Arc<Account>,
    start: Nanoseconds,
    end: Nanoseconds,
    step: Nanoseconds,
    watch: Cell<Watch>,
}

/// When to read the clock next, and what it said last.
#[derive(Clone, Copy, Default)]
struct Watch {
    next_reading: Nanoseconds,
    questions_left: u8,
    is_called_off: bool,
}

impl Work {
    pub(super) fn new(account: &Arc<Account>, amount: Duration) -> Self {
        let start = account.spent();
        Self {
            account: account.clone(),
            start,
            end: start.saturating_add(nanoseconds(amount)),
            step: 1,
            watch: Cell::default(),
        }
    }

    /// The same budget, counted in steps that take this long.
    pub fn priced(&self, step: Duration) -> Self {
        Self {
            step: nanoseconds(step).max(1),
            ..self.clone()
        }
    }

    /// The next `amount` of this budget, or what is left of it.
    pub fn at_most(&self, amount: Duration) -> Self {
        let start = self.account.spent();
        Self {
            start,
            end: self.end.min(start.saturating_add(nanoseconds(amount))),
            ..self.clone()
        }
    }

    pub fn at_most_steps(&self, steps: u64) -> Self {
        self.at_most(Duration::from_nanos(steps.saturating_mul(self.step)))
    }

    /// One of so many equal parts of what is left.
    pub fn part(&self, parts: u32) -> Self {
        self.at_most(self.left() / parts)
    }

    #[inline]
    pub fn spend(&self, steps: u64) {
        self.account.charge_alone(steps.saturating_mul(self.step));
    }

    /// Spends the steps if there are so many left, and says whether there were.
    pub fn afford(&self, steps: u64) -> bool {
        let is_affordable = steps <= self.steps_left();
        if is_affordable {
            self.spend(steps);
        }
        is_affordable
    }

    pub fn left(&self) -> Duration {
        Duration::from_nanos(self.end.saturating_sub(self.account.spent()).min(ENDLESS))
    }

    pub fn steps_left(&self) -> u64 {
        self.end.saturating_sub(self.account.spent()) / self.step
    }

    /// Since this budget was made.
    pub fn steps_spent(&self) -> u64 {
        (self.account.spent() - self.start) / self.step
    }

    /// Whether the search must stop: for its own counts, for those of the whole call, for the clock or for Ctrl-C.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.account.spent() >= self.end || self.account.is_overdrawn() || self.is_called_off()
    }

    #[inline]
    fn is_called_off(&self) -> bool {
        let mut watch = self.watch.get();
        let spent = self.account.spent();
        if spent >= watch.next_reading || watch.questions_left == 0 {
            watch = Watch {
                next_reading: spent + WORK_PER_CLOCK_READING,
                questions_left: QUESTIONS_PER_CLOCK_READING,
                is_called_off: self.account.is_called_off(),
            };
        }
        watch.questions_left -= 1;
        self.watch.set(watch);
        watch.is_called_off
    }
}
