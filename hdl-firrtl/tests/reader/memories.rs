use crate::support::{simulate, top};

/// Reads and writes word 1 in each cycle, writing the number of the cycle.
fn words_read(read_latency: u32, write_latency: u32, behaviour: &str) -> String {
    let body = format!(
        "input clock : Clock\ninput in : UInt<8>\noutput o : UInt<8>
mem m :\n  data-type => {{ none : UInt<0>, v : UInt<8>[2] }}\n  depth => 3\n  read-latency => {read_latency}
  write-latency => {write_latency}\n  read-under-write => {behaviour}\n  reader => r\n  writer => w
invalidate m\nconnect m.r.clk, clock\nconnect m.r.en, UInt(1)\nconnect m.r.addr, UInt(1)
connect m.w.clk, clock\nconnect m.w.en, UInt(1)\nconnect m.w.addr, UInt(1)
connect m.w.mask.v[1], UInt(1)\nconnect m.w.data.v[1], in\nconnect o, m.r.data.v[1]"
    );
    simulate(&top("4.0.0", &body), "for (in = 1; in <= 20; in = in + 1) tick; $write(\"%0d\", o);")
}

#[test]
#[ignore = "needs iverilog"]
fn latencies_delay_as_the_specification_says() {
    for (read, write) in [(0, 1), (1, 1), (3, 1), (1, 3), (2, 2)] {
        assert_eq!(words_read(read, write, "new"), (21 - write).to_string(), "{read} {write}");
        assert_eq!(words_read(read, write, "old"), (21 - write - read).to_string(), "{read} {write}");
    }
}

#[test]
#[ignore = "needs iverilog"]
fn a_slow_port_reads_and_writes_by_turns() {
    let body = "
        input clock : Clock
        input p : { wmode : UInt<1>, wdata : UInt<8>, flip rdata : UInt<8> }
        mem m :
          data-type => UInt<8>
          depth => 1
          read-latency => 2
          write-latency => 2
          readwriter => rw
        m.rw <- p
        m.rw.clk <= clock
        m.rw.addr <= UInt(0)
        m.rw.en <= UInt(1)
        m.rw.wmask <= UInt(1)";
    let script =
        "p_wmode = 1; p_wdata = 7; tick; p_wmode = 0; p_wdata = 9; tick; tick; tick; $write(\"%0d\", p_rdata);";
    assert_eq!(simulate(&top("", body), script), "7");
}

#[test]
#[ignore = "needs iverilog"]
fn an_mport_writes_only_what_is_connected_and_reads_at_a_port() {
    let body = "
        input clock : Clock
        input address : UInt<4>
        input lane : UInt<1>
        input write : UInt<1>
        input in : SInt<4>
        output o : SInt<8>[2]
        smem m : SInt<8>[2][4]
        when write :
          infer mport put = m[address], clock
          put[lane] <= in
        infer mport get = m[address], clock
        o <= get";
    let script = "address = 2; write = 1; lane = 0; in = -3; tick; lane = 1; in = 5; tick; write = 0; in = 0; tick;
        address = 0; #1 $write(\"%0d %0d\", o_0, o_1);";
    assert_eq!(simulate(&top("", body), script), "253 5");
}

#[test]
#[ignore = "needs iverilog"]
fn a_read_is_enabled_where_its_address_is_driven() {
    let body = "
        input clock : Clock
        input go : UInt<1>
        output o : UInt<8>
        smem m : UInt<8>[2]
        write mport put = m[UInt(1)], clock
        put <= UInt(42)
        wire address : UInt<1>
        address is invalid
        when go :
          address <= UInt(1)
        when not(go) :
          read mport get = m[address], clock
        o <= get";
    assert_eq!(simulate(&top("", body), "go = 1; tick; tick; $write(\"%0d\", o);"), "42");
}

#[test]
#[ignore = "needs iverilog"]
fn of_two_writes_to_one_word_that_of_the_first_name_wins() {
    let write = |(name, value)| format!("write mport {name} = m[UInt(0)], clock\n{name} <= UInt({value})\n");
    let writes = String::from_iter([("b", 1), ("a", 2), ("c", 3)].map(write));
    let head = "input clock : Clock\noutput o : UInt<2>\ncmem m : UInt<2>[2]\nread mport r = m[UInt(0)], clock\no <= r";
    assert_eq!(simulate(&top("", &format!("{head}\n{writes}")), "tick; $write(\"%0d\", o);"), "2");
}
