//! Limits that are running.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::account::{Account, nanoseconds};
use super::{DEFAULT_SEARCH_TIME, DEFAULT_SIZE, Limits, Listener, Work};
use crate::error::{Error, ErrorKind, Result, Setting};

/// The shares of a prover's turns add up to more than its time limit, since most turns end early. Where they do not,
/// the counts end the whole call at this many thousandths of the limit.
const WHOLE_CALL: u64 = 1250;
/// However short the limit, there is work for the check of sorts and for one short chain of laws.
const LEAST_WHOLE_CALL: Duration = Duration::from_millis(40);

/// A sample's value is unknown if one defined operator takes more than this many thousandths of the time limit for it.
/// Some dozens of samples then cost a small part of the limit, whatever the definition.
const ONE_SAMPLE: u64 = 4;
/// An everyday fixed point on a dozen atoms fits in this.
const LEAST_FOR_ONE_SAMPLE: Duration = Duration::from_millis(1);

/// The size limit, the time limit and the account of one call. Copies share the account.
#[derive(Clone)]
pub(crate) struct Meter {
    size: usize,
    /// What shares are taken of.
    time: Duration,
    /// The most work for one value of a defined operator.
    patience: Duration,
    listener: Option<Listener>,
    account: Arc<Account>,
}

impl Meter {
    pub(super) fn new(limits: &Limits, time: Option<Duration>) -> Self {
        let on_the_clock = if limits.has_clock { time } else { None };
        let deadline = on_the_clock.and_then(|time| Instant::now().checked_add(time));
        Self {
            size: limits.size,
            time: time.unwrap_or(DEFAULT_SEARCH_TIME),
            patience: Duration::MAX,
            listener: limits.listener.clone(),
            account: Arc::new(Account::new(deadline, limits.interrupt.clone())),
        }
    }

    fn with_account(&self, account: Account) -> Self {
        Self {
            account: Arc::new(account),
            listener: self.listener.clone(),
            ..*self
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The same with a size limit of at most `occurrences`, for values that are only probes.
    pub fn capped(&self, occurrences: usize) -> Self {
        Self {
            size: self.size.min(occurrences),
            ..self.clone()
        }
    }

    /// For values on samples, which are left unknown if they are larger than this or take long.
    pub fn for_samples(&self, occurrences: usize) -> Self {
        Self {
            patience: self.share(ONE_SAMPLE).max(LEAST_FOR_ONE_SAMPLE),
            ..self.capped(occurrences)
        }
    }

    /// For working out one value of a defined operator, with all that its definition uses.
    pub fn for_one_value(&self) -> Self {
        self.at_most(self.patience)
    }

    /// A meter that expires after this much work, which is charged to this one when its last copy is dropped.
    pub fn at_most(&self, work: Duration) -> Self {
        self.with_account(Account::paid_by(&self.account, nanoseconds(work)))
    }

    /// A meter that expires by its counts too, once all the searches of a call have had what the time limit allows.
    pub fn for_a_whole_call(&self) -> Self {
        self.at_most(self.share(WHOLE_CALL).max(LEAST_WHOLE_CALL))
    }

    /// For a call inside this one that has its own time limit, and whose course owes nothing to this one's limits.
    /// If it is cut short on this one's account, this one has expired too.
    pub fn for_an_inner_call(&self, time: Duration) -> Self {
        let inner = Self {
            size: DEFAULT_SIZE,
            time,
            ..self.clone()
        };
        inner.for_a_whole_call()
    }

    /// The same deadline and account, and the shares for one of so many tasks.
    pub fn shared_among(&self, tasks: usize) -> Self {
        Self {
            time: self.time / tasks.clamp(1, u32::MAX as usize) as u32,
            ..self.clone()
        }
    }

    /// The same deadline and interrupt with an empty account, for a search that sets the price of its evaluations itself.
    pub fn apart(&self) -> Self {
        self.with_account(self.account.beside())
    }

    /// The same size limit and nothing else, for checking a result that is already in hand.
    pub fn unhurried(&self) -> Self {
        Limits::default().with_size(self.size).start()
    }

    /// Like [`Self::unhurried`], but its work is charged to this one when its last copy is dropped.
    pub fn on_credit(&self) -> Self {
        Self {
            listener: None,
            ..self.with_account(Account::on_credit(&self.account))
        }
    }

    /// So many thousandths of the time limit.
    pub fn share(&self, thousandths: u64) -> Duration {
        let share = (nanoseconds(self.time) / 1000).saturating_mul(thousandths);
        Duration::from_nanos(share)
    }

    /// A number of things: `count` for each second of the time limit.
    pub fn per_second(&self, count: u64) -> u64 {
        (count as f64 * self.time.as_secs_f64()).min(1e15) as u64
    }

    /// The work that is expected to take this long, from now on.
    pub fn work(&self, amount: Duration) -> Work {
        Work::new(&self.account, amount)
    }

    /// Accounts for something that was done, in whichever search is running. Any thread may call it.
    #[inline]
    pub fn charge(&self, work: Duration) {
        self.account.charge(nanoseconds(work));
    }

    /// All that has been charged.
    pub fn spent(&self) -> Duration {
        Duration::from_nanos(self.account.spent())
    }

    pub fn is_interrupted(&self) -> bool {
        self.account.is_interrupted()
    }

    pub fn expired(&self) -> bool {
        self.account.is_overdrawn() || self.account.is_called_off()
    }

    pub fn check(&self, work: &str) -> Result<()> {
        if self.expired() {
            return Err(self.stopped(work));
        }
        Ok(())
    }

    /// Like [`Self::check`], and so cheap that it can stand in any loop, since it does not read the clock.
    #[inline]
    pub fn check_counts(&self, work: &str) -> Result<()> {
        if self.account.is_overdrawn() {
            return Err(self.stopped(work));
        }
        Ok(())
    }

    fn stopped(&self, work: &str) -> Error {
        if self.is_interrupted() {
            return Error::new(ErrorKind::Stopped, format!("`{work}` was interrupted"));
        }
        let message = format!("`{work}` was stopped before it finished");
        Error::new(ErrorKind::Stopped, message).mended_by(Setting::TimeLimit, "allow more time")
    }

    pub fn too_large(&self, operation: &str) -> Error {
        let message = format!(
            "`{operation}` would pass the size limit of {} atom occurrences",
            self.size
        );
        Error::new(ErrorKind::Limit, message)
            .mended_by(Setting::SizeLimit, "use fewer atoms, or raise the limit")
    }

    pub fn report(&self, phrase: impl FnOnce() -> String) {
        if let Some(listener) = &self.listener {
            listener(&phrase());
        }
    }
}
