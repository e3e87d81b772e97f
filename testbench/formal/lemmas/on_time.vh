`include "lemmas/slots.vh"
wire [12:0] lit_for;
on_time_claims on_time (.*);

`ifdef BLANKS_WITH_ZEROS
`include "lemmas/chain.vh"
wire counting = phase > FIRST_CLOCK;
`else
wire counting = phase > LATCH_PHASE;
`endif
`LEMMA(lit_since_blanking_ended,
  first_slot ? lit_for == 0 : !counting || lit_for <= (phase > BLANK ? phase - BLANK : 0))
