//! Finds the `Analog` signals that are one net, across all instances, and what drives each net.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{
    BinaryOp, Check, Circuit, Constant, Effect, EffectKind, ExprId, ExprKind, Module, ModuleId, Pad, Piece, Radix,
    SignalKind, Statement, Type,
};
use rustc_hash::FxHashMap;

use super::place::Place;

/// Makes the pad modules ordinary ones, which need no model. Returns which are drivers.
pub fn internalise_pads(circuit: &mut Circuit) -> SecondaryMap<ModuleId, bool> {
    let mut is_driver = SecondaryMap::new();
    for (id, module) in &mut circuit.modules {
        let Some(pad) = Pad::of(module) else { continue };
        (module.external, is_driver[id]) = (None, pad == Pad::Driver);
        let ports = module.ports.iter().map(|&port| module.exprs.push(ExprKind::Signal(port), module.signals[port].ty));
        match Vec::from_iter(ports)[..] {
            [pad, value, enable] => check_for_contention(module, pad, value, enable),
            [value, sink] => module.body.push(Statement::Connect { sink, value, locator: module.locator }),
            _ => {}
        }
    }
    is_driver
}

/// A driver has no clock, so the netlist gives this check the design's main one.
fn check_for_contention(driver: &mut Module, pad: ExprId, value: ExprId, enable: ExprId) {
    let agrees = driver.exprs.push(ExprKind::Binary(BinaryOp::Eq, pad, value), Type::BOOL);
    let number = |value| Piece::Value { value, radix: Radix::Hexadecimal, columns: None };
    let words = ["a driver puts 0x", " onto a net that another driver holds at 0x"].map(|it| Piece::Text(it.into()));
    let (kind, text) = (EffectKind::Check(Check::Assert, agrees), vec![words[0], number(value), words[1], number(pad)]);
    let clock = driver.exprs.push(ExprKind::Constant(Constant::ZERO), Type::CLOCK);
    let check = driver.effects.push(Effect::new(kind, clock, enable, text, driver.locator));
    driver.body.push(Statement::Effect(check));
}

/// A tri-state driver.
#[derive(Clone, Copy)]
pub struct Driver {
    pub value: Place,
    pub enable: Place,
}

/// Each net has one leader, which is a port of the top if any is.
#[derive(Default)]
pub struct Nets {
    leaders: FxHashMap<Place, Place>,
    drivers: FxHashMap<Place, Vec<Driver>>,
}

impl Nets {
    /// Joins what a module attaches, and its instances' ports to theirs. `children` has their numbers and modules.
    pub fn add_instance<'a>(&mut self, index: u32, module: &Module, children: impl Iterator<Item = (u32, &'a Module)>) {
        let rank = |(instance, signal): Place| {
            (instance, instance != index || module.signals[signal].kind != SignalKind::Input, signal)
        };
        let mut join = |left, right| {
            let mut pair = [self.leader(left), self.leader(right)];
            pair.sort_by_key(|&place| rank(place));
            self.leaders.extend((pair[0] != pair[1]).then_some((pair[1], pair[0])));
        };
        for statement in &module.body {
            let &Statement::Attach { nets, .. } = statement else { continue };
            let places = module.exprs[nets].iter().filter_map(|&net| match module.exprs[net].kind {
                ExprKind::Signal(signal) => Some((index, signal)),
                _ => None,
            });
            places.clone().zip(places.skip(1)).for_each(|(left, right)| join(left, right));
        }
        for (instance, (child, definition)) in module.instances.values().zip(children) {
            let ports = instance.ports.iter().zip(&definition.ports);
            for (&outer, &inner) in ports.filter(|(outer, _)| module.signals[**outer].ty.is_analog()) {
                join((index, outer), (child, inner));
            }
        }
    }

    /// Comes after every [`add_instance`](Self::add_instance).
    pub fn add_driver(&mut self, index: u32, module: &Module) {
        let [pad, value, enable] = [0, 1, 2].map(|port| (index, module.ports[port]));
        self.drivers.entry(self.leader(pad)).or_default().push(Driver { value, enable });
    }

    pub fn leader(&self, mut place: Place) -> Place {
        while let Some(&next) = self.leaders.get(&place) {
            place = next;
        }
        place
    }

    /// Those of a leader's net.
    pub fn drivers(&self, leader: Place) -> &[Driver] {
        self.drivers.get(&leader).map_or(&[], Vec::as_slice)
    }
}
