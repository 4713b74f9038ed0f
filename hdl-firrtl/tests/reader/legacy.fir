circuit Top :
  module Top :
    input clock : Clock
    input reset : UInt<1>
    output io : { flip a : UInt<4>, flip s : SInt<3>, flip on : UInt<1>, b : UInt, t : SInt, pair : { x : UInt<2>, y : UInt<2> } }

    io is invalid
    wire start : { x : UInt<2>, y : UInt<2> }
    start is invalid
    start.x <= UInt<2>("h1")
    reg pair : { x : UInt<2>, y : UInt<2> }, clock with :
      reset => (reset, start) @[top.scala 7:3]
    reg sum : SInt, clock with : (reset => (reset, SInt<2>("h-1")))
    wire part : { y : UInt<3>, z : UInt<1>[2] }
    part is invalid
    part.y <= validif(io.on, shr(io.a, 1))
    pair <- part
    cmem words : UInt<4>[2][3]
    when io.on :
      write mport put = words[io.a], clock
      put[io.on] <= rem(io.a, pair.y)
      sum <= asSInt(tail(sub(sum, io.s), 1))
    else :
      printf(clock, not(reset), "%x %b %c\n", io.a, io.s, io.a)
      skip
    infer mport get = words[pair.x], clock
    io.b <= dshl(xor(get[0], get[1]), pair.x)
    io.t <= div(mul(sum, io.s), neg(pad(io.a, 5)))
    io.pair <= mux(lt(io.s, sum), pair, start)
