//! Cycle-level models of vacuum fluorescent character modules: the IEE Flip and Century, the
//! Samsung 20M102DA1, the Noritake CU20045SCPB and CU40026, the Futaba NA204 and the Vorne 2000B.
//!
//! They are built from the datasheets, run in simulated time, and do no I/O. None has been compared
//! with a real module. A [`Config`] names a [`Module`] and sets its jumpers.
//!
//! # Testing a driver
//!
//! A [`VirtualDisplay`] hands out `embedded-hal` pins and delays, or an `embedded-io` writer. Give
//! them to the driver, and then look at the text, the dots, and the datasheet's rules that it broke.
//!
//! ```
//! use embedded_io::Write;
//! use vfd_model::{Config, VirtualDisplay};
//!
//! let display = VirtualDisplay::new(Config::new("noritake")?);
//! display.serial()?.write_all(b"Total: 4.20")?;
//!
//! assert_eq!(display.text()[0].trim_end(), "Total: 4.20");
//! assert!(display.picture().dots()[0].starts_with("#####"));
//! assert_eq!(display.violations(), []);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Checking a host's timing
//!
//! A [`Rig`] is a model with a [`Checker`] on its pins. Drive the pins yourself, or let a [`Host`]
//! make the bus cycles, as `docs/library.md` shows.
//!
//! # In an emulator
//!
//! A [`Model`] is pins in and pins out. Move it to the time of each access by the emulated host,
//! and draw its [`Picture`] when you draw a frame. Time in which nothing happens costs nothing.
//!
//! ```
//! use vfd_model::{Config, Model, Time};
//!
//! let mut model = Model::new(Config::new("century-105")?);
//! model.advance_to(Time::from_ms(500));
//!
//! let mut pins = model.inputs();
//! (pins.d, pins.cs_n, pins.wr_n) = (b'T', false, false);
//! model.set_inputs(pins);
//! model.advance_to(model.now() + Time::from_ns(250));
//! pins.wr_n = true;
//! assert!(model.set_inputs(pins).busy());
//!
//! assert!(!model.advance_to(Time::from_ms(501)).busy());
//! assert!(model.picture().cell(0, 0).dot(0, 4));
//! # Ok::<(), vfd_model::Error>(())
//! ```

#![warn(missing_docs)]

mod check;
#[doc(hidden)]
mod event;
mod host;
mod model;
mod rig;
mod tube;
mod virtual_display;

pub use check::{Checker, Finding};
pub use host::Host;
pub use model::Model;
pub use rig::Rig;
pub use tube::Picture;
pub use vfd_spec::{Bus, InputBoard, Pace, Parity, Port, Register, StartTable};
pub use vfd_spec::{Config, Error, Font, FontError, Glyph, Inputs, Module, Outputs, Pin, Time};
pub use virtual_display::{BusyPin, DataBus, Delay, HostPin, Serial, VirtualDisplay};

/// For the project's other crates. These may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::check::{
        Capture, Fix, Interval, Misreading, PAD_DELAY, PULLED_UP, Tally, quoted,
    };
    pub use crate::event::{Event, EventKind, Executed, FrameFault, Loss, Remark};
    pub use crate::{
        host::{Damage, frame_levels},
        rig::Probe,
        tube::{DriverChain, Tube},
    };
}

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualExamples;
