//! Waves as text: `cs=0 d=41` sets pins together, and a bare number waits so many nanoseconds.
//!
//! Names of the core's outputs stand for a recorded module's pins.

use crate::check::{Capture, Checker};
use crate::rig::Rig;
use crate::{Bus, Config, InputBoard, Outputs, Pace, Pin, Time};

pub const US: i64 = 1_000;
pub const MS: i64 = 1_000_000;
/// Later than any power-up.
const WARM: Time = Time::from_ms(600);

/// A module's name, then any of its settings; `capture`, `cold` and `every=NS` are for [`play`].
pub fn config(setup: &str) -> Config {
    let mut words = setup.split(' ');
    let config = Config::new(words.next().unwrap()).unwrap();
    words.fold(config, |config, word| match word {
        "schmitt" => config.with_input_board(InputBoard::Schmitt).unwrap(),
        "fast" => config.with_pace(Pace::Fast),
        "zeros" | "latch-low" => {
            let mut wiring = config.wiring().clone();
            if word == "zeros" {
                wiring.blanking = vfd_spec::wiring::Blanking::Zeros
            } else {
                wiring.latch_is_low = true
            }
            config.with_wiring(wiring)
        }
        "capture" | "cold" => config,
        _ if word.starts_with("every=") => config,
        _ => match (word.parse::<Bus>(), word.parse::<u32>()) {
            (Ok(bus), _) => config.with_bus(bus).unwrap(),
            (_, Ok(baud)) => config.with_baud(baud).unwrap(),
            _ => config.with_parity(word.parse().unwrap()).unwrap(),
        },
    })
}

/// Plays a wave from power-up if the setup says `cold`, and otherwise into a ready module.
pub fn play(setup: &str, wave: &str) -> Checker {
    let config = config(setup);
    let origin = if setup.contains("cold") {
        Time::ZERO
    } else {
        WARM
    };
    let sample_period = setup
        .split_once("every=")
        .map_or(0, |(_, ns)| ns.parse().unwrap());
    let mut pins = config.pins().to_vec();
    pins.retain(|&pin| pin != Pin::Busy);
    pins.extend(wave.contains("busy=").then_some(Pin::Busy));
    let capture = Capture {
        sample_period: Time::from_ns(sample_period),
        pins,
        drive: wave.contains("d_oe="),
        tube: wave.contains("tube_") || wave.contains("filament_"),
        is_simulated: false,
        from_power_up: origin == Time::ZERO,
        origin,
    };
    let checker = match setup.contains("capture") {
        true => Checker::for_capture(&config, &capture),
        false => Checker::new(&config),
    };
    let mut inputs = config.idle_inputs();
    let mut outputs =
        Outputs::TUBE_BLANK | Outputs::HV_ENABLE_N | Outputs::FILAMENT_A_N | Outputs::FILAMENT_B_N;
    outputs |= u32::from(config.wiring().latch_is_low) * Outputs::TUBE_LATCH;
    let mut rig = Rig::with_checker(checker, config, ());
    rig.advance_to(origin);
    let lead_in = if origin == WARM { "1000" } else { "" };
    for word in [lead_in, wave, "0"]
        .iter()
        .flat_map(|it| it.split_whitespace())
    {
        let Some((name, level)) = word.split_once('=') else {
            rig.set_inputs(inputs);
            if !rig.checker.is_live() {
                rig.checker.outputs(rig.now(), Outputs::from_bits(outputs));
            }
            rig.advance_to(rig.now() + Time::from_ns(word.parse().unwrap()));
            continue;
        };
        let level = u8::from_str_radix(level, 16).unwrap();
        match vfd_spec::ports::OUTPUTS
            .iter()
            .find(|port| port.name == name)
        {
            Some(port) => outputs = outputs & !port.mask() | u32::from(level) << port.lowest,
            None if name == "d" => inputs.d = level,
            None => inputs.set(Pin::from_name(name).unwrap(), level == 1),
        }
    }
    rig.checker.finish(rig.now());
    rig.checker
}

/// Two changes `ns` apart, in the other order if that is negative.
pub fn apart(first: &str, ns: i64, second: &str) -> String {
    match ns {
        0 => format!("{first} {second}"),
        1.. => format!("{first} {ns} {second}"),
        _ => format!("{second} {} {first}", -ns),
    }
}

/// A WR cycle whose latching edge comes 1 us after its start, and 1 us before its end.
pub fn write(byte: u8) -> String {
    format!("cs=0 a0=0 d={byte:X} 500 wr=0 500 wr=1 500 cs=1 500 ")
}

/// The same with an E cycle, with RS high.
pub fn write_with_e(byte: u8) -> String {
    format!("cs=0 rs=1 rw=0 d={byte:X} 500 e=1 500 e=0 500 cs=1 500 ")
}

/// Writes whose latching edges are `ns` apart.
pub fn writes(bytes: &[u8], ns: i64) -> String {
    let each = bytes
        .iter()
        .map(|&byte| format!("{} {} ", write(byte), ns - 2 * US));
    each.collect()
}

/// An RD cycle of 1 us, in which the bus shows `byte`.
pub fn read(a0: u8, byte: u8) -> String {
    format!("cs=0 a0={a0} d=FF 200 rd=0 100 d={byte:X} 400 rd=1 30 d=FF 70 cs=1 200 ")
}

/// A Vorne's parallel loads, 200 us apart.
pub fn loads(bytes: &[u8]) -> String {
    let each = |byte: &u8| format!("d={byte:X} 10000 ld=1 60000 ld=0 130000 ");
    bytes.iter().map(each).collect()
}

/// Clocks the lowest bits of `byte` into a Vorne, and loads them.
pub fn shift(byte: u8, bits: u8) -> String {
    let each = |bit: u8| format!("d0={} 2000 d1=1 2000 d1=0 2000 ", byte >> bit & 1);
    (0..bits).rev().map(each).collect::<String>() + "ld=1 60000 ld=0 100000 "
}

/// Back-to-back frames in a format such as `8N1`. More stop bits make a gap.
pub fn frames(bytes: &[u8], bit_ns: i64, format: &str) -> String {
    let &[data_bits, parity, stop_bits] = format.as_bytes() else {
        panic!("{format}");
    };
    let levels = |&byte: &u8| {
        let data = (0..data_bits - b'0').map(move |bit| byte >> bit & 1);
        let parity =
            (parity != b'N').then_some((byte.count_ones() as u8 + u8::from(parity == b'O')) % 2);
        let stops = std::iter::repeat_n(1, (stop_bits - b'0').into());
        std::iter::once(0).chain(data).chain(parity).chain(stops)
    };
    let each = bytes
        .iter()
        .flat_map(levels)
        .map(|level| format!("rxd={level} {bit_ns} "));
    each.collect()
}

pub fn inverted(wave: &str) -> String {
    let swapped = wave.replace("rxd=0", "rxd=x").replace("rxd=1", "rxd=0");
    swapped.replace("rxd=x", "rxd=1")
}

/// The bit times of 1200, 9600 and 19200 baud.
pub const AT_1200: i64 = 833_333;
pub const AT_9600: i64 = 104_167;
pub const AT_19200: i64 = 52_083;
