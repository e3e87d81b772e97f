`include "lemmas/slots.vh"
wire [7:0] dark_for;
latch_claims latch (.*);

`ifdef BLANKS_WITH_ZEROS
`include "lemmas/chain.vh"
`else
`LEMMA(dark_since_slot_began, dark_for <= DRIVERS_OFF
  && `IMPLIES(phase < BLANK, dark_for >= phase || dark_for == DRIVERS_OFF))
`endif
