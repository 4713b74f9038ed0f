//! Designs whose Rust text grows, for `cargo run`: the macros and rustc are timed too.

use super::{Shape, repeat};

pub const SHAPES: [Shape<String>; 5] = [
    ("modules", 10, modules),
    ("statements", 90, statements),
    ("levels of an expression", 30, expression),
    ("arms", 100, arms),
    ("else-ifs", 12, else_ifs),
];

fn module(name: &str, body: &str) -> String {
    format!(
        "#[module]
        struct {name} {{ a: Input<UInt<32>>, b: Input<UInt<32>>, out: Output<UInt<32>> }}
        #[hardware]
        impl Module for {name} {{
            fn build(&self) {{
                let (a, b) = (self.a, self.b);
                {body}
            }}
        }}\n"
    )
}

fn program(others: &str, body: &str) -> String {
    let main = "fn main() -> hdl::Result<()> { hdl::verilog(Top::new).map(drop) }";
    format!("use hdl::prelude::*;\n{others}{}{main}\n", module("Top", body))
}

/// Three statements that make a new `a`.
fn delay(index: usize) -> String {
    format!("let held: UInt<32> = reg(0);\nif b > {index} {{ held.set(held + a); }}\nlet a = held;\n")
}

fn modules(count: usize) -> String {
    let others = repeat(count, |index| module(&format!("M{index}"), &(delay(index) + "self.out.set(a);")));
    let chain = repeat(count, |index| format!("let m = M{index}::new();\nm.a.set(a);\nm.b.set(b);\nlet a = m.out;\n"));
    program(&others, &(chain + "self.out.set(a);"))
}

fn statements(count: usize) -> String {
    program("", &(repeat(count / 3, delay) + "self.out.set(a);"))
}

fn expression(depth: usize) -> String {
    let operands = repeat(depth / 3, |index| format!(" + b) ^ {index}) | a)"));
    program("", &format!("self.out.set({}a{operands});", "(((".repeat(depth / 3)))
}

fn arms(count: usize) -> String {
    let arms = repeat(count, |index| format!("{index} => b + {index},\n"));
    program("", &format!("self.out.set(match a {{\n{arms}_ => b }});"))
}

fn else_ifs(count: usize) -> String {
    let arms = repeat(count, |index| format!("if a < {index} {{ self.out.set(b + {index}); }} else "));
    program("", &(arms + "{ self.out.set(b); }"))
}
