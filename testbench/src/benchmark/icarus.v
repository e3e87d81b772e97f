// The core alone under Icarus, on the stimulus that bare.cpp reads.
module bench;
  reg clk = 0;
  reg [31:0] pins;
  wire tube_data;
  vfd_core core (
    `include "ports.vh"
    .clk(clk), .tube_data(tube_data)
  );

  integer file, cycle = 0, due, ones = 0;
  reg [31:0] next;
  initial begin
    file = $fopen("stimulus.hex", "r");
    while ($fscanf(file, "%h %h", due, next) == 2) begin
      repeat (due - cycle) begin
        clk = 0;
        #1 clk = 1;
        #1 ones = ones + tube_data;
      end
      cycle = due;
      pins = next;
      #1;
    end
    $display("%0d", ones);
  end
endmodule
