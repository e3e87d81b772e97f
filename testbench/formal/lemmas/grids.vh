// Shared by the lemmas about which grid a word selects.
`include "lemmas/chain.vh"
`ifndef GRIDS_VH
`define GRIDS_VH
// The core's wiring table agrees with the tube's.
wire [7:0] grid_in_table = scan_chain_wires_data[8] ? scan_chain_wires_data[6:0] : NO_GRID;
`LEMMA(table_is_wiring,
  `IMPLIES(scan_chain_shifting && &phase[1:0], grid_in_table == grid_at(next_bit)))
`LEMMA(only_own_grid_on_pin, `IMPLIES(tube_data,
  on_pin && (grid_at(bit_on_pin) == NO_GRID || grid_at(bit_on_pin) == scan_grids_grid)))
`endif
