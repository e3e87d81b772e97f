//! The closed loop, to the cycle.

use super::*;

/// At 12 MHz the two clocks are in step. By the timing contract, BUSY rises with the strobe and falls
/// 12 x 500 - 1 cycles later, and by the chip's datasheet a read sees a change one cycle late.
#[test]
fn busy_is_seen_in_the_very_cycles_in_which_it_is_high() {
    let elf = program(
        "busy",
        r#"
        #define READ(n) asm volatile("in %0, %1" : "=r"(seen##n) : "I"(_SFR_IO_ADDR(PINB)))
        #define SHOW(n) put(seen##n & BUSY ? 'H' : 'L')
        int main(void) {
            uint8_t seen0, seen1, seen2, seen3, seen4, seen5;
            begin();
            PORTD = '>';
            PORTB &= ~WR;
            PORTB |= WR;
            READ(0); READ(1);
            asm volatile("ldi r24, lo8(1498)\n ldi r25, hi8(1498)\n 1: sbiw r24, 1\n brne 1b\n nop\n nop\n nop" ::: "r24", "r25");
            READ(2); READ(3); READ(4); READ(5);
            SHOW(0); SHOW(1); SHOW(2); SHOW(3); SHOW(4); SHOW(5);
        }"#,
    );
    // The reads are in cycles 0, 1, and 5998 to 6001 after the strobe.
    let words = format!("samsung {PORT_D} --clock 12MHz --time 20ms");
    assert_eq!(shown(&elf, &format!("{words} --map busy=12")), ">LHHHLL");
    assert_eq!(shown(&elf, &format!("{words} --map busy=!12")), ">HLLLHH");
}

/// Each byte waits for a change of BUSY that only an interrupt or a timer tells of.
#[test]
fn busy_wakes_a_sleeping_chip() {
    let ways = [
        (
            "edge",
            "PD2",
            "EICRA = 2; EIMSK = 1;",
            "ISR(INT0_vect) { ready = 1; }",
        ),
        (
            "level",
            "PD2",
            "EIMSK = 1;",
            "ISR(INT0_vect) { EIMSK = 0; ready = 1; }",
        ),
        (
            "change",
            "PB4",
            "PCMSK0 = BUSY; PCICR = 1;",
            "ISR(PCINT0_vect) { ready = !(PINB & BUSY); }",
        ),
        (
            "capture",
            "PB0",
            "TCCR1B = 1; TIMSK1 = _BV(ICIE1);",
            "ISR(TIMER1_CAPT_vect) { ready = 1; }",
        ),
    ];
    for (name, pin, arm, handler) in ways {
        let text = format!(
            "volatile uint8_t ready;
            {handler}
            int main(void) {{
                PORTB = WR, DDRB = WR, DDRC = 0x3F;
                wait(32000);
                sleep_enable();
                for (char digit = '1'; digit <= '5'; digit++) {{
                    cli();
                    PORTC = digit, ready = 0;
                    strobe();
                    wait(2);
                    {arm}
                    sei();
                    while (!ready) sleep_cpu();
                }}
                cli();
            }}"
        );
        let wires = format!("--map d=A0,A1,A2,A3,A4,A5 --map wr_n=9 --map busy={pin}");
        // 2 ms, and five times 500 us.
        let words = format!("samsung {wires} --time 4100us");
        assert_eq!(shown(&program(name, &text), &words), "12345", "{name}");
    }
}

const FLIP: &str = "flip --pace fast --time 20ms --map rd_n=PB2 --map a0=PB3";

/// Asks for the cursor's position, which is 1, and reads it.
fn reader(name: &str, read: &str) -> PathBuf {
    let text = format!(
        "int main(void) {{
            uint8_t byte;
            begin();
            put('>');
            PORTB |= A0; put(0x41); PORTB &= ~A0;
            PORTD = 0;
            {read}
            DDRD = 0xFF;
            put_hex(byte);
        }}"
    );
    program(name, &text)
}

#[test]
fn a_read_needs_the_bus_released_and_the_access_time() {
    let words = format!("{FLIP} {PORT_D}");
    let read =
        |before: u32| format!("PORTB &= ~RD; wait({before}); byte = PIND; wait(4); PORTB |= RD;");
    // The 8041's tRD is 225 ns. After five cycles the chip samples at 281 ns, and after four at 219.
    let good = reader("good_read", &format!("DDRD = 0; {}", read(5)));
    assert_eq!(shown(&good, &words), ">01");
    let early = run(
        0,
        &reader("early_read", &format!("DDRD = 0; {}", read(4))),
        &words,
    );
    assert_has(
        finding(&early, "early-read")["message"].as_str().unwrap(),
        "218.75 ns into a read",
    );
    let at_once = run(
        0,
        &reader("read_at_once", &format!("DDRD = 0; {}", read(0))),
        &words,
    );
    assert_eq!(top_row(&at_once), ">00");
    finding(&at_once, "early-read");

    let fought = run(
        1,
        &reader("fought", &format!("DDRD = 0x80; {}", read(5))),
        &words,
    );
    let found = finding(&fought, "bus-contention");
    assert_has(found["message"].as_str().unwrap(), "outputs on it (7)");
    assert_has(found["place"].as_str().unwrap(), "main (fought.c:");
}

#[test]
fn driving_busy_is_contention_too() {
    let elf = program(
        "drives_busy",
        "int main(void) { begin(); DDRB |= BUSY; put('A'); }",
    );
    let report = run(
        1,
        &elf,
        &format!("samsung {PORT_D} --map busy=12 --time 5ms"),
    );
    assert_has(
        finding(&report, "bus-contention")["message"]
            .as_str()
            .unwrap(),
        "pin 12",
    );
}

#[test]
fn an_undriven_pin_rests_at_the_idle_level_unless_it_is_pulled_up() {
    let elf = program(
        "undriven",
        "int main(void) {
            wait(32000);
            const uint8_t seen = PINB & WR;
            DDRD = 0x01, PORTD = 0x41;
            DDRB = WR; wait(4); DDRB = 0;
            wait(10000);
            begin();
            put_hex(seen);
        }",
    );
    assert_eq!(shown(&elf, &format!("samsung {PORT_D} --time 10ms")), "A02");
}

#[test]
fn writing_a_bit_of_the_input_register_toggles_that_pin_alone() {
    let elf = program(
        "toggle",
        "int main(void) { begin(); PORTD = 'T'; PINB |= WR; wait(4); PINB |= WR; }",
    );
    assert_eq!(shown(&elf, &format!("{FLIP} {PORT_D}")), "T");
}

#[test]
fn the_boot_time_delays_the_firmware_and_not_the_module() {
    let elf = program("booting", "int main(void) { begin(); put('B'); }");
    let words = format!("flip {PORT_D} --time 600ms --boot-time");
    assert_eq!(shown(&elf, &format!("{words} 498ms")), "B");
    finding(&run(1, &elf, &format!("{words} 497ms")), "power-up-wait");
}

#[test]
fn a_finding_on_a_byte_names_its_sender_and_not_the_next_ones() {
    let elf = program(
        "undefined",
        "#define SEND(name, byte) __attribute__((noinline)) void name(void) { PORTD = byte; PORTB &= ~WR; wait(4); PORTB |= WR; }
        SEND(culprit, 0x01) SEND(bystander, 'A')
        int main(void) { begin(); culprit(); wait(40); bystander(); wait(9000); }",
    );
    let output = firmware(&elf, &format!("{FLIP} {PORT_D} --json"))
        .output()
        .unwrap();
    let report = serde_json::from_slice(&output.stdout).unwrap();
    assert!(
        finding(&report, "undefined-code")["place"]
            .as_str()
            .unwrap()
            .starts_with("culprit")
    );
}
