//! Escape sequences (Noritake 7.2.11, Samsung 5.2.16).

use super::Itron;
use crate::Glyph;
use crate::event::Remark;
use crate::model::processor::{Effects, Outcome, Processor};
use crate::spec::itron::*;

impl Itron {
    pub(super) fn continue_escape(&mut self, byte: u8, effects: &mut Effects) -> Outcome {
        let mut sequence = std::mem::take(&mut self.state.sequence);
        sequence.push(byte);
        let time = self.variant.byte;
        let named = |name| Outcome::new(name, time);
        let outcome = match sequence[1..] {
            [DEFINE_GLYPH, code, p1, p2, p3, p4, p5] => {
                let pattern = u64::from_le_bytes([p1, p2, p3, p4, p5, 0, 0, 0]);
                self.define(code, Glyph::from_bits(pattern) & Glyph::ALL_DOTS);
                named("ESC C: User Definable Font")
            }
            [DEFINE_GLYPH, ..] => named("ESC C: User Definable Font").to_be_continued(),
            [MOVE_CURSOR] => named("ESC H: Cursor Position").to_be_continued(),
            [MOVE_CURSOR, position] => named("ESC H: Cursor Position")
                .unless(self.screen.move_to(position.into()), Remark::OffScreen),
            [LUMINANCE] => named("ESC L: Luminance").to_be_continued(),
            [LUMINANCE, level] => {
                self.state.luminance = usize::from(level >> 6);
                named("ESC L: Luminance")
            }
            [FLICKERLESS] if self.is_noritake() => {
                self.state.flickerless = true;
                named("ESC S: Flickerless Mode")
            }
            [BLINK_SPEED] => named("ESC T: Blink Speed").to_be_continued(),
            [BLINK_SPEED, speed] => {
                self.state.blink_speed = if speed == 0 { 256 } else { speed.into() };
                effects.restart_blink = true;
                named("ESC T: Blink Speed")
            }
            [INITIALISE] => {
                self.initialise(effects);
                effects.restart_blink = true;
                Outcome::new("ESC I: Initialize", self.variant.initialise)
            }
            _ => named("ESC: Escape").but(Remark::Abandoned),
        };
        if outcome.continues {
            self.state.sequence = sequence;
        }
        outcome
    }

    fn define(&mut self, code: u8, glyph: Glyph) {
        let glyphs = &mut self.state.user_glyphs;
        match glyphs.iter_mut().find(|(at, _)| *at == code) {
            Some((_, old)) => *old = glyph,
            None => glyphs.push_back((code, glyph)),
        }
        if glyphs.len() > USER_GLYPHS {
            glyphs.pop_front();
        }
    }
}
