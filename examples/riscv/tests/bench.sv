// Runs the program `+program=FILE` of 16 bytes a line, shows what it sends, and fails unless it passes.
module bench;
  localparam BIT = 104 * 2;
  reg clock = 0, reset = 1;
  wire tx, halted;
  wire [1:0] cause;
  wire [31:0] value;
  System system(clock, reset, 1'b1, tx, halted, cause, value);
  always #1 clock = !clock;

  string file;
  reg [127:0] lines [512];
  initial begin
    #1 if ($value$plusargs("program=%s", file)) begin
      $readmemh(file, lines);
      for (int i = 0; i < 2048; i++) system.memory[i] = lines[i / 4][i % 4 * 32 +: 32];
    end
    #9 reset = 0;
    for (int i = 0; i < 1000000 && !halted; i++) #2;
    if (!halted || cause != 0 || value != 1) $fatal(1, "failed: halted %b, cause %d, value %h", halted, cause, value);
    $finish;
  end

  reg [7:0] letter;
  always @(negedge tx) if (!reset) begin
    #(BIT / 2) for (int i = 0; i < 8; i++) #BIT letter[i] = tx;
    $write("%c", letter);
  end
endmodule
