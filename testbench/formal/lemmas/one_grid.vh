`include "lemmas/grids.vh"
wire [1:0] words;
one_grid_claims one_grid (.*);

`LEMMA(one_grid_sent, sent_grids <= 1)
`LEMMA(own_grid_sent, `IMPLIES(sent_grids && !word_begins,
  sent_at < sent && (zeros_on_pin || grid_at(sent_at) == scan_grids_grid)))
`LEMMA(one_word_a_slot, ZEROS || words == (phase >= FIRST_CLOCK || phase < LATCH_PHASE && !first_slot))
