`include "lemmas/grids.vh"
`ifdef VORNE
// The one thing that a claim takes from inside the core. It changes only in a window, after the fetch.
wire [6:0] grid_count = processor_digit_counter == 0 ? 32 : processor_digit_counter;
`include "lemmas/windows.vh"
`LEMMA(window_after_fetch, `IMPLIES(sequencer_windows_open,
  phase >= FETCH_WINDOW + sequencer_windows_cycle && phase <= room_ends + sequencer_windows_cycle))
`LEMMA(under_way_flag, `IMPLIES(sequencer_windows_open,
  sequencer_windows_under_way == (sequencer_windows_cycle != 0)))
`LEMMA(opening_flags, sequencer_windows_opening
  == (sequencer_windows_cycle == 0 || sequencer_windows_cycle > 8 ? 0 : 1 << (sequencer_windows_cycle - 1)))
`else
wire [6:0] grid_count = GRIDS;
`endif
wire [6:0] turn, next_turn;
wire slot_began, first_has_begun;
wire [12:0] slot_age;
turns_claims turns (.*);

// The core's count moves on in phase 0, and the claim's with the first clock.
`LEMMA(count_is_turn, scan_grids_grid == (phase != 0 && phase < FIRST_CLOCK ? next_turn : turn))
`LEMMA(turn_sent, `IMPLIES(sent_grids, grid_at(sent_at) == turn))
`LEMMA(slot_begins_with_word,
  slot_began == (phase == FIRST_CLOCK) && first_has_begun == (!first_slot || phase > FIRST_CLOCK))
`LEMMA(age_follows_phase, phase > FIRST_CLOCK ? slot_age == phase - FIRST_CLOCK
  : first_slot ? slot_age == phase : is_slot_length(slot_age + FIRST_CLOCK - phase))
