//! The UART, serial lines in software, and the SPI.

use super::*;

/// Sends "Hello, tube" with these registers. At 16 MHz a bit is 16 (or with U2X 8) x (UBRR + 1) cycles.
fn sender(name: &str, registers: &str) -> PathBuf {
    let text = format!(
        r#"int main(void) {{
            wait(32000);
            {registers}; UCSR0B |= _BV(TXEN0);
            for (const char *next = "Hello, tube"; *next; next++) {{ while (!(UCSR0A & _BV(UDRE0))) {{}} UDR0 = *next; }}
            UCSR0B = 0;
        }}"#
    );
    program(name, &text)
}

fn message<'a>(report: &'a Value, rule: &str) -> &'a str {
    finding(report, rule)["message"].as_str().unwrap()
}

const SAMSUNG: &str = "samsung --map rxd=TX --time 30ms";

#[test]
fn the_frames_are_as_the_registers_say() {
    let even = sender("even", "UBRR0 = 51, UCSR0C = 0x26");
    let odd = sender("odd", "UBRR0 = 103, UCSR0A = _BV(U2X0), UCSR0C = 0x36");
    let plain = sender("plain", "UBRR0 = 103");
    assert_eq!(shown(&even, SAMSUNG), "Hello, tube");
    assert_eq!(
        shown(&odd, &format!("{SAMSUNG} --parity odd")),
        "Hello, tube"
    );
    assert_eq!(
        shown(&plain, &format!("{SAMSUNG} --parity none --baud 9600")),
        "Hello, tube"
    );
    assert_eq!(
        shown(&even, &format!("{SAMSUNG} --clock 8MHz --baud 9600")),
        "Hello, tube"
    );

    assert_has(message(&run(1, &odd, SAMSUNG), "wrong-format"), "19200 8O1");
    assert_has(
        message(&run(1, &plain, SAMSUNG), "wrong-format"),
        "9600 8N1",
    );
    let fast = sender("fast", "UBRR0 = 48, UCSR0C = 0x26");
    assert_eq!(
        finding(&run(1, &fast, SAMSUNG), "baud-error")["measured_ns"],
        49_000
    );
}

#[test]
fn the_flip_needs_two_stop_bits() {
    let words = "flip --map rxd=1 --pace fast --time 120ms";
    assert_eq!(
        shown(&sender("two_stops", "UBRR0 = 832, UCSR0C = 0x0E"), words),
        "Hello, tube"
    );
    finding(
        &run(0, &sender("one_stop", "UBRR0 = 832"), words),
        "stop-bits",
    );
}

#[test]
fn the_end_of_the_run_cuts_no_frame() {
    let elf = sender("cut", "UBRR0 = 51, UCSR0C = 0x26");
    // Frames of 572 us begin at 2 ms, and the third has a low bit at each of these times.
    for time in ["3160us", "3200us", "3380us", "3580us"] {
        assert_eq!(
            shown(&elf, &format!("samsung --map rxd=1 --time {time}")),
            "Hel"
        );
    }
}

#[test]
fn software_serial_works_either_way_up_beside_a_console() {
    let elf = sketch(
        "software",
        r#"#include <SoftwareSerial.h>
        SoftwareSerial plain(2, 3), inverse(4, 5, true);
        void setup() {
          plain.begin(9600), inverse.begin(9600), Serial.begin(1000000);
          delay(5);
          plain.print("Plain"), inverse.print("Inverse");
          noInterrupts();
          for (int count = 0; count < 300; count++) Serial.write('.');
          interrupts();
          Serial.print("\e[2Jend");
        }
        void loop() {}"#,
    );
    let words = "noritake --baud 9600 --parity none --time 50ms --map";
    assert_eq!(shown(&elf, &format!("{words} rxd=3")), "Plain");
    assert_eq!(shown(&elf, &format!("{words} rxd=!5")), "Inverse");
    let printed = ending_with(0, &mut firmware(&elf, &format!("{words} rxd=3"))).stdout;
    let console = format!("    {}\\u{{1b}}[2Jend\n", ".".repeat(300));
    assert_has(&String::from_utf8(printed).unwrap(), &console);
}

#[test]
fn the_spi_clocks_a_vorne() {
    let sender = |name: &str, settings: &str| {
        let text = format!(
            r#"int main(void) {{
                DDRB = 0x2C, SPCR = _BV(SPE) | _BV(MSTR) | _BV(CPHA) | {settings};
                wait(170000);
                for (const char *next = "\x01\x94\x01\x7F\x01\xC0Over the SPI        \x01\x0E"; *next; next++) {{
                    SPDR = *next;
                    while (!(SPSR & _BV(SPIF))) {{}}
                    wait(32); PORTB |= 4; wait(32); PORTB &= ~4; wait(1000);
                }}
            }}"#
        );
        program(name, &text)
    };
    let words = "vorne --map d=MOSI,SCK --map ld=10 --time 20ms";
    assert_eq!(shown(&sender("spi", "_BV(SPR1)"), words), "Over the SPI");
    // A sixteenth of 16 MHz.
    let report = run(1, &sender("fast_spi", "_BV(SPR0)"), words);
    assert_eq!(finding(&report, "TSCCYC")["measured_ns"], 1000);
}
