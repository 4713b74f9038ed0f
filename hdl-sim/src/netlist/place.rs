use hdl_core::ir::SignalId;

/// The top is 0.
pub type InstanceIndex = u32;

/// A signal of one instance.
pub type Place = (InstanceIndex, SignalId);
