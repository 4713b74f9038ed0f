use std::fmt::Write;

use num_bigint::BigInt;

use crate::generator::{Generator, TRIALS};
use crate::support::{simulate, top};

#[test]
#[ignore = "needs iverilog"]
fn random_firrtl_computes_what_the_specification_says() {
    for seed in 0..24 {
        let is_old = seed % 2 == 0;
        let mut generator = Generator::new(seed, is_old);
        (0..30).for_each(|number| generator.declare(number));
        let (inputs, outputs) = (generator.inputs.clone(), generator.terms.clone());
        let mut ports =
            String::from_iter(inputs.iter().map(|input| format!("input {} : {}\n", input.text, input.ty())));
        for (number, output) in outputs.iter().enumerate() {
            writeln!(ports, "output o{number} : UInt").unwrap();
            // The leading 1 shows the width.
            generator.connect(0, &format!("o{number}"), &format!("cat(UInt<1>(1), asUInt({}))", output.text));
        }
        let (mut script, mut expected) = (String::new(), Vec::new());
        for trial in 0..TRIALS {
            for input in inputs.iter().filter(|input| input.width > 0) {
                writeln!(script, "{} = {}'h{:x};", input.text, input.width, input.bits(trial)).unwrap();
            }
            for (number, output) in outputs.iter().enumerate() {
                writeln!(script, "#1 $display(\"%0h\", o{number});").unwrap();
                expected.push((&output.text, format!("{:x}", BigInt::from(1) << output.width | output.bits(trial))));
            }
        }
        let text = top(if is_old { "" } else { "4.0.0" }, &(ports + &generator.body));
        let printed = simulate(&text, &script);
        assert_eq!(printed.lines().count(), expected.len());
        for (found, (name, expected)) in printed.lines().zip(expected) {
            assert_eq!(found, expected, "`{name}`, with seed {seed}, in\n{text}");
        }
    }
}
