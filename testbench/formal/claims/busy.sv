// Busy always ends: START_UP cycles after a reset the module has started, and from then on `busy`
// is never high for BOUND cycles in which the host sends nothing. Reads do not count as sending.
module busy_claims #(
  // Whether this is the claim for the fast pace. The other holds whatever `cfg_fast` does.
  parameter FAST = 0,
  parameter START_UP = 0,
  parameter BOUND = 0
) (
  input wire clk, cs_n, wr_n, rd_n, ld, rxd, reset_n, cfg_fast, busy,
  input wire [1:0] cfg_bus,
  // Cycles since reset. It skips to START_UP if the module is ready sooner.
  output reg [23:0] age = 0,
  output reg [23:0] waited = 0,
  // There has been a write since the last clock edge.
  output wire written,
  output reg ld_was = 0,
  output reg rxd_was = 1
);
  `include "module.vh"

  wire intel = !HAS_BUS_JUMPERS || cfg_bus == 0;
  wire write_ends = intel ? wr_n : !rd_n;
  reg write_toggle = 0, toggle_seen = 0;
  always @(posedge write_ends) if (!cs_n && (intel || !wr_n)) write_toggle <= !toggle_seen;
  assign written = !HAS_LOAD_STROBE && write_toggle != toggle_seen;

  wire sends = written || HAS_LOAD_STROBE && ld && !ld_was || SERIAL_RAISES_BUSY && !rxd && rxd_was;
  wire restarts = !reset_n || FAST && !cfg_fast;
  always @(posedge clk) begin
    {toggle_seen, ld_was, rxd_was} <= {write_toggle, ld, rxd};
    if (restarts) age <= 0;
    else if (age < START_UP) age <= !busy && age >= RESET_LATENCY ? START_UP : age + 1;
    waited <= restarts || age < START_UP || sends || !busy ? 0 : waited + 1;
  end

  `CLAIM(busy_ends, waited < BOUND)
  `COVER(busy_ends_after_a_command, !busy && waited > WORK_WINDOW && cfg_fast == FAST)
endmodule
