//! ELF and hex files: as people save them, damaged, and for other processors.

use super::examples::{FAULTY_ELF, SERIAL_ELF};
use super::*;
use crate::support::refusal;
use std::fs;

const SERIAL: &str = "noritake --map rxd=1 --time 120ms";

fn saved(name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
    let path = folder().join(name);
    fs::write(&path, bytes).unwrap();
    path
}

fn hex_of(elf: &Path) -> PathBuf {
    let hex = elf.with_extension("hex");
    ending_with(
        0,
        Command::new("avr-objcopy").arg("-Oihex").arg(elf).arg(&hex),
    );
    hex
}

fn serial_hex() -> String {
    fs::read_to_string(SERIAL_ELF.with_extension("hex")).unwrap()
}

#[test]
fn a_hex_file_reads_however_it_was_saved() {
    let untidy = format!(
        "\u{FEFF}\n{}\n",
        serial_hex().to_lowercase().replace("\r\n", " \t\n\n")
    );
    let utf16 = Vec::from_iter(untidy.encode_utf16().flat_map(u16::to_le_bytes));
    for file in [saved("untidy.txt", &untidy), saved("utf16.hex", utf16)] {
        assert_eq!(shown(&file, SERIAL), "Hello over one wire");
    }
}

#[test]
fn a_damaged_hex_line_is_named() {
    let hex = serial_hex();
    let lines = Vec::from_iter(hex.lines());
    let third = lines[2];
    let with_third = |line: &str| [&lines[..2], &[line], &lines[3..]].concat().join("\n");
    for (text, cause) in [
        (
            with_third(&third.replacen("0C94", "0C95", 1)),
            ":3: damaged hex line: its checksum",
        ),
        (
            with_third(&third.replacen('C', "é", 1)),
            ":3: damaged hex line: it has a character",
        ),
        (with_third(&third[..20]), ":3: damaged hex line"),
        (
            with_third(&third[1..]),
            ":3: damaged hex line: missing start code",
        ),
        (
            with_third(":00000001FF"),
            ":4: this line comes after the end-of-file record",
        ),
        (lines[..9].join("\n"), ":9: the file is cut short"),
        (":00000001FF".into(), " has no code at address 0"),
        (
            "void setup() {}".into(),
            " is neither an ELF nor an Intel hex file",
        ),
        (String::new(), " is neither"),
    ] {
        let message = refusal(&mut firmware(&saved("damaged.hex", text), SERIAL));
        assert_has(&message, &format!("damaged.hex{cause}"));
    }
}

#[test]
fn a_file_for_another_processor_is_refused() {
    let built_for = |chip: &str| {
        let source = saved(&format!("{chip}.c"), "int main(void) {}");
        let (elf, chip) = (source.with_extension("elf"), format!("-mmcu={chip}"));
        ending_with(
            0,
            Command::new("avr-gcc")
                .args([&chip, "-o"])
                .arg(&elf)
                .arg(source),
        );
        elf
    };
    let (mega, tiny) = (built_for("atmega2560"), built_for("attiny85"));
    // A Cortex-M's vector table, at an STM32's address and at zero.
    let vectors = ":08000000005000200101000086\n:00000001FF\n";
    for (file, cause) in [
        (
            hex_of(&mega),
            "RAM ends at 0x21FF, not for the uno's atmega328p. Add --mcu mega",
        ),
        (
            mega,
            "built for the atmega2560, not for the uno's atmega328p. Add --mcu mega",
        ),
        (hex_of(&tiny), "The chips that can be simulated are"),
        (tiny, "built for the attiny85"),
        ("/bin/true".into(), "for another processor"),
        (
            saved("stm32.hex", format!(":020000040800F2\n{vectors}")),
            "stm32.hex:2: address 0x8000007",
        ),
        (
            saved("nrf.hex", vectors),
            "seems to be for another processor",
        ),
    ] {
        assert_has(&refusal(&mut firmware(&file, SERIAL)), cause);
    }
}

#[test]
fn each_chip_runs_with_its_eeprom() {
    let text = "#include <avr/eeprom.h>
        uint8_t EEMEM letter = 'E';
        int main(void) { begin(); put(eeprom_read_byte(&letter)); }";
    let wires = "--map d=PD0,PD1,PD2,PD3,PD4,PD5,PD6,PD7 --map wr_n=PB1 --map cs_n=low";
    for chip in ["atmega168", "atmega328", "atmega1280", "atmega2560"] {
        let elf = program_for(chip, &format!("eeprom_{chip}"), text);
        for file in [hex_of(&elf), elf] {
            assert_eq!(
                shown(&file, &format!("samsung --mcu {chip} {wires} --time 5ms")),
                "E"
            );
        }
    }
}

#[test]
fn a_damaged_elf_file_ends_in_a_report_or_a_message() {
    let (good, mut random) = (
        fs::read(&*FAULTY_ELF).unwrap(),
        fastrand::Rng::with_seed(14),
    );
    let words = format!("noritake {DATA_PINS} --map wr_n=10 --map busy=11 --time 3ms");
    assert_has(
        &refusal(&mut firmware(&saved("truncated.elf", &good[..300]), &words)),
        "cut short",
    );
    for _ in 0..40 {
        let mut bytes = good.clone();
        for _ in 0..20 {
            bytes[random.usize(..good.len())] = random.u8(..);
        }
        let output = firmware(&saved("damaged.elf", bytes), &words)
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(0..=2)), "{message}");
        assert!(!message.contains("simavr stopped"), "{message}");
    }
}

#[test]
fn no_output_replaces_the_firmware() {
    let file = saved("precious.hex", serial_hex());
    refusal(firmware(&file, SERIAL).arg("--png").arg(&file));
    assert_eq!(fs::read_to_string(file).unwrap(), serial_hex());
}
