//! What someone who knows Verilog, Chisel or Rust writes first. `tests/language/habits.rs` does as each message says.

use hdl::prelude::*;

#[module]
struct Top {
    a: Input<UInt<8>>,
    enable: Input<Bool>,
    y: Output<UInt<8>>,
}

#[hardware]
impl Top {
    fn assigns_to_a_port(&self) {
        self.y = self.a;
    }

    fn assigns_to_a_bit_in_a_branch(&self) {
        if self.enable {
            self.y[0] = self.enable;
        }
    }

    fn assigns_to_a_register(&self) {
        let count: UInt<8> = reg(0);
        count = count + 1;
    }

    fn assigns_to_an_instance(&self) {
        let timer = Counter::<4>::new();
        timer.enable = self.enable;
    }

    fn assigns_without_blocking(&self, last: UInt<8>, both: Bool) {
        last <= self.a;
        both <= self.enable && self.a[0];
    }

    fn increments(&self) {
        let mut count: UInt<8> = reg(0);
        count += 1;
    }

    fn slices_with_a_range(&self) {
        let _ = self.a[7..0];
    }

    fn tests_a_number(&self) {
        if self.a {
            self.y.set(1);
        }
    }

    fn expects_a_wide_product(&self) {
        let _product: UInt<16> = self.a * self.a;
    }

    fn adds_a_bool(&self) {
        self.y.set(self.a + self.enable);
    }

    fn concatenates_an_integer(&self) {
        let _ = cat!(0, self.a);
    }

    fn leaves_the_width_to_inference(&self) {
        let count = reg(0);
        count.set(self.a);
    }

    fn indexes_a_memory(&self, words: Memory<UInt<8>>) {
        self.y.set(words[self.a]);
    }

    fn casts_an_index(&self, words: [UInt<8>; 2]) {
        self.y.set(words[self.enable as usize]);
    }

    fn sums(&self, words: [UInt<8>; 2]) {
        self.y.set(words.into_iter().sum::<UInt<8>>());
    }

    fn waits_in_a_loop(&self) {
        while self.enable {
            self.y.set(1);
        }
    }

    fn asserts_as_rust_does(&self) {
        assert!(self.a == self.y);
    }
}

fn compares_without_the_attribute(a: UInt<8>, y: UInt<8>) {
    if a < 3 {
        y.set(a);
    }
}

fn branches_without_the_attribute(enable: Bool, y: UInt<8>) {
    if enable {
        y.set(1);
    }
}

#[module]
struct DeclaresARegister {
    count: UInt<8>,
}

fn instantiates_the_top_too_early() {
    let _ = hdl::verilog(Counter::<4>::new());
}

fn compares_what_it_peeks(sim: Simulator, dut: Top) {
    assert_eq!(sim.peek(dut.y), 0);
}

fn main() {}
