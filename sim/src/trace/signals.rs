//! The signals of a trace, in their groups.

use super::{Label, Options, Scan, State};
use crate::files::NewFile;
use crate::vcd_writer::{Value, VcdWriter};
use vfd_model::{Config, Pin};
use vfd_spec::ports::{self, OUTPUTS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Pin(Pin),
    /// The host's byte while the module's hides it.
    HiddenData,
    /// `d_oe`, as late as the data.
    Driving,
    /// A bit of `Outputs::bits`.
    Output(u32),
    Scan(u32),
    PowerCycle,
    Fast,
    /// The command, or a row. These come first.
    Text,
}

#[derive(Clone, Debug)]
pub struct Signal {
    pub group: &'static str,
    pub name: String,
    pub source: Source,
}

impl Source {
    pub fn is_byte(self) -> bool {
        matches!(self, Source::Pin(Pin::D) | Source::HiddenData)
    }

    /// None for text.
    #[inline]
    pub(super) fn value(self, state: &State) -> Option<Value> {
        let pins = &state.inputs;
        let data = state.driven.unwrap_or(pins.d);
        Some(Value::Bit(match self {
            Source::Pin(Pin::D) => return Some(Value::Vector(data.into(), 8)),
            Source::HiddenData if state.driven.is_some() => {
                return Some(Value::Vector(pins.d.into(), 8));
            }
            Source::HiddenData => return Some(Value::FloatingByte),
            Source::Scan(_) if !state.shows_scan => return Some(Value::UnknownBit),
            Source::Pin(Pin::DataBit(bit)) => data >> bit & 1 == 1,
            Source::Pin(pin) => pins.is_high(pin),
            Source::Output(bit) | Source::Scan(bit) => state.outputs.bits() >> bit & 1 == 1,
            Source::Driving => state.driven.is_some(),
            Source::PowerCycle => state.power_cycle,
            Source::Fast => state.fast,
            Source::Text => return None,
        }))
    }
}

pub fn of(config: &Config, options: Options) -> Vec<Signal> {
    let module = config.module();
    let mut signals = Vec::new();
    let mut add = |group, name: &str, source| {
        let name = name.into();
        signals.push(Signal {
            group,
            name,
            source,
        })
    };
    if options.decoded {
        add("decoded", "command", Source::Text);
        (0..module.rows()).for_each(|row| add("decoded", &format!("row{row}"), Source::Text));
    }
    for &pin in module.pins(config.bus()) {
        let pins = match pin {
            Pin::Busy => continue,
            Pin::D if options.plain => (0..8).map(Pin::DataBit).collect(),
            _ => vec![pin],
        };
        (pins.into_iter()).for_each(|pin| add("host", &pin.to_string(), Source::Pin(pin)));
    }
    let is_readable = module.spec().is_readable();
    for &port in OUTPUTS {
        let (name, bit) = (port.name, port.lowest);
        match port {
            ports::BUSY => add("host", name, Source::Output(bit)),
            ports::D_OE if is_readable => add("host", name, Source::Driving),
            ports::BELL if module.spec().has_bell => add("host", name, Source::Output(bit)),
            ports::D_OUT | ports::D_OE | ports::BELL => {}
            _ if options.scan != Scan::None => add("tube", name, Source::Scan(bit)),
            _ => {}
        }
    }
    add("replay", "power_cycle", Source::PowerCycle);
    add("replay", "cfg_fast", Source::Fast);
    if module.spec().reset_pulse.is_none() {
        add("replay", "vfd_core_reset_n", Source::Pin(Pin::ResetN));
    }
    if is_readable && !options.plain {
        add("replay", "d_hidden", Source::HiddenData);
    }
    signals
}

pub fn declare(vcd: &mut VcdWriter<NewFile>, label: &Label, signals: &[Signal]) {
    vcd.remark("$version", concat!("vfd ", env!("CARGO_PKG_VERSION")));
    vcd.remark("$comment", &label.to_string());
    vcd.timescale(-12);
    vcd.scope("vfd");
    let mut codes = 0..;
    for group in signals.chunk_by(|a, b| a.group == b.group) {
        vcd.scope(group[0].group);
        for (Signal { name, source, .. }, code) in group.iter().zip(&mut codes) {
            match source {
                Source::Text => vcd.wire(code, name, 0),
                _ if source.is_byte() => vcd.wire(code, &format!("{name} [7:0]"), 8),
                _ => vcd.wire(code, name, 1),
            }
        }
        vcd.end_scope();
    }
    vcd.end_scope();
    vcd.end_header();
}
