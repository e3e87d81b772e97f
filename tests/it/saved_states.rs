//! States that were saved in format 1, which every release must restore.
//!
//! Each was saved at the instant of a write. Its module had been sent the first bytes of its row.

use vfd_model::{Config, Model, Time};

const SAVED: [(&str, &[u8], &[u8], &str); 4] = [
    // "ab", the German table, and a character that only that table has.
    ("flip", include_bytes!("../states/flip.1"), b"[", "abÄÄ"),
    // "ab", and the start of a move to a position.
    (
        "noritake",
        include_bytes!("../states/noritake.1"),
        b"\x04c",
        "ab  c",
    ),
    (
        "century-105",
        include_bytes!("../states/century-105.1"),
        b"\x04c",
        "ab  c",
    ),
    // The set-up, "ab", and the prefix of a move.
    (
        "vorne",
        include_bytes!("../states/vorne.1"),
        b"\xC4c",
        "ab  c",
    ),
];

fn strobe(model: &mut Model, byte: u8) {
    model.advance_to(model.now() + Time::from_ms(2));
    let mut pins = model.inputs();
    (pins.d, pins.cs_n, pins.wr_n, pins.ld) = (byte, false, false, true);
    model.set_inputs(pins);
    model.advance_to(model.now() + Time::from_us(2));
    (pins.wr_n, pins.ld) = (true, false);
    model.set_inputs(pins);
}

#[test]
fn a_stored_state_goes_on_where_it_stopped() {
    for (module, saved, rest, text) in SAVED {
        let mut model = Model::restore(Config::new(module).unwrap(), saved).unwrap();
        rest.iter().for_each(|&byte| strobe(&mut model, byte));
        model.advance_to(model.now() + Time::from_ms(2));
        assert_eq!(model.text()[0].trim_end(), text, "{module}");
        assert!(model.picture().dots().concat().contains('#'), "{module}");
    }
}
