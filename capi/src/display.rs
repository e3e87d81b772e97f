//! `vfd_display`: a [`VirtualDisplay`] whose pins go by their names.

use crate::screen::{Screen, ScreenMemory};
use crate::status::{Failure, Status, c_string};
use crate::{config, in_time, settings};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use std::ffi::{CString, c_char, c_uint};
use std::io::Write;
use vfd_model::{Pin, Time, VirtualDisplay};
use vfd_spec::setup::yes_or_no;

/// `vfd_finding`.
#[repr(C)]
pub struct Finding {
    rule: *const c_char,
    message: *const c_char,
    at_ns: u64,
    measured_ns: i64,
    limit_ns: i64,
}

/// `vfd_findings`.
#[repr(C)]
pub struct Findings {
    violation_count: usize,
    warning_count: usize,
    violations: *const Finding,
    warnings: *const Finding,
}

pub struct Display {
    display: VirtualDisplay,
    screen: ScreenMemory,
    /// The violations and warnings that were last handed out, and their strings.
    findings: [Vec<Finding>; 2],
    strings: Vec<CString>,
}

impl Display {
    pub fn new(module: &str, words: &str) -> Result<Display, Failure> {
        let (mut jumpers, mut at_power_on, mut pin_time) = (Vec::new(), false, None);
        for (name, value) in settings(words)? {
            match name.as_str() {
                "at-power-on" => at_power_on = yes_or_no(&name, &value)?,
                "pin-ns" => pin_time = Some(pin_ns(&value)?),
                _ => jumpers.push((name, value)),
            }
        }
        let display = match config(module, &jumpers)? {
            config if at_power_on => VirtualDisplay::at_power_on(config),
            config => VirtualDisplay::new(config),
        };
        Ok(Display {
            display: pin_time
                .into_iter()
                .fold(display, VirtualDisplay::with_pin_time),
            screen: ScreenMemory::default(),
            findings: Default::default(),
            strings: Vec::new(),
        })
    }

    pub fn set_pin(&mut self, name: &str, level: c_uint) -> Result<(), Failure> {
        let refuse =
            |range: &str| Status::BadValue.because(format!("{name} takes {range}, not {level}"));
        match (pin(name)?, u8::try_from(level)) {
            (Pin::Busy, _) => return Err(Status::BadName.because("busy is the module's output")),
            (Pin::D, Ok(byte)) => self.display.data_bus().write(byte),
            (Pin::D, Err(_)) => return Err(refuse("0 to 255")),
            (pin, Ok(0 | 1)) => _ = self.display.pin(pin)?.set_state((level == 1).into()),
            _ => return Err(refuse("0 or 1")),
        }
        Ok(())
    }

    pub fn read_pin(&mut self, name: &str) -> Result<c_uint, Failure> {
        let Ok(high) = match pin(name)? {
            Pin::D => return Ok(self.display.data_bus().read().into()),
            Pin::Busy => self.display.busy()?.is_high(),
            pin => self.display.pin(pin)?.is_high(),
        };
        Ok(high.into())
    }

    pub fn wait(&mut self, mut ns: u64) -> Result<(), Failure> {
        in_time(self.display.now() + Time::from_ns(ns))?;
        while ns > 0 {
            let part = u32::try_from(ns).unwrap_or(u32::MAX);
            self.display.delay().delay_ns(part);
            ns -= u64::from(part);
        }
        Ok(())
    }

    pub fn send_serial(&mut self, byte: u8) -> Result<(), Failure> {
        let sent = self.display.serial()?.write_all(&[byte]);
        sent.map_err(|error| Status::Bug.because(error))
    }

    pub fn screen(&mut self) -> Screen {
        let Self {
            display, screen, ..
        } = self;
        screen.hold(&display.text(), display.cursor(), &display.picture())
    }

    pub fn findings(&mut self) -> Findings {
        self.strings.clear();
        let mut hold = |text: &str| {
            self.strings.push(c_string(text));
            self.strings[self.strings.len() - 1].as_ptr()
        };
        let ns = |time: Option<Time>| time.map_or(-1, |it| it.as_ns() as i64);
        let mut for_c = |it: vfd_model::Finding| Finding {
            rule: hold(it.rule),
            message: hold(&it.message),
            at_ns: it.at.as_ns(),
            measured_ns: ns(it.measured),
            limit_ns: ns(it.limit),
        };
        self.findings = [self.display.violations(), self.display.warnings()]
            .map(|list| list.into_iter().map(&mut for_c).collect());
        let [violations, warnings] = &self.findings;
        Findings {
            violation_count: violations.len(),
            warning_count: warnings.len(),
            violations: violations.as_ptr(),
            warnings: warnings.as_ptr(),
        }
    }
}

fn pin(name: &str) -> Result<Pin, Failure> {
    Pin::from_name(name).ok_or_else(|| {
        Status::BadName.because(format!(
            "unknown pin {name:?}; `vfd modules` lists each module's pins"
        ))
    })
}

fn pin_ns(value: &str) -> Result<Time, Failure> {
    let refusal = || Status::BadValue.because(format!("pin-ns takes a number, not {value:?}"));
    let ns: u32 = value.parse().map_err(|_| refusal())?;
    Ok(Time::from_ns(ns.into()))
}
