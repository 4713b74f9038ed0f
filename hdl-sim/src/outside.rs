//! What a running design does to the world: it prints, stops, fails checks, and calls models.

use std::io::Write;

use hdl_core::ir::{Check, EffectKind, Piece, Radix, Type};
use hdl_core::report::{Diagnostic, Result};
use num_bigint::BigUint;

use crate::clocks::TICKS_PER_NANOSECOND;
use crate::engine::Host;
use crate::model::{Model, Pins};
use crate::netlist::hierarchy::Hierarchy;
use crate::netlist::parts::{Effect, External};
use crate::options::SimOptions;
use crate::reading::Reading;

#[derive(Default)]
pub struct Outside {
    pub printed: Vec<u8>,
    /// The exit code, and the effect that gave it.
    pub stop: Option<(i32, Diagnostic)>,
    pub failures: Vec<Diagnostic>,
    /// How often each effect has fired.
    pub counts: Vec<u64>,
    /// Each external's, and the lowest bit of each of its ports when it was last called.
    models: Vec<(Model, Vec<bool>)>,
}

impl Outside {
    pub fn new(hierarchy: &Hierarchy, options: &SimOptions) -> Result<Self> {
        let (mut outside, mut missing) = (Self::default(), Vec::new());
        for instance in 0..hierarchy.instances.len() as u32 {
            let module = hierarchy.module(instance);
            let Some(external) = &module.external else { continue };
            match options.models.get(external.name.as_str()) {
                Some(make) => outside.models.push((make(), Vec::new())),
                None => missing.push(
                    Diagnostic::error(format!(
                        "the external module `{}` has no model to simulate it with",
                        external.name
                    ))
                    .at(module.locator, "")
                    .help(format!(
                        "in a Rust test, give it one: `SimOptions::default().model(\"{}\", …)`",
                        external.name
                    )),
                ),
            }
        }
        if missing.is_empty() { Ok(outside) } else { Err(missing.into_iter().collect()) }
    }
}

/// The outside at one moment.
pub struct Moment<'a> {
    pub outside: &'a mut Outside,
    pub hierarchy: &'a Hierarchy,
    pub time: u64,
    pub cycle: u64,
}

impl Moment<'_> {
    fn text(&self, effect: &Effect, slots: &[u64], text: &mut Vec<u8>) {
        let (module, mut values) = (self.hierarchy.module(effect.instance), effect.values.iter());
        for piece in &module.effects[effect.source].text {
            match *piece {
                Piece::Text(fixed) => text.extend(fixed.as_str().bytes()),
                Piece::InstancePath => text.extend(self.hierarchy.path(effect.instance).bytes()),
                Piece::Time => _ = write!(text, "{}", self.time / TICKS_PER_NANOSECOND),
                Piece::Value { value, radix, columns } => {
                    let width = module.exprs.width(value);
                    let ty = if radix == Radix::SignedDecimal { Type::sint(width) } else { Type::uint(width) };
                    let value = Reading::of_slots(ty, values.next().map_or(&[], |it| it), slots);
                    write_value(&value, radix, columns.map(|columns| columns as usize), text);
                }
                other => hdl_core::ir::unhandled(other),
            }
        }
    }
}

impl Host for Moment<'_> {
    fn effect(&mut self, number: usize, effect: &Effect, slots: &[u64]) {
        let source = &self.hierarchy.module(effect.instance).effects[effect.source];
        let counts = &mut self.outside.counts;
        counts.resize(counts.len().max(number + 1), 0);
        counts[number] += 1;
        let place = |message: String| {
            let note = format!("in `{}`, in cycle {}", self.hierarchy.path(effect.instance), self.cycle);
            Diagnostic::error(message).at(source.locator, "").note(note)
        };
        match source.kind {
            EffectKind::Print => {
                let mut printed = std::mem::take(&mut self.outside.printed);
                self.text(effect, slots, &mut printed);
                self.outside.printed = printed;
            }
            EffectKind::Stop(code) => {
                if self.outside.stop.as_ref().is_none_or(|(earlier, _)| *earlier == 0) {
                    self.outside.stop = Some((code, place(format!("the design stopped with exit code {code}"))));
                }
            }
            EffectKind::Check(Check::Cover, _) => {}
            EffectKind::Check(check, _) => {
                let mut text = Vec::new();
                self.text(effect, slots, &mut text);
                let text = String::from_utf8_lossy(&text);
                let noun = if check == Check::Assume { "assumption" } else { "assertion" };
                let label = source.name.map(|name| format!(" `{name}`")).unwrap_or_default();
                let colon = if text.is_empty() { "" } else { ": " };
                self.outside.failures.push(place(format!("{noun}{label} failed{colon}{}", text.trim_end())));
            }
            other => hdl_core::ir::unhandled(other),
        }
    }

    fn external(&mut self, number: usize, external: &External, slots: &[u64], outputs: &mut Vec<(u32, u64)>) {
        let ((model, before), ports) = (&mut self.outside.models[number], &external.ports);
        model(&mut Pins { module: self.hierarchy.module(external.instance), ports, slots, before, outputs });
        before.clear();
        before.extend(ports.iter().map(|port| slots[port[0] as usize] & 1 == 1));
    }
}

/// As Verilog's `$write` does.
fn write_value(value: &Reading, radix: Radix, columns: Option<usize>, text: &mut Vec<u8>) {
    let (width, bits) = (value.width(), value.bits());
    let digits_of = |extreme: BigUint| extreme.to_string().len();
    let (digits, fill, natural) = match radix {
        Radix::Binary => (bits.to_str_radix(2).into_bytes(), b'0', width),
        Radix::Hexadecimal => (bits.to_str_radix(16).into_bytes(), b'0', width.div_ceil(4)),
        Radix::Decimal => (bits.to_string().into_bytes(), b' ', digits_of((BigUint::from(1u8) << width) - 1u8)),
        Radix::SignedDecimal => {
            (value.to_string().into_bytes(), b' ', 1 + digits_of(BigUint::from(1u8) << (width - 1)))
        }
        Radix::Character => (vec![bits.to_bytes_le()[0]], b' ', 1),
        Radix::Text => (bits.to_bytes_be().into_iter().skip_while(|&byte| byte == 0).collect(), b' ', 0),
        other => hdl_core::ir::unhandled(other),
    };
    text.extend(std::iter::repeat_n(fill, columns.unwrap_or(natural).saturating_sub(digits.len())));
    text.extend(digits);
}
