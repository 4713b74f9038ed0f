// Writes a byte and reads one, over lines with pull-ups. The slave stretches every bit, and acknowledges the first byte.
module bench;
  localparam START = 0, STOP = 1, WRITE = 2, READ = 3;
  reg clock = 0, reset = 1, valid = 0, holds_scl = 0, holds_sda = 0;
  reg [9:0] command = 0;
  reg [8:0] seen = 0;
  integer bits = 0;
  wire ready, replies, acked;
  wire [7:0] data;
  tri1 scl = holds_scl ? 1'b0 : 1'bz;
  tri1 sda = holds_sda ? 1'b0 : 1'bz;

  I2cMaster dut (
    .clock(clock), .reset(reset), .scl(scl), .sda(sda),
    .command_valid(valid), .command_ready(ready), .command_bits_tag(command[9:8]), .command_bits_payload(command[7:0]),
    .reply_valid(replies), .reply_ready(1'b1), .reply_bits_byte(data), .reply_bits_acked(acked)
  );

  always #5 clock = !clock;
  always @(posedge clock) if (!reset && replies) $display("reply %h %b", data, acked);
  always @(sda) if (!reset && scl) begin
    if (sda) $display("stop");
    else $display("start");
  end
  always @(posedge scl) if (!reset) begin
    seen = {seen[7:0], sda};
    bits = bits + 1;
    if (bits % 9 == 0) $display("bus %h %b", seen[8:1], seen[0]);
  end
  always @(negedge scl) if (!reset) begin
    holds_scl = 1;
    #302 holds_sda = bits == 8;
    #10 holds_scl = 0;
  end

  task run(input [1:0] tag, input [7:0] payload);
    begin
      {valid, command} = {1'b1, tag, payload};
      @(negedge clock) valid = 0;
      while (!ready) @(negedge clock);
    end
  endtask

  initial begin
    #22 reset = 0;
    run(START, 0);
    run(WRITE, 8'ha5);
    run(READ, 0);
    run(STOP, 0);
    $finish;
  end
  initial #100000 $fatal;
endmodule
