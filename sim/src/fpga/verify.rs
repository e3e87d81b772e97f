//! A bitstream in lockstep with the model, on the pins that the board brings out.

use super::netlist;
use crate::judge::judge;
use crate::lockstep::{Lockstep, Origin};
use crate::regress::{greeting, random};
use crate::script::{self, Player, Script};
use anyhow::Result;
use fastrand::Rng;
use vfd_model::{Port, Time};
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
