`include "lemmas/slots.vh"
wire [12:0] lit_for;
on_time_claims on_time (.*);

`LEMMA(lit_since_blanking_ended,
  first_slot ? lit_for == 0 : phase <= LATCH_PHASE || lit_for <= (phase > BLANK ? phase - BLANK : 0))
