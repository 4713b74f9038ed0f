use std::fmt;
use std::marker::PhantomData;

use crate::elaboration::raw::{Origin, Raw};
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::elaboration::{arithmetic, inspect};
use crate::ir::{SignalKind, Type, TypeKind};
use crate::lang::data::{Data, Unsigned};
use crate::lang::number::DynUInt;
use crate::lang::value::typed;

/// A value, or a field or element of one, without its Rust type.
///
/// Whatever takes an `impl Into<Part>` takes any data, and a `&Part`.
#[derive(Clone)]
pub struct Part {
    pub(super) tree: Tree,
    pub(super) path: String,
    /// The last step of the path: `valid`, or `[3]`.
    pub(super) step: String,
    pub(super) flipped: bool,
    /// That of the port that it is in, if it came from `ports`. This is known after elaboration too.
    pub(super) declared: Option<Direction>,
}

/// The way a port runs, as its own module declares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// The parent drives it.
    Input,
    /// The module drives it.
    Output,
    /// It holds only `Analog`s.
    InOut,
}

/// What a value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A port of the module being built, or of an instance.
    Port,
    /// A wire.
    Wire,
    /// A register.
    Register,
    /// Part of a memory's port.
    Memory,
    /// A constant.
    Constant,
    /// The result of an operator, `bits` and `cat!` included.
    Computed,
    /// An aggregate whose leaves are of several kinds, or that has none.
    Mixed,
}

impl Direction {
    fn flipped_if(self, flipped: bool) -> Self {
        match self {
            Self::Input if flipped => Self::Output,
            Self::Output if flipped => Self::Input,
            _ => self,
        }
    }
}

impl Part {
    /// The whole of `value`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// assert_eq!(Part::of(d!("8'5")).type_name(), "UInt<8>");
    /// ```
    pub fn of(value: impl Data) -> Self {
        Self { tree: value.to_tree(), path: String::new(), step: String::new(), flipped: false, declared: None }
    }

    /// The way to it from the value that reflection started at: `bits.lanes[0]`. That value's own is empty.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// assert_eq!(Part::of([[d!("1")]]).leaves()[0].path(), "[0][0]");
    /// ```
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Whether an odd number of `Flip`s lie on its path.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// let stream = Part::of(Decoupled::<UInt<8>>::unpack(0));
    /// assert!(stream.field("ready").unwrap().is_flipped());
    /// ```
    pub fn is_flipped(&self) -> bool {
        self.flipped
    }

    /// Whether it is neither an array, a tuple nor a struct.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// assert!(Part::of(d!("1")).is_leaf() && !Part::of([d!("1")]).is_leaf());
    /// ```
    pub fn is_leaf(&self) -> bool {
        self.tree.leaf().is_some()
    }

    /// The number of bits.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// let stream = Part::of(Decoupled::<UInt<8>>::unpack(0));
    /// assert_eq!(stream.width(), 10);
    /// ```
    pub fn width(&self) -> usize {
        self.tree.leaves().into_iter().map(|leaf| leaf.width() as usize).sum()
    }

    /// Its structure as text: `UInt<8>`, `[SInt<4>; 2]`, `{ valid: UInt<1>, ready: Flip<UInt<1>> }`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// assert_eq!(Part::of([sd!("4'1"); 2]).type_name(), "[SInt<4>; 2]");
    /// ```
    pub fn type_name(&self) -> String {
        type_name(&self.tree)
    }

    /// What the module being built calls it so far: `fifo.enq.valid`. A `let` names a value once it has been made.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// # #[module] struct Top { enq: Input<Valid<Bool>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// assert_eq!(Part::of(self.enq.valid).name().unwrap(), "enq.valid");
    /// # } }
    /// # hdl::verilog(Top::new).unwrap();
    /// ```
    pub fn name(&self) -> Option<String> {
        inspect::path(&self.tree)
    }

    /// What it is. For a signal of another module, that is an elaboration error.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::{Kind, Part};
    /// # #[module] struct Top { a: Input<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// assert_eq!((Part::of(self.a).kind(), Part::of(!self.a).kind()), (Kind::Port, Kind::Computed));
    /// # } }
    /// # hdl::verilog(Top::new).unwrap();
    /// ```
    #[track_caller]
    pub fn kind(&self) -> Kind {
        if self.declared.is_some() {
            return Kind::Port;
        }
        let site = Site::here();
        unanimous(self.tree.leaves().into_iter().map(|leaf| kind(leaf, site))).unwrap_or(Kind::Mixed)
    }

    /// The way it runs, if it is a port or part of one. The flipped members of an aggregate run the other way.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::{Direction, Part};
    /// # #[module] struct Top { enq: Input<Decoupled<Bool>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// assert_eq!(Part::of(self.enq.ready).direction(), Some(Direction::Output));
    /// # self.enq.ready.set(true);
    /// # } }
    /// # hdl::verilog(Top::new).unwrap();
    /// ```
    #[track_caller]
    pub fn direction(&self) -> Option<Direction> {
        let site = Site::here();
        let of_leaf = |leaf: Self| {
            let direction = match inspect::signal_kind(leaf.tree.leaf()?, site)? {
                SignalKind::Input | SignalKind::InstanceInput(_) => Direction::Input,
                SignalKind::Output | SignalKind::InstanceOutput(_) => Direction::Output,
                _ => return None,
            };
            Some(direction.flipped_if(leaf.flipped != self.flipped))
        };
        let declared = self.declared.map(|direction| direction.flipped_if(self.flipped));
        let direction = declared.or_else(|| unanimous(self.leaves().into_iter().map(of_leaf))?)?;
        let is_analog = unanimous(self.tree.leaves().into_iter().map(|leaf| leaf.ty.is_analog()));
        Some(if is_analog == Some(true) { Direction::InOut } else { direction })
    }

    /// Its fields in the order written, or its elements from 0. A leaf has none.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// let stream = Part::of(Decoupled::<UInt<8>>::unpack(0));
    /// assert_eq!(Vec::from_iter(stream.members().iter().map(Part::path)), ["valid", "ready", "bits"]);
    /// ```
    pub fn members(&self) -> Vec<Self> {
        let members = self.tree.members().iter().enumerate().map(|(index, tree)| {
            let (field, is_element) = (self.tree.field(index), matches!(self.tree, Tree::Vector(_)));
            let step = match field {
                Some(field) => field.name.into(),
                None if is_element => format!("[{index}]"),
                None => index.to_string(),
            };
            let path = format!("{}{}{step}", self.path, if is_element || self.path.is_empty() { "" } else { "." });
            let flipped = self.flipped != field.is_some_and(|field| field.flipped);
            Self { tree: tree.clone(), path, step, flipped, declared: self.declared }
        });
        members.collect()
    }

    /// The field of this name.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// let stream = Part::of(Decoupled::<UInt<8>>::unpack(0));
    /// assert_eq!(stream.field("bits").unwrap().width(), 8);
    /// assert!(stream.field("data").is_none());
    /// ```
    pub fn field(&self, name: &str) -> Option<Self> {
        self.members().into_iter().find(|member| member.step == name)
    }

    /// The leaves at any depth, in the order of [`members`](Self::members). That of a leaf is itself.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// assert_eq!(Part::of([[d!("1"); 3]; 2]).leaves().len(), 6);
    /// ```
    pub fn leaves(&self) -> Vec<Self> {
        if self.is_leaf() { vec![self.clone()] } else { self.members().iter().flat_map(Self::leaves).collect() }
    }

    /// All its bits, as [`Data::pack`] gives them. They are a sink if it is one.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::reflect::Part;
    /// assert_eq!(Part::of((h!("a"), h!("b"))).pack().to_u64(), 0xab);
    /// ```
    #[track_caller]
    pub fn pack(&self) -> DynUInt {
        Unsigned(arithmetic::pack(&self.tree, Site::here()), PhantomData)
    }

    /// The same signals as a `T`, if they have its field names, lengths and leaf types.
    ///
    /// ```
    /// # use hdl::{prelude::*, reflect::Part};
    /// let part = Part::of(UInt::<8>::from(5));
    /// assert_eq!(part.get::<DynUInt>().unwrap().to_u64(), 5);
    /// assert!(part.get::<SInt<8>>().is_none() && part.get::<UInt<9>>().is_none());
    /// ```
    #[track_caller]
    pub fn get<T: Data>(&self) -> Option<T> {
        let ty = T::shape(&Sizes::default(), &self.tree).ok()?;
        if has_type(&self.tree, ty) { Some(typed(&self.tree, Site::here())) } else { None }
    }

    /// This, with paths and flips that count from itself.
    pub(super) fn rooted(self) -> Self {
        let declared = self.declared.map(|direction| direction.flipped_if(self.flipped));
        Self { path: String::new(), flipped: false, declared, ..self }
    }
}

fn unanimous<T: PartialEq>(mut votes: impl Iterator<Item = T>) -> Option<T> {
    let first = votes.next()?;
    votes.all(|vote| vote == first).then_some(first)
}

fn kind(leaf: Raw, site: Site) -> Kind {
    match inspect::signal_kind(leaf, site) {
        None if matches!(leaf.origin, Origin::Constant(_) | Origin::Digits(_) | Origin::Unspecified) => Kind::Constant,
        None | Some(SignalKind::Node(_)) => Kind::Computed,
        Some(SignalKind::Wire) => Kind::Wire,
        Some(SignalKind::Register(_)) => Kind::Register,
        Some(SignalKind::MemoryInput(_) | SignalKind::MemoryOutput(_)) => Kind::Memory,
        Some(SignalKind::Input | SignalKind::Output) => Kind::Port,
        Some(SignalKind::InstanceInput(_) | SignalKind::InstanceOutput(_)) => Kind::Port,
    }
}

fn has_type(tree: &Tree, ty: Type) -> bool {
    match (tree, ty.kind()) {
        (Tree::Leaf(leaf), _) => leaf.ty == ty,
        (Tree::Vector(elements), TypeKind::Vector(element, length)) => {
            elements.len() == length as usize && elements.iter().all(|tree| has_type(tree, element))
        }
        (Tree::Bundle(_, members), TypeKind::Bundle(bundle)) => {
            let name = |index| tree.field(index).map_or_else(|| index.to_string(), |field| field.name.into());
            members.len() == bundle.fields.len()
                && (bundle.fields.iter().enumerate())
                    .all(|(index, field)| field.name.as_str() == name(index) && has_type(&members[index], field.ty))
        }
        _ => false,
    }
}

fn type_name(tree: &Tree) -> String {
    match tree {
        Tree::Leaf(leaf) => leaf.ty.scale().map_or_else(|| leaf.ty.to_string(), ToString::to_string),
        Tree::DontCare => "_".into(),
        Tree::Vector(elements) => format!("[{}; {}]", type_name(tree.member(0)), elements.len()),
        Tree::Bundle([], members) => format!("({})", Vec::from_iter(members.iter().map(type_name)).join(", ")),
        Tree::Bundle(fields, members) => {
            let fields = fields.iter().zip(members).map(|(field, member)| match field.flipped {
                true => format!("{}: Flip<{}>", field.name, type_name(member)),
                false => format!("{}: {}", field.name, type_name(member)),
            });
            format!("{{ {} }}", Vec::from_iter(fields).join(", "))
        }
    }
}

impl<T: Data> From<T> for Part {
    fn from(value: T) -> Self {
        Self::of(value)
    }
}

impl From<&Part> for Part {
    fn from(part: &Self) -> Self {
        part.clone()
    }
}

/// Its path and its type.
impl fmt::Debug for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.path, if self.path.is_empty() { "" } else { ": " }, self.type_name())
    }
}
