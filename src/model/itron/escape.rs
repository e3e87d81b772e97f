//! Escape sequences (Noritake 7.2.11, Samsung 5.2.16).

use super::Itron;
use crate::event::Remark;
use crate::model::processor::{Effects, Outcome, Processor};
use crate::{Glyph, Register};
use vfd_spec::itron::*;

impl Itron {
    pub(super) fn continue_escape(&mut self, byte: u8, effects: &mut Effects) -> Outcome {
        let mut sequence = std::mem::take(&mut self.state.sequence);
        sequence.push(byte);
        let outcome = match self.commands.find(Some(ESC), (Register::Data, sequence[1])) {
            Some(command) => self.escape(&sequence[1..], effects).named(command.name),
            None => Outcome::after(self.variant.byte)
                .named(ESCAPE)
                .but(Remark::Abandoned),
        };
        if outcome.continues {
            self.state.sequence = sequence;
        }
        outcome
    }

    fn escape(&mut self, sequence: &[u8], effects: &mut Effects) -> Outcome {
        let done = Outcome::after(self.variant.byte);
        match *sequence {
            [DEFINE_GLYPH, code, p1, p2, p3, p4, p5] => {
                let pattern = u64::from_le_bytes([p1, p2, p3, p4, p5, 0, 0, 0]);
                self.define(code, Glyph::from_bits(pattern) & self.anodes);
            }
            [DEFINE_GLYPH, ..] | [MOVE_CURSOR | LUMINANCE | BLINK_SPEED] => {
                return done.to_be_continued();
            }
            [MOVE_CURSOR, position] => {
                return done.unless(self.screen.move_to(position.into()), Remark::OffScreen);
            }
            [LUMINANCE, level] => self.state.luminance = usize::from(level >> 6),
            [FLICKERLESS] => self.state.flickerless = true,
            [BLINK_SPEED, speed] => {
                let speed = if speed == 0 { 256 } else { speed.into() };
                effects.restart_blink =
                    std::mem::replace(&mut self.state.blink_speed, speed) != speed;
            }
            [INITIALISE] => {
                self.initialise(effects);
                effects.restart_blink = true;
                return Outcome::after(self.variant.initialise);
            }
            _ => return done.but(Remark::UndefinedCode),
        }
        done
    }

    fn define(&mut self, code: u8, glyph: Glyph) {
        let glyphs = &mut self.state.user_glyphs;
        match glyphs.iter_mut().find(|(at, _)| *at == code) {
            Some((_, old)) => *old = glyph,
            None => glyphs.push_back((code, glyph)),
        }
        if glyphs.len() > self.glyph_slots {
            glyphs.pop_front();
        }
    }
}
