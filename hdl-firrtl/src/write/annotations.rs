//! What FIRRTL says in annotations: those that no pass has taken, and what the passes made of the others.

use hdl_compiler::annotations::{Entity, implied};
use hdl_core::ir::{Attached, Module};

pub fn of(module: &Module, entity: Entity) -> Vec<Attached> {
    let mut all = implied(module, entity);
    all.extend_from_slice(entity.annotations(module).as_slice());
    all
}
