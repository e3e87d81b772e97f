wire [7:0] a_off_for, b_off_for;
filament_claims filament (.*);

wire resting_n = scan_filament_second_half ? filament_a_n : filament_b_n;
wire [7:0] rested_for = scan_filament_second_half ? a_off_for : b_off_for;

`LEMMA(count_in_half, scan_filament_count < FILAMENT_PERIOD / 2)
`LEMMA(other_phase_rests, resting_n && (rested_for >= scan_filament_count || rested_for == DEAD_TIME))
`LEMMA(off_counts_stop, a_off_for <= DEAD_TIME && b_off_for <= DEAD_TIME)
