// The filament's phases never overlap, and each waits for the other to have been off for the dead time.
module filament_claims (
  input wire clk, filament_a_n, filament_b_n,
  output reg [7:0] a_off_for = 0,
  output reg [7:0] b_off_for = 0
);
  `include "module.vh"

  always @(posedge clk or negedge filament_a_n)
    if (!filament_a_n) a_off_for <= 0;
    else if (a_off_for < DEAD_TIME) a_off_for <= a_off_for + 1;
  always @(posedge clk or negedge filament_b_n)
    if (!filament_b_n) b_off_for <= 0;
    else if (b_off_for < DEAD_TIME) b_off_for <= b_off_for + 1;

  reg b_has_run = 0;
  always @(posedge clk) if (!filament_b_n) b_has_run <= 1;

  `CLAIM(phases_never_overlap, filament_a_n || filament_b_n)
  `CLAIM(dead_time_kept,
    `IMPLIES(!filament_a_n, b_off_for == DEAD_TIME) && `IMPLIES(!filament_b_n, a_off_for == DEAD_TIME))
  `COVER(phases_alternate, b_has_run && !filament_a_n)
endmodule
