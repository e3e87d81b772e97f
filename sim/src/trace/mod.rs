//! Traces of a run (`docs/traces.md`): a VCD file, and a GTKWave save file that opens it.

mod label;
mod save_file;
mod signals;

pub(crate) use label::Label;

use crate::files::{self, NewFile};
use crate::vcd_writer::VcdWriter;
use anyhow::{Context, Result};
use save_file::Traffic;
use signals::{Signal, Source};
use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use vfd_model::internal::{Event, EventKind, PAD_DELAY, Probe};
use vfd_model::{Config, Inputs, Model, Outputs, Pace, Time};
use vfd_spec::ports::TUBE_PINS;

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
    writer: VcdWriter<NewFile>,
    path: PathBuf,
    signals: Vec<Signal>,
    /// The command and then each row, with whether it is still to be written.
    texts: Vec<(String, bool)>,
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
        if let Some(beside) = save_file::beside(path) {
            files::reserve("the trace's save file", &beside)?;
        }
        let label = Label::new(config, options.from == Time::ZERO);
        let (mut writer, signals) = (
            VcdWriter::new(NewFile::create(path)?),
            signals::of(config, options),
        );
        signals::declare(&mut writer, &label, &signals);
        let texts = signals.iter().filter(|it| it.source == Source::Text);
        Ok(Trace {
            writer,
            path: path.into(),
            texts: texts.map(|_| Default::default()).collect(),
            signals,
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
    pub(crate) fn keep_scan(&mut self) {
        if self.options.scan != Scan::None {
            self.scan_until = Some(Time::MAX);
        }
    }

    /// Puts the trace in its place, with a save file beside it if it is a file.
    pub fn finish(mut self, end: Time) -> Result<()> {
        self.move_to(end);
        anyhow::ensure!(
            self.options.from <= end,
            "the run ended at {end}, before the trace was to start at {}",
            self.options.from
        );
        let (path, end) = (self.path, end.min(self.options.to));
        let save_file = save_file::text(
            &path,
            &self.signals,
            self.traffic.view(self.options.from, end),
        );
        let file = self.writer.finish(end.as_ps());
        file.with_context(|| format!("cannot write {}", path.display()))?
            .finish()?;
        save_file::beside(&path).map_or(Ok(()), |beside| files::write(&beside, save_file))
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
            self.flush_texts();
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
            for (index, signal) in self.signals.iter().enumerate() {
                if let Some(value) = signal.source.value(&self.state) {
                    self.writer.change(self.now.as_ps(), index, value);
                }
            }
        }
    }

    fn write_texts(&mut self, command: String, rows: Vec<String>) {
        let rows = rows.iter().map(|row| format!("|{row}|"));
        for (kept, text) in self.texts.iter_mut().zip([command].into_iter().chain(rows)) {
            if kept.0 != text {
                *kept = (text, true);
            }
        }
        if self.is_open() {
            self.flush_texts();
        }
    }

    fn flush_texts(&mut self) {
        for (index, (text, is_new)) in self.texts.iter_mut().enumerate() {
            if std::mem::take(is_new) {
                self.writer.text(self.now.as_ps(), index, text);
            }
        }
    }

    /// Whether a reader that took these inputs together with those of the same instant would miss something.
    fn must_follow(&self, earlier: Inputs, next: Inputs) -> bool {
        let now = self.state.inputs;
        let latches = if self.uses_enable {
            now.rd_n && !next.rd_n
        } else {
            (!now.wr_n && next.wr_n) || (!now.rd_n && next.rd_n)
        };
        latches || (earlier.bits() ^ now.bits()) & (now.bits() ^ next.bits()) != 0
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
        let blank = " ".repeat(config.module().columns());
        self.write_texts("power on".into(), vec![blank; config.module().rows()]);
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
        if scan_matters || (outputs.bits() ^ self.state.outputs.bits()) & !TUBE_PINS != 0 {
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
        let gap = if self.texts[0].0 == command { " " } else { "" };
        self.write_texts(command + gap, model.text());
    }
}
