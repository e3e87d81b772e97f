// Shared by the lemmas of the scan: every flag of a slot is a function of its phase.
`ifndef SLOTS_VH
`define SLOTS_VH
wire latch_open, lit, word_begins, odd_word, sent_any, latched, latched_any;
wire [8:0] sent, sent_at;
wire [1:0] sent_grids, latched_grids;
drivers drivers (.*);

wire [12:0] phase = scan_slots_phase;
`ifdef VORNE
wire [12:0] slot_length =
  scan_slots_length == 1 ? SHORTEST_SLOT : scan_slots_length == 2 ? 2 * SHORTEST_SLOT : SLOT;
`else
wire [12:0] slot_length = SLOT;
`endif
wire first_slot = scan_slots_number == 0;
wire regular_latch = !first_slot && phase >= LATCH_PHASE && phase < LATCH_PHASE + LATCH_WIDTH;

`LEMMA(phase_in_slot, phase < slot_length)
`LEMMA(end_flag, scan_slots_ends == (phase == slot_length - 1))
`LEMMA(lit_phases, `IMPLIES(!tube_blank, phase >= BLANK))
`LEMMA(slot_number, hv_enable_n ? scan_slots_number <= 2 : scan_slots_number == 2)
`LEMMA(dark_without_high_voltage, `IMPLIES(hv_enable_n, tube_blank && !scan_grids_active && !scan_slots_shines))
`ifdef BLANKS_WITH_ZEROS
// The light can end only once the zeros are in, and its latch may run into the next slot.
localparam FIRST_DARK = BLANK + LEAST_LIGHT;
wire may_darken = !hv_enable_n && tube_blank && (phase >= FIRST_DARK || phase < LATCH_WIDTH);
`LEMMA(light_outlasts_zeros, phase == 0
  || scan_slots_last_lit_phases_data == BLANK - 1 || scan_slots_last_lit_phases_data >= FIRST_DARK - 1)
`LEMMA(latch_phases,
  may_darken || latch_open == (regular_latch || !tube_blank && phase < BLANK + LATCH_WIDTH))
`LEMMA(latch_flag, may_darken
  ? `IMPLIES(scan_slots_latch_began, latch_open && phase != 1)
  : scan_slots_latch_began == (latch_open && (phase == LATCH_PHASE || phase == BLANK)))
`else
`LEMMA(latch_phases, latch_open == regular_latch)
`LEMMA(nothing_fetched_without_high_voltage, `IMPLIES(hv_enable_n, !scan_slots_fetched_shines))
`endif
`endif
