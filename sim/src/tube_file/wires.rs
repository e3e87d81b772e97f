//! The `[wiring]` table: each electrode on one driver output, and each output on one electrode.

use super::Shape;
use super::document::{Document, Entry};
use super::electrodes::{DOTS, Numbering, indices};
use anyhow::{Result, bail, ensure};
use vfd_model::Module;
use vfd_spec::wiring::ChainBit;

/// The chain in the order of sending.
pub(super) fn read(
    document: &Document,
    module: &Module,
    shape: Shape,
    outputs: usize,
) -> Result<Vec<ChainBit>> {
    let mut wires = Wires {
        document,
        numbering: Numbering::read(document, shape)?,
        outputs: vec![None; outputs],
    };
    for entry in document.wiring()? {
        wires
            .add(&entry)
            .map_err(|cause| document.fault_at(entry.offset, cause))?;
    }

    let grids = (0..shape.grids).filter(|&grid| shape.shows(grid, module));
    let dots = (0..DOTS).map(|index| wires.numbering.dot(index));
    let anodes = (0..shape.characters_per_grid as u8).flat_map(|character| {
        dots.clone()
            .map(move |dot| ChainBit::Anode { character, dot })
    });
    let mut missing = (grids.map(|grid| ChainBit::Grid(grid as u8)).chain(anodes))
        .filter(|&bit| wires.find(bit).is_none());
    if let Some(first) = missing.next() {
        let others = match missing.count() {
            0 => String::new(),
            count => format!(", nor are {count} more"),
        };
        let name = wires.numbering.name(first);
        return Err(document.fault(
            "wiring",
            format!("{name} is not wired{others}; give each an output"),
        ));
    }

    // A mark that the module never lights is held low like a spare output.
    let driven = |bit: &ChainBit| match bit {
        ChainBit::Anode { dot, .. } => module.anodes().bits() >> dot & 1 == 1,
        _ => true,
    };
    let chain = wires
        .outputs
        .iter()
        .rev()
        .map(|wire| wire.map(|(bit, _)| bit).filter(driven));
    Ok(chain.map(|bit| bit.unwrap_or(ChainBit::Unused)).collect())
}

struct Wires<'a> {
    document: &'a Document<'a>,
    numbering: Numbering,
    /// What each output drives, and where the file says so.
    outputs: Vec<Option<(ChainBit, usize)>>,
}

impl Wires<'_> {
    fn find(&self, wanted: ChainBit) -> Option<usize> {
        let drives = |wire: &Option<(ChainBit, usize)>| wire.is_some_and(|(bit, _)| bit == wanted);
        self.outputs.iter().position(drives)
    }

    fn add(&mut self, entry: &Entry) -> Result<()> {
        let outputs = indices(&entry.outputs.to_lowercase(), "output", self.outputs.len())?;
        let electrodes = self.numbering.electrodes(entry.electrodes, outputs.len())?;
        ensure!(
            outputs.len() == electrodes.len(),
            "the two sides differ in length: {} on the left, {} on the right",
            outputs.len(),
            electrodes.len()
        );
        for (output, bit) in outputs.into_iter().zip(electrodes) {
            if let Some((earlier, offset)) = self.outputs[output] {
                let (earlier, line) = (self.numbering.name(earlier), self.document.line_of(offset));
                bail!(
                    "output {} is used twice: line {line} has it as {earlier}",
                    output + 1
                );
            }
            if let Some(other) = self.find(bit).filter(|_| bit != ChainBit::Unused) {
                let name = self.numbering.name(bit);
                bail!(
                    "{name} is wired twice, to outputs {} and {}",
                    other + 1,
                    output + 1
                );
            }
            self.outputs[output] = Some((bit, entry.offset));
        }
        Ok(())
    }
}
