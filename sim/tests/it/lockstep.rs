//! Lockstep must notice a fault on any pin, however short.

use crate::support::{ending_with, refusal, report, vfd};
use std::fs;
use std::path::Path;
use tempfile::TempDir;

const OUTPUTS: [&str; 11] = [
    "d_out",
    "d_oe",
    "busy",
    "bell",
    "tube_clk",
    "tube_data",
    "tube_latch",
    "tube_blank",
    "hv_enable_n",
    "filament_a_n",
    "filament_b_n",
];

/// A folder with `faulty.v`: the Flip's core inside a wrapper that breaks it while A0 is high with
/// the module deselected, in the way that the data lines choose.
fn faulty_core() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    ending_with(0, vfd("rtl flip -o .").current_dir(&folder));
    let good = fs::read_to_string(folder.path().join("vfd_core.v")).unwrap();
    let start = good.find("module vfd_core (").unwrap();
    let ports = &good[start..start + good[start..].find(");").unwrap() + 2];
    let mut wrapper = format!(
        "{}\nwire [7:0] fault = cs_n && a0 ? d_in : 8'd0;\nwire [7:0] good_d_out;\n",
        ports.replace(" reg ", " wire ")
    );
    for (pin, fault) in OUTPUTS.iter().zip(1..) {
        let declaration = if fault == 1 {
            String::new()
        } else {
            format!("wire good_{pin};")
        };
        let timed = if *pin == "bell" {
            " || fault == 8'h20 && !clk || fault == 8'h21 && clk || slipped"
        } else {
            ""
        };
        wrapper +=
            &format!("{declaration} assign {pin} = good_{pin} ^ (fault == {fault}{timed});\n");
    }
    wrapper = wrapper.replacen(
        "wire [7:0] good_d_out;",
        "wire [7:0] good_d_out;\nreg [11:0] count = 0;\nwire slipped = count == 1000;",
        1,
    );
    wrapper += "always @(posedge clk) if (fault == 8'h22) count <= count + 1; else if (fault == 8'h23) $stop;\n";
    wrapper += &format!(
        "good_core good (.*{});\nendmodule\n",
        OUTPUTS.map(|pin| format!(", .{pin}(good_{pin})")).concat()
    );
    fs::write(
        folder.path().join("faulty.v"),
        good.replace("module vfd_core (", "module good_core (") + &wrapper,
    )
    .unwrap();
    folder
}

/// What `vfd` says of a script that must fail.
fn mismatch(folder: &Path, script: &str) -> String {
    fs::write(folder.join("my script.vfd"), script).unwrap();
    let mut command = vfd("run flip --pace fast --lockstep --verilog faulty.v");
    String::from_utf8(ending_with(1, command.arg("my script.vfd").current_dir(folder)).stderr)
        .unwrap()
}

#[test]
fn the_wrapper_alone_changes_nothing() {
    let folder = faulty_core();
    let report = report(
        vfd("run flip --pace fast --text HELLO --lockstep --verilog faulty.v").current_dir(&folder),
    );
    let cycles = report["time_ns"].as_f64().unwrap() * 0.012;
    assert_eq!(report["cycles_compared"], cycles.round() as u64);
}

#[test]
fn a_fault_on_any_output_is_named_though_it_lasts_a_picosecond() {
    let folder = faulty_core();
    for (pin, fault) in OUTPUTS.iter().zip(1..) {
        let message = mismatch(
            folder.path(),
            &format!("wait 10ns\npin a0 1 d {fault:X}\nwait 1ps\npin a0 0"),
        );
        assert!(
            message.contains(&format!("pins    {pin}: model"))
                && message.contains("after an input change"),
            "{message}"
        );
    }
}

#[test]
fn both_clock_edges_and_every_cycle_are_compared() {
    let folder = faulty_core();
    // A script starts on a rising edge.
    for (script, expected) in [
        ("wait 10ns\npin a0 1 d 20", "after a falling clock edge"),
        ("wait 50ns\npin a0 1 d 21", "after a rising clock edge"),
        ("pin a0 1 d 22", "after a rising clock edge in cycle 2212"),
        ("pin a0 1 d 23", "the Verilog stopped"),
        // In the middle of a long wait, through which the model runs ahead.
        (
            "wait 3ms\npin a0 1 d 22\nwait 5ms",
            "after a rising clock edge in cycle 38212",
        ),
    ] {
        let message = mismatch(folder.path(), script);
        assert!(message.contains(expected), "{script}: {message}");
    }
}

#[test]
fn a_mismatch_tells_the_whole_story() {
    let folder = faulty_core();
    let message = mismatch(
        folder.path(),
        "text \"Hi\"\nwait ready\npin a0 1 d 03\ntext \"never sent\"",
    );
    for part in [
        "module  flip",
        "seed    none",
        " ns, after",
        "busy: model 0, RTL 1",
        "write 69, A0 0",
        "--verilog faulty.v 'my script.vfd'",
    ] {
        assert!(message.contains(part), "{part}: {message}");
    }
    assert!(!message.contains("write 6E"), "{message}");
    let trace = fs::read_to_string(folder.path().join("build/sim/flip-mismatch.vcd")).unwrap();
    let mut parser = vcd::Parser::new(trace.as_bytes());
    let header = parser.parse_header().unwrap();
    let commands: Vec<_> = parser.map(Result::unwrap).collect();
    let last_busy = |side| {
        let wanted = header.find_var(&[side, "busy"]).unwrap().code;
        commands.iter().rev().find_map(|command| match command {
            vcd::Command::ChangeVector(code, value) if *code == wanted => Some(value.to_string()),
            _ => None,
        })
    };
    assert_eq!(
        [last_busy("model").unwrap(), last_busy("rtl").unwrap()],
        ["0", "1"]
    );
}

#[test]
fn verilog_that_is_no_core_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (verilog, expected) in [
        ("module vfd_core(;", "syntax error"),
        (
            "module vfd_core(input clk); endmodule",
            "does it have the ports",
        ),
    ] {
        fs::write(folder.path().join("bad.v"), verilog).unwrap();
        let message = refusal(vfd("run flip --lockstep --verilog bad.v").current_dir(&folder));
        assert!(
            message.contains("bad.v") && message.contains(expected),
            "{message}"
        );
    }
}

#[test]
fn only_lockstep_needs_verilator() {
    ending_with(0, vfd("run flip --text HI").env("PATH", "/nonexistent"));
    let message = refusal(vfd("run flip --text HI --lockstep").env("PATH", "/nonexistent"));
    assert!(message.contains("apt-get install verilator"), "{message}");
}
