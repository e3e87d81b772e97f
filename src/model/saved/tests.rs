use super::*;
use crate::{Bus, Module, Pace, Pin};
use fastrand::Rng;

fn configs() -> Vec<Config> {
    let factory = || Module::all().iter().map(Config::from);
    let lcd = factory()
        .filter_map(|it| it.with_bus(Bus::Lcd).ok())
        .take(1);
    let testing = factory().filter_map(|it| it.with_self_test(true).ok());
    let all = factory().chain(lcd).chain(testing.take(1));
    all.map(|it| it.with_pace(Pace::Fast).with_short_time(true))
        .collect()
}

/// Levels, and how long they last. Strobes, commands, frames and resets are cut at every stage.
fn traffic(config: &Config, rng: &mut Rng, bursts: usize) -> Vec<(Inputs, Time)> {
    let (mut pins, mut steps) = (config.idle_inputs(), Vec::new());
    let commands = Vec::from_iter(config.commands().all());
    for _ in 0..bursts {
        let mut bytes = match rng.u8(..8) {
            0 => [vec![(crate::Register::Data, 0xFC)], config.set_up()].concat(),
            1 => vec![(crate::Register::Data, rng.u8(0x20..)); 25],
            _ => {
                let command = commands[rng.usize(..commands.len())];
                let any = [rng.u8(..5), rng.u8(..)][rng.usize(..2)];
                command.bytes(rng.u8(command.first..=command.last), |_| any)
            }
        };
        bytes.push((crate::Register::Data, rng.u8(0x20..)));
        for (register, byte) in bytes {
            let a0 = (register == crate::Register::Control) != config.bus().is_lcd();
            let strobe = [Pin::WrN, Pin::E][usize::from(config.bus().uses_enable())];
            let idle = config.idle_inputs().is_high(strobe);
            (pins.d, pins.a0, pins.cs_n, pins.wr_n, pins.ld) = (byte, a0, false, false, true);
            pins.set(strobe, !idle);
            steps.push((pins, Time::from_ns(rng.u64(50..700))));
            pins.set(strobe, idle);
            pins.ld = false;
            steps.extend([400, 20_000, 120_000].map(|it| (pins, Time::from_ns(rng.u64(..it)))));
        }
        let pin = [
            Pin::Rxd,
            Pin::Rxd,
            Pin::RdN,
            Pin::RdN,
            Pin::RdN,
            Pin::ResetN,
        ][rng.usize(..6)];
        (pins.wr_n, pins.a0) = (true, false);
        let longest = [3, 400, 9_000][rng.usize(..3)];
        for _ in 0..2 {
            pins.set(pin, !pins.is_high(pin));
            steps.extend([1, longest].map(|it| (pins, Time::from_ns(rng.u64(..it * 1_000)))));
        }
    }
    steps
}

fn play(model: &mut Model, (pins, time): (Inputs, Time)) {
    model.set_inputs(pins);
    model.advance_to(model.now() + time);
}

/// What the blocks hold, whether it is saved or worked out again.
fn every_field(model: &Model) -> String {
    let Model { processor, .. } = model;
    let ports = (&model.synchroniser, &model.parallel, &model.serial);
    let rest = (&model.vorne_port, &model.sequencer, &model.timers);
    let pins = (model.now(), model.inputs(), model.outputs(), model.next_due);
    format!("{pins:?} {ports:?} {rest:?} {:?}", processor.screen())
}

#[test]
fn a_model_restored_at_every_step_keeps_up_with_one_that_never_was() {
    let mut rng = Rng::with_seed(5);
    for config in configs() {
        let name = config.module().name();
        let (mut kept, mut restored) = (Model::new(config.clone()), Model::new(config.clone()));
        let mut lit = false;
        for (count, step) in traffic(&config, &mut rng, 40).into_iter().enumerate() {
            play(&mut kept, step);
            play(&mut restored, step);
            let saved = restored.save();
            assert_eq!(saved, kept.save(), "{name}");
            restored = Model::restore(config.clone(), &saved).expect(name);
            assert_eq!(restored.outputs(), kept.outputs(), "{name}");
            if count % 50 == 0 {
                assert_eq!(every_field(&restored), every_field(&kept), "{name}");
                let picture = kept.picture();
                assert_eq!(restored.picture(), picture, "{name}");
                lit |= picture.dots().concat().contains('#');
            }
        }
        assert!(lit, "{name} never lit");
    }
}

#[test]
fn a_forged_state_with_a_good_checksum_is_refused_or_runs() {
    let mut rng = Rng::with_seed(6);
    let (mut refused, mut ran) = (0, 0);
    for config in configs() {
        let mut model = Model::new(config.clone());
        let steps = traffic(&config, &mut rng, 10);
        for (place, &step) in steps.iter().enumerate() {
            play(&mut model, step);
            let mut numbers = unseal(&model.save()).unwrap();
            // The cells lie in the middle, and would take most of the draws.
            let near_an_end = rng.usize(..70);
            let at = [near_an_end, numbers.len() - 1 - near_an_end][rng.usize(..2)];
            let old = numbers[at];
            let near = [old.wrapping_add(1), old.wrapping_sub(1), model.cycle()];
            let far = [0, rng.u64(..8), rng.u64(..300), rng.u64(..), u64::MAX];
            numbers[at] = rng.choice([&near[..], &far].concat()).unwrap();
            let Ok(mut forged) = Model::restore(config.clone(), &seal(numbers)) else {
                refused += 1;
                continue;
            };
            (steps[place..].iter().take(20)).for_each(|&it| play(&mut forged, it));
            forged.advance_to(forged.now() + Time::from_ms(20));
            assert_eq!(forged.text().len(), config.module().rows());
            ran += 1;
        }
    }
    assert!(refused > 1_000 && ran > 1_000, "{refused} and {ran}");
}

#[test]
fn every_damaged_byte_and_every_cut_is_refused() {
    let config = Config::new("flip").unwrap();
    let saved = Model::new(config.clone()).save();
    for place in 0..saved.len() {
        let mut damaged = saved.clone();
        damaged[place] ^= 1 << (place % 8);
        assert!(Model::restore(config.clone(), &damaged).is_err());
        assert!(Model::restore(config.clone(), &saved[..place]).is_err());
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let config = Config::new("noritake").unwrap();
    let saved = Model::new(config.clone()).save();
    let why = |config: &Config, bytes: &[u8]| {
        let refusal = Model::restore(config.clone(), bytes).map(drop).unwrap_err();
        refusal.to_string()
    };
    let other = Config::new("samsung").unwrap();
    assert!(why(&other, &saved).contains("from a noritake, and this is a samsung"));
    let slower = config.clone().with_baud(9600).unwrap();
    assert!(why(&slower, &saved).contains("other settings"));
    assert!(why(&config, b"VFDS\x02").contains("format 2"));
    assert!(why(&config, b"GIF89a").contains("not a saved state"));
    assert!(why(&config, &saved[..50]).contains("cut short"));
    assert!(why(&config, &[&saved[..], &[0; 4096]].concat()).contains("too long"));
}
