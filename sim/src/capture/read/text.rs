//! Words and lines from a stream of any length, in UTF-8 or UTF-16, with any line ends.

use crate::files::MIB;
use anyhow::{Result, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::borrow::Cow;
use std::io::{Cursor, Read};

/// The longest word or line.
const CAPACITY: usize = MIB as usize;
const CHUNK: usize = 1 << 16;

/// UTF-8, or else Latin-1 with the micro sign of other code pages too, since that tells a unit.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text: String = bytes.iter().copied().map(char::from).collect();
    // As DOS, Shift JIS, GBK, Big5 and EUC-KR write it.
    for micro in [
        "\u{E6}",
        "\u{83}\u{CA}",
        "\u{A6}\u{CC}",
        "\u{A3}g",
        "\u{A5}\u{EC}",
    ] {
        text = text.replace(&format!("{micro}s"), "µs");
    }
    text.into()
}

pub struct Text<'a> {
    source: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    start: usize,
    line_ends: u64,
    after_return: bool,
    is_cut: bool,
}

impl<'a> Text<'a> {
    pub fn new(mut source: impl Read + 'a) -> Text<'a> {
        let mut start = Vec::new();
        // An error here comes again at the next read.
        let _ = source.by_ref().take(2).read_to_end(&mut start);
        // The formats start with ASCII, so a zero byte gives away UTF-16 without a mark.
        let mark: &[u8] = match start[..] {
            [1..=0x7F, 0] => &[0xFF, 0xFE],
            [0, 1..=0x7F] => &[0xFE, 0xFF],
            _ => &[],
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new([mark, &start].concat()).chain(source));
        Text {
            source: Box::new(decoder),
            buffer: Vec::new(),
            start: 0,
            line_ends: 0,
            after_return: false,
            is_cut: false,
        }
    }

    /// Of the latest word or line.
    pub fn line_number(&self) -> u64 {
        self.line_ends + 1
    }

    /// Whether the file ended in the latest word or line, which may so be incomplete.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    #[inline]
    pub fn word(&mut self) -> Result<Option<&[u8]>> {
        self.piece(|byte| byte <= b' ')
    }

    /// The next line that is not empty.
    pub fn line(&mut self) -> Result<Option<&[u8]>> {
        self.piece(|byte| matches!(byte, b'\n' | b'\r' | 0 | 0x1A))
    }

    /// What follows the latest word in its line.
    pub fn rest_of_line(&mut self) -> Result<&[u8]> {
        match self.buffer.get(self.start) {
            Some(b' ') => Ok(self.line()?.unwrap_or_default()),
            _ => Ok(&[]),
        }
    }

    #[inline]
    fn piece(&mut self, separates: impl Fn(u8) -> bool) -> Result<Option<&[u8]>> {
        loop {
            match self.buffer.get(self.start).copied() {
                Some(byte) if separates(byte) => {
                    self.line_ends +=
                        u64::from(byte == b'\r' || (byte == b'\n' && !self.after_return));
                    self.after_return = byte == b'\r';
                    self.start += 1;
                }
                Some(_) => break,
                None if self.refill()? => {}
                None => return Ok(None),
            }
        }
        self.after_return = false;
        let mut length = 0;
        loop {
            let rest = &self.buffer[self.start + length..];
            let end = rest.iter().position(|&byte| separates(byte));
            length += end.unwrap_or(rest.len());
            if end.is_some() || !self.refill()? {
                self.is_cut = end.is_none();
                self.start += length;
                return Ok(Some(&self.buffer[self.start - length..self.start]));
            }
        }
    }

    /// Returns whether there was more.
    #[cold]
    fn refill(&mut self) -> Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        ensure!(
            self.buffer.len() <= CAPACITY,
            "this line is longer than the limit of 1 MiB"
        );
        let mut chunk = self.source.by_ref().take(CHUNK as u64);
        Ok(chunk.read_to_end(&mut self.buffer)? > 0)
    }
}
