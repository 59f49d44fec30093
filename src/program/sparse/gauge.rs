//! Keeps one operation within the size limit, and charges its work to the search that asked for it.

use std::time::Duration;

use super::family::Family;
use super::{Atom, Sparse};
use crate::error::Result;
use crate::limits::Meter;

/// Repeats and comparisons take time without adding to the result; this many times its size is allowed.
const WORK_PER_SIZE: usize = 16;
const WORK_PER_CLOCK_READING: usize = 1 << 16;
/// What it takes to read or to write one atom occurrence.
const NANOSECONDS_PER_OCCURRENCE: u64 = 10;
/// The allocations of one operation take as long as this many occurrences.
const SETTING_UP: usize = 20;

pub(crate) struct Gauge<'a> {
    operation: &'a str,
    meter: &'a Meter,
    allowance: usize,
    work: usize,
    next_reading: usize,
    /// What one unit of the work takes, and what the meter has not been told of, in nanoseconds.
    price: u64,
    uncharged: u64,
}

impl<'a> Gauge<'a> {
    pub fn new(operation: &'a str, meter: &'a Meter, operands: usize) -> Self {
        let allowance = meter.size().saturating_add(operands);
        Self {
            operation,
            meter,
            allowance,
            work: 0,
            next_reading: WORK_PER_CLOCK_READING,
            price: NANOSECONDS_PER_OCCURRENCE,
            uncharged: NANOSECONDS_PER_OCCURRENCE * (SETTING_UP + operands) as u64,
        }
    }

    /// For work that takes longer than copying an atom does.
    pub fn priced(mut self, nanoseconds: u64) -> Self {
        self.price = nanoseconds;
        self
    }

    pub fn allowance(&self) -> usize {
        self.allowance
    }

    /// Refuses a result of this many atom occurrences if it is too large.
    pub fn admit(&self, occurrences: usize) -> Result<()> {
        if occurrences > self.allowance {
            Err(self.meter.too_large(self.operation))
        } else {
            Ok(())
        }
    }

    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        self.uncharged += self.price * work as u64;
        if self.work >= self.next_reading {
            self.next_reading = self.work + WORK_PER_CLOCK_READING;
            self.admit(self.work / WORK_PER_SIZE)?;
            self.charge();
            self.meter.check(self.operation)?;
        }
        Ok(())
    }

    fn charge(&mut self) {
        let work = Duration::from_nanos(std::mem::take(&mut self.uncharged));
        self.meter.charge(work);
    }

    /// Accounts for a body of about `work` atoms that was just added to a family.
    pub fn grow(&mut self, family: &mut Family, work: usize) -> Result<()> {
        if family.occurrences() > self.allowance + self.allowance / 2 {
            family.deduplicate();
            self.admit(family.occurrences())?;
        }
        self.spend(work + 1)
    }

    pub fn append(&self, result: &mut Sparse, head: Atom, family: &mut Family) -> Result<()> {
        result.append(head, family);
        self.admit(result.occurrences())
    }
}

impl Drop for Gauge<'_> {
    fn drop(&mut self) {
        self.charge();
    }
}
