//! Firmware that goes wrong by itself, and wires that cannot be.

use super::examples::SERIAL_ELF;
use super::*;
use crate::support::refusal;

/// Shows an A, and then calls `culprit`.
fn run_into(status: i32, name: &str, culprit: &str) -> Value {
    let text = format!(
        "volatile uint8_t sink;
        __attribute__((noinline)) void culprit(void) {{ {culprit}; sink = 1; }}
        int main(void) {{ MCUSR = 0; wdt_disable(); begin(); put('A'); culprit(); put('B'); }}"
    );
    run(
        status,
        &program(name, &text),
        &format!("samsung {PORT_D} --time 25ms"),
    )
}

#[test]
fn a_crash_ends_the_run_with_its_cause_and_place() {
    for (name, culprit, cause) in [
        ("opcode", r#"asm(".word 0x0001")"#, "0001 at address"),
        (
            "wild_jump",
            "((void (*)(void))0x3000)()",
            "off the end of the flash",
        ),
        ("recursion", "culprit()", "stack overflowed"),
    ] {
        let report = run_into(1, name, culprit);
        let found = finding(&report, "crash");
        assert_has(found["message"].as_str().unwrap(), cause);
        assert_has(found["place"].as_str().unwrap(), "culprit");
        assert_eq!(top_row(&report), "A");
    }
}

/// `SoftwareSerial(-1, pin)` does both, and runs on real boards.
#[test]
fn the_firmware_goes_on_after_an_access_outside_the_ram() {
    for (status, rule, culprit) in [
        (0, "wild-read", "sink = *(volatile char *)0x9000"),
        (1, "wild-write", "*(volatile char *)0xFFFF = 1"),
    ] {
        let report = run_into(status, rule, culprit);
        assert_has(finding(&report, rule)["place"].as_str().unwrap(), "culprit");
        assert_eq!(top_row(&report), "AB");
    }
}

#[test]
fn a_restart_is_told_with_its_cause() {
    for (name, culprit, cause) in [
        (
            "null",
            "void (*volatile nothing)(void) = 0; nothing()",
            "address 0",
        ),
        (
            "unhandled",
            "TIMSK0 = 1, TCCR0B = 1; sei(); for (;;) {}",
            "Interrupt 16",
        ),
        (
            "watchdog",
            "wdt_enable(WDTO_15MS); sleep_mode()",
            "watchdog",
        ),
        (
            "dozing",
            "wdt_enable(WDTO_15MS); sei(); sleep_mode()",
            "watchdog",
        ),
    ] {
        let report = run_into(0, name, culprit);
        assert_has(
            finding(&report, "restart")["message"].as_str().unwrap(),
            cause,
        );
        assert!(top_row(&report).starts_with("AA"), "{name}");
    }
}

#[test]
fn firmware_that_misses_the_mapped_pins_is_told_which_it_drove() {
    let message = refusal(&mut firmware(
        &SERIAL_ELF,
        "noritake --map rxd=0 --time 200ms",
    ));
    assert_has(
        &message,
        "never changed the level of a mapped pin in 200 ms",
    );
    assert_has(&message, "drove are: 1 (PD1).");
    assert_has(&message, "Hello over one wire");

    // The default time is finite.
    let idle = program("idle", "int main(void) { sleep_mode(); }");
    assert_has(
        &refusal(&mut firmware(&idle, "flip --map rxd=1")),
        "in 5 s. It drove no pin",
    );

    let elf = program("wrong_strobe", "int main(void) { begin(); put('A'); }");
    let report = run(
        0,
        &elf,
        &format!("samsung {DATA_PINS} --map wr_n=A0 --time 5ms"),
    );
    assert_has(
        finding(&report, "no-traffic")["message"].as_str().unwrap(),
        "never drove d6, wr_n.",
    );
}

#[test]
fn impossible_options_are_refused() {
    for (words, cause) in [
        (
            "",
            "as in --map d=2,3,4,5,6,7,8,9 --map wr_n=10, or --map rxd=1",
        ),
        ("--map d=2,3", "goes to wr_n"),
        ("--port serial --map d=2 --map wr_n=3", "no pin goes to rxd"),
        ("--map rxd", "write PIN=MCU_PIN"),
        (
            "--map rxd=20",
            "--map rxd=20: the uno (atmega328p) has no pin \"20\"",
        ),
        ("--map rxd=PE1", "has no pin \"PE1\""),
        ("--map rxd=A6 --mcu nano", "analog input only"),
        ("--map rd_n=4", "noritake has no pin \"rd_n\""),
        (
            "--map d=2,3,4 --map wr_n=PD3",
            "pin 3 (PD3) is mapped twice, to d1 and to wr_n",
        ),
        ("--map d=2,3 --map DB1=4", "d1 is mapped twice"),
        ("--map d=1,2,3,4,5,6,7,8,9", "9 pins, and d takes at most 8"),
        ("--map busy=low", "cannot be tied"),
        ("--map rxd=1 --mcu meega", "Did you mean mega?"),
        ("--map rxd=1 --clock 1GHz", "write a frequency"),
        ("--map rxd=1 --time 0s", "--time must be longer"),
        ("--map rxd=1 --time 1441min", "limit of 24 hours"),
    ] {
        assert_has(
            &refusal(&mut firmware(&SERIAL_ELF, &format!("noritake {words}"))),
            cause,
        );
    }
}

#[test]
fn without_simavr_it_says_what_to_install() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = firmware(&SERIAL_ELF, "noritake --map rxd=1");
    command
        .env("VFD_CACHE", folder.path())
        .env("PATH", folder.path());
    assert_has(&refusal(&mut command), "needs a C compiler");
    // A compiler that finds no header.
    std::os::unix::fs::symlink("/bin/false", folder.path().join("cc")).unwrap();
    assert_has(
        &refusal(&mut command),
        "simavr is not installed. On Debian or Ubuntu: sudo apt-get",
    );
}

#[test]
fn a_read_far_past_the_flash_does_not_end_the_run() {
    let text = "#include <avr/pgmspace.h>
        int main(void) { begin(); put('A' + pgm_read_byte_far(0xF00000)); for (;;) {} }";
    let elf = program_for("atmega2560", "far_read", text);
    let data = "d=PD0,PD1,PD2,PD3,PD4,PD5,PD6,PD7";
    let words = format!("samsung --mcu mega --map {data} --map wr_n=PB1 --time 5ms");
    assert_eq!(shown(&elf, &words), "A");
}
