//! Random commands for each family. Most are well formed, and their parameters lean to the edges.

use fastrand::Rng;
use vfd_model::Config;
use vfd_model::spec::{Family, century, flip, itron, vorne};

/// A byte, and whether it is for the control register.
pub type Byte = (bool, u8);

pub struct Commands<'a> {
    pub rng: &'a mut Rng,
    pub config: &'a Config,
}

fn data(bytes: impl IntoIterator<Item = u8>) -> Vec<Byte> {
    bytes.into_iter().map(|byte| (false, byte)).collect()
}

impl Commands<'_> {
    pub fn next(&mut self) -> Vec<Byte> {
        match self.config.family() {
            Family::Flip(_) => self.flip(),
            Family::Itron(_) => self.itron(),
            Family::Vorne => self.vorne(),
            Family::Century(_) if self.config.bus().is_lcd() => self.lcd(),
            Family::Century(_) => self.century(),
        }
    }

    fn one_of<const N: usize>(&mut self, bytes: [u8; N]) -> u8 {
        bytes[self.rng.usize(..N)]
    }

    fn any(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.rng.u8(..)).collect()
    }

    /// One of these, but now and then anything.
    fn mostly<const N: usize>(&mut self, bytes: [u8; N]) -> u8 {
        if self.rng.u8(..8) == 0 {
            self.rng.u8(..)
        } else {
            self.one_of(bytes)
        }
    }

    fn text(&mut self, codes: std::ops::RangeInclusive<u8>) -> Vec<Byte> {
        let length = self.one_of([1, 1, 1, 2, 2, 3, 6, 12]);
        data((0..length).map(|_| self.rng.u8(codes.clone())))
    }

    fn position(&mut self) -> u8 {
        let (rows, columns) = (
            self.config.module().rows() as u8,
            self.config.module().columns() as u8,
        );
        let (any_row, any_column) = (self.rng.u8(..rows), self.rng.u8(..columns));
        let row = self.one_of([0, any_row, rows - 1, rows - 1]);
        row * columns
            + self.one_of([
                0,
                1,
                any_column,
                columns - 2,
                columns - 1,
                columns - 1,
                columns,
            ])
    }

    fn flip(&mut self) -> Vec<Byte> {
        use flip::*;
        match self.rng.u8(..20) {
            0..7 => self.text(0x20..=0xFF),
            7..11 => data([self.one_of([
                BACK_SPACE,
                ADVANCE,
                NORMAL_ENTRY,
                OVERWRITE,
                HORIZONTAL_SCROLL,
                HORIZONTAL_SCROLL,
            ])]),
            11 => data([
                self.rng.u8(SELECT_ENGLISH..=SELECT_GERMAN),
                self.one_of(*b"#[\\]"),
            ]),
            12 => data([self.rng.u8(..0x20)]),
            13..16 => vec![(true, MOVE_CURSOR | self.position())],
            16 => vec![(true, READ_DATA_AT | self.position())],
            17..19 => vec![(
                true,
                self.one_of([READ_CURSOR, READ_DATA, READ_DATA_AND_INCREMENT]),
            )],
            _ => vec![(true, self.mostly([RESET, 0x44, 0x3F, 0xBF, 0xC0]))],
        }
    }

    fn itron(&mut self) -> Vec<Byte> {
        use itron::*;
        // More codes than there are user glyphs, but few enough to meet again.
        let pool = |rng: &mut Rng| [0x00, EURO_CODE - 7, 0x20, 0xF8][rng.usize(..4)] + rng.u8(..8);
        match self.rng.u8(..40) {
            0..8 => self.text(0x20..=0xFF),
            8..12 => data([pool(self.rng)]),
            12..20 => data([self.one_of([BS, HT, HT, LF, DC1, DC2, DC3, DC3])]),
            20..25 => data([self.rng.u8(BS..=EUR)]),
            25..31 => data([ESC, MOVE_CURSOR, self.position()]),
            31..36 => data(
                [ESC, DEFINE_GLYPH, pool(self.rng)]
                    .into_iter()
                    .chain(self.any(PATTERN_BYTES)),
            ),
            36 => data([ESC, LUMINANCE, self.rng.u8(..)]),
            37 => data([DC5, ESC, BLINK_SPEED, self.mostly([0, 1, 1, 2, 3])]),
            38 => data([self.one_of([EUR, CT0]), EURO_CODE]),
            _ => data([ESC, self.mostly([INITIALISE, FLICKERLESS, ESC, b'D'])]),
        }
    }

    fn vorne(&mut self) -> Vec<Byte> {
        use vorne::*;
        let word = match self.rng.u8(..16) {
            0..6 => return self.text(0x02..=0xFF),
            6..9 => self.rng.u8(DIGIT_TIME_16..=INVERSE_MODE),
            9 => START_REFRESH,
            10..12 => self.rng.u8(DUTY_FIRST..=DUTY_LAST),
            12 => self.rng.u8(DIGIT_COUNTER_FIRST..=DIGIT_COUNTER_LAST),
            13..15 => POINTER_FIRST + self.position(),
            _ => self.mostly([PREFIX, 0x00, 0x0B, 0x3F, 0xA0, 0xE0]),
        };
        data([PREFIX, word])
    }

    fn century(&mut self) -> Vec<Byte> {
        use century::*;
        let columns = self.config.module().columns() as u8;
        let (column, level) = (self.rng.u8(..columns), self.rng.u8(..=DIMMEST));
        let (code, parameters) = match self.rng.u8(..64) {
            0..13 => return self.text(0x20..=0xFF),
            13..15 => return self.text(FIRST_USER_GLYPH..=0xFF),
            15..24 => {
                return data([self.one_of([
                    BACKSPACE,
                    ADVANCE,
                    LINE_FEED,
                    CARRIAGE_RETURN,
                    CURSOR_UP,
                    VERTICAL_SCROLL,
                    HORIZONTAL_SCROLL,
                ])]);
            }
            24..31 => return data([self.rng.u8(..0x20)]),
            31..39 => return data([MOVE_CURSOR, self.position()]),
            39..41 => return data([LINE_LOCK, self.mostly([0, 1, 2, 3, CANCEL_LOCK])]),
            41..43 => {
                return data(
                    [DEFINE_GLYPH, self.rng.u8(FIRST_USER_GLYPH - 1..)]
                        .into_iter()
                        .chain(self.any(5)),
                );
            }
            43..45 => return data([self.rng.u8(READ_ID..=READ_DATA_AND_INCREMENT)]),
            45..48 => (
                BRIGHTNESS,
                vec![
                    self.mostly([column, column, columns, ALL_COLUMNS]),
                    self.mostly([level, level, level, 8]),
                ],
            ),
            48..51 => (
                BEGIN_BLINK,
                vec![
                    self.mostly([BLINK_CHARACTER, BLINK_UNDERBAR, BLINK_BOTH])
                        | self.one_of([0, 1, 2, 3, 4]),
                ],
            ),
            51..53 => (PUNCTUATE, vec![self.rng.u8(..6), self.rng.u8(0x18..)]),
            53 => (ERASE_LINES, self.any(1)),
            54 => (DEFINE_CR_LF, vec![self.mostly([0, 1, 2, 3, 4])]),
            55..62 => (
                self.one_of([
                    END_BLINK,
                    UNBLANK_SCREEN,
                    UNDERBAR_ON,
                    UNDERBAR_ON,
                    UNDERBAR_OFF,
                    RIGHT_TO_LEFT,
                    LEFT_TO_RIGHT,
                    END_SELF_TEST,
                ]),
                vec![],
            ),
            _ => (
                self.mostly([
                    BLANK_SCREEN,
                    SCREEN_SAVER_ON,
                    SCREEN_SAVER_OFF,
                    START_SELF_TEST,
                    END_SELF_TEST,
                ]),
                vec![],
            ),
        };
        let mut bytes = if self.rng.bool() {
            vec![(true, code)]
        } else {
            data([SET_A0, code])
        };
        bytes.extend(parameters.into_iter().map(|byte| (self.rng.bool(), byte)));
        bytes
    }

    fn lcd(&mut self) -> Vec<Byte> {
        use century::lcd::*;
        let columns = self.config.module().columns() as u8;
        let code = match self.rng.u8(..20) {
            0..6 => return self.text(0x00..=0xFF),
            6..8 => return self.text(0..=USER_GLYPHS as u8),
            8..10 => self.rng.u8(DISPLAY_CONTROL..CURSOR_LEFT) | self.one_of([0, DISPLAY_ON]),
            10..12 => self.rng.u8(CURSOR_LEFT..DISPLAY_SHIFT),
            12..14 => self.rng.u8(CG_ADDRESS..CG_ADDRESS + CG_BYTES + 4),
            14..18 => {
                let (row, column) = (self.position() / columns, self.position() % columns);
                DD_ADDRESS | (row % 2 * ODD_ROWS + row / 2 * columns + column)
            }
            18 => self.rng.u8(..DISPLAY_CONTROL),
            _ => self.rng.u8(..),
        };
        vec![(true, code)]
    }
}
