`include "lemmas/slots.vh"
wire [8:0] sent, sent_at, latched_at;
wire [1:0] sent_grids, latched_grids;
wire latched;
one_grid_claims one_grid (.*);

// Bit i is on the data pin in the four phases from FETCH_WINDOW + 4i.
localparam SHIFT_END = FETCH_WINDOW + 4 * CHAIN_BITS;
wire on_pin = phase >= FETCH_WINDOW && phase < SHIFT_END;
wire [8:0] bit_on_pin = (phase - FETCH_WINDOW) >> 2;
wire [8:0] next_bit = (phase + 1 - FETCH_WINDOW) >> 2;
wire before_latch = phase < LATCH_PHASE;

`LEMMA(fetch_flag, scan_slots_under_way == (phase != 0))
`LEMMA(shift_phases, scan_chain_shifting == (phase >= FETCH_WINDOW - 1 && phase < SHIFT_END - 1))
`LEMMA(clock_phases, tube_clk == (on_pin && phase[1]))
`LEMMA(bits_sent, sent == (
  on_pin ? bit_on_pin + phase[1] : phase >= SHIFT_END || before_latch && !first_slot ? CHAIN_BITS : 0))
`LEMMA(first_word, latched == (scan_slots_number > 1 || !first_slot && !before_latch))

// The core's wiring table agrees with the tube's.
wire [7:0] grid_in_table = scan_chain_wires_data[8] ? scan_chain_wires_data[6:0] : NO_GRID;
`LEMMA(table_is_wiring,
  `IMPLIES(scan_chain_shifting && &phase[1:0], grid_in_table == grid_at(next_bit)))
`LEMMA(only_own_grid_on_pin, `IMPLIES(on_pin && tube_data && grid_at(bit_on_pin) != NO_GRID,
  scan_grids_active && grid_at(bit_on_pin) == scan_grids_grid))

// The grid counter moves on in phase 0, while the word for its old value waits for the latch.
wire counter_ahead = before_latch && phase != 0;
`LEMMA(one_grid_sent, sent_grids <= 1 && `IMPLIES(sent_grids, sent_at < sent))
`LEMMA(own_grid_sent, `IMPLIES(sent_grids, counter_ahead
  ? HOST_COUNTS_GRIDS || grid_at(sent_at) != scan_grids_grid
  : scan_grids_active && grid_at(sent_at) == scan_grids_grid))
`LEMMA(no_grid_before_first_word, `IMPLIES(latched_grids, latched))
`LEMMA(other_grid_latched, `IMPLIES(latched_grids && !HOST_COUNTS_GRIDS, before_latch
  ? `IMPLIES(sent_grids, sent_at != latched_at)
  : grid_at(latched_at) != scan_grids_grid))
