//! Serial captures that begin inside a frame.

use super::*;

const BIT: u64 = 52_083;
const TEXT: &[u8] = b"Oven 180, fan on";

/// Frames back to back, from `cut` ns into the first. `flipped` is the index of a wrong bit.
fn capture(cut: u64, flipped: Option<usize>) -> String {
    let bits = TEXT
        .iter()
        .flat_map(|&byte| frames(&[byte]).into_iter().skip(1));
    let change = |(index, (_, level)): (usize, (u64, u8))| {
        let level = level ^ u8::from(flipped == Some(index));
        format!("#{} {level}!\n", (index as u64 * BIT).saturating_sub(cut))
    };
    header(&["1 ! rxd"]) + &bits.enumerate().map(change).collect::<String>()
}

#[test]
fn the_rest_of_a_frame_is_left_out_wherever_the_capture_begins() {
    for quarters in (1..36).step_by(2) {
        let report = checked(0, "century-105", capture(quarters * BIT / 4, None));
        let notes = report["notes"].to_string();
        assert_eq!(each(&report["warnings"], "rule"), [""; 0], "{quarters}");
        // So early, the first frame can still be read.
        if quarters == 1 {
            assert_eq!(top_row(&report), "Oven 180, fan on");
            continue;
        }
        assert_eq!(top_row(&report), "ven 180, fan on", "{quarters}: {notes}");
        assert!(
            notes.contains("begins inside a frame"),
            "{quarters}: {notes}"
        );
    }
}

#[test]
fn real_faults_stay_and_the_guess_can_be_refused() {
    let rules = |words, capture| checked(1, words, capture)["violations"].to_string();
    assert!(rules("century-105 --starts-idle", capture(2 * BIT, None)).contains("framing"));
    for stop_bit in [9, 149] {
        assert!(rules("century-105", capture(0, Some(stop_bit))).contains("framing"));
    }
    assert!(rules("century-105", capture(2 * BIT, Some(149))).contains("framing"));
}

/// Its line falls at 0 to send FE, which would pass for the end of a frame.
#[test]
fn a_simulation_is_read_from_the_beginning_in_fst_too() {
    let report = checked(
        0,
        "century-105",
        std::fs::read(fixture("icarus-serial.fst")).unwrap(),
    );
    assert_eq!(report["listing"][0]["bytes"][0], 0xFE);
    assert_eq!(strings(&report["notes"]), [""; 0]);
}
