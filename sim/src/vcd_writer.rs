//! Writing VCD, for traces, mismatches and decoded FST files.

use std::io::{self, Write};
use vcd::{IdCode, TimescaleUnit, VarType};

/// The letters of a signal's code. None starts a value, a time or a keyword, which would confuse sigrok.
const LETTERS: &[u8] = b"!%&()*+,./:;<=>?@[]^_{|}~ACDEFGIJKMNOPQTVY";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Bit(bool),
    /// A number, and its width.
    Vector(u32, u32),
    UnknownBit,
    FloatingByte,
}

/// Its caller numbers the signals from 0. The first error is kept for the end, as a probe cannot fail.
pub struct VcdWriter<W: Write> {
    vcd: vcd::Writer<Vec<u8>>,
    out: W,
    /// Each signal's code and latest value.
    signals: Vec<(IdCode, Option<Value>)>,
    stamped: Option<u64>,
    error: Option<io::Error>,
}

impl<W: Write> VcdWriter<W> {
    pub fn new(out: W) -> VcdWriter<W> {
        VcdWriter {
            vcd: vcd::Writer::new(Vec::new()),
            out,
            signals: Vec::new(),
            stamped: None,
            error: None,
        }
    }

    /// A `$version` or a `$comment`. It stays on one line, where `grep` finds it whole.
    pub fn remark(&mut self, keyword: &str, text: &str) {
        self.put(|vcd| writeln!(vcd.writer(), "{keyword} {text} $end"));
    }

    /// A step is 10 to this power seconds, from -15 to 2.
    pub fn timescale(&mut self, exponent: i8) {
        use TimescaleUnit::*;
        let zeros = (exponent.clamp(-15, 2) + 15) as u8;
        let unit = [FS, PS, NS, US, MS, S][usize::from(zeros / 3)];
        self.put(|vcd| vcd.timescale(10u32.pow((zeros % 3).into()), unit));
    }

    pub fn scope(&mut self, name: &str) {
        self.put(|vcd| vcd.add_module(name));
    }

    pub fn end_scope(&mut self) {
        self.put(vcd::Writer::upscope);
    }

    /// A width of 0 declares a string.
    pub fn wire(&mut self, signal: usize, name: &str, width: u32) {
        self.signals
            .extend((self.signals.len()..=signal).map(|it| (code(it), None)));
        let kind = [VarType::Wire, VarType::String][usize::from(width == 0)];
        let code = self.signals[signal].0;
        self.put(|vcd| vcd.var_def(kind, width.max(1), code, name, None));
    }

    pub fn end_header(&mut self) {
        self.put(vcd::Writer::enddefinitions);
    }

    /// Writes a value if it is new.
    #[inline]
    pub fn change(&mut self, at: u64, signal: usize, value: Value) {
        if self.signals[signal].1.replace(value) == Some(value) {
            return;
        }
        let code = self.stamp(at, signal);
        self.put(|vcd| match value {
            Value::Bit(high) => vcd.change_scalar(code, high),
            Value::UnknownBit => vcd.change_scalar(code, vcd::Value::X),
            Value::FloatingByte => vcd.change_vector(code, [vcd::Value::Z; 8]),
            Value::Vector(bits, width) => vcd.change_vector(
                code,
                (0..width).rev().map(|it| (bits >> it & 1 == 1).into()),
            ),
        });
    }

    /// A vector of any width, in the letters of Verilog or VHDL.
    pub fn digits(&mut self, at: u64, signal: usize, digits: &[u8]) {
        let code = self.stamp(at, signal);
        let level = |digit: &u8| match digit.to_ascii_lowercase() {
            b'0' | b'l' => vcd::Value::V0,
            b'1' | b'h' => vcd::Value::V1,
            b'z' => vcd::Value::Z,
            _ => vcd::Value::X,
        };
        self.put(|vcd| vcd.change_vector(code, digits.iter().map(level)));
    }

    pub fn text(&mut self, at: u64, signal: usize, text: &str) {
        let code = self.stamp(at, signal);
        // GTKWave's escapes keep a string one word of ASCII.
        let escaped = |byte: u8| match byte.is_ascii_graphic() && !b"\\$".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("\\{byte:03o}"),
        };
        self.put(|vcd| vcd.change_string(code, &String::from_iter(text.bytes().map(escaped))));
    }

    /// Makes the next change a later step of the same instant.
    pub fn repeat_time(&mut self) {
        self.stamped = None;
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub fn finish(mut self, end: u64) -> io::Result<W> {
        if self.stamped.is_none_or(|last| last < end) {
            self.put(|vcd| vcd.timestamp(end));
        }
        self.error.map_or(Ok(self.out), Err)
    }

    fn stamp(&mut self, at: u64, signal: usize) -> IdCode {
        if self.stamped.replace(at) != Some(at) {
            self.put(|vcd| vcd.timestamp(at));
        }
        self.signals[signal].0
    }

    /// The `vcd` crate never gives its output back, so it writes to a buffer.
    fn put(&mut self, write: impl FnOnce(&mut vcd::Writer<Vec<u8>>) -> io::Result<()>) {
        if self.error.is_none() {
            let written = write(&mut self.vcd).and_then(|()| self.out.write_all(self.vcd.writer()));
            self.error = written.err();
            self.vcd.writer().clear();
        }
    }
}

fn code(signal: usize) -> IdCode {
    let places = std::iter::successors(Some(signal), |it| (it / LETTERS.len()).checked_sub(1));
    let letters = places.map(|it| char::from(LETTERS[it % LETTERS.len()]));
    String::from_iter(letters).parse().unwrap_or(IdCode::FIRST)
}
