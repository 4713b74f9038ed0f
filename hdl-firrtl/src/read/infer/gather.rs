//! Works out the type of every expression of a module as far as it is known, and notes what drives each open leaf.

use hdl_core::ir::{MAX_WIDTH, Name, Type, TypeKind};

use super::super::limits::Budget;
use super::super::mistake::Offset;
use super::super::syntax::{
    Body, DeclarationKind, FieldFinder, Interface, Memory, MemoryPorts, Open, Operation, Primitive, Shape,
    StatementKind, StepKind, Typed,
};
use super::constraints::{Amount, Constraints, Term, Vote};

pub struct Circuit<'a> {
    pub interfaces: &'a [Interface],
    pub bodies: &'a [Body],
    pub first_slots: &'a [u32],
    pub budget: &'a Budget,
}

/// A type that may depend on slots.
#[derive(Clone, Copy, PartialEq)]
enum Sketch {
    Known(Type),
    /// A `UInt`, an `SInt` or an `Analog`.
    Sized(Open, Amount),
    Reset(u32),
    /// The position of its element among the members.
    Vector(u32),
    /// A run of the members.
    Bundle(u32, u32),
    /// Ill typed, or of no concern to inference.
    Other,
}

#[derive(Clone, Copy)]
struct Member {
    name: Option<Name>,
    flipped: bool,
    sketch: Sketch,
}

struct Gatherer<'a> {
    circuit: &'a Circuit<'a>,
    module: usize,
    declared: Vec<Sketch>,
    memory_data: Vec<Sketch>,
    members: Vec<Member>,
    fields: FieldFinder,
    constraints: Constraints,
    at: Offset,
}

pub fn gather(circuit: &Circuit<'_>, module: usize) -> Constraints {
    let body = &circuit.bodies[module];
    if body.slots == 0 && body.children().all(|(child, _)| circuit.bodies[child].slots == 0) {
        return Constraints::default();
    }
    let (memory_data, members, fields, constraints) = Default::default();
    let declared = vec![Sketch::Other; body.declarations.len()];
    let mut gatherer = Gatherer { circuit, module, declared, memory_data, members, fields, constraints, at: 0 };
    for (number, port) in circuit.interfaces[module].ports.iter().enumerate() {
        gatherer.declared[number] = gatherer.typed(module, &port.typed);
    }
    let mut stack = Vec::new();
    for (statement, steps) in body.statements() {
        stack.clear();
        gatherer.at = statement.at;
        steps.iter().for_each(|step| gatherer.step(body, step.kind, &mut stack));
        gatherer.statement(body, statement.kind, &stack);
    }
    gatherer.constraints
}

impl Gatherer<'_> {
    fn statement(&mut self, body: &Body, kind: StatementKind, operands: &[Sketch]) {
        match (kind, operands) {
            (StatementKind::Declare(number), _) => {
                self.declared[number as usize] =
                    self.declaration(body, body.declarations[number as usize].kind, operands);
            }
            (StatementKind::Clock(register), &[_, _, value]) => self.connect(self.declared[register as usize], value),
            (StatementKind::Connect { .. } | StatementKind::Define, &[sink, value]) => self.connect(sink, value),
            (StatementKind::Attach, _) => operands.windows(2).for_each(|pair| self.connect(pair[0], pair[1])),
            _ => {}
        }
    }

    fn declaration(&mut self, body: &Body, kind: DeclarationKind, operands: &[Sketch]) -> Sketch {
        match kind {
            DeclarationKind::Node => operands[0],
            DeclarationKind::Wire(ty) | DeclarationKind::Register(ty) => {
                self.typed(self.module, &body.types[ty as usize])
            }
            DeclarationKind::Instance(child) => {
                let ports = self.circuit.interfaces[child as usize].ports.iter().map(|port| {
                    let sketch = self.typed(child as usize, &port.typed);
                    Member { name: Some(port.name), flipped: port.is_input, sketch }
                });
                let ports = ports.collect();
                self.bundle(ports)
            }
            DeclarationKind::Memory(memory) => self.memory(&body.memories[memory as usize]),
            DeclarationKind::Accessor(accessor) => self.memory_data[body.accessors[accessor as usize].memory as usize],
            DeclarationKind::Port | DeclarationKind::Broken => Sketch::Other,
        }
    }

    fn memory(&mut self, memory: &Memory) -> Sketch {
        let data = self.typed(self.module, &memory.data);
        self.memory_data.push(data);
        let MemoryPorts::Declared(ports) = &memory.ports else { return Sketch::Other };
        let mask = self.mask(data);
        let ports = ports.iter().map(|&(name, access)| {
            let fields = access.fields().map(|(name, role)| {
                let sketch = role.pick(memory.depth, Sketch::Known, data, mask);
                Member { name: Some(Name::new(name)), flipped: role.is_output(), sketch }
            });
            Member { name: Some(name), flipped: true, sketch: self.bundle(fields.collect()) }
        });
        let ports = ports.collect();
        self.bundle(ports)
    }

    fn mask(&mut self, data: Sketch) -> Sketch {
        self.map_members(data, &mut |this, member| this.mask(member.sketch)).unwrap_or(Sketch::Known(Type::BOOL))
    }

    fn typed(&mut self, module: usize, typed: &Typed) -> Sketch {
        self.sketch(&typed.shape, &mut (self.circuit.first_slots[module] + typed.first_slot))
    }

    fn sketch(&mut self, shape: &Shape, next_slot: &mut u32) -> Sketch {
        match shape {
            &Shape::Known(ty) => Sketch::Known(ty),
            &Shape::Open(open) => {
                let slot = std::mem::replace(next_slot, *next_slot + 1);
                if open == Open::Reset { Sketch::Reset(slot) } else { Sketch::Sized(open, Amount::Slot(slot)) }
            }
            Shape::Vector(element, _) => {
                let element = self.sketch(element, next_slot);
                self.vector(element)
            }
            Shape::Bundle(fields) => {
                let fields = fields.iter().map(|field| {
                    let sketch = self.sketch(&field.shape, next_slot);
                    Member { name: Some(field.name), flipped: field.flipped, sketch }
                });
                let fields = fields.collect();
                self.bundle(fields)
            }
            Shape::Probe(inner) => {
                let inner = self.sketch(inner, next_slot);
                self.passive(inner)
            }
        }
    }

    fn passive(&mut self, sketch: Sketch) -> Sketch {
        self.map_members(sketch, &mut |this, member| this.passive(member.sketch)).unwrap_or(sketch)
    }

    fn vector(&mut self, sketch: Sketch) -> Sketch {
        self.members.push(Member { name: None, flipped: false, sketch });
        Sketch::Vector(self.members.len() as u32 - 1)
    }

    fn bundle(&mut self, fields: Vec<Member>) -> Sketch {
        let bundle = Sketch::Bundle(self.members.len() as u32, fields.len() as u32);
        self.members.extend(fields);
        bundle
    }

    /// The fields of a bundle, or the one element of a vector.
    fn members_of(&self, sketch: Sketch) -> Option<Vec<Member>> {
        let members = match sketch {
            Sketch::Bundle(first, count) => self.members[first as usize..][..count as usize].to_vec(),
            Sketch::Known(ty) if let TypeKind::Bundle(bundle) = ty.kind() => {
                Vec::from_iter(bundle.fields.iter().map(|f| Member {
                    name: Some(f.name),
                    flipped: f.flipped,
                    sketch: Sketch::Known(f.ty),
                }))
            }
            _ => vec![Member { name: None, flipped: false, sketch: self.element(sketch)? }],
        };
        self.circuit.budget.spend(members.len() as u64).then_some(members)
    }

    /// A passive aggregate like this one, with other members.
    fn map_members(&mut self, sketch: Sketch, map: &mut dyn FnMut(&mut Self, Member) -> Sketch) -> Option<Sketch> {
        let mut members = self.members_of(sketch)?;
        for member in &mut members {
            *member = Member { sketch: map(self, *member), flipped: false, ..*member };
        }
        Some(match members[..] {
            [Member { name: None, sketch, .. }] => self.vector(sketch),
            _ => self.bundle(members),
        })
    }

    fn element(&self, vector: Sketch) -> Option<Sketch> {
        match vector {
            Sketch::Vector(element) => Some(self.members[element as usize].sketch),
            Sketch::Known(ty) if let TypeKind::Vector(element, _) = ty.kind() => Some(Sketch::Known(element)),
            _ => None,
        }
    }

    /// The field called `name`, or without a name the element.
    fn member(&mut self, whole: Sketch, name: Option<Name>) -> Sketch {
        let found = match (whole, name) {
            (_, None) => self.element(whole),
            (Sketch::Bundle(first, count), Some(name)) => {
                let fields = &self.members[first as usize..][..count as usize];
                // Odd, unlike the address of any interned bundle.
                let key = first as usize * 2 + 1;
                let position = self.fields.find(key, fields.iter().map(|field| field.name.unwrap_or(name)), name);
                position.map(|position| fields[position as usize].sketch)
            }
            (Sketch::Known(ty), Some(name)) if let TypeKind::Bundle(bundle) = ty.kind() => {
                self.fields.find_in(bundle, name).map(|position| Sketch::Known(bundle.fields[position as usize].ty))
            }
            _ => None,
        };
        found.unwrap_or(Sketch::Other)
    }

    fn connect(&mut self, sink: Sketch, value: Sketch) {
        if matches!((sink, value), (Sketch::Known(_), Sketch::Known(_))) {
            return;
        }
        for member in self.members_of(sink).unwrap_or_default() {
            let other = self.member(value, member.name);
            if member.flipped { self.connect(other, member.sketch) } else { self.connect(member.sketch, other) }
        }
        match (sink, value) {
            (Sketch::Reset(a), Sketch::Reset(b)) => self.constraints.links.push((a, b)),
            (Sketch::Reset(slot), other) | (other, Sketch::Reset(slot)) if ground(other).is_some() => {
                let is_asynchronous = other == Sketch::Known(Type::ASYNC_RESET);
                self.constraints.votes.push(Vote { slot, is_asynchronous, at: self.at });
            }
            _ => {}
        }
        self.bound(sink, value);
        if let Sketch::Sized(Open::Analog, _) = value {
            self.bound(value, sink);
        }
    }

    fn bound(&mut self, sink: Sketch, value: Sketch) {
        if let Sketch::Sized(_, Amount::Slot(slot)) = sink {
            // What is ill typed still counts as a driver, so that it is the only mistake reported.
            self.constraints.bounds.push((slot, ground(value).map_or(Amount::Fixed(1), |(_, amount)| amount)));
        }
    }

    fn step(&mut self, body: &Body, step: StepKind, stack: &mut Vec<Sketch>) {
        let first = stack.len() - body.operand_count(step);
        let operands = &stack[first..];
        let result = match step {
            StepKind::Read(number) | StepKind::Write(number) => self.declared[number as usize],
            StepKind::Broken => Sketch::Other,
            StepKind::Literal(literal) => Sketch::Known(body.literals[literal as usize].1),
            StepKind::Field(name) => self.member(operands[0], Some(name)),
            StepKind::Index(_) | StepKind::DynamicIndex => self.member(operands[0], None),
            StepKind::Operation(operation) => self.operation(operation, operands),
            StepKind::AsReset(slot) => Sketch::Reset(self.circuit.first_slots[self.module] + slot),
            StepKind::ValidIf => operands[1],
            StepKind::Probe => self.passive(operands[0]),
            StepKind::ReadProbe => operands[0],
            StepKind::Intrinsic(number) => {
                let intrinsic = &body.intrinsics[number as usize];
                let result = intrinsic.result.as_ref().map_or(Sketch::Other, |typed| self.typed(self.module, typed));
                if intrinsic.is_multiplexer() {
                    operands.iter().skip(1).for_each(|&option| self.connect(result, option));
                }
                result
            }
        };
        stack.truncate(first);
        stack.push(result);
    }

    fn operation(&mut self, operation: Operation, operands: &[Sketch]) -> Sketch {
        let nothing = Sketch::Known(Type::uint(0));
        match operation.primitive {
            Primitive::AsClock => Sketch::Known(Type::CLOCK),
            Primitive::AsAsyncReset => Sketch::Known(Type::ASYNC_RESET),
            Primitive::Mux => self.either(operands[1], operands[2]),
            Primitive::Cat => operands.iter().fold(nothing, |whole, &part| self.apply(operation, whole, part)),
            primitive if primitive.has_fixed_width() => self.apply(operation, nothing, nothing),
            _ => self.apply(operation, operands[0], operands.get(1).copied().unwrap_or(nothing)),
        }
    }

    fn apply(&mut self, operation: Operation, a: Sketch, b: Sketch) -> Sketch {
        let (Some((is_signed, a)), Some((_, b))) = (ground(a), ground(b)) else { return Sketch::Other };
        let amount = if let (Amount::Fixed(a), Amount::Fixed(b)) = (a, b) {
            Amount::Fixed(operation.width(is_signed, a, b))
        } else {
            self.constraints.terms.push(Term { operation, is_signed, operands: [a, b] });
            Amount::Term(self.constraints.terms.len() as u32 - 1)
        };
        match (amount, operation.primitive.is_signed(is_signed)) {
            (Amount::Fixed(width), _) if width > MAX_WIDTH => Sketch::Other,
            (Amount::Fixed(width), true) => Sketch::Known(Type::sint(width)),
            (Amount::Fixed(width), false) => Sketch::Known(Type::uint(width)),
            (_, is_signed) => Sketch::Sized(if is_signed { Open::SInt } else { Open::UInt }, amount),
        }
    }

    /// The type of a multiplexer.
    fn either(&mut self, a: Sketch, b: Sketch) -> Sketch {
        match (a, b) {
            _ if a == b => a,
            (Sketch::Reset(_), other) | (other, Sketch::Reset(_)) => {
                self.connect(a, b);
                other
            }
            _ if ground(a).is_some() => self.apply(Operation::of(Primitive::Mux), a, b),
            _ => {
                let mut join = |this: &mut Self, member: Member| {
                    let other = this.member(b, member.name);
                    this.either(member.sketch, other)
                };
                self.map_members(a, &mut join).unwrap_or(Sketch::Other)
            }
        }
    }
}

/// Whether a ground type is signed, and its width.
fn ground(sketch: Sketch) -> Option<(bool, Amount)> {
    match sketch {
        Sketch::Known(ty) if ty.is_ground() => Some((ty.is_signed(), Amount::Fixed(ty.width()))),
        Sketch::Sized(open, amount) => Some((open == Open::SInt, amount)),
        Sketch::Reset(_) => Some((false, Amount::Fixed(1))),
        _ => None,
    }
}
