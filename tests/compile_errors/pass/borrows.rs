//! A mutable borrow of a signal in a hardware branch compiles, since only its type tells. Elaboration refuses it.

use hdl::prelude::*;

fn invert(x: &mut Bool) -> Bool {
    *x = !*x;
    *x
}

#[hardware]
fn pass_on(flag: Bool, reborrowed: &mut Bool) {
    if flag {
        invert(reborrowed);
    }
}

#[module]
struct Top {
    flag: Input<Bool>,
}

#[hardware]
impl Module for Top {
    fn build(&self) {
        let [mut plain, mut operand, mut guarded] = [self.flag; 3];
        let [mut indexed, mut iterated] = [[self.flag; 2]; 2];
        if self.flag {
            invert(&mut plain);
            for index in [0, 1] {
                invert(&mut indexed[index]);
            }
            iterated.iter_mut().map(invert).for_each(drop);
        }
        let _ = self.flag && invert(&mut operand);
        match self.flag {
            true if invert(&mut guarded) => {}
            _ => {}
        }
        pass_on(self.flag, &mut plain);
    }
}

fn main() {
    let report = hdl::verilog(Top::new).err().unwrap().to_string();
    for name in ["plain", "indexed", "iterated", "operand", "guarded", "*reborrowed"] {
        assert!(report.contains(&format!("`{name}` is borrowed mutably")), "{name}: {report}");
    }
}
