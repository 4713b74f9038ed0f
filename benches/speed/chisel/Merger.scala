// The circuit of examples/merger.rs.
import chisel3._
import chisel3.util._

object Urgency extends ChiselEnum {
  val Bulk, Normal, Urgent = Value
}

class Packet extends Bundle {
  val urgency: Urgency.Type = Urgency()
  val payload: UInt = UInt(16.W)
}

class Routed(portCount: Int) extends Bundle {
  val source: UInt = UInt(log2Ceil(portCount).W)
  val packet: Packet = new Packet
}

class Merger(portCount: Int) extends Module {
  val congested: Bool = IO(Input(Bool()))
  val ports: Vec[DecoupledIO[Packet]] = IO(Flipped(Vec(portCount, Decoupled(new Packet))))
  val merged: DecoupledIO[Routed] = IO(Decoupled(new Routed(portCount)))

  val arbiter: RRArbiter[Packet] = Module(new RRArbiter(new Packet, portCount))
  for ((port, input) <- ports.zip(arbiter.io.in)) {
    val fifo = Module(new Queue(new Packet, 2))
    fifo.io.enq <> port
    when(congested && port.bits.urgency === Urgency.Bulk) {
      fifo.io.enq.valid := false.B
      port.ready := true.B
    }
    input <> fifo.io.deq
  }
  merged.valid := arbiter.io.out.valid
  merged.bits.source := arbiter.io.chosen
  merged.bits.packet := arbiter.io.out.bits
  arbiter.io.out.ready := merged.ready
}

class Generator extends (() => String) {
  def apply(): String = _root_.circt.stage.ChiselStage.emitSystemVerilog(new Merger(3))
}
