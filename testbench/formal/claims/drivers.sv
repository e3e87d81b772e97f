// The driver chain, as the claims see it. Like the real one, it is clocked by the chain's own pins.
// It keeps a summary of each word in place of its bits.
module drivers (
  input wire tube_clk, tube_data, tube_latch, tube_blank,
  output wire latch_open,
  // Without a blanking line, the tube is lit while any output is high, whatever `tube_blank` says.
  output wire lit,
  // The next clock brings the first bit of a word.
  output wire word_begins,
  // The word in the shift register is the first, the third, and so on.
  output reg odd_word = 0,
  // Its bits so far, whether any is high, how many are high grids, and where the last of those is.
  output reg [8:0] sent = 0,
  output reg sent_any = 0,
  output reg [1:0] sent_grids = 0,
  output reg [8:0] sent_at = 0,
  // The word on the outputs. Before the first, they could be anything.
  output reg latched = 0,
  output reg latched_any = 0,
  output reg [1:0] latched_grids = 0
);
  `include "module.vh"

  assign latch_open = LATCH_IS_LOW ? !tube_latch : tube_latch;
  assign lit = ZEROS ? latched_any : !tube_blank;
  assign word_begins = sent == 0 || sent == CHAIN_BITS;

  wire [8:0] position = word_begins ? 0 : sent;
  wire [1:0] grids_before = word_begins ? 0 : sent_grids;
  wire high_grid = tube_data && grid_at(position) != NO_GRID;
  always @(posedge tube_clk) begin
    odd_word <= odd_word ^ word_begins;
    sent <= position + 1;
    sent_any <= tube_data || sent_any && !word_begins;
    sent_grids <= grids_before + (high_grid && grids_before < 2);
    if (high_grid) sent_at <= position;
  end

  always @(posedge latch_open) {latched, latched_any, latched_grids} <= {1'b1, sent_any, sent_grids};
endmodule
