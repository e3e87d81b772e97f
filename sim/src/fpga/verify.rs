//! A bitstream in lockstep with the model, on the pins that the board brings out.

use super::netlist;
use crate::lockstep::{Lockstep, Origin};
use crate::regress::{greeting, random};
use crate::script::{self, Player};
use crate::verilator::Library;
use anyhow::Result;
use fastrand::Rng;
use vfd_model::bench::Probe;
use vfd_model::event::Event;
use vfd_model::spec::{Family, century, flip};
use vfd_model::{Config, Inputs, Model, Outputs, Port, Time};
use vfd_rtl::board::Top;

/// About how long the random traffic on each port lasts.
const TRAFFIC: Time = Time::from_ms(60);

#[derive(Debug, Default)]
pub struct Verification {
    pub pins: Vec<&'static str>,
    pub cycles_compared: u64,
    pub reads_compared: usize,
    pub failures: Vec<String>,
}

/// Fills the screen and looks at the tube, then sends random traffic through each port.
pub fn verify(top: &Top, bitstream: &[u8], origin: &Origin) -> Result<Verification> {
    let library = netlist::design(top, bitstream)?.load()?;
    let pins = netlist::visible_outputs(top)
        .map(|&(name, ..)| name)
        .collect();
    let mut verification = Verification {
        pins,
        ..Verification::default()
    };
    let mut rng = Rng::with_seed(origin.seed.unwrap_or_default());
    for port in Port::ALL {
        let Ok(config) = top.config.clone().with_port(port) else {
            continue;
        };
        let mut way = vec![("port".to_owned(), port.to_string())];
        way.extend(
            (!config.module().buses().is_empty()).then(|| ("bus".into(), config.bus().to_string())),
        );
        way.extend(
            config
                .module()
                .spec()
                .uart
                .map(|_| ("baud".into(), config.baud().to_string())),
        );
        way.push(("pace".into(), config.pace().to_string()));
        let mut scripts = vec![(
            "traffic",
            random::traffic(config.module(), &way, rng.fork(), false, TRAFFIC)?,
        )];
        // The self-test jumper keeps the screen for itself.
        if port == Port::Parallel && !config.jumpers().self_test {
            scripts.insert(0, ("greeting", greeting(&config) + &read_back(&config)));
        }
        verification.play(top, config, library, &scripts, origin)?;
        if !verification.failures.is_empty() {
            return Ok(verification);
        }
    }
    if verification.cycles_compared == 0 {
        verification
            .failures
            .push("lockstep compared nothing".into());
    }
    Ok(verification)
}

/// Reads the first cell of the greeting.
fn read_back(config: &Config) -> String {
    let request = match config.family() {
        Family::Flip(_) => format!("cmd 00 {:02X}", flip::READ_DATA),
        Family::Century(_) if !config.bus().is_lcd() => {
            format!("data {:02X} {:02X}", century::HOME, century::READ_DATA)
        }
        Family::Century(_) => return "status\n".into(),
        Family::Itron(_) | Family::Vorne => return String::new(),
    };
    format!("{request}\nread\nexpect read {:02X}\n", b'H')
}

impl Verification {
    fn play(
        &mut self,
        top: &Top,
        config: Config,
        library: Library,
        scripts: &[(&str, String)],
        origin: &Origin,
    ) -> Result<()> {
        let bits =
            netlist::visible_outputs(top).map(|&(_, lowest, width)| ((1 << width) - 1) << lowest);
        let mut player = Player::start(
            config,
            BoardPins {
                lockstep: Lockstep::new(library),
                visible: bits.sum(),
            },
        );
        for (name, text) in scripts {
            player.play(name, &script::parse(name, text)?.lines, |_| {})?;
        }
        player.finish();
        let lockstep = &player.host.bench.probe.lockstep;
        self.cycles_compared += lockstep.cycles_compared();
        self.reads_compared += player.reads.len();
        self.failures
            .extend(lockstep.mismatch().map(|mismatch| mismatch.report(origin)));
        self.failures.append(&mut player.failures);
        Ok(())
    }
}

/// Hides from lockstep the model's outputs that the board lacks.
struct BoardPins {
    lockstep: Lockstep,
    visible: u32,
}

impl BoardPins {
    fn seen(&self, outputs: Outputs) -> Outputs {
        Outputs::from_bits(outputs.bits() & self.visible)
    }
}

impl Probe for BoardPins {
    fn watches_scan(&self) -> bool {
        true
    }

    fn power_on(&mut self, at: Time, config: &Config, outputs: Outputs) {
        self.lockstep.power_on(at, config, self.seen(outputs));
    }

    fn edges(&mut self, to: u64, outputs: Outputs) {
        self.lockstep.edges(to, self.seen(outputs));
    }

    fn inputs(&mut self, at: Time, inputs: Inputs, outputs: Outputs) {
        self.lockstep.inputs(at, inputs, self.seen(outputs));
    }

    fn event(&mut self, event: &Event, model: &Model) {
        self.lockstep.event(event, model);
    }

    fn has_halted(&self) -> bool {
        self.lockstep.has_halted()
    }
}
