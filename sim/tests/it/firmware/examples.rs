//! The sketches of `examples/arduino/`, and the outputs of a run.

use super::*;
use crate::support::{Running, eventually, report};
use rustix::process::Signal;
use std::fs;
use std::sync::LazyLock;
use tempfile::tempdir;

const PARALLEL: &str = include_str!("../../../../examples/arduino/parallel/parallel.ino");
const SERIAL: &str = include_str!("../../../../examples/arduino/serial/serial.ino");
const FAULTY: &str = include_str!("../../../../examples/arduino/faulty/faulty.ino");
const MEGA: &str = "arduino:avr:mega:cpu=atmega2560";

static PARALLEL_ELF: LazyLock<PathBuf> = LazyLock::new(|| sketch("parallel", PARALLEL));
pub static SERIAL_ELF: LazyLock<PathBuf> = LazyLock::new(|| sketch("serial", SERIAL));
pub static FAULTY_ELF: LazyLock<PathBuf> = LazyLock::new(|| sketch("faulty", FAULTY));

/// The module and the options of the command in a sketch's opening comment.
fn as_it_says(sketch: &str) -> String {
    let (_, command) = sketch.split_once("vfd firmware ").unwrap();
    let words = command.lines().next().unwrap().split(' ');
    Vec::from_iter(words.filter(|it| !it.ends_with(".elf") && *it != "--live")).join(" ")
}

fn line_of(sketch: &str, text: &str) -> usize {
    1 + sketch.lines().position(|it| it.contains(text)).unwrap()
}

#[test]
fn the_parallel_sketch_polls_and_reads_back_from_every_kind_of_file() {
    for extension in ["elf", "hex", "with_bootloader.hex"] {
        let file = PARALLEL_ELF.with_extension(extension);
        let report = run(0, &file, &(as_it_says(PARALLEL) + " --time 600ms"));
        assert_eq!(top_row(&report), "Hello from an Uno");
        assert_eq!(
            report["uarts"][0]["text"],
            "Read back: Hello from an Uno\r\n"
        );
        assert_eq!(report["reads"], Value::from(&b"Hello from an Uno"[..]));
        assert_eq!(report["warnings"].as_array().unwrap().len(), 0);
    }
}

#[test]
fn firmware_model_and_rtl_run_together() {
    let words = as_it_says(PARALLEL) + " --time 540ms --lockstep";
    let output = ending_with(0, &mut firmware(&PARALLEL_ELF, &words));
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_has(
        &printed,
        "UART 0 printed:\n    Read back: Hello from an Uno\n",
    );
    assert_has(&printed, "|Hello from an Uno   |");
    assert_has(&printed, "cycles compared with the RTL");
}

#[test]
fn a_core_that_differs_stops_the_firmware() {
    let folder = tempdir().unwrap();
    ending_with(0, vfd("rtl samsung -o .").current_dir(&folder));
    let words = as_it_says(SERIAL) + " --lockstep --verilog vfd_core.v --json";
    let output = ending_with(1, firmware(&SERIAL_ELF, &words).current_dir(&folder));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(finding(&report, "lockstep")["at_ns"].as_u64().unwrap() < 10_000_000);
}

#[test]
fn the_serial_sketch_is_drawn_filmed_and_traced() {
    let folder = tempdir().unwrap();
    let words =
        as_it_says(SERIAL) + " --time 1200ms --png a.png --gif a.gif --vcd a.vcd --html a.html";
    let ran = report(firmware(&SERIAL_ELF, &words).current_dir(&folder));
    let rows = Vec::from_iter(strings(&ran["text"]).into_iter().map(str::trim_end));
    assert_eq!(rows, ["Hello over one wire", "", "Up for 1 s", ""]);
    assert_eq!(ran["uarts"].as_array().unwrap().len(), 0);
    for (file, start) in [
        ("a.png", &b"\x89PNG"[..]),
        ("a.gif", b"GIF89a"),
        ("a.html", b"<!"),
    ] {
        assert!(
            fs::read(folder.path().join(file))
                .unwrap()
                .starts_with(start)
        );
    }
    let checked = report(vfd("check noritake a.vcd").current_dir(&folder));
    assert_eq!(checked["dots"], ran["dots"]);
}

#[test]
fn a_live_run_shows_the_text_and_ends_with_a_report_on_ctrl_c() {
    let folder = tempdir().unwrap();
    let output = folder.path().join("output");
    let mut command = firmware(&SERIAL_ELF, &(as_it_says(SERIAL) + " --live --time 60min"));
    let mut live = Running::start(command.stdout(fs::File::create(&output).unwrap()));
    let printed = || fs::read_to_string(&output).unwrap();
    eventually("the text", || printed().contains("|Up for ").then_some(()));
    live.signal(Signal::INT);
    assert_eq!(live.end().code(), Some(0));
    assert_has(&printed(), "noritake: cursor at");
}

#[test]
fn the_faulty_sketchs_bug_is_named_with_its_function() {
    let words = as_it_says(FAULTY) + " --time 10ms";
    let report = run(1, &FAULTY_ELF, &words);
    assert_eq!(top_row(&report), "Too fast");
    let found = finding(&report, "wr-pulse");
    // SBI takes two cycles of 62.5 ns.
    assert_eq!(
        (&found["measured_ns"], &found["limit_ns"]),
        (&125.into(), &160.into())
    );
    let edge = format!("pulseWrite (faulty.ino:{})", line_of(FAULTY, "PORTB |="));
    assert_has(found["place"].as_str().unwrap(), &edge);
    let printed = ending_with(1, &mut firmware(&FAULTY_ELF, &words)).stderr;
    assert_has(&String::from_utf8(printed).unwrap(), &edge);

    let from_hex = run(1, &FAULTY_ELF.with_extension("hex"), &words);
    assert_eq!(finding(&from_hex, "wr-pulse").get("place"), None);
}

/// The Arduino IDE's compiler writes DWARF.
#[test]
fn dwarf_names_inlined_functions_too() {
    let text = FAULTY.replace("__attribute__((noinline))", "");
    let options = ["-prefs", "compiler.c.elf.extra_flags=-gdwarf-2"];
    let elf = arduino::build(&folder(), arduino::UNO, "inlined", &text, &options);
    let report = run(1, &elf, &(as_it_says(FAULTY) + " --time 10ms"));
    let [edge, call, outer] =
        ["PORTB |=", "  pulseWrite();", "put(*next)"].map(|it| line_of(&text, it));
    assert_eq!(
        finding(&report, "wr-pulse")["place"],
        format!(
            "pulseWrite (inlined.ino:{edge}), called from put (inlined.ino:{call}), from setup (inlined.ino:{outer})"
        )
    );
}

/// Also past `digitalWrite`, a call that became a jump, and a return address of three bytes.
#[test]
fn a_mega_has_its_pins_and_uarts_and_names_a_stray_strobe() {
    let text = "
        struct Display { void begin(); };
        volatile byte wr = 53;
        __attribute__((noinline)) void Display::begin() { pinMode(wr, OUTPUT); digitalWrite(wr, HIGH); }
        void setup() {
          for (byte pin = 0; pin < NUM_DIGITAL_PINS; pin++) if (pin != 53) { pinMode(pin, OUTPUT); digitalWrite(pin, LOW); }
          Display().begin();
          delay(5);
          Serial.begin(9600), Serial1.begin(19200, SERIAL_8E1), Serial3.begin(9600);
          Serial.print(\"zero\"), Serial1.print(\"one\"), Serial3.print(\"three\");
        }
        void loop() {}";
    let elf = arduino::build(&folder(), MEGA, "mega", text, &[]);
    let words = "noritake --mcu mega --time 20ms";
    let report = run(1, &elf, &format!("{words} --map d=PD4 --map wr_n=53"));
    let place = finding(&report, "power-up-wait")["place"].as_str().unwrap();
    assert_eq!(
        place,
        "Display::begin (mega.ino:4), called from main (mega.ino:7)"
    );

    let report = run(
        0,
        &elf.with_extension("hex"),
        &format!("{words} --map rxd=18"),
    );
    assert_eq!(top_row(&report), "one");
    let printed = report["uarts"].as_array().unwrap().iter();
    let printed = Vec::from_iter(printed.map(|it| format!("{} {}", it["uart"], it["text"])));
    assert_eq!(printed, ["0 \"zero\"", "3 \"three\""]);

    // The core's own tables say which port pin has which number.
    let refused = ending_with(2, &mut firmware(&elf, &format!("{words} --map rxd=PJ7"))).stderr;
    let refused = String::from_utf8(refused).unwrap();
    let (_, pins) = refused.split_once("drove are: ").unwrap();
    let moved = Vec::from_iter(pins.split(", ").map(|it| it.split(' ').next().unwrap()));
    let numbers = (0..53).map(|it| it.to_string());
    let expected = numbers
        .chain((0..16).map(|it| format!("A{it}")))
        .chain(["53".into()]);
    assert_eq!(moved, Vec::from_iter(expected));
}
