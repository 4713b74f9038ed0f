//! Checks as concurrent assertions.

use hdl_core::ir::{BinaryOp, Check, Constant};

use crate::text::plan::{Assertion, Block, Statement};
use crate::verilog::print::printer::Printer;
use crate::verilog::print::statement::BLOCKING;

impl Printer<'_> {
    pub(super) fn assertion(&mut self, assertion: &Assertion, label: Option<&str>) {
        let &Assertion { check, enable, holds, locator, ref message, .. } = assertion;
        label.into_iter().for_each(|label| _ = self.out.push(label).push(": "));
        self.out.push(match check {
            Check::Assert => "assert",
            Check::Assume => "assume",
            Check::Cover => "cover",
        });
        self.out.push(" property (@(");
        self.edge(assertion.reads.trigger.clock);
        self.out.push(")").gap(0);
        match enable {
            // An implication would be covered whenever it is not enabled.
            Some(enable) if check == Check::Cover => self.terms(&[(enable, false), (holds, false)], BinaryOp::And),
            // Lint objects to an implication that nothing can satisfy.
            Some(enable) if self.plan.graph.value(holds) == Some(Constant::ZERO) => {
                self.terms(&[(enable, true)], BinaryOp::And)
            }
            // Not `disable iff`, which reads its condition after the edge.
            Some(enable) => {
                self.value(enable);
                self.out.gap(0).push("|-> ");
                self.value(holds);
            }
            None => self.value(holds),
        }
        if check == Check::Cover {
            return self.out.push(");").end_at(locator);
        }
        self.out.push(")").end_at(locator);
        self.out.indent();
        self.failure(message);
        self.out.outdent();
    }

    /// It runs after the registers have changed, so it prints sampled values.
    fn failure(&mut self, message: &Block) {
        self.samples = true;
        match &message[..] {
            [] => self.out.push("else $fatal;").end(),
            [Statement::Print { text, .. }] if self.print_in_one_call("else $fatal(1, ", text) => {}
            _ => {
                self.out.push("else begin").end();
                self.body(message, BLOCKING);
                self.out.push("  $fatal;").end();
                self.out.push("end").end();
            }
        }
        self.samples = false;
    }
}
