//! The tube's supplies: the filament's two phases, and the order in which things come on.

use super::Check::*;
use super::ledger::Ledger;
use crate::{Outputs, Time};

pub(super) const FILAMENT: u32 = Outputs::FILAMENT_A_N | Outputs::FILAMENT_B_N;

/// What has come on since power-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Nothing,
    Zeros,
    Filament,
    HighVoltage,
    Light,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Supplies {
    filament_off: Option<Time>,
    phase_a_began: Option<Time>,
    /// None unless a power-up is being watched.
    stage: Option<Stage>,
}

impl Supplies {
    pub fn power_on(&mut self) {
        self.stage = Some(Stage::Nothing);
    }

    pub fn zeros_latched(&mut self) {
        self.stage = self.stage.map(|it| it.max(Stage::Zeros));
    }

    pub fn filament(&mut self, ledger: &mut Ledger, at: Time, changed: u32, pins: Outputs) {
        if changed & pins.bits() & FILAMENT != 0 {
            self.filament_off = Some(at);
        }
        let came_on = changed & !pins.bits() & FILAMENT;
        if came_on != 0 {
            ledger.unless(pins.bits() & FILAMENT != 0, FilamentOverlap, at, || {
                "Both filament phases were on at once, which shorts their supply".into()
            });
            ledger.at_least(FilamentDeadTime, self.filament_off.take(), at);
        }
        if came_on & Outputs::FILAMENT_A_N != 0 {
            ledger.at_least(FilamentFastest, self.phase_a_began, at);
            ledger.at_most(FilamentSlowest, self.phase_a_began.replace(at), at);
        }
    }

    pub fn follow_power_up(&mut self, ledger: &mut Ledger, at: Time, pins: Outputs, is_lit: bool) {
        if self.stage.is_none() {
            return;
        }
        for (is_on, before, stage, fault) in [
            (
                pins.bits() & FILAMENT != FILAMENT,
                Stage::Zeros,
                Stage::Filament,
                "The filament came on before zeros were latched",
            ),
            (
                !pins.hv_enable_n(),
                Stage::Filament,
                Stage::HighVoltage,
                "The high voltage came on before the filament",
            ),
            (
                is_lit,
                Stage::HighVoltage,
                Stage::Light,
                "Blanking ended before the high voltage was on",
            ),
        ] {
            if let Some(reached) = self.stage.filter(|&it| is_on && it < stage) {
                ledger.unless(reached == before, PowerUpOrder, at, || fault.into());
                self.stage = Some(stage).filter(|&it| it != Stage::Light);
            }
        }
    }

    pub fn finish(&self, ledger: &mut Ledger, at: Time) {
        ledger.still_at_most(FilamentSlowest, self.phase_a_began, at);
    }
}
