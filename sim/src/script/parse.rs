//! From the text of a script to its actions.

use super::words::Words;
use super::{Action, Cell, Expectation, Line, MARKS, Script, Sight};
use crate::files::MIB;
use crate::setup;
use anyhow::{Context, Result, bail, ensure};
use vfd_model::internal::Damage;
use vfd_model::{Config, Glyph, Module, Pin, Register, Time};
use vfd_spec::ports::OUTPUTS;
use vfd_spec::suggestion;

pub const MAX_BYTES: u64 = 16 * MIB;
const MAX_WAITING: Time = Time::from_ms(24 * 60 * 60 * 1_000);
const MAX_READ: usize = 65_536;
const MAX_COMBINATIONS: usize = 1_024;

const ACTIONS: [&str; 14] = [
    "text", "data", "cmd", "read", "status", "wait", "pin", "reset", "power", "force", "frame",
    "expect", "for", "with",
];
const EXPECTATIONS: [&str; 17] = [
    "row",
    "codes",
    "cursor",
    "read",
    "pin",
    "busy",
    "shows",
    "dots",
    "marks",
    "dark",
    "duty",
    "brightness",
    "blink",
    "steady",
    "violation",
    "warning",
    "no",
];

/// `name` is the file's, for messages.
pub fn parse(name: &str, text: &str) -> Result<Script> {
    let mut script = Script::of(name, []);
    let mut waiting = Time::ZERO;
    for (number, line) in (1..).zip(text.lines()) {
        let mut read_line = || {
            let mut words = Words::new(line);
            if words.is_empty() {
                return Ok(());
            } else if words.skip("for") {
                script.modules.extend(words.some(modules)?.concat());
            } else if words.skip("with") {
                words.some(|words| setting(words, &mut script))?;
            } else {
                let action = action(&mut words)?;
                waiting += match action {
                    Action::Wait(time)
                    | Action::Expect(Expectation::Tube(
                        Sight::Blink(_, time) | Sight::Steady(_, time),
                    )) => time,
                    _ => Time::ZERO,
                };
                ensure!(
                    waiting <= MAX_WAITING,
                    "the script waits for more than the limit of 24 hours"
                );
                script.lines.push(Line { number, action });
            }
            words.end()
        };
        read_line().with_context(|| format!("{name}:{number}"))?;
    }
    Ok(script)
}

fn modules(words: &mut Words) -> Result<Vec<&'static Module>> {
    let name = words.word("a module")?;
    let family = format!("{name}-");
    let members: Vec<_> = Module::all()
        .iter()
        .filter(|it| it.name().starts_with(&family))
        .collect();
    // `noritake` is one module, though a sister's name begins with it.
    Ok(match Module::find(&name) {
        Ok(module) => vec![module],
        Err(error) if members.is_empty() => return Err(error.into()),
        Err(_) => members,
    })
}

fn setting(words: &mut Words, script: &mut Script) -> Result<()> {
    let word = words.word("a setting, such as port=serial,")?;
    let (key, values) = word
        .split_once('=')
        .with_context(|| format!("write {word:?} as NAME=VALUE, without spaces"))?;
    if matches!(key, "allow-violations" | "lawless") {
        script.allows_violations = setup::yes_or_no(key, values)?;
        return Ok(());
    }
    if key == "lockstep" {
        script.model_only = !setup::yes_or_no(key, values)?;
        return Ok(());
    }
    ensure!(
        script.settings.iter().all(|(other, _)| other != key),
        "{key} is set twice; list its values once, with commas"
    );
    let values: Vec<String> = values.split(',').map(String::from).collect();
    for value in &values {
        // A value that no module has is a mistake, whichever module runs the script.
        let setting = (key.to_owned(), value.clone());
        let tries = script.modules.iter().copied().chain(Module::all());
        let tries = tries.map(|module| setup::apply(Config::from(module), &setting));
        tries
            .reduce(|first, later| first.or_else(|error| later.map_err(|_| error)))
            .transpose()?;
    }
    script.settings.push((key.into(), values));
    let combinations: usize = script
        .settings
        .iter()
        .map(|(_, values)| values.len())
        .product();
    ensure!(
        combinations <= MAX_COMBINATIONS,
        "the settings have more than the limit of {MAX_COMBINATIONS} combinations"
    );
    Ok(())
}

fn action(words: &mut Words) -> Result<Action> {
    let forced = words.skip("force");
    let keyword = words.word("an action")?;
    Ok(match keyword.as_str() {
        "data" => Action::Write {
            register: Register::Data,
            bytes: words.some(Words::byte)?,
            forced,
        },
        "cmd" => Action::Write {
            register: Register::Control,
            bytes: words.some(Words::byte)?,
            forced,
        },
        "read" => {
            let count = if words.is_empty() {
                1
            } else {
                words.number("a count")?
            };
            ensure!(
                (1..=MAX_READ).contains(&count),
                "read takes a count from 1 to {MAX_READ}"
            );
            Action::Read {
                register: Register::Data,
                count,
                forced,
            }
        }
        "status" => Action::Read {
            register: Register::Control,
            count: 1,
            forced,
        },
        _ if forced => bail!("force goes before data, cmd, read or status, not {keyword:?}"),
        "text" => Action::Text(words.quoted()?),
        "frame" => {
            let byte = words.byte()?;
            let damages = [("bad-parity", Damage::Parity), ("bad-stop", Damage::Stop)];
            let damage = damages.into_iter().find(|(name, _)| words.skip(name));
            Action::Frame(byte, damage.map_or(Damage::None, |(_, damage)| damage))
        }
        "wait" if words.skip("ready") => Action::WaitReady,
        "wait" => Action::Wait(words.time()?),
        "pin" => Action::Pins(words.some(pin_level)?),
        "reset" => Action::Reset,
        "power" => Action::Power,
        "expect" => Action::Expect(expectation(words)?),
        _ => bail!(
            "unknown action {keyword:?}.{} The actions are: {}",
            suggestion(&keyword, ACTIONS),
            ACTIONS.join(", ")
        ),
    })
}

fn pin_level(words: &mut Words) -> Result<(Pin, u8)> {
    let name = words.word("a pin")?;
    let pin = Pin::from_name(&name)
        .with_context(|| format!("unknown pin {name:?}; `vfd modules` lists each module's pins"))?;
    ensure!(
        pin != Pin::Busy,
        "busy is an output; use `expect pin busy` or `wait ready`"
    );
    let level = words.byte()?;
    ensure!(pin == Pin::D || level <= 1, "{pin} takes 0 or 1");
    Ok((pin, level))
}

fn expectation(words: &mut Words) -> Result<Expectation> {
    let keyword = words.word("what to expect")?;
    Ok(match keyword.as_str() {
        "row" => Expectation::Row(words.number("a row")?, words.string()?),
        "codes" => Expectation::Codes(words.number("a row")?, words.some(Words::byte)?),
        "cursor" => Expectation::Cursor(words.number("a position")?),
        "read" => Expectation::Read(words.some(Words::byte)?),
        "pin" => {
            let (name, names) = (words.word("an output")?, || {
                OUTPUTS.iter().map(|port| port.name)
            });
            let unknown = || {
                format!(
                    "{name:?} is not an output; they are: {}",
                    names().collect::<Vec<_>>().join(", ")
                )
            };
            Expectation::Pin(
                names().find(|&port| port == name).with_context(unknown)?,
                words.byte()?,
            )
        }
        "busy" if words.skip("under") => Expectation::BusyUnder(words.time()?),
        "busy" => Expectation::Busy(words.time()?),
        "violation" => Expectation::Violation(words.word("a rule's name")?),
        "warning" => Expectation::Warning(words.word("a rule's name")?),
        "no" if words.skip("warnings") => Expectation::NoWarnings,
        _ => Expectation::Tube(sight(&keyword, words)?),
    })
}

fn sight(keyword: &str, words: &mut Words) -> Result<Sight> {
    Ok(match keyword {
        "shows" => Sight::Shows(words.number("a row")?, words.string()?),
        "dots" => Sight::Dots(cell(words)?, dots(&words.string()?)?),
        "marks" => Sight::Marks(
            cell(words)?,
            words
                .some(mark)?
                .into_iter()
                .fold(Glyph::BLANK, |all, it| all | it),
        ),
        "dark" => Sight::Dark,
        "duty" => {
            let (column, word) = (words.number("a column")?, words.word("a fraction")?);
            let (lit, of) = word.split_once('/').unwrap_or((&word, "1"));
            let fraction = lit
                .parse::<u32>()
                .ok()
                .zip(of.parse::<u32>().ok().filter(|&of| of > 0));
            let (lit, of) =
                fraction.with_context(|| format!("{word:?} is not a fraction such as 13/320"))?;
            Sight::Duty {
                column,
                lit: lit.into(),
                of: of.into(),
            }
        }
        "brightness" => {
            let (column, word) = (words.number("a column")?, words.word("a percentage")?);
            let percent = word
                .trim_end_matches('%')
                .parse()
                .ok()
                .filter(|it| (0.0..=100.0).contains(it));
            Sight::Brightness {
                column,
                percent: percent
                    .with_context(|| format!("{word:?} is not a percentage such as 62.5%"))?,
            }
        }
        "blink" => Sight::Blink(cell(words)?, words.time()?),
        "steady" => Sight::Steady(cell(words)?, words.time()?),
        _ => bail!(
            "cannot expect {keyword:?}.{} Expect one of: {} warnings",
            suggestion(
                keyword,
                EXPECTATIONS.into_iter().filter(|&it| it != keyword)
            ),
            EXPECTATIONS.join(", ")
        ),
    })
}

fn cell(words: &mut Words) -> Result<Cell> {
    Ok((words.number("a row")?, words.number("a column")?))
}

fn mark(words: &mut Words) -> Result<Glyph> {
    let word = words.word("a mark")?;
    let found = MARKS
        .into_iter()
        .chain([("none", Glyph::BLANK)])
        .find(|&(name, _)| name == word);
    found.map(|(_, mark)| mark).with_context(|| {
        format!("unknown mark {word:?}; use underbar, period, comma, triangle or none")
    })
}

fn dots(art: &str) -> Result<Glyph> {
    let rows: Vec<&str> = art.split('/').collect();
    let is_row =
        |row: &&str| row.len() == Glyph::COLUMNS && row.chars().all(|dot| "#.".contains(dot));
    ensure!(
        rows.len() == Glyph::ROWS && rows.iter().all(is_row),
        "dots are 7 groups of five # or . with / between them"
    );
    Ok(Glyph::from_bits(
        rows.concat()
            .chars()
            .rev()
            .fold(0, |bits, dot| bits << 1 | u64::from(dot == '#')),
    ))
}
