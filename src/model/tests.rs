//! The processors against the rows that they must serve.

use crate::event::{Event, EventKind, Executed, Remark};
use crate::rig::Probe;
use crate::{Bus, Config, Host, Model, Module, Pace, Rig};
use vfd_spec::commands::{Parameter, Role};

#[derive(Clone, Default)]
struct Log(Vec<Executed>);

impl Probe for Log {
    fn event(&mut self, event: &Event, _: &Model) {
        if let EventKind::Executed(executed) = &event.kind {
            self.0.push(executed.clone());
        }
    }
}

fn hosts() -> impl Iterator<Item = Host<Log>> {
    let configs = Module::all().iter().map(Config::from);
    let on_each_bus = configs.flat_map(|it| [it.clone().with_bus(Bus::Lcd).ok(), Some(it)]);
    let start = |it: Config| Host::start(Rig::with_probe(it.with_pace(Pace::Fast), Log::default()));
    on_each_bus.flatten().map(start)
}

#[test]
fn every_command_in_a_row_is_served_and_has_the_stated_length() {
    for ready in hosts() {
        let config = ready.rig.config();
        let is_whole = |role| !matches!(role, Role::Prefix | Role::GlyphRow);
        for command in config.commands().all().filter(|it| is_whole(it.role)) {
            let value = |parameter: &Parameter| match parameter {
                Parameter::Position | Parameter::Column(_) => 0,
                Parameter::GlyphCode => *config.commands().changing_codes[0].start(),
                Parameter::OneOf(values) => values[0],
                Parameter::Range(values) => *values.start(),
            };
            for code in [command.first, command.last] {
                let mut host = ready.clone();
                for (register, byte) in command.bytes(code, value) {
                    host.send(register, byte);
                }
                host.wait_ready();
                let place = format!("{}: {}", config.module().name(), command.name);
                let (last, earlier) = host.rig.probe.0.split_last().unwrap();
                assert!(earlier.iter().all(|it| it.continues), "{place} is shorter");
                assert!(!last.continues, "{place} is longer");
                assert_ne!(last.remark, Some(Remark::UndefinedCode), "{place}");
                assert_eq!(last.name, command.name, "{place}");
            }
        }
    }
}

#[test]
fn every_entry_mode_in_a_row_is_reached_by_its_codes() {
    for ready in hosts() {
        for mode in ready.rig.config().commands().modes {
            let mut host = ready.clone();
            (mode.codes.iter()).for_each(|&code| host.send(mode.register, code));
            host.wait_ready();
            let module = host.rig.config().module().name();
            assert_eq!(host.rig.model().mode().0, mode.name, "{module}");
        }
    }
}
