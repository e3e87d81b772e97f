// The slots keep time and take the grids in turn, which bounds each grid's share of the time.
// Here a slot begins with the first clock of a word, or with zeros, of every second word.
module turns_claims (
  input wire clk, reset_n, tube_clk, latch_open, lit, word_begins, odd_word,
  input wire [1:0] sent_grids, latched_grids,
  input wire [8:0] sent_at,
  // The tube's grids, or a Vorne's digit counter.
  input wire [6:0] grid_count,
  // The grid that this slot may light, and the one that the next may.
  output reg [6:0] turn = 0,
  output wire [6:0] next_turn,
  // A slot has begun since the last clock edge.
  output wire slot_began,
  output reg first_has_begun = 0,
  output reg [12:0] slot_age = 0
);
  `include "module.vh"

  reg slot_toggle = 0, toggle_seen = 0;
  assign next_turn = turn + 1 < grid_count ? turn + 1 : 0;
  always @(posedge tube_clk)
    if (word_begins && !(ZEROS && odd_word)) {turn, slot_toggle} <= {next_turn, !slot_toggle};

  reg in_turn = 1;
  always @(posedge latch_open) in_turn <= sent_grids == 0 || grid_at(sent_at) == turn;

  assign slot_began = slot_toggle != toggle_seen;
  always @(posedge clk) begin
    toggle_seen <= slot_toggle;
    slot_age <= slot_began ? 1 : slot_age + 1;
    if (slot_began) first_has_begun <= 1;
  end

  reg was_reset = 0, dark_after_reset = 0;
  always @(posedge clk) if (slot_began && !reset_n) was_reset <= 1;
  always @(posedge latch_open) if (was_reset && sent_grids == 0) dark_after_reset <= 1;

  `CLAIM(grids_in_turn, in_turn)
  `CLAIM(slots_keep_time,
    slot_age <= SLOT && `IMPLIES(slot_began && first_has_begun, is_slot_length(slot_age)))
  `COVER(grid_lit_after_reset, dark_after_reset && latched_grids == 1 && lit)
endmodule
