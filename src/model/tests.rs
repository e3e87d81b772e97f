//! The processors against the rows that they must serve.

use crate::event::{Event, EventKind, Executed, Remark};
use crate::rig::Probe;
use crate::{Bus, Config, Host, Model, Module, Pace, Register, Rig};
use vfd_spec::commands::{Byte, Parameter, Role};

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
    let start = |it: Config| {
        Host::start(Rig::with_probe(
            it.with_pace(Pace::Fast).with_short_time(true),
            Log::default(),
        ))
    };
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

/// A well-formed command of one of these kinds.
fn draw(config: &Config, rng: &mut fastrand::Rng, roles: &[Role]) -> Vec<Byte> {
    let (set, columns) = (config.commands(), config.module().columns() as u8);
    let last = columns * config.module().rows() as u8 - 1;
    let command = rng
        .choice(Vec::from_iter(
            set.all().filter(|it| roles.contains(&it.role)),
        ))
        .unwrap();
    match command.role {
        Role::Text => vec![(Register::Data, rng.u8(b'A'..=b'Z')); rng.usize(1..4)],
        Role::Locate => (set.locate)(
            rng.choice([0, columns - 1, last + 1 - columns, last - 1, last])
                .unwrap(),
            columns,
        ),
        _ => command.bytes(
            rng.u8(command.first..=command.last),
            |parameter| match parameter {
                Parameter::OneOf(values) => values[rng.usize(..values.len())],
                Parameter::Range(values) => rng.u8(values.clone()),
                _ => rng.u8(..columns),
            },
        ),
    }
}

#[test]
fn a_mode_command_sent_again_changes_nothing() {
    const MODES: [Role; 3] = [Role::Entry, Role::Setting, Role::Blank];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut parked = 0;
    for mut host in hosts() {
        let config = host.rig.config().clone();
        let send = |host: &mut Host<Log>, bytes: &[Byte]| {
            bytes
                .iter()
                .for_each(|&(register, byte)| host.send(register, byte));
            host.wait_ready();
            host.rig.probe.0.clear();
        };
        for _ in 0..300 {
            let mode = draw(&config, &mut rng, &MODES);
            send(&mut host, &mode);
            for roles in [Role::Move, Role::Locate, Role::Text, Role::Move]
                .chunks(1)
                .filter(|_| rng.u8(..4) > 0)
                .collect::<Vec<_>>()
            {
                let roles = if config.commands().all().any(|it| it.role == roles[0]) {
                    roles
                } else {
                    &[Role::Text]
                };
                send(&mut host, &draw(&config, &mut rng, roles));
            }
            parked += usize::from(host.rig.model().mode().1);
            let mut again = host.clone();
            send(&mut again, &mode);
            host.rig.advance_to(again.rig.now());
            // Each remembers its latest command, so both end with the same character.
            let states = [&mut host, &mut again].map(|it| {
                let model = it.rig.model();
                let timers = model.timers.read(model.cycle());
                let before = (
                    model.cursor(),
                    model.mode(),
                    [1, 2, 3, 5, 7].map(|it| timers.in_second_half(it)),
                );
                let mut copy = it.clone();
                send(&mut copy, &[(Register::Data, b'.')]);
                (before, format!("{:?}", copy.rig.model().processor))
            });
            assert!(
                states[0] == states[1],
                "{}: {mode:02X?} from {:?}",
                config.module().name(),
                states[0].0
            );
        }
    }
    assert!(parked > 500, "only {parked} states had a parked cursor");
}
