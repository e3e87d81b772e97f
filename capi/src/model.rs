//! `vfd_model`: a [`Model`] for an emulator.

use crate::screen::{Screen, ScreenMemory};
use crate::status::{Failure, Status};
use crate::{config, in_time, settings};
use vfd_model::{Model, Pin, Time};

/// The lines of `vfd_inputs` after `d`, in its order.
const LINES: [Pin; 7] = [
    Pin::CsN,
    Pin::A0,
    Pin::WrN,
    Pin::RdN,
    Pin::Ld,
    Pin::Rxd,
    Pin::ResetN,
];

/// `vfd_inputs`.
#[repr(C)]
pub struct Levels {
    d: u8,
    lines: [u8; LINES.len()],
}

/// `vfd_pins`.
#[repr(C)]
pub struct Pins {
    now_ns: u64,
    inputs: Levels,
    d_out: u8,
    d_oe: u8,
    busy: u8,
    bell: u8,
}

pub struct Emulated {
    model: Model,
    screen: ScreenMemory,
}

impl Emulated {
    pub fn new(module: &str, words: &str) -> Result<Emulated, Failure> {
        Ok(Emulated {
            model: Model::new(config(module, &settings(words)?)?),
            screen: ScreenMemory::default(),
        })
    }

    pub fn set_inputs(&mut self, levels: Levels) {
        let mut inputs = self.model.inputs();
        inputs.d = levels.d;
        for (pin, level) in LINES.into_iter().zip(levels.lines) {
            inputs.set(pin, level != 0);
        }
        self.model.set_inputs(inputs);
    }

    pub fn pins(&self) -> Pins {
        let (inputs, outputs) = (self.model.inputs(), self.model.outputs());
        Pins {
            now_ns: self.model.now().as_ns(),
            inputs: Levels {
                d: inputs.d,
                lines: LINES.map(|pin| inputs.is_high(pin).into()),
            },
            d_out: outputs.d_out(),
            d_oe: outputs.d_oe().into(),
            busy: outputs.busy().into(),
            bell: outputs.bell().into(),
        }
    }

    pub fn advance_to(&mut self, ns: u64) -> Result<(), Failure> {
        self.model.advance_to(in_time(Time::from_ns(ns))?);
        Ok(())
    }

    pub fn screen(&mut self) -> Screen {
        let Self { model, screen } = self;
        screen.hold(&model.text(), model.cursor(), &model.picture())
    }

    pub fn save(&self, capacity: usize) -> Result<Vec<u8>, Failure> {
        let saved = self.model.save();
        if saved.len() > capacity {
            return Err(Status::BadValue.because(format!(
                "the state takes {} bytes, and the buffer has {capacity}; use VFD_STATE_MAX",
                saved.len()
            )));
        }
        Ok(saved)
    }

    pub fn restore(&mut self, saved: &[u8]) -> Result<(), Failure> {
        let restored = Model::restore(self.model.config().clone(), saved);
        self.model = restored.map_err(|error| Status::BadState.because(error))?;
        Ok(())
    }
}
