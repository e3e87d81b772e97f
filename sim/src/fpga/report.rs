//! What a build tells its user.

use super::flow::{Build, TARGET_MHZ};
use super::limits::CROSSING;
use super::pin_timing::{Bound, Delay, ps};
use super::sdf::Ps;
use vfd_rtl::board::{Direction, Top};

fn nanoseconds(ps: Ps) -> String {
    format!("{:.1} ns", ps as f64 / 1e3)
}

pub fn wiring_table(top: &Top) -> String {
    let line = |[port, way, pin, place, purpose]: [&str; 5]| {
        format!("  {port:<13} {way:<5} {pin:<4} {place:<17} {purpose}\n")
    };
    let mut table = line(["signal", "way", "pin", "place", "wire it to"]);
    for it in top.connections() {
        let way = match it.direction {
            Direction::In => "in",
            Direction::Out => "out",
            Direction::Both => "both",
        };
        table += &line([&it.port, way, it.pin, &it.place, &it.purpose]);
    }
    format!("Wiring (the FPGA's pins are not 5 V tolerant; read docs/hardware.md first)\n{table}")
}

fn timing_line(delay: &Delay) -> String {
    let figure = format!("  {:<34} {:>9}", delay.what, nanoseconds(delay.measured));
    let Some((limit, margin)) = delay.limit.as_ref().zip(delay.margin()) else {
        return format!("{figure}  no limit is known\n");
    };
    let sign = if delay.bound == Bound::AtMost {
        "<="
    } else {
        ">="
    };
    let verdict = match margin {
        0.. => "met".into(),
        _ if delay.is_missed() => format!("MISSED by {}", nanoseconds(-margin)),
        _ => "not met by driving; the lines then float at the same level".into(),
    };
    format!(
        "{figure}  {sign} {:>9}  {:<20} {verdict}\n",
        nanoseconds(ps(limit.time)),
        limit.rules
    )
}

fn settings(top: &Top) -> String {
    let config = &top.config;
    let (module, uart) = (config.module(), config.spec().uart);
    let settings = [
        Some(format!("pace {}", config.pace())),
        (module.spec().is_readable()).then(|| format!("bus {}", config.bus())),
        uart.map(|_| format!("{} baud, parity {}", config.baud(), config.parity())),
        (config.start_table() == vfd_model::StartTable::Ct1).then(|| "font ct1".into()),
        (config.dim_limit() > 0).then(|| format!("dim-limit {}", config.dim_limit())),
        config.self_test().then(|| "self-test".into()),
        config.short_time().then(|| "short-time".into()),
    ];
    settings
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(", ")
}

impl Build {
    pub fn report(&self, top: &Top) -> String {
        let (cells, rams, wiring) = (self.cells, self.rams, top.config.wiring());
        format!(
            "{} on the {} ({}): {}\n  \
             tube         {} grids, {} driver outputs\n  \
             logic cells  {} of {}\n  \
             block RAMs   {} of {}\n  \
             Fmax         {:.1} MHz; the clock is 12 MHz, and {TARGET_MHZ} MHz is required\n\n\
             Timing at the host's connector, with 0 to {CROSSING} in each level shifter\n{}\n{}",
            top.config.module().name(),
            top.board.name,
            top.board.chip.device,
            settings(top),
            wiring.grids,
            wiring.chain.len(),
            cells.used,
            cells.available,
            rams.used,
            rams.available,
            self.fmax_mhz,
            self.delays.iter().map(timing_line).collect::<String>(),
            wiring_table(top),
        )
    }

    pub const TABLE_HEAD: &str = "| Module | Board | Logic cells | Block RAMs | Fmax | Bus timing |\n|---|---|---|---|---|---|";

    /// A row of the table in `docs/hardware.md`.
    pub fn table_row(&self, top: &Top) -> String {
        let missed: Vec<&str> = self
            .delays
            .iter()
            .filter(|it| it.is_missed())
            .map(|it| it.what)
            .collect();
        format!(
            "| `{}` | {} | {} of {} | {} of {} | {:.1} MHz | {} |",
            top.config.module().name(),
            top.board.name,
            self.cells.used,
            self.cells.available,
            self.rams.used,
            self.rams.available,
            self.fmax_mhz,
            if missed.is_empty() {
                "met".into()
            } else {
                format!("missed: {}", missed.join(", "))
            },
        )
    }
}
