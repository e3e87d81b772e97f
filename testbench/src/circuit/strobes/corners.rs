//! The extremes of the host's levels and of the filter's parts.

/// The SN74LVC1G17's rising and falling thresholds at 3 V (unconfirmed). These have the least
/// hysteresis, so they pass a runt most easily, and switch soonest.
const NARROW_TRIGGERS: [(f64, f64); 2] = [(1.48, 0.97), (1.71, 1.2)];
/// These switch latest, which matters only behind the slowest filter.
const LATE_TRIGGERS: [(f64, f64); 2] = [(1.92, 1.2), (1.72, 0.89)];

/// A host's levels, and the threshold of the buffer that meets them.
#[derive(Clone, Copy)]
pub struct Host {
    pub name: &'static str,
    pub low: f64,
    pub high: f64,
    pub threshold: f64,
}

/// Of all pairings, the first most widens a high runt and the second a low one.
#[rustfmt::skip]
pub const HOSTS: [Host; 2] = [
    Host { name: "CMOS", low: 0.0, high: 5.25, threshold: 0.8 },
    Host { name: "TTL", low: 0.4, high: 2.4, threshold: 2.0 },
];

#[derive(Clone, Copy)]
pub struct Corner {
    pub host: Host,
    pub trigger: (f64, f64),
    /// -1 or 1, for an end of the tolerances. Resistance and capacitance go together.
    pub rc: f64,
    pub inductance: f64,
}

pub fn corners() -> Vec<Corner> {
    let mut corners = Vec::new();
    for (triggers, rc) in [
        (NARROW_TRIGGERS, -1.0),
        (NARROW_TRIGGERS, 1.0),
        (LATE_TRIGGERS, 1.0),
    ] {
        for (trigger, inductance) in triggers.into_iter().flat_map(|it| [(it, -1.0), (it, 1.0)]) {
            corners.extend(HOSTS.map(|host| Corner {
                host,
                trigger,
                rc,
                inductance,
            }));
        }
    }
    corners
}
