// The data bus is driven only during a selected read, and never by a module that cannot be read.
module bus_claims (
  input wire clk, cs_n, wr_n, rd_n, d_oe,
  input wire [1:0] cfg_bus
);
  `include "module.vh"

  // On the other buses `rd_n` is E and `wr_n` is R/W.
  wire intel = !HAS_BUS_JUMPERS || cfg_bus == 0;
  wire reading = intel ? !rd_n : rd_n && wr_n;

  `CLAIM(driven_only_in_selected_read, `IMPLIES(d_oe, READABLE && !cs_n && reading))
  `COVER(selected_read, !cs_n && reading && d_oe == READABLE)
  `COVER(read_of_another_device, cs_n && reading)
endmodule
