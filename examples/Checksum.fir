FIRRTL version 4.0.0
circuit Checksum :
  public module Checksum :
    input clock : Clock
    input reset : UInt<1>
    output io : { flip byte : UInt<8>, sum : UInt<16> }

    regreset sum : UInt<16>, clock, reset, UInt(0)
    connect sum, tail(add(sum, io.byte), 1)
    connect io.sum, sum
