//! Builds a module's definition, and instantiates it in its parent.

use std::any::TypeId;

use super::clocking::Style;
use super::context::{self, Design};
use super::finish::finish;
use super::frame::{Frame, Implicit};
use super::names::Entity;
use super::raw::Owner;
use super::site::Site;
use super::tree::Tree;
use super::{memory, parameter};
use crate::ir::{Instance, Locator, Module, ModuleId, Name, Signal, SignalKind, Statement, Type};
use crate::report::Diagnostic;

/// Deeper than any real hierarchy, and shallow enough for a test thread's stack.
const DEEPEST: usize = 256;

/// A `#[module]` struct or one of its ports, as written.
#[derive(Clone, Copy)]
pub struct Declaration {
    /// Its name.
    pub name: &'static str,
    /// Its doc comment, or nothing.
    pub doc: &'static str,
    /// Its place.
    pub site: Site,
}

/// A doc comment without the space after each `///`, and without its Rust examples.
pub(crate) fn doc(text: &str) -> Option<Name> {
    let mut rest = text.lines().map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end());
    let mut lines = Vec::new();
    while let Some(line) = rest.next() {
        let Some(tags) = line.strip_prefix("```") else {
            lines.push(line);
            continue;
        };
        let block = Vec::from_iter(rest.by_ref().take_while(|line| !line.starts_with("```")));
        let rust = ["", "rust", "no_run", "ignore", "should_panic", "compile_fail"];
        if tags.split(',').all(|tag| rust.contains(&tag.trim())) {
            while lines.pop_if(|line| matches!(*line, "" | "# Example" | "# Examples")).is_some() {}
        } else {
            lines.extend(block);
        }
    }
    Some(lines.join("\n").trim_matches('\n')).filter(|text| !text.is_empty()).map(Name::new)
}

pub(super) fn open_frame(design: &mut Design, module: Module) {
    let owner = Owner::new(design.id, design.frame_names.len() as u32);
    design.frame_names.push(module.dedup_group.unwrap_or(module.name));
    design.frames.push(Frame::new(owner, module));
}

/// A module whose frame is open. Dropping it, as a panic does, closes the frame.
pub(crate) struct Definition {
    depth: usize,
    site: Site,
}

impl Definition {
    /// `variant` tells it from other modules of the same struct, as in `_UInt8_4`. `site` is that of the instance.
    pub fn begin(declaration: Declaration, variant: &str, site: Site) -> Self {
        let depth = context::with(site, |design| {
            let (style, ports) = (design.frame().style(), design.frame().port_style);
            let variant = if design.frames.len() == 1 { "" } else { variant };
            let mut module =
                Module::new(Name::new(&format!("{}{variant}", declaration.name)), declaration.site.locator());
            module.doc = doc(declaration.doc);
            module.dedup_group = Some(declaration.name.into());
            open_frame(design, module);
            design.frame().instantiated_at = Some(site.locator());
            design.frame().clocking.style = style;
            design.frame().port_style = ports.inherited(style);
            design.frames.len()
        });
        Self { depth, site }
    }

    pub fn port(&mut self, declaration: Declaration, kind: SignalKind, ty: Type) -> Tree {
        context::with(self.site, |design| {
            let frame = design.frame();
            let port = Signal::new(Some(declaration.name.into()), ty, kind, declaration.site.locator());
            let port = frame.module.signals.push(Signal { doc: doc(declaration.doc), ..port });
            frame.module.ports.push(port);
            frame.tree(port)
        })
    }

    /// Makes the port that was declared last the module's clock (or else its reset).
    pub fn adopt_last_port(&mut self, is_clock: bool) {
        let which = if is_clock { Implicit::Clock } else { Implicit::Reset };
        context::with(self.site, |design| {
            design.has_domains |= is_clock;
            let frame = design.frame();
            frame.domain[which as usize] = frame.module.ports.last().copied();
            // The parent drives this port itself, so its meaning must not depend on the parent's domain.
            let (style, usual) = (frame.clocking.style, Style::default());
            frame.clocking.style =
                if is_clock { Style { falling: false, ..style } } else { Style { falling: style.falling, ..usual } };
            frame.port_style.active_low &= is_clock;
        });
    }

    /// Runs `build`, unless a module with this `key` has been built. Returns the declared ports, as the parent sees them.
    pub fn instantiate(self, key: Option<(TypeId, String)>, build: &dyn Fn()) -> Vec<Tree> {
        let site = self.site;
        let inherited = context::with(site, |design| (design.frame().style(), design.frame().port_style));
        let key = key.map(|(ty, parameters)| (ty, format!("{parameters} {inherited:?}")));
        let known = context::with(site, |design| design.built.get(key.as_ref()?).copied());
        // The first frame is the test bench's.
        if self.depth - 1 > DEEPEST {
            // Each level may instantiate several more, so going on could take for ever.
            context::abort(
                Diagnostic::error(format!("modules nest more than {DEEPEST} deep"))
                    .at(site.locator(), "")
                    .help("a module that instantiates itself needs a case that does not"),
            );
        }
        if known.is_none() {
            build();
        }
        context::with(site, |design| {
            let mut frame = design.frames.pop().expect("a definition has a frame");
            if frame.domain.iter().any(Option::is_some) {
                frame.module.name = Name::new(&format!("{}{}", frame.module.name, inherited.0.suffix()));
            }
            let module = known.unwrap_or_else(|| define(design, frame));
            design.built.extend(key.map(|key| (key, module)));
            place(design, module, site.locator())
        })
    }
}

impl Drop for Definition {
    fn drop(&mut self) {
        context::try_with(|design| design.frames.truncate(self.depth - 1));
    }
}

fn define(design: &mut Design, frame: Frame) -> ModuleId {
    // A write that was refused is missing.
    design.diagnostics.extend(memory::never_written(&frame).filter(|_| !design.incomplete));
    design.low_resets.extend(frame.port_style.active_low.then(|| design.modules.next_key()));
    // The top is the last to be defined.
    design.top_reset = frame.domain[Implicit::Reset as usize].and_then(|port| frame.module.signals[port].name);
    let finished = finish(frame);
    design.diagnostics.extend(finished.diagnostics);
    design.incomplete |= finished.incomplete;
    design.implicit.push(finished.implicit);
    design.modules.push(finished.module)
}

/// Adds a definition that was not built in a frame, and so has no implicit ports.
pub(super) fn register(design: &mut Design, module: Module) -> ModuleId {
    design.implicit.push(Default::default());
    design.modules.push(module)
}

pub(super) fn place(design: &mut Design, module: ModuleId, locator: Locator) -> Vec<Tree> {
    let (child, implicit) = (&design.modules[module], &design.implicit[module]);
    let is_top = design.frames.len() == 1;
    let frame = design.frames.last_mut().expect("a design keeps its first frame");
    let instance = frame.module.instances.next_key();
    let ports = Vec::from_iter(child.ports.iter().map(|&port| {
        let Signal { name, ty, kind, .. } = child.signals[port];
        let input = SignalKind::InstanceInput(instance);
        frame.module.signals.push(Signal::new(
            name,
            ty,
            if kind == SignalKind::Input { input } else { input.flipped() },
            locator,
        ))
    }));
    let noun = snake_case(child.dedup_group.unwrap_or(child.name).as_str());
    frame.names.claim(Entity::Instance(instance), &noun, Some(noun.clone()));
    for (&port, &which) in ports.iter().zip(implicit) {
        let (sink, value) = (frame.read(port), frame.source(which));
        let differs =
            matches!(which, Implicit::Reset) && frame.style().active_low != design.low_resets.contains(module);
        let value = frame.inverted_if(differs, value);
        frame.preamble.push(Statement::Connect { sink, value, locator });
    }
    let declared = ports.iter().zip(&child.ports).skip(implicit.len()).map(|(&port, &inner)| {
        frame.push(Statement::Declare(port));
        if !is_top {
            parameter::set_default(frame, port, &child.signals[inner], locator);
        }
        frame.tree(port)
    });
    let declared = declared.collect();
    frame.module.instances.push(Instance::new(Name::new(&noun), module, ports, locator));
    declared
}

fn snake_case(name: &str) -> String {
    let mut words = String::new();
    let mut previous = '_';
    for letter in name.chars() {
        if letter.is_uppercase() && (previous.is_lowercase() || previous.is_numeric()) {
            words.push('_');
        }
        words.extend(letter.to_lowercase());
        previous = letter;
    }
    words
}
