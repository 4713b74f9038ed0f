use hdl::prelude::*;

#[module]
#[rename("two words")]
struct Misdeclared {
    #[rename("size")]
    depth: Param<usize>,
    unconditional: Option<Input<Bool>>,
    #[present_if(depth > 0)]
    plain: Output<Bool>,
    #[present_if(depth)]
    counted: Option<Output<Bool>>,
}

struct Table;

#[module]
struct Lookup {
    table: Param<Table>,
    parity: Param<bool>,
    #[present_if(parity)]
    error: Option<Output<Bool>>,
}

#[hardware]
impl Module for Lookup {
    fn build(&self) {
        self.error.set(false);
        keep(Lookup::new(Table, false));
    }
}

fn main() -> std::process::ExitCode {
    hdl::main::<Lookup>()
}
