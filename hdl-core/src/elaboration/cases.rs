//! The values that the pattern of a `match` arm stands for.

use num_bigint::BigInt;

use super::raw::Raw;
use super::site::Site;
use super::{coerce, context, ops};
use crate::ir::{BinaryOp, Constant, Sign, Type, TypeKind};

/// The values of one signal from `low` to `high`, both included.
#[derive(Clone)]
struct Interval {
    signal: Raw,
    low: BigInt,
    high: BigInt,
    /// For a `pat!`, the bits that count. They are as in `low`, and `high` means nothing.
    mask: Option<BigInt>,
}

/// Bit patterns can split what is left of a `match` without bound. Past this, it needs a `_` arm.
const MOST_REGIONS: usize = 2048;

/// An interval for some signals, each named once; the others may have any value.
type Region = Vec<Interval>;

/// A set of values of the signals that a `match` looks at. A pattern on Rust values gives all of them or none.
#[derive(Clone, Default)]
pub struct Cases {
    everything: bool,
    regions: Vec<Region>,
}

impl From<bool> for Cases {
    fn from(everything: bool) -> Self {
        Self { everything, regions: Vec::new() }
    }
}

impl Cases {
    /// `_`.
    pub const ALL: Self = Self { everything: true, regions: Vec::new() };

    /// A missing bound is that of the type. Bounds that the type cannot hold are reported.
    pub(crate) fn between(signal: Raw, low: Option<BigInt>, high: Option<BigInt>, site: Site) -> Self {
        let signal = coerce::sized(signal, site);
        let (least, greatest) = coerce::limits(signal.ty);
        let (low, high) = (low.unwrap_or(least.clone()), high.unwrap_or(greatest.clone()));
        if signal.is_poison() {
            return Self::from(true);
        }
        if let Some(bound) = [&low, &high].into_iter().find(|bound| !(&least..=&greatest).contains(bound)) {
            let help = format!("a `{}` holds {least} to {greatest}", signal.ty);
            context::error(site, format!("this pattern names {bound}, which the signal cannot hold"), help);
            return Self::from(false);
        }
        if low > high {
            return Self::from(false);
        }
        Self { everything: false, regions: vec![vec![Interval { signal, low, high, mask: None }]] }
    }

    /// `digits` has a `0`, a `1` or a `?` for each bit, the most significant first.
    pub(crate) fn with_bits(signal: Raw, digits: &str, site: Site) -> Self {
        let signal = coerce::sized(signal, site);
        if signal.is_poison() {
            return Self::from(true);
        }
        if digits.len() != signal.width() as usize {
            let (own, wanted) = (coerce::bits(digits.len() as u32), coerce::bits(signal.width()));
            let message = format!("this `pat!` has {own}, and the signal has {wanted}");
            context::error(site, message, "write a `0`, a `1` or a `?` for each bit");
            return Self::from(false);
        }
        let number =
            |is_high: fn(u8) -> bool| digits.bytes().fold(BigInt::ZERO, |it, digit| it * 2 + u8::from(is_high(digit)));
        let (bits, mask) = (number(|digit| digit == b'1'), number(|digit| digit != b'?'));
        Self { everything: false, regions: vec![vec![Interval::masked(signal, bits, mask)]] }
    }

    /// `self | other`.
    pub fn or(mut self, other: Self) -> Self {
        self.everything |= other.everything;
        self.regions.extend(other.regions);
        self
    }

    /// `(self, other)`.
    pub fn and(self, other: Self) -> Self {
        if self.everything || other.everything {
            return if self.everything { other } else { self };
        }
        let both = self.regions.iter().flat_map(|left| other.regions.iter().filter_map(|right| overlap(left, right)));
        Self { everything: false, regions: both.collect() }
    }

    /// `Some` if no signal has a say.
    pub(crate) fn decided(&self) -> Option<bool> {
        (self.everything || self.regions.is_empty()).then_some(self.everything)
    }

    /// Whether it looks at an enum with encodings that no variant has.
    pub(super) fn has_unused_encodings(&self) -> bool {
        self.regions.iter().flatten().any(|Interval { signal, .. }| match signal.ty.kind() {
            TypeKind::Enum(enumeration) => enumeration.variants.len().ilog2() < enumeration.width,
            _ => false,
        })
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        match (self.decided(), other.decided()) {
            (Some(false), _) | (_, Some(false)) => false,
            (Some(true), _) | (_, Some(true)) => true,
            (None, None) => self.regions.iter().any(|it| other.regions.iter().any(|other| meets(it, other))),
        }
    }

    /// Whether it has any bits that none of `patterns` has, counting an enum's unused encodings.
    pub(super) fn has_encodings_beyond(&self, patterns: &[Self]) -> bool {
        let mut rest = self.clone();
        patterns.iter().for_each(|pattern| rest.remove_within(pattern, encodings));
        rest.decided() != Some(false)
    }

    /// Takes `other` away.
    pub(super) fn remove(&mut self, other: &Self) {
        self.remove_within(other, meant_values);
    }

    fn remove_within(&mut self, other: &Self, domain: Domain) {
        if let Some(everything) = other.decided() {
            if everything {
                *self = Self::from(false);
            }
            return;
        }
        if std::mem::take(&mut self.everything) {
            self.regions = vec![Region::new()];
        }
        for hole in &other.regions {
            if self.regions.len() > MOST_REGIONS && hole.iter().any(|it| it.mask.is_some()) {
                continue;
            }
            for region in self.regions.extract_if(.., |region| meets(region, hole)).collect::<Vec<_>>() {
                cut(region, hole, domain, &mut self.regions);
            }
        }
    }

    /// The bit that is high for these values.
    pub(crate) fn condition(&self, site: Site) -> Raw {
        if self.everything {
            return Raw::bool(true);
        }
        let within = |region: &Region| ops::reduce(BinaryOp::And, region.iter().map(|it| it.condition(site)), site);
        ops::reduce(BinaryOp::Or, self.regions.iter().map(within), site)
    }

    /// The lowest values in the set, as a pattern.
    pub(super) fn example(&self) -> String {
        let lowest = self.regions.iter().min_by_key(|region| Vec::from_iter(region.iter().map(|it| &it.low)));
        let parts = Vec::from_iter(lowest.into_iter().flatten().map(Interval::pattern));
        match &parts[..] {
            [] => "_".into(),
            [only] => only.clone(),
            _ => format!("({})", parts.join(", ")),
        }
    }
}

impl Interval {
    fn masked(signal: Raw, bits: BigInt, mask: BigInt) -> Self {
        Self { signal, low: bits, high: BigInt::ZERO, mask: Some(mask) }
    }

    /// A range and a bit pattern count as tests of different signals. That can only overstate what is left.
    fn is_comparable(&self, other: &Self) -> bool {
        self.signal == other.signal && self.mask.is_some() == other.mask.is_some()
    }

    fn meets(&self, other: &Self) -> bool {
        match (&self.mask, &other.mask) {
            _ if !self.is_comparable(other) => true,
            (Some(own), Some(others)) => (&self.low ^ &other.low) & own & others == BigInt::ZERO,
            _ => self.low <= other.high && other.low <= self.high,
        }
    }

    /// The values that it shares with one that it meets.
    fn narrowed(&self, other: &Self) -> Self {
        let Self { signal, low, high, mask } = self;
        match mask.as_ref().zip(other.mask.as_ref()) {
            Some((own, others)) => Self::masked(*signal, low | &other.low, own | others),
            None => Self { low: low.max(&other.low).clone(), high: high.min(&other.high).clone(), ..self.clone() },
        }
    }

    /// Its values that `edge` lacks, in parts that do not overlap.
    fn outside(&self, edge: &Self) -> Vec<Self> {
        let (Some(own), Some(edges)) = (&self.mask, &edge.mask) else {
            let below = Self { high: self.high.clone().min(&edge.low - 1), ..self.clone() };
            let above = Self { low: self.low.clone().max(&edge.high + 1), ..self.clone() };
            return [below, above].into_iter().filter(|part| part.low <= part.high).collect();
        };
        let (mut bits, mut mask) = (self.low.clone(), own.clone());
        let differing_first_at = |bit| {
            mask.set_bit(bit, true);
            bits.set_bit(bit, !edge.low.bit(bit));
            let part = Self::masked(self.signal, bits.clone(), mask.clone());
            bits.set_bit(bit, edge.low.bit(bit));
            part
        };
        (0..edges.bits()).filter(|&bit| edges.bit(bit) && !own.bit(bit)).map(differing_first_at).collect()
    }

    fn condition(&self, site: Site) -> Raw {
        let Self { signal, low, high, mask } = self;
        let constant = |value: &BigInt| Raw::constant(signal.ty, Constant::wrapping(value, signal.width()));
        let compare = |op, bound: &BigInt| ops::binary(op, *signal, constant(bound), site);
        if let Some(mask) = mask {
            return ops::binary(
                BinaryOp::Eq,
                ops::binary(BinaryOp::And, *signal, constant(mask), site),
                constant(low),
                site,
            );
        }
        if low == high && signal.ty == Type::BOOL {
            return if *low == BigInt::ZERO { ops::not(*signal, site) } else { *signal };
        }
        if low == high {
            return compare(BinaryOp::Eq, low);
        }
        let (least, greatest) = coerce::limits(signal.ty);
        let above = (*low > least).then(|| compare(BinaryOp::Ge(Sign::Unsigned), low));
        let below = (*high < greatest).then(|| compare(BinaryOp::Le(Sign::Unsigned), high));
        ops::reduce(BinaryOp::And, above.into_iter().chain(below), site)
    }

    fn pattern(&self) -> String {
        if let Some(mask) = &self.mask {
            let digit = |bit| if mask.bit(bit) { char::from(b'0' + u8::from(self.low.bit(bit))) } else { '?' };
            return format!("pat!(\"{}\")", String::from_iter((0..self.signal.width().into()).rev().map(digit)));
        }
        if let TypeKind::Enum(enumeration) = self.signal.ty.kind()
            && let Some((name, _)) = enumeration.variants.iter().find(|it| BigInt::from(it.1.to_biguint()) == self.low)
        {
            let fields = if enumeration.payloads.is_empty() { "" } else { " { .. }" };
            return format!("{}::{name}{fields}", enumeration.name);
        }
        if self.low == self.high { self.low.to_string() } else { format!("{}..={}", self.low, self.high) }
    }
}

/// The values that the signal of an interval can have.
type Domain = fn(&Interval) -> Vec<Interval>;

/// An enum's unused encodings are not among them.
fn meant_values(interval: &Interval) -> Vec<Interval> {
    let signal = interval.signal;
    let (TypeKind::Enum(enumeration), None) = (signal.ty.kind(), &interval.mask) else { return encodings(interval) };
    let codes = enumeration.variants.iter().map(|(_, code)| BigInt::from(code.to_biguint()));
    codes.map(|code| Interval { signal, low: code.clone(), high: code, mask: None }).collect()
}

fn encodings(&Interval { signal, ref mask, .. }: &Interval) -> Vec<Interval> {
    if mask.is_some() {
        return vec![Interval::masked(signal, BigInt::ZERO, BigInt::ZERO)];
    }
    let (low, high) = coerce::limits(signal.ty);
    vec![Interval { signal, low, high, mask: None }]
}

fn meets(left: &Region, right: &Region) -> bool {
    left.iter().all(|a| right.iter().all(|b| a.meets(b)))
}

fn overlap(left: &Region, right: &Region) -> Option<Region> {
    let mut both = meets(left, right).then(|| left.clone())?;
    for interval in right {
        match both.iter_mut().find(|it| it.is_comparable(interval)) {
            Some(it) => *it = it.narrowed(interval),
            None => both.push(interval.clone()),
        }
    }
    Some(both)
}

/// Adds the parts of `region` that lie outside `hole` to `rest`.
fn cut(mut region: Region, hole: &[Interval], domain: Domain, rest: &mut Vec<Region>) {
    let Some((edge, others)) = hole.split_first() else { return };
    let (at, whole) = match region.iter().position(|it| it.is_comparable(edge)) {
        Some(at) => (at, vec![region.remove(at)]),
        None => (region.len(), domain(edge)),
    };
    let with = |interval| [&region[..at], &[interval], &region[at..]].concat();
    for interval in whole {
        if interval.meets(edge) {
            rest.extend(interval.outside(edge).into_iter().map(with));
            cut(with(interval.narrowed(edge)), others, domain, rest);
        } else {
            rest.push(with(interval));
        }
    }
}
