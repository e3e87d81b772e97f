use super::*;
use std::collections::{HashMap, HashSet};
use vfd_spec::wiring::{Blanking, Wiring};
use vfd_spec::{Bus, Module};

fn top(module: &str, board: &'static Board, usb_serial: bool) -> Result<Top, String> {
    Top::new(
        Config::new(module).unwrap(),
        board,
        usb_serial,
        Delays::default(),
    )
}

fn pin_of(top: &Top, port: &str) -> Option<&'static str> {
    top.connections()
        .iter()
        .find(|it| it.port == port)
        .map(|it| it.pin)
}

#[test]
fn a_signal_has_a_pin_of_its_own_and_keeps_it_on_every_module() {
    for board in &BOARDS {
        let mut pins = HashMap::new();
        for module in Module::all() {
            let top = top(module.name(), board, false).unwrap();
            let distinct: HashSet<_> = top.connections().iter().map(|it| it.pin).collect();
            assert_eq!(distinct.len(), top.connections().len());
            for it in top.connections() {
                assert_eq!(*pins.entry(it.port.clone()).or_insert(it.pin), it.pin);
            }
        }
    }
}

#[test]
fn a_module_has_only_the_pins_of_its_connector() {
    let header_pins = |module| top(module, &BOARDS[0], false).unwrap().connections().len() - 1;
    assert_eq!(
        ["vorne", "samsung", "flip", "century-160"].map(header_pins),
        [17, 19, 22, 24]
    );
}

#[test]
fn too_few_pins_are_refused_with_both_counts() {
    let small = Board {
        name: "small",
        headers: &BOARDS[0].headers[..2],
        ..BOARDS[0]
    };
    let error = top("flip", Box::leak(small.into()), false).unwrap_err();
    assert!(
        error.starts_with("flip needs 22 pins, and the small has 16"),
        "{error}"
    );
}

#[test]
fn the_usb_port_replaces_the_serial_pin_and_keeps_a_shared_flash_quiet() {
    let upduino = top("noritake", Board::find("UPduino").unwrap(), true).unwrap();
    assert_eq!(pin_of(&upduino, "rxd"), Some("15"));
    assert_eq!(pin_of(&upduino, "flash_cs_n"), Some("16"));
    let icebreaker = top("noritake", &BOARDS[0], true).unwrap();
    assert_eq!(pin_of(&icebreaker, "rxd"), Some("6"));
    assert_eq!(pin_of(&icebreaker, "flash_cs_n"), None);
}

#[test]
fn the_usb_port_is_refused_where_nothing_would_listen() {
    assert!(
        top("vorne", &BOARDS[0], true)
            .unwrap_err()
            .contains("no UART")
    );
    let lcd = Config::new("century-105")
        .unwrap()
        .with_bus(Bus::Lcd)
        .unwrap();
    assert!(
        Top::new(lcd, &BOARDS[0], true, Delays::default())
            .unwrap_err()
            .contains("LCD modes")
    );
}

#[test]
fn a_mistyped_board_gets_a_suggestion() {
    assert!(
        Board::find("icebraker")
            .unwrap_err()
            .contains("Did you mean icebreaker?")
    );
}

#[test]
fn the_wiring_follows_the_hosts_levels_and_the_tubes_chain() {
    let purpose = |config: &Config, port: &str| {
        let top = Top::new(config.clone(), &BOARDS[0], false, Delays::default()).unwrap();
        let connection = top.connections().iter().find(|it| it.port == port);
        connection.unwrap().purpose.clone()
    };
    let century = Config::new("century-105").unwrap();
    assert!(purpose(&century, "rxd").contains("through the RS-232 receiver"));
    assert!(purpose(&Config::new("samsung").unwrap(), "rxd").contains("through a buffer"));
    assert!(purpose(&century, "tube_blank").contains("BLANK"));
    assert!(purpose(&century, "tube_latch").ends_with("high"));

    let till = century.clone().with_wiring(Wiring {
        blanking: Blanking::Zeros,
        latch_is_low: true,
        ..century.wiring().clone()
    });
    assert!(purpose(&till, "tube_blank").starts_with("nothing"));
    assert!(purpose(&till, "hv_enable_n").contains("the display's supply"));
    assert!(purpose(&till, "tube_latch").ends_with("low"));
}
