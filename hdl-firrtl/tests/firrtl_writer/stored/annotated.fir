FIRRTL version 6.0.0
circuit Top : %[[
  {"class": "board.Note", "target": "~Top"},
  {"class": "firrtl.transforms.BlackBoxInlineAnno", "target": "~Top|Box", "name": "Box.v", "text": "module Box(input [3:0] a, output [3:0] b);\n  assign b = a;\nendmodule\n"},
  {"class": "firrtl.transforms.NoDedupAnnotation", "target": "~Top|Leaf"},
  {"class": "firrtl.DocStringAnnotation", "target": "~Top|Leaf>held", "description": "The last word\nread, é"},
  {"class": "firrtl.annotations.MemoryFileInlineAnnotation", "target": "~Top|Leaf>rom", "filename": "rom.hex", "hexOrBinary": "h"},
  {"class": "firrtl.transforms.NoDedupAnnotation", "target": "~Top|Leaf_2"},
  {"class": "firrtl.DocStringAnnotation", "target": "~Top|Leaf_2>held", "description": "The last word\nread, é"},
  {"class": "firrtl.annotations.MemoryArrayInitAnnotation", "target": "~Top|Leaf_2>rom", "values": [3, 1, 4]},
  {"class": "firrtl.transforms.DedupGroupAnnotation", "target": "~Top|Middle", "group": "middle"},
  {"class": "firrtl.transforms.DedupGroupAnnotation", "target": "~Top|Middle_2", "group": "middle"},
  {"class": "firrtl.transforms.FlattenAnnotation", "target": "~Top|Middle_2"},
  {"class": "firrtl.transforms.DontTouchAnnotation", "target": "~Top|Top>_T"},
  {"class": "hdl.ParameterAnnotation", "target": "~Top|Top>bias", "default": 9},
  {"class": "firrtl.transforms.DontTouchAnnotation", "target": "~Top|Top/box:Box"},
  {"class": "firrtl.AttributeAnnotation", "target": "~Top|Top/box:Box", "description": "keep = \"true\""},
  {"class": "firrtl.passes.InlineAnnotation", "target": "~Top|Top/left:Middle"},
  {"class": "board.Pin", "target": "~Top|Top>left.io.a", "more": {"list": [1.5e3, null, true]}},
  {"class": "firrtl.transforms.DontTouchAnnotation", "target": "~Top|Top>pair[0].y[0]"}
]]
  extmodule Box :
    input a : UInt<4>
    output b : UInt<4>
    defname = Box

  module Leaf :
    input clock : Clock
    input io : { a : UInt<4>, flip b : UInt<4> }

    mem rom :
      data-type => UInt<4>
      depth => 4
      read-latency => 0
      write-latency => 1
      read-under-write => undefined
      reader => word
    invalidate rom.word.addr
    invalidate rom.word.clk
    connect rom.word.en, UInt<1>(0)
    connect rom.word.addr, bits(io.a, 1, 0)
    connect rom.word.clk, clock
    connect rom.word.en, UInt<1>(1)
    reg held : UInt<4>, clock
    connect held, rom.word.data
    connect io.b, held

  module Leaf_2 :
    input clock : Clock
    input io : { a : UInt<4>, flip b : UInt<4> }

    mem rom :
      data-type => UInt<4>
      depth => 4
      read-latency => 0
      write-latency => 1
      read-under-write => undefined
      reader => word
    invalidate rom.word.addr
    invalidate rom.word.clk
    connect rom.word.en, UInt<1>(0)
    connect rom.word.addr, bits(io.a, 1, 0)
    connect rom.word.clk, clock
    connect rom.word.en, UInt<1>(1)
    reg held : UInt<4>, clock
    connect held, rom.word.data
    connect io.b, held

  module Middle :
    input clock : Clock
    input io : { a : UInt<4>, flip b : UInt<4> }

    inst leaf of Leaf_2
    connect leaf.clock, clock
    connect leaf.io, io

  module Middle_2 :
    input clock : Clock
    input io : { a : UInt<4>, flip b : UInt<4> }

    inst leaf of Leaf
    connect leaf.clock, clock
    connect leaf.io, io

  public module Top :
    input clock : Clock
    input a : UInt<4>
    input bias : UInt<4>
    output b : UInt<4>[2]

    inst left of Middle
    connect left.clock, clock
    inst right of Middle_2
    connect right.clock, clock
    inst box of Box
    node _T = xor(a, bias)
    connect box.a, _T
    connect left.io.a, box.b
    connect right.io.a, a
    wire pair : { x : UInt<4>, y : UInt<4>[1] }[1]
    connect pair[0].x, left.io.b
    connect pair[0].y[0], right.io.b
    connect b[0], pair[0].x
    connect b[1], pair[0].y[0]
