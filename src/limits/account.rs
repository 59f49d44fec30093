//! The work that one call has done so far, and the three things that can end it: its counts, the clock and Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

/// Work is counted in the nanoseconds that it is expected to take. No clock is read for that.
pub(super) type Nanoseconds = u64;

/// Over a century, and far enough from overflow for any sum of a few.
pub(super) const ENDLESS: Nanoseconds = u64::MAX / 4;

pub(super) fn nanoseconds(time: Duration) -> Nanoseconds {
    time.as_nanos().min(ENDLESS.into()) as Nanoseconds
}

#[derive(Debug)]
pub(super) struct Account {
    spent: AtomicU64,
    most: Nanoseconds,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    /// The account that pays for all of this one, once it is closed.
    payer: Option<Arc<Account>>,
}

impl Account {
    pub fn new(deadline: Option<Instant>, interrupt: Option<Arc<AtomicBool>>) -> Self {
        Self {
            spent: AtomicU64::new(0),
            most: ENDLESS,
            deadline,
            interrupt,
            payer: None,
        }
    }

    /// One with the same clock and interrupt, and counts of its own.
    pub fn beside(&self) -> Self {
        Self::new(self.deadline, self.interrupt.clone())
    }

    /// One that may spend `most`, or what the payer has left if that is less.
    pub fn paid_by(payer: &Arc<Self>, most: Nanoseconds) -> Self {
        let mut account = payer.beside();
        account.most = most.min(payer.most.saturating_sub(payer.spent()));
        account.payer = Some(payer.clone());
        account
    }

    /// One that nothing stops, not even the clock.
    pub fn on_credit(payer: &Arc<Self>) -> Self {
        let mut account = Self::new(None, None);
        account.payer = Some(payer.clone());
        account
    }

    #[inline]
    pub fn spent(&self) -> Nanoseconds {
        self.spent.load(Relaxed)
    }

    #[inline]
    pub fn charge(&self, amount: Nanoseconds) {
        self.spent.fetch_add(amount, Relaxed);
    }

    /// Quicker than [`Self::charge`], and right only while no other thread charges this account.
    #[inline]
    pub fn charge_alone(&self, amount: Nanoseconds) {
        let spent = self.spent().saturating_add(amount).min(ENDLESS);
        self.spent.store(spent, Relaxed);
    }

    #[inline]
    pub fn is_overdrawn(&self) -> bool {
        self.spent() >= self.most
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt
            .as_ref()
            .is_some_and(|flag| flag.load(Relaxed))
    }

    /// Whether Ctrl-C or the clock says to stop.
    pub fn is_called_off(&self) -> bool {
        self.is_interrupted() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        if let Some(payer) = &self.payer {
            payer.charge(self.spent());
        }
    }
}
