//! Who may write when, what a capture can tell, and what is kept.

use super::module_pairs::word;
use super::wave::*;
use super::{play, tally};
use crate::Register;
use crate::check::{Check, Rule, Side};
use crate::host::Host;
use crate::rig::{Probe, Rig};
use crate::{Bus, Config, Module, Time};

fn verdict(setup: &str, wave: &str, rule: &str) -> (u64, u64) {
    let tally = tally(setup, wave, rule);
    (tally.violations, tally.warnings)
}

#[test]
fn a_host_that_has_seen_ibf_clear_may_write_while_a_command_runs() {
    let wave = |status| {
        format!(
            "{} 5000 {} {} 1000000",
            write(0x0A),
            read(1, status),
            write(b'A')
        )
    };
    assert_eq!(verdict("flip", &wave(0), "write-while-busy"), (0, 0));
    assert_eq!(
        verdict("flip capture", &wave(0), "write-while-busy"),
        (0, 0)
    );
    assert_eq!(
        verdict("flip capture", &wave(2), "write-while-busy"),
        (1, 0)
    );
}

#[test]
fn a_blind_host_that_waits_exactly_the_datasheets_time_is_fine() {
    for (module, us) in [
        ("flip", 150),
        ("century-105", 170),
        ("noritake", 200),
        ("samsung", 500),
    ] {
        for setup in [module.to_owned(), format!("{module} capture")] {
            assert_eq!(play(&setup, &writes(b"Hello", us * US)).violations(), []);
            assert!(
                !play(&setup, &writes(b"Hello", (us - 1) * US))
                    .violations()
                    .is_empty()
            );
        }
    }
}

#[test]
fn a_write_before_the_command_has_committed_still_gets_its_limit() {
    let checker = play("flip", &(writes(b"\x0AA", 3 * US) + "1000000"));
    let found = &checker.violations()[0];
    assert_eq!(
        (found.measured, found.limit),
        (Some(Time::from_us(3)), Some(Time::from_us(710)))
    );
}

#[test]
fn a_change_at_the_latching_edge_is_held_but_breaks_a_hold_time() {
    let wave = "cs=0 d=41 500 wr=0 500 wr=1 d=00 cs=1 500";
    assert_eq!(play("flip", wave).violations(), []);
    assert_eq!(verdict("noritake", wave, "data-hold"), (1, 0));
    assert_eq!(verdict("noritake", wave, "cs-hold"), (0, 0));
}

#[test]
fn another_devices_cycles_do_not_count() {
    let checker = play("flip", "wr=0 10 d=41 10 wr=1 a0=1 10 rd=0 10 rd=1 10");
    assert_eq!(checker.violations(), []);
}

#[test]
fn a_coarse_capture_decides_only_what_is_a_whole_sample_from_the_limit() {
    let strobe = |ns| format!("cs=0 d=41 500 wr=0 {ns} wr=1 500");
    for (ns, expected) in [
        (150, (1, 0)),
        (151, (0, 1)),
        (250, (0, 1)),
        (349, (0, 1)),
        (350, (0, 0)),
    ] {
        assert_eq!(
            verdict("flip capture every=100", &strobe(ns), "tWW"),
            expected,
            "{ns} ns"
        );
    }
    let checker = play("flip capture every=100", &strobe(200));
    assert!(
        checker.warnings()[0]
            .message
            .contains("too coarse to decide")
    );
}

#[test]
fn a_rule_that_was_never_exercised_says_so_and_why() {
    let said = |rule| tally("flip capture", &write(b'A'), rule).to_string();
    assert_eq!(said("tWW"), "checked 1 time, worst margin +250 ns");
    assert_eq!(said("tRR"), "never exercised");
    assert_eq!(said("power-up-wait"), "never exercised");
    assert_eq!(
        said("tDF"),
        "never exercised: a shared bus does not show who drives it"
    );
}

#[test]
fn the_levels_with_which_a_capture_begins_are_not_edges() {
    let checker = play(
        "flip capture cold",
        "reset=0 rd=0 cs=0 10 rd=1 10 reset=1 10",
    );
    assert_eq!(checker.violations(), []);
}

#[test]
fn every_violation_is_counted_but_only_the_first_are_kept() {
    let checker = play("flip", &"cs=0 500 rd=0 100 rd=1 ".repeat(500));
    let counted: u64 = checker.tallies().iter().map(|tally| tally.violations).sum();
    assert_eq!((counted, checker.violations().len()), (500, 10));
    assert_eq!(checker.violations()[0].at, Time::from_ns(600_001_600));
}

#[test]
fn a_scan_that_never_goes_on_is_found_at_the_end() {
    let wave = word(&[3]) + "tube_blank=0 5000000";
    assert_eq!(verdict("flip capture", &wave, "on-time"), (1, 0));
    assert_eq!(verdict("flip capture", &wave, "scan-stall"), (1, 0));
}

#[test]
fn flickerless_mode_may_take_fifteen_times_as_long() {
    let slow = |ns| format!("cs=0 d=41 500 wr=0 500 wr=1 busy=1 {ns} busy=0 1000");
    let after = |bytes: &[u8], ns| {
        verdict(
            "noritake capture",
            &(writes(bytes, 3 * MS) + &slow(ns)),
            "execution-time",
        )
    };
    assert_eq!(after(b"\x1BS", 3 * MS), (0, 0));
    assert_eq!(after(b"\x1BS", 3 * MS + 1), (1, 0));
    assert_eq!(after(b"\x1BS\x1BI", MS), (1, 0));
}

struct Watcher;

impl Probe for Watcher {
    fn watches_scan(&self) -> bool {
        true
    }
}

fn watch(config: Config, bytes: &[u8]) -> crate::check::Checker {
    let mut host = Host::start(Rig::with_probe(
        config.with_pace(crate::Pace::Fast),
        Watcher,
    ));
    bytes
        .iter()
        .for_each(|&byte| host.send(Register::Data, byte));
    host.wait(Time::from_ms(35));
    host.rig.checker.finish(host.rig.now());
    host.rig.checker
}

#[test]
fn every_model_exercises_and_keeps_every_tube_rule() {
    for module in Module::all() {
        let checker = watch(module.into(), b"\x01\x94\x01\x7F\x01\x0EHi");
        assert_eq!(checker.violations(), [], "{}", module.name());
        for tally in checker
            .tallies()
            .iter()
            .filter(|it| it.rule.side == Side::Tube)
        {
            assert!(tally.checked > 0, "{} {}", module.name(), tally.rule.name);
        }
    }
}

#[test]
fn a_vornes_slow_refresh_is_the_hosts_doing_and_only_a_warning() {
    let checker = watch(config("vorne"), b"Hello, and goodbye. \x01\x7F\x01\x0E");
    assert_eq!(checker.violations(), []);
    assert!(
        checker.warnings()[0]
            .message
            .contains("digit counter is at 32")
    );
}

#[test]
fn no_module_has_two_rules_with_one_name_or_one_measure() {
    for module in Module::all() {
        let with_bus = |&bus: &Bus| Config::from(module).with_bus(bus).unwrap();
        for config in module.buses().iter().map(with_bus).chain([module.into()]) {
            for rule in Rule::all(&config) {
                let clashes =
                    |it: &&Rule| it.name.eq_ignore_ascii_case(rule.name) || it.check == rule.check;
                assert_eq!(
                    Rule::all(&config).filter(clashes).count(),
                    1,
                    "{}",
                    rule.name
                );
            }
            let pulse = Rule::find(&config, Check::ResetPulse).and_then(Rule::time);
            assert_eq!(pulse, module.spec().reset_pulse);
        }
    }
}

#[test]
fn noise_on_every_pin_is_counted_within_bounds() {
    let mut rng = fastrand::Rng::with_seed(4);
    let pins =
        "cs a0 wr rd ld rxd reset d0 d1 d7 busy d_oe tube_clk tube_data tube_latch tube_blank";
    let pins: Vec<&str> = pins.split(' ').collect();
    for module in [
        "flip",
        "noritake",
        "samsung",
        "vorne",
        "century-105 motorola",
        "century-105 lcd",
    ] {
        for how in ["", " fast", " capture", " capture cold every=40"] {
            let mut change = |_| {
                let (pin, scale) = (pins[rng.usize(..pins.len())], rng.u32(..21));
                format!("{pin}={} {} ", rng.u8(..2), rng.u32(..1 << scale))
            };
            let wave: String = (0..20_000).map(&mut change).collect();
            let checker = play(&format!("{module}{how}"), &wave);
            let (kept, tallies) = (checker.violations(), checker.tallies());
            assert!((1..=10 * tallies.len()).contains(&kept.len()));
            assert!(kept.is_sorted_by_key(|finding| finding.at));
            for tally in tallies {
                assert!(
                    tally.violations + tally.warnings <= tally.checked,
                    "{tally:?}"
                );
            }
        }
    }
}
