//! Finds the pins that `--map` has not given, and says where it had to guess.

use super::{Link, Mapping};
use crate::capture::names::{self, SERIAL_NAMES};
use crate::capture::read::{Format, Kind, Origin, Recording, Signal};
use crate::capture::wire::{self, DATA, Wire, mask};
use crate::wording::shell_word;
use anyhow::{Result, bail, ensure};
use vfd_model::{Config, Pin, Port};

/// The Vorne's clocked input, as an SPI master names it.
const CLOCKED_NAMES: [(u8, &[&str]); 2] = [
    (0, &["data", "sdata", "sdi", "sdo", "mosi", "din"]),
    (1, &["sclk", "sck", "clk", "clock"]),
];
pub const RXD: Wire = Wire::Pin(Pin::Rxd);
/// So many of the signals that are left alone are named.
const NAMED: usize = 3;

/// A signal whose name speaks for a wire.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub signal: &'a Signal,
    pub wire: Wire,
    /// 0 for the wire's own name.
    faintness: u8,
    /// Whether it is known to be the module's, and not something of the host's with that name.
    pub is_sure: bool,
}

impl Candidate<'_> {
    fn rank(&self) -> (Kind, u8, usize) {
        let kind = if self.signal.kind == Kind::Volts {
            Kind::Volts
        } else {
            Kind::Logic
        };
        (kind, self.faintness, names::depth(self.signal))
    }

    fn is_weak(&self) -> bool {
        !self.is_sure && names::is_common(self.signal)
    }
}

pub struct Guesser<'a> {
    pub mapping: &'a mut Mapping,
    pub recording: &'a Recording,
    pub config: &'a Config,
    /// The one that the user named.
    pub port: Option<Port>,
    strobe: Wire,
    pub candidates: Vec<Candidate<'a>>,
    /// As `PIN=SIGNAL`, those whose names could mean something else.
    doubtful: Vec<String>,
}

fn candidates<'a>(recording: &'a Recording, config: &Config) -> Vec<Candidate<'a>> {
    let header = &recording.header;
    let signals = || header.signals.iter();
    // In a host's design, `d_oe` and `d_out` would be the host's own.
    let core = signals().find(|it| it.name.eq_ignore_ascii_case("hv_enable_n"));
    let is_ours =
        |it: &Signal| header.label.is_some() || core.is_some_and(|core| core.scope == it.scope);
    let inner = Wire::inner().chain([Wire::Pin(Pin::Busy)]);
    let inner: Vec<(String, Wire)> = inner.map(|it| (it.to_string(), it)).collect();
    let candidate = |signal: &'a Signal| {
        let inner = inner
            .iter()
            .find(|it| it.0.eq_ignore_ascii_case(&signal.name));
        let inner = inner.filter(|it| is_ours(signal) && signal.width() == u64::from(it.1.width()));
        let (wire, faintness) = inner
            .map(|it| (it.1, 0))
            .or_else(|| names::meaning(signal, config))?;
        // sigrok calls its first analogue channel A0.
        let is_probe = header.origin == Origin::Probes && wire.mask() != mask(Pin::A0);
        (signal.kind != Kind::Volts || is_probe).then(|| Candidate {
            signal,
            wire,
            faintness,
            is_sure: is_ours(signal) || names::names_the_display(signal),
        })
    };
    let mut found: Vec<Candidate> = signals().filter_map(candidate).collect();
    // A port of the core is the module's under its other names too.
    let mut sure_nets: Vec<usize> = (found.iter().filter(|it| it.is_sure))
        .map(|it| it.signal.net)
        .collect();
    sure_nets.sort_unstable();
    let mut surely_found = 0;
    for it in &mut found {
        it.is_sure = sure_nets.binary_search(&it.signal.net).is_ok();
        surely_found |= if it.is_sure { it.wire.mask() } else { 0 };
    }
    found.retain(|it| !it.is_weak() || it.wire.mask() & surely_found == 0);
    found.sort_by_cached_key(Candidate::rank);
    found
}

impl<'a> Guesser<'a> {
    pub fn complete(
        mapping: &'a mut Mapping,
        recording: &'a Recording,
        config: &'a Config,
        port: Option<Port>,
    ) -> Result<()> {
        let mut candidates = candidates(recording, config);
        candidates.retain(|it| mapping.is_free(it.signal) && mapping.is_open(it.wire));
        let mut guesser = Guesser {
            mapping,
            recording,
            config,
            port,
            strobe: Wire::Pin(wire::strobe(config)),
            candidates,
            doubtful: Vec::new(),
        };
        if guesser.uses_bus()? {
            guesser.find_bus()?;
        } else {
            guesser.find_serial_line()?;
            guesser.find_the_rest(RXD)?;
        }
        if !guesser.doubtful.is_empty() {
            let pairs = guesser.doubtful.join(", ");
            guesser.mapping.notes.push(format!(
                "guessed from the names alone: {pairs}; --map PIN=SIGNAL takes another signal, \
                 and --map PIN=none takes none"
            ));
        }
        Ok(())
    }

    /// Whether the host's own signals may be in the capture.
    pub fn is_design(&self) -> bool {
        self.recording.header.origin != Origin::Probes
    }

    fn has_uart(&self) -> bool {
        Wire::on_connector(Pin::Rxd, self.config).is_some() && !self.config.bus().is_lcd()
    }

    pub fn first_for(&self, wire: Wire) -> Option<Candidate<'a>> {
        self.candidates.iter().find(|it| it.wire == wire).copied()
    }

    fn uses_bus(&self) -> Result<bool> {
        let given = self.mapping.connected();
        let strobe = match self.port {
            _ if !self.has_uart() => return Ok(true),
            Some(port) => return Ok(port == Port::Parallel),
            None if given & (DATA | self.strobe.mask()) != 0 => return Ok(true),
            None => self.first_for(self.strobe),
        };
        let Some(strobe) = strobe else {
            return Ok(false);
        };
        let is_weak = self.is_design() && strobe.is_weak();
        if given & RXD.mask() != 0 {
            return Ok(!is_weak && self.candidates.iter().any(|it| it.wire.mask() & DATA != 0));
        }
        let is_serial =
            |it: &&Signal| names::is_called(it, &SERIAL_NAMES) || names::is_called(it, &["rxd"]);
        if let Some(line) = self
            .recording
            .header
            .signals
            .iter()
            .find(is_serial)
            .filter(|_| is_weak)
        {
            bail!(
                "{}: the host may write with {} or send on {}; say which, with --port parallel or --port serial",
                self.recording.name,
                strobe.signal.path(),
                line.path()
            );
        }
        Ok(true)
    }

    pub fn take(&mut self, best: Candidate, is_rival: impl Fn(&Candidate) -> bool) -> Result<()> {
        let (wire, one) = (best.wire, best.signal.path());
        let is_level = |it: &&Candidate| it.wire == wire && it.rank() == best.rank();
        let mut rivals = self.candidates.iter().filter(is_level);
        if let Some(rival) = rivals.find(|it| it.signal.net != best.signal.net && is_rival(it)) {
            let (other, option) = (rival.signal.path(), shell_word(&format!("{wire}={one}")));
            bail!("{wire} could be {one} or {other}; choose, as in --map {option}");
        }
        self.mapping
            .links
            .push(Link::new(wire, best.signal, None, false)?);
        Ok(())
    }

    pub fn doubt(&mut self, it: Candidate) {
        self.doubtful
            .push(format!("{}={}", it.wire, it.signal.path()));
    }

    fn find_bus(&mut self) -> Result<()> {
        if let Some(strobe) = self.first_for(self.strobe) {
            self.take(strobe, |_| true)?;
            if self.is_design() && strobe.is_weak() {
                self.doubt(strobe);
            }
        }
        self.find_the_rest(self.strobe)?;
        if self.strobe == Wire::Pin(Pin::Ld) && self.port != Some(Port::Parallel) {
            self.find_clocked_input()?;
        }
        let mut missing = vec![wire::strobe(self.config), Pin::D];
        missing.retain(|&pin| !self.mapping.has(pin));
        ensure!(
            missing.is_empty(),
            super::lacks(&missing, self.recording, self.config, self.port)
        );
        self.doubt_numbered_channels();
        self.name_columns_without_levels();
        self.mapping
            .look_for_missing_data(self.recording, self.config)
    }

    fn find_clocked_input(&mut self) -> Result<()> {
        if self.mapping.recorded() & DATA & !0b11 != 0 {
            return Ok(());
        }
        let signals = &self.recording.header.signals;
        for (bit, names) in CLOCKED_NAMES {
            let is_called =
                |it: &&Signal, name| names::is_called(it, &[name]) && self.mapping.is_free(it);
            let found = names
                .iter()
                .find_map(|name| signals.iter().find(|it| is_called(it, name)));
            let wire = Wire::Pin(Pin::DataBit(bit));
            if let Some(signal) = found.filter(|_| self.mapping.is_open(wire)) {
                self.mapping
                    .links
                    .push(Link::new(wire, signal, None, false)?);
                self.doubtful.push(format!("{wire}={}", signal.path()));
            }
        }
        Ok(())
    }

    /// An analyser's channels are called D0, D1 and so on, whatever they carry.
    fn doubt_numbered_channels(&mut self) {
        let is_numbered = |link: &Link| {
            let name = link.source.rsplit('.').next().unwrap_or_default();
            (name.strip_prefix(['D', 'd'])).is_some_and(|it| it.parse::<u8>().is_ok())
        };
        let links = || self.mapping.links.iter().filter(|it| is_numbered(it));
        if links().any(|it| it.wire.mask() & DATA == 0) && links().any(|it| !it.is_given) {
            self.mapping.notes.push(
                "the channels called D0 to D7 are taken for the data lines of the same numbers; \
                 --map d0=SIGNAL and so on takes others"
                    .into(),
            );
        }
    }

    /// A column with a control line's name is not passed over in silence for what it holds.
    fn name_columns_without_levels(&mut self) {
        let is_table = self.recording.format == Format::Csv && !self.is_design();
        let signals = self.recording.header.signals.iter();
        for signal in signals.filter(|it| is_table && it.kind != Kind::Logic) {
            let line = Signal {
                range: (0, 0),
                ..signal.clone()
            };
            let wire = names::meaning(&line, self.config).map(|it| it.0);
            let is_wanted =
                |it: &Wire| self.mapping.is_open(*it) && it.mask() & (DATA | RXD.mask()) == 0;
            let Some(wire) = wire
                .filter(is_wanted)
                .filter(|_| self.mapping.is_free(signal))
            else {
                continue;
            };
            let path = signal.path();
            let map = format!("--map {}", shell_word(&format!("{wire}={path}")));
            self.mapping.notes.push(match signal.kind {
                Kind::Volts => format!("{path:?} holds volts, and is left alone; {map} takes it"),
                _ => format!(
                    "{path:?} holds other numbers than 0 and 1, and is left alone; \
                     if they are volts, add a --threshold and {map}"
                ),
            });
        }
    }

    /// Beside the strobe or the serial line, which is the `anchor`.
    fn find_the_rest(&mut self, anchor: Wire) -> Result<()> {
        let header = &self.recording.header;
        let link = self.mapping.links.iter().find(|it| it.wire == anchor);
        let net = link.and_then(|it| it.taps.first()).map(|it| it.net);
        let anchors: Vec<&Signal> = header
            .signals
            .iter()
            .filter(|it| Some(it.net) == net)
            .collect();
        let mut homes: Vec<&str> = anchors.iter().map(|it| &*it.scope).collect();
        homes.sort_unstable();
        let is_away = |it: &Candidate| {
            !it.is_sure && !homes.is_empty() && homes.binary_search(&&*it.signal.scope).is_err()
        };
        // A testbench may hold the pins, and leave the strobe to a block inside it.
        let is_around = |it: &Candidate| {
            let scope = &*it.signal.scope;
            let next = homes.get(homes.partition_point(|home| *home < scope));
            !it.is_weak() && next.is_some_and(|home| home.starts_with(scope))
        };
        // Where the anchor has the pin's own name, its neighbours may well have theirs.
        let names_pins = anchors.iter().any(|it| {
            names::meaning(it, self.config).is_some_and(|it| it.0 == anchor)
                && !names::is_common(it)
        });
        let either_port = mask(Pin::Busy) | mask(Pin::ResetN);
        let other_port = match self.port {
            _ if header.label.is_some() => 0,
            _ if anchor == RXD => {
                (self.config.pins().iter()).fold(0, |all, &it| all | mask(it)) & !either_port
            }
            Some(_) => RXD.mask(),
            None => 0,
        };
        let mut ordered = self.candidates.clone();
        ordered.retain(|it| it.wire.mask() & other_port == 0);
        ordered.sort_by_cached_key(|it| (is_away(it), it.rank()));
        let has_a1 = header
            .signals
            .iter()
            .any(|it| names::is_called(it, &["a1"]));
        let mut left_alone = Vec::new();
        for it in ordered {
            if !self.mapping.is_open(it.wire) {
                continue;
            }
            let is_data = it.wire.mask() & DATA != 0;
            let is_optional = it.wire.mask() & (either_port | RXD.mask()) != 0;
            // A host's own reset is mostly active high, and the module's is active low.
            let is_unmarked_reset = !it.is_sure && names::is_called(it.signal, &["reset", "rst"]);
            let may_be_the_hosts = self.is_design() && !it.is_sure;
            if may_be_the_hosts
                && !is_data
                && (is_away(&it) && !is_around(&it)
                    || is_unmarked_reset
                    || is_optional && !names_pins)
            {
                left_alone.push(it);
                continue;
            }
            self.take(it, |rival| is_away(rival) == is_away(&it))?;
            let is_vague = is_away(&it) || is_optional || it.is_weak() && !(is_data && names_pins);
            let is_numbered = !it.is_sure && has_a1 && it.wire == Wire::Pin(Pin::A0);
            if may_be_the_hosts && is_vague || is_unmarked_reset || is_numbered {
                self.doubt(it);
            }
        }
        // BUSY is hardly a serial host's concern.
        left_alone.retain(|it| {
            self.mapping.is_open(it.wire) && (anchor != RXD || it.wire.mask() != mask(Pin::Busy))
        });
        left_alone.sort_by_key(|it| it.wire.first_bit());
        left_alone.dedup_by_key(|it| it.wire);
        for it in left_alone.iter().take(NAMED) {
            let (wire, path) = (it.wire, it.signal.path());
            let option = shell_word(&format!("{wire}={path}"));
            self.mapping.notes.push(format!(
                "{path} may be the host's own, and is left alone; --map {option} takes it for the module's"
            ));
        }
        Ok(())
    }
}
