// A ranking argument, on the bytes left to take and then the cycles until the next take. While nothing
// new comes in, that pair falls in every busy cycle. (Solvers find one sum of the two far harder.)
`include "lemmas/windows.vh"

// ---- Cycles until the running byte is committed.
wire [11:0] until_room =
  scan_slots_has_room ? 0 : FETCH_WINDOW - 1 - phase + (phase < FETCH_WINDOW ? 0 : slot_length);
wire [11:0] until_closed = WORK_WINDOW - sequencer_windows_cycle;
wire [11:0] until_free = sequencer_windows_open ? until_closed + NO_ROOM : until_room;
wire [11:0] until_commit =
  sequencer_windows_byte_waits ? until_free + (sequencer_windows_initialised ? 0 : TURN) + WORK_WINDOW + 1
  : sequencer_windows_host ? until_closed : 0;

`LEMMA(started_first, `IMPLIES(sequencer_running || sequencer_ready, sequencer_started))
`LEMMA(commit_in_time, `IMPLIES(sequencer_running && until_commit != 0,
  sequencer_elapsed + until_commit < FAST_BYTE - 1))
`LEMMA(done_in_time, `IMPLIES(sequencer_running, sequencer_elapsed < SLOW_BYTE - 1))
`ifndef VORNE
`LEMMA(times_in_table, `IMPLIES(sequencer_started, `TIMES_DATA < SLOW_BYTE - 1))
`endif

// ---- Bytes still to be taken, and the cycles until they can be.
// Bit n of `events` is something that the host sent, n + 1 edges into its synchroniser.
`ifdef VORNE
wire [4:0] strobe_samples = {vorne_port_strobe_history, vorne_port_strobe_second, vorne_port_strobe_first};
wire [3:0] events = strobe_samples[3:0] & ~strobe_samples[4:1];
wire [4:0] bytes = vorne_port_ibf;
wire [2:0] until_ready = vorne_port_ibf ? 3 - vorne_port_age : 0;
`LEMMA(only_bytes_age, `IMPLIES(vorne_port_age != 0, vorne_port_ibf))
`else
wire [3:0] toggle_samples = {
  parallel_port_written_earlier, parallel_port_written_second, parallel_port_written_first,
  parallel_port_strobes_write_toggle};
wire [3:0] writes = toggle_samples[2:0] ^ toggle_samples[3:1];
`ifdef SERIAL_BUSY
wire [2:0] line_samples = {serial_port_receiver_was_low, line_low_second, line_low_first};
wire [1:0] start_bits = line_samples[1:0] & ~line_samples[2:1];
wire [3:0] events = writes | start_bits;
wire [4:0] queued = serial_port_tail - serial_port_head;
wire receiving = serial_port_receiver_frame != 0, in_start_bit = serial_port_receiver_frame == 1;
wire delayed = serial_port_delay != 0;
wire [1:0] until_queued = serial_port_settling[0] ? 3 : serial_port_settling[1] ? 2 : serial_port_settling[2];
wire [7:0] in_transit = delayed ? serial_port_delay + 3 : until_queued;
wire [4:0] bytes = parallel_port_full + queued + receiving + (in_transit != 0);
wire [2:0] until_ready = parallel_port_ready || queued != 0 || in_transit > SETTLING ? 0 : in_transit;
`LEMMA(queue_never_overflows, queued + (until_queued != 0) <= QUEUE_BYTES)
`LEMMA(one_byte_in_transit,
  delayed + serial_port_settling[0] + serial_port_settling[1] + serial_port_settling[2] <= 1)
`LEMMA(transit_ends_in_next_start_bit, `IMPLIES(in_transit != 0 && receiving,
  in_start_bit && serial_port_receiver_countdown > in_transit))
`else
wire [3:0] events = writes;
wire [4:0] bytes = parallel_port_full;
wire [2:0] until_ready = 0;
`endif
`endif

for (genvar fast = 0; fast < 2; fast = fast + 1) begin : pace
  localparam BYTE = fast ? FAST_BYTE : SLOW_BYTE;
  localparam START_UP = fast ? FAST_START_UP : SLOW_START_UP;
  localparam BOUND = fast ? FAST_BOUND : SLOW_BOUND;

  wire [23:0] age, waited;
  wire written, ld_was, rxd_was;
  busy_claims #(.FAST(fast), .START_UP(START_UP), .BOUND(BOUND)) claims (
    .clk, .cs_n, .wr_n, .rd_n, .ld, .rxd, .reset_n, .cfg_fast, .cfg_bus, .busy,
    .age, .waited, .written, .ld_was, .rxd_was);

  `LEMMA(reset_is_recent, `IMPLIES(held_first, age == 0) && `IMPLIES(held_second, age <= 1))
  `LEMMA(start_up_ends,
    `IMPLIES(!sequencer_started, age < START_UP && age <= sequencer_elapsed + RESET_LATENCY))
  `LEMMA(waits_once_started, `IMPLIES(waited != 0, age >= START_UP))
`ifdef VORNE
  `LEMMA(same_strobe_seen, ld_was == vorne_port_strobe_first)
`elsif SERIAL_BUSY
  `LEMMA(same_line_seen, rxd_was == !line_low_first)
`endif
  wire [3:0] flushed = {waited > 3, waited > 2, waited > 1, waited > 0};
  `LEMMA(synchronisers_flush, written || (events & flushed) == 0)

  // The wait, cut at each take.
  reg [4:0] takes = 0;
  reg [15:0] since_take = 0;
  always @(posedge clk)
    if (waited < FLUSHED) {takes, since_take} <= 0;
    else if (sequencer_take) {takes, since_take} <= {takes + 5'd1, 16'd0};
    else since_take <= since_take + 1;

  wire waiting = busy && !written && waited >= FLUSHED;
  `LEMMA(wait_is_sum_of_bytes, `IMPLIES(waiting, waited <= FLUSHED + takes * (BYTE + SETTLING) + since_take))
  `LEMMA(bytes_run_out, `IMPLIES(waiting, takes + bytes <= MOST_BYTES))
  `LEMMA(byte_ends, `IMPLIES(waiting && sequencer_running,
    fast ? since_take + until_commit < BYTE - 1 : since_take <= sequencer_elapsed))
  `LEMMA(take_follows, `IMPLIES(waiting && !sequencer_running, since_take + until_ready < BYTE + SETTLING))
end
