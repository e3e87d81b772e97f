//! A ribbon cable rings. Behind the adapter's filter, a runt of up to 5 ns within 30 ns of either
//! edge of a strobe must not add, lose or spoil a byte. `make circuit` tries the filter itself.

use std::process::Command;
use vfd_rtl::board::circuit::{RUNT_DELAY, STROBE_FALLING, STROBE_RISING};
use vfd_spec::{Config, Time};

const LONGEST_RUNT: Time = Time::from_ns(5);

/// How long a level must last to pass a filter, and that filter's whole delay, rising and falling.
fn filters() -> [(Time, [Time; 2]); 2] {
    let (rise, fall) = (STROBE_RISING, STROBE_FALLING);
    [
        (rise.least.min(fall.least), [rise.least, fall.least]),
        // A runt starts the wait again, so here it delays an edge by as much as the circuit allows.
        (RUNT_DELAY - LONGEST_RUNT, [rise.most, fall.most]),
    ]
}

/// How many transfers go wrong. `flags` are those of `runts.v` that are set.
fn wrong_transfers(module: &str, flags: &[&str], (settle, delays): (Time, [Time; 2])) -> u32 {
    let folder = tempfile::tempdir().unwrap();
    let core = vfd_rtl::core_verilog(&Config::new(module).unwrap());
    std::fs::write(folder.path().join("core.v"), core).unwrap();
    std::fs::write(folder.path().join("runts.v"), include_str!("runts.v")).unwrap();
    let times = [
        ("SETTLE", settle),
        ("THEN_RISE", delays[0] - settle),
        ("THEN_FALL", delays[1] - settle),
    ];
    let times = times.map(|(name, time)| format!("-D{name}={}", time.as_ps() as f64 / 1e3));
    let flags = ["RESTS_HIGH", "ENABLE", "LOAD", "READS"]
        .map(|it| format!("-D{it}=1'b{}", u8::from(flags.contains(&it))));
    let run = |command: &mut Command| {
        let output = command
            .current_dir(&folder)
            .output()
            .expect("Icarus is needed");
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    run(Command::new("iverilog")
        .args(times)
        .args(flags)
        .args(["runts.v", "core.v"]));
    let printed = run(Command::new("vvp").args(["-n", "a.out"]));
    let counts = printed.lines().next().and_then(|it| it.split_once(' '));
    let (transfers, wrong) = counts.expect("two counts");
    assert_eq!(transfers, "96");
    wrong.parse().unwrap()
}

/// Returns how many go wrong without a filter.
fn assert_filtered(module: &str, flags: &[&str]) -> u32 {
    for filter in filters() {
        assert_eq!(wrong_transfers(module, flags, filter), 0, "{filter:?}");
    }
    wrong_transfers(module, flags, (Time::ZERO, [Time::ZERO; 2]))
}

#[test]
fn a_runt_on_wr_does_harm_only_without_the_filter() {
    assert_ne!(assert_filtered("flip", &["RESTS_HIGH"]), 0);
}

#[test]
fn a_runt_on_rd_does_harm_only_without_the_filter() {
    assert_ne!(assert_filtered("century-120", &["RESTS_HIGH", "READS"]), 0);
}

#[test]
fn a_runt_on_e_does_harm_only_without_the_filter() {
    assert_ne!(assert_filtered("century-120", &["ENABLE"]), 0);
    assert_ne!(assert_filtered("century-120", &["ENABLE", "READS"]), 0);
}

/// The clock samples LD, and no two samples fall within 35 ns.
#[test]
fn a_runt_on_ld_does_no_harm_even_without_the_filter() {
    assert_eq!(assert_filtered("vorne", &["LOAD"]), 0);
}
