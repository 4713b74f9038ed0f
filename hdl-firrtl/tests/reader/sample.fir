FIRRTL version 6.0.0
circuit Top : %[[{"class": "note", "text": "a ] in \" a string"}]]
  layer Checks, bind, "checks" :
    layer Deep, inline :
  type Pair = { low : UInt<4>, high : SInt<4> }

  extmodule Pad : @[pad.scala 3:1]
    input pin : Analog<2>
    defname = PAD
    parameter DRIVE = -4
    parameter DELAY = 1.5E-1
    parameter KIND = "fast\n"

  public module Top : @[top.scala 1:1]
    input clock : Clock
    input reset : AsyncReset
    input pin : Analog<2>
    input io : { address : UInt<2>, pair : Pair, flip sum : SInt<6> }
    output seen : UInt<4>
    output word : Pair

    inst pad of Pad
    attach(pad.pin, pin)
    inst child of Child @[top.scala 8:2, util.scala 9:3]
    connect child.clock, clock
    connect child.reset, reset
    connect child.in, io.pair.low
    connect seen, read(child.tap)
    node _T = add(cvt(io.pair.low), io.pair.high) ; a comment
    connect io.sum, mux(andr(io.address), _T, SInt(-0h3))
    wire `0table` : const UInt<2>[2]
    invalidate `0table`
    connect `0table`[bits(io.address, 0, 0)], UInt<2>(0b10)
    smem store : Pair[4], old
    when orr(`0table`[1]) : @[top.scala 20:5]
      infer mport put = store[io.address], clock
      connect put.low, cat(io.address, io.address)
    else when xorr(io.address) :
      printf(clock, UInt<1>(1), "%d%% at {{SimulationTime}}\n", io.pair.high) : show
    else :
      stop(clock, UInt<1>(0), 1)
    read mport get = store[io.address], clock
    mem slow :
      data-type => Pair
      depth => 3
      read-latency => 2
      write-latency => 2
      readwriter => port
      read-under-write => new
    invalidate slow
    connect slow.port.clk, clock
    connect slow.port.wdata, get
    connect word, slow.port.rdata
    layerblock Checks :
      node _now = intrinsic(circt_ltl_delay<delay = 1, length = 0> : UInt<1>, orr(seen))
      intrinsic(circt_verif_assert, intrinsic(circt_ltl_clock : UInt<1>, _now, clock))
      assert(clock, neq(seen, UInt(9)), UInt<1>(1), "seen is %x", seen)

  module Child :
    input clock : Clock
    input reset : Reset
    input in : UInt
    output tap : Probe<UInt>
    regreset count : UInt, clock, reset, UInt(0)
    connect count, tail(add(count, in), 1)
    define tap = probe(count)
