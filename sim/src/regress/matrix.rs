//! Every command, in every entry mode, with the cursor at every edge of the screen.
//!
//! These cases have no expected values: the scenarios pin the behaviour down, and these hold the
//! RTL to the model wherever an off-by-one could hide.

use super::Case;
use anyhow::Result;
use vfd_model::spec::Family;
use vfd_model::{Bus, Config, Module};

/// Between them they have every command and every shape of screen.
const SUBJECTS: [(&str, Bus); 7] = [
    ("flip", Bus::Intel),
    ("samsung", Bus::Intel),
    ("noritake", Bus::Intel),
    ("vorne", Bus::Intel),
    ("century-121", Bus::Intel),
    ("century-160", Bus::Intel),
    ("century-160", Bus::Lcd),
];

pub fn subjects() -> Result<Vec<Config>> {
    let config = |(name, bus): (&str, Bus)| {
        Config::new(name).and_then(|it| {
            if bus == it.bus() {
                Ok(it)
            } else {
                it.with_bus(bus)
            }
        })
    };
    Ok(SUBJECTS.into_iter().map(config).collect::<Result<_, _>>()?)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    TopLeft,
    TopRight,
    InnerLeft,
    InnerRight,
    BottomLeft,
    BottomRight,
    Middle,
    Parked,
}

impl Place {
    /// Those that the module's screen has.
    pub fn all(module: &Module) -> Vec<Place> {
        use Place::*;
        let rows = module.rows();
        let has = [
            (TopLeft, true),
            (TopRight, true),
            (InnerLeft, rows > 2),
            (InnerRight, rows > 2),
            (BottomLeft, rows > 1),
            (BottomRight, rows > 1),
            (Middle, true),
            (Parked, true),
        ];
        has.into_iter()
            .filter_map(|(place, has)| has.then_some(place))
            .collect()
    }

    pub fn of(module: &Module, cursor: usize, parked: bool) -> Place {
        let (row, column) = (cursor / module.columns(), cursor % module.columns());
        let [left, right] = match row {
            _ if parked => return Place::Parked,
            0 => [Place::TopLeft, Place::TopRight],
            _ if row + 1 == module.rows() => [Place::BottomLeft, Place::BottomRight],
            _ => [Place::InnerLeft, Place::InnerRight],
        };
        match column {
            0 => left,
            _ if column + 1 == module.columns() => right,
            _ => Place::Middle,
        }
    }

    fn position(self, module: &Module, right_to_left: bool) -> usize {
        let (columns, cells) = (module.columns(), module.rows() * module.columns());
        match self {
            Place::TopLeft => 0,
            Place::TopRight => columns - 1,
            Place::InnerLeft => columns,
            Place::InnerRight => 2 * columns - 1,
            Place::BottomLeft => cells - columns,
            Place::Parked if right_to_left => cells - columns,
            Place::BottomRight | Place::Parked => cells - 1,
            Place::Middle => module.rows() / 2 * columns + 7,
        }
    }
}

/// The entry modes, as the model names them. Outside the LCD modes that is the bytes that select one.
pub fn modes(config: &Config) -> &'static [&'static str] {
    match config.family() {
        Family::Flip(_) | Family::Itron(_) => &["11", "12", "13"],
        Family::Vorne => &["01 08", "01 09", "01 0A"],
        Family::Century(_) if config.bus().is_lcd() => &["DD RAM", "CG RAM"],
        Family::Century(_) => &["11 19 3B", "11 19 3A", "13 19 3B", "13 19 3A"],
    }
}

/// Whether the cursor can park in this mode.
pub fn parks(config: &Config, mode: &str) -> bool {
    matches!(config.family(), Family::Century(_)) || mode == "13"
}

/// One example of each command, as script lines joined by `;`.
fn commands(config: &Config) -> Vec<String> {
    let lines = |action: &str, examples: &str| {
        examples
            .split(", ")
            .map(|bytes| format!("{action} {bytes}"))
            .collect::<Vec<_>>()
    };
    match config.family() {
        Family::Flip(_) => [lines("data", "23, 00, 08, 09, 0A, 0D, 11, 12, 13, 1C, 1D, 1E, 1F"), lines("cmd", "05, 40, 41; read, 42; read, 43; read, 85; read")].concat(),
        Family::Itron(_) => lines(
            "data",
            "AD, 00, 08, 09, 0A, 0C, 0D, 0E, 0F, 11, 12, 13, 14, 15, 16, 17, 18, 19, 1A, 1B 00, 1B 43 41 55 AA 33 CC 05, 1B 48 05, 1B 4C 80, 1B 53, 1B 54 01, 1B 49",
        ),
        Family::Vorne => lines("data", "C1, 01 01, 01 00, 01 05, 01 08, 01 09, 01 0A, 01 0E, 01 4C, 01 94, 01 C5"),
        Family::Century(_) if config.bus().is_lcd() => [lines("data", "01"), lines("cmd", "00, 01, 02, 06, 0E, 10, 14, 18, 38, 49, 85")].concat(),
        Family::Century(_) => [
            lines("data", "A1, 00, 01; read, 02; read, 03; read, 04; read, 05; read, 06, 07, 08, 09, 0A, 0B, 0C, 0D, 0E, 0F, 10 00, 10 FF, 11, 13, 14, 15, 16"),
            lines("data", "17 76, 18 F6 55 AA 33 CC 05, 19 32, 1A, 1B 05, 1C, 1D, 1E, 1F"),
            lines("cmd", "30 00 03, 31 04, 32, 33, 34, 35 03 41, 36 05, 37 00, 38, 39, 3A, 3B, 3C, 3D, 3E; cmd 3F, 3F"),
        ]
        .concat(),
    }
}

/// The lines that put the cursor at a position.
fn locate(config: &Config, position: usize) -> String {
    match config.family() {
        Family::Flip(_) => format!("cmd {position:02X}"),
        Family::Itron(_) => format!("data 1B 48 {position:02X}"),
        Family::Vorne => format!("data 01 {:02X}", 0xC0 + position),
        // Seven address bits do not reach every cell, so walk on from the start of the first two rows.
        Family::Century(_) if config.bus().is_lcd() => {
            let start = position.min(2 * config.module().columns() - 1);
            let (row, column) = (
                start / config.module().columns(),
                start % config.module().columns(),
            );
            format!(
                "cmd {:02X}{}",
                0x80 + 0x40 * row + column,
                " 14".repeat(position - start)
            )
        }
        Family::Century(_) => format!("data 1B {position:02X}"),
    }
}

pub fn cases() -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for config in subjects()? {
        for mode in modes(&config) {
            cases.push(Case::generated(
                &format!("matrix {mode}"),
                &script(&config, mode),
                None,
            )?);
        }
    }
    Ok(cases)
}

fn script(config: &Config, mode: &str) -> String {
    let (module, lcd) = (config.module(), config.bus().is_lcd());
    let mut lines = vec![
        format!("for {}", module.name()),
        format!("with pace=fast{}", if lcd { " bus=lcd" } else { "" }),
    ];
    if config.family() == Family::Vorne {
        lines.push("data 01 94 01 7F 01 0E".into());
    }
    let mut characters = (b'!'..=b'~').cycle().map(|code| format!(" {code:02X}"));
    let mut write = |count: usize| {
        format!(
            "data{}",
            characters.by_ref().take(count).collect::<String>()
        )
    };
    for command in commands(config) {
        lines.extend([
            locate(config, 0),
            write(module.rows() * module.columns() - 1),
        ]);
        for place in Place::all(module)
            .into_iter()
            .filter(|&place| place != Place::Parked || parks(config, mode))
        {
            lines.extend((!lcd).then(|| format!("data {mode}")));
            lines.push(locate(config, place.position(module, mode.ends_with("3A"))));
            lines.extend((place == Place::Parked).then(|| write(1)));
            lines.extend((mode == "CG RAM").then(|| "cmd 48".into()));
            lines.extend(command.split("; ").map(String::from));
            // Where this character lands shows what became of the cursor.
            lines.push(write(1));
            match config.family() {
                Family::Flip(_) => lines.push("cmd 41\nread".into()),
                Family::Century(_) => lines.push(if lcd { "read" } else { "data 03\nread" }.into()),
                Family::Itron(_) | Family::Vorne => {}
            }
        }
        lines.push("wait 10ms".into());
    }
    lines.join("\n")
}
