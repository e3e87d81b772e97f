// A host whose strobes each have one runt, a filter, and a core. It prints how many transfers it
// made, and how many went wrong. runts.rs defines the macros.
`timescale 1ns/1ps

// A level must last for SETTLE to get through. The rest of the delay is the buffers'.
module filter (input wire pin, output reg filtered);
  wire settled;
  assign #(`SETTLE) settled = pin;
  initial filtered = `RESTS_HIGH;
  always @(settled) if (settled !== 1'bx) filtered <= #(settled ? `THEN_RISE : `THEN_FALL) settled;
endmodule

module host;
  // Long enough for the core to act on a false edge before the true one comes.
  localparam PULSE = 1000, SETUP = 150, HOLD = `LOAD ? 1000 : 50, LEAD = 100;
  localparam READ_ID = 8'h01;

  reg clk = 0, cs_n = 1, reading = 0, pulse = 0, runt = 0;
  reg [7:0] d = 8'hFF;
  wire [7:0] d_out;
  wire strobe;
  always #41.667 clk = !clk;
  filter filter (.pin(pulse ^ runt ^ `RESTS_HIGH), .filtered(strobe));
  vfd_core core (.clk(clk), .d_in(d), .d_out(d_out), .cs_n(cs_n), .a0(1'b0),
    .wr_n(`ENABLE ? reading : strobe || reading || `LOAD),
    .rd_n(`ENABLE ? strobe : strobe || !reading), .ld(strobe && `LOAD),
    .rxd(1'b1), .reset_n(1'b1), .cfg_bus({1'b0, `ENABLE}), .cfg_baud(3'd6), .cfg_parity(2'd0),
    .cfg_font(1'b0), .cfg_self_test(1'b0), .cfg_dim(3'd0), .cfg_fast(1'b1), .cfg_short_time(1'b0));

  integer transfers = 0, wrong = 0, taken;
  reg [7:0] seen;
  always @(posedge clk) if (core.sequencer_take) taken = taken + 1;

  // The runt begins `start` after the strobe does, and has no width on a clean strobe.
  task transfer(input is_read, input [7:0] value, input integer start, input integer width);
    begin
      {cs_n, reading, taken} = {1'b0, is_read, 32'd0};
      fork
        begin #LEAD pulse = 1; #PULSE seen = d_out; pulse = 0; #HOLD cs_n = 1; end
        begin #(LEAD + start) runt = width != 0; #width runt = 0; end
        // LD latches as it begins, and the others as they end.
        if (!is_read) begin #(`LOAD ? LEAD : LEAD + PULSE - SETUP) d = value; #(SETUP + HOLD) d = ~value; end
      join
      #1000 wait (!core.sequencer_running) #1000;
      if (is_read ? seen !== value : taken !== 1 || core.sequencer_taken_byte !== value) wrong = wrong + 1;
    end
  endtask

  task try(input integer start, input integer width);
    begin
      transfers = transfers + 1;
      if (`READS) begin
        // A Century's identification begins "IEE,".
        transfer(0, READ_ID, 0, 0);
        transfer(1, "I", start, width);
        transfer(1, "E", 0, 0);
        transfer(1, "E", start, width);
        transfer(1, ",", 0, 0);
      end
      else transfer(0, "0" + transfers % 10, start, width);
    end
  endtask

  integer moment, gap, width;
  initial begin
    wait (core.sequencer_started) #1000;
    // This puts a Vorne in its parallel mode.
    d = 0; #1000 d = 8'hFF; #1000;
    for (moment = 0; moment <= PULSE; moment = moment + PULSE)
      for (gap = 1; gap <= 30; gap = gap + (gap < 10 ? 3 : 5))
        for (width = 1; width <= 5; width = width + 2) begin
          try(moment - gap - width, width);
          try(moment + gap, width);
        end
    $display("%0d %0d", transfers, wrong);
    $finish;
  end
endmodule
