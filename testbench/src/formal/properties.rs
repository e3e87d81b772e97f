//! The properties, and the faults that each must catch.

use anyhow::{Result, ensure};
use vfd_spec::module_spec::ModuleSpec;

/// `testbench/formal/` has a file of this name in `claims/`, and one in `lemmas/`.
pub struct Property {
    pub name: &'static str,
    pub faults: &'static [Fault],
}

/// One edit to the emitted Verilog.
pub struct Fault {
    pub name: &'static str,
    /// The claim that it must be seen to break.
    pub breaks: &'static str,
    good: &'static str,
    bad: &'static str,
}

impl Fault {
    /// A Vorne's host may ask for a scan of one grid, so that is no fault there.
    pub fn applies_to(&self, module: &ModuleSpec) -> bool {
        self.breaks != "scan_moves_on" || !module.host_sets_scan
    }

    pub fn plant(&self, verilog: &str) -> Result<String> {
        let places = verilog.matches(self.good).count();
        ensure!(
            places == 1,
            "the fault {} edits `{}`, which is in the core {places} times and not once; update it in {}",
            self.name,
            self.good,
            file!()
        );
        Ok(verilog.replace(self.good, self.bad))
    }
}

pub const PROPERTIES: &[Property] = &[
    Property {
        name: "latch",
        faults: &[
            Fault {
                name: "late-latch",
                breaks: "latch_only_while_blanked",
                good: "(scan_slots_phase == 13'd59)",
                bad: "(scan_slots_phase == 13'd1059)",
            },
            Fault {
                name: "early-latch",
                breaks: "drivers_off_before_latch",
                good: "(scan_slots_phase == 13'd59)",
                bad: "(scan_slots_phase == 13'd58)",
            },
        ],
    },
    Property {
        name: "on_time",
        faults: &[Fault {
            name: "scan-waits-for-host",
            breaks: "lit_within_limit",
            good: "scan_slots_phase + 13'd1",
            bad: "scan_slots_phase + !(sequencer_windows_host && !tube_blank)",
        }],
    },
    Property {
        name: "one_grid",
        faults: &[
            Fault {
                name: "earlier-grids-stay-on",
                breaks: "at_most_one_grid",
                good: "== scan_grids_grid;",
                bad: "<= scan_grids_grid;",
            },
            Fault {
                name: "first-bit-lost",
                breaks: "only_whole_words",
                good: "scan_chain_shift_clock <= ",
                bad: "scan_chain_shift_clock <= scan_slots_phase > 130 && ",
            },
            Fault {
                name: "clock-in-latch",
                breaks: "no_shift_while_latching",
                good: "assign tube_clk = ",
                bad: "assign tube_clk = tube_latch || ",
            },
            Fault {
                name: "early-high-voltage",
                breaks: "dark_until_first_word",
                good: "assign hv_enable_n = ",
                bad: "assign hv_enable_n = scan_slots_number == 0 && ",
            },
            Fault {
                name: "stuck-grid",
                breaks: "scan_moves_on",
                good: "scan_grids_grid + 7'd1",
                bad: "scan_grids_grid",
            },
        ],
    },
    Property {
        name: "bus",
        faults: &[Fault {
            name: "select-ignored",
            breaks: "driven_only_in_selected_read",
            good: "assign d_oe = ",
            bad: "assign d_oe = !rd_n || ",
        }],
    },
    Property {
        name: "filament",
        faults: &[
            Fault {
                name: "phases-in-step",
                breaks: "phases_never_overlap",
                good: "&& ~scan_filament_second_half",
                bad: "&& scan_filament_second_half",
            },
            Fault {
                name: "short-dead-time",
                breaks: "dead_time_kept",
                good: "scan_filament_count == 7'd5",
                bad: "scan_filament_count == 7'd4",
            },
        ],
    },
    Property {
        name: "busy",
        faults: &[
            Fault {
                name: "command-never-commits",
                breaks: "busy_ends",
                good: "sequencer_windows_cycle + 8'd1",
                bad: "sequencer_windows_cycle + !sequencer_windows_host",
            },
            Fault {
                name: "execution-never-ends",
                breaks: "busy_ends",
                good: "sequencer_windows_byte_pending || ",
                bad: "sequencer_windows_byte_pending || !cfg_fast || ",
            },
        ],
    },
];
