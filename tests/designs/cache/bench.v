// Holds the cache to an array under random accesses. An x in a response counts as wrong.
module bench;
  reg clock = 0, reset = 1;
  reg [5:0] address = 0;
  reg [31:0] data = 0;
  reg [3:0] strobes = 0;
  reg [31:0] model [0:63];
  reg [63:0] memory [0:31];
  reg [63:0] line;
  integer index, answered = 0, right = 0;
  wire responds, writes, reads;
  wire [31:0] response;
  wire [4:0] write_address, read_address;
  wire [63:0] written;
  wire [31:0] mask = {{8{strobes[3]}}, {8{strobes[2]}}, {8{strobes[1]}}, {8{strobes[0]}}};

  Cache dut (
    .clock(clock), .reset(reset),
    .request_valid(1'b1), .request_bits_address(address), .request_bits_data(data), .request_bits_strobes(strobes),
    .response_valid(responds), .response_ready(1'b1), .response_bits(response),
    .memory_write_valid(writes), .memory_write_ready(1'b1), .memory_write_bits_address(write_address),
    .memory_write_bits_words_0(written[31:0]), .memory_write_bits_words_1(written[63:32]),
    .memory_read_valid(reads), .memory_read_ready(1'b1), .memory_read_bits(read_address),
    .memory_line_valid(1'b1), .memory_line_bits_0(line[31:0]), .memory_line_bits_1(line[63:32])
  );

  always #5 clock = !clock;
  always @(posedge clock) if (!reset) begin
    if (writes) memory[write_address] <= written;
    if (reads) line <= memory[read_address];
    if (responds) begin
      right <= right + (response === model[address]);
      answered <= answered + 1;
      model[address] <= model[address] & ~mask | data & mask;
      {address, strobes, data} <= {$random, $random};
    end
  end

  initial begin
    for (index = 0; index < 64; index = index + 1) model[index] = $random;
    for (index = 0; index < 32; index = index + 1) memory[index] = {model[2 * index + 1], model[2 * index]};
    #22 reset = 0;
    wait (answered == 500) #1 $display("%0d right", right);
    $finish;
  end
  initial #100000 $fatal;
endmodule
