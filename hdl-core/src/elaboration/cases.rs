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
}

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
        Self { everything: false, regions: vec![vec![Interval { signal, low, high }]] }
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
    pub(super) fn decided(&self) -> Option<bool> {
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

    /// Takes `other` away.
    pub(super) fn remove(&mut self, other: &Self) {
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
            for region in self.regions.extract_if(.., |region| meets(region, hole)).collect::<Vec<_>>() {
                cut(region, hole, &mut self.regions);
            }
        }
    }

    /// The bit that is high for these values.
    pub(super) fn condition(&self, site: Site) -> Raw {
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
    fn condition(&self, site: Site) -> Raw {
        let Self { signal, low, high } = self;
        let compare = |op, bound: &BigInt| {
            ops::binary(op, *signal, Raw::constant(signal.ty, Constant::wrapping(bound, signal.width())), site)
        };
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
        if let TypeKind::Enum(enumeration) = self.signal.ty.kind()
            && let Some((name, _)) = enumeration.variants.iter().find(|it| BigInt::from(it.1.to_biguint()) == self.low)
        {
            return format!("{}::{name}", enumeration.name);
        }
        if self.low == self.high { self.low.to_string() } else { format!("{}..={}", self.low, self.high) }
    }
}

/// Every value that a signal is meant to have: an enum's unused encodings are not among them.
fn domain(signal: Raw) -> Vec<Interval> {
    if let TypeKind::Enum(enumeration) = signal.ty.kind() {
        let codes = enumeration.variants.iter().map(|(_, code)| BigInt::from(code.to_biguint()));
        return codes.map(|code| Interval { signal, low: code.clone(), high: code }).collect();
    }
    let (low, high) = coerce::limits(signal.ty);
    vec![Interval { signal, low, high }]
}

fn meets(left: &Region, right: &Region) -> bool {
    left.iter().all(|a| right.iter().all(|b| a.signal != b.signal || (a.low <= b.high && b.low <= a.high)))
}

fn overlap(left: &Region, right: &Region) -> Option<Region> {
    let mut both = meets(left, right).then(|| left.clone())?;
    for interval in right {
        match both.iter_mut().find(|it| it.signal == interval.signal) {
            Some(it) => {
                (it.low, it.high) = ((&it.low).max(&interval.low).clone(), (&it.high).min(&interval.high).clone())
            }
            None => both.push(interval.clone()),
        }
    }
    Some(both)
}

/// Adds the parts of `region` that lie outside `hole` to `rest`.
fn cut(mut region: Region, hole: &[Interval], rest: &mut Vec<Region>) {
    let Some((edge, others)) = hole.split_first() else { return };
    let (at, whole) = match region.iter().position(|it| it.signal == edge.signal) {
        Some(at) => (at, vec![region.remove(at)]),
        None => (region.len(), domain(edge.signal)),
    };
    for Interval { signal, low, high } in whole {
        let part = |low: &BigInt, high: &BigInt| {
            let interval = (low <= high).then(|| Interval { signal, low: low.clone(), high: high.clone() })?;
            Some([&region[..at], &[interval], &region[at..]].concat())
        };
        rest.extend(part(&low, (&high).min(&(&edge.low - 1))));
        rest.extend(part((&low).max(&(&edge.high + 1)), &high));
        if let Some(inside) = part((&low).max(&edge.low), (&high).min(&edge.high)) {
            cut(inside, others, rest);
        }
    }
}
