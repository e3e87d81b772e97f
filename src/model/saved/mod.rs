//! A model's state as bytes. `docs/library.md` gives the format.
//!
//! The blocks' `walk` functions are format 1. A change to any of them needs a new version, and
//! must still read the old one.

mod fields;

pub(super) use fields::Fields;

use super::Model;
use crate::{Config, Error, Inputs, Time};
use std::collections::VecDeque;

const MAGIC: &[u8] = b"VFDS";
const FORMAT: u8 = 1;
const LONGEST_NAME: usize = 64;

impl Model {
    /// No saved state is longer than this.
    pub const MAX_SAVED_BYTES: usize = 4096;

    /// The whole state, as bytes that this and every later release can [restore](Model::restore).
    pub fn save(&self) -> Vec<u8> {
        let mut fields = Fields::to_save();
        Label::of(&self.config).walk(&mut fields);
        self.clone().walk(&mut fields);
        seal(fields.numbers)
    }

    /// A model as it was [saved](Model::save). `config` must have the same module and jumpers; it
    /// also supplies the font, which is not saved.
    ///
    /// # Errors
    ///
    /// The bytes are damaged, are of a later format, or were saved with another `config`.
    pub fn restore(config: Config, saved: &[u8]) -> Result<Model, Error> {
        let mut fields = Fields::to_restore(unseal(saved)?);
        let (own, mut label) = (Label::of(&config), Label::default());
        label.walk(&mut fields);
        if fields.sound && label != own {
            let (was, is) = (label.name.escape_ascii(), config.module().name());
            return Err(Error::new(if label.name == own.name {
                format!("the state was saved from a {is} with other settings")
            } else {
                format!("the state was saved from a {was}, and this is a {is}")
            }));
        }
        let mut model = Model::new(config);
        model.walk(&mut fields);
        if !fields.sound || !fields.numbers.is_empty() {
            return Err(damaged("no module can be in this state"));
        }
        model.settle();
        Ok(model)
    }

    fn walk(&mut self, fields: &mut Fields) {
        let Model {
            config,
            cycle,
            instant,
            inputs,
            synchroniser,
            parallel,
            serial,
            vorne_port,
            sequencer,
            timers,
            processor,
            scan,
            next_due: _,
            work_due: _,
            host_pins: _,
            events: _,
        } = self;
        let (mut now, mut levels) = (Time::of_edge(*cycle).max(*instant).as_ps(), inputs.bits());
        fields.number(&mut now, ..);
        fields.number(&mut levels, ..);
        (*instant, *inputs) = (Time::from_ps(now), Inputs::from_bits(levels));
        fields.require(inputs.bits() == levels);
        (*cycle, fields.now) = (instant.cycle(), instant.cycle());

        synchroniser.walk(fields);
        parallel.walk(fields);
        serial.iter_mut().for_each(|it| it.walk(fields));
        vorne_port.iter_mut().for_each(|it| it.walk(fields));
        sequencer.walk(fields);
        timers.walk(fields);
        processor.walk(fields, config.font());
        scan.walk(fields);
    }
}

/// Whose state it is.
#[derive(Default, PartialEq)]
struct Label {
    name: Vec<u8>,
    jumpers: u32,
}

impl Label {
    fn of(config: &Config) -> Label {
        Label {
            name: config.module().name().into(),
            jumpers: config.jumpers(),
        }
    }

    fn walk(&mut self, fields: &mut Fields) {
        fields.list(&mut self.name, LONGEST_NAME, Fields::byte);
        fields.number(&mut self.jumpers, ..);
    }
}

fn seal(numbers: VecDeque<u64>) -> Vec<u8> {
    let mut bytes = [MAGIC, &[FORMAT]].concat();
    for number in numbers {
        leb128::write::unsigned(&mut bytes, number).expect("a vector takes any write");
    }
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

fn unseal(saved: &[u8]) -> Result<VecDeque<u64>, Error> {
    if !saved.starts_with(MAGIC) {
        return Err(Error::new("these bytes are not a saved state"));
    }
    let format = saved.get(MAGIC.len()).unwrap_or(&FORMAT);
    if *format != FORMAT {
        return Err(Error::new(format!(
            "the saved state has format {format}, and this release reads format {FORMAT}"
        )));
    }
    if saved.len() > Model::MAX_SAVED_BYTES {
        return Err(damaged("it is too long"));
    }
    let sealed = saved.split_last_chunk();
    let whole = sealed.filter(|&(rest, sum)| crc32fast::hash(rest) == u32::from_le_bytes(*sum));
    let mut body = whole
        .and_then(|(rest, _)| rest.get(MAGIC.len() + 1..))
        .ok_or_else(|| damaged("its checksum is wrong, or it was cut short"))?;
    std::iter::from_fn(|| (!body.is_empty()).then(|| leb128::read::unsigned(&mut body)))
        .collect::<Result<_, _>>()
        .map_err(|_| damaged("a number is malformed"))
}

fn damaged(why: &str) -> Error {
    Error::new(format!("the saved state is damaged: {why}"))
}

#[cfg(test)]
mod tests;
