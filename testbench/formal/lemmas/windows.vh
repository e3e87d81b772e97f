// Shared by the lemmas about when commands run.
`include "lemmas/slots.vh"
`ifndef WINDOWS_VH
`define WINDOWS_VH
wire [12:0] room_ends = slot_length - WORK_WINDOW;
`LEMMA(room_phases, scan_slots_has_room == (phase >= FETCH_WINDOW - 1 && phase < room_ends))
`LEMMA(cycle_in_window, sequencer_windows_cycle < (sequencer_windows_open ? WORK_WINDOW : 1))
`LEMMA(closing_flags, sequencer_windows_closing
  == (sequencer_windows_cycle < WORK_WINDOW - 3 ? 0 : 1 << (sequencer_windows_cycle - (WORK_WINDOW - 3))))
`endif
