//! The module's side of a read: access, hold and release, and the byte itself.

use super::Check::*;
use super::ledger::Ledger;
use super::strobes::{Cycle, PULLED_UP, Strobes};
use crate::{Bus, Time};
use vfd_spec::century::lcd;
use vfd_spec::flip::{STATUS_IBF, STATUS_OBF};

/// The status bit that tells the host to wait.
pub(super) fn wait_flag(bus: Bus) -> u8 {
    match bus {
        Bus::Lcd => lcd::BUSY_FLAG,
        Bus::LcdConverter => lcd::CONVERTER_BUSY_FLAG,
        _ => STATUS_IBF,
    }
}

/// A read that has ended, until the model says what it should have given.
#[derive(Clone, Copy, Debug)]
struct Ended {
    cycle: Cycle,
    addressed: Option<Time>,
    /// When the module began to drive the bus, or else the last change of any data line.
    settled: Option<Time>,
    /// The same without the flags, which may move at any time in a status read.
    settled_but_flags: Option<Time>,
    /// The bus still held the byte that the host wrote last.
    is_stale: bool,
    /// The bus changed at the very instant of the trailing edge.
    vanished: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Reads {
    flags: u8,
    sees_drive: bool,
    /// Whether the data lines carry the module's answers too.
    sees_bus: bool,
    driven_since: Option<Time>,
    others_changed: Option<Time>,
    ended: Option<Ended>,
    /// A read ended then, and the data is still there; and the same for the drive.
    holding: Option<Time>,
    releasing: Option<Time>,
}

impl Reads {
    pub fn new(bus: Bus, sees_drive: bool, sees_bus: bool) -> Reads {
        Reads {
            flags: wait_flag(bus) | if bus.is_lcd() { 0 } else { STATUS_OBF },
            sees_drive,
            sees_bus,
            driven_since: None,
            others_changed: None,
            ended: None,
            holding: None,
            releasing: None,
        }
    }

    pub fn drive(&mut self, ledger: &mut Ledger, at: Time, driving: bool) {
        self.driven_since = (driving && self.sees_drive).then_some(at);
        ledger.at_most(Release, self.releasing.take(), at);
    }

    pub fn move_data(&mut self, ledger: &mut Ledger, at: Time, changed: u8) {
        ledger.at_least(ReadHold, self.holding.take(), at);
        if changed & !self.flags != 0 {
            self.others_changed = Some(at);
        }
    }

    /// `earlier` is the bus as it was before the change that ended the read.
    pub fn end(&mut self, at: Time, cycle: Cycle, earlier: Earlier, vanished: bool) {
        let during = |change: Option<Time>| change.filter(|_| change >= cycle.began);
        let (settled, settled_but_flags) = match (self.sees_drive, self.sees_bus) {
            (true, _) => (self.driven_since, self.driven_since),
            (false, true) => (during(earlier.data), during(self.others_changed)),
            (false, false) => (None, None),
        };
        self.ended = Some(Ended {
            cycle,
            addressed: earlier.address,
            settled,
            settled_but_flags,
            is_stale: during(earlier.data).is_none() && earlier.written == Some(cycle.byte),
            vanished,
        });
        self.releasing = self.releasing.or(self.driven_since.map(|_| at));
    }

    /// Returns the byte that the host saw, if the pins show it, and when the read began.
    pub fn answer(
        &mut self,
        ledger: &mut Ledger,
        at: Time,
        expected: u8,
        status: bool,
    ) -> (Option<u8>, Option<Time>) {
        let Some(read) = self.ended.take() else {
            return (None, None);
        };
        let (began, byte) = (read.cycle.began, read.cycle.byte);
        let settled = [read.settled, read.settled_but_flags][usize::from(status)];
        let is_silent = self.sees_drive && settled.is_none();
        // Whichever came later, the strobe or the address, starts the access.
        for (check, from, other) in [
            (ReadAccess, began, read.addressed),
            (AddressAccess, read.addressed, began),
        ] {
            match settled {
                _ if from < other || began.is_none() => {}
                Some(settled) => ledger.at_most(check, from.map(|it| it.min(settled)), settled),
                None if is_silent => ledger.still_at_most(check, from, at),
                None => {}
            }
        }
        if !self.sees_bus {
            return (self.sees_drive.then_some(expected), began);
        }
        if byte != expected && (byte == PULLED_UP || read.is_stale) {
            ledger.fail(ReadData, at, || {
                format!(
                    "Nothing seems to drive the bus in this read: it stayed at {byte:02X}, and the model \
                     gives {expected:02X}. The module may be unplugged or without power"
                )
            });
            return (None, began);
        }
        // The flags depend on how fast the real module is.
        if !status {
            ledger.unless(byte == expected, ReadData, at, || {
                format!(
                    "The module answered {byte:02X} where the model gives {expected:02X}. They may have \
                     begun in different states, or a byte may have been lost"
                )
            });
        }
        if read.vanished {
            ledger.at_least(ReadHold, Some(at), at);
        } else if byte != PULLED_UP {
            self.holding = Some(at);
        }
        (Some(byte), began)
    }

    pub fn finish(&mut self, ledger: &mut Ledger, at: Time) {
        ledger.still_at_most(Release, self.releasing.take(), at);
    }
}

/// What a read needs to know of the bus from before its trailing edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Earlier {
    address: Option<Time>,
    data: Option<Time>,
    written: Option<u8>,
}

impl From<&Strobes> for Earlier {
    fn from(strobes: &Strobes) -> Earlier {
        Earlier {
            address: strobes.address_changed,
            data: strobes.data_changed[0],
            written: strobes.last_write.map(|cycle| cycle.byte),
        }
    }
}
