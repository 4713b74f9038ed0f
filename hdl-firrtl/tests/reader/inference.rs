use crate::support::{SAMPLE, emitted, high, low, top, type_of};

#[test]
fn widths_are_the_least_that_fit_every_driver() {
    let body = "
        input clock : Clock
        input a : UInt<3>
        input s : SInt<5>
        wire early : UInt
        wire late : UInt
        early <= cat(late, late)
        late <= a
        late <= add(a, a)
        wire v : { x : SInt, flip y : UInt }[2]
        wire u : { x : SInt<7>, flip y : UInt }
        v[0].x <= s
        v[1].y <= early
        v[a] <= u
        reg ring : UInt, clock with : (reset => (a, UInt(0)))
        reg turn : UInt, clock
        ring <= tail(add(turn, a), 1)
        turn <= ring
        reg capped : UInt, clock
        capped <= rem(add(capped, UInt(1)), UInt<40>(9))
        wire p : { x : UInt }
        wire q : { x : UInt<6> }
        p.x <= a
        wire either : { x : UInt }
        either <= mux(orr(a), p, q)
        cmem m : UInt[4]
        infer mport port = m[a], clock
        port <= late
        node word = port";
    let circuit = high(&top("", &body.replace("(a, UInt(0))", "(orr(a), UInt(0))")));
    for (name, ty) in [
        ("early", "UInt<8>"),
        ("v", "{ x: SInt<7>, flip y: UInt<8> }[2]"),
        ("u", "{ x: SInt<7>, flip y: UInt<8> }"),
        ("turn", "UInt<3>"),
        ("capped", "UInt<40>"),
        ("either", "{ x: UInt<6> }"),
        ("word", "UInt<4>"),
    ] {
        assert_eq!(type_of(&circuit, name), ty, "{name}");
    }
}

#[test]
fn a_port_is_as_wide_as_its_widest_instance_needs() {
    let body = "output o : UInt\ninst a of Pass\ninst b of Pass\na.in <= UInt<2>(0)\nb.in <= UInt<9>(0)\no <= a.out";
    let text = top("", body) + "  module Pass :\n    input in : UInt\n    output out : UInt\n    out <= shl(in, 1)\n";
    assert_eq!(type_of(&high(&text), "o"), "UInt<10>");
}

#[test]
fn a_reset_takes_its_kind_from_what_it_is_connected_to() {
    assert!(emitted(&low(SAMPLE)).contains("posedge reset"));
    assert!(!emitted(&low(&SAMPLE.replace("AsyncReset", "UInt<1>"))).contains("posedge reset"));
    let body = "input a : UInt<1>\noutput o : AsyncReset\nwire up : Reset\nwire alone : Reset\nconnect o, up\nconnect up, asReset(a)";
    let circuit = high(&top("6.0.0", body));
    assert_eq!(["up", "alone"].map(|name| type_of(&circuit, name)), ["AsyncReset", "UInt<1>"]);
}
