use super::flow::{check_size, check_speed, fmax_mhz};
use super::sdf::{Graph, Span, is_clock};
use super::*;
use crate::lockstep::Origin;
use std::fs;
use vfd_model::{Bus, Pace};
use vfd_rtl::board::Delays;

fn fast(module: &str) -> Config {
    Config::new(module).unwrap().with_pace(Pace::Fast)
}

fn missed(build: &Build) -> Vec<&str> {
    build
        .delays
        .iter()
        .filter(|it| it.is_missed())
        .map(|it| it.what)
        .collect()
}

#[test]
fn a_bitstream_keeps_the_bus_timing_and_agrees_with_its_own_model_only() {
    let folder = tempfile::tempdir().unwrap();
    let flip = top(fast("flip"), "icestick", false).unwrap();
    fs::write(bitstream_in(folder.path()), "an earlier one").unwrap();
    let build = build(&flip, folder.path()).unwrap();
    assert_eq!((build.delays.len(), missed(&build)), (9, vec![]));
    assert!(!folder.path().join("vfd_top.bin.old").exists());

    let bitstream = fs::read(bitstream_in(folder.path())).unwrap();
    let trace = folder.path().join("mismatch.vcd");
    let origin = Origin {
        module: "flip",
        seed: Some(1),
        command: String::new(),
        trace,
    };
    let right = verify(&flip, &bitstream, &origin).unwrap();
    assert_eq!(right.failures, [""; 0]);
    assert!(
        right.cycles_compared > 1_000_000 && right.reads_compared > 1,
        "{right:?}"
    );
    assert_eq!(right.pins.len(), 9);

    let mut wiring = flip.config.wiring().clone();
    wiring.chain.swap(58, 59);
    let other_tube = top(fast("flip").with_wiring(wiring), "icestick", false).unwrap();
    let wrong = verify(&other_tube, &bitstream, &origin).unwrap();
    assert!(wrong.failures[0].contains("tube_data: model"), "{wrong:?}");

    let other_chip = top(fast("flip"), "icebreaker", false).unwrap();
    assert!(
        verify(&other_chip, &bitstream, &origin)
            .unwrap_err()
            .to_string()
            .contains("not for the icebreaker")
    );
    assert!(
        verify(&flip, b"text", &origin)
            .unwrap_err()
            .to_string()
            .contains("not an iCE40 bitstream")
    );
}

#[test]
fn without_its_delay_lines_a_board_misses_the_hold_times_and_fights_the_shifter() {
    let folder = tempfile::tempdir().unwrap();
    let mut flip = top(fast("flip"), "icestick", false).unwrap();
    flip.delays = Delays {
        turn_on: 2,
        turn_off: 2,
        ..Delays::default()
    };
    let build = build(&flip, folder.path()).unwrap();
    // Whether the turn back is missed too depends on the placement.
    let missed = missed(&build);
    for what in [
        "data hold needed",
        "address hold needed",
        "shifter turned, to FPGA driving",
    ] {
        assert!(missed.contains(&what), "{what}: {missed:?}");
    }
    assert!(!build.keeps_bus_timing() && build.report(&flip).contains("MISSED by"));
}

#[test]
fn a_failed_build_sets_the_earlier_bitstream_aside() {
    let folder = tempfile::tempdir().unwrap();
    let mut vorne = top(fast("vorne"), "icestick", false).unwrap();
    // More look-up tables than the chip has.
    vorne.delays.data = 160;
    fs::write(bitstream_in(folder.path()), "an earlier one").unwrap();
    let error = build(&vorne, folder.path()).unwrap_err().to_string();
    assert!(
        error.contains("does not fit the icestick") && error.contains("logic cells of 1280"),
        "{error}"
    );
    let left: Vec<_> = fs::read_dir(folder.path())
        .unwrap()
        .map(|it| it.unwrap().file_name())
        .collect();
    assert_eq!(left, ["vfd_top.bin.old"]);
}

#[test]
fn only_the_buses_with_short_hold_times_get_delay_lines() {
    let delays = |config| top(config, "icebreaker", false).unwrap().delays;
    let (intel, noritake) = (delays(fast("flip")), delays(fast("noritake")));
    let motorola = delays(fast("century-105").with_bus(Bus::Motorola).unwrap());
    assert!(intel.data > motorola.data && motorola.data > 0);
    assert_eq!(
        (noritake.data, noritake.address),
        (motorola.data, intel.address)
    );
    for module in ["samsung", "vorne"] {
        assert_eq!(
            (delays(fast(module)).data, delays(fast(module)).address),
            (0, 0)
        );
    }
}

#[test]
fn the_routers_log_gives_the_size_and_the_core_clocks_final_speed() {
    let log = "Info: \t         ICESTORM_LC:   900/ 1280    70%\nInfo: \t        ICESTORM_RAM:    17/   16   106%\n\
               Info: Max frequency for clock  'clk$SB_IO_IN_$glb_clk': 30.00 MHz (PASS at 18.00 MHz)\n\
               Warning: Max frequency for clock  'clk$SB_IO_IN_$glb_clk': 17.90 MHz (FAIL at 18.00 MHz)\n\
               Info: Max frequency for clock 'wr_n_in_$glb_clk': 200.00 MHz (PASS at 18.00 MHz)\n";
    let flip = top(fast("flip"), "icestick", false).unwrap();
    assert!(
        check_size(&flip, log)
            .unwrap_err()
            .to_string()
            .contains("it needs 17 block RAMs of 16;")
    );
    assert_eq!(fmax_mhz(log), Some(17.9));
    assert!(check_speed(&flip, 17.9).is_err() && check_speed(&flip, 18.0).is_ok());
}

#[test]
fn paths_add_up_and_stop_at_a_clock() {
    let sdf = r"(TIMESCALE 1ps)
        (INTERCONNECT d\[0\]/OUT gate/I0 (100:100:100) (100:100:100))
        (INTERCONNECT d\[0\]/OUT gate/I1 (700:700:700) (700:700:700))
        (INTERCONNECT gate/O ff/CLK (30:30:30) (30:30:30))
        (INSTANCE gate)
        (IOPATH I0 O (10:10:10) (10:10:10))
        (IOPATH I1 O (20:20:20) (20:20:25))
        (INSTANCE ff)
        (IOPATH CLK O (5:5:5) (5:5:5))
        (SETUPHOLD (posedge I0) (posedge CLK) (7:7:7) (3:3:3))";
    let (graph, start) = (Graph::parse(sdf).unwrap(), ["d[0]/OUT".to_owned()]);
    let arrivals = graph.arrivals(&start, is_clock);
    assert_eq!(
        arrivals["ff/CLK"],
        Span {
            least: 140,
            most: 755
        }
    );
    assert!(!arrivals.contains_key("ff/O"));
    let check = &graph.checks[0];
    assert_eq!(
        (
            check.data.as_str(),
            check.clock.as_str(),
            check.setup,
            check.hold
        ),
        ("ff/I0", "ff/CLK", 7, 3)
    );
}
