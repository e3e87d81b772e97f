//! Settles what a replay needs: the module's settings, the pins, the port and the start.

use super::mapping::Mapping;
use super::read::{Origin, Recording};
use super::replay::{Plan, Start};
use super::{Request, first_frame, survey, wire};
use crate::setup;
use anyhow::{Context, Result};
use vfd_model::{Config, Pin, Port};

pub fn prepare(
    recording: &Recording,
    config: Config,
    request: &Request,
    notes: &mut Vec<String>,
) -> Result<(Plan, Mapping)> {
    let header = &recording.header;
    let label = header.label.as_ref();
    let mut recorded = Vec::new();
    match label {
        Some(label) if label.module == config.module().name() => {
            recorded.clone_from(&label.settings)
        }
        Some(label) => notes.push(format!(
            "this is a trace of {}, whose settings are ignored",
            label.module
        )),
        None => {}
    }
    recorded.retain(|(key, _)| !request.sets(key));
    let names_port = request.sets("port") || recorded.iter().any(|it| it.0 == "port");
    let config = (recorded.iter().try_fold(config, setup::apply))
        .with_context(|| format!("{}: the settings in its header", recording.name))?;
    let mut config = request.settings.iter().try_fold(config, setup::apply)?;

    let port = names_port.then(|| config.port());
    let mut mapping = Mapping::new(recording, &config, &request.maps, port)?;
    notes.append(&mut mapping.notes);
    let from_power_up = request.from_power_up || label.is_some_and(|it| it.from_power_up);
    let mut start = if from_power_up {
        Start::PowerUp
    } else {
        Start::Ready
    };
    let mut found_port = match mapping.connected() & wire::mask(wire::strobe(&config)) {
        0 => Port::Serial,
        _ => Port::Parallel,
    };
    if config.spec().has_load_strobe() && !(from_power_up && names_port) {
        let opening = survey::opening(recording, &mapping, &config)?;
        found_port = opening.port;
        if !names_port && label.is_none() {
            notes.push(format!(
                "the traffic looks like that of the {found_port} port; --port names the other"
            ));
        }
        if !from_power_up && !opening.sets_up {
            start = Start::InUse;
            notes.push(
                "the capture does not begin with the Vorne's set-up, so the module is taken to be in use, \
                 with 20 digits at full brightness; --from-power-up assumes nothing"
                    .into(),
            );
        }
    }
    config = config.with_port(port.unwrap_or(found_port))?;
    let may_be_under_way =
        !from_power_up && !request.starts_idle && header.origin != Origin::Simulator;
    if may_be_under_way && label.is_none() && mapping.recorded() & wire::mask(Pin::Rxd) != 0 {
        mapping.first_frame = first_frame::find(recording, &mapping, &config, notes)?;
    }
    let plan = Plan {
        config,
        start,
        sample_period: request
            .sample_period
            .or(header.sample_period)
            .unwrap_or_default(),
        follows_pace: !request.sets("pace") && mapping.recorded() & wire::Wire::Fast.mask() != 0,
        hurries: false,
    };
    Ok((plan, mapping))
}
