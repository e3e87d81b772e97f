// The latch fires only while the tube is blanked, and the drivers have had time to switch off.
module latch_claims (
  input wire clk, tube_latch, tube_blank,
  output reg [7:0] dark_for = 0
);
  `include "module.vh"

  always @(posedge clk or negedge tube_blank)
    if (!tube_blank) dark_for <= 0;
    else if (dark_for < DRIVERS_OFF) dark_for <= dark_for + 1;

  reg has_shone = 0;
  always @(posedge clk) if (!tube_blank) has_shone <= 1;

  `CLAIM(latch_only_while_blanked, `IMPLIES(tube_latch, tube_blank))
  `CLAIM(drivers_off_before_latch, `IMPLIES(tube_latch, dark_for == DRIVERS_OFF))
  `COVER(latch_after_light, tube_latch && has_shone)
endmodule
