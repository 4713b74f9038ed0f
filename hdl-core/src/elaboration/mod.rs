//! Records what a generator does as a circuit. Nothing here is generic: the types of `lang` are thin shells over it.

pub mod annotate;
pub mod arithmetic;
pub mod cases;
pub mod chain;
pub mod coerce;
pub mod connect;
pub mod constant;
pub mod context;
pub mod design;
pub mod drive;
pub mod effects;
mod finish;
mod frame;
pub mod homes;
mod identity;
pub mod instance;
pub mod interface;
mod links;
mod names;
pub mod naming;
pub mod ops;
mod pending;
pub mod raw;
pub mod site;
pub mod sizes;
pub mod state;
pub mod tree;
