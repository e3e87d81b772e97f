//! Traces of a run (`docs/traces.md`): a VCD file, and a GTKWave save file that opens it.

mod label;
mod save_file;
mod signals;
mod writer;

pub use label::Label;

use crate::files;
use anyhow::Result;
use save_file::Traffic;
use signals::{Source, Value};
use std::collections::VecDeque;
use std::path::Path;
use vfd_model::bench::Probe;
use vfd_model::check::PAD_DELAY;
use vfd_model::event::{Event, EventKind};
use vfd_model::{Config, Inputs, Model, Outputs, Pace, Time};
use writer::Writer;

/// Two whole frames of the slowest standard scan, wherever in a frame it starts.
const BRIEF_SCAN: Time = Time::from_ms(32);

/// For how long the scan pins are written. They take several megabytes a simulated second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Scan {
    /// Leave them out
    None,
    /// A few frames from the host's first move, and the last frame
    Brief,
    /// Throughout
    All,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub from: Time,
    pub to: Time,
    pub scan: Scan,
    /// One-bit wires only, for readers that know neither vectors nor strings.
    pub plain: bool,
    /// Whether it has the commands and the text, as strings.
    pub decoded: bool,
}

impl Options {
    pub fn whole_run(scan: Scan) -> Options {
        Options {
            from: Time::ZERO,
            to: Time::MAX,
            scan,
            plain: false,
            decoded: true,
        }
    }
}

/// What the signals show.
struct State {
    inputs: Inputs,
    outputs: Outputs,
    /// The module's byte, once it is through the pads.
    driven: Option<u8>,
    shows_scan: bool,
    power_cycle: bool,
    fast: bool,
}

pub struct Trace {
    writer: Writer,
    options: Options,
    state: State,
    now: Time,
    is_powered: bool,
    in_the_pads: VecDeque<(Time, Option<u8>)>,
    /// None until the host's first move starts a brief scan.
    scan_until: Option<Time>,
    /// The inputs before those that were written at this instant.
    earlier_inputs: Option<(Time, Inputs)>,
    uses_enable: bool,
    traffic: Traffic,
}

impl Trace {
    pub fn create(path: &Path, config: &Config, options: Options) -> Result<Trace> {
        let label = Label::new(config, options.from == Time::ZERO);
        Ok(Trace {
            writer: Writer::create(path, &label, signals::of(config, options))?,
            options,
            state: State {
                inputs: config.idle_inputs(),
                outputs: Outputs::from_bits(0),
                driven: None,
                shows_scan: false,
                power_cycle: false,
                fast: false,
            },
            now: Time::ZERO,
            is_powered: false,
            in_the_pads: VecDeque::new(),
            scan_until: match options.scan {
                Scan::None => Some(Time::ZERO),
                Scan::Brief => None,
                Scan::All => Some(Time::MAX),
            },
            earlier_inputs: None,
            uses_enable: config.bus().uses_enable(),
            traffic: Traffic::default(),
        })
    }

    /// Writes the scan pins from here to the end, unless they are left out.
    pub fn keep_scan(&mut self) {
        if self.options.scan != Scan::None {
            self.scan_until = Some(Time::MAX);
        }
    }

    /// Puts the trace in its place.
    pub fn finish(mut self, end: Time) -> Result<()> {
        self.move_to(end);
        anyhow::ensure!(
            self.options.from <= end,
            "the run ended at {end}, before the trace was to start at {}",
            self.options.from
        );
        self.writer.finish(end.min(self.options.to))
    }

    /// The same, with a save file beside it if it is a file.
    pub fn finish_for_viewing(self, end: Time) -> Result<()> {
        let path = self.writer.path().to_owned();
        let view = self
            .traffic
            .view(self.options.from, end.min(self.options.to));
        let save_file = save_file::text(&path, self.writer.signals(), view);
        self.finish(end)?;
        let beside = path.with_extension("gtkw");
        if path.is_file() && !path.starts_with("/dev") && beside != path {
            files::write(&beside, save_file)?;
        }
        Ok(())
    }

    fn is_open(&self) -> bool {
        (self.options.from..=self.options.to).contains(&self.now)
    }

    /// Writes what falls due on the way.
    #[inline]
    fn move_to(&mut self, time: Time) {
        while let Some(&(at, driven)) = self.in_the_pads.front().filter(|it| it.0 <= time) {
            self.in_the_pads.pop_front();
            self.pass(at);
            self.state.driven = driven;
            self.write_pins();
        }
        self.pass(time);
    }

    #[inline]
    fn pass(&mut self, time: Time) {
        if self.now < self.options.from && self.options.from <= time {
            self.now = self.options.from;
            self.write_pins();
            self.writer.flush_texts(self.now);
        }
        self.now = time;
    }

    fn set_outputs(&mut self, outputs: Outputs) {
        let drive = |pins: Outputs| pins.d_oe().then_some(pins.d_out());
        if drive(outputs) != drive(self.state.outputs) {
            (self.in_the_pads).push_back((self.now + PAD_DELAY, drive(outputs)));
        }
        self.state.outputs = outputs;
        self.state.shows_scan = self.watches_scan();
        self.write_pins();
    }

    fn write_pins(&mut self) {
        if self.is_open() {
            self.writer.pins(self.now, &self.state);
        }
    }

    fn write_text(&mut self, source: Source, text: &str) {
        self.writer.text(source, text);
        if self.is_open() {
            self.writer.flush_texts(self.now);
        }
    }

    /// Whether a reader that took these inputs together with those of the same instant would miss something.
    fn must_follow(&self, earlier: Inputs, next: Inputs) -> bool {
        let word = |it: Inputs| {
            let pins = [it.cs_n, it.a0, it.wr_n, it.rd_n, it.ld, it.rxd, it.reset_n];
            (pins.iter()).fold(u16::from(it.d), |word, &pin| word << 1 | u16::from(pin))
        };
        let now = self.state.inputs;
        let latches = if self.uses_enable {
            now.rd_n && !next.rd_n
        } else {
            (!now.wr_n && next.wr_n) || (!now.rd_n && next.rd_n)
        };
        latches || (word(earlier) ^ word(now)) & (word(now) ^ word(next)) != 0
    }
}

impl Probe for Trace {
    #[inline]
    fn watches_scan(&self) -> bool {
        self.scan_until.is_some_and(|until| self.now < until) && self.is_open()
    }

    fn wakes_at(&self) -> Time {
        Time::of_edge(self.options.from.cycle() + 1)
    }

    fn power_on(&mut self, at: Time, config: &Config, outputs: Outputs) {
        self.move_to(at);
        if std::mem::replace(&mut self.is_powered, true) {
            self.state.power_cycle ^= true;
            if self.is_open() && self.earlier_inputs.take().is_some_and(|it| it.0 == at) {
                self.writer.repeat_time();
            }
        }
        self.state.inputs = config.idle_inputs();
        self.state.fast = config.pace() == Pace::Fast;
        self.set_outputs(outputs);
        self.write_text(Source::Command, "power on");
        for row in 0..config.module().rows() {
            let blank = " ".repeat(config.module().columns());
            self.write_text(Source::Row(row), &format!("|{blank}|"));
        }
    }

    fn reconfigure(&mut self, at: Time, config: &Config) {
        self.move_to(at);
        self.state.fast = config.pace() == Pace::Fast;
        self.write_pins();
    }

    #[inline]
    fn edges(&mut self, to: u64, outputs: Outputs) {
        self.move_to(Time::of_edge(to).max(self.now));
        let scan_matters = self.state.shows_scan || self.watches_scan();
        if scan_matters || Value::host_side(outputs) != Value::host_side(self.state.outputs) {
            self.set_outputs(outputs);
        }
    }

    fn inputs(&mut self, at: Time, inputs: Inputs, outputs: Outputs) {
        self.move_to(at);
        if self.is_open() {
            self.scan_until.get_or_insert(at + BRIEF_SCAN);
            self.traffic.note_change(at);
            match self.earlier_inputs.filter(|&(then, _)| then == at) {
                Some((_, earlier)) if !self.must_follow(earlier, inputs) => {}
                same_instant => {
                    if same_instant.is_some() {
                        self.writer.repeat_time();
                    }
                    self.earlier_inputs = Some((at, self.state.inputs));
                }
            }
        }
        self.state.inputs = inputs;
        self.set_outputs(outputs);
    }

    fn event(&mut self, event: &Event, model: &Model) {
        if !self.options.decoded || self.now > self.options.to {
            return;
        }
        let command = match &event.kind {
            EventKind::Executed(it) => {
                if self.is_open() {
                    self.traffic.note_byte(it.taken + it.time);
                }
                match it.character {
                    Some(character) => format!("'{character}'"),
                    None => format!("{:02X} {}", it.byte, it.name),
                }
            }
            EventKind::Lost { byte, .. } => format!("lost {byte:02X}"),
            EventKind::Ready => "ready".into(),
            EventKind::SelfTest { running: true } => "self-test".into(),
            EventKind::SelfTest { running: false } => "self-test over".into(),
            _ => return,
        };
        // A viewer shows no change between equal strings.
        let is_repeat = self.writer.has_text(Source::Command, &command);
        self.write_text(
            Source::Command,
            &(command + if is_repeat { " " } else { "" }),
        );
        for (row, text) in model.text().iter().enumerate() {
            self.write_text(Source::Row(row), &format!("|{text}|"));
        }
    }
}
