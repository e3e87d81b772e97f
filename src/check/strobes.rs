//! The host's side of a bus cycle: widths, setup and hold.

use super::Check::{self, *};
use super::ledger::Ledger;
use crate::{Bus, Config, Inputs, Time};

/// The data lines' level while nobody drives them.
pub const PULLED_UP: u8 = 0xFF;

/// The rules on one kind of strobe.
#[derive(Clone, Copy, Debug)]
struct Rules {
    width: Check,
    setup: Check,
    hold: Check,
}

/// E's rules too, whichever way the data goes.
const WRITE: Rules = Rules {
    width: WriteWidth,
    setup: WriteAddressSetup,
    hold: WriteAddressHold,
};
const READ: Rules = Rules {
    width: ReadWidth,
    setup: ReadAddressSetup,
    hold: ReadAddressHold,
};

#[derive(Clone, Copy, Debug, Default)]
struct Strobe {
    began: Option<Time>,
    /// The leading and trailing edges of the pulse before.
    last: (Option<Time>, Option<Time>),
    /// The address change before its leading edge, or at that instant.
    address_set: Option<Time>,
    /// When the module was deselected in mid-pulse.
    deselected: Option<Time>,
    /// A cycle ended then, and the address has not moved since.
    holding: Option<Time>,
}

/// A cycle that selected the module and has just ended.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cycle {
    pub began: Option<Time>,
    /// The bus just before the trailing edge.
    pub byte: u8,
}

#[derive(Clone, Debug)]
pub(super) struct Strobes {
    bus: Bus,
    readable: bool,
    /// WR or E, then RD.
    strobes: [Strobe; 2],
    pub address_changed: Option<Time>,
    /// The latest change of the data, and the one before.
    pub data_changed: [Option<Time>; 2],
    /// A write ended then, and the data has not moved since.
    holding_data: Option<Time>,
    /// The data last changed at the very instant of a latching edge.
    changed_on_edge: bool,
    pub last_write: Option<Cycle>,
}

impl Strobes {
    pub fn new(config: &Config) -> Strobes {
        Strobes {
            bus: config.bus(),
            readable: config.spec().is_readable(),
            strobes: Default::default(),
            address_changed: None,
            data_changed: [None; 2],
            holding_data: None,
            changed_on_edge: false,
            last_write: None,
        }
    }

    fn active(&self, pins: Inputs) -> [bool; 2] {
        if self.bus.uses_enable() {
            [pins.rd_n, false]
        } else {
            [!pins.wr_n, !pins.rd_n && self.readable]
        }
    }

    fn address(&self, pins: Inputs) -> [bool; 3] {
        let direction = pins.wr_n && self.bus.uses_enable();
        [pins.cs_n, pins.a0 && self.readable, direction]
    }

    /// Strobes move first, as they do in the module. Returns the read that this change ends.
    pub fn change(
        &mut self,
        ledger: &mut Ledger,
        at: Time,
        before: Inputs,
        after: Inputs,
    ) -> Option<Cycle> {
        let (was_active, active) = (self.active(before), self.active(after));
        let mut read = None;
        for index in 0..2 {
            match (was_active[index], active[index]) {
                (false, true) => {
                    let strobe = &mut self.strobes[index];
                    (strobe.began, strobe.deselected) = (Some(at), None);
                    strobe.address_set = self.address_changed;
                }
                (true, false) => read = read.or(self.end(ledger, index, at, before)),
                _ => {}
            }
        }
        if self.address(before) != self.address(after) {
            self.move_address(ledger, at, !before.cs_n && after.cs_n);
        }
        if before.d != after.d {
            let latched = self.holding_data.take();
            ledger.at_least(DataHold, latched, at);
            self.changed_on_edge = latched == Some(at) && after.d != PULLED_UP;
            self.data_changed = [Some(at), self.data_changed[0]];
        }
        read
    }

    fn move_address(&mut self, ledger: &mut Ledger, at: Time, deselects: bool) {
        self.address_changed = Some(at);
        for (strobe, rules) in self.strobes.iter_mut().zip([WRITE, READ]) {
            ledger.at_least(rules.hold, strobe.holding.take(), at);
            match strobe.began {
                Some(began) if began == at => strobe.address_set = Some(at),
                Some(_) if deselects => strobe.deselected = Some(at),
                _ => {}
            }
        }
    }

    fn end(&mut self, ledger: &mut Ledger, index: usize, at: Time, pins: Inputs) -> Option<Cycle> {
        let (strobe, rules) = (self.strobes[index], [WRITE, READ][index]);
        self.strobes[index] = Strobe {
            last: (strobe.began, Some(at)),
            holding: (!pins.cs_n).then_some(at),
            ..Strobe::default()
        };
        if pins.cs_n {
            if let Some(deselected) = strobe.deselected {
                // Even at one instant, the order was wrong and the module missed the cycle.
                ledger.at_least(rules.hold, Some(at), deselected.min(at - Time::from_ps(1)));
            }
            return None;
        }
        ledger.at_least(rules.width, strobe.began, at);
        ledger.at_least(SelectSetup, self.address_changed, at);
        if let Some(began) = strobe.began {
            ledger.at_least(StrobeCycle, strobe.last.0, began);
            ledger.at_least(StrobeRest, strobe.last.1, began);
            // An address that moves in mid-pulse is late or early, by whichever edge is nearer.
            match self.address_changed.filter(|&moved| moved > began) {
                Some(moved) if at - moved < moved - began && !ledger.has(SelectSetup) => {
                    ledger.at_least(rules.hold, Some(at), moved);
                }
                moved => ledger.at_least(rules.setup, moved.or(strobe.address_set), began),
            }
        }
        let cycle = Cycle {
            began: strobe.began,
            byte: pins.d,
        };
        if index == 1 || (self.bus.uses_enable() && pins.wr_n) {
            return Some(cycle);
        }
        self.latch_data(ledger, at);
        self.last_write = Some(cycle);
        None
    }

    fn latch_data(&mut self, ledger: &mut Ledger, at: Time) {
        let ([latest, earlier], setup) = (self.data_changed, ledger.limit(DataSetup));
        ledger.at_least(DataSetup, latest, at);
        // Good data that goes a moment before the edge was taken away early.
        let was_good = earlier.is_some_and(|it| at - it >= setup);
        if let Some(gone) = latest.filter(|&it| was_good && it < at && at - it < setup / 10) {
            ledger.at_least(DataHold, Some(at), gone);
        }
        let on_edge = std::mem::take(&mut self.changed_on_edge);
        ledger.unless(!on_edge, DataOnEdge, latest.unwrap_or(at), || {
            "The data is changing on the latching edge, which leaves no margin, and that edge took the \
             old byte. If the text comes out a byte late, set the data before the strobe ends"
                .into()
        });
        self.holding_data = Some(at);
    }

    /// A strobe that stays active while CS pulses never latches anything.
    pub fn finish(&mut self, ledger: &mut Ledger, at: Time) {
        for (strobe, rules) in self.strobes.iter_mut().zip([WRITE, READ]) {
            if let Some(deselected) = strobe.deselected.take().filter(|&it| it < at) {
                ledger.at_least(rules.hold, Some(at), deselected);
            }
        }
    }
}
