use hdl::prelude::*;

#[module]
enum ModuleOnEnum {
    A,
}

#[module]
fn module_on_function() {}

#[bundle]
type BundleOnAlias = Bool;

#[hardware]
struct HardwareOnStruct;

#[module(name = "top")]
struct ModuleWithArguments {}

#[bundle(packed)]
struct BundleWithArguments {}

#[hardware(inline)]
fn hardware_with_arguments() {}

fn main() {}
