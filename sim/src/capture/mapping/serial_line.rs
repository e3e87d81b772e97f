//! Finds the serial line: by its name, or as the only line that moves.

use super::Link;
use super::guess::{Guesser, RXD};
use crate::capture::names::{self, SERIAL_NAMES};
use crate::capture::read::{Kind, Signal};
use crate::capture::survey::{self, Line};
use crate::capture::wire::{self, DATA, Wire};
use anyhow::{Result, ensure};
use vfd_model::Pin;

/// So many depths are tried, since each may take a reading of the whole file.
const LAYERS: usize = 4;

impl<'a> Guesser<'a> {
    pub fn find_serial_line(&mut self) -> Result<()> {
        if self.mapping.has(Pin::Rxd) {
            return Ok(());
        }
        let recording = self.recording;
        let no_line = || super::lacks(&[Pin::Rxd], recording, self.config, self.port);
        ensure!(self.mapping.is_open(RXD), no_line());
        let mut free: Vec<&Signal> = recording.header.signals.iter().collect();
        let is_no_other_pin = |it: &Signal| {
            names::meaning(it, self.config).is_none_or(|it| it.0.mask() & (DATA | RXD.mask()) != 0)
        };
        free.retain(|it| match it.kind {
            Kind::Logic => it.width() == 1 && is_no_other_pin(it),
            Kind::Word => true,
            Kind::Volts => !self.is_design(),
        } && self.mapping.is_free(it));
        free.sort_by_key(|it| {
            (
                it.net,
                !names::is_called(it, &SERIAL_NAMES),
                names::depth(it),
            )
        });
        free.dedup_by_key(|it| it.net);
        let mut called = free.clone();
        called.retain(|it| names::is_called(it, &SERIAL_NAMES));
        let mut called = self.outermost_that_move(called)?;

        // The host's own RXD is the line on which the module sends nothing.
        if let Some(best) = self.first_for(RXD) {
            called.retain(|it| !best.is_sure && it.net != best.signal.net);
            let alone = Line::all_of(&[best.signal]);
            if called.is_empty() || !survey::active(recording, &alone)?.is_empty() {
                if !called.is_empty() {
                    self.doubt(best);
                }
                return self.take(best, |_| true);
            }
        }
        let (line, reason) = match Line::all_of(&called)[..] {
            [] => self.only_line_that_moves(&free)?,
            [line] => (line, "by its name"),
            ref lines => match survey::active(recording, lines)?[..] {
                [line] => (line, "as the only one with such a name that moves"),
                _ => return Err(no_line()),
            },
        };
        let link = Link::new(RXD, line.signal, line.indices(), false)?;
        self.mapping.notes.push(format!(
            "{:?} is taken for rxd, {reason}; --map rxd=SIGNAL takes another",
            link.source
        ));
        self.mapping.links.push(link);
        Ok(())
    }

    /// The outermost of these; but if none of them moves, the outermost among which one does.
    fn outermost_that_move(&self, mut signals: Vec<&'a Signal>) -> Result<Vec<&'a Signal>> {
        let rank = |it: &&Signal| (it.kind, names::depth(it));
        signals.sort_by_key(rank);
        let layers: Vec<_> = signals.chunk_by(|a, b| rank(a) == rank(b)).collect();
        for layer in layers.iter().take(LAYERS).filter(|_| layers.len() > 1) {
            if !survey::active(self.recording, &Line::all_of(layer))?.is_empty() {
                return Ok(layer.to_vec());
            }
        }
        Ok(layers.first().map(|it| it.to_vec()).unwrap_or_default())
    }

    /// Among the logic lines, else the bits of a table's words, else the volts.
    fn only_line_that_moves(&self, free: &[&'a Signal]) -> Result<(Line<'a>, &'static str)> {
        let (recording, bus) = (self.recording, [wire::strobe(self.config), Pin::D]);
        let has_data = self
            .candidates
            .iter()
            .any(|it| it.wire == Wire::Pin(Pin::D));
        let lacks = |may_be_a_bus: bool| {
            let missing = match self.port {
                None if may_be_a_bus => &bus[..if has_data { 1 } else { 2 }],
                _ => &[Pin::Rxd],
            };
            super::lacks(missing, recording, self.config, self.port)
        };
        let has_a_bus = recording.header.signals.iter().any(|it| it.width() >= 8);
        let lines = Line::all_of(free);
        for kind in [Kind::Logic, Kind::Word, Kind::Volts] {
            let of_kind: Vec<Line> = lines
                .iter()
                .filter(|it| it.signal.kind == kind)
                .copied()
                .collect();
            let moving = match of_kind[..] {
                [_] if lines.len() == 1 => of_kind,
                _ => survey::active(recording, &of_kind)?,
            };
            // Beside a bus, a lone line is more likely its strobe.
            let may_be_a_strobe = has_a_bus && kind == Kind::Logic && self.port.is_none();
            match moving[..] {
                [] => {}
                [_] if may_be_a_strobe => return Err(lacks(true)),
                [line] if lines.len() == 1 => return Ok((line, "as the only line that could be")),
                [line] => return Ok((line, "as the only line that moves")),
                _ => return Err(lacks(has_a_bus || moving.len() > 2)),
            }
        }
        Err(lacks(has_a_bus))
    }
}
