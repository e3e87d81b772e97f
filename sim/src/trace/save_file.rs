//! The GTKWave save file: the signals in their groups, zoomed to the first bytes.

use super::signals::{Signal, Source};
use std::path::{Path, PathBuf};
use vfd_model::Time;

/// As many as leave room for their names.
const BYTES_IN_VIEW: usize = 10;
/// The width of the waves in the window that the file asks for.
const WAVE_PIXELS: f64 = 1000.0;
/// GTKWave shows 2^-zoom time units in this many pixels.
const PIXELS_PER_FRAME: f64 = 200.0;

// GTKWave's flags for the lines that follow them.
const GROUP_START: &str = "@800200";
const GROUP_END: &str = "@1000200";
const BINARY: &str = "@28";
const HEX: &str = "@22";
const LEFT_ALIGNED_TEXT: &str = "@800";

/// When the host first did something.
#[derive(Debug, Default)]
pub struct Traffic {
    start: Option<Time>,
    end: Time,
    bytes: usize,
}

impl Traffic {
    pub fn note_change(&mut self, at: Time) {
        self.start.get_or_insert(at);
    }

    pub fn note_byte(&mut self, done: Time) {
        if self.bytes < BYTES_IN_VIEW {
            (self.bytes, self.end) = (self.bytes + 1, done);
        }
    }

    /// The span to show, of a trace that has these ends.
    pub fn view(&self, from: Time, to: Time) -> (Time, Time) {
        match self.start {
            Some(start) if start < self.end => {
                let margin = (self.end - start) / 30;
                ((start - margin).max(from), (self.end + margin).min(to))
            }
            _ => (from, to),
        }
    }
}

/// A trace that goes to a device or a pipe has none.
pub fn beside(trace: &Path) -> Option<PathBuf> {
    let is_file = (trace.is_file() || !trace.exists()) && !trace.starts_with("/dev");
    Some(trace.with_extension("gtkw")).filter(|it| is_file && it != trace)
}

pub fn text(trace: &Path, signals: &[Signal], (from, to): (Time, Time)) -> String {
    let span = (to - from).as_ps().max(1) as f64;
    let zoom = -(span / WAVE_PIXELS * PIXELS_PER_FRAME).log2();
    let whole_path = std::path::absolute(trace).unwrap_or_else(|_| trace.into());
    let name = |path: &Path| path.to_string_lossy().replace(char::is_control, "?");
    // With both paths GTKWave finds the trace after the pair has moved.
    let mut lines = vec![
        format!("[dumpfile] \"{}\"", name(&whole_path)),
        format!(
            "[savefile] \"{}\"",
            name(&whole_path.with_extension("gtkw"))
        ),
        format!("[timestart] {}", from.as_ps()),
        "[size] 1400 700".into(),
        format!("*{zoom:.6} {}{}", to.as_ps(), " -1".repeat(26)),
        "[signals_width] 270".into(),
        "[sst_expanded] 0".into(),
        "[sst_width] 1".into(),
    ];
    let groups = signals.chunk_by(|a, b| a.group == b.group);
    for group in groups.filter(|group| group[0].source != Source::PowerCycle) {
        let title = format!("-{}", group[0].group);
        lines.extend([GROUP_START.into(), title.clone()]);
        for signal in group {
            let (flags, range) = match signal.source {
                Source::Text => (LEFT_ALIGNED_TEXT, ""),
                source if source.is_byte() => (HEX, "[7:0]"),
                _ => (BINARY, ""),
            };
            let path = format!("vfd.{}.{}{range}", signal.group, signal.name);
            lines.extend([flags.into(), path]);
        }
        lines.extend([GROUP_END.into(), title]);
    }
    lines.join("\n") + "\n"
}
