//! The IEE Century's command processor. Sections are those of specification S036X2.

mod bell;
mod brightness;
mod command;
pub(crate) mod constants;
mod cursor;
mod decoder;
mod lcd_decoder;
mod painter;
mod pen;
mod replies;
mod self_test;
mod timing;
mod user_glyphs;

use crate::constants::LCD;
use crate::processor::{Needs, Socket, glyphs, processor};
use crate::signals::{Slot, Window};
use rust_hdl::prelude::*;
use vfd_spec::Config;
use vfd_spec::century::self_test::Pause;
use vfd_spec::century::{FASTEST_BLINK_HALF_TICKS, LEVELS, Variant};
use {bell::Bell, brightness::Brightness, command::Order, cursor::Cursor, decoder::Decoder};
use {lcd_decoder::LcdDecoder, painter::Painter, pen::Pen, replies::Replies};
use {self_test::SelfTest, timing::Timing, user_glyphs::UserGlyphs};

#[derive(LogicBlock, Default)]
pub(crate) struct Century {
    pub io: Socket,
    clock: Signal<Local, Clock>,
    self_test: SelfTest,
    lcd_decoder: LcdDecoder,
    decoder: Decoder,
    cursor: Cursor,
    pen: Pen,
    user_glyphs: UserGlyphs,
    brightness: Brightness,
    painter: Painter,
    replies: Replies,
    timing: Timing,
    bell: Bell,
    window: Signal<Local, Window>,
    order: Signal<Local, Order>,
    lcd_mode: Signal<Local, Bit>,
    /// The self-test speaks Intel mode on every bus.
    lcd_commands: DFF<Bit>,
}

processor!(Century);

impl Century {
    pub fn new(config: &Config, variant: &Variant) -> (Self, Needs) {
        let module = config.module();
        let processor = Self {
            self_test: SelfTest::new(module.spec(), variant),
            decoder: Decoder::new(module.columns(), variant.extras),
            cursor: Cursor::new(module),
            pen: Pen::new(variant.extras),
            brightness: Brightness::new(),
            painter: Painter::new(variant.extras),
            replies: Replies::new(module.spec(), variant),
            timing: Timing::new(&variant.times),
            bell: Bell::new(),
            ..Self::default()
        };
        let on_cycles = |level| config.wiring().on_cycles(LEVELS - level, LEVELS);
        let needs = Needs {
            glyphs: glyphs(config.font(), config.font().tables()),
            layout: variant.layout.into(),
            on_cycles: (0..=LEVELS).map(on_cycles).collect(),

            step_ticks: Pause::Page.ticks(),
            blink_ticks: FASTEST_BLINK_HALF_TICKS,
            has_attributes: true,
            ..Needs::default()
        };
        (processor, needs)
    }
}

impl Logic for Century {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        dff_setup!(self, clock, lcd_commands);
        clock!(
            self,
            clock,
            self_test,
            lcd_decoder,
            decoder,
            cursor,
            pen,
            user_glyphs
        );
        clock!(self, clock, brightness, painter, replies, timing, bell);
        self.window.next = self.io.window.val();
        self.order.next = self.decoder.order.val();
        self.lcd_mode.next = self.io.jumpers.val().bus >= LCD;
        self.lcd_commands.d.next = self.lcd_mode.val() && !self.self_test.testing.val();

        self.self_test.window.next = self.window.val();
        self.self_test.jumpers.next = self.io.jumpers.val();
        self.self_test.order.next = self.order.val();
        self.self_test.host_byte.next = self.io.byte.val();
        self.self_test.host_a0.next = self.io.a0.val();
        self.self_test.step_ticks.next = self.io.step_ticks.val();
        self.io.wants_step.next = self.self_test.wants_step.val();
        self.io.restart_step.next = self.self_test.restart_step.val();

        self.lcd_decoder.enable.next = self.lcd_commands.q.val() && self.window.val().host;
        self.lcd_decoder.byte.next = self.io.byte.val();
        self.lcd_decoder.rs.next = self.io.a0.val();
        self.lcd_decoder.in_cg_ram.next = self.user_glyphs.in_cg_ram.val();

        self.decoder.window.next = self.window.val();
        self.decoder.byte.next = self.self_test.byte.val();
        self.decoder.a0.next = self.self_test.a0.val();
        self.decoder.overruled.next = self.self_test.overrules.val() || self.lcd_commands.q.val();
        if self.self_test.overrules.val() {
            self.decoder.ruling.next = self.self_test.ruling.val();
        } else {
            self.decoder.ruling.next = self.lcd_decoder.command.val();
        }

        self.cursor.window.next = self.window.val();
        self.cursor.order.next = self.order.val();
        self.io.place.next = self.cursor.place.val();
        self.io.sweep.next = self.cursor.sweep.val();
        self.io.sweep_rows.next = self.cursor.sweep_rows.val();

        self.pen.window.next = self.window.val();
        self.pen.order.next = self.order.val();
        self.pen.uses_lcd_table.next = self.lcd_commands.q.val();
        self.pen.cell.next = self.io.cell.val();
        self.io.write.next = self.pen.write.val();
        self.io.new_cell.next = self.pen.new_cell.val();

        self.user_glyphs.window.next = self.window.val();
        self.user_glyphs.order.next = self.order.val();
        self.user_glyphs.fetch.next = self.io.fetch.val();
        self.user_glyphs.fetched_code.next = self.io.cell.val().code;

        self.brightness.window.next = self.window.val();
        self.brightness.order.next = self.order.val();
        self.brightness.tick.next = self.io.tick.val();
        self.brightness.dim_limit.next = self.io.jumpers.val().dim;
        self.brightness.testing.next = self.self_test.testing.val();
        self.brightness.fetch.next = self.io.fetch.val();
        self.io.level.next = bit_cast::<6, 4>(self.brightness.level.val());

        self.painter.window.next = self.window.val();
        self.painter.order.next = self.order.val();
        self.painter.cursor.next = self.cursor.place.val();
        self.painter.parked.next = self.cursor.is_parked.val();
        self.painter.halves.next = self.io.halves.val();
        self.painter.fetch.next = self.io.fetch.val();
        self.painter.cell.next = self.io.cell.val();
        self.painter.font_dots.next = self.io.font_dots.val();
        self.painter.user_dots.next = self.user_glyphs.dots.val();
        self.io.glyph.next.code = self.io.cell.val().code;
        self.io.glyph.next.table = self.io.cell.val().table;
        self.io.dots.next = self.painter.dots.val();
        self.io.dots_by_rows.next = self.painter.dots_by_rows.val();

        self.replies.window.next = self.window.val();
        self.replies.order.next = self.order.val();
        self.replies.lcd_mode.next = self.lcd_mode.val();
        if self.user_glyphs.in_cg_ram.val() {
            self.replies.current_byte.next =
                bit_cast::<8, 5>(self.user_glyphs.dots.val().get_bits::<5>(0));
        } else {
            self.replies.current_byte.next = self.io.cell.val().code;
        }
        self.replies.cursor.next = self.cursor.place.val();
        self.replies.reply_read.next = self.io.reply_read.val();
        self.io.reply.next = self.replies.reply.val();
        self.io.load_reply.next = self.replies.load.val();
        self.io.clear_reply.next = self.replies.clear.val();

        self.timing.window.next = self.window.val();
        self.timing.command.next = self.order.val().command;
        self.timing.sequence_cost.next = self.decoder.sequence_cost.val();
        self.timing.sweep.next = self.cursor.sweep.val();
        self.timing.testing.next = self.self_test.testing.val();
        self.io.last_cycle.next = self.timing.last_cycle.val();

        self.bell.window.next = self.window.val();
        self.bell.command.next = self.order.val().command;
        self.bell.tick.next = self.io.tick.val();
        self.io.bell.next = self.bell.pin.val();

        // What the Century lacks.
        self.io.blink_speed.next = 0.into();
        self.io.restart_line.next = false;
        self.io.restart_blink.next = false;
        self.io.slot.next = Slot::Full;
        self.io.last_grid.next = 0.into();
        self.io.stopped.next = false;
    }
}
