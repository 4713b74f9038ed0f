use hdl::prelude::*;

/// A domain without its signals. With it, a module builds a second domain on ports of its own.
#[derive(Clone, Copy)]
pub(super) struct Style {
    falling_edge: bool,
    asynchronous: bool,
    active_low: bool,
}

impl Style {
    pub fn of(domain: Domain) -> Self {
        Self {
            falling_edge: domain.is_falling_edge(),
            asynchronous: domain.is_asynchronous(),
            active_low: domain.is_active_low(),
        }
    }

    pub fn on(self, clock: Clock, reset: Reset) -> Domain {
        let domain = Domain::new(clock).reset(reset);
        let domain = if self.falling_edge { domain.falling_edge() } else { domain };
        let domain = if self.asynchronous { domain.asynchronous() } else { domain };
        if self.active_low { domain.active_low() } else { domain }
    }

    /// As [`on`](Self::on), and the name of the reset port tells its polarity.
    pub fn on_ports(self, clock: Clock, reset: Reset, reset_name: &str) -> Domain {
        if self.active_low {
            rename(reset, format!("{reset_name}_n"));
        }
        self.on(clock, reset)
    }
}

/// A domain's reset as it is wired, whichever its polarity.
pub(super) fn reset_wire(domain: Domain) -> Bool {
    if domain.is_active_low() { !domain.in_reset() } else { domain.in_reset() }
}
