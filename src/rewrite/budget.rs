//! What a search may spend.

use crate::limits::Meter;

/// Work is counted in units of roughly 50 ns. These are the prices.
pub(super) mod price {
    pub const MATCH: u64 = 3;
    pub const GOAL: u64 = 20;
    pub const TERM: u64 = 8;
    pub const CLASS: u64 = 100;
    /// For each node of the e-graph, whenever all are visited.
    pub const VISIT: u64 = 2;
}

pub(super) struct Budget<'a> {
    meter: &'a Meter,
    pub spent: u64,
    pub limit: u64,
    next_clock_reading: u64,
    /// By the clock, or by a fault.
    pub is_halted: bool,
}

impl<'a> Budget<'a> {
    pub fn new(meter: &'a Meter) -> Self {
        Self {
            meter,
            spent: 0,
            limit: 0,
            next_clock_reading: 0,
            is_halted: false,
        }
    }

    pub fn is_spent(&mut self) -> bool {
        const WORK_PER_CLOCK_READING: u64 = 500;
        if self.spent >= self.next_clock_reading {
            self.next_clock_reading = self.spent + WORK_PER_CLOCK_READING;
            self.is_halted |= self.meter.expired();
        }
        self.spent >= self.limit || self.is_halted
    }
}
