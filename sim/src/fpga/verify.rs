//! A bitstream in lockstep with the model, on the pins that the board brings out.

use super::netlist;
use crate::judge::judge;
use crate::lockstep::{Lockstep, Origin};
use crate::regress::{greeting, random};
use crate::script::{self, Player, Script, lines_for};
use crate::tools;
use crate::wording::grouped;
use anyhow::Result;
use fastrand::Rng;
use std::fmt;
use vfd_model::{Config, Port, Register, Time};
use vfd_rtl::board::Top;
use vfd_spec::commands::Role;

/// About how long the random traffic on each port lasts.
const TRAFFIC: Time = Time::from_ms(60);
/// Longer than any tube's frame.
const WAIT_FOR_A_FRAME: &str = "wait 11ms";

#[derive(Debug, Default)]
pub struct Verification {
    pub pins: Vec<&'static str>,
    pub cycles_compared: u64,
    pub reads_compared: usize,
    pub failures: Vec<String>,
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (cycles, reads) = (grouped(self.cycles_compared), self.reads_compared);
        write!(
            f,
            "agrees with the model for {cycles} cycles and {reads} reads"
        )
    }
}

/// Shows every character, a screenful at a time, since a tool can lose any word of a ROM.
fn every_character(config: &Config) -> String {
    let (module, commands) = (config.module(), config.commands());
    let characters = config.font().codes(0).map(|code| (Register::Data, code));
    let is_text = |&byte: &_| {
        commands
            .find(None, byte)
            .is_none_or(|it| it.role == Role::Text)
    };
    let characters = Vec::from_iter(characters.filter(is_text));
    let mut lines = Vec::new();
    // The last cell might scroll.
    for screen in characters.chunks(module.rows() * module.columns() - 1) {
        lines.extend(lines_for(&(commands.locate)(0, module.columns() as u8)));
        lines.extend(lines_for(screen));
        lines.push(WAIT_FOR_A_FRAME.into());
    }
    lines.join("\n")
}

/// Fills the screen and looks at the tube, shows every character, and then sends random traffic
/// through each port.
pub fn verify(top: &Top, bitstream: &[u8], origin: &Origin) -> Result<Verification> {
    // Unpacking takes seconds, which a machine without Verilator can be spared.
    tools::banner("verilator")?;
    let library = netlist::design(top, bitstream)?.load()?;
    let visible = || netlist::visible_outputs(top);
    let mut result = Verification {
        pins: visible().map(|it| it.name).collect(),
        ..Verification::default()
    };
    let mut rng = Rng::with_seed(origin.seed.unwrap_or_default());
    for config in Port::ALL
        .map(|port| top.config.clone().with_port(port))
        .into_iter()
        .flatten()
    {
        let mut scripts: Vec<Script> = Vec::new();
        // The self-test jumper keeps the screen for itself.
        if config.port() == Port::Parallel && !config.self_test() {
            scripts.push(script::parse("greeting", &greeting(&config))?);
            scripts.push(script::parse("characters", &every_character(&config))?);
        }
        let traffic = random::traffic(&config, rng.fork(), false, TRAFFIC);
        scripts.push(script::parse("traffic", &traffic)?);
        let lockstep = Lockstep::new(library).only_on(visible().map(|it| it.mask()).sum());
        let player = Player::start(config, lockstep.into());
        let trial = judge(player, &Vec::from_iter(&scripts), &mut || {});
        result.cycles_compared += trial.cycles_compared();
        result.reads_compared += trial.reads.len();
        result
            .failures
            .extend(trial.failures.iter().map(|it| trial.explain(it, origin)));
        if !result.failures.is_empty() {
            break;
        }
    }
    Ok(result)
}
