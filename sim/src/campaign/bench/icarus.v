// The core alone under Icarus, on the stimulus that bare.cpp reads.
module bench;
  reg clk = 0;
  reg [11:0] pins = 12'hD00;
  wire tube_data;
  vfd_core core (
    .clk(clk), .d_in(pins[7:0]), .cs_n(pins[8]), .a0(pins[9]), .wr_n(pins[10]), .rd_n(pins[11]),
    .ld(1'b0), .rxd(1'b1), .reset_n(1'b1), .cfg_bus(2'd0), .cfg_baud(3'd6), .cfg_parity(2'd0), .cfg_font(1'b0),
    .cfg_self_test(1'b0), .cfg_dim(3'd0), .cfg_fast(1'b1), .cfg_short_time(1'b0), .tube_data(tube_data)
  );

  integer file, cycle = 0, due, ones = 0;
  reg [11:0] next;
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
