//! What the names at some place in the source stand for, as far as its syntax tells.

use proc_macro2::Ident;
use syn::{GenericParam, Generics, Type, TypeParamBound, WherePredicate};

use crate::survey::Survey;
use crate::tokens::{bare_type, last_word};

#[derive(Clone, Default)]
pub struct Scope {
    /// The const generics, and whether each is a `usize`.
    constants: Vec<(Ident, bool)>,
    /// The type parameters, and whether each has the bound `Data`.
    types: Vec<(Ident, bool)>,
    /// Whether `Self` depends on generics.
    pub generic_self: bool,
    pub survey: Survey,
    /// The innermost last.
    pub variables: Vec<Variable>,
}

#[derive(Clone)]
pub struct Variable {
    /// To compare two `Ident`s would ask rustc for the text of both, each time.
    pub name: String,
    pub nature: Nature,
    pub mutable: bool,
}

#[derive(Clone, PartialEq)]
pub enum Nature {
    Unknown,
    /// One of Rust's integers, or a `bool`.
    Primitive,
    /// Not `Copy`, as a `String` is not.
    Owner,
    /// A `&mut`.
    Borrow,
    /// `&self`.
    SharedSelf,
    /// A `Cell` or a `RefCell`.
    Cell,
    /// A closure or a macro that assigns to this variable.
    Assigner(String),
}

impl Scope {
    pub fn add_generics(&mut self, generics: &Generics) {
        for parameter in &generics.params {
            match parameter {
                GenericParam::Const(it) => self.constants.push((it.ident.clone(), is_named(&it.ty, "usize"))),
                GenericParam::Type(it) => self.types.push((it.ident.clone(), it.bounds.iter().any(is_data))),
                GenericParam::Lifetime(_) => {}
            }
        }
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let WherePredicate::Type(predicate) = predicate {
                for (name, data) in &mut self.types {
                    *data |= is_named(&predicate.bounded_ty, &name.to_string()) && predicate.bounds.iter().any(is_data);
                }
            }
        }
    }

    pub fn declare(&mut self, name: &Ident, nature: Nature, mutable: bool) {
        self.variables.push(Variable { name: name.to_string(), nature, mutable });
    }

    fn innermost(&self, name: &Ident) -> Option<&Variable> {
        let name = name.to_string();
        self.variables.iter().rfind(|variable| variable.name == name)
    }

    pub fn variable(&self, name: &Ident) -> Option<&Nature> {
        self.innermost(name).map(|variable| &variable.nature)
    }

    /// Whether it is declared `mut`, or is a `&mut`.
    pub fn is_mutable(&self, name: &Ident) -> bool {
        self.innermost(name).is_some_and(|it| it.mutable || it.nature == Nature::Borrow)
    }

    pub fn may_be_borrow(&self, name: &Ident) -> bool {
        self.survey.has_borrows && self.variable(name) == Some(&Nature::Unknown)
    }

    /// Whether it is a variable that Rust does not let `=` change, and that may be hardware.
    pub fn is_fixed(&self, name: &Ident) -> bool {
        self.innermost(name).is_some_and(|it| !it.mutable && matches!(it.nature, Nature::Unknown | Nature::SharedSelf))
    }

    /// For the variables of a `let` without a value, which were declared after the first `count`.
    pub fn allow_assignment_after(&mut self, count: usize) {
        self.variables[count..].iter_mut().for_each(|variable| variable.mutable = true);
    }

    pub fn is_const_generic(&self, name: &Ident) -> bool {
        self.constants.iter().any(|it| it.0 == *name)
    }

    pub fn is_usize_generic(&self, name: &Ident) -> bool {
        self.constants.iter().any(|it| it.0 == *name && it.1)
    }

    /// `Self` counts if it depends on generics.
    pub fn is_type_parameter(&self, name: &Ident) -> bool {
        self.types.iter().any(|it| it.0 == *name) || (self.generic_self && name == "Self")
    }

    pub fn type_parameters(&self) -> impl Iterator<Item = &Ident> {
        self.types.iter().map(|it| &it.0)
    }

    pub fn is_data_parameter(&self, name: &Ident) -> bool {
        self.types.iter().any(|it| it.0 == *name && it.1)
    }

    /// Whether Rust forbids it in a const argument that is a formula.
    pub fn is_variable_or_generic(&self, name: &Ident) -> bool {
        name == "self" || self.variable(name).is_some() || self.is_const_generic(name) || self.is_type_parameter(name)
    }
}

fn is_data(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if last_word(&bound.path) == "Data")
}

pub fn is_named(ty: &Type, name: &str) -> bool {
    matches!(bare_type(ty), Type::Path(path) if path.path.is_ident(name))
}

pub fn is_integer(ty: &Type) -> bool {
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"]
        .iter()
        .any(|name| is_named(ty, name))
}
