// At most one grid is lit.
module one_grid_claims (
  input wire clk, tube_clk, hv_enable_n, latch_open, lit, word_begins, latched,
  input wire [8:0] sent,
  input wire [1:0] latched_grids,
  // The words begun since the last latch.
  output reg [1:0] words = 0
);
  `include "module.vh"

  always @(posedge tube_clk or posedge latch_open)
    if (latch_open) words <= 0;
    else if (word_begins && words < 2) words <= words + 1;

  // With zeros, a dark slot latches neither of its words, and zeros may be latched twice.
  reg whole = 1;
  always @(posedge latch_open) whole <= sent == CHAIN_BITS && (ZEROS || words == 1);

  `CLAIM(at_most_one_grid, latched_grids <= 1)
  `CLAIM(only_whole_words, whole)
  `CLAIM(no_shift_while_latching, !(tube_clk && latch_open))
  `CLAIM(dark_until_first_word, `IMPLIES(lit || !hv_enable_n, latched))
  `COVER(grid_lit, latched_grids == 1 && lit && !hv_enable_n)
endmodule
