//! What the bytes themselves give away: codes that do nothing, and the usual mistakes.

use super::Check::*;
use super::ledger::Ledger;
use super::pacing::named;
use crate::event::{Executed, Remark};
use crate::{Config, Port, Time};
use vfd_spec::{FIRST_CHARACTER, century};

/// No host repeats a byte on purpose as soon as this.
const ECHO: Time = Time::from_us(5);
/// Text such as "bookkeeper" has three doubled letters in a row.
const DOUBLED_BYTES: u32 = 4;
/// Writes in a row that use only the upper four lines.
const NIBBLES: u32 = 12;
const LOWER_LINES: u8 = 0x0F;

#[derive(Clone, Copy, Debug)]
struct Seen {
    at: Time,
    byte: u8,
    /// It was the whole of a command or of a character.
    stood_alone: bool,
    is_text: bool,
}

/// What a Century has had as text over its serial line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Text {
    None,
    /// Nothing but the codes that start and end the self-test, from then on.
    OnlySelfTest(Time),
    Ordinary,
}

#[derive(Clone, Debug)]
pub(super) struct Bytes {
    columns: usize,
    last_write: Option<(Time, u8)>,
    /// How often the last byte has come in a row, and how many before it came twice, or as a doubled pair.
    repeats: u32,
    doubled: u32,
    /// None once one of the lower lines has moved.
    nibbles: Option<u32>,
    /// The last two serial bytes, the latest first.
    serial: [Option<Seen>; 2],
    text: Text,
}

impl Bytes {
    pub fn new(config: &Config) -> Bytes {
        Bytes {
            columns: config.module().columns(),
            last_write: None,
            repeats: 0,
            doubled: 0,
            nibbles: Some(0),
            serial: [None; 2],
            text: Text::None,
        }
    }

    /// `is_lcd` hosts may be in the HD44780's four-bit mode.
    pub fn written(&mut self, ledger: &mut Ledger, at: Time, byte: u8, is_lcd: bool) {
        let Some((last_at, last)) = self.last_write.replace((at, byte)) else {
            self.repeats = 1;
            return;
        };
        if byte != last && (!matches!(self.repeats, 2 | 4) || last < FIRST_CHARACTER) {
            self.doubled = 0;
        }
        self.repeats = if byte == last {
            self.repeats.saturating_add(1)
        } else {
            1
        };
        self.doubled = self.doubled.saturating_add(u32::from(self.repeats == 2));
        let lower = byte & LOWER_LINES;
        let is_nibble = is_lcd && lower == last & LOWER_LINES && matches!(lower, 0 | LOWER_LINES);
        self.nibbles = (self.nibbles.filter(|_| is_nibble))
            .map(|it| it.saturating_add(u32::from(byte != last)));

        if self.repeats == 2 && at - last_at < ECHO {
            ledger.fail(DoubleStrobe, at, || {
                format!(
                    "Byte {byte:02X} was written twice within {}, which looks like two strobes a byte. \
                     The strobe may be ringing",
                    at - last_at
                )
            });
        } else if self.repeats == 2 && self.doubled == DOUBLED_BYTES {
            ledger.fail(DoubleStrobe, at, || {
                format!("{DOUBLED_BYTES} bytes in a row were each written twice, which looks like two strobes a byte")
            });
        } else {
            ledger.unless(self.nibbles != Some(NIBBLES) || byte == last, DoubleStrobe, at, || {
                "Only D4-D7 ever change, which looks like the HD44780's 4-bit mode, with two strobes a \
                 byte. The Century needs all eight lines"
                    .into()
            });
        }
    }

    pub fn executed(&mut self, ledger: &mut Ledger, at: Time, executed: &Executed) {
        let (byte, command) = (executed.byte, || named(executed.name, executed.byte));
        for (remark, check) in [
            (Remark::UndefinedCode, UndefinedCode),
            (Remark::Unsupported, Unsupported),
            (Remark::OffScreen, OffScreen),
            (Remark::Abandoned, Abandoned),
            (Remark::InSelfTest, SelfTest),
        ] {
            ledger.unless(executed.remark != Some(remark), check, at, || match remark {
                Remark::UndefinedCode => format!(
                    "Code {byte:02X} means nothing to this module here, and was ignored. The driver may \
                     be for another display"
                ),
                Remark::Unsupported => {
                    format!("The Century lacks HD44780 instruction {byte:02X}, and ignored it")
                }
                Remark::OffScreen => {
                    format!("The position for {} is off the screen, so it was ignored", command())
                }
                Remark::Abandoned => format!(
                    "{byte:02X} is not a parameter that {} takes, so the command was abandoned",
                    executed.name
                ),
                Remark::InSelfTest => {
                    format!("Byte {byte:02X} was ignored, since the self-test is running")
                }
            });
        }
        if executed.port == Port::Serial && ledger.has(MissingPrefix) {
            self.look_for_commands(ledger, at, executed);
        }
    }

    /// `0` and `>` are also text, so only what makes no sense as text counts.
    fn look_for_commands(&mut self, ledger: &mut Ledger, at: Time, executed: &Executed) {
        let seen = Seen {
            at,
            byte: executed.byte,
            stood_alone: !executed.continues,
            is_text: executed.character.is_some(),
        };
        if let [Some(column), Some(code)] = self.serial
            && code.is_text
            && code.byte == century::BRIGHTNESS
        {
            let (level, is_column) = (seen.byte, usize::from(column.byte) < self.columns);
            // Between NUL and the bell are only reads, which the serial port cannot do.
            let is_command = match column.byte {
                century::ALL_COLUMNS => level <= century::DIMMEST,
                _ => {
                    is_column
                        && column.stood_alone
                        && (century::NULL + 1..century::BELL).contains(&level)
                }
            };
            ledger.unless(!is_command, MissingPrefix, code.at, || {
                format!(
                    "30 {:02X} {level:02X} looks like the brightness command, but shows as text: the serial \
                     port has no A0. Send 19 before the 30",
                    column.byte
                )
            });
        }
        self.serial = [Some(seen), self.serial[0]];
        self.text = match (self.text, seen.byte) {
            _ if !seen.is_text => self.text,
            (Text::None, century::START_SELF_TEST) => Text::OnlySelfTest(at),
            (Text::OnlySelfTest(_), century::END_SELF_TEST) => self.text,
            _ => Text::Ordinary,
        };
    }

    pub fn finish(&mut self, ledger: &mut Ledger) {
        if let Text::OnlySelfTest(at) = std::mem::replace(&mut self.text, Text::Ordinary) {
            ledger.fail(MissingPrefix, at, || {
                "The only text is 3E, which shows as '>': the serial port has no A0. To start the \
                 self-test, send 19 before the 3E"
                    .into()
            });
        }
    }
}
