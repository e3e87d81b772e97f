//! The circuit between its supplies, a scanning FPGA, a host and a tube.

use super::runs::{Load, Run, Supply, cycles};
use crate::circuit::Circuit;
use crate::circuit::deck::{Deck, Logic, Ramps, node, volts};
use crate::circuit::waves::Waves;
use anyhow::Result;
use vfd_spec::cycles::{
    FILAMENT_DEAD_TIME, FILAMENT_FROM_SLOT, FILAMENT_PERIOD, HIGH_VOLTAGE_FROM_SLOT, LATCH_PHASE,
    LATCH_WIDTH,
};
use vfd_spec::wiring::Wiring;

const FPGA_EDGE: f64 = 20e-9;
/// The decoupling of ten more drivers, which makes the longest chain that a tube file allows.
const MORE_DRIVERS: f64 = 1e-6;

/// The serial input, the bell and the chain's buffers only cost time here. The crossings test them.
const BYSTANDERS: [&str; 6] = ["U401", "U402", "U404", "Q402", "U804", "U902"];

/// The names of what is watched, among the results.
pub struct Probes {
    pub grids: Vec<String>,
    /// Each is on while it is above its level.
    pub switches: Vec<(String, f64)>,
    /// The currents in the filament's switches.
    pub currents: Vec<String>,
    pub filament: Option<String>,
    pub rail: String,
    pub busy: String,
    pub hold: String,
    pub latch: String,
}

/// The level of a pin in a cycle, as `docs/timing-contract.md` gives it. BUSY stays low, so that
/// only the circuit can raise it.
fn is_high(port: &str, run: &Run, cycle: u32) -> bool {
    let (slot, phase) = (cycle / run.slot, cycle % run.slot);
    let half = FILAMENT_PERIOD / 2;
    let filament = |which| {
        slot >= FILAMENT_FROM_SLOT
            && phase / half % 2 == which
            && phase % half >= FILAMENT_DEAD_TIME
    };
    match port {
        "tube_latch" => {
            (slot > 0 && (LATCH_PHASE..LATCH_PHASE + LATCH_WIDTH).contains(&phase)) != run.latch_low
        }
        "tube_blank" => slot < HIGH_VOLTAGE_FROM_SLOT || phase < Wiring::MIN_BLANK_CYCLES,
        "hv_enable_n" => slot < HIGH_VOLTAGE_FROM_SLOT,
        "filament_a_n" => !filament(0),
        "filament_b_n" => !filament(1),
        _ => false,
    }
}

fn add_fpga(deck: &mut Deck, circuit: &Circuit, run: &Run) -> Result<()> {
    let mut ports = vec!["tube_latch", "hv_enable_n", "busy"];
    if run.load == Load::Drivers {
        ports.extend(["tube_blank", "filament_a_n", "filament_b_n"]);
    }
    let rail = node(circuit.netlist.net("J102", 6)?);
    deck.source(&rail, &run.supplies[Supply::Fpga as usize]);
    let mut configured = Ramps::from(0.0);
    if run.starts < run.end {
        configured.ramp(run.starts, FPGA_EDGE, 1.0);
    }
    deck.source("configured", &configured);
    for port in ports {
        let level = |cycle| f64::from(is_high(port, run, cycle));
        let mut ramps = Ramps::from(level(0));
        let times = (1..).map(|cycle| (cycle, run.starts + cycles(cycle)));
        for (cycle, time) in times.take_while(|it| it.1 < run.halts.min(run.end)) {
            ramps.ramp(time, FPGA_EDGE, level(cycle));
        }
        deck.source(port, &ramps);
        let pin = node(circuit.netlist.fpga(port)?);
        deck.line(format!("X{port} {port} configured {pin} {rail} fpga_pin"));
    }
    Ok(())
}

fn add_tube(deck: &mut Deck, circuit: &Circuit, run: &Run, probes: &mut Probes) -> Result<()> {
    let pin = |part, number| circuit.netlist.net(part, number).map(node);
    deck.sheets(&[6, 7, 8], &BYSTANDERS)?;
    deck.source("wanted", &run.supplies[Supply::Tube as usize]);
    deck.line(format!("Xboost wanted {} boost_module", pin("J701", 1)?));
    deck.line(format!("Cmore {} 0 {MORE_DRIVERS:e}", pin("J804", 10)?));
    let (ends, ohms) = (
        format!("{} {}", pin("J601", 1)?, pin("J601", 2)?),
        run.filament_ohms,
    );
    deck.line(format!("Xfilament {ends} cathode filament ohms={ohms}"));
    deck.line(format!("Eacross across 0 {ends} 1"));
    probes.filament = Some("v(across)".into());
    for connector in ["J801", "J802", "J803"] {
        let grid = pin(connector, 1)?;
        deck.line(format!("X{connector} {grid} cathode grid"));
        probes.grids.push(format!("v({grid})"));
    }
    for switch in ["Q601", "Q602"] {
        // The least threshold of the IRLR024N.
        probes
            .switches
            .push((format!("v({})", pin(switch, 1)?), 1.0));
        probes
            .currents
            .push(format!("i(v.x{}.vswitch)", switch.to_lowercase()));
    }
    Ok(())
}

fn add_display(deck: &mut Deck, circuit: &Circuit, run: &Run, probes: &mut Probes) -> Result<()> {
    let netlist = &circuit.netlist;
    deck.sheets(&[9], &BYSTANDERS)?;
    deck.source("own", &run.supplies[Supply::Tube as usize]);
    deck.line(format!("Rown own {} 10m", node(netlist.net("J901", 1)?)));
    deck.line(format!(
        "Xdisplay {} grid till_display",
        node(netlist.net("J902", 1)?)
    ));
    probes.grids.push("v(grid)".into());
    probes.switches.push(("i(v.xu901.vswitch)".into(), 1e-3));
    Ok(())
}

pub fn simulate(circuit: &Circuit, run: &Run) -> Result<(Waves, Probes)> {
    let (netlist, mut deck) = (&circuit.netlist, Deck::new(circuit, Logic::Instant));
    let mut probes = Probes {
        grids: Vec::new(),
        switches: Vec::new(),
        currents: Vec::new(),
        filament: None,
        rail: volts("+5V"),
        busy: volts(netlist.host("busy")?),
        hold: volts(netlist.host("hold_n")?),
        latch: volts(netlist.fpga("tube_latch")?),
    };
    // The default tolerances would spend most steps on the shapes of edges.
    deck.line(
        ".options method=gear trtol=30 reltol=1e-2 abstol=1e-6 vntol=1e-4 chgtol=1e-10".into(),
    );
    deck.set("timer_error", run.timer_error);
    deck.sheets(&[1, 4, 5], &BYSTANDERS)?;
    deck.source(
        &node(netlist.net("J101", 1)?),
        &run.supplies[Supply::Guard as usize],
    );
    deck.drive(netlist.host("hold_n")?, 10e3, &Ramps::from(5.0));
    add_fpga(&mut deck, circuit, run)?;
    let kind = match run.load {
        Load::Drivers => add_tube(&mut deck, circuit, run, &mut probes).map(|()| "drivers")?,
        Load::OwnSupplies => {
            add_display(&mut deck, circuit, run, &mut probes).map(|()| "own supplies")?
        }
    };
    let mut saved = [&probes.rail, &probes.busy, &probes.hold, &probes.latch]
        .map(String::clone)
        .to_vec();
    saved.extend(
        probes
            .grids
            .iter()
            .chain(&probes.currents)
            .chain(&probes.filament)
            .cloned(),
    );
    saved.extend(probes.switches.iter().map(|it| it.0.clone()));
    let waves = deck.run(&format!("{kind}: {}", run.name), 10e-6, run.end, &saved)?;
    Ok((waves, probes))
}
