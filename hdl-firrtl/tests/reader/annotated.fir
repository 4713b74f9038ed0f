FIRRTL version 4.0.0
circuit Top :
  extmodule Box :
    input a : UInt<4>
    output b : UInt<4>

  module Leaf :
    input clock : Clock
    input io : { a : UInt<4>, flip b : UInt<4> }
    cmem rom : UInt<4>[4]
    read mport word = rom[io.a], clock
    reg held : UInt<4>, clock
    connect held, word
    connect io.b, held

  module Middle :
    input clock : Clock
    input io : { a : UInt<4>, flip b : UInt<4> }
    inst leaf of Leaf
    connect leaf.clock, clock
    connect leaf.io, io

  public module Top :
    input clock : Clock
    input a : UInt<4>
    output b : UInt<4>[2]
    inst box of Box
    inst left of Middle
    inst right of Middle
    connect left.clock, clock
    connect right.clock, clock
    node _T = not(a)
    connect box.a, _T
    connect left.io.a, box.b
    connect right.io.a, a
    wire pair : { x : UInt<4>, y : UInt<4>[1] }[1]
    connect pair[0].x, left.io.b
    connect pair[0].y[0], right.io.b
    connect b[0], pair[0].x
    connect b[1], pair[0].y[0]
