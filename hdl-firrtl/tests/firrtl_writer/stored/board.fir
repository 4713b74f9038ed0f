FIRRTL version 6.0.0
circuit Board : %[[
  {"class": "firrtl.transforms.BlackBoxInlineAnno", "target": "~Board|Pad", "name": "pad.v", "text": "module Pad(inout pin);\nendmodule\n"},
  {"class": "firrtl.DocStringAnnotation", "target": "~Board|Board", "description": "Has \"everything\" ]] in it.\nÉ"},
  {"class": "firrtl.AttributeAnnotation", "target": "~Board|Board", "description": "mark_debug"},
  {"class": "firrtl.annotations.MemoryFileInlineAnnotation", "target": "~Board|Board>mem", "filename": "words.hex", "hexOrBinary": "h"},
  {"class": "firrtl.transforms.DontTouchAnnotation", "target": "~Board|Board>stop.0"},
  {"class": "firrtl.transforms.DontTouchAnnotation", "target": "~Board|Board>stop.flip"}
]]
  extmodule Pad :
    input pin : Analog<1> @[design.rs 1:1]
    defname = Pad
    parameter RATE = 1.0E-7
    parameter TEXT = "a\"b\\\n"
    parameter RAW = '4\'b1010'
    parameter BIG = -1180591620717411303424

  public module Board : @[c\\d.rs 3:2, my dir/a\]b.rs 1:2]
    input clock : Clock @[design.rs 1:1]
    input pin : Analog<1> @[design.rs 2:1]
    input gru00f6u00dfe : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 3:1]
    output output : UInt<2> @[design.rs 48:1]

    inst inst of Pad @[design.rs 4:1]
    attach(inst.pin, pin) @[design.rs 5:1]
    wire when : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 6:1]
    connect when, gru00f6u00dfe @[design.rs 7:1]
    wire else : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 8:1]
    connect else, when @[design.rs 9:1]
    wire node : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 10:1]
    connect node, else @[design.rs 11:1]
    wire wire : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 12:1]
    connect wire, node @[design.rs 13:1]
    wire skip : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 14:1]
    connect skip, wire @[design.rs 15:1]
    wire `UInt` : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 16:1]
    connect `UInt`, skip @[design.rs 17:1]
    wire mux : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 18:1]
    connect mux, `UInt` @[design.rs 19:1]
    wire read : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 20:1]
    connect read, mux @[design.rs 21:1]
    wire of : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 22:1]
    connect of, read @[design.rs 23:1]
    wire `is` : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 24:1]
    connect `is`, of @[design.rs 25:1]
    wire invalid : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 26:1]
    connect invalid, `is` @[design.rs 27:1]
    wire connect : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 28:1]
    connect connect, invalid @[design.rs 29:1]
    wire input : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 30:1]
    connect input, connect @[design.rs 31:1]
    wire module : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 32:1]
    connect module, input @[design.rs 33:1]
    wire `const` : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 34:1]
    connect `const`, module @[design.rs 35:1]
    wire true : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 36:1]
    connect true, `const` @[design.rs 37:1]
    wire path : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 38:1]
    connect path, true @[design.rs 39:1]
    wire stop : { `0` : UInt<2>, `flip` : UInt<2> } @[design.rs 40:1]
    connect stop, path @[design.rs 41:1]
    mem mem : @[design.rs 42:1]
      data-type => UInt<2>
      depth => 4
      read-latency => 0
      write-latency => 1
      read-under-write => old
      reader => port
      writer => port_write
    wire _WIRE : UInt<2> @[design.rs 42:1]
    connect mem.port.addr, _WIRE @[design.rs 42:1]
    wire _WIRE_2 : UInt<1> @[design.rs 42:1]
    connect mem.port.en, _WIRE_2 @[design.rs 42:1]
    wire _WIRE_3 : Clock @[design.rs 42:1]
    connect mem.port.clk, _WIRE_3 @[design.rs 42:1]
    connect mem.port_write.addr, _WIRE @[design.rs 42:1]
    connect mem.port_write.en, _WIRE_2 @[design.rs 42:1]
    connect mem.port_write.clk, _WIRE_3 @[design.rs 42:1]
    wire _WIRE_4 : UInt<2> @[design.rs 42:1]
    connect mem.port_write.data, _WIRE_4 @[design.rs 42:1]
    wire _WIRE_5 : UInt<1> @[design.rs 42:1]
    connect mem.port_write.mask, _WIRE_5 @[design.rs 42:1]
    connect _WIRE_3, clock @[design.rs 43:1]
    connect _WIRE, stop.`0` @[design.rs 44:1]
    connect _WIRE_2, UInt<1>(1) @[design.rs 45:1]
    connect _WIRE_4, stop.`0` @[design.rs 46:1]
    connect _WIRE_5, UInt<1>(1) @[design.rs 47:1]
    connect output, mem.port.data @[design.rs 49:1]
    printf(clock, UInt<1>(1), "%d", asSInt(mem.port.data)) @[design.rs 50:1]
    assert(clock, UInt<1>(1), UInt<1>(1), "") : wire_2 @[design.rs 51:1]
    assume(clock, UInt<1>(1), UInt<1>(1), "") : wire_3 @[design.rs 52:1]
    cover(clock, UInt<1>(1), UInt<1>(1), "") : wire_4 @[design.rs 53:1]
