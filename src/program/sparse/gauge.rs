//! Keeps one operation within the size limit.

use super::family::Family;
use super::{Atom, Sparse};
use crate::error::Result;
use crate::limits::Meter;

/// Repeats and comparisons take time without adding to the result; this many times its size is allowed.
const WORK_PER_SIZE: usize = 16;
const WORK_PER_CLOCK_READING: usize = 1 << 16;

pub(crate) struct Gauge<'a> {
    operation: &'a str,
    meter: &'a Meter,
    allowance: usize,
    work: usize,
    next_reading: usize,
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
        }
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
        if self.work >= self.next_reading {
            self.next_reading = self.work + WORK_PER_CLOCK_READING;
            self.admit(self.work / WORK_PER_SIZE)?;
            self.meter.check(self.operation)?;
        }
        Ok(())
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
