//! When the clock inputs change. Each starts low, and rises after half of its period.

/// Edges fall on multiples of half a nanosecond, so there is always a tick between two for a reset to change at.
pub const TICKS_PER_NANOSECOND: u64 = 10;
const DEFAULT_NANOSECONDS: u64 = 10;

pub struct Clock {
    /// Its position among the ports, and its word of state. A design without a clock has a clock with neither.
    pub port: Option<(usize, u32)>,
    half_period: u64,
    pub next_edge: u64,
    pub high: bool,
    pub rises: u64,
}

impl Clock {
    pub fn new(port: Option<(usize, u32)>) -> Self {
        let half_period = DEFAULT_NANOSECONDS * TICKS_PER_NANOSECOND / 2;
        Self { port, half_period, next_edge: half_period, high: false, rises: 0 }
    }

    /// The present half of the period starts again at `now`.
    pub fn set_period(&mut self, nanoseconds: u32, now: u64) {
        self.half_period = u64::from(nanoseconds) * TICKS_PER_NANOSECOND / 2;
        self.next_edge = now + self.half_period;
    }

    pub fn toggle(&mut self) {
        self.high = !self.high;
        self.rises += self.high as u64;
        self.next_edge += self.half_period;
    }
}
