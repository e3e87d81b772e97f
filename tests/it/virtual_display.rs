//! Drivers, ours and another author's, on a virtual display.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, StatefulOutputPin};
use std::io::Write;
use vfd_model::{Bus, Config, Glyph, Module, Pin, Time, VirtualDisplay};

fn display(module: &str) -> VirtualDisplay {
    VirtualDisplay::new(Config::new(module).unwrap())
}

fn broken_rules(display: &VirtualDisplay) -> Vec<&'static str> {
    display.violations().iter().map(|it| it.rule).collect()
}

/// A bit-banging driver, as firmware would have it.
struct Driver<P, D> {
    data: [P; 8],
    wr_n: P,
    delay: D,
    pulse_ns: u32,
}

impl<P: OutputPin, D: DelayNs> Driver<P, D> {
    fn print(&mut self, text: &str, mut wait: impl FnMut(&mut D)) -> Result<(), P::Error> {
        for byte in text.bytes() {
            for (bit, pin) in self.data.iter_mut().enumerate() {
                pin.set_state((byte >> bit & 1 == 1).into())?;
            }
            self.wr_n.set_low()?;
            self.delay.delay_ns(self.pulse_ns);
            self.wr_n.set_high()?;
            wait(&mut self.delay);
        }
        Ok(())
    }
}

fn driver(
    display: &VirtualDisplay,
    pulse_ns: u32,
) -> Driver<impl OutputPin + Send + use<>, impl DelayNs + use<>> {
    display.pin(Pin::CsN).unwrap().set_low().unwrap();
    Driver {
        data: display.data_pins(),
        wr_n: display.pin(Pin::WrN).unwrap(),
        delay: display.delay(),
        pulse_ns,
    }
}

#[test]
fn the_cu40026_crate_drives_a_noritake() {
    let display = display("noritake");
    let interface = cu40026::interface::SerialInterface::new(display.serial().unwrap());
    let mut driver = cu40026::Display::new(interface);
    driver.write_str("gone").unwrap();
    driver.initialise().unwrap();
    driver
        .set_cursor_type(cu40026::CursorType::InvisibleCursor)
        .unwrap();
    driver.move_cursor(22).unwrap();
    driver.write_str("Hello World!").unwrap();
    let full = display.picture().duty()[2];
    driver.set_luminance(0x40).unwrap();

    assert_eq!(
        display.text()[..2],
        [" ".repeat(20), format!("{:20}", "  Hello World!")]
    );
    assert_eq!((display.cursor(), display.codes()[1][2]), (34, b'H'));
    assert_eq!(&display.picture().dots()[Glyph::ROWS + 3][10..15], "#####");
    assert_eq!(display.picture().duty()[2], full / 2.0);
    assert_eq!(display.violations(), []);
    // The crate does not wait out the 1.4 ms of the initialisation.
    let warnings = Vec::from_iter(display.warnings().into_iter().map(|it| it.rule));
    assert_eq!(warnings, ["serial-overrun"]);
}

#[test]
fn the_cu40026_crate_drives_its_own_module() {
    let display = display("CU40026-TW200A");
    let interface = cu40026::interface::SerialInterface::new(display.serial().unwrap());
    let mut driver = cu40026::Display::new(interface);
    let underlined = |row, column| {
        display
            .picture()
            .cell(row, column)
            .contains(Glyph::UNDERBAR)
    };
    // Section 7.2.11 (2): the second row starts at 28h.
    driver.move_cursor(0x28).unwrap();
    driver.write_str("Hello").unwrap();
    assert_eq!(display.text()[1].trim_end(), "Hello");
    // Section 7.2.9: the cursor is an underline until it is hidden.
    assert!(underlined(1, 5) && !underlined(1, 4));
    driver
        .set_cursor_type(cu40026::CursorType::InvisibleCursor)
        .unwrap();
    assert!(!underlined(1, 5));
    let full = display.picture().duty()[0];
    driver.set_luminance(0x00).unwrap();
    assert_eq!(display.picture().duty()[0], full / 4.0);
    assert_eq!((display.violations(), display.warnings()), (vec![], vec![]));
}

#[test]
fn a_driver_that_polls_busy_breaks_no_rule() {
    let display = display("noritake");
    let mut busy = display.busy().unwrap();
    let poll = |delay: &mut _| {
        DelayNs::delay_us(delay, 2);
        while busy.is_high().unwrap() {}
        DelayNs::delay_us(delay, 2);
    };
    driver(&display, 160).print("Patient", poll).unwrap();
    assert_eq!(display.text()[0].trim_end(), "Patient");
    assert_eq!(display.violations(), []);
}

#[test]
fn a_short_strobe_is_caught_unless_the_pins_are_slow_enough() {
    let run = |pin_time: Time| {
        let display = display("flip").with_pin_time(pin_time);
        driver(&display, 100)
            .print("Hi", |it| it.delay_us(200))
            .unwrap();
        display.violations()
    };
    let violations = run(Time::from_ns(20));
    let strobe = violations.iter().find(|it| it.rule == "tWW").unwrap();
    assert_eq!(
        (strobe.measured, strobe.limit),
        (Some(Time::from_ns(120)), Some(Time::from_ns(250)))
    );
    assert_eq!(run(Time::from_ns(150)), []);
}

#[test]
fn a_driver_that_does_not_wait_loses_bytes_however_often_the_test_looks() {
    let display = display("samsung");
    let look = |delay: &mut _| {
        DelayNs::delay_us(delay, 10);
        display.picture();
    };
    driver(&display, 200).print("Hasty", look).unwrap();
    assert_eq!(display.text()[0].trim_end(), "Hy");
    assert!(broken_rules(&display).contains(&"lost-byte"));
}

#[test]
fn text_sent_during_power_up_is_lost() {
    let display = VirtualDisplay::at_power_on(Config::new("century-105").unwrap());
    let mut serial = display.serial().unwrap();
    serial.write_all(b"early").unwrap();
    display.delay().delay_ms(500);
    serial.write_all(b"late").unwrap();
    assert_eq!(display.text()[0].trim_end(), "late");
    assert!(!display.violations().is_empty());
}

#[test]
fn the_data_pins_read_back_what_the_module_drives() {
    const READ_CURSOR: u8 = 0x41;
    let display = display("flip").with_pin_time(Time::from_us(1));
    let [mut a0, mut rd_n] = [Pin::A0, Pin::RdN].map(|it| display.pin(it).unwrap());
    let mut driver = driver(&display, 0);
    driver.print("Hello", |it| it.delay_ms(1)).unwrap();
    a0.set_high().unwrap();
    driver
        .print(&char::from(READ_CURSOR).to_string(), |it| it.delay_ms(1))
        .unwrap();
    a0.toggle().unwrap();
    rd_n.set_low().unwrap();
    let bits = display
        .data_pins()
        .map(|mut it| u8::from(it.is_high().unwrap()));
    assert_eq!(
        (bits, display.data_bus().read()),
        ([1, 0, 1, 0, 0, 0, 0, 0], 5)
    );
    rd_n.set_high().unwrap();
    assert_eq!(display.data_bus().read(), READ_CURSOR);
    assert_eq!(display.violations(), []);
}

#[test]
fn every_new_display_is_ready_for_its_first_frame() {
    for module in Module::all().iter().filter(|it| it.name() != "vorne") {
        let display = VirtualDisplay::new(module.into());
        display.serial().unwrap().write_all(b"A").unwrap();
        assert_eq!(
            (display.codes()[0][0], display.violations()),
            (b'A', vec![]),
            "{}",
            module.name()
        );
    }
}

#[test]
fn what_the_connector_lacks_is_an_error() {
    let lcd = Config::new("century-105")
        .unwrap()
        .with_bus(Bus::Lcd)
        .unwrap();
    assert!(VirtualDisplay::new(lcd).serial().is_err());
    assert!(display("vorne").serial().is_err());
    assert!(display("flip").busy().is_err());
    assert!(display("flip").pin(Pin::DataBit(8)).is_err());
    let error = display("samsung").pin(Pin::A0).unwrap_err().to_string();
    assert!(error.contains("it has: d, cs_n, wr_n"), "{error}");
}
