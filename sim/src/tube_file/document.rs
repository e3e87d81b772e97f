//! The TOML of a tube file: its keys, their types and their lines.

use anyhow::{Error, Result, anyhow};
use std::fmt::Display;
use toml::de::{DeTable, DeValue};
use vfd_spec::suggestion;

const FORMAT: usize = 1;
const KEYS: [&str; 13] = [
    "format",
    "name",
    "grids",
    "columns",
    "characters_per_grid",
    "outputs",
    "dot_order",
    "first_dot",
    "slot_us",
    "blank_us",
    "blanking",
    "latch",
    "wiring",
];

pub(super) struct Document<'a> {
    name: &'a str,
    text: &'a str,
    table: DeTable<'a>,
}

/// A line of the `[wiring]` table.
pub(super) struct Entry<'a> {
    /// Its place in the text.
    pub offset: usize,
    pub outputs: &'a str,
    pub electrodes: &'a str,
}

impl<'a> Document<'a> {
    pub fn parse(name: &'a str, text: &'a str) -> Result<Document<'a>> {
        let mut document = Document {
            name,
            text,
            table: DeTable::new(),
        };
        let table = DeTable::parse(text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let cause = match error.message() {
                "duplicate key" => "this key or output is used twice; keep one of its lines".into(),
                message => format!("this is not TOML: {message}"),
            };
            document.fault_at(offset, cause)
        })?;
        document.table = table.into_inner();
        let format = document.count("format")?;
        let format = document.required("format", format, "1, at the top")?;
        if format != FORMAT {
            let cause = format!("this vfd reads format {FORMAT}, not {format}; update it");
            return Err(document.fault("format", cause));
        }
        let keys = document.table.keys().map(|key| key.get_ref().as_ref());
        if let Some(key) = keys.into_iter().find(|key| !KEYS.contains(key)) {
            let (hint, keys) = (suggestion(&key.to_lowercase(), KEYS), KEYS.join(", "));
            let cause = format!("unknown key {key:?}.{hint} The keys are: {keys}");
            return Err(document.fault(key, cause));
        }
        Ok(document)
    }

    pub fn line_of(&self, offset: usize) -> usize {
        let before = self.text.bytes().take(offset);
        before.filter(|&byte| byte == b'\n').count() + 1
    }

    pub fn fault_at(&self, offset: usize, cause: impl Display) -> Error {
        anyhow!("{}:{}: {cause}", self.name, self.line_of(offset))
    }

    /// At the line of a key, or the first line if the file lacks it.
    pub fn fault(&self, key: &str, cause: impl Display) -> Error {
        let offset = self.table.get(key).map_or(0, |value| value.span().start);
        self.fault_at(offset, cause)
    }

    pub fn required<T>(&self, key: &str, value: Option<T>, meaning: &str) -> Result<T> {
        value.ok_or_else(|| {
            let misspelt = self.table.keys().find(|other| {
                let other = other.get_ref();
                !KEYS.contains(&other.as_ref())
                    && !suggestion(&other.to_lowercase(), [key]).is_empty()
            });
            match misspelt.map(|other| other.get_ref()) {
                Some(other) => {
                    self.fault(other, format!("unknown key {other:?}. Did you mean {key}?"))
                }
                None => self.fault(key, format!("{key} is missing; set it to {meaning}")),
            }
        })
    }

    fn value<T>(
        &self,
        key: &str,
        kind: &str,
        read: impl Fn(&DeValue) -> Option<T>,
    ) -> Result<Option<T>> {
        let wrong = || self.fault(key, format!("{key} must be {kind}"));
        let value = self.table.get(key);
        value
            .map(|value| read(value.get_ref()).ok_or_else(wrong))
            .transpose()
    }

    pub fn count(&self, key: &str) -> Result<Option<usize>> {
        self.value(
            key,
            "a whole number from 1 to 65535, without quotes",
            |value| whole(value).filter(|&count| count > 0).map(usize::from),
        )
    }

    pub fn microseconds(&self, key: &str) -> Result<Option<f64>> {
        self.value(
            key,
            "a number of microseconds, without quotes or a unit",
            |value| {
                let fraction = || value.as_float()?.as_str().parse().ok();
                let number = whole(value).map(f64::from).or_else(fraction);
                number.filter(|number| (0.0..=u16::MAX.into()).contains(number))
            },
        )
    }

    /// The meaning of the name that the key has, or the first meaning if the file lacks the key.
    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<T> {
        let names: Vec<String> = choices
            .iter()
            .map(|(name, _)| format!("{name:?}"))
            .collect();
        let chosen = self.value(key, &format!("one of {}", names.join(", ")), |value| {
            let word = value.as_str()?.trim();
            choices
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(word))
                .map(|&(_, it)| it)
        })?;
        Ok(chosen.unwrap_or(choices[0].1))
    }

    /// In the file's order.
    pub fn wiring(&self) -> Result<Vec<Entry<'_>>> {
        let table = self
            .table
            .get("wiring")
            .and_then(|value| value.get_ref().as_table());
        let table = self.required(
            "wiring",
            table,
            "a [wiring] table with lines like 1-35 = \"dots 1-35\"",
        )?;
        let mut entries = Vec::new();
        for (key, value) in table {
            let (offset, outputs) = (key.span().start, key.get_ref().as_ref());
            if KEYS.contains(&outputs) {
                return Err(self.fault_at(offset, format!("move {outputs} above [wiring]")));
            }
            let wrong = || {
                self.fault_at(
                    offset,
                    "write what is wired here in quotes, as in \"grids 1-20\"",
                )
            };
            let electrodes = value.get_ref().as_str().ok_or_else(wrong)?;
            entries.push(Entry {
                offset,
                outputs,
                electrodes,
            });
        }
        entries.sort_by_key(|entry| entry.offset);
        Ok(entries)
    }
}

fn whole(value: &DeValue) -> Option<u16> {
    let integer = value.as_integer()?;
    u16::from_str_radix(integer.as_str(), integer.radix()).ok()
}
