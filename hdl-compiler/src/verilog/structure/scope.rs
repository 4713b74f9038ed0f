//! The variables of one module, and where in them each net is.

use std::ops::{Index, Range};

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use hdl_core::ir::{Instance, InstanceId, Module, ModuleId, SignalKind, Type};

use super::shapes::{Shape, ShapeId, Shapes};
use super::tree::Tree;
use super::variables::{Layout, Variable};
use crate::identifiers::{Identifier, Namespace};
use crate::text::plan::{Names, NetId, NetKind, Outline, Plan, net_of};
use crate::verilog::keywords::is_reserved;

/// A variable, or a member of one at any depth.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PlaceId(u32);
entity_impl!(PlaceId);

#[derive(Clone)]
pub struct Place {
    /// How it is written: `slots[1].class`.
    pub path: String,
    pub shape: ShapeId,
    pub parent: Option<PlaceId>,
    leaves: Range<usize>,
}

/// What a port of an instance is connected to.
#[derive(Clone)]
pub struct Connection {
    /// The net in this module of each leaf.
    pub pins: Vec<NetId>,
    pub shape: ShapeId,
    pub name: Identifier,
    /// A variable of the port's shape. One for an input may prove needless. An input without one takes an expression.
    pub place: Option<PlaceId>,
    pub is_input: bool,
    /// Whether the variable is there only for this.
    pub is_own: bool,
}

#[derive(Clone, Default)]
pub struct Scope {
    places: PrimaryMap<PlaceId, Place>,
    /// The ground places of each variable in turn, with the nets that they stand for.
    leaves: Vec<(PlaceId, NetId)>,
    homes: SecondaryMap<NetId, PackedOption<PlaceId>>,
    names: Vec<Identifier>,
    pub ports: Vec<PlaceId>,
    /// The position of each leaf among the flat ports.
    positions: SecondaryMap<NetId, usize>,
    /// The registers and wires.
    pub locals: Vec<PlaceId>,
    pub connections: SecondaryMap<InstanceId, Vec<Connection>>,
    /// One for each of the plan's assertions.
    pub labels: Vec<Option<Identifier>>,
}

impl Scope {
    pub(super) fn of_ports(module: &Module, outline: &Outline, layout: &Layout, shapes: &mut Shapes) -> Self {
        let mut scope = Self::default();
        module.ports.iter().enumerate().for_each(|(position, &port)| scope.positions[net_of(port)] = position);
        scope.names.extend(outline.instances.iter().chain(&outline.unavailable).cloned());
        scope.names.extend(module.public.then(|| outline.name.clone()));
        let flat_name = |scope: &Self, port: &Variable| outline.ports[scope.positions[port.tree.first()]].clone();
        let (aggregates, singles): (Vec<_>, Vec<_>) = layout.ports.iter().partition(|port| port.is_aggregate());
        scope.names.extend(Vec::from_iter(singles.into_iter().map(|port| flat_name(&scope, port))));
        let wanted = aggregates.into_iter().map(|port| {
            let is_input = module.signals[module.ports[scope.positions[port.tree.first()]]].kind == SignalKind::Input;
            let mark = match port.tree.direction() {
                "" => "",
                _ if is_input => "_i",
                _ => "_o",
            };
            format!("{}{mark}", port.stem).into()
        });
        let mut names = scope.claim(wanted.collect()).into_iter();
        for port in &layout.ports {
            let name = port.is_aggregate().then(|| names.next()).flatten().unwrap_or_else(|| flat_name(&scope, port));
            let shape = match port.tree {
                Tree::Leaf(net, ty)
                    if module.external.is_some()
                        || module.signals[module.ports[scope.positions[net]]].parameter().is_some() =>
                {
                    shapes.ground(Type::uint(ty.width()))
                }
                _ => shapes.of_tree(&port.tree, &format!("{}_{}", outline.name, port.stem)),
            };
            let place = scope.declare(&name, shape, &port.tree.leaves(), shapes);
            scope.settle(place);
            scope.ports.push(place);
        }
        scope
    }

    /// Grants the names of memories and switches again. The plan chose them apart from the flat ports only.
    pub(super) fn adopt(&mut self, Names { memories, switches, .. }: &mut Names) {
        let granted = self.claim(memories.values().chain(&*switches).cloned().collect());
        memories.values_mut().chain(switches).zip(granted).for_each(|(name, granted)| *name = granted);
    }

    /// `others` has the ports of the modules that it instantiates.
    pub(super) fn add_body(
        &mut self,
        plan: &Plan<'_>,
        layout: &Layout,
        others: &SecondaryMap<ModuleId, Self>,
        shapes: &mut Shapes,
    ) {
        plan.names.variants.iter().for_each(|variant| _ = shapes.ground(variant.ty));
        let mut namespace = self.namespace();
        self.add_locals(plan, layout, &mut namespace, shapes);
        for ((id, instance), name) in plan.module.instances.iter().zip(&plan.outline.instances) {
            let child = &others[instance.module];
            let definition = &plan.circuit.modules[instance.module];
            let signal = |port| &definition.signals[definition.ports[child.positions[child.first_net(port)]]];
            for &port in child.ports.iter().filter(|&&port| signal(port).parameter().is_none()) {
                let mut connection = self.connect(plan, instance, child, port, shapes);
                if connection.is_own {
                    let wanted = format!("{name}_{}", connection.name).into();
                    let name = namespace.claim(vec![wanted], |_, _| false).remove(0);
                    let place = self.declare(&name, connection.shape, &connection.pins, shapes);
                    self.names.push(name);
                    connection.place = Some(place);
                    if !connection.is_input {
                        self.settle(place);
                    }
                }
                self.connections[id].push(connection);
            }
        }
        for (id, net) in &plan.nets {
            if let NetKind::Alias(other) = net.kind {
                self.homes[id] = self.homes[id].expand().or(self.homes[other].expand()).into();
            }
        }
        let labels = plan.effects.assertions.iter().map(|it| it.name.map(|name| namespace.invent(name.as_str())));
        self.labels = labels.collect();
        self.names.extend(self.labels.iter().flatten().cloned());
    }

    fn add_locals(&mut self, plan: &Plan<'_>, layout: &Layout, namespace: &mut Namespace, shapes: &mut Shapes) {
        let mut is_placed = SecondaryMap::<NetId, bool>::new();
        layout.locals.iter().flat_map(|local| local.tree.leaves()).for_each(|net| is_placed[net] = true);
        for pin in plan.module.instances.values().flat_map(|instance| &instance.ports) {
            let signal = &plan.module.signals[*pin];
            is_placed[net_of(*pin)] = matches!(signal.kind, SignalKind::InstanceOutput(_)) && !signal.ty.is_analog();
        }
        let singles = plan.nets.iter().filter(|&(id, net)| match net.kind {
            NetKind::Wire | NetKind::Register | NetKind::Supplied => !is_placed[id],
            _ => layout.doubled.contains(id),
        });
        let mut locals = Vec::from_iter(layout.locals.iter().map(|local| {
            let shape = shapes.of_tree(&local.tree, &format!("{}_{}", plan.outline.name, local.stem));
            (format!("{}{}", local.stem, local.tree.direction()).into(), shape, local.tree.leaves())
        }));
        locals.extend(singles.map(|(id, net)| (net.name.clone(), shapes.ground(net.ty), vec![id])));
        let names =
            namespace.claim(locals.iter_mut().map(|local| std::mem::take(&mut local.0)).collect(), |_, _| false);
        for ((_, shape, leaves), name) in locals.into_iter().zip(names) {
            let place = self.declare(&name, shape, &leaves, shapes);
            self.settle(place);
            self.locals.push(place);
            self.names.push(name);
        }
        let mut locals = std::mem::take(&mut self.locals);
        let mut order = SecondaryMap::<NetId, usize>::new();
        plan.definitions.iter().zip(1..).for_each(|(&net, position)| order[net] = position);
        locals.sort_by_key(|&place| (order[self.first_net(place)], self.first_net(place)));
        self.locals = locals;
    }

    fn connect(
        &self,
        plan: &Plan<'_>,
        instance: &Instance,
        child: &Self,
        port: PlaceId,
        shapes: &Shapes,
    ) -> Connection {
        let signals = Vec::from_iter(child.leaves(port).iter().map(|&(_, net)| instance.ports[child.positions[net]]));
        let (pins, shape) = (Vec::from_iter(signals.iter().map(|&pin| net_of(pin))), child[port].shape);
        let first = &plan.module.signals[signals[0]];
        let is_input = matches!(first.kind, SignalKind::InstanceInput(_)) && !first.ty.is_analog();
        let copy = |pin: NetId| match plan.nets[pin].kind {
            NetKind::Alias(copy) => self.homes[copy].expand(),
            _ => self.homes[pin].expand(),
        };
        let copies = Option::<Vec<_>>::from_iter(pins.iter().map(|&pin| copy(pin)));
        let place = copies.filter(|_| !is_input).and_then(|copies| self.whole(&copies, shape));
        let is_own =
            if is_input { matches!(shapes[shape], Shape::Array { .. } | Shape::Struct(_)) } else { place.is_none() };
        Connection { pins, shape, name: child[port].path.clone().into(), place, is_input, is_own }
    }

    fn namespace(&self) -> Namespace {
        let mut namespace = Namespace::new(is_reserved);
        self.names.iter().for_each(|name| namespace.block(name.clone()));
        namespace
    }

    fn claim(&mut self, wanted: Vec<Identifier>) -> Vec<Identifier> {
        let names = self.namespace().claim(wanted, |_, _| false);
        self.names.extend(names.iter().cloned());
        names
    }

    fn declare(&mut self, name: &str, shape: ShapeId, nets: &[NetId], shapes: &Shapes) -> PlaceId {
        self.add_place(name.into(), shape, None, &mut nets.iter().copied(), shapes)
    }

    fn add_place(
        &mut self,
        path: String,
        shape: ShapeId,
        parent: Option<PlaceId>,
        nets: &mut dyn Iterator<Item = NetId>,
        shapes: &Shapes,
    ) -> PlaceId {
        let members = match shapes[shape] {
            Shape::Array { element, low, length } => {
                Vec::from_iter((low..low + length).map(|index| (format!("{path}[{index}]"), element)))
            }
            Shape::Struct(ref it) => {
                it.fields.iter().map(|field| (format!("{path}.{}", field.name), field.shape)).collect()
            }
            _ => Vec::new(),
        };
        let start = self.leaves.len();
        let place = self.places.push(Place { path, shape, parent, leaves: start..start });
        if members.is_empty() {
            self.leaves.extend(nets.next().map(|net| (place, net)));
        }
        members.into_iter().for_each(|(path, shape)| _ = self.add_place(path, shape, Some(place), nets, shapes));
        self.places[place].leaves.end = self.leaves.len();
        place
    }

    /// Makes a variable the one that its nets are read from and assigned to.
    fn settle(&mut self, variable: PlaceId) {
        for &(place, net) in &self.leaves[self.places[variable].leaves.clone()] {
            self.homes[net] = place.into();
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &Identifier> {
        self.names.iter()
    }

    /// Those of its variables, and of the ports of its instances: what one is given may need a cast.
    pub fn shapes(&self) -> impl Iterator<Item = ShapeId> {
        let connections = self.connections.values().flatten();
        self.places.values().map(|place| place.shape).chain(connections.map(|connection| connection.shape))
    }

    pub fn home(&self, net: NetId) -> PlaceId {
        self.homes[net].expect("a net that is written or read has a variable")
    }

    pub fn leaves(&self, place: PlaceId) -> &[(PlaceId, NetId)] {
        &self.leaves[self[place].leaves.clone()]
    }

    /// Its leaves from the highest bits down: the first field, but the last element.
    pub fn packed(&self, place: PlaceId, shapes: &Shapes) -> Vec<PlaceId> {
        let member = |leaf: PlaceId| self.ancestry(leaf).find(|&it| self[it].parent == Some(place));
        let Some(mut members) = Option::<Vec<_>>::from_iter(self.leaves(place).iter().map(|leaf| member(leaf.0)))
        else {
            return vec![place];
        };
        members.dedup();
        if matches!(shapes[self[place].shape], Shape::Array { .. }) {
            members.reverse();
        }
        members.into_iter().flat_map(|member| self.packed(member, shapes)).collect()
    }

    pub fn first_net(&self, place: PlaceId) -> NetId {
        self.leaves(place)[0].1
    }

    /// A place, and then each that it is a member of.
    pub fn ancestry(&self, place: PlaceId) -> impl Iterator<Item = PlaceId> {
        std::iter::successors(Some(place), |&place| self[place].parent)
    }

    /// The place of this shape that has just these leaves.
    pub fn whole(&self, leaves: &[PlaceId], shape: ShapeId) -> Option<PlaceId> {
        let place = self.ancestry(leaves[0]).find(|&place| self[place].shape == shape)?;
        self.leaves(place).iter().map(|leaf| leaf.0).eq(leaves.iter().copied()).then_some(place)
    }
}

impl Index<PlaceId> for Scope {
    type Output = Place;

    fn index(&self, id: PlaceId) -> &Place {
        &self.places[id]
    }
}
