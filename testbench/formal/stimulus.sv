// Runs the core with its checks from power-on, to find the covers and a planted fault's counterexample.
// The proofs do not use it: there every input is free.
`timescale 1ns / 1ns
module stimulus;
  `include "module.vh"
  localparam CYCLE = 84;
  // These put a Vorne in parallel mode and light it at full duty. The others print or ignore them.
  localparam [39:0] MESSAGE = {"A", 8'h01, 8'h7F, 8'h01, 8'h0E};

  reg clk = 0, cs_n = 1, a0 = 0, wr_n = 1, rd_n = 1, ld = 0, reset_n = 1, cfg_fast = 1;
  reg [7:0] d_in = 0;
  wire busy, tube_blank;
  vfd_core core (
    .clk, .d_in, .cs_n, .a0, .wr_n, .rd_n, .ld, .reset_n, .cfg_fast, .busy, .tube_blank,
    .rxd(1'b1), .cfg_bus(2'd0), .cfg_baud(3'd6), .cfg_parity(2'd0), .cfg_font(1'b0),
    .cfg_self_test(1'b0), .cfg_dim(3'd0), .cfg_short_time(1'b0));

  always #(CYCLE / 2) clk = !clk;

  task write(input [7:0] value);
    wait (!busy);
    #1010 {cs_n, d_in} = {1'b0, value};
    #1010 {wr_n, ld} = 2'b01;
    #1010 {wr_n, ld} = 2'b10;
    #110 cs_n = 1;
  endtask

  task read(input selected);
    #110 cs_n = !selected;
    #110 rd_n = 0;
    #310 rd_n = 1;
    #110 cs_n = 1;
  endtask

  task set_up;
    for (int i = 4; i >= 0; i--) write(MESSAGE[8 * i +: 8]);
  endtask

  initial begin
    read(1);
    read(0);
    set_up;
    wait (!busy);
    #1010 cfg_fast = 0;
    write("B");
    wait (!busy);
    #1010 cfg_fast = 1;
    @(negedge tube_blank) write("C");
    // A reset that covers one fetch.
    @(negedge tube_blank) #10 {reset_n, d_in} = 0;
    #(CYCLE * SLOT) reset_n = 1;
    set_up;
  end

  int covers_left = 0;
  reg failed = 0;

  // Several checks may call these at one instant.
  task automatic wanted(input string name);
    covers_left++;
    $display("wanted %s", name);
  endtask

  task automatic covered(input string name);
    $display("covered %s %0d", name, $time / CYCLE);
    covers_left--;
    if (covers_left == 0) $finish;
  endtask

  task automatic broken(input string name);
    $display("broken %s %0d", name, $time / CYCLE);
    failed = 1;
  endtask

  // Other checks may break at the same instant.
  always @(posedge failed) #(CYCLE) $finish;

  initial begin
    $dumpfile("trace.vcd");
    $dumpvars(1, core.clk, core.d_in, core.cs_n, core.wr_n, core.rd_n, core.ld, core.reset_n, core.cfg_fast,
      core.d_oe, core.busy, core.tube_clk, core.tube_data, core.tube_latch, core.tube_blank,
      core.hv_enable_n, core.filament_a_n, core.filament_b_n);
    #(CYCLE * (10 * SLOT + SLOW_BOUND)) $finish;
  end
endmodule
