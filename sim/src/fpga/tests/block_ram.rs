//! Our model of the block RAM, against the one that comes with Yosys.

use crate::fpga::netlist::BLOCK_RAM;
use crate::tools;
use std::fs;
use std::process::Command;

/// Random reads and writes in every pair of widths. It prints how many reads differed.
const BENCH: &str = "
module bench;
  reg clk = 0;
  reg [63:0] noise;
  integer differences = 0;
  genvar mode;
  for (mode = 0; mode < 16; mode = mode + 1) begin
    wire [15:0] ours, theirs;
    `define RAM(kind, name, out) kind #(.READ_MODE(mode / 4), .WRITE_MODE(mode % 4), CONTENTS) name ( \\
      .RCLK(clk), .WCLK(clk), .RE(noise[0]), .RCLKE(|noise[2:1]), .WE(noise[3]), .WCLKE(noise[4]), \\
      .RADDR(noise[15:5]), .WADDR(noise[26:16]), .MASK(noise[47:32]), .WDATA(noise[63:48]), .RDATA(out));
    `RAM(our_ram, one, ours)
    `RAM(SB_RAM40_4K, other, theirs)
    always @(negedge clk) if (^theirs !== 1'bx && ours !== theirs) differences = differences + 1;
  end
  initial begin
    repeat (2000) begin noise = {$random, $random}; #1 clk = 1; #1 clk = 0; #1; end
    $display(\"%0d\", differences);
  end
endmodule
";

fn differences(model: &str) -> u32 {
    let folder = tempfile::tempdir().unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    let contents =
        (0..16).map(|it| format!(".INIT_{it:X}(256'h{:x}{:032x})", rng.u128(..), rng.u128(..)));
    let bench = BENCH.replace("CONTENTS", &Vec::from_iter(contents).join(", "));
    fs::write(
        folder.path().join("bench.v"),
        bench + &model.replace("SB_RAM40_4K", "our_ram"),
    )
    .unwrap();
    let run = |program, arguments: &[&str]| {
        tools::run(Command::new(program).args(arguments).current_dir(&folder)).unwrap()
    };
    run(
        "yosys",
        &["-q", "-p", "write_file cells.v +/ice40/cells_sim.v"],
    );
    run(
        "iverilog",
        &[
            "-g2012",
            "-DNO_ICE40_DEFAULT_ASSIGNMENTS",
            "-sbench",
            "bench.v",
            "cells.v",
        ],
    );
    run("vvp", &["a.out"]).trim().parse().unwrap()
}

#[test]
fn the_block_ram_reads_as_yosyss_model_does_in_every_mode() {
    assert_eq!(differences(BLOCK_RAM), 0);
    assert_ne!(differences(&BLOCK_RAM.replace("{2'd3,", "{2'd2,")), 0);
}
