use hdl::prelude::*;

use super::style::Style;
use super::synchroniser::Synchroniser;

/// What [`Crossing::pulse`](super::Crossing::pulse) gives.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Pulse {
    /// In the domain `from`: high in the cycles where an event is taken.
    pub ready: Bool,
    /// In the domain `to`: high for one cycle for each event that was taken.
    pub arrived: Bool,
}

/// Carries one event at a time to another clock, as a change of level that is then acknowledged.
#[module]
pub(super) struct PulseSynchroniser {
    stages: Param<usize>,
    to_style: Param<Style>,
    pub to_clock: Input<Clock>,
    pub to_reset: Input<Reset>,
    pub send: Input<Bool>,
    pub ready: Output<Bool>,
    pub arrived: Output<Bool>,
}

#[hardware]
impl Module for PulseSynchroniser {
    fn build(&self) {
        let to = self.to_style.on_ports(self.to_clock, self.to_reset, "to_reset");
        let synchroniser = || Synchroniser::builder().stages(self.stages).instantiate();
        let request = reg(false);
        if self.send && self.ready {
            request.set(!request);
        }

        let request_sync = to.scope(synchroniser);
        request_sync.level.set(request);
        let acknowledge = to.scope(|| reg_next(request_sync.settled, false));
        self.arrived.set(request_sync.settled != acknowledge);

        let acknowledge_sync = synchroniser();
        acknowledge_sync.level.set(acknowledge);
        self.ready.set(acknowledge_sync.settled == request);
    }
}
