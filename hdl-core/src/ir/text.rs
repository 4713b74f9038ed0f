//! The IR as text, for snapshots and debugging. The alternate form, `{:#}`, adds locators.

use std::fmt::{self, Display, Formatter};

use cranelift_entity::SecondaryMap;

use super::{
    Circuit, Effect, EffectKind, ExprId, ExprKind, Locator, Module, Piece, SignalId, SignalKind, Statement, TypeKind,
};

/// Deeper expressions get a line of their own, which bounds the recursion.
const DEEPEST_INLINE: u32 = 8;

impl Display for Circuit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.modules.values().try_for_each(|module| Text::new(self, module).module(f))
    }
}

struct Text<'a> {
    circuit: &'a Circuit,
    module: &'a Module,
    /// The expressions that are written once, under their id: the shared ones and the deep ones.
    is_apart: SecondaryMap<ExprId, bool>,
}

fn end_line(f: &mut Formatter<'_>, locator: Locator) -> fmt::Result {
    if f.alternate() && locator.is_known() { writeln!(f, " {locator:?}") } else { writeln!(f) }
}

impl<'a> Text<'a> {
    fn new(circuit: &'a Circuit, module: &'a Module) -> Self {
        let exprs = &module.exprs;
        let (mut uses, mut depths) = (SecondaryMap::<ExprId, u32>::new(), SecondaryMap::<ExprId, u32>::new());
        exprs.iter().for_each(|(id, _)| exprs.for_each_operand(id, |operand| uses[operand] += 1));
        for statement in &module.body {
            if let Statement::Connect { value, .. } = *statement {
                uses[value] += 1;
            }
        }
        let mut is_apart = SecondaryMap::new();
        for (id, _) in exprs.iter() {
            let mut depth = 0;
            exprs.for_each_operand(id, |operand| depth = depth.max(depths[operand] + 1));
            is_apart[id] = depth > DEEPEST_INLINE || (depth > 0 && uses[id] > 1);
            depths[id] = if is_apart[id] { 0 } else { depth };
        }
        Self { circuit, module, is_apart }
    }

    fn module(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let module = self.module;
        write!(f, "{}module {}", if module.public { "public " } else { "" }, module.name)?;
        module
            .external
            .iter()
            .try_for_each(|external| write!(f, " = external {} {:?}", external.name, external.parameters))?;
        end_line(f, module.locator)?;
        module.signals.keys().try_for_each(|signal| self.declaration(f, signal))?;
        for instance in module.instances.values() {
            write!(f, "  instance {}: {}", instance.name, self.circuit.modules[instance.module].name)?;
            end_line(f, instance.locator)?;
        }
        for memory in module.memories.values() {
            write!(f, "  memory {}: {} words of {:?}", memory.name, memory.depth, memory.lanes)?;
            end_line(f, memory.locator)?;
        }
        for (id, _) in module.exprs.iter().filter(|&(id, _)| self.is_apart[id]) {
            write!(f, "  %{} = ", id.as_u32())?;
            self.operator(f, id)?;
            writeln!(f)?;
        }
        let mut depth = 1usize;
        for &statement in &module.body {
            depth = depth.saturating_sub(matches!(statement, Statement::Else | Statement::End).into());
            write!(f, "{}", "  ".repeat(depth))?;
            depth += usize::from(matches!(statement, Statement::When { .. } | Statement::Else));
            self.statement(f, statement)?;
        }
        Ok(())
    }

    fn declaration(&self, f: &mut Formatter<'_>, id: SignalId) -> fmt::Result {
        let signal = &self.module.signals[id];
        let keyword = match signal.kind {
            SignalKind::Input => "input",
            SignalKind::Output => "output",
            SignalKind::Wire => "wire",
            SignalKind::Node(_) => "node",
            SignalKind::Register(_) => "register",
            _ => return Ok(()),
        };
        write!(f, "  {}{keyword} {}: {}", if signal.keep { "keep " } else { "" }, self.name(id), signal.ty)?;
        match signal.kind {
            SignalKind::Node(value) => self.operands(f, " = ", [value], "")?,
            SignalKind::Register(register) => {
                let register = self.module.registers[register];
                self.operands(f, " clock(", [register.clock], ")")?;
                if let Some(reset) = register.reset {
                    let opening = if reset.asynchronous { " async_reset(" } else { " reset(" };
                    self.operands(f, opening, [reset.condition, reset.value], ")")?;
                }
            }
            _ => {}
        }
        end_line(f, signal.locator)
    }

    fn statement(&self, f: &mut Formatter<'_>, statement: Statement) -> fmt::Result {
        let locator = match statement {
            Statement::Declare(signal) => return writeln!(f, "declare {}", self.name(signal)),
            Statement::Else => return writeln!(f, "else"),
            Statement::End => return writeln!(f, "end"),
            Statement::Connect { sink, value, locator } => {
                self.operands(f, "", [sink], " <= ")?;
                self.operands(f, "", [value], "").map(|()| locator)
            }
            Statement::Invalidate { sink, locator } => self.operands(f, "invalidate ", [sink], "").map(|()| locator),
            Statement::When { condition, locator } => self.operands(f, "when ", [condition], "").map(|()| locator),
            Statement::Attach { nets, locator } => {
                self.operands(f, "attach ", self.module.exprs[nets].iter().copied(), "").map(|()| locator)
            }
            Statement::Effect(id) => self.effect(f, &self.module.effects[id]).map(|()| self.module.effects[id].locator),
        }?;
        end_line(f, locator)
    }

    fn effect(&self, f: &mut Formatter<'_>, effect: &Effect) -> fmt::Result {
        match effect.kind {
            EffectKind::Check(check, bit) => self.operands(f, &format!("{check:?}("), [bit], ")")?,
            other => write!(f, "{other:?}")?,
        }
        self.operands(f, " clock(", [effect.clock], ")")?;
        self.operands(f, " enable(", [effect.enable], ")")?;
        effect.text.iter().try_for_each(|piece| match *piece {
            Piece::Text(text) => write!(f, " {text:?}"),
            Piece::Value { value, radix, .. } => self.operands(f, &format!(" {radix:?}("), [value], ")"),
            other => write!(f, " {other:?}"),
        })
    }

    fn name(&self, id: SignalId) -> String {
        let signal = &self.module.signals[id];
        let name = signal.name.map_or_else(|| id.to_string(), |name| name.to_string());
        match signal.kind {
            SignalKind::InstanceInput(owner) | SignalKind::InstanceOutput(owner) => {
                format!("{}.{name}", self.module.instances[owner].name)
            }
            SignalKind::MemoryInput(owner) | SignalKind::MemoryOutput(owner) => {
                format!("{}.{name}", self.module.memories[owner].name)
            }
            _ => name,
        }
    }

    fn operands(
        &self,
        f: &mut Formatter<'_>,
        opening: &str,
        ids: impl IntoIterator<Item = ExprId>,
        closing: &str,
    ) -> fmt::Result {
        f.write_str(opening)?;
        for (position, id) in ids.into_iter().enumerate() {
            f.write_str(if position > 0 { ", " } else { "" })?;
            if self.is_apart[id] { write!(f, "%{}", id.as_u32()) } else { self.operator(f, id) }?;
        }
        f.write_str(closing)
    }

    fn operator(&self, f: &mut Formatter<'_>, id: ExprId) -> fmt::Result {
        let (expr, mut operands) = (self.module.exprs[id], Vec::new());
        self.module.exprs.for_each_operand(id, |operand| operands.push(operand));
        let width = expr.ty.width();
        let plain = |op: String| op.to_lowercase().replace("(unsigned)", "").replace("(signed)", "_signed");
        let name = match expr.kind {
            ExprKind::Constant(value) => {
                if let TypeKind::Enum(enumeration) = expr.ty.kind()
                    && let Some((variant, _)) = enumeration.variants.iter().find(|variant| variant.1 == value)
                {
                    return write!(f, "{}::{variant}", enumeration.name);
                }
                return write!(f, "{width}'{}", value.to_biguint());
            }
            ExprKind::Signal(signal) => return f.write_str(&self.name(signal)),
            ExprKind::Slice { low, .. } if width == 1 => return self.operands(f, "", operands, &format!("[{low}]")),
            ExprKind::Slice { low, .. } => {
                return self.operands(f, "", operands, &format!("[{}:{low}]", i64::from(low + width) - 1));
            }
            ExprKind::Member(_, position) => return self.operands(f, "", operands, &format!(".{position}")),
            ExprKind::Unary(op @ super::UnaryOp::Extend(_), _) => format!("{}<{width}>", plain(format!("{op:?}"))),
            ExprKind::Unary(op, _) => plain(format!("{op:?}")),
            ExprKind::Binary(op, ..) => plain(format!("{op:?}")),
            ExprKind::Mux { branch, .. } => match branch.map(|branch| self.module.branches[branch]) {
                Some(at) if f.alternate() => format!("when@[{} ? {} : {}]", at.condition, at.then, at.otherwise),
                Some(_) => "when".to_owned(),
                None => "mux".to_owned(),
            },
            ExprKind::Concat(_) => "concat".to_owned(),
            ExprKind::Select { .. } => "select".to_owned(),
            ExprKind::Element { .. } => "element".to_owned(),
            ExprKind::Aggregate(_) => "aggregate".to_owned(),
        };
        self.operands(f, &format!("{name}("), operands, ")")
    }
}
