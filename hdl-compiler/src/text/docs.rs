//! The doc comments of nets.

use hdl_core::ir::{GroupId, Name};
use rustc_hash::FxHashSet;

use super::lines::Lines;
use super::plan::{NetId, Plan};

/// Those that have been written. Each of an aggregate's appears once, however many elements it has.
#[derive(Default)]
pub struct Docs(FxHashSet<(GroupId, Option<Name>)>);

impl Docs {
    /// Only that of the aggregate that it is a leaf of.
    pub fn write_of_group(&mut self, plan: &Plan<'_>, net: NetId, out: &mut Lines) {
        if let Some(group) = plan.nets[net].group
            && self.0.insert((group, None))
            && let Some(doc) = plan.module.groups[group].doc
        {
            out.comment(doc.as_str());
        }
    }

    pub fn write(&mut self, plan: &Plan<'_>, net: NetId, out: &mut Lines) {
        self.write_of_group(plan, net, out);
        let net = &plan.nets[net];
        if let Some(doc) = net.doc.filter(|_| net.group.is_none_or(|group| self.0.insert((group, net.doc)))) {
            out.comment(doc.as_str());
        }
    }
}
