//! The signals of a trace, in their groups.

use super::{Options, Scan, State};
use vfd_model::spec::Family;
use vfd_model::{Config, Outputs, Pin};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Pin(Pin),
    /// The host's byte while the module's hides it.
    HiddenData,
    /// `d_oe`, as late as the data.
    Driving,
    /// A bit of [`Outputs::bits`].
    Output(u32),
    Scan(u32),
    PowerCycle,
    Fast,
    Command,
    Row(usize),
}

#[derive(Clone, Debug)]
pub struct Signal {
    pub group: &'static str,
    pub name: String,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Bit(bool),
    Byte(u8),
    Unknown,
    Floating,
}

impl Value {
    /// The outputs that move whether or not the scan is watched.
    pub fn host_side(pins: Outputs) -> (u8, bool, bool, bool) {
        (pins.d_out(), pins.d_oe(), pins.busy(), pins.bell())
    }
}

impl Source {
    pub fn is_text(self) -> bool {
        matches!(self, Source::Command | Source::Row(_))
    }

    pub fn is_byte(self) -> bool {
        matches!(self, Source::Pin(Pin::D) | Source::HiddenData)
    }

    /// None for text.
    #[inline]
    pub(super) fn value(self, state: &State) -> Option<Value> {
        let pins = &state.inputs;
        let data = state.driven.unwrap_or(pins.d);
        Some(Value::Bit(match self {
            Source::Pin(Pin::D) => return Some(Value::Byte(data)),
            Source::HiddenData if state.driven.is_some() => return Some(Value::Byte(pins.d)),
            Source::HiddenData => return Some(Value::Floating),
            Source::Scan(_) if !state.shows_scan => return Some(Value::Unknown),
            Source::Pin(Pin::DataBit(bit)) => data >> bit & 1 == 1,
            Source::Pin(Pin::CsN) => pins.cs_n,
            Source::Pin(Pin::A0 | Pin::Rs) => pins.a0,
            Source::Pin(Pin::WrN | Pin::Rw) => pins.wr_n,
            Source::Pin(Pin::RdN | Pin::E) => pins.rd_n,
            Source::Pin(Pin::Ld) => pins.ld,
            Source::Pin(Pin::Rxd) => pins.rxd,
            Source::Pin(Pin::ResetN) => pins.reset_n,
            Source::Output(bit) | Source::Scan(bit) => state.outputs.bits() >> bit & 1 == 1,
            Source::Driving => state.driven.is_some(),
            Source::PowerCycle => state.power_cycle,
            Source::Fast => state.fast,
            Source::Pin(_) | Source::Command | Source::Row(_) => return None,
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
        add("decoded", "command", Source::Command);
        (0..module.rows()).for_each(|row| add("decoded", &format!("row{row}"), Source::Row(row)));
    }
    for &pin in module.pins(config.bus()) {
        let pins = match pin {
            Pin::Busy => continue,
            Pin::D if options.plain => (0..8).map(Pin::DataBit).collect(),
            _ => vec![pin],
        };
        (pins.into_iter()).for_each(|pin| add("host", &pin.to_string(), Source::Pin(pin)));
    }
    let is_readable = !module.buses().is_empty();
    for &(name, bit, _) in Outputs::PORTS {
        match name {
            "busy" => add("host", name, Source::Output(bit)),
            "d_oe" if is_readable => add("host", name, Source::Driving),
            "bell" if matches!(config.family(), Family::Century(_)) => {
                add("host", name, Source::Output(bit))
            }
            "d_out" | "d_oe" | "bell" => {}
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
