//! The rule table. `docs/rules.md` is printed from it.

use super::Check::{self, *};
use super::Grade::{self, D, O, S, U};
use super::Limit::{self, AtLeast, AtMost, Never, Varies, Warning};
use super::Side::{self, Host, Module, Tube};
use super::{Rule, Section};

use crate::{Bus, Config, InputBoard, Time};

const fn ns(nanoseconds: u64) -> Time {
    Time::from_ns(nanoseconds)
}

const fn us(microseconds: u64) -> Time {
    Time::from_us(microseconds)
}

const fn row(
    check: Check,
    name: &'static str,
    meaning: &'static str,
    limit: Limit,
    side: Side,
    source: &'static str,
    grade: Grade,
) -> Rule {
    Rule {
        name,
        meaning,
        limit,
        side,
        source,
        grade,
        check,
    }
}

fn has_uart(config: &Config) -> bool {
    config.spec().uart.is_some() && !config.bus().is_lcd()
}

/// The fast pace's promises.
pub const FAST_EXECUTION: Time = us(50);
pub const FAST_START_UP: Time = us(1_000);
pub const BAUD_ERROR_PERCENT: u64 = 4;

const EXECUTION: Limit = Varies("at most the command's time; 50 us at the fast pace");
const CHOSEN: &str = "chosen";

#[rustfmt::skip]
const fn off_screen(source: &'static str, grade: Grade) -> Rule {
    row(OffScreen, "off-screen", "A position outside the screen", Warning, Host, source, grade)
}

#[rustfmt::skip]
const fn serial_busy_delay(most: Time, source: &'static str, grade: Grade) -> Rule {
    row(SerialBusyDelay, "serial-busy-delay", "The delay from the middle of the stop bit to BUSY", AtMost(most), Module, source, grade)
}

/// The CU40026's bus, which stands in for the CU20045's lost figure.
#[rustfmt::skip]
const fn noritake(grade: Grade, serial_busy_delay: Rule) -> [Rule; 10] {
    const BUS: &str = "CU40026-TW200A 8.1";
    [
        row(WriteWidth, "wr-pulse", "WR's low time", AtLeast(ns(160)), Host, BUS, grade),
        row(DataSetup, "data-setup", "Data setup before WR rises", AtLeast(ns(100)), Host, BUS, grade),
        row(DataHold, "data-hold", "Data hold after WR rises", AtLeast(ns(10)), Host, BUS, grade),
        row(WriteAddressSetup, "cs-setup", "CS setup before WR falls", AtLeast(ns(0)), Host, BUS, grade),
        row(WriteAddressHold, "cs-hold", "CS hold after WR rises", AtLeast(ns(0)), Host, BUS, grade),
        row(BusyToWrite, "busy-to-write", "The wait from BUSY falling to WR rising", AtLeast(us(2)), Host, BUS, grade),
        off_screen("Noritake 7.2.11", D),
        row(BusyDelay, "busy-delay", "The delay from WR rising to BUSY", AtMost(ns(200)), Module, BUS, grade),
        serial_busy_delay,
        row(Execution, "execution-time", "The execution time", EXECUTION, Module, "Noritake 9", D),
    ]
}

#[rustfmt::skip]
pub(crate) const NORITAKE: Section = Section { title: "Noritake", applies: None, rules: &noritake(S, serial_busy_delay(us(900), "Noritake 8.2, for flickerless mode; 10 us is typical", D)) };

#[rustfmt::skip]
pub(crate) const CU40026: Section = Section { title: "Noritake CU40026", applies: None, rules: &noritake(D, serial_busy_delay(us(800), "CU40026-TW200A 8.2, for flickerless mode; 10 us is typical", D)) };

#[rustfmt::skip]
pub(crate) const FUTABA: Section = Section { title: "Futaba NA204", applies: None, rules: &[
    row(WriteWidth, "twWR", "WR's low time", AtLeast(ns(30)), Host, "Futaba 3.7", D),
    row(DataSetup, "tsuDATA", "Data setup before WR rises", AtLeast(ns(37)), Host, "Futaba 3.7", D),
    row(DataHold, "thDATA", "Data hold after WR rises", AtLeast(ns(60)), Host, "Futaba 3.7", D),
    row(WriteAddressSetup, "tsuCS", "CS setup before WR falls", AtLeast(ns(0)), Host, "Futaba 3.7", D),
    row(WriteAddressHold, "thCS", "CS hold after WR rises", AtLeast(ns(0)), Host, "Futaba 3.7", D),
    row(SerialInFlickerless, "serial-in-flickerless", "A serial byte in flickerless mode", Warning, Host, "Futaba 4.4.4", D),
    off_screen("Futaba 4.4.2", D),
    row(BusyDelay, "twWR-BUSY", "The delay from WR rising to BUSY", AtMost(ns(135)), Module, "Futaba 3.7", D),
    serial_busy_delay(us(900), "Futaba 3.7", D),
    row(Execution, "execution-time", "The execution time", EXECUTION, Module, "Futaba 3.7", D),
] };

#[rustfmt::skip]
pub(crate) const SAMSUNG: Section = Section { title: "Samsung", applies: None, rules: &[
    row(WriteWidth, "Tpw", "WR's low time", AtLeast(ns(50)), Host, "Samsung AC characteristics", D),
    row(SelectSetup, "Tsu(/SEL)", "/SEL setup before WR rises", AtLeast(ns(50)), Host, "Samsung AC characteristics; the edges are the 20S401DA1's", S),
    row(WriteAddressHold, "Th(/SEL)", "/SEL hold after WR rises", AtLeast(ns(50)), Host, "Samsung AC characteristics; the edges are the 20S401DA1's", S),
    row(DataSetup, "Tsu(data)", "Data setup before WR rises", AtLeast(ns(50)), Host, "Samsung AC characteristics", D),
    row(DataHold, "Th(data)", "Data hold after WR rises", AtLeast(ns(50)), Host, "Samsung AC characteristics", D),
    row(BusyToWrite, "Twait", "The wait from BUSY falling to WR rising", AtLeast(ns(50)), Host, "Samsung AC characteristics; the edges are the 20S401DA1's", S),
    off_screen("Samsung 5.2.16", D),
    row(BusyDelay, "Tdelay", "The delay from WR rising to BUSY", AtMost(ns(50)), Module, "Samsung AC characteristics", D),
    row(Execution, "Texe", "The execution time", Varies("at most 500 us; 50 us at the fast pace"), Module, "Samsung AC characteristics", D),
] };

#[rustfmt::skip]
pub(crate) const VORNE: Section = Section { title: "Vorne", applies: None, rules: &[
    row(DataSetup, "TLDSETUP", "Parallel data setup before LD rises", AtLeast(us(0)), Host, "Vorne 2.6", D),
    row(DataHold, "TLDHOLD", "Parallel data hold after LD rises", AtLeast(us(1)), Host, "Vorne 2.6; the edge is an owner's", O),
    row(SerialCycle, "TSCCYC", "The serial clock's cycle time", AtLeast(us(2)), Host, "Vorne 2.5", D),
    row(SerialHigh, "TSCON", "The serial clock's high time", AtLeast(us(1)), Host, "Vorne 2.5", D),
    row(SerialLongestHigh, "TSCON-max", "The serial clock's high time", AtMost(us(20)), Host, "Vorne 2.5", D),
    row(SerialLow, "TSCOFF", "The serial clock's low time", AtLeast(us(1)), Host, "Vorne 2.5", D),
    row(SerialSetup, "TSCSETUP", "Serial data setup before the clock falls", AtLeast(us(1)), Host, "Vorne 2.5; the edge is guessed", U),
    row(SerialHold, "TSCHOLD", "Serial data hold after the clock falls", AtLeast(us(1)), Host, "Vorne 2.5; the edge is guessed", U),
    row(ClockToLoad, "TSL", "The wait from the serial clock falling to LD rising", AtLeast(us(1)), Host, "Vorne 2.5; the edge is guessed", U),
    row(LoadToClock, "TLS", "The wait from LD falling to the serial clock rising", AtLeast(us(1)), Host, "Vorne 2.5", D),
    row(ResetPulse, "reset-pulse", "POR's low time", AtLeast(us(10_000)), Host, "Vorne 3.3", D),
    row(NoToggle, "no-toggle", "Parallel data without first toggling one of D2-D7", Warning, Host, "Vorne 2.6", D),
    row(BitCount, "bit-count", "A serial load after other than eight clocks", Warning, Host, "Vorne 2.5", D),
    row(ClockIdlesHigh, "clock-idles-high", "A serial clock that rests high between bytes", Warning, Host, "Vorne 2.5", D),
    row(NoRefresh, "no-refresh", "Characters, but no `01 0E`", Warning, Host, "Vorne 3.2", D),
    row(UnwrittenCells, "unwritten-cells", "The refresh starts over cells not written since power-up", Warning, Host, "Vorne 3.2", D),
    row(ZeroDuty, "zero-duty", "Characters, but the duty cycle left at 0", Warning, Host, "Vorne 3.2", D),
    off_screen(CHOSEN, U),
    row(Execution, "execution-time", "The execution time", Varies("at most 50 us"), Module, CHOSEN, U),
] };

#[rustfmt::skip]
pub(crate) const FLIP: Section = Section { title: "Flip", applies: None, rules: &[
    row(ResetPulse, "reset-pulse", "RESET's low time", AtLeast(us(50)), Host, "Flip 4.8.1", D),
    row(Bit7, "bit-7", "A serial byte with bit 7 set", Never, Host, "Flip 4.9", D),
    row(StopBits, "stop-bits", "A frame with one stop bit, not two", Warning, Host, "Flip 4.9", D),
    off_screen(CHOSEN, U),
    row(Execution, "execution-time", "The execution time", EXECUTION, Module, "Flip 4.7", D),
] };

#[rustfmt::skip]
pub(crate) const CENTURY: Section = Section { title: "Century", applies: None, rules: &[
    row(ResetPulse, "reset-pulse", "RESET's low time", AtLeast(us(15_000)), Host, "Century 3.3", D),
    row(MissingPrefix, "missing-19", "`30` or `3E` meant as a command, sent over serial without `19`", Warning, Host, "Century 4", D),
    off_screen(CHOSEN, U),
    row(Execution, "execution-time", "The execution time", EXECUTION, Module, "Century Table 3-5", D),
] };

#[rustfmt::skip]
pub static SECTIONS: &[Section] = &[
    Section { title: "Intel bus", applies: Some(|it| it.spec().is_readable() && it.bus() == Bus::Intel), rules: &[
        row(WriteWidth, "tWW", "WR's low time", AtLeast(ns(250)), Host, "8041A", O),
        row(DataSetup, "tDW", "Data setup before WR rises", AtLeast(ns(150)), Host, "8041A", O),
        row(DataHold, "tWD", "Data hold after WR rises", AtLeast(ns(0)), Host, "8041A", U),
        row(WriteAddressSetup, "tAW", "CS and A0 setup before WR falls", AtLeast(ns(0)), Host, "8041A", U),
        row(WriteAddressHold, "tWA", "CS and A0 hold after WR rises", AtLeast(ns(0)), Host, "8041A", U),
        row(ReadWidth, "tRR", "RD's low time", AtLeast(ns(250)), Host, "8041A", U),
        row(ReadAddressSetup, "tAR", "CS and A0 setup before RD falls", AtLeast(ns(0)), Host, "8041A", U),
        row(ReadAddressHold, "tRA", "CS and A0 hold after RD rises", AtLeast(ns(0)), Host, "8041A", U),
        row(DataOnEdge, "data-on-edge", "The next byte appears at the very instant of the latching edge", Warning, Host, CHOSEN, U),
        row(AddressAccess, "tAD", "The delay from CS and A0 to valid data", AtMost(ns(225)), Module, "8041A", U),
        row(ReadAccess, "tRD", "The delay from RD falling to valid data", AtMost(ns(225)), Module, "8041A", U),
        row(Release, "tDF", "The delay from RD rising to a released bus", AtMost(ns(100)), Module, "8041A", U),
    ] },
    Section { title: "Motorola bus", applies: Some(|it| it.bus() == Bus::Motorola), rules: &[
        row(StrobeCycle, "tcycE", "E's cycle time", AtLeast(ns(1_000)), Host, "MC6821", S),
        row(WriteWidth, "PWEH", "E's high time", AtLeast(ns(450)), Host, "MC6821", S),
        row(StrobeRest, "PWEL", "E's low time", AtLeast(ns(430)), Host, "MC6821", S),
        row(WriteAddressSetup, "tAS", "RS, R/W and CS setup before E rises", AtLeast(ns(80)), Host, "MC6821", S),
        row(WriteAddressHold, "tAH", "RS, R/W and CS hold after E falls", AtLeast(ns(10)), Host, "MC6821", S),
        row(DataSetup, "tDSW", "Data setup before E falls", AtLeast(ns(165)), Host, "MC6821", S),
        row(DataHold, "tDHW", "Data hold after E falls", AtLeast(ns(10)), Host, "MC6821", S),
        row(ReadAccess, "tDDR", "The delay from E rising to valid data", AtMost(ns(290)), Module, "MC6821", S),
        row(ReadHold, "tDHR", "Read data hold after E falls", AtLeast(ns(20)), Module, "MC6821", S),
        row(Release, "tDHR-max", "The delay from E falling to a released bus", AtMost(ns(50)), Module, "MC6821", S),
    ] },
    Section { title: "LCD bus", applies: Some(|it| it.bus().is_lcd()), rules: &[
        row(StrobeCycle, "tcycE", "E's cycle time", AtLeast(ns(500)), Host, "HD44780U at 5 V", S),
        row(WriteWidth, "PWEH", "E's high time", AtLeast(ns(230)), Host, "HD44780U at 5 V", S),
        row(WriteAddressSetup, "tAS", "RS, R/W and CS setup before E rises", AtLeast(ns(40)), Host, "HD44780U at 5 V", S),
        row(WriteAddressHold, "tAH", "RS, R/W and CS hold after E falls", AtLeast(ns(10)), Host, "HD44780U at 5 V", S),
        row(DataSetup, "tDSW", "Data setup before E falls", AtLeast(ns(80)), Host, "HD44780U at 5 V", S),
        row(DataHold, "tH", "Data hold after E falls", AtLeast(ns(10)), Host, "HD44780U at 5 V", S),
        row(SerialIsOff, "serial-in-lcd-mode", "Traffic on the serial input, which is off", Warning, Host, "Century 3.2.3", U),
        row(Unsupported, "unsupported", "An HD44780 instruction that the Century lacks", Warning, Host, "Century", D),
        row(ReadAccess, "tDDR", "The delay from E rising to valid data", AtMost(ns(160)), Module, "HD44780U at 5 V", S),
        row(ReadHold, "tDHR", "Read data hold after E falls", AtLeast(ns(5)), Module, "HD44780U at 5 V", S),
    ] },
    NORITAKE,
    CU40026,
    FUTABA,
    SAMSUNG,
    Section { title: "Vorne, direct inputs", applies: Some(|it| it.spec().has_load_strobe() && it.input_board() == InputBoard::Direct), rules: &[
        row(WriteWidth, "TLDON", "LD's high time", AtLeast(us(1)), Host, "Vorne 2.5, 2.6", D),
        row(StrobeRest, "TLDOFF", "LD's low time", AtLeast(us(40)), Host, "Vorne 2.5, 2.6", D),
        row(StrobeCycle, "TLDCYC", "LD's cycle time", AtLeast(us(60)), Host, "Vorne 2.5, 2.6", D),
    ] },
    Section { title: "Vorne, Schmitt-trigger inputs", applies: Some(|it| it.input_board() == InputBoard::Schmitt), rules: &[
        row(WriteWidth, "TLDON", "LD's high time", AtLeast(us(50)), Host, "Vorne 2.5, 2.6", D),
        row(StrobeRest, "TLDOFF", "LD's low time", AtLeast(us(50)), Host, "Vorne 2.5, 2.6", D),
        row(StrobeCycle, "TLDCYC", "LD's cycle time", AtLeast(us(100)), Host, "Vorne 2.5, 2.6", D),
    ] },
    VORNE,
    FLIP,
    CENTURY,
    Section { title: "Flip and Century", applies: Some(|it| it.spec().is_readable()), rules: &[
        row(ReadData, "read-data", "A captured read gave another byte than the model's", Warning, Module, "the model", U),
    ] },
    Section { title: "Serial input", applies: Some(has_uart), rules: &[
        row(BaudError, "baud-error", "The bit time", Varies("within 4 % of the setting's"), Host, CHOSEN, U),
        row(Framing, "framing", "A low stop bit, or a start bit that ends as it is sampled", Never, Host, "each datasheet", D),
        row(Parity, "parity", "A wrong parity bit, where there is one", Never, Host, "Noritake, Samsung", D),
        row(InvertedLine, "inverted-line", "Frames that fit only with the line inverted", Never, Host, "each datasheet", D),
        row(WrongFormat, "wrong-format", "Frames that fit another baud rate or parity", Never, Host, "each datasheet", D),
        row(SerialOverrun, "serial-overrun", "A byte arrives while another still waits", Warning, Host, "no datasheet promises a queue, and a Century lost bytes", O),
        row(Break, "break", "The line is low for a whole frame or more", Warning, Host, CHOSEN, U),
        row(Glitch, "glitch", "A pulse too short to be a bit, between frames or inside one", Warning, Host, CHOSEN, U),
    ] },
    Section { title: "Every module but the Vorne", applies: Some(|it| !it.spec().has_load_strobe()), rules: &[
        row(WriteWhileBusy, "write-while-busy", "The wait between writes without polling", Varies("at least the last command's time"), Host, "each datasheet", D),
        row(Abandoned, "abandoned-command", "A bad parameter ends a command", Warning, Host, CHOSEN, U),
        row(SelfTest, "self-test", "A low serial line starts the self-test, or a byte comes during it", Warning, Host, "each datasheet", D),
        row(ModelLags, "model-lags", "A captured module ran so far ahead of its datasheet that the model lost a byte", Warning, Module, "the model", U),
    ] },
    Section { title: "Flip, Century and Vorne", applies: Some(|it| it.spec().start_up_is_known), rules: &[
        row(PowerUpWait, "power-up-wait", "The wait after power-up or reset", Varies("at least 500 ms; Vorne 10 ms"), Host, "Flip 5.1, Century 3.3, Vorne 3.3 (for POR; after power-up it is our guess)", D),
    ] },
    Section { title: "Noritake, Samsung and Futaba", applies: Some(|it| !it.spec().start_up_is_known), rules: &[
        row(PowerUpWait, "power-up-wait", "The wait after power-up", Varies("at least 1.4 ms; Samsung 500 us"), Host, "the time of `1B 49`", U),
    ] },
    Section { title: "Modules with several rows", applies: Some(|it| it.spec().rows > 1), rules: &[
        row(RowAsPosition, "row-as-position", "Row numbers given as the cursor's position", Warning, Host, "each datasheet", D),
    ] },
    Section { title: "Every module", applies: Some(|_| true), rules: &[
        row(LostByte, "lost-byte", "A byte is overwritten, finds the serial queue full, or is thrown away by power-up or reset", Never, Host, "8041A", S),
        row(DoubleStrobe, "double-strobe", "Two strobes a byte", Warning, Host, CHOSEN, U),
        row(UndefinedCode, "undefined-code", "A code that the module does not define", Warning, Host, CHOSEN, U),
        row(LineOrder, "line-order", "Bytes that are text with the data lines in another order, or inverted", Warning, Host, CHOSEN, U),
        row(StuckLine, "stuck-line", "A data line never moves, and the bytes would be text if it did", Warning, Host, CHOSEN, U),
        row(Utf8, "utf-8", "Text that looks like UTF-8", Warning, Host, CHOSEN, U),
        row(StartUp, "start-up-time", "BUSY's high time after power-up or reset", Varies("at most the power-up wait; 1 ms at the fast pace"), Module, CHOSEN, U),
    ] },
    Section { title: "The tube", applies: Some(|_| true), rules: &[
        row(ClockHigh, "driver-clock-high", "The driver clock's high time", AtLeast(ns(150)), Tube, "HV5812", D),
        row(ClockLow, "driver-clock-low", "The driver clock's low time", AtLeast(ns(150)), Tube, "HV5812", D),
        row(ChainSetup, "driver-data-setup", "Driver data setup before the clock rises", AtLeast(ns(75)), Tube, "HV5812", D),
        row(ChainHold, "driver-data-hold", "Driver data hold after the clock rises", AtLeast(ns(75)), Tube, "HV5812", D),
        row(ClockToLatch, "clock-to-latch", "The wait from the driver clock rising to the latch", AtLeast(ns(300)), Tube, "HV5812", D),
        row(LatchWidth, "latch-width", "The latch pulse's width", AtLeast(ns(100)), Tube, "HV5812", D),
        row(LatchWhileLit, "latch-while-lit", "A word is latched while the tube is lit", Never, Tube, "usual practice", U),
        row(BlankToLatch, "blank-to-latch", "The wait from blanking to the latch", AtLeast(ns(3_500)), Tube, "HV5812", D),
        row(DarkTime, "dark-time", "The dark time between grids", AtLeast(us(20)), Tube, "usual practice", U),
        row(OneGrid, "one-grid", "More than one grid is lit", Never, Tube, "usual practice", U),
        row(OnTime, "on-time", "A grid's on-time", AtMost(us(1_000)), Tube, "twice the longest slot", U),
        row(GridShare, "grid-share", "A grid is lit for over twice its usual share of the time", Warning, Tube, CHOSEN, U),
        row(ScanStall, "scan-stall", "The time between latches", AtMost(us(1_000)), Tube, "twice the longest slot", U),
        row(Refresh, "refresh", "The refresh period", AtMost(us(10_000)), Tube, "100 Hz, usual practice", U),
        row(FilamentOverlap, "filament-overlap", "Both filament phases are on", Never, Tube, "usual practice", U),
        row(FilamentDeadTime, "filament-dead-time", "The dead time between the filament's phases", AtLeast(ns(250)), Tube, CHOSEN, U),
        row(FilamentFastest, "filament-period", "The filament's period", AtLeast(us(5)), Tube, "200 kHz, tube makers' notes", S),
        row(FilamentSlowest, "filament-period-max", "The filament's period", AtMost(us(100)), Tube, "10 kHz, tube makers' notes", S),
        row(PowerUpOrder, "power-up-order", "Any order but: latch zeros, filament, high voltage, light", Never, Tube, "tube makers' notes", S),
    ] },
];
