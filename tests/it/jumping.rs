//! `tick` and `advance_to` are two ways through the same model.

use fastrand::Rng;
use vfd_model::{Config, Inputs, Model, Module, Pace, Pin, Time};

/// One model that ticks and one that jumps.
struct Pair {
    ticking: Model,
    jumping: Model,
}

impl Pair {
    fn wait(&mut self, time: Time) {
        let until = self.jumping.now() + time;
        while self.ticking.cycle() < until.cycle() {
            self.ticking.tick();
        }
        let context = format!("{} at {until}", self.jumping.config().module().name());
        assert_eq!(
            self.jumping.advance_to(until),
            self.ticking.outputs(),
            "{context}"
        );
        assert_eq!(self.jumping.codes(), self.ticking.codes(), "{context}");
        assert_eq!(self.jumping.cursor(), self.ticking.cursor(), "{context}");
    }

    fn change(&mut self, change: impl Fn(&mut Inputs)) {
        let mut inputs = self.jumping.inputs();
        change(&mut inputs);
        assert_eq!(
            self.jumping.set_inputs(inputs),
            self.ticking.set_inputs(inputs)
        );
    }

    /// Pulses both WR and LD, so that every family takes the byte.
    fn write(&mut self, byte: u8, a0: bool) {
        self.change(|pins| {
            (pins.d, pins.a0, pins.cs_n, pins.wr_n, pins.ld) = (byte, a0, false, false, true)
        });
        self.wait(Time::from_us(1));
        self.change(|pins| (pins.wr_n, pins.ld) = (true, false));
        self.wait(Time::from_us(60));
    }

    /// Compares every cycle of a slot, so that a word fetched wrongly during a jump shows.
    fn watch(&mut self) {
        for _ in 0..6_000 {
            assert_eq!(self.jumping.tick(), self.ticking.tick());
        }
    }
}

#[test]
fn ticking_and_jumping_agree_under_random_traffic() {
    let mut rng = Rng::with_seed(12);
    for (module, short_time) in Module::all()
        .iter()
        .flat_map(|module| [(module, false), (module, true)])
    {
        let model = Model::new(
            Config::from(module)
                .with_pace(Pace::Fast)
                .with_short_time(short_time),
        );
        let mut pair = Pair {
            ticking: model.clone(),
            jumping: model,
        };
        let mut lit = false;
        for round in 0..60 {
            pair.wait(Time::from_us(200));
            // What a Vorne needs to show anything; the others take it as it comes.
            for byte in [
                0xFC,
                0x01,
                0x0E,
                0x01,
                0x7F,
                0x01,
                0x05 + round % 3,
                0x01,
                0x81 + round % 24,
            ] {
                pair.write(byte, false);
            }
            for _ in 0..rng.usize(..8) {
                pair.write(
                    if rng.bool() {
                        rng.u8(..0x40)
                    } else {
                        rng.u8(..)
                    },
                    rng.u8(..4) == 0,
                );
            }
            let pin = [Pin::Rxd, Pin::Rxd, Pin::ResetN][rng.usize(..3)];
            let low = rng.u8(..4) == 0;
            pair.change(|pins| pins.set(pin, !low));
            pair.wait(Time::from_ps(rng.u64(..Time::from_ms(12).as_ps())));
            lit |= !pair.jumping.outputs().tube_blank();
            pair.watch();
            pair.change(|pins| pins.set(pin, true));
        }
        assert!(lit, "{} never lit", module.name());
    }
}
