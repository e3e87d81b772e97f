//! Keeps a run's host pins in a temporary file, since a finding can point at any earlier instant.

use super::Pins;
use crate::capture::wire::{self, BUSY, D_OE, DATA};
use anyhow::{Context, Result};
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::ops::ControlFlow;
use vfd_model::internal::Probe;
use vfd_model::{Config, Inputs, Outputs, Time};

const FAILURE: &str = "cannot keep the waveforms in a temporary file";
const WIRES: u64 = u32::MAX as u64 | BUSY | D_OE;

pub struct Tape {
    file: BufWriter<File>,
    written: io::Result<()>,
    length: u64,
    inputs: Inputs,
    word: Option<u64>,
}

impl Tape {
    pub fn new() -> Result<Tape> {
        Ok(Tape {
            file: BufWriter::new(tempfile::tempfile().context(FAILURE)?),
            written: Ok(()),
            length: 0,
            inputs: Inputs::default(),
            word: None,
        })
    }

    fn record(&mut self, at: Time, outputs: Outputs) {
        let mut word = wire::word(self.inputs, outputs) & WIRES;
        if outputs.d_oe() {
            word = word & !DATA | u64::from(outputs.d_out());
        }
        if self.word.replace(word) != Some(word) && self.written.is_ok() {
            let record = u128::from(at.as_ps()) << 64 | u128::from(word);
            self.written = self.file.write_all(&record.to_le_bytes());
            self.length += 1;
        }
    }
}

impl Probe for Tape {
    fn power_on(&mut self, at: Time, config: &Config, outputs: Outputs) {
        self.inputs(at, config.idle_inputs(), outputs);
    }

    fn edges(&mut self, to: u64, outputs: Outputs) {
        self.record(Time::of_edge(to), outputs);
    }

    fn inputs(&mut self, at: Time, inputs: Inputs, outputs: Outputs) {
        self.inputs = inputs;
        self.record(at, outputs);
    }
}

impl Pins for Tape {
    fn recorded(&self) -> u64 {
        WIRES
    }

    fn play(self, step: &mut dyn FnMut(Time, u64) -> ControlFlow<()>) -> Result<()> {
        let play = || -> io::Result<()> {
            self.written?;
            let mut file = BufReader::new(self.file.into_inner()?);
            file.rewind()?;
            for _ in 0..self.length {
                let mut bytes = [0; 16];
                file.read_exact(&mut bytes)?;
                let record = u128::from_le_bytes(bytes);
                if step(Time::from_ps((record >> 64) as u64), record as u64).is_break() {
                    break;
                }
            }
            Ok(())
        };
        play().context(FAILURE)
    }
}
