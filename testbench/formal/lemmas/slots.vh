// Shared by the lemmas of the scan: every flag of a slot is a function of its phase.
`ifndef SLOTS_VH
`define SLOTS_VH
wire [12:0] phase = scan_slots_phase;
`ifdef VORNE
wire [12:0] slot_length =
  scan_slots_length == 1 ? SHORTEST_SLOT : scan_slots_length == 2 ? 2 * SHORTEST_SLOT : SLOT;
`else
wire [12:0] slot_length = SLOT;
`endif
wire first_slot = scan_slots_number == 0;

`LEMMA(phase_in_slot, phase < slot_length)
`LEMMA(end_flag, scan_slots_ends == (phase == slot_length - 1))
`LEMMA(latch_phases,
  tube_latch == (!first_slot && phase >= LATCH_PHASE && phase < LATCH_PHASE + LATCH_WIDTH))
`LEMMA(lit_phases, `IMPLIES(!tube_blank, phase >= BLANK))
`LEMMA(slot_number, hv_enable_n ? scan_slots_number <= 2 : scan_slots_number == 2)
`LEMMA(dark_without_high_voltage, `IMPLIES(hv_enable_n,
  tube_blank && !scan_grids_active && !scan_slots_fetched_shines && !scan_slots_shines))
`endif
