// No grid stays lit past its limit. Only a new word restarts the count; a moment's darkness does not.
module on_time_claims (
  input wire clk, tube_clk, tube_data, tube_latch, tube_blank, latch_open, lit, odd_word, word_begins,
  output reg [12:0] lit_for = 0
);
  `include "module.vh"

  // With zeros, a word could be latched twice, so it is new when it is shifted into a dark tube.
  wire new_word = ZEROS ? odd_word && !word_begins && !lit : latch_open;
  always @(posedge clk)
    if (new_word) lit_for <= 0;
    else if (lit) lit_for <= lit_for + 1;

  `CLAIM(lit_within_limit, `IMPLIES(lit, lit_for < SLOT - BLANK))
  `COVER(lit_for_most_of_limit, !lit && lit_for > (SLOT - BLANK) * 9 / 10)

`ifdef FORMAL
  // Counting at clock edges would miss a pulse between two of them.
  wire [3:0] pins = {tube_clk, tube_data, tube_latch, tube_blank};
  reg begun = 0, clk_was;
  reg [3:0] pins_were;
  always @($global_clock) {begun, clk_was, pins_were} <= {1'b1, clk, pins};
  `CLAIM(pins_move_with_clock, `IMPLIES(begun && pins_were != pins, clk && !clk_was))
`endif
endmodule
