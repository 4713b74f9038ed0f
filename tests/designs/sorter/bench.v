// Sorts every list of four 2-bit numbers.
module bench;
  reg clock = 0, reset = 1;
  reg [8:0] sent = 0, received = 0, right = 0;
  wire valid;
  wire [1:0] a, b, c, d;

  Sorter dut (
    .clock(clock), .reset(reset), .unsorted_valid(!sent[8]), .sorted_valid(valid),
    .unsorted_bits_0(sent[1:0]), .unsorted_bits_1(sent[3:2]), .unsorted_bits_2(sent[5:4]), .unsorted_bits_3(sent[7:6]),
    .sorted_bits_0(a), .sorted_bits_1(b), .sorted_bits_2(c), .sorted_bits_3(d)
  );

  // A hexadecimal digit for each value, which counts how often the list has it.
  function [15:0] tally(input [7:0] list);
    tally = (1 << 4 * list[1:0]) + (1 << 4 * list[3:2]) + (1 << 4 * list[5:4]) + (1 << 4 * list[7:6]);
  endfunction

  always #5 clock = !clock;
  always @(posedge clock) if (!reset) begin
    if (!sent[8]) sent <= sent + 1;
    if (valid) begin
      received <= received + 1;
      right <= right + (a <= b && b <= c && c <= d && tally({a, b, c, d}) == tally(received));
    end
  end

  initial begin
    #22 reset = 0;
    #3000 $display("%0d right", right);
    $finish;
  end
endmodule
