// Shared by the lemmas that follow words into the drivers: what has been sent is a function of the phase.
`include "lemmas/slots.vh"
`ifndef CHAIN_VH
`define CHAIN_VH
// Bit i is on the data pin in the four phases from FETCH_WINDOW + 4i, and the zeros from ZEROS_FROM + 4i.
localparam SHIFT_END = FETCH_WINDOW + 4 * CHAIN_BITS;
localparam ZEROS_FROM = BLANK + 4, ZEROS_END = ZEROS_FROM + 4 * CHAIN_BITS;
localparam FIRST_CLOCK = FETCH_WINDOW + (ZEROS ? 1 : 2);
wire on_pin = phase >= FETCH_WINDOW && phase < SHIFT_END;
wire zeros_on_pin = ZEROS && phase >= ZEROS_FROM && phase < ZEROS_END;
wire [8:0] bit_on_pin = (phase - (zeros_on_pin ? ZEROS_FROM : FETCH_WINDOW)) >> 2;
wire [8:0] next_bit = (phase + 1 - FETCH_WINDOW) >> 2;
wire bit_is_clocked = phase[1] || ZEROS && phase[0];
wire [8:0] clocked = on_pin || zeros_on_pin ? bit_on_pin + bit_is_clocked : 0;

`LEMMA(fetch_flag, scan_slots_under_way == (phase != 0))
`LEMMA(shift_phases, scan_chain_shifting == (phase >= FETCH_WINDOW - 1 && phase < SHIFT_END - 1))
`LEMMA(clock_phases, tube_clk == ((on_pin || zeros_on_pin) && phase[1] != (ZEROS && phase[0])))
`LEMMA(bits_sent, sent == (clocked != 0 ? clocked : first_slot && phase < FIRST_CLOCK ? 0 : CHAIN_BITS))
`LEMMA(first_word, latched == (scan_slots_number > 1 || !first_slot && phase >= LATCH_PHASE))
`ifdef BLANKS_WITH_ZEROS
`LEMMA(clearing_phases, scan_chain_clearing == (phase >= ZEROS_FROM - 1 && phase < ZEROS_END - 1))
`LEMMA(word_then_zeros, odd_word == (phase >= FIRST_CLOCK && phase <= ZEROS_FROM))
`LEMMA(zeros_are_low, `IMPLIES(tube_data, on_pin) && `IMPLIES(!odd_word, !sent_any))
`LEMMA(dark_when_blanked, `IMPLIES(lit, !tube_blank))
`endif
`endif
