//! A pulse inside a serial frame that is far shorter than a bit.

use crate::Time;

/// More than this is another baud rate, or a line with nothing but noise on it.
const MOST_SPIKES: usize = 2;
/// How far the other edges may be from a bit's boundary, in bits.
const SLACK: f64 = 0.4;

pub(super) struct Spike {
    pub at: Time,
    pub width: Time,
    /// The frame's byte without it.
    pub sent: u8,
    /// It is no mere ringing of an edge.
    pub stands_alone: bool,
}

pub(super) fn is_spike(width: Time, bit: Time) -> bool {
    width < bit / 3
}

/// The spike without which a frame's edges, from its start bit on, are regular.
pub(super) fn find(edges: &[Time], bit: Time) -> Option<Spike> {
    let (mut edges, mut spikes) = (edges.to_vec(), Vec::new());
    let start = *edges.first()?;
    let in_bits = |edge: Time| (edge - start).as_ps() as f64 / bit.as_ps() as f64;
    while let Some(index) = (1..edges.len() - 1)
        .min_by_key(|&it| edges[it + 1] - edges[it])
        .filter(|&it| is_spike(edges[it + 1] - edges[it], bit))
    {
        let (at, end) = (edges[index], edges[index + 1]);
        let next = edges.get(index + 2).copied().unwrap_or(Time::MAX);
        spikes.push((
            at,
            end - at,
            (at - edges[index - 1]).min(next - end) > bit / 8,
        ));
        edges.drain(index..index + 2);
    }
    let is_regular =
        (edges.iter().map(|&it| in_bits(it))).all(|it| (it - it.round()).abs() < SLACK);
    let is_high = |index: u8| {
        let edges_before = edges.partition_point(|&it| in_bits(it) < f64::from(index) + 1.5);
        edges_before.is_multiple_of(2)
    };
    // Of two, the one nearer to a bit's middle did the harm.
    let off_middle = |at: Time| (in_bits(at).fract() - 0.5).abs();
    let &(at, width, stands_alone) = (spikes.iter())
        .min_by(|a, b| off_middle(a.0).total_cmp(&off_middle(b.0)))
        .filter(|_| is_regular && spikes.len() <= MOST_SPIKES)?;
    Some(Spike {
        at,
        width,
        sent: (0..8).map(|index| u8::from(is_high(index)) << index).sum(),
        stands_alone,
    })
}
