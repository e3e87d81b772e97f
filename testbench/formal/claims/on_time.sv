// No grid stays lit past its limit. Only a new word restarts the count; a moment's blanking does not.
module on_time_claims (
  input wire clk, tube_latch, tube_blank,
  output reg [12:0] lit_for = 0
);
  `include "module.vh"

  always @(posedge clk)
    if (tube_latch) lit_for <= 0;
    else if (!tube_blank) lit_for <= lit_for + 1;

  `CLAIM(lit_within_limit, `IMPLIES(!tube_blank, lit_for < SLOT - BLANK))
  `COVER(lit_for_most_of_limit, tube_blank && lit_for > (SLOT - BLANK) * 9 / 10)

`ifdef FORMAL
  // Counting at clock edges would miss a pulse between two of them.
  reg begun = 0, clk_was;
  reg [1:0] pins_were;
  always @($global_clock) {begun, clk_was, pins_were} <= {1'b1, clk, tube_latch, tube_blank};
  `CLAIM(pins_move_with_clock,
    `IMPLIES(begun && pins_were != {tube_latch, tube_blank}, clk && !clk_was))
`endif
endmodule
