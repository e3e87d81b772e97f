// One word never follows another on a lit tube.
module latch_claims (
  input wire clk, latch_open, lit, sent_any,
  output reg [7:0] dark_for = 0
);
  `include "module.vh"

  reg has_shone = 0;
  always @(posedge clk) if (lit) has_shone <= 1;

`ifdef BLANKS_WITH_ZEROS
  reg replaced_lit_word = 0;
  always @(posedge latch_open) replaced_lit_word <= lit && sent_any;

  `CLAIM(zeros_between_words, !replaced_lit_word)
`else
  always @(posedge clk or posedge lit)
    if (lit) dark_for <= 0;
    else if (dark_for < DRIVERS_OFF) dark_for <= dark_for + 1;

  `CLAIM(latch_only_while_blanked, `IMPLIES(latch_open, !lit))
  `CLAIM(drivers_off_before_latch, `IMPLIES(latch_open, dark_for == DRIVERS_OFF))
`endif
  `COVER(latch_after_light, latch_open && has_shone && !lit)
endmodule
