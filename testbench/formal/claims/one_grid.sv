// At most one grid is lit. Like the drivers, this is clocked by the chain's own pins.
module one_grid_claims (
  input wire clk, tube_clk, tube_data, tube_latch, tube_blank, hv_enable_n,
  // The word in the shift register: its bits, how many are high grids, and where the last of those is.
  output reg [8:0] sent = 0,
  output reg [1:0] sent_grids = 0,
  output reg [8:0] sent_at = 0,
  // The word on the outputs. Before the first, they could be anything.
  output reg latched = 0,
  output reg [1:0] latched_grids = 0,
  output reg [8:0] latched_at = 0
);
  `include "module.vh"

  always @(posedge tube_clk or posedge tube_latch)
    if (tube_latch) {sent, sent_grids, sent_at} <= 0;
    else begin
      if (sent <= CHAIN_BITS) sent <= sent + 1;
      if (tube_data && grid_at(sent) != NO_GRID) begin
        if (sent_grids < 2) sent_grids <= sent_grids + 1;
        sent_at <= sent;
      end
    end

  reg whole = 1, repeated = 0, moved_on = 0;
  always @(posedge tube_latch) begin
    {latched, latched_grids, latched_at} <= {1'b1, sent_grids, sent_at};
    whole <= sent == CHAIN_BITS;
    repeated <= sent_grids && latched_grids && sent_at == latched_at;
    moved_on <= sent_grids && latched_grids && sent_at != latched_at;
  end

  `CLAIM(at_most_one_grid, latched_grids <= 1)
  `CLAIM(only_whole_words, whole)
  `CLAIM(no_shift_while_latching, !(tube_clk && tube_latch))
  `CLAIM(dark_until_first_word, `IMPLIES(!tube_blank || !hv_enable_n, latched))
  // A Vorne's host may ask for a scan of one grid.
  `CLAIM(scan_moves_on, !repeated || HOST_COUNTS_GRIDS)
  `COVER(second_grid_lit, moved_on && !tube_blank && !hv_enable_n)
endmodule
