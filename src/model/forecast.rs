//! What a host will read if it leaves the module alone, so that it need not ask at every look.

use super::parallel_port::Strobe;
use super::{Model, NEVER};
use crate::{Inputs, Time};
use vfd_spec::cycles::WORK_WINDOW;

/// Enough for a serial frame and its command.
const MAX_EDGES: usize = 32;

/// What the module shows its host before an instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answers {
    pub until: Time,
    pub busy: bool,
    /// What a read gives with A0 low, and high.
    pub registers: [u8; 2],
}

#[doc(hidden)]
impl Model {
    /// BUSY is high for at least this long after any write, since the byte needs a window.
    pub const LEAST_BUSY: Time = Time::of_edge(WORK_WINDOW as u64);

    /// The answers from now on, in order of time. They hold until an input
    /// [upsets](Model::upsets_forecast) them.
    pub fn forecast(&self) -> Vec<Answers> {
        let mut all = vec![self.answers()];
        let is_settled = |it: &Model| it.work_due == NEVER || (it.is_ready() && !it.is_receiving());
        if is_settled(self) {
            return all;
        }
        let mut model = self.clone();
        model.events = None;
        for _ in 0..MAX_EDGES {
            model.advance_to(Time::of_edge(model.work_due));
            let next = model.answers();
            all.pop_if(|last| (last.busy, last.registers) == (next.busy, next.registers));
            all.push(next);
            if is_settled(&model) {
                break;
            }
        }
        all
    }

    /// Whether this change of the inputs gives the module something to do.
    pub fn upsets_forecast(&self, before: Inputs, after: Inputs) -> bool {
        let is_work = |strobe: &Option<Strobe>| match strobe {
            Some(Strobe::Read) => !self.parallel.register(before.a0, false).1,
            other => other.is_some(),
        };
        self.parallel.strobes(before, after).iter().any(is_work)
            || (before.rxd, before.reset_n) != (after.rxd, after.reset_n)
            || (self.vorne_port.is_some() && (before.ld, before.d) != (after.ld, after.d))
    }

    /// Whether this change of the inputs ends a write strobe.
    pub fn is_write(&self, before: Inputs, after: Inputs) -> bool {
        self.parallel
            .strobes(before, after)
            .contains(&Some(Strobe::Write))
    }

    /// Whether these inputs would make the module drive the data lines.
    pub fn answers_to(&self, inputs: Inputs) -> bool {
        self.parallel.driven(inputs, false).is_some()
    }

    /// Whether a serial frame is coming in.
    pub fn is_receiving(&self) -> bool {
        (self.serial.as_ref()).is_some_and(|port| port.next_due(false) != NEVER)
    }

    fn answers(&self) -> Answers {
        let busy = self.is_busy();
        Answers {
            until: Time::of_edge(self.work_due),
            busy,
            registers: [false, true].map(|a0| self.parallel.register(a0, busy).0),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Bus, Config, Inputs, Model, Module, Pace, Time};

    /// Random wiggling of every pin, with a new forecast only when the last is upset or has run out.
    #[test]
    fn a_forecast_holds_until_it_is_upset() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut looks, mut forecasts, mut reads) = (0, 0, 0);
        for module in Module::all() {
            for &bus in module.buses().iter().chain(&[Bus::Intel]) {
                let config = Config::from(module).with_pace(Pace::Fast);
                let mut model = Model::new(config.clone().with_bus(bus).unwrap_or(config));
                let (mut forecast, mut busy_until) = (Vec::new(), Time::ZERO);
                for _ in 0..5000 {
                    let span = 1 << random.u32(4..17);
                    let now = model.now() + Time::from_ns(random.u64(..span));
                    let outputs = model.advance_to(now);
                    forecast.retain(|it: &super::Answers| now < it.until);
                    if forecast.is_empty() {
                        (forecast, forecasts) = (model.forecast(), forecasts + 1);
                    }
                    let (before, answers) = (model.inputs(), forecast[0]);
                    assert_eq!(answers.busy, outputs.busy(), "{} at {now}", module.name());
                    assert!(outputs.busy() || now > busy_until);
                    assert_eq!(model.answers_to(before), outputs.d_oe());
                    if outputs.d_oe() {
                        assert_eq!(answers.registers[usize::from(before.a0)], outputs.d_out());
                        reads += 1;
                    }
                    // The serial line and reset move seldom, or nothing would ever run.
                    let lines = if random.u8(..50) == 0 { 15 } else { 13 };
                    let mut after = Inputs::from_bits(before.bits() ^ 1 << random.u32(..lines));
                    after.reset_n |= !before.reset_n;
                    if model.upsets_forecast(before, after) {
                        forecast.clear();
                    }
                    if model.is_write(before, after) {
                        busy_until = now + Model::LEAST_BUSY;
                    }
                    model.set_inputs(after);
                    looks += 1;
                }
            }
        }
        assert!(
            reads > looks / 20 && forecasts < looks / 5,
            "{reads} {forecasts}"
        );
    }
}
