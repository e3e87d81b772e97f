//! Every core under the tools that someone else's design would put it through.

use std::process::Command;
use vfd_rtl::core_verilog;
use vfd_spec::wiring::{ChainBit, Wiring};
use vfd_spec::{Config, Module};

/// Starts up, takes a character and a read, and watches the pins until every kind of slot has passed.
const FOUR_STATE_BENCH: &str = r#"
module rig;
  reg clk = 0, cs_n = 1, wr_n = 1, rd_n = 1, ld = 0;
  wire [17:0] pins;
  vfd_core core(.clk(clk), .d_in(8'h41), .cs_n(cs_n), .a0(1'b0), .wr_n(wr_n), .rd_n(rd_n), .ld(ld),
    .rxd(1'b1), .reset_n(1'b1), .cfg_bus(2'd0), .cfg_baud(3'd6), .cfg_parity(2'd0), .cfg_font(1'b0),
    .cfg_self_test(1'b0), .cfg_dim(3'd0), .cfg_fast(1'b1), .cfg_short_time(1'b1),
    .d_out(pins[7:0]), .d_oe(pins[8]), .busy(pins[9]), .bell(pins[10]), .tube_clk(pins[11]),
    .tube_data(pins[12]), .tube_latch(pins[13]), .tube_blank(pins[14]), .hv_enable_n(pins[15]),
    .filament_a_n(pins[16]), .filament_b_n(pins[17]));
  integer cycle;
  initial begin
    for (cycle = 0; cycle < 5 * `SLOT; cycle = cycle + 1) begin
      #1 if (^pins === 1'bx) begin $display("cycle %0d: %b", cycle, pins); $finish; end
      cs_n = cycle < 1300 || cycle > 1330;
      wr_n = cycle != 1305;
      rd_n = cycle != 1320;
      ld = cycle == 1305;
      #1 clk = 1;
      #1 clk = 0;
    end
    if (pins[9] || pins[15]) $display("not running: %b", pins);
  end
endmodule
"#;

/// Runs the commands beside `core.v`, and returns their complaints: a clean run prints nothing.
fn complaints(verilog: &str, commands: &[&[&str]]) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("core.v"), verilog).unwrap();
    std::fs::write(folder.path().join("bench.v"), FOUR_STATE_BENCH).unwrap();
    let run = |words: &&[&str]| {
        let mut command = Command::new(words[0]);
        let output = command.args(&words[1..]).current_dir(&folder).output();
        let output = output.unwrap_or_else(|error| panic!("{} is needed: {error}", words[0]));
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success() || !text.is_empty());
        text
    };
    commands.iter().map(run).collect()
}

fn lint(verilog: &str) -> String {
    complaints(verilog, &[&["verilator", "--lint-only", "-Wall", "core.v"]])
}

fn icarus(verilog: &str, config: &Config) -> String {
    let slot = format!("-DSLOT={}", config.wiring().slot_cycles);
    let compile = ["iverilog", "-g2005", &slot, "bench.v", "core.v"];
    complaints(verilog, &[&compile, &["vvp", "a.out"]])
}

fn yosys(verilog: &str) -> String {
    let script = "read_verilog core.v; hierarchy -check -top vfd_core; proc; flatten; \
        check -assert; select -assert-none t:$dlatch";
    complaints(verilog, &[&["yosys", "-q", "-p", script]])
}

/// A tube larger than the screen, in bands of one character, with the shortest slot.
fn odd_tube(name: &str) -> Config {
    let config = Config::new(name).unwrap();
    let anodes = (0..39).map(|dot| ChainBit::Anode { character: 0, dot });
    let wiring = Wiring {
        blanking: vfd_spec::wiring::Blanking::Pin,
        latch_is_low: false,
        columns: 25,
        grids: 100,
        characters_per_grid: 1,
        chain: (0..100).map(ChainBit::Grid).chain(anodes).collect(),
        slot_cycles: Wiring::MIN_SLOT_CYCLES,
        blank_cycles: Wiring::MIN_BLANK_CYCLES,
    };
    config.with_wiring(wiring)
}

fn assert_clean(tool: impl Fn(&str, &Config) -> String) {
    let standard = Module::all().iter().map(Config::from);
    for config in standard.chain(["flip", "noritake", "century-100"].map(odd_tube)) {
        let complaints = tool(&core_verilog(&config), &config);
        assert_eq!(complaints, "", "{}", config.module().name());
    }
}

#[test]
fn every_core_passes_verilators_lint() {
    assert_clean(|verilog, _| lint(verilog));
}

#[test]
fn no_unknown_level_reaches_a_pin_under_icarus() {
    assert_clean(icarus);
}

#[test]
fn yosys_finds_no_latch_loop_or_undriven_wire() {
    assert_clean(|verilog, _| yosys(verilog));
}

#[test]
fn each_tool_notices_a_planted_fault() {
    let config = Config::new("flip").unwrap();
    let planted = |old, new| core_verilog(&config).replacen(old, new, 1);
    assert!(lint(&planted("+ 13'd1", "+ 14'd1")).contains("WIDTH"));
    assert!(icarus(&planted("scan_chain_data = 1'd0;", ""), &config).contains("cycle 0"));
    assert!(yosys(&planted("assign busy", "// assign busy")).contains("no driver"));
}
