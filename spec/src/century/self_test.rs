//! The Century's self-test (section 4.6, code 3E), as bytes for its own Intel-mode decoder.
//!
//! The pages and their wording are the datasheet's; the pauses are guessed.

use super::*;
use crate::FIRST_CHARACTER;
use crate::cycles::ticks;
use crate::module_spec::ModuleSpec;
use crate::{Bus, Time};

/// The jumper setting under which an entry runs. Under any other, its step does nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Always,
    Baud(u32),
    Bus(Bus),
    DimLimit(u8),
}

/// The wait after an entry, whether it ran or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    None,
    Character,
    Page,
}

impl Pause {
    pub const fn ticks(self) -> u32 {
        match self {
            Pause::None => 0,
            Pause::Character => ticks(Time::from_ms(50)),
            Pause::Page => ticks(Time::from_ms(2_000)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub when: When,
    pub a0: bool,
    pub byte: u8,
    pub pause: Pause,
}

/// The whole test, which repeats from its first entry.
pub fn program(module: &ModuleSpec, variant: &Variant) -> Vec<Entry> {
    let mut test = Program {
        entries: Vec::new(),
        single_line: module.rows == 1,
    };
    test.data(&[CURSOR_OFF, VERTICAL_SCROLL, SELECT_EUROPEAN]);
    test.heading("S/W NUMBER :");
    test.data(variant.firmware.as_bytes());
    test.end_page();

    test.data(b"BAUD : ");
    for &baud in module.uart.iter().flat_map(|uart| uart.bauds) {
        test.only(When::Baud(baud), baud.to_string().as_bytes());
    }
    test.end_page();

    test.heading("INTERFACE:");
    test.only(When::Bus(Bus::Intel), b"INTEL");
    test.only(When::Bus(Bus::Motorola), b"MOTOROLA");
    test.only(When::Bus(Bus::Lcd), b"LCD");
    test.only(When::Bus(Bus::LcdConverter), b"LCD");
    test.end_page();

    test.heading("HARDWARE BRIGHTNESS");
    test.data(b"LEVEL: ");
    for level in 0..=DIMMEST {
        test.only(When::DimLimit(level), &[b'0' + level]);
    }
    test.end_page();

    test.dim_levels();
    test.blink_rates();
    test.font();
    test.entries
}

struct Program {
    entries: Vec<Entry>,
    single_line: bool,
}

impl Program {
    fn push(&mut self, when: When, a0: bool, byte: u8, pause: Pause) {
        self.entries.push(Entry {
            when,
            a0,
            byte,
            pause,
        });
    }

    fn only(&mut self, when: When, bytes: &[u8]) {
        for &byte in bytes {
            self.push(when, false, byte, Pause::None);
        }
    }

    fn data(&mut self, bytes: &[u8]) {
        self.only(When::Always, bytes);
    }

    fn command(&mut self, code: u8, parameters: &[u8]) {
        self.push(When::Always, true, code, Pause::None);
        self.data(parameters);
    }

    fn end_page(&mut self) {
        self.push(When::Always, false, NULL, Pause::Page);
        self.data(&[CLEAR]);
    }

    /// The first of two lines, which on a single line is a page of its own.
    fn heading(&mut self, text: &str) {
        self.data(text.as_bytes());
        if self.single_line {
            self.end_page();
        } else {
            self.data(&[CARRIAGE_RETURN, LINE_FEED]);
        }
    }

    fn dim_levels(&mut self) {
        let label = b"DIM LEVELS: ";
        self.data(label);
        for level in 0..=DIMMEST {
            self.data(&[b'0' + level]);
            self.command(BRIGHTNESS, &[label.len() as u8 + level, level]);
        }
        self.end_page();
        self.command(BRIGHTNESS, &[ALL_COLUMNS, 0]);
    }

    fn blink_rates(&mut self) {
        self.heading("BLINK RATES :");
        for hertz in [1, 2, 4] {
            self.command(BEGIN_BLINK, &[BLINK_CHARACTER | hertz]);
            self.data(format!("{hertz}Hz ").as_bytes());
        }
        self.command(END_BLINK, &[]);
        self.end_page();
    }

    /// The whole European table, then the language part of the other three (section 3.1.5).
    fn font(&mut self) {
        if self.single_line {
            self.data(&[HORIZONTAL_SCROLL]);
        }
        let parts = [
            FIRST_CHARACTER..=0xF2,
            0xA0..=0xDF,
            0xA0..=0xC0,
            0xA0..=0xBA,
        ];
        for (select, codes) in (SELECT_EUROPEAN..).zip(parts) {
            self.data(&[select]);
            for code in codes {
                self.push(When::Always, false, code, Pause::Character);
            }
        }
        self.end_page();
    }
}
